//! The digits that a rounding of nodes costs, from a second run with each node moved by about that much.

use std::hash::{DefaultHasher, Hash, Hasher};

use matrix_kit::{Rational, Result};
use ndarray::{ArrayRef2, Axis};
use tn_core::Outcome;

use super::collocation::{Collocation, Columns};
use super::rounding::digits;
use super::{Eigenvalues, Matrix, Options, Representation, SingularValues, Solution};
use crate::Scaled;
use crate::system::Rows;

/// A taller fit is judged by so many of its rows for each column.
const ROWS_PER_COLUMN: usize = 16;

/// The digits of a double.
const ALL_DIGITS: f64 = 16.0;

/// A result with an estimate.
pub(super) trait Estimated {
    fn numbers(&self) -> impl Iterator<Item = &Scaled>;

    fn with_lost_digits(self, lost_digits: f64) -> Self;
}

macro_rules! estimated {
    ($($result:ty),*) => {$(
        impl Estimated for $result {
            fn numbers(&self) -> impl Iterator<Item = &Scaled> {
                self.values.iter()
            }

            fn with_lost_digits(self, lost_digits: f64) -> Self {
                Self { lost_digits: Some(lost_digits), ..self }
            }
        }
    )*};
}

estimated!(Eigenvalues, SingularValues, Solution);

/// The number with up to two roundings less. Equal numbers stay equal, and none leaves the range from 0 to 1.
fn nudged(x: &Rational) -> Rational {
    let mut hasher = DefaultHasher::new();
    x.hash(&mut hasher);
    x * Rational::from((1 << 62) - 1 - (hasher.finish() >> 54)).times_power_of_two(-62)
}

fn with_nudged_nodes(matrix: &Collocation) -> Result<Matrix> {
    let all = |nodes: &[Rational]| Vec::from_iter(nodes.iter().map(nudged));
    let columns = match &matrix.columns {
        Columns::Cauchy(y) => Columns::Cauchy(all(y)),
        other => other.clone(),
    };
    Matrix::of_nodes(&all(&matrix.nodes), columns)
}

/// Nodes that changed places may no longer give a TN matrix.
fn lost_between<R: Estimated>(found: &R, moved: Outcome<R>) -> f64 {
    let Outcome::Tn(moved) = moved else { return ALL_DIGITS };
    let nonzero = found.numbers().zip(moved.numbers()).filter(|(x, _)| !x.is_zero());
    let gain = |(&x, &y): (&Scaled, &Scaled)| ((x - y) / x).abs() * Scaled::from_parts(1.0, 53);
    nonzero.map(gain).map(digits).fold(0.0, f64::max)
}

impl Matrix {
    /// Adds the estimate for nodes or factors. That for entries comes with the result.
    pub(super) fn estimated<R: Estimated>(
        &self,
        options: &Options,
        find: fn(&Self, &Options) -> Result<Outcome<R>>,
    ) -> Result<Outcome<R>> {
        let plain = options.clone().with_lost_digits(false);
        match &self.0 {
            Representation::Nodes(nodes) if options.lost_digits => {
                find(self, &plain)?.try_map(|found| {
                    let lost = lost_between(&found, find(&with_nudged_nodes(nodes)?, &plain)?);
                    Ok(found.with_lost_digits(lost))
                })
            }
            // Each of about n factors on either side adds its error.
            Representation::Factors(factors) if options.lost_digits => Ok(find(self, &plain)?
                .map(|found| found.with_lost_digits((2.0 * factors.n() as f64 + 1.0).log10()))),
            _ => find(self, options),
        }
    }
}

pub(super) fn estimated_fit(
    matrix: &Collocation,
    b: &ArrayRef2<Rational>,
    options: &Options,
) -> Result<Outcome<Solution>> {
    let plain = options.clone().with_lost_digits(false);
    let whole = || Matrix(Representation::Nodes(matrix.clone()));
    whole().find_solution(b, &plain)?.try_map(|found| {
        let lost = match sample(matrix) {
            Some(rows) => {
                let nodes = rows.iter().map(|&i| matrix.nodes[i].clone()).collect();
                let part = Collocation { nodes, columns: matrix.columns.clone() };
                let fit = estimated_fit(&part, &b.select(Axis(0), &rows), options)?;
                fit.ok().and_then(|fit| fit.lost_digits).unwrap_or(ALL_DIGITS)
            }
            None => {
                let moved =
                    if options.is_matrix_exact { whole() } else { with_nudged_nodes(matrix)? };
                let b = if options.are_sides_exact { b.to_owned() } else { b.map(nudged) };
                lost_between(&found, moved.find_solution(&b, &plain)?)
            }
        };
        Ok(found.with_lost_digits(lost))
    })
}

/// Rows that are spread evenly over the nodes and keep the rank, if they are far fewer than all.
fn sample(matrix: &Collocation) -> Option<Vec<usize>> {
    let (rows, cols) = matrix.shape();
    let step = Some(rows / cols / ROWS_PER_COLUMN).filter(|&step| step > 2)?;
    let (sorted, arrangement) = matrix.sorted();
    let places = (0..rows).step_by(step).chain(sorted.basis().rows);
    Some(places.map(|place| arrangement.rows[place].0).collect())
}

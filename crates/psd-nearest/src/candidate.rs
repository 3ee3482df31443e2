//! A proposal in the units of the data, with the fixed entries, the limits and the decimals put in.

use faer::Mat;
use matrix_kit::engine::verified::ULP;
use matrix_kit::{Exact, Integer, Rational};
use ndarray::Array2;

use crate::Change;
use crate::problem::{Problem, Role, triangle};

const MOST_CHANGES: usize = 10;

pub(crate) struct Candidate {
    /// Each entry within one rounding.
    pub(crate) doubles: Mat<f64>,
    /// With decimals, the entries themselves.
    pub(crate) exact: Option<Array2<Rational>>,
}

/// The integer at or below x.
fn floor(x: &Rational) -> Integer {
    let truncated = x.numer() / x.denom();
    if Rational::from(truncated.clone()) > *x { truncated - Integer::from(1) } else { truncated }
}

/// The decimal nearest to x that is within the limit of the entry, if there is one. It has `1 / unit` as
/// its last place.
fn decimal(problem: &Problem, (i, j): (usize, usize), x: f64, unit: &Rational) -> Option<Rational> {
    let mut count = (x * unit.to_f64()).round().to_exact()?;
    let within = problem.options.within.as_ref().and_then(Exact::to_exact);
    if let Some(within) = within.filter(|_| problem.role(i, j) == Role::Movable) {
        let given = problem.exact(i, j);
        let (low, high) =
            (-floor(&((&within - &given) * unit)), floor(&((&within + &given) * unit)));
        count = (low <= high).then(|| count.clamp(low.into(), high.into()))?;
    }
    Some(count / unit)
}

/// The double nearest to x that is within the limit of the entry, also as a decimal.
fn double(problem: &Problem, (i, j): (usize, usize), x: f64) -> f64 {
    let (given, within) = (problem.doubles[(i, j)], problem.reach(i, j) / problem.factor(i, j));
    // This covers the roundings of the limit, of the given entry, of the sum and of its decimal.
    let safe = (within * (1.0 - 8.0 * ULP) - 4.0 * ULP * given.abs()).max(0.0);
    x.clamp(given - safe, given + safe)
}

impl Candidate {
    /// `proposed` gives a scaled entry of the lower triangle, or none if that is to stay.
    pub(crate) fn new(problem: &Problem, proposed: &dyn Fn(usize, usize) -> Option<f64>) -> Self {
        let unit = problem.options.decimals.map(|decimals| Rational::from(10).pow(decimals));
        let mut doubles = problem.doubles.clone();
        let mut exact = unit.as_ref().map(|_| Array2::default((problem.n, problem.n)));
        for (i, j) in triangle(problem.n) {
            let moved = proposed(i, j).filter(|_| problem.role(i, j) != Role::Fixed).map(|x| {
                // An entry that needs no change keeps its last digits.
                let change = x - problem.scaled(i, j);
                doubles[(i, j)]
                    + if change.abs() > 16.0 * ULP { change / problem.factor(i, j) } else { 0.0 }
            });
            if let Some((exact, unit)) = exact.as_mut().zip(unit.as_ref()) {
                let rounded = moved.and_then(|x| decimal(problem, (i, j), x, unit));
                let is_known = problem.role(i, j) != Role::Missing;
                let entry =
                    rounded.or_else(|| is_known.then(|| problem.exact(i, j))).unwrap_or_default();
                doubles[(i, j)] = entry.to_f64();
                (exact[[j, i]], exact[[i, j]]) = (entry.clone(), entry);
            } else if let Some(x) = moved {
                doubles[(i, j)] = double(problem, (i, j), x);
            }
            doubles[(j, i)] = doubles[(i, j)];
        }
        Self { doubles, exact }
    }

    pub(crate) fn changes(&self, problem: &Problem) -> Vec<Change> {
        let (mut moved, mut filled) = (Vec::<(f64, Change)>::new(), Vec::new());
        for (i, j) in triangle(problem.n) {
            let (from, to) = (problem.doubles[(i, j)], self.doubles[(i, j)]);
            // Changes that agree in float32 keep their order, whatever their last digits are.
            let size = f64::from(((to - from).abs() * problem.factor(i, j)) as f32);
            if problem.role(i, j) == Role::Missing {
                filled.extend((filled.len() < MOST_CHANGES).then_some(Change {
                    row: j,
                    col: i,
                    from: None,
                    to,
                }));
            } else if to != from && moved.get(MOST_CHANGES - 1).is_none_or(|last| size > last.0) {
                let place = moved.partition_point(|earlier| earlier.0 >= size);
                moved.insert(place, (size, Change { row: j, col: i, from: Some(from), to }));
                moved.truncate(MOST_CHANGES);
            }
        }
        moved.into_iter().map(|(_, change)| change).chain(filled).collect()
    }
}

//! Variables that are combinations of a few others.
//!
//! Cholesky's method in doubles goes through the variables in order, and sets aside each whose pivot is
//! negligible. That proposes a relation, whose share of unexplained variance is then computed exactly.

use matrix_kit::engine::linalg::{solve, square};
use matrix_kit::engine::verified::{ROUNDING, ULP};
use matrix_kit::{Control, Error, Exact, Rational, Result};
use ndarray::{Array2, ArrayRef2};

use crate::problem::Table;

/// A relation with more terms is not short.
const MOST_TERMS: usize = 16;

/// A relation is sought where the pivot is within so many roundings, which allows coefficients whose
/// sizes sum to 100.
const SUSPECT: f64 = 1e4;

/// The choices of [`dependencies_with`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DependencyOptions {
    /// The error of entry (i, j), as a share of `sqrt(a_ii a_jj)`. The default is that of a computed double.
    pub relative_error: f64,
    /// The error of any entry, where that is greater. If both are 0, only exact relations count.
    pub absolute_error: f64,
    /// Progress, cancellation and limits.
    pub control: Control,
}

impl Default for DependencyOptions {
    fn default() -> Self {
        Self { relative_error: 10.0 * ROUNDING, absolute_error: 0.0, control: Control::new() }
    }
}

impl DependencyOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    matrix_kit::setters! {
        with_relative_error(relative_error: f64);
        with_absolute_error(absolute_error: f64);
        with_control(control: Control);
    }
}

/// One variable as a combination of earlier ones.
#[derive(Clone, Debug, PartialEq)]
pub struct Dependency {
    index: usize,
    on: Vec<usize>,
    coefficients: Vec<f64>,
    unexplained: f64,
}

impl Dependency {
    /// The variable.
    pub fn index(&self) -> usize {
        self.index
    }

    /// The others. There are none if its variance is zero.
    pub fn on(&self) -> &[usize] {
        &self.on
    }

    /// Those of the best combination, each rounded once.
    pub fn coefficients(&self) -> &[f64] {
        &self.coefficients
    }

    /// The share of its variance that this leaves, rounded once. Rounded data can make it negative.
    pub fn unexplained(&self) -> f64 {
        self.unexplained
    }
}

/// The variables of a covariance matrix that are, but for rounding, combinations of at most 16 earlier ones.
///
/// Each relation that is given holds as stated. One may be missed if it passes through variables that are
/// themselves dependent. Only the lower triangle is read.
///
/// ```
/// let found = psd_nearest::dependencies(&psd_nearest::ndarray::array![[1, 0, 1], [0, 2, 2], [1, 2, 3]])?;
/// assert_eq!((found[0].index(), found[0].coefficients()), (2, &[1.0, 1.0][..]));
/// # Ok::<(), psd_nearest::Error>(())
/// ```
pub fn dependencies<T: Exact>(a: &ArrayRef2<T>) -> Result<Vec<Dependency>> {
    dependencies_with(a, &DependencyOptions::new())
}

/// [`dependencies`] with [`DependencyOptions`].
pub fn dependencies_with<T: Exact>(
    a: &ArrayRef2<T>,
    options: &DependencyOptions,
) -> Result<Vec<Dependency>> {
    search(&a, square(a)?, options)
}

/// A variable that no earlier ones explain.
struct Pivot {
    index: usize,
    deviation: f64,
    /// Its row of the factor, on the scale of correlations.
    row: Vec<f64>,
}

fn dot(x: &[f64], y: &[f64]) -> f64 {
    let mut sums = [0.0; 8];
    let len = x.len().min(y.len());
    let ((xs, x_rest), (ys, y_rest)) = (x[..len].as_chunks::<8>(), y[..len].as_chunks::<8>());
    for (x, y) in xs.iter().zip(ys) {
        (0..8).for_each(|k| sums[k] += x[k] * y[k]);
    }
    sums.iter().sum::<f64>() + x_rest.iter().zip(y_rest).map(|(x, y)| x * y).sum::<f64>()
}

fn search(table: &dyn Table, n: usize, options: &DependencyOptions) -> Result<Vec<Dependency>> {
    let control = &options.control;
    control.afford("the factor", 4 * n as u128 * n as u128)?;
    let double = |row: usize, col: usize| {
        table.double(row, col).map(|x| x.0).ok_or(Error::NotFinite { row, col })
    };
    let error = |variance: f64| options.relative_error.max(options.absolute_error / variance);
    let (mut pivots, mut found) = (Vec::<Pivot>::new(), Vec::new());
    for index in 0..n {
        control.report("seeking relations", (index as f64 / n as f64).powi(3))?;
        let variance = double(index, index)?;
        let is_zero =
            |k: usize| table.double(index.max(k), index.min(k)).is_some_and(|x| x.0 == 0.0);
        if table.exact(index, index).sign().is_eq() && (0..n).all(is_zero) {
            found.push(Dependency {
                index,
                on: Vec::new(),
                coefficients: Vec::new(),
                unexplained: 0.0,
            });
        }
        if variance <= 0.0 || !variance.is_normal() {
            continue;
        }
        let (deviation, mut row) = (variance.sqrt(), Vec::with_capacity(pivots.len() + 1));
        for (k, pivot) in pivots.iter().enumerate() {
            let correlation = double(index, pivot.index)? / (deviation * pivot.deviation);
            row.push((correlation - dot(&row, &pivot.row)) / pivot.row[k]);
        }
        let (share, noise) = (1.0 - dot(&row, &row), error(variance).max(16.0 * ULP));
        if share.abs() <= SUSPECT * noise {
            let coefficients = back_substitute(&pivots, row.clone());
            let size = 1.0 + coefficients.iter().map(|c| c.abs()).sum::<f64>();
            // A term below this adds less than the noise to what is unexplained.
            let terms = pivots.iter().zip(&coefficients).filter(|(_, c)| c.abs() > noise.sqrt());
            let on = Vec::from_iter(terms.map(|(pivot, _)| pivot.index));
            let relation = if on.len() <= MOST_TERMS {
                exact_relation(table, index, on, &error, control)?
            } else {
                None
            };
            if relation.is_some() || share <= noise * size {
                found.extend(relation);
                continue;
            }
        }
        if share > 0.0 {
            row.push(share.sqrt());
            pivots.push(Pivot { index, deviation, row });
        }
    }
    Ok(found)
}

fn back_substitute(pivots: &[Pivot], mut x: Vec<f64>) -> Vec<f64> {
    for (k, pivot) in pivots.iter().enumerate().rev() {
        x[k] /= pivot.row[k];
        let own = x[k];
        x[..k].iter_mut().zip(&pivot.row).for_each(|(x, entry)| *x -= own * entry);
    }
    x
}

/// The regression on these variables, if the errors of the entries explain what it leaves.
fn exact_relation(
    table: &dyn Table,
    index: usize,
    on: Vec<usize>,
    error: &dyn Fn(f64) -> f64,
    control: &Control,
) -> Result<Option<Dependency>> {
    let entry = |i: usize, j: usize| table.exact(i.max(j), i.min(j));
    let block = Array2::from_shape_fn((on.len(), on.len()), |(i, j)| entry(on[i], on[j]));
    let side = Array2::from_shape_fn((on.len(), 1), |(i, _)| entry(index, on[i]));
    let exact = match solve(&block, &side, control) {
        Err(Error::Singular) => return Ok(None),
        solution => solution?,
    };
    let explained: Rational = exact.iter().zip(&side).map(|(c, x)| c * x).sum();
    let left = entry(index, index) - explained;
    let coefficients = Vec::from_iter(exact.iter().map(Rational::to_f64));

    // Errors `sqrt(e_i e_j a_ii a_jj)` in the entries change the variance of `Σ c_i x_i` by at most this.
    let term =
        |i: usize, c: f64| c.abs() * (error(entry(i, i).to_f64()) * entry(i, i).to_f64()).sqrt();
    let explicable = (term(index, 1.0)
        + on.iter().zip(&coefficients).map(|(&i, &c)| term(i, c)).sum::<f64>())
    .powi(2);
    let holds = !on.is_empty() && explicable.to_exact().is_some_and(|most| left.abs() <= most);
    Ok(holds.then(|| Dependency {
        index,
        on,
        coefficients,
        unexplained: (left / entry(index, index)).to_f64(),
    }))
}

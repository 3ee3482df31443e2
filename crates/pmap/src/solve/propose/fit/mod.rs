//! Least squares on noisy minors, by the method of Levenberg and Marquardt.

mod equations;
mod unknowns;

use faer::Mat;
use matrix_kit::{Control, Error, Result};
use ndarray::Array2;
use num_complex::Complex64;
use p_matrix::doubles::{Cholesky, by_columns, lower_product};

use crate::Table;
use crate::solve::SolveOptions;
use crate::solve::table_entry::Double;
use crate::solve::table_entry::Fit;
use crate::solve::tidy;
use equations::Equations;
use unknowns::Unknowns;

const MOST_STEPS: usize = 60;

/// The residual is the largest error and not a sum of squares. So often is the fit repeated, with more weight on the
/// minors that it missed.
const MOST_ROUNDS: usize = 24;

/// That ends once so many rounds have hardly lowered it.
const PATIENCE: usize = 3;

/// Noise can leave so many times the tolerance of an entry that should be zero.
const NEGLIGIBLE: f64 = 10.0;

/// A fit whose errors stay above this part of the tolerance, in the mean, is in the wrong valley.
const HOPELESS: f64 = 1.0;

/// An equation counts as sparse if it has no more than one in so many unknowns.
const SPARSE: usize = 8;

/// The matrices among which a fit moves.
#[derive(Clone, Copy)]
pub(crate) struct Kind {
    pub(crate) is_real: bool,
    pub(crate) is_symmetric: bool,
}

/// A matrix with its residual.
pub(crate) type Fitted = (Array2<Complex64>, f64);

/// A matrix of this kind near `start`, whose minors are nearer to those of a balanced table.
pub(crate) fn refined<T: Double>(
    table: &Table<T>,
    start: Array2<Complex64>,
    kind: Kind,
    options: &SolveOptions,
) -> Result<Fitted> {
    let (control, tolerance) = (&options.control, options.tolerance);
    let mut a = kind.nearest(start);
    let residual = |a: &Array2<Complex64>| match T::fit(table, a, control)? {
        Fit::Within(residual) => Ok::<_, Error>(residual),
        Fit::Misses(_) => Ok(f64::INFINITY),
    };
    let Some(unknowns) = Unknowns::of(&a, kind, NEGLIGIBLE * tolerance) else {
        return residual(&a).map(|residual| (a, residual));
    };
    unknowns.clear_the_others(&mut a);
    control.afford("the fit", 24 * (unknowns.count as u128).pow(2))?;

    let mut equations = Equations::of_small_minors(table);
    // The larger minors come in from the start, since they may be all that holds a long cycle in place.
    let mut missed_by = residual(&a)?;
    let mut history = Vec::new();
    for _ in 0..MOST_ROUNDS {
        if missed_by.is_infinite() {
            break;
        } else if !equations.is_whole_table() {
            equations.add_worst(&a, control)?;
        }
        let hopeless = (HOPELESS * tolerance).powi(2) * equations.all.len() as f64;
        let cost = descend(&mut a, &equations, &unknowns, hopeless, control)?;
        missed_by = residual(&a)?;
        history.push(missed_by);
        let (earlier, recent) = history.split_at(history.len().saturating_sub(PATIENCE));
        let least = |residuals: &[f64]| residuals.iter().copied().fold(f64::INFINITY, f64::min);
        if missed_by <= tolerance || cost > hopeless || least(recent) > 0.9 * least(earlier) {
            break;
        }
        equations.stress_misses(&a, tolerance);
    }
    Ok((a, missed_by))
}

impl Kind {
    fn nearest(self, mut a: Array2<Complex64>) -> Array2<Complex64> {
        if self.is_symmetric {
            a = (&a + &a.t()) * 0.5;
        } else {
            // Steps of one length suit all entries only once they are balanced.
            a = tidy::doubles(a, false);
        }
        match (self.is_real, self.is_symmetric) {
            (true, true) => a.mapv(|z| z.re.into()),
            (true, false) => tidy::realified(&a).unwrap_or(a),
            (false, _) => a,
        }
    }
}

/// Moves `a` downhill, and returns its cost. It ends early if that creeps along above `hopeless`.
fn descend<T: Double>(
    a: &mut Array2<Complex64>,
    equations: &Equations<T>,
    unknowns: &Unknowns,
    hopeless: f64,
    control: &Control,
) -> Result<f64> {
    let (mut least, mut damping) = (equations.cost(a), 1e-6);
    for step in 0..MOST_STEPS {
        control.report("fitting the minors", step as f64 / MOST_STEPS as f64)?;
        let (normal, gradient) = linearized(a, equations, unknowns);
        let moved = |damping: f64| {
            let mut damped = normal.clone();
            (0..unknowns.count).for_each(|k| damped[(k, k)] += damping);
            let next = unknowns.lowered(a, &Cholesky::new(damped)?.solve(gradient.clone()));
            Some((equations.cost(&next), next, damping)).filter(|found| found.0 < least)
        };
        let Some((lower, next, used)) = (0..12).find_map(|k| moved(damping * 10f64.powi(k))) else {
            break;
        };
        let is_settled = lower > if lower > hopeless { 0.97 } else { 0.995 } * least;
        (*a, least, damping) = (next, lower, (0.1 * used).max(1e-14));
        if is_settled {
            break;
        }
    }
    Ok(least)
}

/// The normal equations of Gauss and Newton. Only the lower triangle of their matrix is right.
fn linearized<T: Double>(
    a: &Array2<Complex64>,
    equations: &Equations<T>,
    unknowns: &Unknowns,
) -> (Mat<f64>, Mat<f64>) {
    let inner = |x: Complex64, y: Complex64| x.re * y.re + x.im * y.im;
    let mut normal = Mat::<f64>::zeros(unknowns.count, unknowns.count);
    let mut gradient = Mat::<f64>::zeros(unknowns.count, 1);
    // The real and imaginary parts of the slopes of large minors, which one matrix product takes faster.
    let mut long_rows = Vec::new();
    let mut slopes = Vec::new();
    for equation in &equations.all {
        slopes.clear();
        for (at, slope) in equation.slopes(a) {
            unknowns.of_entry(at).for_each(|(place, unit)| slopes.push((place, slope * unit)));
        }
        let error = equation.error(a);
        slopes.iter().for_each(|&(k, x)| gradient[(k, 0)] += inner(x, error));
        if SPARSE * slopes.len() > unknowns.count {
            let mut parts = [vec![0.0; unknowns.count], vec![0.0; unknowns.count]];
            for &(k, x) in &slopes {
                parts[0][k] += x.re;
                parts[1][k] += x.im;
            }
            long_rows.extend(parts.into_iter().filter(|part| part.iter().any(|&x| x != 0.0)));
        } else {
            for &(k, x) in &slopes {
                let column = normal.col_as_slice_mut(k);
                slopes.iter().for_each(|&(l, y)| column[l] += inner(x, y));
            }
        }
    }
    let long = by_columns((unknowns.count, long_rows.len()), |k, column| {
        column.copy_from_slice(&long_rows[k]);
    });
    (normal + lower_product(&long, &long), gradient)
}

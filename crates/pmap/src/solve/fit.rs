//! Least squares on noisy minors, by the method of Levenberg and Marquardt.

use faer::Mat;
use matrix_kit::Result;
use matrix_kit::engine::linalg::submatrix;
use ndarray::Array2;

use super::SolveOptions;
use crate::Table;
use crate::doubles::Cholesky;
use crate::float::Float;
use crate::order::{advance, count};
use crate::scalar::determinant;

/// The fit takes the minors up to the highest order that keeps within so many, and those up to order 3.
const MOST_MINORS: u128 = 2000;
const MOST_UNKNOWNS: usize = 2000;
const MOST_STEPS: usize = 40;

/// Noise can leave so many times the tolerance of an entry that should be zero.
const NEGLIGIBLE: f64 = 10.0;

/// A minor to match, and the reciprocal of the size of those of its order.
struct Equation {
    set: Vec<usize>,
    value: f64,
    weight: f64,
}

impl Equation {
    fn error(&self, a: &Array2<f64>) -> f64 {
        self.weight * (determinant(submatrix(a, &self.set, &self.set)) - self.value)
    }

    /// The derivative of the error by each entry, with its row and column.
    fn slopes(&self, a: &Array2<f64>) -> Vec<(usize, usize, f64)> {
        let (set, order) = (&self.set, self.set.len());
        let without = |k: usize| [&set[..k], &set[k + 1..]].concat();
        let slope = |(i, j): (usize, usize)| {
            let cofactor = determinant(submatrix(a, &without(i), &without(j)));
            (set[i], set[j], self.weight * if (i + j) % 2 == 0 { cofactor } else { -cofactor })
        };
        ndarray::indices((order, order)).into_iter().map(slope).collect()
    }
}

fn equations<T: Float>(table: &Table<T>) -> Vec<Equation> {
    let fits = |order: &usize| *order <= 3 || count(table.n(), *order) <= MOST_MINORS;
    let order = (1..=table.max_order()).take_while(fits).last().unwrap_or(0);
    let (mut set, mut sizes, mut all) = (Vec::new(), vec![1e-4f64; order + 1], Vec::new());
    for _ in 0..count(table.n(), order) {
        advance(&mut set, order);
        let value = table.get(&set).expect("the set is in the table").complex().re;
        sizes[set.len()] = sizes[set.len()].max(value.abs());
        all.push(Equation { set: set.clone(), value, weight: 1.0 });
    }
    all.iter_mut().for_each(|equation| equation.weight = sizes[equation.set.len()].recip());
    all
}

/// For each entry that may move, the place of its unknown, and their number. If all entries are too many, those
/// below `negligible` count as zero. There is nothing if the others are too many as well.
fn unknowns(
    a: &Array2<f64>,
    symmetric: bool,
    negligible: f64,
) -> Option<(Array2<Option<usize>>, usize)> {
    [0.0, negligible].into_iter().find_map(|least| {
        let (mut places, mut count) = (Array2::from_elem(a.dim(), None), 0);
        for ((i, j), &x) in a.indexed_iter() {
            if symmetric && j < i {
                places[[i, j]] = places[[j, i]];
            } else if x.abs() >= least {
                places[[i, j]] = Some(count);
                count += 1;
            }
        }
        (count <= MOST_UNKNOWNS).then_some((places, count))
    })
}

/// A real matrix near `a` whose minors are nearer to those of a balanced real table.
pub(super) fn refined<T: Float>(
    table: &Table<T>,
    mut a: Array2<f64>,
    options: &SolveOptions,
) -> Result<Array2<f64>> {
    let n = table.n();
    let (control, negligible) = (&options.control, NEGLIGIBLE * options.tolerance);
    let Some((places, unknowns)) = unknowns(&a, options.symmetric, negligible) else {
        return Ok(a);
    };
    a.zip_mut_with(&places, |x, place| *x = place.map_or(0.0, |_| *x));
    control.afford("the fit", 24 * (unknowns as u128).pow(2))?;
    let equations = equations(table);
    let cost =
        |a: &Array2<f64>| equations.iter().map(|equation| equation.error(a).powi(2)).sum::<f64>();
    let (mut least, mut damping) = (cost(&a), 1e-6);
    for step in 0..MOST_STEPS {
        control.report("fitting the minors", step as f64 / MOST_STEPS as f64)?;
        let (mut normal, mut gradient) =
            (Mat::<f64>::zeros(unknowns, unknowns), Mat::<f64>::zeros(unknowns, 1));
        for equation in &equations {
            let placed = |(i, j, x): (usize, usize, f64)| Some((places[[i, j]]?, x));
            let slopes = Vec::from_iter(equation.slopes(&a).into_iter().filter_map(placed));
            let error = equation.error(&a);
            for &(k, x) in &slopes {
                gradient[(k, 0)] += x * error;
                slopes.iter().for_each(|&(l, y)| normal[(l, k)] += x * y);
            }
        }
        let moved = |damping: f64| {
            let damped = Mat::from_fn(unknowns, unknowns, |i, j| {
                normal[(i, j)] + if i == j { damping } else { 0.0 }
            });
            let change = Cholesky::new(damped)?.solve(gradient.clone());
            let next = Array2::from_shape_fn((n, n), |at| {
                a[at] - places[at].map_or(0.0, |k| change[(k, 0)])
            });
            Some((cost(&next), next, damping)).filter(|found| found.0 < least)
        };
        let Some((lower, next, used)) = (0..12).find_map(|k| moved(damping * 10f64.powi(k))) else {
            break;
        };
        let is_settled = lower > 0.999 * least;
        (a, least, damping) = (next, lower, (0.1 * used).max(1e-14));
        if is_settled {
            break;
        }
    }
    Ok(a)
}

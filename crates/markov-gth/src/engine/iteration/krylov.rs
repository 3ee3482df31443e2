//! The system `(t I - P) x = b` by iteration, for classes that elimination would fill in.

use matrix_kit::Result;
use matrix_kit::engine::num::{Real, Wide};
use matrix_kit::engine::sparse::SparseMatrix;

use super::product::multiply;
use crate::engine::{Budget, ClassMatrix};

const MOST_STEPS: usize = 5000;

/// After so many sweeps, only a zero that fills in calls for more.
const MOST_SWEEPS: usize = 200;

/// The largest residual that is accepted, beside the terms of the equations.
const RESIDUAL: f64 = 1e-14;

/// Something like the solution, with zero at the pin, or `None` if the iteration fails.
///
/// A Krylov method is accurate only beside the largest entry. So a few sweeps first find the size of
/// each entry, and the unknowns are scaled by those.
pub fn solve<R: Real>(
    matrix: &ClassMatrix<R>,
    shift: &R,
    pin: Option<usize>,
    b: &[Wide],
    budget: &Budget,
) -> Result<Option<Vec<Wide>>> {
    let Some(pivots) = pivots(matrix, shift, pin) else { return Ok(None) };
    let (p, sources) = (&matrix.p, Vec::from_iter(b.iter().map(|b| b.abs())));
    let mut sizes = vec![Wide::ZERO; p.n()];
    sweep(p, &pivots, &sources, &mut sizes, budget)?;

    let (mut weights, mut x) = (vec![0.0; p.cols.len()], vec![0.0; p.n()]);
    for i in (0..p.n()).filter(|&i| !sizes[i].is_zero()) {
        let scale = Wide::ONE / (pivots[i] * sizes[i]);
        x[i] = (b[i] * scale).to_f64();
        for (j, k) in p.arcs(i).filter(|&(j, _)| j != i) {
            weights[k] = (sizes[j] * p.weights[k] * scale).to_f64();
        }
    }
    let solved = bicgstab(&p.with_weights(weights), &mut x, budget)?;
    Ok(solved.then(|| sizes.iter().zip(x).map(|(&size, x)| size * x).collect()))
}

/// The diagonal of `shift I - P`, with zero at the pin, if the rest is positive.
pub fn pivots<R: Real>(
    matrix: &ClassMatrix<R>,
    shift: &R,
    pin: Option<usize>,
) -> Option<Vec<Wide>> {
    let pivot = |(i, diagonal): (usize, &R)| match pin == Some(i) {
        true => Some(Wide::ZERO),
        false => Some(shift.minus(diagonal).to_wide()).filter(Wide::is_positive),
    };
    matrix.diagonal.iter().enumerate().map(pivot).collect()
}

/// Sweeps of Gauss and Seidel on nonnegative numbers, up and down in turn, until no entry of x has
/// doubled for three of them. An entry whose pivot is zero stays as it is.
pub fn sweep(
    p: &SparseMatrix,
    pivots: &[Wide],
    b: &[Wide],
    x: &mut [Wide],
    budget: &Budget,
) -> Result<()> {
    let (mut quiet, mut sweeps) = (0, 0);
    while quiet < 3 {
        budget.pay(10 * p.cols.len() as u64)?;
        quiet += 1;
        for step in 0..p.n() {
            let i = if sweeps % 2 == 0 { step } else { p.n() - 1 - step };
            if pivots[i].is_zero() {
                continue;
            }
            let arcs = p.arcs(i).filter(|&(j, _)| j != i);
            let sum = arcs.fold(b[i], |sum, (j, k)| sum + x[j] * p.weights[k]);
            let next = sum / pivots[i];
            if next > x[i] * 2.0 && (x[i].is_zero() || sweeps < MOST_SWEEPS) {
                quiet = 0;
            }
            x[i] = next;
        }
        sweeps += 1;
    }
    Ok(())
}

/// Replaces b by the x with `(I - P) x = b`, and says whether its true residual is small.
fn bicgstab(p: &SparseMatrix, b: &mut [f64], budget: &Budget) -> Result<bool> {
    let dot = |x: &[f64], y: &[f64]| x.iter().zip(y).map(|(x, y)| x * y).sum::<f64>();
    let add = |x: &mut [f64], factor: f64, y: &[f64]| {
        x.iter_mut().zip(y).for_each(|(x, y)| *x += factor * y)
    };
    let size = 1.0 + p.weights.iter().fold(0f64, |largest, x| largest.max(x.abs()));
    // This solves (P - I) x = -b.
    let [mut x, mut r, mut v, mut t] = [(); 4].map(|()| vec![0.0; b.len()]);
    let mut steps = 0;
    while steps < MOST_STEPS {
        multiply(p, -1.0, &x, &mut r);
        r.iter_mut().zip(&*b).for_each(|(r, b)| *r = -b - *r);
        let small = |r: &[f64], x: &[f64]| {
            dot(r, r).sqrt() <= RESIDUAL * (dot(b, b).sqrt() + size * dot(x, x).sqrt())
        };
        if !dot(&x, &x).is_finite() {
            break;
        } else if small(&r, &x) {
            let nonnegative = b.iter().all(|&b| b >= 0.0);
            b.iter_mut().zip(x).for_each(|(b, x)| *b = if nonnegative { x.max(0.0) } else { x });
            return Ok(true);
        }
        // A shadow with no zeros keeps a sparse right side from breaking the recurrence at once.
        let shadow: Vec<f64> =
            (0..r.len()).map(|i| 1.0 + ((i + steps) as f64 * 0.618).fract()).collect();
        let (mut direction, mut rho) = (r.clone(), dot(&shadow, &r));
        for _ in 0..300 {
            steps += 1;
            budget.control.report("solving a large class", 0.0)?;
            budget.pay(4 * (p.cols.len() + 3 * p.n()) as u64)?;
            multiply(p, -1.0, &direction, &mut v);
            let alpha = rho / dot(&shadow, &v);
            if !alpha.is_finite() {
                break;
            }
            add(&mut x, alpha, &direction);
            add(&mut r, -alpha, &v);
            multiply(p, -1.0, &r, &mut t);
            let omega = dot(&t, &r) / dot(&t, &t);
            if small(&r, &x) || !omega.is_normal() {
                break;
            }
            add(&mut x, omega, &r);
            add(&mut r, -omega, &t);
            let before = std::mem::replace(&mut rho, dot(&shadow, &r));
            add(&mut direction, -omega, &v);
            direction
                .iter_mut()
                .zip(&r)
                .for_each(|(d, r)| *d = r + rho / before * alpha / omega * *d);
        }
    }
    Ok(false)
}

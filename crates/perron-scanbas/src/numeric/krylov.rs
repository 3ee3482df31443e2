//! The system `(ρ I - P) x = b`, for classes that elimination would fill in.

use matrix_kit::{Control, Error, Result};

use super::multiply;
use crate::Sparse;

const MOST_STEPS: usize = 5000;

/// The largest residual that is accepted, beside the terms of the equations.
const RESIDUAL: f64 = 1e-14;

/// Replaces b by x, by BiCGSTAB. The result is judged by its true residual.
pub(crate) fn solve(p: &Sparse, root: f64, b: &mut [f64], control: &Control) -> Result<()> {
    let dot = |x: &[f64], y: &[f64]| x.iter().zip(y).map(|(x, y)| x * y).sum::<f64>();
    let add = |x: &mut [f64], factor: f64, y: &[f64]| {
        x.iter_mut().zip(y).for_each(|(x, y)| *x += factor * y)
    };
    let size = root.abs() + p.weights.iter().fold(0f64, |largest, x| largest.max(x.abs()));
    // This solves (P - ρ I) x = -b.
    let [mut x, mut r, mut v, mut t] = [(); 4].map(|()| vec![0.0; b.len()]);
    let mut steps = 0;
    while steps < MOST_STEPS {
        multiply(p, -root, &x, &mut r);
        r.iter_mut().zip(&*b).for_each(|(r, b)| *r = -b - *r);
        let small = |r: &[f64], x: &[f64]| {
            dot(r, r).sqrt() <= RESIDUAL * (dot(b, b).sqrt() + size * dot(x, x).sqrt())
        };
        if small(&r, &x) {
            let nonnegative = b.iter().all(|&b| b >= 0.0);
            b.iter_mut().zip(x).for_each(|(b, x)| *b = if nonnegative { x.max(0.0) } else { x });
            return Ok(());
        }
        // A shadow with no zeros keeps a sparse right side from breaking the recurrence at once.
        let shadow: Vec<f64> =
            (0..r.len()).map(|i| 1.0 + ((i + steps) as f64 * 0.618).fract()).collect();
        let (mut direction, mut rho) = (r.clone(), dot(&shadow, &r));
        for _ in 0..300 {
            steps += 1;
            control.report("solving a large class", 0.0)?;
            multiply(p, -root, &direction, &mut v);
            let alpha = rho / dot(&shadow, &v);
            if !alpha.is_finite() {
                break;
            }
            add(&mut x, alpha, &direction);
            add(&mut r, -alpha, &v);
            multiply(p, -root, &r, &mut t);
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
    Err(Error::NotConverged { what: "the system of a class" })
}

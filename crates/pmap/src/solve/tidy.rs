//! Diagonal similarities that make a solution read well.

use matrix_kit::{Integer, Rational};
use ndarray::Array2;
use num_complex::Complex64;
use num_traits::Zero;
use principal_minors::engine::scalar::{Scalar, rescale, times};

/// In doubles, an entry this small beside the largest is noise.
const NOISE: f64 = 1e-13;

/// The edges of a spanning forest of the greatest weight, each from an index already reached.
pub(super) fn forest(n: usize, weight: impl Fn(usize, usize) -> f64) -> Vec<(usize, usize)> {
    let (mut open, mut edges): (Vec<(f64, usize, usize)>, _) =
        ((0..n).rev().map(|k| (0.0, k, k)).collect(), Vec::new());
    while let Some(best) = (0..open.len()).max_by(|&x, &y| open[x].0.total_cmp(&open[y].0)) {
        let (_, from, k) = open.remove(best);
        edges.push((from, k));
        for other in open.iter_mut().filter(|other| weight(k, other.2) > other.0) {
            *other = (weight(k, other.2), k, other.2);
        }
    }
    edges
}

/// The similar matrix that is symmetric along a spanning forest, if the field has the roots.
fn symmetrized<F: Scalar>(mut a: Array2<F>) -> Option<Array2<F>> {
    for (from, k) in forest(a.nrows(), |i, j| times([&a[[i, j]], &a[[j, i]]]).magnitude()) {
        if from != k {
            let factor = times([&a[[k, from]], &a[[from, k]]]).root()? / a[[from, k]].clone();
            rescale(&mut a, k, &factor);
        }
    }
    Some(a)
}

/// The symmetric form if there is one, and else that in which each column has coprime integers in
/// the rows that were placed before it.
pub(super) fn exact(mut a: Array2<Rational>) -> Array2<Rational> {
    if let Some(symmetric) = symmetrized(a.clone()).filter(|a| a.t() == a.view()) {
        return symmetric;
    }
    let mut placed = Vec::new();
    for (from, k) in forest(a.nrows(), |i, j| f64::from(!a[[i, j]].is_zero())) {
        if from != k {
            let (integers, denominator) =
                matrix_kit::engine::linalg::clear_denominators(placed.iter().map(|&i| &a[[i, k]]));
            let content = integers.iter().fold(Integer::zero(), |content, x| content.gcd(x));
            let factor =
                Rational::new(denominator, content).expect("the forest follows nonzero entries");
            let factor = if a[[from, k]].sign().is_lt() { -factor } else { factor };
            rescale(&mut a, k, &factor);
        }
        placed.push(k);
    }
    a
}

/// The symmetric form if that is asked for, and else the one in which each row is as large as its
/// column (Osborne's balancing). Noise is cleared.
pub(super) fn doubles(mut a: Array2<Complex64>, symmetric: bool) -> Array2<Complex64> {
    if symmetric {
        a = symmetrized(a).expect("every complex number has a root");
        a = (&a + &a.t()) * 0.5;
    }
    for _ in (0..12).filter(|_| !symmetric) {
        let mut settled = true;
        for k in 0..a.nrows() {
            let [row, col] = [a.row(k), a.column(k)].map(|line| {
                line.iter().enumerate().filter(|x| x.0 != k).map(|x| x.1.l1_norm()).sum::<f64>()
            });
            let factor = (row / col).sqrt();
            if factor.is_normal() && (factor - 1.0).abs() > 0.05 {
                rescale(&mut a, k, &factor.into());
                settled = false;
            }
        }
        if settled {
            break;
        }
    }
    let noise = NOISE * a.iter().map(|z| z.l1_norm()).fold(0.0, f64::max);
    let cleared = |x: f64| if x.abs() <= noise { 0.0 } else { x };
    a.mapv_into(|z| Complex64::new(cleared(z.re), cleared(z.im)))
}

/// The real part of a matrix that is not real, once a spanning forest is turned real.
pub(super) fn realified(a: &Array2<Complex64>) -> Option<Array2<Complex64>> {
    let mut a = a.iter().any(|z| z.im != 0.0).then(|| a.clone())?;
    for (from, k) in forest(a.nrows(), |i, j| a[[i, j]].norm().max(a[[j, i]].norm())) {
        let (forth, back) = (a[[from, k]], a[[k, from]]);
        rescale(
            &mut a,
            k,
            &Complex64::cis(if forth.norm() >= back.norm() { -forth.arg() } else { back.arg() }),
        );
    }
    Some(a.mapv_into(|z| z.re.into()))
}

//! The search for a positive diagonal D that makes `D S + Sᵀ D` positive definite. It proves nothing.
//!
//! The matrix is raised by `t I` until that holds. Newton steps on the logarithm of the determinant then
//! move D to the centre of the feasible set while they lower t. After each, a diagonal similarity takes
//! up D, so that its entries may come to differ by any factor.

use faer::Mat;

use crate::doubles::{Cholesky, product};

const MOST_STEPS: usize = 60;

/// Near each centre, the reward for lowering the shift grows by this factor.
const PACE: f64 = 3.0;

/// A point counts as a centre if its Newton step promises less than this.
const CENTRED: f64 = 0.3;

pub(super) struct Scaling {
    /// `diag(left) S diag(right)` has a unit diagonal.
    pub(super) left: Vec<f64>,
    pub(super) right: Vec<f64>,
    /// Whether its symmetric part seems definite.
    pub(super) is_promising: bool,
    /// The index that weighs most in what keeps it from that.
    pub(super) culprit: usize,
}

/// The matrix with a unit diagonal, under the similarity `roots`, plus `shift I`.
fn similar(s: &Mat<f64>, roots: &[f64], shift: f64) -> Mat<f64> {
    Mat::from_fn(s.nrows(), s.nrows(), |i, j| {
        if i == j { 1.0 + shift } else { s[(i, j)] * roots[i] / roots[j] }
    })
}

fn trace(a: &Mat<f64>) -> f64 {
    (0..a.nrows()).map(|i| a[(i, i)]).sum()
}

fn factor_of_sum(a: &Mat<f64>) -> Option<Cholesky> {
    Cholesky::new(Mat::from_fn(a.nrows(), a.nrows(), |i, j| a[(i, j)] + a[(j, i)]))
}

/// The changes of D, whose sum is zero, and then the fall of the shift; and the slope along that step
/// of `log det + reward * fall`. W is the inverse of `S + Sᵀ`.
fn newton_step(s: &Mat<f64>, w: &Mat<f64>, reward: f64) -> Option<(Vec<f64>, f64)> {
    let (n, p) = (s.nrows(), product(s, w));
    let q = product(&p, &s.transpose().to_owned());
    let hessian = Mat::from_fn(n + 1, n + 1, |i, j| match (i == n, j == n) {
        _ if j > i => 0.0,
        (false, _) => {
            2.0 * (p[(i, j)] * p[(j, i)] + w[(i, j)] * q[(i, j)])
                * if i == j { 1.0 + 1e-10 } else { 1.0 }
        }
        (true, false) => -4.0 * (0..n).map(|k| p[(j, k)] * w[(k, j)]).sum::<f64>(),
        (true, true) => 4.0 * w.squared_norm_l2() * (1.0 + 1e-10),
    });
    let gradient = |i: usize| if i < n { 2.0 * p[(i, i)] - 1.0 } else { reward - 2.0 * trace(w) };
    let right = Mat::from_fn(n + 1, 2, |i, j| if j == 0 { gradient(i) } else { f64::from(i < n) });
    let both = Cholesky::new(hessian)?.solve(right);
    let [free, constrained] = [0, 1].map(|j| both.col_as_slice(j)[..n].iter().sum::<f64>());
    let change = Vec::from_iter((0..=n).map(|i| both[(i, 0)] - free / constrained * both[(i, 1)]));
    let slope = (0..=n).map(|i| gradient(i) * change[i]).sum();
    Some((change, slope))
}

/// `s` has a positive diagonal. `start` is the similarity that served a matrix like it.
pub(super) fn find(s: &Mat<f64>, start: Vec<f64>) -> Scaling {
    let (n, mut roots) = (s.nrows(), start);
    let scales = Vec::from_iter((0..n).map(|i| s[(i, i)].sqrt().recip()));
    let unit = Mat::from_fn(n, n, |i, j| scales[i] * s[(i, j)] * scales[j]);
    let factor_at = |roots: &[f64], shift: f64| factor_of_sum(&similar(&unit, roots, shift));
    let mut is_promising = factor_at(&roots, -1e-9).is_some();
    let mut shifts = std::iter::successors(Some(0.05), |shift| Some(2.0 * shift))
        .take(if is_promising { 0 } else { 200 });
    let (mut state, mut culprit) =
        (shifts.find_map(|shift| Some((shift, factor_at(&roots, shift)?))), n - 1);

    let mut reward = None;
    for _ in 0..MOST_STEPS {
        let Some((shift, factor)) = state.take() else { break };
        let w = factor.solve(Mat::identity(n, n));
        let reward = reward.get_or_insert(2.0 * trace(&w));
        culprit = (0..n).max_by(|&i, &j| w[(i, i)].total_cmp(&w[(j, j)])).unwrap_or(0);
        let Some((change, slope)) = newton_step(&similar(&unit, &roots, shift), &w, *reward) else {
            break;
        };
        let moved = |length: f64| {
            let roots = Vec::from_iter(
                roots.iter().zip(&change).map(|(root, x)| root * (1.0 + length * x).sqrt()),
            );
            let (fall, before) = (length * change[n], factor.log_determinant());
            let gains = |next: &Cholesky| {
                next.log_determinant() - before + *reward * fall >= 0.1 * length * slope
            };
            factor_at(&roots, shift - fall)
                .filter(gains)
                .map(|factor| (roots, shift - fall, factor))
        };
        let Some((new_roots, shift, factor)) = (0..20).find_map(|k| moved(0.5f64.powi(k))) else {
            break;
        };
        if slope < CENTRED {
            // At a centre, no D lowers the shift by more than n / reward. This is only near one.
            if shift * *reward > 2.0 * n as f64 {
                break;
            }
            *reward *= PACE;
        }
        roots = new_roots;
        is_promising = factor_at(&roots, -1e-9).is_some();
        state = (!is_promising).then_some((shift, factor));
    }
    let left = scales.iter().zip(&roots).map(|(scale, root)| scale * root).collect();
    let right = scales.iter().zip(&roots).map(|(scale, root)| scale / root).collect();
    Scaling { left, right, is_promising, culprit }
}

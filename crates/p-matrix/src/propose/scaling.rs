//! The search for a positive diagonal D that makes `D S + Sᵀ D` positive definite. It proves nothing.
//!
//! The matrix is raised by `t I` until that holds. Newton steps on the logarithm of the determinant then
//! move D to the centre of the feasible set while they lower t. After each, a diagonal similarity takes
//! up D, so that its entries may come to differ by any factor.

use faer::{ColRef, Mat};
use matrix_kit::{Exact, Rational};
use ndarray::ArrayRef2;

use crate::doubles::{Cholesky, by_columns, lower_product, product};
use crate::enclosure::scaled_with_exponents;

/// A large skew part takes dozens. Most nodes stop after a few.
const MOST_STEPS: usize = 150;

/// Near each centre, the reward for lowering the shift grows by this factor.
const PACE: f64 = 3.0;

/// A point counts as a centre if its Newton step promises less than this.
const CENTRED: f64 = 0.3;

/// What is added to the shift of a start. Newton's method is slow to leave the edge of the feasible set.
const MARGIN: f64 = 0.02;

/// Where the search begins.
#[derive(Clone)]
pub(crate) struct Start {
    /// The diagonal similarity.
    pub(crate) roots: Vec<f64>,
    pub(crate) shift: f64,
}

impl Start {
    /// For a matrix of which nothing is known.
    pub(crate) fn cold(n: usize) -> Self {
        Self { roots: vec![1.0; n], shift: MARGIN }
    }
}

pub(crate) enum Scaling {
    /// `diag(left) S diag(right)` seems to have a definite symmetric part.
    Promising { left: Vec<f64>, right: Vec<f64> },
    /// None was found. The culprit is the index that weighs most in that, and the start will serve smaller parts.
    Lacking { culprit: usize, start: Start },
}

/// For a matrix with a positive diagonal: the entries of a promising D, or else the index to branch on.
pub fn propose_scaling(s: &ArrayRef2<Rational>) -> Result<Vec<Rational>, usize> {
    let (doubles, exponents) = scaled_with_exponents(s);
    match find(&doubles, &Start::cold(s.nrows())) {
        Scaling::Lacking { culprit, .. } => Err(culprit),
        Scaling::Promising { left, right } => {
            let entry = |i: usize| {
                let [row, col] = exponents[i];
                Ok((left[i] / right[i]).to_exact().ok_or(i)?.times_power_of_two(row - col))
            };
            (0..s.nrows()).map(entry).collect()
        }
    }
}

/// A matrix with a unit diagonal, and its transpose.
struct Unit {
    matrix: Mat<f64>,
    transpose: Mat<f64>,
}

/// A similarity and a shift that make the symmetric part definite, with the factor of twice that part.
struct Point {
    roots: Vec<f64>,
    shift: f64,
    factor: Cholesky,
}

/// The step of Newton's method from a point.
struct Newton {
    /// The relative changes of D, whose sum is zero.
    changes: Vec<f64>,
    /// That of the shift.
    fall: f64,
    /// That of `log det + reward * fall` along the step.
    slope: f64,
}

impl Unit {
    /// Under a similarity, plus `shift I`.
    fn similar(&self, roots: &[f64], shift: f64) -> Mat<f64> {
        by_columns(self.matrix.shape(), |j, column| {
            let scale = roots[j].recip();
            for ((x, entry), root) in column.iter_mut().zip(self.matrix.col_as_slice(j)).zip(roots)
            {
                *x = entry * root * scale;
            }
            column[j] = 1.0 + shift;
        })
    }

    fn point(&self, roots: Vec<f64>, shift: f64) -> Option<Point> {
        let inverses = Vec::from_iter(roots.iter().map(|root| root.recip()));
        let sum = by_columns(self.matrix.shape(), |j, column| {
            let entries =
                self.matrix.col_as_slice(j)[j..].iter().zip(&self.transpose.col_as_slice(j)[j..]);
            let scales = roots[j..].iter().zip(&inverses[j..]);
            for ((x, (entry, mirrored)), (root, inverse)) in
                column[j..].iter_mut().zip(entries).zip(scales)
            {
                *x = entry * root * inverses[j] + mirrored * inverse * roots[j];
            }
            column[j] = 2.0 * (1.0 + shift);
        });
        Some(Point { factor: Cholesky::new(sum)?, roots, shift })
    }

    fn is_definite(&self, roots: &[f64]) -> bool {
        self.point(roots.to_vec(), -1e-9).is_some()
    }

    /// The longest of a step and its halves that gains enough.
    fn moved(&self, from: &Point, step: &Newton, reward: f64) -> Option<Point> {
        let before = from.factor.log_determinant();
        (0..20).find_map(|halvings| {
            let length = 0.5f64.powi(halvings);
            let roots = from
                .roots
                .iter()
                .zip(&step.changes)
                .map(|(root, x)| root * (0.5 * length * x).exp());
            let next = self.point(roots.collect(), from.shift - length * step.fall)?;
            let gain = next.factor.log_determinant() - before + reward * length * step.fall;
            (gain >= 0.3 * length * step.slope).then_some(next)
        })
    }
}

fn trace(a: &Mat<f64>) -> f64 {
    (0..a.nrows()).map(|i| a[(i, i)]).sum()
}

impl Newton {
    /// With W the inverse of `S + Sᵀ`, `P = S W`, and the lower triangle of `Q = S W Sᵀ`.
    fn new([w, p, q]: [&Mat<f64>; 3], reward: f64) -> Option<Self> {
        let (n, mirrored) = (w.nrows(), p.transpose().to_owned());
        let hessian = by_columns((n + 1, n + 1), |j, column| {
            if j == n {
                column[n] = 4.0 * w.squared_norm_l2();
            } else {
                let [w, p, q, mirrored] = [w, p, q, &mirrored].map(|a| a.col_as_slice(j));
                for i in j..n {
                    column[i] = 2.0 * (p[i] * mirrored[i] + w[i] * q[i]);
                }
                column[n] =
                    -4.0 * (ColRef::from_slice(mirrored).transpose() * ColRef::from_slice(w));
            }
            column[j] *= 1.0 + 1e-10;
        });
        let gradient =
            |i: usize| if i < n { 2.0 * p[(i, i)] - 1.0 } else { reward - 2.0 * trace(w) };
        let right =
            Mat::from_fn(n + 1, 2, |i, j| if j == 0 { gradient(i) } else { f64::from(i < n) });
        let both = Cholesky::new(hessian)?.solve(right);
        let [free, constrained] = [0, 1].map(|j| both.col_as_slice(j)[..n].iter().sum::<f64>());
        let mut changes =
            Vec::from_iter((0..=n).map(|i| both[(i, 0)] - free / constrained * both[(i, 1)]));
        let slope = (0..=n).map(|i| gradient(i) * changes[i]).sum();
        Some(Self { fall: changes.pop()?, changes, slope })
    }
}

/// `s` has a positive diagonal.
pub(crate) fn find(s: &Mat<f64>, start: &Start) -> Scaling {
    let n = s.nrows();
    let scales = Vec::from_iter((0..n).map(|i| s[(i, i)].sqrt().recip()));
    let matrix = by_columns((n, n), |j, column| {
        for ((x, entry), scale) in column.iter_mut().zip(s.col_as_slice(j)).zip(&scales) {
            *x = scale * entry * scales[j];
        }
    });
    let unit = Unit { transpose: matrix.transpose().to_owned(), matrix };
    let promising = |roots: &[f64]| Scaling::Promising {
        left: scales.iter().zip(roots).map(|(scale, root)| scale * root).collect(),
        right: scales.iter().zip(roots).map(|(scale, root)| scale / root).collect(),
    };
    if unit.is_definite(&start.roots) {
        return promising(&start.roots);
    }
    let shifts = std::iter::successors(Some(start.shift + MARGIN), |shift| Some(2.0 * shift));
    let Some(mut point) = shifts.take(200).find_map(|shift| unit.point(start.roots.clone(), shift))
    else {
        return Scaling::Lacking { culprit: n - 1, start: Start::cold(n) };
    };

    let (mut reward, mut culprit) = (0.0, n - 1);
    for count in 0..MOST_STEPS {
        let (s, w) = (unit.similar(&point.roots, point.shift), point.factor.inverse());
        let p = product(&s, &w);
        let q = lower_product(&p, &s);
        // W is the covariance of the vectors x that stand in the way. The two branches make `x_i` or `(S x)_i`
        // zero, without the shift, so the culprit has the largest product of their variances.
        let weight = |i: usize| {
            w[(i, i)] * (q[(i, i)] - point.shift * (2.0 * p[(i, i)] - point.shift * w[(i, i)]))
        };
        culprit = (0..n).max_by(|&i, &j| weight(i).total_cmp(&weight(j))).unwrap_or(0);
        if count == 0 {
            reward = (2.0 * trace(&w)).min(n as f64 / point.shift);
        }
        let Some(step) = Newton::new([&w, &p, &q], reward) else { break };
        // At a centre, no D nearby lowers the shift by more than n / reward. One farther off may do a little more.
        if step.slope < CENTRED && (point.shift - step.fall) * reward > 2.0 * n as f64 {
            break;
        }
        let Some(next) = unit.moved(&point, &step, reward) else { break };
        point = next;
        if point.shift * reward < n as f64 && unit.is_definite(&point.roots) {
            return promising(&point.roots);
        }
        if step.slope < CENTRED {
            reward *= PACE;
        }
    }
    Scaling::Lacking { culprit, start: Start { roots: point.roots, shift: point.shift.max(0.0) } }
}

#[cfg(test)]
mod tests {
    use matrix_kit::engine::num::Random;

    use super::*;

    /// The rows of the identity plus a skew matrix are scaled, and D is what undoes that.
    #[test]
    fn a_large_skew_part_does_not_hide_the_scaling() {
        let (n, mut random) = (40, Random::new(4));
        for size in [1.0, 1e3, 1e5] {
            let g = Mat::from_fn(n, n, |_, _| size * random.unit());
            let rows = Vec::from_iter((0..n).map(|_| 1e4f64.powf(random.unit())));
            let s =
                Mat::from_fn(n, n, |i, j| rows[i] * (f64::from(i == j) + g[(i, j)] - g[(j, i)]));
            assert!(matches!(find(&s, &Start::cold(n)), Scaling::Promising { .. }), "{size}");
        }
    }
}

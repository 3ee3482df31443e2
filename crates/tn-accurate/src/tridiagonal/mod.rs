//! The eigenvalues of a TN tridiagonal matrix, from its factors.

mod bisect;
mod dqds;

use matrix_kit::{Control, Result};

use crate::Scaled;

/// Bisection takes over after this many steps without a shift for each row.
const MOST_SWEEPS: usize = 4;

/// The matrix `BᵀB`, where B has the roots of `q` on its diagonal and those of `e` above it. The last
/// `e` is zero.
pub(crate) struct Tridiagonal {
    pub(crate) q: Vec<Scaled>,
    pub(crate) e: Vec<Scaled>,
}

impl Tridiagonal {
    /// Largest first, with exact zeros.
    pub(crate) fn eigenvalues(&self, control: &Control) -> Result<Vec<Scaled>> {
        let mut values = Vec::with_capacity(self.q.len());
        let mut waiting = Self::pieces(&self.path());
        while let Some(block) = waiting.pop() {
            if let Some(found) = block.dqds(control)? {
                values.extend(found);
            } else if let Some(path) = block.swept_apart(control)? {
                waiting.extend(Self::pieces(&path));
            } else {
                values.extend(block.bisect(control)?);
            }
        }
        values.resize(self.q.len(), Scaled::ZERO);
        values.sort_by(|x, y| y.partial_cmp(x).expect("they are numbers"));
        Ok(values)
    }

    /// The entries of B form a path, which has the same singular values when it is reversed.
    fn path(&self) -> Vec<Scaled> {
        self.q.iter().zip(&self.e).flat_map(|(&q, &e)| [q, e]).collect()
    }

    /// Each zero cuts a path into pieces with their own singular values.
    fn pieces(path: &[Scaled]) -> Vec<Self> {
        let pieces = path.split(|entry| entry.is_zero()).filter(|piece| !piece.is_empty());
        pieces.map(Self::of_path).collect()
    }

    /// The path after steps without a shift have made an `e` negligible, by the test of Demmel and Kahan.
    /// That comes soon if the eigenvalues are far apart, which is when doubles cannot hold them.
    fn swept_apart(&self, control: &Control) -> Result<Option<Vec<Scaled>>> {
        let (n, mut path, negligible) = (self.q.len(), self.path(), Scaled::from_parts(1.0, -106));
        if self.q[0] < self.q[n - 1] {
            path[..2 * n - 1].reverse();
        }
        for _ in 0..MOST_SWEEPS * n {
            control.check()?;
            let (mut d, mut is_cut) = (path[0], false);
            for k in (0..2 * n - 2).step_by(2) {
                if path[k + 1] <= negligible * d {
                    (path[k], path[k + 1], d, is_cut) = (d, Scaled::ZERO, path[k + 2], true);
                } else {
                    path[k] = d + path[k + 1];
                    let ratio = path[k + 2] / path[k];
                    (path[k + 1], d) = (path[k + 1] * ratio, d * ratio);
                }
            }
            path[2 * n - 2] = d;
            if is_cut {
                return Ok(Some(path));
            }
        }
        Ok(None)
    }

    /// The nonsingular matrix with the nonzero eigenvalues of a path of positive entries.
    fn of_path(path: &[Scaled]) -> Self {
        let mut q = Vec::from_iter(path.iter().copied().step_by(2));
        let mut e = Vec::from_iter(path.iter().copied().skip(1).step_by(2));
        if e.len() == q.len() {
            // B has one more column than rows. A step without a shift makes it square.
            let mut d = q[0];
            for i in 0..q.len() {
                q[i] = d + e[i];
                let ratio = q.get(i + 1).map_or(Scaled::ZERO, |&next| next / q[i]);
                (e[i], d) = (e[i] * ratio, d * ratio);
            }
        }
        e.resize(q.len(), Scaled::ZERO);
        Self { q, e }
    }

    /// The product of each diagonal entry with that of the inverse, once the rows of zero pivots are left out.
    pub(crate) fn diagonal_gains(&self) -> Vec<Scaled> {
        let mut of_inverse = Scaled::ZERO;
        let gain = |i: usize| {
            of_inverse = match self.q[i].is_zero() {
                true => Scaled::ZERO,
                false => (Scaled::ONE + self.e[i] * of_inverse) / self.q[i],
            };
            (self.q[i] + i.checked_sub(1).map_or(Scaled::ZERO, |above| self.e[above])) * of_inverse
        };
        (0..self.q.len()).rev().map(gain).collect()
    }
}

#[cfg(test)]
mod tests {
    use matrix_kit::engine::num::Random;

    use super::*;

    #[test]
    fn a_wide_range_agrees_with_bisection() {
        let (mut random, control) = (Random::new(2), Control::new());
        for case in 0..40 {
            let n = 150 + random.below(150);
            let mut entry = |k: i64| match case % 5 {
                0 => -2 * k,
                1 => 2 * k,
                // A valley, one tiny eigenvalue, and no order.
                2 => 4 * (k - n as i64).abs(),
                3 => 3 * (k % 2),
                _ => random.between(-300, 300),
            };
            let path = (0..2 * n as i64 - 1).map(|k| Scaled::from_parts(1.1, entry(k)));
            let matrix = Tridiagonal::of_path(&Vec::from_iter(path));
            assert!(matrix.dqds(&control).unwrap().is_none(), "{case}");
            assert!(matrix.swept_apart(&control).unwrap().is_some(), "{case}");
            let found = matrix.eigenvalues(&control).unwrap();
            for (x, y) in found.into_iter().zip(matrix.bisect(&control).unwrap()) {
                assert!(((x / y).to_f64().unwrap() - 1.0).abs() < 2e-14, "{case}: {x} {y}");
            }
        }
    }

    #[test]
    fn dqds_agrees_with_bisection() {
        let (mut random, control) = (Random::new(1), Control::new());
        for case in 0..240 {
            let n = 1 + random.below(if case % 20 == 0 { 400 } else { 60 });
            let mut entry = |k: usize| match case % 6 {
                0 => 1.0 + random.unit(),
                1 => (8.0 * random.unit()).exp2(),
                // Tight clusters, a graded matrix in each direction, and glued blocks.
                2 => [1.0, 1e-20][k % 2] * (1.0 + 1e-13 * random.unit()),
                3 => 0.8f64.powi(k as i32),
                4 => 1.2f64.powi(k as i32),
                _ => {
                    if k % 14 == 13 {
                        1e-25
                    } else {
                        1.0 + (k % 14) as f64
                    }
                }
            };
            let path = Vec::from_iter((0..2 * n - 1).map(|k| Scaled::from_parts(entry(k), 5000)));
            let matrix = Tridiagonal::of_path(&path);
            assert!(matrix.dqds(&control).unwrap().is_some(), "{case}");
            let found = matrix.eigenvalues(&control).unwrap();
            for (x, y) in found.into_iter().zip(matrix.bisect(&control).unwrap()) {
                assert!(((x / y).to_f64().unwrap() - 1.0).abs() < 2e-14, "{case}: {x} {y}");
            }
        }
    }
}

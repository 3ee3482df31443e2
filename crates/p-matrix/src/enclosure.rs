//! Schur complements in doubles, each enclosed afresh from the matrix, so that no error piles up along a path.

use faer::Mat;
use matrix_kit::engine::verified::{TINY, ULP, dot_error, raised, raised_dot};
use matrix_kit::{Control, Rational, Result};
use ndarray::{Array2, ArrayRef2};
use num_traits::Zero;
use psd_cholesky::engine::{Dense, Mirror, Part, is_clearly_definite};

use crate::balls::Balls;
use crate::doubles::{by_columns, product};
use crate::propose::balance::balance;

/// No factor of a product may pass this. Then nothing overflows, and `TINY` covers all underflow.
const LARGE: f64 = 1e60;

fn entrywise(x: &Mat<f64>, y: &Mat<f64>, entry: impl Fn(f64, f64) -> f64) -> Mat<f64> {
    by_columns(x.shape(), |j, column| {
        for ((out, &x), &y) in column.iter_mut().zip(x.col_as_slice(j)).zip(y.col_as_slice(j)) {
            *out = entry(x, y);
        }
    })
}

fn mapped(a: &Mat<f64>, entry: impl Fn(f64) -> f64) -> Mat<f64> {
    entrywise(a, a, |x, _| entry(x))
}

fn is_moderate(a: &Mat<f64>) -> bool {
    (0..a.ncols()).all(|j| a.col_as_slice(j).iter().all(|x| x.abs() < LARGE))
}

/// The nearest doubles, after powers of two have brought the diagonal near 1 and `balance` has chosen a similarity
/// from the exponents of the entries. Whatever it chooses, each principal minor keeps its sign.
pub(crate) fn scaled_doubles(a: &ArrayRef2<Rational>) -> Mat<f64> {
    scaled_with_exponents(a).0
}

/// The same, with the exponents of the powers by which each row and each column was multiplied.
pub(crate) fn scaled_with_exponents(a: &ArrayRef2<Rational>) -> (Mat<f64>, Vec<[i64; 2]>) {
    let own = |i: usize| if a[[i, i]].is_zero() { 0 } else { a[[i, i]].rough_log2() };
    let exponent =
        |i: usize, j: usize| (!a[[i, j]].is_zero()).then(|| a[[i, j]].rough_log2() - own(i));
    let shifts = balance(a.nrows(), exponent);
    let exponents = Vec::from_iter((0..a.nrows()).map(|i| [-shifts[i] - own(i), shifts[i]]));
    let entry = |i: usize, j: usize| {
        a[[i, j]].times_power_of_two(exponents[i][0] + exponents[j][1]).to_f64()
    };
    (Mat::from_fn(a.nrows(), a.nrows(), entry), exponents)
}

/// The matrix `[B C; E G]`, whose entries may each be off by a rounding.
pub(crate) struct Blocks {
    pub(crate) b: Mat<f64>,
    pub(crate) c: Mat<f64>,
    e: Mat<f64>,
    g: Mat<f64>,
}

impl Blocks {
    /// B is on `set`, and G on `free`.
    pub(crate) fn of(a: &Mat<f64>, set: &[usize], free: &[usize]) -> Self {
        let block = |rows: &[usize], cols: &[usize]| {
            Mat::from_fn(rows.len(), cols.len(), |i, j| a[(rows[i], cols[j])])
        };
        Self { b: block(set, set), c: block(set, free), e: block(free, set), g: block(free, free) }
    }
}

/// Each exact entry is within `radius` of `mid`. No radius is below `TINY`.
pub(crate) struct Enclosure {
    pub(crate) mid: Mat<f64>,
    pub(crate) radius: Mat<f64>,
}

impl Enclosure {
    /// That of a matrix whose entries were rounded to these.
    fn of_rounded(a: &Mat<f64>) -> Self {
        Self { mid: a.clone(), radius: mapped(a, |x| ULP * x.abs() + TINY) }
    }

    /// `C - A X`, where each entry may be off by a rounding, and those of X by `error` more. All must be moderate.
    ///
    /// With γ from `dot_error`, the midpoint is off by at most `γ |C| + |A| (γ |X| + error)`.
    fn of_residual(c: &Mat<f64>, a: &Mat<f64>, x: &Mat<f64>, error: Option<&Mat<f64>>) -> Self {
        let (terms, gamma) = (a.ncols(), dot_error(a.ncols()));
        let doubt = |x: f64, error: f64| raised(gamma * x.abs() + error) + TINY;
        let doubts = match error {
            Some(error) => entrywise(x, error, doubt),
            None => mapped(x, |x| doubt(x, 0.0)),
        };
        let spread = product(&mapped(a, f64::abs), &doubts);
        Self {
            mid: entrywise(c, &product(a, x), |c, taken| c - taken),
            radius: entrywise(c, &spread, |c, spread| raised_dot(gamma * c.abs() + spread, terms)),
        }
    }

    /// At least the size of each entry.
    fn sizes(&self) -> Mat<f64> {
        entrywise(&self.mid, &self.radius, |mid, radius| raised(mid.abs() + radius))
    }

    /// `G - E B⁻¹ C`, from any R and X. There is none unless R is near B⁻¹, and it is tight if X is near `B⁻¹ C`.
    ///
    /// The error D of X satisfies `D = R (C - B X) + (I - R B) D`. If `I - R B` has row sums of at most α < 1/2, each
    /// column of D is therefore within `2 α` times its largest entry of that of `R (C - B X)`.
    pub(crate) fn of_complement(blocks: &Blocks, r: &Mat<f64>, x: &Mat<f64>) -> Option<Self> {
        let (Blocks { b, c, e, g }, n) = (blocks, blocks.b.nrows());
        if ![b, c, e, g, r, x].into_iter().all(is_moderate) {
            return None;
        } else if n == 0 {
            return Some(Self::of_rounded(g));
        }

        // R is good enough, which also shows that B is nonsingular.
        let defect = Self::of_residual(&Mat::identity(n, n), r, b, None).sizes();
        let row_sums = (0..n).map(|i| (0..n).map(|j| defect[(i, j)]).sum::<f64>());
        let alpha = raised_dot(row_sums.fold(0.0, f64::max), n);
        if alpha >= 0.5 {
            return None;
        }

        // The bound on D.
        let residual = Self::of_residual(c, b, x, None).sizes();
        let first = mapped(&product(&mapped(r, f64::abs), &residual), |sum| raised_dot(sum, n));
        let error = by_columns(first.shape(), |j, column| {
            let first = first.col_as_slice(j);
            let rest = 2.0 * alpha * first.iter().copied().fold(0.0, f64::max);
            for (out, first) in column.iter_mut().zip(first) {
                *out = raised(first + rest);
            }
        });
        if !is_moderate(&error) {
            return None;
        }

        let found = Self::of_residual(g, e, x, Some(&error));
        (is_moderate(&found.mid) && is_moderate(&found.radius)).then_some(found)
    }

    /// Whether the walk's filter proves all its principal minors positive.
    pub(crate) fn passes_the_walk(&self) -> bool {
        let n = self.mid.nrows();
        // The filter takes no very small matrix, so an identity is added beside it.
        let ball = |i: usize, j: usize| {
            if i.max(j) < n {
                [self.mid[(i, j)], self.radius[(i, j)]]
            } else {
                [f64::from(i == j), TINY]
            }
        };
        Balls::from_fn(n.max(8), ball).all_positive(n.max(8))
    }

    /// Whether `L S R` has a positive definite symmetric part for each S in it, where L and R have these
    /// diagonals. Then S is a P-matrix.
    pub(crate) fn is_definite_between(
        &self,
        left: &[f64],
        right: &[f64],
        control: &Control,
    ) -> Result<bool> {
        if !left.iter().chain(right).all(|x| (1.0 / LARGE..LARGE).contains(x)) {
            return Ok(false);
        }
        let n = left.len();
        let scaled = |i: usize, j: usize| left[i] * right[j] * self.mid[(i, j)];
        let doubt = |i: usize, j: usize| {
            left[i] * right[j] * self.radius[(i, j)] + 4.0 * ULP * scaled(i, j).abs() + TINY
        };
        let mut sum = Array2::from_shape_fn((n, n), |(i, j)| scaled(i, j) + scaled(j, i));
        // What is taken from the diagonal makes the matrix of the errors dominant.
        for i in 0..n {
            sum[[i, i]] -= 2.0 * (0..n).map(|j| doubt(i, j) + doubt(j, i)).sum::<f64>();
        }
        is_clearly_definite(&Part::whole(&Dense::new(&sum, Mirror::Equal)), control)
    }
}

#[cfg(test)]
mod tests {
    use matrix_kit::engine::verified::ROUNDING;
    use matrix_kit::engine::verified::containment::{ORDER, assert_encloses, claim};

    use super::*;

    #[test]
    fn any_proposal_passes_the_containment_test() {
        let last = ORDER - 1;
        // The factors by which R and X are wrong.
        for [off_r, off_x] in [[1.0, 1.0], [1.0, 1.0 + 1e-9], [0.6, -3.0], [1.4, 0.0]] {
            assert_encloses(ROUNDING, &|a| {
                let mids = Mat::from_fn(ORDER, ORDER, |i, j| a[[i, j]].mid);
                let blocks = Blocks::of(&mids, &[last], &Vec::from_iter(0..last));
                let r = mapped(&blocks.b, |pivot| off_r / pivot);
                let x = mapped(&blocks.c, |c| off_x * c / mids[(last, last)]);
                let s = Enclosure::of_complement(&blocks, &r, &x)?;
                Some(Array2::from_shape_fn((last, last), |at| claim(s.mid[at], s.radius[at])))
            });
        }
    }
}

//! Definiteness proved in doubles.

use matrix_kit::Rational;
use matrix_kit::engine::num::binary_exponent;
use ndarray::{Array2, ArrayRef2, s};

/// Whether Cholesky's method in doubles proves a symmetric matrix positive definite.
///
/// The diagonal is scaled into [1, 4) by powers of two, and lowered by `margin`. If the method then
/// runs to its end, `R^T R` differs from the matrix that it was given by at most
/// `γ(n+1) / (1 - γ(n+1)) sqrt(a_ii a_jj)` in each entry (Demmel's bound), so by under
/// `4 n (n + 2) ε` in norm. Rounding the input, whose entries are then below 5, adds under `8 n ε`.
/// Underflow adds far less. So the exact matrix is `R^T R` plus a positive definite one.
pub(super) fn is_clearly_definite(a: &ArrayRef2<Rational>) -> bool {
    let n = a.nrows();
    let half =
        |x: &Rational| Some(x.to_f64()).filter(|x| x.is_normal()).map(|x| binary_exponent(x) >> 1);
    let Some(halves) = a.diag().iter().map(half).collect::<Option<Vec<i64>>>() else {
        return false;
    };
    let margin = 8.0 * (n * (n + 4)) as f64 * f64::EPSILON;
    let mut r = Array2::<f64>::zeros((n, n));
    for (i, j) in (0..n).flat_map(|i| (0..=i).map(move |j| (i, j))) {
        let given = a[[i, j]].times_power_of_two(-halves[i] - halves[j]).to_f64();
        let rest = given
            - if i == j { margin } else { 0.0 }
            - r.slice(s![i, ..j]).dot(&r.slice(s![j, ..j]));
        r[[i, j]] = if i == j { rest.sqrt() } else { rest / r[[j, j]] };
        if !r[[i, j]].is_finite() || r[[j, j]] == 0.0 {
            return false;
        }
    }
    true
}

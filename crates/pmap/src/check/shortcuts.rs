//! Conclusive steps that take polynomial time.

use matrix_kit::engine::{binary_exponent, determinant, submatrix};
use matrix_kit::{Exact, Rational, Result};
use ndarray::{Array1, Array2, ArrayRef2, Zip, s};
use num_traits::{One, Zero};

use super::tree::MOST_WALKED;
use super::{CheckOptions, Proof};
use crate::order::{advance, count};
use crate::walk::{self, Integers, Minor};

/// A bad set or none, and how that was proved.
pub(super) type Decision = (Option<Vec<usize>>, Proof);

/// The first bad set of at most `order` indices.
pub(super) fn small_minors(
    a: &ArrayRef2<Rational>,
    order: usize,
    options: &CheckOptions,
) -> Result<Option<Vec<usize>>> {
    let mut bad = vec![false; count(a.nrows(), order) as usize];
    let rejected = |minor: Minor| options.rejects(minor.sign());
    walk::fill(&Integers::start(a)?, order, &mut bad, rejected, &options.control.silent())?;
    let mut set = Vec::new();
    Ok(bad.iter().inspect(|_| advance(&mut set, order)).any(|&bad| bad).then_some(set))
}

/// Decides an irreducible matrix with a nonnegative diagonal, if a shortcut can.
pub(super) fn decide(a: &ArrayRef2<Rational>, options: &CheckOptions) -> Result<Option<Decision>> {
    let comparison =
        Array2::from_shape_fn(
            a.dim(),
            |(i, j)| if i == j { a[[i, j]].clone() } else { -a[[i, j]].abs() },
        );
    let (symmetric, doubled) =
        (a.t() == a.view(), Zip::from(a).and(a.t()).map_collect(|x, y| x + y));
    let definite = if symmetric { Proof::Symmetric } else { Proof::SymmetricPart };
    if is_clearly_definite(&doubled) {
        return Ok(Some((None, definite)));
    }
    if is_dominant(&comparison, options) {
        return Ok(Some((None, Proof::HMatrix)));
    }
    // An exact elimination grows as n^5, so a block that may be refused is spared the futile ones.
    // Unless it is symmetric, the first only looks for a witness.
    let large = a.nrows() > MOST_WALKED;
    let futile = large && !symmetric && doubtful_pivot(a).is_none();
    let suspect = if futile { None } else { eliminate(a, options)? };
    if symmetric {
        return Ok(Some((suspect, definite)));
    }
    if let Some(set) = suspect
        && options.rejects(determinant(&submatrix(a, &set, &set), &options.control)?.sign())
    {
        return Ok(Some((Some(set), Proof::TrailingMinor)));
    }
    for (matrix, proof) in [(doubled, definite), (comparison, Proof::HMatrix)] {
        if large
            && let Some(k) = doubtful_pivot(&matrix)
            && determinant(&matrix.slice(s![k.., k..]), &options.control)?.sign().is_lt()
        {
            continue;
        }
        if eliminate(&matrix, options)?.is_none() {
            return Ok(Some((None, proof)));
        }
    }
    Ok(None)
}

/// Eliminates exactly from the last index down, and returns the set at which a pivot fails.
///
/// If none does, a symmetric matrix is positive definite, and an irreducible matrix with no positive
/// entry off the diagonal is an M-matrix. For P0, a zero row is passed over, and they may be
/// singular. For a symmetric matrix the set is always a witness.
fn eliminate(a: &ArrayRef2<Rational>, options: &CheckOptions) -> Result<Option<Vec<usize>>> {
    let ((integers, mut node), mut set) = (Integers::start(a)?, Vec::new());
    for k in (0..a.nrows()).rev() {
        options.control.report("eliminating exactly", 1.0 - (k + 1) as f64 / a.nrows() as f64)?;
        let sign = node.entry(k, k).sign();
        set.insert(0, k);
        if options.rejects(sign) {
            return Ok(Some(set));
        } else if sign.is_gt() {
            node = node.include(&integers, k, k);
        } else if let Some(j) = (0..k).find(|&j| !node.entry(k, j).is_zero()) {
            set.insert(0, j);
            return Ok(Some(set));
        } else {
            set.remove(0);
        }
    }
    Ok(None)
}

/// The first pivot of [`eliminate`] that, in doubles, is not far above zero. This proves nothing.
fn doubtful_pivot(a: &ArrayRef2<Rational>) -> Option<usize> {
    let mut a = a.map(Rational::to_f64);
    let mut sizes = a.diag().mapv(f64::abs);
    (0..a.nrows()).rev().find(|&k| {
        let row = a.row(k).to_owned();
        for i in 0..k {
            let factor = a[[i, k]] / row[k];
            sizes[i] += (factor * row[i]).abs();
            a.slice_mut(s![i, ..k]).scaled_add(-factor, &row.slice(s![..k]));
        }
        row[k].partial_cmp(&(1e-4 * sizes[k])).is_none_or(|order| order.is_le())
    })
}

/// Whether Cholesky's method in doubles proves a symmetric matrix positive definite.
///
/// The diagonal is scaled into [1, 4) by powers of two, and lowered by `margin`. If the method then
/// runs to its end, `R^T R` differs from the matrix that it was given by at most
/// `γ(n+1) / (1 - γ(n+1)) sqrt(a_ii a_jj)` in each entry (Demmel's bound), so by under
/// `4 n (n + 2) ε` in norm. Rounding the input, whose entries are then below 5, adds under `8 n ε`.
/// Underflow adds far less. So the exact matrix is `R^T R` plus a positive definite one.
fn is_clearly_definite(a: &ArrayRef2<Rational>) -> bool {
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

/// Whether some x > 0 has `M x > 0`, or for P0 `M x >= 0`. Then the matrix that M compares is
/// diagonally dominant after scaling. Doubles only propose x: the products are exact.
fn is_dominant(m: &ArrayRef2<Rational>, options: &CheckOptions) -> bool {
    let certifies = |x: &[Rational]| {
        let product = |row: ndarray::ArrayView1<Rational>| {
            row.iter().zip(x).filter(|(a, _)| !a.is_zero()).map(|(a, x)| a * x).sum::<Rational>()
        };
        x.iter().all(|x| x.sign().is_gt())
            && !m.rows().into_iter().any(|row| options.rejects(product(row).sign()))
    };
    certifies(&vec![Rational::one(); m.nrows()])
        || propose(m.map(Rational::to_f64)).is_some_and(|x| certifies(&x))
}

/// Roughly the x with `M x = diag M`, if elimination meets only positive pivots.
fn propose(mut m: Array2<f64>) -> Option<Vec<Rational>> {
    let (n, mut x): (usize, Array1<f64>) = (m.nrows(), m.diag().to_owned());
    for k in 0..n {
        let (row, right) = (m.row(k).to_owned(), x[k]);
        (row[k] > 0.0).then_some(())?;
        for i in (0..n).filter(|&i| i != k) {
            let factor = -m[[i, k]] / row[k];
            if factor != 0.0 {
                m.slice_mut(s![i, k..]).scaled_add(factor, &row.slice(s![k..]));
                x[i] += factor * right;
            }
        }
    }
    (x / m.diag()).iter().map(Exact::to_exact).collect()
}

#[cfg(test)]
mod tests {
    use matrix_kit::engine::Random;

    use super::*;

    /// The Laplacian of a complete graph with random weights, which is singular, plus `shift I`.
    fn laplacian(n: usize, shift: Rational, random: &mut Random) -> Array2<Rational> {
        let weights = Array2::from_shape_simple_fn((n, n), || {
            Rational::from(random.between(1, 99)) / Rational::from(7)
        });
        let weights = Zip::from(&weights).and(weights.t()).map_collect(|x, y| x + y);
        let degree = |i: usize| weights.row(i).iter().cloned().sum::<Rational>() + &shift;
        Array2::from_shape_fn((n, n), |(i, j)| {
            if i == j { degree(i) - &weights[[i, i]] } else { -weights[[i, j]].clone() }
        })
    }

    #[test]
    fn the_filters_pass_clear_cases_and_no_singular_one() {
        let mut random = Random::new(1);
        for case in 0..60 {
            let (n, spread) = (3 + case, [0, 20, 490][case % 3]);
            let powers = Vec::from_iter((0..n).map(|_| random.between(-spread, spread)));
            for shift in [0, 1] {
                let mut a = laplacian(n, shift.into(), &mut random);
                a.indexed_iter_mut()
                    .for_each(|((i, j), x)| *x = x.times_power_of_two(powers[i] + powers[j]));
                assert_eq!(is_clearly_definite(&a), shift == 1, "{case}");
                assert_eq!(
                    is_dominant(&a, &CheckOptions::new()) || spread > 0 && shift == 1,
                    shift == 1,
                    "{case}"
                );
            }
        }
    }

    #[test]
    fn a_large_block_still_gives_its_trailing_witness() {
        // The cycle's only minor below 1 is its determinant, 1 - corner.
        for corner in [1, 2] {
            let mut a = Array2::from_shape_fn((70, 70), |(i, j)| {
                Rational::from(i64::from(i == j) - i64::from(i + 1 == j))
            });
            a[[69, 0]] = (-corner).into();
            assert_eq!(doubtful_pivot(&a), Some(0));
            let found = decide(&a, &CheckOptions::new()).unwrap();
            assert_eq!(found, Some((Some((0..70).collect()), Proof::TrailingMinor)));
            a[[69, 0]] = (5 * corner).into();
            assert_eq!(doubtful_pivot(&a), None);
            assert_eq!(decide(&a, &CheckOptions::new()).unwrap(), None);
            a[[69, 0]] = Rational::from(corner).times_power_of_two(-99) - Rational::from(1);
            assert!(matches!(decide(&a, &CheckOptions::new()).unwrap(), Some((None, _))));
        }
    }

    #[test]
    fn dominance_is_found_after_scaling_the_columns() {
        let m = ndarray::array![[1, -20, 0], [0, 100, -3], [-1, 0, 1]].map(|&x| Rational::from(x));
        assert!(is_dominant(&m, &CheckOptions::new()));
        assert!(!is_dominant(
            &m.map(|x| if *x == 100.into() { 60.into() } else { x.clone() }),
            &CheckOptions::new()
        ));
    }
}

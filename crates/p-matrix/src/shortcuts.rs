//! Conclusive steps that take polynomial time.

use matrix_kit::engine::linalg::{determinant, submatrix};
use matrix_kit::{Rational, Result};
use ndarray::{Array2, ArrayRef2, Zip, s};
use num_traits::{One, Zero};
use principal_minors::engine::order::{advance, count};
use principal_minors::engine::walk::{self, Integers, Minor};

use crate::definite::{self, is_clearly_definite};
use crate::dominance::is_dominant_with;
use crate::propose::pivots::{dominating_weights, doubtful_pivot};
use crate::tree::MOST_WALKED;
use crate::{CheckOptions, Proof};

/// The answer for one block.
#[derive(Debug, PartialEq)]
pub(crate) struct Decision {
    /// A set whose minor has the wrong sign, if there is one.
    pub(crate) bad_set: Option<Vec<usize>>,
    pub(crate) proof: Proof,
}

/// The first bad set of at most `order` indices.
pub(crate) fn small_minors(
    a: &ArrayRef2<Rational>,
    order: usize,
    options: &CheckOptions,
) -> Result<Option<Vec<usize>>> {
    let mut bad = vec![false; count(a.nrows(), order) as usize];
    let rejected = |minor: Minor| options.rejects(minor.sign());
    walk::fill(&Integers::start(a)?, order, &mut bad, rejected, &options.control.silent())?;
    let mut set = Vec::new();
    for is_bad in bad {
        advance(&mut set, order);
        if is_bad {
            return Ok(Some(set));
        }
    }
    Ok(None)
}

/// The matrix with the same diagonal, and minus the size of each other entry.
fn comparison_matrix(a: &ArrayRef2<Rational>) -> Array2<Rational> {
    Array2::from_shape_fn(
        a.dim(),
        |(i, j)| if i == j { a[[i, j]].clone() } else { -a[[i, j]].abs() },
    )
}

/// Whether equal weights, or those that doubles propose, show a comparison matrix to be dominant.
fn is_dominant(m: &ArrayRef2<Rational>, options: &CheckOptions) -> bool {
    let proves = |x: Vec<Rational>| is_dominant_with(m, &x, options);
    proves(vec![Rational::one(); m.nrows()])
        || dominating_weights(m.map(Rational::to_f64)).is_some_and(proves)
}

fn twice_symmetric_part(a: &ArrayRef2<Rational>) -> Array2<Rational> {
    Zip::from(a).and(a.t()).map_collect(|x, y| x + y)
}

fn passes(proof: Proof) -> Result<Option<Decision>> {
    Ok(Some(Decision { bad_set: None, proof }))
}

/// An irreducible matrix with a nonnegative diagonal passes if its symmetric part is definite, or if its
/// comparison matrix is an M-matrix. This settles the clear cases of both, and any symmetric matrix.
pub(crate) fn clear_cases(
    a: &ArrayRef2<Rational>,
    options: &CheckOptions,
) -> Result<Option<Decision>> {
    let is_symmetric = a.t() == a.view();
    if is_clearly_definite(&twice_symmetric_part(a), options)? {
        passes(if is_symmetric { Proof::Symmetric } else { Proof::SymmetricPart })
    } else if is_dominant(&comparison_matrix(a), options) {
        passes(Proof::HMatrix)
    } else if is_symmetric {
        Ok(Some(Decision { bad_set: definite::bad_set(a, options)?, proof: Proof::Symmetric }))
    } else {
        Ok(None)
    }
}

/// The other cases, in exact arithmetic.
pub(crate) fn decide(a: &ArrayRef2<Rational>, options: &CheckOptions) -> Result<Option<Decision>> {
    // An elimination may find a witness. Its cost grows as n^5, so a block that is too large to
    // walk is spared each elimination that doubles show to be futile.
    let is_large = a.nrows() > MOST_WALKED;
    if (!is_large || doubtful_pivot(a).is_some())
        && let Some(set) = eliminate(a, options)?
        && options.rejects(determinant(&submatrix(a, &set, &set), &options.control)?.sign())
    {
        return Ok(Some(Decision { bad_set: Some(set), proof: Proof::TrailingMinor }));
    }

    // The close cases of the two sufficient conditions, exactly.
    if definite::passes(&twice_symmetric_part(a), options)? {
        return passes(Proof::SymmetricPart);
    }
    let comparison = comparison_matrix(a);
    let is_futile = match doubtful_pivot(&comparison).filter(|_| is_large) {
        Some(k) => determinant(&comparison.slice(s![k.., k..]), &options.control)?.sign().is_lt(),
        None => false,
    };
    if !is_futile && eliminate(&comparison, options)?.is_none() {
        return passes(Proof::HMatrix);
    }
    Ok(None)
}

/// Eliminates exactly from the last index down, and returns the set at which a pivot fails.
///
/// If none does, an irreducible matrix with no positive entry off the diagonal is an M-matrix. For P0,
/// a zero row is passed over, and it may be singular.
fn eliminate(a: &ArrayRef2<Rational>, options: &CheckOptions) -> Result<Option<Vec<usize>>> {
    let (integers, mut node) = Integers::start(a)?;
    let mut set = Vec::new();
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

#[cfg(test)]
mod tests {
    use matrix_kit::engine::num::Random;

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
                assert_eq!(
                    is_clearly_definite(&a, &CheckOptions::new()).unwrap(),
                    shift == 1,
                    "{case}"
                );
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
            assert_eq!(
                found,
                Some(Decision { bad_set: Some((0..70).collect()), proof: Proof::TrailingMinor })
            );
            a[[69, 0]] = (5 * corner).into();
            assert_eq!(doubtful_pivot(&a), None);
            assert_eq!(decide(&a, &CheckOptions::new()).unwrap(), None);
            a[[69, 0]] = Rational::from(corner).times_power_of_two(-99) - Rational::from(1);
            assert!(matches!(
                decide(&a, &CheckOptions::new()).unwrap(),
                Some(Decision { bad_set: None, .. })
            ));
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

//! Bands, sequences and tolerances, against the dense reduction and the test by all minors.

use matrix_kit::engine::num::{Random, primes};
use matrix_kit::engine::sparse::SparseMatrix;
use matrix_kit::{BigInt, Rational};
use ndarray::{Array2, array};
use tn_cauchon::*;
use tn_core::check_all_minors_with;
use tn_signs::Form;

/// A product of bidiagonal factors of any rank, which may then get a small change.
fn band(side: usize, random: &mut Random) -> Array2<Rational> {
    let (m, n) = (2 + random.below(side - 1), 2 + random.below(side - 1));
    let (mut a, mut col) = (Array2::<Rational>::default((m, n)), 0);
    for i in 0..m {
        if col < n && random.below(12) > 0 {
            a[[i, col]] = random.between(1, 3).into();
        }
        col += [1, 1, 1, 1, 1, 0, 2][random.below(7)];
    }
    for _ in 0..random.below(5 * side) {
        let mut view =
            if random.below(2) == 0 { a.view_mut() } else { a.view_mut().reversed_axes() };
        let (k, up) = (random.below(view.nrows() - 1), random.below(2));
        let sum = &view.row(k) + &view.row(k + 1);
        view.row_mut(k + up).assign(&sum);
    }
    let nonzero =
        Vec::from_iter(a.indexed_iter().filter(|(_, x)| x.sign().is_ne()).map(|(place, _)| place));
    let change =
        Rational::from(random.between(-1, 1)).times_power_of_two([0, -4, -200][random.below(3)]);
    let anywhere = (random.below(m), random.below(n));
    a[*nonzero.get(random.below(nonzero.len() * 9 / 8 + 1)).unwrap_or(&anywhere)] += &change;
    a
}

fn as_sparse(a: &Array2<Rational>) -> Form<'static> {
    let entries = a.indexed_iter().map(|((i, j), x)| (i, j, x.clone()));
    let entries = SparseMatrix::new(a.nrows().max(a.ncols()), entries, &Control::new()).unwrap();
    Form::Sparse { entries, shape: a.dim() }
}

fn assert_same_classes(form: &Form, a: &Array2<Rational>) {
    let facts = |form: &Form| {
        let found = classify_form(form, &Control::new()).unwrap();
        assert!(found.witness().is_none_or(|witness| witness.verify(a).unwrap()), "{a}");
        (found.tn(), found.tp(), found.rank(), found.tp_power(), found.almost_tp())
    };
    assert_eq!(facts(form), facts(&Form::Dense(a.view().into())), "{a}");
}

#[test]
fn bands_of_every_rank_and_their_neighbours() {
    let (mut random, mut passed, mut deep) = (Random::new(1), 0, 0);
    for round in 0..4000 {
        let a = band([5, 6, 12, 25][round % 4], &mut random);
        if a.iter().all(|x| x.sign().is_ne()) {
            continue;
        }
        let form = as_sparse(&a);
        assert_same_classes(&form, &a);
        let order =
            Options::new().with_max_order(1 + random.below(if a.len() > 150 { 3 } else { 6 }));
        for options in [Options::new(), Options::new().with_strict(true), order] {
            let verdict = form.check(&options).unwrap().verdict;
            let reference = match a.len() {
                ..=30 => check_all_minors_with(&a, &options).unwrap(),
                _ => Form::Dense(a.view().into()).check(&options).unwrap().verdict,
            };
            assert_eq!(verdict.holds(), reference.holds(), "{a} {options:?}");
            passed += usize::from(verdict.holds());
            if let Some(witness) = verdict.witness() {
                assert!(witness.verify(&a).unwrap(), "{a} {witness}");
                assert!(witness.minor().order() <= options.max_order.unwrap_or(usize::MAX));
                deep += usize::from(witness.minor().order() > 2);
            }
        }
    }
    assert!(passed > 2000 && deep > 50, "{passed} {deep}");
}

fn toeplitz_band(n: usize, values: &[f64]) -> Vec<(usize, usize, f64)> {
    let row = |i: usize| {
        values
            .iter()
            .zip(i..)
            .filter_map(move |(&x, j)| Some((i, j.checked_sub(values.len() / 2)?, x)))
    };
    (0..n).flat_map(row).filter(|&(_, j, _)| j < n).collect()
}

#[test]
fn long_bands_take_the_arithmetic_that_suits_them() {
    let n = 3000;
    let control = Control::new().with_memory_limit(5_000_000);
    let test = |values: &[f64]| {
        check_sparse(
            (n, n),
            toeplitz_band(n, values),
            &Options::new().with_control(control.clone()),
        )
        .unwrap()
    };
    let spline = test(&[1.0, 120.0, 1191.0, 2416.0, 1191.0, 120.0, 1.0]);
    assert_eq!((spline.holds(), spline.proved_by()), (true, Proof::CauchonBalls));
    let binomial = test(&[1.0, 4.0, 6.0, 4.0, 1.0]);
    assert_eq!((binomial.holds(), binomial.proved_by()), (true, Proof::CauchonExact));

    // The determinant of order k is sin((k + 1) t) / sin t, for the diagonal 2 cos t.
    let verdict = test(&[1.0, 2.0 * (std::f64::consts::PI / 1000.5).cos(), 1.0]);
    let witness = verdict.witness().unwrap();
    assert!(witness.minor().is_contiguous() && witness.rows() == witness.cols());
    assert_eq!((witness.minor().order(), witness.value()), (1000, None));
    assert_eq!(
        check_sparse((2, 9), [(2, 0, 1)], &Options::new()),
        Err(Error::Index { index: 2, len: 2 })
    );
}

#[test]
fn the_classes_of_sequences_are_those_of_their_matrices() {
    let mut random = Random::new(2);
    for _ in 0..1500 {
        let len = 1 + random.below(12);
        let atoms = Vec::from_iter((0..random.below(8)).map(|_| Rational::from(random.below(9))));
        let mut terms = Vec::from_iter(
            (0..len).map(|k| atoms.iter().map(|x| x.pow(k as u32)).sum::<Rational>()),
        );
        terms[[len - 1, random.below(len)][random.below(2)]] += &random.between(-1, 1).into();
        let mut coefficients = vec![Rational::from(0); len];
        coefficients[random.below(2).min(len - 1)] = 1.into();
        for root in &atoms {
            for k in (1..len).rev() {
                coefficients[k] = &coefficients[k] + root * &coefficients[k - 1];
            }
        }
        coefficients[random.below(len)] += &random.between(-1, 1).into();
        for form in
            [Form::Hankel { terms, rows: 1 + random.below(len) }, Form::Toeplitz(coefficients)]
        {
            assert_same_classes(&form, &form.to_dense(&Control::new()).unwrap().into_owned());
        }
    }
}

#[test]
fn structure_is_found_from_the_entries() {
    let proof = |a: Array2<BigRational>| check(&a).unwrap().proved_by();
    assert_eq!(proof(families::hilbert(20).unwrap()), Proof::SFraction);
    assert_eq!(
        proof(families::toeplitz(&[1, 2, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0]).unwrap()),
        Proof::RealRoots
    );

    // The rest would not fit as fractions.
    let mut a = Array2::from_shape_fn((300, 300), |(i, j)| (1 + i.min(j)) as f64);
    a[[2, 3]] = 4.0;
    let options = Options::new().with_control(Control::new().with_memory_limit(100_000));
    assert!(check_with(&a, &options).unwrap().witness().unwrap().verify(&a).unwrap());
    a[[299, 7]] = f64::NAN;
    assert_eq!(check(&a), Err(Error::NotFinite { row: 299, col: 7 }));
}

/// Each minor is linear in each entry, so the corners of the box show all that can happen in it.
#[test]
fn a_robust_verdict_holds_at_every_corner_of_the_box() {
    let (mut random, mut robust) = (Random::new(3), [0, 0]);
    for round in 0..200 {
        let mut a = families::pascal(3).unwrap().map(|x| x.to_double().unwrap() * 64.0);
        a[[random.below(3), random.below(3)]] += random.between(-40, 40) as f64;
        let (tolerance, options) =
            (0.5f64.powi(random.between(3, 8) as i32), Options::new().with_strict(round % 2 == 0));
        let holds = check_with(&a, &options).unwrap().holds();
        let corner_agrees = |signs: u32| {
            let sign = |k: usize| f64::from(signs >> k & 1) * 2.0 - 1.0;
            let corner = Array2::from_shape_fn((3, 3), |(i, j)| {
                a[[i, j]] * (1.0 + tolerance * sign(3 * i + j))
            });
            check_all_minors_with(&corner, &options).unwrap().holds() == holds
        };
        if is_robust(&a, tolerance, &options).unwrap() {
            assert!((0..512).all(corner_agrees), "{a} {tolerance}");
            robust[usize::from(holds)] += 1;
        } else if holds {
            assert!(!(0..512).all(corner_agrees), "{a} {tolerance}");
        }
    }
    assert!(robust[0] > 10 && robust[1] > 10, "{robust:?}");
}

/// The ball of the last pivot holds zero, and the first primes divide it. The proof must take one more.
#[test]
fn determinants_that_are_products_of_the_primes_are_not_zero() {
    for count in [1, 2, 5, 12, 40] {
        let product: BigInt = primes().take(count).map(|prime| BigInt::from(prime.get())).product();
        for extra_bits in (100..260).step_by(8) {
            let x = BigInt::from(3).pow((product.bits() as u32 + extra_bits) * 63 / 200);
            let a = array![[x.clone(), 1.into()], [&x * &x + &product, x]];
            let verdict = check(&a).unwrap();
            assert_eq!(verdict.witness().unwrap().value(), Some(&BigRational::from(-&product)));
        }
    }
}

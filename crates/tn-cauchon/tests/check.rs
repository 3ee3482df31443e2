//! The default test against the test by all minors, and on planted answers.

use matrix_kit::engine::num::{Random, primes};
use matrix_kit::{BigInt, determinant};
use ndarray::{Array2, array, s};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use tn_cauchon::*;
use tn_core::check_all_minors_with;

fn tenth_power(k: u32) -> BigRational {
    BigRational::new(1.into(), BigInt::from(10).pow(k))
}

fn strict() -> Options {
    Options::new().with_strict(true)
}

fn agrees<T: Exact + std::fmt::Debug>(a: &Array2<T>, options: &Options) -> bool {
    let verdict = check_with(a, options).unwrap();
    assert_eq!(verdict.holds(), check_all_minors_with(a, options).unwrap().holds(), "{a:?}");
    if let Some(witness) = verdict.witness() {
        assert!(witness.verify(a).unwrap(), "{a:?} {witness:?}");
        assert!(witness.minor().order() <= options.max_order.unwrap_or(usize::MAX));
    }
    verdict.holds()
}

#[test]
fn every_zero_one_matrix_up_to_4x4() {
    for (m, n) in ndarray::indices((5, 5)) {
        let count = (0..1u32 << (m * n))
            .map(|bits| Array2::from_shape_fn((m, n), |(i, j)| bits >> (i * n + j) & 1))
            .filter(|a| agrees(a, &Options::new()))
            .count();
        if m == n {
            assert_eq!(count, [1, 2, 13, 146, 2011][n]);
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1500, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default()
    })]

    #[test]
    fn planted_matrices_and_their_neighbours(
        m in 1..7usize, n in 1..7usize, rank in 0..7usize, seed: u64, up: bool, symmetric: bool,
    ) {
        let mut a = families::random_tn((m, n), rank.min(m).min(n), seed).unwrap();
        if symmetric {
            a = matrix_kit::product(&a, &a.t()).unwrap();
        }
        prop_assert!(agrees(&a, &Options::new()));
        agrees(&a, &strict());

        let mut random = Random::new(seed);
        let (i, j) = (random.below(a.nrows()), random.below(a.ncols()));
        a[[i, j]] += if up { tenth_power(40) } else { -tenth_power(40) };
        if symmetric {
            a[[j, i]] = a[[i, j]].clone();
        }
        let order = 1 + random.below(4);
        for options in [Options::new(), strict()] {
            agrees(&a, &options);
            agrees(&a, &options.with_max_order(order));
        }
    }

    #[test]
    fn both_forms_of_the_algorithm_agree_on_any_matrix(
        m in 0..6usize, n in 0..6usize, seed: u64, symmetric: bool,
    ) {
        let mut random = Random::new(seed);
        let mut a = Array2::from_shape_fn((m, if symmetric { m } else { n }), |_| random.between(-1, 2));
        if symmetric {
            a = &a + &a.t();
        }
        prop_assert_eq!(reduce(&a).unwrap(), reduce_by_entries(&a).unwrap());
    }
}

/// Large enough for pilots, threads and many primes, where only the exact reduction can check.
#[test]
fn larger_planted_matrices_agree_with_the_exact_reduction() {
    let mut proofs = Vec::new();
    for seed in 0..40 {
        let mut random = Random::new(seed);
        let (m, n) = (20 + random.below(12), 20 + random.below(12));
        let mut a = families::random_tn((m, n), 1 + random.below(m.min(n)), seed).unwrap();
        for mut row in a.rows_mut() {
            let scale = BigRational::new(1.into(), BigInt::from(random.between(1, 9)).pow(50));
            row.map_inplace(|x| *x *= &scale);
        }
        let verdict = check(&a).unwrap();
        assert!(verdict.holds(), "seed {seed}");
        proofs.push(verdict.proved_by());

        a[[random.below(m), random.below(n)]] += tenth_power(200);
        match check(&a).unwrap().witness() {
            Some(witness) => assert!(witness.verify(&a).unwrap(), "seed {seed}"),
            None => assert!(reduce(&a).unwrap().iter().all(|x| *x >= BigRational::default())),
        }
    }
    assert!(proofs.contains(&Proof::CauchonResidues));
}

#[test]
fn a_determinant_of_zero_and_of_next_to_nothing() {
    for mut a in [families::hilbert(30).unwrap(), families::vandermonde(30).unwrap()] {
        let slack = determinant(&a).unwrap() / determinant(&a.slice(s![..29, ..29])).unwrap();
        a[[29, 29]] -= slack;
        assert!(check(&a).unwrap().holds());
        let zero = check_with(&a, &strict()).unwrap();
        assert_eq!(zero.witness().unwrap().value(), Some(&BigRational::default()));

        a[[29, 29]] += tenth_power(3000);
        assert!(check_with(&a, &strict()).unwrap().holds());

        a[[29, 29]] -= tenth_power(3000) + tenth_power(3000);
        let negative = check(&a).unwrap();
        assert_eq!(negative.witness().unwrap().value(), Some(&determinant(&a).unwrap()));
    }
}

#[test]
fn a_multiple_of_the_first_primes_is_not_taken_for_zero() {
    let product: BigInt = primes().take(12).map(|p| BigInt::from(p.get())).product();
    let nudge = BigRational::from(product.clone()) * tenth_power(900);
    for scale in [BigRational::from(product.clone()), BigRational::new(1.into(), product)] {
        let mut a = array![[1, 2, 3], [4, 11, 18], [7, 20, 33]]
            .map(|&x| BigRational::new(x.into(), 7.into()) * &scale);
        assert!(agrees(&a, &Options::new()));
        a[[2, 2]] -= &nudge;
        assert!(!agrees(&a, &Options::new()));
    }
    let mut a = array![[3, 7], [6, 14]].map(|&x| BigRational::new(x.into(), 11.into()));
    a[[1, 1]] -= &nudge;
    assert!(!agrees(&a, &Options::new()));
}

#[test]
fn each_arithmetic_gets_its_turn() {
    let repeat_row = |a: Array2<BigRational>| {
        let rows: Vec<usize> = (0..a.nrows()).map(|i| if i == 40 { 39 } else { i }).collect();
        a.select(ndarray::Axis(0), &rows)
    };
    let eulerian = families::eulerian(48).unwrap();
    // Its minors are huge, but its rows are small integers times one fraction each.
    let scale = BigRational::new(BigInt::from(3).pow(2000), 7.into());
    let scaled = families::pascal(48).unwrap().map(|x| x * &scale);
    for (a, proof) in [
        (eulerian.clone(), Proof::CauchonBalls),
        (repeat_row(eulerian), Proof::CauchonResidues),
        (repeat_row(scaled), Proof::CauchonExact),
    ] {
        let verdict = check(&a).unwrap();
        assert!(verdict.holds());
        assert_eq!(verdict.proved_by(), proof);
    }
}

#[test]
fn a_witness_above_order_100_has_no_value() {
    // The leading minors of this tridiagonal matrix are sin((k + 1) t) / sin t, with 2 cos t = 1.9994.
    let entry = |(i, j): (usize, usize)| [19994, 10000, 0][i.abs_diff(j).min(2)];
    let a = Array2::from_shape_fn((150, 150), entry);
    let verdict = check(&a).unwrap();
    let witness = verdict.witness().unwrap();
    assert_eq!(witness.minor().order(), (std::f64::consts::PI / 0.9997f64.acos()) as usize);
    assert!(witness.value().is_none() && witness.verify(&a).unwrap());
    assert!(
        check_with(&a.slice(s![..;-1, ..;-1]), &Options::new().with_max_order(2)).unwrap().holds()
    );
}

#[test]
fn bad_input_and_limits_are_errors() {
    assert_eq!(check(&array![[1.0, f64::NAN]]), Err(Error::NotFinite { row: 0, col: 1 }));
    let a = families::hilbert(30).unwrap();
    assert!(matches!(
        check_with(&a, &Options::new().with_max_order(0)),
        Err(Error::Argument { .. })
    ));
    let control = Control::new().with_timeout(std::time::Duration::ZERO);
    assert_eq!(check_with(&a, &Options::new().with_control(control)), Err(Error::TimedOut));
}

#[test]
fn orders_of_sparse_matrices() {
    for seed in 0..1500 {
        let mut random = Random::new(seed);
        let (m, n, width) = (3 + random.below(5), 3 + random.below(5), 1 + random.below(3));
        let mut a = Array2::from_shape_fn((m, n), |(i, j)| {
            [4, 3, 1, 0][i.abs_diff(j).min(3)] * i64::from(i.abs_diff(j) <= width)
        });
        a.row_mut(random.below(m)).fill(0);
        a[[random.below(m), random.below(n)]] += random.between(0, 1);
        agrees(&a, &Options::new().with_max_order(2 + random.below(3)));
    }
    let terms: Vec<i32> = [100, 195, 100].into_iter().chain([0; 37]).collect();
    let banded = families::toeplitz(&terms).unwrap();
    assert!(check_with(&banded, &Options::new().with_max_order(5)).unwrap().holds());
}

#[test]
fn a_tall_matrix_is_reduced_along_its_short_side() {
    let mut a = Array2::from_shape_fn((200_000, 2), |(i, j)| 1 + i * j);
    assert!(check(&a).unwrap().holds());
    a[[150_000, 1]] = 0;
    assert!(check(&a).unwrap().witness().unwrap().verify(&a).unwrap());
}

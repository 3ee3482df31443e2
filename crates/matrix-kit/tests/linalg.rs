//! Exact linear algebra, against planted answers.

use std::time::Duration;

use matrix_kit::engine::num::{Random, primes};
use matrix_kit::ndarray::{Array2, array, s};
use matrix_kit::num_traits::Zero;
use matrix_kit::*;

/// P L D U with unit triangular L and U, and the determinant that this has.
fn planted(n: usize, rank: usize, random: &mut Random) -> (Array2<BigRational>, BigRational) {
    let mut fraction =
        |low| BigRational::new(random.between(low, 99).into(), random.between(1, 6).into());
    let d: Vec<_> = (0..n).map(|k| if k < rank { fraction(1) } else { Zero::zero() }).collect();
    let mut triangle = || {
        Array2::from_shape_fn((n, n), |(i, j)| {
            if i > j { fraction(-99) } else { BigRational::from_integer(u8::from(i == j).into()) }
        })
    };
    let (l, u) = (triangle(), triangle().reversed_axes());
    let du = Array2::from_shape_fn((n, n), |(i, j)| &d[i] * &u[[i, j]]);
    let (a, order) = (product(&l, &du).unwrap(), random.permutation(n));
    let inversions =
        (0..n).flat_map(|i| (0..i).map(move |j| (i, j))).filter(|&(i, j)| order[j] > order[i]);
    let det: BigRational = d.iter().product();
    let shuffled = Array2::from_shape_fn((n, n), |(i, j)| a[[order[i], j]].clone());
    (shuffled, if inversions.count() % 2 == 1 { -det } else { det })
}

#[test]
fn planted_determinant_rank_null_space_and_inverse() {
    let mut random = Random::new(2);
    for n in [0, 1, 2, 3, 5, 9, 15, 16, 23] {
        for r in [n, n, n / 2, 0] {
            let (a, det) = planted(n, r, &mut random);
            assert_eq!(determinant(&a).unwrap(), det);
            assert_eq!(determinant(&a.t().slice(s![..;-1, ..;-1])).unwrap(), det);
            assert_eq!(rank(&a).unwrap(), r);
            let null = null_space(&a).unwrap();
            assert_eq!((null.dim(), rank(&null).unwrap()), ((n, n - r), n - r));
            assert!(product(&a, &null).unwrap().iter().all(Zero::is_zero));
            match inverse(&a) {
                Ok(inverse) => assert_eq!(product(&a, &inverse).unwrap(), Array2::eye(n)),
                Err(error) => assert_eq!((error, r < n), (Error::Singular, true)),
            }
        }
    }
}

#[test]
fn a_multiple_of_the_first_prime_is_not_taken_for_zero() {
    let p = primes().next().unwrap().get();
    assert_eq!(p, (1 << 62) - 57);
    let a = Array2::<u64>::eye(20) * p;
    assert_eq!(rank(&a).unwrap(), 20);
    assert_eq!(determinant(&a).unwrap(), BigInt::from(p).pow(20).into());
}

#[test]
fn hadamard_matrices_reach_the_bound() {
    let a = Array2::from_shape_fn(
        (32, 32),
        |(i, j)| if (i & j).count_ones() % 2 == 0 { 255 } else { -255 },
    );
    assert_eq!(determinant(&a).unwrap(), (BigInt::from(255).pow(32) << 80u32).into());
}

#[test]
fn conversions_are_exact() {
    assert_eq!(0.1.to_exact().unwrap().to_string(), "3602879701896397/36028797018963968");
    assert_eq!(5e-324.to_exact().unwrap(), Rational::from(1).times_power_of_two(-1074));
    assert_eq!(BigRational::new_raw(4.into(), (-6).into()).to_exact().unwrap().to_string(), "-2/3");
    assert_eq!(BigRational::new_raw(1.into(), 0.into()).to_exact(), None);
    assert_eq!(
        [2f64.powi(63), 0.5, f64::NAN, -3.0].map(|x| x.to_small()),
        [None, None, None, Some(-3)]
    );
}

#[test]
fn bad_input_and_limits_are_errors() {
    assert_eq!(determinant(&array![[1, 2]]), Err(Error::NotSquare { rows: 1, cols: 2 }));
    assert_eq!(rank(&array![[1.0, f64::NAN]]), Err(Error::NotFinite { row: 0, col: 1 }));
    assert!(matches!(solve(&array![[1]], &array![[1], [2]]), Err(Error::Size { .. })));
    assert_eq!(solve(&array![[1, 1], [1, 1]], &array![[1], [2]]), Err(Error::Singular));
    let late = Control::new().with_timeout(Duration::ZERO);
    assert_eq!(determinant_with(&Array2::<u8>::eye(20), &late), Err(Error::TimedOut));
    assert!(Control::new().with_memory_limit(10).afford("it", 11).is_err());
    assert!(Control::new().afford("it", 1 << 60).is_err());
}

#[test]
fn cofactors_have_the_signs_of_their_determinants() {
    use matrix_kit::engine::linalg;
    let (mut random, control) = (Random::new(3), matrix_kit::Control::new());
    for round in 0..600 {
        // Many zeros put the column without a pivot anywhere.
        let (n, lack) = (3 + round % 6, round / 6 % 3);
        let mut draw = |shape| {
            Array2::from_shape_simple_fn(shape, || {
                random.between(-3, 3) * random.between(0, 2).min(1)
            })
        };
        let a = draw((n, n - lack)).dot(&draw((n - lack, n))).mapv(matrix_kit::Rational::from);
        let sign = |k: usize| {
            let others = Vec::from_iter((0..n).filter(|&i| i != k));
            linalg::determinant(&linalg::submatrix(&a, &others, &others), &control).unwrap().sign()
        };
        assert_eq!(linalg::cofactor_signs(&a, &control).unwrap(), Vec::from_iter((0..n).map(sign)));
    }
}

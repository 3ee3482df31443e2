//! Neville elimination against its determinantal formulas and the test by all minors.

use matrix_kit::engine::num::Random;
use ndarray::{Array2, array};
use tn_core::check_all_minors_with;
use tn_neville::*;

fn agrees<T: Exact + std::fmt::Debug>(a: &Array2<T>) {
    for options in [Options::new(), Options::new().with_strict(true)] {
        let verdict = check_with(a, &options).unwrap();
        assert_eq!(verdict.holds(), check_all_minors_with(a, &options).unwrap().holds(), "{a:?}");
        assert!(verdict.witness().is_none_or(|witness| witness.verify(a).unwrap()));
    }
}

#[test]
fn every_zero_one_matrix_up_to_4x4() {
    for (m, n) in ndarray::indices((5, 5)) {
        for bits in 0..1u32 << (m * n) {
            agrees(&Array2::from_shape_fn((m, n), |(i, j)| bits >> (i * n + j) & 1));
        }
    }
}

#[test]
fn planted_matrices_and_their_neighbours() {
    for seed in 0..600 {
        let mut random = Random::new(seed);
        let (m, n) = (1 + random.below(6), 1 + random.below(6));
        let mut a = families::random_tn((m, n), random.below(m.min(n) + 1), seed).unwrap();
        agrees(&a);
        let nudge =
            BigRational::new(random.between(-1, 1).into(), matrix_kit::BigInt::from(10).pow(40));
        a[[random.below(m), random.below(n)]] += nudge;
        agrees(&a);
    }
}

#[test]
fn the_three_conditions_of_theorem_4_1_agree() {
    let (zero, mut seen) = (BigRational::default(), [0, 0]);
    for seed in 0..400 {
        let mut random = Random::new(seed);
        let mut a = families::random_tn((4, 4), 4, seed).unwrap();
        a[[random.below(4), random.below(4)]] +=
            BigRational::from_integer(random.between(-1, 1).into());
        if matrix_kit::rank(&a).unwrap() < 4 {
            continue;
        }
        let complete = eliminate_completely(&a).unwrap();
        let by_pivots = !complete.exchanged() && complete.pivots().iter().all(|p| *p >= zero);
        let by_minors = is_nonsingular_tn_by_minors(&a).unwrap();
        let strict = Options::new().with_strict(true);
        assert_eq!(
            check_initial_minors(&a).unwrap().holds(),
            check_all_minors_with(&a, &strict).unwrap().holds()
        );
        let holds = tn_core::check_all_minors(&a).unwrap().holds();
        assert_eq!((by_pivots, by_minors), (holds, holds), "{a}");
        seen[usize::from(holds)] += 1;
    }
    assert!(seen.iter().all(|&count| count > 50));
}

/// Formula (4.2).
#[test]
fn pivots_are_quotients_of_initial_minors() {
    let mut random = Random::new(7);
    let a = Array2::from_shape_fn((6, 4), |_| random.between(-999, 999));
    let minor = |end: usize, k: usize| Minor::new(end - k..end, 0..k).unwrap().value(&a).unwrap();
    let elimination = eliminate(&a).unwrap();
    for (i, k) in ndarray::indices((6, 4)).into_iter().filter(|(i, k)| i >= k) {
        assert_eq!(elimination.pivots()[[i, k]], minor(i + 1, k + 1) / minor(i, k));
    }
}

#[test]
fn rows_with_a_zero_move_down_in_their_order() {
    let elimination = eliminate(&array![[0, 1, 2], [0, 3, 4], [5, 6, 7]]).unwrap();
    assert!(elimination.exchanged());
    assert_eq!(elimination.upper().to_string(), "[[5, 6, 7],\n [0, 1, 2],\n [0, 0, -2]]");
}

#[test]
fn bidiagonal_factors_multiply_back() {
    for seed in 0..200 {
        let n = 1 + seed as usize % 6;
        let mut a = families::random_tn((n, n), n, seed).unwrap();
        if seed % 5 == 0 {
            a = matrix_kit::product(&a, &a.t()).unwrap();
        }
        let found = bidiagonal(&a).unwrap().ok().unwrap();
        assert_eq!(Bidiagonal::from_table(found.table()).unwrap().to_matrix(), a);
        let product = found.factors().into_iter().fold(Array2::eye(n), |product, factor| {
            let mut matrix = Array2::<BigRational>::eye(n);
            match factor {
                Factor::Lower { row, weight } => matrix[[row, row - 1]] = weight,
                Factor::Upper { col, weight } => matrix[[col - 1, col]] = weight,
                Factor::Diagonal(pivots) => {
                    matrix.diag_mut().assign(&ndarray::Array1::from(pivots))
                }
            }
            matrix_kit::product(&product, &matrix).unwrap()
        });
        assert_eq!(product, a);
    }
}

#[test]
fn only_nonsingular_tn_matrices_have_bidiagonal_factors() {
    assert!(bidiagonal(&array![[1, 2], [3, 4]]).unwrap().witness().is_some());
    assert_eq!(bidiagonal(&array![[1, 2], [2, 4]]), Err(Error::Singular));
    assert_eq!(bidiagonal(&array![[1, 2]]), Err(Error::NotSquare { rows: 1, cols: 2 }));
    assert!(matches!(Bidiagonal::from_table(&array![[1, 2], [3, 0]]), Err(Error::Entry { .. })));
}

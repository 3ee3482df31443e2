//! Each class against its definition, on matrices inside it and just outside.

use matrix_kit::engine::num::Random;
use matrix_kit::num_traits::Zero;
use matrix_kit::{product, rank};
use ndarray::{Array2, array};
use tn_cauchon::*;
use tn_core::{check_all_minors, check_all_minors_with, minors};

fn is_tn<T: Exact>(a: &Array2<T>) -> bool {
    check_all_minors(a).unwrap().holds()
}

fn assert_verdict<T: Exact + std::fmt::Debug>(verdict: Verdict, a: &Array2<T>) -> bool {
    assert_eq!(verdict.holds(), is_tn(a), "{a:?}");
    assert!(verdict.witness().is_none_or(|witness| witness.verify(a).unwrap()), "{a:?}");
    verdict.holds()
}

#[test]
fn the_classes_of_every_small_cell() {
    let is_tp = |a: &Array2<BigRational>| {
        check_all_minors_with(a, &Options::new().with_strict(true)).unwrap().holds()
    };
    let nonsingular = |d: &Diagram| d.rank() == 4;
    let diagrams =
        [(1, 1), (2, 3), (3, 3)].into_iter().flat_map(|shape| Diagram::all(shape).unwrap());
    let mut inconclusive = 0;
    for diagram in diagrams.chain(Diagram::all((4, 4)).unwrap().filter(nonsingular)) {
        let a = diagram.representative().unwrap();
        let (classes, r) = (classify(&a).unwrap(), rank(&a).unwrap());
        assert_eq!((classes.tn(), classes.tp(), classes.rank()), (true, is_tp(&a), r));
        assert_eq!(classes.nonsingular(), a.dim() == (r, r));

        let powers =
            std::iter::successors(a.is_square().then(|| a.clone()), |p| product(p, &a).ok());
        let least = powers.take(4).position(|power| is_tp(&power)).map(|k| k + 1);
        assert_eq!((classes.tp_power(), classes.oscillatory()), (least, least.is_some()), "{a}");
        match oscillatory_by_band(&a) {
            Ok(Sufficient::Proved) => assert!(least.is_some()),
            _ => inconclusive += usize::from(least.is_some()),
        }

        let follows_diagonal = |minor: Minor| {
            let zero_on_diagonal =
                minor.rows().iter().zip(minor.cols()).any(|(&i, &j)| a[[i, j]].is_zero());
            minor.value(&a).unwrap().is_zero() == zero_on_diagonal
        };
        assert_eq!(
            classes.almost_tp(),
            classes.nonsingular() && minors::all(a.dim()).all(follows_diagonal)
        );
    }
    assert!(inconclusive > 0);
}

#[test]
fn a_matrix_that_is_not_tn_still_has_a_rank() {
    let classes = classify(&array![[1, 2], [3, 4]]).unwrap();
    assert_eq!((classes.tn(), classes.rank(), classes.nonsingular()), (false, 2, true));
    assert!(!classes.oscillatory() && !classes.almost_tp() && classes.witness().is_some());
}

#[test]
fn tridiagonal_matrices() {
    let mut seen = [0; 3];
    for seed in 0..3000 {
        let mut random = Random::new(seed);
        let n = 1 + random.below(5);
        let mut band = |len, top: i64| -> Vec<i64> {
            (0..len).map(|_| random.between(-1, 9 * top).div_euclid(8)).collect()
        };
        let (below, diagonal, above) = (band(n - 1, 2), band(n, 3), band(n - 1, 2));
        let a = Array2::from_shape_fn((n, n), |(i, j)| match j as i64 - i as i64 {
            -1 => below[j],
            0 => diagonal[i],
            1 => above[i],
            _ => 0,
        });
        let tn = assert_verdict(tridiagonal::check(&below, &diagonal, &above).unwrap(), &a);
        let proved =
            tridiagonal::sufficient(&below, &diagonal, &above).unwrap() == Sufficient::Proved;
        let nonsingular = tridiagonal::is_nonsingular_tn(&below, &diagonal, &above).unwrap();
        assert_eq!(nonsingular, tn && rank(&a).unwrap() == n);
        assert!(nonsingular <= proved && proved <= tn);
        seen[usize::from(tn) + usize::from(proved)] += 1;
    }
    assert!(seen.iter().all(|&count| count > 100), "{seen:?}");
    assert!(matches!(tridiagonal::check(&[1], &[1], &[]), Err(Error::Size { .. })));
}

#[test]
fn pentadiagonal_matrices() {
    let mut seen = [0; 3];
    for seed in 0..3000 {
        let mut random = Random::new(seed);
        let n = 1 + random.below(5);
        let a = Array2::from_shape_fn((n, n), |(i, j)| match i.abs_diff(j) {
            0 => random.between(4, 9),
            1 => random.between(2, 4),
            gap => i64::from(gap == 2),
        });
        let holds = pentadiagonal::is_nonsingular_tn(&a).unwrap();
        let proved = pentadiagonal::sufficient(&a).unwrap() == Sufficient::Proved;
        assert_eq!(holds, is_tn(&a) && rank(&a).unwrap() == n, "{a}");
        assert!(proved <= holds);
        seen[usize::from(holds) + usize::from(proved)] += 1;
        let gapped = Array2::from_shape_fn((n, n), |(i, j)| {
            a[[i, j]] * i64::from(i.abs_diff(j) != 2 || random.below(2) == 0)
        });
        assert_eq!(
            pentadiagonal::is_nonsingular_tn(&gapped).unwrap(),
            is_tn(&gapped) && rank(&gapped).unwrap() == n
        );
    }
    assert!(seen.iter().all(|&count| count > 50), "{seen:?}");
    assert!(matches!(
        pentadiagonal::sufficient(&Array2::<u8>::ones((4, 4))),
        Err(Error::Entry { .. })
    ));
}

#[test]
fn green_matrices() {
    let mut holding = 0;
    for seed in 0..2000 {
        let mut random = Random::new(seed);
        let (n, sign) = (1 + random.below(4), [1, -1][random.below(2)]);
        let [c, d] = [(); 2].map(|()| -> Vec<i64> {
            (0..n).map(|_| sign * [1, 1, 2, 2, 3, 4, -1][random.below(7)]).collect()
        });
        let a = green::matrix(&c, &d).unwrap();
        holding += usize::from(assert_verdict(green::check(&c, &d).unwrap(), &a));
        assert_eq!(green::rank(&c, &d).unwrap(), rank(&a).unwrap());
    }
    assert!((300..1700).contains(&holding));
    assert!(matches!(green::rank(&[1, 0], &[1, 1]), Err(Error::Argument { .. })));
}

#[test]
fn zero_one_matrices() {
    for (m, n) in [(0, 2), (1, 3), (3, 5), (4, 4), (5, 3)] {
        for bits in 0..1u32 << (m * n) {
            let a = Array2::from_shape_fn((m, n), |(i, j)| bits >> (i * n + j) & 1);
            assert_verdict(zero_one::check(&a).unwrap(), &a);
        }
    }
    assert!(zero_one::is_double_echelon(&array![[5, 6, 0], [0, 7, 8]]).unwrap());
    for a in [array![[1, 0, 1]], array![[0, 1], [1, 1]], array![[1, 1], [1, 0]], array![[0]]] {
        assert!(!zero_one::is_double_echelon(&a).unwrap());
    }
    assert!(matches!(zero_one::check(&array![[2]]), Err(Error::Entry { .. })));
}

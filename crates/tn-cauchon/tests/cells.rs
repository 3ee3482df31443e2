//! Diagrams, restoration and lacunary sequences, against their definitions.

use std::collections::HashSet;

use matrix_kit::engine::num::Random;
use matrix_kit::num_traits::{Signed, Zero};
use ndarray::{Array2, array};
use tn_cauchon::*;
use tn_core::{check_all_minors, check_all_minors_with, minors};

fn small_diagrams() -> impl Iterator<Item = Diagram> {
    [(1, 3), (2, 2), (3, 3), (3, 4), (4, 3)]
        .into_iter()
        .flat_map(|shape| Diagram::all(shape).unwrap())
}

fn filled(diagram: &Diagram, random: &mut Random) -> Array2<BigRational> {
    diagram.white().map(|&white| {
        BigRational::new(
            (i64::from(white) * random.between(1, 5)).into(),
            random.between(1, 3).into(),
        )
    })
}

#[test]
fn diagrams_are_listed_counted_and_drawn_by_their_definition() {
    for (m, n) in ndarray::indices((4, 5)) {
        let grids = (0..1u32 << (m * n))
            .map(|bits| Array2::from_shape_fn((m, n), |(i, j)| bits >> (i * n + j) & 1));
        let mut valid = HashSet::new();
        for a in grids {
            let obeys = |((i, j), &x): ((usize, usize), &u32)| {
                x == 1 || (0..j).all(|l| a[[i, l]] == 0) || (0..i).all(|k| a[[k, j]] == 0)
            };
            assert_eq!(Diagram::of(&a).is_ok(), a.indexed_iter().all(obeys));
            valid.extend(Diagram::of(&a));
        }
        assert_eq!(Diagram::all((m, n)).unwrap().collect::<HashSet<_>>(), valid);
        assert_eq!(Diagram::all((m, n)).unwrap().count(), valid.len());
        assert_eq!(Diagram::count((m, n)).unwrap(), valid.len().into());
        assert!((0..50).all(|seed| valid.contains(&Diagram::random((m, n), seed).unwrap())));
    }
}

#[test]
fn each_diagram_names_one_pattern_of_zero_minors() {
    let (mut random, mut patterns) = (Random::new(1), HashSet::new());
    for diagram in small_diagrams() {
        let zeros = |a: &Array2<BigRational>| -> Vec<bool> {
            minors::all(a.dim()).map(|minor| minor.value(a).unwrap().is_zero()).collect()
        };
        let a = restore(&filled(&diagram, &mut random)).unwrap();
        assert!(check_all_minors(&a).unwrap().holds());
        assert_eq!(zeros(&a), zeros(&diagram.representative().unwrap()));
        assert!(patterns.insert((a.dim(), zeros(&a))));
        assert_eq!(matrix_kit::rank(&a).unwrap(), diagram.rank());
        assert_eq!(cell(&a).unwrap().ok(), Some(diagram));
    }
    assert!(cell(&array![[1, 2], [3, 4]]).unwrap().witness().is_some());
}

#[test]
fn reduction_and_restoration_undo_each_other() {
    for seed in 0..300 {
        let mut random = Random::new(seed);
        let shape = (random.below(7), random.below(7));
        let a = Array2::from_shape_fn(shape, |_| {
            BigRational::from_integer(random.between(-2, 3).into())
        });
        assert_eq!(restore(&reduce(&a).unwrap()).unwrap(), a);
        assert_eq!(reduce(&restore(&a).unwrap()).unwrap(), a);
        let gram = matrix_kit::product(&a, &a.t()).unwrap();
        assert_eq!(reduce_symmetric(&gram).unwrap(), reduce_by_entries(&gram).unwrap());
    }
    assert!(matches!(reduce_symmetric(&array![[1, 2], [3, 4]]), Err(Error::Entry { .. })));
}

#[test]
fn every_cell_has_tp_matrices_nearby() {
    let (mut random, tolerance) = (Random::new(2), BigRational::new(1.into(), 1000.into()));
    let larger = (0..60).map(|seed| Diagram::random((5, 6), seed).unwrap());
    for diagram in Diagram::all((3, 3)).unwrap().chain(larger) {
        let a = restore(&filled(&diagram, &mut random)).unwrap();
        let near = nearby_tp(&a, &tolerance).unwrap().ok().unwrap();
        assert!(check_with(&near, &Options::new().with_strict(true)).unwrap().holds());
        assert!((near - &a).iter().all(|x| x.abs() <= tolerance));
    }
    assert!(matches!(nearby_tp(&array![[1]], &0), Err(Error::Argument { .. })));
}

/// Proposition 5.2, for the sequences of both procedures and for every other lacunary one.
#[test]
fn a_lacunary_minor_is_the_product_along_its_sequence() {
    let mut random = Random::new(3);
    for diagram in
        small_diagrams().chain((0..100).map(|seed| Diagram::random((5, 5), seed).unwrap()))
    {
        let reduced = filled(&diagram, &mut random);
        let a = restore(&reduced).unwrap();
        let holds = |places: &[(usize, usize)]| {
            let minor = Minor::new(places.iter().map(|p| p.0), places.iter().map(|p| p.1)).unwrap();
            minor.value(&a).unwrap() == places.iter().map(|&at| &reduced[at]).product()
        };
        for start in ndarray::indices(a.dim()) {
            let sequences = [
                lacunary::sequence(&diagram, start),
                lacunary::nonsingular_sequence(&diagram, start),
            ];
            assert_eq!(sequences[1].is_ok(), a.dim() == (diagram.rank(), diagram.rank()));
            for places in sequences.into_iter().flatten() {
                assert!(holds(&places), "{diagram}\n{places:?}");
                assert!(lacunary::is_lacunary(&diagram, &places), "{diagram}\n{places:?}");
            }
        }
        for minor in minors::all(a.dim()) {
            let places: Vec<_> =
                minor.rows().iter().copied().zip(minor.cols().iter().copied()).collect();
            assert!(
                !lacunary::is_lacunary(&diagram, &places) || holds(&places),
                "{diagram}\n{places:?}"
            );
        }
    }
}

#[test]
fn the_tests_by_few_minors_agree_with_the_test_by_all() {
    let strict = Options::new().with_strict(true);
    for seed in 0..1500 {
        let mut random = Random::new(seed);
        let m = 1 + random.below(5);
        let n = if seed % 2 == 0 { m } else { 1 + random.below(5) };
        let mut reduced = Array2::from_shape_fn((m, n), |_| random.between(1, 3));
        for _ in 0..random.below(4) {
            reduced[[random.below(m), random.below(n)]] =
                random.between(-1, 4) / 3 - i64::from(random.below(9) == 0);
        }
        let a = restore(&reduced).unwrap();
        let tn = check_all_minors(&a).unwrap().holds();
        let tp = check_all_minors_with(&a, &strict).unwrap().holds();
        assert_eq!(lacunary::check(&a).unwrap().holds(), tn);
        assert_eq!(lacunary::check_with(&a, &strict).unwrap().holds(), tp);
        assert_eq!(
            lacunary::check_corners(&a).unwrap().ok().map(|v| v.holds()),
            tn.then_some(tp),
            "{a}"
        );
        if m == n {
            let nonsingular = matrix_kit::rank(&a).unwrap() == n;
            assert_eq!(lacunary::is_nonsingular_tn(&a).unwrap(), tn && nonsingular, "{a}");
        }
    }
}

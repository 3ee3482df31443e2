//! The identities, the classes of minors and the families, against their definitions.

use matrix_kit::engine::num::Random;
use matrix_kit::{determinant, product, rank};
use ndarray::{Array2, array};
use tn_core::*;

#[test]
fn identities_hold_on_random_matrices() {
    for seed in 0..100 {
        let mut random = Random::new(seed);
        let n = 2 + random.below(4);
        let [a, b] = [(); 2].map(|()| Array2::from_shape_fn((n, n), |_| random.between(-3, 3)));
        let det = determinant(&a).unwrap();
        let centre = Minor::new(1..n - 1, 1..n - 1).unwrap().value(&a).unwrap();
        let expected = (centre != BigRational::default()).then(|| det.clone());
        assert_eq!(identities::sylvester_quotient(&a).unwrap(), expected);

        let k = random.below(n);
        let leading = Minor::new(0..k, 0..k).unwrap().value(&a).unwrap();
        let bordered = identities::sylvester_bordered(&a, k).unwrap();
        assert_eq!(determinant(&bordered).unwrap(), &det * leading.pow((n - k - 1) as i32));

        let rows: Vec<usize> = (0..n).collect();
        let (first, second): (Vec<usize>, Vec<usize>) = (0..n).partition(|_| random.below(2) == 0);
        assert_eq!(identities::laplace(&a, &rows, &first, &second).unwrap(), det);
        assert_eq!(identities::laplace(&a.t(), &rows, &first, &second).unwrap(), det);
        let overlapping = identities::laplace(&a, &rows, &[1], &rows[1..]).unwrap();
        assert_eq!(overlapping, BigRational::default());

        let ab = product(&a, &b).unwrap();
        for minor in minors::of_order((n, n), k) {
            assert_eq!(
                identities::cauchy_binet(&a, &b, &minor).unwrap(),
                minor.value(&ab).unwrap()
            );
        }
    }
}

#[test]
fn each_class_lists_the_minors_that_belong_to_it() {
    for shape in ndarray::indices((5, 5)) {
        let same = |listed: &mut dyn Iterator<Item = Minor>, belongs: &dyn Fn(&Minor) -> bool| {
            let mut listed: Vec<Minor> = listed.collect();
            let mut expected: Vec<Minor> = minors::all(shape).filter(belongs).collect();
            listed.sort();
            expected.sort();
            assert_eq!(listed, expected);
        };
        same(&mut minors::contiguous(shape), &Minor::is_contiguous);
        same(&mut minors::initial(shape), &Minor::is_initial);
        same(&mut minors::quasi_initial(shape), &Minor::is_quasi_initial);
        same(&mut minors::corner(shape), &|minor| minor.is_corner(shape));
    }
    // Adm and Garloff, Section 5.1.
    assert_eq!(minors::quasi_initial((6, 6)).count(), (1 << 7) - 6 - 2);
    assert_eq!(minors::corner((6, 6)).count(), 11);
}

#[test]
fn families_have_their_published_rows() {
    let last_row = |a: Result<Array2<BigRational>>| a.unwrap().row(4).to_string();
    assert_eq!(last_row(families::hilbert(5)), "[1/5, 1/6, 1/7, 1/8, 1/9]");
    assert_eq!(last_row(families::pascal(5)), "[1, 5, 15, 35, 70]");
    assert_eq!(last_row(families::vandermonde(5)), "[1, 5, 25, 125, 625]");
    assert_eq!(last_row(families::eulerian(5)), "[1, 26, 66, 26, 1]");
    assert_eq!(last_row(families::stirling_subset(5)), "[1, 15, 25, 10, 1]");
    assert_eq!(last_row(families::stirling_cycle(5)), "[24, 50, 35, 10, 1]");
    assert_eq!(last_row(families::narayana(5)), "[1, 10, 20, 10, 1]");
    assert_eq!(last_row(families::hankel(&families::bell(9).unwrap())), "[15, 52, 203, 877, 4140]");
    assert_eq!(last_row(families::toeplitz(&[1, 2, 3, 4, 5])), "[5, 4, 3, 2, 1]");
    assert_eq!(families::hankel(&[1, 2, 3, 4]).unwrap().dim(), (2, 3));
    assert!(matches!(families::pascal(usize::MAX), Err(Error::TooLarge { .. })));
}

#[test]
fn random_matrices_are_tn_of_the_rank_asked() {
    for (m, n, r) in ndarray::indices((5, 5, 5)).into_iter().filter(|&(m, n, r)| r <= m.min(n)) {
        let a = families::random_tn((m, n), r, 3).unwrap();
        assert_eq!(rank(&a).unwrap(), r);
        assert!(check_all_minors(&a).unwrap().holds());
    }
}

#[test]
fn the_reference_stops_at_the_order_asked() {
    let a = array![[1, 1, 0], [1, 1, 1], [0, 1, 1]];
    assert!(check_all_minors_with(&a, &Options::new().with_max_order(2)).unwrap().holds());
    let verdict = check_all_minors(&a).unwrap();
    assert_eq!(verdict.witness().unwrap().minor().order(), 3);
    assert!(!verdict.witness().unwrap().verify(&Array2::<u8>::eye(3)).unwrap());
    assert_eq!(reverse_transpose(&array![[1, 2, 3], [4, 5, 6]]), array![[6, 3], [5, 2], [4, 1]]);
}

#[test]
fn bad_index_sets_are_errors() {
    assert!(matches!(Minor::new([1, 1], [0, 1]), Err(Error::Argument { .. })));
    assert!(matches!(Minor::new([1], [0, 1]), Err(Error::Size { .. })));
    let outside = Minor::new([0], [2]).unwrap().value(&array![[1, 2]]);
    assert_eq!(outside, Err(Error::Index { index: 2, len: 2 }));
}

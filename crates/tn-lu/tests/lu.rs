//! The factors against their definition, over the rationals and over a field of three elements.

use std::ops::{Add, Div, Mul, Sub};

use matrix_kit::engine::num::Random;
use ndarray::{Array2, Axis, array};
use num_traits::{One, Zero};
use tn_core::{check_all_minors, minors};
use tn_lu::*;

fn is_tn(a: &Array2<BigRational>) -> bool {
    check_all_minors(a).unwrap().holds()
}

#[test]
fn every_route_gives_the_same_tn_factors() {
    for seed in 0..400 {
        let mut random = Random::new(seed);
        let (m, n) = (random.below(6), random.below(6));
        let rank = random.below(m.min(n) + 1);
        let a = families::random_tn((m, n), rank, seed).unwrap();
        let factors = lu(&a).unwrap().ok().unwrap();
        assert_eq!((factors.l().dim(), factors.u().dim()), ((m, rank), (rank, n)));
        assert_eq!(factors.to_matrix(), a);
        assert!(is_tn(factors.l()) && is_tn(factors.u()));
        assert_eq!(echelon::unit_lower_class(factors.l()).unwrap(), factors.pivot_rows());
        assert_eq!(echelon::upper_class(factors.u()).unwrap(), factors.pivot_cols());
        assert_eq!(field::factor(&a).as_ref(), Some(&factors));
        assert_eq!(field::factor_by_minors(&a).as_ref(), Some(&factors));

        let trace = modified_neville(&a).unwrap().ok().unwrap();
        assert_eq!(trace.factors(), &factors);
        let mut u = a;
        for step in trace.moves() {
            match step {
                Move::Delete { row } => u.remove_index(Axis(0), *row),
                Move::Subtract { row, col, multiplier } => {
                    let above = u.row(row - 1).map(|x| x * multiplier);
                    u.row_mut(*row).zip_mut_with(&above, |x, y| *x -= y);
                    assert!(u[[*row, *col]].is_zero() && is_tn(&u));
                }
            }
        }
        assert_eq!(u, factors.u());
    }
}

#[test]
fn a_matrix_that_is_not_tn_gets_a_witness() {
    // Its Gaussian factors exist, and have no negative entry.
    let a = array![[1, 0, 1], [0, 1, 0], [1, 0, 2]];
    assert!(lu(&a).unwrap().witness().unwrap().verify(&a).unwrap());
    assert!(modified_neville(&a).unwrap().witness().is_some());
}

#[test]
fn echelon_forms() {
    assert!(echelon::is_upper(&array![[0, 1], [0, 0], [0, 0]]));
    assert_eq!(echelon::upper_class(&array![[0, 1], [0, 0]]), None);
    assert!(
        !echelon::is_upper(&array![[0, 0], [0, 1]]) && !echelon::is_upper(&array![[1, 0], [1, 1]])
    );
    assert_eq!(echelon::lower_class(&array![[0], [2]]), Some(vec![1]));
    assert_eq!(echelon::unit_lower_class(&array![[0], [2]]), None);
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct F3(u32);

macro_rules! operation {
    ($trait:ident $method:ident $formula:expr) => {
        #[allow(clippy::suspicious_arithmetic_impl)]
        impl $trait for F3 {
            type Output = F3;
            fn $method(self, other: F3) -> F3 {
                F3($formula(self.0, other.0) % 3)
            }
        }
    };
}
operation!(Add add u32::add);
operation!(Sub sub |x, y| x + 2 * y);
operation!(Mul mul u32::mul);
operation!(Div div u32::mul);

impl Zero for F3 {
    fn zero() -> Self {
        F3(0)
    }

    fn is_zero(&self) -> bool {
        self.0 == 0
    }
}

impl One for F3 {
    fn one() -> Self {
        F3(1)
    }
}

impl field::Field for F3 {}

#[test]
fn membership_over_three_elements_follows_the_definition() {
    let three = BigRational::from_integer(3.into());
    for (m, n) in [(2, 3), (3, 2), (3, 3)] {
        for code in 0..3u32.pow((m * n) as u32) {
            let a = Array2::from_shape_fn((m, n), |(i, j)| code / 3u32.pow((i * n + j) as u32) % 3);
            let nonzero: Vec<Minor> = minors::all((m, n))
                .filter(|minor| !(minor.value(&a).unwrap() % &three).is_zero())
                .collect();
            let rank = nonzero.last().map_or(0, Minor::order);
            let class = minors::of_order((m, n), rank).find(|class| {
                let start = |s: usize| {
                    Minor::new(class.rows()[..s].to_vec(), class.cols()[..s].to_vec()).unwrap()
                };
                (1..=rank).all(|s| nonzero.contains(&start(s)))
                    && nonzero.iter().all(|minor| {
                        let least = start(minor.order());
                        minors::precedes(least.rows(), minor.rows())
                            && minors::precedes(least.cols(), minor.cols())
                    })
            });
            let a = a.mapv(F3);
            let factors = field::factor(&a);
            let found = factors.as_ref().map(|f| (f.pivot_rows(), f.pivot_cols()));
            assert_eq!(found, class.as_ref().map(|class| (class.rows(), class.cols())));
            assert!(factors.as_ref().is_none_or(|factors| factors.to_matrix() == a));
            assert_eq!(field::factor_by_minors(&a), factors);
        }
    }
}

//! Tridiagonal matrices, against the dense methods and closed forms.

use std::f64::consts::PI;

use matrix_kit::engine::num::Random;
use tn_accurate::ndarray::{Array2, s};
use tn_accurate::*;
use tn_signs::Form;

use crate::error;

/// Each pivot is zero with a chance in a hundred, where it may be. Each joint is like the last with another.
fn random(shape: (usize, usize), [zeros, alike]: [usize; 2], random: &mut Random) -> Array2<i64> {
    let (mut a, mut kind, mut taken) = (Array2::zeros((43, 43)), 0, 0);
    for i in 0..42 {
        if random.below(100) >= alike {
            kind = random.below(7);
        }
        let joint = [[1, 0], [0, 1], [1, 1], [0, 0]][[0, 1, 2, 3, 0, 1, 2][kind]];
        let [right, below] = joint.map(|is_there| is_there * random.between(1, 9));
        let pivot = random.between(1, 9);
        let is_zero = right * below == 0 && random.below(100) < zeros;
        a[[i, i]] = taken + if is_zero { 0 } else { pivot };
        (a[[i, i + 1]], a[[i + 1, i]], taken) = (right * pivot, below, right * below);
    }
    a.slice(s![..shape.0, ..shape.1]).to_owned()
}

#[test]
fn every_pattern_agrees_with_the_dense_methods() {
    let (mut source, mut long_blocks) = (Random::new(5), 0);
    for case in 0..200 {
        let shape = [(40, 40), (40, 40), (40, 40), (42, 39), (39, 40)][case % 5];
        let chances = [[0, 30, 70, 100][case % 4], [0, 40, 75][case % 3]];
        let a = random(shape, chances, &mut source);
        let entries = a.indexed_iter().map(|((i, j), &x)| (i, j, x));
        let dense = Form::Dense(a.mapv(Into::into).into());
        let both = [Matrix::sparse(shape, entries), Matrix::of_form(dense, &Control::new())]
            .map(Result::unwrap);
        let [found, expected] = both.each_ref().map(|a| a.singular_values().unwrap().ok().unwrap());
        assert!(error(found.values(), expected.values()) < 3e-14, "{case}");
        if a.is_square() {
            let [found, expected] = both.each_ref().map(|a| a.eigenvalues().unwrap().ok().unwrap());
            assert_eq!(found.jordan_blocks(), expected.jordan_blocks(), "{case}");
            long_blocks += usize::from(found.jordan_blocks().get(1) > Some(&2));
        }
    }
    assert!(long_blocks > 10, "{long_blocks}");
}

#[test]
fn long_jordan_blocks_take_no_dense_matrix() {
    let options = Options::new().with_control(Control::new().with_memory_limit(10 << 20));
    let shift = (1..2000).filter(|&i| i != 1200).map(|i| (i - 1, i, 1));
    let found = Matrix::sparse((2000, 2000), shift).unwrap().eigenvalues_with(&options);
    assert_eq!(found.unwrap().ok().unwrap().jordan_blocks(), [1200, 800]);
}

/// Its diagonals are 1, 2, 1. One entry beside the diagonal is off by 2^-200, which spoils only the symmetry.
#[test]
fn a_long_nonsymmetric_one_has_its_known_singular_values() {
    let (n, one) = (2000, BigRational::from_integer(1.into()));
    let options = Options::new().with_control(Control::new().with_memory_limit(20 << 20));
    let joints = (1..n).flat_map(|i| [(i, i - 1), (i - 1, i)]);
    let ones = (0..n).flat_map(|i| [(i, i); 2]).chain(joints).map(|(i, j)| (i, j, one.clone()));
    let entries = ones.chain([(0, 1, (&one + &one).pow(-200))]);
    let found = Matrix::sparse((n, n), entries).unwrap().singular_values_with(&options);
    let expected = (1..=n).rev().map(|k| 4.0 * (k as f64 * PI / (2 * n + 2) as f64).sin().powi(2));
    let error = error(found.unwrap().ok().unwrap().values(), expected);
    assert!(error < 1e-13, "{error}");
}

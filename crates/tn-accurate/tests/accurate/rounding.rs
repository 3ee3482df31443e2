//! The estimates of lost digits, against the true effect of a rounding.

use matrix_kit::Rational;
use tn_accurate::ndarray::{Array2, Axis, array};
use tn_accurate::*;

use crate::matrix::exact;
use crate::{ROUNDING, error};

fn assert_near(estimate: Option<f64>, error: f64) {
    let lost = (error / ROUNDING).log10().max(0.0);
    assert!((estimate.unwrap() - lost).abs() < 2.5, "{estimate:?} {lost}");
}

#[test]
fn the_estimate_follows_the_true_effect_of_rounding() {
    let options = Options::new().with_lost_digits(true);
    for n in [4, 7, 10] {
        let true_matrix = families::hilbert(n).unwrap();
        let rounded = exact(&true_matrix).map(Rational::to_f64);
        let found =
            Matrix::new(&rounded).unwrap().eigenvalues_with(&options).unwrap().ok().unwrap();
        let lost =
            (error(found.values(), Factors::hilbert(n).unwrap().eigenvalues()) / ROUNDING).log10();
        assert!((found.lost_digits().unwrap() - lost).abs() < 2.0, "{n}: {lost}");
    }
}

#[test]
fn each_result_has_an_estimate_of_its_own() {
    let options = Options::new().with_lost_digits(true);
    let third_of_pascal = Array2::from_shape_fn((25, 25), |(i, j)| {
        Rational::from((0..j).fold(1, |c, k| c * i.saturating_sub(k) / (k + 1))) / Rational::from(3)
    });
    let [meant, rounded] =
        [Matrix::new(&third_of_pascal), Matrix::new(&third_of_pascal.map(Rational::to_f64))]
            .map(Result::unwrap);
    let [found, expected] =
        [&rounded, &meant].map(|a| a.inverse_with(&options).unwrap().ok().unwrap());
    assert_near(found.lost_digits(), error(found.values(), expected.values()));
    let [found, expected] =
        [&rounded, &meant].map(|a| a.singular_values_with(&options).unwrap().ok().unwrap());
    assert_near(found.lost_digits(), error(found.values(), expected.values()));
    assert!(rounded.eigenvalues_with(&options).unwrap().ok().unwrap().lost_digits() < Some(1.0));

    let bidiagonal =
        Matrix::sparse((60, 60), (0..119usize).map(|k| (k / 2, k.div_ceil(2), [0.3, 0.7][k % 2])))
            .unwrap();
    assert!(
        bidiagonal.singular_values_with(&options).unwrap().ok().unwrap().lost_digits() < Some(2.5)
    );
}

#[test]
fn a_singular_matrix_has_estimates() {
    let options = Options::new().with_lost_digits(true);
    for n in [3, 6, 9] {
        let repeated = Vec::from_iter((0..n + 2).map(|k| k * n / (n + 2)));
        let hilbert = exact(&families::hilbert(n).unwrap());
        let a = hilbert.select(Axis(0), &repeated).select(Axis(1), &repeated);
        let both = [Matrix::new(&a.map(Rational::to_f64)), Matrix::new(&a)].map(Result::unwrap);
        let [found, meant] =
            both.each_ref().map(|a| a.eigenvalues_with(&options).unwrap().ok().unwrap());
        assert_near(found.lost_digits(), error(found.values(), meant.values()));
        let [found, meant] =
            both.each_ref().map(|a| a.singular_values_with(&options).unwrap().ok().unwrap());
        assert_near(found.lost_digits(), error(found.values(), meant.values()));
        let b = Array2::from_shape_fn((n + 2, 1), |(i, _)| i * i % 5);
        let [found, meant] =
            both.each_ref().map(|a| a.solve_with(&b, &options).unwrap().ok().unwrap());
        assert_near(found.lost_digits(), error(found.values(), meant.values()));
    }
    let zero = Matrix::new(&Array2::<i64>::zeros((3, 3))).unwrap();
    assert_eq!(zero.eigenvalues_with(&options).unwrap().ok().unwrap().lost_digits(), Some(0.0));
}

#[test]
fn a_tridiagonal_matrix_has_the_estimate_of_a_dense_one() {
    let options = Options::new().with_lost_digits(true);
    // Its first pivot is nearly all that keeps it from being singular.
    let a = Array2::from_shape_fn((40, 40), |(i, j)| match i.abs_diff(j) {
        0 if i == 0 => 1.0 + 1e-9,
        0 if i == 39 => 1.0,
        0 => 2.0,
        1 if i % 2 == 0 => 2.0,
        1 => 0.5,
        _ => 0.0,
    });
    let dense = tn_signs::Form::Dense(a.map(|x| x.to_exact().unwrap()).into());
    let [band, dense] = [Matrix::new(&a), Matrix::of_form(dense, &Control::new())].map(|a| {
        a.unwrap().singular_values_with(&options).unwrap().ok().unwrap().lost_digits().unwrap()
    });
    assert!(band > 9.0 && (band - dense).abs() < 0.01, "{band} {dense}");
}

#[test]
fn nodes_and_right_sides_have_estimates() {
    let options = Options::new().with_lost_digits(true);
    for (offset, rows) in [(1, 5), (1_000_000, 5), (1_000_000_000, 50), (1_000_000_000, 400)] {
        let nodes = Vec::from_iter((0..rows).map(|k: i64| {
            Rational::from(offset + k) + Rational::from(k * k % 101) / Rational::from(1009)
        }));
        let rounded = Vec::from_iter(nodes.iter().map(Rational::to_f64));
        let both =
            [Matrix::vandermonde(&rounded, 5), Matrix::vandermonde(&nodes, 5)].map(Result::unwrap);
        let [x, y] =
            both.each_ref().map(|a| a.singular_values_with(&options).unwrap().ok().unwrap());
        assert_near(x.lost_digits(), error(x.values(), y.values()));

        // The data are nearly on a line, so the other coefficients cancel.
        let b = Array2::from_shape_fn((nodes.len(), 1), |(i, _)| 1000 * i + i * i % 7);
        let [x, y] = both.each_ref().map(|a| a.solve_with(&b, &options).unwrap().ok().unwrap());
        assert_near(x.lost_digits(), error(x.values(), y.values()));
    }
}

#[test]
fn noise_in_place_of_a_zero_has_no_digit() {
    let options = Options::new().with_lost_digits(true);
    let line = Matrix::new(&array![[1, 1], [1, 2], [1, 3]]).unwrap();
    let fit = line.solve_with(&array![[1.0 / 3.0], [2.0 / 3.0], [1.0]], &options);
    let nodes = Vec::from_iter((0..7).map(|k| -1.0 + f64::from(k) * (2.0 / 6.0)));
    let stencil = Matrix::vandermonde(&nodes, 7).unwrap().inverse_with(&options);
    for found in [fit, stencil] {
        assert!(found.unwrap().ok().unwrap().lost_digits() > Some(15.0));
    }
}

//! Conversions and residues at the ends of their ranges.

use matrix_kit::engine::linalg::{characteristic_bits, characteristic_polynomial};
use matrix_kit::engine::num::{Crt, binary_exponent, scaled_integer, times_power_of_two};
use matrix_kit::{Control, Exact, Integer, Rational};

const ENDS: [f64; 8] = [
    5e-324,
    1e-323,
    f64::MIN_POSITIVE.next_down(),
    f64::MIN_POSITIVE,
    1.0,
    1.0 + f64::EPSILON,
    9007199254740991.0,
    1.7976931348623155e308,
];

#[test]
fn fractions_round_to_the_nearest_double_and_ties_to_even() {
    for low in ENDS {
        let high = low.next_up();
        let [x, y] = [low, high].map(|x| x.to_exact().unwrap());
        let (middle, nudge) = ((&x + &y) / Rational::from(2), (y - x) / Rational::from(3).pow(70));
        assert_eq!((&middle - &nudge).to_f64(), low);
        assert_eq!((-(&middle + &nudge)).to_f64(), -high);
        assert_eq!(middle.to_f64(), if low.to_bits() % 2 == 0 { low } else { high });
    }
    let power = |k| Rational::from(1).times_power_of_two(k).to_f64();
    assert_eq!([-1076, -1074, 1024].map(power), [0.0, 5e-324, f64::INFINITY]);
}

#[test]
fn scaling_is_exact_in_the_normal_range() {
    for x in ENDS.into_iter().filter(|x| x.is_normal()) {
        let exponent = binary_exponent(x);
        let significand = times_power_of_two(x, -exponent);
        assert_eq!(
            significand.to_exact().unwrap().times_power_of_two(exponent),
            x.to_exact().unwrap()
        );
        assert!(
            (0.5..2.0).contains(&significand) && times_power_of_two(significand, exponent) == x
        );
    }
    for bits in [1, 63, 64, 65, 128, 129, 5000] {
        let ones = (&Integer::from(1) << bits) - Integer::from(1);
        let exact = Rational::from(ones.clone()).times_power_of_two(-(bits as i64));
        let error =
            scaled_integer(&ones, -(bits as i64)).to_exact().unwrap() / exact - Rational::from(1);
        assert!(error.to_f64().abs() <= f64::EPSILON);
    }
}

/// The determinant of a Hadamard matrix meets the bound that sets the number of primes.
#[test]
fn determinants_at_hadamards_bound() {
    for shift in 0..130 {
        let size = (&Integer::from(1) << shift) + Integer::from(1);
        let entry = |(i, j): (usize, usize)| {
            if (i & j).count_ones() % 2 == 0 { size.clone() } else { -size.clone() }
        };
        let a = matrix_kit::ndarray::Array2::from_shape_fn((32, 32), entry);
        let expected = Rational::from(size.pow(32) * Integer::from(32).pow(16));
        assert_eq!(matrix_kit::determinant(&a).unwrap(), expected.into());
    }
}

#[test]
fn residues_give_back_the_largest_integers_of_either_sign() {
    for bits in 0..400 {
        let (crt, size) = (Crt::for_bits(bits), (&Integer::from(1) << bits) - Integer::from(1));
        for x in [size.clone(), -size] {
            assert_eq!(crt.lift(crt.primes().iter().map(|prime| prime.of_integer(&x))), x);
        }
    }
}

/// The coefficients of `(t - s)^n` add up to the bound that sets the number of primes.
#[test]
fn characteristic_polynomials_at_their_bound() {
    for shift in 1..130 {
        let size = (&Integer::from(1) << shift) - Integer::from(1);
        let a = matrix_kit::ndarray::Array2::from_diag_elem(5, size.clone());
        let term = |(c, k): (i32, u32)| Integer::from(c) * size.pow(5 - k);
        assert_eq!(
            characteristic_polynomial(&a, characteristic_bits(&a), &Control::new()).unwrap(),
            Vec::from_iter([-1, 5, -10, 10, -5, 1].into_iter().zip(0..).map(term))
        );
    }
}

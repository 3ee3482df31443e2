//! Balls contain the exact value, and shrink with precision.

use matrix_kit::engine::num::Random;
use matrix_kit::num_traits::Zero;
use matrix_kit::{Ball, Exact, Integer, Rational};

/// Limbs of all zeros and all ones provoke the long carries.
fn awkward_integer(random: &mut Random) -> Integer {
    let limbs: Vec<u64> = (0..random.below(7))
        .map(|_| [0, 1, u64::MAX, 1 << 63, random.bits(), random.bits()][random.below(6)])
        .collect();
    Integer::from_limbs(random.below(2) == 0, &limbs)
}

fn awkward_fraction(random: &mut Random) -> Rational {
    let numer = awkward_integer(random);
    let denom = if random.below(2) == 0 { awkward_integer(random) } else { 1.into() };
    let shift = [0, 0, 0, 64, -70, 1500, -1500][random.below(7)];
    Rational::new(numer, denom).unwrap_or_default().times_power_of_two(shift)
}

/// A ball's two ends, where an enclosure is most likely to fail.
fn ends(ball: &Ball) -> [Rational; 2] {
    let (midpoint, radius) =
        (ball.midpoint().to_exact().unwrap(), ball.radius().to_exact().unwrap());
    [&midpoint - &radius, midpoint + radius]
}

#[test]
fn every_operation_encloses_its_results_at_the_ends_of_its_operands() {
    let mut random = Random::new(1);
    for _ in 0..500 {
        let precision = [0, 53, 130, 400][random.below(4)];
        let mut pool: Vec<Ball> = (0..4)
            .map(|_| {
                let x = awkward_fraction(&mut random);
                let ball = Ball::new(&x, precision).unwrap();
                assert!(ball.contains(&x) && ball.accuracy_bits() >= i64::from(precision));
                ball
            })
            .collect();
        for _ in 0..14 {
            let (a, b) = (&pool[random.below(pool.len())], &pool[random.below(pool.len())]);
            let (ball, exact): (_, fn(&Rational, &Rational) -> Rational) = match random.below(4) {
                0 => (Some(a + b), |x, y| x + y),
                1 => (Some(a - b), |x, y| x - y),
                2 => (Some(a * b), |x, y| x * y),
                _ => (a.checked_div(b), |x, y| x / y),
            };
            let Some(ball) = ball else { continue };
            for x in ends(a) {
                for y in ends(b) {
                    assert!(ball.contains(&exact(&x, &y)), "{a:?} and {b:?} gave {ball:?}");
                }
            }
            for end in ends(&ball) {
                assert!(ball.sign().is_none_or(|sign| sign == end.sign()));
                let bound = || Rational::from(1).times_power_of_two(ball.magnitude_bits());
                assert!(end.is_zero() || end.abs() < bound());
            }
            pool.push(ball);
        }
    }
}

#[test]
fn accuracy_grows_with_precision() {
    for precision in [64, 256, 1024, 4096] {
        let ball = |x: i32| Ball::new(&x, precision).unwrap();
        let harmonic =
            (1..50).fold(ball(0), |sum, k| &sum + &ball(1).checked_div(&ball(k)).unwrap());
        let exact: Rational = (1..50).map(|k| Rational::from(1) / Rational::from(k)).sum();
        assert!(harmonic.contains(&exact));
        assert!(harmonic.accuracy_bits() > i64::from(precision) - 16);
    }
}

#[test]
fn zero_stays_exact_and_is_never_a_divisor() {
    let ball = |x: f64| Ball::new(&x, 64).unwrap();
    let third = ball(1.0).checked_div(&ball(3.0)).unwrap();
    assert!((&third * &ball(0.0)).sign().unwrap().is_eq());
    assert!(third.checked_div(&ball(0.0)).is_none());
    assert!(third.checked_div(&(&third - &third.clone())).is_none());
    assert!(Ball::new(&f64::INFINITY, 64).is_none());
    assert!((-&ball(5e-324)).contains(&-5e-324));
}

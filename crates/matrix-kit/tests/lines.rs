//! Lines of balls, with and without vector instructions, against exact lines.

use matrix_kit::engine::linalg::{BallLine, ExactLine, Line, eliminate_neighbours};
use matrix_kit::engine::num::Random;
use matrix_kit::{Control, Integer, Rational};

/// Zeros, small integers, runs of ones, and fractions of wildly different sizes.
fn entry(random: &mut Random, spread: i64) -> Rational {
    let mut integer = |most: usize| {
        let full = random.below(4) == 0;
        let limbs: Vec<u64> = (0..=random.below(most))
            .map(|_| if full { u64::MAX } else { random.bits() | 1 })
            .collect();
        Integer::from_limbs(random.below(3) == 0, &limbs)
    };
    let (long, short) = (integer(6), integer(1));
    let value = match random.below(5) {
        0 => return Rational::from(0),
        1 => Rational::from(random.between(-3, 3)),
        2 => Rational::new(long, short).unwrap(),
        _ => long.into(),
    };
    value.times_power_of_two(random.between(-spread, spread))
}

#[test]
fn every_pivot_of_an_elimination_is_enclosed() {
    let mut checked = 0;
    for seed in 0..400 {
        let mut random = Random::new(seed);
        let (spread, precision) =
            ([0, 60, 700, 3000][seed as usize % 4], 1 + random.below(600) as u32);
        let (count, len) = (2 + random.below(3), 1 + random.below(20));
        let mut line = |_| {
            let zeros = random.below(2) * random.below(len);
            (0..len)
                .map(|k| if k < zeros { Rational::from(0) } else { entry(&mut random, spread) })
                .collect()
        };
        let entries: Vec<Vec<Rational>> = (0..count).map(&mut line).collect();
        for make in [BallLine::new, BallLine::portable] {
            let mut balls: Vec<BallLine> =
                entries.iter().map(|line| make(line, precision)).collect();
            let mut exact: Vec<ExactLine> = entries.iter().map(ExactLine::new).collect();
            for step in 0..len {
                for (ball, value) in balls.iter().zip(&exact) {
                    assert!(ball.pivot().contains(&value.pivot()), "seed {seed}, step {step}");
                    checked += usize::from(ball.pivot().accuracy_bits() > 10);
                }
                // Most steps only drop the pivots, so that the exact values stay short.
                let known =
                    |&k: &usize| step % 7 < 2 && balls[k].pivot().sign().is_some_and(|s| s.is_ne());
                let live: Vec<usize> = (0..count).filter(known).collect();
                eliminate_neighbours(&mut balls, &live, &Control::new()).unwrap();
                eliminate_neighbours(&mut exact, &live, &Control::new()).unwrap();
            }
        }
    }
    assert!(checked > 20_000, "{checked}");
}

#[test]
fn accuracy_follows_the_precision_and_integers_stay_exact() {
    let fractions = |d: i32| [1, 2, 4].map(|k| Rational::new(k.into(), (d + k).into()).unwrap());
    let (x, y) = (fractions(7), fractions(9));
    let (p, q) = ([5, 0, 6].map(Rational::from), [1, 0, 3].map(Rational::from));
    for make in [BallLine::new, BallLine::portable] {
        for precision in [62, 500, 51_000, 60_000] {
            let mut line = make(&x, precision);
            line.eliminate(&make(&y, precision));
            let ball = line.pivot();
            assert!(ball.contains(&(&x[1] - &x[2] / &y[2] * &y[1])));
            assert!(ball.accuracy_bits() > i64::from(precision) - 30);
        }
        let mut line = make(&p, 62);
        line.eliminate(&make(&q, 62));
        assert_eq!(line.pivot().sign(), Some(std::cmp::Ordering::Equal));
        line.pop();
        assert!(line.pivot().contains(&3) && line.pivot().accuracy_bits() == i64::MAX);
    }
}

/// Digits that are all ones make the largest sums in the columns of a product.
#[test]
fn the_longest_balls_do_not_overflow_their_lanes() {
    for bits in [51_000, 51_132, 51_200] {
        let ones = Rational::from((&Integer::from(1) << bits) - Integer::from(1));
        let (x, y) = ([Rational::from(1), ones.clone()], [ones.clone(), Rational::from(1)]);
        for make in [BallLine::new, BallLine::portable] {
            let mut line = make(&x, 51_134);
            line.eliminate(&make(&y, 51_134));
            assert!(line.pivot().contains(&(&x[0] - &ones * &ones)));
            assert!(line.pivot().accuracy_bits() > 51_000);
        }
    }
}

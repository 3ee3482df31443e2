//! Lines of balls, in each kernel, and lines of doubles, against exact lines.

use matrix_kit::engine::linalg::{
    BallLine, DoubleLine, ExactLine, Kernel, Line, eliminate_neighbours,
};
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
            // Lines of different lengths have their pivots in different lanes.
            let len = if seed % 3 == 0 { 1 + random.below(len) } else { len };
            let zeros = random.below(2) * random.below(len);
            (0..len)
                .map(|k| if k < zeros { Rational::from(0) } else { entry(&mut random, spread) })
                .collect()
        };
        let entries: Vec<Vec<Rational>> = (0..count).map(&mut line).collect();
        for kernel in Kernel::ALL {
            let make =
                |line: &[Rational], precision| BallLine::with_kernel(kernel, line, precision);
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
    assert!(checked > 30_000, "{checked}");
}

#[test]
fn accuracy_follows_the_precision_and_integers_stay_exact() {
    let fractions = |d: i32| [1, 2, 4].map(|k| Rational::new(k.into(), (d + k).into()).unwrap());
    let (x, y) = (fractions(7), fractions(9));
    let (p, q) = ([5, 0, 6].map(Rational::from), [1, 0, 3].map(Rational::from));
    for kernel in Kernel::ALL {
        let make = |line: &[Rational], precision| BallLine::with_kernel(kernel, line, precision);
        for precision in [62, 500, 3000, 51_000, 60_000, 330_000] {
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

/// The largest digits make the largest sums in the columns of a product. Those of the doubles have a
/// sign, and their width falls with the precision.
#[test]
fn the_longest_balls_do_not_overflow_their_lanes() {
    let one = Integer::from(1);
    for precision in (1000..3000).step_by(64).chain([5374, 11_006, 22_078, 42_942, 51_134, 51_400])
    {
        let mut extremes = vec![(&one << precision) - &one];
        for bits in 43..=48 {
            let digit = (&one << (bits - 1)) - &one;
            extremes.push((0..precision / bits).map(|k| &digit << (k * bits)).sum());
        }
        for (extreme, kernel) in extremes.iter().flat_map(|x| Kernel::ALL.map(|kernel| (x, kernel)))
        {
            let (one, extreme) = (Rational::from(1), Rational::from(extreme.clone()));
            let mut line = BallLine::with_kernel(kernel, [&one, &extreme], precision as u32);
            line.eliminate(&BallLine::with_kernel(kernel, [&extreme, &one], precision as u32));
            assert!(line.pivot().contains(&(&one - &extreme * &extreme)), "{kernel:?} {precision}");
            assert!(line.pivot().accuracy_bits() > precision as i64 - 60, "{kernel:?} {precision}");
        }
    }
}

/// The third entry cancels to zero, or nearly, at any scale that a double can hold.
#[test]
fn doubles_claim_no_sign_that_is_wrong() {
    let (mut random, mut known) = (Random::new(3), 0);
    for _ in 0..20_000 {
        let reach = [3, 300, 510][random.below(3)];
        let [a, b, c] = [(); 3].map(|()| {
            (Rational::from(random.between(1, 99)) / Rational::from(random.between(1, 99)))
                .times_power_of_two(random.between(-reach, reach))
        });
        let nudge =
            Rational::from(random.between(-2, 2)).times_power_of_two(-random.between(40, 60));
        let (x, y) = ([&a * &b / &c * (Rational::from(1) + nudge), a], [b, c]);
        if x.iter().chain(&y).all(|x| x.to_f64().is_normal()) {
            let [mut line, other] =
                [&x, &y].map(|line| DoubleLine::new(line.iter().map(Rational::to_f64)));
            line.eliminate(&other);
            let exact = (&x[0] - &x[1] / &y[1] * &y[0]).sign();
            assert!(line.sign().is_none_or(|sign| sign == exact), "{x:?} {y:?}");
            known += usize::from(line.sign().is_some());
        }
    }
    assert!(known > 3000, "{known}");
}

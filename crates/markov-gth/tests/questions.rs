//! Rewards, committors, times and the sweeps, against closed forms and exact solves.

use markov_gth::*;
use matrix_kit::Rational;
use matrix_kit::engine::linalg::{self, solve};
use matrix_kit::engine::num::Random;
use ndarray::Array2;

fn exact(x: &impl Exact) -> Rational {
    x.to_exact().unwrap()
}

fn product(a: &Array2<Rational>, b: &Array2<Rational>) -> Array2<Rational> {
    linalg::product(a, b).unwrap()
}

fn assert_within(found: &Vector, expected: impl IntoIterator<Item = Rational>) {
    for (state, x) in expected.into_iter().enumerate() {
        let gap = (exact(&found.wide(state).unwrap()) - &x).abs();
        assert!(gap <= exact(&found.error()) * x, "{state}");
    }
    assert!(found.error() < 1e-6);
}

fn rates(n: usize, orders: usize, random: &mut Random) -> Array2<Rational> {
    let rate = |_| {
        Rational::from(1 + random.below(9)) / Rational::from(10).pow(random.below(orders) as u32)
    };
    let mut q = Array2::from_shape_fn((n, n), rate);
    q.diag_mut().fill(0.into());
    q
}

/// The x that is 0 on the first `stops` states, and has `-Q x = b` on the others.
fn reference(q: &Array2<Rational>, stops: usize, b: impl Fn(usize) -> Rational) -> Vec<Rational> {
    let n = q.nrows() - stops;
    let entry = |(i, j): (usize, usize)| match i == j {
        true => q.row(i + stops).iter().cloned().sum(),
        false => -&q[[i + stops, j + stops]],
    };
    let side = Array2::from_shape_fn((n, 1), |(i, _)| b(i + stops));
    let x = solve(&Array2::from_shape_fn((n, n), entry), &side, &Control::new()).unwrap();
    vec![0.into(); stops].into_iter().chain(x).collect()
}

#[test]
fn rewards_and_committors_match_exact_solves() {
    let mut random = Random::new(1);
    for round in 0..40 {
        let (n, options) =
            (3 + round % 6, Options::new().with_rates(true).with_exact(round % 2 == 0));
        let q = rates(n, 18, &mut random);
        let rewards = Vec::from_iter((0..n).map(|_| random.below(3)));
        let chain = analyse_with(&q, &options).unwrap();
        let near = |found: &Vector, expected: Vec<Rational>| match options.exact {
            true => assert!(
                expected.iter().enumerate().all(|(k, x)| exact(&found.exact(k).unwrap()) == *x)
            ),
            false => assert_within(found, expected),
        };
        let mut committor = reference(&q, 2, |i| q[[i, 0]].clone());
        committor[0] = 1.into();
        near(chain.hitting_avoiding(&[0], &[1]).unwrap().probability(), committor);
        let until = reference(&q, 1, |i| rewards[i].into());
        near(&chain.reward_until(&[0], &rewards).unwrap(), until.clone());

        // The mean reward is that of a cycle from state 0, over its length.
        let cycle = |own: Rational, later: &[Rational]| {
            own + q.row(0).iter().zip(later).map(|(q, x)| q * x).sum::<Rational>()
        };
        let mean =
            cycle(rewards[0].into(), &until) / cycle(1.into(), &reference(&q, 1, |_| 1.into()));
        near(&chain.mean_reward(&chain.stationary().unwrap(), &rewards).unwrap(), vec![mean]);
    }
}

/// Independent switches, each of which goes on at its own rate and off at the rate 1.
fn switches(on: &[Rational]) -> Chain {
    let n = 1 << on.len();
    let flips = |i: usize| {
        on.iter().enumerate().map(move |(k, on)| {
            (i, i ^ 1 << k, if i >> k & 1 == 0 { on.clone() } else { 1.into() })
        })
    };
    analyse_sparse(n, (0..n).flat_map(flips), &Options::new().with_rates(true)).unwrap()
}

/// A hypercube fills in, so this takes the sweeps. Its weights lie far beyond the range of a double.
#[test]
fn sweeps_keep_every_digit_of_tiny_weights() {
    for orders in [0, 1, 40] {
        let on = Vec::from_iter(
            (1..14).map(|k| Rational::from(k) / Rational::from(10).pow(orders * (k % 3))),
        );
        let weight = |i: usize| {
            let share = |(k, on): (usize, &Rational)| if i >> k & 1 == 1 { on.clone() } else { 1.into() } / (on + Rational::from(1));
            on.iter().enumerate().map(share).fold(Rational::from(1), |x, y| x * y)
        };
        assert_within(&switches(&on).stationary().unwrap(), (0..1 << 13).map(weight));
    }
}

/// With equal switches, the number that are on is a chain of births and deaths.
#[test]
fn sweeps_find_the_times_of_a_lumped_chain() {
    let mut lumped = Array2::<Rational>::default((14, 14));
    for k in 0..13 {
        (lumped[[k, k + 1]], lumped[[k + 1, k]]) =
            (Rational::from(13 - k) / Rational::from(3), (k + 1).into());
    }
    let times = reference(&lumped, 1, |_| 1.into());
    let found = switches(&vec![Rational::from(1) / Rational::from(3); 13]).hitting(&[0]).unwrap();
    assert_within(found.time(), (0..1usize << 13).map(|i| times[i.count_ones() as usize].clone()));
}

fn assert_near(found: &AtTime, expected: impl IntoIterator<Item = Rational>) {
    assert!(found.error() < 1e-8);
    for (x, y) in found.values().iter().zip(expected) {
        assert!((exact(x) - y).abs() <= exact(&found.error()) + exact(&1e-30));
    }
}

/// `exp(Q t)`, by Taylor's series and squaring in 500 bits.
fn exponential(rates: &Array2<Rational>, time: &Rational) -> Array2<Rational> {
    let mut q = rates.map(|x| (x * time).times_power_of_two(-120));
    for i in 0..q.nrows() {
        q[[i, i]] = -q.row(i).iter().cloned().sum::<Rational>();
    }
    let cut =
        |a: Array2<Rational>| a.map(|x| Rational::from(x.to_fixed(500)).times_power_of_two(-500));
    let mut term = Array2::from_shape_fn(q.dim(), |(i, j)| Rational::from(u8::from(i == j)));
    let mut sum = term.clone();
    for k in 1..8 {
        term = cut(product(&term, &q).map(|x| x / Rational::from(k)));
        sum.zip_mut_with(&term, |sum, term| *sum = &*sum + term);
    }
    (0..120).fold(sum, |a, _| cut(product(&a, &a)))
}

/// Short times take steps, and long ones take squaring.
#[test]
fn times_match_the_exponential() {
    let mut random = Random::new(2);
    for (round, digits) in [0, 1, 2, 3, 9, 17].into_iter().cycle().take(18).enumerate() {
        let mut q = rates(2 + round % 4, 18, &mut random);
        let time = Rational::from(10).pow(digits) / Rational::from(3);
        let chain = analyse_with(&q, &Options::new().with_rates(true)).unwrap();
        assert_near(
            &chain.distribution_at(1, &time).unwrap(),
            exponential(&q, &time).row(1).to_vec(),
        );
        q.row_mut(0).fill(0.into());
        assert_near(
            &chain.hit_by(&[0], &[], &time).unwrap(),
            exponential(&q, &time).column(0).to_vec(),
        );
    }
}

#[test]
fn steps_match_powers() {
    let counts = ndarray::array![[1, 2, 0], [0, 0, 5], [3, 0, 1]];
    let chain = analyse_with(&counts, &Options::new().with_normalize(true)).unwrap();
    let p = Array2::from_shape_fn((3, 3), |(i, j)| {
        Rational::from(counts[[i, j]]) / Rational::from(counts.row(i).sum())
    });
    let mut power = p.clone();
    for steps in 1..30 {
        assert_near(&chain.distribution_at(2, &steps).unwrap(), power.row(2).to_vec());
        power = product(&power, &p);
    }
    let limit = [9, 6, 8].map(|x| Rational::from(x) / Rational::from(23));
    assert_near(&chain.distribution_at(0, &(u64::MAX - 2)).unwrap(), limit);
    assert!(chain.distribution_at(0, &0.5).is_err() && chain.distribution_at(3, &1).is_err());
    // From state 2 the only way to 1 is through 0.
    assert_eq!(chain.hit_by(&[1], &[0], &9).unwrap().values(), [0.0, 1.0, 0.0]);
}

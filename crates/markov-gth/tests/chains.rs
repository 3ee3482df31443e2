//! Whole chains, against dense solves in fractions and against closed forms.

use markov_gth::ndarray::{Array2, array};
use markov_gth::{
    BigRational, Error, Exact, Kind, Options, Vector, analyse, analyse_sparse, analyse_with,
};
use matrix_kit::engine::num::Random;
use num_traits::{One, Signed, ToPrimitive, Zero};

type Matrix = Array2<BigRational>;

fn fraction(x: f64) -> BigRational {
    x.to_exact().unwrap().into()
}

/// A generator with rates from 1e-9 to 1e9, in several groups. Rates between groups go one way.
fn generator(random: &mut Random) -> Matrix {
    let n = 2 + random.below(22);
    let groups = 1 + random.below(5);
    let is_band = random.below(4) == 0;
    let group: Vec<usize> =
        (0..n).map(|i| if is_band { i * groups / n } else { random.below(groups) }).collect();
    let mut q = Matrix::zeros((n, n));
    for (i, j) in (0..n).flat_map(|i| (0..n).map(move |j| (i, j))).filter(|(i, j)| i != j) {
        let odds = if is_band {
            2
        } else if group[i] == group[j] {
            3
        } else {
            25
        };
        if group[j] <= group[i] && random.below(odds) == 0 && (!is_band || i.abs_diff(j) <= 3) {
            let power = BigRational::from_integer(10.into()).pow(random.between(-9, 8) as i32);
            q[[i, j]] = power * fraction(random.between(1, 9) as f64);
            q[[i, i]] = &q[[i, i]] - &q[[i, j]];
        }
    }
    q
}

/// Warshall's closure, with no arc out of a stopped state.
fn reach(q: &Matrix, stopped: &[usize]) -> Array2<bool> {
    let mut reach = Array2::from_shape_fn(q.dim(), |(i, j)| {
        i == j || !stopped.contains(&i) && !q[[i, j]].is_zero()
    });
    for k in 0..q.nrows() {
        reach = Array2::from_shape_fn(q.dim(), |(i, j)| {
            reach[[i, j]] || reach[[i, k]] && reach[[k, j]]
        });
    }
    reach
}

/// The x with `(Q x)_i = -source` wherever it is not fixed.
fn solve(q: &Matrix, source: f64, fixed: impl Fn(usize) -> Option<bool>) -> Vec<BigRational> {
    let a = Array2::from_shape_fn(q.dim(), |(i, j)| match fixed(i) {
        Some(_) => fraction(f64::from(i == j)),
        None => -&q[[i, j]],
    });
    let b = Array2::from_shape_fn((q.nrows(), 1), |(i, _)| {
        fraction(fixed(i).map_or(source, f64::from))
    });
    matrix_kit::solve(&a, &b).unwrap().into_iter().collect()
}

#[track_caller]
fn assert_right(found: &Vector, state: usize, expected: &BigRational, exact: bool) {
    if exact {
        return assert_eq!(found.exact(state).as_ref(), Some(expected));
    }
    let value = found.to_doubles().unwrap()[state];
    if expected.is_zero() {
        return assert_eq!(value, 0.0);
    }
    let error = (fraction(value) / expected - BigRational::one()).abs().to_f64().unwrap();
    assert!(error <= found.error().min(1e-12), "{error} against {}", found.error());
}

#[test]
fn reducible_chains_agree_with_fractions() {
    let mut random = Random::new(18);
    for round in 0..160 {
        let (q, exact) = (generator(&mut random), round % 4 == 0);
        let (n, access) = (q.nrows(), reach(&q, &[]));
        let options = Options::new().with_exact(exact).with_columns(round % 3 == 0);
        let given = if options.columns { q.t() } else { q.view() };
        let chain = analyse_with(&given, &options).unwrap();
        let is_recurrent = |i: usize| (0..n).all(|j| !access[[i, j]] || access[[j, i]]);
        for class in chain.classes() {
            let first = class.members()[0];
            let members =
                Vec::from_iter((0..n).filter(|&j| access[[first, j]] && access[[j, first]]));
            assert_eq!((class.members(), class.is_closed()), (&members[..], is_recurrent(first)));
        }

        let weights = chain.stationary().unwrap();
        let closed = chain.classes().filter(|class| class.is_closed());
        for (class, found) in closed.zip(chain.absorption().unwrap()) {
            let inside = |i: usize| class.members().contains(&i);
            let first = class.members()[0];
            let flows =
                solve(&q.t().to_owned(), 0.0, |i| (i == first || !inside(i)).then_some(i == first));
            let total: BigRational = flows.iter().sum();
            for &i in class.members() {
                assert_right(&weights, i, &(&flows[i] / &total), exact);
            }
            let ends = solve(&q, 0.0, |i| is_recurrent(i).then(|| inside(i)));
            (0..n).for_each(|i| assert_right(&found, i, &ends[i], exact));
        }
        for i in (0..n).filter(|&i| !is_recurrent(i)) {
            assert_right(&weights, i, &BigRational::zero(), exact);
        }

        let targets = Vec::from_iter((0..1 + random.below(3)).map(|_| random.below(n)));
        let (found, access) = (chain.hitting(&targets).unwrap(), reach(&q, &targets));
        let is_lost = |i: usize| !targets.iter().any(|&j| access[[i, j]]);
        let hits = solve(&q, 0.0, |i| (is_lost(i) || targets.contains(&i)).then(|| !is_lost(i)));
        let times =
            solve(&q, 1.0, |i| (!hits[i].is_one() || targets.contains(&i)).then_some(false));
        for i in 0..n {
            assert_right(found.probability(), i, &hits[i], exact);
            if hits[i].is_one() {
                assert_eq!(found.probability().to_doubles().unwrap()[i], 1.0);
                assert_right(found.time(), i, &times[i], exact);
            } else {
                assert_eq!(found.time().to_doubles().unwrap()[i], f64::INFINITY);
            }
        }
    }
}

#[track_caller]
fn assert_close(found: &Vector, expected: impl Fn(usize) -> f64, tolerance: f64) {
    assert!(found.error() < 1e-6, "{}", found.error());
    for (i, x) in found.to_doubles().unwrap().into_iter().enumerate() {
        let allowed = tolerance.min(found.error() + 1e-15) * expected(i);
        assert!((x - expected(i)).abs() <= allowed, "state {i}: {x} for {}", expected(i));
    }
}

#[test]
fn a_long_queue_is_right_as_far_as_doubles_go() {
    let n = 20_000;
    let steps = (1..n).flat_map(|i| [(i - 1, i, 1), (i - 1, i - 1, -1), (i, i - 1, 2), (i, i, -2)]);
    let chain = analyse_sparse(n, steps, &Options::new()).unwrap();
    let weight = |i: usize| if i < 1022 { 0.5f64.powi(i as i32 + 1) } else { 0.0 };
    assert_close(&chain.stationary().unwrap(), weight, 1e-12);
    // The time to fill it is about 2^n, which no double holds.
    let filling = chain.hitting(&[n - 1]).unwrap();
    assert!(matches!(filling.time().to_doubles(), Err(Error::Range { .. })));
    assert!((filling.time().wide(0).unwrap().ln() / 2f64.ln() - n as f64).abs() < 1e-6);
}

/// Random undirected edges, in two halves that one edge of this weight joins.
fn expander(n: usize, bridge: f64) -> Vec<(usize, usize, f64)> {
    let (mut random, half) = (Random::new(5), n / 2);
    let mut edges = vec![(0, half, bridge)];
    for i in 0..n {
        let base = i / half * half;
        edges.push((i, base + (i + 1) % half, 1.0));
        edges.extend((0..4).map(|_| (i, base + random.below(half), random.between(1, 9) as f64)));
    }
    edges.iter().flat_map(|&(i, j, weight)| [(i, j, weight), (j, i, weight)]).collect()
}

/// The memory limit leaves no room for an elimination.
#[test]
fn large_chains_that_would_fill_in_are_iterated() {
    let n = 12_000;
    let control = markov_gth::Control::new().with_memory_limit(20_000_000);
    let options = Options::new().with_normalize(true).with_control(control);
    let mut arcs = expander(n, 1.0);
    arcs.extend((0..n).map(|i| (i, (i + n / 2) % n, 3.0)));
    let mut degrees = vec![0.0; n];
    arcs.iter().for_each(|&(i, _, weight)| degrees[i] += weight);
    let total: f64 = degrees.iter().sum();
    let chain = analyse_sparse(n, arcs.clone(), &options).unwrap();
    assert_close(&chain.stationary().unwrap(), |i| degrees[i] / total, 1e-10);

    // Kac: the mean time to return is the reciprocal of the weight.
    let times = chain.hitting(&[7]).unwrap().time().to_doubles().unwrap();
    let onward: f64 =
        arcs.iter().filter(|arc| arc.0 == 7).map(|&(_, j, weight)| weight * times[j]).sum();
    assert!(((degrees[7] + onward) / total - 1.0).abs() < 1e-9);

    // Every state leaves for the two ends in the proportion 1 : 3.
    arcs.extend(
        (0..n).flat_map(|i| [(i, n, 0.01 * (i % 3) as f64), (i, n + 1, 0.03 * (i % 3) as f64)]),
    );
    let ends = analyse_sparse(n + 2, arcs, &options).unwrap().absorption().unwrap();
    assert_close(&ends[0], |i| if i < n { 0.25 } else { f64::from(i == n) }, 1e-10);
}

#[test]
fn two_communities_that_would_fill_in_are_solved_with_a_check() {
    let n = 24_000;
    let control = markov_gth::Control::new().with_memory_limit(40_000_000);
    let arcs = expander(n, 0.5);
    let mut degrees = vec![0.0; n];
    arcs.iter().for_each(|&(i, _, weight)| degrees[i] += weight);
    let total: f64 = degrees.iter().sum();
    let chain = analyse_sparse(n, arcs, &Options::new().with_normalize(true).with_control(control));
    assert_close(&chain.unwrap().stationary().unwrap(), |i| degrees[i] / total, 1e-8);
}

#[test]
fn row_sums_are_judged_by_the_digits_that_were_written() {
    let kind = |row: [f64; 3]| {
        analyse(&array![row, [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]]).map(|chain| chain.kind())
    };
    let third = f64::from(1f32 / 3.0);
    for row in [[0.3333; 3], [0.33; 3], [third; 3], [0.33333334; 3], [0.998, 0.00123, 0.000456]] {
        assert_eq!(kind(row), Ok(Kind::Transition), "{row:?}");
    }
    let wrong = Error::Sum { line: "row", index: 0, expected: 1 };
    for row in [
        [0.3; 3],
        [0.5, 0.4, 0.0],
        [0.3332; 3],
        [1.0, 0.04, 0.0],
        [1.0 / 3.0, 2.0 / 3.0, 1e-12],
        [0.0; 3],
    ] {
        assert_eq!(kind(row), Err(wrong.clone()), "{row:?}");
    }
    let mut short = Array2::eye(60);
    short.row_mut(0).fill(0.01);
    short[[0, 0]] = 0.15;
    assert_eq!(analyse(&short).unwrap_err(), wrong);
    let noise = kind([0.5, -1e-17, 0.5]).unwrap_err().to_string();
    assert!(noise.contains("looks like rounding"), "{noise}");
    assert!(matches!(kind([-0.2, 0.6, 0.6]), Err(Error::Entry { row: 0, col: 0, .. })));

    let four_digits = array![[-123.5, 100.1, 23.36], [0.0, 0.0, 0.0], [0.0, 0.0, 0.0]];
    assert_eq!(analyse(&four_digits).unwrap().kind(), Kind::Generator);
    let wrong = Error::Sum { line: "row", index: 1, expected: 0 };
    assert_eq!(analyse(&array![[-1.0, 1.0], [2e-12, -3e-12]]).unwrap_err(), wrong);
}

use faer::Mat;
use matrix_kit::engine::linalg::{determinant, product, solve, submatrix};
use matrix_kit::engine::num::Random;
use matrix_kit::{Control, Exact};
use ndarray::Array2;
use num_traits::Zero;
use principal_minors::engine::order::members;

use super::*;
use crate::{special, witness};

/// The search alone, with no sweep.
fn run(
    a: &Array2<Rational>,
    leaf_order: usize,
    options: &CheckOptions,
) -> Result<Option<Vec<usize>>> {
    let root = Node::root(a.clone(), options)?;
    Ok(run_from(&root, Sweeps::default(), leaf_order, usize::MAX, options)?.unwrap().bad_set)
}

fn minor(a: &Array2<Rational>, set: &[usize]) -> Rational {
    determinant(&submatrix(a, set, set), &Control::new()).unwrap()
}

/// A random matrix whose last diagonal entry is the least that leaves no minor negative, plus `nudge`.
fn at_the_boundary(
    n: usize,
    keeps: impl Fn(usize, usize) -> bool,
    nudge: &Rational,
    random: &mut Random,
) -> Array2<Rational> {
    let mut a = Array2::from_shape_fn((n, n), |(i, j)| match i == j {
        true => Rational::from(random.between(9, 18)),
        false => {
            Rational::from(random.between(-9, 9) * i64::from(keeps(i, j) && random.below(4) > 0))
        }
    });
    a[[n - 1, n - 1]] = Rational::zero();
    let needed = |bits: u128| {
        let (set, without) = (members(bits | 1 << (n - 1)), minor(&a, &members(bits)));
        without.sign().is_gt().then(|| -minor(&a, &set) / without)
    };
    a[[n - 1, n - 1]] = (0..1 << (n - 1)).filter_map(needed).max().unwrap() + nudge;
    a
}

fn nudges() -> [Rational; 4] {
    let tiny = Rational::from(1) / Rational::from(10).pow(60);
    [Rational::zero(), -tiny.clone(), tiny, Rational::from(1)]
}

#[test]
fn the_search_agrees_with_every_minor_at_the_boundary() {
    let (mut random, mut passed) = (Random::new(21), 0);
    for round in 0..240 {
        let n = 3 + round % 7;
        let mut a = at_the_boundary(n, |_, _| true, &nudges()[round % 4], &mut random);
        let spread = [0, 0, 30, 700][round / 4 % 4];
        for k in 0..n {
            let (row, col) = (random.between(-spread, spread), random.between(-spread, spread));
            a.row_mut(k).mapv_inplace(|x| x.times_power_of_two(row));
            a.column_mut(k).mapv_inplace(|x| x.times_power_of_two(col));
        }
        let least = (1..1 << n).map(|bits| minor(&a, &members(bits)).sign()).min().unwrap();
        for p0 in [false, true] {
            let options = CheckOptions::new().with_p0(p0);
            let (leaf_order, holds) = (1 + round % 3, !options.rejects(least));
            let shards =
                (0..3).map(|k| run(&a, leaf_order, &options.clone().with_shard((k, 3))).unwrap());
            let found = [run(&a, leaf_order, &options).unwrap(), shards.flatten().next()];
            assert!(found.iter().all(|found| found.is_none() == holds), "{a}");
            for set in
                found.into_iter().flatten().chain(witness::find_greedily(&a, &options).unwrap())
            {
                let set = witness::shrunk(&a, set, &options).unwrap();
                assert!(options.rejects(minor(&a, &set).sign()), "{a}");
                for k in (0..set.len()).filter(|_| set.len() > 1) {
                    assert!(
                        !options.rejects(minor(&a, &[&set[..k], &set[k + 1..]].concat()).sign()),
                        "{a}"
                    );
                }
            }
            passed += usize::from(holds);
        }
    }
    assert!(passed > 100, "{passed}");
}

/// A skew-symmetric matrix is P0, and has many minors of zero. Then a few entries change.
#[test]
fn the_search_agrees_with_every_minor_where_many_vanish() {
    let (mut random, mut passed) = (Random::new(24), 0);
    let options = CheckOptions::new().with_p0(true);
    for round in 0..600 {
        let n = 4 + round % 6;
        let half = Array2::from_shape_simple_fn((n, n), || {
            random.between(-2, 2) * i64::from(random.below(5) <= round % 5)
        });
        let mut a = &half - &half.t();
        for _ in 0..round % 4 {
            let (i, j, k) = (random.below(n), random.below(n), random.below(n));
            a[[i, j]] += i64::from(round % 8 < 4);
            a[[k, k]] += random.between(0, 9);
        }
        let a = a.mapv(Rational::from);
        let holds = (1..1 << n).all(|bits| minor(&a, &members(bits)).sign().is_ge());
        for parts in [1, 5] {
            let shard = |k: u32| run(&a, 1 + round % 3, &options.clone().with_shard((k, parts)));
            let found = Vec::from_iter((0..parts).filter_map(|k| shard(k).unwrap()));
            assert_eq!(found.is_empty(), holds, "{a}");
            assert!(found.iter().all(|set| minor(&a, set).sign().is_lt()), "{a}");
        }
        passed += usize::from(holds);
    }
    assert!((200..550).contains(&passed), "{passed}");
}

/// The one bad minor is a cycle on all but three indices, and is within 10^-60 of zero.
#[test]
fn a_long_witness_has_no_spare_index() {
    let mut a = Array2::from_shape_fn((40, 40), |(i, j)| {
        Rational::from(i64::from(i == j) - i64::from(i + 1 == j))
    });
    a[[36, 0]] = &nudges()[1] - Rational::from(1);
    let found = witness::shrunk(&a, (0..40).collect(), &CheckOptions::new()).unwrap();
    assert_eq!(found, Vec::from_iter(0..37));
}

fn assert_special(a: &Array2<Rational>) {
    let n = a.nrows();
    for options in [false, true].map(|p0| CheckOptions::new().with_p0(p0)) {
        let holds = (1..1 << n).all(|bits| !options.rejects(minor(a, &members(bits)).sign()));
        let found = special::decide(a, &options).unwrap().unwrap().bad_set;
        assert_eq!(found.is_none(), holds, "{a}");
        assert!(found.is_none_or(|set| options.rejects(minor(a, &set).sign())), "{a}");
    }
}

#[test]
fn the_inverse_of_a_special_matrix_is_decided() {
    let (mut random, control) = (Random::new(25), Control::new());
    for round in 0..120 {
        let n = 4 + round % 6;
        let a = match round % 5 {
            0 => Array2::from_shape_fn((n, n), |(i, j)| Rational::from(i + 1).pow(j as u32)),
            _ => at_the_boundary(n, |i, j| i <= j + 1, &nudges()[round % 4], &mut random),
        };
        let inverse = solve(&a, &Array2::eye(n), &control);
        let Some(a) = inverse.ok().filter(|a| !a.diag().iter().any(Zero::is_zero)) else {
            continue;
        };
        assert_special(&a);
    }
}

#[test]
fn contiguous_minors_decide_a_hessenberg_matrix() {
    let mut random = Random::new(22);
    for round in 0..120 {
        let (n, keeps) = (
            3 + round % 7,
            |i: usize, j: usize| if round % 3 == 0 { j <= i + 1 } else { i <= j + 1 },
        );
        let a = at_the_boundary(n, keeps, &nudges()[round % 4], &mut random);
        assert_special(&a);
    }
}

#[test]
fn an_enclosure_holds_the_exact_complement() {
    let (mut random, mut enclosed) = (Random::new(23), 0);
    for round in 0..200 {
        // Near a Hilbert matrix, the leading block ranges from harmless to hopeless.
        let (n, noise) = (4 + round % 12, -(round as i64 % 70));
        let a = Array2::from_shape_fn((n, n), |(i, j)| {
            Rational::from(1) / Rational::from((i + j + 1) as i64)
                + Rational::from(random.between(-9, 9)).times_power_of_two(noise)
        });
        let (set, free) = (Vec::from_iter(0..n - 3), Vec::from_iter(n - 3..n));
        let Some(s) =
            enclose_complement(&Mat::from_fn(n, n, |i, j| a[[i, j]].to_f64()), &set, &free)
        else {
            continue;
        };
        let x = solve(&submatrix(&a, &set, &set), &submatrix(&a, &set, &free), &Control::new())
            .unwrap();
        let taken = product(&submatrix(&a, &free, &set), &x).unwrap();
        for ((i, j), taken) in taken.indexed_iter() {
            let error = &a[[free[i], free[j]]] - taken - s.mid[(i, j)].to_exact().unwrap();
            assert!(error.abs() <= s.radius[(i, j)].to_exact().unwrap(), "{round}");
        }
        enclosed += 1;
    }
    assert!(enclosed > 150);
}

/// Its minors are 1, but for the determinant, which is `1 - (-weight)^n`.
#[test]
fn a_long_cycle_is_decided() {
    for (n, holds) in [(101, true), (100, false)] {
        let a = Array2::from_shape_fn((n, n), |(i, j)| {
            Rational::from(i64::from(i == j) + 2 * i64::from((i + 1) % n == j))
        });
        let found = run(&a, LEAF_ORDER, &CheckOptions::new()).unwrap();
        assert_eq!(found, (!holds).then(|| (0..n).collect()));
    }
}

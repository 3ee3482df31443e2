//! The P-test against the exact table.

use std::collections::HashSet;

use matrix_kit::BigInt;
use matrix_kit::engine::num::Random;
use matrix_kit::num_traits::{Signed, Zero};
use ndarray::{Array2, Axis, array};
use p_matrix::*;
use principal_minors::{minors, position};

fn exact(a: Array2<i64>) -> Array2<BigRational> {
    a.map(|&x| BigRational::from_integer(x.into()))
}

/// Checks both questions, with and without shortcuts and in shards, and returns the steps used.
fn assert_right(a: &Array2<BigRational>) -> Vec<(bool, Proof)> {
    let table = minors(a).unwrap();
    let mut used = Vec::new();
    for p0 in [false, true] {
        let bad: Vec<_> = table
            .iter()
            .filter(|(_, x)| x.is_negative() || !p0 && x.is_zero())
            .map(|x| x.0)
            .collect();
        let options = CheckOptions::new().with_p0(p0);
        let verdict = check_with(a, &options).unwrap();
        assert_eq!(verdict.holds(), bad.is_empty(), "{a}");
        assert!(
            verdict
                .witness()
                .is_none_or(|w| bad.iter().any(|set| set == w.indices()) && w.verify(a).unwrap())
        );
        used.push((verdict.holds(), verdict.proved_by()));

        for parts in [1, 3] {
            for part in 0..parts {
                let shard = options.clone().with_exhaustive(true).with_shard((part, parts));
                let [start, end] =
                    [part, part + 1].map(|k| (u128::from(k) << a.nrows()) / u128::from(parts));
                let first =
                    bad.iter().find(|set| (start..end).contains(&(position(set).unwrap() + 1)));
                let verdict = check_with(a, &shard).unwrap();
                assert_eq!(verdict.holds(), first.is_none(), "{a}");
                // It is the shard's first bad set, without the indices that can go.
                if let Some((witness, first)) = verdict.witness().zip(first) {
                    let set = witness.indices();
                    let is_within = |x: &[usize], y: &[usize]| x.iter().all(|k| y.contains(k));
                    let is_smaller = |x: &Vec<usize>| x.len() + 1 == set.len() && is_within(x, set);
                    assert!(is_within(set, first) && bad.iter().any(|x| x == set), "{a}");
                    assert!(!bad.iter().any(is_smaller) && witness.verify(a).unwrap(), "{a}");
                }
            }
        }
    }
    used
}

fn candidate(kind: u64, n: usize, random: &mut Random) -> Array2<i64> {
    let mut draw = |shape, low, high| Array2::from_shape_fn(shape, |_| random.between(low, high));
    let (a, thin, eye) = (draw((n, n), -3, 3), draw((n, n / 2), -2, 2), Array2::<i64>::eye(n));
    let scales = draw((n, 1), 1, 4).mapv(|x| x.pow(4));
    match kind % 7 {
        0 => a + eye * draw((1, 1), 3, 8),
        1 => thin.dot(&thin.t()) - eye * draw((n, 1), 0, 9).mapv(|x| x / 9),
        2 => thin.dot(&thin.t()) + &a - a.t(),
        3 => (&a - &a.t() + eye * draw((n, 1), 0, 2)) * scales,
        4 => (eye * draw((1, 1), n as i64, 2 * n as i64) - a.mapv(i64::abs)) * scales.t(),
        5 => a.mapv(|x| x / 3) + eye,
        _ => thin.dot(&thin.t()) * scales,
    }
}

#[test]
fn every_step_decides_rightly() {
    let mut used = HashSet::new();
    for seed in 0..1400 {
        let mut random = Random::new(seed);
        let n = if seed < 1379 { random.below(9) } else { 12 };
        used.extend(assert_right(&exact(candidate(seed, n, &mut random))));
    }
    use Proof::*;
    let yes = [SmallMinors, Blocks, Symmetric, SymmetricPart, HMatrix, Exhaustive]
        .map(|proof| (true, proof));
    let no = [SmallMinors, Symmetric, TrailingMinor, Exhaustive].map(|proof| (false, proof));
    assert_eq!(used, yes.into_iter().chain(no).collect());
}

#[test]
fn one_minor_at_zero_or_next_to_it() {
    for seed in 0..45 {
        let mut random = Random::new(seed);
        let n = 7 + random.below(6);
        let noise = Array2::from_shape_fn((n, n), |_| random.between(-9, 9));
        let noise = if seed % 3 == 0 { &noise + &noise.t() } else { noise };
        let mut a = exact(noise + Array2::<i64>::eye(n) * 100)
            .map(|x| x / BigRational::from_integer(7.into()));

        // Lower one entry of the diagonal until the first minor vanishes.
        let (k, table) = (random.below(n), minors(&a).unwrap());
        let rest = |set: &[usize]| {
            table.get(&Vec::from_iter(set.iter().copied().filter(|&i| i != k))).cloned()
        };
        let slack =
            |(set, x): (Vec<usize>, &BigRational)| rest(&set).map_or(x.clone(), |rest| x / rest);
        a[[k, k]] -= table.iter().filter(|(set, _)| set.contains(&k)).map(slack).min().unwrap();
        let nudge = BigRational::new(1.into(), BigInt::from(10).pow(60));
        for (step, expected) in
            [(nudge.clone(), [true, true]), (-&nudge, [false, true]), (-&nudge, [false, false])]
        {
            a[[k, k]] += step;
            assert!(assert_right(&a).iter().map(|used| used.0).eq(expected));
        }
    }
}

#[test]
fn entries_beyond_the_range_of_doubles() {
    let mut random = Random::new(5);
    for kind in 0..28 {
        let powers: Vec<i32> = (0..16).map(|_| random.between(-700, 700) as i32).collect();
        let mut a = exact(candidate(kind, 8, &mut random));
        a.indexed_iter_mut().for_each(|((i, j), x)| {
            *x *= BigRational::from_integer(2.into()).pow(powers[i] + powers[8 + j])
        });
        assert_right(&a);
    }
}

#[test]
fn shortcuts_reach_where_no_walk_could() {
    let laplacian = Array2::from_shape_fn((90, 90), |(i, j)| [2, -1, 0][i.abs_diff(j).min(2)]);
    assert_eq!(check(&laplacian).unwrap().proved_by(), Proof::Symmetric);
    let exhaustive = CheckOptions::new().with_exhaustive(true);
    assert!(matches!(check_with(&laplacian, &exhaustive), Err(Error::Argument { .. })));
    let timed =
        exhaustive.with_control(Control::new().with_timeout(std::time::Duration::from_millis(20)));
    assert_eq!(check_with(&Array2::<u8>::eye(60), &timed), Err(Error::TimedOut));
    assert_eq!(
        check_with(&array![[1]], &CheckOptions::new().with_shard((2, 2))),
        Err(Error::Index { index: 2, len: 2 })
    );
}

#[test]
fn the_edges_of_each_step() {
    let exhaustive = CheckOptions::new().with_exhaustive(true);
    let p0 = exhaustive.with_p0(true).with_shard((0, u32::MAX));
    // A zero row or column ends a subtree, or these would take for ever.
    let strict = Array2::from_shape_fn((64, 64), |(i, j)| u8::from(i == 0 && j > 0));
    assert!(
        check_with(&strict, &p0).unwrap().holds() && check_with(&strict.t(), &p0).unwrap().holds()
    );
    assert_eq!(check(&Array2::<u8>::eye(2)).unwrap().proved_by(), Proof::SmallMinors);
    assert_eq!(check(&array![[2, 1, 0], [1, 2, 0], [0, 0, 1]]).unwrap().proved_by(), Proof::Blocks);

    let cycle = array![[1, 3, 0], [0, 1, 3], [3, 0, 1]];
    assert_eq!(screen(&cycle).unwrap(), Screening::Open(vec![vec![0, 1, 2]]));
}

/// None of these could be walked.
#[test]
fn large_matrices_are_decided() {
    let band = Array2::from_shape_fn((65, 65), |(i, j)| match j as i64 - i as i64 {
        0 => 1,
        1 => 4,
        -1 => -1,
        _ => 0,
    });
    assert_eq!(check(&band).unwrap().proved_by(), Proof::Hessenberg);
    assert!(check(&band).unwrap().holds());

    let p0 = CheckOptions::new().with_p0(true);
    let rank_one = Array2::from_shape_fn((65, 65), |(i, j)| ((i + 1) * (65 - j)) as i64);
    assert_eq!(check_with(&rank_one, &p0).unwrap().proved_by(), Proof::TotallyNonnegative);
    let signed = Array2::from_shape_fn((65, 65), |(i, j)| rank_one[[i, j]] * [1, -1][(i + j) % 2]);
    assert!(
        check_with(&rank_one, &p0).unwrap().holds() && check_with(&signed, &p0).unwrap().holds()
    );

    // The minor on a cycle with the weights 110, 110 and -110 is 100³ - 110³.
    let mut planted = Array2::<i64>::eye(65) * 100;
    (0..64).for_each(|i| (planted[[i, i + 1]], planted[[i + 1, i]]) = (1, -1));
    (planted[[0, 2]], planted[[2, 4]], planted[[4, 0]]) = (110, 110, -110);
    let verdict = check(&planted).unwrap();
    let witness = verdict.witness().unwrap();
    assert_eq!(
        (witness.indices(), witness.value().to_string()),
        (&[0, 2, 4][..], "-331000".into())
    );
}

#[test]
fn no_index_of_a_witness_can_be_left_out() {
    let (mut random, mut long) = (Random::new(26), 0);
    for round in 0..120 {
        let (n, rank) = (10 + round % 21, 6 + round % 17);
        let mut draw = |shape| Array2::from_shape_simple_fn(shape, || random.between(-9, 9));
        let (thin, noise) = (draw((n, rank)), draw((n, n)));
        let gram = thin.dot(&thin.t());
        let a = match round % 4 {
            0 => gram,
            1 => 9 * gram - Array2::<i64>::eye(n),
            2 => 9 * gram + noise,
            // A directed Laplacian, whose only minor of zero is its determinant.
            _ => Array2::from_diag(&noise.mapv(i64::abs).sum_axis(Axis(1))) - noise.mapv(i64::abs),
        };
        let verdict = check(&a).unwrap();
        let Some(set) = verdict.witness().map(Witness::indices) else { continue };
        let is_positive = |set: &[usize]| {
            let minor = matrix_kit::determinant(&a.select(Axis(0), set).select(Axis(1), set));
            minor.unwrap() > BigRational::default()
        };
        assert!(!is_positive(set), "{round}");
        assert!(
            (0..set.len()).all(|k| is_positive(&[&set[..k], &set[k + 1..]].concat())),
            "{round}"
        );
        long += usize::from(set.len() > 5);
    }
    assert!(long > 60, "{long}");
}

#[test]
fn a_long_symmetric_witness_is_shrunk_too() {
    let n = 140;
    let mut a = Array2::from_shape_fn((n, n), |(i, j)| [2, -1, 0][i.abs_diff(j).min(2)]);
    // A path's Laplacian is singular. One more index makes it indefinite, but is not needed.
    (a[[0, 0]], a[[n - 2, n - 2]], a[[n - 1, n - 1]]) = (1, 1, 1000);
    for a in [a.view(), a.slice(ndarray::s![..n - 1, ..n - 1])] {
        let witness = check(&a).unwrap().witness().unwrap().clone();
        assert_eq!(witness.indices(), Vec::from_iter(0..n - 1));
        assert_eq!(witness.value().to_string(), "0");
    }
}

#[test]
fn shards_follow_the_route_of_a_block() {
    let (search, walk) =
        (CheckOptions::new().with_p0(true), CheckOptions::new().with_exhaustive(true));
    assert_eq!([20, 31, 40, 64].map(|order| suited_shards(order, &walk)), [1, 1, 1 << 9, 1 << 31]);
    assert!((0..500).all(|order| suited_shards(order, &search) <= 16));
}

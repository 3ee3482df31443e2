//! Every small cell, and the points beside it, against all maximal minors.

use std::cmp::Ordering;
use std::collections::{BTreeMap, HashSet};

use matrix_kit::engine::num::Random;
use matrix_kit::num_traits::Zero;
use matrix_kit::{determinant, product};
use ndarray::{Array2, Axis};
use tn_positroid::{BigRational, Cell, Error, Outcome, check};

/// All diagrams that continue these rows to k of them.
fn cells(k: usize, n: usize, rows: &[Vec<bool>]) -> Vec<Cell> {
    if rows.len() == k {
        return Vec::from_iter(Cell::new(n, rows.to_vec()));
    }
    let next = (0..=rows.last().map_or(n - k, Vec::len)).flat_map(|len| {
        (0..1 << len).map(move |bits| Vec::from_iter((0..len).map(|j| bits >> j & 1 == 1)))
    });
    let longer =
        next.map(|row| [rows, &[row]].concat()).filter(|rows| Cell::new(n, rows.clone()).is_some());
    longer.flat_map(|rows| cells(k, n, &rows)).collect()
}

fn signs(a: &Array2<BigRational>) -> BTreeMap<Vec<usize>, Ordering> {
    let sets = (0..1u32 << a.ncols()).filter(|bits| bits.count_ones() as usize == a.nrows());
    let sets = sets.map(|bits| Vec::from_iter((0..a.ncols()).filter(|j| bits >> j & 1 == 1)));
    sets.map(|set| (set.clone(), determinant(&a.select(Axis(1), &set)).unwrap().cmp(&Zero::zero())))
        .collect()
}

/// Holds the outcome to the minors, and says whether it is a yes.
fn compare(a: &Array2<BigRational>) -> Option<Cell> {
    let (signs, n) = (signs(a), a.ncols());
    let cell = match check(a).unwrap() {
        Outcome::Nonnegative(cell) => cell,
        Outcome::Mixed(witness) => {
            assert!(signs[witness.positive()].is_gt() && signs[witness.negative()].is_lt(), "{a}");
            return None;
        }
    };
    assert!(
        signs.values().all(|sign| sign.is_ge()) || signs.values().all(|sign| sign.is_le()),
        "{a}"
    );
    let bases = Vec::from_iter(signs.iter().filter(|(_, sign)| sign.is_ne()).map(|(set, _)| set));
    for (start, first) in cell.necklace().iter().enumerate() {
        let weight = |set: &&&Vec<usize>| set.iter().map(|j| (j + n - start) % n).sum::<usize>();
        assert_eq!(first, *bases.iter().min_by_key(weight).unwrap(), "{a}");
    }
    let count = |j: &usize| bases.iter().filter(|set| set.contains(j)).count();
    assert_eq!(cell.loops(), Vec::from_iter((0..n).filter(|j| count(j) == 0)));
    assert_eq!(cell.coloops(), Vec::from_iter((0..n).filter(|j| count(j) == bases.len())));
    Some(cell)
}

#[test]
fn every_cell_is_found_again_and_its_neighbours_are_judged() {
    let (mut random, mut outside, mut inside) = (Random::new(40), 0, 0);
    let tiny = BigRational::new(1.into(), matrix_kit::BigInt::from(10).pow(40));
    for (k, n) in (1..=6).flat_map(|n| (1..=n).map(move |k| (k, n))) {
        for cell in cells(k, n, &[]) {
            let mut a = cell
                .point(&Vec::from_iter((0..cell.dimension()).map(|_| random.between(1, 9))))
                .unwrap();
            let mixing = Array2::from_shape_fn((k, k), |(i, j)| match i + j + 1 == k {
                true => 2,
                false => random.between(-2, 2) * i64::from(i + j < k),
            });
            let mixing = mixing.map(|&x| BigRational::from_integer(x.into()));
            assert_eq!(compare(&product(&mixing, &a).unwrap()).as_ref(), Some(&cell));
            assert_eq!(check(&a), Ok(Outcome::Nonnegative(cell)));

            a[[random.below(k), random.below(n)]] +=
                if random.below(2) == 0 { tiny.clone() } else { -&tiny };
            *if compare(&a).is_some() { &mut inside } else { &mut outside } += 1;
        }
    }
    assert!(inside > 500 && outside > 200, "{inside} and {outside}");
}

#[test]
fn the_cells_are_as_many_as_the_decorated_permutations() {
    for (k, n, count) in [(2, 4, 33), (2, 6, 473), (3, 6, 883), (4, 8, 44_929)] {
        let names = Vec::from_iter(
            cells(k, n, &[]).iter().map(|cell| (cell.permutation(), cell.coloops())),
        );
        assert_eq!((names.len(), HashSet::<_>::from_iter(&names).len()), (count, count));
    }
}

#[test]
fn sparse_matrices_of_small_entries() {
    let mut random = Random::new(4);
    for round in 0..1500 {
        let entry = |_| BigRational::from_integer([0, 0, 0, 1, 1, -1, 2][random.below(7)].into());
        let a = Array2::from_shape_fn((2 + round % 3, 5 + round % 4), entry);
        match signs(&a).values().all(|sign| sign.is_eq()) {
            true => assert!(matches!(check(&a), Err(Error::Argument { .. }))),
            false => _ = compare(&a),
        }
    }
}

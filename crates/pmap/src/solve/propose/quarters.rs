//! A close solution of a long product in doubles, from four lists, after Schroeppel and Shamir.
//!
//! The logarithms of the ratios must add up to zero. The classes fall into four parts, each with a list of 2^b sums.
//! A round takes the pairs from the first two lists that lie in one narrow arc, and those from the last two that lie
//! opposite, and matches them. So it looks at 2^3b choices in 2^b steps. A long product has many close solutions
//! by chance, and the search ends at the first that will do.

use std::f64::consts::TAU;

use matrix_kit::engine::parallel::prelude::*;
use matrix_kit::{Control, Result};
use num_complex::Complex64;
use principal_minors::engine::scalar::wrapped;

use crate::solve::triangles::factor::{TURN_PER_RADIAN, Turn, in_arc, turn_of};

/// Each list has the choices of at most so many classes.
const MOST_BITS: usize = 17;

/// The rounds of a batch run side by side, and take about 2 to this power of steps.
const BATCH_BITS: usize = 18;

/// So many batches look for a closer solution, even if one would do.
const LEAST_BATCHES: usize = 4;

/// That is enough for all choices of 57 classes, and for a miss of 1e-8 with more.
const MOST_BATCHES: usize = 1024;

/// No solution is sought that is closer than this.
const ROUNDING: f64 = 1e-13;

/// Only equal sums make a round compare more than so many pairs for each step.
const MOST_PAIRS: usize = 16;

/// A sum of logarithms, and the choices that give it.
#[derive(Clone, Copy)]
struct Sum {
    /// The turns of the sum and of its conjugate. Both are spread round the circle, even for real or imaginary sums.
    turns: [Turn; 2],
    chosen: u64,
}

impl Sum {
    fn of(logarithm: Complex64, chosen: u64) -> Self {
        Self { turns: [turn_of(logarithm), turn_of(logarithm.conj())], chosen }
    }

    fn plus(self, other: Self) -> Self {
        let turns = [0, 1].map(|k| self.turns[k].wrapping_add(other.turns[k]));
        Self { turns, chosen: self.chosen | other.chosen }
    }
}

/// Which terms to add to `base`, so that it comes within `goal` of a multiple of 2πi. The opposite choice must do as well.
pub(crate) fn closest(
    mut base: Complex64,
    terms: &[Complex64],
    goal: f64,
    control: &Control,
) -> Result<Option<Vec<bool>>> {
    // The largest terms are balanced greedily, so that the others can make up for them.
    let mut fixed = Vec::from_iter(0..terms.len());
    fixed.sort_by(|&i, &j| terms[j].re.abs().total_cmp(&terms[i].re.abs()));
    let free = fixed.split_off(terms.len().saturating_sub(4 * MOST_BITS).max(1));
    let (mut choice, mut excess) = (vec![false; terms.len()], 0.0);
    for k in fixed {
        choice[k] = excess * terms[k].re < 0.0;
        excess += if choice[k] { terms[k].re } else { -terms[k].re };
        base += terms[k] * f64::from(choice[k]);
    }

    let quarters = Quarters::new(base, free.iter().map(|&k| terms[k]).collect(), control)?;
    let rounds = 1 << quarters.bits;
    let batch = rounds.min(1 << (BATCH_BITS - quarters.bits));
    let batches = MOST_BATCHES.min(rounds / batch);
    let mut best: Option<(f64, u128)> = None;
    for count in 0..batches {
        control.report("matching the cycles", count as f64 / batches as f64)?;
        let limit = best.map_or(goal, |(distance, _)| distance);
        let arcs = (count * batch..(count + 1) * batch).into_par_iter().shared();
        let found: Vec<_> = arcs.filter_map(|arc| quarters.closest_in(arc as u64, limit)).collect();
        best = best.into_iter().chain(found).min_by(|x, y| x.0.total_cmp(&y.0));
        if best.is_some_and(|(distance, _)| distance <= ROUNDING || count + 1 >= LEAST_BATCHES) {
            break;
        }
    }
    Ok(best.map(|(_, chosen)| {
        free.iter().enumerate().for_each(|(bit, &k)| choice[k] = chosen >> bit & 1 == 1);
        choice
    }))
}

struct Quarters {
    base: Complex64,
    terms: Vec<Complex64>,
    /// Each in the order of its first turns. The first list has the base.
    lists: [Vec<Sum>; 4],
    /// The terms of the first two lists.
    half: usize,
    /// The circle is cut into 2 to this power of arcs.
    bits: usize,
}

impl Quarters {
    fn new(base: Complex64, terms: Vec<Complex64>, control: &Control) -> Result<Self> {
        let bits = (terms.len() / 4).max(1);
        let lists = 8 + 4 * rayon::current_num_threads();
        control.afford(
            "the choices of the cycles",
            (lists * size_of::<Sum>()) as u128 * (1 << bits),
        )?;
        let mark = |part: usize| terms.len() * part / 4;
        let lists = [0, 1, 2, 3].map(|part| {
            let mut sums = vec![Sum::of(if part == 0 { base } else { Complex64::ZERO }, 0)];
            for (k, &term) in terms.iter().enumerate().take(mark(part + 1)).skip(mark(part)) {
                // Each half numbers its own bits.
                let term = Sum::of(term, 1 << (k - mark(part / 2 * 2)));
                sums.extend(Vec::from_iter(sums.iter().map(|sum| sum.plus(term))));
            }
            sums.sort_unstable_by_key(|sum| (sum.turns[0], sum.chosen));
            // Equal terms give equal sums, of which one is enough.
            let rounding = (ROUNDING * TURN_PER_RADIAN) as Turn;
            sums.dedup_by(|x, y| (0..2).all(|k| x.turns[k].abs_diff(y.turns[k]) <= rounding));
            sums
        });
        Ok(Self { base, half: mark(2), terms, lists, bits })
    }

    /// The distance and the choices of the closest solution whose first half lies in an arc, if it is within `limit`.
    fn closest_in(&self, arc: u64, mut limit: f64) -> Option<(f64, u128)> {
        let reach_of = |limit: f64| (2.0 * (limit.min(0.1) + 1e-14) * TURN_PER_RADIAN) as Turn;
        let (length, start) = (1 << (64 - self.bits), arc << (64 - self.bits));
        let margin = reach_of(limit).min(length / 2);
        let opposite = start.wrapping_add(length + margin).wrapping_neg();
        let mut left = pairs(&self.lists[0], &self.lists[1], start, length - 1);
        let mut right = pairs(&self.lists[2], &self.lists[3], opposite, length - 1 + 2 * margin);
        left.sort_unstable_by_key(|sum| sum.turns[1].wrapping_neg());
        right.sort_unstable_by_key(|sum| sum.turns[1]);

        let (mut best, mut pairs_left) = (None, MOST_PAIRS * (left.len() + right.len()) + 4096);
        for x in left {
            let reach = reach_of(limit);
            let from = x.turns[1].wrapping_add(reach).wrapping_neg();
            for y in in_arc(&right, |sum| sum.turns[1], from, 2 * reach).take(pairs_left) {
                pairs_left -= 1;
                if (x.plus(*y).turns[0] as i64).unsigned_abs() > reach {
                    continue;
                }
                let chosen = u128::from(x.chosen) | u128::from(y.chosen) << self.half;
                let distance = self.distance(chosen);
                if distance <= limit.min(ROUNDING) {
                    return Some((distance, chosen));
                } else if distance <= limit {
                    (best, limit) = (Some((distance, chosen)), distance);
                }
            }
        }
        best
    }

    fn distance(&self, chosen: u128) -> f64 {
        let terms = self.terms.iter().enumerate().filter(|(bit, _)| chosen >> bit & 1 == 1);
        let sum = terms.fold(self.base, |sum, (_, term)| sum + term);
        sum.re.hypot(wrapped(sum.im, TAU))
    }
}

/// The sums of one from each list whose first turn is in an arc.
fn pairs(first: &[Sum], second: &[Sum], start: Turn, length: Turn) -> Vec<Sum> {
    let with = |&x: &Sum| {
        in_arc(second, |sum| sum.turns[0], start.wrapping_sub(x.turns[0]), length)
            .map(move |&y| x.plus(y))
    };
    first.iter().flat_map(with).take(MOST_PAIRS * second.len()).collect()
}

#[cfg(test)]
mod tests {
    use matrix_kit::engine::num::Random;

    use super::*;

    #[test]
    fn it_finds_the_closest_choice_of_a_plain_list() {
        let mut random = Random::new(1);
        for round in 0..60 {
            let (count, [re, im]) =
                (9 + round % 6, [[1.0, 1.0], [1.0, 0.0], [0.0, 1.0]][round % 3]);
            let mut part = |size: f64| size * (6.0 * random.unit() - 3.0);
            let terms = Vec::from_iter((0..count).map(|_| Complex64::new(part(re), part(im))));
            let base = -0.5 * terms.iter().sum::<Complex64>();
            let distance = |choice: &[bool]| {
                let chosen = terms.iter().zip(choice).map(|(term, &is_in)| term * f64::from(is_in));
                (base + chosen.sum::<Complex64>()).exp().ln().norm()
            };
            let choice = |bits: usize| Vec::from_iter((0..count).map(|k| bits >> k & 1 == 1));
            let least = (0..1 << count).map(|bits| distance(&choice(bits))).fold(0.1, f64::min);
            let search = |goal: f64| closest(base, &terms, goal, &Control::new()).unwrap();
            assert_eq!(search(0.99 * least), None);
            if least < 0.1 {
                assert!(
                    (distance(&search(1.01 * least).unwrap()) - least).abs() < 1e-12,
                    "{round}"
                );
            }
        }
    }
}

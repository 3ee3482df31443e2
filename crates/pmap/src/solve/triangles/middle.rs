//! The solutions of one product, by meeting in the middle: about 2^(k/2) steps for k classes.

use matrix_kit::engine::parallel::prelude::*;
use matrix_kit::{Control, Result};

use super::factor::{Arithmetic, Factor, TURN_PER_RADIAN, in_arc};
use super::product::Product;

/// A longer product would take too much memory.
pub(crate) const MOST_CLASSES: usize = 45;

/// No closer solution is sought than one within this distance of 1, for each class.
const ROUNDING: f64 = 1e-15;

/// Each meeting may compare this many pairs on average. Only equal products in doubles come near it.
const MOST_PAIRS: usize = 16;

/// Up to `most` solutions, the closest first, and none with its opposite. If there are fewer, those are all that
/// there are. The product has at most [`MOST_CLASSES`].
pub(crate) fn solutions<F: Factor>(
    product: &Product<F>,
    most: usize,
    control: &Control,
) -> Result<Vec<Vec<bool>>> {
    // The first class keeps its first choice.
    let free = Vec::from_iter(1..product.classes.len());
    let (low, high) = free.split_at(free.len() / 2);
    control.afford(
        "the choices of the cycles",
        2 * size_of::<(u64, usize)>() as u128 * (1 << high.len()),
    )?;
    // A solution is where the value times a product of low ratios is a product of inverses of high ones.
    let ratio = |&k: &usize| product.ratios[k].clone();
    let left = Subsets::new(product.base.clone(), low.iter().map(ratio).collect());
    let right = Subsets::new(F::one(), high.iter().map(|k| F::one() / ratio(k)).collect());
    let (left_keys, right_keys) = (left.by_key(), right.by_key());

    let is_exact = F::ARITHMETIC != Arithmetic::Rounded;
    let close_enough = if is_exact { 0.0 } else { ROUNDING * product.classes.len() as f64 };
    let (mut best, mut limit) = (Vec::<(f64, [usize; 2])>::new(), product.slack);
    let mut pairs_left = MOST_PAIRS * right_keys.len() + (1 << 20);
    'meeting: for (count, &(key, left_set)) in left_keys.iter().enumerate() {
        if count % 4096 == 4095 {
            control.report("matching the cycles", count as f64 / left_keys.len() as f64)?;
        }
        // The keys lie on a circle.
        let reach =
            if is_exact { 0 } else { (2.0 * (limit.min(1.0) + 1e-14) * TURN_PER_RADIAN) as u64 };
        for &(_, right_set) in
            in_arc(&right_keys, |&(key, _)| key, key.wrapping_sub(reach), 2 * reach)
        {
            let (x, y) = (left.product(left_set), right.product(right_set));
            let distance = if is_exact { f64::from(x != y) } else { (x / y).distance_from_one() };
            if distance <= limit {
                let place = best.partition_point(|&(other, _)| other <= distance);
                best.insert(place, (distance, [left_set, right_set]));
                best.truncate(most);
                if best.len() == most {
                    limit = best[most - 1].0;
                }
            }
            pairs_left -= 1;
            if pairs_left == 0 || best.len() == most && limit <= close_enough {
                break 'meeting;
            }
        }
    }

    let solution = |(_, sets): (f64, [usize; 2])| {
        let mut choice = vec![false; product.classes.len()];
        for (places, set) in [low, high].into_iter().zip(sets) {
            places.iter().enumerate().for_each(|(bit, &k)| choice[k] = set >> bit & 1 == 1);
        }
        choice
    };
    Ok(best.into_iter().map(solution).collect())
}

/// The products of a number with each subset of some factors. They are kept as those of two halves.
struct Subsets<F> {
    low: Vec<F>,
    high: Vec<F>,
}

impl<F: Factor> Subsets<F> {
    fn new(start: F, factors: Vec<F>) -> Self {
        let products = |start: F, factors: &[F]| {
            let mut products = vec![start];
            for factor in factors {
                products
                    .extend(Vec::from_iter(products.iter().map(|x| x.clone() * factor.clone())));
            }
            products
        };
        let (low, high) = factors.split_at(factors.len() / 2);
        Self { low: products(start, low), high: products(F::one(), high) }
    }

    /// The bits of `set` pick the factors.
    fn product(&self, set: usize) -> F {
        self.low[set % self.low.len()].clone() * self.high[set / self.low.len()].clone()
    }

    /// Each subset with the key of its product, in the order of those.
    fn by_key(&self) -> Vec<(u64, usize)> {
        let sets =
            (0..self.low.len() * self.high.len()).into_par_iter().with_min_len(4096).shared();
        let mut keys: Vec<_> = sets.map(|set| (self.product(set).key(), set)).collect();
        keys.par_sort_unstable();
        keys
    }
}

#[cfg(test)]
mod tests {
    use matrix_kit::Rational;
    use matrix_kit::engine::num::Random;
    use num_complex::Complex64;

    use super::*;
    use crate::solve::triangles::product::tests::{plain_solutions, planted};

    #[test]
    fn it_finds_just_the_solutions_that_a_plain_list_has() {
        let mut random = Random::new(1);
        for round in 0..200 {
            let product = planted(1 + round % 11, &mut random);
            let double = |x: &Rational| Complex64::from(x.to_f64());
            let (base, ratios) =
                (double(&product.base), product.ratios.iter().map(double).collect());
            let rounded = Product { base, ratios, classes: product.classes.clone(), slack: 1e-12 };
            let expected = plain_solutions(&product);
            let control = Control::new();
            for found in [solutions(&product, 9999, &control), solutions(&rounded, 9999, &control)]
            {
                let opposite = |choice: &Vec<bool>| choice.iter().map(|x| !x).collect();
                let mut found = found.unwrap();
                found.extend(Vec::from_iter(found.iter().map(opposite)));
                found.sort();
                assert_eq!(found, expected);
            }
        }
    }
}

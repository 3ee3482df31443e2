//! Confirms a rank modulo many primes, with one in each vector lane.
//!
//! The pivots are known, so every lane takes the same steps.

use std::sync::atomic::{AtomicUsize, Ordering};

use matrix_kit::engine::num::Prime;
use matrix_kit::engine::num::lanes::{
    BUNDLE, Modulus, PRIME_BITS, constant, lanes, primes, vector, vectorized,
};
use matrix_kit::engine::parallel::prelude::*;
use matrix_kit::{Control, Integer, Result};
use pulp::{Simd, WithSimd};

/// A digit times a constant is within what a sum of products takes.
const DIGIT_BITS: usize = 47;

/// A symmetric matrix with its pivots first, as the digits of its lower triangle.
pub(super) struct RankTest<'a> {
    n: usize,
    rank: usize,
    digits: usize,
    /// For each bundle of rows, the digits of the denominators, and then those of each column.
    bundles: Vec<Vec<[f64; BUNDLE]>>,
    /// The product of the primes must have so many bits.
    bits: usize,
    control: &'a Control,
}

/// A digit of a number, with the sign of that.
fn digit(x: &Integer, place: usize) -> f64 {
    let limb = |k: usize| u128::from(x.limbs().get(k).copied().unwrap_or(0));
    let (word, shift) = (place * DIGIT_BITS / 64, place * DIGIT_BITS % 64);
    let size = ((limb(word) | limb(word + 1) << 64) >> shift) as u64 & ((1 << DIGIT_BITS) - 1);
    size as f64 * f64::from(x.sign() as i8)
}

impl<'a> RankTest<'a> {
    /// Row i of the matrix is `rows[i] / denominators[i]`. There is no test if it would not fit in memory.
    pub(super) fn new(
        rows: &[Vec<Integer>],
        denominators: &[Integer],
        pivots: &[usize],
        bits: usize,
        control: &'a Control,
    ) -> Option<Self> {
        let n = rows.len();
        let digits = rows
            .iter()
            .flatten()
            .chain(denominators)
            .map(Integer::bits)
            .max()?
            .div_ceil(DIGIT_BITS);
        let bytes =
            n as u128 * n as u128 * (4 * digits + 32 * rayon::current_num_threads()) as u128;
        control.afford("the residues", bytes).ok()?;
        let order =
            Vec::from_iter(pivots.iter().copied().chain((0..n).filter(|i| !pivots.contains(i))));
        let bundle = |first: usize| {
            // The last row fills what is left of its bundle.
            let own: [usize; BUNDLE] = std::array::from_fn(|k| order[(first + k).min(n - 1)]);
            let columns = order[..n.min(first + BUNDLE)].iter().map(|&j| own.map(|i| &rows[i][j]));
            let numbers = [own.map(|i| &denominators[i])].into_iter().chain(columns);
            numbers
                .flat_map(|numbers| (0..digits).map(move |place| numbers.map(|x| digit(x, place))))
                .collect()
        };
        let bundles = (0..n).into_par_iter().step_by(BUNDLE).shared().map(bundle).collect();
        Some(Self { n, rank: pivots.len(), digits, bundles, bits, control })
    }

    /// Whether, modulo each of these primes, the pivots are nonzero and leave a complement of zeros.
    #[inline(always)]
    fn passes<S: Simd>(&self, simd: S, primes: &[Prime]) -> Result<bool> {
        let (m, rank) = (Modulus::new(simd, |lane| primes[lane].get() as f64), self.rank);
        let place_value = |prime: &Prime, place: usize| {
            constant(prime, prime.pow(prime.of_word(2), (place * DIGIT_BITS) as u64))
        };
        let place_values = Vec::from_iter(
            (0..self.digits).map(|place| vector::<S>(|lane| place_value(&primes[lane], place))),
        );
        let zeros = [simd.splat_f64s(0.0); BUNDLE];
        let mut scales = vec![zeros; self.bundles.len()];
        for (scales, bundle) in scales.iter_mut().zip(&self.bundles) {
            *scales = residues(m, &place_values, bundle);
            if !m.invert(scales, &mut { zeros }) {
                return Ok(false);
            }
        }

        // For each bundle its rows of L, and the entries of D.
        let mut lower: Vec<Vec<[S::f64s; BUNDLE]>> = vec![Vec::new(); self.bundles.len()];
        let (mut values, mut weighted, mut column) = (Vec::new(), Vec::new(), scales.clone());
        for j in 0..self.n {
            self.control.check()?;
            let (first, own) = (j / BUNDLE, j % BUNDLE);
            weighted.clear();
            for (multipliers, &value) in lower[first].iter().zip(&values) {
                weighted.push(m.reduce(m.mul(multipliers[own], value)));
            }
            for b in first..self.bundles.len() {
                let entries = residues(m, &place_values, &self.bundles[b][(j + 1) * self.digits..]);
                let taken = m.dots(weighted.iter().copied().zip(lower[b].iter().copied()));
                for k in 0..BUNDLE {
                    column[b][k] = m.sub(m.mul(entries[k], scales[b][k]), taken[k]);
                }
            }
            if j >= rank {
                if !column.as_flattened()[j..].iter().all(
                    #[inline(always)]
                    |&x| m.is_zero(x),
                ) {
                    return Ok(false);
                }
                continue;
            }
            let value = m.reduce(column[first][own]);
            if lanes::<S>(&value).contains(&0.0) {
                return Ok(false);
            }
            let inverse = m.inverse(value);
            values.push(value);
            for (rows, entries) in lower[first..].iter_mut().zip(&mut column[first..]) {
                for entry in entries.iter_mut() {
                    *entry = m.reduce(m.mul(*entry, inverse));
                }
                rows.push(*entries);
            }
        }
        Ok(true)
    }
}

/// Those of a bundle of numbers, from the first of these digits.
#[inline(always)]
fn residues<S: Simd>(
    m: Modulus<S>,
    place_values: &[S::f64s],
    digits: &[[f64; BUNDLE]],
) -> [S::f64s; BUNDLE] {
    let simd = m.simd;
    m.dots(place_values.iter().zip(digits).map(
        #[inline(always)]
        |(&value, &[a, b, c, d])| {
            (
                value,
                [simd.splat_f64s(a), simd.splat_f64s(b), simd.splat_f64s(c), simd.splat_f64s(d)],
            )
        },
    ))
}

/// Whether the rank is proved. If not, a prime may just have been unlucky.
impl WithSimd for &RankTest<'_> {
    type Output = Result<bool>;

    fn with_simd<S: Simd>(self, simd: S) -> Result<bool> {
        let count =
            ((self.bits as f64 / PRIME_BITS).ceil() as usize).next_multiple_of(S::F64_LANES);
        let (primes, done) = (Vec::from_iter(primes().take(count)), AtomicUsize::new(0));
        if primes.len() < count {
            return Ok(false);
        }
        let passes = |primes: &[Prime]| {
            self.control.report(
                "proving the rank",
                done.fetch_add(primes.len(), Ordering::Relaxed) as f64 / count as f64,
            )?;
            vectorized(
                simd,
                #[inline(always)]
                || self.passes(simd, primes),
            )
        };
        primes
            .par_chunks(S::F64_LANES)
            .shared()
            .map(passes)
            .find_any(|passed| *passed != Ok(true))
            .unwrap_or(Ok(true))
    }
}

#[cfg(test)]
mod tests {
    use matrix_kit::Rational;
    use matrix_kit::engine::linalg::{Echelon, clear_denominators, product};
    use matrix_kit::engine::num::Random;
    use ndarray::Array2;

    use super::*;

    #[test]
    fn every_width_agrees_with_exact_elimination() {
        let (mut random, control) = (Random::new(1), Control::new());
        for case in 0..40 {
            let n = 2 + random.below(22);
            let rank = 1 + random.below(n - 1);
            let entry = |(i, _)| {
                Rational::from(random.bits() as i64).pow(1 + case % 7) / Rational::from(1 + i % 3)
            };
            let b = Array2::from_shape_fn((n, rank), entry);
            let mut a = product(&b, &b.t()).unwrap();
            a[[n - 1, n - 1]] += &Rational::from(case % 2);
            let is_right = Echelon::reduced(&a, &control).unwrap().pivot_cols().len() == rank;
            let (rows, denominators): (Vec<_>, Vec<_>) =
                a.rows().into_iter().map(clear_denominators).unzip();
            let test =
                &RankTest::new(&rows, &denominators, &Vec::from_iter(0..rank), 500, &control)
                    .unwrap();
            let found = [
                pulp::Arch::new().dispatch(test),
                test.with_simd(pulp::Scalar),
                test.with_simd(pulp::Scalar512b),
            ];
            assert_eq!(found.map(Result::unwrap), [is_right; 3]);
        }
    }
}

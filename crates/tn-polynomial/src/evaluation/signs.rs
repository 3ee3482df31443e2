//! The signs of the coefficients of a polynomial, from its values.
//!
//! Garner's method writes a number in the mixed radix of the primes, with digits of either sign that
//! are about half a prime at most. Its sign is that of its highest nonzero digit.

use bytemuck::Zeroable;
use matrix_kit::engine::num::lanes::{BUNDLE, lanes, vectorized};
use pulp::Simd;

use super::block::Values;
use super::tables::{Digit, Size, Tables};
use super::transform::truncated_inverse;

type Bundle<S> = [<S as Simd>::f64s; BUNDLE];

/// Room for the work on one polynomial.
pub(super) struct Signs<S: Simd> {
    transform: Vec<S::f64s>,
    /// For each bundle of coefficients, a residue for each prime, which turns into a digit.
    bundles: Vec<Bundle<S>>,
}

impl<S: Simd> Default for Signs<S> {
    fn default() -> Self {
        Self { transform: Vec::new(), bundles: Vec::new() }
    }
}

impl<S: Simd> Signs<S> {
    /// Whether a polynomial of this size has a negative coefficient.
    pub(super) fn has_negative(
        &mut self,
        tables: &Tables<S>,
        values: Values<S>,
        size: Size,
    ) -> bool {
        let (simd, width) = (tables.groups[0].modulus.simd, BUNDLE * S::F64_LANES);
        let primes = size.groups::<S>() * S::F64_LANES;
        let len = size.points.div_ceil(width) * primes;
        self.bundles.resize(self.bundles.len().max(len), Zeroable::zeroed());
        let bundles = &mut self.bundles[..len];
        bundles[len - primes..].fill(Zeroable::zeroed());

        for (number, group) in tables.groups[..size.groups::<S>()].iter().enumerate() {
            self.transform.clear();
            self.transform.extend_from_slice(&values.group(number)[..size.points]);
            self.transform.resize(size.points.next_power_of_two(), Zeroable::zeroed());
            truncated_inverse(group, &mut self.transform, 0, size.points);
            // The lanes held primes, and from here on they hold coefficients.
            let coefficients =
                self.transform[..size.points].chunks(width).zip(group.untwist.chunks(width));
            vectorized(
                simd,
                #[inline(always)]
                || {
                    for ((twisted, untwist), bundles) in
                        coefficients.zip(bundles.chunks_exact_mut(primes))
                    {
                        let residues: &mut [f64] = bytemuck::cast_slice_mut(
                            &mut bundles[number * S::F64_LANES..][..S::F64_LANES],
                        );
                        for (k, (&x, &factor)) in twisted.iter().zip(untwist).enumerate() {
                            for (lane, &residue) in
                                lanes::<S>(&group.modulus.mul(x, factor)).iter().enumerate()
                            {
                                residues[lane * width + k % width] = residue;
                            }
                        }
                    }
                },
            );
        }
        vectorized(
            simd,
            #[inline(always)]
            || {
                let mut least = simd.splat_f64s(0.0);
                for residues in bundles.chunks_exact_mut(primes) {
                    for top in highest_digits(simd, &tables.digits[..size.primes], residues) {
                        least = simd.min_f64s(least, top);
                    }
                }
                simd.reduce_min_f64s(least) < 0.0
            },
        )
    }
}

/// Turns residues into digits, and gives the highest nonzero one of each number.
#[inline(always)]
fn highest_digits<S: Simd>(simd: S, digits: &[Digit<S>], numbers: &mut [Bundle<S>]) -> Bundle<S> {
    let zero = simd.splat_f64s(0.0);
    let mut highest = [zero; BUNDLE];
    for (place, Digit { modulus, weights }) in digits.iter().enumerate() {
        // A residue is at most 9p/16, and a weight p/2.
        let low = modulus.dots(weights.iter().zip(&*numbers).map(
            #[inline(always)]
            |(&weight, &term)| (simd.splat_f64s(weight), term),
        ));
        numbers[place] = low;
        for k in 0..BUNDLE {
            highest[k] = simd.select_f64s(simd.equal_f64s(low[k], zero), highest[k], low[k]);
        }
    }
    highest
}

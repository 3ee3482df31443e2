//! Arithmetic modulo primes below 2^48, on integers that are held in doubles.
//!
//! A residue may be any integer of at most 2p in size, and a constant is at most p/2.

use pulp::Simd;

use super::Prime;

/// Each of [`primes`] is below 2^48, and above 2 to this power.
pub const PRIME_BITS: f64 = 47.99;

/// Each is 1 modulo this.
pub const ROOT_ORDER: usize = 1 << 20;

/// So many sums run side by side, since each waits on its products.
pub const BUNDLE: usize = 4;

/// A sum that starts here keeps the multiples of 2^47, as long as it moves by less than 2^98.
const ANCHOR: f64 = 3.0 * (1u128 << 98) as f64;

/// So many products of at most 9/8 of 2^94 stay within that.
const MOST_TERMS: usize = 14;

/// Adding this rounds a double of at most 2^51 in size to an integer.
const ROUNDER: f64 = 1.5 * (1u64 << 52) as f64;

/// From the greatest down. There are over 100,000.
pub fn primes() -> impl Iterator<Item = Prime> {
    let candidates = (1..).map(|k| (1 << 48) - k * ROOT_ORDER as u64 + 1);
    candidates.take_while(|&p| (p as f64).log2() > PRIME_BITS).filter_map(Prime::new)
}

/// The constant for a residue of a [`Prime`].
pub fn constant(prime: &Prime, residue: u64) -> f64 {
    let value = prime.value(residue);
    if value > prime.get() / 2 { -((prime.get() - value) as f64) } else { value as f64 }
}

/// A prime in each lane.
#[derive(Clone, Copy)]
pub struct Modulus<S: Simd> {
    /// The instructions.
    pub simd: S,
    p: S::f64s,
    reciprocal: S::f64s,
}

/// Runs a closure with the vector instructions switched on. The bound makes it `FnOnce` alone, since
/// any other is called through a shim that is not inlined.
#[inline(always)]
pub fn vectorized<S: Simd, R>(simd: S, work: impl FnOnce() -> R) -> R {
    simd.vectorize(work)
}

/// The numbers in a vector.
pub fn lanes<S: Simd>(vector: &S::f64s) -> &[f64] {
    bytemuck::cast_slice(std::slice::from_ref(vector))
}

/// The vector with `value(k)` in lane k.
pub fn vector<S: Simd>(mut value: impl FnMut(usize) -> f64) -> S::f64s {
    let mut vector: S::f64s = bytemuck::Zeroable::zeroed();
    let lanes: &mut [f64] = bytemuck::cast_slice_mut(std::slice::from_mut(&mut vector));
    lanes.iter_mut().enumerate().for_each(|(k, lane)| *lane = value(k));
    vector
}

impl<S: Simd> Modulus<S> {
    /// With `prime(k)` in lane k.
    pub fn new(simd: S, prime: impl Fn(usize) -> f64) -> Self {
        Self { simd, p: vector::<S>(&prime), reciprocal: vector::<S>(|k| prime(k).recip()) }
    }

    /// The sum, which is not reduced.
    #[inline(always)]
    pub fn add(self, x: S::f64s, y: S::f64s) -> S::f64s {
        self.simd.add_f64s(x, y)
    }

    /// The difference, which is not reduced.
    #[inline(always)]
    pub fn sub(self, x: S::f64s, y: S::f64s) -> S::f64s {
        self.simd.sub_f64s(x, y)
    }

    /// The same residue, for an integer of at most 2^51 p. The quotient has one relative error of 2^-53
    /// before it is rounded, so the result is at most `p/2 + |x| 2^-53`, and the fused operation gives it exactly.
    #[inline(always)]
    pub fn reduce(self, x: S::f64s) -> S::f64s {
        let rounder = self.simd.splat_f64s(ROUNDER);
        let quotient = self.sub(self.simd.mul_add_f64s(x, self.reciprocal, rounder), rounder);
        self.simd.negate_mul_add_f64s(quotient, self.p, x)
    }

    /// The product, which must be at most 8p². The result is at most `p/2 + |x y| / 16p`.
    #[inline(always)]
    pub fn mul(self, x: S::f64s, y: S::f64s) -> S::f64s {
        let high = self.simd.mul_f64s(x, y);
        let excess = self.simd.negate_mul_add_f64s(x, y, high);
        self.sub(self.reduce(high), excess)
    }

    /// Reduced sums of products. Each item has one factor for all sums, and one for each. A product
    /// must be at most 9/8 of 2^94, as it is for two results of [`reduce`](Self::reduce) on residues.
    #[inline(always)]
    pub fn dots(
        self,
        mut terms: impl ExactSizeIterator<Item = (S::f64s, [S::f64s; BUNDLE])>,
    ) -> [S::f64s; BUNDLE] {
        let (simd, anchor) = (self.simd, self.simd.splat_f64s(ANCHOR));
        let mut low = [simd.splat_f64s(0.0); BUNDLE];
        while terms.len() > 0 {
            // Each product is split exactly between the two sums, and one reduction serves them all.
            let mut high = [anchor; BUNDLE];
            for _ in 0..MOST_TERMS.min(terms.len()) {
                let Some((weight, term)) = terms.next() else { break };
                for k in 0..BUNDLE {
                    let sum = simd.mul_add_f64s(term[k], weight, high[k]);
                    let rest = simd.mul_add_f64s(term[k], weight, self.sub(high[k], sum));
                    (high[k], low[k]) = (sum, self.add(low[k], rest));
                }
            }
            for k in 0..BUNDLE {
                low[k] = self.reduce(self.add(low[k], self.reduce(self.sub(high[k], anchor))));
            }
        }
        low
    }

    /// Whether the residue in each lane is zero.
    #[inline(always)]
    pub fn is_zero(self, x: S::f64s) -> bool {
        lanes::<S>(&self.reduce(x)).iter().all(|&lane| lane == 0.0)
    }

    /// Replaces each residue by its inverse, with one power for all. It is false if one is zero. Their
    /// number must be a multiple of 4, and `products` as long.
    #[inline(always)]
    pub fn invert(self, values: &mut [S::f64s], products: &mut [S::f64s]) -> bool {
        // Four chains run side by side, since each waits on its products.
        let mut chains = [self.simd.splat_f64s(1.0); 4];
        for (values, products) in values.chunks_exact(4).zip(products.chunks_exact_mut(4)) {
            for k in 0..4 {
                (products[k], chains[k]) = (chains[k], self.mul(chains[k], values[k]));
            }
        }
        let halves = [self.mul(chains[0], chains[1]), self.mul(chains[2], chains[3])];
        let all = self.reduce(self.mul(halves[0], halves[1]));
        if lanes::<S>(&all).contains(&0.0) {
            return false;
        }
        let inverse = self.inverse(all);
        let of_halves = [self.mul(inverse, halves[1]), self.mul(inverse, halves[0])];
        let mut inverses = chains;
        for k in 0..4 {
            inverses[k] = self.mul(of_halves[k / 2], chains[k ^ 1]);
        }
        for (values, products) in values.chunks_exact_mut(4).zip(products.chunks_exact(4)).rev() {
            for k in 0..4 {
                (values[k], inverses[k]) =
                    (self.mul(inverses[k], products[k]), self.mul(inverses[k], values[k]));
            }
        }
        true
    }

    /// The inverse, or zero for zero: the power p - 2, from the lowest bit of each lane's exponent up.
    #[inline(always)]
    pub fn inverse(self, mut square: S::f64s) -> S::f64s {
        let simd = self.simd;
        let (one, rounder) = (simd.splat_f64s(1.0), simd.splat_f64s(ROUNDER));
        let (mut exponent, mut power) = (self.sub(self.p, simd.splat_f64s(2.0)), one);
        for _ in 0..48 {
            let below_half =
                simd.mul_add_f64s(exponent, simd.splat_f64s(0.5), simd.splat_f64s(-0.25));
            let half = self.sub(self.add(below_half, rounder), rounder);
            let bit = self.sub(exponent, self.add(half, half));
            power = self.mul(power, simd.mul_add_f64s(bit, self.sub(square, one), one));
            (exponent, square) = (half, self.mul(square, square));
        }
        power
    }
}

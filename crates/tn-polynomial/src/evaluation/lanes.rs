//! Arithmetic modulo primes below 2^48, on integers that are held in doubles.
//!
//! A residue may be any integer of at most 2p in size, and a constant is at most p/2.

use pulp::Simd;

/// Adding this rounds a double of at most 2^51 in size to an integer.
const ROUNDER: f64 = 1.5 * (1u64 << 52) as f64;

/// A prime in each lane.
#[derive(Clone, Copy)]
pub(super) struct Modulus<S: Simd> {
    pub(super) simd: S,
    pub(super) p: S::f64s,
    reciprocal: S::f64s,
}

/// Runs a closure with the vector instructions switched on. The bound makes it `FnOnce` alone, since
/// any other is called through a shim that is not inlined.
#[inline(always)]
pub(super) fn vectorized<S: Simd, R>(simd: S, work: impl FnOnce() -> R) -> R {
    simd.vectorize(work)
}

pub(super) fn lanes<S: Simd>(vector: &S::f64s) -> &[f64] {
    bytemuck::cast_slice(std::slice::from_ref(vector))
}

/// The vector with `value(k)` in lane k.
pub(super) fn vector<S: Simd>(mut value: impl FnMut(usize) -> f64) -> S::f64s {
    let mut vector: S::f64s = bytemuck::Zeroable::zeroed();
    let lanes: &mut [f64] = bytemuck::cast_slice_mut(std::slice::from_mut(&mut vector));
    lanes.iter_mut().enumerate().for_each(|(k, lane)| *lane = value(k));
    vector
}

impl<S: Simd> Modulus<S> {
    pub(super) fn new(simd: S, prime: impl Fn(usize) -> f64) -> Self {
        Self { simd, p: vector::<S>(&prime), reciprocal: vector::<S>(|k| prime(k).recip()) }
    }

    #[inline(always)]
    pub(super) fn add(self, x: S::f64s, y: S::f64s) -> S::f64s {
        self.simd.add_f64s(x, y)
    }

    #[inline(always)]
    pub(super) fn sub(self, x: S::f64s, y: S::f64s) -> S::f64s {
        self.simd.sub_f64s(x, y)
    }

    /// The same residue, for an integer of at most 2^51 p. The quotient has one relative error of 2^-53
    /// before it is rounded, so the result is at most `p/2 + |x| 2^-53`, and the fused operation gives it exactly.
    #[inline(always)]
    pub(super) fn reduce(self, x: S::f64s) -> S::f64s {
        let rounder = self.simd.splat_f64s(ROUNDER);
        let quotient = self.sub(self.simd.mul_add_f64s(x, self.reciprocal, rounder), rounder);
        self.simd.negate_mul_add_f64s(quotient, self.p, x)
    }

    /// The product, which must be at most 8p². The result is at most `p/2 + |x y| / 16p`.
    #[inline(always)]
    pub(super) fn mul(self, x: S::f64s, y: S::f64s) -> S::f64s {
        let high = self.simd.mul_f64s(x, y);
        let excess = self.simd.negate_mul_add_f64s(x, y, high);
        self.sub(self.reduce(high), excess)
    }

    /// Whether the residue in each lane is zero.
    #[inline(always)]
    pub(super) fn is_zero(self, x: S::f64s) -> bool {
        lanes::<S>(&self.reduce(x)).iter().all(|&lane| lane == 0.0)
    }

    /// Replaces each residue by its inverse, with one power for all. It is false if one is zero. Their
    /// number must be a multiple of 4, and `products` as long.
    #[inline(always)]
    pub(super) fn invert(self, values: &mut [S::f64s], products: &mut [S::f64s]) -> bool {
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

    /// The power p - 2, from the lowest bit of each lane's exponent up.
    #[inline(always)]
    fn inverse(self, mut square: S::f64s) -> S::f64s {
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

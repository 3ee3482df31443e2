//! A vector of doubles, with operators, for any instruction set of `pulp`.

use std::ops::{Add, Mul, Sub};

use pulp::Simd;

/// Adding this rounds a double below 2^51 in size to an integer.
pub(super) const ROUNDER: f64 = 1.5 * (1u64 << 52) as f64;

/// Adding this to a small integer puts it at bit 32 of the double.
const HIGH_HALF: f64 = (1 << 20) as f64;

/// No vector has more lanes.
pub(super) const MOST_LANES: usize = 8;

/// A double in each lane. A flag is one that is 0 or 1.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Vector<S: Simd>(pub(super) S, pub(super) S::f64s);

macro_rules! operators {
    ($($trait:ident $method:ident $operation:ident;)*) => {$(
        impl<S: Simd> $trait for Vector<S> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(self.0, self.0.$operation(self.1, other.1))
            }
        }

        impl<S: Simd> $trait<f64> for Vector<S> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: f64) -> Self {
                self.$method(self.splat(other))
            }
        }
    )*};
}
operators! {
    Add add add_f64s;
    Sub sub sub_f64s;
    Mul mul mul_f64s;
}

impl<S: Simd> Vector<S> {
    #[inline(always)]
    pub(super) fn new(simd: S, x: f64) -> Self {
        Self(simd, simd.splat_f64s(x))
    }

    /// The first of these numbers, one for each lane.
    #[inline(always)]
    pub(super) fn load(simd: S, numbers: &[f64]) -> Self {
        Self(simd, bytemuck::pod_read_unaligned(bytemuck::cast_slice(&numbers[..S::F64_LANES])))
    }

    /// Another vector of the same kind, with x in every lane.
    #[inline(always)]
    pub(super) fn splat(self, x: f64) -> Self {
        Self::new(self.0, x)
    }

    #[inline(always)]
    pub(super) fn lanes(&self) -> &[f64] {
        bytemuck::cast_slice(std::slice::from_ref(&self.1))
    }

    #[inline(always)]
    pub(super) fn lanes_mut(&mut self) -> &mut [f64] {
        bytemuck::cast_slice_mut(std::slice::from_mut(&mut self.1))
    }

    #[inline(always)]
    pub(super) fn bits(self) -> S::u64s {
        bytemuck::cast(self.1)
    }

    #[inline(always)]
    pub(super) fn of_bits(simd: S, bits: S::u64s) -> Self {
        Self(simd, bytemuck::cast(bits))
    }

    /// `self * factor + term`, rounded once.
    #[inline(always)]
    pub(super) fn mul_add(self, factor: Self, term: Self) -> Self {
        Self(self.0, self.0.mul_add_f64s(self.1, factor.1, term.1))
    }

    #[inline(always)]
    pub(super) fn max(self, other: Self) -> Self {
        Self(self.0, self.0.max_f64s(self.1, other.1))
    }

    #[inline(always)]
    pub(super) fn min(self, other: Self) -> Self {
        Self(self.0, self.0.min_f64s(self.1, other.1))
    }

    #[inline(always)]
    pub(super) fn abs(self) -> Self {
        self.max(self.splat(0.0) - self)
    }

    #[inline(always)]
    pub(super) fn greatest(self) -> f64 {
        self.0.reduce_max_f64s(self.1)
    }

    #[inline(always)]
    pub(super) fn least(self) -> f64 {
        self.0.reduce_min_f64s(self.1)
    }

    /// The lanes of `then` where this is below the limit, and elsewhere those of `otherwise`.
    #[inline(always)]
    pub(super) fn if_below(self, limit: Self, then: Self, otherwise: Self) -> Self {
        let simd = self.0;
        Self(simd, simd.select_f64s(simd.less_than_f64s(self.1, limit.1), then.1, otherwise.1))
    }

    /// The same where this is above zero.
    #[inline(always)]
    pub(super) fn if_positive(self, then: Self, otherwise: Self) -> Self {
        self.splat(0.0).if_below(self, then, otherwise)
    }

    /// The nearest integers, for numbers below 2^51 in size.
    #[inline(always)]
    pub(super) fn round(self) -> Self {
        self + ROUNDER - ROUNDER
    }

    /// 2 to the power of these integers, from -1022 to 1023.
    #[inline(always)]
    pub(super) fn exp2(self) -> Self {
        let (simd, biased) = (self.0, self + (1023.0 + HIGH_HALF));
        let shifted = simd.wrapping_dyn_shl_u32s(bytemuck::cast(biased.1), simd.splat_u32s(20));
        Self(simd, bytemuck::cast(shifted))
    }

    /// The floor of the logarithm to base 2 of a positive number, and -1023 for +0.
    #[inline(always)]
    pub(super) fn floor_log2(self) -> Self {
        let simd = self.0;
        let field = simd.and_u64s(self.bits(), simd.splat_u64s(0x7ff << 52));
        let shifted = simd.wrapping_dyn_shr_u32s(bytemuck::cast(field), simd.splat_u32s(20));
        let biased = simd.or_u64s(bytemuck::cast(shifted), self.splat(HIGH_HALF).bits());
        Self::of_bits(simd, biased) - (1023.0 + HIGH_HALF)
    }

    /// The last `count` lanes of `earlier`, and then the first of its own.
    #[inline(always)]
    pub(super) fn after(self, earlier: Self, count: usize) -> Self {
        let (mut both, lanes) = ([0.0; 2 * MOST_LANES], S::F64_LANES);
        both[..lanes].copy_from_slice(earlier.lanes());
        both[lanes..2 * lanes].copy_from_slice(self.lanes());
        Self::load(self.0, &both[lanes - count..])
    }
}

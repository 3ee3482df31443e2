//! Real and complex doubles, alone or in the lanes of a vector.

use bytemuck::Pod;
use matrix_kit::Result;
use matrix_kit::engine::num::times_power_of_two;
use ndarray::ArrayRef2;
use num_complex::Complex64;
use num_traits::NumAssign;
use pulp::{Arch, Simd, WithSimd};

use crate::scalar::Scalar;
use crate::{Table, TableOptions};

/// A small pivot is lifted to this part of the largest entry of its row. A higher lift is undone
/// with more cancellation: at 1, the worst errors were 40 times as large.
const LIFT: f64 = 0.125;

/// `f64` or [`Complex64`].
pub trait Float: Number {}

impl Float for f64 {}

impl Float for Complex64 {}

/// What [`Float`] can do. It cannot be named outside this crate.
pub trait Number: Scalar + Pod + NumAssign + From<f64> {
    fn complex(self) -> Complex64;
    fn conjugate(self) -> Self;
    /// The product with `2^exponent`.
    fn shifted(self, exponent: i64) -> Self;
    fn inverse(self) -> Self;
    /// Does a job in the widest lanes that there are for this type.
    fn dispatch<J: Job<Self>>(job: J) -> J::Output;
    /// Fills a table of minors. As a method of each type, it is compiled here and not in each caller.
    fn fill(a: &ArrayRef2<Self>, options: &TableOptions, table: &mut Table<Self>) -> Result<()>;
}

/// Work that can be done in any lanes.
pub trait Job<T> {
    type Output;
    fn run<L: Lanes<Number = T>>(self, lanes: L) -> Self::Output;
}

impl Number for f64 {
    fn fill(a: &ArrayRef2<Self>, options: &TableOptions, table: &mut Table<Self>) -> Result<()> {
        super::fill(a, options, table)
    }

    #[inline(always)]
    fn complex(self) -> Complex64 {
        self.into()
    }

    fn conjugate(self) -> Self {
        self
    }

    #[inline]
    fn shifted(self, exponent: i64) -> Self {
        times_power_of_two(self, exponent)
    }

    #[inline(always)]
    fn inverse(self) -> Self {
        self.recip()
    }

    fn dispatch<J: Job<Self>>(job: J) -> J::Output {
        struct Widest<J>(J);
        impl<J: Job<f64>> WithSimd for Widest<J> {
            type Output = J::Output;
            fn with_simd<S: Simd>(self, simd: S) -> J::Output {
                self.0.run(Wide(simd))
            }
        }
        Arch::new().dispatch(Widest(job))
    }
}

impl Number for Complex64 {
    fn fill(a: &ArrayRef2<Self>, options: &TableOptions, table: &mut Table<Self>) -> Result<()> {
        super::fill(a, options, table)
    }

    #[inline(always)]
    fn complex(self) -> Complex64 {
        self
    }

    fn conjugate(self) -> Self {
        self.conj()
    }

    fn shifted(self, exponent: i64) -> Self {
        Self::new(self.re.shifted(exponent), self.im.shifted(exponent))
    }

    #[inline(always)]
    fn inverse(self) -> Self {
        // The square of the size itself could leave the range.
        let scale = self.magnitude().recip();
        (self * scale).conj() * (scale / (self * scale).norm_sqr())
    }

    fn dispatch<J: Job<Self>>(job: J) -> J::Output {
        job.run(Single::new())
    }
}

/// Arithmetic on a power of two of numbers at once.
pub trait Lanes: Copy + Send + Sync {
    type Number: Number;
    type Vector: Pod + Send + Sync;
    /// The number of lanes is 2 to this power.
    const BITS: usize = (size_of::<Self::Vector>() / size_of::<Self::Number>()).ilog2() as usize;

    /// Runs code, which must be inlined, with these instructions switched on.
    fn enabled<R>(self, work: impl FnOnce() -> R) -> R;
    fn splat(self, x: Self::Number) -> Self::Vector;
    fn mul(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// `x - a b`.
    fn sub_mul(self, x: Self::Vector, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn inverse(self, a: Self::Vector) -> Self::Vector;
    /// The larger of `size` and the size of `x`.
    fn larger(self, size: Self::Vector, x: Self::Vector) -> Self::Vector;
    /// The pivot, or `LIFT * size` where the pivot is below `threshold * size`.
    fn lifted(self, pivot: Self::Vector, size: Self::Vector, threshold: f64) -> Self::Vector;
    fn is_zero(self, a: Self::Vector) -> bool;
    /// Each lane takes the value of the one that stands `by` places before it.
    fn rotated(self, a: Self::Vector, by: usize) -> Self::Vector;
}

/// Real doubles in vector registers.
#[derive(Clone, Copy)]
pub struct Wide<S>(pub S);

/// One number at a time.
#[derive(Clone, Copy)]
pub(super) struct Single<T>(std::marker::PhantomData<T>);

impl<T> Single<T> {
    pub(super) fn new() -> Self {
        Self(std::marker::PhantomData)
    }
}

/// Methods that must melt into their caller, to be compiled for its instructions.
#[doc(hidden)]
#[macro_export]
macro_rules! inlined {
    ($($method:item)*) => { $(#[inline(always)] $method)* };
}

impl<S: Simd> Lanes for Wide<S> {
    type Number = f64;
    type Vector = S::f64s;

    inlined! {
        fn enabled<R>(self, work: impl FnOnce() -> R) -> R { self.0.vectorize(work) }
        fn splat(self, x: f64) -> S::f64s { self.0.splat_f64s(x) }
        fn mul(self, a: S::f64s, b: S::f64s) -> S::f64s { self.0.mul_f64s(a, b) }
        fn sub_mul(self, x: S::f64s, a: S::f64s, b: S::f64s) -> S::f64s {
            self.0.negate_mul_add_e_f64s(a, b, x)
        }
        fn inverse(self, a: S::f64s) -> S::f64s { self.0.div_f64s(self.splat(1.0), a) }
        fn larger(self, size: S::f64s, x: S::f64s) -> S::f64s {
            self.0.max_f64s(size, self.0.abs_f64s(x))
        }
        fn lifted(self, pivot: S::f64s, size: S::f64s, threshold: f64) -> S::f64s {
            let least = self.mul(size, self.splat(threshold));
            self.0.select_f64s(self.0.less_than_f64s(self.0.abs_f64s(pivot), least), self.mul(size, self.splat(LIFT)), pivot)
        }
        fn is_zero(self, a: S::f64s) -> bool { self.0.reduce_max_f64s(self.0.abs_f64s(a)) == 0.0 }
        fn rotated(self, a: S::f64s, by: usize) -> S::f64s { self.0.rotate_right_f64s(a, by) }
    }
}

impl<T: Number> Lanes for Single<T> {
    type Number = T;
    type Vector = T;

    inlined! {
        fn enabled<R>(self, work: impl FnOnce() -> R) -> R { work() }
        fn splat(self, x: T) -> T { x }
        fn mul(self, a: T, b: T) -> T { a * b }
        fn sub_mul(self, x: T, a: T, b: T) -> T { x - a * b }
        fn inverse(self, a: T) -> T { a.inverse() }
        fn larger(self, size: T, x: T) -> T { size.complex().re.max(x.magnitude()).into() }
        fn lifted(self, pivot: T, size: T, threshold: f64) -> T {
            if pivot.magnitude() < threshold * size.complex().re { size * LIFT.into() } else { pivot }
        }
        fn is_zero(self, a: T) -> bool { a.is_zero() }
        fn rotated(self, a: T, _: usize) -> T { a }
    }
}

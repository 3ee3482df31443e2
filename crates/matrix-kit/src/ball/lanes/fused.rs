//! Digits in doubles, for any processor with a fused multiply-add.
//!
//! A digit has a sign, and is at most about `BASE / 2` in size. Carries then need not ripple. A product
//! is added to a number so large that the sum rounds to a multiple of `BASE`. That gives its high
//! half, and a second fused operation gives what was rounded away.

use pulp::Simd;

use super::digits::Digits;
use super::radix::{Digit, Halves, Radix};
use super::vector::{ROUNDER, Vector};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Fused<S> {
    simd: S,
    bits: i64,
}

impl<S: Simd> Fused<S> {
    /// From the widest digits, for short numbers, to the narrowest.
    pub(crate) fn choices(simd: S) -> impl Iterator<Item = Self> {
        (40..=48).rev().map(move |bits| Self { simd, bits })
    }

    #[inline(always)]
    fn base(self) -> f64 {
        (1i64 << self.bits) as f64
    }
}

impl<S: Simd> Radix for Fused<S> {
    type Simd = S;

    #[inline(always)]
    fn simd(self) -> S {
        self.simd
    }

    #[inline(always)]
    fn bits(self) -> i64 {
        self.bits
    }

    /// A product is hardly more than `BASE^2 / 4`, so these sum to less than `2^51 BASE`, which keeps
    /// the rounding of the high halves at `BASE`. A whole column is then below 2^53, and exact.
    fn most_terms(self) -> usize {
        (1 << (53 - self.bits)) - 1
    }

    #[inline(always)]
    fn run<T>(self, work: impl FnOnce() -> T) -> T {
        self.simd.vectorize(work)
    }

    #[inline(always)]
    fn encode(self, ball: &Digits, out: &mut Vec<f64>) {
        let mut carry = 0;
        out.extend(ball.digits.iter().map(|&digit| {
            let total = digit as i64 + carry;
            carry = i64::from(total >> (self.bits - 1) != 0);
            (total - (carry << self.bits)) as f64
        }));
        out.extend((carry == 1).then_some(1.0));
    }

    #[inline(always)]
    fn decode(self, digits: impl Iterator<Item = f64>, ball: &mut Digits) {
        ball.digits.clear();
        ball.digits.extend(digits.map(|digit| digit as i64 as u64));
        // The top digit outweighs all the others.
        let sign = ball.digits.last().map_or(1, |&top| (top as i64).signum());
        ball.negative ^= sign < 0;
        let mut carry = 0;
        for digit in &mut ball.digits {
            let total = sign * *digit as i64 + carry;
            (*digit, carry) = ((total & ((1 << self.bits) - 1)) as u64, total >> self.bits);
        }
        ball.digits.pop_if(|top| *top == 0);
    }

    #[inline(always)]
    fn value(self, digit: Digit<Self>) -> Digit<Self> {
        digit
    }

    #[inline(always)]
    fn add(self, sum: Digit<Self>, term: Digit<Self>, sign: Digit<Self>) -> Digit<Self> {
        term.mul_add(sign, sum)
    }

    #[inline(always)]
    fn empty_column(self) -> Halves<Self> {
        [Vector::new(self.simd, 0.0), Vector::new(self.simd, ROUNDER * self.base())]
    }

    #[inline(always)]
    fn add_product(
        self,
        [low, high]: Halves<Self>,
        x: Digit<Self>,
        y: Digit<Self>,
    ) -> Halves<Self> {
        let raised = x.mul_add(y, high);
        [low + x.mul_add(y, high - raised), raised]
    }

    #[inline(always)]
    fn column_sum(self, [low, _]: Halves<Self>, [_, high]: Halves<Self>) -> Digit<Self> {
        (high - ROUNDER * self.base()).mul_add(high.splat(self.base().recip()), low)
    }

    #[inline(always)]
    fn carry(self, sums: &mut [Digit<Self>]) -> Digit<Self> {
        let mut carry = Vector::new(self.simd, 0.0);
        let (inverse, minus_base) = (carry.splat(self.base().recip()), carry.splat(-self.base()));
        for sum in sums {
            let next = sum.mul_add(inverse, carry.splat(ROUNDER)) - ROUNDER;
            *sum = next.mul_add(minus_base, *sum) + carry;
            carry = next;
        }
        carry.splat(1.0)
    }
}

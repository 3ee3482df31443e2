//! Digits in doubles, for any processor with a fused multiply-add.
//!
//! A digit has a sign, and is at most about `BASE / 2` in size. Carries then need not ripple. A product
//! is added to a number so large that the sum rounds to a multiple of `BASE`. That gives its high
//! half, and a second fused operation gives what was rounded away.

use pulp::Simd;

use super::digits::Digits;
use super::radix::{Digit, Radix};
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

/// A sum of products, in two halves. The high one has `ROUNDER * BASE` added.
#[derive(Clone, Copy)]
struct Halves<S: Simd> {
    low: Vector<S>,
    high: Vector<S>,
}

impl<S: Simd> Halves<S> {
    #[inline(always)]
    fn plus_product(self, x: Vector<S>, y: f64) -> Self {
        let high = x.mul_add(x.splat(y), self.high);
        Self { low: self.low + x.mul_add(x.splat(y), self.high - high), high }
    }
}

/// The three sums of products, as far as both lists go. Two terms at a time spare the copies that a
/// loop would make of each high half.
#[inline(always)]
fn dot_products<S: Simd>(
    ours: &[[f64; 3]],
    theirs: &[[Vector<S>; 3]],
    empty: Halves<S>,
) -> [Halves<S>; 3] {
    let len = ours.len().min(theirs.len());
    let ((ours, our_last), (theirs, their_last)) =
        (ours[..len].as_chunks::<2>(), theirs[..len].as_chunks::<2>());
    let [mut a, mut b, mut c] = [empty; 3];
    for ([m, n], [y, z]) in ours.iter().zip(theirs) {
        a = a.plus_product(y[0], m[0]).plus_product(z[0], n[0]);
        b = b.plus_product(y[1], m[1]).plus_product(z[1], n[1]);
        c = c.plus_product(y[2], m[2]).plus_product(z[2], n[2]);
    }
    if let ([m], [y]) = (our_last, their_last) {
        (a, b, c) =
            (a.plus_product(y[0], m[0]), b.plus_product(y[1], m[1]), c.plus_product(y[2], m[2]));
    }
    [a, b, c]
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

    /// A sum has a term for each pair of digits, which is hardly more than `BASE^2 / 2`. So it stays below
    /// `2^51 BASE`, and its high half rounds at `BASE`. A whole column is then below 2^53, and exact.
    fn most_terms(self) -> usize {
        (1 << (53 - self.bits)) - 3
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

    /// Each even digit, and how its two neighbours differ from it.
    #[inline(always)]
    fn tabulate(self, digits: &[f64], table: &mut Vec<f64>) {
        let digit = |k: usize| digits.get(k).copied().unwrap_or(0.0);
        table.clear();
        for k in (0..=digits.len() / 2).rev().map(|pair| 2 * pair) {
            table.extend([digit(k), digit(k.wrapping_sub(1)) - digit(k), digit(k + 1) - digit(k)]);
        }
    }

    /// Two digits of y meet the multiplier in two columns with three products, as in Karatsuba's method:
    /// `y0 m0 + y1 m-1 = (y0 + y1) m0 + y1 (m-1 - m0)`, and `y0 m1 + y1 m0 = (y0 + y1) m0 + y0 (m1 - m0)`.
    #[inline(always)]
    fn columns<'a>(
        self,
        table: &[f64],
        y: &[Digit<Self>],
        from: usize,
        scratch: &'a mut [Digit<Self>],
    ) -> (usize, &'a [Digit<Self>]) {
        let (zero, table) = (Vector::new(self.simd, 0.0), table.as_chunks::<3>().0);
        let (pairs, out) = scratch.split_at_mut(3 * y.len().div_ceil(2));
        let pairs = pairs.as_chunks_mut::<3>().0;
        let (whole, half) = y.as_chunks::<2>();
        for (factors, &[even, odd]) in pairs.iter_mut().zip(whole) {
            *factors = [even + odd, odd, even];
        }
        if let [even] = *half {
            pairs[whole.len()] = [even, zero, even];
        }

        let (offset, inverse) = (ROUNDER * self.base(), zero.splat(self.base().recip()));
        let (count, mut carried) = (pairs.len() + table.len() - 1, zero);
        let out = &mut out[..2 * count.saturating_sub(from / 2) + 1];
        for (sums, place) in out.as_chunks_mut::<2>().0.iter_mut().zip(from / 2..) {
            // The table runs from the top digit down, so both lists are read forwards.
            let ours = &table[(table.len() - 1).saturating_sub(place)..];
            let theirs = &pairs[(place + 1).saturating_sub(table.len())..];
            let [shared, even, odd] =
                dot_products(ours, theirs, Halves { low: zero, high: zero.splat(offset) });
            let shared_high = shared.high - 2.0 * offset;
            let even_sum = shared.low + even.low + carried;
            *sums = [even_sum, (shared_high + even.high).mul_add(inverse, shared.low + odd.low)];
            carried = (shared_high + odd.high) * inverse;
        }
        out[out.len() - 1] = carried;
        (from / 2 * 2, out)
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

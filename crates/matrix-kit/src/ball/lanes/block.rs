//! A ball in each lane of a vector.
//!
//! The arithmetic is that of [`kernel::sub_mul`](crate::ball::kernel::sub_mul), in the base of a
//! [`Radix`]. Positions count digits, and are integers held in doubles. The loops are plain, and all
//! is inlined, so that it is compiled for the instructions of the radix.

use super::digits::Digits;
use super::radix::{Digit, Radix};
use super::vector::Vector;
use crate::ball::magnitude::ROUND_UP;

/// The lowest digit kept is at least this many bits below the radius.
const GUARD_BITS: f64 = 9.0;

/// A position below every other.
const NOWHERE: f64 = -1e15;

/// All of some balls but their digits, with the fields of [`Head`](crate::ball::raw::Head).
#[derive(Clone, Copy, Debug)]
pub(super) struct Block<R: Radix> {
    radius: Digit<R>,
    /// It is zero just for the point zero.
    size: Digit<R>,
    exponent: Digit<R>,
    /// The position just above the top digit.
    top: Digit<R>,
    /// -1 or 1.
    sign: Digit<R>,
    /// The most digits of any lane.
    pub(super) len: usize,
}

/// A block with its digits.
pub(super) type Balls<'a, R> = (&'a Block<R>, &'a [Digit<R>]);

/// `factor * BASE^places`, for at most ten places. It is exact, except that a shift down by more than
/// ten is cut short, which overstates it.
#[inline(always)]
fn shifted<R: Radix>(radix: R, factor: Digit<R>, places: Digit<R>) -> Digit<R> {
    let places = places.max(places.splat(-10.0)).min(places.splat(10.0));
    factor * (places * radix.bits() as f64).exp2()
}

/// The digit at a position, which may be outside the number.
#[inline(always)]
fn digit_at<S: pulp::Simd>(digits: &[Vector<S>], position: i64, zero: Vector<S>) -> Vector<S> {
    *digits.get(position as usize).unwrap_or(&zero)
}

/// Digits that pass by, of which each lane picks the one at its own distance, from 0 to 3.
struct Picker<S: pulp::Simd> {
    is_odd: Vector<S>,
    is_far: Vector<S>,
    last: Vector<S>,
    /// The picks from the last two pairs of neighbours.
    pairs: [Vector<S>; 2],
}

impl<S: pulp::Simd> Picker<S> {
    /// Takes the digit at distance 3.
    #[inline(always)]
    fn pick(&mut self, digit: Vector<S>) -> Vector<S> {
        let (near, far) = (self.pairs[0], self.is_odd.if_positive(digit, self.last));
        (self.pairs, self.last) = ([self.pairs[1], far], digit);
        self.is_far.if_positive(far, near)
    }
}

/// Adds `sign * source[k + offset]` to each `sum[k]`. Each lane has its own offset, and its own sign of
/// -1, 0 or 1. Neighbours have nearly the same offsets, so one pass does four in a row.
#[inline(always)]
fn add_shifted<R: Radix>(
    radix: R,
    sum: &mut [Digit<R>],
    source: &[Digit<R>],
    offsets: Digit<R>,
    mut signs: Digit<R>,
) {
    let (zero, far_away) = (signs.splat(0.0), signs.splat(-NOWHERE));
    loop {
        let least = signs.abs().if_positive(offsets, far_away).least();
        if least == -NOWHERE {
            return;
        }
        let extra = offsets - least;
        let near_signs = extra.if_below(zero.splat(4.0), signs, zero);
        let is_far = extra.if_below(zero.splat(2.0), zero, zero.splat(1.0));
        let mut picker =
            Picker { is_odd: extra - is_far * 2.0, is_far, last: zero, pairs: [zero; 2] };

        // The sums before `skipped` get nothing, and the next is the first to need digit `ahead`.
        let skipped = sum.len().min((-3.0 - least).max(0.0) as usize);
        let ahead = (least + 3.0).max(0.0) as usize;
        for back in (1..=3).rev() {
            picker.pick(digit_at(source, ahead as i64 - back, zero));
        }
        let (rest, sum) = (&source[ahead.min(source.len())..], &mut sum[skipped..]);
        let (inside, beyond) = sum.split_at_mut(rest.len().min(sum.len()));
        for (total, &digit) in inside.iter_mut().zip(rest) {
            *total = radix.add(*total, picker.pick(digit), near_signs);
        }
        for total in beyond.iter_mut().take(3) {
            *total = radix.add(*total, picker.pick(zero), near_signs);
        }
        signs = signs - near_signs;
    }
}

impl<R: Radix> Block<R> {
    /// The block with these digits, whose top zeros it does not count. Only the lanes of the flag
    /// `may_be_nonzero` have any.
    #[inline(always)]
    fn new(
        radix: R,
        digits: &[Digit<R>],
        [exponent, sign, radius]: [Digit<R>; 3],
        may_be_nonzero: Digit<R>,
    ) -> Self {
        let zero = radius.splat(0.0);
        let (mut lens, mut first, mut second, mut pending) = (zero, zero, zero, may_be_nonzero);
        for k in (0..digits.len()).rev() {
            let digit = radix.value(digits[k]);
            let is_top = digit.abs() * pending;
            lens = is_top.if_positive(zero.splat((k + 1) as f64), lens);
            first = is_top.if_positive(digit, first);
            second = is_top.if_positive(digit_at(digits, k as i64 - 1, zero), second);
            pending = is_top.if_positive(zero, pending);
            if pending.greatest() == 0.0 {
                break;
            }
        }
        // The digits below the top two add less than one unit of the second.
        let unit = 1.0 / (1u64 << radix.bits()) as f64;
        let middle = lens.if_positive((first + radix.value(second) * unit).abs() + unit, zero);
        let size = (middle + shifted(radix, radius, zero.splat(1.0) - lens)) * ROUND_UP;
        Self { radius, size, exponent, top: exponent + lens, sign, len: lens.greatest() as usize }
    }

    #[inline(always)]
    pub(super) fn zero(radix: R) -> Self {
        let zero = Vector::new(radix.simd(), 0.0);
        Self { radius: zero, size: zero, exponent: zero, top: zero, sign: zero + 1.0, len: 0 }
    }

    #[inline(always)]
    pub(super) fn is_zero(&self) -> bool {
        self.size.greatest() == 0.0
    }

    /// The block of these balls, and zeros after them. Its digits are appended to `out`.
    #[inline(always)]
    pub(super) fn of(
        radix: R,
        balls: &[Digits],
        scratch: &mut Vec<f64>,
        out: &mut Vec<Digit<R>>,
    ) -> Self {
        let (start, zero) = (out.len(), Vector::new(radix.simd(), 0.0));
        let [mut exponent, mut sign, mut radius, mut has_digits] = [zero, zero + 1.0, zero, zero];
        for (lane, ball) in balls.iter().enumerate() {
            scratch.clear();
            radix.encode(ball, scratch);
            out.resize(out.len().max(start + scratch.len()), zero);
            for (vector, &digit) in out[start..].iter_mut().zip(scratch.iter()) {
                vector.lanes_mut()[lane] = digit;
            }
            exponent.lanes_mut()[lane] = ball.exponent as f64;
            sign.lanes_mut()[lane] = if ball.negative { -1.0 } else { 1.0 };
            radius.lanes_mut()[lane] = ball.radius;
            has_digits.lanes_mut()[lane] = f64::from(!scratch.is_empty());
        }
        Self::new(radix, &out[start..], [exponent, sign, radius], has_digits)
    }

    /// Copies out the ball in one lane.
    #[inline(always)]
    pub(super) fn get(&self, radix: R, digits: &[Digit<R>], lane: usize, ball: &mut Digits) {
        ball.exponent = self.exponent.lanes()[lane] as i64;
        ball.radius = self.radius.lanes()[lane];
        ball.negative = self.sign.lanes()[lane] < 0.0;
        let len = (self.top.lanes()[lane] as i64 - ball.exponent) as usize;
        radix.decode(digits[..len].iter().map(|digit| digit.lanes()[lane]), ball);
    }

    /// The block of the last `count` balls of `earlier`, and then the first of `own`. Its digits are
    /// appended to `out`.
    #[inline(always)]
    pub(super) fn straddling(
        (earlier, earlier_digits): Balls<R>,
        (own, own_digits): Balls<R>,
        count: usize,
        out: &mut Vec<Digit<R>>,
    ) -> Self {
        let (exponent, top) =
            (own.exponent.after(earlier.exponent, count), own.top.after(earlier.top, count));
        let (len, zero) = ((top - exponent).greatest() as usize, top.splat(0.0));
        for k in 0..len as i64 {
            out.push(digit_at(own_digits, k, zero).after(digit_at(earlier_digits, k, zero), count));
        }
        Self {
            radius: own.radius.after(earlier.radius, count),
            size: own.size.after(earlier.size, count),
            sign: own.sign.after(earlier.sign, count),
            exponent,
            top,
            len,
        }
    }
}

/// One ball in every lane.
pub(super) struct Multiplier<'a, R: Radix> {
    radix: R,
    block: Block<R>,
    table: &'a [f64],
}

impl<'a, R: Radix> Multiplier<'a, R> {
    #[inline(always)]
    pub(super) fn new(
        radix: R,
        ball: &Digits,
        [digits, table]: &'a mut [Vec<f64>; 2],
        scratch: &mut [Digit<R>],
    ) -> Self {
        let zero = Vector::new(radix.simd(), 0.0);
        digits.clear();
        radix.encode(ball, digits);
        assert!(digits.len() <= radix.most_terms(), "the radix was chosen to hold the product");
        radix.tabulate(digits, table);
        for (vector, &digit) in scratch.iter_mut().zip(digits.iter()) {
            *vector = zero.splat(digit);
        }
        let sign = if ball.negative { -1.0 } else { 1.0 };
        let head = [zero + ball.exponent as f64, zero + sign, zero + ball.radius];
        Self { radix, block: Block::new(radix, &scratch[..digits.len()], head, zero + 1.0), table }
    }

    /// The radius `r_x + (|M| + r_m) r_y + r_m (|Y| + r_y)` of `x - self * y`, as a factor and the power
    /// of `BASE` that it multiplies.
    #[inline(always)]
    fn radius(&self, x: &Block<R>, y: &Block<R>, wanted: Digit<R>) -> (Digit<R>, Digit<R>) {
        let (m, nowhere) = (&self.block, wanted.splat(NOWHERE));
        let terms = [
            (wanted * x.radius, x.exponent),
            (wanted * m.size * y.radius, m.top - 1.0 + y.exponent),
            (wanted * m.radius * y.size, m.exponent + y.top - 1.0),
        ];
        let (mut place, mut factor) = (nowhere, wanted.splat(0.0));
        for (size, at) in terms {
            place = place.max(size.if_positive(at, nowhere));
        }
        for (size, at) in terms {
            factor = factor + shifted(self.radix, size, at - place);
        }
        (factor, place)
    }

    /// Encloses `x - self * y` in at most about `cap` digits, in the lanes of the flag `wanted`, and
    /// writes the digits at the start of `out`. The other lanes become zero.
    ///
    /// Cutting x at the lowest kept digit costs under one unit of it. A column of the product
    /// holds at most k terms, for the k digits of the shorter factor. So the low halves left out
    /// of the column below cost under k units, and all columns below that under k more.
    #[inline(always)]
    pub(super) fn subtract(
        &self,
        (x, x_digits): Balls<R>,
        (y, y_digits): Balls<R>,
        wanted: Digit<R>,
        cap: usize,
        scratch: &mut [Digit<R>],
        out: &mut [Digit<R>],
    ) -> Block<R> {
        let (radix, m) = (self.radix, &self.block);
        let (zero, nowhere) = (wanted.splat(0.0), wanted.splat(NOWHERE));
        let (has_x, has_y) = (x.size.if_positive(wanted, zero), y.size.if_positive(wanted, zero));
        let has_either = has_x.max(has_y);
        let (factor, place) = self.radius(x, y, wanted);

        // The positions that the exact result spans, and the lowest that is worth keeping.
        let (product_low, product_top) = (m.exponent + y.exponent, m.top + y.top);
        let low = has_x.if_positive(x.exponent, product_low);
        let low = has_y.if_positive(low.min(product_low), low);
        let top = has_x.if_positive(x.top, nowhere).max(has_y.if_positive(product_top, nowhere));
        let noise = (factor.floor_log2() - (GUARD_BITS - 0.5)) * (1.0 / radix.bits() as f64);
        let noise = place + (noise - 0.5).round();
        let exponent = has_either.if_positive(low.max(noise).max(top - (1 + cap) as f64), zero);

        let cut = low.if_below(exponent, has_either, zero) * (2 * m.len.min(y.len) + 1) as f64;
        let radius = (shifted(radix, factor, place - exponent) + cut) * ROUND_UP;

        let sum = &mut out[..(top - exponent).greatest().max(0.0) as usize + 1];
        sum.fill(zero);
        add_shifted(radix, sum, x_digits, exponent - x.exponent, has_x * x.sign);
        let (has_product, offsets) =
            (exponent.if_below(product_top, has_y, zero), exponent - product_low);
        let least = has_product.if_positive(offsets, zero - nowhere).least();
        if least < -NOWHERE {
            let (from, columns) =
                radix.columns(self.table, y_digits, (least - 1.0).max(0.0) as usize, scratch);
            add_shifted(
                radix,
                sum,
                columns,
                offsets - from as f64,
                zero - has_product * m.sign * y.sign,
            );
        }
        let sign = radix.carry(sum);
        Block::new(radix, sum, [exponent, sign, radius], has_either)
    }
}

//! Eight balls side by side, in the lanes of AVX-512.
//!
//! The arithmetic is that of [`kernel::sub_mul`](crate::ball::kernel::sub_mul) with `BASE = 2^52`.
//! Positions count digits, and are integers held in doubles. The loops are plain, because an
//! iterator adapter cannot inline a closure that uses these instructions.

use std::arch::x86_64::*;

use super::digits::{BITS, Digits};
use crate::ball::magnitude::ROUND_UP;

/// The lowest digit kept is at least this many bits below the radius.
const GUARD_BITS: f64 = 9.0;

/// A position below every other.
const NOWHERE: f64 = -1e15;

/// The columns of a product that are summed at once. That keeps both multipliers of a core busy.
const COLUMNS: usize = 4;

/// All of eight balls but their digits, with the fields of [`Head`](crate::ball::raw::Head).
#[derive(Clone, Copy, Debug)]
pub(super) struct Block {
    radius: __m512d,
    size: __m512d,
    exponent: __m512d,
    /// The position just above the top digit.
    top: __m512d,
    negative: __mmask8,
    /// The lanes that are not the point zero.
    pub(super) live: __mmask8,
    /// The most digits of any lane.
    pub(super) len: usize,
}

/// A multiplier in every lane. Its digits have `COLUMNS - 1` zeros at each end.
pub(super) struct Multiplier<'a> {
    block: Block,
    padded: &'a [u64],
}

macro_rules! with_avx512 {
    ($($function:item)*) => {
        $(#[target_feature(enable = "avx512f,avx512dq,avx512ifma")] #[inline] $function)*
    };
}
pub(super) use with_avx512;

with_avx512! {
    fn splat(x: f64) -> __m512d {
        _mm512_set1_pd(x)
    }

    fn lane(v: __m512i, k: usize) -> i64 {
        let moved = _mm512_permutexvar_epi64(_mm512_set1_epi64(k as i64), v);
        _mm_cvtsi128_si64(_mm512_castsi512_si128(moved))
    }

    /// `factor * BASE^places`. It is exact, except that a shift down by more than ten places is
    /// cut short, which overstates it.
    fn shifted(factor: __m512d, places: __m512d) -> __m512d {
        let places = _mm512_max_pd(places, splat(-10.0));
        _mm512_scalef_pd(factor, _mm512_mul_pd(places, splat(BITS as f64)))
    }

    /// Adds `source[k + offset]` to each `sum[k]`, in the given lanes, each with its own offset.
    /// The `negated` lanes subtract. If `FIRST`, what `sum` holds is taken for zero.
    ///
    /// Neighbours have nearly the same offsets, so one pass does four in a row.
    fn add_shifted<const FIRST: bool>(
        sum: &mut [__m512i],
        source: &[__m512i],
        offsets: __m512i,
        lanes: __mmask8,
        negated: __mmask8,
    ) {
        let zero = _mm512_setzero_si512();
        let least = if lanes == 0 { 0 } else { _mm512_mask_reduce_min_epi64(lanes, offsets) };
        let extra = _mm512_sub_epi64(offsets, _mm512_set1_epi64(least));
        let near = _mm512_mask_cmplt_epi64_mask(lanes, extra, _mm512_set1_epi64(4));
        let bit = |value: i64| _mm512_test_epi64_mask(extra, _mm512_set1_epi64(value));
        let (odd, far) = (bit(1), bit(2));
        let term = |k: i64| *source.get((least + k) as usize).unwrap_or(&zero);
        let pair = |low, high| _mm512_mask_mov_epi64(low, odd, high);
        let (mut a, mut b, mut last) = (pair(term(0), term(1)), pair(term(1), term(2)), term(2));
        for (s, k) in sum.iter_mut().zip(3..) {
            let (next, old) = (term(k), if FIRST { zero } else { *s });
            let c = pair(last, next);
            let chosen = _mm512_mask_mov_epi64(a, far, c);
            let added = _mm512_mask_add_epi64(old, near & !negated, old, chosen);
            *s = _mm512_mask_sub_epi64(added, near & negated, added, chosen);
            (a, b, last) = (b, c, next);
        }
        if near != lanes {
            add_the_rest(sum, source, offsets, lanes & !near, negated);
        }
    }

    #[cold]
    fn add_the_rest(sum: &mut [__m512i], source: &[__m512i], offsets: __m512i, lanes: __mmask8, negated: __mmask8) {
        add_shifted::<false>(sum, source, offsets, lanes, negated);
    }

    /// Carries signed column sums into digits, and returns the lanes whose total is negative.
    fn carry(digits: &mut [__m512i]) -> __mmask8 {
        let (mut carry, mask) = (_mm512_setzero_si512(), _mm512_set1_epi64((1 << BITS) - 1));
        for digit in digits {
            let total = _mm512_add_epi64(*digit, carry);
            (*digit, carry) = (_mm512_and_si512(total, mask), _mm512_srai_epi64::<52>(total));
        }
        _mm512_movepi64_mask(carry)
    }
}

impl Block {
    with_avx512! {
        /// The block with these digits, whose top zeros it does not count.
        fn new(digits: &[__m512i], exponent: __m512d, negative: __mmask8, radius: __m512d) -> Self {
            let zero = _mm512_setzero_si512();
            let (mut lens, mut first, mut second, mut found, mut len) = (zero, zero, zero, 0, 0);
            for (k, &digit) in digits.iter().enumerate().rev() {
                let tops = _mm512_mask_test_epi64_mask(!found, digit, digit);
                lens = _mm512_mask_set1_epi64(lens, tops, k as i64 + 1);
                first = _mm512_mask_mov_epi64(first, tops, digit);
                second = _mm512_mask_mov_epi64(second, tops, *digits.get(k.wrapping_sub(1)).unwrap_or(&zero));
                found |= tops;
                len = len.max(if tops == 0 { 0 } else { k + 1 });
                if found == 0xff {
                    break;
                }
            }
            // The digits below the top two add less than one unit of the second.
            let lens = _mm512_cvtepi64_pd(lens);
            let (first, second) = (_mm512_cvtepi64_pd(first), _mm512_cvtepi64_pd(second));
            let rest = shifted(_mm512_add_pd(second, splat(1.0)), splat(-1.0));
            let spread = shifted(radius, _mm512_sub_pd(splat(1.0), lens));
            let size = _mm512_add_pd(_mm512_maskz_add_pd(found, first, rest), spread);
            let live = _mm512_cmpneq_pd_mask(size, splat(0.0));
            let (size, top) = (_mm512_mul_pd(size, splat(ROUND_UP)), _mm512_add_pd(exponent, lens));
            Self { radius, size, exponent, top, negative, live, len }
        }

        /// Eight zeros.
        pub(super) fn zero() -> Self {
            Self::new(&[], splat(0.0), 0, splat(0.0))
        }

        /// The block of these balls, and zeros after them. Its digits are appended to `out`.
        pub(super) fn of(balls: &[Digits], out: &mut Vec<__m512i>) -> Self {
            let (start, len) = (out.len(), balls.iter().map(|ball| ball.digits.len()).max());
            out.resize(start + len.unwrap_or(0), _mm512_setzero_si512());
            let (mut exponent, mut radius, mut negative) = (splat(0.0), splat(0.0), 0);
            for (k, ball) in balls.iter().enumerate() {
                let lanes = 1 << k;
                for (v, &digit) in out[start..].iter_mut().zip(&ball.digits) {
                    *v = _mm512_mask_set1_epi64(*v, lanes, digit as i64);
                }
                exponent = _mm512_mask_mov_pd(exponent, lanes, splat(ball.exponent as f64));
                radius = _mm512_mask_mov_pd(radius, lanes, splat(ball.radius));
                negative |= if ball.negative { lanes } else { 0 };
            }
            Self::new(&out[start..], exponent, negative, radius)
        }

        /// Copies out the ball in one lane.
        pub(super) fn get(&self, digits: &[__m512i], k: usize, ball: &mut Digits) {
            ball.exponent = lane(_mm512_cvtpd_epi64(self.exponent), k);
            ball.radius = f64::from_bits(lane(_mm512_castpd_si512(self.radius), k) as u64);
            ball.negative = self.negative >> k & 1 == 1;
            ball.digits.resize((lane(_mm512_cvtpd_epi64(self.top), k) - ball.exponent) as usize, 0);
            for (digit, &v) in ball.digits.iter_mut().zip(digits) {
                *digit = lane(v, k) as u64;
            }
        }
    }
}

impl<'a> Multiplier<'a> {
    with_avx512! {
        pub(super) fn new(ball: &Digits, padded: &'a mut Vec<u64>, scratch: &mut [__m512i]) -> Self {
            let len = ball.digits.len();
            padded.clear();
            padded.resize(len + 2 * (COLUMNS - 1), 0);
            for ((&digit, own), v) in ball.digits.iter().zip(&mut padded[COLUMNS - 1..]).zip(&mut *scratch) {
                (*own, *v) = (digit, _mm512_set1_epi64(digit as i64));
            }
            let (exponent, negative) = (splat(ball.exponent as f64), if ball.negative { 0xff } else { 0 });
            Self { block: Block::new(&scratch[..len], exponent, negative, splat(ball.radius)), padded }
        }

        /// The sums in the columns of its product with `y`, from column `from` up, not carried.
        /// Each product of digits gives its low half to its column, and its high half to the next.
        fn columns<'b>(&self, y: &[__m512i], from: usize, out: &'b mut [__m512i]) -> &'b [__m512i] {
            let (len, zero) = (self.block.len, _mm512_setzero_si512());
            let out = &mut out[..(len + y.len()).saturating_sub(from).next_multiple_of(COLUMNS)];
            let (mut column, mut pending) = (from, zero);
            for sums in out.as_chunks_mut::<COLUMNS>().0 {
                let (first, end) = ((column + 1).saturating_sub(len), y.len().min(column + COLUMNS));
                let ours = &self.padded[column + COLUMNS - end..column + 2 * COLUMNS - 1 - first];
                let [mut a, mut b, mut c, mut d] = [(zero, zero); COLUMNS];
                for (window, &digit) in ours.windows(COLUMNS).zip(y[first..end].iter().rev()) {
                    let step = |(low, high), k: usize| {
                        let ours = _mm512_set1_epi64(window[k] as i64);
                        (_mm512_madd52lo_epu64(low, digit, ours), _mm512_madd52hi_epu64(high, digit, ours))
                    };
                    (a, b, c, d) = (step(a, 0), step(b, 1), step(c, 2), step(d, 3));
                }
                let add = _mm512_add_epi64;
                *sums = [add(a.0, pending), add(b.0, a.1), add(c.0, b.1), add(d.0, c.1)];
                (column, pending) = (column + COLUMNS, d.1);
            }
            out
        }

        /// Encloses `x - self * y` in at most about `cap` digits, in the lanes of `wanted`, and
        /// writes the digits at the start of `out`. The other lanes become zero.
        ///
        /// Cutting x at the lowest kept digit costs under one unit of it. A column of the product
        /// holds at most k terms, for the k digits of the shorter factor. So the low halves left out
        /// of the column below cost under k units, and all columns below that under k more.
        pub(super) fn subtract(
            &self,
            (x, x_digits): (&Block, &[__m512i]),
            (y, y_digits): (&Block, &[__m512i]),
            wanted: __mmask8,
            cap: usize,
            scratch: &mut [__m512i],
            out: &mut [__m512i],
        ) -> Block {
            let (m, has_x, has_y) = (&self.block, x.live & wanted, y.live & wanted);
            let (add, sub, max) = (_mm512_add_pd, _mm512_sub_pd, _mm512_max_pd);
            let or_nowhere = |lanes, v| _mm512_mask_mov_pd(splat(NOWHERE), lanes, v);
            let one = splat(1.0);

            // The radius r_x + (|M| + r_m) r_y + r_m (|Y| + r_y), as `factor * BASE^place`.
            let terms = [
                (_mm512_maskz_mov_pd(has_x, x.radius), x.exponent),
                (_mm512_maskz_mul_pd(has_y, m.size, y.radius), add(sub(m.top, one), y.exponent)),
                (_mm512_maskz_mul_pd(has_y, m.radius, y.size), add(m.exponent, sub(y.top, one))),
            ];
            let (mut place, mut factor) = (splat(NOWHERE), splat(0.0));
            for (size, at) in terms {
                place = max(place, or_nowhere(_mm512_cmpneq_pd_mask(size, splat(0.0)), at));
            }
            for (size, at) in terms {
                factor = add(factor, shifted(size, sub(at, place)));
            }

            let (product_low, product_top) = (add(m.exponent, y.exponent), add(m.top, y.top));
            let low = _mm512_mask_mov_pd(product_low, has_x, x.exponent);
            let low = _mm512_mask_min_pd(low, has_y, low, product_low);
            let top = max(or_nowhere(has_x, x.top), or_nowhere(has_y, product_top));
            // Without a radius this is minus infinity.
            let noise = _mm512_mul_pd(sub(_mm512_getexp_pd(factor), splat(GUARD_BITS - 0.5)), splat(1.0 / 52.0));
            let noise = add(place, _mm512_roundscale_pd::<{ _MM_FROUND_TO_NEG_INF }>(noise));
            let exponent = max(max(low, noise), sub(top, splat(1.0 + cap as f64)));
            let cut = _mm512_mask_cmplt_pd_mask(has_x | has_y, low, exponent);
            let radius = shifted(factor, sub(place, exponent));
            let radius = _mm512_mask_add_pd(radius, cut, radius, splat((2 * m.len.min(y.len) + 1) as f64));
            let radius = _mm512_mul_pd(radius, splat(ROUND_UP));

            let len = _mm512_reduce_max_pd(sub(top, exponent)).max(0.0) as usize + 1;
            let sum = &mut out[..len];

            let offsets = _mm512_cvtpd_epi64(sub(exponent, x.exponent));
            add_shifted::<true>(sum, x_digits, offsets, has_x, x.negative);
            let has_product = _mm512_mask_cmplt_pd_mask(has_y, exponent, product_top);
            if has_product != 0 {
                let offsets = _mm512_cvtpd_epi64(sub(exponent, product_low));
                let from = (_mm512_mask_reduce_min_epi64(has_product, offsets) - 1).max(0);
                let columns = self.columns(y_digits, from as usize, scratch);
                let offsets = _mm512_sub_epi64(offsets, _mm512_set1_epi64(from));
                add_shifted::<false>(sum, columns, offsets, has_product, !(m.negative ^ y.negative));
            }
            let negative = carry(sum);
            if negative != 0 {
                for digit in sum.iter_mut() {
                    *digit = _mm512_mask_sub_epi64(*digit, negative, _mm512_setzero_si512(), *digit);
                }
                carry(sum);
            }
            Block::new(sum, exponent, negative, radius)
        }
    }
}

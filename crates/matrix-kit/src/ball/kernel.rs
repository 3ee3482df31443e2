//! The operations on balls. Each appends the limbs of its result to a buffer and returns the head.
//!
//! Exponents count whole limbs, so operands line up without shifting bits. The radius of a result
//! is worked out first, and only the limbs above it are then computed.

use dashu_int::UBig;
use dashu_int::ops::DivRem;

use super::magnitude::{Magnitude, ROUND_UP};
use super::raw::{Head, Raw};
use crate::Rational;
use crate::limbs::{limbs_of, words_of};

/// The lowest limb kept is at least this many bits below the radius, so that the error of cutting
/// there adds little to it.
const GUARD_BITS: i64 = 6;

/// The position of the lowest limb worth keeping beside `radius`, and no lower than `floor`.
#[inline]
fn lowest_kept(radius: Magnitude, floor: i64) -> i64 {
    if radius.factor == 0.0 { floor } else { floor.max((radius.floor_log2() - GUARD_BITS) >> 6) }
}

/// Encloses `x - m * y` in at most about `cap` limbs.
///
/// With midpoints X, M, Y and radii r, the exact result is within
/// `r_x + (|M| + r_m) r_y + r_m |Y|` of `X - M Y`. Cutting X at the lowest kept limb costs under
/// one unit of that limb. Of the product, one more column is summed and then dropped, which costs
/// under one unit; each column below that holds at most `k = min(len M, len Y)` terms of size at
/// most `(BASE - 1)^2`, so all of them together cost under `k` units.
#[inline]
pub(crate) fn sub_mul(x: Raw, m: Raw, y: Raw, cap: usize, out: &mut Vec<u64>) -> Head {
    if y.is_zero() || m.is_zero() {
        return x.copy_to(out);
    }
    let radius = x.radius().plus(m.upper().times(y.radius())).plus(m.radius().times(y.upper()));
    let product_low = m.head.exponent + y.head.exponent;
    let product_top = m.top() + y.top();
    let (low, top) = if x.is_zero() {
        (product_low, product_top)
    } else {
        (product_low.min(x.head.exponent), product_top.max(x.top()))
    };
    // The top limb of a product may be zero, so the cap starts one below it.
    let exponent = lowest_kept(radius, low.max(top - 1 - cap as i64));
    let cut = if exponent > low { m.limbs.len().min(y.limbs.len()) + 2 } else { 0 };
    let radius = (radius.in_units(exponent) + cut as f64) * ROUND_UP;

    let start = out.len();
    out.resize(start + (top - exponent).max(0) as usize + 1, 0);
    let result = &mut out[start..];
    high_product(m.limbs, y.limbs, exponent - product_low, result);
    let mut negative = m.head.negative == y.head.negative;
    let skip = (exponent - x.head.exponent).max(0) as usize;
    if let Some(kept @ [_, ..]) = x.limbs.get(skip..) {
        let at = (x.head.exponent - exponent).max(0) as usize;
        if x.head.negative == negative {
            add_into(&mut result[at..], kept);
        } else {
            negative ^= subtract_from(result, at, kept);
        }
    }
    let head = Head::new(result, exponent, negative, radius);
    out.truncate(start + head.len());
    head
}

/// Writes the limbs of `a * b` from position `from` upwards over the zeros of `out`, leaving out
/// the columns below `from - 1`.
#[inline]
fn high_product(a: &[u64], b: &[u64], from: i64, out: &mut [u64]) {
    if a.is_empty() || b.is_empty() {
        return;
    }
    let (mut sum, mut overflow) = (0u128, 0u64);
    for column in (from - 1).max(0) as usize..a.len() + b.len() {
        let (first, end) = ((column + 1).saturating_sub(b.len()), a.len().min(column + 1));
        for (&p, &q) in a[first..end].iter().zip(b[..=column - first].iter().rev()) {
            let (next, carry) = sum.overflowing_add(u128::from(p) * u128::from(q));
            sum = next;
            overflow += u64::from(carry);
        }
        if let Some(limb) = out.get_mut((column as i64 - from) as usize) {
            *limb = sum as u64;
        }
        sum = sum >> 64 | u128::from(overflow) << 64;
        overflow = 0;
    }
}

/// Adds `term` to `sum`, whose top limb has room for the carry.
#[inline]
fn add_into(sum: &mut [u64], term: &[u64]) {
    let (low, high) = sum.split_at_mut(term.len());
    let mut carry = 0u128;
    for (s, &t) in low.iter_mut().zip(term) {
        carry += u128::from(*s) + u128::from(t);
        *s = carry as u64;
        carry >>= 64;
    }
    for s in high {
        carry += u128::from(*s);
        *s = carry as u64;
        carry >>= 64;
    }
}

/// Replaces `value` by `|value - term * BASE^at|`, and tells whether the difference was negative.
#[inline]
fn subtract_from(value: &mut [u64], at: usize, term: &[u64]) -> bool {
    let (low, high) = value[at..].split_at_mut(term.len());
    let mut borrow = 0i128;
    for (v, &t) in low.iter_mut().zip(term) {
        borrow += i128::from(*v) - i128::from(t);
        *v = borrow as u64;
        borrow >>= 64;
    }
    for v in high {
        borrow += i128::from(*v);
        *v = borrow as u64;
        borrow >>= 64;
    }
    if borrow < 0 {
        let mut carry = true;
        for v in value {
            (*v, carry) = (!*v).overflowing_add(u64::from(carry));
        }
    }
    borrow < 0
}

/// Encloses `x / y` in at most about `cap` limbs, or returns `None` if `y` may be zero.
///
/// `x/y - X/Y = ((x - X) - (X/Y)(y - Y)) / y`, so the radius is `(r_x + |X/Y| r_y) / min |y|`,
/// and one unit more for a quotient that leaves a remainder.
pub(crate) fn divide(x: Raw, y: Raw, cap: usize, out: &mut Vec<u64>) -> Option<Head> {
    let least = y.lower()?;
    if x.is_zero() {
        return Some(x.head);
    }
    let radius = x.radius().plus(x.upper().over(least).times(y.radius())).over(least);
    let exponent = lowest_kept(radius, x.top() - y.top() - cap as i64);
    let shift = x.head.exponent - y.head.exponent - exponent;
    let [dividend, divisor] = [x, y].map(|ball| UBig::from_words(&words_of(ball.limbs)));
    let (quotient, remainder) = if shift >= 0 {
        (dividend << (64 * shift as usize)).div_rem(divisor)
    } else {
        dividend.div_rem(divisor << (64 * -shift as usize))
    };
    let exact = radius.factor == 0.0 && remainder.is_zero();
    let radius = if exact { 0.0 } else { (radius.in_units(exponent) + 1.0) * ROUND_UP };
    let negative = x.head.negative != y.head.negative;
    Some(store(&limbs_of(quotient.as_words()), exponent, negative, radius, out))
}

/// Encloses a fraction in at most about `cap` limbs.
pub(crate) fn enclose(x: &Rational, cap: usize, out: &mut Vec<u64>) -> Head {
    let (numer, negative) = (x.numer_limbs(), x.sign().is_lt());
    if x.is_integer() {
        let (dropped, kept) = numer.split_at(numer.len().saturating_sub(cap));
        let radius = f64::from(dropped.iter().any(|&limb| limb != 0));
        return store(kept, dropped.len() as i64, negative, radius, out);
    }
    let point = |limbs, negative| Raw { head: Head::new(limbs, 0, negative, 0.0), limbs };
    divide(point(&numer, negative), point(&x.denom_limbs(), false), cap, out)
        .expect("a denominator is positive")
}

/// Appends a finished midpoint. An exact one sheds its low zero limbs.
fn store(limbs: &[u64], exponent: i64, negative: bool, radius: f64, out: &mut Vec<u64>) -> Head {
    let zeros = if radius == 0.0 { limbs.iter().take_while(|&&limb| limb == 0).count() } else { 0 };
    out.extend_from_slice(&limbs[zeros..]);
    Head::new(&limbs[zeros..], exponent + zeros as i64, negative, radius)
}

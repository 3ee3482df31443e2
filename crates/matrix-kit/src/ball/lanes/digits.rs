//! One ball in digits of fewer than 64 bits, and the way to and from limbs.

use crate::ball::raw::{Head, Raw};

/// The ball `(±M ± radius) * 2^(bits exponent)`, where `digits` spell M, lowest first. The top digit
/// is not zero, and the radius is zero or in `[1, 2^64]`.
#[derive(Default)]
pub(crate) struct Digits {
    pub(super) digits: Vec<u64>,
    pub(super) exponent: i64,
    pub(super) radius: f64,
    pub(super) negative: bool,
}

/// The number that `words` of `from` bits spell, times `2^shift` and truncated, in words of `to`
/// bits. The shift is less than one of those.
#[inline(always)]
fn regroup(words: &[u64], from: i64, shift: i64, to: i64, regrouped: &mut Vec<u64>) {
    regrouped.clear();
    regrouped.reserve(words.len() * 8 / 5 + 3);
    // The bits that are waiting, and how many they are. Less than none means bits to be dropped.
    let (mut waiting, mut count) = (0u128, shift);
    for &word in words {
        waiting |= match count {
            0.. => u128::from(word) << count,
            -63..0 => u128::from(word >> -count),
            _ => 0,
        };
        count += from;
        while count >= to {
            regrouped.push(waiting as u64 & u64::MAX >> (64 - to));
            (waiting, count) = (waiting >> to, count - to);
        }
    }
    regrouped.push(waiting as u64);
    regrouped.truncate(regrouped.iter().rposition(|&word| word != 0).map_or(0, |top| top + 1));
}

/// The exact product with `2^bits`, for a small `bits`.
fn scaled(x: f64, bits: i64) -> f64 {
    x * f64::from_bits(((1023 + bits) as u64) << 52)
}

/// A double that is at least `x + 1`.
fn one_more(x: f64) -> f64 {
    (x + 1.0).next_up()
}

impl Digits {
    /// Becomes a ball that contains `raw`. It is exact if `raw` is.
    #[inline]
    pub(super) fn enclose(&mut self, raw: Raw, bits: i64) {
        let Head { radius, exponent, negative, .. } = raw.head;
        let low = 64 * exponent;
        // The bits that matter start at the lowest one of an exact ball, or just below the radius.
        let noise = match raw.limbs.iter().position(|&limb| limb != 0) {
            _ if radius != 0.0 => (radius.to_bits() >> 52) as i64 - 1023 - 8,
            Some(k) => 64 * k as i64 + i64::from(raw.limbs[k].trailing_zeros()),
            None => 0,
        };
        let exponent = (low + noise.max(0)).div_euclid(bits);
        let shift = low - bits * exponent;
        let radius = match shift {
            _ if radius == 0.0 => 0.0,
            0.. => scaled(radius, shift),
            _ => one_more(scaled(radius, shift)),
        };
        regroup(raw.limbs, 64, shift, bits, &mut self.digits);
        (self.exponent, self.radius, self.negative) = (exponent, radius, negative);
    }

    /// The head of a ball that contains this one, whose limbs it writes. It is exact if this one is.
    #[inline]
    pub(super) fn to_limbs(&self, bits: i64, limbs: &mut Vec<u64>) -> Head {
        let low = bits * self.exponent;
        let mut exponent = low.div_euclid(64);
        let mut radius = scaled(self.radius, low - 64 * exponent);
        if radius > scaled(1.0, 76) {
            (exponent, radius) = (exponent + 1, one_more(scaled(radius, -64)));
        }
        regroup(&self.digits, bits, low - 64 * exponent, 64, limbs);
        Head::new(limbs, exponent, self.negative, radius)
    }
}

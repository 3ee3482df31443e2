//! Powers of two, for doubles beyond their own range.

use crate::Integer;

/// `x * 2^exponent`. It is exact unless it leaves the normal range.
#[inline]
pub fn times_power_of_two(x: f64, exponent: i64) -> f64 {
    let power = |e: i64| f64::from_bits(((1023 + e) as u64) << 52);
    if exponent.abs() <= 1022 {
        return x * power(exponent);
    }
    let exponent = exponent.clamp(-2200, 2200);
    x * power(exponent / 3) * power(exponent / 3) * power(exponent - 2 * (exponent / 3))
}

/// The `e` with `2^e <= |x| < 2^(e + 1)`, for a finite `x`, or 0 for zero.
#[inline]
pub fn binary_exponent(x: f64) -> i64 {
    match (x.to_bits() >> 52 & 0x7ff) as i64 {
        0 if x == 0.0 => 0,
        0 => binary_exponent(times_power_of_two(x, 64)) - 64,
        biased => biased - 1023,
    }
}

/// `x * 2^exponent`, within a relative error of 2^-52 unless it leaves the normal range.
pub fn scaled_integer(x: &Integer, exponent: i64) -> f64 {
    let limbs = x.limbs();
    let (dropped, top) = limbs.split_at(limbs.len().saturating_sub(2));
    let top = top.iter().rev().fold(0u128, |high, &limb| high << 64 | u128::from(limb)) as f64;
    times_power_of_two(
        if x.sign().is_lt() { -top } else { top },
        exponent + 64 * dropped.len() as i64,
    )
}

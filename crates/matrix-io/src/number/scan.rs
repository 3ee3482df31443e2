//! Plain decimals, read eight digits at a time. Whatever is not read here goes to `spelling`.

use matrix_kit::Integer;

use super::{Decimal, Number, Repr};

const POWERS: [u64; 9] = [1, 10, 100, 1000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000];

/// A longer integer is left to a method that is not quadratic.
const MOST_LIMBS: usize = 64;

/// How many of the first eight bytes are digits, and the number that those spell.
#[inline(always)]
pub(crate) fn eight_digits(bytes: &[u8]) -> (usize, u64) {
    const ONES: u64 = u64::MAX / 255;
    let padded = || std::array::from_fn(|k| bytes.get(k).copied().unwrap_or(0));
    let word = u64::from_le_bytes(bytes.first_chunk().copied().unwrap_or_else(padded));
    // A digit becomes 0 to 9, and adding 118 sets the high bit of any byte above that.
    let word = word ^ (ONES * u64::from(b'0'));
    let count = ((word | word.wrapping_add(ONES * 118)) & (ONES * 128)).trailing_zeros() / 8;
    let word = word.unbounded_shl(64 - 8 * count);
    let pairs = (word.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
    (count as usize, fours.wrapping_mul(10_000 << 32 | 1) >> 32)
}

/// Appends the digits at a place to a number, and moves the place past them.
#[inline(always)]
fn append(mut value: u64, bytes: &[u8], at: &mut usize) -> Option<u64> {
    let (start, mut full) = (*at, 8);
    value = step(value, bytes, at)?;
    // A step past the end changes nothing, and is cheaper than a branch on whether there are 15 or 16.
    while *at - start == full {
        value = step(step(value, bytes, at)?, bytes, at)?;
        full += 16;
    }
    Some(value)
}

/// The same for up to eight digits.
#[inline(always)]
fn step(value: u64, bytes: &[u8], at: &mut usize) -> Option<u64> {
    let (count, digits) = eight_digits(&bytes[*at..]);
    *at += count;
    value.checked_mul(POWERS[count])?.checked_add(digits)
}

/// The integer at the start of the bytes, and its length, if it has from 2 to [`MOST_LIMBS`] limbs.
pub(crate) fn scan_long(bytes: &[u8]) -> Option<(Number, usize)> {
    let negative = *bytes.first()? == b'-';
    let (mut at, mut limbs, mut len) = (usize::from(negative), [0; MOST_LIMBS], 0);
    loop {
        let (first, high) = eight_digits(&bytes[at..]);
        let (second, low) = eight_digits(&bytes[at + first..]);
        let (power, mut carry) = (POWERS[first] * POWERS[second], high * POWERS[second] + low);
        for limb in &mut limbs[..len] {
            let total = u128::from(*limb) * u128::from(power) + u128::from(carry);
            (*limb, carry) = (total as u64, (total >> 64) as u64);
        }
        *limbs.get_mut(len)? = carry;
        (len, at) = (len + usize::from(carry != 0), at + first + second);
        if second < 8 {
            let long = || Repr::Long(Box::new((Integer::from_limbs(negative, &limbs[..len]), 0)));
            return (len > 1).then(|| (Number(long()), at));
        }
    }
}

/// The decimal at the start of the bytes, and its length, if it has up to 19 or so digits.
#[inline(always)]
pub(crate) fn scan(bytes: &[u8]) -> Option<(Decimal, usize)> {
    let negative = *bytes.first()? == b'-';
    let (mut at, mut places) = (usize::from(negative), 0);
    let mut digits = match bytes[at..] {
        [digit @ b'0'..=b'9', b'.', ..] => {
            at += 1;
            u64::from(digit - b'0')
        }
        _ => append(0, bytes, &mut at)?,
    };
    if at == usize::from(negative) {
        return None;
    }
    if bytes.get(at) == Some(&b'.') {
        let start = at + 1;
        at = start;
        digits = append(digits, bytes, &mut at)?;
        places = at - start;
    }
    let mut exponent = -i32::from(u8::try_from(places).ok()?);
    if let Some(b'e' | b'E') = bytes.get(at) {
        let sign = *bytes.get(at + 1)?;
        at += 1 + usize::from(matches!(sign, b'-' | b'+'));
        let (start, mut power) = (at, 0);
        while let Some(digit @ b'0'..=b'9') = bytes.get(at) {
            (power, at) = ((10 * power + i32::from(digit - b'0')).min(10_000), at + 1);
        }
        if at == start || power == 10_000 {
            return None;
        }
        exponent += if sign == b'-' { -power } else { power };
    }
    Some((Decimal { digits, exponent: exponent as i16, negative }, at))
}

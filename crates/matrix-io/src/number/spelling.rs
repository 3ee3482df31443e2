//! The ways in which an entry is spelled.

use matrix_kit::Integer;

use super::problem::Problem;
use super::{Number, Repr, scan};
use crate::limits;

/// A real part, and perhaps an imaginary one.
pub(crate) type Entry = (Number, Option<Number>);

/// The decimal mark, and the characters that may stand between groups of three digits.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Marks {
    pub(crate) decimal: char,
    pub(crate) groups: &'static str,
}

impl Marks {
    /// As in every programming language.
    pub(crate) const PLAIN: Self = Self { decimal: '.', groups: "" };
    pub(crate) const POINT: Self = Self { decimal: '.', groups: ",' " };
    pub(crate) const COMMA: Self = Self { decimal: ',', groups: ".' " };
}

/// The ASCII character that a typographic one stands for.
fn plain(c: char) -> char {
    match c {
        '\u{2212}' | '\u{2010}'..='\u{2013}' => '-',
        '\u{2044}' | '\u{2215}' => '/',
        '\u{2019}' => '\'',
        '\u{ff01}'..='\u{ff5e}' => char::from((c as u32 - 0xfee0) as u8),
        _ if c.is_whitespace() => ' ',
        _ => c,
    }
}

/// Whether it takes no room on a page.
pub(crate) fn is_invisible(c: char) -> bool {
    matches!(c, '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}' | '\u{feff}')
}

/// Whether it can be part of an integer, or of a quotient of two.
#[inline]
pub(crate) fn is_in_fraction(byte: u8) -> bool {
    byte.is_ascii_digit() | (byte == b'-') | (byte == b'/')
}

/// Reads a cell.
#[inline]
pub(crate) fn entry(cell: &str, marks: Marks) -> Result<Entry, Problem> {
    match scan(cell.as_bytes()) {
        Some((x, len)) if len == cell.len() && (marks.decimal == '.' || !cell.contains('.')) => {
            Ok((x.number(), None))
        }
        _ if cell.bytes().all(is_in_fraction) => Ok((quotient(cell, marks)?, None)),
        _ => unusual(cell, marks),
    }
}

/// Reads a cell that must be real.
pub(crate) fn real(cell: &str) -> Result<Number, Problem> {
    match entry(cell, Marks::PLAIN)? {
        (x, None) => Ok(x),
        _ => Err(Problem::NotANumber),
    }
}

fn unusual(cell: &str, marks: Marks) -> Result<Entry, Problem> {
    let text: String = cell.chars().filter(|&c| !is_invisible(c)).map(plain).collect();
    let text = uncalled(text.trim());
    let bare = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(text);
    let Some(both) = ["*I", "im", "i", "j", "I"].iter().find_map(|unit| bare.strip_suffix(unit))
    else {
        // Brackets stay, since to an accountant (5) is -5.
        return Ok((quotient(text, marks)?, None));
    };
    let is_sign = |&(k, _): &(usize, &str)| !both[..k].ends_with(['e', 'E', 'd', 'D', '/', '^']);
    let (real, imaginary) =
        both.split_at(both.rmatch_indices(['+', '-']).find(is_sign).map_or(0, |sign| sign.0));
    let real = if real.is_empty() { 0.into() } else { quotient(real.trim_end(), marks)? };
    let size = match imaginary.trim_start_matches(['+', '-']).trim() {
        "" => 1.into(),
        size => quotient(size, marks)?,
    };
    Ok((real, Some(if imaginary.starts_with('-') { size.negated() } else { size })))
}

/// What is inside `np.float64(…)` and its like.
fn uncalled(text: &str) -> &str {
    let call = text.strip_suffix(')').and_then(|rest| rest.split_once('('));
    let kept = ["np.float", "np.int", "np.uint", "np.complex", "Decimal", "Integer", "mpf"];
    let call = call.filter(|(name, _)| kept.iter().any(|start| name.starts_with(start)));
    call.map_or(text, |(_, inside)| inside.trim_matches('\''))
}

fn quotient(text: &str, marks: Marks) -> Result<Number, Problem> {
    let names = ["Fraction(", "Rational(", "sympy.Rational(", "sp.Rational("];
    let call = names.iter().find_map(|name| text.strip_prefix(name)?.strip_suffix(')'));
    let parts = match call {
        Some(inside) => inside.split_once(','),
        None => text
            .split_once('/')
            .map(|(above, below)| (above, below.strip_prefix('/').unwrap_or(below))),
    };
    let Some((above, below)) = parts else { return decimal(text, marks) };
    let [above, below] = [decimal(above.trim(), marks)?, decimal(below.trim(), marks)?];
    if !above.is_cheap() || !below.is_cheap() {
        return Err(Problem::ExpandedExponent);
    }
    above.value().checked_div(&below.value()).map(Number::from).ok_or(Problem::DivisionByZero)
}

fn split_digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

fn decimal(text: &str, marks: Marks) -> Result<Number, Problem> {
    let percent = text.strip_suffix('%').map(str::trim_end);
    let text = percent.unwrap_or(text);
    let (whole, mut rest) = split_digits(text.strip_prefix(['-', '+']).unwrap_or(text));
    let mut digits = whole.to_owned();
    if (1..=3).contains(&whole.len())
        && !whole.starts_with('0')
        && let Some(mark) = rest.chars().next().filter(|&c| marks.groups.contains(c))
    {
        while let Some((group, more)) = rest.strip_prefix(mark).map(split_digits) {
            if group.len() != 3 {
                return Err(Problem::NotANumber);
            }
            digits += group;
            rest = more;
        }
    }
    let (fraction, rest) = rest.strip_prefix(marks.decimal).map_or(("", rest), split_digits);
    digits += fraction;
    let power = match ["e", "E", "d", "D", "*^"].iter().find_map(|mark| rest.strip_prefix(mark)) {
        _ if digits.is_empty() => return Err(Problem::NotANumber),
        None if rest.is_empty() => 0,
        None => return Err(Problem::NotANumber),
        Some(power) => exponent(power)?,
    };
    if digits.len() > limits::DIGITS {
        return Err(Problem::Digits);
    }
    let places = fraction.len() as i32 + if percent.is_some() { 2 } else { 0 };
    let (negative, mut exponent) = (text.starts_with('-'), power - places);
    // An integer is the same however it is padded.
    let zeros = digits.len() - digits.trim_end_matches('0').len();
    if exponent < 0 && zeros >= exponent.unsigned_abs() as usize && digits.parse::<u64>().is_err() {
        digits.truncate(digits.len() - exponent.unsigned_abs() as usize);
        exponent = 0;
    }
    Ok(Number(match digits.parse() {
        Ok(digits) => Repr::Decimal { negative, exponent, digits },
        Err(_) => {
            let size = Integer::from_digits(&digits).ok_or(Problem::NotANumber)?;
            Repr::Long(Box::new((if negative { -size } else { size }, exponent)))
        }
    }))
}

fn exponent(text: &str) -> Result<i32, Problem> {
    let (digits, rest) = split_digits(text.strip_prefix(['-', '+']).unwrap_or(text));
    if digits.is_empty() || !rest.is_empty() {
        return Err(Problem::NotANumber);
    }
    let allowed = -limits::EXPONENT..=limits::EXPONENT;
    text.parse().ok().filter(|power| allowed.contains(power)).ok_or(Problem::Exponent)
}

#[cfg(test)]
mod tests {
    use matrix_kit::engine::num::Random;

    use super::*;

    #[test]
    fn the_fast_scan_agrees_with_the_plain_reader() {
        let (mut random, mut scanned) = (Random::new(1), 0);
        let letters = b"00012345678901234567899..eE-+/:";
        for _ in 0..200_000 {
            let len = 1 + random.below(24);
            let text: String = (0..len).map(|_| letters[random.below(31)] as char).collect();
            let found = scan(text.as_bytes()).map(|(x, len)| (x.number(), len));
            if let Some((fast, len)) = found.filter(|found| found.0.is_cheap()) {
                let slow = decimal(&text[..len], Marks::PLAIN).unwrap();
                assert!(fast == slow && fast.is_rounded() == slow.is_rounded(), "{text}");
                scanned += 1;
            }
        }
        assert!(scanned > 100_000);
    }

    #[test]
    fn the_scan_of_long_integers_agrees_with_the_plain_reader() {
        let mut random = Random::new(2);
        for len in 1..1300 {
            let digits = (0..len).map(|_| b"0123456789999"[random.below(13)] as char);
            let text = String::from_iter(["-", ""][len % 2].chars().chain(digits));
            match super::super::scan_long(format!("{text}{}", [",1", "", "\n"][len % 3]).as_bytes())
            {
                Some(found) => {
                    assert!(found == (decimal(&text, Marks::PLAIN).unwrap(), text.len()))
                }
                None => assert!(!(24..1200).contains(&len)),
            }
        }
    }
}

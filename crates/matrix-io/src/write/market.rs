//! Matrix Market files. The format has no fractions, so a comment gives the exact value of each entry
//! that no decimal spells.

use std::io::{self, Write};

use matrix_kit::{Exact, Integer, Rational};

use crate::conventions::MARKET_EXACT;
use crate::{Matrix, Number};

/// A decimal that is the number, or gives it if it is a double.
fn decimal(x: &Number) -> Option<String> {
    if x.as_float().is_some() || x.to_small().is_some() {
        return Some(x.to_string());
    }
    let value = x.value();
    if value.is_integer() {
        return Some(value.to_string());
    }
    let places = value.denom().bits();
    let digits = value.abs() * Rational::from(Integer::from(10).pow(places as u32));
    let digits = format!("{}{}", "0".repeat(places), digits.is_integer().then_some(digits)?);
    let (whole, fraction) = digits.split_at(digits.len() - places);
    let sign = if value.sign().is_lt() { "-" } else { "" };
    Some(format!("{sign}{:0>1}.{}", whole.trim_start_matches('0'), fraction.trim_end_matches('0')))
}

pub(super) fn write(matrix: &Matrix, out: &mut dyn Write) -> io::Result<()> {
    let parts = || [&matrix.real].into_iter().chain(&matrix.imaginary);
    let stored = || {
        (0..matrix.real.len()).filter(|&k| parts().any(|part| part.get(k).to_small() != Some(0)))
    };
    let field = match stored().all(|k| matrix.real.get(k).to_small().is_some()) {
        _ if matrix.is_complex() => "complex",
        true => "integer",
        false => "real",
    };
    writeln!(out, "%%MatrixMarket matrix coordinate {field} general")?;
    for k in stored().filter(|&k| parts().any(|part| decimal(&part.get(k)).is_none())) {
        let (i, j) = matrix.place(k);
        write!(out, "{MARKET_EXACT}{} {}", i + 1, j + 1)?;
        parts().try_for_each(|part| write!(out, " {}", part.get(k)))?;
        writeln!(out)?;
    }
    writeln!(out, "{} {} {}", matrix.shape.0, matrix.shape.1, stored().count())?;
    for k in stored() {
        let (i, j) = matrix.place(k);
        write!(out, "{} {}", i + 1, j + 1)?;
        for x in parts().map(|part| part.get(k)) {
            let nearest = || format!("{:?}", x.to_f64().clamp(f64::MIN, f64::MAX));
            write!(out, " {}", decimal(&x).unwrap_or_else(nearest))?;
        }
        writeln!(out)?;
    }
    Ok(())
}

//! Arguments that are one of a few words, tolerances and shards.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use posmat_query::{Choice, Named, Tolerance};

pub(crate) fn choice<T: Choice>() -> impl TypedValueParser<Value = T> {
    let possible =
        |named: &Named<T>| PossibleValue::new(named.name).aliases(named.aliases).help(named.help);
    PossibleValuesParser::new(T::ALL.iter().map(possible)).try_map(|name| T::named(&name))
}

/// A tolerance, which may be a fraction. One that is not zero must not turn into zero.
pub(crate) fn tolerance(text: &str) -> Result<f64, &'static str> {
    let number =
        |part: &str| part.trim().parse::<f64>().map_err(|_| "it must be a number, such as 1e-9");
    let (above, below) = text.split_once('/').unwrap_or((text, "1"));
    let value = number(above)? / number(below)?;
    let significand = above.split(['e', 'E']).next().unwrap_or_default();
    if value == 0.0 && significand.contains(|digit| matches!(digit, '1'..='9')) {
        return Err("it is below the range of a double");
    }
    Ok(value)
}

/// The same as it was written, for a question that takes it exactly.
pub(crate) fn written_tolerance(text: &str) -> Result<String, &'static str> {
    tolerance(text).map(|_| text.to_owned())
}

/// `K/N`, as a part from 0 and the number of parts.
pub(crate) fn shard(text: &str) -> Result<(u32, u32), &'static str> {
    let parse = || {
        let (part, parts) = text.split_once('/')?;
        Some((part.parse::<u32>().ok()?.checked_sub(1)?, parts.parse().ok()?))
    };
    parse().filter(|(part, parts)| part < parts).ok_or("expected K/N with K from 1 to N")
}

/// A number that is taken exactly.
pub(crate) fn nonnegative(text: &str) -> Result<Tolerance, &'static str> {
    text.parse().map_err(|_| "it must be a number of at least 0")
}

//! From text to numbers, names and signs.

use std::sync::Arc;

use matrix_kit::{Integer, Rational};

use super::ParseError;

/// Systems print these for what is not an indeterminate.
const CONSTANTS: [&str; 19] = [
    "NA",
    "None",
    "NULL",
    "null",
    "True",
    "False",
    "E",
    "I",
    "Null",
    "Pi",
    "pi",
    "oo",
    "zoo",
    "nan",
    "NaN",
    "inf",
    "Inf",
    "Infinity",
    "Indeterminate",
];

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Kind {
    Number(Rational),
    Name(Arc<str>),
    /// An operator, a bracket or a separator. The end of the text is `'\0'`.
    Sign(char),
}

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub(super) kind: Kind,
    /// Where it starts, in bytes.
    pub(super) place: usize,
    pub(super) follows_space: bool,
}

impl Token {
    /// Whether it is one of these signs.
    pub(super) fn is(&self, signs: &str) -> bool {
        matches!(self.kind, Kind::Sign(sign) if signs.contains(sign))
    }
}

fn is_in_name(c: char) -> bool {
    c.is_alphabetic() || c.is_ascii_digit() || c == '_'
}

/// The length of the start whose characters all pass.
fn run(text: &str, passes: impl Fn(char) -> bool) -> usize {
    text.find(|c| !passes(c)).unwrap_or(text.len())
}

/// The length of the space at the start, with any prompt such as `%1 =`, `Out[1]=` or `M =`.
pub(super) fn prompt(text: &str) -> usize {
    let space = run(text, |c| c.is_whitespace() || c == '\u{feff}');
    let len = space + run(&text[space..], |c| is_in_name(c) || " %[]:/".contains(c));
    if text[len..].starts_with('=') { len + 1 } else { space }
}

fn number(text: &str) -> Result<(Kind, usize), String> {
    let whole = run(text, |c| c.is_ascii_digit());
    let decimals =
        text[whole..].strip_prefix('.').map(|rest| &rest[..run(rest, |c| c.is_ascii_digit())]);
    let len = whole + decimals.map_or(0, |digits| 1 + digits.len());
    let exponent = text[len..]
        .strip_prefix(['e', 'E'])
        .map(|rest| rest.strip_prefix(['+', '-']).unwrap_or(rest));
    if exponent.is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit())) {
        return Err("write this number in full, or put * before a variable e".into());
    }
    if let unit @ ("i" | "j" | "im") = &text[len..len + run(&text[len..], is_in_name)] {
        return Err(format!("a coefficient cannot be complex: put * before a variable {unit}"));
    }
    let decimals = decimals.unwrap_or_default();
    let digits =
        Integer::from_digits(&[&text[..whole], decimals].concat()).ok_or("expected a number")?;
    let value = Rational::from(digits) / Rational::from(10).pow(decimals.len() as u32);
    Ok((Kind::Number(value), len))
}

/// A name may have indices, as `a[1, 2]` has. It may have primes, unless it stands in such quotes.
fn name(text: &str, may_have_primes: bool) -> Result<(Kind, usize), String> {
    let (word, rest) = text.split_at(run(text, |c| is_in_name(c) || may_have_primes && c == '\''));
    let is_function = word.len() > 1 && word.starts_with(char::is_uppercase) && word != "Subscript";
    if CONSTANTS.contains(&word) {
        return Err(format!("{word} is not a variable or a rational number"));
    } else if rest.starts_with('(') && !["Matrix", "matrix", "Mat"].contains(&word)
        || rest.starts_with('[') && is_function
    {
        return Err(format!(
            "{word} is used as a function: entries must be polynomials, and a product needs *"
        ));
    }
    let Some(indices) = rest.strip_prefix('[') else {
        return Ok((Kind::Name(word.into()), word.len()));
    };
    let len = run(indices, |c| is_in_name(c) || ", ".contains(c));
    if !indices[len..].starts_with(']') {
        return Err(format!("expected ] after the indices of {word}"));
    }
    Ok((
        Kind::Name(format!("{word}[{}]", indices[..len].replace(' ', "")).into()),
        word.len() + len + 2,
    ))
}

/// The tokens from the byte `place` on.
pub(super) fn tokens(text: &str, mut place: usize) -> Result<Vec<Token>, ParseError> {
    let (mut tokens, mut follows_space) = (Vec::new(), false);
    // Where a single quote is open.
    let mut quote: Option<usize> = None;
    while let Some(c) = text[place..].chars().next() {
        let rest = &text[place..];
        let skipped = match c {
            // A spreadsheet's #N/A or #REF! is a lost entry, and no comment.
            '#' if rest[1..]
                .trim_start_matches(char::is_uppercase)
                .starts_with(['/', '!', '?']) =>
            {
                0
            }
            '#' => run(rest, |c| c != '\n' && c != '\r'),
            '\t' | '\n' => 0,
            '\r' => usize::from(rest.starts_with("\r\n")),
            _ if c.is_whitespace() => c.len_utf8(),
            _ => 0,
        };
        if skipped > 0 {
            (place, follows_space) = (place + skipped, true);
            continue;
        }
        let found = match c {
            '*' if rest.starts_with("**") => Ok((Kind::Sign('^'), 2)),
            '−' => Ok((Kind::Sign('-'), c.len_utf8())),
            '"' => Ok((Kind::Sign('"'), 1)),
            '\'' => {
                quote = quote.xor(Some(place));
                Ok((Kind::Sign('"'), 1))
            }
            '\r' => Ok((Kind::Sign('\n'), 1)),
            _ if rest.starts_with("...") => {
                Err("leave out the dots, and any row that is not whole".into())
            }
            _ if "+-*/^()[]{},;~\t\n".contains(c) => Ok((Kind::Sign(c), 1)),
            _ if c.is_ascii_digit() || c == '.' => number(rest),
            _ if is_in_name(c) => name(rest, quote.is_none()),
            _ => Err(format!("did not expect {c:?}")),
        };
        let (kind, len) = found.map_err(|message| ParseError::new(text, place, message))?;
        // Quotes around an entry mean nothing, and neither does PARI's mark of a column.
        if !matches!(kind, Kind::Sign('"' | '~')) {
            tokens.push(Token { kind, place, follows_space });
            follows_space = c.is_whitespace();
        }
        place += len;
    }
    if let Some(place) = quote {
        return Err(ParseError::new(text, place, "this quote is not closed"));
    }
    tokens.push(Token { kind: Kind::Sign('\0'), place, follows_space });
    Ok(tokens)
}

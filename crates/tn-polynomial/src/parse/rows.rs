//! Rows of polynomials in one text, as systems of computer algebra print them.

use super::expression::{Reader, Spaces, Work};
use super::tokens::{Kind, Token, prompt, tokens};
use super::{ParseError, Rows};

/// Refuses a line that holds the exponents of the next, as a terminal shows them.
pub fn refuse_raised_exponents(text: &str) -> Result<(), ParseError> {
    let is_raised = |(above, below): (&str, &str)| {
        let indent = above.len() - above.trim_start_matches(' ').len();
        let has_only_digits = above.bytes().all(|byte| byte == b' ' || byte.is_ascii_digit());
        if indent == 0 || indent == above.len() || !has_only_digits {
            return false;
        }
        // An exponent stands over the gap after its base.
        let mut from_base = below.chars().skip(indent - 1);
        let is_base = from_base.next().is_some_and(|c| c.is_alphanumeric() || ")]".contains(c));
        is_base && from_base.next().is_none_or(|c| c == ' ') && below.contains(char::is_alphabetic)
    };
    let Some(above) = text.lines().zip(text.lines().skip(1)).position(is_raised) else {
        return Ok(());
    };
    let advice = "write powers with ^, as InputForm and print do";
    Err(ParseError::of_shape(format!("line {} holds exponents: {advice}", above + 1)))
}

/// Without brackets, a semicolon inside one of several lines may as well stand between cells.
fn refuse_cells_with_semicolons(text: &str, tokens: &[Token]) -> Result<(), ParseError> {
    let inside = |signs: &str| {
        tokens
            .windows(2)
            .find(|pair| pair[0].is(signs) && !pair[1].is("\n\0"))
            .map(|pair| pair[0].place)
    };
    match (inside(";"), inside("\n")) {
        (Some(place), Some(_)) if !tokens.iter().any(|token| token.is("[{")) => {
            Err(ParseError::new(
                text,
                place,
                "this may end a row or a cell: write commas between cells",
            ))
        }
        _ => Ok(()),
    }
}

/// Without a call such as `Matrix(...)` around it, and without tabs and line breaks that separate nothing.
fn bare(mut tokens: Vec<Token>) -> Vec<Token> {
    let last = tokens.iter().rposition(|token| !token.is("\0\n\t;")).unwrap_or(0);
    if let [first, second, ..] = &tokens[..]
        && matches!(&first.kind, Kind::Name(name) if ["Matrix", "matrix", "Mat"].contains(&&**name))
        && second.is("(")
        && tokens[last].is(")")
    {
        tokens.remove(last);
        tokens.drain(..2);
    }
    let has_commas = tokens.iter().any(|token| token.is(","));
    let has_brackets = tokens.iter().any(|token| token.is("[{"));
    let mut depth = 0i64;
    tokens.retain(|token| {
        depth += i64::from(token.is("([{")) - i64::from(token.is(")]}"));
        !(token.is("\t") && (has_commas || has_brackets)
            || token.is("\n") && has_commas && depth > 0)
    });
    tokens
}

/// Each bracket, semicolon and line break ends a row. A row is empty only if it is written as `[]`.
pub fn rows(text: &str, has_one_in_each_line: bool, work: &mut Work) -> Result<Rows, ParseError> {
    refuse_raised_exponents(text)?;
    // A backslash joins two lines, even inside a number.
    let text = &text.replace("\\\r\n", "").replace("\\\n", "");
    let tokens = bare(tokens(text, prompt(text))?);
    refuse_cells_with_semicolons(text, &tokens)?;
    let has = |signs: &str| tokens.iter().any(|token| token.is(signs));
    let spaces = if has("{\t") || has(",") && !has("[") || has_one_in_each_line && !has("[;") {
        Spaces::Multiply
    } else if has(",") {
        Spaces::AreInDoubt
    } else {
        Spaces::EndAnEntry
    };
    let mut reader = Reader::new(text, tokens, spaces, work);
    let (mut rows, mut row, mut open) = (Vec::new(), Vec::new(), Vec::new());
    loop {
        match reader.sign() {
            Some(sign @ ('[' | '{')) if row.is_empty() && open.len() < 2 => {
                open.push(if sign == '[' { ']' } else { '}' });
                reader.take("[{");
                rows.extend(reader.peek().is("]}").then(Vec::new));
                continue;
            }
            Some(sign @ (']' | '}')) if open.last() == Some(&sign) => _ = open.pop(),
            Some('\0') if !open.is_empty() => return Err(reader.error("a bracket is not closed")),
            Some(';' | '\n' | '\0') => {}
            Some(',') if row.is_empty() && !rows.is_empty() && !open.is_empty() => {}
            _ => {
                row.push(reader.sum()?);
                let separator = reader.take(",\t");
                match (separator, reader.peek().is("]};\n\0")) {
                    (Some('\t'), true) => {
                        return Err(reader.error("a cell is blank: write 0, or remove the tab"));
                    }
                    (None, false) if !reader.starts_entry() => {
                        return Err(
                            reader.error("expected an operator, or a comma before the next entry")
                        );
                    }
                    _ => continue,
                }
            }
        }
        if !row.is_empty() {
            rows.push(std::mem::take(&mut row));
        }
        if reader.take("]};,\n").is_none() {
            let is_empty = rows.iter().all(Vec::is_empty);
            return if is_empty {
                Err(ParseError::of_shape("expected polynomials, found none"))
            } else {
                Ok(rows)
            };
        }
    }
}

//! Why a cell is not a number.

use crate::error::quoted;
use crate::limits;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Problem {
    NotANumber,
    DivisionByZero,
    Digits,
    Exponent,
    ExpandedExponent,
}

/// Stands for a cell of a workbook that holds a date.
pub(crate) const DATE_CELL: &str = "(a date)";

/// Stands for a formula whose value was not saved.
pub(crate) const FORMULA_CELL: &str = "(a formula)";

/// Whether it is an error of a spreadsheet, such as `#DIV/0!`.
pub(crate) fn is_sheet_error(text: &str) -> bool {
    let name = text.strip_prefix('#').unwrap_or_default();
    let (word, rest) =
        name.split_at(name.find(|c| !matches!(c, 'A'..='Z' | '/' | '0')).unwrap_or(name.len()));
    word.len() >= 2 && (word.contains('/') || rest.starts_with(['!', '?']))
}

/// Whether it is a mark for a missing value.
pub(crate) fn is_missing(text: &str) -> bool {
    let marks = ["nan", "-nan", "np.nan", "na", "<na>", "n/a", "#n/a", "null", "none", "missing"];
    marks.iter().any(|mark| text.eq_ignore_ascii_case(mark))
}

fn is_not_finite(text: &str) -> bool {
    let word = text.trim_start_matches(['-', '+']);
    ["inf", "infinity", "∞"].iter().any(|mark| word.eq_ignore_ascii_case(mark))
        || is_missing(word)
        || is_sheet_error(text)
}

fn is_ellipsis(text: &str) -> bool {
    text.contains(['…', '⋮', '⋯', '⋱'])
        || text == ".."
        || text.contains("...")
        || text.ends_with("dots")
}

fn is_date(text: &str) -> bool {
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|c| c.is_ascii_digit());
    let months = "jan feb mar apr may jun jul aug sep oct nov dec";
    let is_month = |part: &str| months.split(' ').any(|month| part.eq_ignore_ascii_case(month));
    let parts = Vec::from_iter(text.split(['-', '/']).take(4));
    match parts[..] {
        [x, y] => is_digits(x) && is_month(y) || is_month(x) && is_digits(y),
        [x, y, z] => is_digits(x) && (is_digits(y) || is_month(y)) && is_digits(z) && z.len() > 1,
        _ => text == DATE_CELL,
    }
}

/// Whether it stands where a number was meant, though it has letters.
pub(crate) fn is_lost_number(text: &str) -> bool {
    is_not_finite(text) || is_date(text) || text == FORMULA_CELL || text.contains("sqrt")
}

impl Problem {
    pub(crate) fn describe(self, text: &str) -> String {
        let found = quoted(text);
        let expected = format!("expected a number, found {found}");
        let is_number = |text: &str| super::entry(text, super::Marks::POINT).is_ok();
        match self {
            Self::DivisionByZero => format!("{found} divides by zero"),
            Self::Digits => format!("{found} has more than {} digits", limits::DIGITS),
            Self::Exponent => format!("the exponent of {found} is beyond ±{}", limits::EXPONENT),
            Self::ExpandedExponent => {
                format!(
                    "{found} is a quotient with an exponent beyond ±{}",
                    limits::EXPANDED_EXPONENT
                )
            }
            Self::NotANumber => match text {
                "" => "expected a number, found an empty cell".into(),
                "*" => "found a scale factor: print the matrix with mat2str, or save it".into(),
                FORMULA_CELL => "the formula has no value: open the workbook and save it".into(),
                _ if is_not_finite(text) => format!("expected a finite number, found {found}"),
                _ if is_ellipsis(text) => {
                    format!("found {found}: the print is abridged. Save the whole matrix to a file")
                }
                _ if is_date(text) => "found a date, which is what a spreadsheet makes of 1/2. \
                                       Type =1/2, or format the cells as text"
                    .into(),
                _ if text.ends_with([')', '-'])
                    && is_number(text.trim_matches(['(', ')', '-'])) =>
                {
                    format!("{expected}: write a negative number with a minus sign in front")
                }
                _ if text.contains(' ') && text.split_whitespace().all(is_number) => {
                    format!("{expected}: is the separator right? --separator sets it")
                }
                _ => expected,
            },
        }
    }
}

//! Output for a person.

use std::fmt::Display;
use std::io::{self, Write};

use matrix_kit::{BigRational, Exact};
use ndarray::ArrayRef2;
use posmat_query::{Names, approximate, exact_decimal};

/// On a terminal, at most this many rows, and characters of an integer, are shown.
const ROWS: usize = 24;
const DIGITS: usize = 24;

/// A longer value of a witness needs `--full`.
const WITNESS_CHARACTERS: usize = 40;

/// What `-o` has written.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Saved {
    Nothing,
    MainResult,
    AllFields,
}

/// Standard output, which abridges large results on a terminal.
pub(crate) struct Page<'a> {
    out: &'a mut dyn Write,
    /// The width of the terminal, if results are to be abridged.
    width: Option<usize>,
    abridged: bool,
    full: bool,
    saved: Saved,
    /// Whether the next words may be a verdict that is to be coloured.
    colour: bool,
    /// Those of the rows and of the columns of the input.
    pub(crate) names: [Names; 2],
}

impl<'a> Page<'a> {
    pub(crate) fn new(out: &'a mut dyn Write, width: Option<usize>, saved: Saved) -> Self {
        Self {
            out,
            width,
            abridged: false,
            full: false,
            saved,
            colour: false,
            names: Default::default(),
        }
    }

    /// Spells out the value of any witness.
    pub(crate) fn with_full(self, full: bool) -> Self {
        Self { full, ..self }
    }

    /// Colours a "Yes" or a "No" at the start.
    pub(crate) fn with_colour(self, colour: bool) -> Self {
        Self { colour, ..self }
    }

    /// Whether the main result is in a file, and need not be printed.
    pub(crate) fn saved(&self) -> bool {
        self.saved != Saved::Nothing
    }

    /// Whether every other result is there too.
    pub(crate) fn saved_all(&self) -> bool {
        self.saved == Saved::AllFields
    }

    /// Whether a table with this many rows is too long to show in full.
    pub(crate) fn abridges(&self, rows: usize) -> bool {
        self.width.is_some() && rows > ROWS
    }

    /// The places to show out of `len`, with `None` for those left out.
    pub(crate) fn shown(&mut self, len: usize, most: usize) -> Vec<Option<usize>> {
        if self.width.is_none() || len <= most {
            return (0..len).map(Some).collect();
        }
        self.abridged = true;
        let side = ((most - 1) / 2).max(1);
        (0..side).map(Some).chain([None]).chain((len - side..len).map(Some)).collect()
    }

    /// A number, with the middle of a long numerator or denominator left out.
    pub(crate) fn number(&mut self, x: &impl Display) -> String {
        let text = x.to_string();
        if self.width.is_none()
            || text.len() <= DIGITS
            || text.contains(|c| !matches!(c, '0'..='9' | '-' | '/'))
        {
            return text;
        }
        let shorten = |part: &str| {
            if part.len() <= DIGITS {
                return part.to_owned();
            }
            self.abridged = true;
            format!("{}..({} digits)..{}", &part[..6], part.len() - 10, &part[part.len() - 4..])
        };
        text.split('/').map(shorten).collect::<Vec<_>>().join("/")
    }

    /// The value of a witness, which is only approximate if it is long.
    pub(crate) fn witness_value(&self, x: &BigRational) -> String {
        let exact = x.to_string();
        if self.full || exact.len() <= WITNESS_CHARACTERS {
            exact
        } else {
            format!("about {}", approximate(x))
        }
    }

    /// A table of numbers, with its columns lined up.
    pub(crate) fn table<T: Display>(
        &mut self,
        (rows, cols): (usize, usize),
        entry: impl Fn(usize, usize) -> T,
    ) -> io::Result<()> {
        let rows = self.shown(rows, ROWS);
        let mut most = self.width.map_or(cols, |width| cols.min(width / 3));
        let (cells, widths) = loop {
            self.abridged |= most < cols;
            let cols: Vec<_> = (0..most).map(Some).chain((most < cols).then_some(None)).collect();
            let cells = ndarray::Array2::from_shape_fn((rows.len(), cols.len()), |(i, j)| {
                rows[i]
                    .zip(cols[j])
                    .map_or_else(|| "...".into(), |(i, j)| self.number(&entry(i, j)))
            });
            let widths = cells
                .fold_axis(ndarray::Axis(0), 0, |&width, cell| cell.chars().count().max(width));
            if most <= 1 || self.width.is_none_or(|width| widths.sum() + 2 * widths.len() <= width)
            {
                break (cells, widths);
            }
            most -= 1;
        };
        for row in cells.rows() {
            for (cell, width) in row.iter().zip(&widths) {
                write!(self, "  {}{cell}", " ".repeat(width - cell.chars().count()))?;
            }
            writeln!(self)?;
        }
        Ok(())
    }

    /// A table with the labels of the input, whose shape it has.
    pub(crate) fn labelled_table(
        &mut self,
        (rows, cols): (usize, usize),
        entry: impl Fn(usize, usize) -> String,
    ) -> io::Result<()> {
        let [side, top] = self.names.clone();
        let [left, above] = [&side, &top].map(|names| usize::from(names.are_labels()));
        self.table((rows + above, cols + left), |i, j| {
            match (i.checked_sub(above), j.checked_sub(left)) {
                (Some(i), Some(j)) => entry(i, j),
                (Some(i), None) => side.one(i),
                (None, Some(j)) => top.one(j),
                (None, None) => String::new(),
            }
        })
    }

    /// A matrix under a heading, unless it is in a file.
    pub(crate) fn matrix<T: Display>(&mut self, heading: &str, a: &ArrayRef2<T>) -> io::Result<()> {
        if self.saved() {
            return Ok(());
        }
        writeln!(self, "\n{heading}")?;
        self.table(a.dim(), |i, j| &a[[i, j]])
    }

    /// Says how to get what was left out.
    pub(crate) fn finish(self) -> io::Result<()> {
        if self.abridged {
            writeln!(self.out, "\nAbridged. Add --full or --json for all of it.")?;
        }
        Ok(())
    }
}

impl Write for Page<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if std::mem::take(&mut self.colour) {
            for (word, colour) in [("Yes:", 32), ("No:", 31)] {
                if bytes.starts_with(word.as_bytes()) {
                    return write!(self.out, "\x1b[1;{colour}m{word}\x1b[0m").map(|()| word.len());
                }
            }
        }
        self.out.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

/// The ends of an interval, as decimals that enclose it.
pub(crate) fn interval_text([low, high]: [f64; 2]) -> [String; 2] {
    // The shortest decimal of a double may lie on either side of it, but not beyond its neighbour.
    let text = |x: f64| format!("{x:?}");
    let side = |x: f64| exact_decimal(&text(x)).cmp(&x.to_exact());
    [
        text(if side(low).is_gt() { low.next_down() } else { low }),
        text(if side(high).is_lt() { high.next_up() } else { high }),
    ]
}

/// The least number with one digit that is above a bound.
pub(crate) fn bound_text(bound: f64) -> String {
    // No number with one digit lies between a double and its shortest decimal.
    let shortest = format!("{bound:e}");
    let Some((digits, exponent)) = shortest.split_once('e') else { return shortest };
    let exponent: i32 = exponent.parse().expect("it is an integer");
    match digits.as_bytes()[0] - b'0' {
        9 => format!("1e{}", exponent + 1),
        digit => format!("{}e{exponent}", digit + 1),
    }
}

#[cfg(test)]
mod tests {
    use matrix_kit::engine::num::Random;

    use super::*;

    #[test]
    fn printed_bounds_round_outwards() {
        let (mut random, value) = (Random::new(1), |text: &str| exact_decimal(text).unwrap());
        let powers = (-1074..1023).step_by(7).map(|exponent| f64::from(exponent).exp2());
        let tens = (-323..308).step_by(5).map(|k| format!("1e{k}").parse::<f64>().unwrap());
        for round in powers.chain(tens) {
            for x in [round, round.next_up(), round * (1.0 + random.below(999) as f64 / 1e3)] {
                assert!(value(&bound_text(x)) > x.to_exact().unwrap(), "{x:e}");
                for x in [x, -x] {
                    let [low, high] = interval_text([x, x]).map(|text| value(&text));
                    assert!((low..=high).contains(&x.to_exact().unwrap()), "{x:e}");
                }
            }
        }
        assert_eq!(interval_text([0.0, f64::INFINITY]), ["0.0", "inf"]);
        assert_eq!([bound_text(7.2e-14), bound_text(9.1e-14)], ["8e-14", "1e-13"]);
    }
}

//! Output for a person.

use std::fmt::Display;
use std::io::{self, Write};

/// On a terminal, at most this many rows, columns and characters of a number are shown.
const ROWS: usize = 24;
const COLS: usize = 12;
const DIGITS: usize = 27;

/// Standard output, which abridges large results on a terminal.
pub(crate) struct Page<'a> {
    out: &'a mut dyn Write,
    abridge: bool,
    abridged: bool,
    /// Whether `-o` has taken the main result.
    saved: bool,
}

impl<'a> Page<'a> {
    pub(crate) fn new(out: &'a mut dyn Write, abridge: bool, saved: bool) -> Self {
        Self { out, abridge, abridged: false, saved }
    }

    /// Whether the main result is in a file, and need not be printed.
    pub(crate) fn saved(&self) -> bool {
        self.saved
    }

    /// The places to show out of `len`, with `None` for those left out.
    pub(crate) fn shown(&mut self, len: usize, most: usize) -> Vec<Option<usize>> {
        if !self.abridge || len <= most {
            return (0..len).map(Some).collect();
        }
        self.abridged = true;
        let side = most / 2 - 1;
        (0..side).map(Some).chain([None]).chain((len - side..len).map(Some)).collect()
    }

    /// A number, with the middle of a long numerator or denominator left out.
    pub(crate) fn number(&mut self, x: &impl Display) -> String {
        let text = x.to_string();
        if !self.abridge || text.len() <= 2 * DIGITS {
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

    /// A table of numbers, with its columns lined up.
    pub(crate) fn table<T: Display>(
        &mut self,
        (rows, cols): (usize, usize),
        entry: impl Fn(usize, usize) -> T,
    ) -> io::Result<()> {
        let (rows, cols) = (self.shown(rows, ROWS), self.shown(cols, COLS));
        let cells = ndarray::Array2::from_shape_fn((rows.len(), cols.len()), |(i, j)| {
            rows[i].zip(cols[j]).map_or_else(|| "...".into(), |(i, j)| self.number(&entry(i, j)))
        });
        let widths = cells.map_axis(ndarray::Axis(0), |col| col.iter().map(String::len).max());
        for row in cells.rows() {
            for (cell, width) in row.iter().zip(&widths) {
                write!(self, "  {}{cell}", " ".repeat(width.unwrap_or(0) - cell.len()))?;
            }
            writeln!(self)?;
        }
        Ok(())
    }

    /// Says how to get what was left out.
    pub(crate) fn finish(self) -> io::Result<()> {
        if self.abridged {
            writeln!(self.out, "\nAbridged. Add --full, --json or -o FILE for all of it.")?;
        }
        Ok(())
    }
}

impl Write for Page<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.out.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

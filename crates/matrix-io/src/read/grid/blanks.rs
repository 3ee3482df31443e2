//! Whether an empty row only spaces a table out, or is a row of missing values.

use super::Row;
use super::body::Body;
use crate::Result;

impl<'a> Body<'a> {
    /// Puts back the empty rows that stand for missing values. Returns whether there were any.
    pub(super) fn restore_missing_rows(&mut self, blanks: Vec<Row<'a>>) -> Result<bool> {
        if self.layout.labels {
            return Ok(false);
        }
        let (first, last) = (self.rows[0].line, self.rows[self.rows.len() - 1].line);
        let is_inside = |row: &Row| (first..last).contains(&row.line);
        let top = self.header().map(|header| header.line);
        let (cols, count) = (self.width() - self.start(), self.rows.len());
        let missing = if cols == 1 {
            self.refuse_gap_in_column()?;
            // A writer quotes the empty cell, so that its line is not blank.
            let is_quoted = |row: &Row| row.padding == 1 && top.is_none_or(|line| row.line > line);
            Vec::from_iter(blanks.into_iter().filter(|row| is_quoted(row) || is_inside(row)))
        } else {
            let is_below_header = |row: &Row| top.is_some_and(|line| row.line > line);
            let inside = blanks.iter().filter(|row| is_inside(row) || is_below_header(row));
            let inside = Vec::from_iter(inside.cloned());
            let squares_the_file = blanks.iter().any(|row| row.padding == count + blanks.len());
            let trailing = blanks.iter().filter(|row| row.line > last).count();
            if squares_the_file && count == cols && trailing == blanks.len() && top.is_none() {
                let message = "the last row and column are empty: fill them in, or remove them";
                return Err((self.origin().locate)(&blanks[0], 0, message.into()));
            } else if count + inside.len() != cols || inside.is_empty() {
                if squares_the_file || blanks.iter().any(is_inside) {
                    self.notes.push(format!("empty rows were left out: {}", blanks.len()));
                }
                return Ok(false);
            }
            inside
        };
        self.rows.extend(missing);
        self.rows.sort_by_key(|row| row.line);
        Ok(self.rows.len() > count)
    }

    /// A spreadsheet saves an empty cell of one column as a blank line. Blank lines between all rows
    /// are only spacing.
    fn refuse_gap_in_column(&self) -> Result<()> {
        let later = &self.rows[1..];
        match later.iter().find(|row| row.follows_blank_line) {
            Some(row) if !later.iter().all(|row| row.follows_blank_line) => {
                let message = "a value may be missing above this one: fill in or remove the gap";
                Err(self.error(row, 0, message.into()))
            }
            _ => Ok(()),
        }
    }
}

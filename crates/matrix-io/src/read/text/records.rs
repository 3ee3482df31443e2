//! The cells of each line of delimited text. Each is a slice of the text, so an error can point at it.

use crate::number::{is_invisible, is_sheet_error};
use crate::read::grid::Row;

pub(super) fn is_comment(line: &str) -> bool {
    (line.starts_with(['#', '%']) || line.starts_with("//")) && !is_sheet_error(line)
}

fn is_break(c: char) -> bool {
    matches!(c, '\n' | '\r')
}

pub(super) struct Records<'a> {
    rest: &'a str,
    /// A space stands for any run of white space, and a line break for no separator at all.
    separator: char,
    /// The line on which `rest` starts.
    line: usize,
    /// The length of the last row, which the next is likely to have.
    width: usize,
}

impl<'a> Records<'a> {
    pub(super) fn new(text: &'a str, separator: char) -> Self {
        Self { rest: text, separator, line: 1, width: 0 }
    }

    fn is_padding(&self, c: char) -> bool {
        (c.is_whitespace() || is_invisible(c)) && !is_break(c) && (c != self.separator || c == ' ')
    }

    fn take(&mut self, len: Option<usize>) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(len.unwrap_or(self.rest.len()));
        taken
    }

    /// The length of the quoted text at the start, if it is closed and a label could be so long.
    fn quoted(&self) -> Option<usize> {
        const LONGEST: usize = 1 << 12;
        let (bytes, mut at) = (self.rest.strip_prefix('"')?.as_bytes(), 0);
        loop {
            at +=
                bytes.get(at..LONGEST.min(bytes.len()))?.iter().position(|&byte| byte == b'"')? + 1;
            if bytes.get(at) != Some(&b'"') {
                return Some(at + 1);
            }
            at += 1;
        }
    }

    fn cell(&mut self) -> &'a str {
        let (quoted, separator) = (self.quoted().unwrap_or(0), self.separator);
        if quoted > 0 {
            self.line += self.rest[..quoted].matches('\n').count();
        }
        let ends = |c: char| c == separator || is_break(c) || separator == ' ' && c.is_whitespace();
        let cell = self.take(self.rest[quoted..].find(ends).map(|len| quoted + len));
        cell.trim_end_matches(|c| self.is_padding(c))
    }

    /// The row of the line that starts here, without its end.
    fn row(&mut self) -> Row<'a> {
        let mut row = Row::new(self.line, Vec::with_capacity(self.width));
        loop {
            self.rest = self.rest.trim_start_matches(|c| self.is_padding(c));
            if row.cells.is_empty() && is_comment(self.rest) {
                row.comment = Some(self.take(self.rest.find(is_break)));
            } else if self.separator == ' ' && self.rest.starts_with("# ") {
                self.take(self.rest.find(is_break));
            }
            let ended = self.rest.is_empty() || self.rest.starts_with(is_break);
            if ended && (row.cells.is_empty() || self.separator == ' ') {
                return row;
            }
            row.cells.push(self.cell());
            match self.rest.strip_prefix(self.separator).filter(|_| self.separator != '\n') {
                Some(rest) => self.rest = rest,
                None if self.separator != ' ' => return row,
                None => {}
            }
        }
    }
}

/// The lines that are not blank. A comment has no cells yet.
impl<'a> Iterator for Records<'a> {
    type Item = Row<'a>;

    fn next(&mut self) -> Option<Row<'a>> {
        let first = self.line;
        while !self.rest.is_empty() {
            let row = self.row();
            self.take(Some(if self.rest.starts_with("\r\n") { 2 } else { self.rest.len().min(1) }));
            self.line += 1;
            self.width = row.cells.len();
            if !row.cells.is_empty() || row.comment.is_some() {
                return Some(Row { follows_blank_line: row.line > first, ..row });
            }
        }
        None
    }
}

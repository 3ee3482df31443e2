//! The cells of each line of delimited text. Each is a slice of the text, so an error can point at it.

use crate::number::{is_invisible, is_sheet_error};

pub(super) fn is_comment(line: &str) -> bool {
    (line.starts_with(['#', '%']) || line.starts_with("//")) && !is_sheet_error(line)
}

fn is_break(c: char) -> bool {
    matches!(c, '\n' | '\r')
}

pub(super) struct Records<'a> {
    rest: &'a str,
    /// A space stands for any run of white space.
    separator: char,
    /// The line on which `rest` starts.
    line: usize,
    /// The lines that were skipped as comments.
    pub(super) comments: Vec<(usize, &'a str)>,
}

impl<'a> Records<'a> {
    pub(super) fn new(text: &'a str, separator: char) -> Self {
        Self { rest: text, separator, line: 1, comments: Vec::new() }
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

    /// Fills `cells` from the next line that is not blank or a comment, and gives its number.
    pub(super) fn next(&mut self, cells: &mut Vec<&'a str>) -> Option<usize> {
        cells.clear();
        while cells.is_empty() && !self.rest.is_empty() {
            let line = self.line;
            loop {
                self.rest = self.rest.trim_start_matches(|c| self.is_padding(c));
                if cells.is_empty() && is_comment(self.rest)
                    || self.separator == ' ' && self.rest.starts_with("# ")
                {
                    let comment = self.take(self.rest.find(is_break));
                    self.comments.push((line, comment));
                }
                let ended = self.rest.is_empty() || self.rest.starts_with(is_break);
                if ended && (cells.is_empty() || self.separator == ' ') {
                    break;
                }
                cells.push(self.cell());
                match self.rest.strip_prefix(self.separator) {
                    Some(rest) => self.rest = rest,
                    None if self.separator != ' ' => break,
                    None => {}
                }
            }
            self.take(Some(if self.rest.starts_with("\r\n") { 2 } else { self.rest.len().min(1) }));
            self.line += 1;
            if !cells.is_empty() {
                return Some(line);
            }
        }
        None
    }
}

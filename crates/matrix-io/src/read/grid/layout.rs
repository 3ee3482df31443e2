//! Which rows of a table are titles or a header, and whether its first column holds labels.

use std::collections::HashSet;

use super::cell::{Sort, bare, counts_from, is_name, is_r_index, spelled_alike};
use super::{Row, Table};
use crate::number::{is_lost_number, is_missing};
use crate::{Options, Result};

/// No table has more titles than this.
const MOST_TITLES: usize = 100;

pub(super) struct Layout {
    /// The empty columns on the left.
    pub(super) margin: usize,
    /// The cells of a whole row, with those.
    pub(super) width: usize,
    pub(super) header: Option<usize>,
    /// The first row of entries. The others above it are titles.
    pub(super) first: usize,
    pub(super) labels: bool,
}

/// What a row above the entries could be.
#[derive(PartialEq)]
enum Role {
    Data,
    Title,
    /// It has a cell for each column.
    Header,
    /// It has a cell for each column but the first.
    ShortHeader,
}

/// Whether they are consecutive numbers in quotes, as R writes labels.
fn quoted_indices<'a>(mut cells: impl Iterator<Item = &'a str> + Clone) -> bool {
    counts_from(cells.clone()).is_some() && cells.all(|cell| cell.starts_with('"'))
}

/// The cells of some rows in one column.
fn column<'a>(rows: &[Row<'a>], k: usize) -> impl Iterator<Item = &'a str> + Clone {
    rows.iter().filter_map(move |row| row.cells.get(k).copied())
}

/// Whether a row and a column each list different things, and have two in common.
fn share_labels<'a>(names: &[&'a str], side: impl Iterator<Item = &'a str> + Clone) -> bool {
    let top = HashSet::<&str>::from_iter(names.iter().map(|name| spelled_alike(bare(name))));
    let own = HashSet::<&str>::from_iter(side.clone().map(|name| spelled_alike(bare(name))));
    top.len() == names.len() && own.len() == side.count() && top.intersection(&own).count() > 1
}

impl Table<'_> {
    fn count(&self, cells: &[&str], wanted: Sort) -> usize {
        cells.iter().filter(|cell| (self.sort)(cell) == wanted).count()
    }

    /// Whether a row has entries, and no more words than those, judged by its first cells.
    fn has_entries(&self, row: &Row) -> bool {
        let filled = row.cells.iter().copied().filter(|cell| !cell.is_empty() && !is_missing(cell));
        let start = Vec::from_iter(filled.take(6));
        self.count(&start, Sort::Entry) >= self.count(&start, Sort::Word).max(1)
    }

    fn role(&self, row: &Row, margin: usize, width: usize, below: &[Row]) -> Role {
        let announces =
            matches!(row.cells[..], [">>", ..] | ["Diagonal" | "Permutation", "Matrix"])
                || row.cells.last().is_some_and(|cell| cell.ends_with('='));
        if announces || row.indent() < margin {
            return if self.count(&row.cells, Sort::Word) > 0 { Role::Title } else { Role::Data };
        }
        let cells = &row.cells[margin..];
        let (words, numbers) = (self.count(cells, Sort::Word), self.count(cells, Sort::Entry));
        let side = || column(below, margin);
        let named = || side().any(|cell| (self.sort)(cell) == Sort::Word);
        let side_counts = || counts_from(side()).is_some_and(|first| first <= 1);
        let repeats = |names: &[&str]| {
            side().eq(names.iter().copied()) && names.windows(2).all(|pair| pair[0] != pair[1])
        };
        let unquoted = || !side().any(|cell| cell.starts_with('"'));
        let full =
            || !below.is_empty() && below.iter().all(|row| row.cells.len() == margin + width);
        // R quotes names, and no numbers. Others quote a number that has the separator in it.
        if cells.iter().all(|cell| cell.starts_with('"') && !cell.contains([',', ';'])) {
            let numbers_are_bare =
                || below.iter().all(|row| !row.cells[row.cells.len() - 1].starts_with('"'));
            if cells.len() == width
                && width > 1
                && unquoted()
                && (numbers_are_bare() || quoted_indices(cells.iter().copied()))
            {
                return Role::Header;
            } else if cells.len() + 1 == width
                && full()
                && numbers_are_bare()
                && side().all(|cell| cell.starts_with('"'))
            {
                return Role::ShortHeader;
            }
        }
        let (corner, names) = (cells[0], &cells[1..]);
        if cells.len() == width && width > 1 {
            let counted = counts_from(names.iter().copied()).is_some_and(|first| first <= 1);
            let is_header = match (self.sort)(corner) {
                Sort::Empty => {
                    words > 0
                        || names.iter().all(|name| is_name(name) && !is_missing(name))
                        || !corner.is_empty()
                        || named()
                        || repeats(names)
                        || share_labels(names, side())
                        || counted && side_counts()
                }
                Sort::Word if names.iter().all(|name| is_missing(name)) => return Role::Data,
                // As in a printed table of correlations, and in a cross table of numbered states.
                Sort::Word if named() => counted && width > 2 && below.len() == names.len(),
                // One letter may be a mistyped digit.
                Sort::Word => corner.len() > 1 && share_labels(names, side()),
                _ => false,
            };
            if is_header {
                return Role::Header;
            }
        }
        let textual = numbers == 0
            && (words > 0
                || !cells.iter().any(|cell| is_lost_number(bare(cell))) && repeats(cells));
        let counted = || {
            counts_from(cells.iter().copied()) == Some(0)
                && (named() || counts_from(side()) == Some(0))
        };
        let next_is_labelled = || {
            side().next().is_some_and(|cell| (self.sort)(cell) == Sort::Word)
                && self.has_entries(&below[0])
        };
        match cells.len() {
            len if len == width && textual => Role::Header,
            len if len + 1 == width && (textual || counted() && full()) => Role::ShortHeader,
            // It may be a labelled row that has lost a cell.
            len if numbers > 0 && len == numbers + 1 && width > 1 && next_is_labelled() => {
                Role::Data
            }
            len if len != width && words >= numbers.max(1) => Role::Title,
            _ => Role::Data,
        }
    }

    /// The empty columns on the left, and the cells of a whole row. A column with a name is neither
    /// left out nor cut off, though all its entries are missing.
    fn extent(&self, last: &Row, options: &Options) -> (usize, usize) {
        let data = Vec::from_iter(self.rows.iter().filter(|row| self.has_entries(row)));
        let mut margin = data.iter().map(|row| row.indent()).min().unwrap_or(0);
        let mut width = last.cells.len();
        if options.sequence && self.rows.len() == 1 && self.origin.separator == Some(',') {
            // Its first term is missing, and the others must not move up.
            margin = 0;
        }
        if options.is_ragged() {
            return (margin, width);
        }
        let room = width + last.padding;
        let names = self.rows.iter().take_while(|row| !self.has_entries(row)).last();
        let names = names.filter(|row| {
            let inner = &row.cells[row.indent()..];
            inner.len() > 1 && inner.iter().all(|cell| !bare(cell).is_empty())
        });
        for row in data.into_iter().chain(names).filter(|row| row.cells.len() <= room) {
            width = width.max(row.cells.len());
        }
        if let Some(row) = names.filter(|row| row.cells.len() == width) {
            margin = margin.min(row.indent());
        }
        (margin, width)
    }

    pub(super) fn layout(&self, options: &Options) -> Result<Layout> {
        let rows = &self.rows;
        let last = rows.iter().rfind(|row| self.has_entries(row));
        let (margin, whole) =
            last.map_or((0, rows[0].cells.len()), |last| self.extent(last, options));
        let mut layout = Layout { margin, width: whole, header: None, first: 0, labels: false };
        let Some(last) = last.filter(|_| options.header != Some(false)) else {
            layout.labels = options.labels.unwrap_or_else(|| self.names_rows(rows, margin, None));
            return Ok(layout);
        };
        let short = self.skip_titles(&mut layout, options);
        let body = &rows[layout.first..];
        let top = layout.header.map(|k| &rows[k].cells[margin..]);
        layout.labels = options.labels.unwrap_or_else(|| self.names_rows(body, margin, top));
        let (None, Some(k)) = (layout.header, short) else { return Ok(layout) };

        // It is a header as R writes it, or a title that happens to have so many words.
        if options.labels.is_none() && !layout.labels {
            let (side, width) = (column(body, margin), whole - margin);
            let marked = side.clone().all(|cell| cell.starts_with('"'))
                && last.cells.get(margin + 1).is_some_and(|cell| !cell.starts_with('"'));
            let counted = counts_from(side).is_some_and(|first| first <= 1) && !options.is_ragged();
            let evident = options.header == Some(true) || marked || self.has_entries(&rows[k]);
            let named_by_r = rows[k].cells[margin] == "V1";
            let square = body.len() + 1 == width && self.origin.separator != Some(' ');
            layout.labels = evident || counted && (named_by_r || square);
            if !layout.labels && counted && body.len() != width && !options.sequence {
                let message =
                    "this is a title, or a header above numbered rows: say --no-labels or --labels";
                return Err((self.origin.locate)(&rows[k], margin, message.into()));
            }
        }
        layout.header = layout.labels.then_some(k);
        Ok(layout)
    }

    /// Finds the header and the first row of entries. Returns the last row that could be a header
    /// without a corner.
    fn skip_titles(&self, layout: &mut Layout, options: &Options) -> Option<usize> {
        let (margin, width, mut short) = (layout.margin, layout.width - layout.margin, None);
        while layout.first + 1 < self.rows.len() && layout.first < MOST_TITLES {
            let (k, row) = (layout.first, &self.rows[layout.first]);
            let len = row.cells.len().saturating_sub(margin);
            let forced = options.header == Some(true) && layout.header.or(short).is_none();
            // A lone label that the header has too starts a row whose entries are all missing.
            let is_labelled = |header: usize| {
                len == 1 && self.rows[header].cells[margin + 1..].contains(&row.cells[margin])
            };
            let has_number =
                |cell: &&str| cell.split(' ').any(|word| (self.sort)(word) == Sort::Entry);
            match self.role(row, margin, width, &self.rows[k + 1..]) {
                _ if forced && len == width => layout.header = Some(k),
                Role::Data if forced && len > 0 && len + 1 == width => short = Some(k),
                Role::Data if forced => {}
                Role::Data => break,
                _ if layout.header.is_some_and(is_labelled) => break,
                Role::Header if layout.header.is_none() => layout.header = Some(k),
                // A second header has units, and no number such as that of "about 1".
                Role::Header if row.cells.iter().any(has_number) => break,
                Role::ShortHeader => short = Some(k),
                Role::Header | Role::Title => {}
            }
            layout.first += 1;
        }
        short
    }

    /// Whether the first column holds labels, under this header of full width.
    fn names_rows(&self, body: &[Row], margin: usize, top: Option<&[&str]>) -> bool {
        if body.iter().all(|row| row.cells.len() <= margin + 1) {
            return false;
        }
        let side = || column(body, margin);
        let named = || {
            side().all(|cell| (self.sort)(cell) != Sort::Entry)
                && side().any(|cell| (self.sort)(cell) == Sort::Word)
        };
        let is_bare =
            |row: &Row| row.cells.get(margin + 1).is_some_and(|cell| !cell.starts_with('"'));
        match top {
            Some([corner, names @ ..]) => {
                matches!(bare(corner), "" | "Unnamed: 0")
                    || named()
                    || side().eq(names.iter().copied())
                    || (self.sort)(corner) == Sort::Word && share_labels(names, side())
            }
            _ if quoted_indices(side()) && body.iter().all(is_bare) => true,
            _ => (body.len() > 1 || side().all(is_r_index)) && named(),
        }
    }
}

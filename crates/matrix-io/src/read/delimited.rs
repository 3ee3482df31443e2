//! A row on each line, with commas or white space between the numbers.

use super::grid::Grid;
use crate::{Format, Matrix, Result};

pub(super) fn parse(text: &str) -> Result<Matrix> {
    let lines = || {
        let has_cells = |line: &&str| !line.trim().is_empty() && !line.trim().starts_with('#');
        text.split(['\n', '\r']).filter(has_cells)
    };
    // Tabs that line up mark cells, and an empty one must not be skipped as white space.
    let tabs = |line: &str| line.matches('\t').count();
    let first_tabs = lines().next().map_or(0, tabs);
    let separator = match lines().any(|line| line.contains(',')) {
        true => Some(','),
        false => (first_tabs > 0 && lines().all(|line| tabs(line) == first_tabs)).then_some('\t'),
    };
    let mut grid = Grid::new(text);
    for line in lines() {
        match separator {
            Some(separator) => line.split(separator).try_for_each(|cell| grid.push(cell.trim()))?,
            None => line.split_whitespace().try_for_each(|cell| grid.push(cell))?,
        }
        grid.end_row(&line[line.len()..])?;
    }
    grid.finish(if separator == Some(',') { Format::Csv } else { Format::Text })
}

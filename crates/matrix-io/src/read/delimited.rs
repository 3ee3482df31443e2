//! A row on each line, with commas or white space between the numbers.

use super::grid::Grid;
use crate::{Format, Matrix, Result};

pub(super) fn parse(text: &str) -> Result<Matrix> {
    let lines = || {
        let lines = text.split(['\n', '\r']).map(str::trim);
        lines.filter(|line| !line.is_empty() && !line.starts_with('#'))
    };
    let commas = lines().any(|line| line.contains(','));
    let mut grid = Grid::new(text);
    for line in lines() {
        if commas {
            line.split(',').try_for_each(|cell| grid.push(cell.trim()))?;
        } else {
            line.split_whitespace().try_for_each(|cell| grid.push(cell))?;
        }
        grid.end_row(&line[line.len()..])?;
    }
    grid.finish(if commas { Format::Csv } else { Format::Text })
}

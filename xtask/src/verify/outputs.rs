//! What the crates make of a fixture.

use std::fmt::Display;

use anyhow::{Context, Result, ensure};
use ndarray::ArrayRef2;
use similar::TextDiff;

/// Named results, in the order in which they were made.
#[derive(Default)]
pub(super) struct Outputs(pub(super) Vec<(String, String)>);

pub(super) fn words<T: Display>(items: impl IntoIterator<Item = T>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(" ")
}

/// Indices, counted from 1 as in the papers.
pub(super) fn indices(indices: &[usize]) -> String {
    words(indices.iter().map(|k| k + 1))
}

/// A matrix, with a row on each line.
pub(super) fn rows<T: Display>(a: &ArrayRef2<T>) -> String {
    a.rows().into_iter().map(|row| words(row) + "\n").collect()
}

/// The text without blank lines, and with single spaces.
fn tidy(text: &str) -> String {
    let lines = text.lines().filter(|line| !line.trim().is_empty());
    lines.map(|line| words(line.split_whitespace()) + "\n").collect()
}

fn same(name: &str, [source, expected]: [&str; 2], found: &str) -> Result<()> {
    let (expected, found) = (tidy(expected), tidy(found));
    let diff = TextDiff::from_lines(&expected, &found);
    ensure!(
        expected == found,
        "{name} differs\n{}",
        diff.unified_diff().header(source, "computed")
    );
    Ok(())
}

impl Outputs {
    /// Records a result. If another method gave one of this name, the two must agree.
    pub(super) fn put(&mut self, name: &str, value: impl Display) -> Result<()> {
        let value = value.to_string();
        match self.get(name) {
            Ok(first) => same(name, ["another method", first], &value)?,
            Err(_) => self.0.push((name.to_owned(), value)),
        }
        Ok(())
    }

    pub(super) fn get(&self, name: &str) -> Result<&str> {
        let output = self.0.iter().find(|output| output.0 == name);
        Ok(&output.with_context(|| format!("nothing computes {name:?}"))?.1)
    }

    /// Compares a result with the value that its source states.
    pub(super) fn expect(&self, name: &str, printed: &str) -> Result<()> {
        same(name, ["printed", printed], self.get(name)?)
    }
}

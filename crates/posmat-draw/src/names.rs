//! Indices, labels and doubles, spelled for a person.

use std::sync::Arc;

/// Indices for a person, counted from 1, with runs as in `1, 4-9`.
pub fn index_list(indices: &[usize]) -> String {
    let runs = indices.chunk_by(|i, j| i + 1 == *j).flat_map(|run| match run {
        [first, _, _, .., last] => vec![format!("{}-{}", first + 1, last + 1)],
        _ => run.iter().map(|k| (k + 1).to_string()).collect(),
    });
    runs.collect::<Vec<_>>().join(", ")
}

/// A double for a person, to twelve digits.
pub fn decimal(x: f64) -> String {
    decimal_within(x, 0.0)
}

/// The same, with no digit that this relative error could change by more than one. It keeps one
/// digit at least.
pub fn decimal_within(x: f64, error: f64) -> String {
    let places = digits_within(error) - 1;
    let rounded: f64 = format!("{x:.places$e}").parse().unwrap_or(x);
    format!("{rounded:?}").trim_end_matches(".0").to_owned()
}

/// The number of those digits.
pub fn digits_within(error: f64) -> usize {
    (-(2.0 * error).log10()).floor().clamp(1.0, 12.0) as usize
}

/// Whether it could control a terminal, or reverse the text after it.
fn is_unprintable(c: char) -> bool {
    c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// What the vertices are called: their labels, or their numbers from 1.
#[derive(Clone, Default)]
pub struct Names(Option<Arc<[String]>>);

impl Names {
    pub fn new(labels: Option<&[String]>) -> Self {
        Self(labels.map(Arc::from))
    }

    pub fn are_labels(&self) -> bool {
        self.0.is_some()
    }

    /// Indices as [`index_list`] gives them, and then their labels.
    pub fn list(&self, indices: &[usize]) -> String {
        let labels = self.are_labels().then(|| format!(" ({})", self.some(indices)));
        index_list(indices) + &labels.unwrap_or_default()
    }

    /// A name that cannot control a terminal.
    pub fn one(&self, k: usize) -> String {
        self.0
            .as_ref()
            .map_or_else(|| (k + 1).to_string(), |labels| labels[k].replace(is_unprintable, "?"))
    }

    /// The first few of some vertices.
    pub fn some(&self, vertices: &[usize]) -> String {
        const SHOWN: usize = 8;
        let more =
            vertices.len().checked_sub(SHOWN + 1).map(|more| format!(" and {} more", more + 1));
        Vec::from_iter(vertices.iter().take(SHOWN).map(|&k| self.one(k))).join(", ")
            + &more.unwrap_or_default()
    }

    pub fn labels(&self) -> Option<&[String]> {
        self.0.as_deref()
    }
}

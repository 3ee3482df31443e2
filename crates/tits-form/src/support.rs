//! A set of vertices that grows and shrinks at its end, and stays one on which the form is non-negative.

use crate::form::Form;

/// Bareiss's elimination of the products on the set. Its entries are minors of connected root lattices,
/// and so are small.
#[derive(Default)]
pub(crate) struct Support {
    vertices: Vec<usize>,
    /// The last entry of row k is the leading minor of order k + 1.
    rows: Vec<Vec<i64>>,
}

impl Support {
    /// Adds a vertex if the form is positive without it, and non-negative with it.
    pub(crate) fn push(&mut self, vertex: usize, form: &Form) -> bool {
        let mut row =
            Vec::from_iter(self.vertices.iter().map(|&j| form.product(vertex, j)).chain([2]));
        let is_singular = self.rows.last().and_then(|row| row.last()) == Some(&0);
        if is_singular || row.iter().any(|product| product.abs() > 2) {
            return false;
        }
        let (len, mut last_pivot) = (self.rows.len(), 1);
        for k in 0..len {
            let pivot = self.rows[k][k];
            for j in k + 1..=len {
                let beside = if j == len { row[k] } else { self.rows[j][k] };
                row[j] = (pivot * row[j] - row[k] * beside) / last_pivot;
            }
            last_pivot = pivot;
        }
        let fits = row[len] >= 0;
        if fits {
            self.vertices.push(vertex);
            self.rows.push(row);
        }
        fits
    }

    pub(crate) fn pop(&mut self) {
        self.vertices.pop();
        self.rows.pop();
    }
}

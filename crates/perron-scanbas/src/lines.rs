//! Whether the rows or the columns are to be taken as having equal sums.

use matrix_kit::engine::sparse::{EqualSums, Side, SparseMatrix};

use crate::{Arithmetic, Options};

/// An arc is weak if it is below this many times the disagreement of the sums.
const WEAK: f64 = 1e6;

pub(crate) struct Lines {
    pub(crate) sums: Option<EqualSums>,
    /// Whether both sides fit, and some arc is so weak that the choice may matter.
    pub(crate) are_ambiguous: bool,
}

impl Lines {
    /// On rounded data both sides can fit, and give different vectors. The one that fits better is
    /// taken. But left vectors are mostly asked of rows, so those give way only to a far better fit.
    pub(crate) fn new(p: &SparseMatrix, options: &Options) -> Self {
        let is_rounded = options.arithmetic == Arithmetic::Float && options.rounding > 0.0;
        let rounding = is_rounded.then_some(options.rounding);
        let find = |side: Side| p.equal_sums(side, rounding).filter(|_| p.n() > 1);
        let rows = find(Side::Rows);
        let columns = if is_rounded || rows.is_none() { find(Side::Columns) } else { None };
        let (rows, columns) = match (rows, columns) {
            (Some(rows), Some(columns)) => (rows, columns),
            (rows, columns) => return Self { sums: rows.or(columns), are_ambiguous: false },
        };

        // The bounds include the rounding of doubles, so a fit below that counts for nothing.
        let spread = |sums: &EqualSums| sums.bounds[1] - sums.bounds[0];
        let (margin, weak) =
            (if options.left { 16.0 } else { 1.25 }, WEAK * spread(&rows).max(spread(&columns)));
        let mut has_weak_arc = false;
        p.for_each_arc(|_, _, entry| has_weak_arc |= p.weights[entry] < weak);
        let sums = if margin * spread(&columns) < spread(&rows) { columns } else { rows };
        Self { sums: Some(sums), are_ambiguous: has_weak_arc && !is_symmetric(p) }
    }
}

fn is_symmetric(p: &SparseMatrix) -> bool {
    // Transposing sorts each row.
    let transposed = p.transposed();
    let sorted = transposed.transposed();
    sorted.cols == transposed.cols && sorted.weights == transposed.weights
}

//! From a fault in a reduction to a small minor of the wrong sign.

use itertools::iproduct;
use matrix_kit::engine::linalg::submatrix;
use matrix_kit::{Rational, Result};
use ndarray::ArrayRef2;

use super::{Chains, Fault, Signs, prove_signs};
use crate::{Minor, Options};

/// A witness up to this order is cut down until no row or column can go.
const MINIMAL_ORDER: usize = 16;

/// The first entry of the wrong sign.
pub(super) fn wrong_entry(a: &ArrayRef2<Rational>, options: &Options) -> Option<Minor> {
    let wrong = a.indexed_iter().find(|(_, x)| options.rejects(x.sign()));
    wrong.map(|((i, j), _)| Minor::block(i, j, 1))
}

/// A minor of the wrong sign, from the faulty signs of the reduction of `A^#`.
pub(super) fn refute(a: &ArrayRef2<Rational>, signs: &Signs, options: &Options) -> Result<Minor> {
    let (m, n) = a.dim();
    let fails = |&(i, j): &(usize, usize)| {
        let minor = &a[[i - 1, j - 1]] * &a[[i, j]] - &a[[i - 1, j]] * &a[[i, j - 1]];
        options.rejects(minor.sign())
    };
    if let Some((i, j)) = iproduct!(1..m, 1..n).find(fails) {
        return Ok(Minor::block(i - 1, j - 1, 2));
    }
    let whole = Part { rows: (0..m).rev().collect(), cols: (0..n).rev().collect() };
    let Part { mut rows, mut cols } = Search { a, options }.narrow(whole, signs.clone())?;
    rows.sort_unstable();
    cols.sort_unstable();
    Ok(Minor { rows, cols })
}

/// A submatrix. Its rows and its columns both increase, or both decrease.
#[derive(Clone)]
struct Part {
    rows: Vec<usize>,
    cols: Vec<usize>,
}

impl Part {
    fn size(&self) -> usize {
        self.rows.len() + self.cols.len()
    }

    /// Its submatrix in these places, reversed.
    fn select(&self, rows: &[usize], cols: &[usize]) -> Self {
        let pick =
            |from: &[usize], places: &[usize]| places.iter().rev().map(|&k| from[k]).collect();
        Self { rows: pick(&self.rows, rows), cols: pick(&self.cols, cols) }
    }

    fn side(&mut self, side: usize) -> &mut Vec<usize> {
        if side == 0 { &mut self.rows } else { &mut self.cols }
    }
}

struct Search<'a> {
    a: &'a ArrayRef2<Rational>,
    options: &'a Options,
}

impl Search<'_> {
    /// The signs of a part, if it fails.
    fn failure(&self, part: &Part) -> Result<Option<Signs>> {
        let entries = submatrix(self.a, &part.rows, &part.cols);
        let signs = prove_signs(&entries, self.options.strict, &self.options.control)?.0;
        Ok(signs.fault().is_some().then_some(signs))
    }

    /// A square part with a determinant of the wrong sign, inside one that fails with these signs.
    ///
    /// A fault points to a smaller part that fails. That is reduced from its other end, and so on
    /// while the parts shrink.
    fn narrow(&self, mut part: Part, mut signs: Signs) -> Result<Part> {
        let mut stalled = false;
        loop {
            let chains = Chains::new(signs.white());
            let (next, proved) = match signs.fault().expect("the part fails") {
                // The minor is this entry times positive ones (Proposition 5.2).
                Fault::Sign(i, j) => {
                    let minor = chains.minor((i, j));
                    (part.select(&minor.rows, &minor.cols), true)
                }
                // The minor of the zero vanishes. Bordered by the two entries that break the
                // diagram, it is minus a product of two minors (Sylvester), so negative or zero.
                Fault::Diagram { rows: [above, i], cols: [left, j] } => {
                    let Minor { mut rows, mut cols } = chains.minor((i, j));
                    rows.insert(0, above);
                    cols.insert(0, left);
                    (part.select(&rows, &cols), false)
                }
            };
            let shrunk = next.size() < part.size();
            if stalled && !shrunk {
                let done = proved && next.rows.len() > MINIMAL_ORDER;
                return if done { Ok(next) } else { self.minimal(next) };
            }
            let Some(next_signs) = self.failure(&next)? else { return self.minimal(part) };
            (part, signs, stalled) = (next, next_signs, !shrunk);
        }
    }

    /// Deletes rows and columns while the rest still fails, in ever shorter runs. What is left has
    /// only one minor that no deletion keeps, so it is square, and that minor has the wrong sign.
    fn minimal(&self, mut part: Part) -> Result<Part> {
        let mut run = part.rows.len().max(part.cols.len());
        while run > 1 {
            run = run.div_ceil(2);
            for side in [0, 1] {
                let mut start = 0;
                while start < part.side(side).len() {
                    let mut rest = part.clone();
                    rest.side(side).drain(start..part.side(side).len().min(start + run));
                    match self.failure(&rest)? {
                        Some(_) => part = rest,
                        None => start += run,
                    }
                }
            }
        }
        Ok(part)
    }
}

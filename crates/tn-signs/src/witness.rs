//! From a fault in a reduction to a small minor of the wrong sign.

use itertools::iproduct;
use matrix_kit::engine::linalg::submatrix;
use matrix_kit::{Rational, Result};
use ndarray::ArrayRef2;
use tn_core::{Minor, Options};

use super::{Chains, Fault, Signs, prove_signs};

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
    let failure = |part: &Part| {
        let entries = submatrix(a, &part.rows, &part.cols);
        Ok(lead(part, &prove_signs(&entries, options.strict, &options.control)?.0))
    };
    let whole = Part::whole((m, n));
    let first = lead(&whole, signs).expect("the signs have a fault");
    narrow(whole, first, failure)
}

/// A submatrix. Its rows and its columns both increase, or both decrease. It is reduced from their ends.
#[derive(Clone)]
pub(super) struct Part {
    pub(super) rows: Vec<usize>,
    pub(super) cols: Vec<usize>,
}

/// What a fault points to.
pub(super) struct Lead {
    /// It is to be reduced from the fault on.
    pub(super) part: Part,
    /// Whether its determinant is known to have the wrong sign. If not, that is negative or zero.
    pub(super) is_proved: bool,
}

impl Part {
    /// A whole matrix, to be reduced from its top left.
    pub(super) fn whole((rows, cols): (usize, usize)) -> Self {
        Self { rows: (0..rows).rev().collect(), cols: (0..cols).rev().collect() }
    }

    pub(super) fn into_minor(mut self) -> Minor {
        self.rows.sort_unstable();
        self.cols.sort_unstable();
        Minor::of_sorted(self.rows, self.cols)
    }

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

/// Where the signs of a part lead, if they have a fault.
fn lead(part: &Part, signs: &Signs) -> Option<Lead> {
    let (fault, chains) = (signs.fault()?, Chains::new(signs.white()));
    Some(match fault {
        // The minor is this entry times positive ones (Proposition 5.2).
        Fault::Sign(i, j) => {
            let minor = chains.minor((i, j));
            Lead { part: part.select(minor.rows(), minor.cols()), is_proved: true }
        }
        // The minor of the zero vanishes. Bordered by the two entries that break the
        // diagram, it is minus a product of two minors (Sylvester), so negative or zero.
        Fault::Diagram { rows: [above, i], cols: [left, j] } => {
            let (mut rows, mut cols) = chains.minor((i, j)).into_parts();
            rows.insert(0, above);
            cols.insert(0, left);
            Lead { part: part.select(&rows, &cols), is_proved: false }
        }
    })
}

/// A minor of the wrong sign, inside a part that fails with this lead. `failure` tests any other part.
///
/// A fault points to a smaller part that fails. That is reduced from its other end, and so on
/// while the parts shrink.
pub(super) fn narrow(
    mut part: Part,
    mut lead: Lead,
    failure: impl Fn(&Part) -> Result<Option<Lead>>,
) -> Result<Minor> {
    let mut stalled = false;
    loop {
        let Lead { part: next, is_proved } = lead;
        let shrunk = next.size() < part.size();
        if stalled && !shrunk {
            let done = is_proved && next.rows.len() > MINIMAL_ORDER;
            return if done { Ok(next.into_minor()) } else { minimal(next, failure) };
        }
        let Some(next_lead) = failure(&next)? else { return minimal(part, failure) };
        (part, lead, stalled) = (next, next_lead, !shrunk);
    }
}

/// Deletes rows and columns while the rest still fails, in ever shorter runs. What is left has
/// only one minor that no deletion keeps, so it is square, and that minor has the wrong sign.
fn minimal(mut part: Part, failure: impl Fn(&Part) -> Result<Option<Lead>>) -> Result<Minor> {
    let mut run = part.rows.len().max(part.cols.len());
    while run > 1 {
        run = run.div_ceil(2);
        for side in [0, 1] {
            let mut start = 0;
            while start < part.side(side).len() {
                let mut rest = part.clone();
                rest.side(side).drain(start..part.side(side).len().min(start + run));
                match failure(&rest)? {
                    Some(_) => part = rest,
                    None => start += run,
                }
            }
        }
    }
    Ok(part.into_minor())
}

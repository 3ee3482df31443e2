//! The test of a sparse matrix, in time and memory that are linear in its rows.

mod diagram;
mod rank;
mod staircase;
mod sweep;

use matrix_kit::engine::sparse::SparseMatrix;
use matrix_kit::{Control, Rational, Result};
use ndarray::Array2;
use tn_core::{Minor, Options, Proof};

use super::form::{Decision, Traits};
use super::witness::{Lead, Part, narrow};
use super::{check, find_first, up_to_order};
use diagram::Diagram;
use staircase::Staircase;

/// Up to this order, the windows cost less than raising the precision for the whole.
const LOW_ORDER: usize = 4;

#[derive(Clone, Copy)]
pub(super) struct Band<'a> {
    /// It has zeros beyond the shape.
    pub(super) entries: &'a SparseMatrix,
    pub(super) shape: (usize, usize),
}

/// The reduction of a part that is TN, or else what shows that it is not.
type Tested<'a, Fault> = Result<(Staircase<'a>, Diagram), Fault>;

impl<'a> Band<'a> {
    /// The submatrix in these rows and these increasing columns.
    pub(super) fn submatrix(
        self,
        rows: &[usize],
        cols: &[usize],
        control: &Control,
    ) -> Result<Array2<Rational>> {
        control.afford(
            "the dense matrix",
            rows.len() as u128 * (cols.len() * size_of::<Rational>()) as u128,
        )?;
        let mut a = Array2::default((rows.len(), cols.len()));
        for (i, &row) in rows.iter().enumerate() {
            for (col, entry) in self.entries.arcs(row) {
                if let Ok(j) = cols.binary_search(&col) {
                    a[[i, j]] = self.entries.exact(entry);
                }
            }
        }
        Ok(a)
    }

    fn wrong_entry(self, strict: bool) -> Option<Minor> {
        let p = self.entries;
        let first_zero = |i: usize| (0..self.shape.1).find(|&j| p.find(i, j).is_none());
        (0..self.shape.0).find_map(|i| {
            let negative = p.arcs(i).find(|&(_, entry)| p.weights[entry] < 0.0).map(|(j, _)| j);
            let has_zero = strict && p.row(i).len() < self.shape.1;
            negative.or_else(|| has_zero.then(|| first_zero(i))?).map(|j| Minor::block(i, j, 1))
        })
    }

    fn test(self, part: &Part, control: &Control) -> Result<(Tested<'a, Lead>, Proof)> {
        let stairs = match Staircase::new(self.entries, part) {
            Ok(stairs) => stairs,
            Err(lead) => return Ok((Err(lead), Proof::Entry)),
        };
        let (diagram, proof) = sweep::prove_signs(&stairs, control)?;
        Ok((diagram.lead(&stairs).map_or(Ok((stairs, diagram)), Err), proof))
    }

    /// The test of the whole, if no entry is negative.
    fn test_all(self, control: &Control) -> Result<(Tested<'a, Minor>, Proof)> {
        let whole = Part::whole(self.shape);
        let (tested, proof) = self.test(&whole, control)?;
        let failure = |part: &Part| Ok(self.test(part, control)?.0.err());
        match tested {
            Ok(found) => Ok((Ok(found), proof)),
            Err(lead) => Ok((Err(narrow(whole, lead, failure)?), proof)),
        }
    }

    /// The matrix must have a zero.
    pub(super) fn decide(self, options: &Options) -> Result<Decision> {
        let (order, control) = (options.order_in(self.shape)?, &options.control);
        let wrong_entry = self.wrong_entry(options.strict);
        if wrong_entry.is_some() || order == 1 {
            return Ok(Decision::new(wrong_entry, Proof::Entry));
        }
        if order > LOW_ORDER {
            let (result, proof) = self.test_all(control)?;
            let found = result.err();
            if found.as_ref().is_none_or(|minor| minor.order() <= order) {
                return Ok(Decision::new(found, proof));
            }
        }
        let stairs = match Staircase::new(self.entries, &Part::whole(self.shape)) {
            Ok(stairs) => stairs,
            Err(lead) => return Ok(Decision::new(Some(lead.part.into_minor()), Proof::Entry)),
        };
        if sweep::in_doubles(&stairs, control)?.is_some_and(|diagram| diagram.is_faultless()) {
            return Ok(Decision::new(None, Proof::CauchonBalls));
        }
        Ok(Decision::new(self.by_windows(&stairs, order, options)?, Proof::Strips))
    }

    /// A minor is a product of smaller ones unless each of its rows shares a column with the next. So
    /// one of low order lies in a short window of rows.
    fn by_windows(
        self,
        stairs: &Staircase,
        order: usize,
        options: &Options,
    ) -> Result<Option<Minor>> {
        let (steps, span) = (&stairs.rows, 1 + (order - 1) * stairs.most_overlaps());
        let silent = options.clone().with_control(options.control.silent());
        let count = (steps.len() / span) as f64;
        find_first(
            (0..steps.len()).step_by(span),
            count,
            "testing windows",
            &options.control,
            |&first| {
                let window = &steps[first..steps.len().min(first + 2 * span - 1)];
                let rows = Vec::from_iter(window.iter().map(|row| row.index));
                let cols =
                    &stairs.cols[window[0].places.start..window[window.len() - 1].places.end];
                let verdict =
                    up_to_order(&self.submatrix(&rows, cols, &silent.control)?, &silent, check)?;
                Ok(verdict.witness().map(|witness| {
                    Minor::of_sorted(
                        witness.rows().iter().map(|&i| rows[i]).collect(),
                        witness.cols().iter().map(|&j| cols[j]).collect(),
                    )
                }))
            },
        )
    }

    /// The classes of a TN matrix or a negative minor, or `None` if it takes the general test.
    pub(super) fn classify(self, control: &Control) -> Result<Option<Result<Traits, Minor>>> {
        if let Some(entry) = self.wrong_entry(false) {
            return Ok(Some(Err(entry)));
        }
        let (stairs, diagram) = match self.test_all(control)?.0 {
            Ok(found) => found,
            Err(minor) => return Ok(Some(Err(minor))),
        };
        let rank = diagram.rank(stairs.rows.len());
        if self.shape != (rank, rank) {
            return Ok(Some(Ok(Traits { rank, ..Traits::default() })));
        }
        // A product of almost TP matrices is another, so it is TP once it has no zero.
        let (almost_tp, tp_power) =
            (diagram.count() == self.entries.cols.len(), stairs.filling_power());
        Ok((almost_tp || tp_power.is_none()).then_some(Ok(Traits {
            rank,
            tp: false,
            tp_power,
            almost_tp,
        })))
    }
}

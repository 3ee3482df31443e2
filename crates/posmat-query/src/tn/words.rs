//! What the reports of `tn` say.

use super::accurate::{Eigenvalues, Inverse, Quantity, SingularValues, Solution};
use super::{
    Accurately, BidiagonalFactors, Checked, Classes, CoefficientsChecked, LuFactors, MomentsFound,
    Outcome, PolyaFound, Reduction, Witness,
};
use crate::document::{Mark, Naming, Phrase, bound_text, say};
use crate::{Describe, Page};

/// The start of a sentence about a minor.
fn the_minor(rows: &[usize], cols: &[usize], page: &Page) -> Phrase {
    let (side, top) = (page.names[0].numbered(rows), page.names[1].numbered(cols));
    match rows.len() {
        1 => say!("The entry in row {}, column {}", side, top),
        _ => say!("The minor in rows {} and columns {}", side, top),
    }
}

fn describe_witness(witness: &Witness, strict: bool, page: &mut Page) {
    let value = match &witness.value {
        Some(value) => page.witness_value(value),
        None => if strict { "not positive" } else { "negative" }.into(),
    };
    page.say(say!("{} is {}.", the_minor(&witness.rows, &witness.cols, page), value));
}

impl<R: Describe> Describe for Outcome<R> {
    fn describe(&self, page: &mut Page) {
        match self {
            Self::Tn(report) => report.describe(page),
            Self::NotTn(witness) => {
                page.say("No: the matrix is not totally nonnegative.");
                describe_witness(witness, false, page);
            }
        }
    }
}

impl Describe for Checked {
    fn describe(&self, page: &mut Page) {
        let ((m, n), strict) = (self.shape, self.request.strict);
        let class = if strict { "totally positive" } else { "totally nonnegative" };
        let limit = self.request.order.map(|k| say!(" up to order {}", k));
        match &self.witness {
            None => {
                page.say(say!("Yes: the {} x {} matrix is {}{}.", m, n, class, limit));
                page.say(say!("Proved by {}.", self.proof));
            }
            Some(witness) => {
                page.say(say!("No: the {} x {} matrix is not {}{}.", m, n, class, limit));
                describe_witness(witness, strict, page);
            }
        }
        if let Some((robust, tolerance)) = self.robust.zip(self.request.tolerance) {
            let near = format!("matrix within a relative {tolerance:?} of it");
            page.say(match robust {
                true => say!("Robust: every {} gets the same verdict.", near),
                false => say!("Not proved robust: a {} may not get the same verdict.", near),
            });
        }
    }
}

impl Describe for MomentsFound {
    fn describe(&self, page: &mut Page) {
        let given = match self.count {
            1 => say!("this term as its first moment"),
            count => say!("these {} terms as its first moments", count),
        };
        if self.holds {
            page.say(say!("Yes: a measure on [0, ∞) has {}.", given));
        } else {
            page.say(say!("No: no measure on [0, ∞) has {}.", given));
            let first = say!("The first that fails is the moment of order {}", self.terms);
            page.say(say!("{}, which is term {} in the list.", first, Mark::Index(self.terms)));
        }
        if !page.saved() {
            page.heading("The coefficients of its S-fraction a0 / (1 - a1 t / (1 - a2 t / ...)):");
            page.table((self.coefficients.len(), 2), |k, j| match j {
                0 => format!("a{k}:"),
                _ => self.coefficients[k].to_string(),
            });
        }
    }
}

impl Describe for PolyaFound {
    fn describe(&self, page: &mut Page) {
        let verdict = if self.holds { "Yes: these terms are" } else { "No: these terms are not" };
        page.say(say!("{} a Pólya frequency sequence.", verdict));
        page.say(match self.first_negative {
            _ if self.holds => {
                say!("They are nonnegative, and all roots of their polynomial are real.")
            }
            Some(term) => say!("Term {} is negative.", Mark::Index(term)),
            None => say!("Their polynomial has a root that is not real."),
        });
    }
}

impl Describe for Classes {
    fn describe(&self, page: &mut Page) {
        let class = match (self.tp, self.tn) {
            (true, _) => "totally positive",
            (_, true) => "totally nonnegative but not totally positive",
            _ => "not totally nonnegative",
        };
        page.say(say!("The matrix is {}, and has rank {}.", class, self.rank));
        if let Some(witness) = &self.witness {
            return describe_witness(witness, false, page);
        }
        let word = |holds: bool| if holds { "yes" } else { "no" };
        let power = self.tp_power.map(|k| say!(", totally positive from power {} on", k));
        page.item(say!("nonsingular              {}", word(self.nonsingular)));
        page.item(say!("oscillatory              {}{}", word(self.oscillatory), power));
        page.item(say!("almost totally positive  {}", word(self.almost_tp)));
    }
}

impl Describe for Reduction {
    fn describe(&self, page: &mut Page) {
        const MOST_SQUARES: usize = 76;
        let reason = match (self.has_negative_entry, self.is_cauchon) {
            (false, true) => "is a nonnegative Cauchon matrix",
            (false, false) => "is not a Cauchon matrix",
            (true, _) => "has a negative entry",
        };
        let verb = if self.tn { "is" } else { "is not" };
        page.say(say!("The reduction {}, so the matrix {} totally nonnegative.", reason, verb));
        page.matrix("Reduction:", &self.reduced);
        page.heading("Diagram, with # for zero:");
        let cols = Vec::from_iter(page.shown(self.reduced.ncols(), MOST_SQUARES));
        for i in page.shown(self.reduced.nrows(), MOST_SQUARES) {
            let square =
                |&j: &Option<usize>| i.zip(j).map_or("~", |(i, j)| &self.diagram[i][j..=j]);
            page.item(String::from_iter(cols.iter().map(square)));
        }
    }
}

impl Describe for BidiagonalFactors {
    fn describe(&self, page: &mut Page) {
        page.say("The matrix is nonsingular and totally nonnegative.");
        page.matrix(
            "Pivots on the diagonal, and the multiplier that clears each other entry:",
            &self.bd,
        );
    }
}

impl Describe for LuFactors {
    fn describe(&self, page: &mut Page) {
        let classes = "the classes M(r, c) of Goodearl and Lenagan";
        let Some(found) = &self.found else {
            page.say(say!("No: the matrix is in none of {}.", classes));
            return page.say(
                "Its first nonzero row and column, or those of a Schur complement, meet in a zero.",
            );
        };
        page.say(match self.any {
            true => say!(
                "The matrix has rank {}, and is in one of {}.",
                found.pivot_rows.len(),
                classes
            ),
            false => say!("The matrix is totally nonnegative of rank {}.", found.pivot_rows.len()),
        });
        if found.pivot_rows.is_empty() {
            return page.say("L has no columns, and U has no rows.");
        }
        let rows = page.names[0].numbered(&found.pivot_rows);
        let cols = page.names[1].numbered(&found.pivot_cols);
        page.matrix(say!("L, with pivots in rows {}:", rows), &found.l);
        page.matrix(say!("U, with pivots in columns {}:", cols), &found.u);
    }
}

impl Describe for CoefficientsChecked {
    fn describe(&self, page: &mut Page) {
        let ((m, n), request) = (self.shape, &self.request);
        let matrix = match (request.hankel, request.toeplitz) {
            (false, false) => say!("the {} x {} matrix", m, n),
            _ if m == 1 => say!("the matrix of this one term"),
            (true, _) => say!("the Hankel matrix of these {} terms", m),
            _ => say!("the {} x {} Toeplitz matrix of these terms", m, m),
        };
        let limit = request.order.map(|k| say!(" up to order {}", k));
        if let Some(witness) = &self.witness {
            page.say(say!("No: a minor of {} has a negative coefficient.", matrix));
            let minor = the_minor(&witness.rows, &witness.cols, page);
            let coefficient = page.witness_value(&witness.coefficient);
            page.say(match witness.monomial.as_str() {
                "1" => say!("{} has the constant term {}.", minor, coefficient),
                monomial => say!("{} has the term {} {}.", minor, coefficient, monomial),
            });
        } else if let Some((part, parts)) = request.shard {
            let which = say!("part {} of {}", Mark::Index(part as usize), parts);
            page.say(say!("Yes for {}: its minors{} have nonnegative coefficients.", which, limit));
        } else {
            page.say(say!("Yes: every minor{} of {} has nonnegative coefficients.", limit, matrix));
            if request.hankel && request.order.is_none() {
                let (scope, side) =
                    ("That is for the minors that use no later term", m.div_ceil(2));
                page.say(say!("{}, which include those of the {} x {} matrix.", scope, side, side));
            }
        }
    }
}

/// What is said about a quantity before its values.
pub(super) trait Introduce: Quantity + Sized {
    /// Returns what the values are called.
    fn introduce(report: &Accurately<Self>, page: &mut Page) -> &'static str;
}

impl Introduce for Eigenvalues {
    fn introduce(report: &Accurately<Self>, page: &mut Page) -> &'static str {
        page.say(match report.quantity.jordan_blocks.as_slice() {
            [] => say!("Its determinant is {}.", report.quantity.determinant),
            [size] => say!("It has one Jordan block at zero, of size {}.", size),
            sizes => say!("Its Jordan blocks at zero have the sizes {}.", Phrase::listing(sizes)),
        });
        "The eigenvalues, largest first"
    }
}

impl Introduce for SingularValues {
    fn introduce(report: &Accurately<Self>, page: &mut Page) -> &'static str {
        if let Some(condition_number) = report.quantity.condition_number {
            page.say(say!("Its condition number is {}.", condition_number));
        }
        "The singular values, largest first"
    }
}

impl Introduce for Inverse {
    fn introduce(_: &Accurately<Self>, _: &mut Page) -> &'static str {
        "The inverse"
    }
}

impl Introduce for Solution {
    fn introduce(report: &Accurately<Self>, page: &mut Page) -> &'static str {
        let (is_fit, is_free) = (report.rank < report.shape.0, report.rank < report.shape.1);
        match report.quantity.residual_norms.as_slice() {
            _ if !is_fit => {}
            [norm] => page.say(say!("The norm of the residual is {}.", norm)),
            norms => {
                let norms = page.listing(norms.len(), |page, k| page.number(&norms[k]));
                page.say(say!("The norms of the residuals are {}.", norms));
            }
        }
        match (is_fit, is_free) {
            (false, false) => "The solution",
            (false, true) => "The solution of least norm",
            (true, false) => "The least-squares solution",
            (true, true) => "The least-squares solution of least norm",
        }
    }
}

impl<Q: Introduce> Describe for Accurately<Q> {
    fn describe(&self, page: &mut Page) {
        let ((m, n), rank) = (self.shape, self.rank);
        let class = match self.request.equivalent {
            true => "totally nonnegative, up to reversals and signs",
            false => "totally nonnegative",
        };
        page.say(match self.request.nodes {
            Some(family) => say!(
                "The {} x {} {} matrix of these nodes has rank {}.",
                m,
                n,
                family.title(),
                rank
            ),
            None if (m, n) == (rank, rank) => say!("The matrix is nonsingular and {}.", class),
            None => say!("The {} x {} matrix has rank {} and is {}.", m, n, rank, class),
        });
        let title = Q::introduce(self, page);
        let shape = (self.values.shape()[0], self.values.shape().get(1).map_or(1, |&cols| cols));
        let values = self.values.to_shape(shape).expect("a list is a column");
        page.matrix(say!("{}, in floating point, each to high relative accuracy:", title), &values);
        if let Some((rows, error)) = self.quantity.bounded_vectors().filter(|_| !page.saved()) {
            page.heading(say!("These columns are their eigenvectors, each of length 1 and with an error below {}:", bound_text(*error)));
            page.table(rows.dim(), |i, j| format!("{:e}", rows[[j, i]]));
            if rows.iter().any(|&x| x == 0.0) {
                page.say("An entry of 0 is zero, or too small for a double.");
            }
        }
    }
}

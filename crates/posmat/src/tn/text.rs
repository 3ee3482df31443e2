//! What `posmat tn` prints.

use std::io::{self, Write};

use posmat_query::tn::{
    Accurately, BidiagonalFactors, Checked, Classes, LuFactors, MomentsFound, Outcome, PolyaFound,
    Quantity, Reduction, Witness,
};

use crate::answer::Text;
use crate::page::Page;

fn write_witness(witness: &Witness, strict: bool, page: &mut Page) -> io::Result<()> {
    let (rows, cols) = (page.names[0].list(&witness.rows), page.names[1].list(&witness.cols));
    let value = match &witness.value {
        Some(value) => page.witness_value(value),
        None => if strict { "not positive" } else { "negative" }.into(),
    };
    match witness.rows.len() {
        1 => writeln!(page, "The entry in row {rows}, column {cols} is {value}."),
        _ => writeln!(page, "The minor in rows {rows} and columns {cols} is {value}."),
    }
}

impl<R: Text> Text for Outcome<R> {
    fn text(&self, page: &mut Page) -> io::Result<()> {
        match self {
            Self::Tn(report) => report.text(page),
            Self::NotTn(witness) => {
                writeln!(page, "No: the matrix is not totally nonnegative.")?;
                write_witness(witness, false, page)
            }
        }
    }
}

impl Text for Checked {
    fn text(&self, page: &mut Page) -> io::Result<()> {
        let ((m, n), strict) = (self.shape, self.request.strict);
        let class = if strict { "totally positive" } else { "totally nonnegative" };
        let limit = self.request.order.map(|k| format!(" up to order {k}")).unwrap_or_default();
        match &self.witness {
            None => {
                writeln!(page, "Yes: the {m} x {n} matrix is {class}{limit}.")?;
                writeln!(page, "Proved by {}.", self.proof)?;
            }
            Some(witness) => {
                writeln!(page, "No: the {m} x {n} matrix is not {class}{limit}.")?;
                write_witness(witness, strict, page)?;
            }
        }
        let Some((robust, tolerance)) = self.robust.zip(self.request.tolerance) else {
            return Ok(());
        };
        let (start, claim) =
            if robust { ("Robust:", "gets") } else { ("Not proved robust:", "may not get") };
        let which = if robust { "every" } else { "a" };
        writeln!(
            page,
            "{start} {which} matrix within a relative {tolerance:?} of it {claim} the same verdict."
        )
    }
}

impl Text for MomentsFound {
    fn text(&self, page: &mut Page) -> io::Result<()> {
        let terms = self.terms;
        let given = match self.count {
            1 => "this term as its first moment".into(),
            count => format!("these {count} terms as its first moments"),
        };
        if self.holds {
            writeln!(page, "Yes: a measure on [0, ∞) has {given}.")?;
        } else {
            writeln!(page, "No: no measure on [0, ∞) has {given}.")?;
            writeln!(
                page,
                "The first that fails is the moment of order {terms}, which is term {} in the list.",
                terms + 1
            )?;
        }
        if page.saved() {
            return Ok(());
        }
        writeln!(page, "\nThe coefficients of its S-fraction a0 / (1 - a1 t / (1 - a2 t / ...)):")?;
        page.table((self.coefficients.len(), 2), |k, j| match j {
            0 => format!("a{k}:"),
            _ => self.coefficients[k].to_string(),
        })
    }
}

impl Text for PolyaFound {
    fn text(&self, page: &mut Page) -> io::Result<()> {
        let verdict = if self.holds { "Yes: these terms are" } else { "No: these terms are not" };
        writeln!(page, "{verdict} a Pólya frequency sequence.")?;
        match self.first_negative {
            _ if self.holds => {
                writeln!(page, "They are nonnegative, and all roots of their polynomial are real.")
            }
            Some(term) => writeln!(page, "Term {} is negative.", term + 1),
            None => writeln!(page, "Their polynomial has a root that is not real."),
        }
    }
}

impl Text for Classes {
    fn text(&self, page: &mut Page) -> io::Result<()> {
        let class = match (self.tp, self.tn) {
            (true, _) => "totally positive",
            (_, true) => "totally nonnegative but not totally positive",
            _ => "not totally nonnegative",
        };
        writeln!(page, "The matrix is {class}, and has rank {}.", self.rank)?;
        if let Some(witness) = &self.witness {
            return write_witness(witness, false, page);
        }
        let word = |holds: bool| if holds { "yes" } else { "no" };
        let power = self.tp_power.map(|k| format!(", totally positive from power {k} on"));
        let power = power.unwrap_or_default();
        writeln!(page, "  nonsingular              {}", word(self.nonsingular))?;
        writeln!(page, "  oscillatory              {}{power}", word(self.oscillatory))?;
        writeln!(page, "  almost totally positive  {}", word(self.almost_tp))
    }
}

impl Text for Reduction {
    fn text(&self, page: &mut Page) -> io::Result<()> {
        let reason = match (self.has_negative_entry, self.is_cauchon) {
            (false, true) => "is a nonnegative Cauchon matrix",
            (false, false) => "is not a Cauchon matrix",
            (true, _) => "has a negative entry",
        };
        let verb = if self.tn { "is" } else { "is not" };
        writeln!(page, "The reduction {reason}, so the matrix {verb} totally nonnegative.")?;
        page.matrix("Reduction:", &self.reduced)?;
        writeln!(page, "\nDiagram, with # for zero:")?;
        let (rows, cols) =
            (page.shown(self.reduced.nrows(), 76), page.shown(self.reduced.ncols(), 76));
        for i in rows {
            let square =
                |&j: &Option<usize>| i.zip(j).map_or("~", |(i, j)| &self.diagram[i][j..=j]);
            writeln!(page, "  {}", cols.iter().map(square).collect::<String>())?;
        }
        Ok(())
    }
}

impl Text for BidiagonalFactors {
    fn text(&self, page: &mut Page) -> io::Result<()> {
        writeln!(page, "The matrix is nonsingular and totally nonnegative.")?;
        page.matrix(
            "Pivots on the diagonal, and the multiplier that clears each other entry:",
            &self.bd,
        )
    }
}

impl Text for LuFactors {
    fn text(&self, page: &mut Page) -> io::Result<()> {
        writeln!(page, "The matrix is totally nonnegative of rank {}.", self.pivot_rows.len())?;
        if self.pivot_rows.is_empty() {
            return writeln!(page, "L has no columns, and U has no rows.");
        }
        let (rows, cols) =
            (page.names[0].list(&self.pivot_rows), page.names[1].list(&self.pivot_cols));
        page.matrix(&format!("L, with pivots in rows {rows}:"), &self.l)?;
        page.matrix(&format!("U, with pivots in columns {cols}:"), &self.u)
    }
}

/// What kind of matrix the work was done on.
fn write_kind(report: &Accurately, page: &mut Page) -> io::Result<()> {
    let ((m, n), rank) = (report.shape, report.rank);
    let class = match report.request.equivalent {
        true => "totally nonnegative, up to reversals and signs",
        false => "totally nonnegative",
    };
    match report.request.nodes {
        Some(family) => writeln!(
            page,
            "The {m} x {n} {} matrix of these nodes has rank {rank}.",
            family.title()
        ),
        None if (m, n) == (rank, rank) => writeln!(page, "The matrix is nonsingular and {class}."),
        None => writeln!(page, "The {m} x {n} matrix has rank {rank} and is {class}."),
    }
}

fn listed(items: &[impl ToString]) -> String {
    Vec::from_iter(items.iter().map(ToString::to_string)).join(", ")
}

impl Text for Accurately {
    fn text(&self, page: &mut Page) -> io::Result<()> {
        write_kind(self, page)?;
        let heading = match &self.quantity {
            Quantity::Eigenvalues { determinant, jordan_blocks } => {
                match jordan_blocks.as_slice() {
                    [] => writeln!(page, "Its determinant is {determinant}.")?,
                    [size] => writeln!(page, "It has one Jordan block at zero, of size {size}.")?,
                    sizes => writeln!(
                        page,
                        "Its Jordan blocks at zero have the sizes {}.",
                        listed(sizes)
                    )?,
                }
                "The eigenvalues, largest first"
            }
            Quantity::SingularValues { condition_number } => {
                if let Some(condition_number) = condition_number {
                    writeln!(page, "Its condition number is {condition_number}.")?;
                }
                "The singular values, largest first"
            }
            Quantity::Inverse => "The inverse",
            Quantity::Solution { residual_norms } => {
                let (is_fit, is_free) = (self.rank < self.shape.0, self.rank < self.shape.1);
                match residual_norms.as_slice() {
                    [norm] if is_fit => writeln!(page, "The norm of the residual is {norm}.")?,
                    norms if is_fit => {
                        writeln!(page, "The norms of the residuals are {}.", listed(norms))?
                    }
                    _ => {}
                }
                match (is_fit, is_free) {
                    (false, false) => "The solution",
                    (false, true) => "The solution of least norm",
                    (true, false) => "The least-squares solution",
                    (true, true) => "The least-squares solution of least norm",
                }
            }
        };
        let shape = (self.values.shape()[0], self.values.shape().get(1).map_or(1, |&cols| cols));
        let values = self.values.to_shape(shape).expect("a list is a column");
        page.matrix(
            &format!("{heading}, in floating point, each to high relative accuracy:"),
            &values,
        )
    }
}

//! Total nonnegativity.

mod accurate;
mod check;
mod factors;
mod grassmannian;
mod nodes;
mod polynomial;
mod restore;
mod sequence;
mod words;

pub use accurate::{Accurate, Accurately, Eig, Eigenvalues, Inverse, SingularValues, Solution};
pub use check::{Check, Checked, Classes, Classify, Method};
pub use factors::{Bidiagonal, BidiagonalFactors, Cauchon, Lu, LuFactors, Reduction};
pub use grassmannian::{Grassmannian, Point, Signs};
pub use nodes::Family;
pub use polynomial::{CoefficientsChecked, Coefficientwise, NegativeTerm};
pub use restore::{Restore, Restored};
pub use sequence::{Moments, MomentsFound, Polya, PolyaFound};

use matrix_io::Matrix;
use matrix_kit::{BigRational, Control};

use crate::value::fields;
use crate::{Answer, Field, Fields, Indices, Input, Names, Record, Report, Result};

/// A minor of the wrong sign.
#[derive(Debug)]
pub struct Witness {
    pub rows: Indices,
    pub cols: Indices,
    pub value: Option<BigRational>,
    pub approximate: Option<String>,
}
fields!(Witness, |x| { rows, cols, value, approximate });

impl From<&tn_core::Witness> for Witness {
    fn from(witness: &tn_core::Witness) -> Self {
        Self {
            rows: witness.rows().into(),
            cols: witness.cols().into(),
            value: witness.value().cloned(),
            approximate: witness.value().map(crate::approximate),
        }
    }
}

impl Witness {
    fn minor(&self) -> [&[usize]; 2] {
        [&self.rows, &self.cols]
    }
}

/// The report of work that needs a TN matrix.
pub enum Outcome<R> {
    Tn(R),
    NotTn(Witness),
}

impl<R> Outcome<R> {
    fn witness(&self) -> Option<&Witness> {
        if let Self::NotTn(witness) = self { Some(witness) } else { None }
    }

    fn answer(outcome: tn_core::Outcome<R>, a: &Input, control: &Control) -> Result<Answer<Self>> {
        let report = match outcome {
            tn_core::Outcome::Tn(report) => Self::Tn(report),
            tn_core::Outcome::NotTn(witness) => Self::NotTn(Witness::from(&witness)),
        };
        a.answer(report, |report| report.witness().map(Witness::minor), control)
    }
}

impl<R: Fields> Fields for Outcome<R> {
    fn fields(&self) -> Record {
        let found = if let Self::Tn(report) = self { report.fields() } else { Record::default() };
        found.with("witness", self.witness())
    }

    fn layout() -> Vec<Field> {
        let found = R::layout().into_iter().map(|field| Field { optional: true, ..field });
        found.chain([Field::of("witness", false, Self::witness)]).collect()
    }
}

impl<R: Report> Report for Outcome<R> {
    fn holds(&self) -> bool {
        matches!(self, Self::Tn(report) if report.holds())
    }

    fn matrix_names(&self, input: &[Names; 2]) -> [Names; 2] {
        if let Self::Tn(report) = self { report.matrix_names(input) } else { Default::default() }
    }

    fn take_matrix(&mut self) -> Result<Option<Matrix>> {
        if let Self::Tn(report) = self { report.take_matrix() } else { Ok(None) }
    }
}

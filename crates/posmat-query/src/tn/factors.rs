//! `tn cauchon`, `tn bidiagonal` and `tn lu`.

use matrix_io::Matrix;
use matrix_kit::engine::linalg::to_big;
use matrix_kit::num_traits::{Signed, Zero};
use matrix_kit::{BigRational, Control};
use ndarray::{ArcArray2, Array2};

use super::Outcome;
use crate::answer::MOST_DRAWN;
use crate::document::say;
use crate::schema::request;
use crate::value::fields;
use crate::{Answer, Draw, Error, Indices, Input, Level, Names, Note, Pictures, Report, Result};

request! {
    pub struct Cauchon {}
    front_end {
        pictures: Pictures,
    }
}

pub struct Reduction {
    pub reduced: ArcArray2<BigRational>,
    pub is_cauchon: bool,
    /// A row of squares for each row, with # for zero.
    pub diagram: Vec<String>,
    pub tn: bool,
    pub has_negative_entry: bool,
}

impl Cauchon {
    pub(crate) fn ask(self, a: &Input, control: &Control) -> Result<Answer<Reduction>> {
        let reduced = tn_cauchon::reduce_with(&a.exact(control)?, control)?;
        let white = reduced.map(|x| !x.is_zero());
        let squares = white.map(|&white| if white { '.' } else { '#' });
        let is_small = white.nrows().max(white.ncols()) <= MOST_DRAWN;
        let is_cauchon = tn_cauchon::Diagram::of(&white).is_ok();
        let has_negative_entry = reduced.iter().any(Signed::is_negative);
        let report = Reduction {
            is_cauchon,
            diagram: squares.rows().into_iter().map(String::from_iter).collect(),
            // Adm and Garloff, Theorem 3.3.
            tn: is_cauchon && !has_negative_entry,
            has_negative_entry,
            reduced: reduced.into(),
        };
        let svg = self.pictures.svg.wants(is_small).then(|| posmat_draw::tn::diagram(&white));
        Ok(Answer { svg, ..Answer::new(report) })
    }
}

fields!(Reduction, |report| { reduced, is_cauchon, diagram, tn });

impl Report for Reduction {
    fn matrix_names(&self, input: &[Names; 2]) -> [Names; 2] {
        input.clone()
    }

    fn take_matrix(&mut self) -> Result<Option<Matrix>> {
        Ok(Some(Matrix::from_exact(&self.reduced)?))
    }
}

request! {
    pub struct Bidiagonal {}
    front_end {
        pictures: Pictures,
    }
}

pub struct BidiagonalFactors {
    pub bd: ArcArray2<BigRational>,
}

impl Bidiagonal {
    pub(crate) fn ask(
        self,
        a: &Input,
        control: &Control,
    ) -> Result<Answer<Outcome<BidiagonalFactors>>> {
        let outcome = match tn_neville::bidiagonal_with(&a.exact(control)?, control) {
            Err(error @ (matrix_kit::Error::Singular | matrix_kit::Error::NotSquare { .. })) => {
                let advice = say!("It is totally nonnegative, so {posmat tn lu} can factor it");
                return Err(Error::from(error).advising(advice));
            }
            outcome => {
                outcome?.map(|factors| BidiagonalFactors { bd: factors.into_table().into() })
            }
        };
        let mut answer = Outcome::answer(outcome, a, control)?;
        match &answer.report {
            Outcome::Tn(factors)
                if self.pictures.svg.wants(factors.bd.nrows() <= MOST_DRAWN / 2) =>
            {
                answer.svg = Some(posmat_draw::tn::network(&factors.bd));
            }
            Outcome::NotTn(_) if self.pictures.svg == Draw::Yes => {
                answer.notes.push(Note::new(Level::Remark, "there is no network to draw"));
            }
            _ => {}
        }
        Ok(answer)
    }
}

fields!(BidiagonalFactors, |report| { bd });

impl Report for BidiagonalFactors {
    fn matrix_names(&self, input: &[Names; 2]) -> [Names; 2] {
        input.clone()
    }

    fn take_matrix(&mut self) -> Result<Option<Matrix>> {
        Ok(Some(Matrix::from_exact(&self.bd)?))
    }
}

request! {
    pub struct Lu {
        /// Take a matrix that need not be TN, if it is in one of the classes of Goodearl and Lenagan
        any: bool,
    }
}

pub struct Echelons {
    pub l: ArcArray2<BigRational>,
    pub u: ArcArray2<BigRational>,
    pub pivot_rows: Indices,
    pub pivot_cols: Indices,
}

impl Echelons {
    fn of<T>(lu: tn_lu::Lu<T>, exact: fn(Array2<T>) -> Array2<BigRational>) -> Self {
        let (pivot_rows, pivot_cols) = (lu.pivot_rows().into(), lu.pivot_cols().into());
        let [l, u] = lu.into_factors().map(|factor| exact(factor).into());
        Self { l, u, pivot_rows, pivot_cols }
    }
}

pub struct LuFactors {
    pub any: bool,
    /// A TN matrix always has them.
    pub found: Option<Echelons>,
}

impl Lu {
    pub(crate) fn ask(self, a: &Input, control: &Control) -> Result<Answer<Outcome<LuFactors>>> {
        let (Self { any }, exact) = (self, a.exact(control)?);
        let outcome = if any {
            let found = tn_lu::field::factor_with(&exact, control)?;
            tn_core::Outcome::Tn(found.map(|lu| Echelons::of(lu, |factor| to_big(&factor))))
        } else {
            tn_lu::lu_with(&exact, control)?.map(|lu| Some(Echelons::of(lu, |factor| factor)))
        };
        Outcome::answer(outcome.map(|found| LuFactors { any, found }), a, control)
    }
}

fields!(LuFactors, |report| {
    l: report.found.as_ref().map(|found| &found.l),
    u: report.found.as_ref().map(|found| &found.u),
    pivot_rows: report.found.as_ref().map(|found| &found.pivot_rows),
    pivot_cols: report.found.as_ref().map(|found| &found.pivot_cols),
});

impl Report for LuFactors {
    fn holds(&self) -> bool {
        self.found.is_some()
    }
}

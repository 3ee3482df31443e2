//! `tn coefficientwise`.

use std::num::NonZeroUsize;

use matrix_kit::{BigRational, Control};
use tn_polynomial::Options;

use crate::document::say;
use crate::generate::Structure;
use crate::input::{Polynomials, Shape};
use crate::schema::request;
use crate::value::{fields, shard_value};
use crate::{Answer, Error, Indices, Level, Note, Report, Result};

request! {
    pub struct Coefficientwise {
        /// The input is a sequence, which stands for its Hankel matrix `s[i+j]`
        hankel: bool,
        /// The same for its lower triangular Toeplitz matrix `s[i-j]`
        toeplitz: bool,
        /// Rows of length 1, 2, 3, ... are a lower triangular matrix
        triangle: bool,
        /// Each row holds the coefficients of one term of the sequence, constant first
        row_polynomials: bool,
        /// Put x + C for each variable x
        shift: Option<String>,
        /// Ask only about the minors up to this order
        order: Option<NonZeroUsize>,
        /// Check only the K-th of N parts. The matrix passes if all N do
        shard: Option<(u32, u32)>,
    }
    front_end {
        /// Every shard has passed elsewhere, and only the report is wanted.
        has_passed: bool,
    }
}

/// A negative term of a minor.
pub struct NegativeTerm {
    pub rows: Indices,
    pub cols: Indices,
    pub monomial: String,
    pub coefficient: BigRational,
    pub approximate: String,
}
fields!(NegativeTerm, |x| { rows, cols, monomial, coefficient, approximate });

pub struct CoefficientsChecked {
    pub holds: bool,
    pub witness: Option<NegativeTerm>,
    /// That of the matrix, or of the column of terms.
    pub shape: (usize, usize),
    pub request: Coefficientwise,
}

impl Coefficientwise {
    pub(crate) fn ask(
        self,
        given: Polynomials,
        control: &Control,
    ) -> Result<Answer<CoefficientsChecked>> {
        let (mut a, sequence) = (given.entries, Structure::chosen(self.hankel, self.toeplitz)?);
        if let Some(text) = &self.shift {
            let number = matrix_io::parse(text.as_bytes())
                .ok()
                .filter(|found| found.shape() == (1, 1) && !found.is_complex());
            let shift = number
                .and_then(|found| found.get(0, 0))
                .ok_or_else(|| Error::request("the shift must be a number, such as 1 or -1/2"))?;
            for entry in &mut a {
                *entry = entry.shifted_with(&shift, control)?;
            }
        }
        let options = Options::new()
            .with_max_order(self.order.map(NonZeroUsize::get))
            .with_shard(self.shard)
            .with_control(control.clone());
        let terms = || a.as_slice().expect("a column is contiguous");
        let verdict = (!self.has_passed)
            .then(|| match sequence {
                None => tn_polynomial::check_with(&a, &options),
                Some(Structure::Hankel) => tn_polynomial::check_hankel_with(terms(), &options),
                Some(Structure::Toeplitz) => tn_polynomial::check_toeplitz_with(terms(), &options),
            })
            .transpose()?;
        let witness =
            verdict.as_ref().and_then(|verdict| verdict.witness()).map(|witness| NegativeTerm {
                rows: witness.rows().into(),
                cols: witness.cols().into(),
                monomial: witness.monomial().into(),
                coefficient: witness.coefficient().clone(),
                approximate: crate::approximate(witness.coefficient()),
            });
        let is_a_list = sequence.is_none() && a.nrows().min(a.ncols()) == 1;
        let mut answer = Answer::new(CoefficientsChecked {
            holds: witness.is_none(),
            witness,
            shape: a.dim(),
            request: self,
        });
        answer.names = given.names;
        if is_a_list && answer.report.holds {
            let text = say!(
                "a single row or column has no minors but its entries. For a sequence, say {--hankel} or {--toeplitz}"
            );
            answer.notes.push(Note::new(Level::Remark, text));
        }
        Ok(answer)
    }

    pub(crate) fn shape(&self) -> Result<Shape> {
        match (Structure::chosen(self.hankel, self.toeplitz)?, self.row_polynomials, self.triangle)
        {
            (Some(_), true, _) => Ok(Shape::Coefficients),
            (Some(_), false, false) => Ok(Shape::Sequence),
            (None, false, true) => Ok(Shape::Triangle),
            (None, false, false) => Ok(Shape::Matrix),
            (None, true, _) => Err(Error::request("rows of coefficients give a sequence")
                .advising(say!("Say {--hankel} or {--toeplitz}"))),
            (Some(_), false, true) => Err(Error::request("a triangle is no sequence")
                .advising(say!("{--row-polynomials} makes a term of each row"))),
        }
    }
}

fields!(CoefficientsChecked, |report| { holds, witness, shard: report.request.shard.map(shard_value) });

impl Report for CoefficientsChecked {
    fn holds(&self) -> bool {
        self.holds
    }
}

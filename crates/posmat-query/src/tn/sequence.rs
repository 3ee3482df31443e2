//! `tn moments` and `tn polya`.

use matrix_io::Matrix;
use matrix_kit::{BigRational, Control, Rational};
use ndarray::ArcArray1;
use tn_signs::sequence::coefficients;

use crate::document::say;
use crate::schema::request;
use crate::value::fields;
use crate::{Answer, Input, Level, Note, Report, Result, Table};

/// The nanoseconds, by an estimate, that the exact coefficients may take.
const COEFFICIENT_WORK: usize = 2_000_000_000;

fn terms(a: &Input, control: &Control) -> Result<Vec<Rational>> {
    Ok(a.exact(control)?.iter().cloned().collect())
}

/// Both questions can turn on the last digit of a term.
fn with_rounding_note<R: Report>(report: R, a: &Input) -> Answer<R> {
    let doubt = "the answer is about them as they stand, and may turn on their last digits";
    let text = match a.snapped {
        _ if report.holds() => None,
        true => Some(say!("the terms were rounded before {--snap}: {}", doubt)),
        false => a.doubt().map(|_| say!("the terms are rounded: {}{}", doubt, a.snap_advice())),
    };
    Answer {
        notes: Vec::from_iter(text.map(|text| Note::new(Level::Warning, text))),
        ..Answer::new(report)
    }
}

request! {
    pub struct Moments {}
}

pub struct MomentsFound {
    pub holds: bool,
    pub terms: usize,
    pub coefficients: ArcArray1<BigRational>,
    /// The number of terms that were given.
    pub count: usize,
}

impl Moments {
    pub(crate) fn ask(self, a: &Input, control: &Control) -> Result<Answer<MomentsFound>> {
        let terms = terms(a, control)?;
        let found = tn_sequence::moments_with(&terms, control)?;
        let (exact, is_whole) = coefficients(&terms, COEFFICIENT_WORK, control)?;
        let report = MomentsFound {
            holds: found.holds(),
            terms: found.terms(),
            coefficients: exact.iter().map(BigRational::from).collect(),
            count: terms.len(),
        };
        let mut answer = with_rounding_note(report, a);
        if !is_whole {
            let text = format!(
                "only the first {} coefficients are given, since later ones are very long",
                exact.len()
            );
            answer.notes.push(Note::new(Level::Remark, text));
        }
        Ok(answer)
    }
}

fields!(MomentsFound, |report| { holds, terms, coefficients });

impl Report for MomentsFound {
    fn holds(&self) -> bool {
        self.holds
    }

    fn take_matrix(&mut self) -> Result<Option<Matrix>> {
        Table::Exact(self.coefficients.clone().into_dyn()).into_matrix().map(Some)
    }
}

request! {
    pub struct Polya {}
}

pub struct PolyaFound {
    pub holds: bool,
    pub first_negative: Option<usize>,
}

impl Polya {
    pub(crate) fn ask(self, a: &Input, control: &Control) -> Result<Answer<PolyaFound>> {
        let terms = terms(a, control)?;
        let first_negative = terms.iter().position(|x| x.sign().is_lt());
        let report =
            PolyaFound { holds: tn_sequence::polya_with(&terms, control)?, first_negative };
        Ok(with_rounding_note(report, a))
    }
}

fields!(PolyaFound, |report| { holds });

impl Report for PolyaFound {
    fn holds(&self) -> bool {
        self.holds
    }
}

//! `tn check` and `tn classify`.

use std::num::NonZeroUsize;

use matrix_kit::Control;
use tn_signs::{Finding, Form, early_fault};

use super::Witness;
use crate::choice::choice;
use crate::document::say;
use crate::generate::Structure;
use crate::input::with_reals;
use crate::schema::request;
use crate::value::fields;
use crate::{Answer, Error, Input, Level, Note, Report, Result};

choice!("method": enum Method {
    /// The Cauchon algorithm, with just enough precision
    Cauchon = "cauchon" | "auto",
    /// Neville elimination, in exact arithmetic
    Neville = "neville",
    /// One exact minor for each entry, along lacunary sequences
    Lacunary = "lacunary",
    /// Every minor, one by one
    Minors = "minors" | "all-minors",
});

request! {
    #[derive(Copy)]
    pub struct Check {
        /// Ask whether all minors are > 0
        strict: bool,
        /// Ask only about the minors up to this order
        order: Option<NonZeroUsize>,
        /// How to decide. Every method gives a proof
        method: Method,
        /// Also ask whether every matrix within this relative distance gets the same verdict
        tolerance: Option<f64>,
        /// The input is a sequence, which stands for its Hankel matrix `s[i+j]`
        hankel: bool,
        /// The same for its lower triangular Toeplitz matrix `s[i-j]`
        toeplitz: bool,
    }
}

pub struct Checked {
    pub holds: bool,
    pub witness: Option<Witness>,
    pub proved_by: &'static str,
    /// The same in words.
    pub proof: String,
    pub robust: Option<bool>,
    pub request: Check,
    pub shape: (usize, usize),
}

/// Lets `work` see the matrix in the form that suits its structure.
pub(super) fn with_form<R>(
    a: &Input,
    sequence: Option<Structure>,
    control: &Control,
    work: impl FnOnce(Form) -> Result<R>,
) -> Result<R> {
    if let Some(structure) = sequence {
        return work(structure.form(a.exact(control)?.iter().cloned().collect()));
    }
    if a.is_sparse()
        && let Some(entries) = a.unless_beyond_doubles(a.padded_sparse(control), control)?
    {
        return work(Form::of_sparse(entries, a.shape(), control)?);
    }
    with_reals!(a, control, entries => work(Form::of(entries, control)?))
}

/// An answer about a form, with the note on rounding for its witness.
fn answer_of<R>(
    report: R,
    witness: Option<&tn_core::Witness>,
    (a, form): (&Input, &Form),
    control: &Control,
) -> Result<Answer<R>> {
    let mut answer = Answer::new(report);
    if form.shape() == a.shape() {
        answer.names = a.names.clone();
    }
    if let Some(witness) = witness {
        let entries = || Ok(form.submatrix(witness.rows(), witness.cols(), control)?);
        answer.notes.extend(a.rounding_note(witness.minor().order(), entries, control)?);
    }
    Ok(answer)
}

impl Check {
    pub(crate) fn ask(self, a: &Input, control: &Control) -> Result<Answer<Checked>> {
        if self.tolerance.is_some_and(|tolerance| !(0.0..1.0).contains(&tolerance)) {
            return Err(Error::request("the tolerance must be from 0 to below 1"));
        }
        let options = tn_core::Options::new()
            .with_strict(self.strict)
            .with_max_order(self.order.map(NonZeroUsize::get))
            .with_control(control.clone());
        let sequence = Structure::chosen(self.hankel, self.toeplitz)?;
        let is_plain = self.method == Method::Cauchon && self.tolerance.is_none();
        if is_plain
            && sequence.is_none()
            && !a.is_sparse()
            && let Some(verdict) = with_reals!(a, control, a => early_fault(a, &options))?
        {
            let report = self.report(&verdict, None, a.shape());
            return a.answer(report, |report| report.witness.as_ref().map(Witness::minor), control);
        }

        with_form(a, sequence, control, |ref form| {
            let Finding { mut verdict, sequence_holds } = self.test(form, &options)?;
            let is_robust = |tolerance: f64| form.is_robust(&mut verdict, tolerance, &options);
            let robust = self.tolerance.map(is_robust).transpose()?;
            let report = self.report(&verdict, robust, form.shape());
            let mut answer = answer_of(report, verdict.witness(), (a, form), control)?;
            if let Some(structure) = sequence.filter(|_| verdict.holds()) {
                answer.notes.push(scope_note(structure, form.shape(), sequence_holds));
            }
            Ok(answer)
        })
    }

    fn test(self, form: &Form, options: &tn_core::Options) -> Result<Finding> {
        let test = match self.method {
            Method::Cauchon => return Ok(form.check(options)?),
            Method::Neville => tn_neville::check_with,
            Method::Lacunary => tn_cauchon::lacunary::check_with,
            Method::Minors => tn_core::check_all_minors_with,
        };
        Ok(Finding {
            verdict: test(&form.to_dense(&options.control)?, options)?,
            sequence_holds: None,
        })
    }

    fn report(
        self,
        verdict: &tn_core::Verdict,
        robust: Option<bool>,
        shape: (usize, usize),
    ) -> Checked {
        Checked {
            holds: verdict.holds(),
            witness: verdict.witness().map(Witness::from),
            proved_by: verdict.proved_by().name(),
            proof: verdict.proved_by().to_string(),
            robust,
            request: self,
            shape,
        }
    }
}

/// A "yes" for the finite matrix of a sequence is less than people often mean.
fn scope_note(structure: Structure, (rows, cols): (usize, usize), holds: Option<bool>) -> Note {
    let name = if structure == Structure::Hankel { "Hankel" } else { "triangular Toeplitz" };
    let more = match (structure, holds) {
        (Structure::Hankel, Some(true)) => {
            say!("They are also moments of a measure on [0, ∞): see {posmat tn moments}")
        }
        (Structure::Hankel, Some(false)) => {
            say!("No measure on [0, ∞) has these moments: see {posmat tn moments}")
        }
        (Structure::Hankel, None) => {
            say!("{posmat tn moments} asks whether a measure has these moments")
        }
        (Structure::Toeplitz, Some(true)) => {
            say!("Their polynomial is also real-rooted: see {posmat tn polya}")
        }
        (Structure::Toeplitz, Some(false)) => {
            say!(
                "Their polynomial is not real-rooted, so with enough zeros added it is not TN: see {posmat tn polya}"
            )
        }
        (Structure::Toeplitz, None) => {
            say!("{posmat tn polya} asks about these terms with zeros for ever")
        }
    };
    Note::new(
        Level::Remark,
        say!("this is about the {} x {} {} matrix of these terms. {}", rows, cols, name, more),
    )
}

fields!(Checked, |report| { holds, witness, proved_by, #[optional] robust });

impl Report for Checked {
    fn holds(&self) -> bool {
        self.holds
    }
}

request! {
    #[derive(Copy)]
    pub struct Classify {
        /// The input is a sequence, which stands for its Hankel matrix `s[i+j]`
        hankel: bool,
        /// The same for its lower triangular Toeplitz matrix `s[i-j]`
        toeplitz: bool,
    }
}

pub struct Classes {
    pub tn: bool,
    pub tp: bool,
    pub rank: usize,
    pub nonsingular: bool,
    pub oscillatory: bool,
    pub tp_power: Option<usize>,
    pub almost_tp: bool,
    pub witness: Option<Witness>,
}

impl Classify {
    pub(crate) fn ask(self, a: &Input, control: &Control) -> Result<Answer<Classes>> {
        with_form(a, Structure::chosen(self.hankel, self.toeplitz)?, control, |ref form| {
            let classes = tn_cauchon::classify_form(form, control)?;
            let report = Classes {
                tn: classes.tn(),
                tp: classes.tp(),
                rank: classes.rank(),
                nonsingular: classes.nonsingular(),
                oscillatory: classes.oscillatory(),
                tp_power: classes.tp_power(),
                almost_tp: classes.almost_tp(),
                witness: classes.witness().map(Witness::from),
            };
            answer_of(report, classes.witness(), (a, form), control)
        })
    }
}

fields!(Classes, |report| { tn, tp, rank, nonsingular, oscillatory, tp_power, almost_tp, witness });

impl Report for Classes {}

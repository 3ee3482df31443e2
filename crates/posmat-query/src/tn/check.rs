//! `tn check` and `tn classify`.

use std::num::NonZeroUsize;

use matrix_kit::Control;
use serde::Deserialize;

use super::Witness;
use crate::choice::choice;
use crate::value::record;
use crate::{Answer, Input, Record, Report, Result};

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

#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Check {
    pub strict: bool,
    pub order: Option<NonZeroUsize>,
    pub method: Method,
}

pub struct Checked {
    pub holds: bool,
    pub witness: Option<Witness>,
    pub proved_by: &'static str,
    /// The same in words.
    pub proof: String,
    pub request: Check,
    pub shape: (usize, usize),
}

impl Check {
    pub fn ask(self, a: &Input, control: &Control) -> Result<Answer<Checked>> {
        let options = tn_core::Options::new()
            .with_strict(self.strict)
            .with_max_order(self.order.map(NonZeroUsize::get))
            .with_control(control.clone());
        let test = match self.method {
            Method::Cauchon => tn_cauchon::check_with,
            Method::Neville => tn_neville::check_with,
            Method::Lacunary => tn_cauchon::lacunary::check_with,
            Method::Minors => tn_core::check_all_minors_with,
        };
        let verdict = test(&a.exact(control)?, &options)?;
        let report = Checked {
            holds: verdict.holds(),
            witness: verdict.witness().map(Witness::from),
            proved_by: verdict.proved_by().name(),
            proof: verdict.proved_by().to_string(),
            request: self,
            shape: a.shape(),
        };
        Ok(a.answer(report, |report| report.witness.as_ref().map(Witness::minor), control))
    }
}

impl Report for Checked {
    fn fields(&self) -> Record {
        record!(self; holds, witness, proved_by)
    }

    fn holds(&self) -> bool {
        self.holds
    }
}

pub struct Classify;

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
    pub fn ask(self, a: &Input, control: &Control) -> Result<Answer<Classes>> {
        let classes = tn_cauchon::classify_with(&a.exact(control)?, control)?;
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
        Ok(a.answer(report, |report| report.witness.as_ref().map(Witness::minor), control))
    }
}

impl Report for Classes {
    fn fields(&self) -> Record {
        record!(self; tn, tp, rank, nonsingular, oscillatory, tp_power, almost_tp, witness)
    }
}

//! `minors check`, also in the steps that a cluster needs.

use matrix_kit::engine::linalg::{determinant, submatrix, to_big};
use matrix_kit::{BigRational, Control};
use ndarray::ArcArray2;
use pmap::{CheckOptions, Proof, Screening};

use crate::schema::request;
use crate::value::{fields, shard_value};
use crate::{Answer, Error, Field, Fields, Indices, Input, Record, Report, Result, approximate};

request! {
    #[derive(Copy)]
    pub struct Check {
        /// Ask whether all principal minors are >= 0
        p0: bool,
        /// Turn off the shortcuts
        exhaustive: bool,
        /// Check only the K-th of N parts. The matrix passes if all N do
        shard: Option<(u32, u32)>,
    }
}

/// A principal minor of the wrong sign.
pub struct Witness {
    pub indices: Indices,
    pub value: BigRational,
    pub approximate: String,
}
fields!(Witness, |x| { indices, value, approximate });

impl Witness {
    fn new(indices: Indices, value: BigRational) -> Self {
        Self { indices, approximate: approximate(&value), value }
    }
}

pub struct Checked {
    pub holds: bool,
    pub witness: Option<Witness>,
    pub proved_by: &'static str,
    /// The same in words.
    pub proof: String,
    /// Whether a "yes" is only about the request's shard.
    pub is_partial: bool,
    pub request: Check,
    pub n: usize,
}

/// A principal submatrix that no shortcut decides.
pub struct Block {
    pub indices: Indices,
    pub entries: ArcArray2<BigRational>,
    /// The number of shards that suits it.
    pub parts: usize,
}
fields!(Block, |x| { indices, entries, parts });

pub enum Screened {
    Decided(Checked),
    /// The matrix passes just if all of these do.
    Open(Vec<Block>),
}

impl Check {
    fn options(self, control: &Control) -> CheckOptions {
        CheckOptions::new()
            .with_p0(self.p0)
            .with_exhaustive(self.exhaustive)
            .with_shard(self.shard)
            .with_control(control.clone())
    }

    pub(crate) fn ask(self, a: &Input, control: &Control) -> Result<Answer<Checked>> {
        let verdict = pmap::check_with(&a.exact(control)?, &self.options(control))?;
        self.answer(a, witness_of(&verdict), verdict.proved_by(), control)
    }

    /// Only the shortcuts.
    pub(crate) fn screen(self, a: &Input, control: &Control) -> Result<Answer<Screened>> {
        let exact = a.exact(control)?;
        let block = |set: Vec<usize>| Block {
            entries: to_big(&submatrix(&exact, &set, &set)).into(),
            parts: p_matrix::suited_shards(set.len(), &self.options(control)) as usize,
            indices: Indices(set),
        };
        Ok(match pmap::screen_with(&exact, &self.options(control))? {
            Screening::Decided(verdict) => self
                .answer(a, witness_of(&verdict), verdict.proved_by(), control)?
                .map(Screened::Decided),
            Screening::Open(sets) => {
                Answer::new(Screened::Open(sets.into_iter().map(block).collect()))
            }
        })
    }

    fn answer(
        self,
        a: &Input,
        witness: Option<Witness>,
        proof: Proof,
        control: &Control,
    ) -> Result<Answer<Checked>> {
        let report = Checked {
            holds: witness.is_none(),
            witness,
            proved_by: proof.name(),
            proof: proof.to_string(),
            is_partial: matches!(proof, Proof::Exhaustive | Proof::Search)
                && self.shard.is_some_and(|(_, parts)| parts > 1),
            request: self,
            n: a.shape().0,
        };
        a.answer(
            report,
            |report| report.witness.as_ref().map(|minor| [&*minor.indices; 2]),
            control,
        )
    }
}

fn witness_of(verdict: &pmap::Verdict) -> Option<Witness> {
    verdict.witness().map(|found| Witness::new(found.indices().into(), found.value().clone()))
}

request! {
    /// The answer for a whole matrix, once the open blocks have been walked elsewhere.
    pub struct Conclude {}
    front_end {
        check: Check,
        /// The set that a walk refuted, if any.
        witness: Option<Vec<usize>>,
        /// The proof that the shards gave.
        proved_by: String,
    }
}

impl Conclude {
    pub(crate) fn ask(self, a: &Input, control: &Control) -> Result<Answer<Checked>> {
        let minor = |set: Vec<usize>| {
            if set.iter().any(|&index| index >= a.shape().0.min(a.shape().1)) {
                return Err(Error::request("the witness lies outside the matrix"));
            }
            let value = determinant(&submatrix(&a.exact(control)?, &set, &set), control)?;
            Ok(Witness::new(Indices(set), value.into()))
        };
        let proof =
            if self.proved_by == Proof::Search.name() { Proof::Search } else { Proof::Exhaustive };
        self.check.answer(a, self.witness.map(minor).transpose()?, proof, control)
    }
}

fields!(Checked, |report| { holds, witness, proved_by, shard: report.request.shard.map(shard_value) });

impl Report for Checked {
    fn holds(&self) -> bool {
        self.holds
    }
}

impl Report for Screened {}

impl Fields for Screened {
    fn fields(&self) -> Record {
        match self {
            Self::Decided(checked) => checked.fields(),
            Self::Open(blocks) => Record::default().with("blocks", blocks),
        }
    }

    fn layout() -> Vec<Field> {
        let all = Checked::layout()
            .into_iter()
            .chain([Field { fields: Block::layout(), ..Field::plain("blocks") }]);
        all.map(|field| Field { optional: true, ..field }).collect()
    }
}

//! `minors same`.

use matrix_kit::{BigRational, Control};

use crate::document::say;
use crate::schema::request;
use crate::value::fields;
use crate::{Answer, Indices, Input, Level, Note, Report, Result};

request! {
    pub struct Same {}
}

/// A principal minor, with its value in each matrix.
pub struct Difference {
    pub indices: Indices,
    pub values: Vec<BigRational>,
}
fields!(Difference, |x| { indices, values });

/// The D with `B = D⁻¹ A D`, where A is perhaps transposed.
pub struct Similarity {
    pub diagonal: Vec<BigRational>,
    pub transposed: bool,
}
fields!(Similarity, |x| { diagonal, transposed });

pub struct Comparison {
    pub holds: bool,
    pub witness: Option<Difference>,
    pub similarity: Option<Similarity>,
}

impl Same {
    pub(crate) fn ask(self, a: &Input, b: &Input, control: &Control) -> Result<Answer<Comparison>> {
        let found = pmap::same_minors_with(&a.exact(control)?, &b.exact(control)?, control)?;
        let mut answer = Answer::new(Comparison {
            holds: found.holds(),
            witness: found
                .witness()
                .map(|(set, values)| Difference { indices: set.into(), values: values.to_vec() }),
            similarity: found.similarity().map(|similarity| Similarity {
                diagonal: similarity.diagonal().to_vec(),
                transposed: similarity.transposed(),
            }),
        });
        let advice = |x: &Input| x.doubt().filter(|_| !x.snapped).map(|_| x.snap_advice());
        if let Some(advice) = advice(a).or(advice(b)).filter(|_| !found.holds()) {
            let text = say!("the entries are rounded, and the test is exact{}", advice);
            answer.notes.push(Note::new(Level::Remark, text));
        }
        Ok(answer)
    }
}

fields!(Comparison, |report| { holds, witness, similarity });

impl Report for Comparison {
    fn holds(&self) -> bool {
        self.holds
    }
}

//! `posmat minors same`.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use matrix_kit::Control;
use pmap::Comparison;
use serde_json::{Value, json};

use crate::answer::{Answer, index_list, one_based};
use crate::page::Page;
use crate::{Task, input};

#[derive(Args)]
#[command(after_help = "Example:\n  posmat minors same \"[1 2; 3 4]\" \"[1 6; 1 4]\"")]
pub(crate) struct Same {
    /// A path, - for standard input, or a literal
    a: PathBuf,
    /// The other matrix
    b: PathBuf,
    #[command(flatten)]
    reading: input::Reading,
}

impl Task for Same {
    fn run(&self, control: &Control) -> Result<Box<dyn Answer>> {
        let options = self.reading.options();
        let (a, b) = (input::read(&self.a, &options)?, input::read(&self.b, &options)?);
        let comparison = pmap::same_minors_with(&a.to_array()?, &b.to_array()?, control)?;
        if !comparison.holds() && (a.is_rounded() || b.is_rounded()) {
            crate::run::note(
                "note: the entries are rounded, and the test is exact. --snap reads them as the simplest fractions nearby",
            );
        }
        Ok(Box::new(comparison))
    }

    fn gives_matrix(&self) -> bool {
        false
    }
}

impl Answer for Comparison {
    fn holds(&self) -> bool {
        Comparison::holds(self)
    }

    fn text(&self, page: &mut Page) -> io::Result<()> {
        if let Some((indices, values)) = self.witness() {
            let [x, y] = values.each_ref().map(|x| page.number(x));
            return writeln!(
                page,
                "No: the principal minor [{}] is {x} in A, and {y} in B.",
                index_list(indices)
            );
        }
        writeln!(page, "Yes: A and B have the same principal minors.")?;
        let Some(similarity) = self.similarity() else {
            return writeln!(page, "They are not diagonally similar, even after transposing.");
        };
        let (d, a) = (similarity.diagonal(), if similarity.transposed() { "A^T" } else { "A" });
        writeln!(page, "B = D^-1 {a} D, where D has the diagonal")?;
        page.table((1, d.len()), |_, k| &d[k])
    }

    fn json(&self) -> Value {
        let strings =
            |values: &[_]| Value::from_iter(values.iter().map(matrix_kit::BigRational::to_string));
        json!({
            "holds": Comparison::holds(self),
            "witness": self.witness().map(|(set, values)| json!({ "indices": one_based(set), "values": strings(values) })),
            "similarity": self.similarity().map(|d| json!({ "diagonal": strings(d.diagonal()), "transposed": d.transposed() })),
        })
    }
}

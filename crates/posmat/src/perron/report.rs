//! The answer of `posmat perron`.

use std::borrow::Cow;
use std::io::{self, Write};

use anyhow::Result;
use matrix_io::Matrix;
use matrix_kit::{BigRational, Control};
use ndarray::{Array2, ShapeBuilder};
use perron_scanbas::{Chain, Class, Eigenspace, Perron, Vector};
use serde_json::{Value, json};

use crate::answer::{Answer, Names, decimal, one_based};
use crate::page::Page;

/// What is kept of an [`Eigenspace`].
pub(super) struct Space {
    pub(super) chains: Vec<Chain>,
    heights: Vec<usize>,
    peaks: Vec<usize>,
    diagram: String,
    epsilon: BigRational,
    exact: bool,
}

impl Space {
    pub(super) fn of(space: &Eigenspace) -> Self {
        Self {
            chains: space.chains().to_vec(),
            heights: space.height_characteristic(),
            peaks: space.peak_characteristic(),
            diagram: space.diagram(),
            epsilon: space.epsilon(),
            exact: space.is_exact(),
        }
    }
}

pub(super) struct Report {
    pub(super) perron: Perron,
    /// Or why it is left out.
    pub(super) space: Result<Space, String>,
    pub(super) eigenvectors: Vec<Vector>,
    pub(super) long_run: Option<Vector>,
    pub(super) names: Names,
    pub(super) left: bool,
    pub(super) brief: bool,
    pub(super) tolerance: f64,
}

fn vector_json(vector: &Vector) -> Value {
    vector.to_dense_exact().map_or_else(
        || vector.to_dense().into(),
        |exact| exact.iter().map(ToString::to_string).collect(),
    )
}

fn list(counts: &[usize]) -> String {
    let more = if counts.len() > 20 { ", ..." } else { "" };
    Vec::from_iter(counts.iter().take(20).map(ToString::to_string)).join(", ") + more
}

impl Report {
    /// Whether the structure is proved and, with a rational root, the vectors exact.
    pub(super) fn is_exact(&self) -> bool {
        let chains = self.space.iter().flat_map(|space| &space.chains).flat_map(Chain::vectors);
        let shown = self.eigenvectors.iter().chain(chains).filter(|_| !self.brief);
        self.perron.is_exact_with(shown) && self.space.iter().all(|space| space.exact)
    }

    /// Vectors side by side, each row with the name of its vertex.
    fn columns(&self, heading: &str, vectors: &[Vector], page: &mut Page) -> io::Result<()> {
        writeln!(page, "\n{heading}")?;
        page.table((self.perron.n(), vectors.len() + 1), |i, j| {
            let Some(vector) = j.checked_sub(1).map(|j| &vectors[j]) else {
                return self.names.one(i) + ":";
            };
            let entry = |k: usize| {
                vector
                    .exact()
                    .map_or_else(|| decimal(vector.values()[k]), |exact| exact[k].to_string())
            };
            vector.support().binary_search(&i).map_or_else(|_| "0".into(), entry)
        })
    }

    fn classes(&self, page: &mut Page) -> io::Result<()> {
        writeln!(page, "\nClasses, with * for the basic ones:")?;
        let classes: Vec<Class> = self.perron.classes().collect();
        for k in page.shown(classes.len(), 20) {
            let Some(class) = k.map(|k| classes[k]) else {
                writeln!(page, "  ...")?;
                continue;
            };
            let (mark, period) = (
                if class.is_basic() { '*' } else { ' ' },
                class.period().map(|d| format!(", period {d}")),
            );
            let members = self.names.some(&Vec::from_iter(class.members()));
            writeln!(
                page,
                "  {mark} {{{members}}}: root {}, level {}{}",
                decimal(class.root()),
                class.level(),
                period.unwrap_or_default()
            )?;
        }
        Ok(())
    }
}

impl Answer for Report {
    fn text(&self, page: &mut Page) -> io::Result<()> {
        let (perron, side) = (&self.perron, if self.left { "left" } else { "right" });
        let (levels, [low, high]) = (perron.level_characteristic(), perron.root_bounds());
        let root = perron.root_exact().map_or_else(
            || decimal(perron.root()),
            |root| format!("exactly {}", page.number(&root)),
        );
        match levels[0] {
            1 => writeln!(
                page,
                "The Perron root is {root}, and its nonnegative {side} eigenvector is unique."
            ),
            count => writeln!(
                page,
                "The Perron root is {root}, with {count} extreme nonnegative {side} eigenvectors."
            ),
        }?;
        if perron.root_exact().is_none() {
            // The shortest decimal of a double may lie on either side of it.
            writeln!(
                page,
                "It is proved to lie between {:?} and {:?}.",
                low.next_down(),
                high.next_up()
            )?;
        }
        let how = if self.is_exact() {
            "proved".into()
        } else {
            format!("in floating point, with ties within {:e}", self.tolerance)
        };
        let (classes, basic) = (perron.classes().len(), levels.iter().sum::<usize>());
        writeln!(
            page,
            "Classes: {classes}, of which basic: {basic}. Index: {}. This structure is {how}.",
            perron.index()
        )?;
        match &self.space {
            Ok(space) if perron.index() > 1 => {
                writeln!(
                    page,
                    "Height characteristic: {}. Peak characteristic: {}.",
                    list(&space.heights),
                    list(&space.peaks)
                )?;
            }
            Ok(_) => {}
            Err(why) => {
                writeln!(page, "The chains and their characteristics are left out: {why}.")?
            }
        }
        self.long_run
            .iter()
            .try_for_each(|x| self.columns("Long-run direction:", std::slice::from_ref(x), page))?;
        if self.brief {
            return Ok(());
        }
        self.classes(page)?;
        if !page.saved() {
            self.columns("Eigenvectors:", &self.eigenvectors, page)?;
        }
        for space in self.space.iter().filter(|_| perron.index() > 1) {
            writeln!(
                page,
                "\nPeak (+) and Jordan (+ and *) diagrams:\n  {}",
                space.diagram.replace('\n', "\n  ")
            )?;
            for (k, chain) in space.chains.iter().enumerate() {
                let heading = format!(
                    "Nonnegative chain {}, from its eigenvector up, for epsilon = {}:",
                    k + 1,
                    space.epsilon
                );
                self.columns(&heading, chain.vectors(), page)?;
            }
        }
        Ok(())
    }

    fn json(&self) -> Value {
        let (perron, space, exact) = (&self.perron, self.space.as_ref().ok(), self.is_exact());
        let mut object = json!({
            "exact": exact,
            "tie_tolerance": (!exact).then_some(self.tolerance),
            "root": perron.root(),
            "root_bounds": perron.root_bounds(),
            "root_exact": perron.root_exact().map(|root| root.to_string()),
            "index": perron.index(),
            "unique": perron.level_characteristic()[0] == 1,
            "level_characteristic": perron.level_characteristic(),
            "height_characteristic": space.map(|space| &space.heights),
            "peak_characteristic": space.map(|space| &space.peaks),
            "epsilon": space.map(|space| space.epsilon.to_string()),
            "chains_left_out": self.space.as_ref().err(),
            "long_run": self.long_run.as_ref().map(vector_json),
        });
        if !self.brief {
            let class = |class: Class| {
                let members = one_based(&Vec::from_iter(class.members()));
                json!({ "members": members, "root": class.root(), "basic": class.is_basic(), "level": class.level(), "period": class.period() })
            };
            let chain = |chain: &Chain| chain.vectors().iter().map(vector_json).collect::<Value>();
            object["labels"] = json!(self.names.labels());
            object["classes"] = perron.classes().map(class).collect();
            object["growth_rates"] = perron.growth_rates().into();
            object["eigenvectors"] = self.eigenvectors.iter().map(vector_json).collect();
            object["chains"] =
                space.map_or(Value::Null, |space| space.chains.iter().map(chain).collect());
        }
        object
    }

    fn matrix(&self) -> Result<Option<Cow<'_, Matrix>>> {
        let shape = (self.perron.n(), self.eigenvectors.len());
        Control::new().afford("the eigenvectors", 100 * shape.0 as u128 * shape.1 as u128)?;
        let exact: Option<Vec<_>> = self.eigenvectors.iter().map(Vector::to_dense_exact).collect();
        Ok(Some(Cow::Owned(match exact {
            Some(columns) => {
                Matrix::from_exact(&Array2::from_shape_vec(shape.f(), columns.concat())?)?
            }
            None => Matrix::from_floats(Array2::from_shape_vec(
                shape.f(),
                self.eigenvectors.iter().flat_map(Vector::to_dense).collect(),
            )?)?,
        })))
    }
}

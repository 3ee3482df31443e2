//! The answer of `posmat perron`.

use std::borrow::Cow;
use std::io::{self, Write};

use anyhow::Result;
use matrix_io::Matrix;
use matrix_kit::Control;
use ndarray::{Array2, ShapeBuilder};
use perron_scanbas::report::Findings;
use perron_scanbas::{Chain, Class, Perron, Sensitivity, Vector};
use serde_json::{Value, json};

use crate::answer::{Answer, Names, decimal, decimal_within, one_based};
use crate::page::Page;

pub(super) struct Report {
    pub(super) perron: Perron,
    pub(super) found: Findings,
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

/// A number with only the digits that its bounds agree on.
fn between(x: f64, [low, high]: [f64; 2]) -> String {
    if low < 0.0 && high > 0.0 {
        return "about 0".into();
    }
    decimal_within(x, if low == high { 0.0 } else { (high - low) / x.abs() })
}

/// A bound with one digit, rounded up.
fn bound_text(bound: f64) -> String {
    let exponent = bound.log10().floor();
    let digit = (bound / 10f64.powf(exponent) * (1.0 + 1e-9)).ceil();
    if digit >= 10.0 { format!("1e{}", exponent + 1.0) } else { format!("{digit}e{exponent}") }
}

impl Report {
    /// With equal sums, the root is that sum by definition.
    fn root_text(&self, root: f64, bounds: [f64; 2], basic: bool) -> String {
        if basic && self.found.equal_sums.is_some() {
            decimal(root)
        } else {
            between(
                root,
                if basic && self.perron.is_exact() { self.perron.root_bounds() } else { bounds },
            )
        }
    }

    fn sensitivity(&self, found: &Sensitivity, page: &mut Page) -> io::Result<()> {
        let Some(error) = found.error else { return Ok(()) };
        let [low, high] = self.perron.root_bounds();
        let root_error =
            if self.found.equal_sums.is_some() { 0.0 } else { (high - low) / high.abs() };
        let tables = [
            ("Sensitivities of the root to each entry:", Some(&found.sensitivities), error),
            ("Elasticities:", found.elasticities.as_ref(), error + root_error),
        ];
        for (heading, table, error) in tables {
            if let Some(table) = table {
                writeln!(page, "\n{heading}")?;
                page.table((table.nrows(), table.ncols() + 1), |i, j| match j.checked_sub(1) {
                    Some(j) => decimal_within(table[[i, j]], error),
                    None => self.names.one(i) + ":",
                })?;
            }
        }
        Ok(())
    }

    /// Vectors side by side, each row with the name of its vertex.
    fn columns(&self, heading: &str, vectors: &[Vector], page: &mut Page) -> io::Result<()> {
        writeln!(page, "\n{heading}")?;
        if vectors.iter().any(|vector| vector.error().is_none()) {
            return writeln!(page, "  No digit is proved. --json gives the best that was found.");
        }
        page.table((self.perron.n(), vectors.len() + 1), |i, j| {
            let Some(vector) = j.checked_sub(1).map(|j| &vectors[j]) else {
                return self.names.one(i) + ":";
            };
            let entry = |k: usize| match vector.exact() {
                Some(exact) => exact[k].to_string(),
                None => decimal_within(vector.values()[k], vector.error().unwrap_or(1.0)),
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
                self.root_text(class.root(), class.root_bounds(), class.is_basic()),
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
            || self.root_text(perron.root(), [low, high], true),
            |root| format!("exactly {}", page.number(&root)),
        );
        if let Some(unproved) = &self.found.unproved {
            writeln!(page, "Unproved: {unproved}.")?;
        }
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
        if let Some(lines) = self.found.equal_sums {
            let taken = "so the entries off the diagonal are taken as the data";
            writeln!(page, "The {lines} have equal sums within rounding, {taken}.")?;
        }
        let how = match self.found.equal_sums {
            _ if self.found.exact || perron.is_exact() && perron.index() == 1 => "proved".into(),
            Some(_) => "that of the graph".into(),
            None => format!("in floating point, with ties within {:e}", self.tolerance),
        };
        let (classes, basic) = (perron.classes().len(), levels.iter().sum::<usize>());
        writeln!(
            page,
            "Classes: {classes}, of which basic: {basic}. Index: {}. This structure is {how}.",
            perron.index()
        )?;
        if let Some(space) = self.found.space.as_ref().filter(|_| perron.index() > 1) {
            let (heights, peaks) = (list(&space.heights), list(&space.peaks));
            writeln!(page, "Height characteristic: {heights}. Peak characteristic: {peaks}.")?;
        }
        if let Err(why) = &self.found.chains {
            let more = if self.found.space.is_none() { " and their characteristics" } else { "" };
            writeln!(page, "The chains{more} are left out: {why}.")?;
        }
        if let Some(error) = self.found.vector_error.filter(|&error| error > 0.0) {
            let error = bound_text(error);
            writeln!(page, "Each entry of an eigenvector has a relative error below {error}.")?;
        }
        if let Some(x) = &self.found.long_run {
            self.columns("Long-run direction:", std::slice::from_ref(x), page)?;
        }
        if let Some(found) = &self.found.sensitivity {
            self.sensitivity(found, page)?;
        }
        if self.brief {
            return Ok(());
        }
        self.classes(page)?;
        if !page.saved() {
            self.columns("Eigenvectors:", &self.found.eigenvectors, page)?;
        }
        for space in self.found.space.iter().filter(|_| perron.index() > 1) {
            writeln!(
                page,
                "\nPeak (+) and Jordan (+ and *) diagrams:\n  {}",
                space.diagram.replace('\n', "\n  ")
            )?;
            for (k, chain) in self.found.chains.iter().flatten().enumerate() {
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
        let (perron, space, exact) = (&self.perron, self.found.space.as_ref(), self.found.exact);
        let mut object = json!({
            "exact": exact,
            "tie_tolerance": (!exact).then_some(self.tolerance),
            "root": perron.root(),
            "root_bounds": perron.root_bounds(),
            "root_exact": perron.root_exact().map(|root| root.to_string()),
            "equal_sums": self.found.equal_sums,
            "vector_error": self.found.vector_error,
            "index": perron.index(),
            "unique": perron.level_characteristic()[0] == 1,
            "level_characteristic": perron.level_characteristic(),
            "height_characteristic": space.map(|space| &space.heights),
            "peak_characteristic": space.map(|space| &space.peaks),
            "epsilon": space.map(|space| space.epsilon.to_string()),
            "chains_left_out": self.found.chains.as_ref().err(),
            "long_run": self.found.long_run.as_ref().map(vector_json),
        });
        if let Some(found) = &self.found.sensitivity {
            let rows =
                |a: &Array2<f64>| a.rows().into_iter().map(|row| row.to_vec()).collect::<Value>();
            object["sensitivities"] = rows(&found.sensitivities);
            object["elasticities"] = found.elasticities.as_ref().map_or(Value::Null, rows);
        }
        if !self.brief {
            let class = |class: Class| {
                let members = one_based(&Vec::from_iter(class.members()));
                json!({ "members": members, "root": class.root(), "basic": class.is_basic(), "level": class.level(), "period": class.period() })
            };
            let chain = |chain: &Chain| chain.vectors().iter().map(vector_json).collect::<Value>();
            object["labels"] = json!(self.names.labels());
            object["classes"] = perron.classes().map(class).collect();
            object["growth_rates"] = perron.growth_rates().into();
            object["eigenvectors"] = self.found.eigenvectors.iter().map(vector_json).collect();
            object["chains"] = self
                .found
                .chains
                .as_ref()
                .map_or(Value::Null, |chains| chains.iter().map(chain).collect());
        }
        object
    }

    fn matrix(&self) -> Result<Option<Cow<'_, Matrix>>> {
        let shape = (self.perron.n(), self.found.eigenvectors.len());
        Control::new().afford("the eigenvectors", 100 * shape.0 as u128 * shape.1 as u128)?;
        let exact: Option<Vec<_>> =
            self.found.eigenvectors.iter().map(Vector::to_dense_exact).collect();
        Ok(Some(Cow::Owned(match exact {
            Some(columns) => {
                Matrix::from_exact(&Array2::from_shape_vec(shape.f(), columns.concat())?)?
            }
            None => Matrix::from_floats(Array2::from_shape_vec(
                shape.f(),
                self.found.eigenvectors.iter().flat_map(Vector::to_dense).collect(),
            )?)?,
        })))
    }
}

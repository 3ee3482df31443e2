//! What `posmat dynkin` prints.

use std::borrow::Cow;
use std::io::{self, Write};

use anyhow::Result;
use bigraph_inflation::{Analysis, BigInt, Component, Coxeter, Definiteness, Inflation, Kind};
use matrix_io::Matrix;
use ndarray::Array2;
use serde_json::{Value, json};

use crate::answer::{Answer, Names, exact_list, exact_rows, one_based};
use crate::page::Page;

/// Each extra is there if it was asked for, and holds a value if the form has one.
pub(super) struct Report {
    pub(super) form: Analysis,
    pub(super) names: Names,
    pub(super) basis: Option<Option<Array2<BigInt>>>,
    pub(super) roots: Option<Option<Array2<i64>>>,
    pub(super) coxeter: Option<Coxeter>,
    pub(super) trace: bool,
    /// Whether the form is general, though its entries are integers.
    pub(super) integers: bool,
}

/// A polynomial from its coefficients, lowest first, as in `t^2 - t + 1`.
fn polynomial(coefficients: &[BigInt]) -> String {
    let term = |(k, c): (usize, &BigInt)| {
        let (sign, size) = (if *c < BigInt::ZERO { "-" } else { "+" }, c.magnitude().to_string());
        let power = ["", "t"].get(k).map_or_else(|| format!("t^{k}"), |&power| power.into());
        format!(" {sign} {}{power}", if size == "1" && k > 0 { "" } else { &size })
    };
    let terms = coefficients.iter().enumerate().rev().filter(|(_, c)| **c != BigInt::ZERO);
    terms.map(term).collect::<String>().trim_start_matches(" + ").into()
}

impl Report {
    fn verdict(&self, page: &mut Page) -> io::Result<()> {
        let form = &self.form;
        let of_type = form
            .dynkin_type()
            .map(|dynkin| format!(", of Dynkin type {dynkin}"))
            .unwrap_or_default();
        match form.corank() {
            Some(0) => writeln!(page, "Yes: the form is positive definite{of_type}."),
            Some(corank) => {
                writeln!(page, "No: the form is only non-negative{of_type}, with corank {corank}.")
            }
            None => writeln!(page, "No: the form is indefinite."),
        }?;
        if let Some(x) = form.witness() {
            let sign =
                if form.definiteness() == Definiteness::Indefinite { "negative" } else { "zero" };
            let shown = page
                .shown(x.len(), 24)
                .into_iter()
                .map(|k| k.map_or("...".into(), |k| page.number(&x[k])));
            let entries = Vec::from_iter(shown).join(", ");
            writeln!(page, "It is {sign} on the vector ({entries}).")?;
        }
        if form.kind() == Kind::General {
            writeln!(
                page,
                "It has no Dynkin type, which needs an integral form with the diagonal all 1 or all 2."
            )?;
            writeln!(page, "The form of (A + A^T)/2 was tested by exact elimination.")?;
            if !self.integers {
                writeln!(
                    page,
                    "If its coefficients are meant as integers, --tolerance says how near they must be."
                )?;
            }
        }
        let rounded = |tolerance| {
            writeln!(page, "Coefficients within {tolerance:e} of integers were taken for them.")
        };
        form.tolerance().map_or(Ok(()), rounded)
    }

    fn components(&self, page: &mut Page) -> io::Result<()> {
        let components = self.form.components();
        writeln!(page, "\nIt has {} components:", components.len())?;
        for k in page.shown(components.len(), 12) {
            let Some(component) = k.map(|k| &components[k]) else {
                writeln!(page, "  ...")?;
                continue;
            };
            let sign =
                component.corank().map_or("indefinite".into(), |corank| format!("corank {corank}"));
            let name =
                component.diagram().map(|diagram| format!("{diagram}, ")).unwrap_or_default();
            writeln!(page, "  {name}{sign}: {}", self.names.some(component.vertices()))?;
        }
        Ok(())
    }

    fn inflations(&self, page: &mut Page) -> io::Result<()> {
        let steps = self.form.trace();
        writeln!(page, "Inflations: {}.", self.form.inflations())?;
        for k in page.shown(if self.trace { steps.len() } else { 0 }, 24) {
            match k.map(|k| steps[k]) {
                Some(Inflation::Vertex(a)) => writeln!(page, "  t({})", self.names.one(a)),
                Some(Inflation::Pair(a, b)) => {
                    writeln!(page, "  t({}, {})", self.names.one(a), self.names.one(b))
                }
                None => writeln!(page, "  ..."),
            }?;
        }
        Ok(())
    }
}

impl Answer for Report {
    fn holds(&self) -> bool {
        self.form.holds()
    }

    fn text(&self, page: &mut Page) -> io::Result<()> {
        self.verdict(page)?;
        let has_vectors = self.form.witness().is_some()
            || self.basis.is_some()
            || self.roots.is_some()
            || self.coxeter.is_some();
        if has_vectors && self.names.are_labels() {
            let shown = page.shown(self.form.n(), 24).into_iter();
            let order =
                Vec::from_iter(shown.map(|k| k.map_or("...".into(), |k| self.names.one(k))));
            writeln!(page, "Vectors list the vertices in the order {}.", order.join(", "))?;
        }
        if self.trace || !self.form.trace().is_empty() {
            self.inflations(page)?;
        }
        if self.form.components().len() > 1 {
            self.components(page)?;
        }
        if let Some(Some(basis)) = &self.basis {
            page.matrix(
                "These columns are the simple roots, and then a basis of the radical:",
                basis,
            )?;
        }
        match &self.roots {
            Some(Some(roots)) => {
                writeln!(
                    page,
                    "\nIt has {} roots, these rows and their negatives:",
                    2 * roots.nrows()
                )?;
                page.table(roots.dim(), |i, j| roots[[i, j]])?;
            }
            Some(None) => writeln!(page, "Roots are listed only for a positive form with a type.")?,
            None => {}
        }
        if let Some(coxeter) = &self.coxeter {
            writeln!(
                page,
                "\nCoxeter number: {}.",
                coxeter.number().map_or("infinite".into(), BigInt::to_string)
            )?;
            writeln!(
                page,
                "Coxeter polynomial: {}.\nCoxeter matrix:",
                polynomial(coxeter.polynomial())
            )?;
            page.table(coxeter.matrix().dim(), |i, j| &coxeter.matrix()[[i, j]])?;
        }
        Ok(())
    }

    fn json(&self) -> Value {
        let form = &self.form;
        let component = |part: &Component| {
            let name = part.diagram().map(|diagram| diagram.to_string());
            json!({ "vertices": one_based(part.vertices()), "type": name, "corank": part.corank() })
        };
        let mut object = json!({
            "definiteness": form.definiteness().name(),
            "type": form.dynkin_type().map(|dynkin| dynkin.to_string()),
            "corank": form.corank(),
            "components": Value::from_iter(form.components().iter().map(component)),
            "witness": form.witness().map(exact_list),
            "inflations": form.inflations(),
            "kind": form.kind().name(),
            "tolerance": form.tolerance(),
            "labels": json!(self.names.labels()),
        });
        if let Some(basis) = &self.basis {
            object["basis"] = json!(basis.as_deref().map(exact_rows));
        }
        if let Some(roots) = &self.roots {
            object["roots"] = json!(roots.as_deref().map(exact_rows));
        }
        if let Some(coxeter) = &self.coxeter {
            object["coxeter"] = json!({
                "matrix": exact_rows(coxeter.matrix()),
                "polynomial": exact_list(coxeter.polynomial()),
                "number": coxeter.number().map(BigInt::to_string),
            });
        }
        if self.trace {
            let step = |&step: &Inflation| match step {
                Inflation::Vertex(a) => one_based(&[a]),
                Inflation::Pair(a, b) => one_based(&[a, b]),
            };
            object["trace"] = form.trace().iter().map(step).collect();
        }
        object
    }

    fn matrix(&self) -> Result<Option<Cow<'_, Matrix>>> {
        Ok(self
            .basis
            .iter()
            .flatten()
            .next()
            .map(|basis| Matrix::from_exact(basis).map(Cow::Owned))
            .transpose()?)
    }
}

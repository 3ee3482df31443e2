//! What `posmat dynkin` prints.

use std::io::{self, Write};

use matrix_kit::BigInt;
use posmat_query::dynkin::Form;

use crate::answer::Text;
use crate::page::Page;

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

fn write_verdict(form: &Form, page: &mut Page) -> io::Result<()> {
    let of_type = form.dynkin_type.as_ref().map(|dynkin| format!(", of Dynkin type {dynkin}"));
    let of_type = of_type.unwrap_or_default();
    match form.corank {
        Some(0) => writeln!(page, "Yes: the form is positive definite{of_type}."),
        Some(corank) => {
            writeln!(page, "No: the form is only non-negative{of_type}, with corank {corank}.")
        }
        None if form.negative_definite => writeln!(page, "No: the form is negative definite."),
        None => writeln!(page, "No: the form is indefinite."),
    }?;
    if let Some(name) = &form.euclidean {
        writeln!(page, "It is of Euclidean type {name}.")?;
    }
    if let Some(name) = &form.negative_type {
        writeln!(page, "Its negative is of Dynkin type {name}.")?;
    }
    if let Some(x) = &form.witness {
        let sign = if form.corank.is_none() { "negative" } else { "zero" };
        let shown = page.shown(x.len(), 24).into_iter();
        let entries = Vec::from_iter(shown.map(|k| k.map_or("...".into(), |k| page.number(&x[k]))));
        writeln!(page, "It is {sign} on the vector ({}).", entries.join(", "))?;
    }
    if let Some(has_integers) = form.general_with_integers.filter(|_| form.negative_type.is_none())
    {
        let needs = "an integral form with the diagonal all 1 or all 2";
        writeln!(page, "It has no Dynkin type, which needs {needs}.")?;
        writeln!(page, "The form of (A + A^T)/2 was tested, as `posmat psd` does.")?;
        if !has_integers {
            let advice = "--tolerance says how near they must be";
            writeln!(page, "If its coefficients are meant as integers, {advice}.")?;
        }
    }
    if let Some(tolerance) = form.tolerance {
        writeln!(page, "Coefficients within {tolerance:e} of integers were taken for them.")?;
    }
    Ok(())
}

fn write_components(form: &Form, page: &mut Page) -> io::Result<()> {
    writeln!(page, "\nIt has {} components:", form.components.len())?;
    for k in page.shown(form.components.len(), 12) {
        let Some(component) = k.map(|k| &form.components[k]) else {
            writeln!(page, "  ...")?;
            continue;
        };
        let sign =
            component.corank.map_or("indefinite".into(), |corank| format!("corank {corank}"));
        let name =
            component.diagram.as_ref().map(|diagram| format!("{diagram}, ")).unwrap_or_default();
        writeln!(page, "  {name}{sign}: {}", form.names.some(&component.vertices))?;
    }
    Ok(())
}

fn write_inflations(form: &Form, page: &mut Page) -> io::Result<()> {
    writeln!(page, "Inflations: {}.", form.inflations)?;
    let steps = form.trace.as_deref().unwrap_or_default();
    for k in page.shown(steps.len(), 24) {
        match k {
            Some(k) => writeln!(page, "  t({})", form.names.some(&steps[k]))?,
            None => writeln!(page, "  ...")?,
        }
    }
    Ok(())
}

impl Text for Form {
    fn text(&self, page: &mut Page) -> io::Result<()> {
        write_verdict(self, page)?;
        let has_vectors = self.witness.is_some()
            || self.basis.is_some()
            || self.roots.is_some()
            || self.coxeter.is_some();
        if has_vectors && self.names.are_labels() {
            let shown = page.shown(self.n, 24).into_iter();
            let order =
                Vec::from_iter(shown.map(|k| k.map_or("...".into(), |k| self.names.one(k))));
            writeln!(page, "Vectors list the vertices in the order {}.", order.join(", "))?;
        }
        if self.trace.is_some() || self.has_inflated {
            write_inflations(self, page)?;
        }
        if self.components.len() > 1 {
            write_components(self, page)?;
        }
        if let Some(Some(basis)) = &self.basis {
            page.matrix(
                "These columns are the simple roots, and then a basis of the radical:",
                basis,
            )?;
        }
        match &self.roots {
            Some(Some(roots)) => {
                let count = 2 * roots.nrows();
                writeln!(page, "\nIt has {count} roots, these rows and their negatives:")?;
                page.table(roots.dim(), |i, j| roots[[i, j]])?;
            }
            Some(None) => writeln!(page, "Roots are listed only for a positive form with a type.")?,
            None => {}
        }
        if let Some(coxeter) = &self.coxeter {
            let number = coxeter.number.as_ref().map_or("infinite".into(), BigInt::to_string);
            writeln!(page, "\nCoxeter number: {number}.")?;
            writeln!(page, "Coxeter polynomial: {}.", polynomial(&coxeter.polynomial))?;
            writeln!(page, "Coxeter matrix:")?;
            page.table(coxeter.matrix.dim(), |i, j| &coxeter.matrix[[i, j]])?;
        }
        Ok(())
    }
}

//! What the report of `dynkin` says.

use matrix_kit::BigInt;

use super::Form;
use crate::document::{Naming, say};
use crate::{Describe, Page};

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

fn describe_weak(weak: &tits_form::Analysis, page: &mut Page) {
    let Some(x) = weak.witness() else {
        let count = weak.positive_roots().unwrap_or_default();
        return page.say(say!(
            "Yes: the form is weakly positive, with {} positive root{}.",
            count,
            (count != 1).then_some("s")
        ));
    };
    let (class, sign) = match weak.weakly_nonnegative() {
        true => ("only weakly nonnegative", "zero"),
        false => ("not even weakly nonnegative", "negative"),
    };
    page.say(say!("No: the form is {}.", class));
    let entries = page.listing(x.len(), |page, k| page.number(&x[k]));
    page.say(say!("It is {} on the vector ({}).", sign, entries));
}

fn describe_verdict(form: &Form, page: &mut Page) {
    let of_type = form.dynkin_type.as_ref().map(|dynkin| say!(", of Dynkin type {}", dynkin));
    let start = match (&form.weak, form.corank) {
        (Some(_), _) => "On all vectors,",
        (None, Some(0)) => "Yes:",
        (None, _) => "No:",
    };
    page.say(match form.corank {
        Some(0) => say!("{} the form is positive definite{}.", start, of_type),
        Some(corank) => {
            say!("{} the form is only non-negative{}, with corank {}.", start, of_type, corank)
        }
        None if form.definiteness.is_none() => {
            say!("No: the matrix is not symmetrizable, so it has no form.")
        }
        None if form.negative_definite => say!("{} the form is negative definite.", start),
        None => say!("{} the form is indefinite.", start),
    });
    if let Some(cartan) = form.cartan.as_ref().filter(|_| form.corank != Some(0)) {
        page.say(say!("It is a generalized Cartan matrix of {}.", cartan.to_string()));
    }
    if let Some(name) = &form.euclidean {
        page.say(say!("It is of Euclidean type {}.", name));
    }
    if let Some(name) = &form.negative_type {
        page.say(say!("Its negative is of Dynkin type {}.", name));
    }
    if let Some(x) = form.witness.as_ref().filter(|_| form.weak.is_none()) {
        let sign = if form.corank.is_none() { "negative" } else { "zero" };
        let entries = page.listing(x.len(), |page, k| page.number(&x[k]));
        page.say(say!("It is {} on the vector ({}).", sign, entries));
    }
    if let Some(has_integers) = form.general_with_integers.filter(|_| form.negative_type.is_none())
    {
        page.say(
            "It has no Dynkin type, which needs an integral form with the diagonal all 1 or all 2.",
        );
        page.say(say!("The form of (A + A^T)/2 was tested, as {posmat psd} does."));
        if !has_integers {
            page.say(say!("If its coefficients are meant as integers, {--tolerance ...} says how near they must be."));
        }
    }
    if let Some(tolerance) = form.tolerance {
        page.say(format!("Coefficients within {tolerance:e} of integers were taken for them."));
    }
}

fn describe_components(form: &Form, page: &mut Page) {
    page.heading(say!("It has {} components:", form.components.len()));
    page.items(form.components.len(), 12, |_, k| {
        let component = &form.components[k];
        let sign = component.corank.map_or(say!("indefinite"), |corank| say!("corank {}", corank));
        let name = component.diagram.as_ref().map(|diagram| say!("{}, ", diagram));
        say!("{}{}: {}", name, sign, form.names.few(&component.vertices))
    });
}

impl Describe for Form {
    fn describe(&self, page: &mut Page) {
        self.weak.iter().for_each(|weak| describe_weak(weak, page));
        describe_verdict(self, page);
        let has_vectors = self.witness.is_some()
            || self.basis.is_some()
            || self.roots.is_some()
            || self.coxeter.is_some();
        if has_vectors && self.names.are_labels() {
            let order = page.listing(self.n, |_, k| self.names.name(k));
            page.say(say!("Vectors list the vertices in the order {}.", order));
        }
        if self.trace.is_some() || self.has_inflated {
            page.say(say!("Inflations: {}.", self.inflations));
            let steps = self.trace.as_deref().unwrap_or_default();
            page.items(steps.len(), 24, |_, k| say!("t({})", self.names.few(&steps[k])));
        }
        if self.components.len() > 1 {
            describe_components(self, page);
        }
        if let Some(Some(basis)) = &self.basis {
            page.matrix(
                "These columns are the simple roots, and then a basis of the radical:",
                basis,
            );
        }
        match &self.roots {
            Some(Some(roots)) if self.weak.is_some() => {
                page.matrix("Its positive roots are these rows:", roots)
            }
            Some(None) if self.weak.is_some() => page.say("It has infinitely many positive roots."),
            Some(Some(roots)) => {
                page.heading(say!(
                    "It has {} roots, these rows and their negatives:",
                    2 * roots.nrows()
                ));
                page.table(roots.dim(), |i, j| roots[[i, j]]);
            }
            Some(None) => page.say("Roots are listed only for a positive form with a type."),
            None => {}
        }
        if let Some(coxeter) = &self.coxeter {
            let number = coxeter.number.as_ref().map_or("infinite".into(), BigInt::to_string);
            page.heading(say!("Coxeter number: {}.", number));
            page.say(say!("Coxeter polynomial: {}.", polynomial(&coxeter.polynomial)));
            if !coxeter.is_triangular {
                page.say("The matrix is not triangular in any order, so the reflections were taken in the order of its rows.");
            } else if coxeter.is_of_edges {
                page.say(say!("The reflections follow the arrows with {--directed}, and else the order of the vertices."));
            }
            page.say("Coxeter matrix:");
            page.table(coxeter.matrix.dim(), |i, j| &coxeter.matrix[[i, j]]);
        }
    }
}

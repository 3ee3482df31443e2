//! What the report of `psd` says.

use matrix_kit::BigInt;

use super::{Certificate, Found, Witness};
use crate::document::{Naming, Phrase, interval_text, say};
use crate::{Describe, Page};

fn describe_verdict(found: &Found, page: &mut Page) {
    let (n, tolerance) = (found.n, &found.request.tolerance);
    let shift = tolerance.value().sign().is_gt().then(|| say!(", plus {} I,", tolerance));
    let (subject, class) =
        (say!("the {} x {} matrix{}", n, n, shift), found.definiteness.replace('-', " "));
    if !found.holds {
        let asked = if found.request.strict { "definite" } else { "semidefinite" };
        return page.say(say!("No: {} is not positive {}. It is {}.", subject, asked, class));
    }
    let rest = match found.definiteness {
        "positive-semidefinite" => ", and singular",
        "zero" => ", and so positive semidefinite",
        _ => "",
    };
    page.say(say!("Yes: {} is {}{}.", subject, class, rest));
    page.say(say!("Proved by {}.", found.proof));
}

fn describe_witness(witness: &Witness, found: &Found, page: &mut Page) {
    let form = if witness.imaginary.is_some() { "x* A x" } else { "x^T A x" };
    let others = (witness.indices.len() < found.n).then_some(", whose other entries are zero");
    page.say(say!("{} is {} at this x{}:", form, page.witness_value(&witness.value), others));
    let entry = |k: usize| match witness.imaginary.as_ref().map(|parts| &parts[k]) {
        Some(part) if *part != BigInt::ZERO => format!("{}{part:+}i", witness.vector[k]),
        _ => witness.vector[k].to_string(),
    };
    page.table((witness.indices.len(), 2), |row, col| match (witness.indices[row], col) {
        (k, 0) => say!("{}:", found.names.name(k)),
        (k, _) => entry(k).into(),
    });
}

fn describe_certificate(certificate: &Certificate, page: &mut Page) {
    if !certificate.pivots.is_empty() {
        let pivots = Phrase::indices(&certificate.pivots);
        page.heading(say!(
            "On the indices {}, D A D - B B^T is strictly diagonally dominant.",
            pivots
        ));
        page.heading("The diagonal of D:");
        page.table((1, certificate.scales.len()), |_, j| &certificate.scales[j]);
        page.matrix("B:", &certificate.factor);
    }
    if !certificate.kernel.is_empty() {
        page.matrix("These rows are a basis of the kernel:", &certificate.kernel);
    }
}

impl Describe for Found {
    fn describe(&self, page: &mut Page) {
        describe_verdict(self, page);
        if let Some(&[positive, negative, zero]) = self.inertia.as_deref() {
            page.say(say!(
                "Eigenvalues: {} positive, {} negative, {} zero.",
                positive,
                negative,
                zero
            ));
        }
        match self.least_eigenvalue {
            Some([0.0, 0.0]) => page.say("The least eigenvalue is 0."),
            Some(bounds) => {
                let [low, high] = interval_text(bounds);
                page.say(say!("The least eigenvalue lies in [{}, {}].", low, high));
            }
            None => {}
        }
        if let Some(witness) = &self.witness {
            describe_witness(witness, self, page);
        }
        match self.dependencies.as_deref() {
            Some([]) => page.heading("No variable was found to be a combination of a few others."),
            Some(relations) => {
                page.heading(
                    "These relations hold exactly, or within the rounding of the entries:",
                );
                page.items(relations.len(), 24, |_, k| relations[k].equation(&self.names));
            }
            None => {}
        }
        if let Some(Some(certificate)) = self.certificate.as_ref().filter(|_| !page.saved_all()) {
            describe_certificate(certificate, page);
        }
    }
}

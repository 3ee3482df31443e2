//! What `posmat psd` prints.

use std::io::{self, Write};

use matrix_kit::BigInt;
use posmat_query::psd::{Certificate, Found, Witness};

use crate::answer::Text;
use crate::page::{Page, interval_text};

fn write_verdict(found: &Found, page: &mut Page) -> io::Result<()> {
    let (n, tolerance) = (found.n, &found.request.tolerance);
    let shift = if tolerance.value().sign().is_gt() {
        format!(", plus {tolerance} I,")
    } else {
        String::new()
    };
    let (subject, class) =
        (format!("the {n} x {n} matrix{shift}"), found.definiteness.replace('-', " "));
    if !found.holds {
        let asked = if found.request.strict { "definite" } else { "semidefinite" };
        return writeln!(page, "No: {subject} is not positive {asked}. It is {class}.");
    }
    let rest = match found.definiteness {
        "positive-semidefinite" => ", and singular",
        "zero" => ", and so positive semidefinite",
        _ => "",
    };
    writeln!(page, "Yes: {subject} is {class}{rest}.\nProved by {}.", found.proof)
}

fn write_witness(witness: &Witness, found: &Found, page: &mut Page) -> io::Result<()> {
    let form = if witness.imaginary.is_some() { "x* A x" } else { "x^T A x" };
    let others =
        if witness.indices.len() < found.n { ", whose other entries are zero" } else { "" };
    writeln!(page, "{form} is {} at this x{others}:", page.witness_value(&witness.value))?;
    let entry = |k: usize| match witness.imaginary.as_ref().map(|parts| &parts[k]) {
        Some(part) if *part != BigInt::ZERO => format!("{}{part:+}i", witness.vector[k]),
        _ => witness.vector[k].to_string(),
    };
    page.table((witness.indices.len(), 2), |row, col| match (witness.indices[row], col) {
        (k, 0) => format!("{}:", found.names.one(k)),
        (k, _) => entry(k),
    })
}

fn write_certificate(certificate: &Certificate, page: &mut Page) -> io::Result<()> {
    if page.saved_all() {
        return Ok(());
    }
    if !certificate.pivots.is_empty() {
        let pivots = posmat_query::index_list(&certificate.pivots);
        writeln!(
            page,
            "\nOn the indices {pivots}, D A D - B B^T is strictly diagonally dominant."
        )?;
        writeln!(page, "\nThe diagonal of D:")?;
        page.table((1, certificate.scales.len()), |_, j| &certificate.scales[j])?;
        page.matrix("B:", &certificate.factor)?;
    }
    if !certificate.kernel.is_empty() {
        page.matrix("These rows are a basis of the kernel:", &certificate.kernel)?;
    }
    Ok(())
}

impl Text for Found {
    fn text(&self, page: &mut Page) -> io::Result<()> {
        write_verdict(self, page)?;
        if let Some(&[positive, negative, zero]) = self.inertia.as_deref() {
            writeln!(page, "Eigenvalues: {positive} positive, {negative} negative, {zero} zero.")?;
        }
        match self.least_eigenvalue {
            Some([0.0, 0.0]) => writeln!(page, "The least eigenvalue is 0.")?,
            Some(bounds) => {
                let [low, high] = interval_text(bounds);
                writeln!(page, "The least eigenvalue lies in [{low}, {high}].")?
            }
            None => {}
        }
        if let Some(witness) = &self.witness {
            write_witness(witness, self, page)?;
        }
        match &self.certificate {
            Some(Some(certificate)) => write_certificate(certificate, page),
            _ => Ok(()),
        }
    }
}

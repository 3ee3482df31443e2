//! A symmetric matrix, and a sequence by way of its Hankel matrix.

use anyhow::{Context, Result};
use matrix_kit::BigRational;
use ndarray::{Array2, ArrayRef2};

use super::fixture::Fixture;
use super::outputs::{Outputs, words};

fn definiteness(a: &ArrayRef2<BigRational>, out: &mut Outputs) -> Result<()> {
    let found = psd_cholesky::analyse_with(a, &psd_cholesky::Options::new().with_inertia(true))?;
    out.put("definiteness", found.definiteness().name())?;
    out.put("inertia", words(found.inertia().context("it has no inertia")?))?;
    out.put("semidefinite", found.holds())?;
    let every_minor = pmap::CheckOptions::new().with_p0(true).with_exhaustive(true);
    out.put("semidefinite", pmap::check_with(a, &every_minor)?.holds())
}

pub(super) fn matrix(fixture: &Fixture, out: &mut Outputs) -> Result<()> {
    definiteness(&fixture.matrix("a")?, out)
}

pub(super) fn correlation(fixture: &Fixture, out: &mut Outputs) -> Result<()> {
    let a = fixture.matrix("a")?;
    definiteness(&a, out)?;
    let found = psd_nearest::repair(&a)?;
    let rows =
        found.matrix().rows().into_iter().map(|row| words(row.iter().map(|x| format!("{x:.4}"))));
    out.put("nearest", Vec::from_iter(rows).join("\n"))?;
    found.distance().iter().try_for_each(|bound| out.put("distance", format!("{bound:.4}")))
}

pub(super) fn sequence(fixture: &Fixture, out: &mut Outputs) -> Result<()> {
    let terms = Vec::from_iter(fixture.matrix("terms")?);
    let n = terms.len().div_ceil(2);
    let hankel = Array2::from_shape_fn((n, n), |(i, j)| terms[i + j].clone());
    out.put("moments", tn_sequence::moments(&terms)?.holds())?;
    out.put("s-fraction", words(tn_sequence::s_fraction(&terms)?))?;
    out.put("tn", tn_sequence::check_hankel(&terms)?.holds())?;
    out.put("tn", tn_cauchon::check(&hankel)?.holds())?;
    definiteness(&hankel, out)
}

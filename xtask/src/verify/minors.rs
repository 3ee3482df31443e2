//! The fixtures of the paper on principal minors.

use anyhow::{Context, Result, ensure};
use matrix_kit::Exact;
use matrix_kit::num_traits::{Signed, Zero};
use ndarray::Array2;
use pmap::{BigRational, Table, TableOptions, float, paper};

use super::fixture::Fixture;
use super::outputs::{Outputs, rows, words};

fn double(x: &impl Exact) -> f64 {
    x.to_exact().map_or(f64::NAN, |x| x.to_f64())
}

/// A table, or the table of a matrix, through the paper's methods and the default solver.
pub(super) fn table(fixture: &Fixture, out: &mut Outputs) -> Result<()> {
    let a = fixture.has("a").then(|| fixture.matrix("a")).transpose()?;
    let table = match &a {
        Some(a) => forward(a, out)?,
        None => Table::new(fixture.matrix("minors")?.into_iter().collect(), None)?,
    };
    if fixture.has("complex") {
        let a = matrix_io::parse(fixture.get::<String>("complex")?.as_bytes())?.to_complex()?;
        let same = |(z, x): (&pmap::Complex64, &BigRational)| (z - double(x)).norm() < 1e-12;
        out.put(
            "is-table-of-complex",
            float::minors(&a)?.values().iter().zip(table.values()).all(same),
        )?;
    }

    let options = paper::Options::new().with_deskew(false).with_keep_levels(true);
    let options = options.with_pseudo_pivot(BigRational::from_integer(1.into()));
    let built = paper::pm2mat(&table, &options)?;
    let verdict =
        |built: &paper::Reconstruction<_>| if built.residual() == 0.0 { "right" } else { "wrong" };
    out.put("pm2mat", built.as_ref().map_or("breaks down", verdict))?;
    for (k, level) in built.iter().flat_map(|built| built.levels().iter().enumerate()) {
        out.put(&format!("level-{k}"), level.iter().map(|a| rows(a)).collect::<String>())?;
    }
    let options = paper::Options::new().with_deskew(false).with_keep_levels(true);
    if let (None, Some(built)) = (built, paper::pm2mat(&table.map(double), &options)?) {
        for (k, level) in built.levels().iter().enumerate() {
            let rounded = level.iter().map(|a| rows(&a.map(|x| format!("{x:.4}"))));
            out.put(&format!("level-{k}-in-doubles"), rounded.collect::<String>())?;
        }
    }

    let outcome = pmap::solve(&table)?.ok();
    out.put(
        "solution",
        match &outcome {
            Some(solution) if solution.exact().is_some() => "rational",
            Some(solution) if solution.real().is_some() => "real",
            Some(_) => "complex",
            None => "none",
        },
    )?;
    if let Some(b) = outcome.as_ref().and_then(|solution| solution.exact()) {
        ensure!(pmap::minors(b)? == table, "the solution has other minors");
        out.put("matrix", rows(b))?;
    }
    if let (Some(a), true) = (a, fixture.has("b")) {
        let comparison = pmap::same_minors(&a, &fixture.matrix("b")?)?;
        out.put("same-as-b", comparison.holds())?;
        out.put("similar-to-b", comparison.similarity().is_some())?;
    }
    Ok(())
}

fn forward(a: &Array2<BigRational>, out: &mut Outputs) -> Result<Table<BigRational>> {
    let table = pmap::minors(a)?;
    out.put("minors", words(table.values()))?;
    for ((set, exact), x) in table.iter().zip(float::minors(&a.map(double))?.values()) {
        ensure!(
            tn_core::Minor::new(set.clone(), set)?.value(a)? == *exact,
            "a determinant differs"
        );
        ensure!((double(exact) - x).abs() < 1e-9, "a double differs");
    }
    for p0 in [false, true] {
        let passes = |minor: &BigRational| minor.is_positive() || p0 && minor.is_zero();
        let verdict = pmap::check_with(a, &pmap::CheckOptions::new().with_p0(p0))?;
        ensure!(verdict.holds() == table.values().iter().all(passes), "the P-test differs");
        if let Some(witness) = verdict.witness() {
            ensure!(witness.verify(a)? && !passes(witness.value()), "the P-test's witness is none");
        }
    }
    let small = pmap::minors_with(a, &TableOptions::new().with_max_order(3))?;
    let positions = small.iter().map(|(set, _)| pmap::position(&set).map(|k| k + 1));
    out.put(
        "pmidx",
        words(positions.collect::<Option<Vec<u128>>>().context("a set has no position")?),
    )?;
    out.put(
        "odf",
        paper::odf_violation(a)?.map_or("yes".into(), |fault| fault.condition().to_string()),
    )?;
    out.put("effectively-odf", paper::effective_odf_violation(a, &1)?.is_none())?;
    Ok(table)
}

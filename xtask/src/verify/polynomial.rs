//! A sequence of polynomials, as a sequence and as the matrix of a witness.

use anyhow::{Result, ensure};
use ndarray::Array2;

use super::fixture::Fixture;
use super::outputs::{Outputs, words};

pub(super) fn hankel(fixture: &Fixture, out: &mut Outputs) -> Result<()> {
    let mut terms = tn_polynomial::parse_row_polynomials(&fixture.get::<String>("rows")?)?;
    if fixture.has("shift") {
        let shift = fixture.get::<i64>("shift")?;
        terms = terms.iter().map(|term| term.shifted(&shift)).collect::<Result<_, _>>()?;
    }
    let verdict = tn_polynomial::check_hankel(&terms)?;
    out.put("holds", verdict.holds())?;
    let Some(witness) = verdict.witness() else { return Ok(()) };
    let (rows, cols) = (witness.rows(), witness.cols());
    out.put("rows", words(rows.iter().map(|row| row + 1)))?;
    out.put("cols", words(cols.iter().map(|col| col + 1)))?;
    out.put("term", format!("{} {}", witness.coefficient(), witness.monomial()))?;

    let part =
        Array2::from_shape_fn((rows.len(), cols.len()), |(i, j)| terms[rows[i] + cols[j]].clone());
    let general = tn_polynomial::check(&part)?;
    ensure!(
        general.witness().is_some_and(|own| own.coefficient() == witness.coefficient()),
        "the general test differs"
    );
    Ok(())
}

//! The computations in doubles on a nonsingular TN matrix, against exact arithmetic.

use anyhow::{Context, Result, ensure};
use matrix_kit::{BigRational, Exact};
use ndarray::Array2;
use tn_accurate::Scaled;

use super::outputs::{Outputs, words};

fn agree(what: &str, found: Scaled, exact: &BigRational) -> Result<()> {
    let (found, exact) = (found.to_f64()?, exact.to_double().context("it is finite")?);
    ensure!((found - exact).abs() <= 1e-13 * exact.abs(), "{what} is {found}, not {exact}");
    Ok(())
}

pub(super) fn spectra(a: &Array2<BigRational>, out: &mut Outputs) -> Result<()> {
    let factors = tn_accurate::factors(a)?.ok().context("no factors in doubles")?;
    for (&found, exact) in factors.inverse().iter().zip(&matrix_kit::inverse(a)?) {
        agree("an entry of the inverse", found, exact)?;
    }

    // The product depends as much on the smallest value as on the largest.
    let (eigenvalues, singular_values) = (factors.eigenvalues(), factors.singular_values());
    let determinant = matrix_kit::determinant(a)?;
    for (name, values) in [("eigenvalues", &eigenvalues), ("singular-values", &singular_values)] {
        let product = values.iter().copied().reduce(|x, y| x * y).context("there are none")?;
        agree("the product of a spectrum", product, &determinant)?;
        out.put(name, words(values.iter().map(|x| format!("{x:.8}"))))?;
    }
    let sum = eigenvalues.into_iter().fold(Scaled::default(), |sum, x| sum + x);
    agree("the sum of the eigenvalues", sum, &a.diag().iter().sum())
}

//! The entry points that turn signs into verdicts.

use matrix_kit::engine::linalg::square;
use matrix_kit::{Control, Error, Exact, Rational, Result};
use ndarray::{Array2, ArrayRef2};
use tn_core::{Minor, Options, Outcome, Proof, Verdict, Witness, reverse};

use super::prove_signs;
use super::witness::{refute, wrong_entry};

/// The verdict of a test that proved the sign of `found` wrong, or that no minor's is.
pub fn verdict<T: Exact>(
    a: &ArrayRef2<T>,
    found: Option<Minor>,
    proof: Proof,
    options: &Options,
) -> Result<Verdict> {
    let witness = found.map(|minor| Witness::new(a, minor, options)).transpose()?;
    Ok(Verdict::new(witness, proof))
}

/// The verdict of a criterion that found this negative minor with this value, or that there is none.
pub fn by_criterion(found: Option<(Minor, Rational)>) -> Verdict {
    let witness = found.map(|(minor, x)| Witness::negative(minor, x));
    Verdict::new(witness, Proof::Criterion)
}

/// Where the reduction of `A^#` is positive if it has no fault, and else a minor of the wrong sign.
pub(super) fn decide(
    a: &ArrayRef2<Rational>,
    options: &Options,
) -> Result<(Result<Array2<bool>, Minor>, Proof)> {
    if let Some(entry) = wrong_entry(a, options) {
        return Ok((Err(entry), Proof::Entry));
    }
    if a.nrows() > a.ncols() {
        // The work is quadratic in the rows, and the reduction commutes with transposing.
        let (result, proof) = decide(&a.t(), options)?;
        let transposed = |minor: Minor| Minor::of_sorted(minor.cols().into(), minor.rows().into());
        return Ok((result.map(Array2::reversed_axes).map_err(transposed), proof));
    }
    // The reduction starts at the bottom right. Reversed, it finds faults at the top left first.
    let (signs, proof) = prove_signs(&reverse(a), options.strict, &options.control)?;
    let result = match signs.fault() {
        Some(_) => Err(refute(a, &signs, options)?),
        None => Ok(signs.white().clone()),
    };
    Ok((result, proof))
}

/// The test of all minors of `a`, of any order.
pub fn check(a: &ArrayRef2<Rational>, options: &Options) -> Result<Verdict> {
    let (result, proof) = decide(a, options)?;
    verdict(a, result.err(), proof, options)
}

/// The verdict of another test, with a witness from this one if it does not hold.
pub fn verdict_with_witness(
    a: &ArrayRef2<Rational>,
    holds: bool,
    proof: Proof,
    options: &Options,
) -> Result<Verdict> {
    let witness = match holds {
        true => None,
        false => Some(check(a, options)?.witness().cloned().expect("two proved tests agree")),
    };
    Ok(Verdict::new(witness, proof))
}

/// Where the reduction of `A^#` is positive, if `a` is TN.
pub fn positive_pattern(
    a: &ArrayRef2<Rational>,
    control: &Control,
) -> Result<Outcome<Array2<bool>>> {
    let options = Options::new().with_control(control.clone());
    Ok(match decide(a, &options)?.0 {
        Ok(white) => Outcome::Tn(white),
        Err(minor) => Outcome::NotTn(Witness::new(a, minor, &options)?),
    })
}

/// As [`positive_pattern`], but a TN matrix that is not square or not of full rank is an error.
pub fn require_nonsingular(
    a: &ArrayRef2<Rational>,
    control: &Control,
) -> Result<Outcome<Array2<bool>>> {
    positive_pattern(a, control)?.try_map(|white| {
        square(a)?;
        // Adm and Garloff, Theorem 3.3 (iii).
        white.diag().iter().all(|&positive| positive).then_some(white).ok_or(Error::Singular)
    })
}

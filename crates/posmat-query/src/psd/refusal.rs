//! The notes on a "no": whether the rounding of the data can explain it, and what to do next.

use matrix_io::Written;
use matrix_kit::{Control, Exact, Rational};
use psd_cholesky::{Analysis, Definiteness};
use psd_nearest::{Options, Outcome};

use crate::document::say;
use crate::repair::repaired;
use crate::{Input, Level, Mark, Note, Result};

/// The rounding under a longer witness is bounded by that of the largest entry.
const MOST_WEIGHED: usize = 300;

/// Up to this order, a valid matrix is sought among those that round to the given one.
const MOST_SEARCHED: usize = 100;

/// Whether the witness stays one however the short decimals were rounded.
fn outlasts_last_digits(
    found: &Analysis,
    written: Written,
    a: &Input,
    control: &Control,
) -> Result<bool> {
    let Some(witness) = found.witness().filter(|_| !a.is_complex()) else {
        return Ok(false);
    };
    let (x, indices) = (witness.vector(), witness.indices());
    let sizes = Vec::from_iter(indices.iter().map(|&i| x[i].to_exact().unwrap_or_default().abs()));
    let length: Rational = sizes.iter().cloned().sum();
    let shares = Vec::from_iter(sizes.iter().map(|size| (size / &length).to_f64()));
    let change = match indices.len() {
        ..=MOST_WEIGHED => {
            let entries = a.submatrix(indices, indices, control)?;
            entries
                .indexed_iter()
                .map(|((i, j), x)| shares[i] * shares[j] * written.error(x.to_f64()))
                .sum()
        }
        _ => written.error(a.largest(control)?),
    };
    Ok((witness.value().to_exact().unwrap_or_default() / length.pow(2)).to_f64() < -change)
}

/// Whether a valid matrix is within half of the last place of each entry, if that is found out.
fn is_near_a_valid_one(places: u32, a: &Input, control: &Control) -> Result<Option<bool>> {
    let n = a.shape().0;
    if n > MOST_SEARCHED || a.is_complex() {
        return Ok(None);
    }
    let has_ones = a.exact(control)?.diag().iter().all(|x| x.to_small() == Some(1));
    let half = Rational::from(10).pow(places).times_power_of_two(1);
    let mut options = Options::new()
        .with_floor(0.0)
        .with_within(Some((Rational::from(1) / half).into()))
        .with_free_diagonal(!has_ones)
        .with_control(control.silent());
    options.asymmetry = f64::INFINITY;
    let outcome = repaired(a, &options);
    control.check()?;
    Ok(outcome.ok().map(|outcome| matches!(outcome, Outcome::Repaired(_))))
}

fn rounding_note(found: &Analysis, a: &Input, control: &Control) -> Result<Option<Note>> {
    let written = a.decimals();
    let outlasts = match written {
        Some(written) => outlasts_last_digits(found, written, a, control)?,
        None => false,
    };
    if let Some(tolerance) = found.passing_tolerance().filter(|_| !outlasts) {
        let option = Mark::option("tolerance", format!("{tolerance:e}"));
        let text =
            say!("the entries are rounded, and that could be why: it passes with {}", option);
        return Ok(Some(Note::new(Level::Warning, text)));
    }
    let unexplained =
        || Note::new(Level::Remark, "the rounding of the entries does not explain it");
    let Some(written) = written.filter(|_| !outlasts) else {
        return Ok((outlasts || a.is_rounded()).then(unexplained));
    };
    let places = written.place.min(0).unsigned_abs();
    let rounding = say!("rounding to {} decimal{}", places, (places != 1).then_some("s"));
    // Data with a fixed number of significant digits has larger errors in its larger entries.
    let has_coarser_entries = || -> Result<bool> {
        let is_coarser = |x: &Rational| {
            x.to_small() != Some(1) && written.error(x.to_f64()) > written.error(0.0)
        };
        Ok(a.exact(control)?.iter().any(is_coarser))
    };
    Ok(Some(match is_near_a_valid_one(places, a, control)? {
        Some(true) => Note::new(
            Level::Warning,
            say!("{} can explain it: a valid matrix, once rounded, gives these entries", rounding),
        ),
        Some(false) if !has_coarser_entries()? => {
            Note::new(Level::Remark, say!("{} cannot explain it", rounding))
        }
        _ => Note::new(Level::Remark, "the rounding of the entries may explain it"),
    }))
}

pub(super) fn notes(found: &Analysis, a: &Input, control: &Control) -> Result<Vec<Note>> {
    let is_singular =
        matches!(found.definiteness(), Definiteness::PositiveSemidefinite | Definiteness::Zero);
    let mut notes = Vec::new();
    if !is_singular || found.passing_tolerance().is_some() {
        notes.extend(rounding_note(found, a, control)?);
    }
    if !a.is_complex() && !a.is_sparse() {
        let names = is_singular
            .then(|| say!("{--dependencies} names variables that make it singular, and "));
        notes.push(Note::new(
            Level::Remark,
            say!("{}{posmat repair} gives the nearest valid matrix", names),
        ));
    }
    Ok(notes)
}

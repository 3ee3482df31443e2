//! Relations among the variables, and the note on a "yes" that they make a matter of luck.

use matrix_kit::Control;
use psd_cholesky::{Analysis, Definiteness, Proof};
use psd_nearest::{DependencyOptions, dependencies_with};

use crate::document::{Naming, Phrase, say};
use crate::input::with_dense_reals;
use crate::value::fields;
use crate::{Indices, Input, Level, Names, Note, Result, Value, decimal_within};

/// Unasked, relations are sought only up to this order.
const MOST_UNASKED: usize = 500;

/// A computed entry may well be off by this many of its roundings.
const ROUNDINGS: f64 = 10.0;

pub struct Dependency(pub psd_nearest::Dependency);
fields!(Dependency, |relation| {
    index: Value::Index(relation.0.index()),
    on: Indices::from(relation.0.on()),
    coefficients: relation.0.coefficients().to_vec(),
    unexplained: relation.0.unexplained(),
});

impl Dependency {
    /// As in `total = rent + food`.
    pub(super) fn equation(&self, names: &Names) -> Phrase {
        let name = |k: usize| say!("{}{}", (!names.are_labels()).then_some("x"), names.name(k));
        let term = |(place, (&k, &c)): (usize, (&usize, &f64))| {
            let signs = if place == 0 { ["", "-"] } else { [" + ", " - "] };
            let size = Some(decimal_within(c.abs(), 4e-5))
                .filter(|size| size != "1")
                .map(|size| size + " ");
            say!("{}{}{}", signs[usize::from(c < 0.0)], size, name(k))
        };
        let terms =
            Phrase::joined(self.0.on().iter().zip(self.0.coefficients()).enumerate().map(term), "");
        say!("{} = {}{}", name(self.0.index()), terms, self.0.on().is_empty().then_some("0"))
    }
}

/// Whether a definite matrix of rounded data may be singular but for that rounding. A proof in doubles
/// rules that out for the rounding of doubles.
pub(super) fn may_be_luck(found: &Analysis, a: &Input) -> bool {
    let is_coarse = |error: f64| error > f64::EPSILON;
    let is_close = found.proved_by() == Proof::CholeskyLong && !a.is_beyond_doubles();
    found.definiteness() == Definiteness::PositiveDefinite
        && (is_close || is_coarse(a.rounding) || a.written.is_some())
        && a.doubt().is_some()
}

pub(super) fn find(a: &Input, is_asked: bool, control: &Control) -> Result<Vec<Dependency>> {
    if !is_asked && (a.shape().0 > MOST_UNASKED || a.is_complex()) {
        return Ok(Vec::new());
    }
    let (relative, absolute) = match a.written {
        Some(written) => (written.relative_error(), written.error(0.0)),
        None => {
            // One decimal is too coarse to tell a relation from a high correlation.
            let short = a.decimals().filter(|short| short.place < -1);
            (ROUNDINGS * a.doubt().unwrap_or(0.0), short.map_or(0.0, |short| short.error(0.0)))
        }
    };
    let options = DependencyOptions::new()
        .with_relative_error(relative)
        .with_absolute_error(absolute)
        .with_control(control.clone());
    let found = with_dense_reals!(a, control, a => dependencies_with(a, &options))?;
    Ok(found.into_iter().map(Dependency).collect())
}

pub(super) fn luck_note(found: &Analysis, relations: &[Dependency], names: &Names) -> Option<Note> {
    let reason = match relations {
        [] if found.proved_by() != Proof::CholeskyLong => return None,
        [] => say!("its least eigenvalue is as small as the errors of the entries"),
        [only] => say!("{}, but for that rounding", only.equation(names)),
        [first, ..] => say!(
            "{}, but for that rounding, and {--dependencies} names more",
            first.equation(names)
        ),
    };
    Some(Note::new(
        Level::Warning,
        say!("it may be definite only by the way its entries were rounded: {}", reason),
    ))
}

//! Which of the matrices in a file is meant.

use std::collections::HashSet;

use crate::error::quoted;
use crate::{Error, Result};

/// Where the SuiteSparse collection keeps its matrix.
const SUITESPARSE: &str = "Problem.A";

/// Structs within structs are followed this far.
pub(super) const DEEPEST_FIELD: usize = 8;

/// The one that `wanted` names, or the only one.
pub(super) fn choose(names: &[&str], wanted: Option<&str>, what: &str) -> Result<usize> {
    const SHOWN: usize = 20;
    let list = Vec::from_iter(names.iter().take(SHOWN).map(|name| quoted(name))).join(", ");
    let message = match (wanted, names.len()) {
        (_, 0) => format!("found no {what} that is a matrix of numbers"),
        (None, 1) => return Ok(0),
        (None, _) => format!("choose one of {list} with --{what}"),
        (Some(name), _) => match names.iter().position(|&found| found == name) {
            Some(k) => return Ok(k),
            None => format!("no {what} {} holds numbers: choose from {list}", quoted(name)),
        },
    };
    Err(Error::Content(message))
}

/// Numbers that MATLAB or Octave saved.
pub(super) struct Variable<T> {
    /// With the structs that hold it, as in `Problem.A`.
    pub(super) name: String,
    pub(super) is_scalar: bool,
    /// Whether it is a field or a range, which gives way to a matrix that stands alone.
    pub(super) is_minor: bool,
    pub(super) content: T,
}

/// The content of the variable that is meant, and notes if there were others. `skipped` names
/// the cells, objects and arrays of structs, whose numbers cannot be read.
pub(super) fn choose_variable<T>(
    mut variables: Vec<Variable<T>>,
    skipped: &[String],
    wanted: Option<&str>,
) -> Result<(T, Vec<String>)> {
    // A variable that was appended replaces the earlier one of its name.
    let mut seen = HashSet::new();
    variables.reverse();
    variables.retain(|variable| seen.insert(variable.name.clone()));
    variables.reverse();

    let (minor, major): (Vec<_>, Vec<_>) = variables.iter().partition(|found| found.is_minor);
    let only_scalars = |list: &[&Variable<T>]| list.iter().all(|found| found.is_scalar);
    let unasked = match major[..] {
        _ if seen.contains(SUITESPARSE) && only_scalars(&major) => Some(SUITESPARSE),
        [only] if !only.is_scalar || only_scalars(&minor) => Some(&*only.name),
        _ => None,
    };
    let names = Vec::from_iter(variables.iter().map(|variable| &*variable.name));
    let k = choose(&names, wanted.or(unasked), "variable")?;
    let other = names.iter().find(|&&name| name != names[k] && wanted.is_none());
    let note = other.map(|other| {
        let (name, other) = (quoted(names[k]), quoted(other));
        format!("{name} was read: --variable chooses another, such as {other}")
    });
    let mut notes = Vec::from_iter(note);
    if let (Some(first), None) = (skipped.first(), wanted) {
        let unread = format!(
            "{} is a cell, an object or an array of structs, which cannot be read",
            quoted(first)
        );
        if variables[k].is_scalar {
            let advice = format!("save the matrix alone, or say --variable {}", quoted(names[k]));
            return Err(Error::Content(format!("{unread}: {advice}")));
        }
        notes.push(format!("{unread}, so {} was read", quoted(names[k])));
    }
    Ok((variables.swap_remove(k).content, notes))
}

//! The one place where labels are matched. The same labels in another order are aligned, unrelated
//! ones go by position, and any other overlap is an error.

use std::collections::{HashMap, HashSet};

use matrix_io::spelled_alike;
use matrix_kit::Control;

use super::Input;
use crate::{Error, Names, Result};

/// What it means if only some labels are shared.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Match {
    Same,
    /// Each side gets zeros for the labels that it lacks.
    Union,
}

/// The labels along one side of a matrix.
struct Side {
    names: Names,
    /// Whether they are only the numbers 0, 1, 2, ... of a table that was given no labels.
    is_numbered: bool,
}

/// How a second side relates to a first.
enum Relation {
    ByPosition,
    /// For each label of the second, its place among those of the first. Those that the first lacks
    /// come after its own.
    Shared {
        places: Vec<usize>,
        is_same_set: bool,
    },
}

/// What is left of a label after the changes that programs and people make to a header: R's dots for
/// other signs and its X before a digit, and the case.
fn loosely(label: &str) -> String {
    let starts_badly = |rest: &&str| !rest.starts_with(char::is_alphabetic) && !rest.is_empty();
    let label = label.strip_prefix('X').filter(starts_badly).unwrap_or(label);
    label.replace(|c: char| !c.is_alphanumeric() && c != '_', ".").to_lowercase()
}

/// Whether it is that label, or Stata's abbreviation of it around a tilde.
fn stands_for(label: &str, whole: &str) -> bool {
    let is_cut = |(start, end): (&str, &str)| whole.starts_with(start) && whole.ends_with(end);
    label == whole || label.split_once('~').is_some_and(is_cut)
}

impl Side {
    fn of(a: &Input, side: usize) -> Self {
        if !a.is_framed || a.names[side].are_labels() {
            return Self { names: a.names[side].clone(), is_numbered: false };
        }
        let numbers = Vec::from_iter((0..a.len_of(side)).map(|k| k.to_string()));
        Self { names: Names::new(Some(&numbers)), is_numbered: true }
    }

    fn keys(&self) -> impl Iterator<Item = &str> {
        self.names.labels().unwrap_or_default().iter().map(|label| spelled_alike(label))
    }

    /// For each label of the other side, the place of the same one here. Those that are left over are
    /// paired if they are spelled nearly alike, and no other is.
    fn partners(&self, other: &Self) -> Vec<Option<usize>> {
        let index = HashMap::<&str, usize>::from_iter(self.keys().zip(0..));
        let mut partners = Vec::from_iter(other.keys().map(|key| index.get(key).copied()));
        let taken = HashSet::<usize>::from_iter(partners.iter().flatten().copied());
        let mut alike = HashMap::<String, [Vec<usize>; 2]>::new();
        for (k, key) in self.keys().enumerate().filter(|(k, _)| !taken.contains(k)) {
            alike.entry(loosely(key)).or_default()[0].push(k);
        }
        for (k, key) in other.keys().enumerate().filter(|&(k, _)| partners[k].is_none()) {
            alike.entry(loosely(key)).or_default()[1].push(k);
        }
        for [own, theirs] in alike.values() {
            if let ([own], [theirs]) = (&own[..], &theirs[..]) {
                partners[*theirs] = Some(*own);
            }
        }
        partners
    }

    fn relation(&self, other: &Self) -> Result<Relation> {
        let (Some(own), Some(theirs)) = (self.names.labels(), other.names.labels()) else {
            return Ok(Relation::ByPosition);
        };
        if own.len() == theirs.len() && own.iter().zip(theirs).all(|(x, y)| stands_for(y, x)) {
            return Ok(Relation::ByPosition);
        }
        let (mut places, mut count) = (Vec::new(), own.len());
        for partner in self.partners(other) {
            places.push(partner.unwrap_or(count));
            count += usize::from(partner.is_none());
        }
        if count == own.len() && places.iter().copied().eq(0..count) {
            return Ok(Relation::ByPosition);
        }
        let is_same_set = count == own.len() && theirs.len() == own.len();
        let is_unrelated = count == own.len() + theirs.len();
        if is_unrelated || !is_same_set && (self.is_numbered || other.is_numbered) {
            return Ok(Relation::ByPosition);
        }
        for side in [self, other] {
            let mut seen = HashSet::new();
            if let Some(k) = side.keys().position(|key| !seen.insert(key)) {
                let label = side.names.one(k);
                return Err(Error::request(format!(
                    "the label {label:?} is repeated, so labels cannot be matched"
                )));
            }
        }
        Ok(Relation::Shared { places, is_same_set })
    }

    /// Says which labels two sides do not share. `both` names the sides.
    fn mismatch(&self, other: &Self, both: [&str; 2]) -> String {
        let only = |side: &Self, other: &Self, name: &str| {
            let own =
                other.partners(side).into_iter().enumerate().filter(|(_, found)| found.is_none());
            let own = Vec::from_iter(own.map(|(k, _)| k));
            (!own.is_empty()).then(|| format!("{} only in {name}", side.names.some(&own)))
        };
        let parts = [only(self, other, both[0]), only(other, self, both[1])];
        let parts = Vec::from_iter(parts.into_iter().flatten()).join(", and ");
        format!("the labels match only in part, with {parts}")
    }
}

/// Whether the columns have the labels of the rows, in another order.
pub(super) fn are_in_different_orders(a: &Input) -> bool {
    matches!(
        Side::of(a, 0).relation(&Side::of(a, 1)),
        Ok(Relation::Shared { is_same_set: true, .. })
    )
}

/// The matrix with its columns in the order of its rows, and a note, unless they go by position.
pub(super) fn with_columns_as_rows<'b>(
    a: &Input,
    rule: Match,
    control: &Control,
) -> Result<Option<(Input<'b>, String)>> {
    let (rows, cols) = (Side::of(a, 0), Side::of(a, 1));
    let Relation::Shared { places, is_same_set } = rows.relation(&cols)? else { return Ok(None) };
    let mismatch = || rows.mismatch(&cols, ["the rows", "the columns"]);
    if !is_same_set && rule == Match::Same {
        let advice = "Give both the same labels, or only one of them any";
        return Err(Error::request(mismatch()).advising(advice));
    }
    let mut labels = rows.names.labels().unwrap_or_default().to_vec();
    let added = places.iter().zip(cols.names.labels().unwrap_or_default());
    labels
        .extend(added.filter(|(place, _)| **place >= a.len_of(0)).map(|(_, label)| label.clone()));

    let (n, names) = (labels.len(), Names::new(Some(&labels)));
    let moved = a.scattered((n, n), &|i, j| (i, places[j]), control)?;
    let note = match is_same_set {
        true => {
            "the columns have the labels of the rows in another order, and were matched by them"
                .into()
        }
        false => {
            format!("{}. All {n} are states, and the counts that are lacking are 0", mismatch())
        }
    };
    Ok(Some((Input { names: [names.clone(), names], ..moved }, note)))
}

/// `b` with these of its sides in the order of one side of `a`, unless they go by position.
pub(super) fn in_order_of<'b>(
    b: &Input,
    sides: &[usize],
    a: &Input,
    side: usize,
    control: &Control,
) -> Result<Option<Input<'b>>> {
    let first = Side::of(a, side);
    let second = Side::of(b, if let [only] = *sides { only } else { b.labelled_side() });
    match first.relation(&second)? {
        Relation::ByPosition => Ok(None),
        Relation::Shared { is_same_set: false, .. } => {
            Err(Error::request(first.mismatch(&second, ["the first input", "the second"])))
        }
        Relation::Shared { places, .. } => {
            let moved = |side: usize, k: usize| if sides.contains(&side) { places[k] } else { k };
            b.scattered(b.shape(), &|i, j| (moved(0, i), moved(1, j)), control).map(Some)
        }
    }
}

//! States, as people name them.

use std::collections::{BTreeSet, HashMap};
use std::num::NonZeroUsize;

use matrix_io::spelled_alike;
use serde::Deserialize;

use crate::document::{Naming, say};
use crate::{Error, Level, Names, Note, Result};

/// A state, by its position from 0 or as a person wrote it.
#[derive(Clone, Debug, Deserialize)]
#[serde(untagged)]
pub enum State {
    Index(usize),
    /// A label, or else a number from 1.
    Name(String),
    Label {
        label: String,
    },
    /// From 1.
    Position {
        position: NonZeroUsize,
    },
}

impl State {
    /// The note for a position that another state has as its label.
    pub(super) fn doubt(&self, names: &Names) -> Option<Note> {
        let (given, index) = match *self {
            Self::Index(index) => (index, index),
            Self::Position { position } => (position.get(), position.get() - 1),
            _ => return None,
        };
        let labels = names.labels()?;
        let other = labels.iter().position(|label| spelled_alike(label) == given.to_string())?;
        (other != index && index < labels.len()).then(|| {
            let taken = format!(
                "{given} was taken as a position, which is the state {:?}",
                names.one(index)
            );
            Note::new(
                Level::Reading,
                format!("{taken}: give the label {:?} as a text", names.one(other)),
            )
        })
    }
}

/// The positions of some states, in order.
pub(super) fn find(states: &[State], names: &Names, n: usize) -> Result<Vec<usize>> {
    let labels = names.labels().unwrap_or_default();
    // A label that several states have gives none.
    let mut places = HashMap::<&str, Option<usize>>::new();
    for (place, label) in labels.iter().enumerate() {
        places.entry(spelled_alike(label)).and_modify(|place| *place = None).or_insert(Some(place));
    }
    // Among labels that are numbers, a number that is no label is a mistake.
    let may_count = !labels.iter().any(|label| label.parse::<i64>().is_ok());
    let position = |state: &State| {
        let name = match state {
            State::Index(index) => return Ok(*index),
            State::Position { position } => return Ok(position.get() - 1),
            State::Name(name) | State::Label { label: name } => name.trim(),
        };
        let number =
            name.parse::<usize>().ok().filter(|_| may_count && matches!(state, State::Name(_)));
        match (places.get(spelled_alike(name)), number) {
            (Some(&Some(place)), _) => Ok(place),
            (Some(None), _) => Err(Error::request(format!("several states are called {name:?}"))),
            (None, Some(number)) if (1..=n).contains(&number) => Ok(number - 1),
            _ => {
                let all = names.few(&Vec::from_iter(0..n));
                Err(Error::request(say!(
                    "there is no state {}. The states are {}",
                    format!("{name:?}"),
                    all
                )))
            }
        }
    };
    Ok(Vec::from_iter(states.iter().map(position).collect::<Result<BTreeSet<usize>>>()?))
}

//! `markov`.

mod report;
mod sums;
mod words;

use std::collections::BTreeSet;
use std::sync::Arc;

use markov_gth::{Chain, Options};

use crate::document::{Naming, say};
use crate::schema::request;
pub use markov_gth::{Class, Hitting, Kind, Vector};
use matrix_io::spelled_alike;
use matrix_kit::Control;
use matrix_kit::engine::sparse::{Side, SparseMatrix};
pub use report::{Entry, LongRun};
use serde::Deserialize;

use crate::{Answer, Draw, Error, Input, Level, Names, Note, Numbers, Pictures, Result, decimal};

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
}

impl State {
    /// The note for a position that another state has as its label.
    fn doubt(&self, names: &Names) -> Option<Note> {
        let (&Self::Index(index), Some(labels)) = (self, names.labels()) else { return None };
        let other = labels.iter().position(|label| spelled_alike(label) == index.to_string())?;
        (other != index && index < labels.len()).then(|| {
            let taken = format!(
                "{index} was taken as a position, which is the state {:?}",
                names.one(index)
            );
            Note::new(
                Level::Reading,
                format!("{taken}: give the label {:?} as a text", names.one(other)),
            )
        })
    }

    fn find(&self, names: &Names, n: usize) -> Result<usize> {
        let name = match self {
            Self::Index(index) => return Ok(*index),
            Self::Name(name) | Self::Label { label: name } => name.trim(),
        };
        let labels = names.labels().unwrap_or_default();
        let mut named =
            (0..labels.len()).filter(|&state| spelled_alike(&labels[state]) == spelled_alike(name));
        // Among labels that are numbers, a number that is no label is a mistake.
        let may_count = matches!(self, Self::Name(_))
            && !labels.iter().any(|label| label.parse::<i64>().is_ok());
        match (named.next(), name.parse::<usize>()) {
            (Some(_), _) if named.next().is_some() => {
                Err(Error::request(format!("several states are called {name:?}")))
            }
            (Some(state), _) => Ok(state),
            (None, Ok(number)) if may_count && (1..=n).contains(&number) => Ok(number - 1),
            _ => {
                let all = names.few(&Vec::from_iter(0..n));
                Err(Error::request(say!(
                    "there is no state {}. The states are {}",
                    format!("{name:?}"),
                    all
                )))
            }
        }
    }
}

request! {
    pub struct Markov {
        /// Column j holds the transitions out of state j
        columns: bool,
        /// Divide rows of counts or weights by their sums
        normalize: bool,
        /// Give fractions
        exact: bool,
        /// Also find the probability of ending in each closed class, from each state
        absorption: bool,
        /// Also find the probability of reaching these states, and the mean time: labels or numbers, with commas
        hit: Option<Vec<State>>,
    }
    front_end {
        /// Whether the distributions are to be given as its matrix, however many they are.
        for_matrix: bool,
        pictures: Pictures,
    }
}

impl Markov {
    /// The input is dropped as soon as its graph is built.
    pub(crate) fn ask(&self, a: Input, control: &Control) -> Result<Answer<LongRun>> {
        let (names, options) = (a.vertex_names(), self.options(&a, control));
        let p = Arc::new(a.sparse(control)?);
        drop(a);
        let find = |states: &Vec<State>| -> Result<Vec<usize>> {
            let found = states.iter().map(|state| state.find(&names, p.n()));
            Ok(Vec::from_iter(found.collect::<Result<BTreeSet<usize>>>()?))
        };
        let targets = self.hit.as_ref().map(find).transpose()?;
        let chain =
            Chain::new(&p, &options).map_err(|error| advised(error, &p, &options, &names))?;

        let report = LongRun {
            kind: chain.kind(),
            n: chain.n(),
            exact: self.exact,
            classes: chain.classes().collect(),
            weights: chain.stationary()?,
            absorption: self.absorption.then(|| chain.absorption()).transpose()?,
            hitting: targets.as_deref().map(|targets| chain.hitting(targets)).transpose()?,
            targets: targets.unwrap_or_default(),
            names,
        };
        if self.for_matrix {
            let entries = report.n as u128 * report.closed().count() as u128;
            control.afford("the distributions", if self.exact { 200 } else { 16 } * entries)?;
        }
        let mut answer = Answer { notes: self.notes(&report, &p), ..Answer::new(report) };
        let doubts =
            self.hit.iter().flatten().filter_map(|state| state.doubt(&answer.report.names));
        answer.notes.extend(doubts);
        self.draw(&chain, &mut answer)?;
        Ok(answer)
    }

    fn options(&self, a: &Input, control: &Control) -> Options {
        let mut options = Options::new()
            .with_columns(self.columns)
            .with_normalize(self.normalize)
            .with_exact(self.exact)
            .with_rounding(a.rounding_in_doubles())
            .with_control(control.clone());
        if let Numbers::File(matrix) = &a.numbers {
            options.decimals = options.decimals.and_then(|least| matrix.fewest_places(least));
        }
        options
    }

    fn notes(&self, report: &LongRun, p: &SparseMatrix) -> Vec<Note> {
        let mut notes = Vec::new();
        let side = if self.columns { Side::Columns } else { Side::Rows };
        if self.normalize {
            let sums = p.sums(side, |_, _| true);
            let empty = Vec::from_iter((0..p.n()).filter(|&state| sums[state] == 0.0));
            if !empty.is_empty() {
                let states = report.names.few(&empty);
                notes.push(say!("a state with no counts was taken as never left: {}", states));
            }
        } else {
            notes.extend(sums::adjustment(report, p, side));
        }
        if report.has_underflow() {
            notes.push("entries below 2.3e-308 are given as 0".into());
        }
        if !report.spells_out_distributions() {
            let fields = "`stationary` is null, and `weights` has each of them on its class";
            notes.push(say!("there are so many distributions that {}", fields));
        }
        notes.into_iter().map(|text| Note::new(Level::Remark, text)).collect()
    }

    fn draw(&self, chain: &Chain, answer: &mut Answer<LongRun>) -> Result<()> {
        use posmat_draw::markov::{MOST_STATES, dot, svg};
        let LongRun { names, weights, .. } = &answer.report;
        if self.pictures.svg == Draw::Yes && chain.n() > MOST_STATES {
            return Err(Error::request(say!(
                "{--svg ...} draws at most {} states: try {--dot ...}",
                MOST_STATES
            )));
        }
        if self.pictures.svg.wants(chain.n() <= MOST_STATES) {
            answer.svg = Some(svg(chain, &weights.to_doubles()?, names));
        }
        if self.pictures.dot {
            answer.dot = Some(dot(chain, &weights.to_doubles()?, names));
        }
        Ok(())
    }
}

/// A wrong sum comes with its value, and with the option that would have been accepted.
fn advised(
    error: matrix_kit::Error,
    p: &Arc<SparseMatrix>,
    options: &Options,
    names: &Names,
) -> Error {
    let matrix_kit::Error::Sum { index, .. } = error else { return Error::of_graph(error, names) };
    let side = if options.columns { Side::Columns } else { Side::Rows };
    let sum = p.sums(side, |_, _| true)[index];
    let sum = if decimal(sum) == "1" && sum != 1.0 { format!("{sum:?}") } else { decimal(sum) };
    let passes = |options: Options| Chain::new(p, &options).is_ok();
    let advice = match passes(options.clone().with_columns(!options.columns)) {
        true if options.columns => say!(". The rows have the right sums: leave out {--columns}"),
        true => say!(". The columns have the right sums: try {--columns}"),
        false if passes(options.clone().with_normalize(true)) => {
            say!(". For counts or weights, {--normalize} divides them by their sums")
        }
        false => say!(""),
    };
    let error = Error::from(error).advising(say!("It sums to {}{}", sum, advice));
    if names.are_labels() { error.about(format!("state {}", names.one(index))) } else { error }
}

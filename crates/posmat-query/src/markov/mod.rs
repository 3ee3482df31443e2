//! `markov`.

mod report;
mod states;
mod sums;
mod words;

use std::sync::Arc;

use markov_gth::{AtTime, Chain, Options};
pub use markov_gth::{Class, Hitting, Kind, Vector};
use matrix_kit::Control;
use matrix_kit::engine::sparse::{Side, SparseMatrix};
pub use report::{Entry, LongRun};
pub use states::State;

use crate::document::{Naming, say};
use crate::schema::request;
use crate::{
    Answer, Draw, Error, Input, Level, Names, Note, Numbers, Pictures, Result, Tolerance, decimal,
};

request! {
    pub struct Markov {
        /// Column j holds the transitions out of state j
        columns: bool,
        /// Divide rows of counts or weights by their sums
        normalize: bool,
        /// The entries off the diagonal are rates, and the diagonal is ignored
        rates: bool,
        /// Give fractions
        exact: bool,
        /// Also find the probability of ending in each closed class, from each state
        absorption: bool,
        /// Also find the probability of reaching these states, and the mean time: labels or numbers, with commas
        hit: Option<Vec<State>>,
        /// A hit counts only before any of these states is reached
        avoid: Option<Vec<State>>,
        /// Also find the distribution from the start, or the probability of a hit, by this time or number of steps
        at: Option<Tolerance>,
        /// The state from which the distribution at that time is found
        start: Option<State>,
        /// Leave out, and do not compute, the classes and distributions that the other options do not need
        brief: bool,
    }
    front_end {
        /// Whether the distributions are to be given as its matrix, however many they are.
        for_matrix: bool,
        pictures: Pictures,
    }
}

impl Markov {
    /// The input is dropped as soon as its graph is built.
    pub(crate) fn ask(
        &self,
        a: Input,
        reward: Option<&Input>,
        control: &Control,
    ) -> Result<Answer<LongRun>> {
        self.check()?;
        let (names, options) = (a.vertex_names(), self.options(&a, control));
        let p = Arc::new(a.sparse(control)?);
        drop(a);
        let find = |states: &[State]| states::find(states, &names, p.n());
        let (targets, avoided) = (
            self.hit.as_deref().map(find).transpose()?,
            find(self.avoid.as_deref().unwrap_or_default())?,
        );
        let start = find(self.start.as_slice())?.pop();
        let chain =
            Chain::new(&p, &options).map_err(|error| advised(error, &p, &options, &names))?;
        let rewards = reward.map(|reward| {
            chain
                .checked_rewards(&mut reward.exact(control)?.iter().cloned().map(Some))
                .map_err(Error::from)
        });
        let rewards = rewards.transpose()?;

        let asks_more = targets.is_some() || start.is_some() || self.absorption;
        let is_drawn = self.pictures.svg == Draw::Yes || self.pictures.dot;
        let needs_weights =
            !self.brief || !asks_more || self.for_matrix && self.at.is_none() || is_drawn;
        let weights = needs_weights.then(|| chain.stationary()).transpose()?;
        let at = |work: &dyn Fn(&Tolerance) -> matrix_kit::Result<AtTime>| {
            self.at
                .as_ref()
                .map(|time| work(time).map_err(|error| with_cost(error, &chain, time)))
                .transpose()
        };
        // A brief answer about a time leaves out the long run.
        let ever =
            targets.as_deref().filter(|_| !self.brief || self.at.is_none() || rewards.is_some());
        let until = |(targets, rewards): (&[usize], &Vec<_>)| {
            chain.rewards_until(targets, &avoided, std::slice::from_ref(rewards))
        };
        let report = LongRun {
            kind: chain.kind(),
            n: chain.n(),
            exact: self.exact,
            is_brief: self.brief,
            classes: if needs_weights || self.absorption {
                chain.classes().collect()
            } else {
                Vec::new()
            },
            mean_reward: weights
                .as_ref()
                .zip(rewards.as_ref())
                .map(|(x, r)| chain.mean_reward(x, r))
                .transpose()?,
            weights,
            absorption: self.absorption.then(|| chain.absorption()).transpose()?,
            hitting: ever.map(|targets| chain.hitting_avoiding(targets, &avoided)).transpose()?,
            hitting_reward: ever
                .zip(rewards.as_ref())
                .map(until)
                .transpose()?
                .and_then(|mut found| found.pop()),
            distribution: start
                .map(|start| at(&|time| chain.distribution_at(start, time.value())))
                .transpose()?
                .flatten(),
            hit_by: targets
                .as_ref()
                .map(|set| at(&|time| chain.hit_by(set, &avoided, time.value())))
                .transpose()?
                .flatten(),
            time: self.at.clone(),
            start,
            targets: targets.unwrap_or_default(),
            avoided,
            names,
        };
        if self.for_matrix {
            let entries = report.n as u128 * report.closed().count() as u128;
            control.afford("the distributions", if self.exact { 200 } else { 16 } * entries)?;
        }
        let mut answer = Answer { notes: self.notes(&report, &p, &options), ..Answer::new(report) };
        let doubts = [&self.hit, &self.avoid]
            .into_iter()
            .flatten()
            .flatten()
            .chain(&self.start)
            .filter_map(|state| state.doubt(&answer.report.names));
        answer.notes.extend(doubts);
        self.draw(&chain, &mut answer)?;
        Ok(answer)
    }

    fn check(&self) -> Result<()> {
        Err(Error::request(match (&self.at, &self.start, &self.hit) {
            (.., None) if self.avoid.is_some() => say!("{--avoid ...} needs {--hit ...}"),
            (None, Some(_), _) => say!("{--start ...} needs {--at ...}"),
            (Some(_), None, None) => say!("{--at ...} needs {--start ...} or {--hit ...}"),
            _ => return Ok(()),
        }))
    }

    fn options(&self, a: &Input, control: &Control) -> Options {
        let mut options = Options::new()
            .with_columns(self.columns)
            .with_normalize(self.normalize)
            .with_rates(self.rates)
            .with_exact(self.exact)
            .with_rounding(a.rounding_in_doubles())
            .with_control(control.clone());
        if let Numbers::File(matrix) = &a.numbers {
            options.rates |= matrix.holds_rates() && !self.normalize;
            options.decimals = options.decimals.and_then(|least| matrix.fewest_places(least));
        }
        options
    }

    fn notes(&self, report: &LongRun, p: &SparseMatrix, options: &Options) -> Vec<Note> {
        let mut notes = Vec::new();
        let side = if self.columns { Side::Columns } else { Side::Rows };
        if self.normalize {
            let sums = p.sums(side, |_, _| true);
            let empty = Vec::from_iter((0..p.n()).filter(|&state| sums[state] == 0.0));
            if !empty.is_empty() {
                let states = report.names.few(&empty);
                notes.push(say!("a state with no counts was taken as never left: {}", states));
            }
        } else if !options.rates {
            notes.extend(sums::adjustment(report, p, side));
        }
        if report.has_underflow() {
            notes.push("entries below 2.3e-308 are given as 0".into());
        }
        if !self.brief && !report.spells_out_distributions() {
            let fields = "`stationary` is null, and `weights` has each of them on its class";
            notes.push(say!("there are so many distributions that {}", fields));
        }
        notes.into_iter().map(|text| Note::new(Level::Remark, text)).collect()
    }

    fn draw(&self, chain: &Chain, answer: &mut Answer<LongRun>) -> Result<()> {
        use posmat_draw::markov::{MOST_STATES, dot, svg};
        let LongRun { names, weights: Some(weights), .. } = &answer.report else { return Ok(()) };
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

/// A time that is too long comes with its cost.
fn with_cost(error: matrix_kit::Error, chain: &Chain, time: &Tolerance) -> Error {
    match (&error, chain.steps_until(time.value())) {
        (matrix_kit::Error::Argument { expected: "shorter", .. }, Ok(steps)) => Error::from(error).advising(format!(
            "It would take about {steps:.0e} steps, each through the transitions of all {} states",
            chain.n()
        )),
        _ => error.into(),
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
            let loses = |side: Side| p.sums(side, |_, _| true).iter().all(|&sum| sum <= 1.0 + 1e-9);
            let rates = (0..p.n())
                .all(|i| p.find(i, i).is_none())
                .then(|| say!(". If they are rates in time, say {--rates}"));
            match loses(Side::Rows) || loses(Side::Columns) {
                true => say!(
                    ". If the rest is lost, as in a table of survival, {posmat leontief} counts the visits{}",
                    rates
                ),
                false => say!(
                    ". For counts or weights, {--normalize} divides them by their sums, and takes each jump for one step{}",
                    rates
                ),
            }
        }
        false => say!(""),
    };
    let error = Error::from(error).advising(say!("It sums to {}{}", sum, advice));
    if names.are_labels() { error.about(format!("state {}", names.one(index))) } else { error }
}

//! What the report of `markov` says.

use super::{AtTime, Class, Entry, Hitting, Kind, LongRun, Vector};
use crate::document::{Naming, Phrase, bound_text, say};
use crate::{Describe, Page, decimal_within, digits_within, with_digits};

/// The states that are named as holding the most mass, and the closed classes that get that line.
const LEADERS: usize = 3;
const LEADING_CLASSES: usize = 5;

fn entry_text(vector: &Vector, state: usize) -> Phrase {
    Phrase::from(match Entry::of(vector, state) {
        Entry::Exact(x) => x.to_string(),
        Entry::Infinite => "infinite".into(),
        Entry::Rounded(x) => match x.to_f64() {
            Ok(x) => decimal_within(x, vector.error()),
            Err(_) if x.ln() < 0.0 => "0".into(),
            Err(_) => with_digits(x, digits_within(vector.error())),
        },
    })
}

/// Some states, as a set in braces.
fn set_of(found: &LongRun, states: &[usize]) -> Phrase {
    say!("{}{}{}", "{", found.names.few(states), "}")
}

/// Where the mass of a closed class lies.
fn mass(found: &LongRun, class: &Class, weights: &[f64]) -> Phrase {
    let kind = if found.names.are_labels() { "" } else { "state " };
    let name = |state: usize| say!("{}{}", kind, found.names.name(state));
    let mut states = class.members().to_vec();
    if let [state] = states[..] {
        return say!("all its mass is on {}", name(state));
    }
    // Weights that agree in float32 keep their order, whatever their last digits are.
    let heavier = |&i: &usize, &j: &usize| {
        (weights[j] as f32).total_cmp(&(weights[i] as f32)).then(i.cmp(&j))
    };
    let shown = states.len().min(LEADERS);
    states.select_nth_unstable_by(shown - 1, heavier);
    states[..shown].sort_unstable_by(heavier);
    let share = |&state: &usize| say!("{} ({})", name(state), decimal_within(weights[state], 4e-4));
    say!("the most mass is on {}", Phrase::joined(states[..shown].iter().map(share), ", then "))
}

fn describe_verdict(found: &LongRun, weights: &Vector, page: &mut Page) {
    let weights = weights.to_doubles().expect("a probability is not too large");
    let closed = Vec::from_iter(found.closed());
    if let [class] = closed[..] {
        page.say(say!(
            "The stationary distribution is unique, and {}.",
            mass(found, class, &weights)
        ));
    } else {
        let count = closed.len();
        page.say(say!(
            "The stationary distribution is not unique: each of {} closed classes has one.",
            count
        ));
        for (k, class) in closed.iter().take(LEADING_CLASSES).enumerate() {
            page.item(say!("In C{}, {}.", k + 1, mass(found, class, &weights)));
        }
    }
    if let Some(period) =
        closed.iter().filter_map(|class| class.period()).find(|&period| period > 1)
    {
        let meaning = "its weights are averages over time, and no limit";
        page.say(say!("A closed class has period {}, so {}.", period, meaning));
    }
}

fn describe_accuracy(found: &LongRun, page: &mut Page) {
    let kind = if found.kind == Kind::Transition { "transition matrix" } else { "generator" };
    let accuracy = match found.vector_error() {
        0.0 => say!("The numbers below are exact"),
        error => {
            let which = found.has_underflow().then_some(" above 2.3e-308");
            say!("Each number{} has a relative error below {}", which, bound_text(error))
        }
    };
    let has_long_run =
        found.weights.is_some() || found.hitting.is_some() || found.absorption.is_some();
    page.say(say!(
        "It is a {} of order {}.{}",
        kind,
        found.n,
        has_long_run.then(|| say!(" {}.", accuracy))
    ));
    if let Some(error) = found.at_error() {
        page.say(say!(
            "Probabilities at a time are in floating point, with an absolute error below {}.",
            bound_text(error)
        ));
    }
}

/// The closed classes come first, with their numbers.
fn describe_classes(found: &LongRun, page: &mut Page) {
    let transient = found.classes.iter().filter(|class| !class.is_closed());
    let classes = Vec::from_iter(found.closed().chain(transient));
    page.heading("Classes:");
    page.items(classes.len(), 20, |_, k| {
        let members = set_of(found, classes[k].members());
        let period = classes[k].period().filter(|&period| period > 1);
        let period = period.map(|period| say!(", period {}", period));
        match classes[k].is_closed() {
            true => say!("C{} = {}: closed{}", k + 1, members, period),
            false => say!("{}: transient{}", members, period),
        }
    });
}

fn describe_stationary(found: &LongRun, weights: &Vector, page: &mut Page) {
    let numbered = (1usize..).zip(found.closed());
    let rows = Vec::from_iter(
        numbered
            .flat_map(|(number, class)| class.members().iter().map(move |&state| (state, number))),
    );
    let is_unique = found.closed().count() == 1;
    let zeros = (rows.len() < found.n).then_some(", which is 0 on the transient states");
    let which = (!is_unique).then_some(" of each closed class");
    page.heading(say!("Stationary distribution{}{}:", which, zeros));
    page.table((rows.len(), if is_unique { 2 } else { 3 }), |i, j| match (j, rows[i]) {
        (0, (state, _)) => say!("{}:", found.names.name(state)),
        (1, (state, _)) => entry_text(weights, state),
        (_, (_, number)) => say!("in C{}", number),
    });
}

/// Vectors side by side, under their titles.
fn describe_columns(found: &LongRun, columns: &[(Phrase, &Vector)], page: &mut Page) {
    page.table((found.n + 1, columns.len() + 1), |i, j| {
        match (i.checked_sub(1), j.checked_sub(1)) {
            (None, None) => "from".into(),
            (None, Some(j)) => columns[j].0.clone(),
            (Some(state), None) => say!("{}:", found.names.name(state)),
            (Some(state), Some(j)) => entry_text(columns[j].1, state),
        }
    });
}

fn goal(found: &LongRun) -> Phrase {
    let before =
        (!found.avoided.is_empty()).then(|| say!(" before {}", set_of(found, &found.avoided)));
    say!("{}{}", set_of(found, &found.targets), before)
}

fn describe_hitting(found: &LongRun, hitting: &Hitting, page: &mut Page) {
    page.heading(say!("Reaching {}:", goal(found)));
    let time = if found.kind == Kind::Transition { "mean steps" } else { "mean time" };
    let mut columns =
        vec![("probability".into(), hitting.probability()), (time.into(), hitting.time())];
    columns.extend(found.hitting_reward.as_ref().map(|totals| ("mean reward".into(), totals)));
    describe_columns(found, &columns, page);
}

/// Each probability has the decimals that its error leaves.
fn describe_at_time(found: &LongRun, heading: Phrase, at: &AtTime, page: &mut Page) {
    let unit = if found.kind == Kind::Transition { "step" } else { "time" };
    page.heading(say!("{} {} {}:", heading, unit, found.time));
    let places = digits_within(at.error());
    page.table((found.n, 2), |state, j| match j {
        0 => say!("{}:", found.names.name(state)),
        _ => format!("{:.places$}", at.values()[state]).into(),
    });
}

impl Describe for LongRun {
    fn describe(&self, page: &mut Page) {
        self.weights.iter().for_each(|weights| describe_verdict(self, weights, page));
        describe_accuracy(self, page);
        match &self.mean_reward {
            Some(means) if means.states() == 1 => {
                page.say(say!("The mean reward in the long run is {}.", entry_text(means, 0)))
            }
            Some(means) => {
                page.heading("The mean reward in the long run:");
                page.items(means.states(), 20, |_, k| {
                    say!("in C{}: {}", k + 1, entry_text(means, k))
                });
            }
            None => {}
        }
        // A file of one matrix holds only the first of these that there is.
        let is_filed = |is_first: bool| page.saved_all() || page.saved() && is_first;
        let [distribution_is_filed, hit_is_filed, weights_are_filed] =
            [true, self.distribution.is_none(), self.time.is_none()].map(is_filed);
        if !self.is_brief || self.absorption.is_some() {
            describe_classes(self, page);
        }
        if let Some(weights) =
            self.weights.as_ref().filter(|_| !self.is_brief && !weights_are_filed)
        {
            describe_stationary(self, weights, page);
        }
        if let Some(vectors) = self.absorption.as_ref().filter(|_| !page.saved_all()) {
            page.heading("Probability of ending in each closed class:");
            let titles = (1..).map(|number: usize| say!("C{}", number));
            describe_columns(self, &Vec::from_iter(titles.zip(vectors)), page);
        }
        if let Some(hitting) = self.hitting.as_ref().filter(|_| !page.saved_all()) {
            describe_hitting(self, hitting, page);
        }
        if let Some((at, start)) =
            self.distribution.as_ref().zip(self.start).filter(|_| !distribution_is_filed)
        {
            describe_at_time(
                self,
                say!("From {}, the distribution at", self.names.name(start)),
                at,
                page,
            );
        }
        if let Some(at) = self.hit_by.as_ref().filter(|_| !hit_is_filed) {
            describe_at_time(self, say!("The probability of reaching {} by", goal(self)), at, page);
        }
    }
}

//! What `posmat markov` prints.

use std::io::{self, Write};

use posmat_query::markov::{Class, Entry, Hitting, Kind, LongRun, Vector};
use posmat_query::{decimal_within, digits_within, with_digits};

use crate::answer::Text;
use crate::page::{Page, bound_text};

/// The states that are named as holding the most mass, and the closed classes that get that line.
const LEADERS: usize = 3;
const LEADING_CLASSES: usize = 5;

fn entry_text(vector: &Vector, state: usize) -> String {
    match Entry::of(vector, state) {
        Entry::Exact(x) => x.to_string(),
        Entry::Infinite => "infinite".into(),
        Entry::Rounded(x) => match x.to_f64() {
            Ok(x) => decimal_within(x, vector.error()),
            Err(_) if x.ln() < 0.0 => "0".into(),
            Err(_) => with_digits(x, digits_within(vector.error())),
        },
    }
}

/// Where the mass of a closed class lies.
fn mass(found: &LongRun, class: &Class, weights: &[f64]) -> String {
    let name = |state: usize| match found.names.are_labels() {
        true => found.names.one(state),
        false => format!("state {}", found.names.one(state)),
    };
    let mut states = class.members().to_vec();
    if let [state] = states[..] {
        return format!("all its mass is on {}", name(state));
    }
    // Weights that agree in float32 keep their order, whatever their last digits are.
    let heavier = |&i: &usize, &j: &usize| {
        (weights[j] as f32).total_cmp(&(weights[i] as f32)).then(i.cmp(&j))
    };
    let shown = states.len().min(LEADERS);
    states.select_nth_unstable_by(shown - 1, heavier);
    states[..shown].sort_unstable_by(heavier);
    let share =
        |&state: &usize| format!("{} ({})", name(state), decimal_within(weights[state], 4e-4));
    format!(
        "the most mass is on {}",
        Vec::from_iter(states[..shown].iter().map(share)).join(", then ")
    )
}

fn write_verdict(found: &LongRun, page: &mut Page) -> io::Result<()> {
    let weights = found.weights.to_doubles().map_err(io::Error::other)?;
    let closed = Vec::from_iter(found.closed());
    if let [class] = closed[..] {
        writeln!(
            page,
            "The stationary distribution is unique, and {}.",
            mass(found, class, &weights)
        )?;
    } else {
        let count = closed.len();
        writeln!(
            page,
            "The stationary distribution is not unique: each of {count} closed classes has one."
        )?;
        for (number, class) in (1..).zip(closed.iter().take(LEADING_CLASSES)) {
            writeln!(page, "  In C{number}, {}.", mass(found, class, &weights))?;
        }
    }
    if let Some(period) =
        closed.iter().filter_map(|class| class.period()).find(|&period| period > 1)
    {
        let meaning = "its weights are averages over time, and no limit";
        writeln!(page, "A closed class has period {period}, so {meaning}.")?;
    }
    let kind = if found.kind == Kind::Transition { "transition matrix" } else { "generator" };
    write!(page, "It is a {kind} of order {}. ", found.n)?;
    match found.vector_error() {
        0.0 => writeln!(page, "The numbers below are exact."),
        error => {
            let which = if found.has_underflow() { " above 2.3e-308" } else { "" };
            writeln!(page, "Each number{which} has a relative error below {}.", bound_text(error))
        }
    }
}

/// The closed classes come first, with their numbers.
fn write_classes(found: &LongRun, page: &mut Page) -> io::Result<()> {
    let transient = found.classes.iter().filter(|class| !class.is_closed());
    let classes = Vec::from_iter(found.closed().chain(transient));
    writeln!(page, "\nClasses:")?;
    for k in page.shown(classes.len(), 20) {
        let Some(k) = k else {
            writeln!(page, "  ...")?;
            continue;
        };
        let members = found.names.some(classes[k].members());
        match classes[k].is_closed() {
            true => write!(page, "  C{} = {{{members}}}: closed", k + 1)?,
            false => write!(page, "  {{{members}}}: transient")?,
        }
        match classes[k].period() {
            Some(period @ 2..) => writeln!(page, ", period {period}")?,
            _ => writeln!(page)?,
        }
    }
    Ok(())
}

fn write_stationary(found: &LongRun, page: &mut Page) -> io::Result<()> {
    let numbered = (1..).zip(found.closed());
    let rows = Vec::from_iter(
        numbered
            .flat_map(|(number, class)| class.members().iter().map(move |&state| (state, number))),
    );
    let is_unique = found.closed().count() == 1;
    let zeros = if rows.len() < found.n { ", which is 0 on the transient states" } else { "" };
    let which = if is_unique { "" } else { " of each closed class" };
    writeln!(page, "\nStationary distribution{which}{zeros}:")?;
    page.table((rows.len(), if is_unique { 2 } else { 3 }), |i, j| match (j, rows[i]) {
        (0, (state, _)) => found.names.one(state) + ":",
        (1, (state, _)) => entry_text(&found.weights, state),
        (_, (_, number)) => format!("in C{number}"),
    })
}

/// Vectors side by side, under their titles.
fn write_columns(
    found: &LongRun,
    columns: &[(String, &Vector)],
    page: &mut Page,
) -> io::Result<()> {
    page.table((found.n + 1, columns.len() + 1), |i, j| {
        match (i.checked_sub(1), j.checked_sub(1)) {
            (None, None) => "from".into(),
            (None, Some(j)) => columns[j].0.clone(),
            (Some(state), None) => found.names.one(state) + ":",
            (Some(state), Some(j)) => entry_text(columns[j].1, state),
        }
    })
}

fn write_hitting(found: &LongRun, hitting: &Hitting, page: &mut Page) -> io::Result<()> {
    writeln!(page, "\nReaching {{{}}}:", found.names.some(&found.targets))?;
    let time = if found.kind == Kind::Transition { "mean steps" } else { "mean time" };
    let columns = [("probability".into(), hitting.probability()), (time.into(), hitting.time())];
    write_columns(found, &columns, page)
}

impl Text for LongRun {
    fn text(&self, page: &mut Page) -> io::Result<()> {
        write_verdict(self, page)?;
        write_classes(self, page)?;
        if !page.saved() {
            write_stationary(self, page)?;
        }
        if let Some(vectors) = self.absorption.as_ref().filter(|_| !page.saved_all()) {
            writeln!(page, "\nProbability of ending in each closed class:")?;
            let titles = (1..).map(|number: usize| format!("C{number}"));
            write_columns(self, &Vec::from_iter(titles.zip(vectors)), page)?;
        }
        match self.hitting.as_ref().filter(|_| !page.saved_all()) {
            Some(hitting) => write_hitting(self, hitting, page),
            None => Ok(()),
        }
    }
}

//! The note on a state whose sum is right only within rounding.

use matrix_kit::engine::sparse::{Side, SparseMatrix};
use matrix_kit::{Exact, Rational};

use super::{Kind, LongRun};
use crate::document::{Naming, say};
use crate::{Phrase, approximate, decimal};

/// A sum gets a note if it misses by more than this share of 1, or in a generator of the state's
/// rates. An answer in fractions shows any miss.
const VISIBLE_MISS: f64 = 1e-6;

/// Says what was done about the state that misses its sum the most, if that is visible.
pub(super) fn adjustment(report: &LongRun, p: &SparseMatrix, side: Side) -> Option<Phrase> {
    let is_generator = report.kind == Kind::Generator;
    let goal = u8::from(!is_generator);
    let leaving = p.sums(side, |i, j| i != j);
    let share =
        |state: usize, miss: f64| miss.abs() / if is_generator { leaving[state] } else { 1.0 };

    let (state, miss, leaves_too_often) = if report.exact {
        let (sums, goal) = (p.exact_sums(side, |_, _| true), Rational::from(goal));
        let share = |state: usize| share(state, (&sums[state] - &goal).to_f64());
        let wrong = (0..p.n()).filter(|&state| sums[state] != goal);
        let state = wrong.max_by(|&i, &j| share(i).total_cmp(&share(j)))?;
        let staying = p.find(state, state).map_or_else(Rational::default, |entry| p.exact(entry));
        (state, &sums[state] - &goal, &sums[state] - staying > goal)
    } else {
        let sums = p.sums(side, |_, _| true);
        let miss = |state: usize| sums[state] - f64::from(goal);
        let share = |state: usize| share(state, miss(state));
        let wrong = (0..p.n()).filter(|&state| share(state) > VISIBLE_MISS);
        let state = wrong.max_by(|&i, &j| share(i).total_cmp(&share(j)))?;
        (state, miss(state).to_exact()?, leaving[state] > 1.0)
    };

    let (entries, remedy) = match (is_generator, leaves_too_often) {
        (true, _) => ("rates", say!("made up on the diagonal")),
        (false, true) => ("transitions", say!("those to other states were scaled to sum to 1")),
        (false, false) => {
            ("transitions", say!("made up on the diagonal. {--normalize} scales them instead"))
        }
    };
    let (name, sum) = (report.names.name(state), sum_text(is_generator, miss));
    Some(say!(
        "the {} of state {} sum to {}. That was taken as rounding, and {}",
        entries,
        name,
        sum,
        remedy
    ))
}

/// A sum in a form that shows its miss.
fn sum_text(is_generator: bool, miss: Rational) -> String {
    if is_generator {
        return approximate(&miss.into());
    }
    match decimal(1.0 + miss.to_f64()) {
        sum if sum != "1" => sum,
        _ if miss.sign().is_lt() => format!("1 - {}", approximate(&miss.abs().into())),
        _ => format!("1 + {}", approximate(&miss.into())),
    }
}

//! The first lines of the transition lists that the model checkers PRISM and Storm write.

use crate::read::grid::Row;
use crate::{Error, Result};

/// What those lines say.
pub(super) struct Preamble {
    pub(super) holds_rates: bool,
    /// PRISM's counts of the states and of the transitions.
    counts: Option<[usize; 2]>,
}

impl Preamble {
    /// Holds the counts to what was found, and gives the note on them.
    pub(super) fn check(&self, found: [usize; 2]) -> Result<Option<String>> {
        let other_way = "--no-header reads it as an edge";
        match self.counts {
            Some([states, count]) if [states, count] != found => Err(Error::Content(format!(
                "the first line counts {states} states and {count} transitions, but {} and {} follow. A state that is never left needs a loop, and {other_way}",
                found[0], found[1]
            ))),
            counts => {
                Ok(counts
                    .map(|_| format!("the first line was taken as PRISM's counts: {other_way}")))
            }
        }
    }
}

/// Takes Storm's line with the type, or PRISM's with two counts, off the rows. A transition has two numbers of
/// states, a weight, and perhaps the name of an action.
pub(super) fn take_preamble(rows: &mut Vec<Row>, comments: &[Row]) -> Result<Option<Preamble>> {
    let number = |cell: &&str| cell.parse::<usize>().ok();
    let [first, later @ ..] = &rows[..] else { return Ok(None) };
    let (kind, counts) = match first.cells[..] {
        [word] => (word.to_ascii_lowercase(), None),
        _ => {
            let named = comments
                .iter()
                .find_map(|row| row.comment?.split_once("Transitions (")?.1.split_once(')'));
            (
                named.map_or("", |(kind, _)| kind).to_ascii_lowercase(),
                Option::<Vec<_>>::from_iter(first.cells.iter().map(number)),
            )
        }
    };
    let is_transition = |row: &Row, states: usize| {
        (3..=4).contains(&row.cells.len())
            && row.cells[..2].iter().all(|cell| number(cell).is_some_and(|k| k < states))
    };
    let counts = match (kind.as_str(), counts.as_deref()) {
        ("mdp" | "ctmdp" | "ma" | "pomdp", _) => {
            return Err(Error::Content(
                "this is a decision process, and only chains are read".into(),
            ));
        }
        ("ctmc" | "dtmc", None) if first.cells.len() == 1 => None,
        (_, Some(&[states, count]))
            if !later.is_empty() && later.iter().all(|row| is_transition(row, states)) =>
        {
            Some([states, count])
        }
        _ => return Ok(None),
    };
    if later.iter().any(|row| row.cells.get(3).is_some_and(|cell| cell.parse::<f64>().is_ok())) {
        return match counts {
            Some(_) => Ok(None),
            None => Err(Error::Content(
                "expected two states and a weight on each line, found a fourth number".into(),
            )),
        };
    }
    rows.remove(0);
    Ok(Some(Preamble { holds_rates: kind == "ctmc", counts }))
}

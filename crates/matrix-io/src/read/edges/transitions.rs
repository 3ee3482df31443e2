//! The first lines of the transition lists that the model checkers PRISM and Storm write.

use crate::read::grid::Row;
use crate::{Error, Result};

/// What those lines say.
pub(super) struct Preamble {
    pub(super) holds_rates: bool,
    /// PRISM's count of the transitions.
    pub(super) count: Option<usize>,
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
    let count = match (kind.as_str(), counts.as_deref()) {
        ("mdp" | "ctmdp" | "ma" | "pomdp", _) => {
            return Err(Error::Content(
                "this is a decision process, and only chains are read".into(),
            ));
        }
        ("ctmc" | "dtmc", None) if first.cells.len() == 1 => None,
        (_, Some(&[states, count]))
            if !later.is_empty() && later.iter().all(|row| is_transition(row, states)) =>
        {
            Some(count)
        }
        _ => return Ok(None),
    };
    rows.remove(0);
    Ok(Some(Preamble { holds_rates: kind == "ctmc", count }))
}

//! The one step that the Cauchon and Neville eliminations share, in each arithmetic.

mod ball;
mod double;
mod exact;
mod residue;

use crate::engine::parallel::prelude::*;

pub use ball::{BallLine, Kernel};
pub use double::DoubleLine;
pub use exact::ExactLine;
pub use residue::ResidueLine;

use crate::{Control, Result};

/// A row or column that is consumed from its end. The last entry is its *pivot*.
///
/// The zeros at its start are not stored, so banded and triangular matrices cost nothing extra.
/// Once the stored entries are used up, the pivot is zero for good.
pub trait Line: Clone + Send + Sync {
    /// Drops the pivot.
    fn pop(&mut self);

    /// Subtracts the multiple of `other` that cancels the pivot, and drops that place. Both pivots
    /// must be known to be nonzero.
    fn eliminate(&mut self, other: &Self);

    /// Says that only the last `len` entries will ever be read. The others may become anything.
    fn forget_all_but(&mut self, len: usize);

    /// About how many nanoseconds [`eliminate`](Self::eliminate) takes.
    fn cost(&self) -> usize;
}

/// Below this many nanoseconds, waking another thread costs more than it saves.
const PARALLEL_COST: usize = 20_000;

/// One step of an elimination. `live` lists the lines with nonzero pivots; each but the first is
/// eliminated by the one listed before it, all from their old values. The other lines drop their
/// pivots.
pub fn eliminate_neighbours<L: Line>(
    lines: &mut [L],
    live: &[usize],
    control: &Control,
) -> Result<()> {
    let first = live.first().copied();
    let mut chain: Vec<Option<&mut L>> = lines.iter_mut().map(Some).collect();
    let mut chosen: Vec<&mut L> = live.iter().filter_map(|&k| chain[k].take()).collect();
    chain.into_iter().flatten().for_each(L::pop);

    let cost: usize = chosen.iter().map(|line| line.cost()).sum();
    if cost < PARALLEL_COST {
        replace_all_but_first(&mut chosen, &Control::new())?;
    } else {
        // The first line of each run needs the old last line of the run before.
        let runs = (cost / PARALLEL_COST).clamp(2, 4 * rayon::current_num_threads());
        let len = chosen.len().div_ceil(runs);
        let lasts = Vec::from_iter((len..chosen.len()).step_by(len).map(|k| chosen[k - 1].clone()));
        chosen.par_chunks_mut(len).enumerate().shared().try_for_each(|(k, run)| {
            replace_all_but_first(run, control)?;
            k.checked_sub(1).inspect(|&before| run[0].eliminate(&lasts[before]));
            Ok(())
        })?;
    }
    first.inspect(|&k| lines[k].pop());
    Ok(())
}

/// Eliminates from the last line back, so that each is still old when it serves.
fn replace_all_but_first<L: Line>(run: &mut [&mut L], control: &Control) -> Result<()> {
    for k in (1..run.len()).rev() {
        control.check()?;
        let (before, rest) = run.split_at_mut(k);
        rest[0].eliminate(before[k - 1]);
    }
    Ok(())
}

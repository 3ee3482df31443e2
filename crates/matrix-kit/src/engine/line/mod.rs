//! The one step that the Cauchon and Neville eliminations share, in each arithmetic.

mod ball;
mod exact;
mod residue;

use rayon::prelude::*;

pub use ball::BallLine;
pub use exact::ExactLine;
pub use residue::ResidueLine;

use crate::{Control, Result};

/// A row or column that is consumed from its end. The last entry is its *pivot*.
///
/// The zeros at its start are not stored, so banded and triangular matrices cost nothing extra.
/// Once the stored entries are used up, the pivot is zero for good.
pub trait Line: Send + Sync + Sized {
    /// Drops the pivot.
    fn pop(&mut self);

    /// This line minus the multiple of `other` that cancels its pivot, without that place.
    /// Both pivots must be known to be nonzero.
    #[must_use]
    fn eliminate(&self, other: &Self) -> Self;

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
    let step = |pair: &[usize]| lines[pair[1]].eliminate(&lines[pair[0]]);
    let cost: usize = live.iter().map(|&k| lines[k].cost()).sum();
    let fresh: Vec<L> = if cost < PARALLEL_COST {
        live.windows(2).map(step).collect()
    } else {
        live.par_windows(2)
            .map(|pair| control.check().map(|()| step(pair)))
            .collect::<Result<_>>()?
    };
    lines.iter_mut().for_each(L::pop);
    for (&k, line) in live.iter().skip(1).zip(fresh) {
        lines[k] = line;
    }
    Ok(())
}

//! The condensed Cauchon algorithm (Adm and Garloff, Algorithm 3.2), written once for every
//! arithmetic.

use std::cmp::Ordering;

use matrix_kit::engine::{Line, eliminate_neighbours};
use matrix_kit::{Control, Result};

use super::Signs;

/// Reduces the matrix whose columns are `lines`, and fills in `signs` up to the first fault.
///
/// `sign` tells the sign of the reduced entry at a place, which is the pivot of the line that it
/// is given. If it cannot, the sweep stops and returns `None`.
pub(super) fn sweep<L: Line>(
    mut lines: Vec<L>,
    mut signs: Signs,
    stage: &'static str,
    control: &Control,
    mut sign: impl FnMut(&Signs, (usize, usize), &L) -> Result<Option<Ordering>>,
) -> Result<Option<Signs>> {
    let rows = signs.white().nrows();
    for i in (0..rows).rev() {
        // A row costs about the square of the number still to do.
        control.report(stage, 1.0 - ((i + 1) as f64 / rows as f64).powi(3))?;
        lines.truncate(signs.width(i));
        for (j, line) in lines.iter().enumerate().rev() {
            let Some(sign) = sign(&signs, (i, j), line)? else { return Ok(None) };
            if !signs.record(i, j, sign) {
                return Ok(Some(signs));
            }
        }
        if i > 0 {
            eliminate_neighbours(&mut lines, &signs.live(i, 0), control)?;
        }
    }
    Ok(Some(signs))
}

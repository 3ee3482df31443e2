//! Work on ever longer starts of a sequence. An early fault is found early, and the bits that each
//! start loses tell the precision for the next.

use matrix_kit::engine::linalg::BallLine;
use matrix_kit::{Error, Result};

use super::balls::FIRST_PRECISION;

/// The first start has at least this many terms.
const SHORTEST: usize = 24;

/// How some work in balls ended.
pub(super) enum Trial<T> {
    /// Every sign was right, and no ball had fewer right bits than this.
    Passed {
        accuracy: i64,
    },
    /// A sign was open after this share of the steps.
    Stuck {
        share: f64,
    },
    Ended(T),
}

/// Calls `attempt(terms, precision)` until it ends, or passes with all `len` terms.
pub(super) fn ramp<T>(
    len: usize,
    mut attempt: impl FnMut(usize, u32) -> Result<Trial<T>>,
) -> Result<Option<T>> {
    let raised = |bits: f64, factor: f64| {
        u32::try_from((bits * factor) as u64 + u64::from(FIRST_PRECISION))
            .map_err(|_| Error::TooLarge { what: "the precision", bytes: u128::MAX })
    };
    let mut halvings = (len / SHORTEST).checked_ilog2().unwrap_or(0);
    let (mut precision, mut last_loss) = (FIRST_PRECISION, 0.0);
    loop {
        match attempt(len >> halvings, precision)? {
            Trial::Ended(result) => return Ok(Some(result)),
            Trial::Stuck { share } => {
                precision = raised(precision.into(), share.powf(-1.2).clamp(1.3, 4.0))?;
            }
            Trial::Passed { .. } if halvings == 0 => return Ok(None),
            Trial::Passed { accuracy } => {
                // Integers that stay exact lose nothing, but need room to grow.
                let loss = match accuracy {
                    i64::MAX => f64::from(precision),
                    _ => (BallLine::typical_bits(precision) - accuracy).max(1) as f64,
                };
                // A loss that grows at all grows a little faster than the length.
                let growth =
                    if loss < 1.3 * last_loss { 1.3 } else { (loss / last_loss).clamp(2.1, 2.4) };
                (precision, last_loss, halvings) =
                    (raised(loss, 1.03 * growth)?, loss, halvings - 1);
            }
        }
    }
}

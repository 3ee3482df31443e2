//! The least eigenvalue, by bisection on the ladder.

use matrix_kit::{Control, Exact, Result};

use super::Part;
use super::ladder::{Height, climb};
use crate::Definiteness;

/// Up to this order every rung is used. A larger matrix is only enclosed as far as doubles decide.
const SMALL_ORDER: usize = 300;

/// The bisection ends when so many doubles are left, which is a relative width of 2^-24 or less.
const WIDTH: u64 = 1 << 28;

/// So many doubles make a factor of two.
const BINADE: u64 = 1 << 52;

/// Two doubles that enclose it. One is infinite if the matrix is beyond their range.
pub(crate) fn least_eigenvalue(
    part: &Part,
    definiteness: Definiteness,
    control: &Control,
) -> Result<[f64; 2]> {
    let sign = match definiteness {
        Definiteness::PositiveSemidefinite | Definiteness::Zero => return Ok([0.0; 2]),
        Definiteness::PositiveDefinite => 1.0,
        _ => -1.0,
    };
    // Its size lies between two doubles, which are in the order of their bits.
    let (mut least, mut most) = (0, (2.0 * part.norm() + f64::MIN_POSITIVE).to_bits());
    let height = if part.n() <= SMALL_ORDER { Height::Top } else { Height::Doubles };
    let is_beyond = |bits: u64| {
        let shift = (-sign * f64::from_bits(bits)).to_exact().expect("it is finite");
        let outcome = climb(&part.plus(&shift), height, control)?;
        Ok(outcome.map(|outcome| outcome.nullity().is_some() == (sign > 0.0)))
    };
    // Sizes that were not decided lie near the eigenvalue, and the search goes on at either side of them.
    let mut open: Option<[u64; 2]> = None;
    loop {
        let [below, above] = open.unwrap_or([most, most]);
        let (low, high) =
            if below - least >= most - above { (least, below) } else { (above, most) };
        if high - low <= ((above - below) / 4).clamp(WIDTH, BINADE) {
            let ends = [least, most].map(|bits| sign * f64::from_bits(bits) + 0.0);
            return Ok(if sign > 0.0 { ends } else { [ends[1], ends[0]] });
        }
        let middle = low + (high - low) / 2;
        match is_beyond(middle)? {
            Some(true) => least = middle,
            Some(false) => most = middle,
            None => {
                open =
                    Some(open.map_or([middle; 2], |[below, above]| {
                        [below.min(middle), above.max(middle)]
                    }))
            }
        }
        open = open.filter(|&[below, above]| least < below && above < most);
    }
}

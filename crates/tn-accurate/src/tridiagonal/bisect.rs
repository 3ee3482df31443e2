//! Bisection, for a nonsingular matrix whose eigenvalues have any range.

use matrix_kit::engine::parallel::prelude::*;
use matrix_kit::{Control, Result};

use super::Tridiagonal;
use crate::Scaled;

/// The positive numbers in order: a key holds the exponent, and below it the 52 bits after the point.
fn number(key: i128) -> Scaled {
    let significand = f64::from_bits(1023 << 52 | key as u64 & ((1 << 52) - 1));
    Scaled::from_parts(significand, (key >> 52) as i64)
}

/// So many bisections run side by side, since each waits on its divisions.
const LANES: usize = 4;

impl Tridiagonal {
    /// How many eigenvalues are below each shift: the negative pivots of the stationary qd transform.
    /// Each count is exact for `q` and `e` changed by a few roundings each.
    fn below(&self, shifts: [Scaled; LANES]) -> [usize; LANES] {
        let (mut counts, mut carried) = ([0; LANES], shifts.map(|shift| -shift));
        for (&q, &e) in self.q.iter().zip(&self.e) {
            for k in 0..LANES {
                let pivot = q + carried[k];
                counts[k] += usize::from(pivot.is_negative());
                let pivot = if pivot.is_zero() { q * Scaled::from_parts(1.0, -106) } else { pivot };
                carried[k] = carried[k] * e / pivot - shifts[k];
            }
        }
        counts
    }

    /// Largest first.
    pub(super) fn bisect(&self, control: &Control) -> Result<Vec<Scaled>> {
        let (n, exponent) = (self.q.len(), |x: Scaled| i128::from(x.to_parts().1));
        // None is above the trace, and their product is that of the q.
        let high = exponent(self.q.iter().chain(&self.e).fold(Scaled::ZERO, |sum, &x| sum + x)) + 2;
        let low = self.q.iter().map(|&q| exponent(q) - high).sum::<i128>() + high - 1;
        let find = |first: usize| {
            control.check()?;
            let (mut keys, mut step) =
                ([low << 52; LANES], ((high - low) as u128).next_power_of_two() << 52);
            while step > 1 {
                step /= 2;
                let counts = self.below(keys.map(|key| number(key + step as i128)));
                (0..LANES)
                    .filter(|&k| counts[k] + first + k < n)
                    .for_each(|k| keys[k] += step as i128);
            }
            Ok(keys.map(number))
        };
        let groups: Vec<_> =
            (0..n).into_par_iter().step_by(LANES).shared().map(find).collect::<Result<_>>()?;
        Ok(groups.into_iter().flatten().take(n).collect())
    }
}

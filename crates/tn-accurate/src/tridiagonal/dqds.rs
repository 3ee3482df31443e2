//! The differential qd algorithm with shifts (Fernando and Parlett, 1994), in plain doubles.
//!
//! A step changes `q` and `e` by a few roundings each, and lowers every eigenvalue by the shift. The
//! shift is Laguerre's lower bound on the least one, from two traces that the step before gathered.

use matrix_kit::{Control, Result};

use super::Tridiagonal;
use crate::Scaled;

const UNIT: f64 = f64::EPSILON / 2.0;

/// The eigenvalues must lie within so many bits of each other, so that the traces stay in range.
const MOST_RANGE_BITS: i64 = 400;

/// Bisection takes over after this many steps for each row. About five are usual.
const MOST_STEPS: usize = 200;

/// The traces of the inverse and of its square, for the rows so far.
#[derive(Clone, Copy, Default)]
struct Traces {
    first: f64,
    second: f64,
    /// The last row's term of the first.
    term: f64,
    /// The sum of the squares beside the diagonal in that row of the inverse.
    beside: f64,
}

impl Traces {
    /// With one more row, which `e` joins to the last.
    #[inline]
    fn with_row(self, e: f64, q: f64) -> Self {
        let inverse = q.recip();
        let ratio = e * inverse;
        let term = inverse + ratio * self.term;
        let beside = ratio * (self.beside + self.term * self.term);
        Self {
            first: self.first + term,
            second: self.second + term * term + 2.0 * beside,
            term,
            beside,
        }
    }

    /// Laguerre's bound, lowered by what rounding could add.
    fn shift(self, rows: usize) -> f64 {
        let n = rows as f64;
        let spread = (n * (self.second / self.first / self.first) - 1.0).max(0.0) + 8.0 * n * UNIT;
        let bound = n / (self.first * (1.0 + ((n - 1.0) * spread).sqrt()));
        if bound.is_finite() && self.second.is_finite() {
            bound * (1.0 - 4.0 * n * UNIT)
        } else {
            0.0
        }
    }
}

/// Rows that no negligible `e` divides.
#[derive(Clone, Copy)]
struct Block {
    start: usize,
    end: usize,
    /// The sum of the shifts so far, and the rounding error of that sum.
    shifted: [f64; 2],
    /// The shift to try next.
    shift: f64,
}

impl Block {
    fn shift_by(&mut self, shift: f64) {
        let [old, error] = self.shifted;
        let sum = old + shift;
        self.shifted = [sum, error + (old.min(shift) - (sum - old.max(shift)))];
    }

    fn eigenvalue(&self, q: f64) -> f64 {
        self.shifted[0] + (q + self.shifted[1])
    }
}

/// One step from `rows` into `next`, each a pair `[q, e]`. It is false if the shift was too large.
///
/// It lists the parts that negligible entries cut the result into, each with its end and its next shift.
fn step(
    rows: &[[f64; 2]],
    next: &mut [[f64; 2]],
    shift: f64,
    shifted: f64,
    parts: &mut Vec<(usize, f64)>,
) -> bool {
    // Dropping this much from a `d`, or its square from an `e`, moves no eigenvalue by more than a rounding.
    let (least_d, least_e) = (UNIT * shifted, UNIT * UNIT * shifted);
    let (mut d, mut above, mut start) = (rows[0][0] - shift, 0.0, 0);
    let mut traces = Traces::default();
    parts.clear();
    for (i, (&[_, e], next)) in rows.iter().zip(next).enumerate() {
        if d < least_d {
            if d < 0.0 {
                return false;
            } else if shift == 0.0 {
                // The zero sinks to the last row, where its eigenvalue splits off.
                d = 0.0;
            }
        }
        let q = d + e;
        let ratio = rows.get(i + 1).map_or(0.0, |below| below[0] / q);
        traces = traces.with_row(above, q);
        (above, d) = (e * ratio, d * ratio - shift);
        // The last test is the relative one of Demmel and Kahan.
        if above <= least_e || above * traces.term <= UNIT * UNIT {
            parts.push((i + 1, traces.shift(i + 1 - start)));
            (above, start, traces) = (0.0, i + 1, Traces::default());
        }
        *next = [q, above];
    }
    true
}

impl Tridiagonal {
    /// The eigenvalues in any order, unless their range is too wide. Only the last `e` may be zero.
    pub(super) fn dqds(&self, control: &Control) -> Result<Option<Vec<Scaled>>> {
        let (mut trace, mut of_inverse, mut term) = (Scaled::ZERO, Scaled::ZERO, Scaled::ZERO);
        for (&q, &e) in self.q.iter().zip(&self.e) {
            let own = (Scaled::ONE + term) / q;
            (trace, of_inverse, term) = (trace + q + e, of_inverse + own, own * e);
        }
        if (trace * of_inverse).to_parts().1 > MOST_RANGE_BITS {
            return Ok(None);
        }

        let (n, scale) = (self.q.len(), Scaled::from_parts(1.0, trace.to_parts().1));
        // Only a negligible `e` can be out of range.
        let double = |x: Scaled| (x / scale).to_f64().unwrap_or(0.0).max(f64::MIN_POSITIVE);
        let mut rows =
            Vec::from_iter(self.q.iter().zip(&self.e).map(|(&q, &e)| [double(q), double(e)]));
        rows[n - 1][1] = 0.0;
        let (mut next, mut parts, mut values) = (rows.clone(), Vec::new(), Vec::with_capacity(n));
        let mut waiting = vec![Block { start: 0, end: n, shifted: [0.0; 2], shift: 0.0 }];
        for steps in 0..MOST_STEPS * n {
            let Some(mut block) = waiting.pop() else { return Ok(Some(values)) };
            let Block { start, end, shifted: [shifted, _], .. } = block;
            if end - start == 1 {
                values.push(Scaled::from_parts(block.eigenvalue(rows[start][0]), 0) * scale);
                continue;
            } else if steps % 64 == 0 {
                control.report("finding eigenvalues", values.len() as f64 / n as f64)?;
            }
            let shift = if block.shift > UNIT * shifted / 4.0 { block.shift } else { 0.0 };
            if !step(&rows[start..end], &mut next[start..end], shift, shifted, &mut parts) {
                waiting.push(Block { shift: shift / 2.0, ..block });
                continue;
            }
            rows[start..end].copy_from_slice(&next[start..end]);
            block.shift_by(shift);
            for &(part_end, shift) in &parts {
                waiting.push(Block { end: start + part_end, shift, ..block });
                block.start = start + part_end;
            }
        }
        Ok(None)
    }
}

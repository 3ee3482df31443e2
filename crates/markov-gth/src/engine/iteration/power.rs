//! The power method. It chooses the start, the shifts and when to stop, and `doeblin.rs` proves the result.

use matrix_kit::engine::memory::in_huge_pages;
use matrix_kit::engine::num::{Wide, binary_exponent, times_power_of_two};
use matrix_kit::engine::parallel;
use matrix_kit::engine::parallel::prelude::*;
use matrix_kit::engine::sparse::SparseMatrix;
use matrix_kit::engine::verified::ULP;
use matrix_kit::{Control, Result};

pub use super::doeblin::Converged;
use super::doeblin::{Lifted, Step};
use super::product::multiply;
use super::tiles::Tiles;

/// Another method takes over if this one would need more steps.
pub const QUICK_STEPS: usize = 400;

/// A class whose largest entry is beyond 2 to plus or minus this power is scaled.
const MODERATE: i64 = 300;

/// Smaller entries of x are set to zero. Underflow is then far below the rounding of any other.
const LEAST_ENTRY: f64 = 1e-180;

/// The entries of a vector that one thread takes at a time.
const RUN: usize = 1 << 15;

pub enum Outcome {
    Converged(Converged),
    /// The last iterate, which may have zeros, and the vertex that it started from.
    Slow {
        vector: Vec<f64>,
        pin: usize,
    },
}

/// What one step tells, from x and `y = P x`.
struct Extremes {
    /// The greatest is infinite while x has a zero.
    ratios: [f64; 2],
    largest: f64,
}

impl Extremes {
    const NONE: Self = Self { ratios: [f64::INFINITY, 0.0], largest: 0.0 };

    fn of(x: &[f64], y: &[f64]) -> Self {
        if x.len() > RUN {
            let runs = x.par_chunks(RUN).zip(y.par_chunks(RUN)).shared();
            return runs.map(|(x, y)| Self::of(x, y)).reduce(|| Self::NONE, Self::join);
        }
        let one = |(&x, &y): (&f64, &f64)| Self {
            ratios: [if x > 0.0 { y / x } else { f64::INFINITY }; 2],
            largest: y,
        };
        x.iter().zip(y).map(one).fold(Self::NONE, Self::join)
    }

    #[inline]
    fn join(self, other: Self) -> Self {
        let lesser = |a: f64, b: f64| if b < a { b } else { a };
        let greater = |a: f64, b: f64| if b > a { b } else { a };
        Self {
            ratios: [
                lesser(self.ratios[0], other.ratios[0]),
                greater(self.ratios[1], other.ratios[1]),
            ],
            largest: greater(self.largest, other.largest),
        }
    }
}

/// Iterates for at most `steps`, and gives up early if that will not do.
pub fn power_method(
    p: &SparseMatrix,
    period: usize,
    steps: usize,
    control: &Control,
) -> Result<Outcome> {
    let largest = binary_exponent(p.weights.iter().fold(0f64, |top, x| top.max(x.abs())));
    if largest.abs() <= MODERATE {
        return Lifted::new(p).iterate(period, steps, control);
    }
    // Scaling is exact unless it underflows.
    let weights: Vec<f64> = p.weights.iter().map(|&x| times_power_of_two(x, -largest)).collect();
    if !weights.iter().all(|x| x.is_normal()) {
        return Ok(Outcome::Slow { vector: vec![1.0; p.n()], pin: 0 });
    }
    let mut outcome = Lifted::new(&p.with_weights(weights)).iterate(period, steps, control)?;
    if let Outcome::Converged(pair) = &mut outcome {
        pair.bounds = pair.bounds.map(|x| x * Wide::power_of_two(largest));
        pair.stiffness = pair.stiffness * Wide::power_of_two(largest);
    }
    Ok(outcome)
}

impl Lifted<'_> {
    /// A vertex through which much flows, since m is about its share of the flow.
    fn busiest_vertex(&self) -> usize {
        let mut inflows = vec![0f64; self.p.n()];
        for (&j, &weight) in self.p.cols.iter().zip(&self.p.weights) {
            inflows[j as usize] += weight.max(0.0);
        }
        let outflow =
            |i: usize| self.p.weights[self.p.row(i)].iter().map(|x| x.max(0.0)).sum::<f64>();
        let flows = inflows.iter().enumerate().map(|(i, inflow)| (inflow * outflow(i), i));
        flows.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |busiest| busiest.1)
    }

    fn iterate(&self, period: usize, steps: usize, control: &Control) -> Result<Outcome> {
        let n = self.p.n();
        let (tiles, pin) = parallel::join(|| Tiles::new(self.p), || self.busiest_vertex());
        let (mut x, mut y) = (in_huge_pages(vec![0.0; n]), in_huge_pages(vec![0.0; n]));
        x[pin] = 1.0;
        let damping = if period == 1 && steps <= QUICK_STEPS { 0.01 } else { 0.5 };
        let stride = steps / 10;
        let (mut history, mut earlier_gap) = (Vec::new(), f64::INFINITY);
        for step in 0..steps {
            match &tiles {
                Some(tiles) => tiles.multiply(self.lift, &x, &mut y),
                None => multiply(self.p, self.lift, &x, &mut y),
            }
            let Extremes { ratios: [low, high], largest } = Extremes::of(&x, &y);
            if !(1e-100..1e100).contains(&largest) {
                break;
            }

            // A small class can afford a few more steps, to reach the last digit.
            let gap = if high.is_finite() { (high - low) / high } else { 1.0 };
            let settled = gap <= 2.0 * self.noise && (n > 1000 || step % 8 == 0);
            if settled || gap <= 8.0 * ULP {
                return Ok(Outcome::Converged(self.certify(&x, pin, [low, high], &history)));
            }
            if step % stride == 0 {
                let needed = stride as f64 * (self.noise / gap).ln() / (gap / earlier_gap).ln();
                if step > stride && !(gap < earlier_gap && needed <= (steps - step) as f64) {
                    break;
                }
                earlier_gap = gap;
            }
            if n > 1000 {
                control.report("finding a root", gap.ln() / ULP.ln())?;
            }

            // Only a periodic class needs a shift to fill in its zeros.
            let root = match high.is_finite() {
                true => (low.sqrt() * high.sqrt()).min(largest),
                false if period == 1 => 0.0,
                false => largest,
            };
            let shift = damping * root;
            let next = Step { shift, scale: (largest + shift).recip() };
            advance(&mut x, &y, &next);
            history.push(next);
        }
        Ok(Outcome::Slow { vector: x, pin })
    }
}

fn advance(x: &mut [f64], y: &[f64], step: &Step) {
    let advance_run = |(x, y): (&mut [f64], &[f64])| {
        for (x, y) in x.iter_mut().zip(y) {
            let next = (y + step.shift * *x) * step.scale;
            *x = if next < LEAST_ENTRY { 0.0 } else { next };
        }
    };
    if x.len() <= RUN {
        advance_run((x, y));
    } else {
        x.par_chunks_mut(RUN).zip(y.par_chunks(RUN)).shared().for_each(advance_run);
    }
}

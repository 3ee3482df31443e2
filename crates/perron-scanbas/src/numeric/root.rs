//! The Perron root and vector of one class, with proved bounds.
//!
//! For any x > 0 the root lies between the least and the greatest `(P x)_i / x_i` (Collatz and
//! Wielandt). Those are computed with a bound on their rounding, so how x was found does not matter.

use std::f64::consts::LN_2;

use matrix_kit::engine::{binary_exponent, components, in_huge_pages, times_power_of_two};
use matrix_kit::{Control, Error, Result};

use rayon::prelude::*;

use super::tiles::Tiles;
use super::{PATIENT_BUDGET, elimination_budget, krylov, multiply};
use crate::Sparse;
use crate::factor::Factor;
use crate::scalar::{Budget, within_budget};

/// The bounds must come this close, relatively.
const ACCEPTED_GAP: f64 = 1e-11;

/// The power method is left for Newton's if it would need more steps than this.
const QUICK_STEPS: usize = 400;

/// The multiplications that the power method gets when nothing else is possible.
const LAST_RESORT: usize = 40_000_000_000;

const NEWTON_STEPS: usize = 100;
const NODA_STEPS: usize = 25;

/// Makes Newton's singular system regular. It is far above rounding, and far below the spectral gap
/// of a cycle or a path.
const DISCOUNT: f64 = 1.0 / (1u64 << 43) as f64;

/// An arc that carries less than this part of its row is too weak to fix the ratio of its ends.
const WEAK_SHARE: f64 = 1e-9;

/// The error for a vector that doubles cannot find.
pub(crate) const FRAGILE: Error =
    Error::NotConverged { what: "the vector of a nearly decomposable or nearly tied class" };

pub(crate) struct Estimate {
    pub(crate) bounds: [f64; 2],
    /// Its largest entry is near 1, and those beyond the range of a double are zero. There is none
    /// if the class is so nearly decomposable that the root does not tell it.
    pub(crate) vector: Option<Vec<f64>>,
}

/// A positive vector whose entries have exponents of their own. Along a long cycle they need them.
struct Scaled(Vec<(f64, i64)>);

/// `P + lift I`, which is nonnegative.
struct Lifted<'a> {
    p: &'a Sparse,
    tiles: Option<Tiles>,
    lift: f64,
    /// A bound on the relative error of a ratio. Each of its terms has three roundings, and the sum
    /// one more for each term; `EPSILON` is twice a rounding.
    noise: f64,
}

/// The entries of a vector that one thread takes at a time.
const RUN: usize = 1 << 15;

/// What one step of the power method tells, from x and `y = P x`.
struct Extremes {
    ratios: [f64; 2],
    /// The least entry of either, and the largest of y.
    least: f64,
    largest: f64,
}

impl Extremes {
    const NONE: Self = Self { ratios: [f64::INFINITY, 0.0], least: f64::INFINITY, largest: 0.0 };

    fn of(x: &[f64], y: &[f64]) -> Self {
        if x.len() > RUN {
            let runs = x.par_chunks(RUN).zip(y.par_chunks(RUN));
            return runs.map(|(x, y)| Self::of(x, y)).reduce(|| Self::NONE, Self::join);
        }
        let one = |(&x, &y): (&f64, &f64)| Self { ratios: [y / x; 2], least: x.min(y), largest: y };
        x.iter().zip(y).map(one).fold(Self::NONE, Self::join)
    }

    fn join(self, other: Self) -> Self {
        Self {
            ratios: [self.ratios[0].min(other.ratios[0]), self.ratios[1].max(other.ratios[1])],
            least: self.least.min(other.least),
            largest: self.largest.max(other.largest),
        }
    }
}

pub(super) fn estimate_directly(p: &Sparse, period: usize, control: &Control) -> Result<Estimate> {
    let negative =
        |i: usize| p.weights[p.row(i)].iter().map(|weight| (-weight).max(0.0)).sum::<f64>();
    let lift = (0..p.n()).map(negative).fold(0.0, f64::max);
    if !p.weights.iter().all(|weight| (weight + lift).is_finite()) {
        return Err(Error::Range { what: "the difference of two entries" });
    }
    let degree = (0..p.n()).map(|i| p.row(i).len()).max().unwrap_or(0);
    let lifted =
        Lifted { p, tiles: Tiles::new(p), lift, noise: (degree + 6) as f64 * f64::EPSILON };

    let mut x = in_huge_pages(vec![0.0; p.n()]);
    x.fill(1.0);
    let damping = if period == 1 { 0.01 } else { 0.5 };
    let mut ratios = lifted.power(&mut x, damping, QUICK_STEPS, control)?;
    if ratios.is_none() {
        ratios = lifted.by_newton(&mut x, elimination_budget(p), control)?;
    }
    if ratios.is_none() {
        ratios = lifted.noda(&mut x, control)?;
    }
    if ratios.is_none() {
        ratios = lifted.by_newton(&mut x, PATIENT_BUDGET, control)?;
    }
    if ratios.is_none() {
        ratios = lifted.power(
            &mut x,
            0.5,
            (LAST_RESORT / (p.cols.len() + 1000)).min(1 << 20),
            control,
        )?;
    }
    let [low, high] = ratios.ok_or(Error::NotConverged { what: "the root of a class" })?;
    // A negative diagonal entry is a term that cancels, so the error is relative to it as well.
    // The noise has room for the rounding of the first subtraction, and a step outwards covers the second.
    let error = lifted.noise * high + 2.0 * lifted.noise * lift;
    Ok(Estimate {
        bounds: [(low - error - lift).next_down(), (high + error - lift).next_up()],
        vector: lifted.determines(&x, high).then_some(x),
    })
}

impl Lifted<'_> {
    fn gap(&self, [low, high]: [f64; 2]) -> f64 {
        (high - low) / high.max(self.lift)
    }

    /// The extreme ratios, if the damped power method brings them together within `steps`.
    fn power(
        &self,
        x: &mut [f64],
        damping: f64,
        steps: usize,
        control: &Control,
    ) -> Result<Option<[f64; 2]>> {
        let (mut y, mut earlier) = (in_huge_pages(vec![0.0; x.len()]), f64::INFINITY);
        let stride = if steps > QUICK_STEPS { steps / 20 } else { 40 };
        for step in 0..steps {
            match &self.tiles {
                Some(tiles) => tiles.multiply(self.lift, x, &mut y),
                None => multiply(self.p, self.lift, x, &mut y),
            }
            let Extremes { ratios, least, largest } = Extremes::of(x, &y);
            // Above this, underflow in a product is far below the rounding of its sum.
            if !(least > 1e-250 && largest < 1e250) {
                x.fill(1.0);
                return Ok(None);
            }
            let gap = self.gap(ratios);
            if gap <= 8.0 * f64::EPSILON || gap <= self.noise && (x.len() > 1000 || step % 8 == 0) {
                return Ok(Some(ratios));
            }
            if step % stride == 0 {
                let needed = stride as f64 * (self.noise / gap).ln() / (gap / earlier).ln();
                if step > stride && !(gap < earlier && needed <= (steps - step) as f64) {
                    return Ok((gap <= ACCEPTED_GAP * 0.01).then_some(ratios));
                }
                earlier = gap;
            }
            if x.len() > 1000 {
                control.report("finding a root", gap.ln() / f64::EPSILON.ln())?;
            }
            let shift = damping * (ratios[0] * ratios[1]).sqrt().min(largest);
            let scale = (largest + shift).recip();
            let advance = |(x, y): (&mut [f64], &[f64])| {
                x.iter_mut().zip(y).for_each(|(x, y)| *x = (y + shift * *x) * scale)
            };
            if x.len() <= RUN {
                advance((x, &y))
            } else {
                x.par_chunks_mut(RUN).zip(y.par_chunks(RUN)).for_each(advance)
            }
        }
        Ok(None)
    }

    /// Whether all vertices reach one part through arcs that are not weak. Otherwise the error of x
    /// is that of the root over the share of a weak arc.
    fn determines(&self, x: &[f64], root: f64) -> bool {
        let (p, least) = (self.p, |values: &[f64]| {
            values.iter().fold(f64::INFINITY, |least, x| least.min(x.abs()))
        });
        if least(&p.weights) * least(x) >= 2.0 * WEAK_SHARE * root {
            return true;
        }
        let is_strong = |i: usize, k: usize| {
            x[i] < 1e-250 || p.weights[k] * x[p.cols[k] as usize] >= WEAK_SHARE * root * x[i]
        };
        let strong =
            |i: usize| p.row(i).filter(move |&k| is_strong(i, k)).map(|k| p.cols[k] as usize);
        let (part, count) = components(p.n(), strong);
        let mut closed = vec![true; count];
        (0..p.n())
            .filter(|&i| strong(i).any(|j| part[j] != part[i]))
            .for_each(|i| closed[part[i] as usize] = false);
        closed.into_iter().filter(|&closed| closed).count() == 1
    }

    /// Inverse iteration at the upper bound (Noda), with iterative solves. It suits a class of a few
    /// large communities, which is slow to mix and fills in.
    fn noda(&self, x: &mut [f64], control: &Control) -> Result<Option<[f64; 2]>> {
        let mut y = vec![0.0; x.len()];
        for _ in 0..NODA_STEPS {
            multiply(self.p, self.lift, x, &mut y);
            let high = x.iter().zip(&y).fold(0f64, |high, (x, y)| high.max(y / x));
            y.copy_from_slice(x);
            match krylov::solve(self.p, high * (1.0 + 1e-13) - self.lift, &mut y, control) {
                Err(Error::NotConverged { .. }) => break,
                result => result?,
            }
            let largest = y.iter().copied().fold(0.0, f64::max);
            x.iter_mut().zip(&y).for_each(|(x, y)| *x = (y / largest).max(1e-30));
            if let Some(ratios) = self.power(x, 0.5, QUICK_STEPS, control)? {
                return Ok(Some(ratios));
            }
        }
        Ok(None)
    }

    fn by_newton(
        &self,
        x: &mut Vec<f64>,
        budget: u64,
        control: &Control,
    ) -> Result<Option<[f64; 2]>> {
        Ok(within_budget(self.newton(budget, control))?.flatten().map(
            |(Scaled(scaled), ratios)| {
                let top = scaled.iter().map(|entry| entry.1).max().unwrap_or(0);
                *x = scaled
                    .iter()
                    .map(|&(mantissa, exponent)| times_power_of_two(mantissa, exponent - top))
                    .collect();
                ratios
            },
        ))
    }

    /// Newton's method on `log (P x)_i - log x_i = log ρ`, in the logarithms of x. The equations are
    /// convex, so it converges from any start, and on a cycle they are linear.
    fn newton(&self, budget: u64, control: &Control) -> Result<Option<(Scaled, [f64; 2])>> {
        let (n, mut before) = (self.p.n(), f64::INFINITY);
        let mut x = Scaled(vec![(1.0, 0); n]);
        for _ in 0..NEWTON_STEPS {
            control.report("finding a slow root", 0.0)?;
            let (rows, sums): (Vec<_>, Vec<(f64, i64)>) =
                (0..n).map(|i| self.stochastic_row(&x, i)).unzip();
            let ratios = sums.iter().map(|&(sum, exponent)| times_power_of_two(sum, exponent));
            // The least and the greatest would pass over a NaN.
            if ratios.clone().any(f64::is_nan) {
                return Ok(None);
            }
            let ratios = ratios.fold([f64::INFINITY, 0f64], |[low, high], ratio| {
                [low.min(ratio), high.max(ratio)]
            });
            let gap = self.gap(ratios);
            if ratios[0] > 1e-290
                && (gap <= self.noise || gap <= ACCEPTED_GAP && gap > before / 2.0)
            {
                return Ok(Some((x, ratios)));
            }
            before = gap;

            let budget = Budget::new(budget, control);
            let factor = Factor::new(vec![1.0 + DISCOUNT; n], rows, &budget)?;
            let budget = Budget::new(u64::MAX, control);
            let logs: Vec<f64> = sums
                .iter()
                .map(|&(sum, e)| (sum / sums[0].0).ln() + (e - sums[0].1) as f64 * LN_2)
                .collect();
            // The solution is a constant over the discount, plus the step. Two rounds remove that.
            let (mut step, mut mean) = (vec![0.0; n], 0.0);
            for _ in 0..3 {
                mean += DISCOUNT * step[0];
                step = logs.iter().map(|log| log - mean).collect();
                factor.solve(&mut step, &budget)?;
            }
            for ((mantissa, exponent), change) in
                x.0.iter_mut().zip(step.iter().map(|change| change - step[0]))
            {
                let whole = (change / LN_2).round().clamp(-1e15, 1e15);
                let moved = *mantissa * (change - whole * LN_2).clamp(-1.0, 1.0).exp();
                let shift = binary_exponent(moved);
                (*mantissa, *exponent) =
                    (times_power_of_two(moved, -shift), *exponent + whole as i64 + shift);
            }
        }
        Ok(None)
    }

    /// The terms of `(P x)_i / x_i` over their sum, and that sum with its exponent.
    fn stochastic_row(&self, Scaled(x): &Scaled, i: usize) -> (Vec<(u32, f64)>, (f64, i64)) {
        let entries = || self.p.row(i).map(|k| (self.p.cols[k], self.p.weights[k]));
        let diagonal = entries()
            .filter(|entry| entry.0 as usize == i)
            .fold(self.lift, |sum, entry| sum + entry.1);
        let terms = || {
            entries()
                .filter(|entry| entry.0 as usize != i)
                .chain((diagonal > 0.0).then_some((i as u32, diagonal)))
        };
        let exponent = |(j, weight): (u32, f64)| binary_exponent(weight) + x[j as usize].1 - x[i].1;
        let top = terms().map(exponent).max().unwrap_or(0);
        let term = |(j, weight): (u32, f64)| {
            let mantissa =
                times_power_of_two(weight, -binary_exponent(weight)) * x[j as usize].0 / x[i].0;
            (j, times_power_of_two(mantissa, exponent((j, weight)) - top))
        };
        let mut row: Vec<(u32, f64)> = terms().map(term).collect();
        let sum: f64 = row.iter().map(|term| term.1).sum();
        row.iter_mut().for_each(|term| term.1 /= sum);
        (row, (sum, top))
    }
}

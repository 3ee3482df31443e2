//! The root of a class by elimination, however slowly the class mixes.
//!
//! `t I - P` has positive pivots just if t is above the root, so each elimination halves an interval
//! at worst. One that succeeds gives `G = (t I - P)⁻¹`, and with it Noda's upper bound and Newton's
//! lower bound, which both converge quadratically. These only steer: the ratios prove the result.

use markov_gth::engine::{Budget, ClassMatrix, Factors, best_pin, greater, lesser};
use matrix_kit::Result;
use matrix_kit::engine::num::{Real, Wide};
use matrix_kit::engine::parallel;

use crate::pair::{Checked, Pair};

/// The most solves with the last factors, to bring the ratios together.
const LAST_SOLVES: usize = 200;

struct Search<'a, R> {
    matrix: &'a ClassMatrix<'a, R>,
    budget: &'a Budget<'a>,
    /// Positive vectors that approach the right and the left eigenvector.
    right: Vec<R>,
    left: Vec<R>,
    low: R,
    high: R,
}

/// The pair, to the precision of the matrix, from any positive vector.
pub(super) fn search<R: Real>(
    matrix: &ClassMatrix<R>,
    start: Vec<R>,
    budget: &Budget,
) -> Result<Pair<R>> {
    let [low, high] = matrix.ratios(&start, budget)?.bounds;
    let low = matrix.diagonal.iter().cloned().fold(low, greater);
    let one = matrix.number(Wide::ONE);
    let left = start.iter().map(|x| one.over(x)).collect();
    let mut search = Search { matrix, budget, right: start, left, low, high };

    // The next shift is `2^-boldness` of the way from the lower bound to the upper.
    let (mut boldness, mut least_units) = (0, 4.0);
    let mut resolution = search.resolution(least_units);
    // A lower bound that has hardly moved is likely to be as close to the root.
    let mut last_gain = None;
    loop {
        budget.control.report("finding a slow root", 0.0)?;
        let step = search.high.minus(&search.low).to_wide() * Wide::power_of_two(-boldness);
        let step = last_gain.take().map_or(step, |gain: Wide| step.min(gain * 2.0));
        let shift = search.low.plus(&matrix.number(step.max(resolution)));
        let Some(factors) = matrix.factor(&shift, None, R::clone, budget)? else {
            // Rounding can make the elimination fail a little above the root.
            if step <= resolution {
                least_units *= 2.0;
            }
            search.high = greater(search.high, shift.clone());
            search.low = shift;
            resolution = search.resolution(least_units);
            boldness = (boldness / 4).max(1);
            continue;
        };
        let gain = search.narrow(&shift, &factors)?;
        last_gain = (gain >= -resolution).then_some(gain);
        resolution = search.resolution(least_units);
        if shift.minus(&search.low).to_wide() <= resolution * 2.0 {
            return search.finish(&factors);
        }
        boldness = (2 * boldness).clamp(2, 1 << 20);
    }
}

impl<R: Real> Search<'_, R> {
    /// The mean size of the diagonal where the walk of the two vectors spends its time.
    fn stiffness(&self) -> Wide {
        let (mut weighted, mut total) = (Wide::ZERO, Wide::ZERO);
        for ((x, y), diagonal) in self.right.iter().zip(&self.left).zip(&self.matrix.diagonal) {
            let share = x.size() * y.size();
            weighted += share * diagonal.size();
            total += share;
        }
        weighted / total
    }

    /// This many times about what rounding moves the root by.
    fn resolution(&self, units: f64) -> Wide {
        let size = self.low.size().max(self.high.size() * 1e-3) + self.stiffness();
        size * R::unit(self.matrix.bits) * units
    }

    /// `G right` and `Gᵀ left`.
    fn solve(&self, factors: &Factors<R>, right: &[R], left: &[R]) -> Result<(Vec<R>, Vec<R>)> {
        let entries = self.matrix.plan(self.budget.control)?.entries();
        self.budget.pay(2 * R::cost(self.matrix.bits) * entries as u64)?;
        Ok(if entries < 10_000 {
            (factors.solve(right), factors.solve_transposed(left))
        } else {
            parallel::join(|| factors.solve(right), || factors.solve_transposed(left))
        })
    }

    /// The column and the row of G at a vertex.
    fn solve_at(&self, factors: &Factors<R>, pin: usize) -> Result<(Vec<R>, Vec<R>)> {
        let mut unit = vec![R::default(); self.matrix.n()];
        unit[pin] = self.matrix.number(Wide::ONE);
        self.solve(factors, &unit, &unit)
    }

    /// Improves both vectors and both bounds, with the factors at a shift above the root. Returns
    /// how far Newton's bound lies above the lower bound that there was.
    fn narrow(&mut self, shift: &R, factors: &Factors<R>) -> Result<Wide> {
        // The ratios of `G x` are `t - x_i / (G x)_i` (Noda).
        let (right, left) = self.solve(factors, &self.right, &self.left)?;
        let drops = self.right.iter().zip(&right).map(|(before, after)| before.over(after));
        let least_drop = drops.reduce(lesser).unwrap_or_default();
        self.high = lesser(self.high.clone(), shift.minus(&least_drop));
        (self.right, self.left) = (right, left);

        let newton = self.newton_bound(shift, factors)?;
        let gain = newton.minus(&self.low).to_wide();
        self.low = lesser(greater(self.low.clone(), newton), self.high.clone());
        Ok(gain)
    }

    /// At the pin k, `1 / G_kk = t - p_kk - r(t)`, where r sums the weights of the walks that return
    /// to k. That is concave and `log r` is convex, so Newton's step on either lands below the root.
    fn newton_bound(&self, shift: &R, factors: &Factors<R>) -> Result<R> {
        let matrix = self.matrix;
        let pin = best_pin(&self.right, &self.left);
        let (column, row) = self.solve_at(factors, pin)?;
        let others = (0..matrix.n()).filter(|&i| i != pin);
        let elsewhere = others.fold(R::default(), |sum, i| sum.plus(&column[i].times(&row[i])));
        let own = &column[pin];
        let plain = shift.minus(&own.over(&elsewhere.plus(&own.times(own))));

        // Far from the root r is like a high power of t, as on a cycle, and logarithms do better.
        let arcs = matrix.p.arcs(pin).filter(|&(j, _)| j != pin);
        let terms = arcs.map(|(j, k)| matrix.entries[k].size() * column[j].size());
        let returning = terms.fold(Wide::ZERO, |sum, term| sum + term) / own.size();
        let room = shift.minus(&matrix.diagonal[pin]).size();
        let excess = (room / returning).ln();
        if excess < 1e-3 {
            return Ok(plain);
        }
        // The variable is the logarithm of t, counted from the least diagonal entry.
        let base = matrix.diagonal.iter().cloned().reduce(lesser).unwrap_or_default();
        let reach = shift.minus(&base).size();
        let slope = reach / room + reach * elsewhere.size() / (own.size() * own.size() * returning);
        let step = (Wide::from(excess * (1.0 + 1e-9)) / slope).to_f64();
        let logarithmic = if step < 1.0 {
            shift.plus(&matrix.number(reach * (-step).exp_m1()))
        } else {
            base.plus(&matrix.number(reach * (-step).exp()))
        };
        Ok(greater(plain, logarithmic))
    }

    /// Inverse iteration at a shift just above the root. It starts from the column of the pin, which
    /// has the smallest entries about right already.
    fn finish(mut self, factors: &Factors<R>) -> Result<Pair<R>> {
        let mut pin = best_pin(&self.right, &self.left);
        let mut restart = true;
        let mut solves = 0;
        let checked = loop {
            if restart {
                (self.right, self.left) = self.solve_at(factors, pin)?;
            }
            (self.right, self.left) = self.solve(factors, &self.right, &self.left)?;
            solves += 1;
            let share = |i: usize| self.right[i].size() * self.left[i].size();
            let best = best_pin(&self.right, &self.left);
            restart = share(best) > share(pin) * 1e3 && solves < LAST_SOLVES / 2;
            pin = best;
            if !restart {
                let checked = Checked::new(self.matrix, self.right.clone(), self.budget)?;
                let ratios = checked.ratios();
                let rounding = ratios.noise * (4.0 * (solves * solves) as f64);
                if ratios.width() <= rounding || solves >= LAST_SOLVES {
                    break checked;
                }
            }
        };
        Ok(checked.into_pair(pin, self.stiffness(), self.matrix.plan.get().cloned()))
    }
}

//! Qi and Sun's Newton method on the dual, with limits on the entries.
//!
//! Over the matrices X above a floor, it minimises `|X - C|² / 2σ + Σ (x_ij - g_ij)² / 2`, where the sum is
//! over some places, and each of those `x_ij` must be within a reach of `g_ij`. With a multiplier Y on the
//! places, X is `C + σY` with its eigenvalues raised to the floor. The dual function is convex, and its
//! gradient is `X - G + Y`, with Y clamped to the reach. A fixed entry has the reach 0.

use faer::Mat;
use matrix_kit::{Control, Result};

use super::places::{Places, moved};
use crate::dense::{Spectrum, product};

const MOST_STEPS: usize = 150;
const MOST_RETREATS: usize = 12;

/// The share of the promised descent that a step must bring.
const SUFFICIENT: f64 = 1e-4;

pub(super) struct Dual {
    pub(super) centre: Mat<f64>,
    pub(super) sigma: f64,
    pub(super) floor: f64,
    pub(super) places: Places,
    pub(super) targets: Vec<f64>,
    pub(super) reaches: Vec<f64>,
}

pub(super) struct Point {
    pub(super) y: Vec<f64>,
    /// The B for which X is `C + σY + B Bᵀ`.
    pub(super) raise: Mat<f64>,
    value: f64,
    pub(super) gradient: Vec<f64>,
}

/// The derivative of the projection on the semidefinite matrices, at one matrix.
///
/// It is `H -> Q W Pᵀ + P Wᵀ Qᵀ` with `W = Ω ∘ (Qᵀ H P)`, where P has all eigenvectors and Q those of the
/// positive eigenvalues. If the negative ones are fewer, it is H less the same for those.
struct Derivative {
    all: Mat<f64>,
    few: Mat<f64>,
    /// Twice the transpose of Ω.
    weights: Mat<f64>,
    are_negative: bool,
}

impl Derivative {
    fn new(Spectrum { values, vectors: all }: Spectrum) -> Self {
        let (n, negatives) = (values.len(), values.partition_point(|&value| value < 0.0));
        let are_negative = 2 * negatives <= n;
        let own = if are_negative { 0..negatives } else { negatives..n };
        let weights = Mat::from_fn(n, own.len(), |l, k| {
            let value = values[own.start + k];
            if own.contains(&l) { 1.0 } else { 2.0 * value / (value - values[l]) }
        });
        Self { few: all.subcols(own.start, own.len()).to_owned(), all, weights, are_negative }
    }

    fn apply(&self, places: &Places, h: &[f64]) -> Vec<f64> {
        let mut inner = product(self.all.transpose(), places.times(h, &self.few).as_ref());
        for k in 0..inner.ncols() {
            let column = inner.col_as_slice_mut(k).iter_mut();
            column.zip(self.weights.col_as_slice(k)).for_each(|(x, weight)| *x *= weight);
        }
        let part = places.sample(&self.few, &product(self.all.as_ref(), inner.as_ref()));
        if self.are_negative { moved(h, -1.0, &part) } else { part }
    }

    /// About the diagonal of that map.
    fn diagonal(&self, places: &Places) -> Vec<f64> {
        let squared = |a: &Mat<f64>| Mat::from_fn(a.nrows(), a.ncols(), |i, k| a[(i, k)].powi(2));
        let part = places.sample(
            &squared(&self.few),
            &product(squared(&self.all).as_ref(), self.weights.as_ref()),
        );
        part.into_iter().map(|x| if self.are_negative { 1.0 - x } else { x }.max(1e-6)).collect()
    }
}

impl Dual {
    /// `C + σY`.
    fn shifted(&self, y: &[f64]) -> Mat<f64> {
        let mut a = self.centre.clone();
        self.places.add_to(&mut a, self.sigma, y);
        a
    }

    pub(super) fn matrix(&self, point: &Point) -> Mat<f64> {
        let mut x = self.shifted(&point.y);
        let raise = product(point.raise.as_ref(), point.raise.transpose());
        for k in 0..x.ncols() {
            x.col_as_slice_mut(k)
                .iter_mut()
                .zip(raise.col_as_slice(k))
                .for_each(|(x, more)| *x += more);
        }
        x
    }

    fn at(&self, y: Vec<f64>) -> Result<(Point, Spectrum)> {
        let mut spectrum = Spectrum::of(&self.shifted(&y))?;
        spectrum.values.iter_mut().for_each(|value| *value -= self.floor);
        let negatives = spectrum.values.partition_point(|&value| value < 0.0);
        let raise = spectrum.weighted(negatives, |value| (-value).sqrt());

        let mut gradient = self.places.sample(&raise, &raise);
        let squares: f64 = spectrum.values[negatives..].iter().map(|value| value * value).sum();
        let mut value = squares / (2.0 * self.sigma);
        for (k, &(i, j)) in self.places.list.iter().enumerate() {
            let clamped = y[k].clamp(-self.reaches[k], self.reaches[k]);
            gradient[k] += self.centre[(i, j)] - self.targets[k] + self.sigma * y[k] + clamped;
            let own = clamped * (y[k] - clamped / 2.0) - y[k] * self.targets[k];
            value += if i == j { own + y[k] * self.floor } else { 2.0 * own };
        }
        Ok((Point { y, raise, value, gradient }, spectrum))
    }

    fn direction(
        &self,
        point: &Point,
        spectrum: Spectrum,
        damping: f64,
        control: &Control,
    ) -> Result<Vec<f64>> {
        let (derivative, size) = (Derivative::new(spectrum), self.places.norm(&point.gradient));
        let curvature =
            |(y, reach): (&f64, &f64)| f64::from(y.abs() < *reach) + damping * size.min(1.0);
        let own = Vec::from_iter(point.y.iter().zip(&self.reaches).map(curvature));
        let diagonal = moved(&own, self.sigma, &derivative.diagonal(&self.places));
        let apply = |h: &[f64]| {
            let plain = Vec::from_iter(h.iter().zip(&own).map(|(h, own)| h * own));
            moved(&plain, self.sigma, &derivative.apply(&self.places, h))
        };
        let precondition = |r: &[f64]| r.iter().zip(&diagonal).map(|(r, d)| r / d).collect();
        self.places.descend(
            &point.gradient,
            (0.1 * size).clamp(1e-6, 1e-2),
            &apply,
            &precondition,
            control,
        )
    }

    /// Goes from y until the gradient is within the tolerance, or no step helps. It ends early with what
    /// `stop` finds in a point.
    pub(super) fn minimise<T>(
        &self,
        y: Vec<f64>,
        tolerance: f64,
        stop: &dyn Fn(&Mat<f64>) -> Option<T>,
        control: &Control,
    ) -> Result<Result<Point, T>> {
        control.report("finding eigenvectors", 0.0)?;
        let ((mut point, mut spectrum), mut damping) = (self.at(y)?, 1e-4);
        let first = self.places.row_norm(&point.gradient);
        for _ in 0..MOST_STEPS {
            if let Some(found) = stop(&point.raise) {
                return Ok(Err(found));
            }
            let miss = self.places.row_norm(&point.gradient);
            if miss <= tolerance {
                break;
            }
            control.report(
                "repairing",
                ((first / miss).ln() / (first / tolerance).ln()).max(0.0).sqrt(),
            )?;
            let direction = self.direction(&point, spectrum, damping, control)?;
            let Some((next, retreats)) = self.step(&point, &direction, control)? else { break };
            (point, spectrum) = next;
            damping = (damping * if retreats == 0 { 0.1 } else { 10f64.powi(retreats as i32) })
                .clamp(1e-12, 1e2);
        }
        Ok(Ok(point))
    }

    /// The first point along the direction that is better, and how many were not.
    fn step(
        &self,
        from: &Point,
        direction: &[f64],
        control: &Control,
    ) -> Result<Option<((Point, Spectrum), usize)>> {
        let (slope, size) =
            (self.places.dot(&from.gradient, direction), self.places.norm(&from.gradient));
        // Near the end the values differ only by their rounding, and the gradient must judge.
        let is_flat = -slope < 1e-12 * from.value.abs().max(self.centre.nrows() as f64);
        for retreats in 0..MOST_RETREATS {
            control.check()?;
            let length = 0.3f64.powi(retreats as i32);
            let (next, spectrum) = self.at(moved(&from.y, length, direction))?;
            let is_better = match is_flat {
                true => self.places.norm(&next.gradient) < size,
                false => next.value <= from.value + SUFFICIENT * length * slope,
            };
            if is_better {
                return Ok(Some(((next, spectrum), retreats)));
            }
        }
        Ok(None)
    }
}

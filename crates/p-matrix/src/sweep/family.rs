//! An enclosure of many Schur complements, and what one more index makes of it.
//!
//! Each member is `A + P F + N`: the rest of the matrix, the basis times an update, and a small remainder.
//! Let p be the first row of P. Its other rows are `Q α`, and the column below the pivot of A is `Q β`,
//! once N has taken up what Q misses. Write `X₀` for the first column of X, and `X₁` for the others.
//!
//! Without the index, the new update is `α F₁`. With it, and with no remainder, it is
//!
//! ```text
//! g(F) = α F₁ - γ r₁,   where   r = (first row of A) + p F   and   γ = (β + α F₀) / r₀.
//! ```
//!
//! Plain intervals would lose the cancellation in that. So for `F = M + δ`, with M the midpoint, it is taken as
//!
//! ```text
//! γ(F) = γ(M) + (α - γ(M) p) δ₀ / r₀(F),
//! g(F) = g(M) + (α - γ(F) p) (δ₁ - δ₀ r₁(M) / r₀(M)),
//! ```
//!
//! and both are exact. Now let n be the first row of N, and `u = (r₁ + n₁) / (r₀ + n₀)` the true row over its
//! pivot. The update also loses `γ (n₁ - n₀ u)`, and the other rows of N become `N₁ - N₀ u`.

use matrix_kit::engine::verified::{Interval, ULP, larger, raised};
use ndarray::{Array1, Array2, Zip, s};

use super::step::Step;

pub(super) struct Family {
    /// F, with a row for each column of the basis.
    update: Array2<Interval>,
    /// A bound on each entry of N.
    remainder: Array2<f64>,
}

impl Family {
    /// That of a matrix whose entries were rounded to these.
    pub(super) fn of_matrix(a: &Array2<f64>) -> Self {
        let update = Array2::from_elem((0, a.ncols()), Interval::point(0.0));
        Self { update, remainder: a.mapv(|x| raised(ULP * x.abs())) }
    }

    /// The first rows of its members.
    pub(super) fn first_row(&self, step: &Step) -> Array1<Interval> {
        row_with(&self.update, step) + self.remainder.row(0).mapv(Interval::around_zero)
    }

    /// The complements without the next index and with it, unless its pivot may not be positive.
    pub(super) fn children(mut self, step: &Step) -> Option<[Self; 2]> {
        let row = self.first_row(step);
        if !row[0].is_positive() {
            return None;
        }
        let ratios = row.slice(s![1..]).mapv(|x| (x / row[0]).size());
        self.take_up_the_misses(step);

        let without = Self {
            update: carried(&self.update, step).slice_move(s![.., 1..]),
            remainder: self.remainder.slice(s![1.., 1..]).to_owned(),
        };
        let mut with =
            Self { update: self.eliminated(step, &ratios), remainder: without.remainder.clone() };
        let firsts = self.remainder.slice(s![1.., 0]);
        for (mut bounds, first) in with.remainder.rows_mut().into_iter().zip(firsts) {
            bounds.zip_mut_with(&ratios, |bound, ratio| *bound = raised(*bound + first * ratio));
        }
        Some([without, with])
    }

    /// Grows to hold the members of another.
    pub(super) fn absorb(&mut self, other: &Self) {
        self.update.zip_mut_with(&other.update, |x, &y| *x = x.hull(y));
        self.remainder.zip_mut_with(&other.remainder, |x, &y| *x = larger(*x, y));
    }

    /// Moves what the new basis misses into the remainder.
    fn take_up_the_misses(&mut self, step: &Step) {
        let sizes = self.update.mapv(Interval::size);
        let mut below = self.remainder.slice_mut(s![1.., ..]);
        for (mut bounds, misses) in below.rows_mut().into_iter().zip(step.misses.rows()) {
            for (sizes, miss) in sizes.rows().into_iter().zip(misses) {
                bounds.zip_mut_with(&sizes, |bound, size| *bound = raised(*bound + miss * size));
            }
            bounds[0] = raised(bounds[0] + misses[step.head.len()]);
        }
    }

    /// The update with the index. The ratios bound u.
    fn eliminated(&self, step: &Step, ratios: &Array1<f64>) -> Array2<Interval> {
        let rank = step.head.len();
        let midpoint = self.update.mapv(|x| Interval::point(x.mid));
        let deviation = self.update.mapv(|x| Interval::around_zero(x.radius));
        let mid_row = row_with(&midpoint, step);
        let pivot = mid_row[0] + dot(step.head.mapv(Interval::point), deviation.column(0));
        let reduced_deviation = Array2::from_shape_fn((rank, ratios.len()), |(t, j)| {
            deviation[[t, j + 1]] - deviation[[t, 0]] * (mid_row[j + 1] / mid_row[0])
        });
        let first_remainders = self.remainder.row(0);
        let reduced_remainder =
            Zip::from(first_remainders.slice(s![1..])).and(ratios).map_collect(|bound, ratio| {
                Interval::around_zero(raised(bound + first_remainders[0] * ratio))
            });

        let mut update = carried(&midpoint, step);
        for (mut row, coordinates) in update.rows_mut().into_iter().zip(step.coordinates.rows()) {
            // This row of `α - γ p`.
            let slopes = |multiplier: Interval| {
                Array1::from_shape_fn(rank, |t| {
                    Interval::point(coordinates[t]) - multiplier * Interval::point(step.head[t])
                })
            };
            let mid_multiplier = (Interval::point(coordinates[rank]) + row[0]) / mid_row[0];
            let multiplier =
                mid_multiplier + dot(slopes(mid_multiplier), deviation.column(0)) / pivot;
            let slopes = slopes(multiplier);
            for j in 0..ratios.len() {
                row[j + 1] = row[j + 1] - mid_multiplier * mid_row[j + 1]
                    + dot(slopes.iter().copied(), reduced_deviation.column(j))
                    - multiplier * reduced_remainder[j];
            }
        }
        update.slice_move(s![.., 1..])
    }
}

/// The sum of the products, as far as the shorter list goes.
fn dot<'a>(
    left: impl IntoIterator<Item = Interval>,
    right: impl IntoIterator<Item = &'a Interval>,
) -> Interval {
    left.into_iter().zip(right).map(|(x, &y)| x * y).sum()
}

/// The row r for an update.
fn row_with(update: &Array2<Interval>, step: &Step) -> Array1<Interval> {
    let head = || step.head.iter().copied().map(Interval::point);
    Array1::from_shape_fn(step.row.len(), |j| {
        Interval::point(step.row[j]) + dot(head(), update.column(j))
    })
}

/// `α F`.
fn carried(update: &Array2<Interval>, step: &Step) -> Array2<Interval> {
    Array2::from_shape_fn((step.coordinates.nrows(), update.ncols()), |(t, j)| {
        dot(step.coordinates.row(t).into_iter().copied().map(Interval::point), update.column(j))
    })
}

//! The condensed Cauchon algorithm (Adm and Garloff, Algorithm 3.2), written once for every
//! arithmetic.
//!
//! In each row, a column needs only the nearest live column to its right. So the columns are cut
//! into groups, and a band of rows passes through them from right to left, with the next bands
//! close behind. Threads then meet once for each tile, and a tile stays in the cache.

use std::cmp::Ordering;

use matrix_kit::engine::linalg::Line;
use matrix_kit::{Control, Result};

use super::Signs;
use super::pipeline::{self, Stage};

type Place = (usize, usize);

/// The sign of a reduced entry, if it is known, and whatever else the caller wants to keep of it.
pub(super) type Seen<P> = (Option<Ordering>, P);

/// About the nanoseconds of a tile. A sweep of only a few stays on the calling thread.
const TILE_COST: usize = 100_000;

/// A tile has at least this side, since each of its rows copies a line.
const LEAST_SIDE: usize = 4;

/// The bands and the groups that each thread should find to do.
const SLACK: usize = 4;

/// How a sweep is cut.
#[derive(Clone, Copy)]
struct Tiling {
    rows: usize,
    cols: usize,
    /// The bands that are under way at once.
    ahead: usize,
}

impl Tiling {
    fn new<L: Line>(lines: &[L], rows: usize) -> Self {
        let row_cost: usize = lines.iter().map(L::cost).sum();
        if row_cost.saturating_mul(rows) < 8 * TILE_COST || rayon::current_num_threads() == 1 {
            return Self { rows: 1, cols: lines.len().max(1), ahead: 1 };
        }
        let ahead = SLACK * rayon::current_num_threads();
        let steps = (TILE_COST * lines.len() / row_cost).max(LEAST_SIDE.pow(2));
        let rows = steps.isqrt().min(rows / ahead).max(1);
        Self { rows, cols: (steps / rows).min(lines.len() / ahead).max(1), ahead }
    }
}

/// A row on its way from right to left.
struct Row<L, P> {
    index: usize,
    width: usize,
    /// Its last live line so far, as that was before this row.
    neighbour: Option<L>,
    seen: Vec<Seen<P>>,
}

impl<L: Line, P> Row<L, P> {
    /// Takes the step of this row in the lines from column `first` on.
    fn pass(
        &mut self,
        lines: &mut Vec<L>,
        first: usize,
        look: impl Fn(Place, &L) -> Seen<P>,
        control: &Control,
    ) -> Result<()> {
        lines.truncate(self.width.saturating_sub(first));
        let seen = lines.iter().enumerate().map(|(k, line)| look((self.index, first + k), line));
        self.seen.extend(seen.rev());
        if self.index == 0 {
            return Ok(());
        }
        // From the left, so that each line is still old when it serves as a neighbour.
        let (mut waiting, mut leftmost): (Option<&mut L>, _) = (None, None);
        for (line, seen) in lines.iter_mut().zip(self.seen.iter().rev()) {
            if seen.0 != Some(Ordering::Greater) {
                line.pop();
                continue;
            }
            control.check()?;
            match waiting {
                Some(left) => left.eliminate(line),
                None => leftmost = (first > 0).then(|| line.clone()),
            }
            waiting = Some(line);
        }
        if let Some(line) = waiting {
            match std::mem::replace(&mut self.neighbour, leftmost) {
                Some(neighbour) => line.eliminate(&neighbour),
                None => line.pop(),
            }
        }
        Ok(())
    }
}

/// Reduces the matrix whose columns are `lines`, and fills in `signs` up to the first fault.
///
/// `look` sees each reduced entry as the pivot of a line, perhaps some rows early. `accept` then
/// gets what it saw, in the order of [`Signs`]. An entry of unknown sign that it accepts is taken for
/// zero. If it refuses one, the sweep stops and returns `None`.
pub(super) fn sweep<L: Line, P: Send>(
    lines: Vec<L>,
    signs: Signs,
    (stage, control): (&'static str, &Control),
    look: impl Fn(Place, &L) -> Seen<P> + Sync,
    accept: impl FnMut(&Signs, Place, Seen<P>) -> Result<bool> + Send,
) -> Result<Option<Signs>> {
    Tiling::new(&lines, signs.white().nrows()).sweep(lines, signs, (stage, control), look, accept)
}

impl Tiling {
    fn sweep<L: Line, P: Send>(
        self,
        mut lines: Vec<L>,
        mut signs: Signs,
        (stage, control): (&'static str, &Control),
        look: impl Fn(Place, &L) -> Seen<P> + Sync,
        mut accept: impl FnMut(&Signs, Place, Seen<P>) -> Result<bool> + Send,
    ) -> Result<Option<Signs>> {
        let (rows, look, mut accepted) = (signs.white().nrows(), &look, true);
        let order = Vec::from_iter((0..rows).rev().map(|i| (i, signs.width(i))));
        let row = |&(index, width): &Place| Row {
            index,
            width,
            neighbour: None,
            seen: Vec::with_capacity(width),
        };
        let bands = order.chunks(self.rows).map(|band| Vec::from_iter(band.iter().map(row)));

        let mut stages: Vec<Stage<Vec<Row<L, P>>>> = Vec::new();
        for first in (0..lines.len()).step_by(self.cols).rev() {
            let mut group = lines.split_off(first);
            stages.push(Box::new(move |band| {
                band.iter_mut().try_for_each(|row| row.pass(&mut group, first, look, control))?;
                Ok(true)
            }));
        }
        stages.push(Box::new(|band| {
            for Row { index: i, width, seen, .. } in band.drain(..) {
                // A row costs about the square of the number still to do.
                control.report(stage, 1.0 - (i as f64 / rows as f64).powi(3))?;
                for (j, seen) in (0..width).rev().zip(seen) {
                    let sign = seen.0.unwrap_or(Ordering::Equal);
                    accepted = accept(&signs, (i, j), seen)?;
                    if !accepted || !signs.record(i, j, sign) {
                        return Ok(false);
                    }
                }
            }
            Ok(true)
        }));
        pipeline::run(bands, stages, self.ahead)?;
        Ok(accepted.then_some(signs))
    }
}

#[cfg(test)]
mod tests {
    use matrix_kit::Rational;
    use matrix_kit::engine::linalg::{ExactLine, product};
    use matrix_kit::engine::num::Random;
    use ndarray::Array2;

    use super::*;

    /// The reduction by its definition, one entry at a time.
    fn reduced(mut a: Array2<Rational>) -> Array2<Rational> {
        for (s, t) in Vec::from_iter(ndarray::indices(a.dim())).into_iter().rev() {
            if a[[s, t]].sign().is_ne() {
                for (i, j) in ndarray::indices((s, t)) {
                    a[[i, j]] = &a[[i, j]] - &a[[i, t]] * &a[[s, j]] / &a[[s, t]];
                }
            }
        }
        a
    }

    #[test]
    fn every_tiling_sees_the_reduction() {
        let (mut random, mut finished) = (Random::new(1), 0);
        for case in 0..400 {
            let (m, symmetric) = (1 + random.below(10), case % 3 == 0);
            let mut a = Array2::from_shape_fn((m, m + random.below(5)), |(i, j)| {
                Rational::from(i == j && random.below(9) > 0)
            });
            for _ in 0..random.below(200) {
                let (j, k) = (random.below(a.ncols()), random.below(2));
                if j > 0 {
                    let sum = &a.column(j) + &a.column(j - 1);
                    a.column_mut(j - k).assign(&sum);
                }
            }
            a[[random.below(m), 0]] += &Rational::from(case % 4 == 0);
            if symmetric {
                a = product(&a, &a.t()).unwrap();
            }
            let (expected, mut count) = (reduced(a.clone()), 0);
            let tiling = Tiling {
                rows: 1 + random.below(4),
                cols: 1 + random.below(4),
                ahead: 1 + random.below(5),
            };
            let signs = tiling.sweep(
                a.columns().into_iter().map(ExactLine::new).collect(),
                Signs::new(a.dim(), false, symmetric),
                ("", &Control::new()),
                |place, line| (Some(line.sign()), (place, line.pivot())),
                |_, place, (_, seen)| {
                    assert_eq!(seen, (place, expected[place].clone()), "case {case}");
                    count += 1;
                    Ok(true)
                },
            );
            if signs.unwrap().unwrap().fault().is_none() {
                assert_eq!(count, if symmetric { m * (m + 1) / 2 } else { a.len() });
                finished += 1;
            }
        }
        assert!((300..400).contains(&finished), "{finished}");
    }
}

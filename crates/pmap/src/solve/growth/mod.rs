//! A start for the fit of a real matrix that is not symmetric, where noise blurs the choice between roots.
//!
//! The matrix grows by one pair of entries at a time. Once the other two sides of a triangle are placed, the sum
//! of its cycles is linear in that pair, so each pair is fitted to all such triangles at once. Where two fits
//! are about as good, both go on, in a beam of the best partial matrices.

mod order;
mod pair;

use matrix_kit::{Control, Result};
use ndarray::Array2;

use super::cycles::Cycles;
use crate::Table;
use crate::float::Float;
use order::{Step, steps};
use pair::{Triangle, cost, fits};

/// The partial matrices that are kept.
const WIDTH: usize = 64;

/// A larger matrix is not grown, as the time goes with the fourth power of its order.
const MOST_ORDER: usize = 64;

/// A partial matrix, and the sum of the squares of its errors.
#[derive(Clone)]
struct Partial {
    a: Array2<f64>,
    cost: f64,
}

/// From the minors up to order 3 of a balanced real table, unless it is too large. A sum of cycles below `noise`
/// may be zero.
pub(super) fn grown<T: Float>(
    table: &Table<T>,
    noise: f64,
    control: &Control,
) -> Result<Option<Array2<f64>>> {
    if table.n() > MOST_ORDER {
        return Ok(None);
    }
    let minor = |set: &[usize]| table.get(set).expect("the set is in the table").complex().re;
    let cycles = Cycles::new(table.n(), &minor);
    let steps = steps(&cycles, noise);
    let mut beam = vec![Partial { a: Array2::from_diag(cycles.diagonal()), cost: 0.0 }];
    for (count, Step { ends: [j, k], corners }) in steps.iter().enumerate() {
        control.report("growing the matrix", count as f64 / steps.len() as f64)?;
        let (j, k) = (*j, *k);
        let sums = Vec::from_iter(corners.iter().map(|&h| cycles.triangle([h, j, k]).0));
        let mut moves = Vec::new();
        for partial @ Partial { a, .. } in &beam {
            let triangle = |(&h, &sum): (&usize, &f64)| Triangle {
                forth: a[[h, j]] * a[[k, h]],
                back: a[[h, k]] * a[[j, h]],
                sum,
            };
            let triangles = Vec::from_iter(corners.iter().zip(&sums).map(triangle));
            for pair in fits(&triangles, cycles.pair(j, k).0, noise) {
                moves.push((
                    partial.cost + cost(&triangles, cycles.pair(j, k).0, pair),
                    partial,
                    pair,
                ));
            }
        }
        moves.sort_by(|x, y| x.0.total_cmp(&y.0));
        let extended = |(cost, partial, [x, y]): (f64, &Partial, [f64; 2])| {
            let mut a = partial.a.clone();
            (a[[j, k]], a[[k, j]]) = (x, y);
            Partial { a, cost }
        };
        beam = moves.into_iter().take(WIDTH).map(extended).collect();
    }
    Ok(beam.into_iter().next().map(|best| best.a))
}

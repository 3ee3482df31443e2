//! A class in fractions.

use matrix_kit::engine::linalg;
use matrix_kit::engine::sparse::SparseMatrix;
use matrix_kit::{Control, Rational, Result};
use ndarray::Array2;
use num_traits::{One, Zero};

use super::{Block, Bounded, Number};
use crate::Vector;
use crate::engine::markowitz::Factor;
use crate::engine::{Budget, Solver};
use crate::vector::Entries;

/// A matrix with an entry in one of this many places is solved as a dense one.
const DENSE_SHARE: usize = 8;

/// Replaces each b by the x with `-Q x = b`. The pin has no equation, and its unknown is zero.
fn solve(
    q: &SparseMatrix,
    pin: Option<usize>,
    sides: &mut [&mut Vec<Rational>],
    control: &Control,
) -> Result<()> {
    let n = q.n();
    if q.cols.len() < n * n / DENSE_SHARE {
        let budget = Budget::unlimited(control);
        let mut factor = Factor::new(q, &Rational::zero(), pin, 0.0, &budget)?;
        return sides.iter_mut().try_for_each(|side| factor.solve(side, &budget));
    }
    let mut a = Array2::default((n, n));
    for i in (0..n).filter(|&i| pin != Some(i)) {
        for (j, entry) in q.arcs(i) {
            a[[i, j]] = -q.exact(entry);
        }
    }
    let mut b = Array2::from_shape_fn((n, sides.len()), |(i, k)| sides[k][i].clone());
    if let Some(pin) = pin {
        a[[pin, pin]] = Rational::one();
        b.row_mut(pin).fill(Rational::zero());
    }
    for (side, x) in sides.iter_mut().zip(linalg::solve(&a, &b, control)?.columns()) {
        **side = x.to_vec();
    }
    Ok(())
}

impl Number for Rational {
    fn of(x: &Rational) -> Self {
        x.clone()
    }

    fn rate(p: &SparseMatrix, entry: usize) -> Self {
        p.exact(entry)
    }

    fn total(p: &SparseMatrix, entries: impl Iterator<Item = usize>) -> Self {
        entries.map(|entry| p.exact(entry)).sum()
    }

    /// The first state gets the weight 1, and the flows through the others balance.
    fn stationary(block: &Block) -> Result<Bounded<Self>> {
        let generator = block.generator();
        let mut values = vec![Rational::zero(); generator.n()];
        for (to, entry) in generator.arcs(0) {
            values[to] = generator.exact(entry);
        }
        solve(&generator.transposed(), Some(0), &mut [&mut values], block.chain.control())?;
        values[0] = Rational::one();
        Ok(Bounded { values, error: 0.0 })
    }

    fn solve(block: &Block, sides: &mut [&mut Vec<Self>]) -> Result<f64> {
        solve(&block.generator(), None, sides, block.chain.control()).map(|()| 0.0)
    }

    fn vector(values: Vec<Self>, _: f64) -> Vector {
        Vector { entries: Entries::Exact(values), infinite: Vec::new(), error: 0.0 }
    }
}

//! Exact sparse elimination of a nonsingular M-matrix, whose pivots may come in any order.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use matrix_kit::engine::sparse::SparseMatrix;
use matrix_kit::{Error, Result};

use crate::engine::{Budget, Plan, Scalar, Shape, Solver, shape};

type Line<F> = Vec<(u32, F)>;

/// The factors of `ρ I - P`.
pub struct Factor<F> {
    /// Each index with the inverse of its pivot, the multipliers of its column, and the rest of its row.
    steps: Vec<(usize, F, Line<F>, Line<F>)>,
    pin: Option<usize>,
}

/// The operations of an elimination, as far as that is worth finding out.
pub fn operations(p: &SparseMatrix, plan: impl FnOnce() -> Result<Arc<Plan>>) -> Result<f64> {
    let n = p.n();
    if n < 100 || p.cols.len() <= 2 * n {
        Ok(0.0)
    } else if n > 10_000 && p.cols.len() > 4 * n && shape(p, 1.0) == Shape::Expanding {
        // Even to order a large graph like a random one takes long. A tenth of it fills in at least.
        Ok((n as f64 / 10.0).powi(3) / 3.0)
    } else {
        Ok(plan()?.operations() / 2.0)
    }
}

/// A forecast of what the rest of an elimination costs, after `done` pivots of which the last is
/// given. The next one updates `fill` entries, so a dense matrix of that size is still to come.
fn forecast(done: usize, fill: usize, operations_left: f64, pivot: &impl Scalar) -> f64 {
    let order = (fill as f64).sqrt();
    // Numbers grow in step with the pivots, and most operations come in the first half.
    let growth = 1.0 + order / (4.0 * done as f64);
    operations_left.max(order.powi(3) / 3.0) * growth * pivot.cost() as f64
}

impl<F: Scalar> Factor<F> {
    /// Eliminates the index that makes the least fill first (Markowitz), so that paths, cycles and
    /// trees take linear time. The row and the column of a pin are those of the identity.
    /// It gives up as soon as the expected `operations` are sure to pass the budget.
    pub fn new(
        p: &SparseMatrix,
        root: &F,
        pin: Option<usize>,
        mut operations: f64,
        budget: &Budget,
    ) -> Result<Self> {
        let n = p.n();
        budget.foresee(operations * root.cost() as f64)?;
        budget.spend(p.cols.len(), root)?;
        let (mut diagonal, mut rows) = (vec![root.clone(); n], vec![Line::new(); n]);
        let (mut cols, mut heights): (Vec<Vec<u32>>, _) = (vec![Vec::new(); n], vec![0usize; n]);
        for (i, row) in rows.iter_mut().enumerate() {
            if pin == Some(i) {
                diagonal[i] = F::one();
                continue;
            }
            for (j, k) in p.arcs(i).filter(|&(j, _)| pin != Some(j)) {
                if j == i {
                    diagonal[i] = root.clone() - root.entry(p, k);
                } else {
                    row.push((j as u32, root.entry(p, k)));
                }
            }
            row.sort_by_key(|entry| entry.0);
            for &(j, _) in &*row {
                cols[j as usize].push(i as u32);
                heights[j as usize] += 1;
            }
        }
        let mut queue: BinaryHeap<_> =
            (0..n).map(|k| Reverse((rows[k].len() * heights[k], k))).collect();
        let mut steps = Vec::with_capacity(n);
        while let Some(Reverse((fill, k))) = queue.pop() {
            if rows[k].len() * heights[k] > fill {
                queue.push(Reverse((rows[k].len() * heights[k], k)));
                continue;
            }
            let (pivot, row) = (diagonal[k].clone(), std::mem::take(&mut rows[k]));
            if pivot.is_zero() {
                return Err(Error::Singular);
            } else if steps.len() >= 3 {
                budget.foresee(forecast(steps.len(), fill, operations, &pivot))?;
            }
            operations -= fill as f64;
            let (inverse, mut multipliers) = (F::one() / pivot, Vec::new());
            row.iter().for_each(|&(j, _)| heights[j as usize] -= 1);
            for i in std::mem::take(&mut cols[k]) {
                let ours = &mut rows[i as usize];
                let Ok(at) = ours.binary_search_by_key(&(k as u32), |entry| entry.0) else {
                    continue;
                };
                let multiplier = ours.remove(at).1 * inverse.clone();
                budget.spend(row.len() + 1 + ours.len() / 8, &multiplier)?;
                let mut at = 0;
                for (j, x) in &row {
                    let term = multiplier.clone() * x.clone();
                    at += ours[at..].partition_point(|entry| entry.0 < *j);
                    if *j == i {
                        diagonal[i as usize] = diagonal[i as usize].clone() - term;
                    } else if let Some((_, sum)) = ours.get_mut(at).filter(|entry| entry.0 == *j) {
                        *sum = sum.clone() + term;
                    } else {
                        ours.insert(at, (*j, term));
                        cols[*j as usize].push(i);
                        heights[*j as usize] += 1;
                    }
                }
                multipliers.push((i, multiplier));
            }
            steps.push((k, inverse, multipliers, row));
        }
        Ok(Self { steps, pin })
    }
}

impl<F: Scalar> Solver<F> for Factor<F> {
    fn solve(&mut self, x: &mut [F], budget: &Budget) -> Result<()> {
        if let Some(pin) = self.pin {
            x[pin] = F::zero();
        }
        for (k, _, multipliers, _) in &self.steps {
            let value = x[*k].clone();
            budget.spend(multipliers.len(), &value)?;
            multipliers
                .iter()
                .for_each(|(i, multiplier)| x[*i as usize].accumulate(multiplier, &value));
        }
        for (k, inverse, _, row) in self.steps.iter().rev() {
            let mut sum = x[*k].clone();
            row.iter().for_each(|(j, entry)| sum.accumulate(entry, &x[*j as usize]));
            budget.spend(row.len() + 1, &sum)?;
            x[*k] = sum * inverse.clone();
        }
        Ok(())
    }
}

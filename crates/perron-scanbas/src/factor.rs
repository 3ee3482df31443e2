//! Sparse elimination of a nonsingular M-matrix, which needs no pivoting for stability.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use matrix_kit::{Error, Result};

use crate::scalar::{Budget, Scalar};

type Line<F> = Vec<(u32, F)>;

/// The factors of `D - B`, for a diagonal D and a nonnegative B.
pub(crate) struct Factor<F> {
    /// Each index with the inverse of its pivot, the multipliers of its column, and the rest of its row.
    steps: Vec<(usize, F, Line<F>, Line<F>)>,
}

impl<F: Scalar> Factor<F> {
    /// Eliminates the index that makes the least fill first (Markowitz), so that paths, cycles and
    /// trees take linear time. `rows` are those of B, in any order and with repeats.
    pub(crate) fn new(
        mut diagonal: Vec<F>,
        mut rows: Vec<Line<F>>,
        budget: &Budget,
    ) -> Result<Self> {
        let n = rows.len();
        let (mut cols, mut heights): (Vec<Vec<u32>>, _) = (vec![Vec::new(); n], vec![0usize; n]);
        for (i, row) in rows.iter_mut().enumerate() {
            row.sort_by_key(|entry| entry.0);
            row.dedup_by(|next, kept| {
                (next.0 == kept.0).then(|| kept.1 = kept.1.clone() + next.1.clone()).is_some()
            });
            if let Ok(k) = row.binary_search_by_key(&(i as u32), |entry| entry.0) {
                diagonal[i] = diagonal[i].clone() - row.remove(k).1;
            }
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
            if pivot.is_zero() || !F::EXACT && pivot.is_negative() {
                return Err(Error::Singular);
            }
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
        Ok(Self { steps })
    }

    /// Replaces b by the x with `(D - B) x = b`.
    pub(crate) fn solve(&self, x: &mut [F], budget: &Budget) -> Result<()> {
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

//! Linear algebra on the short vectors of coordinates in the eigenspace.

use markov_gth::engine::{Budget, Scalar};
use matrix_kit::Result;
use matrix_kit::engine::num::Wide;

/// In enclosures, a vector that shrinks to this part of itself depended on those before.
const NOISE: f64 = 1e-12;

/// The combination of some columns of this length.
pub(super) fn combine<F: Scalar>(
    columns: &[Vec<F>],
    len: usize,
    weights: &[F],
    budget: &Budget,
) -> Result<Vec<F>> {
    let mut sum = vec![F::zero(); len];
    for (column, weight) in columns.iter().zip(weights).filter(|(_, weight)| !weight.is_blank()) {
        budget.spend(column.iter().filter(|x| !x.is_blank()).count(), weight)?;
        sum.iter_mut().zip(column).for_each(|(sum, x)| sum.accumulate(x, weight));
    }
    Ok(sum)
}

pub(super) fn unit<F: Scalar>(len: usize, k: usize) -> Vec<F> {
    (0..len).map(|i| if i == k { F::one() } else { F::zero() }).collect()
}

/// An echelon basis of the vectors inserted so far. Only their first `len` entries count; the others
/// are carried along.
#[derive(Clone)]
pub(super) struct Span<F> {
    len: usize,
    pub(super) rows: Vec<(usize, Vec<F>)>,
}

impl<F: Scalar> Span<F> {
    pub(super) fn new(len: usize) -> Self {
        Self { len, rows: Vec::new() }
    }

    /// Inserts a vector that is independent of those before. Of any other it returns what remains.
    pub(super) fn insert(&mut self, mut v: Vec<F>, budget: &Budget) -> Result<Option<Vec<F>>> {
        let largest = |v: &[F]| {
            let sizes = v[..self.len].iter().map(|x| x.rounded().value.abs()).zip(0..);
            sizes.reduce(|best, next| if next.0 >= best.0 { next } else { best })
        };
        let size = if F::EXACT { None } else { largest(&v) };
        let noise = size.map_or(Wide::ZERO, |entry| entry.0 * NOISE);
        for (pivot, row) in &self.rows {
            let factor = v[*pivot].clone();
            if !factor.is_blank() {
                budget.spend(row.iter().filter(|x| !x.is_blank()).count(), &factor)?;
                for (x, y) in v.iter_mut().zip(row).filter(|(_, y)| !y.is_blank()) {
                    *x = x.clone().cancel(factor.clone() * y.clone());
                }
            }
        }
        let pivot = match F::EXACT {
            true => v[..self.len].iter().position(|x| !x.is_zero()),
            false => largest(&v).filter(|entry| entry.0 > noise).map(|entry| entry.1),
        };
        let Some(pivot) = pivot else { return Ok(Some(v)) };
        let inverse = F::one() / v[pivot].clone();
        self.rows.push((pivot, v.into_iter().map(|x| x * inverse.clone()).collect()));
        Ok(None)
    }

    /// Whether the vector was independent of those before.
    pub(super) fn grows_by(&mut self, v: &[F], budget: &Budget) -> Result<bool> {
        Ok(self.insert(v.to_vec(), budget)?.is_none())
    }
}

//! The entries of a sparse matrix, as they come in and as they go on to the mathematics.

use std::mem::take;
use std::sync::Arc;

use matrix_kit::Control;
use matrix_kit::engine::parallel::prelude::*;
use matrix_kit::engine::sparse::SparseMatrix;

use crate::sort::sorted;
use crate::values::Values;
use crate::{Error, Format, Matrix, Number, Result, limits};

/// The entries that one thread takes at a time.
const RUN: usize = 1 << 16;

#[derive(Default)]
pub(crate) struct Triples {
    pub(crate) places: Vec<[u32; 2]>,
    pub(crate) real: Values,
    /// Empty, or one for each place.
    pub(crate) imaginary: Values,
}

impl Triples {
    /// Adds the mirror image of each entry off the diagonal, with either part negated.
    pub(crate) fn mirror(&mut self, negated: [bool; 2]) {
        for k in 0..self.places.len() {
            let [i, j] = self.places[k];
            if i == j {
                continue;
            }
            self.places.push([j, i]);
            let parts = [&mut self.real, &mut self.imaginary].into_iter().zip(negated);
            for (part, negated) in parts.filter(|part| part.0.len() > 0) {
                part.push(if negated { part.get(k).negated() } else { part.get(k) });
            }
        }
    }

    /// The matrix, row by row, with the entries of one place added.
    pub(crate) fn finish(
        pieces: Vec<Self>,
        shape: (usize, usize),
        format: Format,
    ) -> Result<Matrix> {
        let rounded = pieces
            .par_iter()
            .shared()
            .any(|piece| piece.real.is_rounded() || piece.imaginary.is_rounded());
        let complex = pieces.iter().filter(|piece| piece.imaginary.len() > 0);
        let parts =
            Vec::from_iter(complex.map(|piece| (piece.places.clone(), piece.imaginary.clone())));
        let imaginary = (!parts.is_empty()).then(|| in_order(parts, shape.0).1);
        let (mut places, real) =
            in_order(pieces.into_iter().map(|piece| (piece.places, piece.real)).collect(), shape.0);
        let mut matrix =
            Matrix { shape, real, imaginary, rounded, format: Some(format), ..Matrix::default() };
        let run = |first: usize| {
            Vec::from_iter(
                (first..places.len().min(first + RUN)).filter(|&k| places[k] == places[k - 1]),
            )
        };
        let repeats = (1..places.len())
            .into_par_iter()
            .step_by(RUN)
            .shared()
            .map(run)
            .collect::<Vec<_>>()
            .concat();
        if !repeats.is_empty() {
            for part in [&mut matrix.real].into_iter().chain(&mut matrix.imaginary) {
                for &k in repeats.iter().rev() {
                    part.set(k - 1, sum(&part.get(k - 1), &part.get(k))?);
                }
                part.remove(&repeats);
            }
            let before = places.len();
            places.dedup();
            let note =
                format!("entries that share a place were added: {before} became {}", places.len());
            matrix.notes.push(note);
        }
        Ok(Matrix { places: Some(places), ..matrix })
    }
}

fn sum(x: &Number, y: &Number) -> Result<Number> {
    if !x.is_cheap() || !y.is_cheap() {
        let limit = limits::EXPANDED_EXPONENT;
        return Err(Error::Content(format!(
            "entries that share a place have an exponent beyond ±{limit}"
        )));
    }
    Ok((x.value() + y.value()).into())
}

fn in_order(mut pieces: Vec<(Vec<[u32; 2]>, Values)>, rows: usize) -> (Vec<[u32; 2]>, Values) {
    if pieces.iter().all(|piece| matches!(piece.1, Values::Small(_))) {
        let small = |(places, values)| match values {
            Values::Small(values) => Some((places, values)),
            _ => None,
        };
        let (places, values) = sorted(pieces.into_iter().filter_map(small).collect(), rows);
        return (places, Values::Small(values));
    }
    if let [(places, Values::Floats(values))] = &mut pieces[..] {
        let (places, values) = sorted(vec![(take(places), take(values))], rows);
        return (places, Values::Floats(values));
    }
    if pieces.iter_mut().all(|piece| piece.1.decimals().is_some()) {
        let decimals = |(places, mut values): (_, Values)| Some((places, take(values.decimals()?)));
        let (places, values) = sorted(pieces.into_iter().filter_map(decimals).collect(), rows);
        return (places, Values::Decimals(values));
    }
    // Other numbers stay where they are, and their positions are sorted.
    let mut numbers = Vec::with_capacity(pieces.iter().map(|piece| piece.0.len()).sum());
    let positions = |(places, values): (_, Values)| {
        let first = numbers.len();
        numbers.append(&mut values.into_numbers());
        (places, Vec::from_iter(first..numbers.len()))
    };
    let (places, order) = sorted(pieces.into_iter().map(positions).collect(), rows);
    (places, Values::Numbers(order.into_iter().map(|k| take(&mut numbers[k])).collect()))
}

impl Matrix {
    /// Whether only some of its places are stored, and how many.
    #[doc(hidden)]
    pub fn sparse_len(&self) -> Option<usize> {
        self.places.as_ref().map(Vec::len)
    }

    /// Its nonzero entries, with zeros added to make it square. Their exact values stay where they are.
    #[doc(hidden)]
    pub fn to_sparse(self: &Arc<Self>, control: &Control) -> Result<SparseMatrix> {
        self.require_real()?;
        let (n, shared) = (self.shape.0.max(self.shape.1), Arc::clone(self));
        Ok(match (&self.places, &self.real) {
            // These are mostly zeros, as a rule, and would each take sixteen times their room.
            (None, Values::Small(_)) => SparseMatrix::new(n, self.entries()?, control)?,
            (None, Values::Floats(values)) if self.shape == (n, n) => {
                let a = ndarray::ArrayView2::from_shape((n, n), values).expect("it has n² entries");
                SparseMatrix::from_dense(&a, control)?
            }
            _ => {
                let value = move |k: usize| shared.real.get(k);
                SparseMatrix::of_sorted(n, self.real.len(), |k| self.place(k), value, control)?
            }
        })
    }
}

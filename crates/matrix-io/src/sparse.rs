//! The entries of a sparse matrix, as they come in.

use rayon::prelude::*;

use crate::values::Values;
use crate::{Error, Format, Matrix, Number, Result};

#[derive(Default)]
pub(crate) struct Triples {
    pub(crate) places: Vec<[u32; 2]>,
    pub(crate) real: Values,
    /// Empty, or one for each place.
    pub(crate) imaginary: Values,
    pub(crate) notes: Vec<String>,
    rounded: bool,
}

impl Triples {
    /// Reads a cell, which is a slice of the text.
    #[inline]
    pub(crate) fn number(&mut self, text: &str, cell: &str) -> Result<Number> {
        let number = Number::parse(cell).map_err(|why| Error::at(text, cell, why))?;
        self.rounded = self.rounded || number.looks_rounded(cell);
        Ok(number)
    }

    pub(crate) fn append(&mut self, later: Self) {
        self.places.extend(later.places);
        self.real.append(later.real);
        self.imaginary.append(later.imaginary);
        self.rounded |= later.rounded;
    }

    /// Adds the mirror image of each entry off the diagonal, with either part negated.
    pub(crate) fn mirror(&mut self, negated: [bool; 2]) {
        for k in 0..self.places.len() {
            let [i, j] = self.places[k];
            if i == j {
                continue;
            }
            self.places.push([j, i]);
            for (part, negated) in [&mut self.real, &mut self.imaginary]
                .into_iter()
                .zip(negated)
                .filter(|part| part.0.len() > 0)
            {
                part.push(if negated { (-part.get(k).value()).into() } else { part.get(k) });
            }
        }
    }

    /// The matrix, row by row, with the entries of one place added.
    pub(crate) fn finish(self, shape: (usize, usize), format: Format) -> Matrix {
        let Self { mut places, mut real, mut imaginary, mut notes, rounded } = self;
        if !places.is_sorted_by(|x, y| x < y) {
            let mut order: Vec<([u32; 2], u32)> = places.into_iter().zip(0..).collect();
            order.par_sort_unstable_by_key(|&([i, j], _)| u64::from(i) << 32 | u64::from(j));
            let runs = || order.chunk_by(|x, y| x.0 == y.0);
            for part in [&mut real, &mut imaginary].into_iter().filter(|part| part.len() > 0) {
                let (sorted, mut next) =
                    (part.select(order.par_iter().map(|entry| entry.1 as usize)), 0);
                let sum = |run: &[([u32; 2], u32)]| {
                    next += run.len();
                    match run {
                        [_] => sorted.get(next - 1),
                        _ => (next - run.len()..next)
                            .map(|k| sorted.get(k).value())
                            .sum::<matrix_kit::Rational>()
                            .into(),
                    }
                };
                *part = runs().map(sum).collect();
            }
            places = runs().map(|run| run[0].0).collect();
            if places.len() < order.len() {
                notes.push(format!(
                    "entries that share a place were added: {} became {}",
                    order.len(),
                    places.len()
                ));
            }
        }
        let imaginary = (imaginary.len() > 0).then_some(imaginary);
        Matrix {
            shape,
            places: Some(places),
            real,
            imaginary,
            notes,
            rounded,
            format: Some(format),
            ..Matrix::default()
        }
    }
}

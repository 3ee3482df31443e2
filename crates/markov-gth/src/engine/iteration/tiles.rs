//! A large matrix, laid out so that a product stays in the cache.

use matrix_kit::engine::parallel::prelude::*;
use matrix_kit::engine::sparse::{SparseMatrix, group};

/// The rows of a band. Their sums fit in the second-level cache, and their numbers in 16 bits.
const BAND: usize = 1 << 16;

/// The columns of a tile. With so few, the processor sees that x is read in order, and fetches ahead.
const TILE: usize = 1 << 5;

/// Bands of rows, each with its entries in the order of their tiles. A product then reads x from
/// end to end for each band, where row by row it would jump about.
pub(super) struct Tiles(Vec<Band>);

struct Band {
    rows: Vec<u16>,
    cols: Vec<u32>,
    weights: Weights,
}

/// The product is bound by memory, so weights are held in the narrowest type that is exact.
enum Weights {
    Bytes(Vec<u8>),
    Doubles(Vec<f64>),
}

impl Band {
    fn add_product<W: Copy + Into<f64>>(&self, weights: &[W], x: &[f64], out: &mut [f64]) {
        for ((&i, &j), &weight) in self.rows.iter().zip(&self.cols).zip(weights) {
            out[usize::from(i)] += weight.into() * x[j as usize];
        }
    }
}

impl Tiles {
    /// The layout, if the matrix is large and scattered enough to gain from it.
    pub(super) fn new(p: &SparseMatrix) -> Option<Self> {
        let far = |&i: &usize| p.successors(i).any(|j| j.abs_diff(i) > BAND);
        if (0..p.n()).step_by(64).filter(far).count() < BAND / 64 {
            return None;
        }
        let band = |first: usize| {
            let rows = first..p.n().min(first + BAND);
            let entries = p.row(first).start..p.row(rows.end - 1).end;
            let (cols, weights) = (&p.cols[entries.clone()], &p.weights[entries]);
            let rows: Vec<u16> = rows.flat_map(|i| p.row(i).map(move |_| i as u16)).collect();
            let order = group(p.n().div_ceil(TILE), cols.iter().map(|&j| j as usize / TILE)).1;
            let ordered = order.iter().map(|&k| weights[k as usize]);
            Band {
                rows: order.iter().map(|&k| rows[k as usize]).collect(),
                cols: order.iter().map(|&k| cols[k as usize]).collect(),
                weights: if weights.iter().all(|&weight| f64::from(weight as u8) == weight) {
                    Weights::Bytes(ordered.map(|weight| weight as u8).collect())
                } else {
                    Weights::Doubles(ordered.collect())
                },
            }
        };
        Some(Self((0..p.n()).into_par_iter().step_by(BAND).shared().map(band).collect()))
    }

    /// Writes `P x + shift x`.
    pub(super) fn multiply(&self, shift: f64, x: &[f64], out: &mut [f64]) {
        let bands = out.par_chunks_mut(BAND).zip(x.par_chunks(BAND)).zip(&self.0).shared();
        bands.for_each(|((out, own), band)| {
            out.iter_mut().zip(own).for_each(|(y, x)| *y = shift * x);
            match &band.weights {
                Weights::Bytes(weights) => band.add_product(weights, x, out),
                Weights::Doubles(weights) => band.add_product(weights, x, out),
            }
        });
    }
}

#[cfg(test)]
mod tests {
    use matrix_kit::engine::num::Random;

    use super::*;

    #[test]
    fn the_product_is_that_of_the_rows() {
        let (n, mut random) = (3 * BAND + 77, Random::new(1));
        let arcs = (0..3 * n).map(|_| (random.below(n), random.below(n), random.between(1, 9)));
        let p = SparseMatrix::new(n, arcs.chain([(BAND, 0, 256)]), &matrix_kit::Control::new())
            .unwrap();
        let x: Vec<f64> = (0..n).map(|_| random.between(0, 99) as f64).collect();
        let (mut by_tiles, mut by_rows) = (vec![0.0; n], vec![0.0; n]);
        Tiles::new(&p).unwrap().multiply(2.0, &x, &mut by_tiles);
        super::super::product::multiply(&p, 2.0, &x, &mut by_rows);
        assert!(by_tiles == by_rows);
    }
}

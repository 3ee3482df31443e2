//! A large matrix, laid out so that a product stays in the cache.

use rayon::prelude::*;

use crate::Sparse;
use crate::sparse::group;

/// The rows of a band. Their sums fit in the second-level cache, and their numbers in 16 bits.
const BAND: usize = 1 << 16;

/// The columns of a tile. Their part of x fits in the first-level cache.
const TILE: usize = 1 << 11;

/// Bands of rows, each with its entries in the order of their tiles. A product then reads x from
/// end to end for each band, where row by row it would jump about.
pub(super) struct Tiles(Vec<Band>);

struct Band {
    rows: Vec<u16>,
    cols: Vec<u32>,
    weights: Vec<f64>,
}

impl Tiles {
    /// The layout, if the matrix is large and scattered enough to gain from it.
    pub(super) fn new(p: &Sparse) -> Option<Self> {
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
            Band {
                rows: order.iter().map(|&k| rows[k as usize]).collect(),
                cols: order.iter().map(|&k| cols[k as usize]).collect(),
                weights: order.iter().map(|&k| weights[k as usize]).collect(),
            }
        };
        Some(Self((0..p.n()).into_par_iter().step_by(BAND).map(band).collect()))
    }

    /// Writes `P x + shift x`.
    pub(super) fn multiply(&self, shift: f64, x: &[f64], out: &mut [f64]) {
        let bands = out.par_chunks_mut(BAND).zip(x.par_chunks(BAND)).zip(&self.0);
        bands.for_each(|((out, own), band)| {
            out.iter_mut().zip(own).for_each(|(y, x)| *y = shift * x);
            for ((&i, &j), weight) in band.rows.iter().zip(&band.cols).zip(&band.weights) {
                out[usize::from(i)] += weight * x[j as usize];
            }
        });
    }
}

#[cfg(test)]
mod tests {
    use matrix_kit::engine::Random;

    use super::*;

    #[test]
    fn the_product_is_that_of_the_rows() {
        let (n, mut random) = (3 * BAND + 77, Random::new(1));
        let arcs = (0..3 * n).map(|_| (random.below(n), random.below(n), random.between(1, 9)));
        let p = Sparse::new(n, arcs).unwrap();
        let x: Vec<f64> = (0..n).map(|_| random.between(0, 99) as f64).collect();
        let (mut by_tiles, mut by_rows) = (vec![0.0; n], vec![0.0; n]);
        Tiles::new(&p).unwrap().multiply(2.0, &x, &mut by_tiles);
        crate::numeric::multiply(&p, 2.0, &x, &mut by_rows);
        assert!(by_tiles == by_rows);
    }
}

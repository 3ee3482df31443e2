//! The real numbers that a fit moves.

use faer::Mat;
use ndarray::Array2;
use num_complex::Complex64;

use super::Kind;

const MOST_UNKNOWNS: usize = 2000;

pub(super) struct Unknowns {
    /// For each entry that may move, the place of its first unknown.
    places: Array2<Option<usize>>,
    /// What each of an entry's unknowns adds to it.
    units: &'static [Complex64],
    pub(super) count: usize,
}

impl Unknowns {
    /// If all entries are too many, those below `negligible` count as zero. There is nothing if the others are too
    /// many as well.
    pub(super) fn of(a: &Array2<Complex64>, kind: Kind, negligible: f64) -> Option<Self> {
        let units: &[_] =
            if kind.is_real { &[Complex64::ONE] } else { &[Complex64::ONE, Complex64::I] };
        [0.0, negligible].into_iter().find_map(|least| {
            let (mut places, mut count) = (Array2::from_elem(a.dim(), None), 0);
            for ((i, j), x) in a.indexed_iter() {
                if kind.is_symmetric && j < i {
                    places[[i, j]] = places[[j, i]];
                } else if i == j || x.norm() >= least {
                    places[[i, j]] = Some(count);
                    count += units.len();
                }
            }
            (count <= MOST_UNKNOWNS).then_some(Self { places, units, count })
        })
    }

    pub(super) fn clear_the_others(&self, a: &mut Array2<Complex64>) {
        a.zip_mut_with(&self.places, |x, place| *x = place.map_or(Complex64::ZERO, |_| *x));
    }

    /// The places of an entry's unknowns, each with what it adds.
    pub(super) fn of_entry(&self, at: [usize; 2]) -> impl Iterator<Item = (usize, Complex64)> {
        self.places[at].into_iter().flat_map(|first| (first..).zip(self.units.iter().copied()))
    }

    /// The matrix less a change of the unknowns.
    pub(super) fn lowered(&self, a: &Array2<Complex64>, change: &Mat<f64>) -> Array2<Complex64> {
        Array2::from_shape_fn(a.dim(), |(i, j)| {
            self.of_entry([i, j]).fold(a[[i, j]], |x, (place, unit)| x - unit * change[(place, 0)])
        })
    }
}

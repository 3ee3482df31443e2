//! The reduced echelon form of a point, as the sums over the paths of a network.

use matrix_kit::engine::linalg;
use matrix_kit::{Control, Rational, Result};
use ndarray::{Array2, ArrayRef2};

pub(crate) struct Echelon {
    pub(crate) pivots: Vec<usize>,
    /// The other columns, from the last.
    pub(crate) others: Vec<usize>,
    /// The entries in those, with their signs changed once for each pivot between the column and the row's own.
    pub(crate) paths: Array2<Rational>,
}

impl Echelon {
    /// None if the rows are dependent.
    pub(crate) fn new(a: &ArrayRef2<Rational>, control: &Control) -> Result<Option<Self>> {
        let (k, n) = a.dim();
        let leading = |i: usize| (0..n).find(|&j| a[[i, j]].sign().is_ne());
        let is_unit = |(i, &j): (usize, &usize)| {
            (0..k).all(|row| a[[row, j]] == Rational::from(u8::from(row == i)))
        };
        let given: Option<Vec<usize>> = (0..k).map(leading).collect();
        if let Some(pivots) =
            given.filter(|pivots| pivots.is_sorted() && pivots.iter().enumerate().all(is_unit))
        {
            return Ok(Some(Self::of_reduced(pivots, n, |i, j| a[[i, j]].clone())));
        }
        let reduced = linalg::Echelon::reduced(a, control)?;
        let pivots = reduced.pivot_cols().to_vec();
        Ok((pivots.len() == k).then(|| Self::of_reduced(pivots, n, |i, j| reduced.entry(i, j))))
    }

    fn of_reduced(pivots: Vec<usize>, n: usize, entry: impl Fn(usize, usize) -> Rational) -> Self {
        let others = Vec::from_iter((0..n).rev().filter(|j| pivots.binary_search(j).is_err()));
        let mut form = Self { paths: Array2::default((0, 0)), pivots, others };
        let shape = (form.pivots.len(), form.others.len());
        form.paths =
            Array2::from_shape_fn(shape, |(i, j)| form.signed(i, j, entry(i, form.others[j])));
        form
    }

    fn signed(&self, i: usize, j: usize, x: Rational) -> Rational {
        let earlier_pivots = self.pivots.partition_point(|&pivot| pivot < self.others[j]);
        if (earlier_pivots + i).is_multiple_of(2) { -x } else { x }
    }

    /// The number of boxes in a row of the diagram.
    pub(crate) fn row_len(&self, i: usize) -> usize {
        self.others.partition_point(|&j| j > self.pivots[i])
    }

    pub(crate) fn matrix(&self) -> Array2<Rational> {
        let mut a = Array2::default((self.pivots.len(), self.pivots.len() + self.others.len()));
        self.pivots.iter().enumerate().for_each(|(i, &j)| a[[i, j]] = Rational::from(1));
        for ((i, j), x) in self.paths.indexed_iter() {
            a[[i, self.others[j]]] = self.signed(i, j, x.clone());
        }
        a
    }
}

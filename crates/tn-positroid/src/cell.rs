//! A cell, as Postnikov's diagram, and its other names.

use std::fmt;

use matrix_kit::engine::linalg::{to_big, to_rational_vec};
use matrix_kit::{BigRational, Control, Error, Exact, Rational, Result};
use ndarray::Array2;

use crate::echelon::Echelon;
use crate::reduction::restore;

/// A cell of the nonnegative Grassmannian: all points whose maximal minors vanish on the same sets.
///
/// The rows of its diagram belong to the columns of the first basis, in order. The columns of the diagram
/// belong to the other columns, from the last. A row has a box for each of those that comes after its own.
///
/// # Reference
/// Postnikov, Total positivity, Grassmannians, and networks (2006).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Cell {
    pub(crate) n: usize,
    pub(crate) rows: Vec<Vec<bool>>,
}

impl Cell {
    /// The cell in n columns with this [`diagram`](Self::diagram). None if the rows are no partition that fits,
    /// or if a false has a true above it and a true to its left.
    ///
    /// ```
    /// use tn_positroid::Cell;
    ///
    /// assert!(Cell::new(4, vec![vec![true, true], vec![true]]).is_some());
    /// assert!(Cell::new(4, vec![vec![true, true], vec![true, false]]).is_none());
    /// ```
    pub fn new(n: usize, diagram: Vec<Vec<bool>>) -> Option<Self> {
        let mut has_above = vec![false; diagram.first().map_or(0, Vec::len)];
        let mut room = n.checked_sub(diagram.len())?;
        for row in &diagram {
            let mut after_first = row.iter().zip(&has_above).skip_while(|(is_set, _)| !**is_set);
            if row.len() > room || after_first.any(|(&is_set, &is_covered)| !is_set && is_covered) {
                return None;
            }
            has_above.iter_mut().zip(row).for_each(|(is_covered, is_set)| *is_covered |= is_set);
            room = row.len();
        }
        Some(Self { n, rows: diagram })
    }

    /// A row for each of the k rows, which is true where the cell has a parameter. False is Postnikov's 0, and
    /// Cauchon's black.
    pub fn diagram(&self) -> &[Vec<bool>] {
        &self.rows
    }

    /// The number of its parameters.
    pub fn dimension(&self) -> usize {
        self.rows.iter().flatten().filter(|&&is_set| is_set).count()
    }

    /// The columns of the first basis, and the others from the last: the labels of the diagram.
    pub(crate) fn labels(&self) -> (Vec<usize>, Vec<usize>) {
        let width = self.n - self.rows.len();
        let pivots =
            Vec::from_iter(self.rows.iter().enumerate().map(|(i, row)| i + width - row.len()));
        let others = (0..self.n).rev().filter(|j| pivots.binary_search(j).is_err()).collect();
        (pivots, others)
    }

    /// For each column i, the first j after it, cyclically, such that the columns after i up to j span it. So the
    /// positive cell has `i + k`. The [`loops`](Self::loops) and [`coloops`](Self::coloops) are its fixed points.
    pub fn permutation(&self) -> Vec<usize> {
        // A pipe enters at each label and runs left or up, and turns in each box that is set.
        let (pivots, mut rising) = self.labels();
        let (others, mut images) = (rising.clone(), vec![0; self.n]);
        for (row, &pivot) in self.rows.iter().zip(&pivots).rev() {
            let mut running = pivot;
            for j in (0..row.len()).rev().filter(|&j| row[j]) {
                std::mem::swap(&mut running, &mut rising[j]);
            }
            images[running] = pivot;
        }
        rising.into_iter().zip(others).for_each(|(start, end)| images[start] = end);
        images
    }

    /// The columns that are zero.
    pub fn loops(&self) -> Vec<usize> {
        let images = self.permutation();
        self.labels().1.into_iter().rev().filter(|&j| images[j] == j).collect()
    }

    /// The columns that are in every basis.
    pub fn coloops(&self) -> Vec<usize> {
        let images = self.permutation();
        self.labels().0.into_iter().filter(|&j| images[j] == j).collect()
    }

    /// For each column, the first basis in the cyclic order that starts there, as an increasing list.
    pub fn necklace(&self) -> Vec<Vec<usize>> {
        let mut basis = self.labels().0;
        let step = |(i, image): (usize, usize)| {
            let own = basis.clone();
            if let Ok(place) = basis.binary_search(&i) {
                basis[place] = image;
                basis.sort_unstable();
            }
            own
        };
        self.permutation().into_iter().enumerate().map(step).collect()
    }

    /// The point with these weights, in reduced echelon form. There is one for each parameter, row by row, on
    /// the edge that enters its box from the right. Each point of the cell has just one list of weights.
    ///
    /// # Errors
    /// [`Error::Size`], [`Error::NotFinite`], or [`Error::Argument`] for a weight that is not positive.
    ///
    /// ```
    /// let cell = tn_positroid::Cell::new(3, vec![vec![true, true]]).unwrap();
    /// assert_eq!(cell.point(&[5, 2])?.to_string(), "[[1, 2, 10]]");
    /// # Ok::<(), tn_positroid::Error>(())
    /// ```
    pub fn point<T: Exact>(&self, weights: &[T]) -> Result<Array2<BigRational>> {
        let (mut weights, expected) = (to_rational_vec(weights)?, self.dimension());
        if weights.len() != expected {
            return Err(Error::Size { what: "weights", expected, found: weights.len() });
        } else if weights.iter().any(|weight| weight.sign().is_le()) {
            return Err(Error::Argument { name: "each weight", expected: "positive" });
        }
        let k = self.rows.len();
        Control::new().afford("the point", 128 * (k as u128 + 1) * self.n as u128)?;
        let mut paths = Array2::default((k, self.n - k));
        for (i, row) in self.rows.iter().enumerate().rev() {
            let mut product = Rational::from(1);
            for j in (0..row.len()).rev().filter(|&j| row[j]) {
                product *= &weights.pop().expect("they were counted");
                paths[[i, j]] = product.clone();
            }
        }
        restore(&mut paths);
        let (pivots, others) = self.labels();
        Ok(to_big(&Echelon { pivots, others, paths }.matrix()))
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "the cell of dimension {} with the permutation {:?}",
            self.dimension(),
            self.permutation()
        )
    }
}

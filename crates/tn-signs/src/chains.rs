//! The lacunary sequences of Adm and Garloff's Procedure 5.2, for all starts at once.

use ndarray::{Array2, ArrayRef2, s};
use tn_core::Minor;

type Place = (usize, usize);

/// For each place in a diagram, the next place of the lacunary sequence that starts there. That
/// depends only on the diagram below and to the right, and in its own column.
#[derive(Clone, Debug)]
pub struct Chains(Array2<Option<Place>>);

impl Chains {
    /// The sequences of the diagram whose nonzero places are `white`, in time linear in its size.
    pub fn new(white: &ArrayRef2<bool>) -> Self {
        let (m, n) = white.dim();
        let mut next = Array2::from_elem((m, n), None);
        // For each column, over the rows done so far: its first white place, with the next white
        // one in that row; and the first white place to the right of it, row by row.
        let mut below: Vec<Option<(usize, Option<usize>)>> = vec![None; n];
        let mut by_rows: Vec<Option<Place>> = vec![None; n];
        for i in (0..m).rev() {
            let (mut by_columns, mut right) = (None, None);
            for j in (0..n).rev() {
                next[[i, j]] = match below[j] {
                    None => by_columns,
                    Some((row, Some(col))) => Some((row, col)),
                    Some((_, None)) => by_rows[j],
                };
                by_columns = below[j].map(|(row, _)| (row, j)).or(by_columns);
                by_rows[j] = right.map(|col| (i, col)).or(by_rows[j]);
                if white[[i, j]] {
                    below[j] = Some((i, right));
                    right = Some(j);
                }
            }
        }
        Self(next)
    }

    /// The sequence that starts at this place.
    pub fn from(&self, start: Place) -> impl Iterator<Item = Place> {
        std::iter::successors(Some(start), |&at| self.0[at])
    }

    /// The minor along the sequence that starts at this place.
    pub fn minor(&self, start: Place) -> Minor {
        let (rows, cols) = self.from(start).unzip();
        Minor::of_sorted(rows, cols)
    }
}

/// The rank of every TN matrix whose reduction is positive in these places.
pub fn rank_of_diagram(white: &ArrayRef2<bool>) -> usize {
    // Pipes enter from the right and from below, cross in black squares and turn in white ones.
    // Those that lead from the right to the top are the most disjoint paths of the network.
    let mut from_right = vec![false; white.ncols()];
    for row in white.slice(s![..;-1, ..]).rows() {
        let mut carried = true;
        for (pipe, _) in from_right.iter_mut().zip(row).rev().filter(|square| *square.1) {
            std::mem::swap(pipe, &mut carried);
        }
    }
    from_right.into_iter().filter(|&pipe| pipe).count()
}

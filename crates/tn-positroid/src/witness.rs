//! Two maximal minors of opposite signs.

use std::fmt;

use matrix_kit::engine::linalg::determinant;
use matrix_kit::{Control, Rational, Result};
use ndarray::{Array2, ArrayRef2, Axis};

use crate::echelon::Echelon;
use crate::reduction::{Fault, reduce};

/// Two sets of columns whose minors have opposite signs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Witness {
    positive: Vec<usize>,
    negative: Vec<usize>,
}

impl Witness {
    /// The columns of the positive minor, in order.
    pub fn positive(&self) -> &[usize] {
        &self.positive
    }

    /// Those of the negative one.
    pub fn negative(&self) -> &[usize] {
        &self.negative
    }

    /// Their signs come from exact determinants of the given matrix.
    pub(crate) fn of_sets(
        a: &ArrayRef2<Rational>,
        mut sets: [Vec<usize>; 2],
        control: &Control,
    ) -> Result<Self> {
        sets.iter_mut().for_each(|set| set.sort_unstable());
        let sign =
            |set: &[usize]| determinant(&a.select(Axis(1), set), control).map(|x| x.sign() as i8);
        let signs = [sign(&sets[0])?, sign(&sets[1])?];
        assert_eq!(signs[0] * signs[1], -1, "two exact methods agree");
        sets.rotate_left(usize::from(signs[0] < 0));
        let [positive, negative] = sets;
        Ok(Self { positive, negative })
    }
}

impl fmt::Display for Witness {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "the minor in columns {:?} is positive, and that in {:?} is negative",
            self.positive, self.negative
        )
    }
}

/// The two sets for a fault.
pub(crate) fn sets(point: &Echelon, fault: Fault, control: &Control) -> Result<[Vec<usize>; 2]> {
    let Fault::Negative(corner) = fault else { return by_shrinking(point.matrix(), control) };
    // The last basis of a cell has just one family of paths, and that passes its corner (Talaska, 2011).
    let (images, loops) = (corner.permutation(), corner.loops());
    let last = (0..corner.n).filter(|&j| images[j] <= j && loops.binary_search(&j).is_err());
    Ok([point.pivots.clone(), last.collect()])
}

/// Exchanges of one column connect all bases, so two of opposite signs differ in just one. Each other column is
/// in neither and can be deleted, or is in both and can be contracted. Hence two columns are left in the end.
fn by_shrinking(mut a: Array2<Rational>, control: &Control) -> Result<[Vec<usize>; 2]> {
    let (mut shared, mut apart) = (Vec::new(), Vec::new());
    let is_mixed = |a: &Array2<Rational>| -> Result<bool> {
        let Some(point) = Echelon::new(a, &control.silent())? else { return Ok(false) };
        Ok(reduce(&point, &control.silent())?.is_err())
    };
    for j in (0..a.ncols()).rev() {
        control.report("finding two minors", 0.0)?;
        let deleted = a.select(Axis(1), &Vec::from_iter((0..a.ncols()).filter(|&col| col != j)));
        if is_mixed(&deleted)? {
            a = deleted;
            continue;
        }
        let contracted = contracted(&a, j);
        if is_mixed(&contracted)? {
            a = contracted;
            shared.push(j);
        } else {
            apart.push(j);
        }
    }
    Ok([0, 1].map(|k| [&shared[..], &[apart[k]]].concat()))
}

/// Its maximal minors are those of `a` that have column j, which is not zero, but for one factor.
fn contracted(a: &Array2<Rational>, j: usize) -> Array2<Rational> {
    let pivot =
        (0..a.nrows()).rfind(|&i| a[[i, j]].sign().is_ne()).expect("a zero column is deleted");
    Array2::from_shape_fn((a.nrows() - 1, a.ncols() - 1), |(row, col)| {
        let (row, col) = (row + usize::from(row >= pivot), col + usize::from(col >= j));
        let entry = &a[[row, col]] - &a[[row, j]] / &a[[pivot, j]] * &a[[pivot, col]];
        if col > j { -entry } else { entry }
    })
}

//! What a repair finds.

use std::fmt;

use matrix_kit::BigRational;
use ndarray::Array2;

/// A repair, or the proof that there is none.
#[derive(Clone, Debug, PartialEq)]
pub enum Outcome {
    /// A valid matrix that keeps the limits.
    Repaired(Repair),
    /// No positive semidefinite matrix keeps them.
    Impossible(Witness),
}

impl Outcome {
    /// The repair, if there is one.
    pub fn ok(self) -> Option<Repair> {
        if let Self::Repaired(repair) = self { Some(repair) } else { None }
    }
}

/// A matrix that is proved valid, and how far it lies from the given one.
#[derive(Clone, Debug, PartialEq)]
pub struct Repair {
    pub(crate) matrix: Array2<f64>,
    pub(crate) exact: Option<Array2<BigRational>>,
    pub(crate) distance: [f64; 2],
    pub(crate) changes: Vec<Change>,
    pub(crate) asymmetry: Option<(usize, usize)>,
}

impl Repair {
    /// The result. It is valid as these doubles, and as the shortest decimals that give them. An entry
    /// that stayed is the double nearest to the given one.
    pub fn matrix(&self) -> &Array2<f64> {
        &self.matrix
    }

    /// With [`decimals`](crate::Options::decimals), the result exactly. The proofs are then about this.
    pub fn exact(&self) -> Option<&Array2<BigRational>> {
        self.exact.as_ref()
    }

    /// No semidefinite matrix with the fixed entries is nearer than the first, and this one is within
    /// the second.
    pub fn distance(&self) -> [f64; 2] {
        self.distance
    }

    /// The ten entries that moved most on the scale of the distance, and then up to ten that were
    /// missing. It is empty if the given matrix was valid.
    pub fn changes(&self) -> &[Change] {
        &self.changes
    }

    /// An entry that differed from its mirror image within rounding, if any did.
    #[doc(hidden)]
    pub fn asymmetry(&self) -> Option<(usize, usize)> {
        self.asymmetry
    }

    /// [`matrix`](Self::matrix) and [`exact`](Self::exact), without a copy.
    #[doc(hidden)]
    pub fn into_matrices(self) -> (Array2<f64>, Option<Array2<BigRational>>) {
        (self.matrix, self.exact)
    }
}

/// An entry on or above the diagonal that moved.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Change {
    pub(crate) row: usize,
    pub(crate) col: usize,
    pub(crate) from: Option<f64>,
    pub(crate) to: f64,
}

impl Change {
    /// Its row.
    pub fn row(&self) -> usize {
        self.row
    }

    /// Its column.
    pub fn col(&self) -> usize {
        self.col
    }

    /// Its old value, unless it was missing.
    pub fn from(&self) -> Option<f64> {
        self.from
    }

    /// Its new value.
    pub fn to(&self) -> f64 {
        self.to
    }
}

/// A matrix B. For a semidefinite X the trace of `Bᵀ X B` is at least 0, yet for one that keeps the
/// limits it would be at most [`value`](Self::value), which is negative.
#[derive(Clone, Debug, PartialEq)]
pub struct Witness {
    pub(crate) factor: Array2<f64>,
    pub(crate) value: f64,
    pub(crate) indices: Vec<usize>,
}

impl Witness {
    /// B, with a row for each variable.
    pub fn factor(&self) -> &Array2<f64> {
        &self.factor
    }

    /// The bound on the trace. It counts each entry of X at the worse end of its range, which is set by
    /// the limits, or by `x_ij² <= x_ii x_jj`.
    pub fn value(&self) -> f64 {
        self.value
    }

    /// The variables that carry most of B, the heaviest first.
    pub fn indices(&self) -> &[usize] {
        &self.indices
    }
}

impl fmt::Display for Witness {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "no semidefinite matrix keeps the limits, mainly on the indices {:?}",
            self.indices
        )
    }
}

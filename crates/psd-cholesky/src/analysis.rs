//! The results.

use std::fmt;

use matrix_kit::{BigInt, BigRational};
use ndarray::Array2;

/// The signs of the eigenvalues.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Definiteness {
    /// All are positive.
    PositiveDefinite,
    /// Some are positive, and the others zero.
    PositiveSemidefinite,
    /// All are negative.
    NegativeDefinite,
    /// Some are negative, and the others zero.
    NegativeSemidefinite,
    /// Some are positive, and some negative.
    Indefinite,
    /// All are zero.
    Zero,
}

impl Definiteness {
    /// A word that stays the same in every release.
    pub fn name(self) -> &'static str {
        match self {
            Self::PositiveDefinite => "positive-definite",
            Self::PositiveSemidefinite => "positive-semidefinite",
            Self::NegativeDefinite => "negative-definite",
            Self::NegativeSemidefinite => "negative-semidefinite",
            Self::Indefinite => "indefinite",
            Self::Zero => "zero",
        }
    }
}

impl fmt::Display for Definiteness {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name().replace('-', " "))
    }
}

/// The last step that a verdict needed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Proof {
    /// Each diagonal entry outweighs the rest of its row.
    Dominance,
    /// Cholesky's method in doubles, with a shift that covers its rounding.
    Cholesky,
    /// The same with more digits.
    CholeskyLong,
    /// One of those on a block, and primes for the rank.
    CholeskyResidues,
    /// The exact value of the witness.
    Witness,
}

impl Proof {
    /// A short name that stays the same in every release.
    pub fn name(self) -> &'static str {
        self.words().0
    }

    fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Dominance => ("dominance", "diagonal dominance"),
            Self::Cholesky => {
                ("cholesky", "Cholesky's method, with a shift that covers its rounding")
            }
            Self::CholeskyLong => ("cholesky-long", "Cholesky's method in high precision"),
            Self::CholeskyResidues => {
                ("cholesky-residues", "Cholesky's method on a block, with primes for the rank")
            }
            Self::Witness => ("witness", "the exact value of a witness"),
        }
    }
}

impl fmt::Display for Proof {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.words().1)
    }
}

/// An integer vector x for which `x* A x` is negative or, if no vector has that, zero.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Witness {
    pub(crate) vector: Vec<BigInt>,
    pub(crate) imaginary: Option<Vec<BigInt>>,
    pub(crate) indices: Vec<usize>,
    pub(crate) value: BigRational,
}

impl Witness {
    /// All its entries, or their real parts.
    pub fn vector(&self) -> &[BigInt] {
        &self.vector
    }

    /// Their imaginary parts, for a Hermitian matrix.
    pub fn imaginary(&self) -> Option<&[BigInt]> {
        self.imaginary.as_deref()
    }

    /// Where it is not zero. Of up to 300 indices, none can be left out.
    pub fn indices(&self) -> &[usize] {
        &self.indices
    }

    /// The exact `x* A x`.
    pub fn value(&self) -> &BigRational {
        &self.value
    }
}

/// What shows a matrix A to be positive semidefinite, in integers.
///
/// A Hermitian matrix stands for the real one of twice its order, in which each entry `x + iy` is the
/// block with the rows `x, -y` and `y, x`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Certificate {
    pub(crate) pivots: Vec<usize>,
    pub(crate) scales: Vec<BigInt>,
    pub(crate) factor: Array2<BigInt>,
    pub(crate) kernel: Array2<BigInt>,
}

impl Certificate {
    /// The indices of a positive definite block, as many as the rank.
    pub fn pivots(&self) -> &[usize] {
        &self.pivots
    }

    /// The diagonal of a matrix D, with an entry for each pivot.
    pub fn scales(&self) -> &[BigInt] {
        &self.scales
    }

    /// A matrix B such that `D A D - B Bᵀ`, on the pivots, is strictly diagonally dominant.
    pub fn factor(&self) -> &Array2<BigInt> {
        &self.factor
    }

    /// For each other index in order, a row x with `A x = 0`. Outside the pivots it is nonzero just there.
    pub fn kernel(&self) -> &Array2<BigInt> {
        &self.kernel
    }
}

/// What is proved about a matrix.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Analysis {
    pub(crate) definiteness: Definiteness,
    pub(crate) proof: Proof,
    pub(crate) witness: Option<Witness>,
    pub(crate) inertia: Option<[usize; 3]>,
    pub(crate) least_eigenvalue: Option<[f64; 2]>,
    pub(crate) certificate: Option<Certificate>,
    pub(crate) asymmetry: Option<(usize, usize)>,
    pub(crate) passing_tolerance: Option<f64>,
}

impl Analysis {
    /// Whether it is positive semidefinite, or definite if that was asked.
    pub fn holds(&self) -> bool {
        self.witness.is_none()
    }

    /// The signs of its eigenvalues.
    pub fn definiteness(&self) -> Definiteness {
        self.definiteness
    }

    /// The step that decided.
    pub fn proved_by(&self) -> Proof {
        self.proof
    }

    /// There is one exactly if the claim does not hold.
    pub fn witness(&self) -> Option<&Witness> {
        self.witness.as_ref()
    }

    /// The numbers of positive, negative and zero eigenvalues, if they were asked for.
    pub fn inertia(&self) -> Option<[usize; 3]> {
        self.inertia
    }

    /// Two doubles that are proved to enclose the least eigenvalue, if they were asked for.
    pub fn least_eigenvalue(&self) -> Option<[f64; 2]> {
        self.least_eigenvalue
    }

    /// The certificate of a "yes", if it was asked for.
    pub fn certificate(&self) -> Option<&Certificate> {
        self.certificate.as_ref()
    }

    /// If the matrix was symmetric only within its rounding, the entry that differs most from its mirror image.
    pub fn asymmetry(&self) -> Option<(usize, usize)> {
        self.asymmetry
    }

    /// For a "no" that the rounding of the data could explain, a power of ten that passes as the tolerance.
    pub fn passing_tolerance(&self) -> Option<f64> {
        self.passing_tolerance
    }
}

impl fmt::Display for Analysis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.witness {
            None => write!(f, "yes: {}, proved by {}", self.definiteness, self.proof),
            Some(witness) => write!(f, "no: {}, and {witness}", self.definiteness),
        }
    }
}

/// Indices count from 0.
impl fmt::Display for Witness {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the form is {} at a vector on {:?}", self.value, self.indices)
    }
}

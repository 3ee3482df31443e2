//! The answers that the tests and factorizations give.

use std::fmt;

use matrix_kit::engine::linalg::{determinant, determinant_work};
use matrix_kit::{BigRational, Control, Exact, Rational, Result};
use ndarray::{Array2, ArrayRef2};

use crate::{Minor, Options};

/// The proved answer of a test.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Verdict {
    pub(crate) witness: Option<Witness>,
    pub(crate) proof: Proof,
}

impl Verdict {
    /// The verdict of a test that found this witness, or proved that there is none.
    #[doc(hidden)]
    pub fn new(witness: Option<Witness>, proof: Proof) -> Self {
        Self { witness, proof }
    }

    /// Whether every minor that was asked about has the right sign.
    pub fn holds(&self) -> bool {
        self.witness.is_none()
    }

    /// A minor of the wrong sign. There is one exactly if the claim does not hold.
    pub fn witness(&self) -> Option<&Witness> {
        self.witness.as_ref()
    }

    /// The method that decided.
    pub fn proved_by(&self) -> Proof {
        self.proof
    }
}

/// The method that decided a test.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Proof {
    /// An entry has the wrong sign.
    Entry,
    /// The Cauchon algorithm, in ball arithmetic.
    CauchonBalls,
    /// The same, with zeros proved modulo enough primes.
    CauchonResidues,
    /// The Cauchon algorithm, in exact arithmetic.
    CauchonExact,
    /// A test of strips of rows, for the minors up to some order.
    Strips,
    /// Neville elimination, in exact arithmetic.
    Neville,
    /// The exact minors along lacunary sequences.
    Lacunary,
    /// Every minor, exactly.
    AllMinors,
    /// The criterion for a special form of matrix, in exact arithmetic.
    Criterion,
    /// The signs of the S-fraction of a Hankel matrix.
    SFraction,
    /// The signs of the qd table of a triangular Toeplitz matrix.
    QdTable,
    /// The polynomial of a triangular Toeplitz matrix has only real roots.
    RealRoots,
}

impl Proof {
    /// A short name that stays the same in every release.
    pub fn name(self) -> &'static str {
        self.words().0
    }

    fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Entry => ("entry", "a look at the entries"),
            Self::CauchonBalls => ("cauchon-balls", "the Cauchon algorithm in ball arithmetic"),
            Self::CauchonResidues => (
                "cauchon-residues",
                "the Cauchon algorithm in ball arithmetic, with residues for its zeros",
            ),
            Self::CauchonExact => ("cauchon-exact", "the Cauchon algorithm in exact arithmetic"),
            Self::Strips => ("strips", "a test of strips of rows"),
            Self::Neville => ("neville", "Neville elimination in exact arithmetic"),
            Self::Lacunary => ("lacunary", "the exact minors along lacunary sequences"),
            Self::AllMinors => ("all-minors", "computing the minors exactly, one by one"),
            Self::Criterion => ("criterion", "the criterion for matrices of its form"),
            Self::SFraction => ("s-fraction", "the signs of its continued fraction"),
            Self::QdTable => ("qd-table", "the signs of its qd table"),
            Self::RealRoots => ("real-roots", "the roots of its polynomial, which are all real"),
        }
    }
}

impl fmt::Display for Proof {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.words().1)
    }
}

/// A minor that is negative or, if positivity was asked for, not positive.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Witness {
    pub(crate) minor: Minor,
    pub(crate) value: Option<BigRational>,
    pub(crate) strict: bool,
}

impl Witness {
    /// Above this order the sign is proved, but the value is not computed.
    const VALUE_ORDER: usize = 100;

    /// Nor is it if that takes more multiplications of residues than this, which is about 50 ms.
    const VALUE_WORK: f64 = 3e7;

    /// The witness for a minor whose sign is already proved wrong.
    #[doc(hidden)]
    pub fn new<T: Exact>(a: &ArrayRef2<T>, minor: Minor, options: &Options) -> Result<Self> {
        Self::of_entries(minor, |minor| minor.entries(a), options)
    }

    /// The same, in a matrix of any form.
    #[doc(hidden)]
    pub fn of_entries(
        minor: Minor,
        entries: impl FnOnce(&Minor) -> Result<Array2<Rational>>,
        options: &Options,
    ) -> Result<Self> {
        let entries = (minor.order() <= Self::VALUE_ORDER).then(|| entries(&minor)).transpose()?;
        let affordable =
            entries.filter(|a| a.nrows() <= 3 || determinant_work(a) <= Self::VALUE_WORK);
        let value = affordable.map(|a| determinant(&a, &options.control)).transpose()?;
        let is_wrong = |value: &Rational| options.rejects(value.sign());
        assert!(value.as_ref().is_none_or(is_wrong), "the minor of a witness refutes the claim");
        Ok(Self { minor, value: value.map(Into::into), strict: options.strict })
    }

    /// The witness for a minor with this negative value.
    #[doc(hidden)]
    pub fn negative(minor: Minor, value: Rational) -> Self {
        assert!(value.sign().is_lt(), "the minor of a witness refutes the claim");
        Self { minor, value: Some(value.into()), strict: false }
    }

    /// Its position.
    pub fn minor(&self) -> &Minor {
        &self.minor
    }

    /// Its rows.
    pub fn rows(&self) -> &[usize] {
        self.minor.rows()
    }

    /// Its columns.
    pub fn cols(&self) -> &[usize] {
        self.minor.cols()
    }

    /// Its exact value. It is left out where it would cost more than the verdict: then ask [`Minor::value`].
    pub fn value(&self) -> Option<&BigRational> {
        self.value.as_ref()
    }

    /// Whether this minor of `a` has the stated value and the wrong sign, by one determinant.
    ///
    /// # Errors
    /// As [`Minor::value`].
    pub fn verify<T: Exact>(&self, a: &ArrayRef2<T>) -> Result<bool> {
        let value = self.minor.evaluate(a, &Control::new())?;
        let wrong = Options::new().with_strict(self.strict).rejects(value.sign());
        Ok(wrong && self.value.as_ref().is_none_or(|stated| *stated == value.into()))
    }
}

/// Rows and columns count from 0.
impl fmt::Display for Witness {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the minor in rows {:?} and columns {:?} is ", self.rows(), self.cols())?;
        match &self.value {
            Some(value) => write!(f, "{value}"),
            None => f.write_str(if self.strict { "not positive" } else { "negative" }),
        }
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.witness {
            Some(witness) => write!(f, "no: {witness}"),
            None => write!(f, "yes, proved by {}", self.proof),
        }
    }
}

/// The result of work that needs a TN matrix.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub enum Outcome<T> {
    /// The matrix is TN, and this is the result.
    Tn(T),
    /// The matrix has this negative minor.
    NotTn(Witness),
}

impl<T> Outcome<T> {
    /// The result, if the matrix is TN.
    pub fn ok(self) -> Option<T> {
        match self {
            Self::Tn(result) => Some(result),
            Self::NotTn(_) => None,
        }
    }

    /// The negative minor, if the matrix is not TN.
    pub fn witness(&self) -> Option<&Witness> {
        match self {
            Self::Tn(_) => None,
            Self::NotTn(witness) => Some(witness),
        }
    }

    /// Applies `f`, which may fail, to the result, if there is one.
    pub fn try_map<U>(self, f: impl FnOnce(T) -> Result<U>) -> Result<Outcome<U>> {
        Ok(match self {
            Self::Tn(result) => Outcome::Tn(f(result)?),
            Self::NotTn(witness) => Outcome::NotTn(witness),
        })
    }

    /// Applies `f` to the result, if there is one.
    pub fn map<U>(self, f: impl FnOnce(T) -> U) -> Outcome<U> {
        match self {
            Self::Tn(result) => Outcome::Tn(f(result)),
            Self::NotTn(witness) => Outcome::NotTn(witness),
        }
    }
}

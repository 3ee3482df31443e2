//! Every outcome but a proof.

use std::fmt;

/// The result of a check.
pub type Result<T> = std::result::Result<T, Error>;

/// Why nothing was proved. None of these says that the claim is false.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The file is no proof file, for this reason.
    NoProof(String),
    /// The evidence does not prove the claim, for this reason.
    Fails(String),
    /// The check takes more time or memory than a file of this size is given.
    TooLarge,
    /// The caller stopped it.
    #[doc(hidden)]
    Stopped,
}

impl Error {
    /// A fault outside the evidence means that there is no claim to check.
    pub(crate) fn in_header(self) -> Self {
        if let Self::Fails(reason) = self { Self::NoProof(reason) } else { self }
    }
}

pub(crate) fn fail<T>(reason: &str) -> Result<T> {
    Err(Error::Fails(reason.into()))
}

pub(crate) fn require(condition: bool, otherwise: &str) -> Result<()> {
    if condition { Ok(()) } else { fail(otherwise) }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoProof(reason) => write!(f, "this is no proof file: {reason}"),
            Self::Fails(reason) => f.write_str(reason),
            Self::TooLarge => {
                f.write_str("the check takes more work than a file of this size is given")
            }
            Self::Stopped => f.write_str("the check was stopped"),
        }
    }
}

impl std::error::Error for Error {}

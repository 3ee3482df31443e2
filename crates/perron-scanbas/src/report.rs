//! The rules that the command and the Python package share for what they report.

use matrix_kit::{Error, Result};

use crate::{Eigenspace, Perron, Vector};

impl Perron {
    /// The eigenspace, or why it is left out of an answer that is otherwise whole.
    #[doc(hidden)]
    pub fn eigenspace_or_reason(&self) -> Result<Result<Eigenspace<'_>, String>> {
        let most = self.options.max_dimension;
        match self.eigenspace() {
            Ok(space) => Ok(space.ok_or(format!("the eigenspace has more than {most} dimensions"))),
            Err(
                error @ (Error::Range { .. } | Error::TooLarge { .. } | Error::NotConverged { .. }),
            ) => Ok(Err(error.to_string())),
            Err(error) => Err(error),
        }
    }

    /// Whether the structure is proved and, with a rational root, these vectors are exact.
    #[doc(hidden)]
    pub fn is_exact_with<'a>(&self, mut vectors: impl Iterator<Item = &'a Vector>) -> bool {
        self.is_exact()
            && (self.root_exact().is_none() || vectors.all(|vector| vector.exact().is_some()))
    }
}

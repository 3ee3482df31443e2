//! Direct tests for matrices of special forms (Adm and Garloff, Section 5.2).

pub mod green;
pub mod pentadiagonal;
pub mod tridiagonal;
pub mod zero_one;

/// The answer of a condition that is sufficient, but not necessary.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub enum Sufficient {
    /// The condition holds, and proves the property.
    Proved,
    /// The condition fails. The matrix may have the property all the same.
    Inconclusive,
}

impl Sufficient {
    pub(crate) fn when(holds: bool) -> Self {
        if holds { Self::Proved } else { Self::Inconclusive }
    }
}

impl std::fmt::Display for Sufficient {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(if *self == Self::Proved { "proved" } else { "inconclusive" })
    }
}

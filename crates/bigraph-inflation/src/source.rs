//! Which form a matrix stands for.

use std::cell::Cell;

use matrix_kit::engine::linalg::square;
use matrix_kit::{Error, Exact, Integer, Rational, Result};
use ndarray::ArrayRef2;
use num_traits::One;

/// Which form a matrix A stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// Its diagonal is 1 and each `a_ij + a_ji` is an integer. The form is `xᵀ A x`.
    Unit,
    /// Its diagonal is 2 and its entries are integers. The form is `xᵀ D A x`, for a positive
    /// diagonal D that makes `D A` symmetric.
    QuasiCartan,
    /// Any other square matrix. The form is `xᵀ A x`, and it has no Dynkin type.
    General,
}

impl Kind {
    /// A word that stays the same in every release.
    pub fn name(self) -> &'static str {
        match self {
            Self::Unit => "unit",
            Self::QuasiCartan => "quasi-cartan",
            Self::General => "general",
        }
    }
}

/// A square matrix whose diagonal has been read.
pub(crate) struct Source<'a, T> {
    pub(crate) a: &'a ArrayRef2<T>,
    /// As far as the diagonal tells.
    pub(crate) kind: Kind,
    tolerance: f64,
    /// Whether the tolerance has been needed.
    pub(crate) rounded: Cell<bool>,
}

impl<'a, T: Exact> Source<'a, T> {
    pub(crate) fn new(a: &'a ArrayRef2<T>, tolerance: f64) -> Result<Self> {
        if square(a)? == 0 {
            return Err(Error::Argument { name: "the matrix", expected: "at least 1 x 1" });
        } else if !(0.0..0.5).contains(&tolerance) {
            return Err(Error::Argument {
                name: "the tolerance",
                expected: "at least 0 and below 1/2",
            });
        }
        let source = Self { a, kind: Kind::General, tolerance, rounded: Cell::new(false) };
        let diagonal = |i: usize| match a[[i, i]].to_small() {
            None => Ok::<_, Error>(source.integer(i, i)?.and_then(|x| x.to_i64())),
            small => Ok(small),
        };
        let first = diagonal(0)?;
        for i in 1..a.nrows() {
            if diagonal(i)? != first {
                return Ok(source);
            }
        }
        Ok(match first {
            Some(1) => Self { kind: Kind::Unit, ..source },
            Some(2) => Self { kind: Kind::QuasiCartan, ..source },
            _ => source,
        })
    }

    pub(crate) fn n(&self) -> usize {
        self.a.nrows()
    }

    pub(crate) fn value(&self, row: usize, col: usize) -> Result<Rational> {
        self.a[[row, col]].to_exact().ok_or(Error::NotFinite { row, col })
    }

    fn integer(&self, row: usize, col: usize) -> Result<Option<Integer>> {
        Ok(self.nearest(self.value(row, col)?))
    }

    fn nearest(&self, x: Rational) -> Option<Integer> {
        if x.is_integer() {
            return Some(x.numer());
        }
        let size = (&x.numer().abs() + &x.numer().abs() + x.denom()) / (x.denom() + x.denom());
        let near = if x.sign().is_lt() { -size } else { size };
        let close = (x - Rational::from(near.clone())).abs() <= self.tolerance.to_exact()?;
        self.rounded.set(self.rounded.get() || close);
        close.then_some(near)
    }

    /// The entries (i, j) and (j, i) of the quasi-Cartan matrix, for i ≠ j, if they are integers.
    pub(crate) fn pair(&self, i: usize, j: usize) -> Result<Option<[Integer; 2]>> {
        Ok(match self.kind {
            Kind::Unit => {
                self.nearest(self.value(i, j)? + self.value(j, i)?).map(|d| [d.clone(), d])
            }
            _ => self.integer(i, j)?.zip(self.integer(j, i)?).map(Into::into),
        })
    }

    /// An entry of the quasi-Cartan matrix.
    pub(crate) fn cartan(&self, row: usize, col: usize) -> Result<Integer> {
        if row == col {
            return Ok(Integer::one() + Integer::one());
        }
        let expected = match self.kind {
            Kind::Unit => "such that its sum with its mirror image is an integer",
            _ => "an integer, and so must its mirror image",
        };
        self.pair(row, col)?.map(|[entry, _]| entry).ok_or(Error::Entry { row, col, expected })
    }

    /// Refuses a diagonal that is neither 1 nor 2.
    pub(crate) fn typed(self) -> Result<Self> {
        let error = Error::Argument { name: "the diagonal", expected: "all 1 or all 2" };
        if self.kind == Kind::General { Err(error) } else { Ok(self) }
    }
}

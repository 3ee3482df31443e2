//! Which form a matrix stands for.

use std::cell::Cell;

use matrix_kit::engine::linalg::square;
use matrix_kit::engine::sparse::SparseMatrix;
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

/// A matrix, dense or sparse.
pub(crate) trait Values {
    /// An error if it is not square.
    fn order(&self) -> Result<usize>;

    /// There is none for an entry that is not finite.
    fn value(&self, row: usize, col: usize) -> Option<Rational>;

    /// An entry, if it is quick to see that it is a small integer.
    fn small(&self, _row: usize, _col: usize) -> Option<i64> {
        None
    }
}

impl<T: Exact> Values for ArrayRef2<T> {
    fn order(&self) -> Result<usize> {
        square(self)
    }

    fn value(&self, row: usize, col: usize) -> Option<Rational> {
        self[[row, col]].to_exact()
    }

    #[inline]
    fn small(&self, row: usize, col: usize) -> Option<i64> {
        self[[row, col]].to_small()
    }
}

/// Its rows must be sorted.
impl Values for SparseMatrix {
    fn order(&self) -> Result<usize> {
        Ok(self.n())
    }

    fn value(&self, row: usize, col: usize) -> Option<Rational> {
        Some(self.find_sorted(row, col).map_or_else(Rational::default, |entry| self.exact(entry)))
    }
}

/// A square matrix whose diagonal has been read.
pub(crate) struct Source<'a, A: ?Sized> {
    pub(crate) a: &'a A,
    n: usize,
    /// As far as the diagonal tells.
    pub(crate) kind: Kind,
    tolerance: f64,
    /// Whether the tolerance has been needed.
    pub(crate) rounded: Cell<bool>,
}

impl<'a, A: Values + ?Sized> Source<'a, A> {
    pub(crate) fn new(a: &'a A, tolerance: f64) -> Result<Self> {
        let n = a.order()?;
        if n == 0 {
            return Err(Error::Argument { name: "the matrix", expected: "at least 1 x 1" });
        } else if !(0.0..0.5).contains(&tolerance) {
            return Err(Error::Argument {
                name: "the tolerance",
                expected: "at least 0 and below 1/2",
            });
        }
        let source = Self { a, n, kind: Kind::General, tolerance, rounded: Cell::new(false) };
        let diagonal = |i: usize| match a.small(i, i) {
            None => Ok::<_, Error>(source.integer(i, i)?.and_then(|x| x.to_i64())),
            small => Ok(small),
        };
        let first = diagonal(0)?;
        for i in 1..n {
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
        self.n
    }

    pub(crate) fn value(&self, row: usize, col: usize) -> Result<Rational> {
        self.a.value(row, col).ok_or(Error::NotFinite { row, col })
    }

    /// Whether an entry is further from zero than the tolerance.
    pub(crate) fn has_entry(&self, row: usize, col: usize) -> Result<bool> {
        Ok(self.value(row, col)?.abs() > self.tolerance.to_exact().unwrap_or_default())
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

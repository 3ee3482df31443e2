//! The bidiagonal factors in doubles.

use std::sync::Arc;

use matrix_kit::Rational;
use matrix_kit::engine::linalg::{product, to_rational_vec, to_rationals, to_rationals_with};
use matrix_kit::engine::num::FromRational;
use ndarray::{Array2, ArrayRef2};
use tn_core::{Control, Error, Exact, Outcome, Result};
use tn_neville::Bidiagonal;

use crate::Scaled;
use crate::source::Source;
use crate::transform::multiply_by_lower;

/// A product remembers at most so many exact matrices, since each squaring doubles them.
const MOST_SOURCES: usize = 1 << 12;

/// A nonsingular TN matrix, as its bidiagonal factors in doubles.
///
/// Relative changes of ε in the factors change no eigenvalue, singular value or entry of the inverse
/// by more than about 2 n² ε, relatively. The entries of the matrix itself have no such property.
///
/// The stated errors are for factors that were rounded once. Those of [`product`](Self::product) and
/// [`scale`](Self::scale) add to them.
#[derive(Clone, Debug)]
pub struct Factors {
    table: Array2<Scaled>,
    /// The exact matrices whose product it is, each perhaps transposed. Empty once they are too many.
    sources: Vec<(Arc<Source>, bool)>,
}

/// The factors of a nonsingular TN matrix, or a witness that it is not TN.
///
/// # Accuracy
/// Each factor is proved to 64 bits in ball arithmetic, and then rounded. Zeros are exact.
///
/// # Errors
/// [`Error::NotFinite`]. For a TN matrix, [`Error::NotSquare`] or [`Error::Singular`].
///
/// # Complexity
/// O(n³) operations, on as many bits as the elimination cancels.
///
/// ```
/// let a = tn_accurate::ndarray::array![[1, 2], [3, 4]];
/// assert!(tn_accurate::factors(&a)?.witness().is_some());
/// # Ok::<(), tn_accurate::Error>(())
/// ```
pub fn factors<T: Exact>(a: &ArrayRef2<T>) -> Result<Outcome<Factors>> {
    factors_with(a, &Control::new())
}

/// [`factors`] under a [`Control`].
pub fn factors_with<T: Exact>(a: &ArrayRef2<T>, control: &Control) -> Result<Outcome<Factors>> {
    let a = to_rationals_with(a, control)?.into_owned();
    tn_signs::require_nonsingular(&a, control)?
        .try_map(|white| Factors::of_source(Source::Matrix(a, white), control))
}

impl Factors {
    /// Asks whether the memory limit allows so many more tables like its own.
    pub(crate) fn allow_tables(&self, count: usize, control: &Control) -> Result<()> {
        control.allow("the tables", (count * self.table.len() * size_of::<Scaled>()) as u128)
    }

    pub(crate) fn of_source(source: Source, control: &Control) -> Result<Self> {
        let table = source.balls(66, control)?.map(Scaled::from_ball);
        Ok(Self { table, sources: vec![(source.into(), false)] })
    }

    pub(crate) fn sources(&self) -> Result<impl Iterator<Item = (&Source, bool)>> {
        if self.sources.is_empty() {
            let expected = "alternating in sign, for a product of thousands of matrices";
            return Err(Error::Argument { name: "the right-hand side", expected });
        }
        Ok(self.sources.iter().map(|(source, transposed)| (&**source, *transposed)))
    }

    /// The exact matrix.
    pub(crate) fn entries(&self, control: &Control) -> Result<Array2<Rational>> {
        let mut whole: Option<Array2<Rational>> = None;
        for (source, is_transposed) in &self.sources {
            let own = source.entries(control)?;
            let own = if *is_transposed { own.reversed_axes() } else { own };
            whole = Some(whole.map_or(Ok(own.clone()), |earlier| product(&earlier, &own))?);
        }
        whole.ok_or(Error::Argument {
            name: "the matrix",
            expected: "a product of at most a few thousand",
        })
    }

    /// The matrix with this table of factors, as [`Bidiagonal::from_table`] takes it.
    ///
    /// # Errors
    /// [`Error::Entry`] for a negative entry or a zero on the diagonal, [`Error::NotSquare`] or
    /// [`Error::NotFinite`].
    pub fn from_table<T: Exact>(table: &ArrayRef2<T>) -> Result<Self> {
        Self::of_source(
            Source::Table(to_rationals(Bidiagonal::from_table(table)?.table())?.into_owned()),
            &Control::new(),
        )
    }

    /// The order of the matrix.
    pub fn n(&self) -> usize {
        self.table.nrows()
    }

    /// The pivots on the diagonal, and elsewhere the Neville multiplier that clears that entry.
    pub fn table(&self) -> &Array2<Scaled> {
        &self.table
    }

    /// The product of the factors. Each entry has a relative error of at most about 6 n u.
    pub fn to_matrix(&self) -> Array2<Scaled> {
        let (n, mut a) = (self.n(), Array2::from_elem(self.table.dim(), Scaled::ZERO));
        a.diag_mut().assign(&self.table.diag());
        for table in [self.table.view(), self.table.t()] {
            for (i, col) in (0..n).rev().flat_map(|col| (col + 1..n).map(move |i| (i, col))) {
                (0..n).for_each(|j| a[[i, j]] = a[[i, j]] + table[[i, col]] * a[[i - 1, j]]);
            }
            a.swap_axes(0, 1);
        }
        a
    }

    /// The factors of the transpose, exactly.
    #[must_use]
    pub fn transpose(&self) -> Self {
        let sources =
            self.sources.iter().rev().map(|(source, transposed)| (Arc::clone(source), !transposed));
        Self { table: self.table.t().as_standard_layout().into_owned(), sources: sources.collect() }
    }

    /// The factors of this matrix times another, in O(n³). Nothing is subtracted, so each has a
    /// relative error of at most O(n³) u.
    ///
    /// # Errors
    /// [`Error::Size`] if the orders differ.
    ///
    /// ```
    /// let a = tn_accurate::Factors::pascal(2)?;
    /// assert_eq!(a.product(&a)?.to_matrix().row(1).to_string(), "[3.0, 5.0]");
    /// # Ok::<(), tn_accurate::Error>(())
    /// ```
    pub fn product(&self, other: &Self) -> Result<Self> {
        self.product_with(other, &Control::new())
    }

    /// [`product`](Self::product) under a [`Control`].
    pub fn product_with(&self, other: &Self, control: &Control) -> Result<Self> {
        if self.n() != other.n() {
            return Err(Error::Size { what: "rows", expected: self.n(), found: other.n() });
        }
        self.allow_tables(2, control)?;
        // With A L₂ = L D U, what is left is U D₂ U₂, whose transpose is a lower triangular product.
        let mut table = self.table.clone();
        multiply_by_lower(&mut table.view_mut(), &other.table, control)?;
        let mut rest = Array2::from_shape_fn(table.dim(), |(i, j)| {
            if i < j { Scaled::ZERO } else { other.table[[j, i]] }
        });
        multiply_by_lower(&mut rest.view_mut(), &table.t(), control)?;
        for ((i, j), x) in table.indexed_iter_mut().filter(|((i, j), _)| i <= j) {
            *x = if i == j { *x * rest[[i, i]] } else { rest[[j, i]] };
        }
        let both = [&self.sources[..], &other.sources];
        let kept = both.iter().all(|sources| !sources.is_empty())
            && both[0].len() + both[1].len() <= MOST_SOURCES;
        Ok(Self { table, sources: if kept { both.concat() } else { Vec::new() } })
    }

    /// The factors of `diag(rows) A diag(cols)`, in O(n²). Each takes four more roundings.
    ///
    /// # Errors
    /// [`Error::Size`], [`Error::NotFinite`], or [`Error::Argument`] unless all scales are positive.
    pub fn scale<T: Exact>(&self, rows: &[T], cols: &[T]) -> Result<Self> {
        let mut result = self.clone();
        for scales in [rows, cols] {
            if scales.len() != self.n() {
                return Err(Error::Size {
                    what: "scales",
                    expected: self.n(),
                    found: scales.len(),
                });
            }
            let scales = to_rational_vec(scales)?;
            if scales.iter().any(|scale| scale.sign().is_le()) {
                return Err(Error::Argument { name: "the scales", expected: "positive" });
            }
            for (i, mut row) in result.table.rows_mut().into_iter().enumerate() {
                let ratio = Scaled::of_rational(&(&scales[i] / &scales[i.saturating_sub(1)]), 0);
                row.iter_mut().take(i).for_each(|x| *x = *x * ratio);
                row[i] = row[i] * Scaled::of_rational(&scales[i], 0);
            }
            if !result.sources.is_empty() {
                result.sources.insert(0, (Source::Diagonal(scales).into(), false));
            }
            result = result.transpose();
        }
        Ok(result)
    }

    /// The determinant, with a relative error of at most 2 n u.
    pub fn determinant(&self) -> Scaled {
        self.table.diag().fold(Scaled::ONE, |product, &pivot| product * pivot)
    }

    /// Its natural logarithm, with an error of at most 2 n u and the rounding of the result.
    pub fn log_determinant(&self) -> f64 {
        self.determinant().ln()
    }
}

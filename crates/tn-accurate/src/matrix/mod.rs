//! Matrices of any shape and rank.

mod arrangement;
mod collocation;
mod diagonals;
mod entries;
mod fit;
mod jordan;
mod methods;
mod nudge;
mod results;
mod rounding;

use std::fmt;

use matrix_kit::engine::linalg::{to_rational_vec, to_rationals_with};
use matrix_kit::{Control, Error, Exact, Result};
use ndarray::ArrayRef2;
use tn_core::Outcome;
use tn_signs::Form;

use crate::source::expanded;
use crate::system::Rows;
use crate::{Eigenvectors, Factors};
use arrangement::Sides;
use collocation::{Collocation, Columns};
use nudge::estimated_fit;

pub use results::{Eigenvalues, Options, SingularValues, Solution};

/// An exact matrix of any shape and rank, given by its entries, its nodes or its factors.
///
/// Each method proves that it is TN, or else gives a witness. Every value then has full relative
/// accuracy, and zeros are exact.
///
/// ```
/// use tn_accurate::{Matrix, ndarray::array};
///
/// // The line that fits the points (0, 1), (1, 2) and (2, 4) best.
/// let fit = Matrix::vandermonde(&[0, 1, 2], 2)?.solve(&array![[1], [2], [4]])?;
/// assert_eq!(fit.ok().unwrap().values()[[1, 0]].to_f64()?, 1.5);
/// # Ok::<(), tn_accurate::Error>(())
/// ```
pub struct Matrix(Representation);

enum Representation {
    /// Dense or sparse.
    Entries(Form<'static>),
    Nodes(Collocation),
    Factors(Factors),
}

impl fmt::Debug for Matrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Matrix").field("shape", &self.shape()).finish_non_exhaustive()
    }
}

impl From<Factors> for Matrix {
    fn from(factors: Factors) -> Self {
        Self(Representation::Factors(factors))
    }
}

/// Each gives [`NotFinite`](crate::Error::NotFinite) or [`TooLarge`](crate::Error::TooLarge) for input that it cannot hold. Nodes may
/// come in any order, and may repeat.
impl Matrix {
    /// The matrix with these entries. A band is found, and is not kept dense.
    pub fn new<T: Exact>(a: &ArrayRef2<T>) -> Result<Self> {
        Self::of_form(Form::of(a, &Control::new())?, &Control::new())
    }

    /// The matrix of this shape with the entries `(row, column, value)`, in any order. Entries in
    /// one place are added exactly.
    ///
    /// ```
    /// let a = tn_accurate::Matrix::sparse((2, 3), [(0, 0, 3), (0, 1, 4)])?;
    /// assert_eq!(a.singular_values()?.ok().unwrap().values()[0].to_f64()?, 5.0);
    /// # Ok::<(), tn_accurate::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Index`](crate::Error::Index), or [`Entry`](crate::Error::Entry) for one beyond the range of a double.
    pub fn sparse<T: Exact + Send + 'static>(
        shape: (usize, usize),
        entries: impl IntoIterator<Item = (usize, usize, T)>,
    ) -> Result<Self> {
        Self::of_form(Form::of_entries(shape, entries, &Control::new())?, &Control::new())
    }

    /// The matrix with this table of factors, as TNTool holds it. Unlike [`Factors::from_table`], it takes a table
    /// of any shape, and with zeros on its diagonal.
    ///
    /// # Errors
    /// [`Entry`](crate::Error::Entry) for a negative one.
    pub fn from_table<T: Exact>(table: &ArrayRef2<T>) -> Result<Self> {
        Self::of_table(&to_rationals_with(table, &Control::new())?, &Control::new())
    }

    #[doc(hidden)]
    pub fn of_table(table: &ArrayRef2<matrix_kit::Rational>, control: &Control) -> Result<Self> {
        if let Some(((row, col), _)) = table.indexed_iter().find(|(_, x)| x.sign().is_lt()) {
            return Err(Error::Entry { row, col, expected: "nonnegative" });
        } else if table.is_square() && table.diag().iter().all(|x| x.sign().is_gt()) {
            return Factors::from_table(table).map(Self::from);
        }
        Self::of_form(Form::of(&expanded(table, control)?, control)?, control)
    }

    #[doc(hidden)]
    pub fn of_form(form: Form, control: &Control) -> Result<Self> {
        Ok(Self(Representation::Entries(form.into_general(control)?)))
    }

    /// The Vandermonde matrix `x_i^j`, for j below `cols`. It is TN for increasing nodes from 0 on.
    pub fn vandermonde<T: Exact>(x: &[T], cols: usize) -> Result<Self> {
        Self::of_nodes(x, Columns::Powers(cols))
    }

    /// The Bernstein matrix `C(d, j) x_i^j (1 - x_i)^(d - j)`, with `d = cols - 1`. It is TN for
    /// increasing nodes from 0 to 1.
    pub fn bernstein<T: Exact>(x: &[T], cols: usize) -> Result<Self> {
        Self::of_nodes(x, Columns::Bernstein(cols))
    }

    /// The Cauchy matrix `1 / (x_i + y_j)`. It is TN for increasing nodes with positive sums.
    pub fn cauchy<T: Exact, U: Exact>(x: &[T], y: &[U]) -> Result<Self> {
        Self::of_nodes(x, Columns::Cauchy(to_rational_vec(y)?))
    }

    fn of_nodes<T: Exact>(x: &[T], columns: Columns) -> Result<Self> {
        Ok(Self(Representation::Nodes(
            Collocation { nodes: to_rational_vec(x)?, columns }.checked()?,
        )))
    }
}

impl Matrix {
    /// The number of rows and of columns.
    pub fn shape(&self) -> (usize, usize) {
        match &self.0 {
            Representation::Entries(form) => form.shape(),
            Representation::Nodes(nodes) => nodes.shape(),
            Representation::Factors(factors) => (factors.n(), factors.n()),
        }
    }

    /// The eigenvalues, as accurately as [`Factors::eigenvalues`]. They depend on the order of nodes.
    ///
    /// # Errors
    /// [`NotSquare`](crate::Error::NotSquare), unless there is a witness.
    ///
    /// # Complexity
    /// O(n²) for a tridiagonal matrix. Any other takes O(n³), and several Jordan blocks of unknown sizes an exact
    /// rank for each power up to the second largest size.
    ///
    /// ```
    /// let a = tn_accurate::ndarray::array![[0, 0, 0], [1, 0, 0], [1, 1, 3]];
    /// let found = tn_accurate::Matrix::new(&a)?.eigenvalues()?.ok().unwrap();
    /// assert_eq!((found.values()[0].to_f64()?, found.jordan_blocks()), (3.0, &[2][..]));
    /// # Ok::<(), tn_accurate::Error>(())
    /// ```
    pub fn eigenvalues(&self) -> Result<Outcome<Eigenvalues>> {
        self.eigenvalues_with(&Options::new())
    }

    /// [`eigenvalues`](Self::eigenvalues) with [`Options`].
    pub fn eigenvalues_with(&self, options: &Options) -> Result<Outcome<Eigenvalues>> {
        self.estimated(options, Self::find_eigenvalues)
    }

    /// The eigenvalues, and a vector for each with a proved bound.
    ///
    /// # Errors
    /// As [`eigenvalues`](Self::eigenvalues), or [`Argument`](crate::Error::Argument) if one is repeated.
    ///
    /// # Complexity
    /// O(n³) operations, on about 1.5 times as many bits as the eigenvalues span. An entry that is zero takes over 1,100.
    ///
    /// ```
    /// let a = tn_accurate::Matrix::new(&tn_accurate::families::hilbert(20)?)?;
    /// let found = a.eigenvectors()?.ok().unwrap();
    /// let last = found.vectors().row(19);
    /// assert!((1..20).all(|k| last[k - 1] * last[k] < 0.0));
    /// # Ok::<(), tn_accurate::Error>(())
    /// ```
    pub fn eigenvectors(&self) -> Result<Outcome<Eigenvectors>> {
        self.eigenvectors_with(&Options::new())
    }

    /// [`eigenvectors`](Self::eigenvectors) with [`Options`].
    pub fn eigenvectors_with(&self, options: &Options) -> Result<Outcome<Eigenvectors>> {
        let control = &options.control;
        self.eigenvalues_with(options)?.try_map(|eigenvalues| match &self.0 {
            Representation::Entries(form) => {
                Eigenvectors::of(&form.to_dense(control)?, eigenvalues, control)
            }
            Representation::Nodes(nodes) => {
                Eigenvectors::of(&nodes.to_dense(control)?, eigenvalues, control)
            }
            Representation::Factors(factors) => {
                Eigenvectors::of(&factors.entries(control)?, eigenvalues, control)
            }
        })
    }

    /// The singular values, as accurately as [`Factors::singular_values`].
    ///
    /// # Complexity
    /// O(m n²) for m ≥ n, and O(n²) for a tridiagonal matrix.
    ///
    /// ```
    /// let found = tn_accurate::Matrix::vandermonde(&[2, 2, 2, 2], 1)?.singular_values()?;
    /// assert_eq!(found.ok().unwrap().values()[0].to_f64()?, 2.0);
    /// # Ok::<(), tn_accurate::Error>(())
    /// ```
    pub fn singular_values(&self) -> Result<Outcome<SingularValues>> {
        self.singular_values_with(&Options::new())
    }

    /// [`singular_values`](Self::singular_values) with [`Options`].
    pub fn singular_values_with(&self, options: &Options) -> Result<Outcome<SingularValues>> {
        self.estimated(options, Self::find_singular_values)
    }

    /// The inverse, as accurately as [`Factors::inverse`]. Nodes may be any distinct numbers.
    ///
    /// # Errors
    /// [`NotSquare`](crate::Error::NotSquare) or [`Singular`](crate::Error::Singular), unless there is a witness.
    ///
    /// ```
    /// // Row 2 holds half the central stencil for the second derivative.
    /// let inverse = tn_accurate::Matrix::vandermonde(&[-1, 0, 1], 3)?.inverse()?.ok().unwrap();
    /// assert_eq!(inverse.values().row(2).to_string(), "[0.5, -1.0, 0.5]");
    /// # Ok::<(), tn_accurate::Error>(())
    /// ```
    pub fn inverse(&self) -> Result<Outcome<Solution>> {
        self.inverse_with(&Options::new())
    }

    /// [`inverse`](Self::inverse) with [`Options`].
    pub fn inverse_with(&self, options: &Options) -> Result<Outcome<Solution>> {
        self.estimated(options, Self::find_inverse)
    }

    /// For each column of `b`, the x of least norm among those that make `‖b - A x‖` least. Nodes may
    /// be any numbers.
    ///
    /// # Accuracy
    /// Each entry is right to rounding. For a dense nonsingular matrix it is as in [`Factors::solve`].
    ///
    /// # Errors
    /// [`Size`](crate::Error::Size) or [`NotFinite`](crate::Error::NotFinite).
    ///
    /// # Complexity
    /// O(m n²) operations on balls, or O(m b²) for a band of full rank and width b. A Vandermonde matrix
    /// takes O(m n + n³). A zero in the solution may take exact arithmetic.
    ///
    /// ```
    /// use tn_accurate::ndarray::array;
    ///
    /// let fit = tn_accurate::Matrix::new(&array![[1], [1]])?.solve(&array![[1], [4]])?;
    /// assert_eq!(fit.ok().unwrap().values()[[0, 0]].to_f64()?, 2.5);
    /// # Ok::<(), tn_accurate::Error>(())
    /// ```
    pub fn solve<T: Exact>(&self, b: &ArrayRef2<T>) -> Result<Outcome<Solution>> {
        self.solve_with(b, &Options::new())
    }

    /// [`solve`](Self::solve) with [`Options`].
    pub fn solve_with<T: Exact>(
        &self,
        b: &ArrayRef2<T>,
        options: &Options,
    ) -> Result<Outcome<Solution>> {
        let b = to_rationals_with(b, &options.control)?;
        match &self.0 {
            Representation::Nodes(nodes) if options.lost_digits => {
                estimated_fit(nodes, &b, options)
            }
            _ => self.find_solution(&b, options),
        }
    }

    /// Whether it is TN, or [equivalent](Options::equivalent) to a TN matrix.
    #[doc(hidden)]
    pub fn is_equivalent_to_tn(&self, for_eigenvalues: bool, control: &Control) -> Result<bool> {
        let options = Options::new().with_equivalent(true).with_control(control.clone());
        let sides = if for_eigenvalues { Sides::Alike } else { Sides::Apart };
        Ok(self.by_entries(sides, &options, |_, _| Ok(()))?.ok().is_some())
    }
}

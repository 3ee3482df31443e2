//! Matrices of any shape and rank, and the choice of method for each.

mod arrangement;
mod collocation;
mod diagonals;
mod entries;
mod jordan;
mod results;
mod rounding;

use std::fmt;

use matrix_kit::engine::linalg::{to_rational_vec, to_rationals_with};
use matrix_kit::{Control, Error, Exact, Rational, Result};
use ndarray::{Array2, ArrayRef2};
use tn_core::Outcome;
use tn_core::engine::Form;

use crate::Factors;
use crate::system::{Basis, LeastSquares, Rows, settle};
use arrangement::{Arrangement, Sides};
use collocation::{Collocation, Columns};
use entries::Proved;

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
pub struct Matrix(Given);

enum Given {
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
        Self(Given::Factors(factors))
    }
}

/// Each gives [`Error::NotFinite`] or [`Error::TooLarge`] for input that it cannot hold. Nodes may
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
    /// [`Error::Index`], or [`Error::Entry`] for one beyond the range of a double.
    pub fn sparse<T: Exact + Send + 'static>(
        shape: (usize, usize),
        entries: impl IntoIterator<Item = (usize, usize, T)>,
    ) -> Result<Self> {
        Self::of_form(Form::of_entries(shape, entries, &Control::new())?, &Control::new())
    }

    #[doc(hidden)]
    pub fn of_form(form: Form, control: &Control) -> Result<Self> {
        Ok(Self(Given::Entries(form.into_general(control)?)))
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
        Ok(Self(Given::Nodes(Collocation { nodes: to_rational_vec(x)?, columns }.checked()?)))
    }
}

impl Matrix {
    /// The number of rows and of columns.
    pub fn shape(&self) -> (usize, usize) {
        match &self.0 {
            Given::Entries(form) => form.shape(),
            Given::Nodes(nodes) => nodes.shape(),
            Given::Factors(factors) => (factors.n(), factors.n()),
        }
    }

    /// The eigenvalues, as accurately as [`Factors::eigenvalues`]. They depend on the order of nodes.
    ///
    /// # Errors
    /// [`Error::NotSquare`], unless there is a witness.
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
        let control = &options.control;
        match &self.0 {
            Given::Factors(factors) => return Eigenvalues::of(factors, control).map(Outcome::Tn),
            Given::Nodes(nodes) => {
                self.require_square()?;
                let (sorted, Arrangement { rows, cols }) = nodes.sorted();
                if rows == cols && sorted.is_tn() {
                    let found = match sorted.factors(control)? {
                        Some(factors) => Eigenvalues::of(&factors, control),
                        None => Proved::with_known(sorted.to_dense(control)?, control, |dense| {
                            dense.eigenvalues(options)
                        }),
                    };
                    return found.map(Outcome::Tn);
                }
            }
            Given::Entries(_) => {}
        }
        self.by_entries(Sides::Alike, options, |proved, _| {
            self.require_square()?;
            proved.eigenvalues(options)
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
        match &self.0 {
            Given::Factors(factors) => {
                let values = factors.singular_values_with(&options.control)?;
                return Ok(Outcome::Tn(SingularValues {
                    rank: values.len(),
                    values,
                    lost_digits: None,
                }));
            }
            Given::Nodes(nodes) => {
                let mirrored = nodes.mirrored().filter(|_| options.equivalent);
                let mut sorted = [nodes].into_iter().chain(&mirrored).map(|nodes| nodes.sorted().0);
                if let Some(sorted) = sorted.find(Collocation::is_tn) {
                    return sorted.singular_values(&options.control).map(Outcome::Tn);
                }
            }
            Given::Entries(_) => {}
        }
        self.by_entries(Sides::Apart, options, |proved, _| proved.singular_values(options))
    }

    /// The inverse, as accurately as [`Factors::inverse`]. Nodes may be any distinct numbers.
    ///
    /// # Errors
    /// [`Error::NotSquare`] or [`Error::Singular`], unless there is a witness.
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
        let control = &options.control;
        let restored = |found: Solution, arrangement: &Arrangement| Solution {
            values: arrangement.inverse(&found.values),
            ..found
        };
        match &self.0 {
            Given::Factors(factors) => {
                Ok(Outcome::Tn(Solution::without_residual(factors.inverse_with(control)?)))
            }
            Given::Nodes(nodes) => {
                let (n, (sorted, arrangement)) = (self.require_square()?, nodes.sorted());
                let found = match sorted.factors(control)? {
                    Some(factors) => Solution::without_residual(factors.inverse_with(control)?),
                    None if sorted.is_nonsingular() => {
                        let identity =
                            Array2::from_shape_fn((n, n), |(i, j)| usize::from(i == j).into());
                        least_squares(&sorted, &sorted.basis(), &identity, control)?
                    }
                    None => return Err(Error::Singular),
                };
                Ok(Outcome::Tn(Solution { lost_digits: None, ..restored(found, &arrangement) }))
            }
            Given::Entries(_) => self.by_entries(Sides::Apart, options, |proved, arrangement| {
                self.require_square()?;
                Ok(restored(proved.inverse(options)?, arrangement))
            }),
        }
    }

    /// For each column of `b`, the x of least norm among those that make `‖b - A x‖` least. Nodes may
    /// be any numbers.
    ///
    /// # Accuracy
    /// Each entry is right to rounding. For a dense nonsingular matrix it is as in [`Factors::solve`].
    ///
    /// # Errors
    /// [`Error::Size`] or [`Error::NotFinite`].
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
        let (control, rows) = (&options.control, self.shape().0);
        let b = to_rationals_with(b, control)?;
        let require_rows = || match b.nrows() {
            found if found == rows => Ok(()),
            found => {
                Err(Error::Size { what: "entries in the right-hand side", expected: rows, found })
            }
        };
        let restored = |found: Solution, arrangement: &Arrangement| Solution {
            values: arrangement.solutions(&found.values),
            ..found
        };
        let with_estimate = |solve: &dyn Fn(&ArrayRef2<Rational>) -> Result<Solution>| {
            if options.lost_digits { rounding::of_right_sides(&b, solve) } else { solve(&b) }
                .map(Outcome::Tn)
        };
        match &self.0 {
            Given::Factors(factors) => with_estimate(&|b| {
                factors.solve_columns_with(b, control).map(Solution::without_residual)
            }),
            Given::Nodes(nodes) => {
                require_rows()?;
                let (sorted, arrangement) = nodes.sorted();
                with_estimate(&|b| {
                    let found =
                        least_squares(&sorted, &sorted.basis(), &arrangement.sides(b), control)?;
                    Ok(Solution { lost_digits: None, ..restored(found, &arrangement) })
                })
            }
            Given::Entries(_) => self.by_entries(Sides::Apart, options, |proved, arrangement| {
                require_rows()?;
                Ok(restored(proved.solve(&arrangement.sides(&b), options)?, arrangement))
            }),
        }
    }

    /// About how many digits a rounding of its nodes or factors costs any result, unless it has entries.
    #[doc(hidden)]
    pub fn digits_lost_by_parameters(&self) -> Option<f64> {
        match &self.0 {
            Given::Entries(_) => None,
            Given::Nodes(nodes) => Some(rounding::of_nodes(&nodes.sorted().0)),
            Given::Factors(factors) => Some((2.0 * factors.n() as f64 + 1.0).log10()),
        }
    }

    /// Whether it is TN, or [equivalent](Options::equivalent) to a TN matrix.
    #[doc(hidden)]
    pub fn is_equivalent_to_tn(&self, for_eigenvalues: bool, control: &Control) -> Result<bool> {
        let options = Options::new().with_equivalent(true).with_control(control.clone());
        let sides = if for_eigenvalues { Sides::Alike } else { Sides::Apart };
        Ok(self.by_entries(sides, &options, |_, _| Ok(()))?.ok().is_some())
    }

    fn require_square(&self) -> Result<usize> {
        let (rows, cols) = self.shape();
        if rows == cols { Ok(rows) } else { Err(Error::NotSquare { rows, cols }) }
    }

    /// Works on the entries, or on the first arrangement of them that is TN.
    fn by_entries<R>(
        &self,
        sides: Sides,
        options: &Options,
        work: impl FnOnce(&Proved, &Arrangement) -> Result<R>,
    ) -> Result<Outcome<R>> {
        let control = &options.control;
        let built;
        let form = match &self.0 {
            Given::Entries(form) => form,
            Given::Nodes(nodes) => {
                built = Form::Dense(nodes.to_dense(control)?.into());
                &built
            }
            Given::Factors(_) => unreachable!("factors need no proof"),
        };
        let witness = match Proved::new(form, control)? {
            Outcome::Tn(proved) => {
                return work(&proved, &Arrangement::identity(form.shape())).map(Outcome::Tn);
            }
            Outcome::NotTn(witness) => witness,
        };
        if options.equivalent && (sides == Sides::Apart || self.require_square().is_ok()) {
            for arrangement in Arrangement::candidates(form, sides) {
                let arranged = arrangement.apply(form, control)?;
                if let Outcome::Tn(proved) = Proved::new(&arranged, control)? {
                    return work(&proved, &arrangement).map(Outcome::Tn);
                }
            }
        }
        Ok(Outcome::NotTn(witness))
    }
}

fn least_squares<A: Rows>(
    a: &A,
    basis: &Basis,
    b: &ArrayRef2<Rational>,
    control: &Control,
) -> Result<Solution> {
    let ((rows, cols), rank) = (a.shape(), basis.rows.len());
    let settled = settle(&LeastSquares { a, basis, b }, control)?;
    let at = |j: usize, side: usize| side * (cols + 1) + j;
    let worst =
        (0..b.ncols()).flat_map(|side| &settled.lost_bits[at(0, side)..at(cols, side)]).max();
    // Normal equations square the condition number.
    let digits_per_bit = std::f64::consts::LOG10_2 / if rows == cols { 1.0 } else { 2.0 };
    Ok(Solution {
        values: Array2::from_shape_fn((cols, b.ncols()), |(j, side)| settled.values[at(j, side)]),
        residual_norms: (0..b.ncols()).map(|side| settled.values[at(cols, side)].sqrt()).collect(),
        rank,
        lost_digits: worst
            .filter(|_| rank == rows.min(cols))
            .map(|&bits| bits as f64 * digits_per_bit),
    })
}

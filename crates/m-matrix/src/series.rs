//! The sum of the series, as a reward in a Markov chain.
//!
//! Let `A v < v`. With `x_i = v_i z_i`, the system `x = A x + b` says that z is the mean reward, at the rate b, of a
//! chain that goes from i to j at the rate `a_ij v_j`, and ends at the rate `(v - A v)_i`. That is solved without
//! a subtraction. If A has negative entries, each state has a second copy, and such an entry leads from one copy to
//! the other. The solution is the difference of the two, and their sum is that for the absolute values.

use markov_gth::engine::WIDE_BITS;
use markov_gth::{Chain, Vector};
use matrix_kit::engine::linalg::{to_big, to_rationals_with};
use matrix_kit::engine::num::{FromRational, Wide};
use matrix_kit::engine::sparse::SparseMatrix;
use matrix_kit::engine::verified::{ROUND_UP, ROUNDING};
use matrix_kit::{BigRational, Control, Error, Exact, Rational, Result};
use ndarray::{Array2, ArrayRef2, Axis};

use crate::Options;
use crate::check::Contraction;

/// The series of a matrix whose Perron root is below 1.
#[derive(Debug)]
pub struct Series {
    chain: Box<Chain>,
    scales: Vec<Rational>,
    is_signed: bool,
    options: Options,
}

/// Some columns, with a bound on their error.
#[derive(Clone, Debug, PartialEq)]
pub struct Solution {
    values: Array2<f64>,
    exact: Option<Array2<BigRational>>,
    error: f64,
    is_signed: bool,
}

impl Solution {
    /// Its entries. One below 2.3e-308 is given as 0.
    pub fn values(&self) -> &Array2<f64> {
        &self.values
    }

    /// Its entries as fractions, if those were asked for.
    pub fn exact(&self) -> Option<&Array2<BigRational>> {
        self.exact.as_ref()
    }

    /// A proved bound on the relative error of every entry, or 0 for fractions.
    pub fn error(&self) -> f64 {
        self.error
    }

    /// Whether A or b has a negative entry. The error is then relative to the solution for their absolute values.
    pub fn is_signed(&self) -> bool {
        self.is_signed
    }

    /// The sum of each column, as one row. Those of the inverse are the multipliers.
    ///
    /// # Errors
    /// [`Error::Range`] if one is too large for a double.
    pub fn column_sums(&self) -> Result<Self> {
        let sum = |column: ndarray::ArrayView1<BigRational>| {
            column.iter().filter_map(Exact::to_exact).sum::<Rational>()
        };
        let exact = self.exact.as_ref().map(|a| a.map_axis(Axis(0), sum).insert_axis(Axis(0)));
        if let Some(exact) = exact {
            return Ok(Self::of_exact(&exact, self.is_signed));
        }
        let values = self.values.sum_axis(Axis(0)).insert_axis(Axis(0));
        let error = (self.error + 1.01 * self.values.nrows() as f64 * ROUNDING) * ROUND_UP;
        Self { values, exact: None, error, is_signed: self.is_signed }.in_range()
    }

    fn of_exact(exact: &Array2<Rational>, is_signed: bool) -> Self {
        Self {
            values: exact.map(Rational::to_f64),
            exact: Some(to_big(exact)),
            error: 0.0,
            is_signed,
        }
    }

    fn in_range(self) -> Result<Self> {
        if self.values.iter().all(|x| x.is_finite()) {
            Ok(self)
        } else {
            Err(Error::Range { what: "the solution" })
        }
    }
}

/// Asks for the memory that the inverse of this order takes.
#[doc(hidden)]
pub fn afford_inverse(n: usize, control: &Control) -> Result<()> {
    control.afford("the inverse", 300 * n as u128 * n as u128)
}

impl Series {
    pub(crate) fn new(
        a: &SparseMatrix,
        Contraction { x, leaks }: Contraction,
        options: &Options,
    ) -> Result<Self> {
        let (n, is_signed) = (a.n(), a.weights.iter().any(|&weight| weight < 0.0));
        let (copies, scales) = (1 + usize::from(is_signed), &x);
        let from = |(i, leak): (usize, Rational)| {
            let arcs = a.arcs(i).flat_map(move |(j, entry)| {
                let (rate, crosses) =
                    (a.exact(entry).abs() * &scales[j], usize::from(a.weights[entry] < 0.0));
                (0..copies).map(move |copy| (copy * n + i, (copy ^ crosses) * n + j, rate.clone()))
            });
            arcs.chain((0..copies).map(move |copy| (copy * n + i, copies * n, leak.clone())))
        };
        let rows = leaks.into_iter().enumerate().take_while(|_| options.control.check().is_ok());
        let rates = rows.flat_map(from);
        let of_chain = markov_gth::Options::new()
            .with_rates(true)
            .with_exact(options.exact)
            .with_control(options.control.clone());
        let chain =
            markov_gth::analyse_sparse(copies * n + 1, rates, &of_chain).map_err(|error| {
                match error {
                    Error::Entry { .. } => Error::Range { what: "a row sum of the inverse" },
                    error => error,
                }
            })?;
        // The list of rates may have been cut short.
        options.control.check()?;
        Ok(Self { chain: Box::new(chain), scales: x, is_signed, options: options.clone() })
    }

    /// The X with `X = A X + B`.
    ///
    /// # Errors
    /// [`Error::Size`], [`Error::NotFinite`], [`Error::Range`] for an entry that is too large for a double, or one
    /// of the control.
    pub fn solve<T: Exact>(&self, b: &ArrayRef2<T>) -> Result<Solution> {
        self.sum(&to_rationals_with(b, &self.options.control)?)
    }

    /// The inverse of `I - A`. It has the errors of [`solve`](Self::solve).
    pub fn inverse(&self) -> Result<Solution> {
        let n = self.scales.len();
        afford_inverse(n, &self.options.control)?;
        self.sum(&Array2::from_shape_fn((n, n), |(i, j)| Rational::from(u8::from(i == j))))
    }

    fn sum(&self, b: &ArrayRef2<Rational>) -> Result<Solution> {
        let (n, count) = (self.scales.len(), b.ncols());
        if b.nrows() != n {
            return Err(Error::Size { what: "rows on the right", expected: n, found: b.nrows() });
        }
        // The negative part of a side goes to the second copy if there is one, and else is a side of its own.
        let is_signed = self.is_signed || b.iter().any(|x| x.sign().is_lt());
        let are_sides_split = is_signed && !self.is_signed;
        let place_of_negative =
            |i: usize, k: usize| if are_sides_split { (k + count, i) } else { (k, i + n) };
        let mut sides = vec![
            vec![Rational::default(); self.chain.n()];
            if are_sides_split { 2 * count } else { count }
        ];
        for ((i, k), x) in b.indexed_iter().filter(|(_, x)| x.sign().is_ne()) {
            let (side, state) = if x.sign().is_gt() { (k, i) } else { place_of_negative(i, k) };
            sides[side][state] = x.abs();
        }
        let found = self.chain.rewards_until(&[self.chain.n() - 1], &[], &sides)?;
        let negative = |i: usize, k: usize| is_signed.then(|| place_of_negative(i, k));

        if self.options.exact {
            let at = |(side, state): (usize, usize)| {
                found[side].exact(state).and_then(|x| x.to_exact()).unwrap_or_default()
            };
            let entry = |(i, k): (usize, usize)| {
                (at((k, i)) - negative(i, k).map(at).unwrap_or_default()) * &self.scales[i]
            };
            return Ok(Solution::of_exact(&Array2::from_shape_fn(b.dim(), entry), is_signed));
        }
        let scales = Vec::from_iter(self.scales.iter().map(|x| Wide::of_rational(x, WIDE_BITS)));
        let at =
            |(side, state): (usize, usize)| found[side].wide(state).expect("the chain always ends");
        let entry = |(i, k): (usize, usize)| {
            let x = ((at((k, i)) - negative(i, k).map_or(Wide::ZERO, at)) * scales[i]).to_f64();
            if x.is_subnormal() { 0.0 } else { x }
        };
        let error =
            (found.iter().map(Vector::error).fold(0.0, f64::max) + 8.0 * ROUNDING) * ROUND_UP;
        Solution { values: Array2::from_shape_fn(b.dim(), entry), exact: None, error, is_signed }
            .in_range()
    }
}

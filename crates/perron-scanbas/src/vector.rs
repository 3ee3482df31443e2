//! A vector of a result.

use markov_gth::engine::{ACCEPTED_ERROR, Rounded, Scalar};
use matrix_kit::engine::num::{Real, Wide};
use matrix_kit::engine::sparse::Sum;
use matrix_kit::engine::verified::ULP;
use matrix_kit::{BigRational, Error, Result};

/// A sparse vector, in doubles and, where the root is rational, exactly.
#[derive(Clone, Debug, PartialEq)]
pub struct Vector {
    len: usize,
    support: Vec<usize>,
    values: Vec<f64>,
    exact: Option<Vec<BigRational>>,
    /// A bound on the relative error of each entry, or infinity.
    pub(crate) bound: f64,
    underflows: bool,
}

/// A bound on the error of a rounded value, relative to the true one, or infinity.
pub(crate) fn relative_error(Rounded { value, radius }: &Rounded) -> f64 {
    if *radius * 2.0 >= value.abs() {
        return if radius.is_zero() { 0.0 } else { f64::INFINITY };
    }
    let share = (*radius / value.abs()).to_f64();
    1.001 * share / (1.0 - share)
}

impl Vector {
    /// An entry that is too large for a double is infinite.
    pub(crate) fn new<F: Scalar>(
        len: usize,
        entries: impl IntoIterator<Item = (usize, F)>,
    ) -> Self {
        let mut vector = Self {
            len,
            support: Vec::new(),
            values: Vec::new(),
            exact: F::one().rational().map(|_| Vec::new()),
            bound: 0.0,
            underflows: false,
        };
        for (i, x) in entries.into_iter().filter(|(_, x)| !x.is_blank()) {
            if let (Some(exact), Some(x)) = (&mut vector.exact, x.rational()) {
                vector.support.push(i);
                vector.values.push(x.to_f64());
                exact.push(x.into());
                continue;
            }
            let rounded = x.rounded();
            vector.bound = vector.bound.max(relative_error(&rounded));
            vector.push(i, rounded.value);
        }
        vector
    }

    /// A subnormal double would have fewer digits than the bound promises, so it is left out.
    fn push(&mut self, place: usize, value: Wide) {
        let double = value.to_f64();
        if double.abs() >= f64::MIN_POSITIVE {
            self.support.push(place);
            self.values.push(double);
        } else if !value.is_zero() {
            self.underflows = true;
        }
    }

    /// Fails if it is in doubles and an entry is too large for one.
    pub(crate) fn check_range(&self) -> Result<()> {
        let fits = self.exact.is_some() || self.values.iter().all(|x| x.is_finite());
        if fits { Ok(()) } else { Err(Error::Range { what: "an entry of a vector" }) }
    }

    pub(crate) fn in_range(self) -> Result<Self> {
        self.check_range().map(|()| self)
    }

    /// A vector whose greatest entry is 1, divided by its Euclidean length.
    pub(crate) fn with_unit_norm(self) -> Self {
        let mut squares = Sum::default();
        self.values.iter().for_each(|x| squares.add(x * x));
        let norm = Wide::from(squares.value().sqrt().max(1.0));
        // The norm is as exact as the entries, and six roundings follow.
        let bound = (2.0 * self.bound + 3.0 * ULP) * (1.001 + 2.0 * self.bound);
        let mut scaled =
            Self { support: Vec::new(), values: Vec::new(), exact: None, bound, ..self };
        for (&i, &x) in self.support.iter().zip(&self.values) {
            scaled.underflows |= x == 0.0;
            scaled.push(i, Wide::from(x) / norm);
        }
        scaled
    }

    /// The vector in a larger space, in which its entries have these places.
    pub(crate) fn spread(mut self, len: usize, places: &[u32]) -> Self {
        self.support.iter_mut().for_each(|i| *i = places[*i] as usize);
        Self { len, ..self }
    }

    /// The places of its nonzero entries, in order. All others are exactly zero, or in doubles too
    /// small to hold.
    pub fn support(&self) -> &[usize] {
        &self.support
    }

    /// The entries on its support, in doubles.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The entries on its support, if they are known exactly.
    pub fn exact(&self) -> Option<&[BigRational]> {
        self.exact.as_deref()
    }

    /// A proved bound on the relative error of every entry on its support. It is 0 for an exact
    /// vector, and `None` if no bound below 10⁻⁶ was proved.
    pub fn error(&self) -> Option<f64> {
        (self.bound < ACCEPTED_ERROR).then_some(self.bound)
    }

    /// Whether it has entries below 2.3e-308, which the doubles give as zero.
    #[doc(hidden)]
    pub fn underflows(&self) -> bool {
        self.underflows
    }

    /// All its entries, in doubles.
    pub fn to_dense(&self) -> Vec<f64> {
        self.scatter(&self.values)
    }

    /// All its entries, if they are known exactly.
    pub fn to_dense_exact(&self) -> Option<Vec<BigRational>> {
        self.exact().map(|values| self.scatter(values))
    }

    fn scatter<T: Clone + Default>(&self, values: &[T]) -> Vec<T> {
        let mut dense = vec![T::default(); self.len];
        self.support.iter().zip(values).for_each(|(&i, x)| dense[i] = x.clone());
        dense
    }
}

/// The greatest bound of some vectors, which may be infinite.
pub(crate) fn worst_bound<'a>(vectors: impl IntoIterator<Item = &'a Vector>) -> f64 {
    vectors.into_iter().map(|vector| vector.bound).fold(0.0, f64::max)
}

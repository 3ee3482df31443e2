//! A vector of a result.

use matrix_kit::{BigRational, Error, Result};

use crate::scalar::Scalar;

/// A sparse vector, in doubles and, where the root is rational, exactly.
#[derive(Clone, Debug, PartialEq)]
pub struct Vector {
    len: usize,
    support: Vec<usize>,
    values: Vec<f64>,
    exact: Option<Vec<BigRational>>,
}

impl Vector {
    pub(crate) fn new<F: Scalar>(
        len: usize,
        entries: impl IntoIterator<Item = (usize, F)>,
    ) -> Result<Self> {
        let mut vector = Self {
            len,
            support: Vec::new(),
            values: Vec::new(),
            exact: F::one().rational().map(|_| Vec::new()),
        };
        for (i, x) in entries.into_iter().filter(|(_, x)| !x.is_blank()) {
            let value = x.double();
            match (&mut vector.exact, x.rational()) {
                (Some(exact), Some(x)) => exact.push(x.into()),
                _ if !value.is_finite() => {
                    return Err(Error::Range { what: "an entry of a vector" });
                }
                _ if value == 0.0 => continue,
                _ => {}
            }
            vector.support.push(i);
            vector.values.push(value);
        }
        Ok(vector)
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

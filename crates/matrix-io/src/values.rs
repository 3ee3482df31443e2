//! A list of numbers that takes a byte for each while they are small.

use matrix_kit::Exact;
use rayon::prelude::*;

use crate::Number;

#[derive(Clone, Debug)]
pub(crate) enum Values {
    Small(Vec<i8>),
    Numbers(Vec<Number>),
    /// All finite.
    Floats(Vec<f64>),
}

impl Default for Values {
    fn default() -> Self {
        Self::Small(Vec::new())
    }
}

impl Values {
    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Small(values) => values.len(),
            Self::Numbers(values) => values.len(),
            Self::Floats(values) => values.len(),
        }
    }

    #[inline]
    pub(crate) fn get(&self, k: usize) -> Number {
        match self {
            Self::Small(values) => i64::from(values[k]).into(),
            Self::Numbers(values) => values[k].clone(),
            Self::Floats(values) => Number::float(values[k]),
        }
    }

    /// The values at these places, in that order.
    pub(crate) fn select(&self, places: impl IndexedParallelIterator<Item = usize>) -> Self {
        match self {
            Self::Small(values) => Self::Small(places.map(|k| values[k]).collect()),
            Self::Numbers(values) => Self::Numbers(places.map(|k| values[k].clone()).collect()),
            Self::Floats(values) => Self::Floats(places.map(|k| values[k]).collect()),
        }
    }

    pub(crate) fn append(&mut self, later: Self) {
        match (&mut *self, later) {
            (Self::Small(values), Self::Small(later)) => values.extend(later),
            (Self::Numbers(values), Self::Numbers(later)) => values.extend(later),
            (_, later) => (0..later.len()).for_each(|k| self.push(later.get(k))),
        }
    }

    #[inline]
    pub(crate) fn push(&mut self, x: Number) {
        let small = || x.to_small().and_then(|x| i8::try_from(x).ok());
        if let Self::Numbers(values) = self {
            values.push(x);
        } else if let (Self::Small(values), Some(small)) = (&mut *self, small()) {
            values.push(small);
        } else {
            *self = Self::Numbers((0..self.len()).map(|k| self.get(k)).chain([x]).collect());
        }
    }
}

impl FromIterator<Number> for Values {
    fn from_iter<I: IntoIterator<Item = Number>>(numbers: I) -> Self {
        let mut values = Self::default();
        numbers.into_iter().for_each(|x| values.push(x));
        values
    }
}

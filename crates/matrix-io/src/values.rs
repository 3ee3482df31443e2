//! A list of numbers, in the smallest form that holds them all.

use matrix_kit::Exact;

use crate::Number;
use crate::number::{Decimal, is_rounded_double};

#[derive(Clone, Debug)]
pub(crate) enum Values {
    Small(Vec<i8>),
    Decimals(Vec<Decimal>),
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
            Self::Decimals(values) => values.len(),
            Self::Numbers(values) => values.len(),
            Self::Floats(values) => values.len(),
        }
    }

    #[inline(always)]
    pub(crate) fn get(&self, k: usize) -> Number {
        match self {
            Self::Small(values) => i64::from(values[k]).into(),
            Self::Decimals(values) => values[k].number(),
            Self::Numbers(values) => values[k].clone(),
            Self::Floats(values) => Number::float(values[k]),
        }
    }

    /// Makes room for so many in all, if they are decimals.
    pub(crate) fn reserve(&mut self, len: usize) {
        if let Self::Decimals(values) = self {
            values.reserve_exact(len.saturating_sub(values.len()));
        }
    }

    pub(crate) fn is_rounded(&self) -> bool {
        match self {
            Self::Small(_) => false,
            Self::Decimals(values) => values.iter().any(|x| x.number().is_rounded()),
            Self::Numbers(values) => values.iter().any(Number::is_rounded),
            Self::Floats(values) => values.iter().any(|&x| is_rounded_double(x)),
        }
    }

    pub(crate) fn into_numbers(self) -> Vec<Number> {
        match self {
            Self::Numbers(values) => values,
            _ => (0..self.len()).map(|k| self.get(k)).collect(),
        }
    }

    /// The lower triangular matrix with these rows of length 1, 2, …, n.
    pub(crate) fn triangle(&self, n: usize) -> Self {
        let entry = |(i, j)| if j <= i { self.get(i * (i + 1) / 2 + j) } else { 0.into() };
        ndarray::indices((n, n)).into_iter().map(entry).collect()
    }

    /// The matrix whose rows are these, each one shorter than the last, from the diagonal on.
    pub(crate) fn upper_trapezium(&self, shape: (usize, usize)) -> Self {
        let start = |i: usize| i * shape.1 - i * (i + 1) / 2;
        let entry = |(i, j)| if j >= i { self.get(start(i) + j) } else { 0.into() };
        ndarray::indices(shape).into_iter().map(entry).collect()
    }

    pub(crate) fn append(&mut self, later: Self) {
        match (&mut *self, later) {
            (Self::Small(values), Self::Small(later)) => values.extend(later),
            (
                Self::Small(_) | Self::Decimals(_),
                mut later @ (Self::Small(_) | Self::Decimals(_)),
            ) => {
                if let Some((values, later)) = self.decimals().zip(later.decimals()) {
                    values.append(later);
                }
            }
            (_, later) => self.widened().append(&mut later.into_numbers()),
        }
    }

    /// Removes the values at these places, which are in order.
    pub(crate) fn remove(&mut self, places: &[usize]) {
        let (mut places, mut all) = (places.iter().peekable(), 0..);
        let mut kept = || all.next().is_some_and(|k| places.next_if_eq(&&k).is_none());
        match self {
            Self::Small(values) => values.retain(|_| kept()),
            Self::Decimals(values) => values.retain(|_| kept()),
            _ => self.widened().retain(|_| kept()),
        }
    }

    /// The list as decimals, if it can be held so.
    pub(crate) fn decimals(&mut self) -> Option<&mut Vec<Decimal>> {
        if let Self::Small(values) = self {
            *self = Self::Decimals(values.iter().map(|&x| x.into()).collect());
        }
        if let Self::Decimals(values) = self { Some(values) } else { None }
    }

    fn widened(&mut self) -> &mut Vec<Number> {
        if !matches!(self, Self::Numbers(_)) {
            *self = Self::Numbers(std::mem::take(self).into_numbers());
        }
        let Self::Numbers(values) = self else { unreachable!("it was just widened") };
        values
    }

    pub(crate) fn set(&mut self, k: usize, x: Number) {
        match (&mut *self, byte(&x)) {
            (Self::Small(values), Some(small)) => values[k] = small,
            _ => match x.decimal().and_then(|x| Some((self.decimals()?, x))) {
                Some((values, x)) => values[k] = x,
                None => self.widened()[k] = x,
            },
        }
    }

    #[inline(always)]
    pub(crate) fn push_decimal(&mut self, x: Decimal) {
        match (&mut *self, x.byte()) {
            (Self::Decimals(values), _) => values.push(x),
            (Self::Small(values), Some(small)) => values.push(small),
            _ => self.push(x.number()),
        }
    }

    pub(crate) fn push(&mut self, x: Number) {
        match self {
            Self::Numbers(values) => values.push(x),
            Self::Small(values) if byte(&x).is_some() => values.extend(byte(&x)),
            _ => match x.decimal().and_then(|x| Some((self.decimals()?, x))) {
                Some((values, x)) => values.push(x),
                None => self.widened().push(x),
            },
        }
    }
}

#[inline(always)]
fn byte(x: &Number) -> Option<i8> {
    i8::try_from(x.to_small()?).ok()
}

impl FromIterator<Number> for Values {
    fn from_iter<I: IntoIterator<Item = Number>>(numbers: I) -> Self {
        let mut values = Self::default();
        numbers.into_iter().for_each(|x| values.push(x));
        values
    }
}

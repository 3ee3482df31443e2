//! A list of numbers that takes a byte for each while they are small.

use matrix_kit::Exact;

use crate::Number;

#[derive(Clone, Debug)]
pub(crate) enum Values {
    Small(Vec<i8>),
    Numbers(Vec<Number>),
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
        }
    }

    #[inline]
    pub(crate) fn get(&self, k: usize) -> Number {
        match self {
            Self::Small(values) => i64::from(values[k]).into(),
            Self::Numbers(values) => values[k].clone(),
        }
    }

    #[inline]
    pub(crate) fn push(&mut self, x: Number) {
        match self {
            Self::Numbers(values) => values.push(x),
            Self::Small(values) => match x.to_small().and_then(|x| i8::try_from(x).ok()) {
                Some(small) => values.push(small),
                None => {
                    let widened = values.iter().map(|&small| i64::from(small).into());
                    *self = Self::Numbers(widened.chain([x]).collect());
                }
            },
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

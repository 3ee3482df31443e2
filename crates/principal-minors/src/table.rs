//! A table of principal minors.

use std::fmt;

use matrix_kit::{Control, Error, Result};

use crate::order::{advance, count};

/// Which minors a table holds, and the limits on making it. The default is all of them.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct TableOptions {
    /// Only the minors up to this order, which is at least 1.
    pub max_order: Option<usize>,
    /// Progress, cancellation and limits.
    pub control: Control,
}

impl TableOptions {
    /// The default.
    pub fn new() -> Self {
        Self::default()
    }

    matrix_kit::setters! {
        with_max_order(max_order: impl Into<Option<usize>>) => max_order.into();
        with_control(control: Control);
    }

    /// The largest order and the length of the table, if values of `bytes` each fit in memory.
    #[doc(hidden)]
    pub fn plan(&self, n: usize, bytes: usize) -> Result<(usize, usize)> {
        let order = order_limit(self.max_order)?.min(n);
        let len = count(n, order);
        self.control.afford("the table", len.saturating_mul(bytes as u128))?;
        Ok((order, len as usize))
    }
}

fn order_limit(max_order: Option<usize>) -> Result<usize> {
    match max_order {
        Some(0) => Err(Error::Argument { name: "the order", expected: "at least 1" }),
        order => Ok(order.unwrap_or(usize::MAX)),
    }
}

/// The principal minors of an n x n matrix, perhaps only up to some order, in binary order: those
/// of {0}, {1}, {0,1}, {2}, {0,2}, {1,2}, {0,1,2}, {3}, ...
///
/// It prints as a labelled list (the paper's PMSHOW). The default is empty, and is the buffer to
/// pass to [`float::minors_into`](crate::float::minors_into).
#[derive(Clone, Debug)]
pub struct Table<T> {
    pub(crate) n: usize,
    pub(crate) max_order: usize,
    /// The minors, and around them perhaps the room in which they were computed.
    pub(crate) buffer: Vec<T>,
    pub(crate) start: usize,
}

impl<T> Default for Table<T> {
    fn default() -> Self {
        Self { n: 0, max_order: 0, buffer: Vec::new(), start: 0 }
    }
}

impl<T> Table<T> {
    /// The table with these values, which are all the minors or those up to `max_order`.
    ///
    /// # Errors
    /// [`Error::Length`] if their number fits no n, or [`Error::Argument`] for order 0.
    pub fn new(values: Vec<T>, max_order: Option<usize>) -> Result<Self> {
        let (order, found) = (order_limit(max_order)?, values.len());
        let n = (0..=found).find(|&n| count(n, order) >= found as u128).unwrap_or(found);
        if count(n, order) != found as u128 {
            let [below, above] = [n - 1, n].map(|n| count(n, order) as usize);
            return Err(Error::Length { found, n: n - 1, below, above });
        }
        Ok(Self { n, max_order: order.min(n), buffer: values, start: 0 })
    }

    /// The order of the matrix.
    pub fn n(&self) -> usize {
        self.n
    }

    /// The largest order of a minor in the table.
    pub fn max_order(&self) -> usize {
        self.max_order
    }

    /// The minors.
    pub fn values(&self) -> &[T] {
        &self.buffer[self.start..][..count(self.n, self.max_order) as usize]
    }

    /// The minors, as a vector.
    pub fn into_values(mut self) -> Vec<T> {
        self.buffer.truncate(self.start + self.values().len());
        self.buffer.drain(..self.start);
        self.buffer
    }

    /// The minors, as an array. None of them is moved.
    pub fn into_array(self) -> ndarray::Array1<T> {
        let range = self.start..self.start + self.values().len();
        ndarray::Array1::from(self.buffer).slice_move(ndarray::s![range])
    }

    /// Where the minor of an increasing list of indices stands in [`values`](Self::values), if the
    /// table holds it.
    pub fn position(&self, set: &[usize]) -> Option<usize> {
        let held = set.is_sorted_by(|i, j| i < j) && *set.last()? < self.n;
        // Before a set come those that agree above some member of it, and lack that member.
        let before = |(above, &i): (usize, &usize)| 1 + count(i, self.max_order - above) as usize;
        (held && set.len() <= self.max_order)
            .then(|| set.iter().rev().enumerate().map(before).sum::<usize>() - 1)
    }

    /// The indices of the minor at a position of [`values`](Self::values), if there is one.
    pub fn index_set(&self, position: usize) -> Option<Vec<usize>> {
        self.values().get(position)?;
        let (mut set, mut rest) = (Vec::new(), position as u128 + 1);
        while rest > 0 {
            let (budget, end) = (self.max_order - set.len(), *set.first().unwrap_or(&self.n));
            let last = (0..end).rfind(|&i| count(i, budget) < rest)?;
            rest -= count(last, budget) + 1;
            set.insert(0, last);
        }
        Some(set)
    }

    /// The minor of an increasing list of indices, if the table holds it.
    pub fn get(&self, set: &[usize]) -> Option<&T> {
        self.position(set).map(|k| &self.buffer[self.start + k])
    }

    /// Each minor with its indices.
    pub fn iter(&self) -> impl Iterator<Item = (Vec<usize>, &T)> {
        let mut set = Vec::new();
        self.values().iter().map(move |value| {
            advance(&mut set, self.max_order);
            (set.clone(), value)
        })
    }

    /// The table of the principal submatrix on an increasing list of indices.
    #[doc(hidden)]
    pub fn restricted(&self, indices: &[usize]) -> Self
    where
        T: Clone,
    {
        let (n, mut set, mut outer) = (indices.len(), Vec::new(), Vec::new());
        let max_order = self.max_order.min(n);
        let next = |_| {
            advance(&mut set, max_order);
            outer.splice(.., set.iter().map(|&k| indices[k]));
            self.get(&outer).expect("the indices are in the table").clone()
        };
        Self { n, max_order, buffer: (0..count(n, max_order)).map(next).collect(), start: 0 }
    }

    /// The same table, or an error at the position of the first minor that `f` refuses.
    #[doc(hidden)]
    pub fn try_map<U>(&self, mut f: impl FnMut(&T) -> Option<U>) -> Result<Table<U>> {
        let convert = |(row, x)| f(x).ok_or(Error::NotFinite { row, col: 0 });
        let buffer = self.values().iter().enumerate().map(convert).collect::<Result<_>>()?;
        Ok(Table { n: self.n, max_order: self.max_order, buffer, start: 0 })
    }

    /// The table of what `f` makes of each minor.
    pub fn map<U>(&self, f: impl FnMut(&T) -> U) -> Table<U> {
        self.with_values(self.values().iter().map(f).collect())
    }

    /// The table of the same sets with other values.
    #[doc(hidden)]
    pub fn with_values<U>(&self, buffer: Vec<U>) -> Table<U> {
        Table { n: self.n, max_order: self.max_order, buffer, start: 0 }
    }
}

impl<T: PartialEq> PartialEq for Table<T> {
    fn eq(&self, other: &Self) -> bool {
        self.n == other.n && self.values() == other.values()
    }
}

impl<T: fmt::Display> fmt::Display for Table<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut lines = self.iter().enumerate();
        lines.try_for_each(|(k, (set, value))| writeln!(f, "{k}\t{set:?}\t{value}"))
    }
}

//! What the minors of each order come to.

use crate::order::members;

/// The principal minors of one order. Of equal extremes it names the first in binary order.
#[derive(Clone, Debug, PartialEq)]
pub struct OrderSummary<T> {
    count: u64,
    sum: T,
    /// Each with the bits of its set.
    least: (T, u64),
    greatest: (T, u64),
}

impl<T> OrderSummary<T> {
    /// Their order.
    pub fn order(&self) -> usize {
        self.least.1.count_ones() as usize
    }

    /// Their number.
    pub fn count(&self) -> u64 {
        self.count
    }

    /// Their sum, which up to its sign is a coefficient of the characteristic polynomial.
    pub fn sum(&self) -> &T {
        &self.sum
    }

    /// The least, and its indices.
    pub fn least(&self) -> (&T, Vec<usize>) {
        (&self.least.0, members(self.least.1.into()))
    }

    /// The greatest, and its indices.
    pub fn greatest(&self) -> (&T, Vec<usize>) {
        (&self.greatest.0, members(self.greatest.1.into()))
    }

    pub(crate) fn map<U>(self, f: impl Fn(T) -> U) -> OrderSummary<U> {
        let Self { count, sum, least, greatest } = self;
        OrderSummary {
            count,
            sum: f(sum),
            least: (f(least.0), least.1),
            greatest: (f(greatest.0), greatest.1),
        }
    }
}

/// The state of a fold that summarises.
pub(crate) struct Tally<T>(Vec<Option<OrderSummary<T>>>);

impl<T: Clone + PartialOrd + for<'a> std::ops::AddAssign<&'a T>> Tally<T> {
    pub(crate) fn new(n: usize) -> Self {
        Self(vec![None; n + 1])
    }

    #[inline]
    pub(crate) fn add(&mut self, set: u64, x: &T) {
        self.absorb(1, x, (x, set), (x, set));
    }

    #[inline]
    fn absorb(&mut self, count: u64, sum: &T, least: (&T, u64), greatest: (&T, u64)) {
        let own = |(x, set): (&T, u64)| (x.clone(), set);
        let slot = &mut self.0[least.1.count_ones() as usize];
        let Some(summary) = slot else {
            *slot = Some(OrderSummary {
                count,
                sum: sum.clone(),
                least: own(least),
                greatest: own(greatest),
            });
            return;
        };
        summary.count += count;
        summary.sum += sum;
        if *least.0 < summary.least.0 {
            summary.least = own(least);
        }
        if *greatest.0 > summary.greatest.0 {
            summary.greatest = own(greatest);
        }
    }

    pub(crate) fn merge(mut self, later: Self) -> Self {
        for OrderSummary { count, sum, least, greatest } in later.finish() {
            self.absorb(count, &sum, (&least.0, least.1), (&greatest.0, greatest.1));
        }
        self
    }

    pub(crate) fn finish(self) -> impl Iterator<Item = OrderSummary<T>> {
        self.0.into_iter().flatten()
    }
}

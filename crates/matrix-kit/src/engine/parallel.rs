//! Parallel loops that share one copy of rayon's scheduler.
//!
//! Rayon compiles its jobs, latches and thread-local look-ups again for each closure. Here every fork
//! goes through one function that takes trait objects, so a loop compiles to little more than its body.

use rayon::iter::plumbing::{
    Consumer, Folder, Producer, ProducerCallback, Reducer, UnindexedConsumer,
};
use rayon::iter::{IndexedParallelIterator, ParallelIterator};

/// Rayon's traits, and [`Share`].
pub mod prelude {
    pub use rayon::prelude::*;

    pub use super::Share;
}

/// Work that is called once, and is told whether another thread stole it.
type Half<'a> = &'a mut (dyn FnMut(bool) + Send);

#[inline(never)]
fn fork(left: Half, right: Half) {
    rayon::join_context(|context| left(context.migrated()), |context| right(context.migrated()));
}

fn join_stolen<A: Send, B: Send>(
    left: impl FnOnce(bool) -> A + Send,
    right: impl FnOnce(bool) -> B + Send,
) -> (A, B) {
    let (mut left, mut right, mut first, mut second) = (Some(left), Some(right), None, None);
    fork(&mut |stolen| first = left.take().map(|work| work(stolen)), &mut |stolen| {
        second = right.take().map(|work| work(stolen))
    });
    first.zip(second).expect("both halves have run")
}

/// As [`rayon::join`].
pub fn join<A: Send, B: Send>(
    left: impl FnOnce() -> A + Send,
    right: impl FnOnce() -> B + Send,
) -> (A, B) {
    join_stolen(|_| left(), |_| right())
}

/// Decides how often a loop is halved: once for each thread, and again whenever a half is stolen.
#[derive(Clone, Copy)]
struct Halving {
    tasks: usize,
    least_len: usize,
}

impl Halving {
    fn new(len: usize, least_len: usize, most_len: usize) -> Self {
        let tasks = rayon::current_num_threads().max(len / most_len.max(1));
        Self { tasks, least_len: least_len.max(1) }
    }

    /// The rule for both halves of a run, unless that is to stay whole.
    fn halved(self, len: usize, stolen: bool) -> Option<Self> {
        let fresh = if stolen { rayon::current_num_threads() } else { 0 };
        (len / 2 >= self.least_len && (stolen || self.tasks > 0))
            .then_some(Self { tasks: fresh.max(self.tasks / 2), ..self })
    }
}

fn run<P: Producer, C: Consumer<P::Item>>(
    items: P,
    consumer: C,
    len: usize,
    rule: Halving,
    stolen: bool,
) -> C::Result {
    if consumer.full() {
        return consumer.into_folder().complete();
    }
    let Some(rule) = rule.halved(len, stolen) else {
        return items.fold_with(consumer.into_folder()).complete();
    };
    let middle = len / 2;
    let ((earlier, later), (left, right, reducer)) =
        (items.split_at(middle), consumer.split_at(middle));
    let (first, second) = join_stolen(
        |stolen| run(earlier, left, middle, rule, stolen),
        |stolen| run(later, right, len - middle, rule, stolen),
    );
    reducer.reduce(first, second)
}

/// A parallel iterator that runs on the shared scheduler.
#[derive(Clone)]
pub struct Shared<I>(I);

/// Gives parallel iterators the method [`shared`](Self::shared).
pub trait Share: IndexedParallelIterator {
    /// The same items. It must follow any `zip`, `enumerate`, `step_by` or bound on a length, since
    /// those bring rayon's own scheduler back.
    fn shared(self) -> Shared<Self> {
        Shared(self)
    }
}

impl<I: IndexedParallelIterator> Share for I {}

impl<I: IndexedParallelIterator> ParallelIterator for Shared<I> {
    type Item = I::Item;

    fn drive_unindexed<C: UnindexedConsumer<I::Item>>(self, consumer: C) -> C::Result {
        self.drive(consumer)
    }

    fn opt_len(&self) -> Option<usize> {
        Some(self.0.len())
    }
}

impl<I: IndexedParallelIterator> IndexedParallelIterator for Shared<I> {
    fn len(&self) -> usize {
        self.0.len()
    }

    fn drive<C: Consumer<I::Item>>(self, consumer: C) -> C::Result {
        let len = self.0.len();
        self.0.with_producer(Start { len, consumer })
    }

    fn with_producer<B: ProducerCallback<I::Item>>(self, callback: B) -> B::Output {
        self.0.with_producer(callback)
    }
}

struct Start<C> {
    len: usize,
    consumer: C,
}

impl<T, C: Consumer<T>> ProducerCallback<T> for Start<C> {
    type Output = C::Result;

    fn callback<P: Producer<Item = T>>(self, items: P) -> C::Result {
        let rule = Halving::new(self.len, items.min_len(), items.max_len());
        run(items, self.consumer, self.len, rule, false)
    }
}

#[cfg(test)]
mod tests {
    use super::prelude::*;

    #[test]
    fn results_keep_their_order() {
        for len in [0, 1, 2, 77, 5000] {
            let all = || (0..len).into_par_iter().with_max_len(3).shared();
            assert_eq!(
                all().map(|k| 2 * k).collect::<Vec<usize>>(),
                Vec::from_iter((0..len).map(|k| 2 * k))
            );
            assert_eq!(all().find_first(|k| k % 50 == 49), (len > 49).then_some(49));
        }
    }
}

//! The walk over the tree of Schur complements, in binary order and in any arithmetic.
//!
//! The minors of a node are, for each free index i in turn, that of {i} and then those of the node
//! that includes i and keeps the indices before it. A node of order m costs m² and there are
//! 2^(n-m) of them, so each minor costs O(1).

mod integers;
mod node;
mod sink;

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};

use matrix_kit::engine::parallel;
use matrix_kit::{Control, Error, Result};

pub use integers::{Integers, Minor};
pub use node::{Arithmetic, Node};
use sink::{Fold, Places, Sink};

use crate::order::count;

/// At most this many minors go to one thread at a time. The split depends on nothing else, so
/// neither does the order of a sum.
const GRAIN: u64 = 1 << 14;

/// Counts finished minors for a progress report.
pub struct Meter<'a> {
    control: &'a Control,
    total: f64,
    done: AtomicU64,
}

impl<'a> Meter<'a> {
    pub fn new(control: &'a Control, total: u128) -> Self {
        Self { control, total: total as f64, done: AtomicU64::new(0) }
    }

    pub fn add(&self, stage: &'static str, count: u64) -> Result<()> {
        let done = self.done.fetch_add(count, Ordering::Relaxed) + count;
        self.control.report(stage, done as f64 / self.total)
    }
}

/// Fills `out` with the minors up to `max_order`.
pub fn fill<A: Arithmetic, U: Send>(
    (arithmetic, root): &(A, Node<A>),
    max_order: usize,
    out: &mut [U],
    convert: impl Fn(A::Value) -> U + Sync,
    control: &Control,
) -> Result<()> {
    let walk = Walk { arithmetic, meter: Meter::new(control, out.len() as u128) };
    walk.spread(root, 0..root.free, max_order, Places(out.iter_mut(), &convert)).map(drop)
}

/// Folds all minors, each with the bits of its set.
pub fn fold<A: Arithmetic, S: Send>(
    (arithmetic, root): &(A, Node<A>),
    control: &Control,
    init: impl Fn() -> S + Sync,
    visit: impl Fn(&mut S, u64, A::Value) + Sync,
    merge: impl Fn(S, S) -> S + Sync,
) -> Result<S> {
    let n = root.free;
    if n > 63 {
        return Err(Error::Argument { name: "the order of the matrix", expected: "at most 63" });
    }
    let walk = Walk { arithmetic, meter: Meter::new(control, count(n, n)) };
    let sink = Fold { state: init(), set: 0, steps: &(init, visit, merge) };
    Ok(walk.spread(root, 0..n, n, sink)?.state)
}

struct Walk<'a, A> {
    arithmetic: &'a A,
    meter: Meter<'a>,
}

impl<A: Arithmetic> Walk<'_, A> {
    /// The minors of the sets of at most `budget` free indices whose last is in `lasts`.
    fn spread<S: Sink<A::Value>>(
        &self,
        node: &Node<A>,
        lasts: Range<usize>,
        budget: usize,
        mut sink: S,
    ) -> Result<S> {
        let Range { start, end } = lasts;
        let before = |last: usize| (count(last, budget) - count(start, budget)) as u64;
        if before(end) <= GRAIN || end - start == 1 && budget <= 2 {
            self.run(node, lasts, budget, &mut sink);
            self.meter.add("computing minors", before(end))?;
            return Ok(sink);
        }
        if end - start == 1 {
            sink.push(node.single(self.arithmetic, start));
            return self.spread(
                &node.include(self.arithmetic, start, start),
                0..start,
                budget - 1,
                sink,
            );
        }
        self.meter.control.check()?;
        let middle =
            (start + 1..end).rfind(|&last| before(last) <= before(end) / 2).unwrap_or(start + 1);
        let (first, second) = sink.split(before(middle));
        let (first, second) = parallel::join(
            || self.spread(node, start..middle, budget, first),
            || self.spread(node, middle..end, budget, second),
        );
        Ok(first?.join(second?))
    }

    /// The same on one thread.
    fn run(
        &self,
        node: &Node<A>,
        lasts: Range<usize>,
        budget: usize,
        sink: &mut impl Sink<A::Value>,
    ) {
        let (arithmetic, plain) = (self.arithmetic, node.forced() == 0);
        let whole = plain && lasts.start == 0 && budget >= lasts.end;
        if whole && arithmetic.block(node, lasts.end, |value| sink.push(value)) {
            return;
        }
        for i in lasts {
            sink.push(node.single(arithmetic, i));
            match budget.min(i + 1) {
                1 => {}
                2 if plain => (0..i).for_each(|j| sink.push(node.pair(arithmetic, i, j))),
                _ => self.run(&node.include(arithmetic, i, i), 0..i, budget - 1, sink),
            }
        }
    }
}

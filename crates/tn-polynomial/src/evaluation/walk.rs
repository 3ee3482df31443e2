//! The walk through the tree of minors, depth first, on all threads and in shards.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use matrix_kit::engine::parallel::prelude::*;
use matrix_kit::{Control, Error};
use pulp::Simd;

use super::Plan;
use super::block::Block;
use super::signs::Signs;
use super::tables::{Size, Tables};
use super::tree::{Bound, Node};
use crate::table::Place;

/// A subtree of fewer minors stays on one thread.
const LEAST_SHARED: u128 = 200;

/// A shard takes about so many stretches of the walk, since minors differ in cost.
const STRETCHES: u128 = 64;

pub(super) enum Stop {
    Error(Error),
    /// A minor that is not zero vanishes at a point.
    Unlucky,
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

/// A node, and the way to it.
#[derive(Clone, Copy)]
struct Visit<'a> {
    node: Node,
    parent: Option<&'a Visit<'a>>,
    bound: Bound,
    /// How many minors come before it in the walk.
    position: u128,
}

/// The rows and columns of the diagonal of a minor. The walk takes these in their order.
type Path = Vec<(usize, usize)>;

impl Visit<'_> {
    fn path(&self) -> Path {
        let mut path = self.parent.map(Visit::path).unwrap_or_default();
        path.push((self.node.row, self.node.col));
        path
    }
}

/// What a thread reuses from one minor to the next.
struct Room<S: Simd> {
    signs: Signs<S>,
    blocks: Vec<Block<S>>,
}

struct Walk<'a, S: Simd> {
    plan: &'a Plan<'a>,
    tables: Tables<S>,
    control: &'a Control,
    rooms: Mutex<Vec<Room<S>>>,
    /// The first failure of the lowest order so far.
    failure: Mutex<Option<Path>>,
    has_failure: AtomicBool,
    /// How many minors are done or left out.
    done: Mutex<f64>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(super) fn run<S: Simd>(
    simd: S,
    plan: &Plan,
    attempt: usize,
    control: &Control,
) -> Result<Option<Place>, Stop> {
    // The blocks on the way down get smaller, and add up to less than this.
    let root_bytes =
        8 * plan.size.points as u128 * (plan.size.primes * plan.table.entries().count()) as u128;
    control.afford("the values of the minors", root_bytes * (2 + plan.pass.limit() as u128 / 3))?;
    let tables = Tables::new(simd, plan.size, attempt, control)?;
    let root = Block::root(plan, &tables, control)?;
    let walk = Walk {
        plan,
        tables,
        control,
        rooms: Mutex::default(),
        failure: Mutex::default(),
        has_failure: false.into(),
        done: Mutex::default(),
    };
    walk.share(None, &root)?;
    Ok(lock(&walk.failure).take().map(|path| path.into_iter().unzip()))
}

impl<S: Simd> Walk<'_, S> {
    fn children<'v>(&self, parent: Option<&'v Visit<'v>>) -> impl Iterator<Item = Visit<'v>> {
        let (tree, bound) = (&self.plan.tree, parent.map(|visit| visit.bound).unwrap_or_default());
        let mut next = parent.map_or(0, |visit| visit.position.saturating_add(1));
        tree.children(parent.map(|visit| visit.node)).map(move |node| {
            let position = next;
            next = next.saturating_add(tree.below(node).count).saturating_add(1);
            Visit { node, parent, bound: bound.times(tree.factor(node)), position }
        })
    }

    /// Whether the shard has one of the positions from the first to the last.
    fn owns(&self, first: u128, last: u128) -> bool {
        let [part, parts] = <[u32; 2]>::from(self.plan.pass.shard).map(u128::from);
        if parts == 1 {
            return true;
        }
        let stretch = (self.plan.tree.whole.count / (parts * STRETCHES)).max(1);
        let (first, last) = (first / stretch, last / stretch);
        (part + parts - first % parts) % parts <= last - first
    }

    /// Whether a minor of this order that starts like this one would come before the known failure.
    fn could_improve(&self, visit: &Visit, order: usize) -> bool {
        !self.has_failure.load(Ordering::Relaxed)
            || lock(&self.failure)
                .as_ref()
                .is_none_or(|known| (order, &visit.path()) < (known.len(), known))
    }

    fn with_room<R>(&self, work: impl FnOnce(&mut Room<S>) -> R) -> R {
        let taken = lock(&self.rooms).pop();
        let mut room =
            taken.unwrap_or_else(|| Room { signs: Signs::default(), blocks: Vec::new() });
        let result = work(&mut room);
        lock(&self.rooms).push(room);
        result
    }

    /// Visits the children side by side.
    fn share(&self, parent: Option<&Visit>, block: &Block<S>) -> Result<(), Stop> {
        Vec::from_iter(self.children(parent)).par_iter().with_max_len(1).shared().try_for_each(
            |visit| {
                let count = self.plan.tree.below(visit.node).count;
                let mut done = count as f64 + 1.0;
                if count < LEAST_SHARED {
                    self.with_room(|room| self.visit(visit, block, room))?;
                } else if self.with_room(|room| self.test(visit, block, room))? {
                    // A large block is not kept for later, so that memory follows one way down for each thread.
                    let mut own = Block::default();
                    self.eliminate(visit, block, &mut own)?;
                    self.share(Some(visit), &own)?;
                    done = 1.0;
                }
                let mut total = lock(&self.done);
                *total += done;
                let fraction = (*total / self.plan.tree.whole.count as f64).min(1.0);
                drop(total);
                Ok(self.control.report("checking minors", fraction)?)
            },
        )
    }

    /// Visits a whole subtree on this thread.
    fn visit(&self, visit: &Visit, block: &Block<S>, room: &mut Room<S>) -> Result<(), Stop> {
        if self.test(visit, block, room)? {
            let mut own = room.blocks.pop().unwrap_or_default();
            self.eliminate(visit, block, &mut own)?;
            self.children(Some(visit)).try_for_each(|child| self.visit(&child, &own, room))?;
            room.blocks.push(own);
        }
        Ok(())
    }

    /// Tests one minor, and says whether its children need a visit.
    fn test(&self, visit: &Visit, block: &Block<S>, room: &mut Room<S>) -> Result<bool, Stop> {
        self.control.check()?;
        let &Visit { node, position, .. } = visit;
        let (values, size, orders) =
            (block.entry(node.row, node.col), Size::of(visit.bound), &self.plan.pass.orders);
        let is_wanted = orders.contains(&node.order)
            && self.owns(position, position)
            && self.could_improve(visit, node.order);
        if is_wanted && room.signs.has_negative(&self.tables, values, size) {
            let (mut failure, path) = (lock(&self.failure), visit.path());
            if failure.as_ref().is_none_or(|known| (path.len(), &path) < (known.len(), known)) {
                *failure = Some(path);
            }
            self.has_failure.store(true, Ordering::Relaxed);
        }
        let below = self.plan.tree.below(node);
        Ok(below.count > 0
            && node.order + below.depth >= *orders.start()
            && self.owns(position.saturating_add(1), position.saturating_add(below.count))
            && self.could_improve(visit, (node.order + 1).max(*orders.start()))
            && (node.order == 1 || !values.is_zero(&self.tables, size)))
    }

    fn eliminate(&self, visit: &Visit, parent: &Block<S>, own: &mut Block<S>) -> Result<(), Stop> {
        let size = Size::of(visit.bound.times(self.plan.tree.below(visit.node).bound));
        let is_lucky =
            own.eliminate(parent, visit.node, size, (self.plan, &self.tables), self.control)?;
        if is_lucky { Ok(()) } else { Err(Stop::Unlucky) }
    }
}

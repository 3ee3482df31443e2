//! Items that pass through a row of stages, with different stages at work at the same time.

use std::collections::VecDeque;
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use matrix_kit::Result;
use rayon::Scope;

/// Works on an item, and tells whether to go on.
pub(super) type Stage<'a, T> = Box<dyn FnMut(&mut T) -> Result<bool> + Send + 'a>;

/// Gives each item to each stage in turn, until a stage says stop. Every stage sees the items in
/// order, and at most `ahead` of them are under way. With one, no other thread is used.
pub(super) fn run<T: Send>(
    items: impl Iterator<Item = T> + Send,
    mut stages: Vec<Stage<T>>,
    ahead: usize,
) -> Result<()> {
    if ahead <= 1 {
        for mut item in items {
            for stage in &mut stages {
                if !stage(&mut item)? {
                    return Ok(());
                }
            }
        }
        return Ok(());
    }
    let station = |stage| Mutex::new(Station { idle: Some(stage), waiting: VecDeque::new() });
    let pipeline = Pipeline {
        items: Mutex::new(items.fuse()),
        stations: stages.into_iter().map(station).collect(),
        end: OnceLock::new(),
    };
    rayon::scope(|scope| (0..ahead).for_each(|_| pipeline.admit(scope)));
    pipeline.end.into_inner().unwrap_or(Ok(()))
}

struct Station<'a, T> {
    /// The stage, unless a task has it.
    idle: Option<Stage<'a, T>>,
    waiting: VecDeque<T>,
}

/// No lock is held during work and no task waits, so a stage may itself use the pool.
struct Pipeline<'a, T, I> {
    items: Mutex<I>,
    stations: Vec<Mutex<Station<'a, T>>>,
    end: OnceLock<Result<()>>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<'a, T: Send, I: Iterator<Item = T> + Send> Pipeline<'a, T, I> {
    fn admit<'s>(&'s self, scope: &Scope<'s>) {
        // The lock keeps the items in order until they are in the queue.
        let mut items = lock(&self.items);
        if let Some(item) = items.next() {
            self.deliver(item, 0, scope);
        }
    }

    fn deliver<'s>(&'s self, item: T, k: usize, scope: &Scope<'s>) {
        let mut station = lock(&self.stations[k]);
        station.waiting.push_back(item);
        if let Some(stage) = station.idle.take() {
            scope.spawn(move |scope| self.serve(stage, k, scope));
        }
    }

    fn serve<'s>(&'s self, mut stage: Stage<'a, T>, k: usize, scope: &Scope<'s>) {
        while self.end.get().is_none() {
            let mut station = lock(&self.stations[k]);
            let Some(mut item) = station.waiting.pop_front() else {
                station.idle = Some(stage);
                return;
            };
            drop(station);
            match stage(&mut item) {
                Ok(true) if k + 1 < self.stations.len() => self.deliver(item, k + 1, scope),
                Ok(true) => self.admit(scope),
                result => _ = self.end.set(result.map(drop)),
            }
        }
    }
}

//! The pairs that have been found for basic classes.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use matrix_kit::engine::num::{Long, Wide};

use crate::pair::Pair;

/// For each class, the first pair and the most precise.
#[derive(Debug, Default)]
pub(crate) struct Pairs {
    pub(crate) wide: Store<Wide>,
    pub(crate) long: Store<Long>,
}

impl Pairs {
    pub(crate) fn insert(&self, class: usize, pair: Pair<Wide>) {
        self.wide.keep(class, pair);
    }
}

/// Those in one type of number.
#[derive(Debug, Default)]
pub(crate) struct Store<R>(Mutex<HashMap<usize, Arc<Pair<R>>>>);

impl<R> Store<R> {
    fn lock(&self) -> MutexGuard<'_, HashMap<usize, Arc<Pair<R>>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn get(&self, class: usize) -> Option<Arc<Pair<R>>> {
        self.lock().get(&class).cloned()
    }

    pub(crate) fn keep(&self, class: usize, pair: Pair<R>) -> Arc<Pair<R>> {
        let pair = Arc::new(pair);
        self.lock().insert(class, Arc::clone(&pair));
        pair
    }
}

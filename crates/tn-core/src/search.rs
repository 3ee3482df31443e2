//! A parallel search whose result does not depend on the threads.

use matrix_kit::engine::parallel::prelude::*;
use matrix_kit::{Control, Result};

/// `C(n, k)`, roughly.
pub fn binomial(n: usize, k: usize) -> f64 {
    (0..k).map(|i| (n - i) as f64 / (i + 1) as f64).product()
}

/// The first result that `test` gives on about `count` items.
pub fn find_first<T: Sync, R: Send>(
    mut items: impl Iterator<Item = T>,
    count: f64,
    stage: &'static str,
    control: &Control,
    test: impl Fn(&T) -> Result<Option<R>> + Sync,
) -> Result<Option<R>> {
    /// This many items are tried on the calling thread, which is all that a small search needs.
    const ALONE: usize = 128;
    let attempt = |item: &T| control.check().and_then(|()| test(item)).transpose();
    let mut found = items.by_ref().take(ALONE).find_map(|item| attempt(&item));
    let mut done = ALONE;
    while found.is_none() {
        let batch: Vec<T> = items.by_ref().take(done.min(4096)).collect();
        if batch.is_empty() {
            break;
        }
        control.report(stage, done as f64 / count)?;
        done += batch.len();
        found = batch.par_iter().shared().find_map_first(attempt);
    }
    found.transpose()
}

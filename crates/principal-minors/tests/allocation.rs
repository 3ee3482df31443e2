//! A repeated call allocates nothing. This needs its own allocator, so it is alone in its file.

use std::alloc::System;

use ndarray::Array2;
use principal_minors::{Table, TableOptions, float};
use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

fn main() {
    let (options, mut table) = (TableOptions::new(), Table::default());
    for n in [8, 12] {
        let definite = Array2::from_shape_fn((n, n), |(i, j)| 1.0 + i.min(j) as f64);
        let skew = Array2::from_shape_fn((n, n), |(i, j)| i as f64 - j as f64);
        float::minors_into(&skew, &options, &mut table).unwrap();
        let region = Region::new(ALLOCATOR);
        for a in [&definite, &skew] {
            float::minors_into(a, &options, &mut table).unwrap();
        }
        assert_eq!(region.change(), Default::default());
    }
}

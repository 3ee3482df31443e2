//! The library functions, timed in memory. `comparisons.toml` sets them beside their peers.

mod accurate;
mod dynkin;
mod minors;
mod package;
#[path = "../peers/recursion.rs"]
mod recursion;
mod tn;

use std::time::Duration;

use criterion::Criterion;

fn main() {
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(2))
        .configure_from_args();
    tn::benches(&mut criterion);
    accurate::benches(&mut criterion);
    minors::benches(&mut criterion);
    dynkin::benches(&mut criterion);
    package::benches(&mut criterion);
}

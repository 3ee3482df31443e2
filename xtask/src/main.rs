//! `cargo xtask`: the papers' examples, the benchmarks, and the record of the API.

mod api;
mod bench;
mod dist;
mod tools;
mod verify;
mod web;

use clap::Parser;

use tools::root;

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Run the papers' examples, and compare with the printed values and the snapshots
    Verify {
        /// Only the fixtures whose names contain this. Or another folder of fixtures, which then
        /// have no snapshots
        #[arg(default_value = "")]
        filter: String,
    },
    /// Time posmat beside its peers, and print the ratios. Needs Python 3
    Bench {
        /// Only the comparisons whose names contain this
        #[arg(default_value = "")]
        filter: String,
    },
    /// Check that no public item, flag or JSON field has changed
    Api {
        /// Add the new items to api/
        #[arg(long)]
        record: bool,
    },
    /// Draw docs/hilbert-errors.svg again. Needs Python 3
    Plot,
    /// Write the command, the Python wheel and the R tarball into target/dist. Needs Python 3 and R
    Dist,
    /// Build the web page into target/web. Needs Node.js and the target wasm32-unknown-unknown
    Web {
        /// Then serve it to this machine alone
        #[arg(long)]
        serve: bool,
    },
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Verify { filter } => verify::run(&filter),
        Task::Bench { filter } => bench::run(&filter),
        Task::Api { record } => api::run(record),
        Task::Plot => bench::plot(),
        Task::Dist => dist::build(),
        Task::Web { serve } => web::build(serve),
    }
}

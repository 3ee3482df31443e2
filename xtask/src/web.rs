//! `cargo xtask web`: the page, as static files.

use std::process::Command;

use anyhow::{Context, Result};

use crate::tools::{cargo, root, run, target};

const TRIPLE: &str = "wasm32-unknown-unknown";

/// The command gives its work a stack of this size too.
const STACK: &str = "-Clink-arg=-zstack-size=16777216";

pub(crate) fn build(is_served: bool) -> Result<()> {
    let (page, site) = (root().join("crates/posmat-web"), target().join("web"));
    let package = ["--locked", "--package", "posmat-web", "--features"];
    let engine = ["engine", "--lib", "--profile", "wasm", "--target", TRIPLE, "--", STACK];
    run(cargo().arg("rustc").args(package).args(engine))
        .with_context(|| format!("the engine needs `rustup target add {TRIPLE}`"))?;
    let built = target().join(TRIPLE).join("wasm/posmat_web.wasm");
    run(cargo()
        .arg("run")
        .args(package)
        .args(["bindings", "--"])
        .arg(built)
        .arg(page.join("engine")))?;

    let npm = |arguments: &[&str]| {
        let mut npm = Command::new("npm");
        npm.current_dir(&page).args(arguments);
        run(&mut npm)
    };
    npm(&["ci", "--no-audit", "--no-fund"])?;
    npm(&["run", "build"])?;
    eprintln!("The page is in {}.", site.display());
    if is_served { npm(&["run", "serve"]) } else { Ok(()) }
}

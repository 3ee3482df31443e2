//! Runs every fixture, and compares it with its printed values and its snapshot.

mod accurate;
mod chain;
mod definite;
mod dynkin;
mod fixture;
mod minors;
mod outputs;
mod perron;
mod polynomial;
mod proofs;
mod snapshot;
mod titles;
mod tn;

use std::panic::catch_unwind;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

use fixture::Fixture;
use outputs::Outputs;

pub(crate) fn run(filter: &str) -> Result<()> {
    let own = crate::root().join("fixtures");
    let folder = Some(Path::new(filter)).filter(|path| path.is_dir());
    let base = folder.unwrap_or(&own);
    let name_of = |path: &Path| {
        path.strip_prefix(base).unwrap_or(path).with_extension("").display().to_string()
    };
    let mut paths = fixture_paths(base).with_context(|| base.display().to_string())?;
    paths.retain(|path| folder.is_some() || name_of(path).contains(filter));
    ensure!(!paths.is_empty(), "no fixture in {} matches {filter:?}", base.display());
    let mut failed = 0;
    for path in &paths {
        let name = name_of(path);
        match verify(path, folder.is_none().then_some(&name)) {
            Ok(summary) => println!("ok    {summary}"),
            Err(error) => {
                println!("FAIL  {name}: {error:#}");
                failed += 1;
            }
        }
    }
    ensure!(failed == 0, "{failed} of {} examples failed", paths.len());
    println!("All {} examples agree with their papers.", paths.len());
    Ok(())
}

fn fixture_paths(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for entry in folder.read_dir()? {
        let path = entry?.path();
        if path.is_dir() {
            paths.extend(fixture_paths(&path)?);
        } else if path.extension().is_some_and(|extension| extension == "toml") {
            paths.push(path);
        }
    }
    paths.sort();
    Ok(paths)
}

fn verify(path: &Path, snapshot: Option<&str>) -> Result<String> {
    let fixture: Fixture = toml::from_str(&std::fs::read_to_string(path)?)?;
    let mut outputs = Outputs::default();
    match fixture.kind.as_str() {
        "chain" => chain::long_run(&fixture, &mut outputs)?,
        "form" => dynkin::form(&fixture, &mut outputs)?,
        "forms" => dynkin::family(&fixture, &mut outputs)?,
        "grassmannian" => tn::grassmannian(&fixture, &mut outputs)?,
        "minors" => minors::table(&fixture, &mut outputs)?,
        "perron" => perron::matrix(&fixture, &mut outputs)?,
        "polynomial-hankel" => polynomial::hankel(&fixture, &mut outputs)?,
        "sequence" => definite::sequence(&fixture, &mut outputs)?,
        "rates" => chain::rates(&fixture, &mut outputs)?,
        "economy" => chain::economy(&fixture, &mut outputs)?,
        "correlation" => definite::correlation(&fixture, &mut outputs)?,
        "symmetric" => definite::matrix(&fixture, &mut outputs)?,
        "tn" => tn::matrix(&fixture, &mut outputs)?,
        "tn-cells" => tn::cells(&fixture, &mut outputs)?,
        "tn-counts" => tn::counts(&fixture, &mut outputs)?,
        other => bail!("unknown kind {other:?}"),
    }
    let count = fixture.printed.len() + fixture.derived.len();
    ensure!(count > 0, "it has no printed or derived value to check");
    for (name, expected) in fixture.printed.iter().chain(&fixture.derived) {
        outputs.expect(name, &fixture::text(expected))?;
    }
    if let Some(name) = snapshot {
        let page = snapshot::page(&fixture, &outputs)?;
        let compare = || {
            insta::with_settings!({
                snapshot_path => crate::root().join("xtask/snapshots"),
                prepend_module_to_snapshot => false,
                omit_expression => true,
            }, { insta::assert_snapshot!(name, page.as_str()) });
        };
        ensure!(catch_unwind(compare).is_ok(), "its snapshot differs: run `cargo insta review`");
    }
    let proofs = proofs::check(&fixture).context("its proof file")?;
    Ok(format!(
        "{}, {} (values checked: {count}, proofs: {proofs})",
        fixture.paper, fixture.example
    ))
}

//! `cargo xtask dist`: the command, the Python wheel and the R tarball, as a user installs them.

use std::collections::BTreeSet;
use std::path::Path;
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use toml::{Table, Value};

use crate::tools::{cargo, root, run, target};

/// Tells cargo to take every other crate from the archive.
const VENDORED: &str = "\
[source.crates-io]
replace-with = \"vendored\"

[source.vendored]
directory = \"vendor\"
";

pub(crate) fn build() -> Result<()> {
    let (dist, stage) = (target().join("dist"), target().join("dist-stage"));
    for folder in [&dist, &stage] {
        _ = fs::remove_dir_all(folder);
        fs::create_dir_all(folder)?;
    }
    let command = format!("posmat{}", env::consts::EXE_SUFFIX);
    run(cargo().args(["build", "--release", "--locked", "--package", "posmat"]))?;
    fs::copy(target().join("release").join(&command), dist.join(command))?;

    let wheel = ["-m", "pip", "wheel", "--quiet", "--no-deps", "--wheel-dir"];
    run(Command::new("python3").args(wheel).arg(&dist).arg(root().join("crates/posmat-py")))?;

    r_tarball(&stage, &dist)?;
    println!("The command, the wheel and the R tarball are in {}.", dist.display());
    Ok(())
}

fn r_tarball(stage: &Path, dist: &Path) -> Result<()> {
    let (package, workspace) = (stage.join("posmat"), stage.join("workspace"));
    copy(&root().join("crates/posmat-r"), &package)?;
    cut_workspace(&workspace)?;
    let archive = package.join("tools/workspace.tar.gz");
    run(Command::new("tar").arg("-czf").arg(archive).arg("workspace").current_dir(stage))?;
    // R installs the package to run its vignette, so this proves the archive whole.
    let mut build = Command::new("R");
    run(build.args(["CMD", "build"]).arg(package).current_dir(dist).env("CARGO_TARGET_DIR", stage))
}

/// Writes a workspace that has `posmat-r` and all that it is built from, and needs no network.
fn cut_workspace(workspace: &Path) -> Result<()> {
    let tree = "tree --package posmat-r --features r --edges normal --prefix none";
    let listing = cargo().args(tree.split(' ')).output()?;
    ensure!(listing.status.success(), "cargo tree failed");
    let listing = String::from_utf8(listing.stdout)?;
    let needed = BTreeSet::from_iter(listing.lines().filter_map(|line| line.split(' ').next()));

    for name in needed.iter().filter(|name| root().join("crates").join(name).is_dir()) {
        let folder = workspace.join("crates").join(name);
        copy(&root().join("crates").join(name), &folder)?;
        edit(&folder.join("Cargo.toml"), |manifest| {
            manifest.remove("dev-dependencies");
            Some(())
        })?;
    }
    for file in ["Cargo.toml", "Cargo.lock", "LICENSE-APACHE", "LICENSE-MIT"] {
        fs::copy(root().join(file), workspace.join(file))?;
    }
    edit(&workspace.join("Cargo.toml"), |manifest| {
        let members = manifest.get_mut("workspace")?.as_table_mut()?;
        members.insert("members".into(), Value::from(vec!["crates/*"]));
        members.remove("default-members");
        let release = manifest.get_mut("profile")?.get_mut("release")?;
        release.get_mut("package")?.as_table_mut()?.retain(|name, _| needed.contains(name));
        Some(())
    })?;
    run(cargo().args(["vendor", "--quiet", "--respect-source-config"]).current_dir(workspace))?;
    fs::create_dir(workspace.join(".cargo"))?;
    Ok(fs::write(workspace.join(".cargo/config.toml"), VENDORED)?)
}

fn edit(path: &Path, change: impl FnOnce(&mut Table) -> Option<()>) -> Result<()> {
    let mut manifest: Table = fs::read_to_string(path)?.parse()?;
    change(&mut manifest).with_context(|| format!("{} lacks a section", path.display()))?;
    Ok(fs::write(path, manifest.to_string())?)
}

/// Copies a folder, without what an installation from the checkout has left in it.
fn copy(from: &Path, to: &Path) -> Result<()> {
    fs::create_dir_all(to)?;
    for entry in fs::read_dir(from)? {
        let (path, copied) = entry.map(|entry| (entry.path(), to.join(entry.file_name())))?;
        if path.is_dir() {
            copy(&path, &copied)?;
        } else if !path.extension().is_some_and(|end| end == "a" || end == "o" || end == "so") {
            fs::copy(path, copied)?;
        }
    }
    Ok(())
}

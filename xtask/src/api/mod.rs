//! Compares the public items of each library, and of the command, with those recorded in `api/`.

mod command;
mod exports;
mod paths;

use std::collections::BTreeSet;
use std::fs;
use std::process::Command;

use anyhow::{Result, ensure};

use crate::root;
use exports::follow_exports;
use paths::PublicPaths;

const LIBRARIES: &[&str] = &[
    "bigraph-inflation",
    "m-matrix",
    "markov-gth",
    "psd-cholesky",
    "psd-nearest",
    "matrix-io",
    "matrix-kit",
    "p-matrix",
    "perron-scanbas",
    "posmat-check",
    "principal-minors",
    "pmap",
    "tits-form",
    "tn-accurate",
    "tn-cauchon",
    "tn-core",
    "tn-lu",
    "tn-neville",
    "tn-polynomial",
    "tn-positroid",
    "tn-sequence",
];

/// A library, and another whose items it exports under the same paths.
const EXPORTS: [(&str, &str); 2] = [("pmap", "p-matrix"), ("pmap", "principal-minors")];

/// Of the traits that the compiler implements, only these are promised.
fn is_promised(item: &str) -> bool {
    !["Freeze for", "Unpin for", "UnwindSafe for", "StructuralPartialEq for"]
        .iter()
        .any(|name| item.contains(name))
}

pub(crate) fn run(record: bool) -> Result<()> {
    let target = root().join("target/api");
    let mut rustdoc = Command::new(env!("CARGO"));
    rustdoc
        .current_dir(root())
        .args(["doc", "--quiet", "--no-deps", "--locked", "--target-dir"])
        .arg(&target);
    rustdoc.args(LIBRARIES.iter().map(|name| format!("--package={name}")));
    // The JSON output of rustdoc is not stable yet.
    rustdoc
        .env("RUSTC_BOOTSTRAP", "1")
        .env("RUSTDOCFLAGS", "-Z unstable-options --output-format json");
    ensure!(rustdoc.status()?.success(), "rustdoc failed");

    // With the tests, the features are those of `cargo test`, so nothing is built twice.
    let build = ["build", "--quiet", "--workspace", "--bins", "--tests"];
    ensure!(
        Command::new(env!("CARGO")).current_dir(root()).args(build).status()?.success(),
        "the build failed"
    );
    let posmat =
        std::env::current_exe()?.with_file_name(format!("posmat{}", std::env::consts::EXE_SUFFIX));
    let mut interfaces = vec![("command", command::items(&posmat)?)];
    for &name in LIBRARIES {
        let json = target.join(format!("doc/{}.json", name.replace('-', "_")));
        let api = public_api::Builder::from_rustdoc_json(json).omit_blanket_impls(true).build()?;
        interfaces.push((
            name,
            api.items().map(|item| item.to_string()).filter(|item| is_promised(item)).collect(),
        ));
    }

    for (library, source) in EXPORTS {
        let place =
            |name: &str| interfaces.iter().position(|own| own.0 == name).expect("it is listed");
        let (own, theirs) = (place(library), place(source));
        let paths = PublicPaths::new(&interfaces[theirs].1);
        let theirs = interfaces[theirs].1.iter().map(|item| paths.rewrite(item)).collect();
        follow_exports(&mut interfaces[own].1, library, &theirs, source);
    }

    let (mut removed, mut added) = (0, 0);
    let paths = PublicPaths::new(interfaces.iter().flat_map(|(_, items)| items));
    for (name, items) in &interfaces {
        let found: BTreeSet<String> = items.iter().map(|item| paths.rewrite(item)).collect();
        let path = root().join(format!("api/{name}.txt"));
        let recorded: BTreeSet<String> =
            fs::read_to_string(&path)?.lines().map(|item| paths.rewrite(item)).collect();
        removed += recorded.difference(&found).inspect(|item| println!("- {item}")).count();
        if record {
            fs::write(
                path,
                String::from_iter(recorded.union(&found).map(|item| format!("{item}\n"))),
            )?;
        } else {
            added += found.difference(&recorded).inspect(|item| println!("+ {item}")).count();
        }
    }
    ensure!(removed == 0, "{removed} released items are gone or changed, which breaks their users");
    ensure!(
        added == 0,
        "{added} items are new: if they are to stay, run `cargo xtask api --record`"
    );
    Ok(())
}

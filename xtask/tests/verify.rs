//! `cargo xtask verify`, as a process.

use std::process::{Command, Output};

fn verify(args: &[&std::path::Path]) -> (bool, String) {
    let Output { status, stdout, stderr } =
        Command::new(env!("CARGO_BIN_EXE_xtask")).arg("verify").args(args).output().unwrap();
    (status.success(), String::from_utf8([stdout, stderr].concat()).unwrap())
}

#[test]
fn every_fixture_agrees_with_its_paper() {
    let (passed, report) = verify(&[]);
    assert!(passed, "{report}");
}

#[test]
fn a_filter_chooses_fixtures_by_name() {
    let (passed, report) = verify(&["schneider/example-2".as_ref()]);
    assert!(passed && report.contains("All 1 examples"), "{report}");
    assert!(!verify(&["no-such-paper".as_ref()]).0);
}

#[test]
fn a_wrong_printed_value_fails_with_a_diff() {
    let folder = tempfile::tempdir().unwrap();
    let fixture = "paper = 'P'\nexample = 'E'\nkind = 'tn'\ninput.a = '[2 1; 1 1]'\n\
                   printed.reduced = \"7 1\\n1 1\"";
    std::fs::write(folder.path().join("wrong.toml"), fixture).unwrap();
    let (passed, report) = verify(&[folder.path()]);
    assert!(!passed && report.contains("-7 1\n") && report.contains("+1 1\n"), "{report}");
}

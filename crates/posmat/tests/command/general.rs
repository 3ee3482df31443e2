//! What holds for every subcommand.

use serde_json::json;

use crate::{posmat, transcript};

#[test]
fn show_gives_exact_entries() {
    let expected = json!({"rows": 2, "cols": 2, "entries": [["1/10", "2"], ["-3/4", "1000"]], "format": "csv"});
    assert_eq!(posmat("show - --json", "0.1,2\n-3/4,1e3").json(), expected);
    assert_eq!(posmat("show [[1,2],[3,4]] --json", "").json()["entries"][1][0], "3");
    assert_eq!(posmat("gen eulerian 3", "").out, "1,0,0\n1,1,0\n1,4,1\n");
}

#[test]
fn errors_name_their_cause() {
    let page = transcript(&[
        ("show -", "1,2\n3"),
        ("tn check -", ""),
        ("tn check - --json", "1 1e999999999"),
        ("tn check - --hankel", "1 2\n3 4"),
        ("tn check - -o verdict.csv", "1"),
        ("show - -o matrix.doc", "1"),
        ("show - -o no/such/folder.csv", "1"),
        ("gen hilbert 100000000000", ""),
        ("gen random-tn 3 --rank 4", ""),
    ]);
    insta::with_settings!({ omit_expression => true }, { insta::assert_snapshot!(page) });
    assert_eq!(posmat("show no-such-file.csv", "").status, 2);
}

#[test]
fn a_time_limit_ends_with_status_3() {
    let run =
        posmat("tn check - --method minors --timeout 0.05 --json", posmat("gen pascal 40", "").out);
    assert_eq!((run.status, &run.json()["timed_out"]), (3, &json!(true)));
}

#[test]
fn output_goes_to_a_file_and_a_failure_leaves_it_alone() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.csv");
    let args = format!("show - -o {}", path.display());
    assert_eq!(posmat(&args, "0.5 2").status, 0);
    assert_eq!(posmat(&args, "nonsense").status, 2);
    assert_eq!(std::fs::read_to_string(path).unwrap(), "1/2,2\n");
}

#[test]
fn completions_know_the_flags() {
    assert!(crate::posmat("completions bash", "").out.contains("--tie-tolerance"));
}

//! `posmat tn`.

use serde_json::json;

use crate::{posmat, transcript};

const NOT_TN: &str = "[1 1 0; 1 1 1; 0 1 1]";

#[test]
fn every_method_gives_the_verdict_and_its_witness() {
    for method in ["cauchon", "neville", "minors"] {
        let check = |flags: &str, input| {
            posmat(&format!("tn check - --json --method {method} {flags}"), input)
        };
        let run = check("", NOT_TN);
        assert_eq!((run.status, &run.json()["holds"]), (1, &json!(false)));
        assert_eq!(
            run.json()["witness"],
            json!({"rows": [1, 2, 3], "cols": [1, 2, 3], "value": "-1"})
        );
        let run = check("--order 2", NOT_TN);
        assert_eq!((run.status, &run.json()["witness"]), (0, &json!(null)));
        assert_eq!(check("--strict", "1 2\n2 4").json()["witness"]["value"], "0");
    }
}

#[test]
fn every_family_is_tn() {
    for family in
        "hilbert pascal vandermonde eulerian stirling-subset stirling-cycle narayana random-tn"
            .split(' ')
    {
        let matrix = posmat(&format!("gen {family} 26"), "").out;
        assert_eq!(posmat("tn check -", matrix).status, 0, "{family}");
    }
}

#[test]
fn the_witness_does_not_depend_on_the_threads() {
    let matrix = posmat("gen hilbert 60", "").out.replace("1/101", "1/101.000000000000000001");
    let [one, two] = [1, 2].map(|n| posmat(&format!("tn check - --json --threads {n}"), &matrix));
    assert_eq!((one.status, one.out), (1, two.out));
}

#[test]
fn answers_for_a_person() {
    insta::assert_snapshot!(transcript(&[
        ("tn check -", NOT_TN),
        ("tn check -", "1 -2"),
        ("tn check - --hankel --strict", "1 1 2 5 14 42 132"),
        ("tn check - --toeplitz --order 2", "1 3 4 2 0 0"),
        ("tn check - --toeplitz", "1 3 4 2 0 0"),
    ]));
}

//! `posmat tn coefficientwise`.

use serde_json::json;

use crate::posmat;

#[test]
fn a_witness_counts_from_one() {
    let run = posmat("tn coefficientwise --toeplitz - --json", "1, x/2, x^2 + y");
    let expected = json!({"rows": [2, 3], "cols": [1, 2], "monomial": "y", "coefficient": "-1", "approximate": "-1"});
    assert_eq!((run.status, &run.json()["witness"]), (1, &expected));
}

#[test]
fn shifts_shards_and_advice() {
    assert_eq!(posmat("tn coefficientwise --shift 1/2 -", "2*x - 1").status, 0);
    assert_eq!(posmat("tn coefficientwise --shift -1 -", "x").status, 1);
    assert_eq!(
        posmat("tn coefficientwise --shard 2/3 - --json", "x").json()["shard"],
        json!([2, 3])
    );
    for (flags, input, advice) in [
        ("", "1\n1, x", "--triangle"),
        ("--hankel", "1\n1, 4", "--row-polynomials"),
        ("--row-polynomials", "1", "--hankel"),
        ("--shift x", "1", "must be a number"),
        ("--shift 1", "(x*y*z)^300000", "would take"),
    ] {
        let run = posmat(&format!("tn coefficientwise {flags} -"), input);
        assert!(run.status == 2 && run.err.contains(advice), "{}", run.err);
    }
}

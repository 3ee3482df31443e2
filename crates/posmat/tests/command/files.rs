//! Labels and rounded data, from the file to the answer.

use serde_json::json;

use crate::posmat;

#[test]
fn hilbert_in_doubles_is_totally_positive_only_when_snapped() {
    let row =
        |i: i32| Vec::from_iter((1..=20).map(|j| (1.0 / f64::from(i + j)).to_string())).join(",");
    let doubles = Vec::from_iter((0..20).map(row)).join("\n");
    let run = posmat("tn check - --strict", &doubles);
    assert!(run.status == 1 && run.err.contains("--snap"));
    assert_eq!(posmat("tn check - --strict --snap", &doubles).status, 0);
    assert!(posmat("tn check -", "0.3333333333333333 5\n5 1").err.contains("does not explain"));
}

#[test]
fn witnesses_carry_labels_that_cannot_control_a_terminal() {
    let table = ",a,b\nx\u{1b}[2J,1,2\ny,3,4";
    assert!(
        posmat("tn check -", table).out.contains("rows 1, 2 (x?[2J, y) and columns 1, 2 (a, b)")
    );
    assert_eq!(posmat("minors check - --json", table).json()["col_labels"], json!(["a", "b"]));
}

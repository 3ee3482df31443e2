//! `posmat tn eig`, `svd`, `inverse` and `solve`.

use serde_json::json;

use crate::posmat;

#[test]
fn the_least_eigenvalue_of_hilbert_20() {
    let hilbert = posmat("gen hilbert 20", "").out;
    let table = posmat("tn bidiagonal - --json", &hilbert).out;
    for (args, input) in [("eig", &hilbert), ("svd", &hilbert), ("eig --bd", &table)] {
        let least =
            posmat(&format!("tn {args} - --json"), input).json()["values"][19].as_f64().unwrap();
        assert!((least / 7.777377396856413e-29 - 1.0).abs() < 1e-14);
    }
}

#[test]
fn inverses_solves_and_refusals() {
    let json = |args: &str, input: &str| posmat(&format!("tn {args} --json"), input).json();
    assert_eq!(json("inverse -", "1 1\n1 2")["inverse"], json!([[2.0, -1.0], [-1.0, 1.0]]));
    assert_eq!(json("solve - [1,1]", "1 1\n1 2")["solution"], json!([1.0, 0.0]));
    assert_eq!(
        json("solve - [1,0;0,1]", "1 1\n1 2")["solution"],
        json!([[2.0, -1.0], [-1.0, 1.0]])
    );
    assert_eq!(json("eig -", "1 2\n3 4")["witness"]["value"], "-2");
    assert!(json("inverse -", "1 1\n1 1")["error"].as_str().unwrap().contains("singular"));
    let tiny = json("eig -", "1.5e-400");
    assert!(tiny["out_of_range"] == true && tiny["values"][0].as_str().unwrap().ends_with("e-400"));
}

#[test]
fn any_shape_and_rank() {
    let json = |args: &str, input: &str| posmat(&format!("tn {args} --json"), input).json();
    let singular = json("eig -", "0 0 0\n1 0 0\n1 1 3");
    assert_eq!(
        (&singular["values"], &singular["jordan_blocks"]),
        (&json!([3.0, 0.0, 0.0]), &json!([2]))
    );
    assert_eq!(json("svd -", "3 4\n0 0\n0 0")["values"], json!([5.0, 0.0]));
    let fit = json("solve --nodes vandermonde --cols 1 - [1,3,3,1]", "-1 5 2 2");
    assert_eq!((&fit["solution"], &fit["residual_norm"]), (&json!([2.0]), &json!(2.0)));
    assert_eq!(
        json("inverse --nodes cauchy -", "1 0\n2 1")["inverse"],
        json!([[4.0, -6.0], [-6.0, 12.0]])
    );
    assert!(
        json("svd --nodes bernstein -", "1 2\n3 4")["error"]
            .as_str()
            .unwrap()
            .contains("a list of nodes")
    );
}

#[test]
fn notes_say_what_would_help_and_what_rounding_costs() {
    let reversed = "1 1\n2 1";
    assert!(posmat("tn svd -", reversed).err.contains("--equivalent"));
    assert_eq!(posmat("tn svd --equivalent -", reversed).status, 0);
    assert!(!posmat("tn eig -", reversed).err.contains("--equivalent"));
    assert!(posmat("tn eig -", include_bytes!("cases/hilb13.npy")).err.contains("no digit"));
    assert!(posmat("tn eig -", "2 1\n1 2").err.is_empty());
}

#[test]
fn a_rounded_right_hand_side_gets_its_note() {
    let side = "[0.30000000000000004,0.30000000000000010]";
    assert!(posmat(&format!("tn solve - {side}"), "1 1\n1 2").err.contains("no digit"));
}

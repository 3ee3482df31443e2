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
    assert!(json("eig -", "1 1\n1 1")["error"].as_str().unwrap().contains("singular"));
    let tiny = json("eig -", "1.5e-400");
    assert!(tiny["out_of_range"] == true && tiny["values"][0].as_str().unwrap().ends_with("e-400"));
}

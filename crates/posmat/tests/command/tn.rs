//! `posmat tn`.

use serde_json::json;

use crate::{posmat, transcript};

const EXAMPLE: &str = "[1 2 3; 1 3 5; 1 3 6]";
const NOT_TN: &str = "[1 1 0; 1 1 1; 0 1 1]";

#[test]
fn every_method_gives_the_verdict_and_its_witness() {
    for method in ["cauchon", "neville", "lacunary", "minors"] {
        let check = |flags: &str, input| {
            posmat(&format!("tn check - --json --method {method} {flags}"), input)
        };
        let run = check("", NOT_TN);
        assert_eq!((run.status, &run.json()["holds"]), (1, &json!(false)));
        assert_eq!(
            run.json()["witness"],
            json!({"rows": [1, 2, 3], "cols": [1, 2, 3], "value": "-1", "approximate": "-1"})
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
    let page = transcript(&[
        ("tn check -", NOT_TN),
        ("tn check -", "1 -2"),
        ("tn check - --hankel --strict", "1 1 2 5 14 42 132"),
        ("tn check - --toeplitz --order 2", "1 3 4 2 0 0"),
        ("tn check - --toeplitz", "1 3 4 2 0 0"),
        ("tn classify -", EXAMPLE),
        ("tn classify -", NOT_TN),
        ("tn cauchon -", EXAMPLE),
        ("tn cauchon -", "[1 1; 1 0]"),
        ("tn bidiagonal -", EXAMPLE),
        ("tn bidiagonal -", "[1 1; 1 1]"),
        ("tn lu -", "[0 0 0; 1 0 1; 1 0 1]"),
        ("tn lu -", "[0 0]"),
        ("tn lu -", NOT_TN),
    ]);
    insta::with_settings!({ omit_expression => true }, { insta::assert_snapshot!(page) });
}

#[test]
fn classes_and_factors_in_json() {
    let classes = posmat("tn classify - --json", EXAMPLE).json();
    let fields = ["tn", "tp", "rank", "oscillatory", "almost_tp"].map(|name| &classes[name]);
    assert_eq!(json!(fields), json!([true, false, 3, true, false]));
    assert_eq!(posmat("tn classify - --json", NOT_TN).status, 0);
    assert_eq!(
        posmat("tn cauchon - --json", EXAMPLE).json()["diagram"],
        json!(["...", "#..", "..."])
    );
    assert_eq!(
        posmat("tn bidiagonal - --json", "12 3\n3 1").json()["bd"],
        json!([["12", "1/4"], ["1/4", "1/4"]])
    );
    let zero = json!({"l": [[], []], "u": [], "pivot_rows": [], "pivot_cols": [], "witness": null});
    assert_eq!(posmat("tn lu - --json", "0\n0").json(), zero);
    for command in ["bidiagonal", "lu"] {
        let run = posmat(&format!("tn {command} - --json"), NOT_TN);
        assert_eq!((run.status, &run.json()["witness"]["value"]), (1, &json!("-1")));
    }
}

#[test]
fn pictures_have_a_mark_for_each_zero_and_each_weight() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("picture.svg");
    let draw = |command: &str, input: &str| {
        assert_eq!(posmat(&format!("tn {command} - --svg {}", path.display()), input).status, 0);
        std::fs::read_to_string(&path).unwrap()
    };
    assert_eq!(draw("cauchon", EXAMPLE).matches("z' fill='#222'").count(), 1);
    let network = draw("bidiagonal", "3e400 0\n1 1");
    assert_eq!(network.matches("stroke-width").count(), 3);
    assert!(network.contains("≈3.00e400") && network.contains("≈3.33e-401"));
}

/// A tridiagonal matrix with no negative entry is TN if its diagonal dominates, as 0.9 * 3 does 1.1 * 2.
#[test]
fn a_corner_of_the_tolerance_may_lie_below_the_range_of_a_double() {
    let entry = |i: usize, j: usize| *["6.9e-308", "2.3e-308"].get(i.abs_diff(j)).unwrap_or(&"0");
    let row = |i: usize| Vec::from_iter((0..30).map(|j| entry(i, j))).join(",") + "\n";
    let found =
        crate::posmat("tn check - --tolerance 0.1 --json", String::from_iter((0..30).map(row)))
            .json();
    assert!(found["holds"] == true && found["robust"] == true);
}

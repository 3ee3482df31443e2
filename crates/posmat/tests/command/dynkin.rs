use serde_json::json;

use crate::{posmat, transcript};

#[test]
fn answers_for_a_person() {
    let page = transcript(&[
        ("dynkin - --certificate --roots --coxeter --trace", "[2 1 1; 1 2 1; 1 1 2]"),
        ("dynkin -", "[2 -1 -1; -1 2 -1; -1 -1 2]"),
        ("dynkin -", "[2 0; -1 2]"),
        ("dynkin -", "[1 3 0; 0 1 0; 0 0 1]"),
        ("dynkin -", "[3 1; 1 1]"),
        ("dynkin -", "[1 2.414213562373095; -1.4142135623730951 1]"),
        ("dynkin - --edges", "a b\nb c +\nx y -2"),
        ("dynkin - --edges", "a a"),
    ]);
    insta::with_settings!({ omit_expression => true }, { insta::assert_snapshot!(page) });
}

#[test]
fn fields_follow_the_contract() {
    let run = posmat("dynkin - --json --certificate", "[2 -1 -1; -1 2 -1; -1 -1 2]");
    let found = run.json();
    assert_eq!((run.status, &found["definiteness"]), (1, &json!("nonnegative")));
    assert_eq!(found["components"], json!([{ "vertices": [1, 2, 3], "type": "A2", "corank": 1 }]));
    assert_eq!(found["witness"], json!(["1", "1", "1"]));
    let nakayama = posmat("gen nakayama 400", "").out;
    let run = posmat("dynkin - --json --algorithm inflations --strategy last", nakayama);
    assert_eq!(
        (run.status, &run.json()["type"], &run.json()["inflations"]),
        (0, &json!("A400"), &json!(398))
    );
}

#[test]
fn pictures_tell_dotted_from_solid() {
    let folder = tempfile::tempdir().unwrap();
    let [svg, dot] = ["g.svg", "g.dot"].map(|name| folder.path().join(name));
    let args = format!("dynkin - --edges --svg {} --dot {}", svg.display(), dot.display());
    assert_eq!(posmat(&args, "a <b> +\n<b> c -").status, 0);
    let [svg, dot] = [svg, dot].map(|path| std::fs::read_to_string(path).unwrap());
    assert!(
        svg.matches("dasharray").count() == 1 && svg.contains("&lt;b&gt;") && svg.contains(">A3<")
    );
    assert_eq!((dot.matches("dotted").count(), dot.matches("solid").count()), (1, 3));
}

#[test]
fn a_ragged_triangle_is_advised_to_be_mirrored() {
    let refusal = posmat("dynkin -", "2\n-1 2").err;
    assert!(refusal.contains("--mirror") && !refusal.contains("--triangle"), "{refusal}");
    assert_eq!(posmat("dynkin - --mirror --json", "2\n-1 2").json()["type"], "A2");
}

#[test]
fn posets_quivers_and_cartan_matrices() {
    let polynomial = |arguments: &str| {
        posmat(arguments, "a b\nb d\na c\nc d\n").json()["coxeter"]["polynomial"].take()
    };
    assert_eq!(
        polynomial("dynkin - --json --coxeter --edges --directed"),
        json!(["1", "0", "-2", "0", "1"])
    );
    assert_eq!(polynomial("dynkin - --json --coxeter --edges"), json!(["1", "-1", "0", "-1", "1"]));

    let poset = "[1 0 0 1 1 1 -1; 0 1 0 1 1 1 -1; 0 0 1 1 1 1 -1; 0 0 0 1 0 0 -1; 0 0 0 0 1 0 -1; 0 0 0 0 0 1 -1; 0 0 0 0 0 0 1]";
    let weak = posmat("dynkin - --weak --json", poset).json();
    assert_eq!(
        (&weak["definiteness"], &weak["positive_roots"]),
        (&"indefinite".into(), &23.into())
    );

    let hyperbolic = posmat("dynkin - --json", "[2 -1 -1; -1 2 -1; -1 -2 2]").json();
    assert!(hyperbolic["cartan"]["kind"] == "hyperbolic" && hyperbolic["definiteness"].is_null());
}

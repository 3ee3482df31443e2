//! `posmat perron`.

use serde_json::json;

use crate::{posmat, transcript};

const JOINED: &str = "[0 1 0 0; 1 0 1 0; 0 0 0 1; 0 0 1 0]";

#[test]
fn the_fields_in_json() {
    let found = posmat("perron - --json --left", JOINED).json();
    let fields = [
        "exact",
        "root",
        "root_bounds",
        "root_exact",
        "index",
        "height_characteristic",
        "eigenvectors",
    ];
    let expected = json!([true, 1.0, [1.0, 1.0], "1", 2, [1, 1], [["0", "0", "1/2", "1/2"]]]);
    assert_eq!(json!(fields.map(|name| &found[name])), expected);
    assert!(posmat("perron - --json --brief", JOINED).json().get("classes").is_none());
    let path: String = (1..400).map(|i| format!("{i} {}\n", i + 1)).collect();
    let acyclic = posmat("perron - --edges --json", path).json();
    assert_eq!([&acyclic["index"], &acyclic["chains"]], [&json!(400), &json!(null)]);
}

#[test]
fn a_rounded_markov_chain_keeps_its_stationary_distributions() {
    let row = "0.333333333333333 0.333333333333333 0.333333333333333 0\n".repeat(3);
    let found = posmat("perron - --json --left", row + "0 0 0 1").json();
    assert_eq!([&found["exact"], &found["tie_tolerance"]], [&json!(false), &json!(1e-10)]);
    assert_eq!(found["eigenvectors"].as_array().unwrap().len(), 2);
}

#[test]
fn names_stay_text_in_pictures() {
    let folder = tempfile::tempdir().unwrap();
    let [svg, dot] = ["g.svg", "g.dot"].map(|name| folder.path().join(name));
    let run = posmat(
        &format!("perron - --edges --svg {} --dot {}", svg.display(), dot.display()),
        "<b> a\"\u{1b}[0m\n",
    );
    let [svg, dot] = [svg, dot].map(|path| std::fs::read_to_string(path).unwrap());
    assert!(svg.contains("&lt;b&gt;") && dot.contains("a\\\"") && !run.out.contains('\u{1b}'));
}

#[test]
fn answers_for_a_person() {
    insta::assert_snapshot!(transcript(&[
        ("perron -", JOINED),
        ("perron - --edges --start [1,0,0]", "egg adult 1\nadult egg 1\nold adult 2"),
        ("perron -", "[1 -1; 0 1]"),
        ("perron - --epsilon 0", JOINED),
    ]));
}

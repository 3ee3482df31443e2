//! `posmat minors`.

use serde_json::json;

use crate::{posmat, transcript};

/// Example 4.2 of Griffin and Tsatsomeros.
const EXAMPLE: &str = "[2 2 5; 2 2 -3; 7 3 -1]";

#[test]
fn tables_in_json() {
    let all = |flags: &str, input| posmat(&format!("minors all - --json {flags}"), input).json();
    assert_eq!(all("", EXAMPLE)["minors"], json!(["2", "2", "0", "-1", "-37", "7", "-64"]));
    assert_eq!(
        all("--float --max-order 2", EXAMPLE)["minors"],
        json!([2.0, 2.0, 0.0, -1.0, -37.0, 7.0])
    );
    assert_eq!(all("", "[1 i; 1 2]")["minors"], json!([[1.0, 0.0], [2.0, 0.0], [2.0, -1.0]]));
    let logs = all("--log", "[-1 0; 0 0]");
    assert_eq!([&logs["minors"], &logs["signs"]], [&json!([0.0, null, null]), &json!([-1, 0, 0])]);
    let orders = posmat("minors summary - --json", EXAMPLE).json();
    assert_eq!(orders["orders"][1]["least"], json!({"value": "-37", "indices": [1, 3]}));
}

#[test]
fn one_shard_finds_the_one_bad_minor() {
    let cycle = "[1 2 0; 0 1 2; -1 0 1]";
    let statuses = [1, 2, 3]
        .map(|k| posmat(&format!("minors check - --exhaustive --shard {k}/3"), cycle).status);
    assert_eq!(statuses, [0, 0, 1]);
    assert_eq!(
        posmat("minors check - --json", cycle).json()["witness"],
        json!({"indices": [1, 2, 3], "value": "-3", "approximate": "-3"})
    );
    assert_eq!(posmat("minors check - --shard 0/3", cycle).status, 2);
}

#[test]
fn answers_for_a_person() {
    let ones = "1 ".repeat(99);
    let page = transcript(&[
        ("minors all -", EXAMPLE),
        ("minors all - --log", "[-1 0; 0 0]"),
        ("minors all - --float", "[1e200 0; 0 1e200]"),
        ("minors all - --hankel --float", &ones),
        ("minors summary -", EXAMPLE),
        ("minors check -", EXAMPLE),
        ("minors check - --p0", "[0 1; -1 0]"),
        ("minors check - --shard 1/2", "[1 3 0; 0 1 3; 3 0 1]"),
        ("minors check -", "[1 2]"),
        ("minors check -", "[1 2; 3 i]"),
        ("minors solve -", "2 2 0 -1 -37 7 -64"),
        ("minors solve -", "0 0 0 0 0 0 0 0 0 0 0 0 0 0 -1"),
        ("minors solve -", "1 1 0 1 0 0 0 1 0 0 0 0 0 0 1"),
        ("minors solve - --float", "1 1 0 1 0 0 0 1 0 0 0 0 0 0 1"),
        ("minors solve -", "1 2 3 4 5"),
        ("minors solve -", "2 2 3 2 4 3 4 2 4 4 6 3 6 4"),
        ("minors same - [[1,6],[1,4]]", "[1 2; 3 4]"),
        ("minors same - [[1,6],[2,4]]", "[1 2; 3 4]"),
    ]);
    insta::with_settings!({ omit_expression => true }, { insta::assert_snapshot!(page) });
}

#[test]
fn solve_reads_what_all_writes() {
    let folder = tempfile::tempdir().unwrap();
    let a = "[3.1 1 4 1 5; 9 2 6 5 3; 5 8 9.3 7 9; 3 2 3 8 4; 6 2 6 4 3.7]";
    for extension in ["csv", "txt", "json", "npy"] {
        let path = folder.path().join("minors").with_extension(extension);
        for (input, flags, order) in
            [(a, "", ""), (a, "--float", ""), (a, "", "--max-order 3"), ("[1 2i; 3 4]", "", "")]
        {
            assert_eq!(
                posmat(&format!("minors all - {flags} {order} -o {}", path.display()), input)
                    .status,
                0
            );
            let found =
                posmat(&format!("minors solve {} {order} --json", path.display()), "").json();
            let exact = input == a && flags.is_empty() && extension != "npy";
            assert_eq!(
                [&found["solved"], &found["exact"]],
                [true, exact],
                "{extension} {flags} {order}"
            );
        }
    }
}

/// No symmetric matrix has exactly these minors, but they are those of one to four digits.
#[test]
fn a_tolerance_also_holds_for_short_decimals() {
    let minors = "0.5 0.5 0.2222 0.5 0.2222 0.2222 0.0926";
    assert!(crate::posmat("minors solve - --symmetric", minors).out.starts_with("No"));
    assert!(
        crate::posmat("minors solve - --symmetric --tolerance 1e-2", minors)
            .out
            .starts_with("Solved")
    );
}

/// No real matrix has these minors, and doubles cannot hold the last four.
#[test]
fn a_tolerance_keeps_the_answer_for_minors_beyond_doubles() {
    let minors = [(1, 1), (2, 1), (1, 2), (3, 1), (-22, 2), (5, 2), (-48, 3)]
        .map(|(x, order)| format!("{x}/1{}", "0".repeat(200 * order)));
    let [plain, tolerant] = [&[][..], &["--tolerance", "1e-6"]].map(|flags| {
        crate::with_args(["minors", "solve", "-"].iter().chain(flags).copied(), minors.join(" "))
            .out
    });
    assert!(plain.starts_with("Solved in floating point"), "{plain}");
    assert_eq!(tolerant, plain);
}

#[test]
fn the_witness_of_a_shard_has_no_spare_index() {
    let a = "[3 -2 1 -1 -3 -1; -3 3 2 0 -3 0; 1 -1 3 -3 1 2; -1 2 3 3 -1 3; 0 -1 2 2 3 2; 2 3 3 -1 -3 3]";
    // By the rule of Sarrus, the minor is 27 + 0 - 9 - 0 - 9 - 18.
    let witness = &posmat("minors check - --shard 4/4 --json", a).json()["witness"];
    assert_eq!(witness["indices"], serde_json::json!([1, 2, 5]));
    assert_eq!(witness["value"], "-9");
}

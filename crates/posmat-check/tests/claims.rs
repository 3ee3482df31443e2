//! Claims that are written by hand: each just inside or just outside a theorem.

use posmat_check::{Error, verify, verify_while};
use serde_json::{Value, json};

/// `"1 2; 3 4"` as a file has it.
fn m(text: &str) -> Value {
    text.split(';').map(v).collect()
}

fn v(text: &str) -> Value {
    text.split_whitespace().collect()
}

fn empty(rows: u64, cols: u64) -> Value {
    json!({ "rows": rows, "cols": cols, "entries": [] })
}

/// The question may end in `!`, which makes it strict.
fn file(question: &str, holds: bool, matrix: Value, evidence: Value) -> Value {
    json!({
        "format": "posmat-proof", "version": 1, "question": question.trim_end_matches('!'),
        "strict": question.ends_with('!'), "holds": holds, "adjustments": [], "matrix": matrix, "evidence": evidence,
    })
}

#[track_caller]
fn assert_says(file: Value, expected: &str) {
    let words = verify(file.to_string().as_bytes())
        .map_or_else(|error| error.to_string(), |proved| proved.to_string());
    assert!(words.contains(expected), "{words}");
}

#[test]
fn vectors_and_minors() {
    let by = |question, a, x| {
        file(
            question,
            false,
            m(a),
            json!({ "kind": "vector", "vector": v(x), "symmetrizer": v("1 1") }),
        )
    };
    assert_says(by("psd!", "1 1; 1 1", "1 -1"), "Proved: the matrix is not positive definite.");
    assert_says(by("psd", "1 1; 1 1", "1 -1"), "wrong sign");
    assert_says(by("psd!", "1 1; 1 1", "0 0"), "is zero");
    assert_says(by("psd", "1 3; 0 1", "1 -1"), "not symmetric");
    assert_says(by("psd", "1 3", "1 -1"), "not square");
    assert_says(by("psd", "1 2; 2 1", "1"), "must have 2 entries");
    assert_says(by("dynkin", "1 2; 0 1", "1 -1"), "Proved");
    assert_says(by("dynkin", "1 1; 0 1", "1 -1"), "wrong sign");
    // The diagonal is 2 however it is written, so this is a quasi-Cartan matrix that needs another symmetrizer.
    assert_says(by("dynkin", "4/2 -1; -4 2", "1 1"), "symmetric");
    let no = verify(by("psd", "1 2; 2 1", "1 -1").to_string().as_bytes()).unwrap();
    assert!(!no.holds());
    let scaled = |a, d| {
        file(
            "dynkin",
            false,
            m(a),
            json!({ "kind": "vector", "vector": v("1 1"), "symmetrizer": v(d) }),
        )
    };
    assert_says(scaled("2 -1; -1 2", "-1 -1"), "not positive");
    assert_says(scaled("2 -1; -3 2", "1 1"), "does not make the matrix symmetric");
    assert_says(scaled("2 -1/2; -9 2", "18 1"), "only a quasi-Cartan");
    assert_says(scaled("2 -1; -9 3", "9 1"), "only a quasi-Cartan");
    assert_says(scaled("2 -3; 0 2", "9 1"), "does not make the matrix symmetric");

    let minor = |question, rows, cols| {
        file(
            question,
            false,
            m("0 1 2; 1 2 4"),
            json!({ "kind": "minor", "rows": rows, "cols": cols }),
        )
    };
    assert_says(minor("tn check", json!([1, 2]), json!([1, 2])), "Proved");
    assert_says(minor("tn check", json!([1, 2]), json!([2, 3])), "wrong sign");
    assert_says(minor("tn check!", json!([1, 2]), json!([2, 3])), "is not > 0");
    assert_says(minor("tn check!", json!([1, 1]), json!([2, 3])), "not increasing");
    assert_says(minor("tn check!", json!([2, 1]), json!([2, 3])), "not increasing");
    assert_says(minor("tn check", json!([1]), json!([1, 2])), "not square");
    assert_says(minor("tn check", json!([3]), json!([1])), "within the matrix");
}

fn factor(pivots: Value, scales: &str, b: &str, kernel: Value) -> Value {
    json!({ "kind": "factor", "pivots": pivots, "scales": v(scales), "factor": m(b), "kernel": kernel })
}

#[test]
fn factors() {
    let full = |a, b| file("psd!", true, m(a), factor(json!([1, 2]), "1 1", b, empty(0, 2)));
    assert_says(full("3 3; 3 6", "1 0; 2 0"), "Proved");
    for boundary in ["2 3; 3 6", "3 3; 3 5", "3 0; 0 6"] {
        assert_says(full(boundary, "1 0; 2 0"), "not diagonally dominant");
    }
    assert_says(full("3 3; 3 6", "1/2 0; 2 0"), "matrix of integers");
    assert_says(full("3 3; 3 6", "1 0"), "matrix of integers");
    let singular = |question, a, x| file(question, true, m(a), factor(json!([1]), "1", "0", m(x)));
    assert_says(singular("psd", "1 2; 2 4", "2 -1"), "of rank 1.");
    assert_says(singular("psd!", "1 2; 2 4", "2 -1"), "every index");
    assert_says(singular("psd", "1 2; 2 3", "2 -1"), "not in the kernel");
    assert_says(singular("psd", "1 2; 2 3", "0 0"), "its own index");
    assert_says(singular("psd", "1 0 0; 0 -1 1; 0 1 -1", "0 1 1; 0 1 1"), "its own index");
}

#[test]
fn distances() {
    let near = |a, x, is_free, bound| {
        let factor = factor(json!([1, 2]), "1 1", "0 0; 0 0", empty(0, 2));
        let evidence = json!({ "kind": "distance", "result": m(x), "free_diagonal": is_free, "distance": bound, "factor": factor });
        file("repair", true, m(a), evidence)
    };
    // The squares of the distances are 25, 1/2 and 1/2.
    assert_says(
        near("-2 0; 0 -7/2", "1 0; 0 1/2", true, "5"),
        "within 5 of the matrix in the Frobenius",
    );
    assert_says(near("-2 0; 0 -7/2", "1 0; 0 1/2", true, "49999999999/10000000000"), "farther");
    for (a, x) in [("4 7/2; 7/2 9", "4 1/2; 1/2 9"), ("4 0; 0 9", "4 3; 3 9")] {
        assert_says(near(a, x, false, "7072/10000"), "within 0.7072 of it");
        assert_says(near(a, x, false, "7071/10000"), "farther");
    }
    let hair = "1 1/1000000000000; 1/1000000000000 1";
    assert_says(near(hair, "1 0; 0 1", false, "0"), "farther");
    assert_says(near("1 0; 0 1", "1 0; 0 1", false, "0"), "Proved");
    assert_says(near("1 0; 0 1", "1 0; 0 1", false, "-1"), "negative");
    assert_says(near("1 0; 0 2", "1 0; 0 1", false, "9"), "diagonal has changed");
    assert_says(near("1", "1 0; 0 1", true, "9"), "another size");
    assert_says(near("1 2; 2 1", "1 2; 2 1", true, "9"), "not diagonally dominant");
}

#[test]
fn bounds() {
    let root = |a, low, y, high, x| {
        file(
            "perron",
            true,
            m(a),
            json!({ "kind": "bounds", "low": low, "below": v(y), "high": high, "above": v(x) }),
        )
    };
    assert_says(
        root("-1 1/2; 1/2 -1", "-5/10", "1 1", "-1/2", "1 1"),
        "at least -0.5 and at most -1/2.",
    );
    let long = format!("0/1{}", "0".repeat(70_000));
    assert_says(root("1", &long, "1", "1", "1"), "at least 0.000");
    assert_says(root("1 1; 1 1", "21/10", "1 1", "2", "1 1"), "lower bound does not hold");
    assert_says(root("1 1; 1 1", "2", "1 1", "19/10", "1 1"), "upper bound does not hold");
    assert_says(root("1 0; 0 9", "1", "1 0", "1", "1 0"), "not positive");
    assert_says(root("1 1; 1 1", "9", "0 0", "9", "1 1"), "is zero");
    assert_says(root("9 0; 0 1", "9", "1 -1", "9", "1 1"), "negative entry");
    assert_says(root("1 -1; -1 1", "0", "1 1", "0", "1 1"), "off the diagonal");

    let series = |a, holds, is_transposed, x| {
        file(
            "leontief",
            holds,
            m(a),
            json!({ "kind": "series", "transposed": is_transposed, "vector": v(x) }),
        )
    };
    assert_says(series("0 2; 0 0", true, false, "3 1"), "converges");
    assert_says(series("0 2; 0 0", true, true, "3 1"), "does not hold");
    assert_says(series("0 2; 0 0", true, false, "2 1"), "does not hold");
    assert_says(series("-2", true, false, "1"), "does not hold");
    assert_says(series("1", false, false, "1"), "diverges");
    assert_says(series("1/2 1/2; -1/2 1/2", false, false, "1 1"), "an entry is negative");
}

fn typed(a: &str, d: &str, basis: Value, diagrams: &str) -> Value {
    let diagram =
        |name: &str| json!({ "family": name[..1], "rank": name[1..].parse::<u64>().unwrap() });
    let diagrams = Vec::from_iter(diagrams.split('+').map(diagram));
    file(
        "dynkin",
        true,
        m(a),
        json!({ "kind": "basis", "symmetrizer": v(d), "basis": basis, "diagrams": diagrams }),
    )
}

#[test]
fn bases() {
    let identity = |n: usize| json!({ "rows": n, "cols": n, "entries": Vec::from_iter((1..=n).map(|i| json!([i, i, "1"]))) });
    // Bourbaki's plates, with the convention a_ij = 2 (α_i, α_j) / (α_i, α_i).
    let cartan = [
        ("B3", "2 -1 0; -1 2 -1; 0 -2 2", "2 2 1"),
        ("C3", "2 -1 0; -1 2 -2; 0 -1 2", "1 1 2"),
        ("F4", "2 -1 0 0; -1 2 -1 0; 0 -2 2 -1; 0 0 -1 2", "2 2 1 1"),
        ("B4", "2 -1 0 0; -1 2 -1 0; 0 -1 2 -1; 0 0 -2 2", "2 2 2 1"),
        ("C5", "2 -1 0 0 0; -1 2 -1 0 0; 0 -1 2 -1 0; 0 0 -1 2 -2; 0 0 0 -1 2", "1 1 1 1 2"),
        ("D5", "2 -1 0 0 0; -1 2 -1 0 0; 0 -1 2 -1 -1; 0 0 -1 2 0; 0 0 -1 0 2", "1 1 1 1 1"),
        (
            "E6",
            "2 0 -1 0 0 0; 0 2 0 -1 0 0; -1 0 2 -1 0 0; 0 -1 -1 2 -1 0; 0 0 0 -1 2 -1; 0 0 0 0 -1 2",
            "1 1 1 1 1 1",
        ),
        ("A2+G2", "2 -1 0 0; -1 2 0 0; 0 0 2 -3; 0 0 -1 2", "1 1 1 3"),
    ];
    for (name, a, d) in cartan {
        let n = d.split(' ').count();
        assert_says(typed(a, d, identity(n), name), &format!("of Dynkin type {name}."));
        assert_says(typed(a, d, identity(n), &format!("A{n}")), "does not give the diagrams");
    }
    let a2 = "2 -1; -1 2";
    assert_says(typed(a2, "1 1", m("1 0; -2 -1"), "G2"), "other lengths");
    assert_says(typed(a2, "1 1", m("1 0; 1 2"), "A1+A1"), "determinant");
    assert_says(typed(a2, "1 1", identity(2), "A3"), "too many");
    assert_says(typed(a2, "1 1", identity(2), "A2+A1"), "too many");
    assert_says(typed(a2, "1 1", identity(2), "E2"), "no such");
    assert_says(typed("2 0; 0 2", "1 1", identity(2), "A1"), "too few");
    assert_says(typed("2 0; 0 2", "1 1", m("1 -1; 0 1"), "B2"), "one connected part");
    assert_says(typed("-2 1; 1 -2", "1 1", identity(2), "A2"), "no positive length");
    assert_says(typed("2 3; 3 6", "1 1", m("1 0; 1 -1"), "A2"), "other lengths");
    assert_says(typed("2 5; 5 14", "1 1", m("1 0; 2 -1"), "A2"), "not integral");
}

#[test]
fn trees() {
    let all = json!({ "kind": "all" });
    // Only the minor that skips the middle index is negative.
    let root = json!({ "kind": "tree", "root": all });
    assert_says(file("minors check", true, m("1 0 1; 0 0 0; 1 0 0"), root), "is negative");
    let by = |question, a, root: &Value| {
        file(question, true, m(a), json!({ "kind": "tree", "root": root }))
    };
    let pivot = json!({ "kind": "pivot", "index": 1, "without": all, "complement": all });
    assert_says(by("minors check!", "2 1; 1 1", &pivot), "Proved");
    assert_says(by("minors check!", "1 1; 1 1", &pivot), "wrong sign");
    assert_says(by("minors check!", "1 1; -2 -1", &pivot), "wrong sign");
    assert_says(by("minors check", "0 1; 1 1", &pivot), "pivot is not positive");

    let blocks = |sets: Value| json!({ "kind": "blocks", "blocks": Vec::from_iter(sets.as_array().unwrap().iter().map(|set| json!({ "indices": set, "node": all }))) });
    assert_says(by("minors check!", "1 9; 0 1", &blocks(json!([[1], [2]]))), "Proved");
    assert_says(by("minors check!", "1 9; 1 1", &blocks(json!([[1], [2]]))), "below the diagonal");
    assert_says(by("minors check!", "1 0; 0 -1", &blocks(json!([[1]]))), "in no block");
    assert_says(by("minors check!", "1 0; 0 1", &blocks(json!([[1], [1, 2]]))), "in two blocks");

    let scaling = |d| json!({ "kind": "scaling", "scaling": v(d), "factor": factor(json!([1, 2]), "1 1", "0 0; 0 0", empty(0, 2)) });
    assert_says(by("minors check!", "1 9; -1 1", &scaling("1 9")), "Proved");
    assert_says(by("minors check!", "1 9; -1 1", &scaling("1 1")), "dominant");
    assert_says(by("minors check!", "-1 0; 0 1", &scaling("-1 1")), "scaling is not positive");
    assert_says(
        by("minors check", "1 0 1; 0 1 0; 1 0 1", &json!({ "kind": "hessenberg" })),
        "Hessenberg form",
    );
    assert_says(by("minors check", "1", &json!({ "kind": "other" })), "no known kind");
}

fn minor(a: &[Vec<i64>], rows: &[usize], cols: &[usize]) -> i64 {
    let term = |k: usize| {
        let others = [&cols[..k], &cols[k + 1..]].concat();
        [1, -1][k % 2] * a[rows[0]][cols[k]] * minor(a, &rows[1..], &others)
    };
    if rows.is_empty() { 1 } else { (0..cols.len()).map(term).sum() }
}

/// Where the checker computes the verdict itself, it is that of the definition.
#[test]
fn computed_verdicts_agree_with_all_minors() {
    let (mut seed, mut yeses) = (1u64, [0; 4]);
    let mut draw = |values: &[i64]| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        values[(seed >> 33) as usize % values.len()]
    };
    for round in 0..1500usize {
        let (n, is_strict) = (2 + round % 3, round % 2 == 0);
        let values: &[i64] =
            if round % 5 < 3 { &[0, 0, 1, 1, 2, 3] } else { &[-2, -1, 0, 0, 0, 1, 2] };
        let a = Vec::from_iter((0..n).map(|i| {
            Vec::from_iter((0..n).map(|j| {
                if i.abs_diff(j) > 1 && round % 7 < 4 && (i < j) == (round % 7 < 2) {
                    0
                } else {
                    draw(values) + 2 * i64::from(i == j)
                }
            }))
        }));
        let sets = Vec::from_iter(
            (1..1 << n).map(|bits| Vec::from_iter((0..n).filter(|k| bits >> k & 1 == 1))),
        );
        let least = i64::from(is_strict);
        let is_tn = |a: &[Vec<i64>], least| {
            sets.iter().all(|x| {
                sets.iter().filter(|y| y.len() == x.len()).all(|y| minor(a, x, y) >= least)
            })
        };
        let is_p = sets.iter().all(|set| minor(&a, set, set) >= least);
        let checkered = Vec::from_iter(
            (0..n).map(|i| Vec::from_iter((0..n).map(|j| [1, -1][(i + j) % 2] * a[i][j]))),
        );
        let is_banded = |is_upper: bool| {
            (0..n).all(|i| (i + 2..n).all(|j| if is_upper { a[j][i] } else { a[i][j] } == 0))
        };

        let passes = |question: &str, holds: bool, a: &[Vec<i64>], evidence: Value| {
            let matrix =
                a.iter().map(|row| row.iter().map(i64::to_string).collect::<Value>()).collect();
            let question = format!("{question}{}", if is_strict { "!" } else { "" });
            verify(file(&question, holds, matrix, evidence).to_string().as_bytes()).is_ok()
        };
        let tree = |a, root: Value| {
            passes("minors check", true, a, json!({ "kind": "tree", "root": root }))
        };
        let found = [
            passes("tn check", true, &a, json!({ "kind": "reduction" })),
            tree(&a, json!({ "kind": "all" })),
            tree(&a, json!({ "kind": "hessenberg" })),
            tree(&checkered, json!({ "kind": "tn", "checkerboard": true })),
        ];
        assert_eq!(
            found,
            [
                is_tn(&a, least),
                is_p,
                is_p && (is_banded(true) || is_banded(false)),
                is_p && is_tn(&a, 0)
            ],
            "{a:?}"
        );
        let whole = json!({ "kind": "minor", "indices": Vec::from_iter(1..=n) });
        assert_eq!(
            passes("minors check", false, &a, whole),
            minor(&a, &sets[sets.len() - 1], &sets[sets.len() - 1]) < least,
            "{a:?}"
        );
        (0..4).for_each(|k| yeses[k] += usize::from(found[k]));
    }
    assert!(yeses.iter().all(|&count| count > 100), "{yeses:?}");
}

#[test]
fn a_file_without_a_claim_is_refused() {
    let good = file("tn check", true, m("1/2 0; 0 2"), json!({ "kind": "reduction" }));
    let sparse = |entries: Value| json!({ "rows": 2, "cols": 2, "entries": entries });
    let mut faults = vec![
        ("format", json!("other")),
        ("version", json!(2)),
        ("holds", json!("true")),
        ("strict", json!(1)),
        ("adjustments", json!(["Proved"])),
    ];
    faults
        .extend(["1/0", "1/-2", "+1", "1_0", "0.5", "-", "1 2; 3"].map(|text| ("matrix", m(text))));
    faults.extend(
        [
            json!([[1, 1, "1"], [1, 1, "1"]]),
            json!([[2, 1, "1"], [1, 1, "1"]]),
            json!([[0, 1, "1"]]),
            json!([[1, 1]]),
        ]
        .map(|x| ("matrix", sparse(x))),
    );
    for (name, value) in faults {
        let mut bad = good.clone();
        bad[name] = value;
        assert!(matches!(verify(bad.to_string().as_bytes()), Err(Error::NoProof(_))), "{bad}");
    }
    let repeated = good.to_string().replacen('{', r#"{"holds":false,"#, 1);
    assert!(matches!(verify(repeated.as_bytes()), Err(Error::NoProof(_))));
    assert_says(file("tn check", true, empty(0, 2), json!({ "kind": "reduction" })), "is empty");
    let proved = verify(format!("\u{feff}{good}").as_bytes()).unwrap();
    let entries =
        Vec::from_iter(proved.entries().map(|(i, j, x)| format!("{i} {j} {}", x.reduced())));
    assert_eq!(
        (proved.question(), proved.holds(), entries),
        ("tn check", true, vec!["0 0 1/2".into(), "1 1 2".into()])
    );
    let says = |entries: String, words| {
        assert_says(file("tn check", true, m(&entries), json!({ "kind": "reduction" })), words)
    };
    says(format!("{0}/{0} 1{0}", "9".repeat(90)), "1  (long)");
    says(format!("{0}/{0}", "9".repeat(900)), "file:\n  1");
    says(format!("{}/1{}", "9".repeat(20), "0".repeat(20)), "99/100");
    says("1 ".repeat(8), "proof file:");
    says("1 ".repeat(9), "which begins");
}

#[test]
fn a_short_file_gets_little_work() {
    let tn = |matrix| file("tn check", true, matrix, json!({ "kind": "reduction" })).to_string();
    for side in [3000, 1 << 31] {
        assert_eq!(verify(tn(empty(side, side)).as_bytes()).unwrap_err(), Error::TooLarge);
    }
    let endless = |n| {
        file(
            "minors check",
            true,
            empty(n, n),
            json!({ "kind": "tree", "root": { "kind": "all" } }),
        )
    };
    assert_eq!(
        verify_while(endless(40).to_string().as_bytes(), &|| false).unwrap_err(),
        Error::Stopped
    );
    assert_says(endless(41), "too large for its kind");
}

//! `posmat psd`, and definiteness in `posmat dynkin`.

use crate::{posmat, transcript};

#[test]
fn what_a_person_reads() {
    insta::assert_snapshot!(transcript(&[
        ("psd -", "2 -1\n-1 2"),
        ("psd - --inertia --bounds", "1 2\n2 1"),
        ("psd - --certificate", "1 3\n3 9"),
        ("psd - --strict --json", "1 3\n3 9"),
        ("psd -", ",x,y,z,w\nx,1,0.9,0,0.1\ny,0.9,1,0,0.9\nz,0,0,1,0\nw,0.1,0.9,0,1"),
        ("psd -", "0 0\n0 0"),
        ("psd -", "-2 1\n1 -2"),
        ("psd -", "1 2i\n-2i 1"),
        ("psd -", "0.333333333333333 1\n1 3"),
        ("psd - --tolerance 1e-13", "0.333333333333333 1\n1 3"),
        ("psd -", "1 0.30000000000000004\n0.3 1"),
        ("psd -", "1 2 0\n3 1 5\n0 1 1"),
        ("psd -", "1\n0.5 1"),
        ("psd - --tolerance=-1", "1"),
        ("dynkin -", "-2 1\n1 -2"),
        (
            "dynkin -",
            "%%MatrixMarket matrix coordinate integer symmetric\n2 2 3\n1 1 -2\n2 1 1\n2 2 -2"
        ),
        ("dynkin -", "-3 1\n1 -2"),
        ("dynkin - --edges", "a b\nb c\nc a"),
        ("dynkin -", "2 -1\n-4 2"),
    ]));
}

#[test]
fn a_tolerance_is_taken_exactly() {
    for (entry, tolerance, definiteness) in [
        ("-1/3", "1/3", "zero"),
        ("-1/3", "0.1/0.3", "zero"),
        ("-1/3", "0.33333333333333333334", "positive-definite"),
        ("-1/10", "0.09999999999999999999", "negative-definite"),
        ("-1/2", "+.5", "zero"),
    ] {
        let run = posmat(&format!("psd - --json --tolerance {tolerance}"), format!("[{entry}]"));
        assert_eq!(run.json()["definiteness"], definiteness, "{tolerance}");
    }
    assert!(posmat("psd - --tolerance 1/3", "[-1/3]").out.contains("plus 1/3 I"));
    for tolerance in ["1/0", "0/0", "inf", "nan", "1/-3", "1e-999", "x"] {
        assert_eq!(posmat(&format!("psd - --tolerance {tolerance}"), "[1]").status, 2);
    }
}

#[test]
fn the_printed_interval_holds_the_eigenvalue() {
    let out = posmat("psd - --bounds", "[1/2147483648 0; 0 1]").out;
    let (_, ends) = out.trim_end().trim_end_matches("].").split_once('[').unwrap();
    let (low, high) = ends.split_once(", ").unwrap();
    let value = |text: &str| posmat_query::exact_decimal(text).unwrap();
    assert!((value(low)..=value(high)).contains(&value("4.656612873077392578125e-10")));
}

#[test]
fn a_huge_diagonal_excuses_no_asymmetry() {
    let run = posmat("psd -", "[1e400 -1e100 0; 1e100 1e-300 0; 0 0 0.1234567890123456]");
    assert!(run.status == 2 && run.err.contains("symmetric"), "{}", run.err);
}

/// These matrices are diagonally dominant.
#[test]
fn half_an_entry_may_lie_below_the_range_of_a_double() {
    let file = |d: i32| {
        let diagonal = format!("1 1 {d}\n2 2 {d}\n3 3 {d}");
        let rest = "1 2 0.30000000000000004\n2 1 0.3\n1 3 3e-308\n3 1 3e-308";
        format!("%%MatrixMarket matrix coordinate real general\n3 3 7\n{diagonal}\n{rest}\n")
    };
    assert_eq!(posmat("psd -", file(1)).status, 0);
    assert_eq!(posmat("dynkin - --tolerance 0", file(3)).status, 0);
    assert_eq!(posmat("dynkin - --tolerance 0", file(-3)).status, 1);
}

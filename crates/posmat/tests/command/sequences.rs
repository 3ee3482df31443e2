//! Sequences, bands and rounded data in `posmat tn`.

use crate::{posmat, transcript};

#[test]
fn what_a_person_reads() {
    insta::assert_snapshot!(transcript(&[
        ("tn check - --toeplitz", "1 1 1"),
        ("tn check - --hankel", "1 1 1 1 2"),
        ("tn check - --hankel", "1 1 2 6 22 92 422 2074 10754 58202 326240"),
        ("tn moments -", "1 1 2 6 22 92 422 2074 10754 58202 326240"),
        ("tn moments - --json", "1 1/2 1/3 1/4"),
        ("tn polya -", "1 4 6 4 1"),
        ("tn polya -", "1 1 1"),
        ("tn polya -", "1 -1"),
        ("tn check - --tolerance 0.001", "100 99\n99 100"),
        ("tn check - --tolerance 0.01", "100 99\n99 100"),
        ("tn check - --tolerance 0.1 --json", "100 100 1\n100 99 9\n1 9 100"),
        ("tn check - --tolerance 1", "1"),
    ]));
}

/// The first two are TP before rounding, and the third is TN.
#[test]
fn rounding_explains_a_no() {
    for (args, doubt) in [
        ("check tests/command/cases/gauss50.npy", "a relative change of"),
        ("check --order 2 tests/command/cases/tauchen25.npy", "an absolute one of"),
        ("check --snap tests/command/cases/kms4.npy", "rounded before --snap"),
    ] {
        let run = posmat(&format!("tn {args}"), "");
        assert!(
            run.status == 1 && run.err.contains("could be why") && run.err.contains(doubt),
            "{}",
            run.err
        );
    }
    assert!(
        posmat("tn eig --snap tests/command/cases/gram25.npy", "").err.contains("to be trusted")
    );
}

#[test]
fn a_long_witness_is_approximate_unless_it_is_asked_for() {
    let (tiny, zeros) =
        ("1 1\n1.00000000000000000000000000000000000000000000185 1", "0".repeat(44));
    assert!(posmat("tn check -", tiny).out.contains("is about -1.85e-45."));
    assert!(posmat("tn check - --full", tiny).out.contains(&zeros));
}

/// A dense matrix of this size would take 160 GB.
#[test]
fn a_long_band_stays_sparse() {
    let n = 100_000;
    let mut file = format!(
        "%%MatrixMarket matrix coordinate integer symmetric\n{n} {n} {}\n1 1 4\n",
        2 * n - 1
    );
    file.extend((2..=n).map(|i| format!("{i} {} 1\n{i} {i} 4\n", i - 1)));
    assert_eq!(posmat("tn check -", &file).status, 0);
    assert_eq!(posmat("tn classify - --json", &file).json()["tp_power"], n - 1);
}

//! `posmat psd`, and definiteness in `posmat dynkin`.

use crate::transcript;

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

//! Files of version 1 verify in every release. None of them may ever be written again.

use std::process::Command;

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../fixtures/proofs");

fn run(arguments: &[&str]) -> (Option<i32>, String, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_posmat-check")).args(arguments).output().unwrap();
    let [out, error] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    (output.status.code(), out, error)
}

#[test]
fn each_is_proved() {
    let mut names =
        Vec::from_iter(std::fs::read_dir(FOLDER).unwrap().map(|file| file.unwrap().file_name()));
    names.sort();
    let mut page = String::new();
    for name in names {
        let (status, words, _) = run(&[&format!("{FOLDER}/{}", name.display())]);
        assert_eq!(status, Some(0), "{name:?}");
        page += &format!("{}\n{words}\n", name.display());
    }
    insta::assert_snapshot!(page);
}

#[test]
fn the_status_tells_a_false_proof_from_no_proof() {
    let path = format!("{}/flipped.json", env!("CARGO_TARGET_TMPDIR"));
    let proof = std::fs::read_to_string(format!("{FOLDER}/tn-no.json")).unwrap();
    std::fs::write(&path, proof.replace(r#""holds":false"#, r#""holds":true"#)).unwrap();
    assert!(
        matches!(run(&[&path]), (Some(1), words, _) if words.starts_with("Not proved: this kind"))
    );
    std::fs::write(&path, &proof[..40]).unwrap();
    assert!(matches!(run(&[&path]), (Some(2), _, words) if words.contains("no proof file")));
    assert!(matches!(run(&["--help"]), (Some(2), _, words) if words.starts_with("usage")));
    assert!(matches!(run(&[FOLDER]), (Some(2), _, words) if words.starts_with("cannot read")));
}

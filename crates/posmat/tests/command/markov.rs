//! `posmat markov`.

use crate::{posmat, transcript};

const RUIN: &str =
    ",broke,low,high,rich\nbroke,1,0,0,0\nlow,2/3,0,1/3,0\nhigh,0,2/3,0,1/3\nrich,0,0,0,1";

#[test]
fn what_a_person_reads() {
    insta::assert_snapshot!(transcript(&[
        ("markov -", "0.9 0.1\n0.5 0.5"),
        ("markov - --exact --absorption --hit rich", RUIN),
        ("markov - --hit broke,4 --json", RUIN),
        ("markov - --hit 2", "-1e-200 1e-200 0\n1e200 -1e200 0\n0 2 -2"),
        ("markov - --hit 3", "-1e-200 1e-200 0\n1 -1 1e-200\n0 0 0"),
        ("markov - --edges --normalize", "a b 3\nb a 1\nc a 2\nc d 2"),
        ("markov -", "0.9 0.5\n0.1 0.5"),
        ("markov - --columns", "0.9 0.1\n0.5 0.5"),
        ("markov -", ",a,b\na,8,2\nb,1,3"),
        ("markov -", ",b,a\na,1,0\nb,0.5,0.5"),
        ("markov -", "0.5000 0.2500 0.2400\n0 1 0\n0 0 1"),
        ("markov -", "1 -1e-17\n0.5 0.5"),
        ("markov -", "-1 2\n1 -2"),
        ("markov - --hit 3,3", "1 1e-300 0\n1 0 1e-300\n0 0 1"),
        ("markov - --exact", "0 0.33 0.33 0.33\n1 0 0 0\n1 0 0 0\n1 0 0 0"),
        ("markov - --hit poor", RUIN),
    ]));
}

/// The values are those that `perron` is held to.
#[test]
fn metastable_chains_are_right_in_their_smallest_entries() {
    let stationary = |name: &str| {
        let found = posmat(&format!("markov --json tests/command/cases/{name}"), "").json();
        assert!(found["vector_error"].as_f64().unwrap() < 1e-9);
        serde_json::from_value::<Vec<Vec<f64>>>(found["stationary"].clone()).unwrap()
    };
    for (name, ends) in [
        ("kmr27.npy", [1.784618917993346e-21, 0.8734200960253871]),
        ("twowell61.mtx", [3.0 / 29.0, 24.0 / 29.0]),
    ] {
        let [x] = &stationary(name)[..] else { panic!("{name} has one distribution") };
        for (found, expected) in [x[0], x[x.len() - 1]].into_iter().zip(ends) {
            assert!((found / expected - 1.0).abs() < 1e-12, "{name}: {found}");
        }
    }
    assert_eq!(stationary("f32.npy").len(), 2);
}

#[test]
fn files_hold_the_distributions_and_the_picture() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name).display().to_string();
    let args = format!(
        "markov - --exact -o {} --svg {} --dot {}",
        path("x.csv"),
        path("x.svg"),
        path("x.dot")
    );
    assert_eq!(posmat(&args, "3/4 1/4 0\n1/2 1/2 0\n0 0 1").status, 0);
    let read = |name: &str| std::fs::read_to_string(path(name)).unwrap();
    assert_eq!(read("x.csv"), "2/3,0\n1/3,0\n0,1\n");
    assert!(
        read("x.svg").contains("π 0.667<") && read("x.dot").contains("0 -> 1 [label=\"0.25\"]")
    );
}

#[test]
fn rounding_never_makes_a_step_shorter_than_one() {
    let star = "0 0.667 0.167 0.167\n1 0 0 0\n1 0 0 0\n1 0 0 0";
    let exact = posmat("markov - --hit 2,3,4 --exact --json", star).json();
    assert_eq!(
        (exact["hitting_time"][0].as_str(), exact["stationary"][0][0].as_str()),
        (Some("1"), Some("1/2"))
    );
    let time = posmat("markov - --hit 2,3,4 --json", star).json()["hitting_time"][0].as_f64();
    assert!((time.unwrap() - 1.0).abs() < 1e-14);
}

#[test]
fn an_adjusted_sum_gets_a_note() {
    let rates = "[-0.34 0.11 0.11 0.11; 2.5 -2.5 0 0; 1.5 0 -1.5 0; 1 0 0 -1]";
    for (flags, a, note) in [
        ("", rates, "rates of state 1 sum to -0.01."),
        ("--exact", rates, "rates of state 1 sum to -0.01."),
        ("--columns", "[-2.5e-9 3.3e-10; 2.5e-9 -3.3e-10]", ""),
        ("", "[-3.34e-9 1.11e-9 2.22e-9; 1 -1 0; 1 0 -1]", "rates of state 1 sum to -1e-11."),
        ("--exact", "[-10000000000000005 10000000000000000; 1 -1]", "state 1 sum to -5."),
        ("--exact", "[1/2 1/2; 1/100000000000000000 1]", "state 2 sum to 1 + 1e-17."),
        ("--exact", "[-1/3 1/3; 0.1 -0.1]", ""),
        ("", "[-0.30000000000000004 0.3; 1 -1]", ""),
    ] {
        let run = posmat(&format!("markov - {flags}"), a);
        let is_right = run.err.contains(note) && run.err.is_empty() == note.is_empty();
        assert!(run.status == 0 && is_right, "{a}: {}", run.err);
    }
}

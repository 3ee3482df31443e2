//! A command that is stopped while it writes or prints.

use std::process::{Command, Stdio};

use crate::posmat;

#[test]
fn the_time_limit_covers_printing() {
    // Nobody reads the pipe, so the printing never ends.
    let mut child = Command::new(env!("CARGO_BIN_EXE_posmat"))
        .args(["gen", "pascal", "150", "--timeout", "1"])
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(3));
}

#[test]
#[cfg(target_os = "linux")]
fn a_signal_leaves_no_unfinished_file() {
    for signal in ["TERM", "HUP"] {
        let folder = tempfile::tempdir().unwrap();
        let names = || {
            let entries = std::fs::read_dir(folder.path()).unwrap();
            Vec::from_iter(entries.map(|entry| entry.unwrap().file_name()))
        };
        let mut child = Command::new(env!("CARGO_BIN_EXE_posmat"))
            .args(["gen", "pascal", "500", "-o", "a.csv"])
            .current_dir(folder.path())
            .stdout(Stdio::null())
            .spawn()
            .unwrap();
        while names().is_empty() && child.try_wait().unwrap().is_none() {
            std::thread::yield_now();
        }
        if child.try_wait().unwrap().is_none() {
            let kill = format!("kill -{signal} {}", child.id());
            Command::new("sh").args(["-c", &kill]).status().unwrap();
        }
        child.wait().unwrap();
        assert!(names().iter().all(|name| name == "a.csv"), "{:?}", names());
    }
}

#[test]
fn a_picture_has_only_characters_that_xml_allows() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.svg");
    posmat(&format!("dynkin - --edges --svg {}", path.display()), "left\u{ffff} right");
    let picture = std::fs::read_to_string(path).unwrap();
    assert!(picture.contains(">left<") && !picture.contains('\u{ffff}'), "{picture}");
}

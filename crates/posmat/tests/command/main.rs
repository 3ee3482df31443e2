//! The command, as a process.

mod accurate;
mod dynkin;
mod endings;
mod files;
mod general;
mod input;
mod manual;
mod markov;
mod minors;
mod perron;
mod polynomials;
mod psd;
mod sequences;
mod tn;

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::Value;

struct Run {
    status: i32,
    out: String,
    err: String,
}

impl Run {
    fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("{}{}", self.out, self.err))
    }
}

/// Runs `posmat` with the words of `args`, and this on standard input.
fn posmat(args: &str, input: impl AsRef<[u8]>) -> Run {
    with_args(args.split_whitespace(), input)
}

fn with_args<'a>(args: impl Iterator<Item = &'a str>, input: impl AsRef<[u8]>) -> Run {
    let mut child = Command::new(env!("CARGO_BIN_EXE_posmat"))
        .args(args)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // A command that refuses its arguments never reads.
    _ = child.stdin.take().unwrap().write_all(input.as_ref());
    let output = child.wait_with_output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run { status: output.status.code().unwrap(), out, err }
}

/// All that each command prints, for a snapshot.
fn transcript(cases: &[(&str, &str)]) -> String {
    let entry = |&(args, input): &(&str, &str)| {
        let Run { status, out, err } = posmat(args, input);
        format!("$ posmat {args} <<< {input:?}\n{out}{err}[exit {status}]\n\n")
    };
    cases.iter().map(entry).collect()
}

//! `posmat-check PROOF`.

use std::io::{self, Write};
use std::process::ExitCode;
use std::{env, fs};

use posmat_check::{Error, verify};

fn main() -> ExitCode {
    let outcome = match &Vec::from_iter(env::args_os())[..] {
        [_, path] if path != "--help" => fs::read(path)
            .map_err(|error| format!("cannot read {}: {error}", path.display()))
            .map(|file| verify(&file)),
        _ => Err("usage: posmat-check PROOF".into()),
    };
    let (status, words) = match outcome {
        Ok(Ok(proved)) => (0, proved.to_string()),
        Ok(Err(error @ Error::Fails(_))) => (1, format!("Not proved: {error}.")),
        Ok(Err(error)) => (2, format!("error: {error}")),
        Err(message) => (2, message),
    };
    // The status is the answer, even if nobody reads the words.
    _ = if status < 2 {
        writeln!(io::stdout(), "{words}")
    } else {
        writeln!(io::stderr(), "{words}")
    };
    ExitCode::from(status)
}

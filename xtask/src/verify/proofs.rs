//! Sends the verdicts on a fixture's matrix through the independent checker.

use anyhow::{Context, Result, ensure};
use matrix_kit::Control;
use posmat_query::{Argument, Arguments, ask_by_name};

use super::Fixture;

/// Returns the number of proofs.
pub(super) fn check(fixture: &Fixture) -> Result<usize> {
    let questions: &[&str] = match fixture.kind.as_str() {
        _ if !fixture.has("a") => &[],
        "tn" => &["tn check"],
        "minors" => &["minors check"],
        "perron" => &["perron"],
        "economy" => &["leontief"],
        "form" => &["dynkin"],
        "symmetric" => &["psd"],
        "correlation" => &["psd", "repair"],
        _ => &[],
    };
    let (control, mut count) = (Control::new(), 0);
    for question in questions {
        let a = matrix_io::parse(fixture.get::<String>("a")?.as_bytes())?;
        if a.is_complex() {
            continue;
        }
        let mut given = Arguments::new([Some(Argument::Held(a.into()))], &control);
        given.wants_proof = true;
        let answer = ask_by_name(question, "{}", &mut given, &control)?;
        let proved = posmat_check::verify(answer.proof.context("it has no proof")??.as_bytes())?;
        ensure!(
            proved.holds() == answer.report.holds(),
            "the proof of {question} has another verdict"
        );
        count += 1;
    }
    Ok(count)
}

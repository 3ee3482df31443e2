//! Every question behind one function, for a front end in another language.

use matrix_kit::Control;
use serde::de::DeserializeOwned;

use crate::{
    Answer, Error, Input, Record, Report, Result, dynkin, generate, markov, minors, perron, psd, tn,
};

/// Asks the question with this name, which is that of its subcommand. The request is a JSON object
/// with any of its fields. The inputs are the arguments of its `ask`, in order.
pub fn ask_by_name(
    question: &str,
    request: &str,
    inputs: Vec<Option<Input>>,
    control: &Control,
) -> Result<Answer<Record>> {
    let mut inputs = inputs.into_iter();
    let mut optional = || inputs.next().flatten();
    let (first, second, third) = (optional(), optional(), optional());
    let missing = || Error::request(format!("{question} lacks an input"));
    let (a, b) = (|| first.as_ref().ok_or_else(missing), || second.as_ref().ok_or_else(missing));
    match question {
        "gen" => finish(read::<generate::Generate>(request)?.ask(control)),
        "tn check" => finish(read::<tn::Check>(request)?.ask(a()?, control)),
        "tn classify" => finish(read::<tn::Classify>(request)?.ask(a()?, control)),
        "tn coefficientwise" => finish(read::<tn::Coefficientwise>(request)?.ask(control)),
        "tn moments" => finish(tn::Moments.ask(a()?, control)),
        "tn polya" => finish(tn::Polya.ask(a()?, control)),
        "tn cauchon" => finish(read::<tn::Cauchon>(request)?.ask(a()?, control)),
        "tn bidiagonal" => finish(read::<tn::Bidiagonal>(request)?.ask(a()?, control)),
        "tn lu" => finish(tn::Lu.ask(a()?, control)),
        "tn eig" => finish(read::<tn::Accurate>(request)?.eigenvalues(a()?, control)),
        "tn svd" => finish(read::<tn::Accurate>(request)?.singular_values(a()?, control)),
        "tn inverse" => finish(read::<tn::Accurate>(request)?.inverse(a()?, control)),
        "tn solve" => finish(read::<tn::Accurate>(request)?.solve(a()?, b()?, control)),
        "minors all" => finish(read::<minors::All>(request)?.ask(a()?, control)),
        "minors check" => finish(read::<minors::Check>(request)?.ask(a()?, control)),
        "minors screen" => finish(read::<minors::Check>(request)?.screen(a()?, control)),
        "minors conclude" => finish(read::<minors::Conclude>(request)?.ask(a()?, control)),
        "minors summary" => finish(read::<minors::Summary>(request)?.ask(a()?, control)),
        "minors solve" => finish(read::<minors::Solve>(request)?.ask(a()?, control)),
        "minors same" => finish(minors::Same.ask(a()?, b()?, control)),
        "psd" => finish(read::<psd::Psd>(request)?.ask(a()?, control)),
        "dynkin" => finish(read::<dynkin::Dynkin>(request)?.ask(a()?, control)),
        "markov" => {
            finish(read::<markov::Markov>(request)?.ask(first.ok_or_else(missing)?, control))
        }
        "perron" => {
            let epsilon = third.map(|epsilon| epsilon.sequence(control)).transpose()?;
            let epsilon = epsilon.and_then(|mut values| values.pop());
            let request = perron::Perron { epsilon, ..read(request)? };
            finish(request.ask(first.ok_or_else(missing)?, second.as_ref(), control))
        }
        _ => Err(Error::request(format!("there is no question {question:?}"))),
    }
}

fn read<T: DeserializeOwned>(request: &str) -> Result<T> {
    // By way of a value, so that an error does not name a place in text that the user never saw.
    let value = serde_json::from_str(request)
        .map_err(|_| Error::request("every option must be a finite number"))?;
    serde_json::from_value(value).map_err(|error| Error::request(error.to_string()))
}

/// The report is dropped, so the fields alone own its tables.
fn finish(answer: Result<Answer<impl Report>>) -> Result<Answer<Record>> {
    Ok(answer?.map(|report| report.fields()))
}

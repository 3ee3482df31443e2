//! What `R/ask.R` calls. All work is done on other threads, so R stays in its own loop, where it can be
//! interrupted.
#![cfg(feature = "r")]
#![allow(missing_docs, unreachable_pub, reason = "savvy's macro writes public functions")]

mod answer;
mod argument;
mod job;
mod object;
mod request;

use matrix_kit::Exact;
use posmat_query::ToValue;
use savvy::{ListSexp, NotAvailableValue, Result, Sexp, StringSexp, savvy};

use argument::Given;
use job::Job;
use object::Object;

#[savvy]
pub struct Work(Job);

/// Starts a question. Its inputs are copied, so that the work can be abandoned at any time.
#[savvy]
fn start(question: &str, options: ListSexp, inputs: ListSexp, run: ListSexp) -> Result<Work> {
    let schema = posmat_query::schema().into_iter().find(|own| own.name == question);
    let schema = schema.ok_or_else(|| savvy::Error::new("there is no such question"))?;
    let request = request::of(&schema, &options)?;
    let number = |name: &str| run.get(name).filter(|x| !x.is_null()).map(f64::try_from).transpose();
    let mut given = Vec::new();
    for (input, value) in schema.inputs.iter().zip(inputs.values_iter()) {
        let is_given = !value.is_null();
        given.push(is_given.then(|| Given::new(&value.try_into()?, input.kind)).transpose()?);
    }
    let threads = number("threads")?.map(|threads| threads as usize);
    let wants_proof = run.get("proof").is_some();
    let job = Job::start(number("timeout")?, threads, move |control| {
        answer::find(schema.name, &request, (&given, wants_proof), control)
    });
    Ok(Work(job?))
}

/// Waits a moment, and gives a list with the `fields` of an answer, an `error`, or the progress.
#[savvy]
fn wait(work: &Work) -> Result<Sexp> {
    work.0.wait().to_r()
}

#[savvy]
fn cancel(work: &Work) -> Result<()> {
    work.0.cancel();
    Ok(())
}

#[savvy]
fn schema() -> Result<Sexp> {
    let (questions, reading) = (posmat_query::schema(), posmat_query::Reading::schema());
    let both = [("questions", questions.to_value()), ("reading", reading.to_value())];
    Object::Record(both.map(|(name, value)| (name, Object::from(value))).into()).to_r()
}

/// The double nearest to each exact number.
#[savvy]
fn nearest(texts: StringSexp) -> Result<Sexp> {
    let double = |text: &str| {
        let number = matrix_io::parse(format!("[{text}]").as_bytes()).ok()?.get(0, 0)?;
        Some(number.to_exact()?.to_f64())
    };
    Vec::from_iter(texts.iter().map(|text| double(text).unwrap_or(f64::na()))).try_into()
}

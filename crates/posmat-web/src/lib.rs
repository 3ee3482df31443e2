//! `posmat-query` in WebAssembly. It takes bytes and JSON, and gives the JSON of `page/protocol.ts`.
#![cfg(feature = "engine")]

mod blocks;
mod call;
mod failure;
mod lines;
mod marks;
mod table;

use std::path::Path;

use matrix_io::{Format, Matrix};
use matrix_kit::Control;
use posmat_query::suggest::{next_step, suggestions};
use posmat_query::{Arguments, Phrase, Reading, ToValue, Value, View, ask_by_name};
use serde_json::{Value as Json, json};
use wasm_bindgen::prelude::wasm_bindgen;

use blocks::PAGE;
use call::Call;
use marks::Layout;

/// A browser gives at most 4 GB, and the limit is for one table of several.
const MEMORY_LIMIT: u64 = 1 << 30;

/// An answer is abridged to lines of this width. A download has all of it.
const WIDTH: usize = 240;

#[wasm_bindgen]
extern "C" {
    /// The worker defines it.
    #[wasm_bindgen(js_name = reportProgress)]
    fn report_progress(stage: &str, fraction: f64);
}

/// The questions, and the options of the reader.
#[wasm_bindgen]
pub fn schema() -> String {
    let (questions, reading) = (posmat_query::schema().to_value(), Reading::schema().to_value());
    json!({ "questions": questions.json(), "reading": reading.json() }).to_string()
}

fn control() -> Control {
    Control::new()
        .with_memory_limit(MEMORY_LIMIT)
        .with_progress(|progress| report_progress(progress.stage(), progress.fraction()))
}

fn reply(result: posmat_query::Result<Json>) -> String {
    result.unwrap_or_else(|error| failure::json(&error, None, &[])).to_string()
}

/// One input, and the last answer about it.
#[wasm_bindgen]
#[derive(Default)]
pub struct Engine {
    bytes: Vec<u8>,
    /// The input as the page shows it, if it has numbers.
    shown: Option<Matrix>,
    fields: Option<Value>,
    result: Option<Matrix>,
}

#[wasm_bindgen]
impl Engine {
    /// Takes the bytes of a file.
    #[wasm_bindgen(constructor)]
    pub fn new(bytes: Vec<u8>) -> Self {
        Self { bytes, ..Self::default() }
    }

    /// Reads the input as a call would, and gives a `Preview` or a `Failure`.
    pub fn read(&mut self, call: &str) -> String {
        reply(self.try_read(call))
    }

    /// Gives the `Lines` of a call, or a `Failure`.
    pub fn lines(&self, call: &str) -> String {
        reply(Call::parse(call).map(|call| lines::both(&call, self.shown.as_ref())))
    }

    /// Gives an `Answer` or a `Failure`.
    pub fn ask(&mut self, call: &str) -> String {
        reply(self.try_ask(call))
    }

    /// The proof file of a call.
    ///
    /// # Errors
    /// The message, if there is none.
    pub fn prove(&self, call: &str) -> Result<Vec<u8>, String> {
        let proof = || {
            let (call, control) = (Call::parse(call)?, control());
            let mut given = Arguments::new(call.arguments(&self.bytes)?, &control);
            given.wants_proof = true;
            ask_by_name(&call.question, &call.request(), &mut given, &control)?.proof.transpose()
        };
        proof().map(|text| text.unwrap_or_default().into()).map_err(|error| error.message(&PAGE))
    }

    /// The last answer as a file with this extension. `tsv` is for a spreadsheet's clipboard.
    ///
    /// # Errors
    /// The message, if the format cannot hold it.
    pub fn save(&self, extension: &str) -> Result<Vec<u8>, String> {
        let mut bytes = Vec::new();
        match (extension, &self.fields, &self.result) {
            ("json", Some(fields), _) => bytes = format!("{}\n", fields.json()).into(),
            ("tsv", _, Some(result)) => bytes = table::for_spreadsheet(result).into(),
            (_, _, Some(result)) => Format::for_writing(&Path::new("a").with_extension(extension))
                .and_then(|format| matrix_io::write(result, format, &mut bytes))
                .map_err(|error| error.to_string())?,
            _ => return Err("there is no such result".into()),
        }
        Ok(bytes)
    }
}

impl Engine {
    fn try_read(&mut self, call: &str) -> posmat_query::Result<Json> {
        let call = Call::parse(call)?;
        let a = self.shown.insert(call.file(&self.bytes)?.numbers(call.takes_terms())?);
        let notes = a.notes().iter().map(|note| Phrase::of_reader(note).spelled(&PAGE));
        Ok(json!({
            "table": table::corner(a),
            "format": a.format().map(Format::name),
            "notes": Vec::from_iter(notes),
            "suggestions": suggestions(a).to_value().json(),
        }))
    }

    fn try_ask(&mut self, call: &str) -> posmat_query::Result<Json> {
        let (call, control) = (Call::parse(call)?, control());
        let mut given = Arguments::new(call.arguments(&self.bytes)?, &control);
        let outcome = ask_by_name(&call.question, &call.request(), &mut given, &control);
        // Indices of a Hankel or a Toeplitz matrix are no places among its terms.
        let shown = self.shown.as_ref().filter(|_| !call.takes_terms());
        let layout = shown.map(|a| Layout::new(a, given.new_names.as_ref()));
        let mut answer = match outcome {
            Ok(answer) => answer,
            Err(error) => return Ok(failure::json(&error, layout.as_ref(), &given.notes)),
        };
        answer.notes.splice(..0, given.notes);
        let document = answer.document(View { width: Some(WIDTH), ..View::default() });
        let (fields, holds) = (answer.record(), answer.report.holds());
        // A result beyond the range of doubles is still in the fields.
        self.result = answer.take_matrix().unwrap_or_default();
        let marks = layout.map(|layout| layout.marks(&fields, self.result.as_ref()));
        self.fields = Some(Value::Record(fields));
        Ok(json!({
            "holds": holds,
            "blocks": Vec::from_iter(document.blocks.iter().map(blocks::json)),
            "notes": blocks::notes(&document.notes),
            "svg": document.svg,
            "marks": marks.unwrap_or_default(),
            "hasMatrix": self.result.is_some(),
            "hasProof": call.schema.as_ref().is_some_and(|schema| schema.proves),
            "next": next_step(&call.question, holds).to_value().json(),
        }))
    }
}

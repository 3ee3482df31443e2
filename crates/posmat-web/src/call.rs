//! What the page asks.

use posmat_query::{Argument, File, Reading, Result, Schema, Source};
use serde::Deserialize;
use serde_json::{Map, Value as Json, json};

pub(crate) type Settings = Map<String, Json>;

#[derive(Deserialize)]
pub(crate) struct Call {
    /// That of the input's file.
    pub(crate) name: String,
    pub(crate) reading: Settings,
    /// Empty until one is chosen.
    pub(crate) question: String,
    /// Its options, and the texts of its further inputs.
    pub(crate) options: Settings,
    #[serde(skip)]
    pub(crate) schema: Option<Schema>,
}

impl Call {
    pub(crate) fn parse(text: &str) -> Result<Self> {
        let call: Self = posmat_query::questions::read(text)?;
        let schema = posmat_query::schema().into_iter().find(|own| own.name == call.question);
        Ok(Self { schema, ..call })
    }

    fn is_set(&self, flag: &str) -> bool {
        self.options.get(flag) == Some(&Json::Bool(true))
    }

    pub(crate) fn takes_terms(&self) -> bool {
        let first = self.schema.as_ref().and_then(|schema| schema.inputs.first());
        first.is_some_and(|a| a.kind == "terms") || self.is_set("hankel") || self.is_set("toeplitz")
    }

    /// The name of each input after the first, and its text if it was given.
    pub(crate) fn further_inputs(&self) -> impl Iterator<Item = (&'static str, Option<&str>)> {
        let inputs = self.schema.iter().flat_map(|schema| &schema.inputs).skip(1);
        inputs.map(|input| (input.name, self.options.get(input.name).and_then(Json::as_str)))
    }

    /// The options alone.
    pub(crate) fn settings(&self) -> Settings {
        let mut settings = self.options.clone();
        settings.retain(|name, _| self.further_inputs().all(|(input, _)| input != name));
        settings
    }

    pub(crate) fn request(&self) -> String {
        let mut request = self.settings();
        if self.schema.as_ref().is_some_and(|schema| schema.draws) {
            request.insert("pictures".into(), json!({ "svg": "if-small" }));
        }
        Json::Object(request).to_string()
    }

    pub(crate) fn file(&self, bytes: &[u8]) -> Result<File> {
        let options = Reading::parse(&Json::Object(self.reading.clone()).to_string())?;
        Ok(File { source: Source::Bytes(bytes.into()), options, name: None, structure: None })
    }

    pub(crate) fn arguments(&self, bytes: &[u8]) -> Result<Vec<Option<Argument<'static>>>> {
        let first = self.file(bytes)?;
        let numbers = matrix_io::Options::new()
            .with_snap(first.options.snap)
            .with_decimal_comma(first.options.decimal_comma);
        let further = self.further_inputs().map(|(name, text)| {
            Some(File {
                source: Source::Bytes(text?.into()),
                options: numbers.clone(),
                name: Some(format!("the input \u{201c}{name}\u{201d}")),
                structure: None,
            })
        });
        Ok([Some(first)].into_iter().chain(further).map(|file| file.map(Argument::File)).collect())
    }
}

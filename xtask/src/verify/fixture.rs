//! A fixture file.

use anyhow::{Context, Result};
use matrix_kit::BigRational;
use matrix_kit::engine::linalg::{to_big, to_rationals};
use ndarray::Array2;
use serde::Deserialize;
use toml::{Table, Value};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Fixture {
    pub(super) paper: String,
    pub(super) example: String,
    /// Which code runs it.
    pub(super) kind: String,
    pub(super) input: Table,
    /// The values that its source states, by the name of the output.
    #[serde(default)]
    pub(super) printed: Table,
    /// Values from a definition or another method, which the source does not state.
    #[serde(default)]
    pub(super) derived: Table,
}

/// A value as it is written, without the quotes of a string.
pub(super) fn text(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), str::to_owned)
}

impl Fixture {
    /// An input, of any type that TOML can hold.
    pub(super) fn get<T: for<'de> Deserialize<'de>>(&self, name: &str) -> Result<T> {
        let value = self.input.get(name).with_context(|| format!("it has no input {name:?}"))?;
        Ok(value.clone().try_into()?)
    }

    pub(super) fn has(&self, name: &str) -> bool {
        self.input.contains_key(name)
    }

    pub(super) fn matrix(&self, name: &str) -> Result<Array2<BigRational>> {
        let matrix = matrix_io::parse(self.get::<String>(name)?.as_bytes())?;
        Ok(to_big(&to_rationals(&matrix.to_array()?)?))
    }
}

//! The module `posmat._native`: it lends Python's numbers to `posmat-query`, and converts the tree of
//! an answer. The package under `python/` is the public face.
#![cfg(feature = "python")]

mod ask;
mod data;
mod error;
mod files;
mod integers;
mod output;
mod run;
mod spelling;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::{
        ask::{ask, index_set, schema},
        data::Data,
        files::read,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}

//! The module `posmat._native`. Each function converts its input, calls one crate, and gives the
//! fields of a result as a dictionary. The package under `python/` is the public face.
#![cfg(feature = "python")]

mod data;
mod dynkin;
mod error;
mod files;
mod integers;
mod minors;
mod output;
mod perron;
mod run;
mod tn;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::{
        data::Data,
        dynkin::dynkin,
        files::{generate, read},
        minors::{
            minors_all, minors_check, minors_index_set, minors_same, minors_screen, minors_solve,
            minors_summary,
        },
        perron::perron,
        tn::{
            tn_accurate_values, tn_bidiagonal, tn_cauchon_reduction, tn_check, tn_classify,
            tn_lu_factors,
        },
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}

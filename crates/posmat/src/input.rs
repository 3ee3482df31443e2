//! The `FILE` argument.

use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::Args;
use matrix_io::{Matrix, Number};
use tn_core::families;

/// Reads a path, `-` or a literal.
pub(crate) fn read(file: &Path) -> Result<Matrix> {
    read_as(file, matrix_io::parse)
}

fn read_as(file: &Path, parse: impl Fn(&[u8]) -> matrix_io::Result<Matrix>) -> Result<Matrix> {
    let text = file.as_os_str().as_encoded_bytes();
    let matrix = if text == b"-" {
        let mut bytes = Vec::new();
        std::io::stdin().read_to_end(&mut bytes)?;
        parse(&bytes).context("standard input")?
    } else if text.trim_ascii_start().starts_with(b"[") && !file.exists() {
        parse(text).context("the matrix in the command")?
    } else {
        let bytes = std::fs::read(file).map_err(Into::into);
        bytes.and_then(|bytes| parse(&bytes)).with_context(|| file.display().to_string())?
    };
    matrix.notes().iter().for_each(|note| crate::run::note(&format!("note: {note}")));
    Ok(matrix)
}

/// The entries of a matrix with one row or one column.
pub(crate) fn terms(matrix: &Matrix) -> Result<Vec<Number>> {
    let (rows, cols) = matrix.shape();
    ensure!(
        rows == 1 || cols == 1,
        "expected a sequence in one row or one column, found a {rows} x {cols} matrix"
    );
    Ok(matrix.to_array()?.into_iter().collect())
}

/// A matrix, or a list of edges.
#[derive(Args)]
pub(crate) struct Graph {
    /// A path, - for standard input, or a literal such as "[1 2; 3 4]"
    file: PathBuf,
    /// Read a list of arcs: on each line two names, and perhaps a weight
    #[arg(long)]
    edges: bool,
    /// With --edges, take each line for both arcs
    #[arg(long, requires = "edges")]
    undirected: bool,
}

impl Graph {
    pub(crate) fn read(&self) -> Result<Matrix> {
        if self.edges {
            read_as(&self.file, |bytes| matrix_io::parse_edges(bytes, self.undirected))
        } else {
            read(&self.file)
        }
    }
}

/// A matrix, or a sequence to build one from.
#[derive(Args)]
pub(crate) struct Input {
    /// A path, - for standard input, or a literal such as "[1 2; 3 4]"
    file: PathBuf,
    /// Read a sequence, and take its Hankel matrix s[i+j]
    #[arg(long, conflicts_with = "toeplitz")]
    hankel: bool,
    /// Read a sequence, and take its lower triangular Toeplitz matrix s[i-j]
    #[arg(long)]
    toeplitz: bool,
}

impl Input {
    pub(crate) fn read(&self) -> Result<Matrix> {
        let matrix = read(&self.file)?;
        if !self.hankel && !self.toeplitz {
            return Ok(matrix);
        }
        let terms = terms(&matrix)?;
        let built = if self.hankel { families::hankel(&terms) } else { families::toeplitz(&terms) };
        Ok(Matrix::from_exact(&built?)?)
    }
}

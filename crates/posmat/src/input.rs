//! The `FILE` argument.

use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::Args;
use matrix_io::{Edges, Matrix, Number, Options};
use tn_core::families;

/// Reads a path, `-` or a literal.
pub(crate) fn read(file: &Path) -> Result<Matrix> {
    read_as(file, &Options::new())
}

fn read_as(file: &Path, options: &Options) -> Result<Matrix> {
    let parse = |bytes: &[u8]| matrix_io::parse_with(bytes, options);
    let text = file.as_os_str().as_encoded_bytes();
    let matrix = if text == b"-" {
        let mut bytes = Vec::new();
        std::io::stdin().read_to_end(&mut bytes)?;
        parse(&bytes).context("standard input")?
    } else if text.trim_ascii_start().starts_with(b"[") && !file.exists() {
        parse(text).context("the matrix in the command")?
    } else {
        matrix_io::read_with(file, options).with_context(|| file.display().to_string())?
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
        let edges = if self.undirected { Edges::Undirected } else { Edges::Directed };
        read_as(&self.file, &Options::new().with_edges(self.edges.then_some(edges)))
    }
}

/// A file.
#[derive(Args)]
pub(crate) struct File {
    /// A path, - for standard input, or a literal such as "[1 2; 3 4]"
    file: PathBuf,
}

impl File {
    pub(crate) fn read_edges(&self, edges: Option<Edges>) -> Result<Matrix> {
        read_as(&self.file, &Options::new().with_edges(edges))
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

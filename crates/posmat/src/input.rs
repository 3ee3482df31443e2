//! The `FILE` argument.

use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::Args;
use matrix_io::Matrix;
use tn_core::families;

/// Reads a path, `-` or a literal.
pub(crate) fn read(file: &Path) -> Result<Matrix> {
    let text = file.as_os_str().as_encoded_bytes();
    if text == b"-" {
        let mut bytes = Vec::new();
        std::io::stdin().read_to_end(&mut bytes)?;
        matrix_io::parse(&bytes).context("standard input")
    } else if text.trim_ascii_start().starts_with(b"[") && !file.exists() {
        matrix_io::parse(text).context("the matrix in the command")
    } else {
        matrix_io::read(file).with_context(|| file.display().to_string())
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
        let (rows, cols) = matrix.shape();
        ensure!(
            rows == 1 || cols == 1,
            "expected a sequence in one row or one column, found a {rows} x {cols} matrix"
        );
        let terms: Vec<_> = matrix.to_array()?.into_iter().collect();
        let built = if self.hankel { families::hankel(&terms) } else { families::toeplitz(&terms) };
        Ok(Matrix::from_exact(&built?)?)
    }
}

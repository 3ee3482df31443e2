//! The `FILE` argument, and the flags that say how to read it.

use std::io::{IsTerminal, Read};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Context, Result, ensure};
use clap::{Args, ValueEnum};
use matrix_io::{Edges, Matrix, Options};
use posmat_query::generate::Structure;

use crate::run::note;

#[derive(Args)]
pub(crate) struct Reading {
    /// Read doubles and long decimals as the simplest fractions within their rounding error
    #[arg(long, help_heading = "Reading")]
    snap: bool,
    /// Read rows of length 1, 2, 3, ... as a lower triangular matrix
    #[arg(long, help_heading = "Reading")]
    triangle: bool,
    /// Read one triangle, ragged or padded with zeros or blanks, as a symmetric matrix
    #[arg(long, help_heading = "Reading", conflicts_with = "triangle")]
    mirror: bool,
    /// The variable of a MATLAB, Octave or .npz file, or the field of a JSON object
    #[arg(long, help_heading = "Reading", value_name = "NAME")]
    variable: Option<String>,
    /// The sheet of a workbook, by name or number
    #[arg(long, help_heading = "Reading", value_name = "NAME")]
    sheet: Option<String>,
    /// The table has a row of column labels
    #[arg(long, help_heading = "Reading", hide_short_help = true)]
    header: bool,
    /// The table starts with its first row of numbers
    #[arg(long, help_heading = "Reading", hide_short_help = true, conflicts_with = "header")]
    no_header: bool,
    /// The first column holds row labels
    #[arg(long, help_heading = "Reading", hide_short_help = true)]
    labels: bool,
    /// The first column holds numbers
    #[arg(long, help_heading = "Reading", hide_short_help = true, conflicts_with = "labels")]
    no_labels: bool,
    /// What stands between cells: a character, tab or space
    #[arg(long, help_heading = "Reading", hide_short_help = true, value_name = "CHAR", value_parser = separator)]
    separator: Option<char>,
    /// The decimal mark
    #[arg(long, help_heading = "Reading", hide_short_help = true, value_enum, value_name = "MARK")]
    decimal: Option<Decimal>,
    /// The encoding of a text, such as windows-1251, or of long doubles, such as x87
    #[arg(long, help_heading = "Reading", hide_short_help = true, value_name = "NAME")]
    encoding: Option<String>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Decimal {
    #[value(alias = ".")]
    Point,
    #[value(alias = ",")]
    Comma,
}

fn separator(text: &str) -> Result<char> {
    match text {
        "tab" | "\\t" => Ok('\t'),
        "space" => Ok(' '),
        _ => text.parse().ok().context("expected one character, tab or space"),
    }
}

impl Reading {
    pub(crate) fn options(&self) -> Options {
        let either = |yes: bool, no: bool| (yes || no).then_some(yes);
        Options::new()
            .with_snap(self.snap)
            .with_triangle(self.triangle)
            .with_mirror(self.mirror)
            .with_variable(self.variable.as_deref())
            .with_sheet(self.sheet.as_deref())
            .with_header(either(self.header, self.no_header))
            .with_labels(either(self.labels, self.no_labels))
            .with_separator(self.separator)
            .with_decimal_comma(self.decimal.map(|mark| mark == Decimal::Comma))
            .with_encoding(self.encoding.as_deref())
    }

    /// The options for a second file, which share only the rules for numbers.
    pub(crate) fn number_options(&self) -> Options {
        Options::new().with_snap(self.snap).with_decimal_comma(self.options().decimal_comma)
    }
}

fn is_literal(file: &Path) -> bool {
    let text = file.to_string_lossy();
    let is_word =
        |end: &std::ffi::OsStr| end.as_encoded_bytes().iter().all(u8::is_ascii_alphabetic);
    (text.contains(['[', '{', '\n']) || text.contains("matrix(") || text.contains("structure("))
        && !file.exists()
        && !file.extension().is_some_and(|end| end.len() > 1 && is_word(end))
}

fn standard_input() -> Result<Vec<u8>> {
    static TAKEN: AtomicBool = AtomicBool::new(false);
    ensure!(!TAKEN.swap(true, Ordering::Relaxed), "only one argument can be -");
    if std::io::stdin().is_terminal() {
        note("Paste the matrix, and end with Ctrl-D on a new line.");
    }
    let mut bytes = Vec::new();
    std::io::stdin().read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// The text of a path, `-` or a literal.
pub(crate) fn text(file: &Path) -> Result<String> {
    let name = file.to_string_lossy();
    let bytes = match &*name {
        "-" => standard_input()?,
        _ if is_literal(file) => return Ok(name.into_owned()),
        _ => std::fs::read(file).with_context(|| name.to_string())?,
    };
    String::from_utf8(bytes).ok().with_context(|| format!("{name}: expected text in UTF-8"))
}

/// Reads a path, `-` or a literal.
pub(crate) fn read(file: &Path, options: &Options) -> Result<Matrix> {
    let parse = |bytes: &[u8]| matrix_io::parse_with(bytes, options);
    let text = file.to_string_lossy();
    let matrix = if text == "-" {
        parse(&standard_input()?).context("standard input")?
    } else if is_literal(file) {
        parse(text.as_bytes()).context("the matrix in the command")?
    } else {
        matrix_io::read_with(file, options).with_context(|| text.into_owned())?
    };
    matrix.notes().iter().for_each(|text| note(&format!("note: {text}")));
    Ok(matrix)
}

/// A file.
#[derive(Args)]
pub(crate) struct File {
    /// A path, - for standard input, or a literal such as "[1 2; 3 4]"
    file: PathBuf,
    #[command(flatten)]
    pub(crate) reading: Reading,
}

impl File {
    /// Reads it, with this change to the options.
    pub(crate) fn read(&self, change: impl FnOnce(Options) -> Options) -> Result<Matrix> {
        read(&self.file, &change(self.reading.options()))
    }
}

/// The flag that goes with `--edges`.
#[derive(Args)]
pub(crate) struct Weight {
    /// With --edges, the column that holds the weights: its name, its number, or none
    #[arg(long, help_heading = "Reading", value_name = "COLUMN", requires = "edges")]
    weight: Option<String>,
}

impl Weight {
    /// The options for a list of these edges, if it is one.
    pub(crate) fn of_edges(&self, options: Options, edges: Option<Edges>) -> Options {
        options.with_edges(edges).with_weight(self.weight.as_deref())
    }
}

/// A matrix, or a list of edges.
#[derive(Args)]
pub(crate) struct Graph {
    /// Read a list of arcs: on each line two names, and perhaps a weight
    #[arg(long, help_heading = "Reading")]
    edges: bool,
    /// With --edges, take each line for both arcs
    #[arg(long, help_heading = "Reading", requires = "edges")]
    undirected: bool,
    #[command(flatten)]
    weight: Weight,
    #[command(flatten)]
    pub(crate) file: File,
}

impl Graph {
    pub(crate) fn read(&self) -> Result<Matrix> {
        let edges = if self.undirected { Edges::Undirected } else { Edges::Directed };
        self.file.read(|options| self.weight.of_edges(options, self.edges.then_some(edges)))
    }
}

/// A matrix, or a sequence to build one from.
#[derive(Args)]
pub(crate) struct Input {
    /// Read a sequence or an OEIS b-file, and take its Hankel matrix s[i+j]
    #[arg(long, help_heading = "Reading", conflicts_with_all = ["toeplitz", "triangle", "mirror"])]
    hankel: bool,
    /// The same for its lower triangular Toeplitz matrix s[i-j]
    #[arg(long, help_heading = "Reading", conflicts_with_all = ["triangle", "mirror"])]
    toeplitz: bool,
    #[command(flatten)]
    pub(crate) file: File,
}

impl Input {
    pub(crate) fn sequence(&self) -> Option<Structure> {
        self.hankel.then_some(Structure::Hankel).or(self.toeplitz.then_some(Structure::Toeplitz))
    }

    /// The matrix, or the column of terms that stands for it.
    pub(crate) fn read_unbuilt(&self) -> Result<Matrix> {
        self.file.read(|options| options.with_sequence(self.sequence().is_some()))
    }

    pub(crate) fn read(&self) -> Result<Matrix> {
        let matrix = self.read_unbuilt()?;
        Ok(match self.sequence() {
            Some(structure) => structure.of(&matrix)?,
            None => matrix,
        })
    }

    /// Reads it as the input of a question.
    pub(crate) fn query(&self) -> Result<posmat_query::Input<'static>> {
        Ok(self.read()?.into())
    }
}

/// The reader offers two ways to take a ragged triangle. For a form, `--triangle` would halve the
/// coefficients.
pub(crate) fn advising_only_mirror(mut error: anyhow::Error) -> anyhow::Error {
    if let Some(matrix_io::Error::Text { message, .. }) = error.downcast_mut() {
        message.truncate(message.find(", and --triangle").unwrap_or(message.len()));
    }
    error
}

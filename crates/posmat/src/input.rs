//! The `FILE` argument, and the flags that say how to read it.

use std::io::{IsTerminal, Read};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Result, ensure};
use clap::{Args, ValueEnum};
use matrix_io::{Edges, Options};
use posmat_query::generate::Structure;
use posmat_query::{Answer, Argument, Arguments, Question, Source, separator};

use crate::answer::Setup;
use crate::print::{note, notes};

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
    #[command(flatten)]
    layout: Layout,
}

/// The flags that say where the cells are.
#[derive(Args)]
pub(crate) struct Layout {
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

impl Layout {
    pub(crate) fn options(&self) -> Options {
        let either = |yes: bool, no: bool| (yes || no).then_some(yes);
        Options::new()
            .with_variable(self.variable.as_deref())
            .with_sheet(self.sheet.as_deref())
            .with_header(either(self.header, self.no_header))
            .with_labels(either(self.labels, self.no_labels))
            .with_separator(self.separator)
            .with_decimal_comma(self.decimal.map(|mark| mark == Decimal::Comma))
            .with_encoding(self.encoding.as_deref())
    }
}

impl Reading {
    pub(crate) fn options(&self) -> Options {
        self.layout
            .options()
            .with_snap(self.snap)
            .with_triangle(self.triangle)
            .with_mirror(self.mirror)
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

/// A path, `-` or a literal, which the question will read.
pub(crate) fn unread(file: &Path, options: Options) -> Result<posmat_query::File> {
    let text = file.to_string_lossy();
    let (source, name) = match &*text {
        "-" => (Source::Bytes(standard_input()?), "standard input"),
        _ if is_literal(file) => {
            (Source::Bytes(text.as_bytes().into()), "the matrix in the command")
        }
        _ => (Source::Path(file.into()), &*text),
    };
    Ok(posmat_query::File { source, options, name: Some(name.into()), structure: None })
}

/// Asks a question about these files.
pub(crate) fn ask<Q: Question>(
    request: Q,
    files: impl IntoIterator<Item = posmat_query::File>,
    setup: &Setup,
) -> Result<Answer<Q::Report>> {
    ask_about(request, files.into_iter().map(|file| Some(Argument::File(file))), setup)
}

/// The notes on how the arguments were read join the answer, or are printed before an error.
pub(crate) fn ask_about<Q: Question>(
    request: Q,
    arguments: impl IntoIterator<Item = Option<Argument<'static>>>,
    setup: &Setup,
) -> Result<Answer<Q::Report>> {
    let mut given = Arguments::new(arguments, &setup.control);
    given.wants_proof = setup.wants_proof;
    let mut answer =
        request.answer(&mut given, &setup.control).inspect_err(|_| notes(&given.notes))?;
    answer.notes.splice(..0, given.notes);
    Ok(answer)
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
    pub(crate) fn unread(&self) -> Result<posmat_query::File> {
        unread(&self.file, self.reading.options())
    }
}

/// The flags that go with `--edges`.
#[derive(Args)]
pub(crate) struct Columns {
    /// With --edges, the column that holds the weights: its name, its number, or none
    #[arg(long, help_heading = "Reading", value_name = "COLUMN", requires = "edges")]
    weight: Option<String>,
    /// With --edges, the columns of the source and the target, by name or number
    #[arg(
        long,
        help_heading = "Reading",
        hide_short_help = true,
        value_name = "FROM,TO",
        requires = "edges"
    )]
    ends: Option<String>,
}

impl Columns {
    /// The file as a list of these edges, if it is one.
    pub(crate) fn of_edges(
        &self,
        mut file: posmat_query::File,
        edges: Option<Edges>,
    ) -> posmat_query::File {
        let options = file.options.with_edges(edges).with_weight(self.weight.as_deref());
        file.options = options.with_ends(self.ends.as_deref());
        file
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
    columns: Columns,
    #[command(flatten)]
    pub(crate) file: File,
}

impl Graph {
    pub(crate) fn unread(&self) -> Result<posmat_query::File> {
        let edges = if self.undirected { Edges::Undirected } else { Edges::Directed };
        Ok(self.columns.of_edges(self.file.unread()?, self.edges.then_some(edges)))
    }
}

/// A matrix, or a sequence to build one from.
#[derive(Args)]
pub(crate) struct Input {
    /// Read a sequence or an OEIS b-file, and take its Hankel matrix s[i+j]
    #[arg(long, help_heading = "Reading", conflicts_with_all = ["toeplitz", "triangle", "mirror"])]
    pub(crate) hankel: bool,
    /// The same for its lower triangular Toeplitz matrix s[i-j]
    #[arg(long, help_heading = "Reading", conflicts_with_all = ["triangle", "mirror"])]
    pub(crate) toeplitz: bool,
    #[command(flatten)]
    pub(crate) file: File,
}

impl Input {
    /// The file of a question that needs the matrix built.
    pub(crate) fn unread(&self) -> Result<posmat_query::File> {
        let structure = Structure::chosen(self.hankel, self.toeplitz)?;
        Ok(posmat_query::File { structure, ..self.file.unread()? })
    }
}

//! How a file is to be read, for a front end that takes its options from the schema.

use matrix_io::Options;
use serde::Deserialize;

use crate::choice::choice;
use crate::schema::{OptionType, Request, request};
use crate::{Error, OptionSchema, Result};

choice! { "edges": enum Edges {
    /// Each line is an arc
    Directed = "directed",
    /// Each line is two arcs
    Undirected = "undirected",
    /// Each line is a solid or a dotted edge of a bigraph
    Signed = "signed",
    /// Each line is an arrow of a quiver, which stands for its Euler form
    Quiver = "quiver",
}}

choice! { "decimal": enum Decimal {
    /// As in 0.5
    Point = "point",
    /// As in 0,5
    Comma = "comma",
}}

/// A yes or a no, where no answer means that the reader finds out.
#[derive(Clone, Copy, Debug, Deserialize)]
pub struct Switch(bool);

impl OptionType for Switch {
    const KIND: &'static str = "switch";
}

request! {
    pub struct Reading {
        /// Whether the table has a row of column labels
        header: Option<Switch>,
        /// Whether the first column holds row labels
        labels: Option<Switch>,
        /// What stands between cells: a character, tab or space
        separator: Option<String>,
        /// The decimal mark
        decimal: Option<Decimal>,
        /// Read one triangle, ragged or padded with zeros or blanks, as a symmetric matrix
        mirror: bool,
        /// Read rows of length 1, 2, 3, ... as a lower triangular matrix
        triangle: bool,
        /// Read doubles and long decimals as the simplest fractions within their rounding error
        snap: bool,
        /// Read a list of edges: on each line two names, and perhaps a weight
        edges: Option<Edges>,
        /// The column of an edge list that holds the weights: its name, its number, or none
        weight: Option<String>,
        /// The columns of the source and the target, by name or number, with a comma
        ends: Option<String>,
        /// The sheet of a workbook, by name or number
        sheet: Option<String>,
        /// The variable of a MATLAB, Octave or .npz file, or the field of a JSON object
        variable: Option<String>,
        /// The encoding of a text, such as windows-1251
        encoding: Option<String>,
    }
}

/// The character that a user means.
pub fn separator(text: &str) -> Result<char> {
    match text {
        "tab" | "\\t" => Ok('\t'),
        "space" => Ok(' '),
        _ => text.parse().map_err(|_| Error::request("expected one character, tab or space")),
    }
}

impl Reading {
    pub fn schema() -> Vec<OptionSchema> {
        Self::options()
    }

    /// The reader's options, from a JSON object with any of these.
    pub fn parse(json: &str) -> Result<Options> {
        let own: Self = crate::questions::read(json)?;
        let between = own.separator.as_deref().map(separator).transpose();
        Ok(Options::new()
            .with_header(own.header.map(|switch| switch.0))
            .with_labels(own.labels.map(|switch| switch.0))
            .with_separator(between.map_err(|error| error.about("the separator"))?)
            .with_decimal_comma(own.decimal.map(|mark| mark == Decimal::Comma))
            .with_mirror(own.mirror)
            .with_triangle(own.triangle)
            .with_snap(own.snap)
            .with_edges(own.edges.map(|edges| match edges {
                Edges::Directed => matrix_io::Edges::Directed,
                Edges::Undirected => matrix_io::Edges::Undirected,
                Edges::Signed => matrix_io::Edges::Signed,
                Edges::Quiver => matrix_io::Edges::Quiver,
            }))
            .with_weight(own.weight.as_deref())
            .with_ends(own.ends.as_deref())
            .with_sheet(own.sheet.as_deref())
            .with_variable(own.variable.as_deref())
            .with_encoding(own.encoding.as_deref()))
    }
}

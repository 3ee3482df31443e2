//! What a reader cannot tell from the file.

/// What a list of edges stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Edges {
    /// Each line is an arc, of weight 1 unless it says otherwise.
    Directed,
    /// Each line is two arcs.
    Undirected,
    /// A bigraph, as its upper triangular Gram matrix. An edge is solid, which is -1, unless its
    /// line has `+`, `dotted` or a number.
    Signed,
    /// A quiver, as the matrix of its Euler form. Each line is one arrow, or as many as it says.
    Quiver,
}

/// The choices of [`parse_with`](crate::parse_with). What is `None` is found from the content.
/// Error messages name them as the flags of the `posmat` command, such as `--header`.
///
/// ```
/// let options = matrix_io::Options::new().with_triangle(true);
/// assert_eq!(matrix_io::parse_with(b"1\n1 1\n1 2 1", &options)?.shape(), (3, 3));
/// # Ok::<(), matrix_io::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Reads a list of edges: on each line two names, and perhaps a weight.
    pub edges: Option<Edges>,
    /// Reads rows of length 1, 2, 3, … as a lower triangular matrix. A sequence is cut into such rows.
    pub triangle: bool,
    /// Reads one triangle, ragged or padded with zeros or blanks, as a symmetric matrix.
    pub mirror: bool,
    /// The column of an edge list that holds the weights, by its name or its number from 1, or `none`.
    pub weight: Option<String>,
    /// The two columns of an edge list that hold the ends, by name or number, as in `origin,3`.
    pub ends: Option<String>,
    /// Reads one row, one column or an OEIS b-file, and gives a column.
    pub sequence: bool,
    /// Applies [`Matrix::snapped`](crate::Matrix::snapped).
    pub snap: bool,
    /// Whether a table has a row of column labels.
    pub header: Option<bool>,
    /// Whether the first column of a table holds row labels.
    pub labels: Option<bool>,
    /// What stands between cells. A space means any run of white space.
    pub separator: Option<char>,
    /// Whether the decimal mark is a comma.
    pub decimal_comma: Option<bool>,
    /// The encoding of a text, such as `windows-1251`, or of long doubles: `x87`, `binary128` or
    /// `double-double`.
    pub encoding: Option<String>,
    /// The variable of a MATLAB, Octave or `.npz` file, or the field of a JSON object.
    pub variable: Option<String>,
    /// The sheet of a workbook, by its name or its number from 1.
    pub sheet: Option<String>,
    /// A missing entry is no error. It is read as 0, and its place is kept.
    #[doc(hidden)]
    pub keep_missing: bool,
    /// Cells may be expressions, and rows are not cut to a shape. Only `read_content` takes that.
    #[doc(hidden)]
    pub expressions: bool,
    /// Rows of expressions may have any lengths.
    #[doc(hidden)]
    pub ragged: bool,
}

impl Options {
    /// The default.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether the rows may differ in length.
    pub(crate) fn is_ragged(&self) -> bool {
        self.triangle || self.mirror || self.ragged
    }

    matrix_kit::setters! {
        with_edges(edges: impl Into<Option<Edges>>) => edges.into();
        with_triangle(triangle: bool);
        with_mirror(mirror: bool);
        with_weight<'a>(weight: impl Into<Option<&'a str>>) => weight.into().map(String::from);
        with_ends<'a>(ends: impl Into<Option<&'a str>>) => ends.into().map(String::from);
        with_sequence(sequence: bool);
        with_snap(snap: bool);
        with_header(header: impl Into<Option<bool>>) => header.into();
        with_labels(labels: impl Into<Option<bool>>) => labels.into();
        with_separator(separator: impl Into<Option<char>>) => separator.into();
        with_decimal_comma(decimal_comma: impl Into<Option<bool>>) => decimal_comma.into();
        with_encoding<'a>(encoding: impl Into<Option<&'a str>>) => encoding.into().map(String::from);
        with_variable<'a>(variable: impl Into<Option<&'a str>>) => variable.into().map(String::from);
        with_sheet<'a>(sheet: impl Into<Option<&'a str>>) => sheet.into().map(String::from);
    }
}

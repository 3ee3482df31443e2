//! What every fuzz target does.

use matrix_io::{Format, Matrix, Options, parse_with, write};

/// Reads the bytes after a start that selects a parser. The first byte chooses the options, and
/// whatever is read must be written and read back to the same values.
pub fn exercise(start: &[u8], data: &[u8], options: Options) {
    let Some((&choice, data)) = data.split_first() else { return };
    let bit = |k: u8| choice >> k & 1 == 1;
    let options = options
        .with_snap(bit(0))
        .with_triangle(bit(1) && bit(7))
        .with_mirror(bit(1) && !bit(7))
        .with_header(bit(2).then_some(bit(3)))
        .with_labels(bit(4).then_some(bit(5)))
        .with_decimal_comma(bit(6).then_some(bit(7)));
    let Ok(matrix) = parse_with(&[start, data].concat(), &options) else { return };
    let (rows, cols) = matrix.shape();
    if rows * cols > 100 || matrix.to_complex().is_err() {
        return;
    }
    for format in [Format::Csv, Format::Json, Format::MatrixMarket] {
        let mut bytes = Vec::new();
        write(&matrix, format, &mut bytes).expect("it can be written");
        // A label such as "Total" needs these.
        let labelled = matrix.row_labels().or(matrix.col_labels()).map(|_| true);
        let options = Options::new().with_header(labelled).with_labels(labelled);
        let again = parse_with(&bytes, &options).unwrap_or_else(|error| panic!("{error}"));
        let values = |matrix: &Matrix| matrix.to_complex().ok().map(Vec::from_iter);
        assert_eq!(values(&again), values(&matrix), "{format:?}");
    }
}

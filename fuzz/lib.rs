//! What every fuzz target does.

use matrix_io::{Format, Options, parse, parse_with, write};

/// Reads the bytes after a start that selects a parser. The first byte chooses the options, and
/// whatever is read must be written and read back to the same values.
pub fn exercise(start: &[u8], data: &[u8], options: Options) {
    let Some((&choice, data)) = data.split_first() else { return };
    let bit = |k: u8| choice >> k & 1 == 1;
    let options = options
        .with_snap(bit(0))
        .with_triangle(bit(1) && bit(7))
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
        let again = parse(&bytes).unwrap_or_else(|error| panic!("{format:?}: {error}"));
        assert_eq!(again.to_floats().ok(), matrix.to_floats().ok(), "{format:?}");
    }
}

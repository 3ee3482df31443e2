#![no_main]

use matrix_io::{Options, parse_content};

// A table of expressions, or of numbers with gaps. The first byte chooses the options.
libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&choice, data)) = data.split_first() else { return };
    let bit = |k: u8| choice >> k & 1 == 1;
    let mut options = Options::new()
        .with_sequence(bit(0))
        .with_header(bit(2).then_some(bit(3)))
        .with_labels(bit(4).then_some(bit(5)))
        .with_mirror(bit(1) && !bit(6));
    (options.keep_missing, options.expressions) = (true, bit(6));
    (options.ragged, options.triangle) = (bit(6) && bit(7), !bit(6) && !bit(1) && bit(7));
    _ = parse_content(data, &options);
});

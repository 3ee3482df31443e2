#![no_main]

use tn_polynomial::{parse_matrix, parse_row_polynomials, parse_sequence, parse_triangle};

// Whatever is read must print as a text that reads back to the same polynomial.
libfuzzer_sys::fuzz_target!(|text: &str| {
    _ = (parse_triangle(text), parse_sequence(text), parse_row_polynomials(text));
    for entry in parse_matrix(text).into_iter().flatten() {
        let printed = entry.to_string();
        if printed.len() < 10_000 {
            assert_eq!(printed.parse(), Ok(entry));
        }
    }
});

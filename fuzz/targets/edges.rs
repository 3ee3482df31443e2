#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    posmat_fuzz::exercise(b"", data, matrix_io::Options::new().with_edges(matrix_io::Edges::Undirected));
});

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    posmat_fuzz::exercise(b"PK\x03\x04", data, matrix_io::Options::new());
});

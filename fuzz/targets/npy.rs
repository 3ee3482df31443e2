#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    posmat_fuzz::exercise(b"\x93NUMPY", data, matrix_io::Options::new());
});

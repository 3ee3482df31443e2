#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    posmat_fuzz::exercise(b"\x1f\x8b", data, matrix_io::Options::new());
});

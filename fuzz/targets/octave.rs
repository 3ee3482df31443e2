#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    posmat_fuzz::exercise(b"# name: a\n# type: ", data, matrix_io::Options::new());
});

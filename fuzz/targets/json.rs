#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    posmat_fuzz::exercise(br#"{"entries":"#, data, matrix_io::Options::new());
});

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    posmat_fuzz::exercise(&[&[b' '; 124][..], b"\0\x01IM"].concat(), data, matrix_io::Options::new());
});

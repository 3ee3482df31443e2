//! The reader and the checker of proof files. Seed it from `fixtures/proofs`.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // It is stopped the first time that it asks, so that each input is quick.
    if let Ok(proved) = posmat_check::verify_while(bytes, &|| false) {
        assert!(proved.to_string().starts_with("Proved: "));
    }
});

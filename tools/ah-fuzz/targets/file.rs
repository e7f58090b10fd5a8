//! The fuzzer's entry to [`ah_fuzz::file`].

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    ah_fuzz::file(bytes);
});

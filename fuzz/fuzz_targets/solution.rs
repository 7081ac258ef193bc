//! Any bytes give an error or at least one solution, so `verify` never passes for want of something to check.
#![no_main]

#[allow(dead_code)]
#[path = "../../src/cli/claims.rs"]
mod claims;

type Fallible<T> = Result<T, Box<dyn std::error::Error>>;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(claims) = claims::parse(bytes, "solution") {
        assert!(!claims.is_empty());
    }
});

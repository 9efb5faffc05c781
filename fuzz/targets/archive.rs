//! The reader of archives, and the recognition of files by their content.
#![no_main]

use std::sync::Arc;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(input) = dex_format::input::open("fuzz", Arc::new(bytes.to_vec())) else {
        return;
    };
    for archive in &input.archives {
        archive.names().for_each(|name| drop(archive.read(name)));
    }
});

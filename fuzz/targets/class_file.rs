//! The class file parser, and its translation to the register IR.
#![no_main]

use std::sync::Arc;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(file) = dex_classfile::ClassFile::parse(Arc::new(bytes.to_vec())) {
        dexlift_fuzz::read_everything(&file);
    }
});

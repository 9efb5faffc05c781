//! The DEX parser, decoder and disassembler.
#![no_main]

use std::sync::Arc;

use dex_format::unit::{ClassIdx, Unit};
use dex_format::{DexFile, text};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut next = DexFile::parse(Arc::new(bytes.to_vec())).ok();
    while let Some(file) = next {
        dexlift_fuzz::read_everything(&file);
        let classes =
            (0..file.sizes().classes).filter_map(|index| file.class(ClassIdx(index)).ok());
        for code in classes
            .flat_map(|class| class.methods)
            .filter_map(|method| method.code)
        {
            text::dalvik(&file, code).to_string();
        }
        next = file.next_in_container().ok().flatten();
    }
});

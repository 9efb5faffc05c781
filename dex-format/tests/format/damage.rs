//! Damaged files give errors, never panics.

use std::sync::Arc;

use dex_format::unit::{Annotated, ClassIdx, Unit};
use dex_format::{DexFile, input, limits, text};

use crate::support::{OPCODES, SECTIONS, deflated, nested_values, stored, zip};

/// Reads all that can be read, and says how much that was.
fn read_everything(bytes: Vec<u8>) -> usize {
    let Ok(input) = input::open("sample", Arc::new(bytes)) else {
        return 0;
    };
    let mut length = 0;
    for archive in &input.archives {
        let readable = archive.names().filter(|name| archive.read(name).is_ok());
        length += readable.count();
    }
    for file in &input.dex_files {
        for index in (0..file.sizes().classes).map(ClassIdx) {
            let Ok(class) = file.class(index) else {
                continue;
            };
            length += usize::from(file.find_class(class.descriptor).is_some());
            length += text::class_header(file, index, &class).to_string().len();
            for (position, method) in class.methods.iter().enumerate() {
                let header = text::method_header(file, index, &class, position);
                length += header.to_string().len();
                let Some(id) = method.code else { continue };
                length += text::dalvik(file, id).to_string().len();
                let Ok(code) = file.code(id) else { continue };
                assert!(!code.insns.last().unwrap().falls_through());
                for insn in &code.insns {
                    insn.for_each_target(|pc| assert!(pc.index() < code.insns.len()));
                }
                length += text::ir(file, &code).to_string().len();
                length += usize::from(file.line(id, 1).is_some());
            }
        }
    }
    length
}

fn samples() -> [Vec<u8>; 3] {
    let apk = zip(&[stored("a.txt", b"a"), deflated("classes.dex", SECTIONS)]);
    [
        SECTIONS.into(),
        OPCODES.into(),
        zip(&[stored("base.apk", &apk)]),
    ]
}

#[test]
fn every_truncation_of_a_dex_file_is_refused() {
    for length in 0..SECTIONS.len() {
        let opened = input::open("cut", Arc::new(&SECTIONS[..length]));
        let error = opened.unwrap_err().to_string();
        assert!(
            length < 4 || error.starts_with("cut: the DEX file is truncated"),
            "{error}"
        );
    }
}

#[test]
fn mutations_never_panic() {
    let mut state = 0x5eed_u64;
    let mut random = move || {
        state = state
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1_442_695_040_888_963_407);
        (state >> 33) as usize
    };
    for sample in samples() {
        let sound = read_everything(sample.clone());
        let mut noticed = 0;
        for round in 0..2000 {
            let mut bytes = sample.clone();
            for _ in 0..1 + round % 4 {
                let at = random() % bytes.len();
                let run = [1, 1, 1, 4][random() % 4];
                let value = [0, 0xff, 0x80, random() as u8, random() as u8][random() % 5];
                let end = bytes.len().min(at + run);
                bytes[at..end].fill(value);
            }
            if round % 50 == 0 {
                bytes.truncate(random() % bytes.len());
            }
            noticed += usize::from(read_everything(bytes) != sound);
        }
        assert!(
            noticed > 1000,
            "only {noticed} mutations reached the readers"
        );
    }
}

#[test]
fn values_nest_up_to_a_limit() {
    let nested = |depth: u32| {
        let file = DexFile::parse(Arc::new(nested_values(depth))).unwrap();
        let class = file.find_class("LSections;").unwrap();
        let annotations = file.annotations(class, Annotated::Class);
        annotations.map(|found| found.len())
    };
    assert_eq!(nested(limits::VALUE_DEPTH), Ok(1));
    let error = nested(1_000_000).unwrap_err().to_string();
    assert!(error.contains("limit of 64 levels"));
}

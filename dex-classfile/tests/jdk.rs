//! Reads the JDK on this machine: `JAVA_HOME`, or the one that `java` on `PATH` belongs to.

use std::path::PathBuf;
use std::sync::Arc;

use dex_classfile::{ClassFile, ModuleImage, Result};
use dex_format::ir::{BinOp, Code, Insn, Width};
use dex_format::unit::{Annotated, ClassIdx, Constant, Unit};

fn java_home() -> Option<PathBuf> {
    if let Some(home) = std::env::var_os("JAVA_HOME") {
        return Some(home.into());
    }
    let path = std::env::var_os("PATH")?;
    let mut folders = std::env::split_paths(&path);
    let java = folders.find_map(|folder| folder.join("java").canonicalize().ok())?;
    Some(java.parent()?.parent()?.to_owned())
}

fn image() -> ModuleImage {
    let home = java_home().expect("these tests need a JDK: set JAVA_HOME");
    let bytes = std::fs::read(home.join("lib/modules")).unwrap();
    ModuleImage::parse(Arc::new(bytes)).unwrap()
}

fn class(image: &ModuleImage, descriptor: &str) -> ClassFile {
    ClassFile::parse(image.find_class(descriptor).unwrap().unwrap()).unwrap()
}

fn code(file: &ClassFile, name: &str, signature: &str) -> Code {
    let methods = file.class(ClassIdx(0)).unwrap().methods;
    let method = methods
        .iter()
        .find(|method| method.name == name && method.signature == signature)
        .unwrap();
    file.code(method.code.unwrap()).unwrap()
}

/// Reads all there is in a file, checks what `Code` promises, and counts the methods.
fn read_all(file: &ClassFile) -> Result<usize> {
    let mut count = 0;
    for index in (0..file.sizes().classes).map(ClassIdx) {
        let class = file.class(index)?;
        assert_eq!(file.find_class(class.descriptor), Some(index));
        file.annotations(index, Annotated::Class)?;
        for (position, method) in (0..).zip(&class.methods) {
            file.annotations(index, Annotated::Method(position))?;
            let Some(id) = method.code else { continue };
            let code = file.code(id)?;
            file.line(id, 0);
            assert_eq!(code.insns.len(), code.offsets.len());
            assert!(!code.insns.last().unwrap().falls_through());
            for insn in &code.insns {
                insn.for_each_target(|pc| assert!(pc.index() < code.insns.len()));
            }
            for handler in code.tries.iter().flat_map(|block| block.handlers.iter()) {
                let first = &code.insns[handler.target.index()];
                assert!(matches!(first, Insn::MoveException { .. }));
            }
            count += 1;
        }
    }
    Ok(count)
}

#[test]
fn every_method_of_java_base_translates() {
    let image = image();
    let mut methods = 0;
    for name in image.names().map(Result::unwrap) {
        if let Some(path) = name.strip_prefix("/java.base/")
            && path.ends_with(".class")
        {
            let bytes = image.find_resource(path).unwrap().unwrap();
            let count = ClassFile::parse(bytes).and_then(|file| read_all(&file));
            methods += count.unwrap_or_else(|error| panic!("{name}: {error}"));
        }
    }
    assert!(methods > 40_000, "only {methods} methods");
}

#[test]
fn finds_classes_and_providers_in_any_module() {
    let image = image();
    let has_class = |descriptor| image.find_class(descriptor).unwrap().is_some();
    assert!(has_class("Ljava/util/logging/Logger;"));
    assert!(!has_class("Ljava/util/NoSuchClass;"));
    assert!(!has_class("Lno/such/Package;"));
    assert!(image.modules().unwrap().contains(&"java.logging"));
    let providers = image
        .providers("java/nio/file/spi/FileSystemProvider")
        .unwrap();
    let zip_provider = "jdk/nio/zipfs/ZipFileSystemProvider".to_owned();
    assert!(providers.contains(&zip_provider), "{providers:?}");
}

#[test]
fn loads_and_literals_cost_no_instruction() {
    let code = code(&class(&image(), "Ljava/util/BitSet;"), "wordIndex", "(I)I");
    let [
        Insn::BinaryLit { op, literal, .. },
        Insn::Return { width, .. },
    ] = code.insns[..]
    else {
        panic!("{code:?}");
    };
    assert_eq!(op, BinOp::Shr);
    assert_eq!(literal, 6);
    assert_eq!(width, Width::Narrow);
}

#[test]
fn a_synchronized_method_unlocks_on_every_path() {
    let code = code(&class(&image(), "Ljava/util/Vector;"), "size", "()I");
    let exits = code
        .insns
        .iter()
        .filter(|insn| matches!(insn, Insn::MonitorExit { .. }))
        .count();
    assert!(matches!(code.insns[1], Insn::MonitorEnter { .. }));
    assert_eq!(exits, 2);
    assert_eq!(code.tries.len(), 1);
    assert_eq!(code.tries[0].start.index(), 2);
}

#[test]
fn attributes_become_system_annotations() {
    let file = class(&image(), "Ljava/util/Map$Entry;");
    let annotations = file.annotations(ClassIdx(0), Annotated::Class).unwrap();
    let (_, enclosing) = annotations
        .iter()
        .find(|(_, found)| found.descriptor == "Ldalvik/annotation/EnclosingClass;")
        .unwrap();
    assert_eq!(
        enclosing.elements,
        [("value", Constant::Type("Ljava/util/Map;"))]
    );
}

#[test]
fn damaged_files_are_errors() {
    let image = image();
    let mut state = 0x2545_f491_4f6c_dd1d_u64;
    let mut random = |bound: usize| {
        state = state
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1_442_695_040_888_963_407);
        (state >> 33) as usize % bound
    };
    let mut refused = 0;
    for descriptor in [
        "Ljava/util/Comparator;",
        "Ljava/util/Hashtable;",
        "Ljava/util/concurrent/FutureTask;",
    ] {
        let original = image.find_class(descriptor).unwrap().unwrap();
        let original = (*original).as_ref();
        let truncated = original[..original.len() - 1].to_vec();
        assert!(ClassFile::parse(Arc::new(truncated)).is_err());
        for _ in 0..3000 {
            let mut bytes = original.to_vec();
            for _ in 0..=random(3) {
                bytes[random(original.len())] = random(256) as u8;
            }
            let read = ClassFile::parse(Arc::new(bytes)).and_then(|file| read_all(&file));
            refused += usize::from(read.is_err());
        }
    }
    assert!(refused > 3000, "only {refused} were refused");
}

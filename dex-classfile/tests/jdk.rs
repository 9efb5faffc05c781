//! Reads the JDK on this machine: `JAVA_HOME`, or the one that `java` on `PATH` belongs to.

use std::path::PathBuf;
use std::sync::Arc;

use dex_classfile::{ClassFile, ModuleImage, Result};
use dex_format::ir::{BinOp, Code, Insn, Width};
use dex_format::unit::{Annotated, ClassIdx, Constant, Unit};

fn image() -> ModuleImage {
    let on_path = || {
        let java = std::env::split_paths(&std::env::var_os("PATH")?)
            .find_map(|dir| dir.join("java").canonicalize().ok())?;
        Some(java.parent()?.parent()?.to_owned())
    };
    let home = std::env::var_os("JAVA_HOME")
        .map(PathBuf::from)
        .or_else(on_path);
    let modules = home
        .expect("these tests need a JDK: set JAVA_HOME")
        .join("lib/modules");
    ModuleImage::parse(Arc::new(std::fs::read(modules).unwrap())).unwrap()
}

fn class(image: &ModuleImage, descriptor: &str) -> ClassFile {
    ClassFile::parse(image.find_class(descriptor).unwrap().unwrap()).unwrap()
}

fn code(file: &ClassFile, name: &str, signature: &str) -> Code {
    let methods = file.class(ClassIdx(0)).unwrap().methods;
    let method = methods
        .iter()
        .find(|method| (method.name, method.signature) == (name, signature))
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
            code.insns
                .iter()
                .for_each(|insn| insn.for_each_target(|pc| assert!(pc.index() < code.insns.len())));
            for handler in code.tries.iter().flat_map(|block| block.handlers.iter()) {
                assert!(matches!(
                    code.insns[handler.target.index()],
                    Insn::MoveException { .. }
                ));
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
        if let Some(path) = name
            .strip_prefix("/java.base/")
            .filter(|path| path.ends_with(".class"))
        {
            let file = ClassFile::parse(image.find_resource(path).unwrap().unwrap());
            methods += file
                .and_then(|file| read_all(&file))
                .unwrap_or_else(|error| panic!("{name}: {error}"));
        }
    }
    assert!(methods > 40_000, "only {methods} methods");
}

#[test]
fn finds_classes_and_providers_in_any_module() {
    let image = image();
    assert!(
        image
            .find_class("Ljava/util/logging/Logger;")
            .unwrap()
            .is_some()
    );
    assert!(
        image
            .find_class("Ljava/util/NoSuchClass;")
            .unwrap()
            .is_none()
    );
    assert!(image.find_class("Lno/such/Package;").unwrap().is_none());
    assert!(image.modules().unwrap().contains(&"java.logging"));
    let providers = image
        .providers("java/nio/file/spi/FileSystemProvider")
        .unwrap();
    assert!(
        providers
            .iter()
            .any(|name| name == "jdk/nio/zipfs/ZipFileSystemProvider"),
        "{providers:?}"
    );
}

#[test]
fn loads_and_literals_cost_no_instruction() {
    let code = code(&class(&image(), "Ljava/util/BitSet;"), "wordIndex", "(I)I");
    assert!(
        matches!(
            code.insns[..],
            [
                Insn::BinaryLit {
                    op: BinOp::Shr,
                    literal: 6,
                    ..
                },
                Insn::Return {
                    width: Width::Narrow,
                    ..
                }
            ]
        ),
        "{code:?}"
    );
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
    assert_eq!((exits, code.tries.len(), code.tries[0].start.0), (2, 1, 2));
}

#[test]
fn attributes_become_system_annotations() {
    let file = class(&image(), "Ljava/util/Map$Entry;");
    let annotations = file.annotations(ClassIdx(0), Annotated::Class).unwrap();
    let enclosing = annotations
        .iter()
        .find(|(_, found)| found.descriptor == "Ldalvik/annotation/EnclosingClass;");
    assert_eq!(
        enclosing.unwrap().1.elements,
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
        assert!(ClassFile::parse(Arc::new(original[..original.len() - 1].to_vec())).is_err());
        for _ in 0..3000 {
            let mut bytes = original.to_vec();
            for _ in 0..=random(3) {
                bytes[random(original.len())] = random(256) as u8;
            }
            refused += usize::from(
                ClassFile::parse(Arc::new(bytes))
                    .and_then(|file| read_all(&file))
                    .is_err(),
            );
        }
    }
    assert!(refused > 3000, "only {refused} were refused");
}

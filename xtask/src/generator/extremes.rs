//! Valid DEX files that are as costly as their caller asks, for testing limits.

use super::assembler::Assembler;
use super::dex::{self, Class, Method};

const OBJECT: &str = "Ljava/lang/Object;";

/// A class whose `main` starts with `code`.
fn with_main(superclass: String, mut code: Assembler, registers: u16) -> Class {
    code.emit(0x0e, 0, &[]);
    let body = code.finish(registers, 1);
    let main = Method {
        name: "main",
        proto: ("V", vec!["[Ljava/lang/String;"]),
        flags: 0x9,
        body,
    };
    Class {
        name: "LMain;".into(),
        superclass,
        direct: vec![main],
        virtuals: vec![],
    }
}

/// `Main`, with `depth` classes between it and `Object`.
pub fn deep_hierarchy(depth: usize) -> Vec<u8> {
    let name = |level: usize| {
        if level == 0 {
            OBJECT.to_owned()
        } else {
            format!("LC{level};")
        }
    };
    let class = |level| Class {
        name: name(level),
        superclass: name(level - 1),
        direct: vec![],
        virtuals: vec![],
    };
    let main = with_main(name(depth), Assembler::default(), 1);
    dex::write(&(1..=depth).map(class).chain([main]).collect::<Vec<_>>())
}

/// `Main`, whose `main` has this many branch targets, at each of which the verifier must keep this
/// many registers.
pub fn many_branches(targets: usize, registers: u16) -> Vec<u8> {
    let mut code = Assembler::default();
    code.emit(0x12, 0, &[]);
    for _ in 0..targets {
        let next = code.label();
        code.emit_branch(0x38, 0, next);
        code.emit(0x12, 0, &[]);
        code.bind(next);
    }
    dex::write(&[with_main(OBJECT.into(), code, registers)])
}

//! Valid DEX files that are as costly as their caller asks, for testing limits.

use crate::dex::{self, Assembler, ClassItem, MethodItem, OBJECT, opcode};

/// A class whose `main` starts with `code`.
fn with_main<'a>(superclass: &'a str, mut code: Assembler<'a>, registers: u16) -> ClassItem<'a> {
    code.emit(opcode::RETURN_VOID, 0, &[]);
    let main = MethodItem::main(code.finish(registers, 1));
    ClassItem::new("LMain;", superclass, vec![main])
}

/// `Main`, with `depth` classes between it and `Object`.
pub fn deep_hierarchy(depth: usize) -> Vec<u8> {
    let names: Vec<String> = (1..=depth).map(|level| format!("LC{level};")).collect();
    let mut classes = Vec::new();
    let mut superclass = OBJECT;
    for name in &names {
        classes.push(ClassItem::new(name, superclass, Vec::new()));
        superclass = name;
    }
    classes.push(with_main(superclass, Assembler::default(), 1));
    dex::write(35, &Vec::from_iter(&classes))
}

/// `Main`, whose `main` has this many branch targets, at each of which the verifier must keep this
/// many registers.
pub fn many_branches(targets: usize, registers: u16) -> Vec<u8> {
    let mut code = Assembler::default();
    code.emit(opcode::CONST_4, 0, &[]);
    for _ in 0..targets {
        let next = code.label();
        code.emit_branch(opcode::IF_EQZ, 0, next);
        code.emit(opcode::CONST_4, 0, &[]);
        code.bind(next);
    }
    dex::write(35, &[&with_main(OBJECT, code, registers)])
}

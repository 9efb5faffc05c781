//! Compiles a generated program to Dalvik instructions, much as D8 would.
//!
//! Registers 0 to 3 are for instructions that reach only the first 16. The variables follow, then a
//! stack of temporaries, then the parameters. Every value takes two registers, so that its type
//! does not matter.

mod expressions;
mod statements;

use dex_format::unit::flags;

use crate::dex::{
    Assembler, ClassItem, EncodedBody, Label, MethodItem, Proto, RegisterNumber, Symbol, opcode,
};
use crate::names::INPUT;
use crate::program::{Function, Program};
use crate::tree::{Dispatch, OWN_CLASS, Ty, Variable};

const SCRATCH: [RegisterNumber; 2] = [0, 2];
const FIRST_VARIABLE: RegisterNumber = 4;

/// The class of a program. It is final, so that a compiler needs no profile to inline its methods.
pub fn class(program: &Program) -> ClassItem<'_> {
    let mut methods = vec![constructor(program)];
    for function in &program.functions {
        let callee = &function.signature.callee;
        methods.push(MethodItem {
            name: callee.name,
            proto: Proto::new(callee.result, callee.parameters),
            flags: match callee.dispatch {
                Dispatch::Static => flags::STATIC,
                _ => 0,
            },
            body: Some(body(&program.descriptor, function)),
        });
    }
    ClassItem {
        flags: flags::PUBLIC | flags::FINAL,
        ..ClassItem::new(&program.descriptor, program.manner.superclass(), methods)
    }
}

/// Passes the seed and the program's needs to the superclass.
fn constructor(program: &Program) -> MethodItem<'static> {
    const THIS: RegisterNumber = 7;
    let mut code = Assembler::default();
    code.emit(move_opcode(OWN_CLASS), 0, &[THIS]);
    code.emit_long(1, program.seed as i64);
    for (register, argument) in (3..).zip(program.needs.arguments()) {
        code.emit_int(register, argument);
    }
    let proto = Proto::new("V", &["J", "I", "I", "I", "I"]);
    let inherited = Symbol::Method(program.manner.superclass(), "<init>", proto);
    code.emit_range(opcode::INVOKE_DIRECT_RANGE, inherited, 0, THIS);
    code.emit(opcode::RETURN_VOID, 0, &[]);
    MethodItem {
        name: "<init>",
        proto: Proto::new("V", &[]),
        flags: flags::PUBLIC | flags::CONSTRUCTOR,
        body: Some(code.finish(THIS + 1, 1)),
    }
}

/// Where the jumps out of a loop go.
#[derive(Clone, Copy)]
struct LoopLabels {
    end: Label,
    step: Label,
}

struct TreeCompiler<'a> {
    own_class: &'a str,
    code: Assembler<'a>,
    variables: Vec<Variable>,
    /// The first free register, and the most that it has been.
    free: RegisterNumber,
    most: RegisterNumber,
    /// Innermost last.
    loops: Vec<LoopLabels>,
}

/// Compiles a method, none of whose parameters is wide.
fn body<'a>(own_class: &'a str, function: &Function) -> EncodedBody<'a> {
    let parameters = function.signature.parameters;
    let mut locals = function.root.variables();
    locals.retain(|variable| !parameters.contains(variable));
    let variables = [parameters, &locals].concat();
    let free = FIRST_VARIABLE + 2 * variables.len() as RegisterNumber;
    let mut compiler = TreeCompiler {
        own_class,
        code: Assembler::default(),
        variables,
        free,
        most: free,
        loops: Vec::new(),
    };

    // The source of each move is filled in below, once the size of the frame is known.
    for &parameter in parameters {
        let register = compiler.register(parameter);
        compiler
            .code
            .emit(move_opcode(parameter.ty), register, &[0]);
    }
    for local in locals {
        compiler.statement(&local.set(INPUT.get().field(local)));
    }
    compiler.statement(&function.root.children[0]);
    compiler.result(&function.root.children[1]);

    let first_parameter = compiler.most;
    assert!(first_parameter < 256, "an expression is too deep");
    let ins = parameters.len() as u16;
    for index in 0..ins {
        compiler.code.units[usize::from(2 * index + 1)] = first_parameter + index;
    }
    compiler.code.finish(first_parameter + ins, ins)
}

fn is_wide(ty: Ty) -> bool {
    matches!(ty, "J" | "D")
}

/// The variant of an instruction that reads or writes a field or an element.
fn access_variant(ty: Ty) -> u16 {
    match ty {
        "I" | "F" => 0,
        "J" | "D" => 1,
        "Z" => 3,
        "B" => 4,
        "C" => 5,
        "S" => 6,
        _ => 2,
    }
}

/// The variant of a move or a return: narrow, wide or object.
fn width_variant(ty: Ty) -> u16 {
    match access_variant(ty) {
        variant @ 0..=2 => variant,
        _ => 0,
    }
}

fn move_opcode(ty: Ty) -> u16 {
    opcode::MOVE_FROM16 + 3 * width_variant(ty)
}

impl TreeCompiler<'_> {
    fn register(&self, variable: Variable) -> RegisterNumber {
        let position = self.variables.iter().position(|&it| it == variable);
        FIRST_VARIABLE + 2 * position.expect("a known variable") as RegisterNumber
    }

    fn temporary(&mut self) -> RegisterNumber {
        self.free += 2;
        self.most = self.most.max(self.free);
        self.free - 2
    }

    fn copy(&mut self, ty: Ty, to: RegisterNumber, from: RegisterNumber) {
        if to != from {
            self.code.emit(move_opcode(ty), to, &[from]);
        }
    }

    /// The register itself if four bits can name it, or else a copy in a scratch register.
    fn low(&mut self, ty: Ty, register: RegisterNumber, scratch: RegisterNumber) -> RegisterNumber {
        let low = if register < 16 { register } else { scratch };
        self.copy(ty, low, register);
        low
    }
}

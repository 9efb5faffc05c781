//! Compiles a generated program to Dalvik instructions, much as D8 would.
//!
//! Registers 0 to 3 are for instructions that reach only the first 16. The variables follow, then a
//! stack of temporaries, then the parameters. Every value takes two registers, so that its type
//! does not matter.

use super::assembler::{Assembler, Body, Label, Reg, Symbol};
use super::dex::{Class, Method};
use super::support::{HELPER, HELPER_PARAMETERS, INPUT, THROWN};
use super::tree::*;

const SUPERCLASS: Ty = "LProgram;";
const SCRATCH: [Reg; 2] = [0, 2];
const INVOKE_DIRECT_RANGE: u16 = 0x76;

/// The class of a program.
pub fn class(program: &Generated) -> Class {
    let name = format!("L{};", program.class_name());
    let construct = |name, flags, code: Assembler, ins| Method {
        name,
        proto: ("V", vec![]),
        flags,
        body: code.finish(1, ins),
    };
    let (mut initialiser, mut constructor) = (Assembler::default(), Assembler::default());
    initialiser.emit_symbol(0x22, 0, Symbol::Type(name.clone()), &[]);
    for (code, class) in [
        (&mut initialiser, name.as_str()),
        (&mut constructor, SUPERCLASS),
    ] {
        code.emit_symbol(
            INVOKE_DIRECT_RANGE,
            1,
            Symbol::Method(class.into(), "<init>", ("V", vec![])),
            &[0],
        );
        code.emit(0x0e, 0, &[]);
    }
    let mut direct = vec![
        construct("<clinit>", 0x10008, initialiser, 0),
        construct("<init>", 0x10001, constructor, 1),
    ];
    if program.calls_helper() {
        let body = function(&name, &HELPER_PARAMETERS, 0, &program.helper);
        direct.push(Method {
            name: HELPER.name,
            proto: (HELPER.result, HELPER.parameters.into()),
            flags: 0x8,
            body,
        });
    }
    let run = Method {
        name: "run",
        proto: ("J", vec![INPUT.1]),
        flags: 0,
        body: function(&name, &[INPUT], 1, &program.run),
    };
    Class {
        name,
        superclass: SUPERCLASS.into(),
        direct,
        virtuals: vec![run],
    }
}

struct Compiler<'a> {
    class: &'a str,
    code: Assembler,
    variables: Vec<Field>,
    /// The first free register, and the most that it has been.
    free: Reg,
    most: Reg,
    /// Where `break` and `continue` go, innermost last.
    loops: Vec<[Label; 2]>,
}

/// Compiles a method with these narrow parameters, after `receivers` others that it ignores.
fn function(class: &str, parameters: &[Field], receivers: u16, function: &Node) -> Body {
    let mut variables = function.variables();
    variables.retain(|variable| !parameters.contains(variable));
    variables.splice(..0, parameters.iter().copied());
    let free = 4 + 2 * variables.len() as Reg;
    let mut compiler = Compiler {
        class,
        code: Assembler::default(),
        variables,
        free,
        most: free,
        loops: Vec::new(),
    };
    for &(name, ty) in parameters {
        // The source is filled in below, once the size of the frame is known.
        compiler
            .code
            .emit(0x02 + 3 * width(ty), compiler.register(name), &[0]);
    }
    for field in compiler.variables.clone().split_off(parameters.len()) {
        compiler.statement(&assign(field.0, variable(INPUT).field(field)));
    }
    compiler.statement(&function.children[0]);
    compiler.result(&function.children[1]);
    assert!(compiler.most < 256, "an expression is too deep");
    for index in 0..parameters.len() {
        compiler.code.units[2 * index + 1] = compiler.most + receivers + index as u16;
    }
    let ins = receivers + parameters.len() as u16;
    compiler.code.finish(compiler.most + ins, ins)
}

/// The variant of a move or a return: narrow, wide or object.
fn width(ty: Ty) -> u16 {
    if access(ty) < 3 { access(ty) } else { 0 }
}

/// The variant of an array or field access.
fn access(ty: Ty) -> u16 {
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

/// The variant of an arithmetic instruction.
fn arithmetic(ty: Ty) -> u16 {
    "IJFD".find(ty).expect("a numeric type") as u16
}

impl Compiler<'_> {
    fn register(&self, name: &str) -> Reg {
        4 + 2 * self
            .variables
            .iter()
            .position(|variable| variable.0 == name)
            .expect("a known variable") as Reg
    }

    fn temporary(&mut self) -> Reg {
        self.free += 2;
        self.most = self.most.max(self.free);
        self.free - 2
    }

    fn copy(&mut self, ty: Ty, to: Reg, from: Reg) {
        if to != from {
            self.code.emit(0x02 + 3 * width(ty), to, &[from]);
        }
    }

    /// The register itself if four bits can name it, or else a copy.
    fn low(&mut self, ty: Ty, register: Reg, scratch: usize) -> Reg {
        let low = if register < 16 {
            register
        } else {
            SCRATCH[scratch]
        };
        self.copy(ty, low, register);
        low
    }

    /// Evaluates an expression, into a temporary unless it is a variable.
    fn value(&mut self, node: &Node) -> Reg {
        if let Op::Variable(name) = node.op {
            return self.register(name);
        }
        let register = self.temporary();
        self.evaluate(node, register);
        register
    }

    /// An instruction with a four-bit result and a four-bit operand, and perhaps a symbol.
    fn unary(&mut self, opcode: u16, symbol: Option<Symbol>, (ty, to): (Ty, Reg), operand: &Node) {
        let from = self.value(operand);
        let result = if to < 16 { to } else { SCRATCH[0] };
        let operands = result | self.low(operand.ty, from, 1) << 4;
        match symbol {
            Some(symbol) => self.code.emit_symbol(opcode, operands, symbol, &[]),
            None => self.code.emit(opcode, operands, &[]),
        }
        self.copy(ty, to, result);
    }

    /// Evaluates the arguments, and then copies them into consecutive registers after those given.
    fn range(
        &mut self,
        opcode: u16,
        symbol: Symbol,
        receiver: Option<(Ty, Reg)>,
        arguments: &[Node],
    ) {
        let values: Vec<_> = arguments
            .iter()
            .map(|argument| (argument.ty, self.value(argument)))
            .collect();
        let (first, mut count) = (self.free, 0);
        for (ty, value) in receiver.into_iter().chain(values) {
            self.temporary();
            self.copy(ty, first + count, value);
            count += if width(ty) == 1 { 2 } else { 1 };
        }
        self.code.emit_symbol(opcode, count, symbol, &[first]);
    }

    fn construct(&mut self, class: Ty, arguments: &[Node]) -> Reg {
        let object = self.temporary();
        self.code
            .emit_symbol(0x22, object, Symbol::Type(class.into()), &[]);
        let proto = ("V", arguments.iter().map(|argument| argument.ty).collect());
        self.range(
            INVOKE_DIRECT_RANGE,
            Symbol::Method(class.into(), "<init>", proto),
            Some((class, object)),
            arguments,
        );
        object
    }

    fn invoke(&mut self, callee: &Callee, arguments: &[Node]) {
        let opcode = match callee.dispatch {
            Dispatch::Virtual => 0x74,
            Dispatch::Static => 0x77,
            Dispatch::Interface => 0x78,
        };
        let proto = (callee.result, callee.parameters.into());
        self.range(
            opcode,
            Symbol::Method(
                callee.class.unwrap_or(self.class).into(),
                callee.name,
                proto,
            ),
            None,
            arguments,
        );
    }

    /// Evaluates an expression. `to` is written last, so it may be a variable that the expression
    /// reads.
    fn evaluate(&mut self, node: &Node, to: Reg) {
        let (parts, ty, free) = (&node.children, node.ty, self.free);
        match node.op {
            Op::Constant(bits) => {
                let units = [0, 16, 32, 48].map(|shift| (bits >> shift) as u16);
                if width(ty) == 1 {
                    self.code.emit(0x18, to, &units)
                } else {
                    self.code.emit(0x14, to, &units[..2])
                }
            }
            Op::Variable(name) => self.copy(ty, to, self.register(name)),
            Op::Binary(op) => self.binary(op, to, &parts[0], &parts[1]),
            Op::Negate => self.unary(
                [0x7b, 0x7d, 0x7f, 0x80][usize::from(arithmetic(ty))],
                None,
                (ty, to),
                &parts[0],
            ),
            Op::Convert(narrow @ ("B" | "C" | "S")) => {
                self.unary(0x89 + access(narrow), None, (ty, to), &parts[0])
            }
            Op::Convert(_) => {
                let (from, into) = (arithmetic(parts[0].ty), arithmetic(ty));
                self.unary(
                    0x81 + 3 * from + into - u16::from(into > from),
                    None,
                    (ty, to),
                    &parts[0],
                );
            }
            Op::Select => self.choose(parts, |compiler, arm| compiler.evaluate(arm, to)),
            Op::Element => {
                let operands = self.value(&parts[0]) | self.value(&parts[1]) << 8;
                self.code
                    .emit(0x44 + access(&parts[0].ty[1..]), to, &[operands]);
            }
            Op::Length => self.unary(0x21, None, (ty, to), &parts[0]),
            Op::Field((name, declared)) => {
                let field = Symbol::Field(parts[0].ty.into(), name, declared);
                self.unary(0x52 + access(declared), Some(field), (ty, to), &parts[0]);
            }
            Op::Static((name, ty)) => {
                self.code.emit_symbol(
                    0x60 + access(ty),
                    to,
                    Symbol::Field(INPUT.1.into(), name, ty),
                    &[],
                );
            }
            Op::Call(callee) => {
                self.invoke(callee, parts);
                self.code.emit(0x0a + width(ty), to, &[]);
            }
            Op::New(class) => {
                let object = self.construct(class, parts);
                self.copy(ty, to, object);
            }
            Op::NewArray => self.unary(0x23, Some(Symbol::Type(ty.into())), (ty, to), &parts[0]),
            Op::Literal => {
                self.range(0x25, Symbol::Type(ty.into()), None, parts);
                self.code.emit(0x0c, to, &[]);
            }
            Op::Cast(class) => {
                let object = self.temporary();
                self.evaluate(&parts[0], object);
                self.code
                    .emit_symbol(0x1f, object, Symbol::Type(class.into()), &[]);
                self.copy(ty, to, object);
            }
            op => unreachable!("{op:?} is not an expression"),
        }
        self.free = free;
    }

    fn binary(&mut self, op: Binary, to: Reg, left: &Node, right: &Node) {
        let a = self.value(left);
        match (left.ty, op, &right.op) {
            ("I", Binary::Sub, Op::Constant(literal @ -127..=127)) => {
                self.code.emit(0xd8, to, &[a | (-literal as u16) << 8]);
            }
            ("I", _, Op::Constant(literal @ -127..=127)) => {
                self.code
                    .emit(0xd8 + op as u16, to, &[a | (*literal as u16) << 8]);
            }
            _ => {
                let operands = a | self.value(right) << 8;
                self.code.emit(
                    [0x90, 0x9b, 0xa6, 0xab][usize::from(arithmetic(left.ty))] + op as u16,
                    to,
                    &[operands],
                );
            }
        }
    }

    /// Compiles a condition and two arms.
    fn choose(&mut self, parts: &[Node], mut arm: impl FnMut(&mut Self, &Node)) {
        let [otherwise, end] = [self.code.label(), self.code.label()];
        self.branch(&parts[0], false, otherwise);
        arm(self, &parts[1]);
        if parts[2] != statement(Op::Block, []) {
            self.code.goto(end);
        }
        self.code.bind(otherwise);
        arm(self, &parts[2]);
        self.code.bind(end);
    }

    /// Jumps if a condition is `wanted`.
    fn branch(&mut self, condition: &Node, wanted: bool, target: Label) {
        let (parts, free) = (&condition.children, self.free);
        match condition.op {
            Op::Both | Op::Either => {
                // The value of the first condition that decides the whole.
                let decisive = condition.op == Op::Either;
                let next = self.code.label();
                self.branch(
                    &parts[0],
                    decisive,
                    if decisive == wanted { target } else { next },
                );
                self.branch(&parts[1], wanted, target);
                self.code.bind(next);
            }
            Op::InstanceOf(class) => {
                self.unary(
                    0x20,
                    Some(Symbol::Type(class.into())),
                    ("I", SCRATCH[0]),
                    &parts[0],
                );
                self.code
                    .emit_branch(0x38 + u16::from(wanted), SCRATCH[0], target);
            }
            Op::Compare(how) => {
                let (ty, test, a) = (
                    parts[0].ty,
                    how as u16 ^ u16::from(!wanted),
                    self.value(&parts[0]),
                );
                if parts[1] == int(0) {
                    self.code.emit_branch(0x38 + test, a, target);
                } else if matches!(ty, "J" | "F" | "D") {
                    let nan_is_greater =
                        u16::from(ty != "J" && matches!(how, Compare::Lt | Compare::Le));
                    let opcode =
                        [0, 0x31, 0x2d, 0x2f][usize::from(arithmetic(ty))] + nan_is_greater;
                    let operands = a | self.value(&parts[1]) << 8;
                    self.code.emit(opcode, SCRATCH[0], &[operands]);
                    self.code.emit_branch(0x38 + test, SCRATCH[0], target);
                } else {
                    let b = self.value(&parts[1]);
                    let operands = self.low(ty, a, 0) | self.low(ty, b, 1) << 4;
                    self.code.emit_branch(0x32 + test, operands, target);
                }
            }
            op => unreachable!("{op:?} is not a condition"),
        }
        self.free = free;
    }

    fn result(&mut self, value: &Node) {
        let value = self.value(value);
        self.code.emit(0x10, value, &[]);
    }

    fn statement(&mut self, node: &Node) {
        let (parts, free) = (&node.children, self.free);
        let end = self.code.label();
        match node.op {
            Op::Block => parts.iter().for_each(|part| self.statement(part)),
            Op::Call(callee) => self.invoke(callee, parts),
            Op::SetVariable(name) => self.evaluate(&parts[0], self.register(name)),
            Op::SetElement => {
                let [array, index, value] = [0, 1, 2].map(|part| self.value(&parts[part]));
                self.code.emit(
                    0x4b + access(&parts[0].ty[1..]),
                    value,
                    &[array | index << 8],
                );
            }
            Op::SetField((name, ty)) => {
                let [object, value] = [0, 1].map(|part| self.value(&parts[part]));
                let operands = self.low(ty, value, 0) | self.low(parts[0].ty, object, 1) << 4;
                self.code.emit_symbol(
                    0x59 + access(ty),
                    operands,
                    Symbol::Field(parts[0].ty.into(), name, ty),
                    &[],
                );
            }
            Op::SetStatic((name, ty)) => {
                let value = self.value(&parts[0]);
                self.code.emit_symbol(
                    0x67 + access(ty),
                    value,
                    Symbol::Field(INPUT.1.into(), name, ty),
                    &[],
                );
            }
            Op::If => self.choose(parts, Compiler::statement),
            Op::JumpIf(jump @ (Jump::Break(level) | Jump::Continue(level))) => {
                let targets = self.loops[self.loops.len() - 1 - level];
                self.branch(
                    &parts[0],
                    true,
                    targets[usize::from(jump == Jump::Continue(level))],
                );
            }
            Op::JumpIf(Jump::Throw) => {
                self.branch(&parts[0], false, end);
                let exception = self.construct(THROWN, &[]);
                self.code.emit(0x27, exception, &[]);
            }
            Op::ReturnIf => {
                self.branch(&parts[0], false, end);
                self.result(&parts[1]);
            }
            Op::For | Op::DoWhile | Op::TwoEntries => self.counted_loop(node, end),
            Op::Switch => {
                let (default, cases) = parts[1..].split_last().expect("a switch has a default");
                let labels: Vec<_> = cases.iter().map(|_| self.code.label()).collect();
                let key = self.value(&parts[0]);
                self.code.switch(key, labels.clone());
                self.statement(default);
                for (case, label) in cases.iter().zip(labels) {
                    self.code.goto(end);
                    self.code.bind(label);
                    self.statement(case);
                }
            }
            Op::Try(class) => {
                let handler = self.code.label();
                self.code.start_try(Some(class), handler);
                self.statement(&parts[0]);
                self.code.end_try();
                self.code.goto(end);
                self.code.bind(handler);
                self.statement(&parts[1]);
            }
            Op::Synchronized => self.synchronized(parts, end),
            op => unreachable!("{op:?} is not a statement"),
        }
        self.code.bind(end);
        self.free = free;
    }

    fn counted_loop(&mut self, node: &Node, end: Label) {
        let parts = &node.children;
        let [top, middle, step] = [(); 3].map(|()| self.code.label());
        self.statement(&parts[0]);
        if node.op == Op::TwoEntries {
            self.branch(&parts[5], true, middle);
        }
        self.code.bind(top);
        if node.op != Op::DoWhile {
            self.branch(&parts[1], false, end);
        }
        self.loops.push([end, step]);
        self.statement(&parts[3]);
        self.code.bind(middle);
        parts
            .get(4)
            .into_iter()
            .for_each(|second| self.statement(second));
        self.loops.pop();
        self.code.bind(step);
        self.statement(&parts[2]);
        if node.op == Op::DoWhile {
            self.branch(&parts[1], true, top)
        } else {
            self.code.goto(top)
        }
    }

    /// As from D8, the handler that unlocks covers its own `monitor-exit`.
    fn synchronized(&mut self, parts: &[Node], end: Label) {
        let (object, exception, handler) = (self.temporary(), self.temporary(), self.code.label());
        self.evaluate(&parts[0], object);
        self.code.emit(0x1d, object, &[]);
        self.code.start_try(None, handler);
        self.statement(&parts[1]);
        self.code.emit(0x1e, object, &[]);
        self.code.goto(end);
        self.code.bind(handler);
        self.code.emit(0x0d, exception, &[]);
        self.code.emit(0x1e, object, &[]);
        self.code.end_try();
        self.code.emit(0x27, exception, &[]);
    }
}

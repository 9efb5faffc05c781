//! Compiles expressions and conditions.

use super::{SCRATCH, TreeCompiler, access_variant, is_wide, width_variant};
use crate::dex::{Label, Proto, RegisterNumber, Symbol, opcode};
use crate::names::INPUT;
use crate::tree::*;

/// The variant of an arithmetic instruction.
fn arithmetic_variant(ty: Ty) -> usize {
    "IJFD".find(ty).expect("a numeric type")
}

fn conversion_opcode(from: Ty, into: Ty) -> u16 {
    match into {
        "B" => opcode::INT_TO_BYTE,
        "C" => opcode::INT_TO_CHAR,
        "S" => opcode::INT_TO_SHORT,
        _ => {
            // Each type has three conversions, to the other types in order.
            let from = arithmetic_variant(from) as u16;
            let into = arithmetic_variant(into) as u16;
            opcode::INT_TO_LONG + 3 * from + into - u16::from(into > from)
        }
    }
}

impl<'a> TreeCompiler<'a> {
    /// Evaluates an expression, into a temporary unless it is a variable.
    pub fn value(&mut self, node: &Node) -> RegisterNumber {
        match node.op {
            Op::Variable(variable) => self.register(variable),
            Op::Upcast => self.value(&node.children[0]),
            _ => {
                let register = self.temporary();
                self.evaluate(node, register);
                register
            }
        }
    }

    /// Evaluates an expression. `to` is written last, so it may be a variable that the expression
    /// reads.
    pub fn evaluate(&mut self, node: &Node, to: RegisterNumber) {
        let parts = &node.children;
        let ty = node.ty;
        let free = self.free;
        match node.op {
            Op::Constant(bits) if is_wide(ty) => self.code.emit_long(to, bits),
            Op::Constant(bits) => self.code.emit_int(to, bits as i32),
            Op::Class(class) => {
                let class = Symbol::Type(class);
                self.code.emit_symbol(opcode::CONST_CLASS, to, class);
            }
            Op::Variable(variable) => self.copy(ty, to, self.register(variable)),
            Op::Upcast => self.evaluate(&parts[0], to),
            Op::Binary(op) => self.binary(op, to, &parts[0], &parts[1]),
            Op::Negate => self.unary(opcode::NEG[arithmetic_variant(ty)], None, node, to),
            Op::Convert(into) => self.unary(conversion_opcode(parts[0].ty, into), None, node, to),
            Op::Select => self.either_arm(parts, |compiler, arm| compiler.evaluate(arm, to)),
            Op::Element => {
                let array = self.value(&parts[0]);
                let index = self.value(&parts[1]);
                let load = opcode::AGET + access_variant(element_type(parts[0].ty));
                self.code.emit(load, to, &[array | index << 8]);
            }
            Op::Length => self.unary(opcode::ARRAY_LENGTH, None, node, to),
            Op::Field(field) => {
                let symbol = Symbol::Field(parts[0].ty, field.name, field.ty);
                let load = opcode::IGET + access_variant(field.ty);
                self.unary(load, Some(symbol), node, to);
            }
            Op::Static(field) => {
                let symbol = Symbol::Field(INPUT.ty, field.name, field.ty);
                let load = opcode::SGET + access_variant(field.ty);
                self.code.emit_symbol(load, to, symbol);
            }
            Op::Call(callee) => {
                self.invoke(callee, parts);
                self.take_result(ty, to);
            }
            Op::New => {
                let object = self.construct(ty, parts);
                self.copy(ty, to, object);
            }
            Op::NewArray => self.unary(opcode::NEW_ARRAY, Some(Symbol::Type(ty)), node, to),
            Op::Literal => {
                let elements = self.values(parts);
                self.range(opcode::FILLED_NEW_ARRAY_RANGE, Symbol::Type(ty), &elements);
                self.take_result(ty, to);
            }
            Op::Cast => {
                let object = self.temporary();
                self.evaluate(&parts[0], object);
                let class = Symbol::Type(ty);
                self.code.emit_symbol(opcode::CHECK_CAST, object, class);
                self.copy(ty, to, object);
            }
            op => unreachable!("{op:?} is not an expression"),
        }
        self.free = free;
    }

    fn values(&mut self, nodes: &[Node]) -> Vec<(Ty, RegisterNumber)> {
        let evaluated = nodes.iter().map(|node| (node.ty, self.value(node)));
        evaluated.collect()
    }

    fn take_result(&mut self, ty: Ty, to: RegisterNumber) {
        self.code
            .emit(opcode::MOVE_RESULT + width_variant(ty), to, &[]);
    }

    /// An instruction with a four-bit result, the node's child as a four-bit operand, and perhaps a
    /// symbol.
    fn unary(&mut self, opcode: u16, symbol: Option<Symbol<'a>>, node: &Node, to: RegisterNumber) {
        let operand = &node.children[0];
        let from = self.value(operand);
        let from = self.low(operand.ty, from, SCRATCH[1]);
        let result = if to < 16 { to } else { SCRATCH[0] };
        match symbol {
            Some(symbol) => self.code.emit_symbol(opcode, result | from << 4, symbol),
            None => self.code.emit(opcode, result | from << 4, &[]),
        }
        self.copy(node.ty, to, result);
    }

    fn binary(&mut self, op: Binary, to: RegisterNumber, left: &Node, right: &Node) {
        let a = self.value(left);
        if left.ty == "I"
            && let Op::Constant(literal @ -127..=127) = right.op
        {
            // No instruction subtracts a literal.
            let (op, literal) = match op {
                Binary::Sub => (Binary::Add, -literal),
                _ => (op, literal),
            };
            let operands = a | (literal as u16) << 8;
            return self
                .code
                .emit(opcode::ADD_INT_LIT8 + op as u16, to, &[operands]);
        }
        let b = self.value(right);
        let add = opcode::ADD[arithmetic_variant(left.ty)];
        self.code.emit(add + op as u16, to, &[a | b << 8]);
    }

    /// Copies arguments into consecutive registers, for an instruction that takes a range.
    fn range(&mut self, opcode: u16, symbol: Symbol<'a>, arguments: &[(Ty, RegisterNumber)]) {
        let first = if arguments.is_empty() { 0 } else { self.free };
        let mut count = 0;
        for &(ty, value) in arguments {
            self.temporary();
            self.copy(ty, first + count, value);
            count += if is_wide(ty) { 2 } else { 1 };
        }
        self.code.emit_range(opcode, symbol, first, count);
    }

    pub fn construct(&mut self, class: Ty, arguments: &[Node]) -> RegisterNumber {
        let types: Vec<Ty> = arguments.iter().map(|argument| argument.ty).collect();
        let constructor = Symbol::Method(class, "<init>", Proto::new("V", &types));
        let mut values = self.values(arguments);
        let object = self.temporary();
        self.code
            .emit_symbol(opcode::NEW_INSTANCE, object, Symbol::Type(class));
        values.insert(0, (class, object));
        self.range(opcode::INVOKE_DIRECT_RANGE, constructor, &values);
        object
    }

    pub fn invoke(&mut self, callee: &Callee, arguments: &[Node]) {
        let opcode = match callee.dispatch {
            Dispatch::Virtual => opcode::INVOKE_VIRTUAL_RANGE,
            Dispatch::Static => opcode::INVOKE_STATIC_RANGE,
            Dispatch::Interface => opcode::INVOKE_INTERFACE_RANGE,
        };
        let class = match callee.class {
            OWN_CLASS => self.own_class,
            other => other,
        };
        let proto = Proto::new(callee.result, callee.parameters);
        let values = self.values(arguments);
        self.range(opcode, Symbol::Method(class, callee.name, proto), &values);
    }

    /// Compiles a condition and two arms.
    pub fn either_arm(&mut self, parts: &[Node], mut arm: impl FnMut(&mut Self, &Node)) {
        let otherwise = self.code.label();
        let end = self.code.label();
        self.branch(&parts[0], false, otherwise);
        arm(self, &parts[1]);
        if !parts[2].is_empty_block() {
            self.code.goto(end);
        }
        self.code.bind(otherwise);
        arm(self, &parts[2]);
        self.code.bind(end);
    }

    /// Jumps if a condition is `wanted`.
    pub fn branch(&mut self, condition: &Node, wanted: bool, target: Label) {
        let parts = &condition.children;
        let free = self.free;
        match condition.op {
            Op::Both | Op::Either => {
                // The value of the first condition that decides the whole.
                let decisive = condition.op == Op::Either;
                let next = self.code.label();
                let decided = if decisive == wanted { target } else { next };
                self.branch(&parts[0], decisive, decided);
                self.branch(&parts[1], wanted, target);
                self.code.bind(next);
            }
            Op::InstanceOf(class) => {
                let class = Some(Symbol::Type(class));
                self.unary(opcode::INSTANCE_OF, class, condition, SCRATCH[0]);
                let test = opcode::IF_EQZ + u16::from(wanted);
                self.code.emit_branch(test, SCRATCH[0], target);
            }
            Op::Compare(how) => self.compare(how, parts, wanted, target),
            op => unreachable!("{op:?} is not a condition"),
        }
        self.free = free;
    }

    fn compare(&mut self, how: Compare, operands: &[Node], wanted: bool, target: Label) {
        let ty = operands[0].ty;
        let test = how as u16 ^ u16::from(!wanted);
        // A NaN must give the order that makes the comparison false.
        let nan_is_greater = u16::from(matches!(how, Compare::Lt | Compare::Le));
        let ordering = match ty {
            "J" => Some(opcode::CMP_LONG),
            "F" => Some(opcode::CMPL_FLOAT + nan_is_greater),
            "D" => Some(opcode::CMPL_DOUBLE + nan_is_greater),
            _ => None,
        };
        let a = self.value(&operands[0]);
        if let Some(ordering) = ordering {
            let b = self.value(&operands[1]);
            self.code.emit(ordering, SCRATCH[0], &[a | b << 8]);
            self.code
                .emit_branch(opcode::IF_EQZ + test, SCRATCH[0], target);
        } else if operands[1].op == Op::Constant(0) {
            self.code.emit_branch(opcode::IF_EQZ + test, a, target);
        } else {
            let b = self.value(&operands[1]);
            let a = self.low(ty, a, SCRATCH[0]);
            let b = self.low(ty, b, SCRATCH[1]);
            self.code
                .emit_branch(opcode::IF_EQ + test, a | b << 4, target);
        }
    }
}

//! The value that each register of the bytecode holds at the point being built.

use dex_format::descriptor;
use dex_format::ir::{Code, Insn, Pc, Reg};
use dex_runtime::{Basic, ClassRef, Value};
use dex_verifier::{Kind, defined_reg};

use super::Builder;
use crate::ssa::{Blk, Graph, Math, Op, RefType, Ty, Val};

/// `None` for a register that holds nothing usable, or a zero that may yet be read as any type.
pub fn type_of(kind: Kind) -> Option<Ty> {
    match kind {
        Kind::Undefined | Kind::Zero => None,
        Kind::Const | Kind::Int => Some(Ty::Int),
        Kind::Float => Some(Ty::Float),
        Kind::WideConst | Kind::Long => Some(Ty::Long),
        Kind::Double => Some(Ty::Double),
        Kind::Ref => Some(Ty::Ref),
    }
}

/// Whether any instruction writes each register.
pub fn find_written(code: &Code) -> Vec<bool> {
    let count = usize::from(code.registers);
    // The extra one is for the second half of a wide value.
    let mut is_written = vec![false; count + 1];
    for (register, is_wide) in code.insns.iter().filter_map(defined_reg) {
        let first = register.index();
        if first < count {
            is_written[first..=first + usize::from(is_wide)].fill(true);
        }
    }
    is_written
}

impl Graph {
    /// A register's value as the type that an instruction reads it as. Only constants, and merges
    /// of constants, change type.
    pub(super) fn retype(&mut self, block: Blk, value: Val, ty: Ty) -> Val {
        match (self.bits(value), self[value].ty) {
            (_, own) if own == ty => value,
            (Some(bits), _) if ty != Ty::Ref => self.constant(ty, bits),
            // The bytecode verifier lets only a zero pass as both a reference and a number.
            (_, own) if own == Ty::Ref || ty == Ty::Ref => self.constant(ty, Value(0)),
            _ => self.pure(block, Op::Math(Math::Bits), ty, &[value]),
        }
    }
}

impl Builder<'_, '_> {
    pub(super) fn get(&mut self, register: Reg, ty: Ty) -> Val {
        let value = self.registers[register.index()];
        self.shared.graph.retype(self.block, value, ty)
    }

    /// The type of what a register holds, before any instruction reads it as another.
    pub(super) fn held_type(&self, register: Reg) -> Ty {
        self.shared.graph[self.registers[register.index()]].ty
    }

    /// An instruction must write its register only after its last guard or safepoint, whose state
    /// needs the old value.
    pub(super) fn set(&mut self, register: Reg, value: Val) {
        self.registers[register.index()] = value;
    }

    /// Gives the result of the current instruction to the `move-result` after it, if there is one.
    pub(super) fn set_result(&mut self, result: Val) {
        if let Insn::MoveResult { dst, .. } = self.body.code.insns[self.pc.index() + 1] {
            self.set(dst, result);
        }
    }

    /// Gives a register the type that a proof shows. This must be done wherever the bytecode
    /// verifier narrows the type of a register, because the instructions that follow then rely on
    /// it.
    pub(super) fn narrow_register(&mut self, register: Reg, claim: RefType, proof: Val) {
        let object = self.registers[register.index()];
        // A zero may still be read as a number.
        if self.shared.graph[object].ty == Ty::Ref {
            self.registers[register.index()] = self.view(object, claim, proof);
        }
    }

    pub(super) fn set_arguments(&mut self, arguments: &[Val]) {
        let mut register = self.body.code.registers - self.body.code.ins;
        for (&value, ty) in arguments.iter().zip(self.method.parameters()) {
            self.set(Reg(register), value);
            register = register.wrapping_add(1 + u16::from(ty.is_wide()));
        }
    }

    /// Starts a method that is entered by a call.
    pub(super) fn take_arguments(&mut self) {
        let method = self.method;
        let receiver = (!method.is_static()).then(|| method.class().descriptor);
        let parameters = descriptor::parameters(method.signature);
        let mut arguments = Vec::new();
        for (index, descriptor) in (0..).zip(receiver.into_iter().chain(parameters)) {
            let argument = self.push(Op::Argument(index), Ty::of(Basic::of(descriptor)), &[]);
            self.declare(argument, descriptor);
            arguments.push(argument);
        }
        if receiver.is_some() {
            self.declare_receiver(arguments[0]);
        }
        self.set_arguments(&arguments);
    }

    /// Starts a loop that is entered from the interpreter, with the registers that are live there.
    pub(super) fn take_registers(&mut self, pc: Pc) {
        let code = &self.body.code;
        let kinds = self.body.typing.kinds_at(code, pc);
        let first_argument = Reg(code.registers - code.ins);
        for register in self.body.liveness().live_at(code, pc).iter() {
            let Some(ty) = type_of(kinds[register.index()]) else {
                continue;
            };
            let value = self.push(Op::Register(register), ty, &[]);
            self.set(register, value);
            let was_receiver = !self.method.is_static() && register == first_argument;
            if was_receiver && !self.is_written[register.index()] {
                self.declare_receiver(value);
            }
        }
    }

    fn declare_receiver(&mut self, receiver: Val) {
        let class = self.method.class();
        self.graph()[receiver].ref_type = RefType::instance_of(class);
    }

    /// Notes a value's declared type where that says what its class is. Other classes would not
    /// help, and an interface proves nothing.
    pub(super) fn declare(&mut self, value: Val, descriptor: &str) {
        self.declare_as_in(self.method.class(), value, descriptor);
    }

    /// The same, for the type of a member of `owner`. An accessor's loader need not agree with that
    /// class's on what the name means.
    pub(super) fn declare_as_in(&mut self, owner: ClassRef, value: Val, descriptor: &str) {
        if Basic::of(descriptor) == Basic::Object
            && let Some(class) = self.class_seen_by(owner, descriptor)
            && class.is_exact()
        {
            self.graph()[value].ref_type = RefType::within(class);
        }
    }

    /// A class that is already loaded, as this method sees it.
    pub(super) fn loaded_class(&self, descriptor: &str) -> Option<ClassRef> {
        self.class_seen_by(self.method.class(), descriptor)
    }

    pub(super) fn class_seen_by(&self, user: ClassRef, descriptor: &str) -> Option<ClassRef> {
        let loader = user.loader;
        match loader.loaded(descriptor) {
            None if loader.is_plain() => self.shared.vm.boot_loader().loaded(descriptor),
            found => found,
        }
    }
}

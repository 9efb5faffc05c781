//! One instruction at a time.

use cranelift_codegen::ir::condcodes::IntCC;
use dex_format::ir::{BinOp, CmpOp, Insn, Num, Reg, UnOp};
use dex_runtime::dynamic::Linked;
use dex_runtime::heap::RootCell;
use dex_runtime::verifier::Kind;
use dex_runtime::{Basic, ClassRef};

use super::Builder;
use crate::Declined;
use crate::ssa::{Check, Fault, Op, RefType, Ty, Val};

impl Builder<'_, '_> {
    pub(super) fn instruction(&mut self) -> Result<(), Declined> {
        self.check_unproved_uses();
        // What cannot be compiled yet, because the interpreter has not resolved it, is left to the
        // interpreter.
        if self
            .translate(&self.body.code.insns[self.pc.index()])?
            .is_none()
        {
            self.deoptimise();
        }
        Ok(())
    }

    fn translate(&mut self, insn: &'static Insn) -> Result<Option<()>, Declined> {
        match *insn {
            Insn::Invoke { .. } | Insn::InvokePolymorphic { .. } | Insn::InvokeCustom { .. } => {
                self.invoke(insn)
            }
            Insn::Unreachable => Err(Declined::new("control runs off the end of its code")),
            _ => Ok(self.simple(insn)),
        }
    }

    fn simple(&mut self, insn: &'static Insn) -> Option<()> {
        let method = self.method;
        match *insn {
            // The call or the throw before these has done their work.
            Insn::Nop | Insn::MoveResult { .. } | Insn::MoveException { .. } => {}
            Insn::Move { dst, src, .. } => self.set(dst, self.registers[src.index()]),
            Insn::Const { dst, value } => self.define(dst, |this| this.g().int(value)),
            Insn::ConstWide { dst, value } => {
                self.define(dst, |this| this.g().integer(Ty::Long, value))
            }
            Insn::ConstString { dst, string } => {
                let (vm, pool) = (self.shared.vm, method.pool());
                let value = match pool.resolved_string(vm.heap.memory, string) {
                    Some(cell) => self.object(cell, vm.known().string),
                    None if self.prunes() => return None,
                    None => self.allocate(
                        Op::Intern(pool.string_cell(vm, string)?),
                        vm.known().string,
                        &[],
                    ),
                };
                self.set(dst, value);
            }
            Insn::ConstClass { dst, ty } => {
                let class = method.resolved_type(ty)?;
                let id = self.g().class_id(class);
                self.define(dst, |this| this.mirror(id));
            }
            Insn::ConstMethodHandle { dst, .. } | Insn::ConstMethodType { dst, .. } => {
                let Linked::Constant(cell) = self.shared.vm.sites.linked(method, self.pc)? else {
                    return None;
                };
                self.define(dst, |this| this.object_in(cell));
            }
            Insn::ReturnVoid => self.finish(None),
            Insn::Return { src, .. } => {
                let result = self.get(src, Ty::of(method.result));
                self.finish(Some(result));
            }
            Insn::Throw { exception } => {
                let exception = self.get(exception, Ty::Ref);
                self.check_not_null(exception);
                self.throw(exception);
            }
            Insn::Goto { target } => self.go_to(target),
            Insn::If { cond, a, b, target } => self.branch(cond, a, Some(b), target),
            Insn::IfZero { cond, a, target } => self.branch(cond, a, None, target),
            Insn::Switch { key, ref cases } => self.switch(key, cases),
            Insn::Cmp { op, dst, a, b } => {
                let ty = match op {
                    CmpOp::Long => Ty::Long,
                    CmpOp::FloatL | CmpOp::FloatG => Ty::Float,
                    CmpOp::DoubleL | CmpOp::DoubleG => Ty::Double,
                };
                let args = [self.get(a, ty), self.get(b, ty)];
                self.define(dst, |this| this.pure(Op::Compare(op), Ty::Int, &args));
            }
            Insn::Unary { op, dst, src } => {
                let (from, to) = match op {
                    UnOp::Neg(ty) | UnOp::Not(ty) => (ty, ty),
                    UnOp::Convert(from, to) => (from, to),
                    UnOp::IntToByte | UnOp::IntToChar | UnOp::IntToShort => (Num::Int, Num::Int),
                };
                let operand = self.get(src, from.into());
                self.define(dst, |this| this.pure(Op::Unary(op), to.into(), &[operand]));
            }
            Insn::Binary { op, ty, dst, a, b } => {
                let shifts = matches!(op, BinOp::Shl | BinOp::Shr | BinOp::Ushr);
                let (a, b) = (
                    self.get(a, ty.into()),
                    self.get(b, if shifts { Ty::Int } else { ty.into() }),
                );
                self.define(dst, |this| this.arithmetic(op, a, b));
            }
            Insn::BinaryLit {
                op,
                dst,
                a,
                literal,
            } => {
                let (a, b) = (self.get(a, Ty::Int), self.g().int(literal));
                self.define(dst, |this| {
                    if op == BinOp::Rsub {
                        this.arithmetic(BinOp::Sub, b, a)
                    } else {
                        this.arithmetic(op, a, b)
                    }
                });
            }
            _ => return self.object_instruction(insn),
        }
        Some(())
    }

    /// Writes a register once the value has been made, so that guards on the way see the old one.
    pub(super) fn define(&mut self, register: Reg, make: impl FnOnce(&mut Self) -> Val) {
        let value = make(self);
        self.set(register, value);
    }

    /// Gives the result of the current instruction to the `move-result` after it, if there is one.
    pub(super) fn set_result(&mut self, result: Val) {
        if let Insn::MoveResult { dst, .. } = self.body.code.insns[self.pc.index() + 1] {
            self.set(dst, result);
        }
    }

    /// Whether what the current instruction writes is a `float` or a `double`.
    pub(super) fn writes_floating(&self) -> bool {
        matches!(
            self.body.typing.result_kind(self.pc),
            Kind::Float | Kind::Double
        )
    }

    fn finish(&mut self, result: Option<Val>) {
        let has_final_fields = || {
            self.method
                .class()
                .fields
                .iter()
                .any(|field| field.is_final() && !field.is_static())
        };
        if !crate::backend::STRONGLY_ORDERED && self.method.is_constructor() && has_final_fields() {
            self.push(Op::Publish, Ty::Void, &[]);
        }
        if self.is_open {
            self.ends.returns.push((self.block, result));
        }
        self.close();
    }

    fn arithmetic(&mut self, op: BinOp, a: Val, b: Val) -> Val {
        let (ty, block) = (self.g()[a].ty, self.block);
        if matches!(op, BinOp::Div | BinOp::Rem) && ty.is_integer() {
            let divides = self.g().test_const(block, IntCC::NotEqual, b, 0);
            let proof = self.check(divides, Fault::Divide, &[]);
            return self.shared.graph.divide(self.block, op, [a, b], proof);
        }
        self.pure(Op::Binary(op), ty, &[a, b])
    }

    /// The object in a cell, which is of exactly this class.
    pub(super) fn object(&mut self, cell: RootCell, class: ClassRef) -> Val {
        let value = self.push(Op::Object(cell), Ty::Ref, &[]);
        self.g()[value].ref_type = RefType::exactly(class);
        value
    }

    /// The `java.lang.Class` of the class with this id.
    pub(super) fn mirror(&mut self, id: Val) -> Val {
        let (vm, constant) = (self.shared.vm, self.g().class_constant(id));
        if let Some(cell) = constant
            .map(|class| class.mirror_cell())
            .filter(|cell| !cell.get(vm.heap.memory).is_null())
        {
            return self.object(cell, vm.known().class);
        }
        let mirror = self.safepoint(Op::Mirror, Ty::Ref, &[id]);
        self.g()[mirror].ref_type = RefType::exactly(vm.known().class);
        mirror
    }

    /// A class that is already loaded, as this method sees it.
    pub(super) fn loaded_class(&self, descriptor: &str) -> Option<ClassRef> {
        let loader = self.method.class().loader;
        let from_boot = || {
            self.shared
                .vm
                .boot_loader()
                .loaded(descriptor)
                .filter(|_| loader.is_plain())
        };
        loader.loaded(descriptor).or_else(from_boot)
    }

    /// Notes a value's declared type where that says what its class is. Others would not help, or
    /// (interfaces) prove nothing.
    pub(super) fn declare(&mut self, value: Val, descriptor: &str) -> Val {
        if Basic::of(descriptor) == Basic::Object
            && let Some(class) = self
                .loaded_class(descriptor)
                .filter(|class| class.is_exact())
        {
            self.g()[value].ref_type = RefType::within(class);
        }
        value
    }

    /// The checks that a missing class made the verifier leave to run time. The interpreter deals
    /// with a failure.
    fn check_unproved_uses(&mut self) {
        for unproved in self.body.typing.guards_at(self.pc) {
            let class = self.loaded_class(&unproved.descriptor);
            if class.is_some_and(|class| class.is_interface()) {
                continue;
            }
            let (object, block) = (self.get(unproved.reg, Ty::Ref), self.block);
            let passes = match class {
                Some(class) => self.is_instance_or_null(object, class),
                None => self.g().test_const(block, IntCC::Equal, object, 0),
            };
            let proof = self.guard(Check::Type, passes);
            let claim = class.map(RefType::within).unwrap_or_default();
            self.narrow_register(unproved.reg, claim, proof);
        }
    }
}

//! One instruction at a time.

use cranelift_codegen::ir::condcodes::IntCC;
use dex_format::ir::{BinOp, CmpOp, Insn, Num, Reg, UnOp};
use dex_runtime::dynamic::Linked;

use super::edges::Arrival;
use super::{Builder, Unbuilt};
use crate::Declined;
use crate::machine::STRONGLY_ORDERED;
use crate::ssa::{Check, Fault, Op, RefType, Ty, Val, is_shift};

impl Builder<'_, '_> {
    pub(super) fn instruction(&mut self) -> Result<(), Declined> {
        self.check_unproved_uses();
        match self.translate(&self.body.code.insns[self.pc.index()]) {
            Ok(()) => {}
            Err(Unbuilt::Unresolved) => self.deoptimise(),
            Err(Unbuilt::Declined(declined)) => return Err(declined),
        }
        Ok(())
    }

    fn translate(&mut self, insn: &'static Insn) -> Result<(), Unbuilt> {
        match *insn {
            // The call or the throw before these has done their work.
            Insn::Nop | Insn::MoveResult { .. } | Insn::MoveException { .. } => {}
            Insn::Move { dst, src, .. } => self.set(dst, self.registers[src.index()]),
            Insn::Const { dst, .. }
            | Insn::ConstWide { dst, .. }
            | Insn::ConstString { dst, .. }
            | Insn::ConstClass { dst, .. }
            | Insn::ConstMethodHandle { dst, .. }
            | Insn::ConstMethodType { dst, .. } => {
                let value = self.constant(insn).ok_or(Unbuilt::Unresolved)?;
                self.set(dst, value);
            }
            Insn::ReturnVoid => self.finish(None),
            Insn::Return { src, .. } => {
                let result = self.get(src, Ty::of(self.method.result));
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
            Insn::Cmp { op, dst, a, b } => self.compare(op, dst, a, b),
            Insn::Unary { op, dst, src } => self.unary(op, dst, src),
            Insn::Binary { op, ty, dst, a, b } => {
                let a = self.get(a, ty.into());
                let b = self.get(b, if is_shift(op) { Ty::Int } else { ty.into() });
                self.binary(op, dst, a, b);
            }
            Insn::BinaryLit {
                op,
                dst,
                a,
                literal,
            } => self.binary_with_literal(op, dst, a, literal),
            Insn::Invoke { .. } | Insn::InvokePolymorphic { .. } | Insn::InvokeCustom { .. } => {
                self.invoke(insn)?
            }
            Insn::Unreachable => {
                return Err(Declined::new("control runs off the end of its code").into());
            }
            _ => self.object_instruction(insn)?,
        }
        Ok(())
    }

    /// The value of a `const` instruction; `None` if it is left to the interpreter.
    fn constant(&mut self, insn: &Insn) -> Option<Val> {
        let vm = self.shared.vm;
        match *insn {
            Insn::Const { value, .. } => Some(self.graph().int(value)),
            Insn::ConstWide { value, .. } => Some(self.graph().integer(Ty::Long, value)),
            Insn::ConstString { string, .. } => {
                let pool = self.method.pool();
                let class = vm.known().string;
                match pool.resolved_string(vm.heap.memory, string) {
                    Some(cell) => Some(self.object(cell, class)),
                    None if self.prunes() => None,
                    None => {
                        let cell = pool.string_cell(vm, string)?;
                        Some(self.allocate(Op::Intern(cell), class, &[]))
                    }
                }
            }
            Insn::ConstClass { ty, .. } => {
                let class = self.method.resolved_type(ty)?;
                Some(self.mirror_of(class))
            }
            // A method handle or a method type.
            _ => match vm.sites.linked(self.method, self.pc)? {
                Linked::Constant(cell) => Some(self.object_in(cell)),
                Linked::Call(_) => None,
            },
        }
    }

    /// Returns from the method.
    fn finish(&mut self, result: Option<Val>) {
        if !STRONGLY_ORDERED && self.may_set_final_fields() {
            self.push(Op::Publish, Ty::Void, &[]);
        }
        if self.is_open {
            self.ends.returns.push(Arrival {
                block: self.block,
                values: Vec::from_iter(result),
            });
        }
        self.close();
    }

    fn may_set_final_fields(&self) -> bool {
        let mut fields = self.method.class().fields.iter();
        self.method.is_constructor() && fields.any(|field| field.is_final() && !field.is_static())
    }

    fn compare(&mut self, op: CmpOp, dst: Reg, a: Reg, b: Reg) {
        let ty = match op {
            CmpOp::Long => Ty::Long,
            CmpOp::FloatL | CmpOp::FloatG => Ty::Float,
            CmpOp::DoubleL | CmpOp::DoubleG => Ty::Double,
        };
        let args = [self.get(a, ty), self.get(b, ty)];
        let order = self.pure(Op::Compare(op), Ty::Int, &args);
        self.set(dst, order);
    }

    fn unary(&mut self, op: UnOp, dst: Reg, src: Reg) {
        let (from, to) = match op {
            UnOp::Neg(ty) | UnOp::Not(ty) => (ty, ty),
            UnOp::Convert(from, to) => (from, to),
            UnOp::IntToByte | UnOp::IntToChar | UnOp::IntToShort => (Num::Int, Num::Int),
        };
        let operand = self.get(src, from.into());
        let result = self.pure(Op::Unary(op), to.into(), &[operand]);
        self.set(dst, result);
    }

    fn binary_with_literal(&mut self, op: BinOp, dst: Reg, a: Reg, literal: i32) {
        let a = self.get(a, Ty::Int);
        let literal = self.graph().int(literal);
        match op {
            BinOp::Rsub => self.binary(BinOp::Sub, dst, literal, a),
            _ => self.binary(op, dst, a, literal),
        }
    }

    fn binary(&mut self, op: BinOp, dst: Reg, a: Val, b: Val) {
        let ty = self.graph()[a].ty;
        let result = if matches!(op, BinOp::Div | BinOp::Rem) && ty.is_integer() {
            let divides = self.test_const(IntCC::NotEqual, b, 0);
            let proof = self.check(divides, Fault::Divide, &[]);
            self.shared.graph.divide(self.block, op, [a, b], proof)
        } else {
            self.pure(Op::Binary(op), ty, &[a, b])
        };
        self.set(dst, result);
    }

    /// The checks that a missing class made the verifier leave to run time. The interpreter deals
    /// with a failure.
    fn check_unproved_uses(&mut self) {
        for unproved in self.body.typing.guards_at(self.pc) {
            let class = self.loaded_class(&unproved.descriptor);
            if class.is_some_and(|class| class.is_interface()) {
                continue;
            }
            let object = self.get(unproved.reg, Ty::Ref);
            let passes = match class {
                Some(class) => self.is_instance_or_null(object, class),
                None => self.test_const(IntCC::Equal, object, 0),
            };
            let proof = self.guard(Check::Type, passes);
            let claim = class.map(RefType::within).unwrap_or_default();
            self.narrow_register(unproved.reg, claim, proof);
        }
    }
}

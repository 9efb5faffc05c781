//! Arithmetic, on scalars and on vectors.

use cranelift_codegen::ir::condcodes::{CondCode, FloatCC, IntCC};
use cranelift_codegen::ir::types::{I8, I16, I32, I64};
use cranelift_codegen::ir::{InstBuilder, Type, Value};
use dex_format::ir::{BinOp, CmpOp, UnOp};
use smallvec::SmallVec;

use super::Lowerer;
use super::values::machine_type;
use crate::callbacks::direct;
use crate::ssa::{Math, Op, Range, Ty, Val};

impl Lowerer<'_, '_> {
    pub(super) fn arithmetic(&mut self, node: Val) -> Value {
        let ty = machine_type(self.graph[node].ty);
        if self.graph[node].op == Op::Select {
            return self.select(node, ty);
        }
        let mut args = SmallVec::<[Value; 3]>::new();
        for &arg in &self.graph[node].args {
            args.push(self.value(arg));
        }
        match self.graph[node].op {
            Op::Binary(op) if ty.lane_type().is_float() => {
                self.floating(node, op, args[0], args[1])
            }
            Op::Binary(op) => self.integer(node, op, args[0], args[1]),
            Op::Unary(op) => self.unary(node, op, ty, args[0]),
            Op::Math(op) => self.math(op, ty, &args),
            Op::Compare(op) => self.compare(op, args[0], args[1]),
            Op::Test(cond) => self.ins().icmp(cond, args[0], args[1]),
            Op::FloatTest(cond) => self.float_test(cond, ty, args[0], args[1]),
            Op::Lanes(op) => self.lanes(op, ty, &args),
            other => unreachable!("{other:?} is not arithmetic"),
        }
    }

    fn float_test(&mut self, cond: FloatCC, ty: Type, a: Value, b: Value) -> Value {
        let is_order_or_nan = matches!(
            cond,
            FloatCC::UnorderedOrLessThan
                | FloatCC::UnorderedOrLessThanOrEqual
                | FloatCC::UnorderedOrGreaterThan
                | FloatCC::UnorderedOrGreaterThanOrEqual
        );
        // Cranelift has no such comparisons of vectors for aarch64.
        if is_order_or_nan && ty.is_vector() {
            let opposite = self.ins().fcmp(cond.complement(), a, b);
            return self.ins().bnot(opposite);
        }
        self.ins().fcmp(cond, a, b)
    }

    fn select(&mut self, node: Val, ty: Type) -> Value {
        let constants = [1, 2].map(|position| self.graph.number(self.graph[node].args[position]));
        if constants == [Some(1), Some(0)] {
            let condition = self.arg(node, 0);
            return self.ins().uextend(ty, condition);
        }
        let a = self.arg(node, 1);
        let b = self.arg(node, 2);
        let condition = self.arg(node, 0);
        if !ty.is_vector() {
            return self.ins().select(condition, a, b);
        }
        let mask = self.bitcast(condition, ty);
        self.ins().bitselect(mask, a, b)
    }

    fn floating(&mut self, node: Val, op: BinOp, a: Value, b: Value) -> Value {
        match op {
            BinOp::Add => self.ins().fadd(a, b),
            BinOp::Sub => self.ins().fsub(a, b),
            BinOp::Mul => self.ins().fmul(a, b),
            BinOp::Div => self.ins().fdiv(a, b),
            _ => self.floating_remainder(node),
        }
    }

    fn floating_remainder(&mut self, node: Val) -> Value {
        let ty = self.graph[node].ty;
        let function = match ty {
            Ty::Float => direct::float_remainder,
            _ => direct::double_remainder,
        };
        let args = [0, 1].map(|position| self.word(self.graph[node].args[position]));
        let result = self.call_directly(function as *const (), &args);
        self.unpack(result, ty)
    }

    fn integer(&mut self, node: Val, op: BinOp, a: Value, b: Value) -> Value {
        let ins = self.ins();
        match op {
            BinOp::Add => ins.iadd(a, b),
            BinOp::Sub => ins.isub(a, b),
            BinOp::Rsub => ins.isub(b, a),
            BinOp::Mul => ins.imul(a, b),
            BinOp::And => ins.band(a, b),
            BinOp::Or => ins.bor(a, b),
            BinOp::Xor => ins.bxor(a, b),
            BinOp::Shl => ins.ishl(a, b),
            BinOp::Shr => ins.sshr(a, b),
            BinOp::Ushr => ins.ushr(a, b),
            BinOp::Rem => ins.srem(a, b),
            BinOp::Div => self.divide(node, a, b),
        }
    }

    /// The least integer over -1 would trap, where Java wraps.
    fn divide(&mut self, node: Val, a: Value, b: Value) -> Value {
        let range = |position: usize| self.graph[self.graph[node].args[position]].range;
        let least = Range::of(self.graph[node].ty).low;
        let may_overflow = range(0).low <= least && range(1).contains(-1);
        if !may_overflow {
            return self.ins().sdiv(a, b);
        }
        let negates = self.new_cold_block();
        let divides = self.new_block();
        let done = self.new_block();
        let ty = self.type_of(a);
        let result = self.builder.append_block_param(done, ty);
        let is_minus_one = self.ins().icmp_imm_s(IntCC::Equal, b, -1);
        self.ins().brif(is_minus_one, negates, &[], divides, &[]);

        self.enter(negates);
        let negated = self.ins().ineg(a);
        self.ins().jump(done, &[negated.into()]);

        self.enter(divides);
        let quotient = self.ins().sdiv(a, b);
        self.ins().jump(done, &[quotient.into()]);

        self.enter(done);
        result
    }

    fn unary(&mut self, node: Val, op: UnOp, to: Type, a: Value) -> Value {
        match op {
            UnOp::Neg(_) if to.lane_type().is_float() => self.ins().fneg(a),
            UnOp::Neg(_) => self.ins().ineg(a),
            UnOp::Not(_) => self.ins().bnot(a),
            UnOp::IntToChar => self.ins().band_imm_u(a, 0xFFFF),
            UnOp::IntToByte | UnOp::IntToShort => {
                let narrow = if op == UnOp::IntToByte { I8 } else { I16 };
                let low = self.ins().ireduce(narrow, a);
                self.ins().sextend(I32, low)
            }
            UnOp::Convert(..) => self.convert(node, to, a),
        }
    }

    fn convert(&mut self, node: Val, to: Type, a: Value) -> Value {
        let from = self.type_of(a);
        let widens = to.bits() > from.bits();
        let is_never_negative = self.graph[self.graph[node].args[0]].range.low >= 0;
        match (from.is_float(), to.is_float()) {
            (false, false) if widens && is_never_negative => self.widen(a),
            (false, false) if widens => self.ins().sextend(I64, a),
            (false, false) => self.ins().ireduce(I32, a),
            (false, true) => self.ins().fcvt_from_sint(to, a),
            (true, false) => self.ins().fcvt_to_sint_sat(to, a),
            (true, true) if widens => self.ins().fpromote(to, a),
            (true, true) => self.ins().fdemote(to, a),
        }
    }

    fn math(&mut self, op: Math, ty: Type, args: &[Value]) -> Value {
        let is_float = ty.lane_type().is_float();
        let a = args[0];
        let ins = self.ins();
        let result = match op {
            Math::Min if is_float => ins.fmin(a, args[1]),
            Math::Max if is_float => ins.fmax(a, args[1]),
            Math::Abs if is_float => ins.fabs(a),
            Math::Min => ins.smin(a, args[1]),
            Math::Max => ins.smax(a, args[1]),
            Math::Abs => ins.iabs(a),
            Math::Sqrt => ins.sqrt(a),
            Math::Floor => ins.floor(a),
            Math::Ceil => ins.ceil(a),
            Math::Rint => ins.nearest(a),
            Math::Fma => ins.fma(a, args[1], args[2]),
            Math::MultiplyHigh => ins.smulhi(a, args[1]),
            Math::UnsignedMultiplyHigh => ins.umulhi(a, args[1]),
            Math::LeadingZeros => ins.clz(a),
            Math::TrailingZeros => ins.ctz(a),
            Math::BitCount => ins.popcnt(a),
            Math::ReverseBytes => ins.bswap(a),
            Math::RotateLeft => ins.rotl(a, args[1]),
            Math::Bits => return self.bitcast(a, ty),
        };
        // The counts of a `long` are `int`s.
        if self.type_of(result) == ty {
            result
        } else {
            self.ins().ireduce(ty, result)
        }
    }

    fn compare(&mut self, op: CmpOp, a: Value, b: Value) -> Value {
        let (greater, less) = match op {
            CmpOp::Long => (
                self.ins().icmp(IntCC::SignedGreaterThan, a, b),
                self.ins().icmp(IntCC::SignedLessThan, a, b),
            ),
            CmpOp::FloatL | CmpOp::DoubleL => (
                self.ins().fcmp(FloatCC::GreaterThan, a, b),
                self.ins().fcmp(FloatCC::UnorderedOrLessThan, a, b),
            ),
            CmpOp::FloatG | CmpOp::DoubleG => (
                self.ins().fcmp(FloatCC::UnorderedOrGreaterThan, a, b),
                self.ins().fcmp(FloatCC::LessThan, a, b),
            ),
        };
        let difference = self.ins().isub(greater, less);
        self.ins().sextend(I32, difference)
    }
}

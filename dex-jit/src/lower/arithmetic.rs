//! Arithmetic, on scalars and on vectors.

use cranelift_codegen::ir::condcodes::{CondCode, FloatCC, IntCC};
use cranelift_codegen::ir::types::{self, I8X16, I32, I64};
use cranelift_codegen::ir::{InstBuilder, Type, Value};
use dex_format::ir::{BinOp, CmpOp, UnOp};

use super::{Lowerer, machine_type};
use crate::routines;
use crate::ssa::{Lanes, Math, Op, Ty, Val};

impl Lowerer<'_, '_> {
    pub(super) fn arithmetic(&mut self, node: Val) -> Value {
        let ty = machine_type(self.graph[node].ty);
        if self.graph[node].op == Op::Select {
            return self.select(node, ty);
        }
        let args: smallvec::SmallVec<[Value; 3]> = self.graph[node]
            .args
            .iter()
            .map(|&arg| self.value(arg))
            .collect();
        match self.graph[node].op {
            Op::Binary(op) if ty.lane_type().is_float() => {
                self.floating(node, op, args[0], args[1])
            }
            Op::Binary(op) => self.integer(node, op, args[0], args[1]),
            Op::Unary(op) => self.unary(node, op, ty, args[0]),
            Op::Math(op) => self.math(op, ty, &args),
            Op::Compare(op) => self.compare(op, args[0], args[1]),
            Op::Test(cond) => self.b.ins().icmp(cond, args[0], args[1]),
            // Cranelift has no such comparisons of vectors for aarch64.
            Op::FloatTest(
                cond @ (FloatCC::UnorderedOrLessThan
                | FloatCC::UnorderedOrLessThanOrEqual
                | FloatCC::UnorderedOrGreaterThan
                | FloatCC::UnorderedOrGreaterThanOrEqual),
            ) if ty.is_vector() => {
                let opposite = self.b.ins().fcmp(cond.complement(), args[0], args[1]);
                self.b.ins().bnot(opposite)
            }
            Op::FloatTest(cond) => self.b.ins().fcmp(cond, args[0], args[1]),
            Op::Lanes(op) => self.lanes(op, ty, &args),
            other => unreachable!("{other:?} is not arithmetic"),
        }
    }

    fn select(&mut self, node: Val, ty: Type) -> Value {
        let constants = [1, 2].map(|position| self.graph.number(self.graph[node].args[position]));
        if constants == [Some(1), Some(0)] {
            let condition = self.arg(node, 0);
            return self.b.ins().uextend(ty, condition);
        }
        let (a, b, condition) = (self.arg(node, 1), self.arg(node, 2), self.arg(node, 0));
        if !ty.is_vector() {
            return self.b.ins().select(condition, a, b);
        }
        let mask = self.bitcast(condition, ty);
        self.b.ins().bitselect(mask, a, b)
    }

    fn floating(&mut self, node: Val, op: BinOp, a: Value, b: Value) -> Value {
        match op {
            BinOp::Add => self.b.ins().fadd(a, b),
            BinOp::Sub => self.b.ins().fsub(a, b),
            BinOp::Mul => self.b.ins().fmul(a, b),
            BinOp::Div => self.b.ins().fdiv(a, b),
            _ => {
                let ty = self.graph[node].ty;
                let routine = if ty == Ty::Float {
                    routines::float_remainder
                } else {
                    routines::double_remainder
                };
                let args = [0, 1].map(|position| self.word(self.graph[node].args[position]));
                let result = self.call_directly(routine as *const (), &args);
                self.unpack(result, ty)
            }
        }
    }

    fn integer(&mut self, node: Val, op: BinOp, a: Value, b: Value) -> Value {
        let ins = self.b.ins();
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
        let [dividend, divisor] =
            [0, 1].map(|position| self.graph[self.graph[node].args[position]].range);
        if !divisor.contains(-1) || dividend.low > crate::ssa::Range::of(self.graph[node].ty).low {
            return self.b.ins().sdiv(a, b);
        }
        let (negates, divides, done, ty) = (
            self.new_block(true),
            self.new_block(false),
            self.new_block(false),
            self.type_of(a),
        );
        let quotient = self.b.append_block_param(done, ty);
        let is_minus_one = self.b.ins().icmp_imm_s(IntCC::Equal, b, -1);
        self.b.ins().brif(is_minus_one, negates, &[], divides, &[]);
        for block in [negates, divides] {
            self.enter(block);
            let result = if block == negates {
                self.b.ins().ineg(a)
            } else {
                self.b.ins().sdiv(a, b)
            };
            self.b.ins().jump(done, &[result.into()]);
        }
        self.enter(done);
        quotient
    }

    fn unary(&mut self, node: Val, op: UnOp, to: Type, a: Value) -> Value {
        let from = self.type_of(a);
        let narrow = |this: &mut Self, ty| this.b.ins().ireduce(ty, a);
        match op {
            UnOp::Neg(_) if to.lane_type().is_float() => self.b.ins().fneg(a),
            UnOp::Neg(_) => self.b.ins().ineg(a),
            UnOp::Not(_) => self.b.ins().bnot(a),
            UnOp::IntToChar => self.b.ins().band_imm_u(a, 0xFFFF),
            UnOp::IntToByte | UnOp::IntToShort => {
                let low = narrow(
                    self,
                    if op == UnOp::IntToByte {
                        types::I8
                    } else {
                        types::I16
                    },
                );
                self.b.ins().sextend(I32, low)
            }
            UnOp::Convert(..) => match (from.is_float(), to.is_float(), to.bits() > from.bits()) {
                (false, false, true) if self.graph[self.graph[node].args[0]].range.low >= 0 => {
                    self.widen(a)
                }
                (false, false, true) => self.b.ins().sextend(I64, a),
                (false, false, false) => narrow(self, I32),
                (false, true, _) => self.b.ins().fcvt_from_sint(to, a),
                (true, false, _) => self.b.ins().fcvt_to_sint_sat(to, a),
                (true, true, true) => self.b.ins().fpromote(to, a),
                (true, true, false) => self.b.ins().fdemote(to, a),
            },
        }
    }

    fn math(&mut self, op: Math, ty: Type, args: &[Value]) -> Value {
        let (is_float, a) = (ty.lane_type().is_float(), args[0]);
        let ins = self.b.ins();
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
            self.b.ins().ireduce(ty, result)
        }
    }

    fn compare(&mut self, op: CmpOp, a: Value, b: Value) -> Value {
        let (greater, less) = match op {
            CmpOp::Long => (
                self.b.ins().icmp(IntCC::SignedGreaterThan, a, b),
                self.b.ins().icmp(IntCC::SignedLessThan, a, b),
            ),
            CmpOp::FloatL | CmpOp::DoubleL => (
                self.b.ins().fcmp(FloatCC::GreaterThan, a, b),
                self.b.ins().fcmp(FloatCC::UnorderedOrLessThan, a, b),
            ),
            CmpOp::FloatG | CmpOp::DoubleG => (
                self.b.ins().fcmp(FloatCC::UnorderedOrGreaterThan, a, b),
                self.b.ins().fcmp(FloatCC::LessThan, a, b),
            ),
        };
        let difference = self.b.ins().isub(greater, less);
        self.b.ins().sextend(I32, difference)
    }

    /// Picks bytes from two vectors.
    fn shuffle(&mut self, ty: Type, a: Value, b: Value, byte: impl Fn(u8) -> u8) -> Value {
        let mask = self.b.func.dfg.immediates.push((0..16).map(byte).collect());
        let (a, b) = (self.bitcast(a, I8X16), self.bitcast(b, I8X16));
        let picked = self.b.ins().shuffle(a, b, mask);
        self.bitcast(picked, ty)
    }

    fn lanes(&mut self, op: Lanes, ty: Type, args: &[Value]) -> Value {
        let (a, from, lane) = (args[0], self.type_of(args[0]), ty.lane_type());
        match op {
            Lanes::Splat => {
                let scalar = if from == lane {
                    a
                } else {
                    self.b.ins().ireduce(lane, a)
                };
                self.b.ins().splat(ty, scalar)
            }
            Lanes::Widen {
                high: false,
                signed: true,
            } => self.b.ins().swiden_low(a),
            Lanes::Widen {
                high: true,
                signed: true,
            } => self.b.ins().swiden_high(a),
            Lanes::Widen {
                high: false,
                signed: false,
            } => self.b.ins().uwiden_low(a),
            Lanes::Widen {
                high: true,
                signed: false,
            } => self.b.ins().uwiden_high(a),
            Lanes::Truncate => {
                let size = lane.bytes() as u8;
                self.shuffle(ty, a, args[1], |byte| byte / size * 2 * size + byte % size)
            }
            Lanes::HighHalf => self.shuffle(ty, a, a, |byte| 8 + byte % 8 + byte / 8 * 16),
            Lanes::LowHalves => self.shuffle(ty, a, args[1], |byte| byte % 8 + byte / 8 * 16),
            Lanes::Extract(index) => self.b.ins().extractlane(a, index),
            Lanes::Insert(index) => self.b.ins().insertlane(a, args[1], index),
            Lanes::Convert => match (from, ty) {
                (types::F32X4, types::F64X2) => self.b.ins().fvpromote_low(a),
                (types::F64X2, types::F32X4) => self.b.ins().fvdemote(a),
                (types::I32X4, types::F64X2) => {
                    let wide = self.b.ins().swiden_low(a);
                    self.b.ins().fcvt_from_sint(ty, wide)
                }
                (types::F64X2, types::I32X4) => {
                    let zeros = self.b.func.dfg.constants.insert(vec![0; 16].into());
                    let (wide, zeros) = (
                        self.b.ins().fcvt_to_sint_sat(types::I64X2, a),
                        self.b.ins().vconst(types::I64X2, zeros),
                    );
                    self.b.ins().snarrow(wide, zeros)
                }
                _ if lane.is_float() => self.b.ins().fcvt_from_sint(ty, a),
                _ => self.b.ins().fcvt_to_sint_sat(ty, a),
            },
        }
    }
}

//! Folding of arithmetic, and of the shifts that make up a rotation.

use dex_format::ir::{BinOp, Num, UnOp};
use dex_runtime::execution::arithmetic;
use dex_runtime::{Basic, Value};

use super::exact_log2;
use crate::ssa::{Blk, Graph, Math, Op, Range, Ty, Val, is_shift};

/// `value << left` and `value >>> right`, which together may be a rotation.
struct Shifts {
    value: Val,
    left: Val,
    right: Val,
}

impl Graph {
    pub(super) fn fold_binary(
        &mut self,
        block: Blk,
        op: BinOp,
        ty: Ty,
        a: Val,
        b: Val,
    ) -> Option<Val> {
        if let Some(a) = self.bits(a)
            && let Some(b) = self.bits(b)
        {
            let result = arithmetic::binary(op, ty.num()?, a, b)?;
            return Some(self.constant(ty, result));
        }
        if ty.is_float() {
            return match op {
                BinOp::Div => self.fold_float_division(block, a, b),
                _ => None,
            };
        }
        let commutes = matches!(
            op,
            BinOp::Add | BinOp::Mul | BinOp::And | BinOp::Or | BinOp::Xor
        );
        if commutes && self.is_constant(a) {
            return Some(self.binary(block, op, b, a));
        }
        if let Some(constant) = self.number(b) {
            return self.fold_by_constant(block, op, a, constant);
        }
        match op {
            BinOp::Sub | BinOp::Xor if a == b => Some(self.integer(ty, 0)),
            BinOp::And | BinOp::Or if a == b => Some(a),
            BinOp::Add => self
                .gather_offsets(block, op, a, b)
                .or_else(|| self.fold_rotation(block, op, a, b)),
            BinOp::Sub => self.gather_offsets(block, op, a, b),
            BinOp::Or | BinOp::Xor => self.fold_rotation(block, op, a, b),
            _ => None,
        }
    }

    /// Makes `(x + 1) - (y + 3)` into `(x - y) + -2`, and likewise for a sum.
    fn gather_offsets(&mut self, block: Blk, op: BinOp, a: Val, b: Val) -> Option<Val> {
        let (left, left_offset) = self.split_offset(a);
        let (right, right_offset) = self.split_offset(b);
        if left_offset == 0 && right_offset == 0 {
            return None;
        }
        let rest = self.binary(block, op, left, right);
        let offset = match op {
            BinOp::Add => left_offset.wrapping_add(right_offset),
            _ => left_offset.wrapping_sub(right_offset),
        };
        Some(self.binary_const(block, BinOp::Add, rest, offset))
    }

    /// Dividing by a power of two is multiplying by its reciprocal, exactly.
    fn fold_float_division(&mut self, block: Blk, a: Val, b: Val) -> Option<Val> {
        const SIGN_AND_EXPONENT_BITS: u32 = 12;
        let ty = self[a].ty;
        let bits = self.bits(b)?;
        let divisor = match ty {
            Ty::Float => bits.float().into(),
            _ => bits.double(),
        };
        let is_power_of_two = divisor.to_bits() << SIGN_AND_EXPONENT_BITS == 0;
        let has_normal_reciprocal = (1e-30..1e30).contains(&divisor.abs());
        if !is_power_of_two || !has_normal_reciprocal {
            return None;
        }
        let reciprocal = match ty {
            Ty::Float => Value::from((1.0 / divisor) as f32),
            _ => Value::from(1.0 / divisor),
        };
        let reciprocal = self.constant(ty, reciprocal);
        Some(self.binary(block, BinOp::Mul, a, reciprocal))
    }

    fn fold_by_constant(&mut self, block: Blk, op: BinOp, a: Val, constant: i64) -> Option<Val> {
        let ty = self[a].ty;
        if self.changes_nothing(op, a, constant) {
            return Some(a);
        }
        if matches!(op, BinOp::Mul | BinOp::Div) && constant == -1 {
            return Some(self.pure(block, Op::Unary(UnOp::Neg(ty.num()?)), ty, &[a]));
        }
        if let Some((inner, combined)) = self.combine_constants(op, a, constant) {
            return Some(self.binary_const(block, op, inner, combined));
        }
        let is_never_negative = self[a].range.low >= 0;
        let (op, constant) = match (op, exact_log2(constant)) {
            _ if is_shift(op) && !(0..ty.width()).contains(&constant) => {
                (op, constant & (ty.width() - 1))
            }
            (BinOp::Sub, _) => (BinOp::Add, constant.wrapping_neg()),
            (BinOp::Mul, Some(log)) => (BinOp::Shl, log),
            (BinOp::Div, Some(log)) if is_never_negative => (BinOp::Shr, log),
            (BinOp::Rem, Some(_)) if is_never_negative => (BinOp::And, constant - 1),
            _ => return None,
        };
        Some(self.binary_const(block, op, a, constant))
    }

    /// Whether `a op constant` is always `a`.
    fn changes_nothing(&self, op: BinOp, a: Val, constant: i64) -> bool {
        match op {
            BinOp::Add | BinOp::Or | BinOp::Xor => constant == 0,
            BinOp::Shl | BinOp::Shr | BinOp::Ushr => constant == 0,
            BinOp::Mul | BinOp::Div => constant == 1,
            BinOp::And => {
                let is_low_bits = constant & constant.wrapping_add(1) == 0;
                constant == -1 || (is_low_bits && self[a].range.within(Range::new(0, constant)))
            }
            _ => false,
        }
    }

    /// If `a` is `x op k`, gives `x` and `k op constant`, for an operation that is associative.
    fn combine_constants(&self, op: BinOp, a: Val, constant: i64) -> Option<(Val, i64)> {
        let (inner, other) = self.operand_and_constant(a, op)?;
        let combined = match op {
            BinOp::Add => other.wrapping_add(constant),
            BinOp::Mul => other.wrapping_mul(constant),
            BinOp::And => other & constant,
            _ => return None,
        };
        Some((inner, combined))
    }

    /// `x << n` and `x >>> (bits - n)`, joined by `op`.
    fn fold_rotation(&mut self, block: Blk, op: BinOp, a: Val, b: Val) -> Option<Val> {
        let ty = self[a].ty;
        let Shifts { value, left, right } = self.shifts(a, b).or_else(|| self.shifts(b, a))?;
        let is_rotation = match (self.number(left), self.number(right)) {
            (Some(left), Some(right)) if left + right == ty.width() => true,
            // A variable distance may be zero. The halves are then equal, and only `|` gives `x`.
            _ => {
                op == BinOp::Or && (self.negates(left, right, ty) || self.negates(right, left, ty))
            }
        };
        if !is_rotation {
            return None;
        }
        Some(self.push(block, Op::Math(Math::RotateLeft), ty, &[value, left]))
    }

    fn shifts(&self, high_half: Val, low_half: Val) -> Option<Shifts> {
        let (value, left) = self.operands(high_half, Op::Binary(BinOp::Shl))?;
        let (other, right) = self.operands(low_half, Op::Binary(BinOp::Ushr))?;
        (value == other).then_some(Shifts { value, left, right })
    }

    /// Whether one distance is the negative of another, modulo the width of the shifted type.
    fn negates(&self, negated: Val, distance: Val, ty: Ty) -> bool {
        match (self[negated].op, &self[negated].args[..]) {
            (Op::Unary(UnOp::Neg(_)), &[operand]) => operand == distance,
            (Op::Binary(BinOp::Sub), &[from, operand]) => {
                operand == distance && self.number(from).is_some_and(|from| from % ty.width() == 0)
            }
            _ => false,
        }
    }

    pub(super) fn fold_unary(&mut self, block: Blk, op: UnOp, ty: Ty, a: Val) -> Option<Val> {
        if let Some(bits) = self.bits(a) {
            return Some(self.constant(ty, arithmetic::unary(op, bits)));
        }
        let itself_if_it_fits = |narrow| self[a].range.within(Range::stored(narrow)).then_some(a);
        match op {
            UnOp::IntToByte => itself_if_it_fits(Basic::Byte),
            UnOp::IntToChar => itself_if_it_fits(Basic::Char),
            UnOp::IntToShort => itself_if_it_fits(Basic::Short),
            UnOp::Not(_) => Some(self.binary_const(block, BinOp::Xor, a, -1)),
            UnOp::Convert(Num::Long, Num::Int) if self[a].op == Op::INT_TO_LONG => {
                Some(self[a].args[0])
            }
            _ => None,
        }
    }

    pub(super) fn fold_math(&mut self, op: Math, ty: Ty, args: &[Val]) -> Option<Val> {
        match (op, args) {
            (Math::Bits, &[a]) => match self[a].op {
                Op::Const(bits) => Some(self.constant(ty, Value(bits))),
                Op::Math(Math::Bits) => Some(self[a].args[0]),
                _ => None,
            },
            (Math::Min | Math::Max, &[a, b]) if ty.is_integer() => {
                let (least, most) = if a == b || self[a].range.high <= self[b].range.low {
                    (a, b)
                } else if self[b].range.high <= self[a].range.low {
                    (b, a)
                } else {
                    return None;
                };
                Some(if op == Math::Min { least } else { most })
            }
            (Math::Abs, &[a]) if ty.is_integer() && self[a].range.low >= 0 => Some(a),
            _ => None,
        }
    }
}

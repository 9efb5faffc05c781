//! Arithmetic, conversions and three-way comparisons.

use dex_format::ir::{BinOp, CmpOp, Insn, Num, UnOp, Width};

use super::MethodTranslator;
use super::stack::StackValue;
use crate::Result;

fn num_width(ty: Num) -> Width {
    if ty.is_wide() {
        Width::Wide
    } else {
        Width::Narrow
    }
}

fn is_shift(op: BinOp) -> bool {
    matches!(op, BinOp::Shl | BinOp::Shr | BinOp::Ushr)
}

/// An `int` operation with one constant operand, as [`Insn::BinaryLit`] takes it.
struct LiteralForm {
    op: BinOp,
    operand: StackValue,
    literal: i32,
}

impl LiteralForm {
    fn of(op: BinOp, left: StackValue, right: StackValue) -> Option<LiteralForm> {
        use BinOp::*;
        let form = |op, operand, literal| {
            Some(LiteralForm {
                op,
                operand,
                literal,
            })
        };
        if let Some(literal) = right.literal() {
            return match op {
                Sub => form(Add, left, literal.wrapping_neg()),
                _ if is_shift(op) => form(op, left, literal & 31),
                _ => form(op, left, literal),
            };
        }
        let literal = left.literal()?;
        match op {
            Sub => form(Rsub, right, literal),
            Add | Mul | And | Or | Xor => form(op, right, literal),
            _ => None,
        }
    }
}

impl MethodTranslator<'_> {
    pub(super) fn increment(&mut self, slot: u16, literal: i32) -> Result<()> {
        let local = self.frame.local(slot, Width::Narrow)?;
        self.spill_readers_of(local, Width::Narrow);
        self.emit(Insn::BinaryLit {
            op: BinOp::Add,
            dst: local,
            a: local,
            literal,
        });
        Ok(())
    }

    pub(super) fn unary(&mut self, op: UnOp, from: Num, to: Num) -> Result<()> {
        let src = self.pop_reg(num_width(from))?;
        self.produce(num_width(to), |dst| Insn::Unary { op, dst, src })
    }

    pub(super) fn binary(&mut self, op: BinOp, ty: Num) -> Result<()> {
        let width = num_width(ty);
        let right_width = if is_shift(op) { Width::Narrow } else { width };
        let right = self.pop(right_width)?;
        let left = self.pop(width)?;
        if ty == Num::Int
            && let Some(form) = LiteralForm::of(op, left, right)
        {
            let a = self.register(form.operand);
            return self.produce(width, |dst| Insn::BinaryLit {
                op: form.op,
                dst,
                a,
                literal: form.literal,
            });
        }
        let a = self.register(left);
        let b = self.register(right);
        self.produce(width, |dst| Insn::Binary { op, ty, dst, a, b })
    }

    pub(super) fn compare(&mut self, op: CmpOp) -> Result<()> {
        let width = match op {
            CmpOp::FloatL | CmpOp::FloatG => Width::Narrow,
            CmpOp::Long | CmpOp::DoubleL | CmpOp::DoubleG => Width::Wide,
        };
        let b = self.pop_reg(width)?;
        let a = self.pop_reg(width)?;
        self.produce(Width::Narrow, |dst| Insn::Cmp { op, dst, a, b })
    }
}

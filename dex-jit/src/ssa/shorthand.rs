//! Short ways to make the commonest pure operations. Each folds if it can, and otherwise adds a
//! node at the end of a block.

use cranelift_codegen::ir::condcodes::IntCC;
use dex_format::ir::{BinOp, UnOp};
use dex_runtime::Basic;

use super::{Blk, Graph, Math, Op, Ty, Val, is_shift};

impl Graph {
    pub fn binary(&mut self, block: Blk, op: BinOp, a: Val, b: Val) -> Val {
        self.pure(block, Op::Binary(op), self[a].ty, &[a, b])
    }

    /// An operation whose right operand is a constant.
    pub fn binary_const(&mut self, block: Blk, op: BinOp, a: Val, constant: i64) -> Val {
        let ty = if is_shift(op) { Ty::Int } else { self[a].ty };
        let b = self.integer(ty, constant);
        self.binary(block, op, a, b)
    }

    pub fn test(&mut self, block: Blk, cond: IntCC, a: Val, b: Val) -> Val {
        self.pure(block, Op::Test(cond), Ty::Bool, &[a, b])
    }

    /// A test whose right operand is a constant. Zero also stands for null.
    pub fn test_const(&mut self, block: Blk, cond: IntCC, a: Val, constant: i64) -> Val {
        let b = self.integer(self[a].ty, constant);
        self.test(block, cond, a, b)
    }

    pub fn not(&mut self, block: Blk, condition: Val) -> Val {
        self.pure(block, Op::Not, Ty::Bool, &[condition])
    }

    pub fn min(&mut self, block: Blk, a: Val, b: Val) -> Val {
        self.pure(block, Op::Math(Math::Min), self[a].ty, &[a, b])
    }

    pub fn max(&mut self, block: Blk, a: Val, b: Val) -> Val {
        self.pure(block, Op::Math(Math::Max), self[a].ty, &[a, b])
    }

    pub fn select(&mut self, block: Blk, condition: Val, if_true: Val, if_false: Val) -> Val {
        self.pure(
            block,
            Op::Select,
            self[if_true].ty,
            &[condition, if_true, if_false],
        )
    }

    pub fn long(&mut self, value: i64) -> Val {
        self.integer(Ty::Long, value)
    }

    /// An `int` as a `long`, or the other way; the value itself if it has the type.
    pub fn resize(&mut self, block: Blk, value: Val, to: Ty) -> Val {
        match (self[value].ty.num(), to.num()) {
            (Some(from), Some(num)) if from != num => {
                self.pure(block, Op::Unary(UnOp::Convert(from, num)), to, &[value])
            }
            _ => value,
        }
    }

    /// What reading back a value stored as `ty` gives.
    pub fn narrow(&mut self, block: Blk, value: Val, ty: Basic) -> Val {
        let op = match ty {
            Basic::Boolean => return self.binary_const(block, BinOp::And, value, 0xFF),
            Basic::Byte => UnOp::IntToByte,
            Basic::Char => UnOp::IntToChar,
            Basic::Short => UnOp::IntToShort,
            _ => return value,
        };
        self.pure(block, Op::Unary(op), Ty::Int, &[value])
    }
}

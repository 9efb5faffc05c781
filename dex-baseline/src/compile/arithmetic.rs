//! Arithmetic.

use dex_format::ir::{BinOp, CmpOp, Num, Reg, UnOp};
use dex_machine::REGISTERS;
use dex_machine::op::{Op, Test};
use dex_runtime::execution::baseline::Reason;

use super::Translator;

fn is_integer(ty: Num) -> bool {
    matches!(ty, Num::Int | Num::Long)
}

fn divides(op: BinOp) -> bool {
    matches!(op, BinOp::Div | BinOp::Rem)
}

impl Translator {
    pub(super) fn unary(&mut self, op: UnOp, dst: Reg, src: Reg) {
        let from = self.read(src);
        let to = self.target(dst);
        let op = match op {
            UnOp::Convert(float, integer) if !is_integer(float) && is_integer(integer) => {
                Op::Truncate {
                    float,
                    integer,
                    to,
                    from,
                    otherwise: self.exit(Reason::Rare),
                }
            }
            _ => Op::Unary { op, to, from },
        };
        self.code.push(op);
        self.write(dst, to);
    }

    pub(super) fn binary(&mut self, op: BinOp, ty: Num, dst: Reg, a: Reg, b: Reg) {
        if op == BinOp::Rem && !is_integer(ty) {
            return self.leave(Reason::Rare);
        }
        let left = self.read(a);
        let right = self.read(b);
        if divides(op) && is_integer(ty) {
            // Dividing by 0 throws, and dividing the least integer by -1 would trap.
            let next = REGISTERS.scratch[0];
            let exit = self.exit(Reason::Rare);
            self.code.binary(BinOp::Add, ty, next, right, 1);
            self.code.branch(Test::NotAbove, ty, next, 1, exit);
        }
        let to = self.target(dst);
        self.code.binary(op, ty, to, left, right);
        self.write(dst, to);
    }

    pub(super) fn binary_literal(&mut self, op: BinOp, dst: Reg, a: Reg, literal: i32) {
        if divides(op) && matches!(literal, 0 | -1) {
            return self.leave(Reason::Rare);
        }
        let left = self.read(a);
        let to = self.target(dst);
        self.code.binary(op, Num::Int, to, left, literal);
        self.write(dst, to);
    }

    pub(super) fn compare(&mut self, op: CmpOp, dst: Reg, a: Reg, b: Reg) {
        let left = self.read(a);
        let right = self.read(b);
        let to = self.target(dst);
        self.code.push(Op::Compare {
            op,
            to,
            left,
            right,
        });
        self.write(dst, to);
    }
}

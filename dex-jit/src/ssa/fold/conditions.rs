//! Folding of tests, of the logic that joins them, and of selects.

use cranelift_codegen::ir::condcodes::{CondCode, FloatCC, IntCC};
use dex_format::ir::{BinOp, CmpOp, UnOp};

use super::exact_log2;
use crate::ssa::{Blk, Graph, Math, Op, Range, Ty, Val, decide, is_signed};

impl Graph {
    /// `And` or `Or` of two conditions.
    pub(super) fn fold_logic(&mut self, op: BinOp, a: Val, b: Val) -> Option<Val> {
        // True decides an `Or` by itself, and false an `And`.
        let deciding = i64::from(op == BinOp::Or);
        match (self.number(a), self.number(b)) {
            (Some(truth), _) => Some(if truth == deciding { a } else { b }),
            (_, Some(truth)) => Some(if truth == deciding { b } else { a }),
            _ => (a == b).then_some(a),
        }
    }

    pub(super) fn fold_not(&mut self, block: Blk, a: Val) -> Option<Val> {
        let args = self[a].args.clone();
        match self[a].op {
            Op::Const(bits) => Some(self.truth(bits == 0)),
            Op::Not => Some(args[0]),
            Op::Test(cond) => Some(self.pure(block, Op::Test(cond.complement()), Ty::Bool, &args)),
            Op::FloatTest(cond) => {
                Some(self.push(block, Op::FloatTest(cond.complement()), Ty::Bool, &args))
            }
            _ => None,
        }
    }

    pub(super) fn fold_test(&mut self, block: Blk, cond: IntCC, a: Val, b: Val) -> Option<Val> {
        if self.is_constant(a) && !self.is_constant(b) {
            return Some(self.test(block, cond.swap_args(), b, a));
        }
        if let Some(outcome) = self.outcome_of_test(cond, a, b) {
            return Some(self.truth(outcome));
        }
        let plain = [a, b].map(|value| self.behind_views(value));
        if plain != [a, b] {
            return Some(self.test(block, cond, plain[0], plain[1]));
        }
        // `x & (length - 1)` is an index unless the length is zero.
        if cond == IntCC::UnsignedLessThan && self.is_masked_below(a, b) {
            return Some(self.test_const(block, IntCC::NotEqual, b, 0));
        }
        // Java compares without signs by flipping both of them.
        if cond.unsigned() != cond
            && let Some(a) = self.before_sign_flip(a)
            && let Some(b) = self.before_sign_flip(b)
        {
            return Some(self.test(block, cond.unsigned(), a, b));
        }
        match (self[a].op, self.number(b)?) {
            (Op::Compare(op), 0) => self.fold_test_of_comparison(block, cond, op, a),
            (Op::Select, _) => self.fold_test_of_select(block, cond, a, b),
            // Whether a remainder is zero does not depend on its sign.
            (Op::Binary(BinOp::Rem), 0) if matches!(cond, IntCC::Equal | IntCC::NotEqual) => {
                let (dividend, divisor) = self.operand_and_constant(a, BinOp::Rem)?;
                let mask = (1 << exact_log2(divisor)?) - 1;
                let low_bits = self.binary_const(block, BinOp::And, dividend, mask);
                Some(self.test(block, cond, low_bits, b))
            }
            _ => None,
        }
    }

    /// The integer from which a value was made by changing only its highest bit.
    fn before_sign_flip(&self, value: Val) -> Option<Val> {
        let flipped = self.operand_and_constant(value, BinOp::Xor);
        let (operand, constant) =
            flipped.or_else(|| self.operand_and_constant(value, BinOp::Add))?;
        (constant == Range::of(self[value].ty).low).then_some(operand)
    }

    fn outcome_of_test(&self, cond: IntCC, a: Val, b: Val) -> Option<bool> {
        if a == b {
            decide(cond, Range::point(0), Range::point(0))
        } else if self[a].ty == Ty::Ref {
            // The only constant reference is null.
            let differ = self.is_constant(b) && self[a].ref_type.non_null;
            differ.then_some(cond == IntCC::NotEqual)
        } else {
            decide(cond, self[a].range, self[b].range)
        }
    }

    /// Whether `index` is something `& (length - 1)`, for a length that is never negative.
    fn is_masked_below(&self, index: Val, length: Val) -> bool {
        let Some((a, b)) = self.operands(index, Op::Binary(BinOp::And)) else {
            return false;
        };
        let is_mask = |operand: Val| self.split_offset(operand) == (length, -1);
        self[length].range.low >= 0 && (is_mask(a) || is_mask(b))
    }

    /// A test of a three-way comparison against zero is a test of what that compares.
    fn fold_test_of_comparison(
        &mut self,
        block: Blk,
        cond: IntCC,
        op: CmpOp,
        comparison: Val,
    ) -> Option<Val> {
        let (a, b) = self.operands(comparison, Op::Compare(op))?;
        match op {
            CmpOp::Long if is_signed(cond) => Some(self.test(block, cond, a, b)),
            CmpOp::Long => None,
            _ => {
                let test = Op::FloatTest(float_condition(op, cond)?);
                Some(self.push(block, test, Ty::Bool, &[a, b]))
            }
        }
    }

    /// A test of a choice between two constant integers depends only on what chooses.
    fn fold_test_of_select(
        &mut self,
        block: Blk,
        cond: IntCC,
        select: Val,
        constant: Val,
    ) -> Option<Val> {
        let &[condition, if_true, if_false] = &self[select].args[..] else {
            return None;
        };
        let outcome = |arm: Val| {
            if !self.is_constant(arm) || !self[arm].ty.is_integer() {
                return None;
            }
            decide(cond, self[arm].range, self[constant].range)
        };
        match (outcome(if_true)?, outcome(if_false)?) {
            (true, false) => Some(condition),
            (false, true) => Some(self.not(block, condition)),
            (both, _) => Some(self.truth(both)),
        }
    }

    pub(super) fn fold_select(
        &mut self,
        block: Blk,
        condition: Val,
        a: Val,
        b: Val,
    ) -> Option<Val> {
        if let Some(truth) = self.number(condition) {
            return Some(if truth != 0 { a } else { b });
        }
        if a == b {
            return Some(a);
        }
        let ty = self[a].ty;
        let (cond, left, right) = self.as_test(condition)?;
        let (if_less, if_greater) = match cond {
            IntCC::SignedLessThan | IntCC::SignedLessThanOrEqual => (a, b),
            IntCC::SignedGreaterThan | IntCC::SignedGreaterThanOrEqual => (b, a),
            _ => return None,
        };
        let negates_left =
            matches!(self[if_less].op, Op::Unary(UnOp::Neg(_))) && self[if_less].args[0] == left;
        if if_less == left && if_greater == right {
            Some(self.pure(block, Op::Math(Math::Min), ty, &[left, right]))
        } else if if_less == right && if_greater == left {
            Some(self.pure(block, Op::Math(Math::Max), ty, &[left, right]))
        } else if negates_left && if_greater == left && self.number(right) == Some(0) {
            Some(self.pure(block, Op::Math(Math::Abs), ty, &[left]))
        } else {
            None
        }
    }
}

/// The test on two floats that a test of their three-way comparison against zero comes to.
fn float_condition(op: CmpOp, cond: IntCC) -> Option<FloatCC> {
    let nan_is_less = matches!(op, CmpOp::FloatL | CmpOp::DoubleL);
    Some(match cond {
        IntCC::Equal => FloatCC::Equal,
        IntCC::SignedLessThan if nan_is_less => FloatCC::UnorderedOrLessThan,
        IntCC::SignedLessThan => FloatCC::LessThan,
        IntCC::SignedGreaterThan if nan_is_less => FloatCC::GreaterThan,
        IntCC::SignedGreaterThan => FloatCC::UnorderedOrGreaterThan,
        IntCC::NotEqual | IntCC::SignedGreaterThanOrEqual | IntCC::SignedLessThanOrEqual => {
            float_condition(op, cond.complement())?.complement()
        }
        _ => return None,
    })
}

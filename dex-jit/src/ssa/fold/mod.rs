//! Algebra on single operations: constants, identities and canonical forms.
//!
//! Constants go to the right, and a chain of additions keeps its constant outermost, so that
//! `a[i + k + 1]` shows its offset. Nothing here reassociates or fuses floating-point operations.

mod arithmetic;
mod classes;
mod conditions;

use dex_runtime::execution::arithmetic::compare;

use super::{Blk, Graph, Op, Ty, Val};

impl Graph {
    /// A simpler value for a pure operation, if there is one. Nodes that it needs go at the end of
    /// `block`.
    pub fn fold(&mut self, block: Blk, op: Op, ty: Ty, args: &[Val]) -> Option<Val> {
        if matches!(ty, Ty::Vector(_)) {
            return None;
        }
        if let Some(simpler) = self.fold_by_rule(block, op, ty, args) {
            return Some(simpler);
        }
        let range = self.range_of(op, ty, args);
        if ty.is_integer() && range.is_point() {
            return Some(self.integer(ty, range.low));
        }
        None
    }

    fn fold_by_rule(&mut self, block: Blk, op: Op, ty: Ty, args: &[Val]) -> Option<Val> {
        match (op, args) {
            (Op::Binary(op), &[a, b]) if ty == Ty::Bool => self.fold_logic(op, a, b),
            (Op::Binary(op), &[a, b]) => self.fold_binary(block, op, ty, a, b),
            (Op::Unary(op), &[a]) => self.fold_unary(block, op, ty, a),
            (Op::Math(op), _) => self.fold_math(op, ty, args),
            (Op::Compare(op), &[a, b]) => {
                let order = compare(op, self.bits(a)?, self.bits(b)?);
                Some(self.int(order))
            }
            (Op::Test(cond), &[a, b]) => self.fold_test(block, cond, a, b),
            (Op::Not, &[a]) => self.fold_not(block, a),
            (Op::Select, &[condition, a, b]) => self.fold_select(block, condition, a, b),
            (Op::ClassOf | Op::Length, &[null]) if self.is_constant(null) => {
                Some(self.integer(ty, 0))
            }
            (Op::ClassOf, &[object]) => self.fold_class_of(block, object),
            (Op::Length, &[array]) if matches!(self[array].op, Op::NewArray(_)) => {
                Some(self[array].args[0])
            }
            (Op::IsSubtype(class), &[id]) => self.fold_subtype(block, class, id),
            (Op::Extends, &[id, other]) => {
                let class = self.class_constant(other)?;
                Some(self.pure(block, Op::IsSubtype(class), Ty::Bool, &[id]))
            }
            (Op::CanStore, &[array, value]) => self.fold_store_check(block, array, value),
            _ => None,
        }
    }
}

/// The exponent of a positive power of two.
pub fn exact_log2(number: i64) -> Option<i64> {
    let is_power = number > 0 && number.count_ones() == 1;
    is_power.then_some(number.trailing_zeros().into())
}

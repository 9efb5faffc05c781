//! Questions about single nodes and blocks.

use cranelift_codegen::ir::condcodes::IntCC;
use dex_format::ir::BinOp;
use dex_runtime::{ClassId, ClassRef, Value};

use super::{Blk, Graph, Op, Ty, Val};

impl Graph {
    pub fn is_constant(&self, value: Val) -> bool {
        matches!(self[value].op, Op::Const(_))
    }

    /// The bits of a constant.
    pub fn bits(&self, value: Val) -> Option<Value> {
        match self[value].op {
            Op::Const(bits) => Some(Value(bits)),
            _ => None,
        }
    }

    /// The value of a constant `int`, `long`, condition or null.
    pub fn number(&self, value: Val) -> Option<i64> {
        let bits = self.bits(value)?;
        match self[value].ty {
            Ty::Float | Ty::Double => None,
            Ty::Int => Some(bits.int().into()),
            _ => Some(bits.long()),
        }
    }

    /// The class whose id a constant is.
    pub fn class_constant(&self, id: Val) -> Option<ClassRef> {
        match self.number(id)? {
            0 => None,
            id => Some(self.memory.class(ClassId(id as u32))),
        }
    }

    /// The reference whose class's id a value is.
    pub fn class_source(&self, id: Val) -> Option<Val> {
        (self[id].op == Op::ClassOf).then(|| self[id].args[0])
    }

    /// The arguments of a node, if it is this operation on two.
    pub fn operands(&self, value: Val, op: Op) -> Option<(Val, Val)> {
        let node = &self[value];
        (node.op == op).then(|| (node.args[0], node.args[1]))
    }

    /// The other argument of a node, if it is this operation on two and either is `one`.
    pub fn other_operand(&self, value: Val, op: Op, one: Val) -> Option<Val> {
        match self.operands(value, op)? {
            (a, b) if a == one => Some(b),
            (a, b) if b == one => Some(a),
            _ => None,
        }
    }

    /// The arguments of a node, if it is this operation with a constant on the right.
    pub fn operand_and_constant(&self, value: Val, op: BinOp) -> Option<(Val, i64)> {
        let (operand, constant) = self.operands(value, Op::Binary(op))?;
        Some((operand, self.number(constant)?))
    }

    /// A value as another plus a constant, which may be zero. The addition may wrap.
    pub fn split_offset(&self, value: Val) -> (Val, i64) {
        let split = self.operand_and_constant(value, BinOp::Add);
        split.unwrap_or((value, 0))
    }

    /// The condition and the arguments of a node, if it is an [`Op::Test`].
    pub fn as_test(&self, value: Val) -> Option<(IntCC, Val, Val)> {
        match (self[value].op, &self[value].args[..]) {
            (Op::Test(cond), &[a, b]) => Some((cond, a, b)),
            _ => None,
        }
    }

    /// The nodes of some blocks, in order.
    pub fn nodes_in(&self, blocks: &[Blk]) -> impl Iterator<Item = Val> {
        blocks.iter().flat_map(|&block| &self[block].nodes).copied()
    }

    /// Whether any node of some blocks does an operation that passes a test.
    pub fn any_op(&self, blocks: &[Blk], test: impl Fn(Op) -> bool) -> bool {
        self.nodes_in(blocks).any(|node| test(self[node].op))
    }
}

//! Division by a constant as a multiplication and shifts, after Granlund and Montgomery.
//!
//! ```text
//! x / 10        =>      ((wide(x) * 3435973837) >> 35) + (x >>> 31)
//! x % 10        =>      x - x / 10 * 10
//! ```
//!
//! It runs once ranges have served the bounds checks, since it hides them. A variable divisor is
//! left alone.

use dex_format::ir::{BinOp, UnOp};

use crate::ssa::{Blk, Flow, Graph, Math, Op, Range, Ty, Val};

pub fn run(graph: &mut Graph) -> bool {
    let mut changed = false;
    for block in Flow::new(graph).order {
        for node in std::mem::take(&mut graph[block].nodes) {
            match expand(graph, block, node) {
                Some(result) => {
                    graph.replace(node, result);
                    changed = true;
                }
                None => graph.place(block, node),
            }
        }
    }
    graph.apply_replacements();
    changed
}

fn expand(graph: &mut Graph, block: Blk, node: Val) -> Option<Val> {
    let (Op::Binary(op @ (BinOp::Div | BinOp::Rem)), &[dividend, divisor]) =
        (graph[node].op, &graph[node].args[..])
    else {
        return None;
    };
    let ty = graph[node].ty;
    let divisor = graph.number(divisor)?;
    // The least integer has no absolute value.
    if divisor <= Range::of(ty).low || divisor.abs() <= 1 {
        return None;
    }
    let quotient = quotient(graph, block, dividend, divisor.abs());
    if op == BinOp::Rem {
        let whole = graph.binary_const(block, BinOp::Mul, quotient, divisor.abs());
        return Some(graph.binary(block, BinOp::Sub, dividend, whole));
    }
    Some(if divisor > 0 {
        quotient
    } else {
        graph.pure(block, Op::Unary(UnOp::Neg(ty.num()?)), ty, &[quotient])
    })
}

/// Divides by a constant greater than one, rounding towards zero.
pub fn quotient(graph: &mut Graph, block: Blk, dividend: Val, divisor: i64) -> Val {
    let ty = graph[dividend].ty;
    let top_bit = ty.width() - 1;
    let log = i64::from((divisor as u64).next_power_of_two().trailing_zeros());
    // A shift rounds down. This is -1 for a negative dividend, whose quotient must be rounded up.
    let sign = graph.binary_const(block, BinOp::Shr, dividend, top_bit);
    if divisor.count_ones() == 1 {
        let bias = graph.binary_const(block, BinOp::And, sign, divisor - 1);
        let biased = graph.binary(block, BinOp::Add, dividend, bias);
        return graph.binary_const(block, BinOp::Shr, biased, log);
    }
    if let Some((multiplier, shift)) = small_reciprocal(graph[dividend].range, divisor)
        && ty == Ty::Int
    {
        let product = graph.binary_const(block, BinOp::Mul, dividend, multiplier);
        return graph.binary_const(block, BinOp::Ushr, product, shift);
    }
    let multiplier = ((1u128 << (top_bit + log)) / divisor as u128 + 1) as i64;
    let floor = if ty == Ty::Int {
        let wide = graph.resize(block, dividend, Ty::Long);
        let product = graph.binary_const(block, BinOp::Mul, wide, multiplier);
        let shifted = graph.binary_const(block, BinOp::Shr, product, top_bit + log);
        graph.resize(block, shifted, Ty::Int)
    } else {
        // The multiplier has its top bit set, so it reads as 2 to the 64 too small; adding the
        // dividend makes up for that.
        let multiplier = graph.integer(ty, multiplier);
        let multiply = Op::Math(Math::MultiplyHigh);
        let high = graph.pure(block, multiply, ty, &[dividend, multiplier]);
        let sum = graph.binary(block, BinOp::Add, high, dividend);
        graph.binary_const(block, BinOp::Shr, sum, log - 1)
    };
    graph.binary(block, BinOp::Sub, floor, sign)
}

/// A multiplier and a shift that divide a small number with no product wider than 32 bits, which
/// vectors can do too.
fn small_reciprocal(dividend: Range, divisor: i64) -> Option<(i64, i64)> {
    if !dividend.within(Range::new(0, 1 << 20)) || divisor > i64::from(i32::MAX) {
        return None;
    }
    for shift in 1..32 {
        let multiplier = (1 << shift) / divisor + 1;
        let excess = multiplier * divisor - (1 << shift);
        // The excess then adds less than one part in `divisor` to any quotient.
        if dividend.high * excess < 1 << shift {
            return (dividend.high * multiplier < 1 << 32).then_some((multiplier, shift));
        }
    }
    None
}

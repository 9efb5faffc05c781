//! The `int`s of a loop that move in even steps, for `predicate`.

use dex_format::ir::{BinOp, UnOp};

use crate::analysis::induction::{Induction, SimpleLoop};
use crate::analysis::linear::{Linear, MAX_DEPTH, MAX_SHIFT, is_small};
use crate::ssa::{Graph, Op, Ty, Val};

/// A value that is `first` on the first trip and `stride` more on each later one, modulo 2 to the
/// 32.
#[derive(Clone)]
pub struct Affine {
    pub first: Linear,
    pub stride: Linear,
}

impl Affine {
    /// Products of invariants that it needs are computed in the loop's preheader.
    pub fn of(graph: &mut Graph, shape: SimpleLoop, value: Val) -> Option<Affine> {
        Affine::at_depth(graph, shape, value, 0)
    }

    fn at_depth(graph: &mut Graph, shape: SimpleLoop, value: Val, depth: u32) -> Option<Affine> {
        if graph[value].ty != Ty::Int || depth > MAX_DEPTH {
            return None;
        }
        if shape.is_invariant(graph, value) {
            return Some(Affine {
                first: Linear::of_int(graph, value),
                stride: Linear::default(),
            });
        }
        let inner = |graph: &mut Graph, operand| Affine::at_depth(graph, shape, operand, depth + 1);
        let affine = match (graph[value].op, &graph[value].args[..]) {
            (Op::Param, _) => {
                let Induction { first, step } = shape.induction(graph, value)?;
                Affine {
                    first: Linear::of_int(graph, first),
                    stride: step,
                }
            }
            (Op::Binary(BinOp::Add), &[a, b]) => inner(graph, a)?.plus_times(&inner(graph, b)?, 1),
            (Op::Binary(BinOp::Sub), &[a, b]) => inner(graph, a)?.plus_times(&inner(graph, b)?, -1),
            (Op::Unary(UnOp::Neg(_)), &[a]) => inner(graph, a)?.times(-1),
            (Op::Binary(BinOp::Shl), &[a, b]) => {
                let shifted = inner(graph, a)?;
                match graph.number(b)? {
                    by @ 0..MAX_SHIFT => shifted.times(1 << by),
                    _ => return None,
                }
            }
            (Op::Binary(BinOp::Mul), &[moving, factor] | &[factor, moving])
                if shape.is_invariant(graph, factor) =>
            {
                inner(graph, moving)?.times_invariant(graph, shape, factor)
            }
            _ => return None,
        };
        (affine.first.is_modest() && affine.stride.is_modest()).then_some(affine)
    }

    /// The stride, if it is a constant that may be a coefficient.
    pub fn small_stride(&self) -> Option<i64> {
        self.stride.as_constant().filter(|&stride| is_small(stride))
    }

    fn plus_times(&self, other: &Affine, factor: i64) -> Affine {
        Affine {
            first: self.first.plus_times(&other.first, factor),
            stride: self.stride.plus_times(&other.stride, factor),
        }
    }

    fn times(&self, factor: i64) -> Affine {
        Affine {
            first: self.first.times(factor),
            stride: self.stride.times(factor),
        }
    }

    fn times_invariant(&self, graph: &mut Graph, shape: SimpleLoop, factor: Val) -> Affine {
        if let Some(constant) = graph.number(factor)
            && is_small(constant)
        {
            return self.times(constant);
        }
        // These products may wrap, which changes nothing modulo 2 to the 32.
        let mut product = |sum: &Linear| {
            let sum = sum.build(graph, shape.preheader, Ty::Int);
            let product = graph.binary(shape.preheader, BinOp::Mul, sum, factor);
            Linear::of_int(graph, product)
        };
        Affine {
            first: product(&self.first),
            stride: product(&self.stride),
        }
    }
}

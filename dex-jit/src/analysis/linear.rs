//! Sums of values with constant coefficients, in exact arithmetic: an `int` counts as widened to 64
//! bits.

use cranelift_codegen::ir::condcodes::IntCC;
use dex_format::ir::{BinOp, Num, UnOp};
use smallvec::SmallVec;

use crate::ssa::{Blk, Graph, Op, Range, Ty, Val};

/// How deep an expression is looked into.
pub const MAX_DEPTH: u32 = 8;
/// With coefficients no larger, no sum of a few `int`s comes near overflowing.
pub const MAX_COEFFICIENT: i64 = 1 << 20;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Linear {
    /// Sorted, with no coefficient of zero.
    pub terms: SmallVec<[(Val, i64); 3]>,
    pub constant: i64,
}

impl Linear {
    pub fn constant(constant: i64) -> Linear {
        Linear {
            terms: SmallVec::new(),
            constant,
        }
    }

    pub fn atom(value: Val) -> Linear {
        Linear {
            terms: [(value, 1)].into_iter().collect(),
            constant: 0,
        }
    }

    /// An `int`, looking through a constant offset if that cannot overflow.
    pub fn of_int(graph: &Graph, value: Val) -> Linear {
        if let Some(constant) = graph.number(value) {
            return Linear::constant(constant);
        }
        let (base, offset) = graph.split_offset(value);
        let range = graph[base].range;
        let is_exact =
            Range::new(range.low + offset, range.high + offset).within(Range::of(Ty::Int));
        if is_exact {
            Linear::atom(base).offset(offset)
        } else {
            Linear::atom(value)
        }
    }

    /// A `long` index, which is equal to it modulo 2 to the 64.
    pub fn of_long(graph: &Graph, value: Val, depth: u32) -> Linear {
        let inner = |value| Linear::of_long(graph, value, depth + 1);
        let factor = |value| {
            graph
                .number(value)
                .filter(|factor| factor.unsigned_abs() <= MAX_COEFFICIENT as u64)
        };
        match (graph[value].op, &graph[value].args[..]) {
            (Op::Const(_), _) => Linear::constant(graph.number(value).unwrap_or_default()),
            (Op::Unary(UnOp::Convert(Num::Int, Num::Long)), &[narrow]) => Linear::atom(narrow),
            _ if depth >= MAX_DEPTH => Linear::atom(value),
            (Op::Binary(BinOp::Add), &[a, b]) => inner(a).plus(&inner(b), 1),
            (Op::Binary(BinOp::Sub), &[a, b]) => inner(a).plus(&inner(b), -1),
            (Op::Unary(UnOp::Neg(_)), &[a]) => inner(a).times(-1),
            (Op::Binary(BinOp::Mul), &[a, b]) => {
                factor(b).map_or(Linear::atom(value), |factor| inner(a).times(factor))
            }
            (Op::Binary(BinOp::Shl), &[a, b]) => factor(b)
                .filter(|by| (0..20).contains(by))
                .map_or(Linear::atom(value), |by| inner(a).times(1 << by)),
            _ => Linear::atom(value),
        }
    }

    pub fn as_constant(&self) -> Option<i64> {
        self.terms.is_empty().then_some(self.constant)
    }

    pub fn is_modest(&self) -> bool {
        self.terms.len() <= 8
            && self
                .terms
                .iter()
                .all(|term| term.1.unsigned_abs() <= MAX_COEFFICIENT as u64)
            && self.constant.unsigned_abs() < 1 << 40
    }

    pub fn offset(mut self, by: i64) -> Linear {
        self.constant = self.constant.wrapping_add(by);
        self
    }

    pub fn times(&self, factor: i64) -> Linear {
        Linear::default().plus(self, factor)
    }

    /// This plus `factor` times `other`.
    pub fn plus(&self, other: &Linear, factor: i64) -> Linear {
        let mut sum = self.clone().offset(other.constant.wrapping_mul(factor));
        for &(value, coefficient) in &other.terms {
            let scaled = coefficient.wrapping_mul(factor);
            match sum.terms.binary_search_by_key(&value, |term| term.0) {
                Ok(at) => sum.terms[at].1 = sum.terms[at].1.wrapping_add(scaled),
                Err(at) => sum.terms.insert(at, (value, scaled)),
            }
        }
        sum.terms.retain(|term| term.1 != 0);
        sum
    }

    /// The terms for which `test` holds, and the rest with the constant.
    pub fn partition(&self, test: impl Fn(Val) -> bool) -> (Linear, Linear) {
        let (chosen, rest) = self.terms.iter().copied().partition(|term| test(term.0));
        (
            Linear {
                terms: chosen,
                constant: 0,
            },
            Linear {
                terms: rest,
                constant: self.constant,
            },
        )
    }

    /// Computes it at the end of a block, as a `long` or, wrapping, as an `int`.
    pub fn build(&self, graph: &mut Graph, block: Blk, ty: Ty) -> Val {
        let mut sum = graph.integer(ty, 0);
        let (added, subtracted): (Vec<_>, Vec<_>) =
            self.terms.iter().copied().partition(|term| term.1 > 0);
        for (value, coefficient) in added.into_iter().chain(subtracted) {
            let value = graph.resize(block, value, ty);
            let term = graph.binary_const(block, BinOp::Mul, value, coefficient.wrapping_abs());
            sum = graph.binary(
                block,
                if coefficient > 0 {
                    BinOp::Add
                } else {
                    BinOp::Sub
                },
                sum,
                term,
            );
        }
        graph.binary_const(block, BinOp::Add, sum, self.constant)
    }

    /// The condition that it is not negative. The usual cases come out as one comparison of `int`s.
    pub fn build_not_negative(&self, graph: &mut Graph, block: Blk) -> Val {
        let is_int = |value: Val| graph[value].ty == Ty::Int;
        let fits = i32::try_from(self.constant).is_ok_and(|constant| constant != i32::MIN);
        match self.terms[..] {
            [(a, 1)] if is_int(a) && fits => {
                graph.test_const(block, IntCC::SignedGreaterThanOrEqual, a, -self.constant)
            }
            [(a, -1)] if is_int(a) && fits => {
                graph.test_const(block, IntCC::SignedLessThanOrEqual, a, self.constant)
            }
            [(large, 1), (small, -1)] | [(small, -1), (large, 1)]
                if is_int(large) && is_int(small) && (-1..=0).contains(&self.constant) =>
            {
                let cond = if self.constant == 0 {
                    IntCC::SignedLessThanOrEqual
                } else {
                    IntCC::SignedLessThan
                };
                graph.test(block, cond, small, large)
            }
            _ => {
                let sum = Linear {
                    constant: 0,
                    ..self.clone()
                }
                .build(graph, block, Ty::Long);
                graph.test_const(
                    block,
                    IntCC::SignedGreaterThanOrEqual,
                    sum,
                    self.constant.wrapping_neg(),
                )
            }
        }
    }
}

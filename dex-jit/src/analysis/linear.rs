//! Sums of values with constant coefficients, in exact arithmetic: an `int` counts as widened to 64
//! bits.

use cranelift_codegen::ir::condcodes::IntCC;
use dex_format::ir::{BinOp, UnOp};
use smallvec::SmallVec;

use crate::ssa::{Blk, Graph, Op, Ty, Val};

/// How deep an expression is looked into.
pub const MAX_DEPTH: u32 = 8;
/// A shift to the left by less than this counts as a multiplication.
pub const MAX_SHIFT: i64 = 20;
/// With coefficients no larger, no sum of a few `int`s comes near overflowing.
pub const MAX_COEFFICIENT: i64 = 1 << MAX_SHIFT;
const MAX_TERMS: usize = 8;
const MAX_CONSTANT: u64 = 1 << 40;

/// Whether a number is small enough to be a coefficient.
pub fn is_small(number: i64) -> bool {
    number.unsigned_abs() <= MAX_COEFFICIENT as u64
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Term {
    pub value: Val,
    pub coefficient: i64,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Linear {
    /// Sorted by value, with no coefficient of zero, so that equal sums compare equal.
    pub terms: SmallVec<[Term; 3]>,
    pub constant: i64,
}

impl Linear {
    pub fn constant(constant: i64) -> Linear {
        Linear {
            terms: SmallVec::new(),
            constant,
        }
    }

    /// A value that is not looked into.
    pub fn atom(value: Val) -> Linear {
        let term = Term {
            value,
            coefficient: 1,
        };
        Linear {
            terms: SmallVec::from_slice(&[term]),
            constant: 0,
        }
    }

    /// An `int`, looking through a constant offset if that cannot overflow.
    pub fn of_int(graph: &Graph, value: Val) -> Linear {
        if let Some(constant) = graph.number(value) {
            return Linear::constant(constant);
        }
        let (base, offset) = graph.split_offset(value);
        match graph[base].range.plus(offset, Ty::Int) {
            Some(_) => Linear::atom(base).offset(offset),
            None => Linear::atom(value),
        }
    }

    /// A sum that is equal to a `long` index, modulo 2 to the 64.
    pub fn of_long(graph: &Graph, value: Val) -> Linear {
        Linear::of_long_at(graph, value, 0)
    }

    fn of_long_at(graph: &Graph, value: Val, depth: u32) -> Linear {
        let inner = |value| Linear::of_long_at(graph, value, depth + 1);
        match (graph[value].op, &graph[value].args[..]) {
            (Op::Const(_), _) => Linear::constant(graph.number(value).unwrap_or_default()),
            (Op::INT_TO_LONG, &[narrow]) => Linear::atom(narrow),
            _ if depth >= MAX_DEPTH => Linear::atom(value),
            (Op::Binary(BinOp::Add), &[a, b]) => inner(a).plus(&inner(b)),
            (Op::Binary(BinOp::Sub), &[a, b]) => inner(a).minus(&inner(b)),
            (Op::Unary(UnOp::Neg(_)), &[a]) => inner(a).times(-1),
            (Op::Binary(BinOp::Mul), &[a, b]) => match graph.number(b) {
                Some(factor) if is_small(factor) => inner(a).times(factor),
                _ => Linear::atom(value),
            },
            (Op::Binary(BinOp::Shl), &[a, b]) => match graph.number(b) {
                Some(by @ 0..MAX_SHIFT) => inner(a).times(1 << by),
                _ => Linear::atom(value),
            },
            _ => Linear::atom(value),
        }
    }

    pub fn as_constant(&self) -> Option<i64> {
        self.terms.is_empty().then_some(self.constant)
    }

    pub fn is_zero(&self) -> bool {
        self.as_constant() == Some(0)
    }

    /// Whether it is so small that, for any `int`s, it stays far from overflowing a `long`.
    pub fn is_modest(&self) -> bool {
        self.terms.len() <= MAX_TERMS
            && self.terms.iter().all(|term| is_small(term.coefficient))
            && self.constant.unsigned_abs() < MAX_CONSTANT
    }

    pub fn offset(mut self, by: i64) -> Linear {
        self.constant = self.constant.wrapping_add(by);
        self
    }

    pub fn times(&self, factor: i64) -> Linear {
        Linear::default().plus_times(self, factor)
    }

    pub fn plus(&self, other: &Linear) -> Linear {
        self.plus_times(other, 1)
    }

    pub fn minus(&self, other: &Linear) -> Linear {
        self.plus_times(other, -1)
    }

    /// This plus `factor` times `other`.
    pub fn plus_times(&self, other: &Linear, factor: i64) -> Linear {
        let mut sum = self.clone().offset(other.constant.wrapping_mul(factor));
        for &Term { value, coefficient } in &other.terms {
            let coefficient = coefficient.wrapping_mul(factor);
            match sum.terms.binary_search_by_key(&value, |term| term.value) {
                Ok(at) => {
                    let term = &mut sum.terms[at];
                    term.coefficient = term.coefficient.wrapping_add(coefficient);
                }
                Err(at) => sum.terms.insert(at, Term { value, coefficient }),
            }
        }
        sum.terms.retain(|term| term.coefficient != 0);
        sum
    }

    /// The terms for which `test` holds, and the rest with the constant.
    pub fn partition(&self, test: impl Fn(Val) -> bool) -> (Linear, Linear) {
        let mut chosen = Linear::default();
        let mut rest = Linear::constant(self.constant);
        for &term in &self.terms {
            if test(term.value) {
                chosen.terms.push(term);
            } else {
                rest.terms.push(term);
            }
        }
        (chosen, rest)
    }

    /// Computes it at the end of a block, as a `long` or, wrapping, as an `int`.
    pub fn build(&self, graph: &mut Graph, block: Blk, ty: Ty) -> Val {
        let mut sum = graph.integer(ty, 0);
        // Adding first lets the zero fold away.
        let added = self.terms.iter().filter(|term| term.coefficient > 0);
        let subtracted = self.terms.iter().filter(|term| term.coefficient < 0);
        for &Term { value, coefficient } in added.chain(subtracted) {
            let value = graph.resize(block, value, ty);
            let scaled = graph.binary_const(block, BinOp::Mul, value, coefficient.wrapping_abs());
            let op = if coefficient > 0 {
                BinOp::Add
            } else {
                BinOp::Sub
            };
            sum = graph.binary(block, op, sum, scaled);
        }
        graph.binary_const(block, BinOp::Add, sum, self.constant)
    }

    /// The condition that it is not negative.
    pub fn build_not_negative(&self, graph: &mut Graph, block: Blk) -> Val {
        if let Some(test) = self.build_not_negative_on_ints(graph, block) {
            return test;
        }
        let terms = Linear {
            constant: 0,
            ..self.clone()
        };
        let sum = terms.build(graph, block, Ty::Long);
        let least = self.constant.wrapping_neg();
        graph.test_const(block, IntCC::SignedGreaterThanOrEqual, sum, least)
    }

    /// The same condition as one comparison of `int`s, which the usual cases allow.
    fn build_not_negative_on_ints(&self, graph: &mut Graph, block: Blk) -> Option<Val> {
        let is_unit_int =
            |term: &Term| graph[term.value].ty == Ty::Int && matches!(term.coefficient, 1 | -1);
        // The constant may be negated, so it must not be the least `int`.
        let fits = self.constant.unsigned_abs() <= i32::MAX as u64;
        if !fits || !self.terms.iter().all(is_unit_int) {
            return None;
        }
        match self.terms[..] {
            [only] => {
                let (cond, limit) = match only.coefficient {
                    1 => (IntCC::SignedGreaterThanOrEqual, -self.constant),
                    _ => (IntCC::SignedLessThanOrEqual, self.constant),
                };
                Some(graph.test_const(block, cond, only.value, limit))
            }
            [large, small] | [small, large] if large.coefficient > small.coefficient => {
                let cond = match self.constant {
                    0 => IntCC::SignedLessThanOrEqual,
                    -1 => IntCC::SignedLessThan,
                    _ => return None,
                };
                Some(graph.test(block, cond, small.value, large.value))
            }
            _ => None,
        }
    }
}

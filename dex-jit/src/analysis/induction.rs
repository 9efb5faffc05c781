//! Induction variables, and loops that count.

use cranelift_codegen::ir::condcodes::{CondCode, IntCC};
use dex_format::ir::BinOp;

use super::linear::{Linear, MAX_COEFFICIENT};
use crate::ssa::{Blk, End, Graph, Loop, Loops, Op, Range, Ty, Val};

/// A loop of no more trips than this ends soon, whatever it walks through.
const FEW_TRIPS: i64 = 1 << 16;

/// A loop with one way in and one way round.
#[derive(Clone, Copy)]
pub struct Simple<'a> {
    pub loops: &'a Loops,
    pub index: usize,
    pub preheader: Blk,
    pub header: Blk,
    pub latch: Blk,
    /// The position, among the latch's edges, of the one that goes round.
    pub back: usize,
}

impl<'a> Simple<'a> {
    pub fn new(graph: &Graph, loops: &'a Loops, index: usize) -> Option<Simple<'a>> {
        let Loop {
            header,
            preheader,
            ref latches,
            ..
        } = loops.all[index];
        let &[latch] = &latches[..] else { return None };
        let back = graph[latch]
            .edges
            .iter()
            .position(|edge| edge.to == header)?;
        Some(Simple {
            loops,
            index,
            preheader: preheader?,
            header,
            latch,
            back,
        })
    }

    pub fn blocks(&self) -> &'a [Blk] {
        &self.loops.all[self.index].blocks
    }

    pub fn nodes(&self, graph: &Graph) -> impl Iterator<Item = Val> {
        self.blocks()
            .iter()
            .flat_map(|&block| graph[block].nodes.iter().copied())
    }

    pub fn is_invariant(&self, graph: &Graph, value: Val) -> bool {
        self.loops.is_invariant(graph, self.index, value)
    }

    /// Whether the only way out, guards aside, is from the latch.
    pub fn exits_only_at_latch(&self, graph: &Graph) -> bool {
        let stays = |block: &Blk| {
            graph[*block]
                .edges
                .iter()
                .all(|edge| self.loops.contains(self.index, edge.to))
        };
        self.blocks()
            .iter()
            .filter(|&&block| block != self.latch)
            .all(stays)
    }

    /// The values that a parameter of the header has on entry, and on the next trip.
    pub fn sources(&self, graph: &Graph, param: Val) -> Option<(Val, Val)> {
        let position = graph[self.header]
            .params
            .iter()
            .position(|&other| other == param)?;
        Some((
            graph[self.preheader].edges[0].args[position],
            graph[self.latch].edges[self.back].args[position],
        ))
    }

    /// If the value is an `int` that each trip adds the same amount to: its first value, and that
    /// amount.
    pub fn induction(&self, graph: &Graph, param: Val) -> Option<(Val, Linear)> {
        let (first, next) = self
            .sources(graph, param)
            .filter(|_| graph[param].ty == Ty::Int)?;
        let step = match (graph[next].op, &graph[next].args[..]) {
            (Op::Binary(BinOp::Add), &[a, b]) if a == param => (b, 1),
            (Op::Binary(BinOp::Add), &[a, b]) if b == param => (a, 1),
            (Op::Binary(BinOp::Sub), &[a, b]) if a == param => (b, -1),
            _ => return None,
        };
        let step = self
            .is_invariant(graph, step.0)
            .then(|| Linear::of_int(graph, step.0).times(step.1))?;
        step.is_modest().then_some((first, step))
    }
}

/// A loop that goes round while its counter, stepping one way, is short of a limit.
pub struct Counted<'a> {
    pub shape: Simple<'a>,
    pub counter: Val,
    pub first: Val,
    pub step: Linear,
    /// 1 if it counts up, and -1 if down. If the step is not constant, that is what the test
    /// suggests.
    pub direction: i64,
    /// Barring overflow, another trip follows if its counter times the direction is less than this.
    pub bound: Linear,
    /// The latch compares the counter plus this with the limit.
    pub tested_offset: Linear,
}

impl<'a> Counted<'a> {
    pub fn new(graph: &Graph, shape: Simple<'a>) -> Option<Counted<'a>> {
        let End::Branch(test) = graph[shape.latch].end else {
            return None;
        };
        let (Op::Test(cond), &[a, b]) = (graph[test].op, &graph[test].args[..]) else {
            return None;
        };
        let cond = if shape.back == 0 {
            cond
        } else {
            cond.complement()
        };
        let (cond, tested, limit) = if shape.is_invariant(graph, b) {
            (cond, a, b)
        } else {
            (cond.swap_args(), b, a)
        };
        let leaves = !shape
            .loops
            .contains(shape.index, graph[shape.latch].edges[1 - shape.back].to);
        if !leaves || !shape.is_invariant(graph, limit) || graph[tested].ty != Ty::Int {
            return None;
        }
        let (base, offset) = graph.split_offset(tested);
        let is_next = |&param: &Val| {
            shape
                .sources(graph, param)
                .is_some_and(|(_, next)| next == base)
        };
        let counter = Some(base)
            .filter(|&base| shape.sources(graph, base).is_some())
            .or_else(|| {
                graph[shape.header]
                    .params
                    .iter()
                    .copied()
                    .filter(is_next)
                    .find(|&param| shape.induction(graph, param).is_some())
            })?;
        let (first, step) = shape.induction(graph, counter)?;
        let tested_offset = if counter == base {
            Linear::constant(offset)
        } else {
            step.clone().offset(offset)
        };
        let (direction, slack) = match cond {
            IntCC::SignedLessThan => (1, 0),
            IntCC::SignedLessThanOrEqual => (1, 1),
            IntCC::SignedGreaterThan => (-1, 0),
            IntCC::SignedGreaterThanOrEqual => (-1, 1),
            IntCC::NotEqual => (step.as_constant().filter(|step| step.abs() == 1)?, 0),
            _ => return None,
        };
        let steps_towards = step
            .as_constant()
            .is_none_or(|step| (1..=MAX_COEFFICIENT).contains(&(step * direction)));
        // The tested value is never behind the counter, so it can overflow only ahead of it.
        if !steps_towards || offset * direction < 0 {
            return None;
        }
        let bound = Linear::of_int(graph, limit)
            .plus(&tested_offset, -1)
            .plus(&step, 1)
            .times(direction)
            .offset(slack);
        Some(Counted {
            shape,
            counter,
            first,
            step,
            direction,
            bound,
            tested_offset,
        })
    }

    /// How far the counter can go from its first value, in its direction. Negative if the first is
    /// already past the bound.
    pub fn span(&self, graph: &Graph) -> Linear {
        self.bound
            .plus(&Linear::of_int(graph, self.first), -self.direction)
            .offset(-1)
    }

    /// Whether the counter is known, from its range alone, to move one way and never to wrap.
    pub fn never_wraps(&self, graph: &Graph) -> bool {
        let Some(step) = self.step.as_constant() else {
            return false;
        };
        let range = graph[self.counter].range;
        Range::new(range.low + step, range.high + step).within(Range::of(Ty::Int))
    }

    /// Whether the counter has few values, or no more than some arrays have elements. That bounds
    /// the trips only if it moves one way and never wraps.
    pub fn has_short_span(&self, graph: &Graph) -> bool {
        let range = graph[self.counter].range;
        if range.high - range.low <= FEW_TRIPS {
            return true;
        }
        let is_short = |&(value, coefficient): &(Val, i64)| {
            let range = graph[value].range;
            let most = (range.low * coefficient).max(range.high * coefficient);
            most <= FEW_TRIPS || graph[value].op == Op::Length
        };
        let span = self.span(graph);
        span.constant <= FEW_TRIPS && span.terms.iter().all(is_short)
    }

    /// The furthest that an `int` can go in the counter's direction, times the direction.
    pub fn extreme(&self) -> i64 {
        if self.direction > 0 {
            i32::MAX.into()
        } else {
            -i64::from(i32::MIN)
        }
    }
}

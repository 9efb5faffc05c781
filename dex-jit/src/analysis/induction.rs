//! Induction variables, and loops that count.

use cranelift_codegen::ir::condcodes::{CondCode, IntCC};
use dex_format::ir::BinOp;

use super::linear::{Linear, MAX_COEFFICIENT, Term};
use crate::ssa::{Blk, Edge, End, Graph, Loops, Op, Ty, Val};

/// A loop of no more trips than this ends soon, whatever it walks through.
const FEW_TRIPS: i64 = 1 << 16;

/// A loop with one way in and one way round.
#[derive(Clone, Copy)]
pub struct SimpleLoop<'a> {
    pub loops: &'a Loops,
    /// Its position among those.
    pub index: usize,
    pub preheader: Blk,
    pub header: Blk,
    pub latch: Blk,
    /// The position, among the latch's edges, of the one that goes round.
    pub back: usize,
}

/// The values that a parameter of a loop's header is given.
#[derive(Clone, Copy)]
pub struct Carried {
    /// On the way in.
    pub first: Val,
    /// On the way round.
    pub next: Val,
}

/// An `int` that each trip adds the same amount to.
pub struct Induction {
    pub first: Val,
    pub step: Linear,
}

impl<'a> SimpleLoop<'a> {
    pub fn new(graph: &Graph, loops: &'a Loops, index: usize) -> Option<SimpleLoop<'a>> {
        let found = &loops.all[index];
        let header = found.header;
        let &[latch] = &found.latches[..] else {
            return None;
        };
        let mut edges = graph[latch].edges.iter();
        let back = edges.position(|edge| edge.to == header)?;
        Some(SimpleLoop {
            loops,
            index,
            preheader: found.preheader?,
            header,
            latch,
            back,
        })
    }

    /// The position of the other edge of a latch that branches.
    pub fn exit(&self) -> usize {
        1 - self.back
    }

    pub fn entry_edge<'g>(&self, graph: &'g Graph) -> &'g Edge {
        &graph[self.preheader].edges[0]
    }

    pub fn back_edge<'g>(&self, graph: &'g Graph) -> &'g Edge {
        &graph[self.latch].edges[self.back]
    }

    pub fn blocks(&self) -> &'a [Blk] {
        &self.loops.all[self.index].blocks
    }

    pub fn nodes(&self, graph: &Graph) -> impl Iterator<Item = Val> {
        graph.nodes_in(self.blocks())
    }

    pub fn is_invariant(&self, graph: &Graph, value: Val) -> bool {
        self.loops.is_invariant(graph, self.index, value)
    }

    /// Whether the only way out, guards aside, is from the latch.
    pub fn exits_only_at_latch(&self, graph: &Graph) -> bool {
        let stays = |edge: &Edge| self.loops.contains(self.index, edge.to);
        let mut blocks = self.blocks().iter();
        blocks.all(|&block| block == self.latch || graph[block].edges.iter().all(stays))
    }

    /// `None` if the value is not a parameter of the header.
    pub fn carried(&self, graph: &Graph, param: Val) -> Option<Carried> {
        let params = &graph[self.header].params;
        let position = params.iter().position(|&other| other == param)?;
        Some(Carried {
            first: self.entry_edge(graph).args[position],
            next: self.back_edge(graph).args[position],
        })
    }

    /// `None` if the value is not an induction variable of this loop.
    pub fn induction(&self, graph: &Graph, param: Val) -> Option<Induction> {
        let Carried { first, next } = self.carried(graph, param)?;
        let (amount, sign) = match (graph[next].op, &graph[next].args[..]) {
            (Op::Binary(BinOp::Add), &[a, b]) if a == param => (b, 1),
            (Op::Binary(BinOp::Add), &[a, b]) if b == param => (a, 1),
            (Op::Binary(BinOp::Sub), &[a, b]) if a == param => (b, -1),
            _ => return None,
        };
        if graph[param].ty != Ty::Int || !self.is_invariant(graph, amount) {
            return None;
        }
        let step = Linear::of_int(graph, amount).times(sign);
        step.is_modest().then_some(Induction { first, step })
    }

    /// A test of an `int` against an invariant, turned so that the invariant is on the right.
    pub fn limit_test(&self, graph: &Graph, test: Val) -> Option<LimitTest> {
        let (cond, a, b) = graph.as_test(test)?;
        if graph[a].ty != Ty::Int {
            None
        } else if self.is_invariant(graph, b) {
            Some(LimitTest {
                cond,
                tested: a,
                limit: b,
            })
        } else if self.is_invariant(graph, a) {
            Some(LimitTest {
                cond: cond.swap_args(),
                tested: b,
                limit: a,
            })
        } else {
            None
        }
    }

    /// The test that holds when the loop goes round again, if it is left when that does not.
    pub fn latch_test(&self, graph: &Graph) -> Option<LimitTest> {
        let End::Branch(test) = graph[self.latch].end else {
            return None;
        };
        let mut test = self.limit_test(graph, test)?;
        if self.back != 0 {
            test.cond = test.cond.complement();
        }
        let other_way = graph[self.latch].edges[self.exit()].to;
        let leaves = !self.loops.contains(self.index, other_way);
        leaves.then_some(test)
    }

    /// The parameter that a value is, or else the induction variable whose next value it is.
    fn counter_behind(&self, graph: &Graph, value: Val) -> Option<Val> {
        let params = &graph[self.header].params;
        if params.contains(&value) {
            return Some(value);
        }
        for (&param, &next) in params.iter().zip(&self.back_edge(graph).args) {
            if next == value && self.induction(graph, param).is_some() {
                return Some(param);
            }
        }
        None
    }
}

/// The test `tested cond limit`, whose limit is the same on every trip.
#[derive(Clone, Copy)]
pub struct LimitTest {
    pub cond: IntCC,
    pub tested: Val,
    pub limit: Val,
}

/// A loop that goes round while its counter, stepping one way, is short of a limit.
pub struct CountedLoop<'a> {
    pub shape: SimpleLoop<'a>,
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

impl<'a> CountedLoop<'a> {
    pub fn new(graph: &Graph, shape: SimpleLoop<'a>) -> Option<CountedLoop<'a>> {
        let LimitTest {
            cond,
            tested,
            limit,
        } = shape.latch_test(graph)?;
        let (base, offset) = graph.split_offset(tested);
        let counter = shape.counter_behind(graph, base)?;
        let Induction { first, step } = shape.induction(graph, counter)?;
        let tested_offset = if counter == base {
            Linear::constant(offset)
        } else {
            step.clone().offset(offset)
        };
        // The slack is 1 if the tested value may equal the limit.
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
        // The test is of `counter + tested_offset`, and the next counter is `counter + step`.
        let limit_of_counter = Linear::of_int(graph, limit).minus(&tested_offset);
        let limit_of_next = limit_of_counter.plus(&step);
        let bound = limit_of_next.times(direction).offset(slack);
        Some(CountedLoop {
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
        let start = self.start(graph);
        self.bound.plus_times(&start, -self.direction).offset(-1)
    }

    /// The position of the counter among the header's parameters.
    pub fn counter_position(&self, graph: &Graph) -> usize {
        let mut params = graph[self.shape.header].params.iter();
        let position = params.position(|&param| param == self.counter);
        position.expect("a counter is a parameter")
    }

    /// The counter's first value, as a sum.
    pub fn start(&self, graph: &Graph) -> Linear {
        Linear::of_int(graph, self.first)
    }

    /// Whether the counter is known, from its range alone, to move one way and never to wrap.
    pub fn never_wraps(&self, graph: &Graph) -> bool {
        let Some(step) = self.step.as_constant() else {
            return false;
        };
        graph[self.counter].range.plus(step, Ty::Int).is_some()
    }

    /// Whether the counter has few values, or no more than some arrays have elements. That bounds
    /// the trips only if it moves one way and never wraps.
    pub fn has_short_span(&self, graph: &Graph) -> bool {
        let range = graph[self.counter].range;
        if range.high - range.low <= FEW_TRIPS {
            return true;
        }
        let is_short = |&Term { value, coefficient }: &Term| {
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

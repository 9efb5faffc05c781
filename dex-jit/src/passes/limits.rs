//! Gives a loop that counts towards several limits a copy with only one exit.
//!
//! ```text
//! loop k below n:                       loop k below min(n - 1, k + j + 1):
//!     if j < 0: break           =>          s += x[j--] * h[k]
//!     s += x[j--] * h[k]                then the loop as written, for its last trip
//! ```
//!
//! The copy makes every trip that its counter says, so its checks can be hoisted for certain, and
//! it can be unrolled or vectorised. A loop is left alone if it is short, if it calls, or if one of
//! its exits depends on anything but a counter that steps by one.

use cranelift_codegen::ir::condcodes::{CondCode, IntCC};
use cranelift_entity::EntityRef;
use dex_format::ir::BinOp;

use super::{Context, fast_loop, inner_loops};
use crate::analysis::induction::{CountedLoop, SimpleLoop};
use crate::ssa::{Blk, Copier, Edge, End, Graph, Op, Ty, Val, Vals};

const LEAST_TRIPS: u32 = 12;
const MAX_NODES: usize = 80;

/// The test that a counter which steps by one has not yet passed a limit.
pub struct CounterTest {
    /// The counter, and the constant that is added to it, on the first trip.
    first: Val,
    offset: i64,
    direction: i64,
    may_equal: bool,
    /// An invariant, or the length of one.
    limit: Val,
}

/// A copy of a loop that makes a known number of its trips, none of which takes an exit.
pub struct Piece {
    /// The block that is to lead to it.
    pub from: Blk,
    pub firsts: Vals,
    /// As a `long`. The copy is skipped unless this is positive.
    pub trips: Val,
    /// The block that follows it, whose parameters are like those of the loop.
    pub next: Blk,
}

pub fn run(graph: &mut Graph, context: &mut Context) -> bool {
    inner_loops::rewrite_each(graph, |graph, shape| {
        if shape.exits_only_at_latch(graph) || !is_worth_copying(graph, shape.blocks()) {
            return false;
        }
        let Some((counted, exits)) = counting_by_one(graph, shape).zip(side_exits(graph, shape))
        else {
            return false;
        };
        context.note(graph, shape.header, || {
            "copied with its limits made one".into()
        });
        let mut trips = all_trips_but_one(graph, &counted);
        for exit in exits {
            let staying = exit.passing_trips(graph, shape);
            trips = graph.min(shape.preheader, trips, staying);
        }
        let piece = Piece {
            from: shape.preheader,
            firsts: shape.entry_edge(graph).args.clone(),
            trips,
            next: shape.header,
        };
        piece.build(graph, &counted);
        fast_loop::demote(graph, shape.header);
        true
    })
}

/// Whether the loop with these blocks is small, makes many trips, and calls nothing.
pub fn is_worth_copying(graph: &Graph, blocks: &[Blk]) -> bool {
    let trips = fast_loop::expected_trips(graph, blocks[0]);
    let is_large = graph.nodes_in(blocks).nth(MAX_NODES).is_some();
    trips.is_none_or(|trips| trips >= LEAST_TRIPS)
        && !is_large
        && !graph.any_op(blocks, Op::is_safepoint)
}

pub fn counting_by_one<'a>(graph: &Graph, shape: SimpleLoop<'a>) -> Option<CountedLoop<'a>> {
    let counted = CountedLoop::new(graph, shape)?;
    (counted.step.as_constant()?.abs() == 1).then_some(counted)
}

/// Computes, as a `long`, how many trips the latch lets another follow.
pub fn all_trips_but_one(graph: &mut Graph, counted: &CountedLoop) -> Val {
    let block = counted.shape.preheader;
    let all = fast_loop::trips_from(graph, counted, block, counted.first);
    graph.binary_const(block, BinOp::Sub, all, 1)
}

/// For each exit but the latch's, what holds while it is not taken.
fn side_exits(graph: &Graph, shape: SimpleLoop) -> Option<Vec<CounterTest>> {
    let mut exits = Vec::new();
    for &block in shape.blocks().iter().filter(|&&block| block != shape.latch) {
        let mut edges = graph[block].edges.iter();
        if let Some(leaving) = edges.position(|edge| !shape.loops.contains(shape.index, edge.to)) {
            let End::Branch(condition) = graph[block].end else {
                return None;
            };
            exits.push(CounterTest::new(graph, shape, condition, leaving != 0)?);
        }
    }
    Some(exits)
}

impl CounterTest {
    /// `None` unless a condition has this outcome until a counter passes a limit.
    pub fn new(
        graph: &Graph,
        shape: SimpleLoop,
        condition: Val,
        outcome: bool,
    ) -> Option<CounterTest> {
        let (cond, a, b) = graph.as_test(condition)?;
        let stays = if outcome { cond } else { cond.complement() };
        let is_limit = |value: Val| {
            let is_length =
                graph[value].op == Op::Length && shape.is_invariant(graph, graph[value].args[0]);
            is_length || shape.is_invariant(graph, value)
        };
        let (stays, tested, limit) = if is_limit(b) {
            (stays, a, b)
        } else {
            (stays.swap_args(), b, a)
        };
        let (counter, offset) = graph.split_offset(tested);
        let induction = shape.induction(graph, counter)?;
        let (direction, may_equal) = match stays {
            IntCC::SignedLessThan => (1, false),
            IntCC::SignedLessThanOrEqual => (1, true),
            IntCC::SignedGreaterThan => (-1, false),
            IntCC::SignedGreaterThanOrEqual => (-1, true),
            _ => return None,
        };
        let is_plain = is_limit(limit) && induction.step.as_constant() == Some(direction);
        is_plain.then_some(CounterTest {
            first: induction.first,
            offset,
            direction,
            may_equal,
            limit,
        })
    }

    /// Computes, as a `long`, how many of the first trips pass it.
    pub fn passing_trips(&self, graph: &mut Graph, shape: SimpleLoop) -> Val {
        let block = shape.preheader;
        let mut limit = self.limit;
        if !shape.is_invariant(graph, limit) {
            limit = graph.pure(block, Op::Length, Ty::Int, &[graph[limit].args[0]]);
        }
        let distance = self.distance_to(graph, block, limit);
        graph.binary_const(block, BinOp::Add, distance, self.may_equal.into())
    }

    /// Computes, as a `long`, a number of trips in which what it tests does not wrap.
    pub fn trips_before_wrapping(&self, graph: &mut Graph, shape: SimpleLoop) -> Val {
        let extreme = graph.int(if self.direction > 0 {
            i32::MAX
        } else {
            i32::MIN
        });
        self.distance_to(graph, shape.preheader, extreme)
    }

    fn distance_to(&self, graph: &mut Graph, block: Blk, limit: Val) -> Val {
        let tested = graph.binary_const(block, BinOp::Add, self.first, self.offset);
        let [limit, tested] = [limit, tested].map(|value| graph.resize(block, value, Ty::Long));
        let distance = graph.binary(block, BinOp::Sub, limit, tested);
        graph.binary_const(block, BinOp::Mul, distance, self.direction)
    }
}

impl Piece {
    /// Returns what has copied the loop's values.
    pub fn build(&self, graph: &mut Graph, counted: &CountedLoop) -> Copier {
        let shape = counted.shape;
        let position = counted.counter_position(graph);
        let stop = fast_loop::advance(
            graph,
            self.from,
            self.firsts[position],
            &counted.step,
            self.trips,
        );
        let header = graph.new_block(graph[shape.header].frequency);
        let params = graph.copy_params(shape.header, header);
        let mut copier = Copier::binding(&graph[shape.header].params, &params);
        let latch = copier.copy_trip(graph, shape.blocks(), shape.latch, header, 1.0);
        // The copies are the newest blocks, so an edge to an older one is an exit.
        for copy in graph.blocks.keys().skip(header.index()) {
            let edges = graph[copy].edges.clone();
            if let [one, other] = &edges[..]
                && one.to.min(other.to) < header
            {
                let staying = if one.to < header { other } else { one };
                graph.jump(copy, staying.to, &staying.args);
            }
        }
        let nexts = copier.get_all(&shape.back_edge(graph).args);
        let is_short_of = match counted.direction {
            1 => IntCC::SignedLessThan,
            _ => IntCC::SignedGreaterThan,
        };
        let goes_round = graph.test(latch, is_short_of, nexts[position], stop);
        graph.branch(
            latch,
            goes_round,
            Edge::new(header, &nexts, 0.95),
            Edge::new(self.next, &nexts, 0.05),
        );

        let has_trips = graph.test_const(self.from, IntCC::SignedGreaterThan, self.trips, 0);
        graph.branch(
            self.from,
            has_trips,
            Edge::new(header, &self.firsts, 0.9),
            Edge::new(self.next, &self.firsts, 0.1),
        );
        copier
    }
}

//! A loop that does several trips at a time, put in front of the original. Unrolling makes one, and
//! the vectorisers share the ways into and out of it.
//!
//! ```text
//! preheader ── enough trips, and safe? ──no──────────────────────┐
//!                  │ yes                                         ▼
//!              fast loop, with a 64-bit counter ── any left? ── original loop ── exit
//!                                                      └─no──────────────────────┘
//! ```
//!
//! The fast loop never overshoots, so it needs no guards of its own, and the original does the
//! remainder. It may also do all the trips, so both loops keep the original's poll unless that was
//! proved needless.

use cranelift_codegen::ir::condcodes::IntCC;
use dex_format::ir::BinOp;
use rustc_hash::FxHashSet;

use super::{divide, inner_loops, loop_exits};
use crate::analysis::induction::{CountedLoop, SimpleLoop};
use crate::analysis::linear::Linear;
use crate::ssa::{Blk, Edge, Graph, Op, Ty, Val, Vals, exact_log2};

/// Why a loop cannot be given a fast one.
pub type Refusal = &'static str;

pub const NOT_COUNTED: Refusal = "it does not count an int towards a fixed limit";

/// A loop that counts by a constant and leaves only at its latch.
fn describe<'a>(graph: &Graph, shape: SimpleLoop<'a>) -> Result<CountedLoop<'a>, Refusal> {
    let counted = CountedLoop::new(graph, shape).ok_or(NOT_COUNTED)?;
    if counted.step.as_constant().is_none() {
        return Err("its step is not constant");
    }
    if !shape.exits_only_at_latch(graph) {
        return Err("it has more than one exit");
    }
    Ok(counted)
}

/// The innermost loops, once they are ready to be given fast ones.
pub struct Candidates {
    pub headers: FxHashSet<Blk>,
}

impl Candidates {
    /// Finds them. What each makes and is used outside is then passed along its exit edge, so that
    /// another edge can join that one.
    pub fn prepare(graph: &mut Graph) -> Candidates {
        let (flow, loops) = graph.add_preheaders();
        let mut shapes = Vec::new();
        for (_, shape) in inner_loops::find(graph, &loops) {
            if let Some(shape) = shape
                && let Ok(counted) = describe(graph, shape)
            {
                shapes.push(counted.shape);
            }
        }
        loop_exits::route(graph, &flow.order, &shapes);
        let headers = shapes.iter().map(|shape| shape.header).collect();
        Candidates { headers }
    }

    /// Offers each to `rewrite`, and returns whether there was any. A loop is described afresh when
    /// its turn comes, since its start or its bound may be what an earlier loop left.
    pub fn rewrite_each(
        self,
        graph: &mut Graph,
        mut rewrite: impl FnMut(&mut Graph, &CountedLoop),
    ) -> bool {
        if self.headers.is_empty() {
            return false;
        }
        inner_loops::rewrite_each(graph, |graph, shape| {
            if !self.headers.contains(&shape.header) {
                return false;
            }
            let Ok(counted) = describe(graph, shape) else {
                return false;
            };
            rewrite(graph, &counted);
            true
        });
        true
    }
}

/// The average number of trips, if the profile says.
pub fn expected_trips(graph: &Graph, header: Blk) -> Option<u32> {
    match graph[graph.anchor_of(header)?].op {
        Op::Anchor { trips } => trips,
        _ => None,
    }
}

/// The same, or the exact number if that is known. A loop whose length follows the counter of one
/// around it has no usual number: its profile is of the first few, which may be the shortest.
pub fn usual_trips(graph: &Graph, counted: &CountedLoop) -> Option<i64> {
    let shape = counted.shape;
    let profiled = expected_trips(graph, shape.header).map(i64::from);
    let span = counted.span(graph);
    if let (Some(span), Some(step)) = (span.as_constant(), counted.step.as_constant())
        && shape.exits_only_at_latch(graph)
    {
        return Some(span / step.abs() + 1);
    }
    for around in shape.loops.enclosing(shape.header).skip(1) {
        let (moving, _) = span.partition(|value| !shape.loops.is_invariant(graph, around, value));
        let params = &graph[shape.loops.all[around].header].params;
        if let [only] = moving.terms[..]
            && params.contains(&graph.split_offset(only.value).0)
        {
            return None;
        }
    }
    profiled
}

/// A fast loop under construction.
pub struct FastLoop {
    /// Runs once, on the way in.
    pub entry: Blk,
    pub header: Blk,
    /// The counter of the first of the trips that it does at a time, in 64 bits.
    pub counter: Val,
    /// The values that the original loop's parameters start with.
    pub initial: Vals,
    /// It goes round while its counter is short of this.
    stop: Val,
    /// What each round adds to the counter.
    stride: i64,
}

impl FastLoop {
    /// Starts a loop that does `trips` at a time.
    pub fn begin(graph: &mut Graph, counted: &CountedLoop, trips: i64) -> FastLoop {
        let shape = counted.shape;
        let before = shape.preheader;
        let stop = stop_before(graph, counted, trips - 1);
        let first = graph.resize(before, counted.first, Ty::Long);
        let has_enough = graph.test(before, short_of(counted.direction), first, stop);

        let initial = graph[before].edges[0].args.clone();
        let entry = graph.new_block(graph[before].frequency * 0.9);
        let header = graph.new_block(graph[shape.header].frequency / trips as f32);
        let counter = graph.add_param(header, Ty::Long);
        graph[counter].range = graph[counted.counter].range;
        let enter = Edge::new(entry, &[], 0.9);
        let skip = Edge::new(shape.header, &initial, 0.1);
        graph.branch(before, has_enough, enter, skip);
        graph.jump(entry, header, &[first]);
        FastLoop {
            entry,
            header,
            counter,
            initial,
            stop,
            stride: trips * counted.step.constant,
        }
    }

    /// Adds a value that is carried round.
    pub fn carry(&self, graph: &mut Graph, initial: Val) -> Val {
        graph[self.entry].edges[0].args.push(initial);
        graph.add_param(self.header, graph[initial].ty)
    }

    /// Ends the body at `latch`, with the next value of each that is carried. Returns the block
    /// that follows the loop, and in it the counter of the last trip done.
    pub fn close(
        &self,
        graph: &mut Graph,
        counted: &CountedLoop,
        latch: Blk,
        carried: &[Val],
    ) -> (Blk, Val) {
        let next = graph.binary_const(latch, BinOp::Add, self.counter, self.stride);
        let goes_round = graph.test(latch, short_of(counted.direction), next, self.stop);
        let after = graph.new_block(graph[self.entry].frequency);
        let args: Vals = [next].iter().chain(carried).copied().collect();
        let back = Edge::new(self.header, &args, 0.9);
        graph.branch(latch, goes_round, back, Edge::new(after, &[], 0.1));
        // From `next`, so that the old counter is dead by the time the new one is made.
        let narrow = graph.resize(after, next, Ty::Int);
        let last = graph.binary_const(after, BinOp::Sub, narrow, counted.step.constant);
        (after, last)
    }
}

/// Computes a loop's bound, limited to what an `int` can reach, so that no trip short of it has
/// wrapped.
fn reachable_bound(graph: &mut Graph, counted: &CountedLoop, block: Blk) -> Val {
    let bound = counted.bound.build(graph, block, Ty::Long);
    let extreme = graph.long(counted.extreme() + 1);
    graph.min(block, bound, extreme)
}

/// Computes, as a `long`, how many trips a loop with a constant step makes from the one whose
/// counter is `first`, before it ends or its counter wraps. That trip is the only one if the result
/// is less than one.
pub fn trips_from(graph: &mut Graph, counted: &CountedLoop, block: Blk, first: Val) -> Val {
    let bound = Linear::atom(reachable_bound(graph, counted, block));
    let pace = counted.step.constant.abs();
    let distance = bound.plus_times(&Linear::atom(first), -counted.direction);
    let distance = distance.offset(pace - 1).build(graph, block, Ty::Long);
    match exact_log2(pace) {
        Some(log) => graph.binary_const(block, BinOp::Shr, distance, log),
        None => divide::quotient(graph, block, distance, pace),
    }
}

/// Computes, before the loop, what its counter must be short of for this many more trips to follow.
fn stop_before(graph: &mut Graph, counted: &CountedLoop, more_trips: i64) -> Val {
    let block = counted.shape.preheader;
    let bound = reachable_bound(graph, counted, block);
    let margin = more_trips * counted.step.constant * counted.direction;
    let stop = graph.binary_const(block, BinOp::Sub, bound, margin);
    graph.binary_const(block, BinOp::Mul, stop, counted.direction)
}

fn short_of(direction: i64) -> IntCC {
    if direction > 0 {
        IntCC::SignedLessThan
    } else {
        IntCC::SignedGreaterThan
    }
}

/// Ends `block` as the original's latch ends, with `map` giving what stands for each value.
pub fn rejoin(
    graph: &mut Graph,
    counted: &CountedLoop,
    block: Blk,
    map: impl FnMut(&mut Graph, Val) -> Val,
) {
    let shape = counted.shape;
    graph.copy_end(shape.latch, block);
    graph.map_end_uses(block, map);
    for from in [block, shape.latch] {
        graph[from].edges[shape.back].chance = 0.6;
        graph[from].edges[shape.exit()].chance = 0.4;
    }
    demote(graph, shape.header);
}

/// Notes that as a rule only a few trips are left for the original loop, so that later passes spend
/// nothing on it.
pub fn demote(graph: &mut Graph, header: Blk) {
    if let Some(anchor) = graph.anchor_of(header) {
        graph[anchor].op = Op::Anchor { trips: Some(1) };
    }
}

/// Computes again, in `block`, a value of the loop that depends only on the counter, given what
/// that is.
pub fn from_counter(
    graph: &mut Graph,
    counted: &CountedLoop,
    block: Blk,
    counter: Val,
    value: Val,
) -> Option<Val> {
    if value == counted.counter {
        return Some(counter);
    }
    if counted.shape.is_invariant(graph, value) {
        return Some(value);
    }
    if !follows_counter(graph, counted, value) {
        return None;
    }
    let mut args = graph[value].args.clone();
    for arg in &mut args {
        *arg = from_counter(graph, counted, block, counter, *arg)?;
    }
    Some(graph.pure(block, graph[value].op, graph[value].ty, &args))
}

/// Whether [`from_counter`] can compute a value.
pub fn follows_counter(graph: &Graph, counted: &CountedLoop, value: Val) -> bool {
    let is_leaf = |value: Val| {
        let (base, _) = graph.split_offset(value);
        base == counted.counter || counted.shape.is_invariant(graph, value)
    };
    let tests_leaves = |(_, a, b)| is_leaf(a) && is_leaf(b);
    is_leaf(value) || graph.as_test(value).is_some_and(tests_leaves)
}

/// Computes what an induction variable that starts as `first` is after some trips.
pub fn advance(graph: &mut Graph, block: Blk, first: Val, step: &Linear, trips: Val) -> Val {
    let trips = graph.resize(block, trips, Ty::Int);
    let step = step.build(graph, block, Ty::Int);
    let moved = graph.binary(block, BinOp::Mul, trips, step);
    graph.binary(block, BinOp::Add, first, moved)
}

/// Whether all that is wanted of a trip after its end is the next values of the parameters, and
/// what follows from the counter. Another version of the loop can then do its last trip too.
/// `later` are the blocks that may use its values.
pub fn can_finish(graph: &Graph, counted: &CountedLoop, later: &[Blk]) -> bool {
    let shape = counted.shape;
    let nexts = &shape.back_edge(graph).args;
    let is_known = |used: Val| {
        let is_proof = graph[used].op.proves().is_some();
        is_proof || nexts.contains(&used) || follows_counter(graph, counted, used)
    };
    let mut outside = later
        .iter()
        .filter(|&&block| !shape.loops.contains(shape.index, block));
    graph[shape.latch].end_uses().all(is_known)
        && outside.all(|&block| {
            let by_nodes = graph[block]
                .nodes
                .iter()
                .flat_map(|&node| graph[node].uses());
            by_nodes.chain(graph[block].end_uses()).all(is_known)
        })
}

/// Ends `block` as the latch ends a trip after which the parameters are `nexts`. The loop's values
/// must leave it by its exit edge, and [`can_finish`] must hold.
pub fn finish(graph: &mut Graph, counted: &CountedLoop, block: Blk, nexts: &[Val]) {
    let shape = counted.shape;
    let originals = shape.back_edge(graph).args.clone();
    let next_counter = nexts[counted.counter_position(graph)];
    let last = graph.binary_const(block, BinOp::Sub, next_counter, counted.step.constant);
    graph.copy_end(shape.latch, block);
    graph.map_end_uses(block, |graph, value| {
        if let Some(recomputed) = from_counter(graph, counted, block, last, value) {
            return recomputed;
        }
        let position = originals.iter().position(|&original| original == value);
        position.map_or(value, |position| nexts[position])
    });
    graph[block].edges[shape.back].chance = 0.4;
    graph[block].edges[shape.exit()].chance = 0.6;
}

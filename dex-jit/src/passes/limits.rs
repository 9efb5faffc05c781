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
use crate::ssa::{Blk, Copier, Edge, End, Graph, Op, Ty, Val};

const LEAST_TRIPS: u32 = 12;
const MAX_NODES: usize = 80;

/// The loop goes on while a counter that steps by one has not passed a limit.
struct SideExit {
    /// The counter, and the constant that is added to it, on the first trip.
    first: Val,
    offset: i64,
    direction: i64,
    may_equal: bool,
    /// An invariant, or the length of one.
    limit: Val,
}

pub fn run(graph: &mut Graph, context: &mut Context) -> bool {
    inner_loops::rewrite_each(graph, |graph, shape| {
        let is_short =
            fast_loop::expected_trips(graph, shape.header).is_some_and(|trips| trips < LEAST_TRIPS);
        if is_short || shape.exits_only_at_latch(graph) {
            return false;
        }
        let Some((counted, exits)) = describe(graph, shape) else {
            return false;
        };
        context.note(graph, shape.header, || {
            "copied with its limits made one".into()
        });
        let trips = certain_trips(graph, &counted, &exits);
        put_copy_in_front(graph, &counted, trips);
        true
    })
}

fn describe<'a>(graph: &Graph, shape: SimpleLoop<'a>) -> Option<(CountedLoop<'a>, Vec<SideExit>)> {
    let counted = CountedLoop::new(graph, shape)?;
    let is_large = shape.nodes(graph).nth(MAX_NODES).is_some();
    if counted.step.as_constant()?.abs() != 1
        || is_large
        || graph.any_op(shape.blocks(), Op::is_safepoint)
    {
        return None;
    }
    let mut exits = Vec::new();
    for &block in shape.blocks().iter().filter(|&&block| block != shape.latch) {
        let mut edges = graph[block].edges.iter();
        if let Some(leaving) = edges.position(|edge| !shape.loops.contains(shape.index, edge.to)) {
            exits.push(side_exit(graph, shape, block, leaving)?);
        }
    }
    Some((counted, exits))
}

fn side_exit(graph: &Graph, shape: SimpleLoop, block: Blk, leaving: usize) -> Option<SideExit> {
    let End::Branch(test) = graph[block].end else {
        return None;
    };
    let (cond, a, b) = graph.as_test(test)?;
    let stays = if leaving == 0 {
        cond.complement()
    } else {
        cond
    };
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
    is_plain.then_some(SideExit {
        first: induction.first,
        offset,
        direction,
        may_equal,
        limit,
    })
}

/// Computes, as a `long`, how many trips take no exit and are followed by another.
fn certain_trips(graph: &mut Graph, counted: &CountedLoop, exits: &[SideExit]) -> Val {
    let block = counted.shape.preheader;
    let all = fast_loop::trips_from(graph, counted, block, counted.first);
    let mut trips = graph.binary_const(block, BinOp::Sub, all, 1);
    for exit in exits {
        let mut limit = exit.limit;
        if !counted.shape.is_invariant(graph, limit) {
            limit = graph.pure(block, Op::Length, Ty::Int, &[graph[limit].args[0]]);
        }
        let tested = graph.binary_const(block, BinOp::Add, exit.first, exit.offset);
        let [limit, tested] = [limit, tested].map(|value| graph.resize(block, value, Ty::Long));
        let distance = graph.binary(block, BinOp::Sub, limit, tested);
        let distance = graph.binary_const(block, BinOp::Mul, distance, exit.direction);
        let staying = graph.binary_const(block, BinOp::Add, distance, exit.may_equal.into());
        trips = graph.min(block, trips, staying);
    }
    trips
}

fn put_copy_in_front(graph: &mut Graph, counted: &CountedLoop, trips: Val) {
    let shape = counted.shape;
    let before = shape.preheader;
    let stop = fast_loop::advance(graph, before, counted.first, &counted.step, trips);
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
    let goes_round = graph.test(
        latch,
        is_short_of,
        nexts[counted.counter_position(graph)],
        stop,
    );
    graph.branch(
        latch,
        goes_round,
        Edge::new(header, &nexts, 0.95),
        Edge::new(shape.header, &nexts, 0.05),
    );

    let firsts = shape.entry_edge(graph).args.clone();
    let has_trips = graph.test_const(before, IntCC::SignedGreaterThan, trips, 0);
    graph.branch(
        before,
        has_trips,
        Edge::new(header, &firsts, 0.9),
        Edge::new(shape.header, &firsts, 0.1),
    );
    fast_loop::demote(graph, shape.header);
}

//! Unrolling: whole, for a loop with a few trips known in advance, and partly, for a small counted
//! one.
//!
//! ```text
//! loop i from 0 below 3: s += a[i]      =>      s += a[0]; s += a[1]; s += a[2]
//! loop i from 0 below n: s += a[i]      =>      loop i from 0 below n - 3 by 4:
//!                                                   s += a[i]; ... s += a[i + 3]
//!                                               loop i from there below n: s += a[i]
//! ```
//!
//! Only innermost loops with one exit are unrolled, and a plain map that fills a few vectors is
//! left to `vectorise`. A loop that calls or allocates, that is large, or that the profile says is
//! short is not unrolled partly: it would gain less than it would cost.

use dex_format::ir::BinOp;
use dex_runtime::Basic;

use super::fast_loop::{self, Candidates, FastLoop};
use super::{Context, inner_loops};
use crate::analysis::induction::{CountedLoop, SimpleLoop};
use crate::ssa::{Blk, Copier, Graph, Op, Ty, Val, Vals};

const MAX_WHOLE_TRIPS: i64 = 16;
/// The fewest trips that `vectorise` takes, and the longest stride.
const VECTOR_TRIPS: i64 = 8;
const MAX_WHOLE_NODES: usize = 320;
/// How many nodes the body of a fast loop may have.
const MAX_PARTIAL_NODES: usize = 72;
const MAX_FACTOR: usize = 4;
/// A tiny loop that is known to make this many trips is unrolled twice as far.
const LONG_TRIPS: u32 = 128;
/// No loop is unrolled once the graph has this many nodes.
const MAX_GRAPH: usize = 20_000;

/// The nodes that will become instructions.
fn size(graph: &Graph, shape: SimpleLoop) -> usize {
    let costs = |&node: &Val| {
        let op = graph[node].op;
        let is_free =
            op.is_remark() || matches!(op, Op::Anchor { .. } | Op::View(_) | Op::INT_TO_LONG);
        !is_free && graph[node].ty != Ty::Bool
    };
    shape.nodes(graph).filter(costs).count() + shape.blocks().len() - 1
}

pub fn whole_loops(graph: &mut Graph, context: &mut Context) -> bool {
    inner_loops::rewrite_each(graph, |graph, shape| {
        let Some(counted) = CountedLoop::new(graph, shape) else {
            return false;
        };
        let Some(trips) = fixed_trips(graph, &counted) else {
            return false;
        };
        let is_small =
            trips <= MAX_WHOLE_TRIPS && trips as usize * size(graph, shape) <= MAX_WHOLE_NODES;
        let calls = graph.any_op(shape.blocks(), |op| matches!(op, Op::Call(_)));
        let has_room = graph.nodes.len() < MAX_GRAPH;
        if !is_small || calls || !has_room || !shape.exits_only_at_latch(graph) {
            return false;
        }
        if is_better_in_vectors(graph, shape, trips) {
            return false;
        }
        context.note(graph, shape.header, || {
            format!("unrolled whole, {trips} trips")
        });
        peel(graph, shape, trips);
        true
    })
}

/// Whether a short loop only maps the elements of some arrays to those of others, side by side.
fn is_better_in_vectors(graph: &Graph, shape: SimpleLoop, trips: i64) -> bool {
    // With so few trips unrolled, the loop around it can be vectorised instead.
    let is_nested = shape.loops.all[shape.index].parent.is_some();
    if trips < VECTOR_TRIPS || (trips == VECTOR_TRIPS && is_nested) {
        return false;
    }
    let (&[_], &[counter]) = (shape.blocks(), &graph[shape.header].params[..]) else {
        return false;
    };
    let follows_counter = |index: Val| {
        let (base, _) = graph.split_offset(index);
        let added = graph.other_operand(base, Op::Binary(BinOp::Add), counter);
        base == counter || added.is_some_and(|added| shape.is_invariant(graph, added))
    };
    let mut elements = Vec::new();
    let mut stored = Vec::new();
    for node in shape.nodes(graph) {
        match (graph[node].op, &graph[node].args[..]) {
            (Op::Load(place) | Op::Store(place), &[array, index, ..]) if place.is_element() => {
                // Unrolling may let an array that is made here be taken apart.
                let is_made_here = matches!(graph[array].op, Op::NewArray(_));
                if place.ty == Basic::Object || is_made_here || !follows_counter(index) {
                    return false;
                }
                elements.push((array, index));
                if graph[node].ty == Ty::Void {
                    stored.push((array, index));
                }
            }
            (Op::Routine(_) | Op::Binary(BinOp::Rem), _) => return false,
            (op, _) if op.writes().is_some() || op.is_safepoint() => return false,
            _ => {}
        }
    }
    let is_used_elsewhere = |&(array, index): &(Val, Val)| {
        let mut elements = elements.iter();
        elements.any(|&(other, its_index)| other == array && its_index != index)
    };
    !stored.is_empty() && !stored.iter().any(is_used_elsewhere)
}

/// The number of trips, if it is a constant and the counter does not overflow on the way.
fn fixed_trips(graph: &Graph, counted: &CountedLoop) -> Option<i64> {
    let span = counted.span(graph).as_constant()?;
    let pace = counted.step.as_constant()?.abs();
    let furthest = counted.bound.as_constant()? + pace + counted.tested_offset.constant.abs();
    (span >= 0 && furthest <= counted.extreme()).then(|| span / pace + 1)
}

/// Copies all trips but the last in front of the loop, and then cuts its back edge. Uses outside
/// need no change.
fn peel(graph: &mut Graph, shape: SimpleLoop, trips: i64) {
    if let Some(anchor) = graph.anchor_of(shape.header) {
        graph[shape.header].nodes.retain(|&node| node != anchor);
    }
    // Each trip now runs once for each entry.
    let trip_frequency = graph[shape.header].frequency.max(f32::MIN_POSITIVE);
    let scale = graph[shape.preheader].frequency / trip_frequency;
    let mut block = shape.preheader;
    let mut values = shape.entry_edge(graph).args.clone();
    for _ in 1..trips {
        let mut copier = Copier::binding(&graph[shape.header].params, &values);
        block = copier.copy_trip(graph, shape.blocks(), shape.latch, block, scale);
        values = copier.get_all(&shape.back_edge(graph).args);
    }
    for &original in shape.blocks() {
        graph[original].frequency *= scale;
    }
    graph.jump(block, shape.header, &values);
    let exit = graph[shape.latch].edges[shape.exit()].clone();
    graph.jump(shape.latch, exit.to, &exit.args);
}

pub fn partly(graph: &mut Graph, context: &mut Context) -> bool {
    Candidates::prepare(graph).rewrite_each(graph, |graph, counted| {
        if let Some(factor) = choose_factor(graph, counted.shape) {
            let header = counted.shape.header;
            context.note(graph, header, || format!("unrolled by {factor}"));
            unroll(graph, counted, factor);
        }
    })
}

/// How many trips to do at a time: a power of two, and at most a third of the usual number.
fn choose_factor(graph: &Graph, shape: SimpleLoop) -> Option<i64> {
    let trips = fast_loop::expected_trips(graph, shape.header);
    let most = match trips {
        Some(LONG_TRIPS..) => 2 * MAX_FACTOR,
        _ => MAX_FACTOR,
    };
    let mut factor = most.min(MAX_PARTIAL_NODES / size(graph, shape).max(1));
    if let Some(trips) = trips {
        factor = factor.min(trips as usize / 3);
    }
    let is_slow = |op: Op| {
        op.is_safepoint() || matches!(op, Op::Routine(_) | Op::Binary(BinOp::Div | BinOp::Rem))
    };
    if factor < 2 || graph.any_op(shape.blocks(), is_slow) || graph.nodes.len() >= MAX_GRAPH {
        return None;
    }
    Some(1 << factor.ilog2())
}

fn unroll(graph: &mut Graph, counted: &CountedLoop, factor: i64) {
    let shape = counted.shape;

    let fast = FastLoop::begin(graph, counted, factor);
    let params = graph[shape.header].params.clone();
    // What each parameter is on the trip to be copied. Each trip computes its own counter.
    let mut values = fast.initial.clone();
    for (&param, value) in params.iter().zip(&mut values) {
        if param != counted.counter {
            *value = fast.carry(graph, *value);
        }
    }
    let anchor = graph.anchor_of(shape.header);
    let mut block = fast.header;
    let mut copier = Copier::default();
    for trip in 0..factor {
        let start = block;
        copier = Copier::binding(&params, &values);
        block = copy_trip(graph, counted, &fast, &mut copier, start, trip, factor);
        // The fast loop needs only the anchor at its top.
        if trip > 0
            && let Some(anchor) = anchor
        {
            let spare = copier.get(anchor);
            graph[start].nodes.retain(|&node| node != spare);
        }
        values = copier.get_all(&shape.back_edge(graph).args);
    }
    let mut carried = Vals::new();
    for (&param, value) in params.iter().zip(values) {
        if param != counted.counter {
            carried.push(value);
        }
    }
    let (after, last) = fast.close(graph, counted, block, &carried);
    fast_loop::rejoin(graph, counted, after, |graph, value| {
        let recomputed = fast_loop::from_counter(graph, counted, after, last, value);
        recomputed.unwrap_or_else(|| copier.get(value))
    });
    graph.apply_replacements();
}

/// Copies one of a fast loop's trips to the end of `start`, and returns the block that it ends in.
fn copy_trip(
    graph: &mut Graph,
    counted: &CountedLoop,
    fast: &FastLoop,
    copier: &mut Copier,
    start: Blk,
    trip: i64,
    factor: i64,
) -> Blk {
    let shape = counted.shape;
    let ahead = trip * counted.step.constant;
    let wide = graph.binary_const(start, BinOp::Add, fast.counter, ahead);
    let narrow = graph.resize(fast.header, fast.counter, Ty::Int);
    let narrow = graph.binary_const(start, BinOp::Add, narrow, ahead);
    copier.values.insert(counted.counter, narrow);
    let made_before = graph.nodes.len();
    let scale = 1.0 / factor as f32;
    let end = copier.copy_trip(graph, shape.blocks(), shape.latch, start, scale);
    // The counter of a fast loop never wraps, so widening it again gives what it came from.
    for copy in graph.nodes.keys().skip(made_before) {
        if graph[copy].op == Op::INT_TO_LONG && graph[copy].args[0] == narrow {
            graph.replace(copy, wide);
        }
    }
    end
}

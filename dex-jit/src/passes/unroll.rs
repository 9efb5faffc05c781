//! Unrolling: whole, for a loop with a few trips known in advance, and partly, for a small counted
//! one.
//!
//! ```text
//! loop i from 0 below 3: s += a[i]      =>      s += a[0]; s += a[1]; s += a[2]
//! loop i from 0 below n: s += a[i]      =>      loop i from 0 below n - 3 by 4: s += a[i]; ... s += a[i + 3]
//!                                               loop i from there below n: s += a[i]
//! ```
//!
//! Only innermost loops with one exit are unrolled. A loop that calls or allocates, that is large,
//! or that the profile says is short is not unrolled partly: it would gain less than it would cost.

use dex_format::ir::{BinOp, Num, UnOp};

use super::fast_loop::{self, Candidates, FastLoop};
use super::{Context, inner_loops};
use crate::analysis::induction::{Counted, Simple};
use crate::ssa::{Args, Copier, Graph, Op, Ty, Val};

const MAX_WHOLE_TRIPS: i64 = 16;
const MAX_WHOLE_NODES: usize = 320;
/// How many nodes the body of a fast loop may have.
const MAX_PARTIAL_NODES: usize = 72;
const MAX_FACTOR: usize = 4;
/// No loop is unrolled once the graph has this many nodes.
const MAX_GRAPH: usize = 20_000;

/// The nodes that will become instructions.
fn size(graph: &Graph, shape: Simple) -> usize {
    let costs = |&node: &Val| {
        graph[node].ty != Ty::Bool
            && !graph[node].op.is_remark()
            && !matches!(
                graph[node].op,
                Op::Anchor { .. } | Op::View(_) | Op::Unary(UnOp::Convert(Num::Int, Num::Long))
            )
    };
    shape.nodes(graph).filter(costs).count() + shape.blocks().len() - 1
}

pub fn whole_loops(graph: &mut Graph, context: &mut Context) -> bool {
    inner_loops::rewrite_each(graph, |graph, shape| {
        let Some(trips) =
            Counted::new(graph, shape).and_then(|counted| fixed_trips(graph, &counted))
        else {
            return false;
        };
        let is_small =
            trips <= MAX_WHOLE_TRIPS && trips as usize * size(graph, shape) <= MAX_WHOLE_NODES;
        let calls = shape
            .nodes(graph)
            .any(|node| matches!(graph[node].op, Op::Call(_)));
        let has_room = graph.nodes.len() < MAX_GRAPH;
        if !is_small || calls || !has_room || !shape.exits_only_at_latch(graph) {
            return false;
        }
        context.note(graph, shape.header, || {
            format!("unrolled whole, {trips} trips")
        });
        peel(graph, shape, trips);
        true
    })
}

/// The number of trips, if it is a constant and the counter does not overflow on the way.
fn fixed_trips(graph: &Graph, counted: &Counted) -> Option<i64> {
    let span = counted.span(graph).as_constant()?;
    let pace = counted.step.as_constant()?.abs();
    let furthest = counted.bound.as_constant()? + pace + counted.tested_offset.constant.abs();
    (span >= 0 && furthest <= counted.extreme()).then(|| span / pace + 1)
}

/// Copies all trips but the last in front of the loop, and then cuts its back edge. Uses outside
/// need no change.
fn peel(graph: &mut Graph, shape: Simple, trips: i64) {
    let anchor = graph.anchor_of(shape.header);
    graph[shape.header]
        .nodes
        .retain(|&node| Some(node) != anchor);
    let scale =
        graph[shape.preheader].frequency / graph[shape.header].frequency.max(f32::MIN_POSITIVE);
    let (mut block, mut values) = (
        shape.preheader,
        graph[shape.preheader].edges[0].args.clone(),
    );
    for _ in 1..trips {
        let mut copier = Copier {
            values: graph[shape.header]
                .params
                .iter()
                .copied()
                .zip(values)
                .collect(),
        };
        block = copier.copy_trip(graph, shape.blocks(), shape.latch, block, scale);
        values = copier.get_all(&graph[shape.latch].edges[shape.back].args);
    }
    shape
        .blocks()
        .iter()
        .for_each(|&block| graph[block].frequency *= scale);
    graph.jump(block, shape.header, &values);
    let exit = graph[shape.latch].edges[1 - shape.back].clone();
    graph.jump(shape.latch, exit.to, &exit.args);
}

pub fn partly(graph: &mut Graph, context: &mut Context) -> bool {
    Candidates::prepare(graph).rewrite_each(graph, |graph, counted| {
        let shape = counted.shape;
        let trips = fast_loop::expected_trips(graph, shape.header)
            .map_or(usize::MAX, |trips| trips as usize);
        let factor = (MAX_PARTIAL_NODES / size(graph, shape).max(1))
            .min(MAX_FACTOR)
            .min(trips / 3);
        let is_slow = |node: Val| {
            matches!(
                graph[node].op,
                Op::Routine(_) | Op::Binary(BinOp::Div | BinOp::Rem)
            ) || graph[node].op.is_safepoint()
        };
        if factor >= 2 && !shape.nodes(graph).any(is_slow) && graph.nodes.len() < MAX_GRAPH {
            let factor = 1 << factor.ilog2();
            context.note(graph, shape.header, || format!("unrolled by {factor}"));
            unroll(graph, counted, factor);
        }
    })
}

fn unroll(graph: &mut Graph, counted: &Counted, factor: i64) {
    let (shape, always) = (counted.shape, graph.truth(true));
    let fast = FastLoop::begin(graph, counted, factor, 0, always);
    let params = graph[shape.header].params.clone();
    let carry = |(&param, &initial): (&Val, &Val)| {
        if param == counted.counter {
            param
        } else {
            fast.carry(graph, initial)
        }
    };
    let mut values: Args = params.iter().zip(&fast.initial).map(carry).collect();
    let (anchor, mut block, mut copier) = (
        graph.anchor_of(shape.header),
        fast.header,
        Copier::default(),
    );
    for trip in 0..factor {
        let wide = graph.binary_const(
            block,
            BinOp::Add,
            fast.counter,
            trip * counted.step.constant,
        );
        let narrow = graph.resize(fast.header, fast.counter, Ty::Int);
        let narrow = graph.binary_const(block, BinOp::Add, narrow, trip * counted.step.constant);
        copier = Copier {
            values: params.iter().copied().zip(values).collect(),
        };
        copier.values.insert(counted.counter, narrow);
        let (start, made_before) = (block, graph.nodes.len());
        block = copier.copy_trip(
            graph,
            shape.blocks(),
            shape.latch,
            block,
            1.0 / factor as f32,
        );
        for copy in graph.nodes.keys().skip(made_before) {
            if graph[copy].op == Op::Unary(UnOp::Convert(Num::Int, Num::Long))
                && graph[copy].args[0] == narrow
            {
                graph.replace(copy, wide);
            }
        }
        let spare_anchor = anchor.filter(|_| trip > 0).map(|anchor| copier.get(anchor));
        graph[start]
            .nodes
            .retain(|&node| Some(node) != spare_anchor);
        values = copier.get_all(&graph[shape.latch].edges[shape.back].args);
    }
    let carried: Args = params
        .iter()
        .zip(values)
        .filter(|(param, _)| **param != counted.counter)
        .map(|(_, value)| value)
        .collect();
    let (after, last) = fast.close(graph, counted, block, &carried);
    fast_loop::rejoin(graph, counted, after, |graph, value| {
        fast_loop::from_counter(graph, counted, after, last, value)
            .unwrap_or_else(|| copier.get(value))
    });
    graph.apply_replacements();
}

//! Splits a loop at the trip that overwrites an element which every trip reads.
//!
//! ```text
//! loop j: a[j] = min(a[j], a[k] + b[j])     =>      loop j up to k: ...
//!                                                   loop j from k + 1: ...
//! ```
//!
//! The element does not change within either part, so each can be vectorised. Both are one loop,
//! which is entered twice. A loop that carries a value or keeps a check is left alone.

use cranelift_codegen::ir::condcodes::IntCC;
use dex_format::ir::BinOp;
use dex_runtime::Basic;

use super::chunks::Chunks;
use super::{Context, fast_loop, inner_loops, loop_exits};
use crate::analysis::induction::{CountedLoop, SimpleLoop};
use crate::analysis::linear::Linear;
use crate::ssa::{Flow, Graph, Op, Place, Ty, Val};

/// Each part of a shorter loop would be too short for vectors.
const LEAST_TRIPS: i64 = 24;
/// Each split looks at the whole method.
const MAX_SPLITS: usize = 8;

pub fn run(graph: &mut Graph, context: &mut Context) -> bool {
    let mut splits = 0;
    inner_loops::rewrite_each(graph, |graph, shape| {
        if splits == MAX_SPLITS || split(graph, shape).is_none() {
            return false;
        }
        splits += 1;
        context.note(graph, shape.header, || {
            "split where it overwrites what it reads".into()
        });
        true
    })
}

fn split(graph: &mut Graph, shape: SimpleLoop) -> Option<()> {
    if graph[shape.header].params.len() > 1 {
        return None;
    }
    let counted = &CountedLoop::new(graph, shape)?;
    let meeting = meeting_counter(graph, counted)?;
    let is_passed = meeting
        .minus(&counted.start(graph))
        .as_constant()
        .is_some_and(|ahead| ahead < 0);
    let is_short = fast_loop::usual_trips(graph, counted).is_some_and(|trips| trips < LEAST_TRIPS);
    if is_passed || is_short || !shape.exits_only_at_latch(graph) {
        return None;
    }
    let chunks = Chunks::new(graph, counted).ok()?;
    let top = chunks.header;
    let ahead = meeting
        .minus(&Linear::atom(chunks.firsts[0]))
        .build(graph, top, Ty::Long);
    let is_reached = graph.test(top, IntCC::SignedLessThan, ahead, chunks.remaining);
    let is_ahead = graph.test_const(top, IntCC::SignedGreaterThanOrEqual, ahead, 0);
    let is_met = graph.binary(top, BinOp::And, is_ahead, is_reached);
    let stops_early = graph.binary(top, BinOp::And, chunks.is_tame, is_met);
    let trips = graph.binary_const(top, BinOp::Add, ahead, 1);
    let early_limit = chunks.limit_after(graph, counted, top, trips);
    let limit = graph.select(top, stops_early, early_limit, chunks.whole_limit);
    graph.jump(top, chunks.start, &[limit]);
    loop_exits::route(graph, &Flow::new(graph).order, &[shape]);
    chunks.attach(graph, counted, &[], &[]);
    Some(())
}

/// The counter at which a store that rises by one reaches an element of its array that each trip
/// has loaded before it.
fn meeting_counter(graph: &Graph, counted: &CountedLoop) -> Option<Linear> {
    let shape = counted.shape;
    if counted.step != Linear::constant(1) {
        return None;
    }
    let mut fixed_loads: Vec<Val> = Vec::new();
    let mut meeting = None;
    for node in shape.nodes(graph) {
        let is_primitive = |place: Place| place.is_element() && place.ty != Basic::Object;
        match (graph[node].op, &graph[node].args[..]) {
            (Op::Load(place), &[_, index]) if is_primitive(place) => {
                if shape.is_invariant(graph, index) {
                    fixed_loads.push(node);
                }
            }
            (Op::Store(place), &[array, index, _]) if is_primitive(place) => {
                let (moving, offset) =
                    sum_of(graph, index).partition(|value| !shape.is_invariant(graph, value));
                let load = fixed_loads
                    .iter()
                    .find(|&&load| graph[load].args[0] == array);
                if let Some(&load) = load
                    && moving == Linear::atom(counted.counter)
                {
                    meeting = Some(sum_of(graph, graph[load].args[1]).minus(&offset));
                }
            }
            (op, _) if op.is_pure() || op.is_remark() || matches!(op, Op::Anchor { .. }) => {}
            _ => return None,
        }
    }
    meeting
}

fn sum_of(graph: &Graph, index: Val) -> Linear {
    match graph[index].ty {
        Ty::Long => Linear::of_long(graph, index),
        _ => Linear::of_int(graph, index),
    }
}

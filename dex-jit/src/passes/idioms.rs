//! Lets a long loop that only fills, copies, compares, searches or hashes skip most of its trips.
//!
//! ```text
//! loop i from 0 below n:                skipped = if n > 128: compare(a, b, n - 1) else 0
//!     if a[i] != b[i]: break    =>      loop i from skipped below n:
//!                                           if a[i] != b[i]: break
//! ```
//!
//! The routine does the trips that change nothing else, with the widest vectors that the processor
//! has. The loop stays as it was, and does at least the last trip, so whatever follows it needs no
//! change. A loop that does anything more, keeps a check, or is short by its profile is left alone.

use cranelift_codegen::ir::condcodes::{CondCode, IntCC};
use dex_format::ir::BinOp;
use dex_runtime::Basic;

use super::fast_loop::expected_trips;
use super::{Context, inner_loops};
use crate::analysis::induction::{Carried, CountedLoop, SimpleLoop};
use crate::analysis::linear::Linear;
use crate::ssa::{Edge, End, Graph, Idiom, Op, Routine, Ty, Val};

/// Fewer trips than this do not repay a call.
const LEAST_TRIPS: u32 = 128;

/// What the later passes are told to expect of a loop whose long runs go to a routine.
const SHORT_RUN: u32 = 31;

/// A load or store that moves through an array one element a trip.
#[derive(Clone)]
struct ArrayWalk {
    node: Val,
    element: Basic,
    array: Val,
    /// Its index on the first trip.
    first: Linear,
}

/// The second operand of a routine.
enum SecondOperand {
    Index(Linear),
    Value(Val),
}

/// A loop that has been recognised, as the arguments of its routine.
struct Recognised {
    idiom: Idiom,
    walk: ArrayWalk,
    first_operand: Val,
    second_operand: SecondOperand,
}

pub fn run(graph: &mut Graph, context: &mut Context) -> bool {
    inner_loops::rewrite_each(graph, |graph, shape| {
        let Some(counted) = CountedLoop::new(graph, shape) else {
            return false;
        };
        let is_plain = counted.step == Linear::constant(1) && counted.tested_offset == counted.step;
        let is_long = expected_trips(graph, shape.header).is_none_or(|trips| trips >= LEAST_TRIPS);
        if !is_plain || !is_long {
            return false;
        }
        let Some(recognised) = recognise(graph, &counted) else {
            return false;
        };
        let idiom = recognised.idiom;
        convert(graph, &counted, recognised);
        // Only short runs are left for the loop itself.
        if let Some(anchor) = graph.anchor_of(shape.header) {
            graph[anchor].op = Op::Anchor {
                trips: Some(SHORT_RUN),
            };
        }
        context.note(graph, shape.header, || {
            format!("long runs go to a routine: {idiom:?}").to_lowercase()
        });
        true
    })
}

/// The loop's accesses, if they are all that it does and all come before any branch.
fn walks(graph: &Graph, counted: &CountedLoop) -> Option<Vec<ArrayWalk>> {
    let mut walks = Vec::new();
    for node in counted.shape.nodes(graph) {
        let op = graph[node].op;
        if !op.is_pure() && !op.is_remark() && !matches!(op, Op::Anchor { .. }) {
            walks.push(walk(graph, counted, node)?);
        }
    }
    Some(walks)
}

fn walk(graph: &Graph, counted: &CountedLoop, node: Val) -> Option<ArrayWalk> {
    let shape = counted.shape;
    let (Op::Load(place) | Op::Store(place)) = graph[node].op else {
        return None;
    };
    let &[array, index, ..] = &graph[node].args[..] else {
        return None;
    };
    let is_primitive = place.is_element() && place.ty != Basic::Object;
    let is_exact = graph[index].ty == Ty::Long && shape.is_invariant(graph, array);
    if !is_primitive || !is_exact || graph[node].block != Some(shape.header) {
        return None;
    }
    let index = Linear::of_long(graph, index);
    let (moving, offset) = index.partition(|value| !shape.is_invariant(graph, value));
    if moving != Linear::atom(counted.counter) {
        return None;
    }
    Some(ArrayWalk {
        node,
        element: place.ty,
        array,
        first: offset.plus(&counted.start(graph)),
    })
}

/// Of a loop of two blocks: the test on which the first goes on to the second, and not out.
fn staying_test(graph: &Graph, shape: SimpleLoop) -> Option<(IntCC, Val)> {
    let &[header, latch] = shape.blocks() else {
        return None;
    };
    let End::Branch(test) = graph[header].end else {
        return None;
    };
    let (cond, ..) = graph.as_test(test)?;
    match [0, 1].map(|index| graph[header].edges[index].to == latch) {
        [true, false] => Some((cond, test)),
        [false, true] => Some((cond.complement(), test)),
        _ => None,
    }
}

fn recognise(graph: &mut Graph, counted: &CountedLoop) -> Option<Recognised> {
    let shape = counted.shape;
    let walks = walks(graph, counted)?;
    let unused = SecondOperand::Value(graph.int(0));
    let mut carried = graph[shape.header].params.clone();
    carried.retain(|&param| param != counted.counter);
    let has_one_block = shape.blocks().len() == 1;
    let stored = |walk: &ArrayWalk| graph[walk.node].args.get(2).copied();
    let invariant = |value: Val| shape.is_invariant(graph, value).then_some(value);
    let other_side =
        |test: Val, walk: &ArrayWalk| graph.other_operand(test, graph[test].op, walk.node);
    let index_of = |walk: &ArrayWalk| SecondOperand::Index(walk.first.clone());
    let found = |idiom, walk: &ArrayWalk, first_operand, second_operand| {
        Some(Recognised {
            idiom,
            walk: walk.clone(),
            first_operand,
            second_operand,
        })
    };
    match (&walks[..], &carried[..], staying_test(graph, shape)) {
        ([store], [], None) if has_one_block => {
            found(Idiom::Fill, store, invariant(stored(store)?)?, unused)
        }
        ([load, store], [], None)
            if has_one_block
                && stored(store) == Some(load.node)
                && load.element == store.element =>
        {
            found(Idiom::Copy, store, load.array, index_of(load))
        }
        ([load], &[hash], None) if has_one_block => {
            let Carried { first, next } = shape.carried(graph, hash)?;
            let multiplier = invariant(multiplier(graph, hash, next, load.node)?)?;
            found(Idiom::Hash, load, multiplier, SecondOperand::Value(first))
        }
        ([left, right], [], Some((IntCC::Equal, test)))
            if left.element == right.element && other_side(test, left) == Some(right.node) =>
        {
            found(Idiom::Compare, left, right.array, index_of(right))
        }
        ([load], [], Some((IntCC::NotEqual, test))) => {
            let wanted = invariant(other_side(test, load)?)?;
            found(Idiom::Search, load, wanted, unused)
        }
        _ => None,
    }
}

/// The multiplier, if `next` is the `int` that is `hash * multiplier + term`.
fn multiplier(graph: &Graph, hash: Val, next: Val, term: Val) -> Option<Val> {
    let product = graph.other_operand(next, Op::Binary(BinOp::Add), term)?;
    let (multiplied, multiplier) = graph.operands(product, Op::Binary(BinOp::Mul))?;
    (multiplied == hash && graph[hash].ty == Ty::Int).then_some(multiplier)
}

/// Makes the preheader call the routine if there are many trips, and enter the loop further on.
fn convert(graph: &mut Graph, counted: &CountedLoop, recognised: Recognised) {
    let Recognised { idiom, walk, .. } = recognised;
    let header = counted.shape.header;
    let before = counted.shape.preheader;
    // All the trips but the last.
    let count = counted.span(graph).build(graph, before, Ty::Long);
    let call = graph.new_block(graph[before].frequency / 2.0);
    let least = LEAST_TRIPS.into();
    let is_long = graph.test_const(before, IntCC::SignedGreaterThanOrEqual, count, least);
    let as_before = Edge::new(header, &counted.shape.entry_edge(graph).args, 0.5);
    graph.branch(before, is_long, Edge::new(call, &[], 0.5), as_before);

    let second_operand = match recognised.second_operand {
        SecondOperand::Index(index) => index.build(graph, call, Ty::Long),
        SecondOperand::Value(value) => value,
    };
    let start = walk.first.build(graph, call, Ty::Long);
    let args = [
        walk.array,
        start,
        recognised.first_operand,
        second_operand,
        count,
    ];
    let routine = Routine::LongLoop(idiom, walk.element);
    let result = graph.push(call, Op::Routine(routine), Ty::Int, &args);
    let skipped = match idiom {
        Idiom::Hash => graph.resize(call, count, Ty::Int),
        _ => result,
    };
    let counter = graph.binary(call, BinOp::Add, counted.first, skipped);
    // The only other value that such a loop carries is a hash.
    let mut advanced = graph[header].params.clone();
    for value in &mut advanced {
        *value = if *value == counted.counter {
            counter
        } else {
            result
        };
    }
    graph.jump(call, header, &advanced);
}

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
use crate::analysis::induction::{Counted, Simple};
use crate::analysis::linear::Linear;
use crate::bulk::Idiom;
use crate::routines::Routine;
use crate::ssa::{Edge, End, Graph, Op, Ty, Val};

/// Fewer trips than this do not repay a call.
const LEAST_TRIPS: u32 = 128;

/// A load or store that moves through an array one element a trip.
struct Walk {
    node: Val,
    element: Basic,
    array: Val,
    /// Its index on the first trip.
    first: Linear,
}

/// The second operand of a routine.
enum Operand {
    Index(Linear),
    Value(Val),
}

pub fn run(graph: &mut Graph, context: &mut Context) -> bool {
    inner_loops::rewrite_each(graph, |graph, shape| {
        let Some(counted) = Counted::new(graph, shape) else {
            return false;
        };
        let is_plain = counted.step == Linear::constant(1) && counted.tested_offset == counted.step;
        let is_long = expected_trips(graph, shape.header).is_none_or(|trips| trips >= LEAST_TRIPS);
        if !is_plain || !is_long {
            return false;
        }
        let Some(idiom) = convert(graph, &counted) else {
            return false;
        };
        context.note(graph, shape.header, || {
            format!("long runs go to a routine: {idiom:?}").to_lowercase()
        });
        true
    })
}

/// The loop's accesses, if they are all that it does and all come before any branch.
fn walks(graph: &Graph, counted: &Counted) -> Option<Vec<Walk>> {
    let shape = counted.shape;
    let walk = |node: Val| {
        let (Op::Load(place) | Op::Store(place)) = graph[node].op else {
            return None;
        };
        let (&array, &index) = (graph[node].args.first()?, graph[node].args.get(1)?);
        let is_plain = place.is_element()
            && place.ty != Basic::Object
            && graph[index].ty == Ty::Long
            && graph[node].block == Some(shape.header);
        let (moving, offset) =
            Linear::of_long(graph, index, 0).partition(|value| !shape.is_invariant(graph, value));
        let first = offset.plus(&Linear::of_int(graph, counted.first), 1);
        (is_plain && shape.is_invariant(graph, array) && moving == Linear::atom(counted.counter))
            .then_some(Walk {
                node,
                element: place.ty,
                array,
                first,
            })
    };
    shape
        .nodes(graph)
        .filter(|&node| !graph[node].op.is_remark())
        .filter(|&node| !graph[node].op.is_pure() && !matches!(graph[node].op, Op::Anchor { .. }))
        .map(walk)
        .collect()
}

/// Of a loop of two blocks: the test on which the first goes on to the second.
fn stays_while(graph: &Graph, shape: Simple) -> Option<(IntCC, Val, Val)> {
    let (&[header, latch], End::Branch(test)) = (shape.blocks(), &graph[shape.header].end) else {
        return None;
    };
    let (Op::Test(cond), &[a, b]) = (graph[*test].op, &graph[*test].args[..]) else {
        return None;
    };
    let stays = [0, 1].map(|index| graph[header].edges[index].to == latch);
    (stays[0] != stays[1]).then_some((if stays[0] { cond } else { cond.complement() }, a, b))
}

/// The multiplier, if the parameter becomes itself times a constant, plus the term.
fn multiplier(graph: &Graph, shape: Simple, param: Val, term: Val) -> Option<Val> {
    let (a, b) = graph
        .operands(shape.sources(graph, param)?.1, Op::Binary(BinOp::Add))
        .filter(|_| graph[param].ty == Ty::Int)?;
    let (hash, factor) = graph.operands(
        if a == term {
            b
        } else {
            Some(a).filter(|_| b == term)?
        },
        Op::Binary(BinOp::Mul),
    )?;
    (hash == param && shape.is_invariant(graph, factor)).then_some(factor)
}

fn convert(graph: &mut Graph, counted: &Counted) -> Option<Idiom> {
    let (shape, walks, zero) = (counted.shape, walks(graph, counted)?, graph.int(0));
    let others: Vec<Val> = graph[shape.header]
        .params
        .iter()
        .copied()
        .filter(|&param| param != counted.counter)
        .collect();
    let stored = |walk: &Walk| {
        graph[walk.node]
            .args
            .get(2)
            .copied()
            .filter(|_| shape.blocks().len() == 1)
    };
    let (idiom, walk, a, b) = match (&walks[..], &others[..], stays_while(graph, shape)) {
        ([store], [], None) => (
            Idiom::Fill,
            store,
            stored(store).filter(|&value| shape.is_invariant(graph, value))?,
            Operand::Value(zero),
        ),
        ([load, store], [], None)
            if stored(store) == Some(load.node) && load.element == store.element =>
        {
            (
                Idiom::Copy,
                store,
                load.array,
                Operand::Index(load.first.clone()),
            )
        }
        ([load], &[hash], None) if shape.blocks().len() == 1 => (
            Idiom::Hash,
            load,
            multiplier(graph, shape, hash, load.node)?,
            Operand::Value(shape.sources(graph, hash)?.0),
        ),
        ([left, right], [], Some((IntCC::Equal, a, b)))
            if left.element == right.element
                && [[a, b], [b, a]].contains(&[left.node, right.node]) =>
        {
            (
                Idiom::Compare,
                left,
                right.array,
                Operand::Index(right.first.clone()),
            )
        }
        ([load], [], Some((IntCC::NotEqual, a, b))) => {
            let wanted = if a == load.node {
                b
            } else {
                Some(a).filter(|_| b == load.node)?
            };
            (
                Idiom::Search,
                load,
                Some(wanted).filter(|&wanted| shape.is_invariant(graph, wanted))?,
                Operand::Value(zero),
            )
        }
        _ => return None,
    };

    let (before, initial) = (
        shape.preheader,
        graph[shape.preheader].edges[0].args.clone(),
    );
    let (count, call) = (
        counted.span(graph).build(graph, before, Ty::Long),
        graph.new_block(graph[before].frequency / 2.0),
    );
    let is_long = graph.test_const(
        before,
        IntCC::SignedGreaterThanOrEqual,
        count,
        LEAST_TRIPS.into(),
    );
    graph.branch(
        before,
        is_long,
        Edge::new(call, &[], 0.5),
        Edge::new(shape.header, &initial, 0.5),
    );
    let b = match b {
        Operand::Index(index) => index.build(graph, call, Ty::Long),
        Operand::Value(value) => value,
    };
    let args = [
        walk.array,
        walk.first.build(graph, call, Ty::Long),
        a,
        b,
        count,
    ];
    let result = graph.push(
        call,
        Op::Routine(Routine::Bulk(idiom, walk.element)),
        Ty::Int,
        &args,
    );
    let skipped = if idiom == Idiom::Hash {
        graph.resize(call, count, Ty::Int)
    } else {
        result
    };
    let counter = graph.binary(call, BinOp::Add, counted.first, skipped);
    let advanced: Vec<Val> = graph[shape.header]
        .params
        .iter()
        .map(|&param| {
            if param == counted.counter {
                counter
            } else {
                result
            }
        })
        .collect();
    graph.jump(call, shape.header, &advanced);
    Some(idiom)
}

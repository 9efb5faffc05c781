//! A few scalar trips before a vector loop, so that its stores fall on 16 bytes. Arrays are aligned
//! only to 8, and a store that straddles a boundary costs two.

use cranelift_codegen::ir::condcodes::IntCC;
use dex_format::ir::{BinOp, Num, UnOp};

use super::Access;
use crate::analysis::induction::Counted;
use crate::analysis::linear::Linear;
use crate::passes::fast_loop::{self, FastLoop};
use crate::ssa::{Copier, Edge, Graph, Op, Ty};

/// It is worth doing for a loop of this many groups.
const LEAST_GROUPS: i64 = 16;

/// The store to align, in a loop that counts up, carries nothing else, and is long by its profile.
pub fn choose<'a>(
    graph: &Graph,
    counted: &Counted,
    accesses: &'a [Access],
    group: i64,
) -> Option<&'a Access> {
    let header = counted.shape.header;
    let is_long = fast_loop::expected_trips(graph, header)
        .is_some_and(|trips| i64::from(trips) >= LEAST_GROUPS * group);
    accesses
        .iter()
        .find(|access| access.is_store)
        .filter(|_| is_long && counted.direction > 0 && graph[header].params.len() == 1)
}

/// The most trips that aligning a store takes.
pub fn most_trips(store: &Access) -> i64 {
    (16 >> store.place.ty.shift()) - 1
}

/// Puts those trips between the fast loop's entry and its header. It must be entered only if that
/// leaves it a group.
pub fn insert(graph: &mut Graph, counted: &Counted, fast: &FastLoop, store: &Access) {
    let (shape, entry, shift) = (counted.shape, fast.entry, store.place.ty.shift());
    let bytes = store
        .offset
        .plus(&Linear::of_int(graph, counted.first), 1)
        .times(1 << shift)
        .build(graph, entry, Ty::Long);
    let address = graph.push(entry, Op::Address, Ty::Long, &[store.array, bytes]);
    let address = graph.resize(entry, address, Ty::Int);
    let negated = graph.pure(entry, Op::Unary(UnOp::Neg(Num::Int)), Ty::Int, &[address]);
    let gap = graph.binary_const(entry, BinOp::And, negated, 15);
    let trips = graph.binary_const(entry, BinOp::Shr, gap, shift.into());
    let start = graph.binary(entry, BinOp::Add, counted.first, trips);
    let (wide, is_needed) = (
        graph.resize(entry, start, Ty::Long),
        graph.test_const(entry, IntCC::NotEqual, trips, 0),
    );

    let body = graph.new_block(graph[entry].frequency);
    let counter = graph.copy_params(shape.header, body)[0];
    Copier {
        values: [(counted.counter, counter)].into_iter().collect(),
    }
    .copy_trip(graph, shape.blocks(), shape.latch, body, 1.0);
    fast_loop::demote(graph, body);
    let next = graph.binary_const(body, BinOp::Add, counter, 1);
    let goes_on = graph.test(body, IntCC::SignedLessThan, next, start);
    graph.branch(
        body,
        goes_on,
        Edge::new(body, &[next], 0.5),
        Edge::new(fast.header, &[wide], 0.5),
    );
    graph.branch(
        entry,
        is_needed,
        Edge::new(body, &[counted.first], 0.5),
        Edge::new(fast.header, &[wide], 0.5),
    );
}

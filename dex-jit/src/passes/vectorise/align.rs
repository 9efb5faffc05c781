//! A few scalar trips before a vector loop, so that its stores fall on 16 bytes. Arrays are aligned
//! only to 8, and a store that straddles a boundary costs two.

use cranelift_codegen::ir::condcodes::IntCC;
use dex_format::ir::{BinOp, Num, UnOp};

use super::ElementAccess;
use crate::analysis::induction::CountedLoop;
use crate::analysis::linear::Linear;
use crate::passes::fast_loop::{self, FastLoop};
use crate::ssa::{Blk, Copier, Edge, Graph, Op, Ty, Val};

/// It is worth doing for a loop of this many groups.
const LEAST_GROUPS: i64 = 16;

/// The store to align, in a loop that counts up, carries nothing else, and is long by its profile.
pub fn choose<'a>(
    graph: &Graph,
    counted: &CountedLoop,
    accesses: &'a [ElementAccess],
    group: i64,
) -> Option<&'a ElementAccess> {
    let header = counted.shape.header;
    let is_long = i64::from(fast_loop::expected_trips(graph, header)?) >= LEAST_GROUPS * group;
    let carries_only_counter = graph[header].params.len() == 1;
    if !is_long || counted.direction < 0 || !carries_only_counter {
        return None;
    }
    accesses.iter().find(|access| access.is_store)
}

/// Adds to a condition that, after the most trips that aligning a store takes, a group is left and
/// the counter has not overflowed.
pub fn require_room(
    graph: &mut Graph,
    counted: &CountedLoop,
    store: &ElementAccess,
    group: i64,
    mut condition: Val,
) -> Val {
    let block = counted.shape.preheader;
    let most_trips = (16 >> store.place.ty.shift()) - 1;
    let to_bound = counted.span(graph);
    let to_overflow = Linear::constant(counted.extreme()).minus(&counted.start(graph));
    for room in [to_bound, to_overflow] {
        let spare = room.offset(-(group + most_trips));
        let has_room = spare.build_not_negative(graph, block);
        condition = graph.binary(block, BinOp::And, condition, has_room);
    }
    condition
}

/// Puts the scalar trips between the fast loop's entry and its header. That entry must be reached
/// only if [`require_room`] holds.
pub fn insert(graph: &mut Graph, counted: &CountedLoop, fast: &FastLoop, store: &ElementAccess) {
    let shape = counted.shape;
    let entry = fast.entry;
    let trips = trips_to_boundary(graph, counted, entry, store);
    let start = graph.binary(entry, BinOp::Add, counted.first, trips);
    let wide_start = graph.resize(entry, start, Ty::Long);
    let has_trips = graph.test_const(entry, IntCC::NotEqual, trips, 0);

    let body = graph.new_block(graph[entry].frequency);
    let counter = graph.copy_params(shape.header, body)[0];
    let mut copier = Copier::binding(&[counted.counter], &[counter]);
    copier.copy_trip(graph, shape.blocks(), shape.latch, body, 1.0);
    fast_loop::demote(graph, body);
    let next = graph.binary_const(body, BinOp::Add, counter, 1);
    let goes_on = graph.test(body, IntCC::SignedLessThan, next, start);

    let to_scalar = |counter: Val| Edge::new(body, &[counter], 0.5);
    let to_vectors = Edge::new(fast.header, &[wide_start], 0.5);
    graph.branch(body, goes_on, to_scalar(next), to_vectors.clone());
    graph.branch(entry, has_trips, to_scalar(counted.first), to_vectors);
}

/// Computes how many elements lie between a store's first and the next multiple of 16 bytes.
fn trips_to_boundary(
    graph: &mut Graph,
    counted: &CountedLoop,
    block: Blk,
    store: &ElementAccess,
) -> Val {
    let shift = store.place.ty.shift();
    let first_index = store.offset.plus(&counted.start(graph));
    let bytes = first_index.times(1 << shift).build(graph, block, Ty::Long);
    let address = graph.push(block, Op::Address, Ty::Long, &[store.array, bytes]);
    let address = graph.resize(block, address, Ty::Int);
    let negated = graph.pure(block, Op::Unary(UnOp::Neg(Num::Int)), Ty::Int, &[address]);
    let gap = graph.binary_const(block, BinOp::And, negated, 15);
    graph.binary_const(block, BinOp::Shr, gap, shift.into())
}

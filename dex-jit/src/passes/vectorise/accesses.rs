//! The loads and stores of a loop, and when doing each for several trips at once is safe.

use cranelift_codegen::ir::condcodes::IntCC;
use dex_format::ir::BinOp;
use dex_runtime::Basic;

use super::Refusal;
use crate::analysis::induction::CountedLoop;
use crate::analysis::linear::Linear;
use crate::ssa::{Graph, Op, Place, Ty, Val};

const MAX_OVERLAP_TESTS: usize = 24;

const OVERLAPS: Refusal = "a trip uses an element that a recent one wrote, \
    or overwrites one that it is about to use";

/// A load or store of an element of an invariant array.
pub struct ElementAccess {
    pub node: Val,
    pub place: Place,
    pub array: Val,
    /// The index less the counter or, if it does not move, the index.
    pub offset: Linear,
    /// Whether the index moves by one with the counter. Otherwise it is an invariant load.
    pub moves: bool,
    pub is_store: bool,
}

/// The loop's accesses in order, if it has no other effect.
pub fn find(graph: &Graph, counted: &CountedLoop) -> Result<Vec<ElementAccess>, Refusal> {
    let mut accesses = Vec::new();
    for node in counted.shape.nodes(graph) {
        match graph[node].op {
            Op::Load(place) | Op::Store(place) => {
                accesses.push(describe(graph, counted, node, place)?)
            }
            Op::Guard { .. } => return Err("a check stays in it"),
            Op::Anchor { .. } => {}
            op if op.is_pure() || op.is_remark() => {}
            _ => return Err("it calls, allocates or locks"),
        }
    }
    Ok(accesses)
}

fn describe(
    graph: &Graph,
    counted: &CountedLoop,
    node: Val,
    place: Place,
) -> Result<ElementAccess, Refusal> {
    if !place.is_element() {
        return Err("it uses a field that may change");
    }
    if place.ty == Basic::Object {
        return Err("it uses an array of references");
    }
    let is_invariant = |value: Val| counted.shape.is_invariant(graph, value);
    let array = graph[node].args[0];
    let index = graph[node].args[1];
    let is_store = graph[node].ty == Ty::Void;
    // Only an index that has been widened is known not to wrap.
    let is_wide = graph[index].ty == Ty::Long;
    let sum = if is_wide {
        Linear::of_long(graph, index)
    } else {
        Linear::of_int(graph, index)
    };
    let (moving, offset) = sum.partition(|value| !is_invariant(value));
    let moves = is_wide && moving == Linear::atom(counted.counter);
    let is_fixed_load = !is_store && is_invariant(index);
    if !is_invariant(array) || !(moves || is_fixed_load) {
        return Err("an index does not move by one with the counter");
    }
    Ok(ElementAccess {
        node,
        place,
        array,
        offset,
        moves,
        is_store,
    })
}

/// The condition under which doing `group` trips at a time changes nothing.
pub fn independence(
    graph: &mut Graph,
    counted: &CountedLoop,
    accesses: &[ElementAccess],
    group: i64,
) -> Result<Val, Refusal> {
    let block = counted.shape.preheader;
    let mut all_safe = graph.truth(true);
    let mut tests = 0;
    for (position, later) in accesses.iter().enumerate() {
        for earlier in &accesses[..position] {
            let either_stores = earlier.is_store || later.is_store;
            if !either_stores || earlier.place.alias != later.place.alias {
                continue;
            }
            let indices_are_apart = match (earlier.moves, later.moves) {
                (true, true) => never_overtakes(graph, counted, earlier, later, group),
                (true, false) => never_stores_at(graph, counted, earlier, later),
                (false, _) => never_stores_at(graph, counted, later, earlier),
            };
            let arrays_differ = graph.test(block, IntCC::NotEqual, earlier.array, later.array);
            let is_safe = graph.binary(block, BinOp::Or, arrays_differ, indices_are_apart);
            if !graph.is_constant(is_safe) {
                tests += 1;
            }
            all_safe = graph.binary(block, BinOp::And, all_safe, is_safe);
        }
    }
    if graph.number(all_safe) == Some(0) {
        return Err(OVERLAPS);
    }
    if tests > MAX_OVERLAP_TESTS {
        return Err("too many of its arrays may overlap");
    }
    Ok(all_safe)
}

/// The condition that the later access is not from 1 to `group - 1` elements ahead of the earlier,
/// where it would reach what that reaches on a later trip of the same group.
fn never_overtakes(
    graph: &mut Graph,
    counted: &CountedLoop,
    earlier: &ElementAccess,
    later: &ElementAccess,
    group: i64,
) -> Val {
    let block = counted.shape.preheader;
    let ahead = later.offset.minus(&earlier.offset).times(counted.direction);
    let less_one = ahead.offset(-1).build(graph, block, Ty::Long);
    let cond = IntCC::UnsignedGreaterThanOrEqual;
    graph.test_const(block, cond, less_one, group - 1)
}

/// A load that does not move is made once, so this is the condition that no trip stores there.
fn never_stores_at(
    graph: &mut Graph,
    counted: &CountedLoop,
    store: &ElementAccess,
    fixed: &ElementAccess,
) -> Val {
    let block = counted.shape.preheader;
    // The counter at which they would meet, and its first value, each times the direction.
    let meeting = fixed.offset.minus(&store.offset).times(counted.direction);
    let start = counted.start(graph).times(counted.direction);
    let before_start = start.minus(&meeting).offset(-1);
    let past_bound = meeting.minus(&counted.bound);
    let is_before = before_start.build_not_negative(graph, block);
    let is_past = past_bound.build_not_negative(graph, block);
    graph.binary(block, BinOp::Or, is_before, is_past)
}

//! Vectorises a counted loop of one block, whose checks have all been hoisted, to 128-bit
//! operations.
//!
//! ```text
//! loop i: y[i] += a * x[i]      =>      if y != x, or their indices are far enough apart:
//!                                           loop i by 8: y[i..i+8] += splat(a) * x[i..i+8]
//!                                       loop i, for what is left: y[i] += a * x[i]
//! ```
//!
//! Each operation is done for all the trips of a group before the next, in the original order. That
//! is wrong only if a later access reaches what an earlier one would on a later trip of the same
//! group, which is tested exactly.
//!
//! Floating-point operations are neither reordered nor fused, so a floating-point sum is left
//! alone, as is any value carried from trip to trip that is not a reduction, and any index that
//! does not move by one.

mod align;
mod lanes;
mod reduce;
mod wide;

use cranelift_codegen::ir::condcodes::IntCC;
use dex_format::ir::BinOp;
use dex_runtime::Basic;
use lanes::Widener;
use reduce::Reduction;

use super::Context;
use super::fast_loop::{self, Candidates, FastLoop, Refusal};
use crate::analysis::induction::Counted;
use crate::analysis::linear::Linear;
use crate::ssa::{Copier, Graph, OnThrow, Op, Place, Ty, Val};

const MAX_NODES: usize = 160;
const MAX_OVERLAP_TESTS: usize = 24;

struct Access {
    node: Val,
    place: Place,
    array: Val,
    /// The index less the counter or, if it does not move, the index.
    offset: Linear,
    moves: bool,
    is_store: bool,
}

pub fn run(graph: &mut Graph, context: &mut Context) -> bool {
    let candidates = Candidates::prepare(graph);
    for &(header, why) in &candidates.refused {
        context.note(graph, header, || format!("not vectorised: {why}"));
    }
    candidates.rewrite_each(graph, |graph, counted| {
        let preheader = counted.shape.preheader;
        let before = (graph[preheader].end.clone(), graph[preheader].edges.clone());
        let outcome = vectorise(graph, counted, context.wide_vectors);
        if outcome.is_err() {
            (graph[preheader].end, graph[preheader].edges) = before;
        }
        context.note(graph, counted.shape.header, || match outcome {
            Ok((group, false)) => format!("vectorised, {group} trips at a time"),
            Ok((group, true)) => {
                format!("vectorised, {group} trips at a time, and long runs with AVX2")
            }
            Err(why) => format!("not vectorised: {why}"),
        });
    })
}

fn find_accesses(graph: &Graph, counted: &Counted) -> Result<Vec<Access>, Refusal> {
    let (shape, mut accesses) = (counted.shape, Vec::new());
    for node in shape.nodes(graph) {
        let place = match graph[node].op {
            Op::Load(place) | Op::Store(place)
                if place.is_element() && place.ty != Basic::Object =>
            {
                place
            }
            Op::Load(place) | Op::Store(place) if place.is_element() => {
                return Err("it uses an array of references");
            }
            Op::Load(_) | Op::Store(_) => return Err("it uses a field that may change"),
            Op::Guard { .. } => return Err("a check stays in it"),
            op if op.is_pure() || op.is_remark() || matches!(op, Op::Anchor { .. }) => continue,
            _ => return Err("it calls, allocates or locks"),
        };
        let (array, index, is_store) = (
            graph[node].args[0],
            graph[node].args[1],
            graph[node].ty == Ty::Void,
        );
        let sum = if graph[index].ty == Ty::Long {
            Linear::of_long(graph, index, 0)
        } else {
            Linear::of_int(graph, index)
        };
        let (moving, offset) = sum.partition(|value| !shape.is_invariant(graph, value));
        let moves = moving == Linear::atom(counted.counter) && graph[index].ty == Ty::Long;
        if !shape.is_invariant(graph, array)
            || !(moves || !is_store && shape.is_invariant(graph, index))
        {
            return Err("an index does not move by one with the counter");
        }
        accesses.push(Access {
            node,
            place,
            array,
            offset,
            moves,
            is_store,
        });
    }
    Ok(accesses)
}

/// How many trips to do at a time: at least a vector of the narrowest type, and if the loop is long
/// enough several of the widest, to spread its overhead.
fn group_size(graph: &Graph, counted: &Counted, accesses: &[Access]) -> Result<i64, Refusal> {
    let shifts = || {
        accesses
            .iter()
            .filter(|access| access.moves)
            .map(|access| access.place.ty.shift())
    };
    let is_wide = |node: Val| graph[node].ty == Ty::Double;
    let widest = shifts()
        .chain(counted.shape.nodes(graph).any(is_wide).then_some(3))
        .max()
        .unwrap_or(2);
    let least = (16 >> shifts().min().unwrap_or(2)).max(4);
    let trips = fast_loop::expected_trips(graph, counted.shape.header).map_or(i64::MAX, i64::from);
    let size = counted
        .shape
        .nodes(graph)
        .filter(|&node| !graph[node].op.is_remark())
        .count();
    let bytes = if size <= 24 { 64 } else { 32 };
    let mut group = bytes >> widest;
    while group > least && 4 * group > trips {
        group /= 2;
    }
    if trips > least {
        Ok(group.max(least))
    } else {
        Err("the profile says that it is short")
    }
}

/// The condition under which doing `group` trips at a time changes nothing.
fn independence(
    graph: &mut Graph,
    counted: &Counted,
    accesses: &[Access],
    group: i64,
) -> Result<Val, Refusal> {
    let (block, direction) = (counted.shape.preheader, counted.direction);
    let (mut all, mut tests) = (graph.truth(true), 0);
    for (position, later) in accesses.iter().enumerate() {
        for earlier in accesses[..position]
            .iter()
            .filter(|other| other.place.alias == later.place.alias)
        {
            if !earlier.is_store && !later.is_store {
                continue;
            }
            let apart = if earlier.moves && later.moves {
                let ahead = later
                    .offset
                    .plus(&earlier.offset, -1)
                    .times(direction)
                    .offset(-1)
                    .build(graph, block, Ty::Long);
                graph.test_const(block, IntCC::UnsignedGreaterThanOrEqual, ahead, group - 1)
            } else {
                // A load that does not move is made once, so no trip may store there.
                let (fixed, store) = if earlier.moves {
                    (later, earlier)
                } else {
                    (earlier, later)
                };
                let trip = fixed.offset.plus(&store.offset, -1).times(direction);
                let before = Linear::of_int(graph, counted.first)
                    .times(direction)
                    .plus(&trip, -1)
                    .offset(-1);
                let sides = [before, trip.plus(&counted.bound, -1)]
                    .map(|side| side.build_not_negative(graph, block));
                graph.binary(block, BinOp::Or, sides[0], sides[1])
            };
            let differ = graph.test(block, IntCC::NotEqual, earlier.array, later.array);
            let is_safe = graph.binary(block, BinOp::Or, differ, apart);
            tests += usize::from(graph.bits(is_safe).is_none());
            all = graph.binary(block, BinOp::And, all, is_safe);
        }
    }
    match graph.number(all) {
        Some(0) => Err(
            "a trip uses an element that a recent one wrote, or overwrites one that it is about to use",
        ),
        _ if tests > MAX_OVERLAP_TESTS => Err("too many of its arrays may overlap"),
        _ => Ok(all),
    }
}

/// Returns the trips in a group, and whether long runs go to a kernel.
fn vectorise(
    graph: &mut Graph,
    counted: &Counted,
    wide_vectors: bool,
) -> Result<(i64, bool), Refusal> {
    let shape = counted.shape;
    if shape.blocks().len() > 1 {
        return Err("it has a branch");
    }
    if counted.step.constant.abs() != 1 || graph[shape.header].nodes.len() > MAX_NODES {
        return Err("its step is not one, or it is too large");
    }
    let accesses = find_accesses(graph, counted)?;
    let params = graph[shape.header].params.clone();
    let is_induction = |param: Val| shape.induction(graph, param).is_some();
    let reductions = params
        .iter()
        .filter(|&&param| !is_induction(param))
        .map(|&param| Reduction::find(graph, counted, param));
    let reductions = reductions.collect::<Result<Vec<_>, _>>()?;
    let inductions: Vec<_> = params
        .iter()
        .map(|&param| shape.induction(graph, param))
        .collect();
    let group = group_size(graph, counted, &accesses)?;
    let mut is_safe = independence(graph, counted, &accesses, group)?;
    let aligned = align::choose(graph, counted, &accesses, group);
    if let Some(store) = aligned {
        let lead = group + align::most_trips(store);
        let room = [
            counted.span(graph),
            Linear::constant(counted.extreme()).plus(&Linear::of_int(graph, counted.first), -1),
        ];
        for room in room {
            let has_room = room
                .offset(-lead)
                .build_not_negative(graph, shape.preheader);
            is_safe = graph.binary(shape.preheader, BinOp::And, is_safe, has_room);
        }
    }
    // If the code after the loop wants anything else of its last trip, the original loop does that
    // trip.
    let nexts = graph[shape.latch].edges[shape.back].args.clone();
    let can_finish = graph[shape.latch]
        .end_uses()
        .all(|used| nexts.contains(&used) || fast_loop::follows_counter(graph, counted, used));
    let fast = FastLoop::begin(graph, counted, group, i64::from(!can_finish), is_safe);
    let anchor = graph
        .anchor_of(shape.header)
        .expect("a candidate has an anchor");
    let anchor = Copier::default().copy_node(graph, anchor, fast.header);
    let state = graph[anchor].state.take().expect("an anchor has a state");
    graph[anchor].state = Some(Box::new(state.positions_only(OnThrow::Unwind)));

    let mut widener = Widener::new(graph, counted, &fast, group);
    let accumulators: Vec<_> = reductions
        .iter()
        .map(|reduction| reduction.start(&mut widener, &fast))
        .collect();
    for access in &accesses {
        widener.access(access)?;
    }
    let updated = reductions
        .iter()
        .zip(&accumulators)
        .map(|(reduction, parts)| reduction.step(&mut widener, parts));
    let updated = updated.collect::<Result<Vec<_>, _>>()?;
    let (after, last) = fast.close(graph, counted, fast.header, &updated.concat());

    let is_wide = wide_vectors && wide::insert(graph, counted, &fast, &accesses, group).is_some();
    aligned
        .filter(|_| !is_wide)
        .inspect(|store| align::insert(graph, counted, &fast, store));

    let mut finals = Vec::new();
    for (&param, induction) in params.iter().zip(inductions) {
        finals.push(
            match (
                reductions
                    .iter()
                    .position(|reduction| reduction.param == param),
                induction,
            ) {
                (Some(index), _) => reductions[index].finish(graph, after, &updated[index]),
                (None, Some((first, step))) => {
                    let done = Linear::atom(last)
                        .plus(&Linear::of_int(graph, counted.first), -1)
                        .times(counted.direction)
                        .offset(1);
                    let (done, step) = (
                        done.build(graph, after, Ty::Int),
                        step.build(graph, after, Ty::Int),
                    );
                    let moved = graph.binary(after, BinOp::Mul, done, step);
                    graph.binary(after, BinOp::Add, first, moved)
                }
                (None, None) => return Err("a value is carried from trip to trip"),
            },
        );
    }
    if can_finish {
        fast_loop::rejoin(graph, counted, after, |graph, value| {
            let next = || {
                nexts
                    .iter()
                    .position(|&next| next == value)
                    .map_or(value, |position| finals[position])
            };
            fast_loop::from_counter(graph, counted, after, last, value).unwrap_or_else(next)
        });
    } else {
        graph.jump(after, shape.header, &finals);
        fast_loop::demote(graph, shape.header);
    }
    Ok((group, is_wide))
}

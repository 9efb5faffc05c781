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

mod accesses;
mod align;
mod avx2;
mod integers;
mod lanes;
mod reduce;
mod wide;

use accesses::ElementAccess;
use dex_format::ir::BinOp;
use lanes::{Parts, Widener};
use reduce::Reduction;

use super::Context;
use super::fast_loop::{self, Candidates, FastLoop, Refusal};
use crate::analysis::induction::{CountedLoop, Induction};
use crate::analysis::linear::Linear;
use crate::ssa::{Blk, Copier, Graph, OnThrow, Ty, Val};

const MAX_NODES: usize = 160;
/// A loop of up to this many nodes does four vectors of its widest type at a time, and a larger one
/// two.
const SMALL_LOOP: usize = 24;

/// A parameter of the loop's header.
enum Variable {
    Induction(Induction),
    /// The reduction at this position.
    Reduction(usize),
}

/// What was done to a loop.
struct Vectorised {
    /// The trips done at a time.
    group: i64,
    /// Whether long runs go to a kernel.
    has_kernel: bool,
}

pub fn run(graph: &mut Graph, context: &mut Context) -> bool {
    let candidates = Candidates::prepare(graph);
    for &(header, why) in &candidates.refused {
        context.note(graph, header, || describe(Err(why)));
    }
    candidates.rewrite_each(graph, |graph, counted| {
        // A loop may be refused half way. Only the preheader's end leads to what was built by then,
        // so putting that back undoes it all.
        let preheader = counted.shape.preheader;
        let end = graph[preheader].end.clone();
        let edges = graph[preheader].edges.clone();
        let outcome = vectorise(graph, counted, context.wide_vectors);
        if outcome.is_err() {
            graph[preheader].end = end;
            graph[preheader].edges = edges;
        }
        context.note(graph, counted.shape.header, || describe(outcome));
    })
}

fn describe(outcome: Result<Vectorised, Refusal>) -> String {
    match outcome {
        Ok(Vectorised { group, has_kernel }) => {
            let kernel = if has_kernel {
                ", and long runs with AVX2"
            } else {
                ""
            };
            format!("vectorised, {group} trips at a time{kernel}")
        }
        Err(why) => format!("not vectorised: {why}"),
    }
}

/// How many trips to do at a time: at least a vector of the narrowest type, and if the loop is long
/// enough several of the widest, to spread its overhead.
fn group_size(
    graph: &Graph,
    counted: &CountedLoop,
    accesses: &[ElementAccess],
) -> Result<i64, Refusal> {
    let shape = counted.shape;
    // Sizes are given as shifts. A loop with no access that moves works on `int`s.
    let moving = accesses.iter().filter(|access| access.moves);
    let shifts = moving.map(|access| access.place.ty.shift());
    let narrowest = shifts.clone().min().unwrap_or(2);
    let has_doubles = shape.nodes(graph).any(|node| graph[node].ty == Ty::Double);
    let widest = if has_doubles {
        3
    } else {
        shifts.max().unwrap_or(2)
    };

    let least = (16 >> narrowest).max(4);
    let trips = fast_loop::expected_trips(graph, shape.header).map_or(i64::MAX, i64::from);
    if trips <= least {
        return Err("the profile says that it is short");
    }
    let counts = |node: &Val| !graph[*node].op.is_remark();
    let is_small = shape.nodes(graph).filter(counts).count() <= SMALL_LOOP;
    let bytes = if is_small { 64 } else { 32 };
    let mut group = bytes >> widest;
    while group > least && 4 * group > trips {
        group /= 2;
    }
    Ok(group.max(least))
}

/// What each parameter of the header is, and the reductions among them.
fn classify(
    graph: &Graph,
    counted: &CountedLoop,
) -> Result<(Vec<Variable>, Vec<Reduction>), Refusal> {
    let mut variables = Vec::new();
    let mut reductions = Vec::new();
    for &param in &graph[counted.shape.header].params {
        if let Some(induction) = counted.shape.induction(graph, param) {
            variables.push(Variable::Induction(induction));
        } else {
            variables.push(Variable::Reduction(reductions.len()));
            reductions.push(Reduction::find(graph, counted, param)?);
        }
    }
    Ok((variables, reductions))
}

fn vectorise(
    graph: &mut Graph,
    counted: &CountedLoop,
    wide_vectors: bool,
) -> Result<Vectorised, Refusal> {
    let shape = counted.shape;
    if shape.blocks().len() > 1 {
        return Err("it has a branch");
    }
    if counted.step.constant.abs() != 1 || graph[shape.header].nodes.len() > MAX_NODES {
        return Err("its step is not one, or it is too large");
    }
    let accesses = accesses::find(graph, counted)?;
    let (variables, reductions) = classify(graph, counted)?;
    let group = group_size(graph, counted, &accesses)?;
    let mut is_safe = accesses::independence(graph, counted, &accesses, group)?;
    let aligned = align::choose(graph, counted, &accesses, group);
    if let Some(store) = aligned {
        is_safe = align::require_room(graph, counted, store, group, is_safe);
    }
    let can_finish = can_finish(graph, counted);
    let fast = FastLoop::begin(graph, counted, group, i64::from(!can_finish), is_safe);
    copy_anchor(graph, shape.header, fast.header);

    let widener = Widener::new(graph, counted, &fast, group);
    let accumulators = build_body(widener, &fast, &accesses, &reductions)?;
    let (after, last) = fast.close(graph, counted, fast.header, &accumulators.concat());
    let has_kernel = wide_vectors && wide::insert(graph, counted, &fast, &accesses, group);
    if !has_kernel && let Some(store) = aligned {
        align::insert(graph, counted, &fast, store);
    }

    let mut finals = Vec::new();
    for variable in variables {
        finals.push(match variable {
            Variable::Induction(induction) => advance(graph, counted, after, last, induction),
            Variable::Reduction(at) => reductions[at].finish(graph, after, &accumulators[at]),
        });
    }
    if can_finish {
        finish(graph, counted, after, last, &finals);
    } else {
        graph.jump(after, shape.header, &finals);
        fast_loop::demote(graph, shape.header);
    }
    Ok(Vectorised { group, has_kernel })
}

/// Whether the latch uses only the next values of parameters, and what follows from the counter. If
/// the code after the loop wants anything else of the last trip, the original loop does that trip.
fn can_finish(graph: &Graph, counted: &CountedLoop) -> bool {
    let nexts = &counted.shape.back_edge(graph).args;
    let mut uses = graph[counted.shape.latch].end_uses();
    uses.all(|used| nexts.contains(&used) || fast_loop::follows_counter(graph, counted, used))
}

/// The vector loop has no scalar values for a state, so its anchor keeps only what a poll needs.
fn copy_anchor(graph: &mut Graph, from: Blk, to: Blk) {
    let original = graph.anchor_of(from).expect("a candidate has an anchor");
    let anchor = Copier::default().copy_node(graph, original, to);
    let state = graph[anchor].state.take().expect("an anchor has a state");
    graph[anchor].state = Some(Box::new(state.positions_only(OnThrow::Unwind)));
}

/// Returns the accumulators of each reduction, as they are after a group of trips.
fn build_body(
    mut widener: Widener,
    fast: &FastLoop,
    accesses: &[ElementAccess],
    reductions: &[Reduction],
) -> Result<Vec<Parts>, Refusal> {
    let mut accumulators = Vec::new();
    for reduction in reductions {
        accumulators.push(reduction.start(&mut widener, fast));
    }
    for access in accesses {
        widener.access(access)?;
    }
    for (reduction, parts) in reductions.iter().zip(&mut accumulators) {
        *parts = reduction.step(&mut widener, parts)?;
    }
    Ok(accumulators)
}

/// Computes what an induction variable is after the trip whose counter was `last`.
fn advance(
    graph: &mut Graph,
    counted: &CountedLoop,
    block: Blk,
    last: Val,
    induction: Induction,
) -> Val {
    let distance = Linear::atom(last).minus(&counted.start(graph));
    let trips = distance.times(counted.direction).offset(1);
    let trips = trips.build(graph, block, Ty::Int);
    let step = induction.step.build(graph, block, Ty::Int);
    let moved = graph.binary(block, BinOp::Mul, trips, step);
    graph.binary(block, BinOp::Add, induction.first, moved)
}

/// Ends `block` as the latch would end the trip whose counter was `last`, with `finals` as the next
/// values of the parameters.
fn finish(graph: &mut Graph, counted: &CountedLoop, block: Blk, last: Val, finals: &[Val]) {
    let nexts = counted.shape.back_edge(graph).args.clone();
    fast_loop::rejoin(graph, counted, block, |graph, value| {
        if let Some(recomputed) = fast_loop::from_counter(graph, counted, block, last, value) {
            return recomputed;
        }
        let position = nexts.iter().position(|&next| next == value);
        position.map_or(value, |position| finals[position])
    });
}

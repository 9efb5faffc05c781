//! Vectorises an innermost counted loop.
//!
//! ```text
//! loop i: y[i] += a * x[i]      =>      if y != x, or their indices are far enough apart:
//!                                           loop i by 8: y[i..i+8] += splat(a) * x[i..i+8]
//!                                       loop i, for what is left: y[i] += a * x[i]
//! ```
//!
//! Each operation is done for all the trips of a group before the next, in the original order. Both
//! ways of a branch are computed. If some trip of a group would leave the loop or fail a guard, the
//! vector loop stops before that group, and the loop as written goes on from there.
//!
//! A long loop becomes a kernel with 256 bits where there is AVX2. Any other stays in its method,
//! with 128.
//!
//! Floating-point operations are neither reordered nor fused, so a floating-point sum is left
//! alone, as is any value carried from trip to trip that is not a reduction, and any index that
//! does not move by a small constant.

mod accesses;
mod overlap;
mod reduce;
mod reroll;
mod schedule;
mod stages;

use accesses::Effects;
use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use dex_format::ir::BinOp;
use dex_runtime::Value;
use overlap::Overlap;
use reduce::Reduction;
use rustc_hash::FxHashSet;
use schedule::Schedule;
use stages::{Progress, Stages};

use super::fast_loop::{self, Candidates, NOT_COUNTED, Refusal};
use super::widen::Widener;
use super::widen::flatten::{FlatLoop, Variable};
use super::widen::kernels::{Outlined, RESULTS};
use super::{Context, inner_loops};
use crate::analysis::induction::{CountedLoop, SimpleLoop};
use crate::analysis::linear::Linear;
use crate::kernel;
use crate::ssa::{Blk, Copier, Edge, End, Graph, Lanes, Math, OnThrow, Op, Ty, Val};

const MAX_NODES: usize = 240;
/// As many as have room among a kernel's results, after its count of trips.
const MAX_REDUCTIONS: usize = 7;

/// What a trip of a loop does.
struct Body {
    flat: FlatLoop,
    effects: Effects,
    reductions: Vec<Reduction>,
    /// The induction variables that are used as values, with their steps.
    counters: Vec<(Variable, Linear)>,
    /// The values that its stores, exits and reductions are computed from.
    needed: FxHashSet<Val>,
    /// 1 if the lanes of a vector are rising trips, and -1 if they are falling ones.
    order: i64,
    /// If the loop has been rolled up, how many of these trips make one of its own. Otherwise 1.
    scale: i64,
}

pub fn run(graph: &mut Graph, context: &mut Context) -> bool {
    let candidates = Candidates::prepare(graph);
    let changed = inner_loops::rewrite_each(graph, |graph, shape| {
        let is_routed = candidates.headers.contains(&shape.header);
        let outcome = vectorise(graph, shape, is_routed, context.wide_vectors);
        context.note(graph, shape.header, || match &outcome {
            Ok(Schedule { round, width, .. }) => {
                format!(
                    "vectorised, {round} trips at a time, with {} bits",
                    8 * width
                )
            }
            Err(why) => format!("not vectorised: {why}"),
        });
        outcome.is_ok()
    });
    changed || !candidates.headers.is_empty()
}

impl Body {
    fn new(graph: &mut Graph, counted: &CountedLoop) -> Result<Body, Refusal> {
        let shape = counted.shape;
        let walks = accesses::walks(graph, counted)?;
        let firsts = shape.entry_edge(graph).args.clone();
        let flat = FlatLoop::new(graph, shape, &firsts, shape.preheader)?;
        let mut effects = Effects::new(graph, counted, &flat, &walks)?;

        let mut counters = Vec::new();
        let mut carried = Vec::new();
        for (&original, &variable) in graph[shape.header]
            .params
            .iter()
            .zip(&flat.levels[0].variables)
        {
            match shape.induction(graph, original) {
                Some(induction) => counters.push((variable, induction.step)),
                None => carried.push(variable),
            }
        }
        let mut scale = 1;
        if carried.is_empty() && effects.exits.is_empty() {
            scale = reroll::roll_up(graph, &flat, &mut effects);
        }
        effects.gather_channels()?;

        let mut roots = effects.exits.clone();
        roots.extend(
            effects
                .stores()
                .flat_map(|store| [store.stored, store.condition])
                .flatten(),
        );
        roots.extend(carried.iter().map(|variable| variable.next));
        let mut needed = FxHashSet::default();
        flat.add_sources(graph, &roots, &mut needed);
        counters.retain(|(variable, _)| needed.contains(&variable.param));
        let mut reductions = Vec::new();
        for variable in carried {
            reductions.push(Reduction::find(graph, &flat, &needed, variable)?);
        }
        if roots.is_empty() || reductions.len() > MAX_REDUCTIONS {
            return Err("it computes nothing, or too many sums");
        }
        if effects.stores().next().is_some()
            && reductions.iter().any(|reduction| reduction.is_choice)
        {
            return Err("it stores, and chooses among floating-point numbers");
        }
        let order = lane_order(&effects, &reductions);
        Ok(Body {
            flat,
            effects,
            reductions,
            counters,
            needed,
            order,
            scale,
        })
    }

    fn is_strided(&self) -> bool {
        let mut accesses = self.effects.accesses.iter();
        accesses.any(|access| access.walk.stride.abs() > 1)
    }
}

/// The order in which the first store, or else the first load that moves, needs no reversing.
fn lane_order(effects: &Effects, reductions: &[Reduction]) -> i64 {
    let mut moving = effects
        .accesses
        .iter()
        .filter(|access| access.walk.stride != 0);
    match effects.stores().next().or_else(|| moving.next()) {
        Some(leader) if !reductions.iter().any(Reduction::is_hash) => leader.walk.stride.signum(),
        _ => 1,
    }
}

/// A loop may be refused half way. Nothing leads to what has been built by then.
fn vectorise(
    graph: &mut Graph,
    shape: SimpleLoop,
    is_routed: bool,
    wide_vectors: bool,
) -> Result<Schedule, Refusal> {
    let counted = &CountedLoop::new(graph, shape).ok_or(NOT_COUNTED)?;
    if counted.step.as_constant().is_none() {
        return Err("its step is not constant");
    }
    if shape.nodes(graph).count() > MAX_NODES {
        return Err("it is too large");
    }
    let body = Body::new(graph, counted)?;
    let anchor = graph
        .anchor_of(shape.header)
        .expect("an inner loop has an anchor");
    // A kernel has no polls.
    let may_be_wide = wide_vectors && graph[anchor].proof.is_some();
    let schedule = Schedule::new(
        graph,
        &body,
        fast_loop::usual_trips(graph, counted),
        may_be_wide,
    )?;

    let before = shape.preheader;
    let has_exits = !body.effects.exits.is_empty();
    let can_finish = is_routed && !has_exits && fast_loop::can_finish(graph, counted, &[]);
    let trips = fast_loop::trips_from(graph, counted, before, counted.first);
    let trips = graph.binary_const(before, BinOp::Sub, trips, i64::from(!can_finish));
    let trips = graph.binary_const(before, BinOp::Mul, trips, body.scale);
    let cond = IntCC::SignedGreaterThanOrEqual;
    let has_enough = graph.test_const(before, cond, trips, schedule.threshold);
    let mut overlap = Overlap {
        graph,
        block: before,
        trips,
        group: schedule.group,
        scale: body.scale,
    };
    let is_safe = overlap.condition(&body.effects.accesses)?;

    let vector_loop = VectorLoop::build(graph, shape, &body, &schedule, trips)?;
    let nexts = vector_loop.next_values(graph, shape, &body);
    let after = confirm_choices(graph, shape, &body, vector_loop.after, &nexts);
    if can_finish {
        fast_loop::finish(graph, counted, after, &nexts);
    } else {
        graph.jump(after, shape.header, &nexts);
    }
    let enters = graph.binary(before, BinOp::And, has_enough, is_safe);
    let skip = Edge::new(shape.header, &shape.entry_edge(graph).args, 0.1);
    graph.branch(before, enters, Edge::new(vector_loop.entry, &[], 0.9), skip);
    fast_loop::demote(graph, shape.header);
    Ok(schedule)
}

/// Starts the loop again, as written, if a reduction has chosen a zero or NaN. Returns the block in
/// which none has.
fn confirm_choices(
    graph: &mut Graph,
    shape: SimpleLoop,
    body: &Body,
    mut block: Blk,
    nexts: &[Val],
) -> Blk {
    for (variable, &chosen) in body.flat.levels[0].variables.iter().zip(nexts) {
        let mut reductions = body.reductions.iter();
        if !reductions.any(|reduction| reduction.is_choice && reduction.param == variable.param) {
            continue;
        }
        let ty = graph[chosen].ty;
        let sides = [
            graph.pure(block, Op::Math(Math::Abs), ty, &[chosen]),
            graph.constant(ty, Value(0)),
        ];
        let is_plain = graph.push(block, Op::FloatTest(FloatCC::GreaterThan), Ty::Bool, &sides);
        let rest = graph.new_block(graph[block].frequency);
        let again = Edge::new(shape.header, &shape.entry_edge(graph).args, 0.05);
        graph.branch(block, is_plain, Edge::new(rest, &[], 0.95), again);
        block = rest;
    }
    block
}

/// A vector loop, as its method sees it.
struct VectorLoop {
    entry: Blk,
    /// The block in which its results are known, which has no end yet.
    after: Blk,
    /// How many trips it has done, as a `long`.
    done: Val,
    /// The lanes of each reduction's accumulator.
    lanes: Vec<Vec<Val>>,
}

impl VectorLoop {
    fn build(
        graph: &mut Graph,
        shape: SimpleLoop,
        body: &Body,
        schedule: &Schedule,
        trips: Val,
    ) -> Result<VectorLoop, Refusal> {
        let frequency = graph[shape.header].frequency;
        let widener = Widener::new(graph, body.flat.block, shape.preheader, schedule.width);
        let mut stages = Stages::new(widener, body, schedule, trips, frequency);
        let progress = stages.build()?;
        let header = stages.header;
        let Widener {
            entry, body: last, ..
        } = stages.widener;
        if schedule.width == kernel::WIDTH {
            return VectorLoop::as_kernel(graph, entry, last, progress);
        }
        copy_anchor(graph, shape.header, header);
        let mut lanes = Vec::new();
        for accumulator in progress.accumulators.concat() {
            let (ty, count, _) = lanes_of(graph, accumulator, schedule.width);
            let extract = |lane| {
                graph.push(
                    last,
                    Op::Lanes(Lanes::Extract(lane as u8)),
                    ty,
                    &[accumulator],
                )
            };
            lanes.push((0..count).map(extract).collect());
        }
        Ok(VectorLoop {
            entry,
            after: last,
            done: progress.done,
            lanes,
        })
    }

    /// Moves the blocks from `entry` to `last` into a kernel, and calls that.
    fn as_kernel(
        graph: &mut Graph,
        entry: Blk,
        last: Blk,
        progress: Progress,
    ) -> Result<VectorLoop, Refusal> {
        let slots = RESULTS.step_by(kernel::WIDTH as usize);
        let accumulators = progress.accumulators.concat();
        for (slot, &result) in slots
            .clone()
            .zip([&progress.done].into_iter().chain(&accumulators))
        {
            graph.push(last, Op::WriteSlot(slot), Ty::Void, &[result]);
        }
        graph[last].end = End::Return(None);
        let call = graph.new_block(graph[entry].frequency);
        Outlined::new(graph, entry, kernel::WIDTH)?.call(graph, call);

        let done = graph.push(call, Op::ReadSlot(RESULTS.start), Ty::Long, &[]);
        let mut lanes = Vec::new();
        for (slot, accumulator) in slots.skip(1).zip(accumulators) {
            let (ty, count, size) = lanes_of(graph, accumulator, kernel::WIDTH);
            let read = |lane| graph.push(call, Op::ReadSlot(slot + lane * size), ty, &[]);
            lanes.push((0..count).map(read).collect());
        }
        Ok(VectorLoop {
            entry: call,
            after: call,
            done,
            lanes,
        })
    }

    /// Computes what the parameters of the loop as written are once this has run.
    fn next_values(&self, graph: &mut Graph, shape: SimpleLoop, body: &Body) -> Vec<Val> {
        let block = self.after;
        let trips = graph.binary_const(block, BinOp::Shr, self.done, body.scale.ilog2().into());
        let mut reductions = body.reductions.iter().zip(&self.lanes);
        let mut nexts = Vec::new();
        for param in graph[shape.header].params.clone() {
            nexts.push(match shape.induction(graph, param) {
                Some(induction) => {
                    fast_loop::advance(graph, block, induction.first, &induction.step, trips)
                }
                None => {
                    let (reduction, lanes) = reductions.next().expect("any other is a reduction");
                    reduction.finish(graph, block, lanes)
                }
            });
        }
        nexts
    }
}

/// The type of a vector's lanes, their number, and the bytes in each.
fn lanes_of(graph: &Graph, vector: Val, width: i64) -> (Ty, u16, u16) {
    let Ty::Vector(lane) = graph[vector].ty else {
        unreachable!("an accumulator is a vector")
    };
    (
        Ty::of(lane),
        (width >> lane.shift()) as u16,
        1 << lane.shift(),
    )
}

/// The vector loop has no scalar values for a state, so its anchor keeps only what a poll needs.
fn copy_anchor(graph: &mut Graph, from: Blk, to: Blk) {
    let original = graph.anchor_of(from).expect("an inner loop has an anchor");
    let anchor = Copier::default().copy_node(graph, original, to);
    let state = graph[anchor].state.take().expect("an anchor has a state");
    graph[anchor].state = Some(Box::new(state.positions_only(OnThrow::Unwind)));
    graph[to].nodes.rotate_right(1);
}

//! Vectorises a nest of loops across one that is not innermost.
//!
//! ```text
//! loop j:                               loop j by 16:
//!     s = 0                                 s[0..16] = 0
//!     loop k: s += a[k] * b[k][j]   =>      loop k: s[0..16] += a[k] * b[k][j..j+16]
//!     c[j] = s                              c[j..j+16] = s[0..16]
//! ```
//!
//! Each lane does one trip of the outer loop, with its operations in their own order, so a
//! floating-point sum keeps every bit. Several vectors go through the inner loops together, which
//! is unroll-and-jam. Lanes whose elements are not adjacent are loaded one by one.
//!
//! The nest as written stays. Before each chunk of its trips, code tests that no check would fail
//! and that no two lanes meet, and otherwise those trips run as written.
//!
//! | Module | Its job |
//! |---|---|
//! | `forms`, `describe` | The nest as a tree, with affine indices and counts |
//! | `plan`, `tiles`, `reshape` | Whether it gains, and how; interchange and scalar replacement |
//! | `safety`, `inspect`, `dependence` | The tests before a chunk |
//! | `audit` | The checked mode's test of those tests |
//! | `strips` | The kernel |
//! | `driver`, `ahead` | The code that calls it, and takes its results |
//!
//! A nest is left alone if it calls, allocates or has a second exit, or if one of its loops does
//! not count. It runs before `predicate`, while each check is still a plain test of its index.

mod ahead;
mod audit;
mod dependence;
mod describe;
mod driver;
mod forms;
mod inspect;
mod plan;
mod reshape;
mod safety;
mod strips;
mod tiles;

use ahead::{FIRST, Handover};
use describe::Nest;
use driver::{Attempt, Driver};
use plan::{Manner, NO_GAIN, Plan};
use rustc_hash::FxHashSet;

use super::Context;
use super::fast_loop::{self, NOT_COUNTED, Refusal};
use super::widen::flatten::FlatLoop;
use crate::analysis::induction::{CountedLoop, SimpleLoop};
use crate::kernel;
use crate::ssa::{Alias, Blk, Flow, Graph, Loops, Op};

/// A nest whose busiest block runs less often than this for each call is not worth the time.
const HOT: f32 = 48.0;
const MAX_NODES: usize = 500;
const MAX_LOOPS: usize = 8;
/// With no more inner loops around each other, the product of their trips fits a `long`.
const MAX_DEPTH: usize = 4;
/// Each nest that is tried costs a look at the whole method.
const MAX_TRIED: usize = 32;

/// Whether [`run`] has anything to try. This much is all that most methods pay.
pub fn has_candidates(graph: &Graph, context: &mut Context) -> bool {
    let anchors = graph
        .nodes
        .values()
        .filter(|node| matches!(node.op, Op::Anchor { .. }));
    if anchors.take(2).count() < 2 {
        return false;
    }
    let loops = Loops::new(graph, &Flow::new(graph));
    let mut has_any = false;
    for (index, found) in loops
        .all
        .iter()
        .enumerate()
        .filter(|(_, found)| !found.is_innermost)
    {
        match screen(graph, &loops, index) {
            Ok(()) => has_any = true,
            Err(why) => context.note(graph, found.header, || describe(Err(why))),
        }
    }
    has_any
}

fn screen(graph: &Graph, loops: &Loops, index: usize) -> Result<(), Refusal> {
    let blocks = &loops.all[index].blocks;
    if !loops.reducible {
        return Err("its method has a loop with two ways in");
    }
    if graph.nodes_in(blocks).nth(MAX_NODES).is_some() {
        return Err("it is too large");
    }
    let is_opaque = |op: Op| {
        let is_impure_routine = matches!(op, Op::Routine(routine) if !routine.is_pure());
        op.is_safepoint() || op.writes() == Some(Alias::Any) || is_impure_routine
    };
    if graph.any_op(blocks, is_opaque) {
        return Err("it calls, allocates or locks");
    }
    let depth_of = |block: Blk| {
        loops
            .enclosing(block)
            .take_while(|&inner| inner != index)
            .count()
            + 1
    };
    let is_header = |block: &&Blk| {
        loops
            .loop_around(**block)
            .is_some_and(|found| found.header == **block)
    };
    let mut headers = blocks.iter().filter(is_header);
    if headers.clone().count() > MAX_LOOPS || headers.any(|&header| depth_of(header) > MAX_DEPTH) {
        return Err("it has too many loops");
    }
    // The profile of triangular loops is of their first, shortest trips, so depth counts too.
    let is_hot =
        |&block: &Blk| graph[block].frequency >= HOT || loops.enclosing(block).count() >= 3;
    if !blocks.iter().any(is_hot) {
        return Err("the profile says that it seldom runs");
    }
    Ok(())
}

/// Tries tiles first. The nest as written stays behind them, and is then vectorised like any other.
pub fn run(graph: &mut Graph, context: &mut Context) -> bool {
    let tiled = try_each(graph, context, &[Manner::Tiled]);
    let others = [Manner::Interchanged, Manner::Whole, Manner::Ahead];
    let vectorised = try_each(graph, context, &others);
    tiled || vectorised
}

/// Tries each loop that has others inside it, from the inside out. One around a nest that has been
/// vectorised then calls a kernel, and is left alone.
fn try_each(graph: &mut Graph, context: &mut Context, manners: &[Manner]) -> bool {
    let width = if context.wide_vectors {
        kernel::WIDTH
    } else {
        16
    };
    let is_tiling = manners == [Manner::Tiled];
    let mut tried = FxHashSet::default();

    'afresh: loop {
        let (flow, loops) = graph.add_preheaders();
        for (index, found) in loops.all.iter().enumerate() {
            let is_deep_enough = if is_tiling {
                is_three_deep(&loops, index)
            } else {
                !found.is_innermost
            };
            let is_candidate = is_deep_enough && screen(graph, &loops, index).is_ok();
            if !is_candidate || tried.len() == MAX_TRIED || !tried.insert(found.header) {
                continue;
            }
            let outcome = vectorise(graph, &flow, &loops, index, manners, width);
            context.note(graph, found.header, || match outcome.clone() {
                Err(why) if is_tiling => format!("nest not tiled: {why}"),
                outcome => describe(outcome),
            });
            if outcome.is_ok() {
                continue 'afresh;
            }
        }
        // Even a nest that was refused has left unused values behind.
        return !tried.is_empty();
    }
}

fn is_three_deep(loops: &Loops, index: usize) -> bool {
    let blocks = loops.all[index].blocks.iter();
    let mut inner = blocks.filter_map(|&block| loops.loop_around(block));
    inner.any(|inner| inner.parent == Some(index) && !inner.is_innermost)
}

fn describe(outcome: Result<String, Refusal>) -> String {
    outcome.unwrap_or_else(|why| format!("nest not vectorised: {why}"))
}

/// Returns what was done.
fn vectorise(
    graph: &mut Graph,
    flow: &Flow,
    loops: &Loops,
    index: usize,
    manners: &[Manner],
    width: i64,
) -> Result<String, Refusal> {
    let shape = SimpleLoop::new(graph, loops, index).ok_or(NOT_COUNTED)?;
    let counted =
        CountedLoop::new(graph, shape).filter(|counted| counted.step.as_constant().is_some());
    let counted = counted.ok_or(NOT_COUNTED)?;
    if !shape.exits_only_at_latch(graph) {
        return Err("it has more than one exit");
    }
    let driver = Driver::new(graph, &counted, &flow.order, width)?;
    let top = driver.chunks.header;
    let flat = FlatLoop::new(graph, shape, &driver.chunks.firsts, top)?;
    if flat.levels.len() <= FIRST {
        return Err("its inner loop does not run on every trip");
    }
    let nest = Nest::new(graph, loops, &flat, top)?;

    let mut refusal = NO_GAIN;
    for &manner in manners {
        if manner == Manner::Interchanged && !nest.gains_by_interchange() {
            continue;
        }
        let outcome =
            attempt(graph, flow, loops, nest.clone(), manner, width).and_then(|attempt| {
                let remark = remark(&attempt, width);
                driver.install(graph, attempt).map(|()| remark)
            });
        match outcome {
            Ok(remark) => return Ok(remark),
            Err(why) if refusal == NO_GAIN => refusal = why,
            Err(_) => {}
        }
    }
    Err(refusal)
}

fn attempt<'a>(
    graph: &mut Graph,
    flow: &Flow,
    loops: &'a Loops,
    mut nest: Nest<'a>,
    manner: Manner,
    width: i64,
) -> Result<Attempt<'a>, Refusal> {
    if manner != Manner::Ahead {
        let plan = Plan::whole(graph, &mut nest, manner, width)?;
        return Ok(Attempt {
            nest,
            plan,
            handover: None,
        });
    }
    let inner = describe::counted_at(graph, loops, nest.flat, FIRST);
    let wanted = ahead::wanted(graph, &nest, &inner);
    let plan = Plan::ahead(graph, &mut nest, wanted, width)?;
    let can_finish = fast_loop::can_finish(graph, &inner, &flow.order);
    // A clamp is tested only on the trips that the kernel makes.
    let makes_every_trip = can_finish && nest.extent(FIRST).span.is_fixed();
    if !nest.forms.idle_clamps.is_empty() && !makes_every_trip {
        return Err("it clamps an index, and its inner loop changes its length");
    }
    let handover = Some(Handover::new(graph, &nest, &plan, inner, can_finish)?);
    Ok(Attempt {
        nest,
        plan,
        handover,
    })
}

fn remark(attempt: &Attempt, width: i64) -> String {
    let what = match attempt.plan.manner {
        Manner::Interchanged => "nest interchanged and vectorised",
        Manner::Tiled => "nest tiled and vectorised",
        Manner::Whole => "nest vectorised across this loop",
        Manner::Ahead => "nest's inner sums vectorised across this loop",
    };
    let trips = attempt.plan.group * attempt.plan.members * attempt.plan.jammed;
    let mut remark = format!("{what}, {trips} trips at a time, with {} bits", 8 * width);
    if !attempt.nest.cells.is_empty() {
        remark += ", and with elements kept in registers";
    }
    remark
}

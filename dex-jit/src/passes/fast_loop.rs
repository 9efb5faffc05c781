//! What unrolling and vectorising share: a loop that does several trips at a time, put in front of
//! the original.
//!
//! ```text
//! preheader ── enough trips, and safe? ──no──────────────────────┐
//!                  │ yes                                         ▼
//!              fast loop, with a 64-bit counter ── any left? ── original loop ── exit
//!                                                      └─no──────────────────────┘
//! ```
//!
//! The fast loop never overshoots, so it needs no guards of its own, and the original does the
//! remainder. It may also do all the trips, so both loops keep the original's poll unless that was
//! proved needless.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_entity::SecondaryMap;
use dex_format::ir::BinOp;
use rustc_hash::{FxHashMap, FxHashSet};

use super::inner_loops;
use crate::analysis::induction::{Counted, Simple};
use crate::ssa::{Args, Blk, Edge, Flow, Graph, Loops, Math, Op, Ty, Val};

/// Why a loop cannot be given a fast one.
pub type Refusal = &'static str;

const NOT_COUNTED: Refusal = "it does not count an int towards a fixed limit";

/// A loop that counts by a constant and leaves only at its latch.
fn describe<'a>(graph: &Graph, shape: Simple<'a>) -> Result<Counted<'a>, Refusal> {
    let counted = Counted::new(graph, shape).ok_or(NOT_COUNTED)?;
    if counted.step.as_constant().is_none() {
        return Err("its step is not constant");
    }
    if !shape.exits_only_at_latch(graph) {
        return Err("it has more than one exit");
    }
    Ok(counted)
}

/// The innermost loops, once they are ready to be given fast ones.
pub struct Candidates {
    headers: FxHashSet<Blk>,
    /// The headers of the others.
    pub refused: Vec<(Blk, Refusal)>,
}

impl Candidates {
    /// Finds them. What each makes and is used outside is then passed along its exit edge, so that
    /// another edge can join that one.
    pub fn prepare(graph: &mut Graph) -> Candidates {
        let (flow, loops) = graph.add_preheaders();
        let mut shapes = Vec::new();
        let mut refused = Vec::new();
        for (header, shape) in inner_loops::find(graph, &loops) {
            match shape
                .ok_or(NOT_COUNTED)
                .and_then(|shape| describe(graph, shape))
            {
                Ok(counted) => shapes.push(counted.shape),
                Err(why) => refused.push((header, why)),
            }
        }
        route_through_exits(graph, &flow, &loops, &shapes);
        let headers = shapes.iter().map(|shape| shape.header).collect();
        Candidates { headers, refused }
    }

    /// Offers each to `rewrite`, and returns whether there was any. A loop is described afresh when
    /// its turn comes, since its start or its bound may be what an earlier loop left.
    pub fn rewrite_each(
        self,
        graph: &mut Graph,
        mut rewrite: impl FnMut(&mut Graph, &Counted),
    ) -> bool {
        if self.headers.is_empty() {
            return false;
        }
        inner_loops::rewrite_each(graph, |graph, shape| {
            if !self.headers.contains(&shape.header) {
                return false;
            }
            let counted = describe(graph, shape);
            counted.is_ok_and(|counted| {
                rewrite(graph, &counted);
                true
            })
        });
        true
    }
}

fn route_through_exits(graph: &mut Graph, flow: &Flow, loops: &Loops, found: &[Simple]) {
    // For each block of such a loop: its latch, its exit edge, and the new block on that edge.
    let mut exits = SecondaryMap::<Blk, Option<(Blk, usize, Blk)>>::new();
    for shape in found {
        let landing = graph.split_edge(shape.latch, 1 - shape.back);
        shape
            .blocks()
            .iter()
            .for_each(|&block| exits[block] = Some((shape.latch, 1 - shape.back, landing)));
    }
    let landings = found
        .iter()
        .filter_map(|shape| exits[shape.latch])
        .map(|exit| exit.2);
    let mut routed = FxHashMap::<Val, Val>::default();
    for block in flow
        .order
        .iter()
        .copied()
        .chain(landings)
        .collect::<Vec<_>>()
    {
        let mut route = |graph: &mut Graph, value: Val| match graph[value]
            .block
            .and_then(|home| Some((home, exits[home]?)))
        {
            Some((home, exit)) if loops.around(home) != loops.around(block) => {
                route_value(graph, &mut routed, value, exit, &exits)
            }
            _ => value,
        };
        for node in graph[block].nodes.clone() {
            let uses: Args = graph[node].uses().collect();
            let uses: Args = uses.into_iter().map(|used| route(graph, used)).collect();
            graph[node]
                .uses_mut()
                .zip(uses)
                .for_each(|(slot, value)| *slot = value);
        }
        let uses: Args = graph[block].end_uses().collect();
        let uses: Args = uses.into_iter().map(|used| route(graph, used)).collect();
        graph[block]
            .end_uses_mut()
            .zip(uses)
            .for_each(|(slot, value)| *slot = value);
    }
}

fn route_value(
    graph: &mut Graph,
    routed: &mut FxHashMap<Val, Val>,
    value: Val,
    exit @ (latch, edge, landing): (Blk, usize, Blk),
    exits: &SecondaryMap<Blk, Option<(Blk, usize, Blk)>>,
) -> Val {
    if graph[value]
        .block
        .is_none_or(|home| exits[home] != Some(exit))
    {
        return value;
    }
    if let Some(&known) = routed.get(&value) {
        return known;
    }
    let (op, ty) = (graph[value].op, graph[value].ty);
    // A condition cannot be a parameter, and the class of an object must stay visibly so: they are
    // computed again.
    let outside = if let Some(check) = op.proves() {
        // The last trip has passed the check, whichever loop made it.
        graph.vouch(landing, check)
    } else if ty == Ty::Bool || op == Op::ClassOf {
        let args: Args = graph[value]
            .args
            .clone()
            .into_iter()
            .map(|arg| route_value(graph, routed, arg, exit, exits))
            .collect();
        graph.push(landing, op, ty, &args)
    } else {
        let param = graph.add_param(landing, ty);
        (graph[param].range, graph[param].ref_type) = (graph[value].range, graph[value].ref_type);
        graph[latch].edges[edge].args.push(value);
        param
    };
    routed.insert(value, outside);
    outside
}

/// The average number of trips, if the profile says.
pub fn expected_trips(graph: &Graph, header: Blk) -> Option<u32> {
    graph.anchor_of(header).and_then(|anchor| {
        if let Op::Anchor { trips } = graph[anchor].op {
            trips
        } else {
            None
        }
    })
}

/// A fast loop under construction.
pub struct FastLoop {
    /// Runs once, on the way in.
    pub entry: Blk,
    pub header: Blk,
    /// The counter of the first of the trips that it does at a time, in 64 bits.
    pub counter: Val,
    /// The values that the original loop's parameters start with.
    pub initial: Args,
    stop: Val,
    stride: i64,
}

impl FastLoop {
    /// Starts a loop that does `trips` at a time, if `is_safe` holds, and leaves at least `spare`
    /// to the original.
    pub fn begin(
        graph: &mut Graph,
        counted: &Counted,
        trips: i64,
        spare: i64,
        is_safe: Val,
    ) -> FastLoop {
        let (shape, direction) = (counted.shape, counted.direction);
        let (before, step) = (shape.preheader, counted.step.constant);
        let (bound, extreme) = (
            counted.bound.build(graph, before, Ty::Long),
            graph.integer(Ty::Long, counted.extreme() + 1),
        );
        let bound = graph.pure(before, Op::Math(Math::Min), Ty::Long, &[bound, extreme]);
        let stop = graph.binary_const(
            before,
            BinOp::Sub,
            bound,
            (trips - 1 + spare) * step * direction,
        );
        let stop = graph.binary_const(before, BinOp::Mul, stop, direction);
        let first = graph.resize(before, counted.first, Ty::Long);
        let has_enough = graph.test(before, short_of(direction), first, stop);
        let enters = graph.binary(before, BinOp::And, has_enough, is_safe);

        let initial = graph[before].edges[0].args.clone();
        let entry = graph.new_block(graph[before].frequency * 0.9);
        let header = graph.new_block(graph[shape.header].frequency / trips as f32);
        let counter = graph.add_param(header, Ty::Long);
        graph[counter].range = graph[counted.counter].range;
        graph.branch(
            before,
            enters,
            Edge::new(entry, &[], 0.9),
            Edge::new(shape.header, &initial, 0.1),
        );
        graph.jump(entry, header, &[first]);
        FastLoop {
            entry,
            header,
            counter,
            initial,
            stop,
            stride: trips * step,
        }
    }

    /// Adds a value that is carried round.
    pub fn carry(&self, graph: &mut Graph, initial: Val) -> Val {
        graph[self.entry].edges[0].args.push(initial);
        graph.add_param(self.header, graph[initial].ty)
    }

    /// Ends the body at `latch`, with the next value of each that is carried. Returns the block
    /// that follows the loop, and in it the counter of the last trip done.
    pub fn close(
        &self,
        graph: &mut Graph,
        counted: &Counted,
        latch: Blk,
        carried: &[Val],
    ) -> (Blk, Val) {
        let next = graph.binary_const(latch, BinOp::Add, self.counter, self.stride);
        let goes_round = graph.test(latch, short_of(counted.direction), next, self.stop);
        let after = graph.new_block(graph[self.entry].frequency);
        let args: Args = [next].iter().chain(carried).copied().collect();
        graph.branch(
            latch,
            goes_round,
            Edge::new(self.header, &args, 0.9),
            Edge::new(after, &[], 0.1),
        );
        // From `next`, so that the old counter is dead by the time the new one is made.
        let narrow = graph.resize(after, next, Ty::Int);
        (
            after,
            graph.binary_const(after, BinOp::Sub, narrow, counted.step.constant),
        )
    }
}

fn short_of(direction: i64) -> IntCC {
    if direction > 0 {
        IntCC::SignedLessThan
    } else {
        IntCC::SignedGreaterThan
    }
}

/// Ends `block` as the original's latch ends, with `map` giving what stands for each value.
pub fn rejoin(
    graph: &mut Graph,
    counted: &Counted,
    block: Blk,
    mut map: impl FnMut(&mut Graph, Val) -> Val,
) {
    let Simple {
        latch,
        header,
        back,
        ..
    } = counted.shape;
    let uses: Args = graph[latch].end_uses().collect();
    let uses: Args = uses.into_iter().map(|used| map(graph, used)).collect();
    (graph[block].end, graph[block].edges) = (graph[latch].end.clone(), graph[latch].edges.clone());
    graph[block]
        .end_uses_mut()
        .zip(uses)
        .for_each(|(slot, value)| *slot = value);
    for from in [block, latch] {
        (
            graph[from].edges[back].chance,
            graph[from].edges[1 - back].chance,
        ) = (0.6, 0.4);
    }
    demote(graph, header);
}

/// Notes that as a rule only a few trips are left for the original loop, so that later passes spend
/// nothing on it.
pub fn demote(graph: &mut Graph, header: Blk) {
    if let Some(anchor) = graph.anchor_of(header) {
        graph[anchor].op = Op::Anchor { trips: Some(1) };
    }
}

/// Computes again, in `block`, a value of the loop that depends only on the counter, given what
/// that is.
pub fn from_counter(
    graph: &mut Graph,
    counted: &Counted,
    block: Blk,
    counter: Val,
    value: Val,
) -> Option<Val> {
    if value == counted.counter {
        return Some(counter);
    }
    if counted.shape.is_invariant(graph, value) {
        return Some(value);
    }
    let (op, ty, args) = (graph[value].op, graph[value].ty, graph[value].args.clone());
    if !follows_counter(graph, counted, value) {
        return None;
    }
    let args = args
        .into_iter()
        .map(|arg| from_counter(graph, counted, block, counter, arg))
        .collect::<Option<Args>>()?;
    Some(graph.pure(block, op, ty, &args))
}

/// Whether [`from_counter`] can compute a value.
pub fn follows_counter(graph: &Graph, counted: &Counted, value: Val) -> bool {
    let is_leaf = |value: Val| {
        graph.split_offset(value).0 == counted.counter || counted.shape.is_invariant(graph, value)
    };
    is_leaf(value)
        || (matches!(graph[value].op, Op::Test(_))
            && graph[value].args.iter().all(|&arg| is_leaf(arg)))
}

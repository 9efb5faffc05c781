//! The loop that hands the trips of a nest to its kernel, a chunk at a time.
//!
//! ```text
//! loop, with a poll:
//!     if too little is left: run the rest as written
//!     else if the next `size` trips pass the tests: call the kernel; let `size` grow
//!     else if `size` can shrink: shrink it
//!     else: run `pause` trips as written; double `pause`
//! ```
//!
//! So the trips at the edge of an image, or beside a row that is short or shared, run as written,
//! and the others in vectors. If the tests keep failing, their number grows with the logarithm of
//! the trips. The work of a chunk is bounded, which keeps a long nest within reach of safepoints.

use cranelift_codegen::ir::condcodes::IntCC;
use dex_format::ir::BinOp;

use super::ahead::{FIRST, Handover};
use super::describe::Nest;
use super::forms::{Array, Form};
use super::inspect::Inspector;
use super::plan::{Manner, Plan};
use super::safety::require_safe;
use super::strips;
use crate::analysis::induction::CountedLoop;
use crate::analysis::linear::Linear;
use crate::passes::chunks::Chunks;
use crate::passes::fast_loop::{self, Refusal};
use crate::passes::loop_exits;
use crate::passes::widen::UNSUPPORTED;
use crate::ssa::{Blk, Edge, Graph, Op, Ty, Val};

const MAX_CHUNK: i64 = 1 << 12;
const MAX_TRIANGULAR_CHUNK: i64 = 16;
/// What the size of a chunk is multiplied by when one has passed.
const GROWTH: i64 = 8;
/// The most inner trips in a chunk, unless it is only one strip; and the most in one lane.
const MAX_WORK: i64 = 1 << 22;
/// After an interchange, a chunk is a tile of the original outer loop. It has this many trips,
/// which the prefetcher can follow at once, or as many as keep its work within the second number.
const TILE: (i64, i64) = (16, 1 << 14);
/// The most inner trips in a tile of three loops, unless it is very low. Those go several times as
/// fast as others.
const MAX_TILED_WORK: i64 = 1 << 25;
/// The inner trips that repay the tests of a nest over flat arrays, and over rows.
const LEAST_WORK: [i64; 2] = [128, 320];

/// The chunks of a nest, with what the driver carries from one to the next.
pub struct Driver<'a> {
    counted: &'a CountedLoop<'a>,
    pub chunks: Chunks,
    size: Val,
    pause: Val,
    /// The blocks of the graph, as they were.
    order: &'a [Blk],
    width: i64,
}

/// How large a chunk may be, in trips of the outermost loop as written.
struct Limits {
    least: i64,
    most: i64,
    /// What the size is shifted down by when a chunk has failed.
    shrink: i64,
    /// A chunk of more trips than the first has no more work than the second.
    budget: (i64, i64),
}

/// A way of doing a nest, which is tried on each chunk.
pub struct Attempt<'a> {
    pub nest: Nest<'a>,
    pub plan: Plan,
    pub handover: Option<Handover<'a>>,
}

impl Attempt<'_> {
    fn is_triangular(&self) -> bool {
        let mut extents = self
            .nest
            .levels
            .iter()
            .filter_map(|level| level.extent.as_ref());
        extents.any(|extent| !extent.span.is_fixed())
    }

    /// The inner trips that repay the tests. One that makes many accesses counts as several.
    fn least_total(&self) -> i64 {
        let mut accesses = self.plan.accesses(&self.nest);
        let has_rows = accesses.any(|access| matches!(access.address.array, Some(Array::Row(_))));
        let least = LEAST_WORK[usize::from(has_rows)];
        // Tiles are tested in both directions.
        if self.plan.manner == Manner::Tiled {
            return 2 * least;
        }
        let weight = (self.plan.inner_accesses(&self.nest).count() / 3).max(1);
        least / weight as i64
    }

    fn limits(&self) -> Limits {
        let strip = self.plan.group * self.plan.members;
        let most = match &self.handover {
            // What is left of each inner loop grows with the chunk.
            Some(_) if !self.nest.extent(FIRST).span.is_fixed() => {
                strip.min(MAX_TRIANGULAR_CHUNK).max(self.plan.group)
            }
            Some(handover) => handover.capacity,
            None => MAX_CHUNK,
        };
        match self.plan.manner {
            Manner::Interchanged => Limits {
                least: 2,
                most,
                shrink: 1,
                budget: TILE,
            },
            Manner::Tiled => Limits {
                least: self.plan.jammed,
                most,
                shrink: 1,
                budget: (2 * self.plan.jammed, MAX_TILED_WORK),
            },
            _ => Limits {
                least: self.plan.group,
                most,
                shrink: 2,
                budget: (2 * strip, MAX_WORK),
            },
        }
    }

    /// The values with a form that the kernel computes with.
    fn counters(&mut self, graph: &mut Graph) -> Result<Vec<(Val, Form)>, Refusal> {
        let mut needed: Vec<Val> = self.plan.needed.iter().copied().collect();
        needed.sort_unstable();
        let mut counters = Vec::new();
        for value in needed {
            if graph[value].op == Op::Length {
                counters.push((value, self.nest.forms.of(graph, value).ok_or(UNSUPPORTED)?));
            } else if let Some(form) = self.nest.counters.get(&value) {
                counters.push((value, form.clone()));
            }
        }
        Ok(counters)
    }
}

impl<'a> Driver<'a> {
    pub fn new(
        graph: &mut Graph,
        counted: &'a CountedLoop<'a>,
        order: &'a [Blk],
        width: i64,
    ) -> Result<Driver<'a>, Refusal> {
        let chunks = Chunks::new(graph, counted)?;
        // After the limit come the inner trips that the kernel has done, the size and the pause.
        for _ in 0..3 {
            graph.add_param(chunks.start, Ty::Long);
        }
        Ok(Driver {
            counted,
            size: graph.add_param(chunks.header, Ty::Long),
            pause: graph.add_param(chunks.header, Ty::Long),
            chunks,
            order,
            width,
        })
    }

    /// Builds the driver, and puts it in place. If it is refused, nothing leads to what was built.
    pub fn install(&self, graph: &mut Graph, mut attempt: Attempt) -> Result<(), Refusal> {
        let top = self.chunks.header;
        let usual = attempt
            .nest
            .usual_trips
            .zip(attempt.plan.usual_work(&attempt.nest));
        if usual.is_some_and(|(trips, work)| trips.saturating_mul(work) < attempt.least_total()) {
            return Err("the profile says that it is small");
        }
        let limits = attempt.limits();
        let counters = attempt.counters(graph)?;
        let can_finish =
            attempt.handover.is_some() || fast_loop::can_finish(graph, self.counted, self.order);
        let frequency = graph[top].frequency;
        let [rest, failure] = [0.2, 0.2].map(|share| graph.new_block(frequency * share));
        let zero = graph.long(0);
        graph.jump(
            rest,
            self.chunks.start,
            &[self.chunks.whole_limit, zero, self.size, self.pause],
        );

        // A loop of fixed length that fails once would fail again.
        let uncounted = if attempt.is_triangular() {
            failure
        } else {
            rest
        };
        let mut inspector = Inspector::new(graph, top, uncounted);
        let left = inspector.plus(self.chunks.remaining, -i64::from(!can_finish));
        let count = self.choose_count(&mut inspector, left, &limits, rest)?;
        let work = count_work(&mut inspector, &attempt, count)?;
        require_enough(&mut inspector, &attempt, left, work, rest)?;
        inspector.failure = failure;
        require_bounded(&mut inspector, count, work, &limits)?;
        require_safe(&mut inspector, &mut attempt)?;
        let Attempt {
            nest,
            plan,
            handover,
        } = &attempt;
        let slots = handover
            .as_ref()
            .map_or(&[][..], |handover| &handover.slots);
        let kernel = strips::build(&mut inspector, nest, plan, counters, slots, self.width)?;

        let inner_trips = inspector.plus(inspector.later_trips[FIRST], 1);
        let block = inspector.block;
        kernel.call(graph, block);
        self.retry_or_pause(graph, failure, count, &limits);
        loop_exits::route(graph, self.order, &[self.counted.shape]);
        let most = graph.long(limits.most);
        let grown = graph.binary_const(block, BinOp::Mul, self.size, GROWTH);
        let carried = [graph.min(block, grown, most), graph.long(1)];
        match handover {
            Some(_) => {
                let limit = self.chunks.limit_after(graph, self.counted, block, count);
                graph.jump(
                    block,
                    self.chunks.start,
                    &[limit, inner_trips, carried[0], carried[1]],
                );
            }
            None => self.skip_chunk(graph, nest, block, count, can_finish, &carried),
        }
        self.attach(graph, handover.as_ref(), &[most, carried[1]]);
        Ok(())
    }

    /// As many trips as the size says, or all of them if only a few would be left over.
    fn choose_count(
        &self,
        inspector: &mut Inspector,
        left: Val,
        limits: &Limits,
        rest: Blk,
    ) -> Result<Val, Refusal> {
        let has_enough = inspector.is_at_least(left, limits.least);
        let is_possible = inspector.binary(BinOp::And, has_enough, self.chunks.is_tame);
        inspector.require_or(is_possible, rest)?;
        let over = inspector.binary(BinOp::Sub, left, self.size);
        let leaves_enough = inspector.is_at_least(over, limits.least);
        Ok(inspector
            .graph
            .select(inspector.block, leaves_enough, self.size, left))
    }

    fn retry_or_pause(&self, graph: &mut Graph, failure: Blk, count: Val, limits: &Limits) {
        let least = graph.long(limits.least);
        let smaller = graph.binary_const(failure, BinOp::Shr, count, limits.shrink);
        let smaller = graph.binary_const(failure, BinOp::And, smaller, -limits.least);
        let smaller = graph.max(failure, smaller, least);
        // A chunk of fewer trips would take in the ones left over, and so be the same chunk again.
        let can_shrink = graph.test_const(
            failure,
            IntCC::SignedGreaterThanOrEqual,
            count,
            2 * limits.least,
        );
        let again = [&self.chunks.firsts[..], &[smaller, self.pause]].concat();
        let paused = graph.new_block(graph[failure].frequency / 2.0);
        graph.branch(
            failure,
            can_shrink,
            Edge::new(self.chunks.header, &again, 0.5),
            Edge::new(paused, &[], 0.5),
        );

        let trips = graph.min(paused, self.pause, self.chunks.remaining);
        let limit = self.chunks.limit_after(graph, self.counted, paused, trips);
        let longer = graph.binary_const(paused, BinOp::Shl, self.pause, 1);
        // Often only one trip is odd, such as that on the diagonal.
        let is_first_pause = graph.test_const(paused, IntCC::Equal, self.pause, 1);
        let most = graph.long(limits.most);
        let args = [
            limit,
            graph.long(0),
            graph.select(paused, is_first_pause, most, least),
            longer,
        ];
        graph.jump(paused, self.chunks.start, &args);
    }

    /// Ends a block by going on from where the kernel has got to.
    fn skip_chunk(
        &self,
        graph: &mut Graph,
        nest: &Nest,
        block: Blk,
        count: Val,
        can_finish: bool,
        carried: &[Val],
    ) {
        let mut nexts = Vec::new();
        for variable in &nest.flat.levels[0].variables {
            let step = nest.counters[&variable.param].strides[0].build(graph, block);
            let step = Linear::of_int(graph, step);
            nexts.push(fast_loop::advance(
                graph,
                block,
                variable.first,
                &step,
                count,
            ));
        }
        if can_finish {
            fast_loop::finish(graph, self.counted, block, &nexts);
            self.chunks.go_round(graph, self.counted, block, carried);
        } else {
            nexts.extend(carried);
            graph.jump(block, self.chunks.header, &nexts);
        }
    }

    fn attach(&self, graph: &mut Graph, handover: Option<&Handover>, initial: &[Val]) {
        let shape = self.counted.shape;
        let [_, done, size, pause] = graph[self.chunks.start].params[..] else {
            unreachable!("the start of a chunk has four parameters")
        };
        let Some(handover) = handover else {
            return self
                .chunks
                .attach(graph, self.counted, initial, &[size, pause]);
        };
        loop_exits::route(graph, shape.blocks(), &[handover.inner.shape]);
        self.chunks
            .attach(graph, self.counted, initial, &[size, pause]);
        let trip = graph.add_param(shape.header, Ty::Long);
        let zero = graph.long(0);
        let next = graph.binary_const(shape.latch, BinOp::Add, trip, 1);
        graph[self.chunks.start].edges[0].args.push(zero);
        graph[shape.latch].edges[0].args.push(next);
        handover.resume(graph, done, trip);
    }
}

/// Works out the trips of each level. Returns how many inner trips the kernel makes for each trip
/// of the outermost loop as written.
fn count_work(inspector: &mut Inspector, attempt: &Attempt, count: Val) -> Result<Val, Refusal> {
    let nest = &attempt.nest;
    let later = inspector.plus(count, -1);
    inspector.later_trips.push(later);
    let mut runs = vec![inspector.graph.long(1)];
    let mut work = inspector.graph.long(0);
    for level in 1..nest.levels.len() {
        let bounds = inspector.count_trips(nest, level)?;
        let later = match &attempt.handover {
            Some(handover) if level == FIRST => {
                let later = inspector.plus(bounds.low, -i64::from(!handover.can_finish));
                let is_any = inspector.is_at_least(later, 0);
                inspector.require(is_any)?;
                later
            }
            _ => bounds.high,
        };
        inspector.later_trips.push(later);
        let trips = inspector.plus(later, 1);
        let parent = nest.flat.levels[level].parent.unwrap_or_default();
        runs.push(inspector.binary(BinOp::Mul, runs[parent], trips));
        let is_innermost = nest
            .flat
            .levels
            .iter()
            .all(|other| other.parent != Some(level));
        if is_innermost && attempt.plan.levels.contains(&level) {
            work = inspector.binary(BinOp::Add, work, runs[level]);
        }
    }
    let most = match attempt.plan.manner {
        Manner::Tiled => MAX_TILED_WORK / 2,
        _ => MAX_WORK,
    };
    let is_bounded = inspector.is_at_most(work, most);
    inspector.require(is_bounded)?;
    Ok(work)
}

/// Requires that there is enough to do to repay the other tests.
fn require_enough(
    inspector: &mut Inspector,
    attempt: &Attempt,
    left: Val,
    work: Val,
    rest: Blk,
) -> Result<(), Refusal> {
    let plan = &attempt.plan;
    let is_long_enough = match attempt.nest.across {
        0 => inspector.is_at_least(work, plan.least_work),
        across => inspector.is_at_least(inspector.later_trips[across], plan.group - 1),
    };
    inspector.require(is_long_enough)?;
    let total = inspector.binary(BinOp::Mul, left, work);
    let repays = inspector.is_at_least(total, attempt.least_total());
    inspector.require_or(repays, rest)
}

fn require_bounded(
    inspector: &mut Inspector,
    count: Val,
    work: Val,
    limits: &Limits,
) -> Result<(), Refusal> {
    let (few_trips, most_work) = limits.budget;
    let total = inspector.binary(BinOp::Mul, count, work);
    let are_few = inspector.is_at_most(count, few_trips);
    let is_brief = inspector.is_at_most(total, most_work);
    let is_bounded = inspector.binary(BinOp::Or, are_few, is_brief);
    inspector.require(is_bounded)
}

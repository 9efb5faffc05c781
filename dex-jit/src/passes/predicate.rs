//! Loop predication: a check of something that moves in even steps is made once, of its first and
//! last values.
//!
//! ```text
//! loop i from 0 below n:                guard k >= 0; guard n - 1 + k < a.length
//!     guard i + k < a.length    =>      loop i from 0 below n:
//!     sum += a[i + k]                       sum += a[wide(i) + wide(k)]
//! ```
//!
//! The ends are computed in 64 bits. If both are in range, so is every value between, and wrapping
//! made no difference; so the index is rewritten in 64 bits too, where later passes can take it
//! apart freely.
//!
//! An index that only has a small range, such as `x & 0xff`, is checked by its greatest value. Any
//! other check stays: one of an index loaded from memory, of an array that changes, or in a loop
//! that does not count.
//!
//! A remainder of something that rises by one, as in `key[i % n]`, becomes a counter that goes back
//! to zero.
//!
//! The same reasoning shows which loops end soon, and so need no poll: one that on every trip moves
//! through an array, and one whose counter has a short way to go and cannot stand still or wrap.

use cranelift_codegen::ir::condcodes::IntCC;
use dex_format::ir::BinOp;
use rustc_hash::FxHashMap;

use super::affine::Affine;
use super::entrance::Entrance;
use crate::analysis::induction::{CountedLoop, LimitTest, SimpleLoop};
use crate::analysis::linear::Linear;
use crate::ssa::{Blame, Blk, Check, Flow, Graph, Math, Op, Range, Ty, Val, exact_log2};

/// An index with no more possible values than this is expected to be into a table that has them
/// all.
const SMALL_RANGE: i64 = 1 << 16;
/// Only this many of the latest sums are compared with a new one, which keeps the time linear.
const RECENT_SUMS: usize = 32;

struct Predicator<'a> {
    graph: &'a mut Graph,
    shape: SimpleLoop<'a>,
    entrance: &'a Entrance,
    counted: Option<&'a CountedLoop<'a>>,
    /// Whether nothing but a guard can end the loop before its counter does.
    runs_to_its_end: bool,
    /// Whether every trip has been found to move through an array.
    walks_an_array: bool,
    /// Whether it has been guarded that the counter starts short of its bound and does not
    /// overflow.
    is_tame: bool,
    /// How many trips follow the first, once that has been computed.
    later_trips: Option<Linear>,
    /// The values that are known not to wrap.
    exact: FxHashMap<Val, Affine>,
    /// The sums that are still to be guarded not to be negative.
    required: Vec<(Linear, Blame)>,
    /// The proofs that rest on those guards, and so are placed after them.
    proofs: Vec<Val>,
}

/// The least and the greatest value that pass a test.
struct Bounds {
    low: Linear,
    high: Linear,
}

impl Bounds {
    fn of(graph: &Graph, test: LimitTest) -> Option<Bounds> {
        let limit = Linear::of_int(graph, test.limit);
        let least = Linear::constant(i32::MIN.into());
        let most = Linear::constant(i32::MAX.into());
        let (low, high) = match test.cond {
            IntCC::UnsignedLessThan => (Linear::default(), limit.offset(-1)),
            IntCC::SignedLessThan => (least, limit.offset(-1)),
            IntCC::SignedLessThanOrEqual => (least, limit),
            IntCC::SignedGreaterThan => (limit.offset(1), most),
            IntCC::SignedGreaterThanOrEqual => (limit, most),
            _ => return None,
        };
        Some(Bounds { low, high })
    }
}

/// Where a guard is known to pass, once others have been put before the loop.
enum Extent {
    /// Anywhere in the loop, on any of its trips.
    WholeLoop,
    /// Where it stands. The range that shows it may rest on a branch.
    InPlace,
}

pub fn run(graph: &mut Graph, flow: &Flow, shape: SimpleLoop, entrance: &Entrance) {
    let counted = CountedLoop::new(graph, shape);
    let mut predicator = Predicator {
        runs_to_its_end: shape.exits_only_at_latch(graph),
        graph,
        shape,
        entrance,
        counted: counted.as_ref(),
        walks_an_array: false,
        is_tame: false,
        later_trips: None,
        exact: FxHashMap::default(),
        required: Vec::new(),
        proofs: Vec::new(),
    };
    for &block in shape.blocks() {
        let is_in_inner_loop = shape.loops.around(block) != Some(shape.index);
        if !is_in_inner_loop {
            predicator.block(block, flow.dominates(block, shape.latch));
        }
    }
    predicator.add_guards();
    let ends_soon = predicator.walks_an_array || predicator.counts_briefly();
    if ends_soon && let Some(anchor) = graph.anchor_of(shape.header) {
        graph[anchor].proof = Some(graph.vouch(entrance.block, Check::Trips));
    }
}

impl Predicator<'_> {
    fn block(&mut self, block: Blk, on_every_trip: bool) {
        for node in std::mem::take(&mut self.graph[block].nodes) {
            match self.graph[node].op {
                Op::Guard { check, .. } => {
                    let is_certain = on_every_trip && self.runs_to_its_end;
                    if let Some(extent) = self.prove(node, check, is_certain) {
                        self.graph.retire_guard(block, node);
                        if let Extent::WholeLoop = extent {
                            self.graph[node].block = Some(self.entrance.block);
                            self.proofs.push(node);
                            continue;
                        }
                    }
                }
                Op::Load(place) | Op::Store(place) if place.is_element() => {
                    if on_every_trip && self.walks(node) {
                        self.walks_an_array = true;
                    }
                    self.widen_index(node, block);
                }
                Op::Binary(BinOp::Rem) if on_every_trip => self.count_remainder(node),
                _ => {}
            }
            self.graph.place(block, node);
        }
    }

    /// Whether an access moves through its array, so that the loop ends or throws within the
    /// array's length.
    fn walks(&mut self, access: Val) -> bool {
        let index = self.graph[access].args[1];
        let Some(Affine { stride, .. }) = Affine::of(self.graph, self.shape, index) else {
            return false;
        };
        let steps_as_counter = self.counted.is_some_and(|counted| counted.step == stride);
        let steps_by_constant = stride.as_constant().is_some_and(|by| by as i32 != 0);
        // The step of a tame counter is not zero.
        (steps_as_counter && self.is_tame) || steps_by_constant
    }

    /// Replaces a remainder with a parameter of the loop, if its dividend can be guarded to rise by
    /// one from zero or more.
    fn count_remainder(&mut self, remainder: Val) {
        let shape = self.shape;
        let [dividend, divisor] = [0, 1].map(|position| self.graph[remainder].args[position]);
        let (Some(counted), Some(proof)) = (self.counted, self.graph[remainder].proof) else {
            return;
        };
        if !shape.is_invariant(self.graph, divisor) || !shape.is_invariant(self.graph, proof) {
            return;
        }
        let Some(value) = Affine::of(self.graph, shape, dividend) else {
            return;
        };
        let (Some(1), Some(blame)) = (value.small_stride(), self.entrance.permission(false)) else {
            return;
        };
        let bounds = Bounds {
            low: Linear::default(),
            high: Linear::constant(i32::MAX.into()),
        };
        self.confine(counted, &value, &bounds, blame);

        let graph = &mut *self.graph;
        let before = self.entrance.block;
        let first = value.first.build(graph, before, Ty::Int);
        let first = graph.divide(before, BinOp::Rem, [first, divisor], proof);
        let period = graph.pure(before, Op::Math(Math::Abs), Ty::Int, &[divisor]);
        let param = graph.add_param(shape.header, Ty::Int);
        graph[param].range = Range::new(0, i32::MAX.into());
        let zero = graph.int(0);
        let stepped = graph.binary_const(shape.latch, BinOp::Add, param, 1);
        let wraps = graph.test(shape.latch, IntCC::Equal, stepped, period);
        let next = graph.select(shape.latch, wraps, zero, stepped);
        graph[before].edges[0].args.push(first);
        graph[shape.latch].edges[shape.back].args.push(next);
        graph.replace(remainder, param);
    }

    /// Whether the counter alone shows that the loop ends soon.
    fn counts_briefly(&self) -> bool {
        let Some(counted) = self.counted else {
            return false;
        };
        let moves_one_way = self.is_tame || counted.never_wraps(self.graph);
        moves_one_way && counted.has_short_span(self.graph)
    }

    fn require(&mut self, not_negative: &Linear, blame: Blame) {
        let condition = not_negative.build_not_negative(self.graph, self.entrance.block);
        self.entrance
            .guard(self.graph, Check::Bounds, condition, blame);
    }

    /// The same, but by [`Predicator::add_guards`]. So `a[i]`, `a[i + 1]` and `a[i + 2]` need only
    /// one guard at each end.
    fn require_later(&mut self, not_negative: Linear, blame: Blame) {
        let mut recent = self.required.iter_mut().rev().take(RECENT_SUMS);
        match recent
            .find(|(other, its_blame)| other.terms == not_negative.terms && *its_blame == blame)
        {
            Some((other, _)) => other.constant = other.constant.min(not_negative.constant),
            None => self.required.push((not_negative, blame)),
        }
    }

    fn add_guards(&mut self) {
        for (sum, blame) in std::mem::take(&mut self.required) {
            self.require(&sum, blame);
        }
        for proof in std::mem::take(&mut self.proofs) {
            self.graph.place(self.entrance.block, proof);
        }
    }

    /// Guards what the count of trips rests on, once: that the counter starts short of its bound,
    /// that it moves towards it, and that neither its next value nor the tested one overflows.
    fn tame(&mut self, counted: &CountedLoop, blame: Blame) {
        if self.is_tame {
            return;
        }
        self.is_tame = true;
        let headroom = Linear::constant(counted.extreme() + 1).minus(&counted.bound);
        let not_negative = [
            counted.span(self.graph),
            counted.step.times(counted.direction).offset(-1),
            headroom.plus_times(&counted.step, -counted.direction),
            headroom.plus_times(&counted.tested_offset, -counted.direction),
        ];
        for sum in &not_negative {
            self.require(sum, blame);
        }
    }

    /// The value on the last trip, or one that is no less far on. The loop must be tame.
    fn last(&mut self, counted: &CountedLoop, value: &Affine) -> Linear {
        let graph = &mut *self.graph;
        let block = self.entrance.block;
        // The bound itself will do for the counter of `for (j = i; j < n; j += i)`, and saves a
        // division.
        let is_counter = value.stride == counted.step && value.first == counted.start(graph);
        if is_counter && counted.step.as_constant().is_none() {
            return value
                .first
                .plus_times(&counted.span(graph), counted.direction);
        }
        let trips = self
            .later_trips
            .get_or_insert_with(|| count_later_trips(graph, counted));
        if let Some(stride) = value.small_stride() {
            return value.first.plus_times(trips, stride);
        }
        let stride = value.stride.build(graph, block, Ty::Int);
        let trips = trips.build(graph, block, Ty::Long);
        let stride = graph.resize(block, stride, Ty::Long);
        let distance = graph.binary(block, BinOp::Mul, stride, trips);
        value.first.plus(&Linear::atom(distance))
    }

    /// Guards that a value stays between two invariant ones on every trip.
    fn confine(&mut self, counted: &CountedLoop, value: &Affine, bounds: &Bounds, blame: Blame) {
        self.tame(counted, blame);
        let first = &value.first;
        let last = &self.last(counted, value);
        let follows_counter = value.stride == counted.step;
        let rises = match value.small_stride() {
            Some(stride) => Some(stride >= 0),
            None => follows_counter.then_some(counted.direction > 0),
        };
        // If the direction is not known, either end may be the least or the greatest.
        let (least, greatest): (&[&Linear], &[&Linear]) = match rises {
            Some(true) => (&[first], &[last]),
            Some(false) => (&[last], &[first]),
            None => (&[first, last], &[first, last]),
        };
        for end in least {
            self.require_later(end.minus(&bounds.low), blame);
        }
        for end in greatest {
            self.require_later(bounds.high.minus(end), blame);
        }
    }

    /// Proves a guard before the loop, if it can.
    fn prove(&mut self, guard: Val, check: Check, is_certain: bool) -> Option<Extent> {
        let condition = self.graph[guard].args[0];
        let test = self.shape.limit_test(self.graph, condition)?;
        if self.shape.is_invariant(self.graph, test.tested) {
            return None;
        }
        let bounds = Bounds::of(self.graph, test)?;
        if let Some(counted) = self.counted
            && let Some(value) = Affine::of(self.graph, self.shape, test.tested)
        {
            let blame = self.entrance.permission(is_certain)?;
            self.confine(counted, &value, &bounds, blame);
            self.exact.insert(test.tested, value);
            return Some(Extent::WholeLoop);
        }
        // An index with a small range is within any array that is long enough for all of that.
        let range = self.graph[test.tested].range;
        if test.cond != IntCC::UnsignedLessThan || !range.within(Range::new(0, SMALL_RANGE)) {
            return None;
        }
        let blame = self.entrance.permission(false)?;
        let room = bounds.high.offset(-range.high);
        let fits = room.build_not_negative(self.graph, self.entrance.block);
        if self.graph.is_constant(fits) {
            return None;
        }
        self.entrance.guard(self.graph, check, fits, blame);
        Some(Extent::InPlace)
    }

    /// Rewrites an index that cannot have wrapped as a multiple of the widened counter, plus
    /// something invariant.
    fn widen_index(&mut self, access: Val, block: Blk) {
        let Some(counted) = self.counted else { return };
        let Some(index) = self.exact_index(counted, self.graph[access].args[1]) else {
            return;
        };
        let (moving, fixed) = index.partition(|value| value == counted.counter);
        let moving = moving.build(self.graph, block, Ty::Long);
        let fixed = fixed.build(self.graph, self.entrance.block, Ty::Long);
        self.graph[access].args[1] = self.graph.binary(block, BinOp::Add, moving, fixed);
    }

    /// An index in terms of the counter, if it is known not to have wrapped.
    fn exact_index(&self, counted: &CountedLoop, index: Val) -> Option<Linear> {
        let counter = Linear::atom(counted.counter);
        let Some(value) = self.exact.get(&index) else {
            if self.graph[index].ty != Ty::Int {
                return None;
            }
            let sum = Linear::of_int(self.graph, index);
            return (sum.terms == counter.terms).then_some(sum);
        };
        let stride = value.small_stride()?;
        let step = counted.step.as_constant()?;
        if stride % step != 0 {
            return None;
        }
        let moved = counter.minus(&counted.start(self.graph));
        Some(value.first.plus_times(&moved, stride / step))
    }
}

/// Computes, before a tame loop, how many trips follow its first.
fn count_later_trips(graph: &mut Graph, counted: &CountedLoop) -> Linear {
    let block = counted.shape.preheader;
    let span = counted.span(graph);
    let pace = counted.step.times(counted.direction);
    let distance = span.build(graph, block, Ty::Long);
    let divisor = pace.build(graph, block, Ty::Long);
    match pace.as_constant().and_then(exact_log2) {
        Some(0) => span,
        Some(log) => Linear::atom(graph.binary_const(block, BinOp::Shr, distance, log)),
        None => {
            // The pace of a tame loop is at least one.
            let proof = graph.vouch(block, Check::Divisor);
            Linear::atom(graph.divide(block, BinOp::Div, [distance, divisor], proof))
        }
    }
}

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
//! The same reasoning shows which loops end soon, and so need no poll: one that on every trip moves
//! through an array, and one whose counter has a short way to go and cannot stand still or wrap.

use cranelift_codegen::ir::condcodes::{CondCode, IntCC};
use dex_format::ir::{BinOp, UnOp};
use rustc_hash::FxHashMap;

use super::entrance::Entrance;
use crate::analysis::induction::{Counted, Simple};
use crate::analysis::linear::{Linear, MAX_COEFFICIENT, MAX_DEPTH};
use crate::ssa::{Blame, Blk, Check, Flow, Graph, Op, Range, Ty, Val};

/// An index with no more possible values than this is expected to be into a table that has them
/// all.
const SMALL_RANGE: i64 = 1 << 16;

/// A value that is `first` on the first trip and `stride` more on each later one, modulo 2 to the
/// 32.
#[derive(Clone)]
struct Affine {
    first: Linear,
    stride: Linear,
}

impl Affine {
    fn plus(&self, other: &Affine, factor: i64) -> Affine {
        Affine {
            first: self.first.plus(&other.first, factor),
            stride: self.stride.plus(&other.stride, factor),
        }
    }

    fn times(&self, factor: i64) -> Affine {
        Affine {
            first: self.first.times(factor),
            stride: self.stride.times(factor),
        }
    }
}

struct Predicator<'a> {
    graph: &'a mut Graph,
    shape: Simple<'a>,
    entrance: &'a Entrance,
    counted: Option<Counted<'a>>,
    /// Whether it has been guarded that the counter starts short of its bound and does not
    /// overflow.
    is_tame: bool,
    /// How many trips follow the first, once that has been computed.
    later_trips: Option<Linear>,
    /// The values that are known not to wrap.
    exact: FxHashMap<Val, Affine>,
}

/// Where a guard is known to pass, once others have been put before the loop.
enum Extent {
    /// Anywhere in the loop, on any of its trips.
    WholeLoop,
    /// Where it stands. The range that shows it may rest on a branch.
    InPlace,
}

pub fn run(graph: &mut Graph, flow: &Flow, shape: Simple, entrance: &Entrance) {
    let counted = Counted::new(graph, shape);
    let runs_to_its_end = shape.exits_only_at_latch(graph);
    let mut predicator = Predicator {
        graph,
        shape,
        entrance,
        counted,
        is_tame: false,
        later_trips: None,
        exact: FxHashMap::default(),
    };
    let mut walks_an_array = false;
    for &block in shape.blocks() {
        if shape.loops.around(block) != Some(shape.index) {
            continue;
        }
        let on_every_trip = flow.dominates(block, shape.latch);
        for node in std::mem::take(&mut predicator.graph[block].nodes) {
            let mut home = block;
            match predicator.graph[node].op {
                Op::Guard { check, .. } => {
                    let is_certain = on_every_trip && runs_to_its_end;
                    if let Some(extent) = predicator.prove(node, check, is_certain) {
                        predicator.graph.retire_guard(block, node);
                        if let Extent::WholeLoop = extent {
                            home = entrance.block;
                        }
                    }
                }
                Op::Load(place) | Op::Store(place) if place.is_element() => {
                    walks_an_array |= on_every_trip && predicator.walks(node);
                    predicator.widen_index(node, block);
                }
                _ => {}
            }
            predicator.graph.place(home, node);
        }
    }
    let ends_soon = walks_an_array || predicator.counts_briefly();
    if ends_soon && let Some(anchor) = graph.anchor_of(shape.header) {
        graph[anchor].proof = Some(graph.vouch(entrance.block, Check::Trips));
    }
}

impl Predicator<'_> {
    fn affine(&mut self, value: Val, depth: u32) -> Option<Affine> {
        if self.graph[value].ty != Ty::Int || depth > MAX_DEPTH {
            return None;
        }
        if self.shape.is_invariant(self.graph, value) {
            return Some(Affine {
                first: Linear::of_int(self.graph, value),
                stride: Linear::default(),
            });
        }
        let (op, args, depth) = (
            self.graph[value].op,
            self.graph[value].args.clone(),
            depth + 1,
        );
        let affine = match op {
            Op::Param => {
                let (first, stride) = self.shape.induction(self.graph, value)?;
                Affine {
                    first: Linear::of_int(self.graph, first),
                    stride,
                }
            }
            Op::Binary(BinOp::Add) => self
                .affine(args[0], depth)?
                .plus(&self.affine(args[1], depth)?, 1),
            Op::Binary(BinOp::Sub) => self
                .affine(args[0], depth)?
                .plus(&self.affine(args[1], depth)?, -1),
            Op::Unary(UnOp::Neg(_)) => self.affine(args[0], depth)?.times(-1),
            Op::Binary(BinOp::Shl) => self.affine(args[0], depth)?.times(
                1 << self
                    .graph
                    .number(args[1])
                    .filter(|by| (0..20).contains(by))?,
            ),
            Op::Binary(BinOp::Mul) => {
                let (moving, factor) = if self.shape.is_invariant(self.graph, args[1]) {
                    (args[0], args[1])
                } else {
                    (args[1], args[0])
                };
                let moving = self
                    .shape
                    .is_invariant(self.graph, factor)
                    .then(|| self.affine(moving, depth))??;
                match self
                    .graph
                    .number(factor)
                    .filter(|factor| factor.abs() <= MAX_COEFFICIENT)
                {
                    Some(factor) => moving.times(factor),
                    None => Affine {
                        first: self.wrapped_product(&moving.first, factor),
                        stride: self.wrapped_product(&moving.stride, factor),
                    },
                }
            }
            _ => return None,
        };
        (affine.first.is_modest() && affine.stride.is_modest()).then_some(affine)
    }

    fn wrapped_product(&mut self, sum: &Linear, factor: Val) -> Linear {
        let sum = sum.build(self.graph, self.entrance.block, Ty::Int);
        let product = self
            .graph
            .binary(self.entrance.block, BinOp::Mul, sum, factor);
        Linear::of_int(self.graph, product)
    }

    /// Whether an access moves through its array, so that the loop ends or throws within the
    /// array's length.
    fn walks(&mut self, access: Val) -> bool {
        let Some(index) = self.affine(self.graph[access].args[1], 0) else {
            return false;
        };
        let moves_with_counter = self.is_tame
            && self
                .counted
                .as_ref()
                .is_some_and(|counted| counted.step == index.stride);
        moves_with_counter
            || index
                .stride
                .as_constant()
                .is_some_and(|stride| stride as i32 != 0)
    }

    /// Whether the counter alone shows that the loop ends soon.
    fn counts_briefly(&self) -> bool {
        let Some(counted) = &self.counted else {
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

    /// Guards what the count of trips rests on.
    fn tame(&mut self, blame: Blame) -> Option<()> {
        let counted = self.counted.as_ref()?;
        let headroom = Linear::constant(counted.extreme() + 1).plus(&counted.bound, -1);
        let conditions = [
            counted.span(self.graph),
            counted.step.times(counted.direction).offset(-1),
            headroom.plus(&counted.step, -counted.direction),
            headroom.plus(&counted.tested_offset, -counted.direction),
        ];
        if !std::mem::replace(&mut self.is_tame, true) {
            conditions
                .iter()
                .for_each(|condition| self.require(condition, blame));
        }
        Some(())
    }

    /// The value on the last trip, or one that is no less far on. The loop must be tame.
    fn last(&mut self, value: &Affine) -> Option<Linear> {
        let (counted, block) = (self.counted.as_ref()?, self.entrance.block);
        let (span, pace) = (
            counted.span(self.graph),
            counted.step.times(counted.direction),
        );
        // The bound itself will do for the counter of `for (j = i; j < n; j += i)`, and saves a
        // division.
        let is_counter = value.stride == counted.step
            && value.first == Linear::of_int(self.graph, counted.first);
        if is_counter && pace.as_constant().is_none() {
            return Some(value.first.plus(&span, counted.direction));
        }
        let graph = &mut *self.graph;
        let trips = self.later_trips.get_or_insert_with(|| {
            let (distance, by) = (
                span.build(graph, block, Ty::Long),
                pace.build(graph, block, Ty::Long),
            );
            match pace.as_constant() {
                Some(1) => span,
                Some(pace) if pace.count_ones() == 1 => Linear::atom(graph.binary_const(
                    block,
                    BinOp::Shr,
                    distance,
                    pace.trailing_zeros().into(),
                )),
                _ => {
                    // The pace of a tame loop is at least one.
                    let proof = graph.vouch(block, Check::Divisor);
                    Linear::atom(graph.divide(block, BinOp::Div, [distance, by], proof))
                }
            }
        });
        if let Some(stride) = value
            .stride
            .as_constant()
            .filter(|stride| stride.abs() <= MAX_COEFFICIENT)
        {
            return Some(value.first.plus(trips, stride));
        }
        let (stride, trips) = (
            value.stride.build(graph, block, Ty::Int),
            trips.build(graph, block, Ty::Long),
        );
        let stride = graph.resize(block, stride, Ty::Long);
        Some(value.first.plus(
            &Linear::atom(graph.binary(block, BinOp::Mul, stride, trips)),
            1,
        ))
    }

    /// Guards that a value stays between two invariant ones on every trip.
    fn confine(&mut self, value: &Affine, low: &Linear, high: &Linear, blame: Blame) -> Option<()> {
        self.tame(blame)?;
        let (first, last) = (value.first.clone(), self.last(value)?);
        let counted = self.counted.as_ref()?;
        let constant = value
            .stride
            .as_constant()
            .filter(|stride| stride.abs() <= MAX_COEFFICIENT);
        let (least, most) =
            match constant.or((value.stride == counted.step).then_some(counted.direction)) {
                Some(0..) => (vec![first], vec![last]),
                Some(_) => (vec![last], vec![first]),
                None => (vec![first.clone(), last.clone()], vec![first, last]),
            };
        least
            .iter()
            .for_each(|least| self.require(&least.plus(low, -1), blame));
        most.iter()
            .for_each(|most| self.require(&high.plus(most, -1), blame));
        Some(())
    }

    /// Proves a guard before the loop, if it can.
    fn prove(&mut self, guard: Val, check: Check, is_certain: bool) -> Option<Extent> {
        let test = self.graph[guard].args[0];
        let (Op::Test(cond), &[a, b]) = (self.graph[test].op, &self.graph[test].args[..]) else {
            return None;
        };
        let (cond, moving, limit) = if self.shape.is_invariant(self.graph, b) {
            (cond, a, b)
        } else {
            (cond.swap_args(), b, a)
        };
        if !self.shape.is_invariant(self.graph, limit)
            || self.shape.is_invariant(self.graph, moving)
            || self.graph[limit].ty != Ty::Int
        {
            return None;
        }
        let bound = Linear::of_int(self.graph, limit);
        let (least, most) = (
            Linear::constant(i32::MIN.into()),
            Linear::constant(i32::MAX.into()),
        );
        let (low, high) = match cond {
            IntCC::UnsignedLessThan => (Linear::default(), bound.offset(-1)),
            IntCC::SignedLessThan => (least, bound.offset(-1)),
            IntCC::SignedLessThanOrEqual => (least, bound),
            IntCC::SignedGreaterThan => (bound.offset(1), most),
            IntCC::SignedGreaterThanOrEqual => (bound, most),
            _ => return None,
        };
        let Some(value) = self
            .counted
            .is_some()
            .then(|| self.affine(moving, 0))
            .flatten()
        else {
            let range = self.graph[moving].range;
            let blame = self.entrance.permission(false).filter(|_| {
                cond == IntCC::UnsignedLessThan && range.within(Range::new(0, SMALL_RANGE))
            })?;
            let fits = high
                .offset(-range.high)
                .build_not_negative(self.graph, self.entrance.block);
            if self.graph.bits(fits).is_some() {
                return None;
            }
            self.entrance.guard(self.graph, check, fits, blame);
            return Some(Extent::InPlace);
        };
        let blame = self.entrance.permission(is_certain)?;
        self.confine(&value, &low, &high, blame)?;
        self.exact.insert(moving, value);
        Some(Extent::WholeLoop)
    }

    /// Rewrites an index that cannot have wrapped as a multiple of the widened counter, plus
    /// something invariant.
    fn widen_index(&mut self, access: Val, block: Blk) -> Option<()> {
        let (graph, counted) = (&mut *self.graph, self.counted.as_ref()?);
        let index = graph[access].args[1];
        let counter = Linear::atom(counted.counter);
        let wide = match self.exact.get(&index) {
            Some(value) => {
                let (stride, step) = (value.stride.as_constant()?, counted.step.as_constant()?);
                let factor = (stride % step == 0 && stride.abs() <= MAX_COEFFICIENT)
                    .then_some(stride / step)?;
                value
                    .first
                    .plus(&Linear::of_int(graph, counted.first), -factor)
                    .plus(&counter, factor)
            }
            None => Some(index)
                .filter(|&index| graph[index].ty == Ty::Int)
                .map(|index| Linear::of_int(graph, index))
                .filter(|index| index.terms == counter.terms)?,
        };
        let (moving, fixed) = wide.partition(|value| value == counted.counter);
        let (moving, fixed) = (
            moving.build(graph, block, Ty::Long),
            fixed.build(graph, self.entrance.block, Ty::Long),
        );
        graph[access].args[1] = graph.binary(block, BinOp::Add, moving, fixed);
        Some(())
    }
}

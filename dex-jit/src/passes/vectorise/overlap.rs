//! The condition on which making each access for several trips at once changes nothing.
//!
//! That is wrong only if a later access reaches what an earlier one would on a later trip of the
//! same group.

use cranelift_codegen::ir::condcodes::IntCC;
use dex_format::ir::BinOp;

use super::accesses::{Access, Walk};
use crate::analysis::linear::Linear;
use crate::passes::fast_loop::Refusal;
use crate::ssa::{Blk, Graph, Op, Ty, Val};

const MAX_TESTS: usize = 24;

const OVERLAPS: Refusal = "a trip uses an element that a recent one wrote, \
    or overwrites one that it is about to use";

/// Computes conditions about the trips that a vector loop is to do.
pub struct Overlap<'a> {
    pub graph: &'a mut Graph,
    pub block: Blk,
    /// How many trips there are.
    pub trips: Val,
    /// The most that are done at a time.
    pub group: i64,
    /// For a loop that has been rolled up, how many of these trips made one of its own. Otherwise
    /// 1.
    pub scale: i64,
}

impl Overlap<'_> {
    pub fn condition(&mut self, accesses: &[Access]) -> Result<Val, Refusal> {
        let mut tests = Vec::new();
        for (position, later) in accesses.iter().enumerate() {
            if later.is_unproved {
                tests.push(self.is_within_array(&later.walk));
            }
            for earlier in &accesses[..position] {
                let either_stores = earlier.stored.is_some() || later.stored.is_some();
                if either_stores && earlier.walk.place.alias == later.walk.place.alias {
                    let indices_are_apart = self.are_apart(earlier, later);
                    let arrays = [earlier.walk.array, later.walk.array];
                    let arrays_differ =
                        self.graph
                            .test(self.block, IntCC::NotEqual, arrays[0], arrays[1]);
                    tests.push(self.join(BinOp::Or, arrays_differ, indices_are_apart));
                }
            }
        }
        tests.retain(|&test| self.graph.number(test) != Some(1));
        if tests.iter().any(|&test| self.graph.is_constant(test)) {
            return Err(OVERLAPS);
        }
        if tests.len() > MAX_TESTS {
            return Err("too many of its arrays may overlap");
        }
        let mut all_safe = self.graph.truth(true);
        for test in tests {
            all_safe = self.join(BinOp::And, all_safe, test);
        }
        Ok(all_safe)
    }

    fn join(&mut self, op: BinOp, a: Val, b: Val) -> Val {
        self.graph.binary(self.block, op, a, b)
    }

    fn is_less(&mut self, a: &Linear, b: &Linear) -> Val {
        b.minus(a)
            .offset(-1)
            .build_not_negative(self.graph, self.block)
    }

    /// The least and the greatest index of a walk, leaving out its last `skipped` trips.
    fn extent(&self, walk: &Walk, skipped: i64) -> [Linear; 2] {
        let later_trips = Linear::atom(self.trips).offset(-1 - skipped);
        let last = walk.start.plus_times(&later_trips, walk.stride);
        if walk.stride < 0 {
            [last, walk.start.clone()]
        } else {
            [walk.start.clone(), last]
        }
    }

    fn is_within_array(&mut self, walk: &Walk) -> Val {
        let [low, high] = self.extent(walk, 0);
        let length = self
            .graph
            .pure(self.block, Op::Length, Ty::Int, &[walk.array]);
        let starts_within = low.build_not_negative(self.graph, self.block);
        let ends_within = self.is_less(&high, &Linear::atom(length));
        self.join(BinOp::And, starts_within, ends_within)
    }

    fn are_apart(&mut self, earlier: &Access, later: &Access) -> Val {
        if earlier.walk.stride == later.walk.stride {
            return self.never_overtakes(earlier, later);
        }
        // A load that does not move is made once. The last trip may store there, once it has
        // loaded.
        let loads_first = earlier.walk.stride == 0 && earlier.position < later.position;
        let [low, high] = self.extent(&earlier.walk, 0);
        let [other_low, other_high] =
            self.extent(&later.walk, i64::from(loads_first && self.scale == 1));
        let is_below = self.is_less(&high, &other_low);
        let is_above = self.is_less(&other_high, &low);
        self.join(BinOp::Or, is_below, is_above)
    }

    /// The condition that the later access is not from 1 to `group - 1` trips ahead of the earlier.
    fn never_overtakes(&mut self, earlier: &Access, later: &Access) -> Val {
        let stride = earlier.walk.stride;
        let pace = stride.abs();
        let ahead = later
            .walk
            .start
            .minus(&earlier.walk.start)
            .times(stride.signum());
        if self.scale > 1 {
            // The order within a trip of the loop as written is no longer known.
            let reach = self.group + self.scale;
            let is_far = self.is_outside(&ahead, -reach, reach);
            let distance = ahead.build(self.graph, self.block, Ty::Long);
            let is_level = self.graph.test_const(self.block, IntCC::Equal, distance, 0);
            return self.join(BinOp::Or, is_level, is_far);
        }
        if ahead.as_constant().is_some_and(|ahead| ahead % pace != 0) {
            return self.graph.truth(true);
        }
        // A store that has been moved down must not pass an access of its own element either.
        let has_passed = later.position < earlier.position;
        self.is_outside(&ahead, i64::from(!has_passed), (self.group - 1) * pace)
    }

    fn is_outside(&mut self, value: &Linear, low: i64, high: i64) -> Val {
        let above_low = value
            .clone()
            .offset(-low)
            .build(self.graph, self.block, Ty::Long);
        let cond = IntCC::UnsignedGreaterThanOrEqual;
        self.graph
            .test_const(self.block, cond, above_low, high - low + 1)
    }
}

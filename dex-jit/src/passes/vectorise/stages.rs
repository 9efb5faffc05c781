//! Builds a vector loop, stage by stage.
//!
//! ```text
//! 1 trip, 2, 4, ...     each if the first store is not yet aligned to twice as many
//! rounds                while a whole one is left
//! ..., 4 trips, 2, 1    each if that many are left
//! ```

use cranelift_codegen::ir::condcodes::IntCC;
use dex_format::ir::BinOp;
use dex_runtime::heap::layout;
use rustc_hash::FxHashMap;

use super::accesses::Access;
use super::schedule::Schedule;
use super::{Body, Refusal};
use crate::analysis::linear::Linear;
use crate::passes::widen::memory::Run;
use crate::passes::widen::{Parts, Widener, integer_lane, memory_lane};
use crate::ssa::{Blk, Edge, Lanes, Op, Ty, Val, Vals};

/// How far the vector loop has got.
#[derive(Clone)]
pub struct Progress {
    /// The trips done, as a `long`.
    pub done: Val,
    /// Those of each reduction.
    pub accumulators: Vec<Parts>,
}

impl Progress {
    fn values(&self) -> Vals {
        let accumulators = self.accumulators.iter().flatten();
        [&self.done]
            .into_iter()
            .chain(accumulators)
            .copied()
            .collect()
    }

    fn edge(&self, to: Blk, chance: f32) -> Edge {
        Edge::new(to, &self.values(), chance)
    }
}

pub struct Stages<'a> {
    pub widener: Widener<'a>,
    body: &'a Body,
    schedule: &'a Schedule,
    /// The trips to do, as a `long`. There are at least as many as the schedule's threshold.
    trips: Val,
    /// The part of each walk's start that is not a constant.
    starts: FxHashMap<Linear, Val>,
    /// The header of the main loop.
    pub header: Blk,
}

impl<'a> Stages<'a> {
    /// `frequency` is that of the trips.
    pub fn new(
        widener: Widener<'a>,
        body: &'a Body,
        schedule: &'a Schedule,
        trips: Val,
        frequency: f32,
    ) -> Stages<'a> {
        Stages {
            header: widener.graph.new_block(frequency / schedule.round as f32),
            widener,
            body,
            schedule,
            trips,
            starts: FxHashMap::default(),
        }
    }

    /// Leaves the widener in the block that follows the last stage, with one accumulator for each
    /// reduction.
    pub fn build(&mut self) -> Result<Progress, Refusal> {
        self.widener.start_group(self.schedule.round);
        let reductions = self.body.reductions.iter();
        let mut progress = Progress {
            done: self.widener.graph.long(0),
            accumulators: reductions
                .map(|reduction| reduction.start(&mut self.widener))
                .collect(),
        };
        // The entry keeps taking invariants while the stages are built, so it holds nothing else.
        let first = self.new_block();
        self.widener.graph.jump(self.widener.entry, first, &[]);
        self.widener.body = first;
        if self.schedule.aligns {
            progress = self.align(progress)?;
        }
        progress = self.main_loop(progress)?;
        let mut trips = self.schedule.round / 2;
        while trips >= self.schedule.least {
            self.fold(&mut progress, trips);
            let is_left = self.are_left(progress.done, trips);
            progress = self.stage_if(is_left, progress, trips)?;
            trips /= 2;
        }
        self.fold(&mut progress, 1);
        Ok(progress)
    }

    fn new_block(&mut self) -> Blk {
        let graph = &mut *self.widener.graph;
        graph.new_block(graph[self.widener.entry].frequency)
    }

    /// Gives a block parameters like those of some progress.
    fn params_like(&mut self, block: Blk, progress: &Progress) -> Progress {
        let graph = &mut *self.widener.graph;
        let mut params = progress.clone();
        params.done = graph.add_param(block, Ty::Long);
        for part in params.accumulators.iter_mut().flatten() {
            *part = graph.add_param(block, graph[*part].ty);
        }
        params
    }

    /// Leaves as many accumulators as a group of this many trips needs.
    fn fold(&mut self, progress: &mut Progress, trips: i64) {
        self.widener.start_group(trips);
        for (reduction, parts) in self.body.reductions.iter().zip(&mut progress.accumulators) {
            let count = self.widener.count(reduction.lane(self.widener.graph));
            *parts = reduction.fold(&mut self.widener, std::mem::take(parts), count);
        }
    }

    fn are_left(&mut self, done: Val, trips: i64) -> Val {
        let graph = &mut *self.widener.graph;
        let latest = graph.binary_const(self.widener.entry, BinOp::Sub, self.trips, trips);
        graph.test(
            self.widener.body,
            IntCC::SignedLessThanOrEqual,
            done,
            latest,
        )
    }

    /// Arrays are aligned only to 8 bytes, and a store that straddles a cache line costs two.
    fn align(&mut self, mut progress: Progress) -> Result<Progress, Refusal> {
        let walk = &self
            .body
            .effects
            .stores()
            .next()
            .expect("only a store is aligned")
            .walk;
        let shift = walk.place.ty.shift();
        let outside = self.widener.outside;
        let graph = &mut *self.widener.graph;
        let bytes = walk.start.times(1 << shift).build(graph, outside, Ty::Long);
        let address = graph.push(outside, Op::Address, Ty::Long, &[walk.array, bytes]);
        let before_data = graph.long(-i64::from(layout::ARRAY_DATA));
        let gap = graph.binary(outside, BinOp::Sub, before_data, address);
        for size in shift..self.widener.width.ilog2() {
            let block = self.widener.body;
            let bit = self
                .widener
                .graph
                .binary_const(block, BinOp::And, gap, 1 << size);
            let is_set = self
                .widener
                .graph
                .test_const(block, IntCC::NotEqual, bit, 0);
            progress = self.stage_if(is_set, progress, 1 << (size - shift))?;
        }
        Ok(progress)
    }

    fn stage_if(
        &mut self,
        condition: Val,
        before: Progress,
        trips: i64,
    ) -> Result<Progress, Refusal> {
        let stage = self.new_block();
        let join = self.new_block();
        let joined = self.params_like(join, &before);
        let enter = Edge::new(stage, &[], 0.5);
        self.widener
            .graph
            .branch(self.widener.body, condition, enter, before.edge(join, 0.5));
        self.widener.body = stage;
        let after = self.do_trips(before, trips, join)?;
        self.widener
            .graph
            .jump(self.widener.body, join, &after.values());
        self.widener.body = join;
        Ok(joined)
    }

    fn main_loop(&mut self, before: Progress) -> Result<Progress, Refusal> {
        let round = self.schedule.round;
        let join = self.new_block();
        let joined = self.params_like(join, &before);
        let params = self.params_like(self.header, &before);
        self.go_round(&before, join);
        self.widener.body = self.header;
        let after = self.do_trips(params, round, join)?;
        self.go_round(&after, join);
        self.widener.body = join;
        Ok(joined)
    }

    fn go_round(&mut self, progress: &Progress, otherwise: Blk) {
        let is_left = self.are_left(progress.done, self.schedule.round);
        let ways = [
            progress.edge(self.header, 0.9),
            progress.edge(otherwise, 0.1),
        ];
        let [round, leave] = ways;
        self.widener
            .graph
            .branch(self.widener.body, is_left, round, leave);
    }

    /// Goes to `stop`, with nothing changed, if one of a group's trips would leave the loop.
    fn do_trips(
        &mut self,
        mut progress: Progress,
        trips: i64,
        stop: Blk,
    ) -> Result<Progress, Refusal> {
        let group = trips.min(self.schedule.group);
        for _ in 0..trips / group {
            self.widener.start_group(group);
            self.do_group(&mut progress, stop)?;
            let block = self.widener.body;
            progress.done =
                self.widener
                    .graph
                    .binary_const(block, BinOp::Add, progress.done, group);
        }
        Ok(progress)
    }

    fn do_group(&mut self, progress: &mut Progress, stop: Blk) -> Result<(), Refusal> {
        let body = self.body;
        let block = self.widener.body;
        let to_first_lane = if body.order > 0 {
            0
        } else {
            self.widener.group - 1
        };
        let trip = self
            .widener
            .graph
            .binary_const(block, BinOp::Add, progress.done, to_first_lane);
        for (variable, step) in &body.counters {
            self.define_counter(variable.param, variable.first, step, trip);
        }
        let accesses = &body.effects.accesses;
        let first_store = accesses.iter().position(|access| access.stored.is_some());
        let (loads, rest) = accesses.split_at(first_store.unwrap_or(accesses.len()));
        for load in loads {
            self.access(load, trip)?;
        }
        self.stop_at_exits(progress, stop)?;
        for access in rest {
            self.access(access, trip)?;
        }
        for (reduction, parts) in body.reductions.iter().zip(&mut progress.accumulators) {
            *parts = reduction.step(&mut self.widener, parts)?;
        }
        Ok(())
    }

    fn define_counter(&mut self, param: Val, first: Val, step: &Linear, trip: Val) {
        let Widener { outside, body, .. } = self.widener;
        let graph = &mut *self.widener.graph;
        let per_lane = step.times(self.body.order).build(graph, outside, Ty::Int);
        let step = step.build(graph, outside, Ty::Int);
        let trip = graph.resize(body, trip, Ty::Int);
        let moved = graph.binary(body, BinOp::Mul, trip, step);
        let in_first_lane = graph.binary(body, BinOp::Add, first, moved);
        self.widener.define_counter(param, in_first_lane, per_lane);
    }

    fn stop_at_exits(&mut self, progress: &Progress, stop: Blk) -> Result<(), Refusal> {
        let lane = integer_lane(self.schedule.narrowest);
        let mut masks = Parts::new();
        for &exit in &self.body.effects.exits {
            masks.extend(self.widener.mask(exit, lane)?);
        }
        let Some(mut any) = masks.pop() else {
            return Ok(());
        };
        for mask in masks {
            any = self.widener.emit(Op::Binary(BinOp::Or), lane, &[any, mask]);
        }
        let block = self.widener.body;
        let graph = &mut *self.widener.graph;
        let leaves = graph.push(block, Op::Lanes(Lanes::Any), Ty::Bool, &[any]);
        let stays = graph.not(block, leaves);
        let rest = graph.new_block(graph[block].frequency);
        graph.branch(
            block,
            stays,
            Edge::new(rest, &[], 0.95),
            progress.edge(stop, 0.05),
        );
        self.widener.body = rest;
        Ok(())
    }

    /// The elements that an access reaches, given the trip that is in the first lane.
    fn run_of(&mut self, access: &Access, trip: Val) -> Run {
        let walk = &access.walk;
        let Widener {
            outside,
            entry,
            body,
            ..
        } = self.widener;
        let graph = &mut *self.widener.graph;
        let constant = walk.start.constant;
        let starts = self.starts.entry(walk.start.clone().offset(-constant));
        let start = *starts.or_insert_with_key(|start| start.build(graph, outside, Ty::Long));
        let block = if walk.stride == 0 { entry } else { body };
        let moved = graph.binary_const(block, BinOp::Mul, trip, walk.stride);
        let index = graph.binary(block, BinOp::Add, start, moved);
        Run {
            place: walk.place,
            array: walk.array,
            index: graph.binary_const(block, BinOp::Add, index, constant),
            stride: walk.stride * self.body.order,
        }
    }

    fn access(&mut self, access: &Access, trip: Val) -> Result<(), Refusal> {
        let effects = &self.body.effects;
        let run = self.run_of(access, trip);
        let lane = memory_lane(run.place.ty);
        match (access.stored, run.stride) {
            (None, 0) => {
                let entry = self.widener.entry;
                self.widener
                    .load_same(access.node, run.place, entry, [run.array, run.index]);
            }
            (None, _) => self
                .widener
                .load(access.node, run, effects.neighbours_of(access)),
            (Some(value), 1) => {
                let parts = self.widener.vector(value, lane)?;
                let mask = match access.condition {
                    Some(condition) => Some(self.widener.mask(condition, integer_lane(lane))?),
                    None => None,
                };
                self.widener.store(run, &parts, mask.as_deref());
            }
            (Some(value), -1) => {
                let parts = self.widener.vector(value, lane)?;
                self.widener.store_interleaved(run, &[parts]);
            }
            (Some(_), _) => self.store_channels(access, trip)?,
        }
        Ok(())
    }

    /// The last of the stores that fill each other's gaps makes them all.
    fn store_channels(&mut self, store: &Access, trip: Val) -> Result<(), Refusal> {
        let channels = self.body.effects.channels_of(store);
        if channels
            .iter()
            .any(|channel| channel.position > store.position)
        {
            return Ok(());
        }
        let lane = memory_lane(store.walk.place.ty);
        let mut values = Vec::new();
        for value in channels.iter().filter_map(|channel| channel.stored) {
            values.push(self.widener.vector(value, lane)?);
        }
        let run = self.run_of(channels[0], trip);
        self.widener.store_interleaved(run, &values);
        Ok(())
    }
}

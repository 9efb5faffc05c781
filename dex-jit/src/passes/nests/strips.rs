//! Builds the kernel of a nest: a loop over strips of trips, each of which goes through the inner
//! loops once.
//!
//! A strip is a few groups, and a group is the lanes of one set of vectors. If too few trips are
//! left to fill a strip, its groups overlap. A trip that is in two of them computes the same in
//! both, because every group makes each access before any makes the next. So one copy of the code
//! does any number of trips, from a group up. Trips that are jammed together overlap likewise.

mod prefetch;

use cranelift_codegen::ir::condcodes::IntCC;
use dex_format::ir::BinOp;
use rustc_hash::FxHashMap;

use super::describe::{Access, Item, Nest};
use super::forms::{Array, Form};
use super::inspect::Inspector;
use super::plan::{Layout, Plan};
use crate::passes::fast_loop::Refusal;
use crate::passes::widen::flatten::Variable;
use crate::passes::widen::kernels::Outlined;
use crate::passes::widen::memory::{Element, Run};
use crate::passes::widen::{UNSUPPORTED, Widener, integer_lane, memory_lane, own_lane};
use crate::passes::{hoist, tidy};
use crate::ssa::{Blk, Edge, End, Op, Ty, Val, Vals};

/// How many times as often as the code around it a loop of a kernel is taken to run.
const WEIGHT: f32 = 16.0;

/// A form, in `long`s that the kernel's caller computes.
#[derive(Clone)]
struct Walk {
    start: Val,
    offset: i64,
    /// By level.
    strides: Vec<Val>,
}

/// All that the kernel needs to know of a chunk.
#[derive(Default)]
struct Walks {
    forms: FxHashMap<Form, Walk>,
    /// For each set of rows: the address in its list from which its walk counts, and that walk.
    rows: FxHashMap<usize, (Val, Walk)>,
    /// The values with a form that are computed with.
    counters: Vec<(Val, Form)>,
    /// By level: the strides for which the kernel keeps a running total.
    leaps: Vec<Vec<Val>>,
    /// By level.
    trips: Vec<Val>,
}

/// An inner loop that is being built.
struct OpenLoop {
    level: usize,
    /// The trips that it has finished.
    trip: Val,
    /// That number times each of the level's leaps.
    totals: Vals,
}

struct Strips<'a> {
    widener: Widener<'a>,
    nest: &'a Nest<'a>,
    plan: &'a Plan,
    walks: Walks,
    /// The trip in the first lane of each group. They are repeated for each of the jammed trips.
    starts: Vals,
    /// The trip of the outermost loop as written that each of those is at, if any are jammed.
    jammed_trips: Vals,
    open: Vec<OpenLoop>,
}

/// Makes the kernel. What it is passed is computed where the inspector has got to. It leaves each
/// of the plan's results in the slots from the offset at the same position.
pub fn build(
    inspector: &mut Inspector,
    nest: &Nest,
    plan: &Plan,
    counters: Vec<(Val, Form)>,
    result_slots: &[u16],
    width: i64,
) -> Result<Outlined, Refusal> {
    let walks = Walks::new(inspector, nest, plan, counters);
    let mut strips = Strips {
        widener: Widener::new(inspector.graph, nest.flat.block, inspector.block, width),
        nest,
        plan,
        walks,
        starts: Vals::new(),
        jammed_trips: Vals::new(),
        open: Vec::new(),
    };
    strips.all(result_slots)?;
    let entry = strips.widener.entry;
    let mut kernel = Outlined::new(inspector.graph, entry, width)?;
    hoist::invariants(&mut kernel.graph, false);
    tidy(&mut kernel.graph);
    Ok(kernel)
}

impl Walks {
    fn new(
        inspector: &mut Inspector,
        nest: &Nest,
        plan: &Plan,
        counters: Vec<(Val, Form)>,
    ) -> Walks {
        let mut walks = Walks {
            leaps: vec![Vec::new(); nest.levels.len()],
            ..Walks::default()
        };
        for access in plan.accesses(nest) {
            if let Some(index) = &access.address.index {
                walks.add_form(inspector, index);
            }
            if let Some(Array::Row(set)) = access.address.array
                && !walks.rows.contains_key(&set)
            {
                walks.add_rows(inspector, nest, set);
            }
        }
        for (_, form) in &counters {
            walks.add_form(inspector, form);
        }
        walks.counters = counters;
        let later_trips = inspector.later_trips.clone();
        walks.trips = later_trips
            .into_iter()
            .map(|later| inspector.plus(later, 1))
            .collect();
        walks
    }

    fn note_leaps(&mut self, inspector: &Inspector, walk: &Walk) {
        for (leaps, &stride) in self.leaps.iter_mut().zip(&walk.strides) {
            if !matches!(inspector.graph.number(stride), Some(0 | 1)) && !leaps.contains(&stride) {
                leaps.push(stride);
            }
        }
    }

    fn add_form(&mut self, inspector: &mut Inspector, form: &Form) {
        let (start, offset) = form.base.split_constant();
        let walk = Walk {
            start: inspector.value(&start),
            offset,
            strides: form
                .strides
                .iter()
                .map(|stride| inspector.value(stride))
                .collect(),
        };
        self.note_leaps(inspector, &walk);
        self.forms.insert(form.clone(), walk);
    }

    /// A list has the rows in the order of their indices, the last of which changes fastest.
    fn add_rows(&mut self, inspector: &mut Inspector, nest: &Nest, set: usize) {
        let list = inspector.lists[&set].clone();
        let zero = inspector.graph.long(0);
        let mut first = zero;
        let mut strides = vec![zero; nest.levels.len()];
        for (index, &interval) in nest.forms.row_sets[set].path.iter().zip(&list.indices) {
            let count = inspector.count_of(interval);
            let append = |inspector: &mut Inspector, so_far: Val, digit: Val| {
                let scaled = inspector.binary(BinOp::Mul, so_far, count);
                inspector.binary(BinOp::Add, scaled, digit)
            };
            let base = inspector.value(&index.base);
            let skipped = inspector.binary(BinOp::Sub, base, interval.low);
            first = append(inspector, first, skipped);
            for (total, stride) in strides.iter_mut().zip(&index.strides) {
                let stride = inspector.value(stride);
                *total = append(inspector, *total, stride);
            }
        }
        let bytes = inspector
            .graph
            .binary_const(inspector.block, BinOp::Shl, first, 2);
        let address = inspector.binary(BinOp::Add, list.address, bytes);
        let walk = Walk {
            start: zero,
            offset: 0,
            strides,
        };
        self.note_leaps(inspector, &walk);
        self.rows.insert(set, (address, walk));
    }
}

impl Strips<'_> {
    fn binary(&mut self, op: BinOp, a: Val, b: Val) -> Val {
        self.widener.graph.binary(self.widener.body, op, a, b)
    }

    fn plus(&mut self, a: Val, constant: i64) -> Val {
        self.widener
            .graph
            .binary_const(self.widener.body, BinOp::Add, a, constant)
    }

    /// Goes on at the top of a new loop. Returns its header, and the parameters that start as
    /// `firsts`.
    fn start_loop(&mut self, firsts: &[Val]) -> (Blk, Vals) {
        let graph = &mut *self.widener.graph;
        let header = graph.new_block(graph[self.widener.body].frequency * WEIGHT);
        let params = firsts
            .iter()
            .map(|&first| graph.add_param(header, graph[first].ty))
            .collect();
        graph.jump(self.widener.body, header, firsts);
        self.widener.body = header;
        (header, params)
    }

    /// Goes round while the first of `nexts` is less than the trips of a level.
    fn end_loop(&mut self, header: Blk, nexts: &[Val], level: usize) {
        let graph = &mut *self.widener.graph;
        let latch = self.widener.body;
        let goes_on = graph.test(
            latch,
            IntCC::SignedLessThan,
            nexts[0],
            self.walks.trips[level],
        );
        let after = graph.new_block(graph[header].frequency / WEIGHT);
        graph.branch(
            latch,
            goes_on,
            Edge::new(header, nexts, 0.9),
            Edge::new(after, &[], 0.1),
        );
        self.widener.body = after;
    }

    fn all(&mut self, result_slots: &[u16]) -> Result<(), Refusal> {
        let Plan { group, members, .. } = *self.plan;
        self.widener.start_group(group);
        let zero = self.widener.graph.long(0);
        let (header, params) = self.start_loop(&[zero]);
        let done = params[0];
        let taken = self.trips_in_strip(done);
        let last_start = self.plus(taken, -group);
        for member in 0..members {
            let usual = self.widener.graph.long(member * group);
            let further = if member == 0 {
                usual
            } else {
                self.widener.graph.min(header, last_start, usual)
            };
            let start = self.binary(BinOp::Add, done, further);
            self.starts.push(start);
        }
        self.starts = self.starts.repeat(self.plan.jammed as usize).into();
        self.items(&self.plan.items)?;
        for (&result, &slot) in self.plan.results.iter().zip(result_slots) {
            self.leave_result(result, slot)?;
        }
        let next = self.binary(BinOp::Add, done, taken);
        self.end_loop(header, &[next], self.nest.across);
        self.widener.graph[self.widener.body].end = End::Return(None);
        Ok(())
    }

    /// A whole strip, or all that are left; but never so many that less than a group is left over.
    fn trips_in_strip(&mut self, done: Val) -> Val {
        let Plan { group, members, .. } = *self.plan;
        let left = self.binary(BinOp::Sub, self.walks.trips[self.nest.across], done);
        let all_but_a_group = self.plus(left, -group);
        let block = self.widener.body;
        let graph = &mut *self.widener.graph;
        let whole = graph.long(group * members);
        let is_last = graph.test(block, IntCC::SignedLessThanOrEqual, left, whole);
        let most = graph.min(block, all_but_a_group, whole);
        graph.select(block, is_last, left, most)
    }

    /// A group that does not fill its vector also writes past its own lanes, before any later
    /// group.
    fn leave_result(&mut self, result: Val, slot: u16) -> Result<(), Refusal> {
        let lane = own_lane(self.widener.graph[result].ty);
        for member in 0..self.starts.len() {
            self.widener.member = member;
            for (part, vector) in (0..).zip(self.widener.vector(result, lane)?) {
                let index = self.plus(self.starts[member], part * self.widener.lanes_in(lane));
                self.widener.graph.push(
                    self.widener.body,
                    Op::WriteSlot(slot),
                    Ty::Void,
                    &[index, vector],
                );
            }
        }
        Ok(())
    }

    fn items(&mut self, items: &[Item]) -> Result<(), Refusal> {
        self.define_counters();
        for item in items {
            if let Item::Loop(level) = *item {
                self.inner_loop(level)?;
                continue;
            }
            for member in 0..self.starts.len() {
                self.widener.member = member;
                match *item {
                    Item::Access(ref access) if self.plan.is_needed(access) => {
                        self.access(access)?
                    }
                    Item::Known { load, value } if self.plan.needed.contains(&load) => {
                        let lane = own_lane(self.widener.graph[load].ty);
                        let parts = self.widener.vector(value, lane)?;
                        self.widener.define(load, lane, parts);
                    }
                    _ => {}
                }
            }
        }
        Ok(())
    }

    /// Defines those that move only with the loops that are open.
    fn define_counters(&mut self) {
        let across = self.nest.across;
        for (value, form) in std::mem::take(&mut self.walks.counters) {
            let is_open =
                |level: usize| level == across || self.open.iter().any(|open| open.level == level);
            if !form.levels().all(is_open) {
                self.walks.counters.push((value, form));
                continue;
            }
            let walk = self.walks.forms[&form].clone();
            let step =
                self.widener
                    .graph
                    .resize(self.widener.outside, walk.strides[across], Ty::Int);
            for member in 0..self.starts.len() {
                self.widener.member = member;
                let first = self.position(&walk, 0);
                let first = self.widener.graph.resize(self.widener.body, first, Ty::Int);
                self.widener.define_counter(value, first, step);
            }
        }
    }

    /// The vectors of some value of each variable, for each group in turn.
    fn vectors_of(
        &mut self,
        variables: &[Variable],
        value: fn(&Variable) -> Val,
    ) -> Result<Vals, Refusal> {
        let mut vectors = Vals::new();
        for member in 0..self.starts.len() {
            self.widener.member = member;
            for variable in variables {
                let lane = own_lane(self.widener.graph[variable.param].ty);
                vectors.extend(self.widener.vector(value(variable), lane)?);
            }
        }
        Ok(vectors)
    }

    fn inner_loop(&mut self, level: usize) -> Result<(), Refusal> {
        let mut carried = self.nest.levels[level].carried.clone();
        carried.retain(|variable| self.plan.needed.contains(&variable.param));
        let leaps = self.walks.leaps[level].clone();
        let mut firsts = Vals::from_elem(self.widener.graph.long(0), 1 + leaps.len());
        firsts.extend(self.vectors_of(&carried, |variable| variable.first)?);
        let (header, params) = self.start_loop(&firsts);
        let (scalars, vectors) = params.split_at(1 + leaps.len());
        let mut vectors = vectors.iter().copied();
        for member in 0..self.starts.len() {
            self.widener.member = member;
            for variable in &carried {
                let lane = own_lane(self.widener.graph[variable.param].ty);
                let parts = vectors.by_ref().take(self.widener.count(lane)).collect();
                self.widener.define(variable.param, lane, parts);
            }
        }

        let step = if level == 0 { self.plan.jammed } else { 1 };
        if step > 1 {
            self.jam(scalars[0]);
        }
        self.open.push(OpenLoop {
            level,
            trip: scalars[0],
            totals: scalars[1..].into(),
        });
        self.prefetch_columns(level)?;
        self.items(&self.nest.levels[level].items)?;
        self.open.pop();

        let vectors = self.vectors_of(&carried, |variable| variable.next)?;
        let mut nexts = vec![self.plus(scalars[0], step)];
        for (&total, leap) in scalars[1..].iter().zip(leaps) {
            nexts.push(self.binary(BinOp::Add, total, leap));
        }
        nexts.extend(vectors);
        self.end_loop(header, &nexts, level);
        Ok(())
    }

    /// Gives out the trips from `first` on. If too few are left, the last is given out again.
    fn jam(&mut self, first: Val) {
        let last = self.plus(self.walks.trips[0], -1);
        for further in 0..self.plan.jammed {
            let usual = self.plus(first, further);
            let trip = self.widener.graph.min(self.widener.body, usual, last);
            for _ in 0..self.plan.members {
                self.jammed_trips.push(trip);
            }
        }
    }

    /// Where a walk is for one lane of the current group. What changes least is added first, so
    /// that it can be hoisted.
    fn position(&mut self, walk: &Walk, lane: i64) -> Val {
        let trip = self.plus(self.starts[self.widener.member], lane);
        let moved = self.binary(BinOp::Mul, trip, walk.strides[self.nest.across]);
        let mut sum = self.binary(BinOp::Add, walk.start, moved);
        let jammed_trip = self.jammed_trips.get(self.widener.member);
        let Widener {
            ref mut graph,
            body,
            ..
        } = self.widener;
        for open in &self.open {
            let stride = walk.strides[open.level];
            let mut leaps = self.walks.leaps[open.level].iter();
            let moved = match (jammed_trip, leaps.position(|&leap| leap == stride)) {
                (Some(&trip), _) if open.level == 0 => graph.binary(body, BinOp::Mul, trip, stride),
                (_, Some(position)) => open.totals[position],
                (_, None) => graph.binary(body, BinOp::Mul, open.trip, stride),
            };
            sum = graph.binary(body, BinOp::Add, sum, moved);
        }
        self.plus(sum, walk.offset)
    }

    fn element(&mut self, access: &Access, lane: i64) -> Result<Element, Refusal> {
        let array = match access.address.array.ok_or(UNSUPPORTED)? {
            Array::Whole(array) => array,
            Array::Row(set) => {
                let (list, walk) = self.walks.rows[&set].clone();
                let index = self.position(&walk, lane);
                self.widener
                    .graph
                    .push(self.widener.body, Op::Row, Ty::Ref, &[list, index])
            }
        };
        let walk = self.walks.forms[access.address.index.as_ref().ok_or(UNSUPPORTED)?].clone();
        Ok([array, self.position(&walk, lane)])
    }

    fn access(&mut self, access: &Access) -> Result<(), Refusal> {
        let place = access.address.place;
        match self.nest.layout(access) {
            Layout::Same => {
                let element = self.element(access, 0)?;
                self.widener
                    .load_same(access.node, place, self.widener.body, element);
            }
            Layout::Run(stride) => {
                let [array, index] = self.element(access, 0)?;
                self.access_run(
                    access,
                    Run {
                        place,
                        array,
                        index,
                        stride,
                    },
                )?;
            }
            Layout::Each => {
                let elements = (0..self.plan.group).map(|lane| self.element(access, lane));
                let elements = elements.collect::<Result<Vec<Element>, Refusal>>()?;
                match access.stored {
                    Some(value) => {
                        let parts = self.widener.vector(value, own_lane(Ty::of(place.ty)))?;
                        self.widener.store_each(place, &elements, &parts);
                    }
                    None => self.widener.load_each(access.node, place, &elements),
                }
            }
        }
        Ok(())
    }

    fn access_run(&mut self, access: &Access, run: Run) -> Result<(), Refusal> {
        let Some(value) = access.stored else {
            self.widener.load(access.node, run, [0, 0]);
            return Ok(());
        };
        let lane = memory_lane(run.place.ty);
        let parts = self.widener.vector(value, lane)?;
        match access.condition {
            Some(condition) => {
                let mask = self.widener.mask(condition, integer_lane(lane))?;
                self.widener.store(run, &parts, Some(&mask));
            }
            None if run.stride == 1 => self.widener.store(run, &parts, None),
            None => self.widener.store_interleaved(run, &[parts]),
        }
        Ok(())
    }
}

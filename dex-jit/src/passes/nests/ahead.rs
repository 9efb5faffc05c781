//! How the nest as written takes over what a kernel has worked out ahead of it.
//!
//! ```text
//! loop j:                               kernel: sums[0..n], each after `done` trips of k
//!     s = 0                             loop j:
//!     loop k: s += a[j][k] * x[k]   =>      s = sums[j]
//!     y[j] = exp(s)                         loop k from done: s += a[j][k] * x[k]
//!                                           y[j] = exp(s)
//! ```
//!
//! The kernel stores to no array, so the rest of a trip may do anything, in its own order. If the
//! inner loop grows or shrinks from trip to trip, the kernel does as many trips as the shortest
//! has.

use cranelift_codegen::ir::condcodes::IntCC;
use dex_format::ir::BinOp;

use super::describe::{Access, Nest};
use super::plan::Plan;
use crate::analysis::induction::CountedLoop;
use crate::kernel;
use crate::passes::fast_loop::{self, Refusal};
use crate::passes::widen::kernels::LATER_RESULTS;
use crate::passes::widen::own_lane;
use crate::ssa::{Check, Edge, Graph, Op, Ty, Val};

/// The level of the inner loop.
pub const FIRST: usize = 1;

/// The first inner loop of a nest, and where its results are left.
pub struct Handover<'a> {
    pub inner: CountedLoop<'a>,
    /// Whether the kernel may do the inner loop's last trip.
    pub can_finish: bool,
    /// The offset of the slots of each of the plan's results.
    pub slots: Vec<u16>,
    /// How many trips those have room for.
    pub capacity: i64,
    /// For each result that is an element, a store to it.
    stores: Vec<Access>,
}

/// The next values of the inner loop's variables that are not simple counters.
pub fn wanted(graph: &Graph, nest: &Nest, inner: &CountedLoop) -> Vec<Val> {
    let params = &graph[inner.shape.header].params;
    let pairs = params.iter().zip(&nest.flat.levels[FIRST].variables);
    let unknown = pairs.filter(|&(&param, _)| inner.shape.induction(graph, param).is_none());
    unknown.map(|(_, variable)| variable.next).collect()
}

impl<'a> Handover<'a> {
    pub fn new(
        graph: &Graph,
        nest: &Nest,
        plan: &Plan,
        inner: CountedLoop<'a>,
        can_finish: bool,
    ) -> Result<Handover<'a>, Refusal> {
        let carried = nest.levels[FIRST].carried.iter();
        let cells = carried.filter_map(|variable| nest.cells.get(&variable.param));
        let stores: Vec<Access> = cells.cloned().collect();
        let mut addresses = stores
            .iter()
            .flat_map(|store| &graph[store.original].args[..2]);
        if !addresses.all(|&part| inner.shape.is_invariant(graph, part)) {
            return Err("its inner loop finds the element that it sums in again on each trip");
        }
        let room = LATER_RESULTS.len() / plan.results.len() / 8 * 8;
        let shifts = plan
            .results
            .iter()
            .map(|&result| own_lane(graph[result].ty).shift());
        // The last group may write a whole vector, and a chunk may take in a few trips more.
        let trips =
            ((room as i64 - kernel::WIDTH) >> shifts.max().unwrap_or_default()) - plan.group;
        let strip = plan.group * plan.members;
        if trips < strip {
            return Err("its inner loop has too many sums");
        }
        Ok(Handover {
            inner,
            can_finish,
            slots: LATER_RESULTS.step_by(room).collect(),
            capacity: trips / strip * strip,
            stores,
        })
    }

    /// Makes the inner loop start after `done` trips, unless that is zero. `trip` counts those of
    /// the outer loop from the start of the chunk. The inner loop's values must leave it by its
    /// exit edge.
    pub fn resume(&self, graph: &mut Graph, done: Val, trip: Val) {
        let shape = self.inner.shape;
        let before = shape.preheader;
        let block = graph.new_block(graph[before].frequency * 0.9);
        let mut slots = self.slots.iter();
        let mut read = |graph: &mut Graph, ty: Ty| {
            let slot = slots.next().expect("each result has slots");
            graph.push(block, Op::ReadSlot(*slot), ty, &[trip])
        };
        let mut nexts = Vec::new();
        for param in graph[shape.header].params.clone() {
            nexts.push(match shape.induction(graph, param) {
                Some(induction) => {
                    fast_loop::advance(graph, block, induction.first, &induction.step, done)
                }
                None => read(graph, graph[param].ty),
            });
        }
        let mut resumes = graph.test_const(before, IntCC::NotEqual, done, 0);
        for store in &self.stores {
            let place = store.address.place;
            let [array, index] = [0, 1].map(|position| graph[store.original].args[position]);
            // Another thread may have replaced the row since it was tested.
            let length = graph.pure(before, Op::Length, Ty::Int, &[array]);
            let is_within = graph.test(before, IntCC::UnsignedLessThan, index, length);
            resumes = graph.binary(before, BinOp::And, resumes, is_within);
            let value = read(graph, Ty::of(place.ty));
            let proof = graph.vouch(block, Check::Bounds);
            graph.push_proved(
                block,
                Op::Store(place),
                Ty::Void,
                &[array, index, value],
                proof,
            );
        }
        if self.can_finish {
            fast_loop::finish(graph, &self.inner, block, &nexts);
        } else {
            graph.jump(block, shape.header, &nexts);
        }
        let as_written = Edge::new(shape.header, &shape.entry_edge(graph).args, 0.1);
        graph.branch(before, resumes, Edge::new(block, &[], 0.9), as_written);
    }
}

//! Moves what a loop would compute, load or check the same on every trip to before the loop.
//!
//! ```text
//! loop:                                 guard m != null
//!     guard m != null           =>      rows = m.rows
//!     sum += m.rows                     loop:
//!                                           sum += rows
//! ```
//!
//! A node moves only if its arguments and its proof are outside the loop, so a load of a field
//! stays behind the view that gives its object a type. An element or a quotient whose proof stays
//! in the loop can be given a new guard of its own. A load does not pass a store to its kind of
//! memory, unless it is a load of an element and the arrays can be guarded to differ.

use cranelift_codegen::ir::condcodes::IntCC;
use dex_runtime::execution::profile::Lesson;
use rustc_hash::FxHashSet;

use super::entrance::Entrance;
use super::fast_loop::expected_trips;
use super::{Context, predicate};
use crate::analysis::induction::SimpleLoop;
use crate::ssa::{Alias, Check, Flow, Graph, Loops, Op, Ty, Val};

/// Work in a block that runs on a smaller share of the trips stays there.
const WORTHWHILE: f32 = 0.05;

/// A loop of fewer trips does not repay the comparing of arrays, nor does one that stores to more.
const LEAST_TRIPS: u32 = 4;
const MAX_STORED_ARRAYS: usize = 3;

/// How much is moved. Each does all that the one before it does.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Reach {
    Invariants,
    /// Elements of arrays that are guarded not to be those which the loop stores to.
    OtherArrays,
    /// The checks of what moves in even steps.
    MovingChecks,
}

pub fn run(graph: &mut Graph, context: &mut Context) -> bool {
    each_loop(graph, context.speculate, Reach::MovingChecks)
}

/// The same, but it leaves the checks of whatever moves.
pub fn all_invariants(graph: &mut Graph, context: &mut Context) -> bool {
    each_loop(graph, context.speculate, Reach::OtherArrays)
}

/// The same as that, but it does not guess that arrays differ.
pub fn invariants(graph: &mut Graph, speculate: bool) -> bool {
    each_loop(graph, speculate, Reach::Invariants)
}

fn each_loop(graph: &mut Graph, speculate: bool, reach: Reach) -> bool {
    // Neither hoisting nor predication changes an edge, so these stay true throughout.
    let (flow, loops) = graph.add_preheaders();
    for index in 0..loops.all.len() {
        let Some(entrance) = Entrance::new(graph, &loops, index, speculate) else {
            continue;
        };
        let mut hoister = Hoister {
            loops: &loops,
            index,
            entrance: &entrance,
            writes: loops.all[index].writes(graph),
            stores: Vec::new(),
        };
        hoister.run(graph, &flow);
        // Only now are the arrays that it stores to known to be invariant.
        if reach >= Reach::OtherArrays && hoister.list_stores(graph) {
            hoister.run(graph, &flow);
        }
        if reach == Reach::MovingChecks
            && let Some(shape) = SimpleLoop::new(graph, &loops, index)
        {
            predicate::run(graph, &flow, shape, &entrance);
        }
    }
    !loops.all.is_empty()
}

struct Hoister<'a> {
    loops: &'a Loops,
    index: usize,
    entrance: &'a Entrance,
    writes: FxHashSet<Alias>,
    /// The kind and the array of each store to an element. It is empty until loads may pass them.
    stores: Vec<(Alias, Val)>,
}

impl Hoister<'_> {
    fn run(&self, graph: &mut Graph, flow: &Flow) {
        let this_loop = &self.loops.all[self.index];
        let least_frequency = graph[this_loop.header].frequency * WORTHWHILE;
        for &block in &this_loop.blocks {
            // What an inner loop has kept would not leave this one either.
            if self.loops.around(block) != Some(self.index) {
                continue;
            }
            let mut latches = this_loop.latches.iter();
            let is_certain = latches.all(|&latch| flow.dominates(block, latch));
            if !is_certain && graph[block].frequency < least_frequency {
                continue;
            }
            for node in std::mem::take(&mut graph[block].nodes) {
                let moves = self.prepare_to_move(graph, node, is_certain);
                graph.place(if moves { self.entrance.block } else { block }, node);
            }
        }
    }

    fn is_invariant(&self, graph: &Graph, value: Val) -> bool {
        self.loops.is_invariant(graph, self.index, value)
    }

    /// Whether a node can stand before the loop. If so, it has been given the state or the proof
    /// that it needs there. It is `certain` if every trip reaches it.
    fn prepare_to_move(&self, graph: &mut Graph, node: Val, is_certain: bool) -> bool {
        let mut args = graph[node].args.iter();
        if !args.all(|&arg| self.is_invariant(graph, arg)) {
            return false;
        }
        let is_same_on_every_trip = match graph[node].op {
            Op::Guard { .. } => return self.prepare_guard(graph, node, is_certain),
            Op::Load(place)
                if place.is_element()
                    && !self.stores.is_empty()
                    && self.may_change(place.alias) =>
            {
                return self.prepare_to_pass_stores(graph, node, place.alias, is_certain);
            }
            Op::Load(place) => !place.volatile && !self.may_change(place.alias),
            Op::Routine(routine) => routine.is_pure() && is_certain,
            op => op.is_pure(),
        };
        is_same_on_every_trip && self.prepare_proof(graph, node, is_certain)
    }

    fn prepare_proof(&self, graph: &mut Graph, node: Val, is_certain: bool) -> bool {
        match graph[node].proof {
            Some(proof) if !self.is_invariant(graph, proof) => {
                self.prove_again(graph, node, is_certain)
            }
            _ => true,
        }
    }

    /// Returns whether there are any, in a long innermost loop that writes elements in no other
    /// way.
    fn list_stores(&mut self, graph: &Graph) -> bool {
        let this_loop = &self.loops.all[self.index];
        let trips = expected_trips(graph, this_loop.header);
        if !this_loop.is_innermost || trips.is_some_and(|trips| trips < LEAST_TRIPS) {
            return false;
        }
        for node in graph.nodes_in(&this_loop.blocks) {
            match (graph[node].op, graph[node].op.writes()) {
                (_, None | Some(Alias::Field(_))) => {}
                (Op::Store(_), Some(alias @ Alias::Element(_))) => {
                    self.stores.push((alias, graph[node].args[0]))
                }
                _ => return false,
            }
        }
        !self.stores.is_empty()
    }

    /// Guards that a load is from none of the arrays which the loop stores to, if that is likely.
    /// Returns whether the load can then stand before the loop.
    fn prepare_to_pass_stores(
        &self,
        graph: &mut Graph,
        load: Val,
        alias: Alias,
        is_certain: bool,
    ) -> bool {
        let array = graph[load].args[0];
        let mut rivals = Vec::new();
        for &(_, stored) in self.stores.iter().filter(|&&(kind, _)| kind == alias) {
            if !self.is_invariant(graph, stored) || are_related(graph, array, stored) {
                return false;
            }
            if !rivals.contains(&stored) {
                rivals.push(stored);
            }
            if rivals.len() > MAX_STORED_ARRAYS {
                return false;
            }
        }
        let Some(blame) = self.entrance.permission_unless(Lesson::ArraysCoincided) else {
            return false;
        };
        if !self.prepare_proof(graph, load, is_certain) {
            return false;
        }
        for rival in rivals {
            let differs = graph.test(self.entrance.block, IntCC::NotEqual, array, rival);
            self.entrance.guard(graph, Check::Branch, differs, blame);
        }
        true
    }

    fn may_change(&self, alias: Alias) -> bool {
        alias == Alias::Any || self.writes.contains(&alias) || self.writes.contains(&Alias::Any)
    }

    fn prepare_guard(&self, graph: &mut Graph, guard: Val, is_certain: bool) -> bool {
        let always_fails = graph.is_constant(graph[guard].args[0]);
        match self.entrance.permission(is_certain) {
            Some(blame) if !always_fails => {
                self.entrance.adopt(graph, guard, blame);
                true
            }
            _ => false,
        }
    }

    /// Gives a load of an element, or a division, a proof before the loop. Returns whether it
    /// could.
    fn prove_again(&self, graph: &mut Graph, node: Val, is_certain: bool) -> bool {
        let block = self.entrance.block;
        let Some(check) = graph.required_proof(node) else {
            return false;
        };
        let condition = match (check, &graph[node].args[..]) {
            (Check::Bounds, &[array, index]) if graph[index].ty == Ty::Int => {
                let length = graph.pure(block, Op::Length, Ty::Int, &[array]);
                graph.test(block, IntCC::UnsignedLessThan, index, length)
            }
            (Check::Divisor, &[_, divisor]) => graph.test_const(block, IntCC::NotEqual, divisor, 0),
            _ => return false,
        };
        let proof = if graph.number(condition) == Some(1) {
            graph.vouch(block, check)
        } else if let Some(blame) = self.entrance.permission(is_certain) {
            self.entrance.guard(graph, check, condition, blame)
        } else {
            return false;
        };
        graph[node].proof = Some(proof);
        true
    }
}

/// Whether two arrays are one, or rows of one matrix, which are likely to be one on some trip of an
/// outer loop.
fn are_related(graph: &Graph, one: Val, other: Val) -> bool {
    let matrix_of = |row: Val| match graph[row].op {
        Op::Load(place) if place.is_element() => graph.behind_views(graph[row].args[0]),
        _ => row,
    };
    matrix_of(graph.behind_views(one)) == matrix_of(graph.behind_views(other))
}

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
//! memory.

use cranelift_codegen::ir::condcodes::IntCC;
use rustc_hash::FxHashSet;

use super::entrance::Entrance;
use super::{Context, predicate};
use crate::analysis::induction::SimpleLoop;
use crate::ssa::{Alias, Check, Flow, Graph, Loops, Op, Ty, Val};

/// Work in a block that runs on a smaller share of the trips stays there.
const WORTHWHILE: f32 = 0.05;

pub fn run(graph: &mut Graph, context: &mut Context) -> bool {
    each_loop(graph, context.speculate, predicate::run)
}

/// The same, but it leaves the checks of whatever moves.
pub fn invariants(graph: &mut Graph, speculate: bool) -> bool {
    each_loop(graph, speculate, |_, _, _, _| {})
}

fn each_loop(
    graph: &mut Graph,
    speculate: bool,
    afterwards: fn(&mut Graph, &Flow, SimpleLoop, &Entrance),
) -> bool {
    // Neither hoisting nor predication changes an edge, so these stay true throughout.
    let (flow, loops) = graph.add_preheaders();
    for index in 0..loops.all.len() {
        let Some(entrance) = Entrance::new(graph, &loops, index, speculate) else {
            continue;
        };
        let hoister = Hoister {
            loops: &loops,
            index,
            entrance: &entrance,
            writes: loops.all[index].writes(graph),
        };
        hoister.run(graph, &flow);
        if let Some(shape) = SimpleLoop::new(graph, &loops, index) {
            afterwards(graph, &flow, shape, &entrance);
        }
    }
    !loops.all.is_empty()
}

struct Hoister<'a> {
    loops: &'a Loops,
    index: usize,
    entrance: &'a Entrance,
    writes: FxHashSet<Alias>,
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
            Op::Load(place) => !place.volatile && !self.may_change(place.alias),
            Op::Routine(routine) => routine.is_pure() && is_certain,
            op => op.is_pure(),
        };
        if !is_same_on_every_trip {
            return false;
        }
        match graph[node].proof {
            Some(proof) if !self.is_invariant(graph, proof) => {
                self.prove_again(graph, node, is_certain)
            }
            _ => true,
        }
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

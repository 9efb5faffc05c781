//! Moves what a loop would compute, load or check the same on every trip to before the loop.
//!
//! ```text
//! loop:                                 guard m != null
//!     guard m != null           =>      rows = m.rows
//!     sum += m.rows                     loop:
//!                                           sum += rows
//! ```
//!
//! A hoisted guard deoptimises to the top of the loop, so the interpreter does the trips that come
//! before the failure. It leaves a lesson there, and the next compilation does not hoist it.
//!
//! Reading a field of null is harmless, so a load may pass its null check. It may not pass a test
//! of its object's class, a bounds check, or a store to its kind of memory. Division stays behind
//! its check for zero.

use cranelift_codegen::ir::condcodes::IntCC;
use dex_format::ir::BinOp;
use dex_runtime::profile::Lesson;
use rustc_hash::FxHashSet;

use super::induction::Simple;
use super::{Context, anchor_of, predicate};
use crate::ssa::{Alias, Blame, Blk, Flow, Graph, Loops, Op, State, Ty, Val};

/// Work in a block that runs on a smaller share of the trips stays there.
const WORTHWHILE: f32 = 0.05;

pub fn run(graph: &mut Graph, context: &mut Context) -> bool {
    let (flow, loops) = graph.add_preheaders();
    for index in 0..loops.all.len() {
        let Some(entrance) = Entrance::new(graph, &loops, index, context.speculate) else {
            continue;
        };
        hoist(graph, &flow, &loops, index, &entrance);
        if let Some(shape) = Simple::new(graph, &loops, index) {
            predicate::run(graph, &flow, shape, &entrance);
        }
    }
    !loops.all.is_empty()
}

/// The end of a loop's preheader, where guards may be put.
pub struct Entrance {
    pub block: Blk,
    /// The state as the loop is entered, if guards may be hoisted at all.
    state: Option<State>,
}

impl Entrance {
    fn new(graph: &Graph, loops: &Loops, index: usize, speculate: bool) -> Option<Entrance> {
        let (header, block) = (loops.all[index].header, loops.all[index].preheader?);
        let mut state = anchor_of(graph, header)
            .filter(|_| speculate)
            .and_then(|anchor| graph[anchor].state.as_deref().cloned());
        for value in state.iter_mut().flat_map(|state| &mut state.values) {
            if let Some(position) = graph[header].params.iter().position(|param| param == value) {
                *value = graph[block].edges[0].args[position];
            }
        }
        state.take_if(|state| {
            state
                .values
                .iter()
                .any(|&value| !loops.is_invariant(graph, index, value))
        });
        Some(Entrance { block, state })
    }

    /// Whom to blame if a hoisted guard fails, unless one of its kind already has. A guard is
    /// `certain` if the loop would have made the same check sooner or later.
    pub fn permission(&self, certain: bool) -> Option<Blame> {
        let (method, pc) = self.state.as_ref()?.position();
        let site = method.verified_body()?.profile().site(pc);
        let lesson = if certain {
            Lesson::HoistingFailed
        } else {
            Lesson::HopefulHoistingFailed
        };
        (!site.knows(lesson) && !site.knows(Lesson::HoistingFailed)).then_some(Blame {
            method,
            pc,
            lesson,
        })
    }

    pub fn guard(&self, graph: &mut Graph, condition: Val, blame: Blame) {
        if graph.number(condition) != Some(1) {
            let state = self.state.clone().expect("permission implies a state");
            graph.push_with(
                self.block,
                Op::Guard(Some(blame)),
                Ty::Void,
                &[condition],
                state,
            );
        }
    }
}

/// Notes the objects whose classes a condition tests.
fn pin(graph: &Graph, condition: Val, pinned: &mut FxHashSet<Val>) {
    for &arg in &graph[condition].args {
        match graph[arg].op {
            Op::ClassOf if graph[condition].op != Op::CanStore => {
                drop(pinned.insert(graph[arg].args[0]))
            }
            _ if graph[arg].ty == Ty::Bool => pin(graph, arg, pinned),
            _ => {}
        }
    }
}

fn hoist(graph: &mut Graph, flow: &Flow, loops: &Loops, index: usize, entrance: &Entrance) {
    let found = &loops.all[index];
    let writes = found.writes(graph);
    let mut pinned = FxHashSet::default();
    for &block in &found.blocks {
        let is_certain = found
            .latches
            .iter()
            .all(|&latch| flow.dominates(block, latch));
        let is_worthwhile =
            is_certain || graph[block].frequency >= graph[found.header].frequency * WORTHWHILE;
        // What an inner loop has kept would not leave this one either.
        let is_own = loops.around(block) == Some(index);
        for node in std::mem::take(&mut graph[block].nodes) {
            let (op, args) = (graph[node].op, graph[node].args.clone());
            let is_candidate = is_own
                && is_worthwhile
                && args
                    .iter()
                    .all(|&arg| loops.is_invariant(graph, index, arg));
            let permission = || entrance.permission(is_certain);
            let moves = is_candidate
                && match op {
                    Op::Guard(_) if graph.bits(args[0]).is_none() => match permission() {
                        Some(blame) => {
                            entrance.guard(graph, args[0], blame);
                            continue;
                        }
                        None => false,
                    },
                    Op::Load(place) if place.volatile || pinned.contains(&args[0]) => false,
                    Op::Load(place)
                        if [place.alias, Alias::Any]
                            .iter()
                            .any(|alias| writes.contains(alias)) =>
                    {
                        false
                    }
                    Op::Load(place) if place.is_element() => permission()
                        .filter(|_| graph[args[1]].ty == Ty::Int)
                        .is_some_and(|blame| {
                            let length =
                                graph.pure(entrance.block, Op::Length, Ty::Int, &[args[0]]);
                            let within = graph.test(
                                entrance.block,
                                IntCC::UnsignedLessThan,
                                args[1],
                                length,
                            );
                            entrance.guard(graph, within, blame);
                            true
                        }),
                    Op::Load(place) => place.alias != Alias::Any,
                    Op::Length => !pinned.contains(&args[0]),
                    Op::Binary(BinOp::Div | BinOp::Rem)
                        if graph[node].ty.is_integer() && graph[args[1]].range.contains(0) =>
                    {
                        permission().is_some_and(|blame| {
                            let divides =
                                graph.test_const(entrance.block, IntCC::NotEqual, args[1], 0);
                            entrance.guard(graph, divides, blame);
                            true
                        })
                    }
                    Op::Routine(_) => op.is_pure() && is_certain,
                    _ => op.is_pure(),
                };
            if let Op::Guard(_) = op {
                pin(graph, args[0], &mut pinned);
            }
            graph.place(if moves { entrance.block } else { block }, node);
        }
        if let Some(condition) = graph[block].operand() {
            pin(graph, condition, &mut pinned);
        }
    }
}

//! The place before a loop to which `hoist` and `predicate` move its checks.
//!
//! A guard there deoptimises to the top of the loop, so the interpreter does the trips that come
//! before the failure. It leaves a lesson in the profile, and the next compilation does not hoist.

use dex_runtime::execution::profile::Lesson;

use crate::ssa::{Blame, Blk, Check, Graph, Loops, Op, State, Ty, Val};

/// The end of a loop's preheader.
pub struct Entrance {
    pub block: Blk,
    /// The state as the loop is entered, if guards may be put here at all.
    state: Option<State>,
}

impl Entrance {
    pub fn new(graph: &Graph, loops: &Loops, index: usize, speculate: bool) -> Option<Entrance> {
        let block = loops.all[index].preheader?;
        let state = if speculate {
            state_on_entry(graph, loops, index, block)
        } else {
            None
        };
        Some(Entrance { block, state })
    }

    /// Whom to blame if a hoisted guard fails, unless one of its kind already has. A guard is
    /// `certain` if the loop would have made the same check sooner or later.
    pub fn permission(&self, certain: bool) -> Option<Blame> {
        self.permission_unless(if certain {
            Lesson::HoistingFailed
        } else {
            Lesson::HopefulHoistingFailed
        })
    }

    /// The same, for a guard whose failure teaches this lesson.
    pub fn permission_unless(&self, lesson: Lesson) -> Option<Blame> {
        let (method, pc) = self.state.as_ref()?.position();
        let site = method.verified_body()?.profile().site(pc);
        let has_failed = site.knows(lesson) || site.knows(Lesson::HoistingFailed);
        (!has_failed).then_some(Blame { method, pc, lesson })
    }

    /// Adds a guard, and returns it as a proof.
    pub fn guard(&self, graph: &mut Graph, check: Check, condition: Val, blame: Blame) -> Val {
        if graph.number(condition) == Some(1) {
            return graph.vouch(self.block, check);
        }
        let op = Op::Guard {
            check,
            blame: Some(blame),
        };
        graph.push_with(self.block, op, Ty::Void, &[condition], self.state())
    }

    /// Makes a guard from within the loop fit to stand here. What it proves stays the same.
    pub fn adopt(&self, graph: &mut Graph, guard: Val, blame: Blame) {
        if let Op::Guard { blame: own, .. } = &mut graph[guard].op {
            *own = Some(blame);
        }
        graph[guard].state = Some(Box::new(self.state()));
    }

    fn state(&self) -> State {
        self.state.clone().expect("permission implies a state")
    }
}

/// The anchor's state, with the values that it has on the first trip.
fn state_on_entry(graph: &Graph, loops: &Loops, index: usize, preheader: Blk) -> Option<State> {
    let header = loops.all[index].header;
    let anchor = graph.anchor_of(header)?;
    let mut state = graph[anchor].state.as_deref()?.clone();
    for value in &mut state.values {
        if let Some(position) = graph[header].params.iter().position(|param| param == value) {
            *value = graph[preheader].edges[0].args[position];
        } else if !loops.is_invariant(graph, index, *value) {
            return None;
        }
    }
    Some(state)
}

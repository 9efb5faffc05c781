//! Stopping a call that would not end, or whose end would depend on the engine.
//!
//! Work is limited in steps, which are the calls and back edges that the interpreter counts. Unlike
//! a time limit, that stops a call at the same point on any machine, and after milliseconds.

use std::collections::HashSet;
use std::ops::ControlFlow;
use std::sync::atomic::Ordering::Relaxed;

use dex_format::ir::Pc;
use dex_runtime::execution::compiled::LoopEntry;
use dex_runtime::execution::engine::Tiering;
use dex_runtime::{ClassId, JResult, MethodRef, Thread, Value as Bits};
use parking_lot::Mutex;

use super::SkipReason;
use crate::error::Failure;

/// Each method reports after this many of its own steps.
const TICK: i32 = 100;

/// Why a call was stopped.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Cut {
    OutOfSteps,
    /// It ran out of stack or heap.
    Exhausted,
    /// It slept or waited. There is no other thread to wake it.
    Waited,
    Exited(i32),
}

impl Cut {
    pub fn reason(self) -> SkipReason {
        match self {
            Cut::OutOfSteps => SkipReason::TooSlow,
            Cut::Exhausted => SkipReason::Exhausts,
            Cut::Waited => SkipReason::Waits,
            Cut::Exited(_) => SkipReason::Exits,
        }
    }
}

/// How some work on a Java thread ended.
pub(super) enum Attempt<T> {
    Done(T),
    /// Java code threw, and the exception is pending; or the host refused a value.
    Failed,
    Stopped(Cut),
}

/// What some work has used.
#[derive(Clone, Copy, Default)]
pub(super) struct Usage {
    /// The steps outside class initialisers.
    pub steps: u64,
    /// Whether it asked for a clock or for chance, or started a thread.
    pub is_unpredictable: bool,
}

#[derive(Default)]
struct ConfinementState {
    /// The limit of the attempt in progress. Between attempts nothing is stopped.
    step_limit: Option<u64>,
    cut: Option<Cut>,
    usage: Usage,
    initialiser_steps: u64,
    /// The classes whose initialisers have been stopped. The VM starts such an initialiser again at
    /// each use of its class, and it is then stopped at once.
    hopeless: HashSet<ClassId>,
}

/// The limits on one VM.
pub(super) struct Confinement {
    /// The steps that the class initialisers of one attempt may take. They run only once, so they
    /// get far more than a call does.
    initialiser_limit: u64,
    state: Mutex<ConfinementState>,
}

impl Confinement {
    pub fn new(initialiser_limit: u64) -> Confinement {
        Confinement {
            initialiser_limit,
            state: Mutex::default(),
        }
    }

    /// Runs `work` within a limit of steps. The error means that the VM's own timer has run out, or
    /// that the VM has halted.
    pub fn attempt<T>(
        &self,
        thread: &Thread,
        step_limit: u64,
        work: impl FnOnce() -> Result<T, Failure>,
    ) -> JResult<Attempt<T>> {
        thread.take_exception();
        let mut state = self.state.lock();
        state.step_limit = Some(state.usage.steps.saturating_add(step_limit));
        state.initialiser_steps = 0;
        drop(state);

        let result = work();

        let mut state = self.state.lock();
        state.step_limit = None;
        let cut = state.cut.take();
        drop(state);
        if cut.is_some() {
            thread.clear_abort();
        }
        if thread.is_aborting() || thread.vm.halted().is_some() {
            return Err(dex_runtime::Thrown);
        }
        Ok(match (cut, result) {
            (Some(cut), _) => Attempt::Stopped(cut),
            (None, Ok(value)) => Attempt::Done(value),
            (None, Err(_)) => Attempt::Failed,
        })
    }

    /// What has been used since this was last called.
    pub fn take_usage(&self) -> Usage {
        std::mem::take(&mut self.state.lock().usage)
    }

    /// The steps of that usage so far.
    pub fn steps(&self) -> u64 {
        self.state.lock().usage.steps
    }

    pub fn note_unpredictable(&self) {
        self.state.lock().usage.is_unpredictable = true;
    }

    /// Ends the attempt in progress, past every handler, from within a native that returns `void`.
    pub fn stop(&self, thread: &Thread, cut: Cut) -> JResult<Bits> {
        self.state.lock().stop(thread, cut);
        thread.poll()?;
        Ok(Bits::VOID)
    }

    fn tick(&self, thread: &Thread, method: MethodRef) {
        method.countdown.store(TICK, Relaxed);
        let initialising = innermost_initialiser(thread);
        let mut state = self.state.lock();
        let is_over = match initialising {
            Some(class) => {
                state.initialiser_steps += TICK as u64;
                state.initialiser_steps > self.initialiser_limit || state.hopeless.contains(&class)
            }
            None => {
                state.usage.steps += TICK as u64;
                state
                    .step_limit
                    .is_some_and(|limit| state.usage.steps > limit)
            }
        };
        if is_over {
            state.stop(thread, Cut::OutOfSteps);
        }
    }
}

impl ConfinementState {
    fn stop(&mut self, thread: &Thread, cut: Cut) {
        // An abort by the VM's timer must not be mistaken for ours, which is cleared afterwards.
        if self.step_limit.is_some() && !thread.is_aborting() {
            self.cut = Some(cut);
            self.hopeless.extend(innermost_initialiser(thread));
            thread.abort();
        }
    }
}

fn innermost_initialiser(thread: &Thread) -> Option<ClassId> {
    let mut class = None;
    thread.walk_stack(|position| {
        if position.method.name != "<clinit>" {
            return ControlFlow::Continue(());
        }
        class = Some(position.method.class().id);
        ControlFlow::Break(())
    });
    class
}

/// It takes the place of the policy that compiles hot code, which is how it hears of steps.
impl Tiering for Confinement {
    fn first_countdown(&self, _: MethodRef) -> i32 {
        TICK
    }

    fn method_is_hot(&self, thread: &Thread, method: MethodRef) {
        self.tick(thread, method);
    }

    fn loop_is_hot(&self, thread: &Thread, method: MethodRef, _: Pc) -> Option<LoopEntry> {
        self.tick(thread, method);
        None
    }

    fn shut_down(&self) {}
}

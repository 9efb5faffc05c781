//! What the policy knows of one method.

use std::sync::Arc;

use dex_format::ir::Pc;
use dex_jit::Speculation;
use dex_runtime::MethodRef;
use dex_runtime::execution::compiled::LoopEntry;
use parking_lot::Mutex;

use super::heat::{self, RecentEvents};
use super::queue::Demand;

/// After this many recompilations a method is compiled warily, after twice as many without
/// speculation, and after three times as many it stays as it is.
const ATTEMPTS: u32 = 10;
/// A method is also compiled warily once this many bytes of its code have been dropped. So a large
/// one is not compiled again for each branch that it newly takes.
const WASTE: usize = 24 << 10;
/// A method may drop this many loops that ended in the usual way before that counts against it.
const ROUTINE_DISCARDS: u32 = 8 * ATTEMPTS;

#[derive(Default)]
pub(super) struct MethodRecord {
    /// What its countdown was last set to.
    pub countdown: u32,
    /// Its events since it last lost optimised code.
    pub events: u32,
    /// The same, for the queue, from when it first asked for some.
    recent: Option<Arc<Mutex<RecentEvents>>>,
    /// How often it has gone to the baseline compiler.
    pub baseline_versions: u32,
    pub is_baseline_declined: bool,
    /// How often its optimised code has been dropped, and how large that was.
    pub attempts: u32,
    wasted_bytes: usize,
    pub is_queued: bool,
    pub has_queued_loop: bool,
    pub is_declined: bool,
    pub has_been_optimised: bool,
    /// Whether it is in the user's log.
    pub is_logged: bool,
    /// The optimised code for each loop that has some.
    pub loops: Vec<LoopEntry>,
    /// Countdowns that have ended at a loop with no code, since one last ended at a call.
    pub misses: u32,
    discarded_loops: u32,
}

impl MethodRecord {
    /// Counts the events of the countdown that has just ended.
    pub fn count_events(&mut self) {
        self.events = self.events.saturating_add(self.countdown);
        if self.is_waiting()
            && let Some(recent) = &self.recent
        {
            recent.lock().add(self.countdown);
        }
    }

    pub fn is_waiting(&self) -> bool {
        self.is_queued || self.has_queued_loop
    }

    /// Its claim on the optimiser, for a request that no thread waits for.
    pub fn demand(&mut self, method: MethodRef) -> Demand {
        let start = || Arc::new(Mutex::new(RecentEvents::new(0)));
        let events = self.recent.get_or_insert_with(start).clone();
        events.lock().add(self.countdown);
        let cost = heat::relative_cost(method);
        Demand::Running { events, cost }
    }

    pub fn loop_code(&self, header: Pc) -> Option<LoopEntry> {
        let mut entries = self.loops.iter().copied();
        entries.find(|entry| entry.header() == header)
    }

    /// Marks the whole method as queued if it has no optimised code and is not queued, and returns
    /// whether it did.
    pub fn claim(&mut self, method: MethodRef) -> bool {
        let is_wanted = method.optimised().is_none() && !self.is_queued;
        if is_wanted {
            self.is_queued = true;
        }
        is_wanted
    }

    /// How much its next compilation may assume. An eager one has no profile.
    pub fn speculation(&self, is_eager: bool) -> Speculation {
        if self.attempts >= 2 * ATTEMPTS {
            Speculation::None
        } else if is_eager {
            Speculation::Unprofiled
        } else if self.attempts >= ATTEMPTS || self.wasted_bytes >= WASTE {
            Speculation::Wary
        } else {
            Speculation::Profiled
        }
    }

    /// Whether its code is kept whatever happens.
    pub fn is_final(&self) -> bool {
        self.attempts >= 3 * ATTEMPTS
    }

    /// Counts code that is dropped. A routine loss is that of a loop which has merely ended, and
    /// says nothing against the method.
    pub fn count_loss(&mut self, bytes: usize, is_routine: bool) {
        if !is_routine || self.discarded_loops > ROUTINE_DISCARDS {
            self.attempts += 1;
            self.wasted_bytes += bytes;
        }
        if is_routine {
            self.discarded_loops += 1;
        }
    }
}

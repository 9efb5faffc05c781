//! The monitors of objects whose lock words cannot hold their state.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::{AcqRel, Acquire};

use parking_lot::{Mutex, RwLock};

use crate::heap::layout::{self, lock};
use crate::{Memory, Ref, Thread};

/// The bits of a thin lock that count how often its owner has re-entered it.
pub(super) const REENTRIES: u32 = (1 << lock::OWNER_SHIFT) - lock::REENTRY;
/// A hash, or the number of a monitor, lies this far up a lock word.
pub(super) const TAG_BITS: u32 = lock::TAG.count_ones();

/// The lock word of an unlocked object with this hash.
pub(super) fn hashed_word(hash: u32) -> u32 {
    hash << TAG_BITS | lock::HASHED
}

#[derive(Default)]
pub(super) struct MonitorState {
    /// The owner's id, or 0.
    pub owner: u32,
    /// How many times the owner has entered.
    pub depth: u32,
    /// The object's identity hash, or 0 if it has none yet.
    pub hash: u32,
    /// The threads that want the lock. Each release wakes one, which then competes for it.
    pub entering: VecDeque<Arc<Thread>>,
    /// The threads in `Object.wait` that have not been notified.
    pub waiting: VecDeque<Arc<Thread>>,
}

impl MonitorState {
    /// The state that a lock word holds, which must not be inflated.
    fn from_word(word: u32) -> MonitorState {
        let mut state = MonitorState::default();
        if word & lock::TAG == lock::HASHED {
            state.hash = word >> TAG_BITS;
        } else {
            state.owner = word >> lock::OWNER_SHIFT;
            state.depth = (word & REENTRIES) / lock::REENTRY + 1;
        }
        state
    }

    pub fn release(&mut self) {
        self.owner = 0;
        self.wake_next();
    }

    pub fn wake_next(&mut self) {
        if let Some(next) = self.entering.pop_front() {
            next.wake();
        }
    }
}

/// A thread holds one of these for as long as it waits on or for the monitor. So a monitor with
/// no owner, which only the table holds, is idle.
pub(super) type Monitor = Arc<Mutex<MonitorState>>;

#[derive(Default)]
struct MonitorTable {
    /// Each monitor with its object, which it holds weakly. An inflated word has the position.
    entries: Vec<Option<(Ref, Monitor)>>,
    /// The empty positions.
    free: Vec<u32>,
}

impl MonitorTable {
    fn take_free_position(&mut self) -> u32 {
        self.free.pop().unwrap_or_else(|| {
            self.entries.push(None);
            self.entries.len() as u32 - 1
        })
    }

    fn retain(&mut self, mut keep: impl FnMut(&mut Ref, &Monitor) -> bool) {
        for entry in &mut self.entries {
            if let Some((object, monitor)) = entry
                && !keep(object, monitor)
            {
                *entry = None;
            }
        }
        while self.entries.last().is_some_and(Option::is_none) {
            self.entries.pop();
        }
        // The lowest positions are reused first, so that the table can shrink.
        self.free.clear();
        for (position, entry) in self.entries.iter().enumerate().rev() {
            if entry.is_none() {
                self.free.push(position as u32);
            }
        }
    }
}

/// The inflated monitors of a VM.
#[derive(Default)]
pub(crate) struct Monitors(RwLock<MonitorTable>);

impl Monitors {
    /// The monitor of an object with this lock word, made now if it has none.
    ///
    /// Only a collection deflates a monitor, so the word stays inflated until the caller next
    /// reaches a safepoint.
    pub(super) fn inflate(&self, object: Ref, lock_word: &AtomicU32) -> Monitor {
        loop {
            let word = lock_word.load(Acquire);
            if word & lock::TAG == lock::INFLATED {
                let table = self.0.read();
                let entry = &table.entries[(word >> TAG_BITS) as usize];
                let (_, monitor) = entry.as_ref().expect("an inflated word names a monitor");
                return monitor.clone();
            }
            // The table stays locked until the entry is filled, so a thread that sees the new word
            // finds it.
            let mut table = self.0.write();
            let position = table.take_free_position();
            let inflated = position << TAG_BITS | lock::INFLATED;
            let exchange = lock_word.compare_exchange(word, inflated, AcqRel, Acquire);
            if exchange.is_ok() {
                let monitor = Arc::new(Mutex::new(MonitorState::from_word(word)));
                table.entries[position as usize] = Some((object, monitor));
            } else {
                table.free.push(position);
            }
        }
    }

    /// Drops the monitors of dead objects, and follows the others.
    pub(crate) fn sweep(&self, survivor: &mut impl FnMut(Ref) -> Option<Ref>) {
        self.0.write().retain(|object, _| {
            let Some(moved) = survivor(*object) else {
                return false;
            };
            *object = moved;
            true
        });
    }

    /// Returns idle monitors to their lock words. Every thread must be stopped.
    pub(crate) fn deflate(&self, memory: Memory) {
        self.0.write().retain(|object, monitor| {
            let state = monitor.lock();
            let is_in_use = state.owner != 0 || Arc::strong_count(monitor) > 1;
            if !is_in_use {
                let word = match state.hash {
                    0 => 0,
                    hash => hashed_word(hash),
                };
                memory.set(*object, layout::LOCK_WORD, word);
            }
            is_in_use
        });
    }
}

//! Monitors and identity hashes, which share an object's lock word.
//!
//! An uncontended lock is one compare-and-swap on that word, which compiled code does inline.
//! Contention, `wait`, or a hash and a lock together, move the state to a [`Monitor`]; a collection
//! moves it back once that is idle.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::{AcqRel, Acquire};
use std::time::{Duration, Instant};

use parking_lot::{Mutex, RwLock};

use crate::layout::{self, lock};
use crate::thread::Status;
use crate::{JResult, Memory, Ref, Thread, Thrown};

/// How often a thread retries a taken lock before it sleeps.
const SPINS: u32 = 100;
const REENTRIES: u32 = (1 << lock::OWNER_SHIFT) - lock::REENTRY;

#[derive(Default)]
struct State {
    /// The owner's id, or 0.
    owner: u32,
    depth: u32,
    hash: u32,
    entering: VecDeque<Arc<Thread>>,
    waiting: VecDeque<Arc<Thread>>,
}

type Monitor = Arc<Mutex<State>>;

#[derive(Default)]
struct Table {
    /// Each monitor with its object, which it holds weakly.
    entries: Vec<Option<(Ref, Monitor)>>,
    free: Vec<u32>,
}

/// The inflated monitors of a VM.
#[derive(Default)]
pub(crate) struct Monitors(RwLock<Table>);

impl Monitors {
    /// Drops the monitors of dead objects, and follows the others.
    pub(crate) fn sweep(&self, survivor: &mut impl FnMut(Ref) -> Option<Ref>) {
        self.0
            .write()
            .retain(|object, _| survivor(*object).map(|moved| *object = moved).is_some());
    }

    /// Returns idle monitors to their lock words. Every thread must be stopped.
    pub(crate) fn deflate(&self, memory: Memory) {
        self.0.write().retain(|object, monitor| {
            let state = monitor.lock();
            let in_use = state.owner != 0 || Arc::strong_count(monitor) > 1;
            if !in_use {
                memory.set(
                    *object,
                    layout::LOCK_WORD,
                    if state.hash == 0 {
                        0
                    } else {
                        state.hash << 2 | lock::HASHED
                    },
                );
            }
            in_use
        });
    }
}

impl Table {
    fn retain(&mut self, mut keep: impl FnMut(&mut Ref, &Monitor) -> bool) {
        self.entries
            .iter_mut()
            .for_each(|entry| drop(entry.take_if(|(object, monitor)| !keep(object, monitor))));
        while self.entries.pop_if(|entry| entry.is_none()).is_some() {}
        self.free.clear();
        self.free.extend(
            (0..self.entries.len() as u32)
                .rev()
                .filter(|&index| self.entries[index as usize].is_none()),
        );
    }
}

fn remove(queue: &mut VecDeque<Arc<Thread>>, thread: &Thread) -> bool {
    queue
        .iter()
        .position(|other| other.id() == thread.id())
        .and_then(|index| queue.remove(index))
        .is_some()
}

impl Thread {
    fn word_of(&self, object: Ref) -> &AtomicU32 {
        self.memory.atomic32(object, layout::LOCK_WORD)
    }

    fn swap_word(&self, object: Ref, from: u32, to: u32) -> bool {
        self.word_of(object)
            .compare_exchange(from, to, AcqRel, Acquire)
            .is_ok()
    }

    fn owns_thin(&self, word: u32) -> bool {
        word & !REENTRIES == self.lock_word
    }

    /// The object's monitor, made now if it has none.
    fn inflate(&self, object: Ref) -> Monitor {
        let monitors = &self.vm.monitors.0;
        loop {
            let word = self.word_of(object).load(Acquire);
            let state = match word & lock::TAG {
                lock::INFLATED => {
                    let entry = &monitors.read().entries[(word >> 2) as usize];
                    return entry
                        .as_ref()
                        .expect("an inflated word names a monitor")
                        .1
                        .clone();
                }
                lock::HASHED => State {
                    hash: word >> 2,
                    ..State::default()
                },
                _ => {
                    let depth = (word & REENTRIES) / lock::REENTRY + 1;
                    State {
                        owner: word >> lock::OWNER_SHIFT,
                        depth,
                        ..State::default()
                    }
                }
            };
            let mut table = monitors.write();
            let index = table.free.pop().unwrap_or_else(|| {
                table.entries.push(None);
                table.entries.len() as u32 - 1
            });
            if self.swap_word(object, word, index << 2 | lock::INFLATED) {
                table.entries[index as usize] = Some((object, Arc::new(Mutex::new(state))));
            } else {
                table.free.push(index);
            }
        }
    }

    /// Locks an object, which must not be null.
    #[inline]
    pub fn monitor_enter(&self, object: Ref) -> JResult<()> {
        if self.swap_word(object, 0, self.lock_word) {
            Ok(())
        } else {
            self.enter_contended(object)
        }
    }

    fn enter_contended(&self, object: Ref) -> JResult<()> {
        for _ in 0..SPINS {
            let word = self.word_of(object).load(Acquire);
            let next = match word {
                0 => self.lock_word,
                _ if self.owns_thin(word) && word & REENTRIES != REENTRIES => word + lock::REENTRY,
                _ if word & lock::TAG != lock::THIN => break,
                _ => {
                    std::hint::spin_loop();
                    continue;
                }
            };
            if self.swap_word(object, word, next) {
                return Ok(());
            }
        }
        self.acquire(&self.inflate(object), 1)
    }

    fn acquire(&self, monitor: &Monitor, depth: u32) -> JResult<()> {
        for attempt in 0.. {
            let mut state = monitor.lock();
            if state.owner == self.id() {
                state.depth += depth;
                break;
            }
            if state.owner == 0 {
                (state.owner, state.depth) = (self.id(), depth);
                break;
            }
            if attempt < SPINS / 4 {
                drop(state);
                (0..16).for_each(|_| std::hint::spin_loop());
                continue;
            }
            state.entering.push_back(self.shared());
            drop(state);
            self.set_status(Status::Blocked);
            let woken = self.doze(None);
            self.set_status(Status::Runnable);
            let mut state = monitor.lock();
            if !remove(&mut state.entering, self) && woken.is_err() {
                // The wake-up meant for this thread passes to the next.
                state.entering.pop_front().inspect(|next| next.wake());
            }
            woken?;
        }
        Ok(())
    }

    /// Unlocks an object, which must not be null.
    #[inline]
    pub fn monitor_exit(&self, object: Ref) -> JResult<()> {
        if self.swap_word(object, self.lock_word, 0) {
            Ok(())
        } else {
            self.exit_contended(object)
        }
    }

    fn exit_contended(&self, object: Ref) -> JResult<()> {
        let word = self.word_of(object).load(Acquire);
        if self.owns_thin(word)
            && word != self.lock_word
            && self.swap_word(object, word, word - lock::REENTRY)
        {
            return Ok(());
        }
        let monitor = self.inflate(object);
        let mut state = monitor.lock();
        if state.owner != self.id() {
            drop(state);
            let class = self.memory.class_of(object).pretty_name();
            return Err(self.not_owner(format!(
                "unlock of unowned monitor on object of type '{class}'"
            )));
        }
        state.depth -= 1;
        if state.depth == 0 {
            release(&mut state);
        }
        Ok(())
    }

    fn not_owner(&self, message: String) -> Thrown {
        self.throw("java/lang/IllegalMonitorStateException", message)
    }

    /// Whether this thread holds the object's lock.
    pub fn holds_lock(&self, object: Ref) -> bool {
        let word = self.word_of(object).load(Acquire);
        self.owns_thin(word)
            || (word & lock::TAG == lock::INFLATED
                && self.inflate(object).lock().owner == self.id())
    }

    /// `Object.wait`.
    pub fn wait(&self, object: Ref, limit: Option<Duration>) -> JResult<()> {
        if !self.holds_lock(object) {
            return Err(self.not_owner("object not locked by thread before wait()".into()));
        }
        self.throw_if_interrupted()?;
        let monitor = self.inflate(object);
        let depth = {
            let mut state = monitor.lock();
            state.waiting.push_back(self.shared());
            release(&mut state);
            state.depth
        };
        let deadline = limit.and_then(|limit| Instant::now().checked_add(limit));
        let waited = self.wait_for(deadline, || {
            !monitor
                .lock()
                .waiting
                .iter()
                .any(|other| other.id() == self.id())
        });
        let notified = {
            let mut state = monitor.lock();
            remove(&mut state.entering, self);
            !remove(&mut state.waiting, self)
        };
        waited?;
        self.acquire(&monitor, depth)?;
        // A thread both notified and interrupted returns with its flag set, so that the
        // notification is not lost.
        if notified {
            Ok(())
        } else {
            self.throw_if_interrupted()
        }
    }

    /// `Object.notify`, or `notifyAll`.
    pub fn notify(&self, object: Ref, all: bool) -> JResult<()> {
        if !self.holds_lock(object) {
            let method = if all { "notifyAll" } else { "notify" };
            return Err(self.not_owner(format!("object not locked by thread before {method}()")));
        }
        if self.word_of(object).load(Acquire) & lock::TAG == lock::INFLATED {
            let monitor = self.inflate(object);
            let state = &mut *monitor.lock();
            let count = if all {
                state.waiting.len()
            } else {
                state.waiting.len().min(1)
            };
            // They are woken one by one as the lock is released, not now, only to block again.
            for thread in state.waiting.drain(..count) {
                thread.set_status(Status::Blocked);
                state.entering.push_back(thread);
            }
        }
        Ok(())
    }

    /// `System.identityHashCode`.
    pub fn identity_hash(&self, object: Ref) -> i32 {
        if object.is_null() {
            return 0;
        }
        let word = self.word_of(object).load(Acquire);
        if word & lock::TAG == lock::HASHED {
            return (word >> 2) as i32;
        }
        let mut random = self.hash_state.get();
        random ^= random << 13;
        random ^= random >> 17;
        random ^= random << 5;
        self.hash_state.set(random);
        let hash = (random >> 2).max(1);
        if self.swap_word(object, 0, hash << 2 | lock::HASHED) {
            return hash as i32;
        }
        let monitor = self.inflate(object);
        let mut state = monitor.lock();
        if state.hash == 0 {
            state.hash = hash;
        }
        state.hash as i32
    }
}

fn release(state: &mut State) {
    state.owner = 0;
    if let Some(next) = state.entering.pop_front() {
        next.wake();
    }
}

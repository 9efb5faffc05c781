//! Monitors and identity hashes, which share an object's lock word.
//!
//! An uncontended lock is one compare-and-swap on that word, which compiled code does inline.
//! Contention, `wait`, or a hash and a lock together, move the state to a [`Monitor`]; a collection
//! moves it back once that is idle.
//!
//! Any thread may inflate a word, even one that another has locked. So the owner too changes the
//! word only by compare-and-swap.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::{AcqRel, Acquire};
use std::time::{Duration, Instant};

use super::monitor_table::{Monitor, REENTRIES, TAG_BITS, hashed_word};
use crate::heap::layout::{self, lock};
use crate::thread::Status;
use crate::{JResult, Ref, Thread, Thrown};

/// How often a thread retries a taken lock before it sleeps.
const SPINS: u32 = 100;

/// Takes a thread out of a queue, and returns whether it was there.
fn remove(queue: &mut VecDeque<Arc<Thread>>, thread: &Thread) -> bool {
    let Some(position) = queue.iter().position(|other| other.id() == thread.id()) else {
        return false;
    };
    queue.remove(position);
    true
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
        self.vm.monitors.inflate(object, self.word_of(object))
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

    /// Waits for a monitor, and enters it `depth` times. Objects may move meanwhile.
    fn acquire(&self, monitor: &Monitor, depth: u32) -> JResult<()> {
        for attempt in 0.. {
            let mut state = monitor.lock();
            if state.owner == self.id() {
                state.depth += depth;
                break;
            }
            if state.owner == 0 {
                state.owner = self.id();
                state.depth = depth;
                break;
            }
            if attempt < SPINS / 4 {
                drop(state);
                for _ in 0..16 {
                    std::hint::spin_loop();
                }
                continue;
            }
            // A release between here and the doze is not lost: a wake-up also ends the next doze.
            state.entering.push_back(self.shared());
            drop(state);
            self.set_status(Status::Blocked);
            let woken = self.doze(None);
            self.set_status(Status::Runnable);
            let mut state = monitor.lock();
            let was_chosen = !remove(&mut state.entering, self);
            if was_chosen && woken.is_err() {
                // The wake-up meant for this thread passes to the next.
                state.wake_next();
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
        let has_reentered = self.owns_thin(word) && word != self.lock_word;
        if has_reentered && self.swap_word(object, word, word - lock::REENTRY) {
            return Ok(());
        }
        let monitor = self.inflate(object);
        let mut state = monitor.lock();
        if state.owner != self.id() {
            drop(state);
            let class = self.memory.class_of(object).pretty_name();
            let message = format!("unlock of unowned monitor on object of type '{class}'");
            return Err(self.not_owner(message));
        }
        state.depth -= 1;
        if state.depth == 0 {
            state.release();
        }
        Ok(())
    }

    fn not_owner(&self, message: String) -> Thrown {
        self.throw("java/lang/IllegalMonitorStateException", message)
    }

    /// Whether this thread holds the object's lock.
    pub fn holds_lock(&self, object: Ref) -> bool {
        let word = self.word_of(object).load(Acquire);
        if word & lock::TAG == lock::INFLATED {
            self.inflate(object).lock().owner == self.id()
        } else {
            self.owns_thin(word)
        }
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
            state.release();
            state.depth
        };
        let deadline = limit.and_then(|limit| Instant::now().checked_add(limit));
        let is_notified = || {
            let waiting = &monitor.lock().waiting;
            !waiting.iter().any(|other| other.id() == self.id())
        };
        let waited = self.wait_for(deadline, is_notified);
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
        // Waiting inflates the lock, so one that is still thin has no thread to notify.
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
            return (word >> TAG_BITS) as i32;
        }
        let hash = self.next_hash();
        if self.swap_word(object, 0, hashed_word(hash)) {
            return hash as i32;
        }
        let monitor = self.inflate(object);
        let mut state = monitor.lock();
        if state.hash == 0 {
            state.hash = hash;
        }
        state.hash as i32
    }

    /// A pseudo-random number that fits in a lock word, and is not 0.
    fn next_hash(&self) -> u32 {
        let mut random = self.hash_state.get();
        random ^= random << 13;
        random ^= random >> 17;
        random ^= random << 5;
        self.hash_state.set(random);
        (random >> TAG_BITS).max(1)
    }
}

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
use crate::execution::throw;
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

fn word_of(thread: &Thread, object: Ref) -> &AtomicU32 {
    thread.memory.atomic32(object, layout::LOCK_WORD)
}

fn swap_word(thread: &Thread, object: Ref, from: u32, to: u32) -> bool {
    word_of(thread, object)
        .compare_exchange(from, to, AcqRel, Acquire)
        .is_ok()
}

fn owns_thin(thread: &Thread, word: u32) -> bool {
    word & !REENTRIES == thread.lock_word
}

/// The object's monitor, made now if it has none.
fn inflate(thread: &Thread, object: Ref) -> Monitor {
    thread.vm.monitors.inflate(object, word_of(thread, object))
}

/// Locks an object, which must not be null.
#[inline]
pub fn enter(thread: &Thread, object: Ref) -> JResult<()> {
    if swap_word(thread, object, 0, thread.lock_word) {
        Ok(())
    } else {
        enter_contended(thread, object)
    }
}

fn enter_contended(thread: &Thread, object: Ref) -> JResult<()> {
    for _ in 0..SPINS {
        let word = word_of(thread, object).load(Acquire);
        let next = match word {
            0 => thread.lock_word,
            _ if owns_thin(thread, word) && word & REENTRIES != REENTRIES => word + lock::REENTRY,
            _ if word & lock::TAG != lock::THIN => break,
            _ => {
                std::hint::spin_loop();
                continue;
            }
        };
        if swap_word(thread, object, word, next) {
            return Ok(());
        }
    }
    acquire(thread, &inflate(thread, object), 1)
}

/// Waits for a monitor, and enters it `depth` times. Objects may move meanwhile.
fn acquire(thread: &Thread, monitor: &Monitor, depth: u32) -> JResult<()> {
    for attempt in 0.. {
        let mut state = monitor.lock();
        if state.owner == thread.id() {
            state.depth += depth;
            break;
        }
        if state.owner == 0 {
            state.owner = thread.id();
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
        state.entering.push_back(thread.shared());
        drop(state);
        thread.set_status(Status::Blocked);
        let woken = thread.doze(None);
        thread.set_status(Status::Runnable);
        let mut state = monitor.lock();
        let was_chosen = !remove(&mut state.entering, thread);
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
pub fn exit(thread: &Thread, object: Ref) -> JResult<()> {
    if swap_word(thread, object, thread.lock_word, 0) {
        Ok(())
    } else {
        exit_contended(thread, object)
    }
}

fn exit_contended(thread: &Thread, object: Ref) -> JResult<()> {
    let word = word_of(thread, object).load(Acquire);
    let has_reentered = owns_thin(thread, word) && word != thread.lock_word;
    if has_reentered && swap_word(thread, object, word, word - lock::REENTRY) {
        return Ok(());
    }
    let monitor = inflate(thread, object);
    let mut state = monitor.lock();
    if state.owner != thread.id() {
        drop(state);
        let class = thread.memory.class_of(object).pretty_name();
        let message = format!("unlock of unowned monitor on object of type '{class}'");
        return Err(not_owner(thread, message));
    }
    state.depth -= 1;
    if state.depth == 0 {
        state.release();
    }
    Ok(())
}

fn not_owner(thread: &Thread, message: String) -> Thrown {
    throw::new(thread, "java/lang/IllegalMonitorStateException", message)
}

/// Whether this thread holds the object's lock.
pub fn is_held(thread: &Thread, object: Ref) -> bool {
    let word = word_of(thread, object).load(Acquire);
    if word & lock::TAG == lock::INFLATED {
        inflate(thread, object).lock().owner == thread.id()
    } else {
        owns_thin(thread, word)
    }
}

/// `Object.wait`.
pub fn wait(thread: &Thread, object: Ref, limit: Option<Duration>) -> JResult<()> {
    if !is_held(thread, object) {
        return Err(not_owner(
            thread,
            "object not locked by thread before wait()".into(),
        ));
    }
    thread.throw_if_interrupted()?;
    let monitor = inflate(thread, object);
    let depth = {
        let mut state = monitor.lock();
        state.waiting.push_back(thread.shared());
        state.release();
        state.depth
    };
    let deadline = limit.and_then(|limit| Instant::now().checked_add(limit));
    let is_notified = || {
        let waiting = &monitor.lock().waiting;
        !waiting.iter().any(|other| other.id() == thread.id())
    };
    let waited = thread.wait_for(deadline, is_notified);
    let notified = {
        let mut state = monitor.lock();
        remove(&mut state.entering, thread);
        !remove(&mut state.waiting, thread)
    };
    waited?;
    acquire(thread, &monitor, depth)?;
    // A thread both notified and interrupted returns with its flag set, so that the
    // notification is not lost.
    if notified {
        Ok(())
    } else {
        thread.throw_if_interrupted()
    }
}

/// `Object.notify`, or `notifyAll`.
pub fn notify(thread: &Thread, object: Ref, all: bool) -> JResult<()> {
    if !is_held(thread, object) {
        let method = if all { "notifyAll" } else { "notify" };
        return Err(not_owner(
            thread,
            format!("object not locked by thread before {method}()"),
        ));
    }
    // Waiting inflates the lock, so one that is still thin has no thread to notify.
    if word_of(thread, object).load(Acquire) & lock::TAG == lock::INFLATED {
        let monitor = inflate(thread, object);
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
pub fn identity_hash(thread: &Thread, object: Ref) -> i32 {
    if object.is_null() {
        return 0;
    }
    let word = word_of(thread, object).load(Acquire);
    if word & lock::TAG == lock::HASHED {
        return (word >> TAG_BITS) as i32;
    }
    let hash = next_hash(thread);
    if swap_word(thread, object, 0, hashed_word(hash)) {
        return hash as i32;
    }
    let monitor = inflate(thread, object);
    let mut state = monitor.lock();
    if state.hash == 0 {
        state.hash = hash;
    }
    state.hash as i32
}

/// A pseudo-random number that fits in a lock word, and is not 0.
fn next_hash(thread: &Thread) -> u32 {
    let mut random = thread.hash_state.get();
    random ^= random << 13;
    random ^= random >> 17;
    random ^= random << 5;
    thread.hash_state.set(random);
    (random >> TAG_BITS).max(1)
}

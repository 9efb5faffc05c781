//! Monitors.
//!
//! A lock stays in its object's [lock word](lock), however it is contended: it is taken by a
//! compare-and-swap, and any thread that finds it free may take it. Threads that sleep for it are
//! queued in the [table](super::monitor_table).
//!
//! While a thread is queued for a lock, either the word has [`lock::SLEEPERS`], or an **heir** is
//! awake. A release that finds the flag clears it and wakes one thread, which is then an heir: it
//! sets the flag again when it gets the lock or goes back to sleep. So a busy lock does not wake a
//! thread at every release.
//!
//! Optimised code releases a lock with a load and a plain store of the owner's half of the word.
//! A flag that is set between the two survives, but only the next release acts on it. There may be
//! none, so a thread that sets the flag also looks at the lock again now and then.

use std::sync::Arc;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::{AcqRel, Acquire, Relaxed};
use std::time::{Duration, Instant};

use super::identity::displace_hash;
pub use super::identity::identity_hash;
use super::monitor_table::{Monitor, Queue};
use crate::execution::throw;
use crate::heap::layout::{self, lock};
use crate::thread::Status;
use crate::{JResult, Local, Ref, Thread, Thrown};

/// The bounds of the time after which a thread that has set [`lock::SLEEPERS`] looks again.
const FIRST_LOOK: Duration = Duration::from_millis(5);
const LAST_LOOK: Duration = Duration::from_secs(1);

/// The bits that say how deeply the owner has entered.
const DEPTH: u32 = lock::REENTRIES | lock::OVERFLOWED;

pub(super) fn word_of(thread: &Thread, object: Ref) -> &AtomicU32 {
    thread.memory.atomic32(object, layout::LOCK_WORD)
}

pub(super) fn swap_word(thread: &Thread, object: Ref, from: u32, to: u32) -> bool {
    word_of(thread, object)
        .compare_exchange(from, to, AcqRel, Acquire)
        .is_ok()
}

fn is_locked(word: u32) -> bool {
    word & lock::HASHED == 0 && word & lock::OWNER != 0
}

/// Whether this thread holds the object's lock.
pub fn is_held(thread: &Thread, object: Ref) -> bool {
    word_of(thread, object).load(Relaxed) & (lock::OWNER | lock::HASHED) == thread.lock_word
}

/// Locks an object, which must not be null.
#[inline]
pub fn enter(thread: &Thread, object: Ref) -> JResult<()> {
    if swap_word(thread, object, 0, thread.lock_word) {
        Ok(())
    } else {
        enter_slowly(thread, object)
    }
}

/// The same, where the lock is probably taken.
pub fn enter_slowly(thread: &Thread, object: Ref) -> JResult<()> {
    if is_held(thread, object) {
        reenter(thread, object);
    } else if !take_awake(thread, object) {
        sleep_and_take(thread, &thread.root(object), false)?;
    }
    Ok(())
}

fn reenter(thread: &Thread, object: Ref) {
    let word = word_of(thread, object);
    if word.load(Relaxed) & lock::REENTRIES < lock::MOST_REENTRIES {
        word.fetch_add(lock::REENTRY, Relaxed);
        return;
    }
    let monitors = &thread.vm.monitors;
    monitors.with(object, |monitor| monitor.overflows += 1);
    word.fetch_and(!lock::REENTRIES, Relaxed);
    word.fetch_or(lock::OVERFLOWED, Relaxed);
}

/// Takes a lock if that needs no sleep.
fn take_awake(thread: &Thread, object: Ref) -> bool {
    try_take(thread, object) || thread.spin_for_lock(|| try_take(thread, object))
}

fn try_take(thread: &Thread, object: Ref) -> bool {
    loop {
        let word = word_of(thread, object).load(Relaxed);
        if word & lock::HASHED == 0 {
            return !is_locked(word) && swap_word(thread, object, word, word | thread.lock_word);
        }
        displace_hash(thread, object, word);
    }
}

/// Takes a lock that another thread has just been seen to hold. Objects may move meanwhile.
fn sleep_and_take(thread: &Thread, object: &Local, is_heir: bool) -> JResult<()> {
    // An heir stands in for the thread that set the flag, which may have been aborted.
    let mut must_look = is_heir;
    loop {
        let enqueue = |monitor: &mut Monitor| {
            let flag = |word| is_locked(word).then_some(word | lock::SLEEPERS);
            let before = word_of(thread, object.get()).fetch_update(AcqRel, Acquire, flag);
            if before.is_ok() {
                monitor.push_entering(thread.shared());
            }
            before.ok()
        };
        if let Some(before) = thread.vm.monitors.with(object.get(), enqueue) {
            must_look |= before & lock::SLEEPERS == 0;
            thread.set_status(Status::Blocked);
            let slept = sleep_in_queue(thread, object, must_look);
            thread.set_status(Status::Runnable);
            leave_queue(thread, object.get(), slept)?;
            must_look = true;
        }
        if take_awake(thread, object.get()) {
            update_flags(thread, object.get());
            return Ok(());
        }
    }
}

/// Sleeps until a release chooses this thread, or until the lock is seen to be free.
fn sleep_in_queue(thread: &Thread, object: &Local, must_look: bool) -> JResult<()> {
    let mut interval = FIRST_LOOK;
    let is_taken = || is_locked(word_of(thread, object.get()).load(Acquire));
    while thread.standing.is(Queue::Entering) && is_taken() {
        thread.doze(must_look.then(|| Instant::now() + interval))?;
        interval = (interval * 2).min(LAST_LOOK);
    }
    Ok(())
}

/// Takes a thread out of its queue after a sleep, and returns whether it was still waiting for a
/// notification. It is then an heir; if it has been aborted, it makes another thread one.
fn leave_queue(thread: &Thread, object: Ref, slept: JResult<()>) -> JResult<bool> {
    if slept.is_ok() && thread.standing.is(Queue::Neither) {
        return Ok(false);
    }
    thread.vm.monitors.with(object, |monitor| {
        let was_waiting = thread.standing.is(Queue::Waiting);
        monitor.remove(thread);
        if slept.is_err() {
            wake(monitor.pop_entering());
        }
        slept.map(|()| was_waiting)
    })
}

/// Makes the flags of a lock that this thread holds agree with its queues.
fn update_flags(thread: &Thread, object: Ref) {
    let monitors = &thread.vm.monitors;
    monitors.with(object, |monitor| set_flags(thread, object, monitor));
}

fn set_flags(thread: &Thread, object: Ref, monitor: &Monitor) {
    let mut flags = 0;
    if monitor.has_entering() {
        flags |= lock::SLEEPERS;
    }
    if monitor.has_waiting() {
        flags |= lock::WAITERS;
    }
    // Other threads change a held word only with its shard locked, as it is now.
    let word = word_of(thread, object);
    let others = word.load(Relaxed) & !(lock::SLEEPERS | lock::WAITERS);
    word.store(others | flags, Relaxed);
}

fn wake(heir: Option<Arc<Thread>>) {
    if let Some(heir) = heir {
        heir.wake();
    }
}

/// Unlocks an object, which must not be null.
#[inline]
pub fn exit(thread: &Thread, object: Ref) -> JResult<()> {
    if swap_word(thread, object, thread.lock_word, 0) {
        Ok(())
    } else {
        exit_slowly(thread, object)
    }
}

/// Releases the lock that optimised code has kept in order to take it again, if there is one. This
/// reaches no safepoint.
#[inline]
pub fn release_kept(thread: &Thread) {
    let kept = thread.kept_lock.replace(Ref::NULL.into()).object();
    if !kept.is_null() {
        exit(thread, kept).expect("a thread holds the lock that it has kept");
    }
}

/// The same as [`exit`], where the word probably holds more than its owner.
pub fn exit_slowly(thread: &Thread, object: Ref) -> JResult<()> {
    if !is_held(thread, object) {
        let class = thread.memory.class_of(object).pretty_name();
        let message = format!("unlock of unowned monitor on object of type '{class}'");
        return Err(not_owner(thread, message));
    }
    let monitors = &thread.vm.monitors;
    let word = word_of(thread, object);
    let before = word.load(Relaxed);
    let has_no_sleepers = before & lock::SLEEPERS == 0;
    if before & lock::REENTRIES != 0 {
        word.fetch_sub(lock::REENTRY, Relaxed);
    } else if before & lock::OVERFLOWED != 0 {
        monitors.with(object, |monitor| {
            monitor.overflows -= 1;
            if monitor.overflows == 0 {
                word.fetch_and(!lock::OVERFLOWED, Relaxed);
            }
        });
        word.fetch_or(lock::MOST_REENTRIES, Relaxed);
    } else if !(has_no_sleepers && swap_word(thread, object, before, before & !lock::OWNER)) {
        wake(monitors.with(object, |monitor| release(word, monitor)));
    }
    Ok(())
}

/// Frees a lock however deeply it is held, and chooses an heir.
fn release(word: &AtomicU32, monitor: &mut Monitor) -> Option<Arc<Thread>> {
    let before = word.fetch_and(!(lock::OWNER | DEPTH | lock::SLEEPERS), AcqRel);
    if before & lock::SLEEPERS == 0 {
        return None;
    }
    monitor.pop_entering()
}

fn not_owner(thread: &Thread, message: String) -> Thrown {
    throw::new(thread, "java/lang/IllegalMonitorStateException", message)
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
    let monitors = &thread.vm.monitors;
    let word = word_of(thread, object);
    let depth = word.load(Relaxed) & DEPTH;
    let mut overflows = 0;
    wake(monitors.with(object, |monitor| {
        overflows = std::mem::take(&mut monitor.overflows);
        monitor.push_waiting(thread.shared());
        word.fetch_or(lock::WAITERS, Relaxed);
        release(word, monitor)
    }));

    let object = thread.root(object);
    let deadline = limit.and_then(|limit| Instant::now().checked_add(limit));
    let waited = thread.wait_for(deadline, || !thread.standing.is(Queue::Waiting));
    let was_notified = !leave_queue(thread, object.get(), waited)?;
    if take_awake(thread, object.get()) {
        update_flags(thread, object.get());
    } else {
        sleep_and_take(thread, &object, true)?;
    }
    if depth != 0 {
        word_of(thread, object.get()).fetch_or(depth, Relaxed);
        monitors.with(object.get(), |monitor| monitor.overflows = overflows);
    }
    // A thread both notified and interrupted returns with its flag set, so that the
    // notification is not lost.
    if was_notified {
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
    if word_of(thread, object).load(Relaxed) & lock::WAITERS == 0 {
        return Ok(());
    }
    thread.vm.monitors.with(object, |monitor| {
        // They are woken one by one as the lock is released, not now, only to block again.
        while let Some(waiter) = monitor.pop_waiting() {
            waiter.set_status(Status::Blocked);
            monitor.push_entering(waiter);
            if !all {
                break;
            }
        }
        set_flags(thread, object, monitor);
    });
    Ok(())
}

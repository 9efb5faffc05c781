//! The condition variable on which a VM's threads wait while they have nothing to do.
//!
//! parking_lot's own queues its waiters in one table for the whole process, through nodes in their
//! thread-local storage. A child of `fork` inherits those queues without the threads, and its C
//! library then frees the nodes, so any new VM in the child would follow dangling pointers. This
//! one waits in the kernel instead, and a host may fork beside a VM that is idle.

use std::sync::{self, PoisonError};
use std::time::{Duration, Instant};

use parking_lot::MutexGuard;

/// A condition variable for parking_lot's mutex. A wait may end for no reason.
#[derive(Default)]
pub struct Condvar {
    /// How many threads wait. A waiter holds this from before it gives up the caller's lock until
    /// it sleeps, so it misses no signal.
    waiters: sync::Mutex<usize>,
    signal: sync::Condvar,
}

impl Condvar {
    /// One on which no thread waits.
    pub fn new() -> Condvar {
        Condvar::default()
    }

    /// Wakes a thread that waits, if any does.
    pub fn notify_one(&self) {
        if *self.waiters() > 0 {
            self.signal.notify_one();
        }
    }

    /// Wakes every thread that waits.
    pub fn notify_all(&self) {
        if *self.waiters() > 0 {
            self.signal.notify_all();
        }
    }

    /// Gives up the lock until woken.
    pub fn wait<T>(&self, guard: &mut MutexGuard<T>) {
        self.wait_for(guard, Duration::MAX);
    }

    /// Gives up the lock until woken, or until the deadline.
    pub fn wait_until<T>(&self, guard: &mut MutexGuard<T>, deadline: Instant) {
        self.wait_for(guard, deadline.saturating_duration_since(Instant::now()));
    }

    fn wait_for<T>(&self, guard: &mut MutexGuard<T>, limit: Duration) {
        let mut waiters = self.waiters();
        *waiters += 1;
        MutexGuard::unlocked(guard, || {
            let woken = self.signal.wait_timeout(waiters, limit);
            let (mut waiters, _) = woken.unwrap_or_else(PoisonError::into_inner);
            *waiters -= 1;
        });
    }

    fn waiters(&self) -> sync::MutexGuard<'_, usize> {
        self.waiters.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

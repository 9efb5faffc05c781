//! Spinning: waiting awake for a moment, because a sleep and a wake-up cost many microseconds.
//!
//! That pays only if the thread that is waited for runs meanwhile, and is soon done. So nothing
//! spins on one core, and a thread whose spins fail goes without them more and more often.

use std::cell::Cell;
use std::time::{Duration, Instant};

use crate::Thread;

/// How long a spin lasts: somewhat longer than it takes to wake a thread.
const SPIN: Duration = Duration::from_micros(30);
/// The most waits that go without a spin because others have failed.
const MOST_SKIPS: u32 = 63;
/// The bounds of the time between two looks at a lock.
const SHORTEST_GAP: Duration = Duration::from_nanos(100);
const LONGEST_GAP: Duration = Duration::from_micros(2);
/// How long a thread that is woken for an unfair lock leaves it to others: about as long as waking
/// from a sleep would have taken.
const LINGER: Duration = Duration::from_micros(8);

/// How one kind of spin has gone lately.
#[derive(Default)]
struct Record {
    /// How many waits are still to go without a spin.
    skips: Cell<u32>,
    /// How many the last failure cost.
    penalty: Cell<u32>,
}

impl Record {
    /// Runs `spin`, which is given its deadline, unless it is time to go without. Returns whether
    /// it ran and succeeded.
    fn attempt(&self, thread: &Thread, spin: impl FnOnce(Instant) -> bool) -> bool {
        if self.skips.get() > 0 {
            self.skips.update(|skips| skips - 1);
            return false;
        }
        if thread.vm.cores() == 1 {
            return false;
        }
        let has_succeeded = spin(Instant::now() + SPIN);
        if has_succeeded {
            self.penalty.update(|penalty| penalty / 2);
        } else {
            self.penalty
                .update(|penalty| (2 * penalty + 1).min(MOST_SKIPS));
            self.skips.set(self.penalty.get());
        }
        has_succeeded
    }
}

/// What a thread has learnt about spinning.
#[derive(Default)]
pub(super) struct Spins {
    for_signal: Record,
    for_lock: Record,
    /// How long it waits before it looks at a lock again.
    gap: Cell<Duration>,
}

impl Thread {
    /// Spins, if that is promising, until a flag that only this thread watches is set.
    pub(super) fn spin_for_signal(&self, is_set: impl Fn() -> bool) {
        self.spins.for_signal.attempt(self, |deadline| {
            while !is_set() {
                if Instant::now() >= deadline {
                    return false;
                }
                std::hint::spin_loop();
            }
            true
        });
    }

    /// Lets a moment pass before this thread competes for a lock that has just been released.
    ///
    /// Whoever released it usually takes it again at once. A rival that came straight back would
    /// fail, and have to be woken by the next release too, and the lock's cache line would change
    /// cores on every turn.
    pub(super) fn linger(&self) {
        if self.vm.cores() == 1 {
            return;
        }
        let end = Instant::now() + LINGER;
        while Instant::now() < end {
            std::hint::spin_loop();
        }
    }

    /// Spins, if that is promising, until `try_lock` succeeds. Returns whether it did.
    ///
    /// Each try takes the lock's cache line from its owner. So the tries come further apart while
    /// they fail, and a lock that is nearly always held stays on one core for many turns.
    pub(crate) fn spin_for_lock(&self, mut try_lock: impl FnMut() -> bool) -> bool {
        let gap = &self.spins.gap;
        self.spins.for_lock.attempt(self, |deadline| {
            loop {
                let next_try = Instant::now() + gap.get();
                while Instant::now() < next_try {
                    std::hint::spin_loop();
                }
                if try_lock() {
                    gap.update(|gap| gap / 2);
                    return true;
                }
                gap.update(|gap| (gap * 2).clamp(SHORTEST_GAP, LONGEST_GAP));
                if next_try >= deadline {
                    return false;
                }
            }
        })
    }
}

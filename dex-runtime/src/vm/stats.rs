//! What a VM has done, for `--stats`.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Duration;

/// A count of events. Threads that race may lose some.
#[derive(Default)]
pub struct Counter(AtomicU64);

impl Counter {
    /// Counts one.
    #[inline]
    pub fn bump(&self) {
        self.0.store(self.0.load(Relaxed) + 1, Relaxed);
    }

    /// The count.
    pub fn get(&self) -> u64 {
        self.0.load(Relaxed)
    }
}

/// A count of events that take time.
#[derive(Default)]
pub struct Timer {
    count: AtomicU64,
    total: AtomicU64,
    longest: AtomicU64,
}

impl Timer {
    /// Counts one.
    pub fn record(&self, time: Duration) {
        let nanos = time.as_nanos() as u64;
        self.count.fetch_add(1, Relaxed);
        self.total.fetch_add(nanos, Relaxed);
        self.longest.fetch_max(nanos, Relaxed);
    }

    /// How many there were.
    pub fn count(&self) -> u64 {
        self.count.load(Relaxed)
    }

    /// How long they took together.
    pub fn total(&self) -> Duration {
        Duration::from_nanos(self.total.load(Relaxed))
    }

    /// How long the longest took.
    pub fn longest(&self) -> Duration {
        Duration::from_nanos(self.longest.load(Relaxed))
    }
}

/// The runtime's counters.
#[derive(Default)]
#[allow(missing_docs)]
pub struct Stats {
    pub young_collections: Timer,
    pub full_collections: Timer,
    /// Times that the interpreter or the runtime called compiled code.
    pub compiled_entries: Counter,
    /// Times that a running loop moved into compiled code.
    pub osr_entries: Counter,
    pub deoptimisations: Counter,
}

impl Stats {
    /// How many collections of either kind there were.
    pub fn collections(&self) -> u64 {
        self.young_collections.count() + self.full_collections.count()
    }
}

//! The time that a thread spends waiting for the compiler, which limits on a program's time leave
//! out.

use std::time::{Duration, Instant};

use crate::Thread;

#[derive(Default)]
pub(super) struct CompilerWait {
    /// The length of the waits that have ended.
    ended: Duration,
    /// The start of the one that has not.
    since: Option<Instant>,
}

impl Thread {
    /// As [`Thread::blocking`], for a wait until something has been compiled.
    pub fn awaiting_compiler<T>(&self, wait: impl FnOnce() -> T) -> T {
        let started = Instant::now();
        self.compiler_wait.lock().since = Some(started);
        let result = self.blocking(wait);
        let mut waits = self.compiler_wait.lock();
        waits.ended += started.elapsed();
        waits.since = None;
        result
    }

    /// How long it has waited so far. Any thread may ask.
    pub(crate) fn time_awaiting_compiler(&self) -> Duration {
        let waits = self.compiler_wait.lock();
        let current = waits.since.map(|started| started.elapsed());
        waits.ended + current.unwrap_or_default()
    }
}

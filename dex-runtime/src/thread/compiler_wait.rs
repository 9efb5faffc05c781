//! The time that a thread spends waiting for the compiler, which limits on a program's time leave
//! out.

use std::time::{Duration, Instant};

use parking_lot::Mutex;

use crate::Thread;

/// The length of the waits that have ended, and the start of the one that has not.
#[derive(Default)]
pub(super) struct CompilerWait(Mutex<(Duration, Option<Instant>)>);

impl Thread {
    /// As [`Thread::blocking`], for a wait until something has been compiled.
    pub fn awaiting_compiler<T>(&self, wait: impl FnOnce() -> T) -> T {
        let started = Instant::now();
        self.compiler_wait.0.lock().1 = Some(started);
        let result = self.blocking(wait);
        let mut state = self.compiler_wait.0.lock();
        *state = (state.0 + started.elapsed(), None);
        result
    }

    /// How long it has waited so far. Any thread may ask.
    pub(crate) fn time_awaiting_compiler(&self) -> Duration {
        let state = self.compiler_wait.0.lock();
        state.0 + state.1.map_or(Duration::ZERO, |started| started.elapsed())
    }
}

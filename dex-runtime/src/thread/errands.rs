//! What lets a host's own code and Java code take turns on one thread.

use std::sync::Arc;

use crate::Thread;

/// Work of the host's that must be done on a certain thread, such as running Python's signal
/// handlers. The thread is blocked meanwhile.
pub type Errand = Arc<dyn Fn() + Send + Sync>;

impl Thread {
    /// Has this thread run an errand at its next safepoint, or in the wait that it is in. It
    /// replaces one that has not yet run. Any thread may call it.
    pub fn send_errand(&self, errand: Errand) {
        *self.parker.errand.lock() = Some(errand);
        self.raise_poll();
        self.wake();
    }

    pub(crate) fn take_errand(&self) -> Option<Errand> {
        self.parker.errand.lock().take()
    }

    /// Runs the errand, if there is one. Objects may move.
    pub(super) fn run_errand(&self) {
        if let Some(errand) = self.take_errand() {
            self.blocking(|| errand());
        }
    }

    /// Runs `work`, which may touch objects, from inside [`Thread::blocking`].
    pub fn unblocking<T>(&self, work: impl FnOnce() -> T) -> T {
        struct BlockAgain<'t>(&'t Thread);
        impl Drop for BlockAgain<'_> {
            fn drop(&mut self) {
                self.0.enter_blocked();
            }
        }
        self.leave_blocked();
        let _block_again = BlockAgain(self);
        work()
    }
}

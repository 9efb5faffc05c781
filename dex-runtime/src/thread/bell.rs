//! The one thing that a Java thread sleeps on.
//!
//! It is a bare futex, so that ringing for a thread that is awake, or spinning, costs no system
//! call and takes no lock.

use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::{Relaxed, SeqCst};
use std::time::Instant;

const QUIET: u32 = 0;
const RUNG: u32 = 1;
/// Quiet, and the thread is asleep or about to be.
const SLEPT_ON: u32 = 2;

/// Any thread may ring it, and one waits for that.
#[derive(Default)]
pub(super) struct Bell(AtomicU32);

impl Bell {
    /// Ends the present or next [`Bell::wait`].
    pub fn ring(&self) {
        if self.0.swap(RUNG, SeqCst) == SLEPT_ON {
            self.futex(libc::FUTEX_WAKE, 1, None);
        }
    }

    pub fn has_rung(&self) -> bool {
        self.0.load(Relaxed) == RUNG
    }

    /// Sleeps until a ring or the deadline, or for no reason, and leaves the bell quiet.
    pub fn wait(&self, deadline: Option<Instant>) {
        let is_quiet = || {
            let exchange = self.0.compare_exchange(QUIET, SLEPT_ON, SeqCst, SeqCst);
            exchange.is_ok()
        };
        if !self.has_rung() && is_quiet() {
            let limit = deadline.map(|deadline| {
                let left = deadline.saturating_duration_since(Instant::now());
                libc::timespec {
                    tv_sec: left.as_secs().try_into().unwrap_or(i64::MAX),
                    tv_nsec: left.subsec_nanos().into(),
                }
            });
            self.futex(libc::FUTEX_WAIT, SLEPT_ON, limit.as_ref());
        }
        // A swap, so that the thread sees what was written before any ring that this takes back.
        self.0.swap(QUIET, SeqCst);
    }

    /// Every failure of these two operations only means that a wait has ended.
    fn futex(&self, operation: i32, value: u32, limit: Option<&libc::timespec>) {
        let operation = operation | libc::FUTEX_PRIVATE_FLAG;
        let limit = limit.map_or(std::ptr::null(), std::ptr::from_ref);
        // SAFETY: the kernel only reads the word and the limit, both of which outlive the call.
        unsafe { libc::syscall(libc::SYS_futex, self.0.as_ptr(), operation, value, limit) };
    }
}

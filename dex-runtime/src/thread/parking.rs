//! Waiting. Every wait is a loop around [`Thread::doze`], so that one call wakes a thread whatever
//! it waits for.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use parking_lot::Mutex;

use super::Errand;
use super::bell::Bell;
use crate::execution::throw;
use crate::{JResult, Thread};

/// What a living thread is doing. The numbers are the ordinals of `Thread.State`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Status {
    Runnable = 1,
    Blocked = 2,
    Waiting = 3,
    TimedWaiting = 4,
}

impl Status {
    pub(crate) fn waiting_until(deadline: Option<Instant>) -> Status {
        if deadline.is_some() {
            Status::TimedWaiting
        } else {
            Status::Waiting
        }
    }
}

#[derive(Default)]
pub(super) struct Parker {
    bell: Bell,
    /// The permit of `LockSupport`.
    permit: AtomicBool,
    pub(super) errand: Mutex<Option<Errand>>,
}

impl Thread {
    /// Ends this thread's present or next [`Thread::doze`]. Any thread may call it.
    pub fn wake(&self) {
        self.parker.bell.ring();
    }

    /// Blocks until woken, which may be for no reason, or until the deadline. Unwinds if the thread
    /// is aborted.
    pub fn doze(&self, deadline: Option<Instant>) -> JResult<()> {
        self.check_abort()?;
        self.blocking(|| self.parker.bell.wait(deadline));
        if self.is_polled() {
            self.run_errand();
        }
        self.check_abort()
    }

    /// The ordinal of the thread's `Thread.State`.
    pub fn status(&self) -> u8 {
        self.status.load(Ordering::Acquire)
    }

    pub(crate) fn set_status(&self, status: Status) {
        self.status.store(status as u8, Ordering::Release);
    }

    /// Waits until `done`, the deadline or an interrupt, whose flag it leaves set. Whoever makes
    /// `done` true must also wake this thread.
    pub(crate) fn wait_for(
        &self,
        deadline: Option<Instant>,
        mut done: impl FnMut() -> bool,
    ) -> JResult<()> {
        self.set_status(Status::waiting_until(deadline));
        let bell = &self.parker.bell;
        let is_due = || deadline.is_some_and(|deadline| Instant::now() >= deadline);
        let mut outcome = Ok(());
        while outcome.is_ok() && !done() && !self.is_interrupted() && !is_due() {
            if !bell.has_rung() {
                self.spin_for_signal(|| bell.has_rung() || self.is_polled());
            }
            outcome = self.doze(deadline);
        }
        self.set_status(Status::Runnable);
        outcome
    }

    /// `LockSupport.park`: waits for the permit, an interrupt or the end of `limit`.
    pub fn park(&self, limit: Option<Duration>) -> JResult<()> {
        let deadline = limit.and_then(|limit| Instant::now().checked_add(limit));
        let take_permit = || self.parker.permit.swap(false, Ordering::SeqCst);
        self.wait_for(deadline, take_permit)?;
        if self.is_parked_for_unfair_lock() {
            self.linger();
        }
        Ok(())
    }

    fn is_parked_for_unfair_lock(&self) -> bool {
        let field = self.vm.known().thread_blocker;
        let blocker = self.memory.get_field(self.peer.get(), field).object();
        if blocker.is_null() {
            return false;
        }
        let class = self.memory.class_of(blocker);
        class.is_library() && class.descriptor.ends_with("Lock$NonfairSync;")
    }

    /// `LockSupport.unpark`. Any thread may call it.
    pub fn unpark(&self) {
        if !self.parker.permit.swap(true, Ordering::SeqCst) {
            self.wake();
        }
    }

    /// `Thread.sleep`.
    pub fn sleep(&self, time: Duration) -> JResult<()> {
        self.wait_for(Instant::now().checked_add(time), || false)?;
        self.throw_if_interrupted()
    }

    /// If the interrupt flag is set, clears it and throws `InterruptedException`.
    pub fn throw_if_interrupted(&self) -> JResult<()> {
        if !self.is_interrupted() {
            return Ok(());
        }
        let flag = self.vm.known().thread_interrupted;
        self.memory.set_field(self.peer.get(), flag, false.into());
        Err(throw::bare(self, "java/lang/InterruptedException"))
    }

    fn is_interrupted(&self) -> bool {
        let peer = self.peer.get();
        if peer.is_null() {
            return false;
        }
        let flag = self.vm.known().thread_interrupted;
        self.memory.get_field(peer, flag).boolean()
    }
}

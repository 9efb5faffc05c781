//! Stopping every thread, for a collection or a look at its stack.
//!
//! A thread is either running, and then polls, or blocked, and then touches no object. The thread
//! that wants the world raises every poll and waits until all others are blocked; a thread that
//! tries to leave that state waits in turn.
//!
//! Each side writes its own flag and then reads the other's: `blocked` for a thread, and
//! `stop_wanted` for the one that stops it. Both accesses are sequentially consistent, so at least
//! one side sees the other, and no thread runs unnoticed during a stop.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::SeqCst};
use std::time::{Duration, Instant};

use parking_lot::{Condvar, Mutex, MutexGuard};

use crate::{JResult, Ref, Thread, Thrown, Vm};

/// How long a thread that stops the world waits awake for the others.
const SPIN: Duration = Duration::from_micros(50);

/// The threads of a VM.
#[derive(Default)]
pub(crate) struct World {
    /// By id, less one.
    pub(super) threads: Mutex<Vec<Option<Arc<Thread>>>>,
    /// Signalled when a thread blocks or ends.
    pub(super) stopped: Condvar,
    resumed: Condvar,
    stop_wanted: AtomicBool,
    /// How many threads would run if the world were not stopped.
    held_up: AtomicU32,
    /// Held by whoever stops the world.
    turn: Mutex<()>,
    pub(super) os_threads: Mutex<Vec<std::thread::JoinHandle<()>>>,
}

/// Proof that no other thread is running Java code.
pub struct Stopped {
    threads: Vec<Arc<Thread>>,
    /// When the threads were asked to stop.
    pub(crate) since: Instant,
}

impl Stopped {
    /// Every thread, the one that stopped the others included.
    pub fn threads(&self) -> impl Iterator<Item = &Thread> {
        self.threads.iter().map(|thread| &**thread)
    }
}

impl Vm {
    /// Runs `read` while no object can move. It is for threads that do not run Java code, and must
    /// be brief.
    pub fn without_collections<T>(&self, read: impl FnOnce() -> T) -> T {
        let _turn = self.world.turn.lock();
        read()
    }

    /// Whether a stop of the world is keeping any thread from running.
    pub(crate) fn is_holding_up_threads(&self) -> bool {
        self.world.held_up.load(SeqCst) > 0
    }

    /// The threads that are alive.
    pub fn threads(&self) -> Vec<Arc<Thread>> {
        let threads = self.world.threads.lock();
        threads.iter().flatten().cloned().collect()
    }

    /// How many threads are not blocked.
    pub fn running_threads(&self) -> usize {
        let threads = self.world.threads.lock();
        let is_running = |thread: &&Arc<Thread>| !thread.blocked.load(SeqCst);
        threads.iter().flatten().filter(is_running).count()
    }

    /// The living thread with this id.
    pub fn thread(&self, id: u32) -> Option<Arc<Thread>> {
        let index = (id as usize).checked_sub(1)?;
        self.world.threads.lock().get(index)?.clone()
    }
}

impl Thread {
    /// A safepoint: lets a collection happen, and unwinds if the thread has been aborted.
    #[inline]
    pub fn poll(&self) -> JResult<()> {
        if self.is_polled() {
            self.answer_poll()
        } else {
            Ok(())
        }
    }

    /// Whether [`Thread::poll`] has anything to do.
    #[inline]
    pub fn is_polled(&self) -> bool {
        self.poll.load(std::sync::atomic::Ordering::Relaxed) != 0
    }

    #[cold]
    pub(crate) fn answer_poll(&self) -> JResult<()> {
        // The poll is lowered before its causes are read, so a later cause raises it again.
        self.poll.store(0, SeqCst);
        self.stack_limit.store(self.native_limit.get(), SeqCst);
        if self.vm.world.stop_wanted.load(SeqCst) {
            self.blocking(|| ());
        }
        self.run_errand();
        self.check_abort()
    }

    pub(crate) fn check_abort(&self) -> JResult<()> {
        // A halt reaches the threads one by one, and the first to unwind may wake one that it has
        // not reached.
        if self.vm.halted().is_some() {
            self.aborting.store(true, SeqCst);
        }
        if !self.aborting.load(SeqCst) {
            return Ok(());
        }
        // The poll stays raised, so that every later safepoint unwinds too.
        self.raise_poll();
        self.exception.set(Ref::NULL);
        Err(Thrown)
    }

    pub(super) fn raise_poll(&self) {
        self.stack_limit.store(usize::MAX, SeqCst);
        self.poll.store(1, SeqCst);
    }

    /// Makes the thread unwind all its Java frames, past every handler, at its next safepoint. Any
    /// thread may call it.
    pub fn abort(&self) {
        self.aborting.store(true, SeqCst);
        self.raise_poll();
        self.wake();
    }

    /// Whether the thread has been told to unwind.
    pub fn is_aborting(&self) -> bool {
        self.aborting.load(SeqCst)
    }

    /// Lets a thread that has unwound run Java code again, unless the VM has halted.
    pub fn clear_abort(&self) {
        self.aborting.store(false, SeqCst);
        if self.vm.halted().is_some() {
            self.abort();
        }
    }

    /// Runs something slow that touches no object, such as I/O. Collections go ahead meanwhile, so
    /// objects may move.
    pub fn blocking<T>(&self, work: impl FnOnce() -> T) -> T {
        self.enter_blocked();
        let result = work();
        self.leave_blocked();
        result
    }

    pub(super) fn enter_blocked(&self) {
        let world = &self.vm.world;
        self.blocked.store(true, SeqCst);
        if world.stop_wanted.load(SeqCst) {
            // The stopping thread holds this lock from looking at the flags until it sleeps, so it
            // cannot miss the signal.
            let _threads = world.threads.lock();
            world.stopped.notify_all();
        }
    }

    pub(super) fn leave_blocked(&self) {
        let world = &self.vm.world;
        self.blocked.store(false, SeqCst);
        if world.stop_wanted.load(SeqCst) {
            let mut threads = world.threads.lock();
            self.blocked.store(true, SeqCst);
            world.stopped.notify_all();
            world.held_up.fetch_add(1, SeqCst);
            while world.stop_wanted.load(SeqCst) {
                world.resumed.wait(&mut threads);
            }
            world.held_up.fetch_sub(1, SeqCst);
            // A stop is wanted only under this lock, so the next one sees that this thread runs.
            self.blocked.store(false, SeqCst);
        }
    }

    /// Runs `work` while every other thread is blocked. Objects may move before it starts.
    pub fn stop_the_world<T>(&self, work: impl FnOnce(&Stopped) -> T) -> T {
        let turn = &self.vm.world.turn;
        // A thread that waits for its turn counts as blocked, or the one whose turn it is would
        // wait for ever.
        let _turn = turn
            .try_lock()
            .unwrap_or_else(|| self.blocking(|| turn.lock()));
        self.stop_others(work)
    }

    /// The same, unless another thread is stopping the world: then it waits for that to end, and
    /// returns `None`.
    pub(crate) fn try_stop_the_world<T>(&self, work: impl FnOnce(&Stopped) -> T) -> Option<T> {
        let Some(_turn) = self.vm.world.turn.try_lock() else {
            self.blocking(|| drop(self.vm.world.turn.lock()));
            return None;
        };
        Some(self.stop_others(work))
    }

    fn stop_others<T>(&self, work: impl FnOnce(&Stopped) -> T) -> T {
        let world = &self.vm.world;
        let mut threads = world.threads.lock();
        let since = Instant::now();
        world.stop_wanted.store(true, SeqCst);
        let is_running =
            |thread: &Arc<Thread>| thread.id() != self.id() && !thread.blocked.load(SeqCst);
        let mut running = 0;
        for thread in threads.iter().flatten() {
            if is_running(thread) {
                thread.raise_poll();
                running += 1;
            }
        }
        // A thread that has a core stops within microseconds, sooner than a sleep and a wake-up
        // would take. One that has none needs this thread's.
        let all_have_cores = running > 0 && running < self.vm.cores();
        while threads.iter().flatten().any(is_running) {
            if all_have_cores && since.elapsed() < SPIN {
                MutexGuard::unlocked(&mut threads, || {
                    for _ in 0..20 {
                        std::hint::spin_loop();
                    }
                });
            } else {
                world.stopped.wait(&mut threads);
            }
        }
        let stopped = Stopped {
            threads: threads.iter().flatten().cloned().collect(),
            since,
        };
        let result = MutexGuard::unlocked(&mut threads, || work(&stopped));
        world.stop_wanted.store(false, SeqCst);
        world.resumed.notify_all();
        result
    }
}

//! Stopping a call from another thread, on request or when its time is up.

use std::sync::Arc;
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use dex_runtime::Thread;
use dex_runtime::thread::Errand;
use dex_runtime::thread::idle::Condvar;
use parking_lot::Mutex;

use crate::{Error, Result};

/// How often a call runs the host's errand.
const ERRAND_INTERVAL: Duration = Duration::from_millis(50);

/// Stops the calls of one [`Vm`](crate::Vm) from any thread. It may outlive the VM.
#[derive(Clone)]
pub struct Interrupter(Arc<WatchedCall>);

#[derive(Default)]
struct WatchedCall {
    state: Mutex<CallState>,
    /// Wakes the timer.
    changed: Condvar,
    /// What the host wants done now and then on the thread that makes a call.
    errand: Option<Errand>,
}

#[derive(Default)]
struct CallState {
    /// The thread of the call in progress. Its VM is alive for as long as it is here.
    running: Option<Arc<Thread>>,
    deadline: Option<Instant>,
    next_errand: Option<Instant>,
    /// Why the call was stopped.
    verdict: Option<Error>,
    /// When the timer will look again, so that most calls need not wake it.
    alarm: Option<Instant>,
    closed: bool,
}

impl CallState {
    /// When the timer next has something to do.
    fn next_duty(&self) -> Option<Instant> {
        self.deadline.into_iter().chain(self.next_errand).min()
    }

    fn stop(&mut self, verdict: Error) -> bool {
        let Some(thread) = &self.running else {
            return false;
        };
        self.verdict.get_or_insert(verdict);
        thread.abort();
        true
    }
}

impl Interrupter {
    /// Makes the call in progress fail with [`Error::Interrupted`], and returns whether there was
    /// one.
    ///
    /// The call unwinds past every `catch` and `finally`, in compiled code too. Threads that it
    /// started go on.
    pub fn interrupt(&self) -> bool {
        self.0.state.lock().stop(Error::Interrupted)
    }
}

impl std::fmt::Debug for Interrupter {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Interrupter").finish_non_exhaustive()
    }
}

/// The VM's side: it says when a call is in progress, and keeps the timer.
#[derive(Default)]
pub(crate) struct Watch {
    shared: Arc<WatchedCall>,
    timer: Option<JoinHandle<()>>,
}

impl Watch {
    pub fn new(errand: Option<Errand>) -> Watch {
        let shared = WatchedCall {
            errand,
            ..WatchedCall::default()
        };
        Watch {
            shared: Arc::new(shared),
            timer: None,
        }
    }

    pub fn interrupter(&self) -> Interrupter {
        Interrupter(self.shared.clone())
    }

    /// Notes that a call starts on `thread`.
    pub fn begin(&mut self, thread: Arc<Thread>, timeout: Option<Duration>) -> Result<()> {
        let deadline = timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        let has_errand = self.shared.errand.is_some();
        if (deadline.is_some() || has_errand) && self.timer.is_none() {
            self.start_timer()?;
        }
        let mut state = self.shared.state.lock();
        state.running = Some(thread);
        state.deadline = deadline;
        state.next_errand = has_errand.then(|| Instant::now() + ERRAND_INTERVAL);
        if let Some(duty) = state.next_duty()
            && state.alarm.is_none_or(|alarm| duty < alarm)
        {
            state.alarm = Some(duty);
            self.shared.changed.notify_one();
        }
        Ok(())
    }

    fn start_timer(&mut self) -> Result<()> {
        let shared = self.shared.clone();
        let timer = std::thread::Builder::new()
            .name("dexlift-timer".into())
            .spawn(move || keep_time(&shared))
            .map_err(|error| Error::Settings(format!("cannot start the timer: {error}")))?;
        self.timer = Some(timer);
        Ok(())
    }

    /// Notes that the call has ended, and says why if it was stopped.
    pub fn end(&self) -> Option<Error> {
        let mut state = self.shared.state.lock();
        state.deadline = None;
        state.next_errand = None;
        let thread = state.running.take();
        let verdict = state.verdict.take()?;
        if let Some(thread) = thread {
            thread.clear_abort();
        }
        Some(verdict)
    }
}

fn keep_time(shared: &WatchedCall) {
    let mut state = shared.state.lock();
    while !state.closed {
        if let Some(deadline) = state.deadline
            && deadline <= Instant::now()
        {
            state.deadline = None;
            state.stop(Error::Timeout);
        }
        if let (Some(thread), Some(errand)) = (&state.running, &shared.errand)
            && state.next_errand.is_some_and(|due| due <= Instant::now())
        {
            thread.send_errand(errand.clone());
            state.next_errand = Some(Instant::now() + ERRAND_INTERVAL);
        }
        state.alarm = state.next_duty();
        match state.alarm {
            Some(alarm) => shared.changed.wait_until(&mut state, alarm),
            None => shared.changed.wait(&mut state),
        }
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        let mut state = self.shared.state.lock();
        state.running = None;
        state.closed = true;
        drop(state);
        self.shared.changed.notify_one();
        if let Some(timer) = self.timer.take() {
            // The timer does nothing that can panic.
            let _ = timer.join();
        }
    }
}

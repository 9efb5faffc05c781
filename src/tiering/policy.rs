//! What is compiled, and when.
//!
//! A method counts down with its calls and back edges. At zero it is queued for the compiler's
//! thread, and goes on being interpreted meanwhile. If it is a loop that keeps the method there,
//! the loop is compiled too, with an entry of its own. Code that deoptimises is dropped, and
//! compiled again once the interpreter has had time to see what is new.

use std::collections::{HashMap, HashSet};
use std::io::Write;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Weak, mpsc};
use std::time::Duration;

use dex_format::ir::Pc;
use dex_jit::{Compiled, Declined, Options, Report, Request, Speculation};
use dex_runtime::class::resolve;
use dex_runtime::execution::compiled::{CodeEntry, LoopEntry};
use dex_runtime::execution::engine::Tiering;
use dex_runtime::{MethodRef, Thread, Vm};
use parking_lot::Mutex;

use super::CompilerSettings;
use super::worker::{CompilerThread, Finished};
use crate::Engine;

const THRESHOLD: u32 = 1500;
const CODE_CACHE: usize = 120 << 20;
/// While something is being compiled for a method, its loops look for it this often.
const RETRY: i32 = 251;
/// A method that is called often must count down at back edges this many times running before a
/// loop of it is compiled.
const PATIENCE: u32 = 24;
/// After this many recompilations a method is compiled warily, after twice as many without
/// speculation, and after three times as many it stays as it is.
const ATTEMPTS: u32 = 10;
/// A method may drop this many loops that ended in the usual way before that counts against it.
const ROUTINE_DISCARDS: u32 = 8 * ATTEMPTS;

/// What the policy knows of one method.
#[derive(Default)]
struct MethodRecord {
    /// How often its code has been dropped.
    attempts: u32,
    is_queued: bool,
    has_queued_loop: bool,
    is_declined: bool,
    /// Whether it is in the history.
    is_listed: bool,
    /// The code for each loop that has some.
    loops: Vec<LoopEntry>,
    /// Countdowns that have ended at a loop with no code, since one last ended at a call.
    misses: u32,
    discarded_loops: u32,
}

impl MethodRecord {
    fn loop_code(&self, header: Pc) -> Option<LoopEntry> {
        let mut entries = self.loops.iter().copied();
        entries.find(|entry| entry.header() == header)
    }

    /// Marks the whole method as queued if it has no code and is not queued, and returns whether it
    /// did.
    fn claim(&mut self, method: MethodRef) -> bool {
        let is_wanted = method.compiled().is_none() && !self.is_queued;
        if is_wanted {
            self.is_queued = true;
        }
        is_wanted
    }
}

/// What the compiler has done.
#[derive(Clone, Default)]
pub(crate) struct History {
    pub compiled: Vec<MethodRef>,
    pub inlined: HashSet<MethodRef>,
    pub declined: Vec<(MethodRef, Declined)>,
    pub compilations: usize,
    pub bytes: usize,
    pub time: Duration,
}

pub(super) struct TieringPolicy {
    vm: &'static Vm,
    engine: Engine,
    settings: CompilerSettings,
    threshold: i32,
    records: Mutex<HashMap<MethodRef, MethodRecord>>,
    history: Mutex<History>,
    worker: CompilerThread,
    this: Weak<TieringPolicy>,
}

/// How many of a method's calls the interpreter has run.
fn interpreted_calls(method: MethodRef) -> u32 {
    let body = method.verified_body();
    body.map_or(0, |body| body.profile().calls())
}

impl TieringPolicy {
    pub fn new(vm: &'static Vm, engine: Engine, settings: CompilerSettings) -> Arc<TieringPolicy> {
        let options = Options {
            code_limit: settings.code_cache.unwrap_or(CODE_CACHE).min(CODE_CACHE),
            deopt_stress: settings.deopt_stress,
            checked: settings.checked,
            portable: false,
            wide_vectors: dex_jit::has_wide_vectors(),
            for_perf: settings.perf_map,
        };
        Arc::new_cyclic(|this: &Weak<TieringPolicy>| {
            let policy = this.clone();
            let on_stale = Box::new(move |code| {
                if let Some(policy) = policy.upgrade() {
                    policy.discard(code);
                }
            });
            TieringPolicy {
                vm,
                engine,
                threshold: settings.threshold.unwrap_or(THRESHOLD).min(1 << 30) as i32,
                worker: CompilerThread::new(vm, options, on_stale),
                settings,
                records: Mutex::default(),
                history: Mutex::default(),
                this: this.clone(),
            }
        })
    }

    pub fn history(&self) -> History {
        self.history.lock().clone()
    }

    /// Compiles a method and waits for the result, which is neither installed nor recorded. `None`
    /// means that the compiler has stopped.
    pub fn compile_aside(&self, request: Request, report: Report) -> Option<Finished> {
        let (sender, receiver) = mpsc::channel();
        let done = move |finished| {
            // The receiver lives until this has been sent or dropped.
            let _ = sender.send(finished);
        };
        self.worker.submit(request, report, Box::new(done));
        receiver.recv().ok()
    }

    /// Whether the method is compiled before its first call.
    fn is_eager(&self, method: MethodRef) -> bool {
        self.engine == Engine::Jit && !method.class().is_library()
    }

    fn is_allowed(&self, method: MethodRef, record: &MethodRecord) -> bool {
        if record.is_declined {
            return false;
        }
        match &self.settings.only {
            Some(only) => only.contains(&method.to_string()),
            None => true,
        }
    }

    fn compile(&self, thread: &Thread, method: MethodRef, loop_header: Option<Pc>, attempt: u32) {
        let speculation = match attempt / ATTEMPTS {
            2.. => Speculation::None,
            _ if self.is_eager(method) => Speculation::Unprofiled,
            1 => Speculation::Wary,
            0 => Speculation::Profiled,
        };
        if speculation != Speculation::Profiled {
            resolve::ahead(thread, method);
        }
        let request = Request {
            method,
            loop_header,
            speculation,
            attempt,
        };
        let report = Report {
            loops: self.settings.explain_loops.then(Vec::new),
            ..Report::default()
        };
        let policy = self.this.clone();
        let (sender, receiver) = mpsc::channel::<()>();
        let done = move |finished| {
            if let Some(policy) = policy.upgrade() {
                policy.install(request, finished);
            }
            drop(sender);
        };
        self.worker.submit(request, report, Box::new(done));
        if self.settings.synchronous || self.is_eager(method) {
            // Nothing is sent: the wait ends when the sender is dropped, whether the job was done
            // or abandoned.
            let _ = thread.awaiting_compiler(|| receiver.recv());
        }
    }

    fn install(&self, request: Request, finished: Finished) {
        let method = request.method;
        let mut records = self.records.lock();
        let mut history = self.history.lock();
        let record = records.entry(method).or_default();
        history.time += finished.time;
        match request.loop_header {
            Some(_) => record.has_queued_loop = false,
            None => record.is_queued = false,
        }
        let code = match finished.code {
            Ok(code) => code,
            Err(why) => {
                if !record.is_declined {
                    record.is_declined = true;
                    history.declined.push((method, why));
                }
                return;
            }
        };
        // The remarks and the log are aids to a developer, and the program goes on if they cannot
        // be written.
        for remark in finished.report.loops.iter().flatten() {
            let _ = writeln!(std::io::stderr(), "dexlift: in {method}: {remark}");
        }
        history.compilations += 1;
        history.bytes += code.size();
        history.inlined.extend(&code.inlined);
        if !record.is_listed {
            record.is_listed = true;
            history.compiled.push(method);
            if let Some(mut log) = self.settings.log.as_deref() {
                let _ = log.write_all(format!("{method}\n").as_bytes());
            }
        }
        match code.entry() {
            CodeEntry::Loop(entry) => record.loops.push(entry),
            CodeEntry::Method(entry) => entry.install(),
        }
    }

    fn discard(&self, code: &'static Compiled) {
        let method = code.request.method;
        let mut records = self.records.lock();
        let record = records.entry(method).or_default();
        if record.attempts >= 3 * ATTEMPTS {
            return;
        }
        // Leaving a loop for the first time is how most compiled loops end, and says nothing
        // against the method.
        let is_routine = code.request.loop_header.is_some() && interpreted_calls(method) <= 1;
        if !is_routine || record.discarded_loops > ROUTINE_DISCARDS {
            record.attempts += 1;
        }
        if is_routine {
            record.discarded_loops += 1;
        }
        match code.entry() {
            CodeEntry::Loop(stale) => record.loops.retain(|&entry| entry != stale),
            CodeEntry::Method(stale) => {
                if method.compiled() == Some(stale) {
                    method.forget_compiled(self.vm);
                }
            }
        }
        let countdown = self.first_countdown(method) / 2;
        method.countdown.store(countdown, Relaxed);
    }
}

impl Tiering for TieringPolicy {
    fn first_countdown(&self, method: MethodRef) -> i32 {
        if self.is_eager(method) {
            0
        } else {
            self.threshold
        }
    }

    fn method_is_hot(&self, thread: &Thread, method: MethodRef) {
        let mut records = self.records.lock();
        let record = records.entry(method).or_default();
        record.misses = 0;
        if !self.is_allowed(method, record) {
            method.countdown.store(i32::MAX, Relaxed);
            return;
        }
        method.countdown.store(self.threshold, Relaxed);
        if record.claim(method) {
            let attempt = record.attempts;
            drop(records);
            self.compile(thread, method, None, attempt);
        }
    }

    fn loop_is_hot(&self, thread: &Thread, method: MethodRef, header: Pc) -> Option<LoopEntry> {
        let mut records = self.records.lock();
        let record = records.entry(method).or_default();
        if !self.is_allowed(method, record) {
            method.countdown.store(i32::MAX, Relaxed);
            return None;
        }
        method.countdown.store(RETRY.min(self.threshold), Relaxed);
        let code = record.loop_code(header);
        match code {
            Some(_) => record.misses = 0,
            None => record.misses += 1,
        }

        let is_called_again = interpreted_calls(method) > 1;
        let wants_method = is_called_again && record.claim(method);
        // Code for the method, or for another loop of a nest, may take over soon.
        let may_be_relieved = is_called_again || !record.loops.is_empty();
        let patience = if may_be_relieved && !self.is_eager(method) {
            PATIENCE
        } else {
            0
        };
        let is_waiting = record.is_queued || record.has_queued_loop;
        let wants_loop = record.misses > patience && !is_waiting;
        if wants_loop {
            record.has_queued_loop = true;
        }
        let attempt = record.attempts;
        drop(records);

        if wants_method {
            self.compile(thread, method, None, attempt);
        }
        if wants_loop {
            self.compile(thread, method, Some(header), attempt);
            return self.records.lock().get(&method)?.loop_code(header);
        }
        code
    }

    fn shut_down(&self) {
        self.worker.stop();
    }
}

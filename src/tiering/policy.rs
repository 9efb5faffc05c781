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
use dex_runtime::engine::Tiering;
use dex_runtime::{MethodRef, Thread, Vm};
use parking_lot::Mutex;

use super::Settings;
use super::worker::{Finished, Worker};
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

#[derive(Default)]
struct Record {
    attempts: u32,
    is_queued: bool,
    has_queued_loop: bool,
    is_declined: bool,
    is_listed: bool,
    /// The code for each loop that has some.
    loops: Vec<(Pc, usize)>,
    /// Countdowns that have ended at a loop with no code, since one last ended at a call.
    misses: u32,
    discarded_loops: u32,
}

/// What the compiler has done.
#[derive(Clone, Default)]
pub(super) struct History {
    pub compiled: Vec<MethodRef>,
    pub inlined: HashSet<MethodRef>,
    pub declined: Vec<(MethodRef, Declined)>,
    pub compilations: usize,
    pub bytes: usize,
    pub time: Duration,
}

pub(super) struct Policy {
    vm: &'static Vm,
    settings: Settings,
    threshold: i32,
    records: Mutex<HashMap<MethodRef, Record>>,
    history: Mutex<History>,
    worker: Worker,
    this: Weak<Policy>,
}

impl Policy {
    pub fn new(vm: &'static Vm, settings: Settings) -> Arc<Policy> {
        let options = Options {
            code_limit: settings.code_cache.unwrap_or(CODE_CACHE).min(CODE_CACHE),
            deopt_stress: settings.deopt_stress,
            checked: settings.checked,
            portable: false,
            wide_vectors: dex_jit::has_wide_vectors(),
            for_perf: settings.perf_map,
        };
        Arc::new_cyclic(|this: &Weak<Policy>| {
            let policy = this.clone();
            let on_stale =
                Box::new(move |code| _ = policy.upgrade().map(|policy| policy.discard(code)));
            Policy {
                vm,
                threshold: settings.threshold.unwrap_or(THRESHOLD).min(1 << 30) as i32,
                worker: Worker::new(vm, options, on_stale),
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

    /// Compiles a method only to see the result.
    pub fn report(&self, request: Request, report: Report) -> Result<Report, String> {
        let (sender, receiver) = mpsc::channel();
        self.worker.submit(
            request,
            report,
            Box::new(move |finished| _ = sender.send(finished)),
        );
        let Finished { code, report, .. } = receiver
            .recv()
            .map_err(|_| "the compiler has stopped".to_owned())?;
        code.map(|_| report).map_err(|why| why.to_string())
    }

    /// Whether the method is compiled before its first call.
    fn is_eager(&self, method: MethodRef) -> bool {
        self.settings.engine == Engine::Jit && !method.class().is_library()
    }

    fn is_allowed(&self, method: MethodRef, record: &Record) -> bool {
        !record.is_declined
            && self
                .settings
                .only
                .as_ref()
                .is_none_or(|only| only.contains(&method.to_string()))
    }

    fn compile(&self, thread: &Thread, method: MethodRef, loop_header: Option<Pc>, attempt: u32) {
        let speculation = match attempt / ATTEMPTS {
            2.. => Speculation::None,
            _ if self.is_eager(method) => Speculation::Unprofiled,
            1 => Speculation::Wary,
            0 => Speculation::Profiled,
        };
        if speculation != Speculation::Profiled {
            thread.resolve_ahead(method);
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
        let (policy, (sender, receiver)) = (self.this.clone(), mpsc::channel::<()>());
        let done = move |finished| {
            policy
                .upgrade()
                .inspect(|policy| policy.install(request, finished));
            drop(sender);
        };
        self.worker.submit(request, report, Box::new(done));
        if self.settings.synchronous || self.is_eager(method) {
            // Nothing is sent: the wait ends when the sender is dropped, whether the job was done
            // or abandoned.
            let _ = thread.awaiting_compiler(|| receiver.recv());
        }
    }

    fn install(&self, request: Request, Finished { code, report, time }: Finished) {
        let method = request.method;
        let (mut records, mut history) = (self.records.lock(), self.history.lock());
        let record = records.entry(method).or_default();
        history.time += time;
        *if request.loop_header.is_some() {
            &mut record.has_queued_loop
        } else {
            &mut record.is_queued
        } = false;
        let code = match code {
            Ok(code) => code,
            Err(_) if record.is_declined => return,
            Err(why) => {
                record.is_declined = true;
                return history.declined.push((method, why));
            }
        };
        // These are aids to a developer, and the program goes on if they cannot be written.
        for remark in report.loops.iter().flatten() {
            let _ = writeln!(std::io::stderr(), "dexlift: in {method}: {remark}");
        }
        (history.compilations, history.bytes) =
            (history.compilations + 1, history.bytes + code.size());
        history.inlined.extend(&code.inlined);
        if !std::mem::replace(&mut record.is_listed, true) {
            history.compiled.push(method);
            let _ = self
                .settings
                .log
                .as_deref()
                .map(|mut log| log.write_all(format!("{method}\n").as_bytes()));
        }
        match request.loop_header {
            Some(header) => record.loops.push((header, code.address())),
            None => method.set_compiled(self.vm, Some(code.address())),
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
        let is_routine = code.request.loop_header.is_some()
            && method
                .verified_body()
                .is_some_and(|body| body.profile().calls() <= 1);
        record.attempts += u32::from(!is_routine || record.discarded_loops > 8 * ATTEMPTS);
        record.discarded_loops += u32::from(is_routine);
        record
            .loops
            .retain(|&(_, address)| address != code.address());
        if method.compiled() == code.address() {
            method.set_compiled(self.vm, None);
        }
        method.countdown.store(
            if self.is_eager(method) {
                0
            } else {
                self.threshold / 2
            },
            Relaxed,
        );
    }
}

impl Tiering for Policy {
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
        let is_allowed = self.is_allowed(method, record);
        method
            .countdown
            .store(if is_allowed { self.threshold } else { i32::MAX }, Relaxed);
        record.misses = 0;
        if is_allowed && method.compiled() == 0 && !std::mem::replace(&mut record.is_queued, true) {
            let attempt = record.attempts;
            drop(records);
            self.compile(thread, method, None, attempt);
        }
    }

    fn loop_is_hot(&self, thread: &Thread, method: MethodRef, header: Pc) -> Option<usize> {
        let find = |record: &Record| {
            record
                .loops
                .iter()
                .find(|entry| entry.0 == header)
                .map(|entry| entry.1)
        };
        let mut records = self.records.lock();
        let record = records.entry(method).or_default();
        if !self.is_allowed(method, record) {
            method.countdown.store(i32::MAX, Relaxed);
            return None;
        }
        method.countdown.store(RETRY.min(self.threshold), Relaxed);
        let (code, attempt) = (find(record), record.attempts);
        let is_called_again = method
            .verified_body()
            .is_some_and(|body| body.profile().calls() > 1);
        let wants_method = is_called_again
            && method.compiled() == 0
            && !std::mem::replace(&mut record.is_queued, true);
        record.misses = if code.is_some() { 0 } else { record.misses + 1 };
        // Code for the method, or for another loop of a nest, may take over soon.
        let has_other_hope =
            (is_called_again || !record.loops.is_empty()) && !self.is_eager(method);
        let is_due = record.misses > if has_other_hope { PATIENCE } else { 0 };
        let wants_loop =
            is_due && !record.is_queued && !std::mem::replace(&mut record.has_queued_loop, true);
        drop(records);
        if wants_method {
            self.compile(thread, method, None, attempt);
        }
        if wants_loop {
            self.compile(thread, method, Some(header), attempt);
            return self.records.lock().get(&method).and_then(find);
        }
        code
    }

    fn shut_down(&self) {
        self.worker.stop();
    }
}

//! What is compiled, and when.
//!
//! A method counts down with its calls and the trips of its loops, and the policy hears whenever
//! that ends. The first time, the method gets baseline code, on the thread that is running it. Once
//! it has run enough to pay for more, it is queued for the optimiser, and goes on meanwhile. If it
//! is a loop that keeps the method there, the loop is optimised too, with an entry of its own. Code
//! that deoptimises is dropped, and the method must then earn its next compilation again.

use std::io::Write;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, OnceLock, Weak, mpsc};
use std::time::Instant;

use dex_format::ir::Pc;
use dex_jit::{Compiled, Declined, Options, Report, Request, Speculation};
use dex_machine::CodeCache;
use dex_runtime::class::resolve;
use dex_runtime::execution::compiled::{CodeEntry, LoopEntry};
use dex_runtime::execution::engine::Tiering;
use dex_runtime::{MethodRef, Thread, Vm};
use parking_lot::Mutex;
use rustc_hash::FxHashMap;

use super::history::{History, PerfMap};
use super::queue::Demand;
use super::record::MethodRecord;
use super::worker::{Finished, Job, Workers};
use super::{CompilerSettings, heat};
use crate::Engine;

/// Calls within this reach each other on both architectures.
const CODE_CACHE: usize = 120 << 20;
/// It is low, since those who wait for the optimiser are mostly testing it.
const SYNCHRONOUS_THRESHOLD: u32 = 1500;
/// The usual length of a countdown. It is prime, so that it does not always end at the same place.
const TICK: u32 = 2039;
/// While a loop of a method has optimised code, or soon will, its frames look for it this often.
const RETRY: u32 = 251;
/// The countdown of a method that will get no better code.
const SETTLED: u32 = 1 << 16;
/// A method that is called often must count down at loops this many times running before one of
/// them is optimised.
const PATIENCE: u32 = 24;
/// Only this many versions of a method's baseline code leave out what a callee has never done. A
/// callee with optimised code may do it without its profile's knowing.
const PRUNING_VERSIONS: u32 = 4;

/// What is made when the first method is compiled.
pub(super) struct Tools {
    cache: &'static CodeCache,
    pub baseline: dex_baseline::Compiler,
    perf_map: Option<PerfMap>,
}

/// A request for the optimiser that has been decided on.
struct Order {
    request: Request,
    demand: Demand,
}

pub(super) struct TieringPolicy {
    vm: &'static Vm,
    engine: Engine,
    settings: CompilerSettings,
    /// Its lock is held for every change to a method's code.
    records: Mutex<FxHashMap<MethodRef, MethodRecord>>,
    history: Mutex<History>,
    tools: OnceLock<Result<Tools, Declined>>,
    workers: Workers,
    this: Weak<TieringPolicy>,
}

fn is_called_again(method: MethodRef) -> bool {
    let body = method.verified_body();
    body.is_some_and(|body| body.profile().calls().get() > 1)
}

fn restart_countdown(method: MethodRef, record: &mut MethodRecord, events: u32) {
    record.countdown = events;
    method.countdown.store(events as i32, Relaxed);
}

impl TieringPolicy {
    pub fn new(
        vm: &'static Vm,
        engine: Engine,
        mut settings: CompilerSettings,
    ) -> Arc<TieringPolicy> {
        // Runs that must repeat exactly cannot depend on what else the machine is doing.
        if settings.synchronous && engine != Engine::Baseline {
            settings.threshold.get_or_insert(SYNCHRONOUS_THRESHOLD);
        }
        settings.threshold = settings.threshold.map(|events| events.min(1 << 30));
        let options = Options {
            deopt_stress: settings.deopt_stress,
            checked: settings.checked,
            portable: false,
            wide_vectors: dex_jit::has_wide_vectors(),
        };
        Arc::new_cyclic(|this: &Weak<TieringPolicy>| {
            let policy = this.clone();
            let on_stale = Arc::new(move |code| {
                if let Some(policy) = policy.upgrade() {
                    policy.discard(code);
                }
            });
            TieringPolicy {
                vm,
                engine,
                settings,
                records: Mutex::default(),
                history: Mutex::default(),
                tools: OnceLock::new(),
                workers: Workers::new(vm, options, on_stale),
                this: this.clone(),
            }
        })
    }

    pub fn history(&self) -> History {
        self.history.lock().clone()
    }

    fn cache_size(&self) -> usize {
        self.settings
            .code_cache
            .unwrap_or(CODE_CACHE)
            .min(CODE_CACHE)
    }

    pub fn tools(&self) -> Result<&Tools, Declined> {
        let make = || {
            let cache = CodeCache::new(self.vm, self.cache_size(), self.settings.perf_map)?;
            Ok(Tools {
                cache,
                baseline: dex_baseline::Compiler::new(self.vm, cache)?,
                perf_map: self.settings.perf_map.then(PerfMap::open).flatten(),
            })
        };
        self.tools
            .get_or_init(make)
            .as_ref()
            .map_err(Declined::clone)
    }

    /// Optimises a method and waits for the result, which is neither installed nor recorded.
    pub fn compile_aside(&self, request: Request, report: Report) -> Result<Finished, Declined> {
        let (sender, receiver) = mpsc::channel();
        let done = Box::new(move |finished| {
            // The receiver lives until this has been sent or dropped.
            let _ = sender.send(finished);
        });
        let job = Job {
            request,
            report,
            done,
        };
        self.workers
            .submit(self.tools()?.cache, Demand::Awaited, job);
        let finished = receiver.recv().ok().flatten();
        finished.ok_or_else(|| Declined::new("the compiler has stopped"))
    }

    /// Whether the method is optimised before its first call.
    fn is_eager(&self, method: MethodRef) -> bool {
        self.engine == Engine::Jit && !method.class().is_library()
    }

    fn is_allowed(&self, method: MethodRef) -> bool {
        let only = self.settings.only.as_ref();
        only.is_none_or(|only| only.contains(&method.to_string()))
    }

    /// Counts a countdown that has ended, and starts the next. Returns whether the method has
    /// earned optimised code.
    fn tick(&self, method: MethodRef, record: &mut MethodRecord) -> bool {
        if !self.is_allowed(method) {
            restart_countdown(method, record, i32::MAX as u32);
            return false;
        }
        if record.events == 0 && record.countdown == 0 {
            record.countdown = self.first_countdown(method) as u32;
        }
        record.count_events();
        if record.baseline_versions == 0 && !self.is_eager(method) {
            self.compile_baseline(method, record);
        }
        if self.engine == Engine::Baseline || record.is_declined {
            restart_countdown(method, record, SETTLED);
            return false;
        }
        let has_earned = self.is_eager(method) || self.has_earned_optimising(method, record);
        let expects_loop = record.has_queued_loop || !record.loops.is_empty();
        let usual = if expects_loop { RETRY } else { TICK };
        let next = match self.settings.threshold {
            Some(threshold) if has_earned => RETRY.min(threshold),
            Some(threshold) => usual.min(threshold - record.events),
            None => usual,
        };
        restart_countdown(method, record, next);
        has_earned
    }

    fn has_earned_optimising(&self, method: MethodRef, record: &MethodRecord) -> bool {
        if let Some(threshold) = self.settings.threshold {
            return record.events >= threshold;
        }
        if record.events < heat::idle_threshold(method, 0) {
            return false;
        }
        if record.is_waiting() || record.events >= heat::busy_threshold(method) {
            return true;
        }
        record.events >= heat::idle_threshold(method, self.workers.backlog())
            && self.workers.idle_cores() > 0
    }

    fn compile_baseline(&self, method: MethodRef, record: &mut MethodRecord) {
        let started = Instant::now();
        let version = record.baseline_versions;
        record.baseline_versions += 1;
        let compiled = self.try_baseline(method, version);
        let history = &mut self.history.lock().baseline;
        history.time += started.elapsed();
        let compiled = match compiled {
            Ok(compiled) => compiled,
            Err(why) => {
                record.is_baseline_declined = true;
                return history.declined.push((method, why));
            }
        };
        let code = compiled.code();
        history.compilations += 1;
        history.bytes += code.size;
        if version == 0 {
            history.methods.push(method);
        }
        self.announce(method, record, code.start.get(), code.size, " (baseline)");
        compiled.install();
    }

    fn try_baseline(
        &self,
        method: MethodRef,
        version: u32,
    ) -> Result<dex_baseline::Compiled, Declined> {
        let share = self.cache_size() / 4 * 3;
        if self.history.lock().baseline.bytes > share {
            let reason =
                format!("the code cache is full, at the baseline compiler's {share} bytes");
            return Err(Declined::new(reason));
        }
        let usual_patience = heat::baseline_patience(method, version);
        let patience = match self.settings.threshold {
            Some(threshold) => {
                usual_patience.min(threshold.max(1).saturating_mul(1 << version.min(16)))
            }
            None => usual_patience,
        };
        let request = dex_baseline::Request {
            method,
            patience,
            prunes_callees: version < PRUNING_VERSIONS,
        };
        Ok(self.tools()?.baseline.compile(request)?)
    }

    /// Tells those who watch of code that is about to be installed.
    fn announce(
        &self,
        method: MethodRef,
        record: &mut MethodRecord,
        address: usize,
        size: usize,
        remark: &str,
    ) {
        if let Ok(Tools {
            perf_map: Some(map),
            ..
        }) = self.tools()
        {
            map.add(address, size, method, remark);
        }
        if let Some(mut log) = self.settings.log.as_deref()
            && !record.is_logged
        {
            record.is_logged = true;
            // The log is an aid to a developer, and the program goes on if it cannot be written.
            let _ = log.write_all(format!("{method}\n").as_bytes());
        }
    }

    fn order(
        &self,
        method: MethodRef,
        record: &mut MethodRecord,
        loop_header: Option<Pc>,
    ) -> Order {
        let is_eager = self.is_eager(method);
        let request = Request {
            method,
            loop_header,
            speculation: record.speculation(is_eager),
            attempt: record.attempts,
        };
        let demand = if self.settings.synchronous || is_eager {
            Demand::Awaited
        } else {
            record.demand(method)
        };
        Order { request, demand }
    }

    /// It may block, so the records must not be locked.
    fn submit(&self, thread: &Thread, Order { request, demand }: Order) {
        if request.speculation != Speculation::Profiled {
            resolve::ahead(thread, request.method);
        }
        let cache = match self.tools() {
            Ok(tools) => tools.cache,
            Err(why) => return self.settle(request, Some(Finished::declined(why))),
        };
        let report = Report {
            loops: self.settings.explain_loops.then(Vec::new),
            ..Report::default()
        };
        let policy = self.this.clone();
        let (sender, receiver) = mpsc::channel::<()>();
        let done = Box::new(move |finished| {
            if let Some(policy) = policy.upgrade() {
                policy.settle(request, finished);
            }
            drop(sender);
        });
        let is_awaited = matches!(demand, Demand::Awaited);
        self.workers.submit(
            cache,
            demand,
            Job {
                request,
                report,
                done,
            },
        );
        if is_awaited {
            // Nothing is sent: the wait ends when the sender is dropped, whether the job was done
            // or abandoned.
            let _ = thread.awaiting_compiler(|| receiver.recv());
        }
    }

    /// Records what has come of a request, and installs its code. `None` means that it went cold.
    fn settle(&self, request: Request, finished: Option<Finished>) {
        let method = request.method;
        let mut records = self.records.lock();
        let mut history = self.history.lock();
        let record = records.entry(method).or_default();
        match request.loop_header {
            Some(_) => record.has_queued_loop = false,
            None => record.is_queued = false,
        }
        let Some(finished) = finished else {
            record.events /= 2;
            history.dropped += 1;
            return;
        };
        history.optimiser.time += finished.time;
        let code = match finished.code {
            Ok(code) => code,
            Err(why) => {
                if !record.is_declined {
                    record.is_declined = true;
                    history.optimiser.declined.push((method, why));
                }
                return;
            }
        };
        // The remarks are an aid to a developer, and the program goes on if they cannot be written.
        for remark in finished.report.loops.iter().flatten() {
            let _ = writeln!(std::io::stderr(), "dexlift: in {method}: {remark}");
        }
        history.optimiser.compilations += 1;
        history.optimiser.bytes += code.size();
        history.inlined.extend(&code.inlined);
        if !record.has_been_optimised {
            record.has_been_optimised = true;
            history.optimiser.methods.push(method);
        }
        let remark = request
            .loop_header
            .map(|header| format!(" from {}", header.0));
        self.announce(
            method,
            record,
            code.address(),
            code.size(),
            &remark.unwrap_or_default(),
        );
        match code.entry() {
            CodeEntry::Loop(entry) => record.loops.push(entry),
            CodeEntry::Method(entry) => entry.install(),
        }
    }

    fn discard(&self, code: &'static Compiled) {
        let method = code.request.method;
        let mut records = self.records.lock();
        let record = records.entry(method).or_default();
        if record.is_final() {
            return;
        }
        // Leaving a loop for the first time is how most compiled loops end.
        let is_routine = code.request.loop_header.is_some() && !is_called_again(method);
        record.count_loss(code.size(), is_routine);
        match code.entry() {
            CodeEntry::Loop(stale) => record.loops.retain(|&entry| entry != stale),
            CodeEntry::Method(stale) => {
                if method.compiled() == Some(stale) {
                    method.forget_compiled(self.vm);
                }
            }
        }
        // The frame goes on in the interpreter, and returns to baseline code when this ends.
        let threshold = self.settings.threshold;
        let countdown = match threshold {
            _ if self.is_eager(method) => 0,
            Some(threshold) => RETRY.min(threshold / 4),
            None => RETRY,
        };
        record.events = threshold.unwrap_or(0) / 2;
        restart_countdown(method, record, countdown);
    }
}

impl Tiering for TieringPolicy {
    fn first_countdown(&self, method: MethodRef) -> i32 {
        let usual = heat::baseline_threshold(method);
        let events = match self.settings.threshold {
            _ if self.is_eager(method) => 0,
            Some(threshold) if self.engine == Engine::Baseline => threshold,
            Some(threshold) => usual.min(threshold / 2),
            None => usual,
        };
        events as i32
    }

    fn method_is_hot(&self, thread: &Thread, method: MethodRef) {
        let mut records = self.records.lock();
        let record = records.entry(method).or_default();
        record.misses = 0;
        if self.tick(method, record) && record.claim(method) {
            let order = self.order(method, record, None);
            drop(records);
            self.submit(thread, order);
        }
    }

    fn loop_is_hot(&self, thread: &Thread, method: MethodRef, header: Pc) -> Option<LoopEntry> {
        let mut records = self.records.lock();
        let record = records.entry(method).or_default();
        let has_earned = self.tick(method, record);
        let code = record.loop_code(header);
        match code {
            Some(_) => record.misses = 0,
            None => record.misses += 1,
        }
        if !has_earned {
            return code;
        }

        let is_called_again = is_called_again(method);
        let wants_method = is_called_again && record.claim(method);
        // Code for the method, or for another loop of a nest, may take over soon.
        let may_be_relieved = is_called_again || !record.loops.is_empty();
        let patience = if may_be_relieved && !self.is_eager(method) {
            PATIENCE
        } else {
            0
        };
        let wants_loop = record.misses > patience && !record.is_waiting();
        record.has_queued_loop |= wants_loop;
        if !wants_method && !wants_loop {
            return code;
        }
        // Only a loop that outlasts the wait for its method's code needs its own.
        record.misses = 0;
        let order = self.order(method, record, wants_loop.then_some(header));
        drop(records);
        self.submit(thread, order);
        self.records.lock().get(&method)?.loop_code(header)
    }

    fn baseline_is_outdated(&self, method: MethodRef) {
        let mut records = self.records.lock();
        let record = records.entry(method).or_default();
        if !record.is_baseline_declined {
            self.compile_baseline(method, record);
        }
    }

    fn shut_down(&self) {
        self.workers.stop();
    }
}

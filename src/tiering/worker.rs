//! The optimiser's threads. The first starts when it is needed, and more do while requests wait and
//! cores are idle.

use std::sync::Arc;
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use dex_jit::{Compiled, Compiler, Declined, Options, Report, Request};
use dex_machine::CodeCache;
use dex_runtime::Vm;
use dex_runtime::thread::idle::Condvar;
use parking_lot::Mutex;

use super::queue::{Demand, Queue, Taken};

/// Inlining recurses, and so does Cranelift's lowering.
const STACK: usize = 16 << 20;
/// Each holds several megabytes.
const MAX_THREADS: usize = 6;

/// The result of one compilation.
pub(super) struct Finished {
    pub code: Result<&'static Compiled, Declined>,
    pub report: Report,
    pub time: Duration,
}

impl Finished {
    pub fn declined(why: Declined) -> Finished {
        Finished {
            code: Err(why),
            report: Report::default(),
            time: Duration::ZERO,
        }
    }
}

/// Runs on a compiler's thread, with `None` if the request went cold. It is dropped without being
/// run if the threads stop first.
type Callback = Box<dyn FnOnce(Option<Finished>) + Send>;

/// Hears that one of some code's assumptions has failed.
pub(super) type OnStale = Arc<dyn Fn(&'static Compiled) + Send + Sync>;

pub(super) struct Job {
    pub request: Request,
    pub report: Report,
    pub done: Callback,
}

#[derive(Default)]
struct State {
    queue: Queue<Job>,
    threads: Vec<JoinHandle<()>>,
    /// How many of them are compiling.
    busy: usize,
    is_stopped: bool,
}

struct Shared {
    vm: &'static Vm,
    options: Options,
    on_stale: OnStale,
    state: Mutex<State>,
    changed: Condvar,
}

pub(super) struct Workers(Arc<Shared>);

impl Workers {
    pub fn new(vm: &'static Vm, options: Options, on_stale: OnStale) -> Workers {
        Workers(Arc::new(Shared {
            vm,
            options,
            on_stale,
            state: Mutex::default(),
            changed: Condvar::new(),
        }))
    }

    /// How many requests are waiting.
    pub fn backlog(&self) -> usize {
        self.0.state.lock().queue.len()
    }

    /// How many cores the program's own threads are not using.
    pub fn idle_cores(&self) -> usize {
        self.0.idle_cores()
    }

    /// If no thread can be started, the job is dropped and the program goes on without it.
    pub fn submit(&self, cache: &'static CodeCache, demand: Demand, job: Job) {
        let allowed = match demand {
            Demand::Awaited => 1,
            Demand::Running { .. } => self.0.allowed_threads(),
        };
        let mut state = self.0.state.lock();
        let are_all_taken = state.busy + state.queue.len() >= state.threads.len();
        if are_all_taken && state.threads.len() < allowed && !state.is_stopped {
            let shared = self.0.clone();
            let builder = std::thread::Builder::new().name("dexlift-jit".into());
            let started = builder.stack_size(STACK).spawn(move || shared.work(cache));
            state.threads.extend(started.ok());
        }
        if !state.threads.is_empty() {
            state.queue.push(demand, job);
            self.0.changed.notify_one();
        }
    }

    /// Abandons the queue, and waits for the compilations that are under way.
    pub fn stop(&self) {
        let mut state = self.0.state.lock();
        state.is_stopped = true;
        let abandoned = std::mem::take(&mut state.queue);
        let threads = std::mem::take(&mut state.threads);
        drop(state);
        drop(abandoned);
        self.0.changed.notify_all();
        for thread in threads {
            if thread.thread().id() != std::thread::current().id() {
                // The compiler catches its own panics, and any other has been reported on standard
                // error.
                let _ = thread.join();
            }
        }
    }
}

impl Drop for Workers {
    fn drop(&mut self) {
        self.stop();
    }
}

impl Shared {
    fn idle_cores(&self) -> usize {
        self.vm.cores().saturating_sub(self.vm.running_threads())
    }

    fn allowed_threads(&self) -> usize {
        self.idle_cores().clamp(1, MAX_THREADS)
    }

    /// Waits for a job, and for a core to do it on; `None` once the queue has been abandoned.
    fn next_job(&self) -> Option<Taken<Job>> {
        let mut state = self.state.lock();
        while !state.is_stopped {
            let has_core = state.busy == 0 || state.busy < self.allowed_threads();
            if has_core && let Some(taken) = state.queue.pop(Instant::now()) {
                state.busy += 1;
                return Some(taken);
            }
            // If there is no core, the thread that has one takes the next job too.
            self.changed.wait(&mut state);
        }
        None
    }

    fn work(&self, cache: &'static CodeCache) {
        let on_stale = self.on_stale.clone();
        let on_stale = Box::new(move |code| on_stale(code));
        let mut compiler = Compiler::new(self.vm, cache, self.options, on_stale);
        while let Some(taken) = self.next_job() {
            match taken {
                Taken::Cold(job) => (job.done)(None),
                Taken::Wanted(job) => job.run(&mut compiler),
            }
            self.state.lock().busy -= 1;
        }
    }
}

impl Job {
    fn run(mut self, compiler: &mut Result<Compiler, Declined>) {
        let started = Instant::now();
        let code = match compiler {
            Ok(compiler) => compiler.compile(self.request, &mut self.report),
            Err(why) => Err(why.clone()),
        };
        (self.done)(Some(Finished {
            code,
            report: self.report,
            time: started.elapsed(),
        }));
    }
}

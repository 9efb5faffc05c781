//! The compiler's thread, and its queue.

use std::collections::VecDeque;
use std::fs::File;
use std::io::Write;
use std::sync::Arc;
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use dex_jit::{Compiled, Compiler, Declined, OnStale, Options, Report, Request};
use dex_runtime::Vm;
use parking_lot::{Condvar, Mutex};

/// Inlining recurses, and so does Cranelift's lowering.
const STACK: usize = 16 << 20;

/// The result of one compilation.
pub(super) struct Finished {
    pub code: Result<&'static Compiled, Declined>,
    pub report: Report,
    pub time: Duration,
}

/// Runs on the compiler's thread. It is dropped without being run if that stops first.
type Callback = Box<dyn FnOnce(Finished) + Send>;

struct CompileJob {
    request: Request,
    report: Report,
    done: Callback,
}

#[derive(Default)]
struct Waiting {
    jobs: VecDeque<CompileJob>,
    is_stopped: bool,
}

#[derive(Default)]
struct Queue {
    waiting: Mutex<Waiting>,
    changed: Condvar,
}

impl Queue {
    fn push(&self, job: CompileJob) {
        let mut waiting = self.waiting.lock();
        // A loop is waiting in the interpreter now; a method only may be called again.
        match job.request.loop_header {
            Some(_) => waiting.jobs.push_front(job),
            None => waiting.jobs.push_back(job),
        }
        self.changed.notify_one();
    }

    /// Waits for a job; `None` once the queue has been abandoned.
    fn pop(&self) -> Option<CompileJob> {
        let mut waiting = self.waiting.lock();
        while waiting.jobs.is_empty() && !waiting.is_stopped {
            self.changed.wait(&mut waiting);
        }
        waiting.jobs.pop_front()
    }

    fn abandon(&self) {
        let mut waiting = self.waiting.lock();
        waiting.jobs.clear();
        waiting.is_stopped = true;
        self.changed.notify_one();
    }
}

enum Life {
    Unborn(Options, OnStale),
    Running(JoinHandle<()>),
    Ended,
}

pub(super) struct CompilerThread {
    vm: &'static Vm,
    queue: Arc<Queue>,
    life: Mutex<Life>,
}

impl CompilerThread {
    pub fn new(vm: &'static Vm, options: Options, on_stale: OnStale) -> CompilerThread {
        CompilerThread {
            vm,
            queue: Arc::default(),
            life: Mutex::new(Life::Unborn(options, on_stale)),
        }
    }

    pub fn submit(&self, request: Request, report: Report, done: Callback) {
        let mut life = self.life.lock();
        *life = match std::mem::replace(&mut *life, Life::Ended) {
            Life::Unborn(options, on_stale) => self.start(options, on_stale),
            other => other,
        };
        if let Life::Running(_) = *life {
            self.queue.push(CompileJob {
                request,
                report,
                done,
            });
        }
    }

    /// If the thread cannot be started, nothing is compiled and the program goes on interpreted.
    fn start(&self, options: Options, on_stale: OnStale) -> Life {
        let vm = self.vm;
        let queue = self.queue.clone();
        let started = std::thread::Builder::new()
            .name("dexlift-jit".into())
            .stack_size(STACK)
            .spawn(move || work(vm, options, on_stale, &queue));
        match started {
            Ok(thread) => Life::Running(thread),
            Err(_) => Life::Ended,
        }
    }

    /// Abandons the queue, and waits for the compilation that is under way.
    pub fn stop(&self) {
        let life = std::mem::replace(&mut *self.life.lock(), Life::Ended);
        self.queue.abandon();
        if let Life::Running(thread) = life
            && thread.thread().id() != std::thread::current().id()
        {
            // The compiler catches its own panics, and any other has been reported on standard
            // error.
            let _ = thread.join();
        }
    }
}

impl Drop for CompilerThread {
    fn drop(&mut self) {
        self.stop();
    }
}

fn work(vm: &'static Vm, options: Options, on_stale: OnStale, queue: &Queue) {
    let mut compiler = Compiler::new(vm, options, on_stale);
    let mut perf_map = if options.for_perf {
        PerfMap::open()
    } else {
        None
    };
    while let Some(mut job) = queue.pop() {
        let started = Instant::now();
        let code = match &mut compiler {
            Ok(compiler) => compiler.compile(job.request, &mut job.report),
            Err(why) => Err(why.clone()),
        };
        if let Some(map) = &mut perf_map
            && let Ok(code) = code
        {
            map.add(code);
        }
        (job.done)(Finished {
            code,
            report: job.report,
            time: started.elapsed(),
        });
    }
}

/// The file from which `perf` takes the names of compiled code. Several VMs of one process may
/// append to it.
struct PerfMap(File);

impl PerfMap {
    fn open() -> Option<PerfMap> {
        let path = format!("/tmp/perf-{}.map", std::process::id());
        let file = File::options().create(true).append(true).open(path);
        file.ok().map(PerfMap)
    }

    fn add(&mut self, code: &Compiled) {
        let method = code.request.method;
        let entry = match code.request.loop_header {
            Some(header) => format!(" from {}", header.0),
            None => String::new(),
        };
        let line = format!("{:x} {:x} {method}{entry}\n", code.address(), code.size());
        // The map is an aid to a developer, and the program goes on if it cannot be written.
        let _ = self.0.write_all(line.as_bytes());
    }
}

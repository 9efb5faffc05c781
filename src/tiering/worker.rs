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

pub(super) struct Finished {
    pub code: Result<&'static Compiled, Declined>,
    pub report: Report,
    pub time: Duration,
}

/// Runs on the compiler's thread. It is dropped without being run if that stops first.
type Callback = Box<dyn FnOnce(Finished) + Send>;

#[derive(Default)]
struct Queue {
    jobs: VecDeque<(Request, Report, Callback)>,
    is_stopped: bool,
}

enum Life {
    Unborn(Options, OnStale),
    Running(JoinHandle<()>),
    Ended,
}

pub(super) struct Worker {
    vm: &'static Vm,
    queue: Arc<(Mutex<Queue>, Condvar)>,
    life: Mutex<Life>,
}

impl Worker {
    pub fn new(vm: &'static Vm, options: Options, on_stale: OnStale) -> Worker {
        Worker {
            vm,
            queue: Arc::default(),
            life: Mutex::new(Life::Unborn(options, on_stale)),
        }
    }

    pub fn submit(&self, request: Request, report: Report, done: Callback) {
        let mut life = self.life.lock();
        *life = match std::mem::replace(&mut *life, Life::Ended) {
            Life::Unborn(options, on_stale) => {
                let (vm, queue, names_code) = (self.vm, self.queue.clone(), options.for_perf);
                let builder = std::thread::Builder::new()
                    .name("dexlift-jit".into())
                    .stack_size(STACK);
                builder
                    .spawn(move || work(Compiler::new(vm, options, on_stale), &queue, names_code))
                    .map_or(Life::Ended, Life::Running)
            }
            other => other,
        };
        if let Life::Running(_) = *life {
            // A loop is waiting in the interpreter now; a method only may be called again.
            let jobs = &mut self.queue.0.lock().jobs;
            if request.loop_header.is_some() {
                jobs.push_front((request, report, done))
            } else {
                jobs.push_back((request, report, done))
            }
            self.queue.1.notify_one();
        }
    }

    /// Abandons the queue, and waits for the compilation that is under way.
    pub fn stop(&self) {
        let life = std::mem::replace(&mut *self.life.lock(), Life::Ended);
        *self.queue.0.lock() = Queue {
            jobs: VecDeque::new(),
            is_stopped: true,
        };
        self.queue.1.notify_one();
        if let Life::Running(thread) = life
            && thread.thread().id() != std::thread::current().id()
        {
            // The compiler catches its own panics, and any other has been reported on standard
            // error.
            let _ = thread.join();
        }
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.stop();
    }
}

fn work(
    mut compiler: Result<Compiler, Declined>,
    (queue, changed): &(Mutex<Queue>, Condvar),
    names_code: bool,
) {
    // This is where `perf` looks. Several VMs of one process may append to it.
    let open = || {
        File::options()
            .create(true)
            .append(true)
            .open(format!("/tmp/perf-{}.map", std::process::id()))
            .ok()
    };
    let mut names = names_code.then(open).flatten();
    loop {
        let mut waiting = queue.lock();
        changed.wait_while(&mut waiting, |queue| {
            queue.jobs.is_empty() && !queue.is_stopped
        });
        let Some((request, mut report, done)) = waiting.jobs.pop_front() else {
            return;
        };
        drop(waiting);
        let started = Instant::now();
        let code = compiler
            .as_mut()
            .map_err(|why| why.clone())
            .and_then(|compiler| compiler.compile(request, &mut report));
        if let (Some(file), Ok(code)) = (&mut names, &code) {
            let entry = request
                .loop_header
                .map_or(String::new(), |pc| format!(" from {}", pc.0));
            let _ = file.write_all(
                format!(
                    "{:x} {:x} {}{entry}\n",
                    code.address(),
                    code.size(),
                    request.method
                )
                .as_bytes(),
            );
        }
        done(Finished {
            code,
            report,
            time: started.elapsed(),
        });
    }
}

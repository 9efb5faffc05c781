//! Starting, attaching and ending threads.

use std::cell::{Cell, RefCell};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU8, AtomicU32, AtomicUsize, Ordering::SeqCst};

use super::{Status, native_stack_bottom, stack_pointer};
use crate::class::load;
use crate::execution::{call, throw};
use crate::heap::{Mapping, layout};
use crate::object::Hashes;
use crate::{JResult, Ref, Thread, Vm};

/// The most threads that one VM runs at once.
pub const MAX_THREADS: usize = 10_000;
/// Native stack that Java frames leave free, for the runtime's own calls and for making a
/// `StackOverflowError`.
pub(super) const NATIVE_RESERVE: usize = 384 << 10;
/// The same for interpreter frames.
const FRAME_RESERVE: usize = 64 << 10;
const MIN_STACK: usize = 64 << 10;
const MAX_STACK: usize = 1 << 30;

/// A thread of the host that has joined a VM. Between calls of [`Attached::enter`] it holds nothing
/// up.
///
/// It may move from one OS thread to another between calls, and must be dropped before its VM.
pub struct Attached(Arc<Thread>);

impl Vm {
    /// Makes a Java thread for the host to run code on. Its `java.lang.Thread`, named `main`, is
    /// made on first use.
    ///
    /// # Errors
    ///
    /// If the VM has too many threads, or the host has no memory for a stack.
    pub fn attach(&'static self) -> Result<Attached, String> {
        // The VM does not wait for the host's threads, whatever their `java.lang.Thread` says.
        let thread = self.register(self.config.stack_size, true, Ref::NULL)?;
        thread.announce();
        Ok(Attached(thread))
    }

    /// The size of native stack that an OS thread needs in order to give Java code all of the
    /// configured stack.
    pub fn native_stack_size(stack_size: usize) -> usize {
        stack_size.max(MIN_STACK) + NATIVE_RESERVE + (128 << 10)
    }

    fn register(
        &'static self,
        stack_size: usize,
        is_daemon: bool,
        peer: Ref,
    ) -> Result<Arc<Thread>, String> {
        let frames = Mapping::new(stack_size.max(MIN_STACK) + FRAME_RESERVE, 0)
            .map_err(|error| format!("cannot reserve a stack of {stack_size} bytes: {error}"))?;
        let mut threads = self.world.threads.lock();
        let vacancy = threads.iter().position(Option::is_none);
        let index = vacancy.unwrap_or(threads.len());
        if index >= MAX_THREADS {
            return Err(format!("the limit of {MAX_THREADS} threads is reached"));
        }
        let id = index as u32 + 1;
        let thread = Arc::new_cyclic(|this| Thread {
            stack_limit: AtomicUsize::new(0),
            poll: AtomicU32::new(0),
            lock_word: id << layout::lock::OWNER_SHIFT,
            buffer_top: Cell::new(0),
            buffer_end: Cell::new(0),
            next_buffer_distance: Cell::new(0),
            next_buffer: Cell::new(None),
            kept_lock: Cell::new(Ref::NULL.into()),
            locks_kept: Cell::new(0),
            exception: Cell::default(),
            peer: Cell::new(peer),
            is_alone: AtomicBool::new(false),
            memory: self.heap.memory,
            vm: self,
            top_frame: Cell::new(std::ptr::null_mut()),
            frame_limit: Cell::new(frames.end() - FRAME_RESERVE),
            native_limit: Cell::new(0),
            windows: Default::default(),
            frames,
            transfer: std::array::from_fn(|_| Cell::default()),
            handles: RefCell::default(),
            deoptimised: Cell::default(),
            loading: RefCell::default(),
            making_error: Cell::new(false),
            compiler_wait: Default::default(),
            hashes: Hashes::new(self.next_serial()),
            standing: Default::default(),
            spins: Default::default(),
            cipher_keys: Default::default(),
            // A stop that is under way need not wait for it, and it cannot start until that ends.
            blocked: AtomicBool::new(true),
            aborting: AtomicBool::new(false),
            status: AtomicU8::new(Status::Runnable as u8),
            is_daemon,
            parker: Default::default(),
            this: this.clone(),
        });
        if index == threads.len() {
            threads.push(None);
        }
        threads[index] = Some(thread.clone());
        drop(threads);
        // This aborts it if the VM has halted.
        thread.clear_abort();
        Ok(thread)
    }

    fn unregister(&self, thread: &Thread) {
        let mut threads = self.world.threads.lock();
        threads[thread.id() as usize - 1] = None;
        self.world.stopped.notify_all();
        let only_daemons_remain = threads.iter().flatten().all(|other| other.is_daemon);
        if thread.is_daemon || !only_daemons_remain {
            return;
        }
        // One of them may be the host's, waiting for the program to finish.
        let daemons: Vec<_> = threads.iter().flatten().cloned().collect();
        drop(threads);
        for daemon in daemons {
            daemon.wake();
        }
    }

    /// Waits for the OS threads that the VM started, which must have been aborted.
    pub(crate) fn join_threads(&self) {
        // The lock is not held during a join, since the thread may be starting another.
        let next = || self.world.os_threads.lock().pop();
        while let Some(handle) = next() {
            // A thread that panicked has already said so on standard error.
            let _ = handle.join();
        }
    }
}

impl Attached {
    /// Runs `work` as this Java thread, on the calling OS thread. What it printed has been written
    /// when this returns.
    pub fn enter<T>(&mut self, work: impl FnOnce(&Thread) -> T) -> T {
        let result = self.0.run(self.0.vm.config.stack_size, work);
        self.0.vm.stdio.flush();
        result
    }

    /// A handle through which another thread can abort this one.
    pub fn shared(&self) -> Arc<Thread> {
        self.0.clone()
    }
}

impl Drop for Attached {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            self.enter(Thread::forget_peer);
        }
        self.0.vm.unregister(&self.0);
    }
}

impl Thread {
    fn run<T>(&self, stack_size: usize, work: impl FnOnce(&Thread) -> T) -> T {
        struct Leave<'t>(&'t Thread);
        impl Drop for Leave<'_> {
            fn drop(&mut self) {
                self.0.enter_blocked();
            }
        }
        self.leave_blocked();
        let _leave = Leave(self);
        let wanted = stack_pointer().saturating_sub(stack_size.max(MIN_STACK));
        self.set_native_limit(wanted.max(native_stack_bottom() + NATIVE_RESERVE));
        work(self)
    }

    /// Lets this thread take locks with plain stores, if the VM has no other.
    ///
    /// Another can then come in two ways. This thread starts it, and first clears its own flag; or
    /// the host attaches it, and it [announces](Thread::announce) itself.
    pub(crate) fn note_if_alone(&self) {
        let threads = self.vm.world.threads.lock();
        if threads.iter().flatten().nth(1).is_none() {
            self.is_alone.store(true, SeqCst);
        }
    }

    /// What a newly attached thread does before it uses any object.
    fn announce(&self) {
        self.note_if_alone();
        let is_mistaken = |other: &Thread| other.id() != self.id() && other.is_alone.load(SeqCst);
        if self.vm.threads().iter().any(|other| is_mistaken(other)) {
            // No safepoint lies between a look at the flag and the store that relies on it.
            self.leave_blocked();
            self.stop_the_world(|world| {
                for other in world.threads() {
                    other.is_alone.store(false, SeqCst);
                }
            });
            self.enter_blocked();
        }
    }

    /// Starts an OS thread that runs a `java.lang.Thread`. A stack size of 0 means the configured
    /// one.
    pub fn start_thread(&self, peer: Ref, stack_size: usize, is_daemon: bool) -> JResult<()> {
        let vm = self.vm;
        let stack_size = match stack_size {
            0 => vm.config.stack_size,
            asked => asked.min(MAX_STACK),
        };
        let refuse = |why: String| {
            let message = format!("cannot start a thread: {why}");
            throw::new(self, "java/lang/OutOfMemoryError", message)
        };
        let thread = vm.register(stack_size, is_daemon, peer).map_err(refuse)?;
        self.is_alone.store(false, SeqCst);
        self.set_peer_id(peer, thread.id());
        let child = thread.clone();
        let body = move || {
            child.run(stack_size, |child| {
                // `runThread` deals with what `run` throws; what escapes from its own handler is
                // dropped, as in Java.
                let _ = child.call_on_peer("runThread", "()V", &[]);
                child.forget_peer();
            });
            vm.unregister(&child);
        };
        let builder = std::thread::Builder::new()
            .name("dexlift-java".into())
            .stack_size(Vm::native_stack_size(stack_size));
        match builder.spawn(body) {
            Ok(handle) => {
                let mut handles = vm.world.os_threads.lock();
                handles.retain(|handle| !handle.is_finished());
                handles.push(handle);
                Ok(())
            }
            Err(error) => {
                self.set_peer_id(peer, 0);
                vm.unregister(&thread);
                Err(refuse(error.to_string()))
            }
        }
    }

    /// What follows `main`: ends this thread's Java life, waits for every other that is not a
    /// daemon, and runs the shutdown hooks.
    pub fn finish_program(&self) -> JResult<()> {
        if !self.peer.get().is_null() {
            self.call_on_peer("exit", "()V", &[])?;
            self.forget_peer();
        }
        while self.vm.threads().iter().any(|thread| !thread.is_daemon) {
            self.doze(None)?;
        }
        // No hook can have been added unless the class was used.
        const RUNTIME: &str = "Ljava/lang/Runtime;";
        if self.vm.boot_loader().loaded(RUNTIME).is_some() {
            let run_hooks = load::core_method(self, RUNTIME, "runShutdownHooks", "()V")?;
            call::method(self, run_hooks, &[])?;
        }
        Ok(())
    }
}

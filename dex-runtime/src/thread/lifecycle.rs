//! Starting, attaching and ending threads.

use std::cell::{Cell, RefCell};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU8, AtomicU32, AtomicUsize};

use super::{Status, stack_pointer};
use crate::heap::Mapping;
use crate::{JResult, Ref, Thread, Value, Vm, layout};

/// The most threads that one VM runs at once.
pub const MAX_THREADS: usize = 10_000;
/// Native stack that Java frames leave free, for the runtime's own calls and for making a
/// `StackOverflowError`.
pub(super) const NATIVE_RESERVE: usize = 384 << 10;
/// The same for interpreter frames.
const FRAME_RESERVE: usize = 64 << 10;
const MIN_STACK: usize = 64 << 10;
const THREAD: &str = "Ljava/lang/Thread;";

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
        self.register(self.config.stack_size, true, Ref::NULL)
            .map(Attached)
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
        let index = threads
            .iter()
            .position(Option::is_none)
            .unwrap_or(threads.len());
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
            exception: Cell::default(),
            peer: Cell::new(peer),
            memory: self.heap.memory,
            vm: self,
            top_frame: Cell::new(std::ptr::null_mut()),
            frame_limit: Cell::new(frames.end() - FRAME_RESERVE),
            native_limit: Cell::new(0),
            frames,
            transfer: std::array::from_fn(|_| Cell::default()),
            handles: RefCell::default(),
            deoptimised: Cell::default(),
            loading: RefCell::default(),
            making_error: Cell::new(false),
            compiler_wait: Default::default(),
            hash_state: Cell::new(self.next_serial().wrapping_mul(0x9E37_79B9) | 1),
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
        thread.clear_abort();
        Ok(thread)
    }

    fn unregister(&self, thread: &Thread) {
        let mut threads = self.world.threads.lock();
        threads[thread.id() as usize - 1] = None;
        self.world.changed.notify_all();
        let others: Vec<_> = threads
            .iter()
            .flatten()
            .filter(|other| other.is_daemon)
            .cloned()
            .collect();
        let was_last = !thread.is_daemon && others.len() == threads.iter().flatten().count();
        drop(threads);
        if was_last {
            others.iter().for_each(|other| other.wake());
        }
    }

    /// Waits for the OS threads that the VM started, which must have been aborted.
    pub(crate) fn join_threads(&self) {
        while let Some(handle) = { self.world.os_threads.lock().pop() } {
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

    /// The `java.lang.Thread` of this thread.
    pub fn peer(&self) -> JResult<Ref> {
        if self.peer.get().is_null() {
            let constructor = self.core_method(THREAD, "<init>", "(Ljava/lang/String;ZI)V")?;
            let name = self.root(self.new_string("main")?);
            if self.peer.get().is_null() {
                self.peer.set(self.allocate_instance(constructor.class())?);
                self.memory.set_field(
                    self.peer.get(),
                    self.vm.known().thread_id,
                    (self.id() as i32).into(),
                );
                self.call(
                    constructor,
                    &[self.peer.get().into(), name.value(), false.into(), 0.into()],
                )?;
            }
        }
        Ok(self.peer.get())
    }

    /// The thread behind a `java.lang.Thread`, while that is alive.
    pub fn thread_of(&self, peer: Ref) -> Option<Arc<Thread>> {
        self.vm
            .thread(self.memory.get_field(peer, self.vm.known().thread_id).int() as u32)
    }

    /// Starts an OS thread that runs a `java.lang.Thread`. A stack size of 0 means the configured
    /// one.
    pub fn start_thread(&self, peer: Ref, stack_size: usize, is_daemon: bool) -> JResult<()> {
        let vm = self.vm;
        let stack_size = if stack_size == 0 {
            vm.config.stack_size
        } else {
            stack_size.min(1 << 30)
        };
        let refuse = |why: String| {
            self.throw(
                "java/lang/OutOfMemoryError",
                format!("cannot start a thread: {why}"),
            )
        };
        let thread = vm.register(stack_size, is_daemon, peer).map_err(refuse)?;
        self.memory
            .set_field(peer, vm.known().thread_id, (thread.id() as i32).into());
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
        match std::thread::Builder::new()
            .name("dexlift-java".into())
            .stack_size(Vm::native_stack_size(stack_size))
            .spawn(body)
        {
            Ok(handle) => {
                let mut handles = vm.world.os_threads.lock();
                handles.retain(|handle| !handle.is_finished());
                handles.push(handle);
                Ok(())
            }
            Err(error) => {
                self.memory.set_field(peer, vm.known().thread_id, Value(0));
                vm.unregister(&thread);
                Err(refuse(error.to_string()))
            }
        }
    }

    fn call_on_peer(&self, name: &str, signature: &str, rest: &[Ref]) -> JResult<Value> {
        let rest: Vec<_> = rest.iter().map(|&object| self.root(object)).collect();
        let method = self.core_method(THREAD, name, signature)?;
        let mut args = vec![self.peer()?.into()];
        args.extend(rest.iter().map(crate::Local::value));
        self.call(method, &args)
    }

    /// Marks the `java.lang.Thread` as ended, and wakes those that join it.
    fn forget_peer(&self) {
        self.take_exception();
        if !self.peer.get().is_null() {
            let locked = self.monitor_enter(self.peer.get()).is_ok();
            self.memory
                .set_field(self.peer.get(), self.vm.known().thread_id, Value(0));
            if locked {
                // Neither can fail while the lock is held.
                let _ = self
                    .notify(self.peer.get(), true)
                    .and_then(|()| self.monitor_exit(self.peer.get()));
            }
            self.peer.take();
        }
    }

    /// Hands the pending exception to this thread's uncaught-exception handler.
    pub fn dispatch_uncaught(&self) {
        let exception = self.take_exception();
        if !exception.is_null() {
            // As in Java, what the handler throws is dropped.
            let _ = self.call_on_peer(
                "dispatchUncaughtException",
                "(Ljava/lang/Throwable;)V",
                &[exception],
            );
            self.take_exception();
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
        if self
            .vm
            .boot_loader()
            .loaded("Ljava/lang/Runtime;")
            .is_some()
        {
            self.call(
                self.core_method("Ljava/lang/Runtime;", "runShutdownHooks", "()V")?,
                &[],
            )?;
        }
        Ok(())
    }
}

/// The lowest address of the calling OS thread's stack.
fn native_stack_bottom() -> usize {
    thread_local! {
        static BOTTOM: usize = {
            let mut attributes = std::mem::MaybeUninit::uninit();
            let (mut bottom, mut size) = (std::ptr::null_mut(), 0);
            // SAFETY: the attributes are read and destroyed only if the first call has filled them
            // in.
            unsafe {
                if libc::pthread_getattr_np(libc::pthread_self(), attributes.as_mut_ptr()) == 0 {
                    libc::pthread_attr_getstack(attributes.as_ptr(), &mut bottom, &mut size);
                    libc::pthread_attr_destroy(attributes.as_mut_ptr());
                }
            }
            bottom as usize
        };
    }
    BOTTOM.with(|bottom| *bottom)
}

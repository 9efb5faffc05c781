//! Java threads: the state that each has, and how they stop for each other.

mod bell;
mod compiler_wait;
mod errands;
mod handles;
pub mod idle;
mod lifecycle;
mod parking;
mod peer;
mod safepoint;
mod spinning;
pub mod stack;

use std::cell::{Cell, RefCell};
use std::mem::offset_of;
use std::sync::atomic::{AtomicBool, AtomicU8, AtomicU32, AtomicUsize, Ordering};
use std::sync::{Arc, Weak};

pub use errands::Errand;
pub use handles::Local;
pub use lifecycle::{Attached, MAX_THREADS};
pub use parking::Status;
use parking_lot::Mutex;
pub use safepoint::Stopped;
pub(crate) use safepoint::World;
use stack::Frame;

use crate::execution::compiled::ResumeFrame;
use crate::execution::throw;
use crate::heap::{Mapping, layout};
use crate::host::Windows;
use crate::object::{Hashes, Standing};
use crate::{JResult, Memory, Ref, Thrown, Value, Vm};

/// Offsets of what compiled code reads and writes in a [`Thread`].
pub mod offsets {
    use super::{Thread, offset_of};

    /// The lowest stack pointer that a method may start with; all ones while the thread is wanted
    /// at a safepoint.
    pub const STACK_LIMIT: i32 = offset_of!(Thread, stack_limit) as i32;
    /// Non-zero while the thread is wanted at a safepoint.
    pub const POLL: i32 = offset_of!(Thread, poll) as i32;
    /// The lock word of an object that this thread has locked once.
    pub const LOCK_WORD: i32 = offset_of!(Thread, lock_word) as i32;
    /// A byte that is non-zero only while the VM has no other thread that may use a lock word.
    pub const IS_ALONE: i32 = offset_of!(Thread, is_alone) as i32;
    /// The object whose lock optimised code has left but not yet released, or null, as 64 bits.
    pub const KEPT_LOCK: i32 = offset_of!(Thread, kept_lock) as i32;
    /// How often it could have done that, modulo 2 to the 32.
    pub const LOCKS_KEPT: i32 = offset_of!(Thread, locks_kept) as i32;
    /// The next free offset in the allocation buffer, as 64 bits.
    pub const BUFFER_TOP: i32 = offset_of!(Thread, buffer_top) as i32;
    /// The end of the allocation buffer, as 64 bits.
    pub const BUFFER_END: i32 = offset_of!(Thread, buffer_end) as i32;
    /// How far beyond that buffer the thread's next one lies, or 0, as 64 bits.
    pub const NEXT_BUFFER_DISTANCE: i32 = offset_of!(Thread, next_buffer_distance) as i32;
    /// The pending exception.
    pub const EXCEPTION: i32 = offset_of!(Thread, exception) as i32;
    /// The `java.lang.Thread`, or null until it is asked for.
    pub const PEER: i32 = offset_of!(Thread, peer) as i32;
    /// Values on their way between compiled code and a callee or helper, eight bytes each.
    pub const TRANSFER: i32 = offset_of!(Thread, transfer) as i32;
    /// The thread's [`Windows`](crate::host::Windows).
    pub const WINDOWS: i32 = offset_of!(Thread, windows) as i32;
}

/// How many values [`offsets::TRANSFER`] holds: more than any method has parameters.
pub const TRANSFER_SIZE: usize = 256;

/// A thread that can run Java code in one VM.
#[repr(C)]
pub struct Thread {
    stack_limit: AtomicUsize,
    poll: AtomicU32,
    pub(crate) lock_word: u32,
    buffer_top: Cell<u64>,
    buffer_end: Cell<u64>,
    next_buffer_distance: Cell<u64>,
    exception: Cell<Ref>,
    peer: Cell<Ref>,
    pub(crate) kept_lock: Cell<Value>,
    locks_kept: Cell<u32>,
    is_alone: AtomicBool,
    /// The VM's region.
    pub memory: Memory,
    /// The VM.
    pub vm: &'static Vm,
    top_frame: Cell<*mut Frame>,
    /// No frame may end past this address.
    frame_limit: Cell<usize>,
    /// The value of `stack_limit` when no safepoint is wanted.
    native_limit: Cell<usize>,
    frames: Mapping,
    pub(crate) transfer: [Cell<Value>; TRANSFER_SIZE],
    pub(crate) windows: Windows,
    handles: RefCell<handles::Locals>,
    /// The start of the buffer that it has taken ahead, which is not yet zeroed.
    next_buffer: Cell<Option<u32>>,
    /// The frames that a deoptimised loop hands back to the interpreter that entered it.
    pub(crate) deoptimised: Cell<Vec<ResumeFrame>>,
    /// The classes being loaded, outermost first, with their loaders' ids.
    pub(crate) loading: RefCell<Vec<(u32, Box<str>)>>,
    /// Whether a `StackOverflowError` or `OutOfMemoryError` is being made, on the reserves.
    making_error: Cell<bool>,
    pub(crate) hashes: Hashes,
    pub(crate) standing: Standing,
    spins: spinning::Spins,
    pub(crate) cipher_keys: RefCell<dex_crypto::block::KeyCache>,
    /// Set while the thread touches no object, so that a collection need not wait for it.
    blocked: AtomicBool,
    aborting: AtomicBool,
    status: AtomicU8,
    is_daemon: bool,
    parker: parking::Parker,
    compiler_wait: Mutex<compiler_wait::CompilerWait>,
    this: Weak<Thread>,
}

// SAFETY: the cells are used only by the thread itself while it runs, or by another that holds a
// `Stopped`, which proves that this one does not. Other threads otherwise use only the atomics and
// what has a lock.
unsafe impl Sync for Thread {}
// SAFETY: as above; the frame pointer points into `frames`, which the thread owns.
unsafe impl Send for Thread {}

impl Thread {
    /// The thread's number in its VM, from 1. Numbers are reused.
    pub fn id(&self) -> u32 {
        self.lock_word >> layout::lock::OWNER_SHIFT
    }

    /// A handle through which another thread can wake or abort this one.
    pub fn shared(&self) -> Arc<Thread> {
        self.this
            .upgrade()
            .expect("a thread that is borrowed is alive")
    }

    /// The thread's transfer area.
    #[inline]
    pub fn transfer(&self) -> &[Cell<Value>] {
        &self.transfer
    }

    /// The pending exception; null if there is none, or if the thread is being aborted.
    #[inline]
    pub fn exception(&self) -> Ref {
        self.exception.get()
    }

    /// Clears and returns the pending exception.
    #[inline]
    pub fn take_exception(&self) -> Ref {
        self.exception.take()
    }

    /// Whether the pending exception is an instance of the library class with this descriptor.
    pub fn is_throwing(&self, descriptor: &str) -> bool {
        let class = self.vm.boot_loader().loaded(descriptor);
        class.is_some_and(|class| self.memory.is_instance(self.exception(), class))
    }

    /// Makes an exception, which must not be null, the pending one.
    #[inline]
    pub fn throw_object(&self, exception: Ref) -> Thrown {
        self.exception.set(exception);
        Thrown
    }

    #[inline]
    pub(crate) fn allocation_buffer(&self) -> (u64, u64) {
        (self.buffer_top.get(), self.buffer_end.get())
    }

    #[inline]
    pub(crate) fn set_allocation_buffer(&self, top: u64, end: u64) {
        self.buffer_top.set(top);
        self.buffer_end.set(end);
    }

    /// Notes which buffer, if any, will follow the one that starts at `current`.
    pub(crate) fn set_next_buffer(&self, current: u32, next: Option<u32>) {
        self.next_buffer.set(next);
        let distance = next.map_or(0, |next| next - current);
        self.next_buffer_distance.set(distance.into());
    }

    pub(crate) fn next_buffer(&self) -> Option<u32> {
        self.next_buffer.get()
    }

    /// Gives up all of eden that the thread has taken.
    pub(crate) fn drop_allocation_buffers(&self) {
        self.set_allocation_buffer(0, 0);
        self.set_next_buffer(0, None);
    }

    pub(crate) fn is_making_error(&self) -> bool {
        self.making_error.get()
    }

    /// Throws `StackOverflowError` if the native stack is nearly used up. Code that recurses calls
    /// this.
    #[inline]
    pub fn check_stack(&self) -> JResult<()> {
        if stack_pointer() < self.native_limit.get() {
            Err(throw::stack_overflow(self))
        } else {
            Ok(())
        }
    }

    /// What compiled code does when its stack pointer is below [`offsets::STACK_LIMIT`].
    pub fn answer_stack_check(&self) -> JResult<()> {
        self.answer_poll()?;
        self.check_stack()
    }

    /// Runs `make` with the reserves of both stacks and of the heap.
    pub(crate) fn with_reserves<T>(&self, make: impl FnOnce() -> T) -> T {
        let native = self.native_limit.get();
        let frames = self.frame_limit.get();
        self.making_error.set(true);
        self.frame_limit.set(self.frames.end());
        self.set_native_limit(native - lifecycle::NATIVE_RESERVE / 2);
        let made = make();
        self.set_native_limit(native);
        self.frame_limit.set(frames);
        self.making_error.set(false);
        made
    }

    fn set_native_limit(&self, limit: usize) {
        let previous = self.native_limit.replace(limit);
        // If this fails a safepoint is wanted, and reaching it installs the new limit.
        let _ =
            self.stack_limit
                .compare_exchange(previous, limit, Ordering::SeqCst, Ordering::SeqCst);
    }

    /// Replaces each reference that the thread holds with what `visit` makes of it.
    pub(crate) fn visit_roots(&self, _proof: &Stopped, visit: &mut impl FnMut(Ref) -> Ref) {
        debug_assert_eq!(self.kept_lock.get().0, 0, "a lock is kept at a safepoint");
        for cell in [&self.exception, &self.peer] {
            if !cell.get().is_null() {
                cell.set(visit(cell.get()));
            }
        }
        self.handles.borrow_mut().visit(visit);
        self.visit_frames(visit);
    }
}

/// Roughly where the native stack has reached.
#[inline(always)]
fn stack_pointer() -> usize {
    let marker = std::mem::MaybeUninit::<u8>::uninit();
    marker.as_ptr() as usize
}

/// The lowest address of the calling OS thread's stack.
fn native_stack_bottom() -> usize {
    thread_local! {
        static BOTTOM: usize = {
            let mut attributes = std::mem::MaybeUninit::uninit();
            let mut bottom = std::ptr::null_mut();
            let mut size = 0;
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

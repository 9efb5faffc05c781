//! Making and dropping a VM.

use std::ptr::NonNull;

use super::{Config, Halt, Vm};
use crate::execution::engine::Interpreter;
use crate::heap::Heap;
use crate::host::jdk::Jdk;

/// Owns a [`Vm`]. Dropping it stops the VM's threads, and returns their memory and code.
pub struct OwnedVm(NonNull<Vm>);

// SAFETY: it is a box of a `Vm`, which is `Send` and `Sync`; the pointer only keeps its address
// fixed.
unsafe impl Send for OwnedVm where Vm: Send + Sync {}
// SAFETY: as above.
unsafe impl Sync for OwnedVm where Vm: Send + Sync {}

impl OwnedVm {
    /// Boots a VM.
    ///
    /// # Errors
    ///
    /// If the host has no address space for the heap, or the heap or stack is too small to start
    /// in.
    pub fn new(
        config: Config,
        jdk: Option<Jdk>,
        interpreter: Box<dyn Interpreter>,
    ) -> Result<OwnedVm, String> {
        let heap = Heap::new(config.max_heap)
            .map_err(|error| format!("cannot reserve the heap: {error}"))?;
        let vm = Box::new(Vm::new(config, jdk, interpreter, heap));
        let owner = OwnedVm(NonNull::from(Box::leak(vm)));
        // SAFETY: booting is done by this crate, and leaves its references in the VM itself.
        unsafe { owner.get() }.boot()?;
        Ok(owner)
    }

    /// The VM. This is the only way to it, and so to its threads, its classes and its heap.
    ///
    /// # Safety
    ///
    /// The lifetime stands for the VM's own, as does that of every `&'static` that is reached from
    /// here. None of those, and no [`Thread`](crate::Thread) or [`Memory`](crate::Memory), may be
    /// used once the owner is dropped, or with another VM.
    ///
    /// The caller also takes on the invariant of [`Memory`](crate::Memory), for every reference and
    /// value that it gives to the VM. It may use a thread only while it runs as that thread, except
    /// where a method says that any thread may call it.
    #[inline]
    pub unsafe fn get(&self) -> &'static Vm {
        // SAFETY: the VM is freed only by `drop`, after its own threads have ended.
        unsafe { self.0.as_ref() }
    }
}

impl Drop for OwnedVm {
    fn drop(&mut self) {
        // SAFETY: the reference is not used after the VM is freed, below.
        let vm = unsafe { self.get() };
        vm.halt(Halt::Stopped);
        vm.join_threads();
        if let Some(tiering) = vm.tiering.get() {
            tiering.shut_down();
        }
        // SAFETY: it came from a box, and no thread is left that uses it.
        drop(unsafe { Box::from_raw(self.0.as_ptr()) });
    }
}

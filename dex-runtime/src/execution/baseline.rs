//! What the runtime knows of baseline code.
//!
//! Its frames lie on the native stack, and hold a method's registers as the interpreter's do. Every
//! version of a method's code keeps them in the same place, so a frame can go on in a later one.

use std::num::NonZeroUsize;
use std::sync::atomic::AtomicU32;

use dex_format::ir::Pc;

use crate::execution::compiled::{CodeEntry, LoopEntry};
use crate::{Method, MethodRef, Value, Vm};

/// All code starts at a multiple of this, so no two pieces of it share such a stretch of addresses.
pub const CODE_ALIGNMENT: usize = 64;

/// How many of a frame's values baseline code keeps copies of, in the processor's registers.
pub const CACHED_REGISTERS: usize = 5;

/// Why baseline code has made a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// The instruction is a call, and its callee is running.
    Call,
    /// That callee has thrown.
    Threw,
    /// The method has been entered, and the thread is polled, the stack is full or the countdown
    /// has ended.
    Entry,
    /// The same, at the top of a loop.
    Loop,
    /// The instruction has a case that no baseline code handles.
    Rare,
    /// The instruction has a case that it did not have when it was compiled.
    Unforeseen,
    /// The frame is new, and takes over a loop from the interpreter.
    TakeOver,
}

/// A call in baseline code, during which the collector may run or the stack be traced.
#[derive(Clone, Copy)]
pub struct Stop {
    /// The return address, from the start of the code.
    pub offset: u32,
    /// The frame's registers are as they are before this instruction.
    pub pc: Pc,
    /// What the call is for.
    pub reason: Reason,
}

/// Where the code of an instruction starts, and what it expects in the processor's registers.
#[derive(Clone, Copy)]
pub struct ResumePoint {
    /// From the start of the code.
    pub offset: u32,
    /// The slot that each is a copy of, or [`ResumePoint::NO_SLOT`].
    pub cached: [u8; CACHED_REGISTERS],
}

impl ResumePoint {
    /// Says that a register holds nothing.
    pub const NO_SLOT: u8 = u8::MAX;
}

/// One version of a method's baseline code.
pub struct BaselineCode {
    /// The method.
    pub method: MethodRef,
    /// Where the code starts, and is called.
    pub start: NonZeroUsize,
    /// Its size in bytes.
    pub size: usize,
    /// The size of its frames. What it has inlined takes room below the registers.
    pub frame_bytes: u32,
    /// The offset at which it takes over from the interpreter, if it has a loop.
    pub take_over: Option<u32>,
    /// In the order of their offsets.
    pub stops: Box<[Stop]>,
    /// One for each instruction.
    pub resume_points: Box<[ResumePoint]>,
    /// How many more unforeseen cases it may meet before the policy hears of them.
    pub patience: AtomicU32,
}

impl BaselineCode {
    /// Lets the runtime walk this code's frames, and sends the method's calls to it unless there is
    /// optimised code. It must not race with another change to the method's code.
    ///
    /// # Safety
    ///
    /// The code must be that of the method, as this module describes it, in the VM's code cache.
    pub unsafe fn install(&'static self, vm: &Vm) {
        vm.code.add_baseline(self);
        let replaces_nothing_better = self.method.optimised().is_none();
        self.method.baseline.set(self);
        if replaces_nothing_better {
            self.method.forget_compiled(vm);
        }
    }

    /// The call that returns to an address in this code.
    #[inline]
    pub fn stop(&self, return_address: usize) -> Option<Stop> {
        let offset = (return_address - self.start.get()) as u32;
        let index = self.stops.binary_search_by_key(&offset, |stop| stop.offset);
        index.ok().map(|index| self.stops[index])
    }

    /// The first register of one of its frames. The last lies just below the frame pointer.
    #[inline]
    pub fn registers(&self, frame_pointer: usize) -> *mut Value {
        let body = self.method.verified_body();
        let count = body.expect("compiled code is verified").code.registers;
        (frame_pointer as *mut Value).wrapping_sub(count.into())
    }

    /// The way in for an interpreted frame that is at the target of a back edge.
    pub fn loop_entry(&self, header: Pc) -> Option<LoopEntry> {
        let address = self.start.checked_add(self.take_over? as usize)?;
        // SAFETY: only installed code is reached from a method, and it can take over anywhere.
        match unsafe { CodeEntry::new(self.method, Some(header), address) } {
            CodeEntry::Loop(entry) => Some(entry),
            CodeEntry::Method(_) => None,
        }
    }
}

impl Method {
    /// The latest version of its baseline code.
    #[inline]
    pub fn baseline(&self) -> Option<&'static BaselineCode> {
        self.baseline.get()
    }
}

//! What the two compilers of dexlift share: memory for machine code, and the ways between that code
//! and Rust. The latter, and all of the baseline compiler's code, come from a small assembler.
//!
//! | Module | Its job |
//! |---|---|
//! | [`op`], `listing` | The assembler's operations, which are the same on every processor |
//! | `x86_64`, `aarch64` | From operations to bytes |
//! | `code_memory` | Memory that is written at one address and run at another |
//! | `stubs`, `uncompiled` | From Rust to compiled code, and back for a method that has none |
//! | [`routines`] | Rust functions that both kinds of compiled code call directly |
//!
//! This crate is internal to dexlift: its items may change in any release.
#![doc(hidden)]

mod aarch64;
mod code_memory;
mod listing;
pub mod op;
pub mod routines;
mod stubs;
mod uncompiled;
mod x86_64;

use std::io;
use std::ops::Range;

pub use code_memory::CodeMemory;
use dex_runtime::Vm;
use dex_runtime::execution::baseline::CODE_ALIGNMENT;
use op::{Convention, Function, Label};

const IS_X86_64: bool = cfg!(target_arch = "x86_64");

/// What each register is for on this processor.
pub const REGISTERS: Convention = if IS_X86_64 {
    x86_64::CONVENTION
} else {
    aarch64::CONVENTION
};

/// The machine code of a function. It may be put at any address.
pub struct Assembled {
    /// The code.
    pub bytes: Vec<u8>,
    offsets: Vec<u32>,
}

impl Assembled {
    /// Where in the code a label was bound.
    pub fn offset(&self, label: Label) -> u32 {
        self.offsets[label.index()]
    }
}

/// All the machine code of one VM.
pub struct CodeCache {
    /// Where the code is.
    pub memory: CodeMemory,
    heap_base: usize,
    interface_miss: usize,
}

impl CodeCache {
    /// Reserves room for `limit` bytes of code, and gives the VM its ways into and out of that. A
    /// VM may have only one.
    ///
    /// # Errors
    ///
    /// If the host gives no executable memory, or the limit is too low for anything.
    pub fn new(vm: &'static Vm, limit: usize, for_perf: bool) -> io::Result<&'static CodeCache> {
        if !IS_X86_64 && !cfg!(target_arch = "aarch64") {
            return Err(io::Error::other("there is no compiler for this processor"));
        }
        let memory = CodeMemory::new(limit.max(1), for_perf)
            .map_err(|error| io::Error::other(format!("no executable memory: {error}")))?;
        let mut cache = CodeCache {
            memory,
            heap_base: vm.heap.memory.base(),
            interface_miss: 0,
        };
        cache.interface_miss = stubs::interface_miss(&cache)?;
        let cache = vm.arena.keep(cache);
        stubs::install(vm, cache)?;
        Ok(cache)
    }

    /// The address of what stands in for the code of an interface method whose receiver has no
    /// entry for it yet.
    pub fn interface_miss(&self) -> usize {
        self.interface_miss
    }

    /// Turns operations into machine code.
    ///
    /// # Errors
    ///
    /// If a branch is too long for the processor.
    pub fn assemble(&self, function: &Function) -> io::Result<Assembled> {
        if IS_X86_64 {
            Ok(x86_64::assemble(function, self.heap_base))
        } else {
            aarch64::assemble(function, self.heap_base)
        }
    }

    /// Returns where any thread may now run some code.
    ///
    /// # Errors
    ///
    /// If the cache is full, or the code cannot be made safe to run.
    pub fn install(&self, code: &Assembled) -> io::Result<Range<usize>> {
        self.memory.add(&code.bytes, CODE_ALIGNMENT)
    }
}

//! Memory for machine code.
//!
//! It is one file in memory, mapped twice: writable at one address and executable at another, so that no page is ever
//! both, and adding code never disturbs a thread that runs the code beside it. Calls within it are relative, and so
//! mean the same in both views.

use std::fs::File;
use std::io;
use std::ops::Range;
use std::os::fd::FromRawFd;

use cranelift_jit::{BranchProtection, JITMemoryKind, JITMemoryProvider};
use memmap2::{Mmap, MmapOptions, MmapRaw};

/// Both views.
pub struct CodeMemory {
    writable: MmapRaw,
    executable: Mmap,
}

impl CodeMemory {
    pub fn new(size: usize) -> io::Result<CodeMemory> {
        // SAFETY: the name is a C string.
        let descriptor = unsafe { libc::memfd_create(c"dexlift-code".as_ptr(), libc::MFD_CLOEXEC) };
        if descriptor < 0 {
            return Err(io::Error::last_os_error());
        }
        // SAFETY: the descriptor is new, and nothing else owns it.
        let file = unsafe { File::from_raw_fd(descriptor) };
        file.set_len(size as u64)?;
        // SAFETY: no other process can reach the file, and this view is only executed, never read as Rust data.
        let executable = unsafe { MmapOptions::new().map_exec(&file) }?;
        Ok(CodeMemory { writable: MmapRaw::map_raw(&file)?, executable })
    }

    /// Makes code that has been written at `written` ready to run, and returns where it runs.
    pub fn publish(&self, written: *const u8, size: usize) -> Range<usize> {
        let start = written as usize - self.writable.as_ptr() as usize + self.executable.as_ptr() as usize;
        if !cfg!(target_arch = "x86_64") {
            unsafe extern "C" {
                fn __clear_cache(start: usize, end: usize);
            }
            // SAFETY: the range is mapped.
            unsafe { __clear_cache(start, start + size) };
        }
        start..start + size
    }
}

/// Hands out the writable view to Cranelift, one function after another.
pub struct Packer {
    pub memory: &'static CodeMemory,
    pub used: usize,
}

impl JITMemoryProvider for Packer {
    fn allocate(&mut self, size: usize, align: u64, _kind: JITMemoryKind) -> io::Result<*mut u8> {
        let (start, limit) = (self.used.next_multiple_of(align as usize), self.memory.writable.len());
        if start + size > limit {
            return Err(io::Error::other(format!("the code cache is full, at its limit of {limit} bytes")));
        }
        self.used = start + size;
        Ok(self.memory.writable.as_mut_ptr().wrapping_add(start))
    }

    /// The VM's arena unmaps the memory, once no thread can be in it.
    unsafe fn free_memory(&mut self) {}

    /// Protections never change; [`CodeMemory::publish`] sees to the caches.
    fn finalize(&mut self, _protection: BranchProtection) -> cranelift_module::ModuleResult<()> {
        Ok(())
    }
}

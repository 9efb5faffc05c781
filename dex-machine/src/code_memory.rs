//! Memory for machine code.
//!
//! It is one file in memory, mapped twice: writable at one address and executable at another, so
//! that no page is ever both, and adding code never disturbs a thread that runs the code beside it.
//! Calls within it are relative, and so mean the same in both views.

use std::fs::File;
use std::io;
use std::ops::Range;
use std::os::fd::{AsRawFd, FromRawFd};
use std::ptr::null_mut;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

const EXECUTABLE: libc::c_int = libc::PROT_READ | libc::PROT_EXEC;

/// Each time that this much code has been added, the writable view lets go of its pages.
const RELEASE_STEP: usize = 256 << 10;

/// Memory for code, which any thread may add to.
pub struct CodeMemory {
    writable: usize,
    executable: usize,
    size: usize,
    used: AtomicUsize,
}

impl CodeMemory {
    /// `perf` takes names from a map only for memory with no file behind it, which `for_perf` asks
    /// for. That needs a use of `mremap` that emulators lack.
    pub(crate) fn new(size: usize, for_perf: bool) -> io::Result<CodeMemory> {
        let file = if for_perf {
            None
        } else {
            Some(memory_file(size)?)
        };
        let writable = map_shared(file.as_ref(), size, libc::PROT_READ | libc::PROT_WRITE)?;
        // If a later step fails, dropping this unmaps the views that it has so far.
        let mut memory = CodeMemory {
            writable,
            executable: 0,
            size,
            used: AtomicUsize::new(0),
        };
        match &file {
            Some(file) => memory.executable = map_shared(Some(file), size, EXECUTABLE)?,
            None => memory.remap_executable()?,
        }
        Ok(memory)
    }

    /// Makes the executable view of memory that has no file to be mapped again.
    fn remap_executable(&mut self) -> io::Result<()> {
        // SAFETY: with an old size of zero, `mremap` leaves the mapping and makes a second view.
        let view = unsafe { libc::mremap(self.writable as _, 0, self.size, libc::MREMAP_MAYMOVE) };
        self.executable = mapped_address(view)?;
        // SAFETY: that view is ours to protect.
        match unsafe { libc::mprotect(view, self.size, EXECUTABLE) } {
            0 => Ok(()),
            _ => Err(io::Error::last_os_error()),
        }
    }

    /// Every address at which code may run.
    pub(crate) fn range(&self) -> Range<usize> {
        self.executable..self.executable + self.size
    }

    /// Takes room for code, and returns where to write it.
    ///
    /// # Errors
    ///
    /// If there is none left.
    pub fn reserve(&self, size: usize, alignment: usize) -> io::Result<*mut u8> {
        let end_after = |used: usize| {
            let end = used.next_multiple_of(alignment) + size;
            (end <= self.size).then_some(end)
        };
        let Ok(used) = self.used.fetch_update(Relaxed, Relaxed, end_after) else {
            let limit = self.size;
            return Err(io::Error::other(format!(
                "the code cache is full, at its limit of {limit} bytes"
            )));
        };
        let start = used.next_multiple_of(alignment);
        self.release_pages(used / RELEASE_STEP..(start + size) / RELEASE_STEP);
        Ok((self.writable + start) as *mut u8)
    }

    /// Keeps written code from counting twice towards the process's memory.
    fn release_pages(&self, steps: Range<usize>) {
        if steps.is_empty() {
            return;
        }
        let start = self.writable + steps.start * RELEASE_STEP;
        // SAFETY: the range is within the view. That is shared, so its pages keep their contents,
        // and one that is still being written is only mapped again.
        unsafe { libc::madvise(start as _, steps.len() * RELEASE_STEP, libc::MADV_DONTNEED) };
    }

    /// Copies code in, and returns where any thread may run it.
    pub(crate) fn add(&self, code: &[u8], alignment: usize) -> io::Result<Range<usize>> {
        let room = self.reserve(code.len(), alignment)?;
        // SAFETY: the room is this large, and no one else's.
        unsafe { room.copy_from_nonoverlapping(code.as_ptr(), code.len()) };
        self.publish(room, code.len())
    }

    /// Makes code that has been written at `written` ready for any thread to run, and returns where
    /// it runs.
    ///
    /// # Errors
    ///
    /// If the kernel cannot make the other cores discard what they have already fetched.
    pub fn publish(&self, written: *const u8, size: usize) -> io::Result<Range<usize>> {
        let start = written as usize - self.writable + self.executable;
        // An x86-64 processor keeps its instruction stream coherent by itself.
        if !cfg!(target_arch = "x86_64") {
            unsafe extern "C" {
                fn __clear_cache(start: usize, end: usize);
            }
            // SAFETY: the range is mapped.
            unsafe { __clear_cache(start, start + size) };
            synchronise_cores().map_err(|error| {
                io::Error::other(format!(
                    "new code cannot be run safely: membarrier: {error}"
                ))
            })?;
        }
        Ok(start..start + size)
    }
}

/// Makes every core that runs this process discard the instructions that it has already fetched.
///
/// On Arm, cleaning the caches reaches every core, but each that will run new code must then pass a
/// context synchronisation event of its own. A thread that merely loads an entry word and jumps to
/// it passes none, so the kernel is asked to interrupt them all before that word is written.
fn synchronise_cores() -> io::Result<()> {
    let Err(error) = membarrier(libc::MEMBARRIER_CMD_PRIVATE_EXPEDITED_SYNC_CORE) else {
        return Ok(());
    };
    match error.raw_os_error() {
        // A process must say once that it will use this command.
        Some(libc::EPERM) => {
            membarrier(libc::MEMBARRIER_CMD_REGISTER_PRIVATE_EXPEDITED_SYNC_CORE)?;
            membarrier(libc::MEMBARRIER_CMD_PRIVATE_EXPEDITED_SYNC_CORE)
        }
        // Before Linux 4.16 there is only the slow command, which waits for every core to enter the
        // kernel.
        Some(libc::EINVAL) => membarrier(libc::MEMBARRIER_CMD_GLOBAL),
        _ => Err(error),
    }
}

fn membarrier(command: libc::c_int) -> io::Result<()> {
    // SAFETY: the call takes no pointer, and changes no memory.
    match unsafe { libc::syscall(libc::SYS_membarrier, command, 0, 0) } {
        0 => Ok(()),
        _ => Err(io::Error::last_os_error()),
    }
}

impl Drop for CodeMemory {
    fn drop(&mut self) {
        for view in [self.writable, self.executable] {
            if view != 0 {
                // SAFETY: the view is ours, and the VM's threads have ended.
                unsafe { libc::munmap(view as _, self.size) };
            }
        }
    }
}

fn memory_file(size: usize) -> io::Result<File> {
    // SAFETY: the name is a C string.
    let descriptor = unsafe { libc::memfd_create(c"dexlift-code".as_ptr(), libc::MFD_CLOEXEC) };
    if descriptor < 0 {
        return Err(io::Error::last_os_error());
    }
    // SAFETY: the descriptor is new, and nothing else owns it.
    let file = unsafe { File::from_raw_fd(descriptor) };
    file.set_len(size as u64)?;
    Ok(file)
}

/// Maps a file, or else new memory, so that other views of it see what is written.
fn map_shared(file: Option<&File>, size: usize, protection: libc::c_int) -> io::Result<usize> {
    let (flags, descriptor) = match file {
        Some(file) => (libc::MAP_SHARED, file.as_raw_fd()),
        None => (libc::MAP_SHARED | libc::MAP_ANONYMOUS, -1),
    };
    // SAFETY: a new mapping, at an address of the kernel's choosing.
    let address = unsafe { libc::mmap(null_mut(), size, protection, flags, descriptor, 0) };
    mapped_address(address)
}

fn mapped_address(address: *mut libc::c_void) -> io::Result<usize> {
    if address == libc::MAP_FAILED {
        Err(io::Error::last_os_error())
    } else {
        Ok(address as usize)
    }
}

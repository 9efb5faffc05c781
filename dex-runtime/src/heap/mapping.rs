//! Reserved address space.

use std::io;
use std::ops::Range;

/// Anonymous memory that reads as zero and costs nothing until it is written.
pub struct Mapping {
    start: usize,
    length: usize,
}

/// The most that this process may reserve in all: the lesser of `ulimit -v` and `ulimit -d`.
pub fn reservation_cap() -> usize {
    let cap = |resource| {
        let mut limit = libc::rlimit {
            rlim_cur: libc::RLIM_INFINITY,
            rlim_max: libc::RLIM_INFINITY,
        };
        // SAFETY: the pointer is to a structure of ours, which a failure leaves as it is.
        unsafe { libc::getrlimit(resource, &mut limit) };
        limit.rlim_cur as usize
    };
    cap(libc::RLIMIT_AS).min(cap(libc::RLIMIT_DATA))
}

impl Mapping {
    /// A multiple of every page size that Linux uses on our targets.
    pub(crate) const PAGE: usize = 64 << 10;
    pub(crate) const HUGE_PAGE: usize = 2 << 20;

    /// Reserves `length` bytes, at `preferred` if that range is free, and otherwise anywhere.
    pub fn new(length: usize, preferred: usize) -> io::Result<Mapping> {
        let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_NORESERVE;
        let protection = libc::PROT_READ | libc::PROT_WRITE;
        // SAFETY: without MAP_FIXED the address is only a hint, so no existing mapping is touched.
        let start = unsafe { libc::mmap(preferred as _, length, protection, flags, -1, 0) };
        if start == libc::MAP_FAILED {
            return Err(io::Error::last_os_error());
        }
        Ok(Mapping {
            start: start as usize,
            length,
        })
    }

    /// The first address.
    #[inline]
    pub fn start(&self) -> usize {
        self.start
    }

    /// The address past the last.
    pub fn end(&self) -> usize {
        self.start + self.length
    }

    /// Gives back the whole pages within a range of offsets, which then read as zero. Returns where
    /// they start.
    pub(crate) fn release(&self, range: Range<usize>) -> usize {
        self.advise(range, Mapping::PAGE, libc::MADV_DONTNEED)
    }

    /// Makes all of it read as zero again, and gives back its pages if the system lets it.
    pub(crate) fn clear(&mut self) {
        // SAFETY: the range is this mapping, to which the borrow is the only way.
        unsafe {
            // That fails where the host has locked its memory.
            if libc::madvise(self.start as _, self.length, libc::MADV_DONTNEED) != 0 {
                (self.start as *mut u8).write_bytes(0, self.length);
            }
        }
    }

    /// Maps the pages within a range of offsets now, if the system can, and leaves what they hold.
    pub(crate) fn populate(&self, range: Range<usize>) {
        self.advise(range, Mapping::PAGE, libc::MADV_POPULATE_WRITE);
    }

    /// Asks for huge pages within a range of offsets.
    pub(crate) fn prefer_huge_pages(&self, range: Range<usize>) {
        self.advise(range, Mapping::HUGE_PAGE, libc::MADV_HUGEPAGE);
    }

    fn advise(&self, range: Range<usize>, unit: usize, advice: i32) -> usize {
        assert!(range.end <= self.length);
        let from = (self.start + range.start).next_multiple_of(unit);
        let to = (self.start + range.end) / unit * unit;
        if from < to {
            // SAFETY: the range lies within this mapping, and the caller has no more use for what
            // the advice discards.
            unsafe { libc::madvise(from as _, to - from, advice) };
        }
        from - self.start
    }
}

impl Drop for Mapping {
    fn drop(&mut self) {
        // SAFETY: this mapping is ours, and its owner is the last to use it.
        unsafe { libc::munmap(self.start as _, self.length) };
    }
}

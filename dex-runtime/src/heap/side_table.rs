//! Tables beside the region, with an entry for every 512 bytes of it.

use std::io;
use std::marker::PhantomData;
use std::sync::atomic::{AtomicU32, AtomicU64};

use super::Mapping;

/// The bytes of the region that an entry stands for.
pub(super) const GRAIN: u32 = 512;

/// An integer that threads may share.
///
/// # Safety
///
/// Zeros must be a value of it, and it must be aligned to no more than a page.
pub(super) unsafe trait Entry: Sync {}

// SAFETY: it is laid out as the plain integer.
unsafe impl Entry for AtomicU32 {}
// SAFETY: as above.
unsafe impl Entry for AtomicU64 {}

/// Its entries start as zero, and cost nothing until they are written.
pub(super) struct SideTable<T> {
    mapping: Mapping,
    length: usize,
    entry: PhantomData<T>,
}

impl<T: Entry> SideTable<T> {
    /// A table for a region that ends at `end`. Only large heaps reach `huge_from`, and the entries
    /// above that are worth huge pages.
    pub fn new(end: u32, huge_from: u32) -> io::Result<SideTable<T>> {
        let bytes_below = |offset: u32| (offset / GRAIN) as usize * size_of::<T>();
        let mapping = Mapping::new(bytes_below(end) + Mapping::PAGE, 0)?;
        mapping.prefer_huge_pages(bytes_below(huge_from.min(end))..bytes_below(end));
        Ok(SideTable {
            mapping,
            length: (end / GRAIN) as usize + 1,
            entry: PhantomData,
        })
    }

    #[inline(always)]
    pub fn entries(&self) -> &[T] {
        // SAFETY: the mapping has room for that many, and lives as long as the borrow.
        unsafe { std::slice::from_raw_parts(self.mapping.start() as *const T, self.length) }
    }

    /// Makes every entry zero, and gives the memory back.
    pub fn clear(&mut self) {
        self.mapping.clear();
    }
}

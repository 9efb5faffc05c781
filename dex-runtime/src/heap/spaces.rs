//! The spaces of the heap, and how they grow and shrink.

use std::io;
use std::ops::Range;

use super::Memory;
use super::mapping::Mapping;
use crate::Ref;
use crate::heap::layout::{self, CARD_SHIFT};

const MB: u32 = 1 << 20;
/// The largest heap that 32-bit references leave room for.
pub const MAX_HEAP: usize = 3 << 30;
/// The smallest heap that the core can start in.
pub const MIN_HEAP: usize = 1 << 20;
const MIN_EDEN: u32 = 128 << 10;
const FIRST_EDEN: u32 = 4 * MB;
const MAX_EDEN: u32 = 64 * MB;
/// The old space may grow by at least this much between full collections.
const MIN_OLD_GROWTH: u32 = 24 * MB;
/// Room past the limit, for making an `OutOfMemoryError` and for the handler that catches it.
pub(super) const GRACE: u32 = 256 << 10;
/// When the region starts below 2 GB, x86-64 folds its base into each instruction's displacement.
const PREFERRED_BASE: usize = 0x2000_0000;

/// The largest heap that leaves room, under the process's caps, for the young spaces, code, stacks
/// and mapped files.
pub fn default_max_heap() -> usize {
    let cap = super::mapping::reservation_cap();
    let half_of_the_rest = cap.saturating_sub(1 << 30) / 2;
    half_of_the_rest.max(cap / 8).min(MAX_HEAP)
}

/// A range that is filled from the bottom.
#[derive(Clone, Copy)]
pub(super) struct Space {
    pub start: u32,
    pub top: u32,
    pub end: u32,
}

impl Space {
    fn new(start: u32, size: u32) -> Space {
        Space {
            start,
            top: start,
            end: start + size,
        }
    }

    pub fn used(&self) -> u32 {
        self.top - self.start
    }

    #[inline]
    pub fn free(&self) -> u32 {
        self.end - self.top
    }

    #[inline]
    pub fn capacity(&self) -> u32 {
        self.end - self.start
    }

    #[inline]
    pub fn contains(&self, object: Ref) -> bool {
        object.0.wrapping_sub(self.start) < self.capacity()
    }

    pub fn range(&self) -> Range<u32> {
        self.start..self.top
    }

    #[inline]
    pub fn take(&mut self, size: u32) -> Option<u32> {
        if size > self.free() {
            return None;
        }
        let start = self.top;
        self.top += size;
        Some(start)
    }
}

/// The state of the heap that allocation and collection share.
pub(super) struct Spaces {
    pub region: Mapping,
    pub memory: Memory,
    pub limit: u32,
    max_eden: u32,
    /// The size that eden has when the heap is not near its limit.
    wanted_eden: u32,
    pub eden: Space,
    /// The objects that have survived one young collection.
    pub survivors: Space,
    /// Empty between collections.
    pub spare: Space,
    /// It has room for the limit and for everything young, so promotion never fails.
    pub old: Space,
    /// Where the old space starts, unless stress mode has moved it.
    pub old_base: u32,
    /// Above this, the old space reads as zero.
    old_touched: u32,
    /// A full collection is due when the old space holds more than this.
    pub old_trigger: u32,
    /// For each card of the old space, the object that covers its first byte.
    starts: Memory,
    _starts_mapping: Mapping,
}

impl Spaces {
    pub fn new(limit: usize) -> io::Result<Spaces> {
        let limit = limit.clamp(MIN_HEAP, MAX_HEAP) as u32;
        let max_eden = (limit / 4).clamp(MIN_EDEN, MAX_EDEN);
        // Eden and the two survivor spaces lie this far apart.
        let stride = max_eden.next_multiple_of(2 * MB);
        let old_base = layout::YOUNG + 3 * stride;
        let old = Space::new(old_base, limit.next_multiple_of(MB) + 2 * stride + 4 * MB);
        let region = Mapping::new(old.end as usize, PREFERRED_BASE)?;
        // A short program stays within the first megabytes of each space, and is smaller with
        // ordinary pages.
        let prefer_huge_pages = |start: u32, end: u32| {
            region.prefer_huge_pages((start + 2 * MB) as usize..end as usize);
        };
        for start in (layout::YOUNG..old_base).step_by(stride as usize) {
            prefer_huge_pages(start, start + stride);
        }
        prefer_huge_pages(old_base, old.end);
        let wanted_eden = FIRST_EDEN.min(max_eden);
        let starts_mapping = Mapping::new((old.end >> CARD_SHIFT) as usize * 4 + 4, 0)?;
        // SAFETY: the mapping is dropped with the VM, after which nothing of that may be used.
        let memory = unsafe { Memory::new(&region) };
        // SAFETY: the handle is private to the structure that owns the mapping.
        let starts = unsafe { Memory::new(&starts_mapping) };
        Ok(Spaces {
            memory,
            region,
            limit,
            max_eden,
            wanted_eden,
            eden: Space::new(layout::YOUNG, wanted_eden),
            survivors: Space::new(layout::YOUNG + stride, max_eden / 2),
            spare: Space::new(layout::YOUNG + 2 * stride, max_eden / 2),
            old,
            old_base,
            old_touched: old_base,
            old_trigger: MIN_OLD_GROWTH.min(limit),
            starts,
            _starts_mapping: starts_mapping,
        })
    }

    /// The bytes in objects, dead or alive.
    pub fn used(&self) -> u32 {
        self.eden.used() + self.survivors.used() + self.old.used()
    }

    /// The bytes that the heap may fill before it collects and decides whether to grow.
    pub fn committed(&self) -> u32 {
        let young = self.eden.capacity() + self.survivors.used();
        let old = self.old_trigger.max(self.old.used());
        (young + old).min(self.limit).max(self.used())
    }

    /// Takes room in the old space, uninitialised.
    #[inline]
    pub fn take_old(&mut self, size: u32) -> Option<u32> {
        let start = self.old.take(size)?;
        self.record_object(start, size);
        Some(start)
    }

    /// Takes zeroed room in the old space.
    pub fn take_old_zeroed(&mut self, size: u32) -> Option<u32> {
        let start = self.take_old(size)?;
        let touched = self.old_touched.saturating_sub(start);
        self.memory.fill(start, size.min(touched), 0);
        self.note_old_touched();
        Some(start)
    }

    pub fn note_old_touched(&mut self) {
        self.old_touched = self.old_touched.max(self.old.top);
    }

    /// Notes an old object, so that a scan of one card can find it.
    #[inline]
    pub fn record_object(&self, start: u32, size: u32) {
        let first_card = start.div_ceil(1 << CARD_SHIFT);
        let end_card = (start + size).div_ceil(1 << CARD_SHIFT);
        for card in first_card..end_card {
            self.starts.set(Ref::NULL, 4 * card, start);
        }
    }

    /// The old object that covers the first byte of a card.
    pub fn object_covering(&self, card: u32) -> Ref {
        self.starts.get(Ref::NULL, 4 * card)
    }

    /// Empties eden. It doubles while much of it survives, because then a larger one means less
    /// copying.
    pub fn reset_eden(&mut self, survived: u32) {
        if survived > self.wanted_eden / 64 {
            self.wanted_eden = (self.wanted_eden * 2).min(self.max_eden);
        }
        let kept = self.old.used() + self.survivors.used();
        let room = self.limit.saturating_sub(kept);
        let size = self.wanted_eden.min(room).max(MIN_EDEN);
        self.eden = Space::new(layout::YOUNG, size & !(layout::ALIGN - 1));
    }

    /// After a full collection: sets when the next is due, and gives back the memory that is not
    /// needed until then.
    pub fn resize(&mut self, shrink_young: bool) {
        let live = self.old.used();
        let growth = (live / 2).max(MIN_OLD_GROWTH);
        self.old_trigger = live.saturating_add(growth).min(self.limit);
        let keep = if shrink_young {
            self.old.top
        } else {
            (self.old.start + self.old_trigger).max(self.old.top)
        };
        if keep < self.old_touched {
            let released = self.region.release(keep as usize..self.old.end as usize);
            self.old_touched = self.old_touched.min(released as u32);
        }
        if shrink_young && self.wanted_eden > FIRST_EDEN {
            self.wanted_eden = FIRST_EDEN;
            self.region
                .release((layout::YOUNG + FIRST_EDEN) as usize..self.old_base as usize);
        }
        self.reset_eden(0);
    }
}

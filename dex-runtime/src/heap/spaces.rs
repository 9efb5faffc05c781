//! The spaces of the heap, and how they grow and shrink.

use std::io;
use std::ops::Range;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU32, AtomicU64};

use super::mapping::Mapping;
use super::side_table::{self, SideTable};
use super::sizing::{self, Outcome, Sizing};
use super::{Memory, memory};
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
/// An old space of this size is worth huge pages for its side tables.
const LARGE_OLD: u32 = 128 * MB;
/// The old space may grow by at least this much between full collections.
const MIN_OLD_GROWTH: u32 = 24 * MB;
/// Room past the limit, for making an `OutOfMemoryError` and for the handler that catches it.
pub(super) const GRACE: u32 = 256 << 10;
/// When the region starts below 2 GB, x86-64 folds its base into each instruction's displacement.
const PREFERRED_BASE: usize = 0x2000_0000;

const _: () = assert!(1 << CARD_SHIFT == side_table::GRAIN);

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
    starts: SideTable<AtomicU32>,
    /// These two are clear except during a full collection.
    pub mark_bits: SideTable<AtomicU64>,
    pub destinations: SideTable<AtomicU32>,
    /// The dead bytes that the last full collection left in place.
    pub settled_garbage: u32,
    sizing: Sizing,
    /// Set while collections leave too little room: how full the heap may get, on the grace, before
    /// nothing more fits.
    pub ceiling: Option<u32>,
    /// In stress mode: young collections since the last full one.
    pub young_in_a_row: u32,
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
        let large = old_base + LARGE_OLD;
        // SAFETY: the mapping is dropped with the VM, after which nothing of that may be used.
        let memory = unsafe { Memory::new(&region) };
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
            starts: SideTable::new(old.end, large)?,
            mark_bits: SideTable::new(old.end, large)?,
            destinations: SideTable::new(old.end, large)?,
            settled_garbage: 0,
            sizing: Sizing::default(),
            ceiling: None,
            young_in_a_row: 0,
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

    /// Takes room in the old space. Returns where, and how much of its start is not yet zero.
    pub fn take_old(&mut self, size: u32) -> Option<(u32, u32)> {
        let start = self.old.take(size)?;
        self.record_object(start, size);
        let touched = self.old_touched.saturating_sub(start);
        self.note_old_touched();
        Some((start, size.min(touched)))
    }

    /// If the old space has just grown into a new huge page, maps the one after it. Threads that
    /// came upon that together would all wait while it is zeroed.
    pub fn map_ahead(&self, grown: Range<u32>) {
        let page = Mapping::HUGE_PAGE as u32;
        let next = grown.end.next_multiple_of(page);
        let is_new = next > grown.start.next_multiple_of(page) && next >= self.old_touched;
        if is_new && next + page <= self.old.end {
            self.region.populate(next as usize..(next + page) as usize);
        }
    }

    pub fn note_old_touched(&mut self) {
        self.old_touched = self.old_touched.max(self.old.top);
    }

    /// Notes an old object, so that a scan of one card can find it.
    #[inline(always)]
    pub fn record_object(&self, start: u32, size: u32) {
        let card_before = (start - 1) >> CARD_SHIFT;
        let last_card = (start + size - 1) >> CARD_SHIFT;
        if card_before != last_card {
            self.record_on_cards(start, card_before + 1..last_card + 1);
        }
    }

    #[inline(never)]
    fn record_on_cards(&self, start: u32, cards: Range<u32>) {
        for entry in &self.starts.entries()[cards.start as usize..cards.end as usize] {
            entry.store(start, Relaxed);
        }
    }

    /// The old object that covers the first byte of a card.
    #[inline]
    pub fn object_covering(&self, card: u32) -> Ref {
        Ref(self.starts.entries()[card as usize].load(Relaxed))
    }

    /// Starts to fetch what [`Spaces::object_covering`] reads.
    #[inline]
    pub fn prefetch_covering(&self, card: u32) {
        memory::prefetch(&self.starts.entries()[card as usize]);
    }

    /// After a young collection: empties the spaces that it has left, and sizes them for the next.
    pub fn resize_young(&mut self, outcome: &Outcome) {
        if self.sizing.wants_larger_eden(self.wanted_eden, outcome) {
            self.wanted_eden = (self.wanted_eden * 2).min(self.max_eden);
        }
        let size = sizing::survivor_size(self.max_eden / 2, outcome);
        self.spare = Space::new(self.spare.start, size & !(layout::ALIGN - 1));
        self.reset_eden();
    }

    fn reset_eden(&mut self) {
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
        self.reset_eden();
    }
}

//! What a full collection notes beside the heap.
//!
//! Marks are a bitmap with a bit for each live word. An object's new place is the count of bits
//! before its own, so no header is overwritten.

use std::ops::Range;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU32, AtomicU64};

use crate::Ref;
use crate::heap::spaces::Spaces;
use crate::heap::{layout, side_table};

/// The bytes of heap that one word of the bitmap covers.
pub(super) const BLOCK: u32 = 64 * layout::ALIGN;
const _: () = assert!(BLOCK == side_table::GRAIN);

/// The block and the bit that stand for an offset into the region.
#[inline(always)]
pub(super) fn position(offset: u32) -> (u32, u32) {
    (offset / BLOCK, offset % BLOCK / layout::ALIGN)
}

/// The blocks that cover a range. Each space starts on a block, so no two share one.
pub(super) fn blocks(range: &Range<u32>) -> Range<u32> {
    range.start / BLOCK..range.end.div_ceil(BLOCK)
}

/// The heap is cut into chunks, which threads compact one at a time.
#[derive(Default)]
struct ChunkNotes {
    /// The live object that starts before the chunk and reaches into it, or null.
    straddler: AtomicU32,
    /// How far into the old space, in chunks, the objects lie that those wholly in it hold. A young
    /// one counts as very far.
    reach: AtomicU32,
}

pub(super) struct Marks<'a> {
    bits: &'a [AtomicU64],
    /// For each block, where its first live byte goes.
    destinations: &'a [AtomicU32],
    chunks: Box<[ChunkNotes]>,
    pub chunk_shift: u32,
    old_start: u32,
}

impl<'a> Marks<'a> {
    /// The spaces' side tables must be clear.
    pub fn new(spaces: &'a Spaces, chunk_shift: u32) -> Marks<'a> {
        let chunks = 0..=(spaces.old.top - layout::YOUNG) >> chunk_shift;
        Marks {
            bits: spaces.mark_bits.entries(),
            destinations: spaces.destinations.entries(),
            chunks: chunks.map(|_| ChunkNotes::default()).collect(),
            chunk_shift,
            old_start: spaces.old.start,
        }
    }

    #[inline(always)]
    pub fn word(&self, block: u32) -> &AtomicU64 {
        &self.bits[block as usize]
    }

    #[inline(always)]
    fn notes(&self, offset: u32) -> &ChunkNotes {
        &self.chunks[((offset - layout::YOUNG) >> self.chunk_shift) as usize]
    }

    #[inline]
    pub fn contains(&self, object: Ref) -> bool {
        let (block, bit) = position(object.0);
        self.word(block).load(Relaxed) >> bit & 1 != 0
    }

    /// Notes a live object in each chunk whose start it covers.
    #[inline(always)]
    pub fn note_straddler(&self, range: Range<u32>) {
        let mut chunk = range.start >> self.chunk_shift;
        while chunk < (range.end - 1) >> self.chunk_shift {
            chunk += 1;
            let notes = self.notes(chunk << self.chunk_shift);
            notes.straddler.store(range.start, Relaxed);
        }
    }

    /// The live object that starts before the chunk at this offset, and reaches into it.
    pub fn straddler(&self, offset: u32) -> Option<Ref> {
        let object = Ref(self.notes(offset).straddler.load(Relaxed));
        (!object.is_null()).then_some(object)
    }

    /// How far into the old space an object is. The subtraction wraps for a young one.
    #[inline(always)]
    pub fn depth(&self, object: Ref) -> u32 {
        object.0.wrapping_sub(self.old_start)
    }

    /// Notes that the object which covers `holder` holds one at this [depth](Marks::depth).
    #[inline(always)]
    pub fn note_reach(&self, holder: u32, depth: u32) {
        let reach = &self.notes(holder).reach;
        let chunks = depth >> self.chunk_shift;
        if chunks > reach.load(Relaxed) {
            reach.fetch_max(chunks, Relaxed);
        }
    }

    /// Whether the objects wholly in the chunk at `offset` hold only old ones below `end`.
    pub fn reaches_only_below(&self, offset: u32, end: u32) -> bool {
        let reach = self.notes(offset).reach.load(Relaxed);
        reach < self.depth(Ref(end)) >> self.chunk_shift
    }

    pub fn live_bytes(&self, range: &Range<u32>) -> u32 {
        let live = blocks(range).map(|block| live_bytes(self.word(block).load(Relaxed)));
        live.sum()
    }

    /// Decides where the live bytes of a range go: in order, from `next` on.
    pub fn plan(&self, range: &Range<u32>, mut next: u32) {
        for block in blocks(range) {
            let word = self.word(block).load(Relaxed);
            if word != 0 {
                self.destinations[block as usize].store(next, Relaxed);
                next += live_bytes(word);
            }
        }
    }

    /// Where a live byte goes, in a range that has been planned.
    #[inline(always)]
    pub fn destination(&self, offset: u32) -> u32 {
        let (block, bit) = position(offset);
        let word = self.word(block).load(Relaxed);
        let start = self.destinations[block as usize].load(Relaxed);
        if word == u64::MAX {
            return start + offset % BLOCK;
        }
        start + live_bytes(word & !(u64::MAX << bit))
    }

    /// The first stretch of live bytes in a range.
    #[inline]
    pub fn next_run(&self, from: u32, end: u32) -> Option<Range<u32>> {
        let start = self.find(from, end, 0);
        (start < end).then(|| start..self.find(start, end, u64::MAX))
    }

    /// The first offset whose mark differs from those of `skipped`, or else `end`.
    #[inline]
    fn find(&self, mut from: u32, end: u32, skipped: u64) -> u32 {
        while from < end {
            let (block, bit) = position(from);
            match (self.word(block).load(Relaxed) ^ skipped) >> bit {
                0 => from = (block + 1) * BLOCK,
                rest => return end.min(from + rest.trailing_zeros() * layout::ALIGN),
            }
        }
        end
    }
}

/// Most words are full or empty, and not every x86-64 has an instruction that counts bits.
#[inline(always)]
fn live_bytes(word: u64) -> u32 {
    match word {
        0 => 0,
        u64::MAX => BLOCK,
        _ => word.count_ones() * layout::ALIGN,
    }
}

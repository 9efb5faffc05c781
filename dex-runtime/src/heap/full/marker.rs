//! Marking.
//!
//! It goes depth first, which is the order in which young collections have laid most objects out.
//! So one block's objects tend to come together. A thread sets their bits in its own copy of the
//! block's word, and merges that with one atomic operation when it moves on. Two threads may then
//! both mark an object and follow its slots, which does no harm.

use std::ops::Range;
use std::sync::atomic::Ordering::Relaxed;

use super::marks::{BLOCK, Marks, position};
use crate::Ref;
use crate::heap::crew::{Crew, Worker};
use crate::heap::references::{Discovered, Tracer};
use crate::heap::shape::{Outline, Slots, elements};
use crate::heap::work::Work;
use crate::heap::{Memory, layout, memory};

/// What a thread has found in the block that it is at.
#[derive(Clone, Copy, Default)]
struct Visit {
    /// Block 0 holds no object.
    block: u32,
    /// The block's word as it was at the start, and what has been marked since.
    bits: u64,
    /// The greatest [depth](Marks::depth) of what the newly marked instances hold.
    depth: u32,
}

/// One thread's state.
#[repr(align(128))]
pub(super) struct Marker<'a> {
    memory: Memory,
    marks: &'a Marks<'a>,
    /// Its items are objects, which may already be marked.
    work: Work,
    discovered: Discovered,
    is_alone: bool,
}

impl<'a> Marker<'a> {
    pub fn new(memory: Memory, marks: &'a Marks<'a>, keep_soft: bool) -> Marker<'a> {
        Marker {
            memory,
            marks,
            work: Work::default(),
            discovered: Discovered::new(keep_soft),
            is_alone: true,
        }
    }

    /// Leaves an object for later, and starts to fetch it from memory.
    #[inline(always)]
    pub fn push(&mut self, object: Ref) {
        self.memory.prefetch(object.0);
        self.work.items.push(object.0);
    }

    #[inline(always)]
    fn merge(&self, visit: Visit) {
        let word = self.marks.word(visit.block);
        if self.is_alone {
            word.store(visit.bits, Relaxed);
        } else {
            word.fetch_or(visit.bits, Relaxed);
        }
        if visit.depth > 0 {
            self.marks.note_reach(visit.block * BLOCK, visit.depth);
        }
    }

    /// Marks an object unless it is marked, and pushes what it holds. Returns the first of those
    /// instead of pushing it, or null.
    #[inline(always)]
    fn mark(&mut self, object: Ref, visit: &mut Visit) -> Ref {
        let memory = self.memory;
        let (block, bit) = position(object.0);
        if block != visit.block {
            let bits = self.marks.word(block).load(Relaxed);
            if bits >> bit & 1 != 0 {
                return Ref::NULL;
            }
            self.merge(*visit);
            *visit = Visit {
                block,
                bits,
                depth: 0,
            };
        } else if visit.bits >> bit & 1 != 0 {
            return Ref::NULL;
        } else {
            memory.prefetch_after(object.0);
        }
        let outline = Outline::of(memory, object);
        let words = outline.size / layout::ALIGN;
        if bit + words <= u64::BITS {
            visit.bits |= u64::MAX >> (u64::BITS - words) << bit;
        } else {
            visit.bits |= u64::MAX << bit;
            self.merge(*visit);
            *visit = self.mark_later_blocks(outline.range());
        }
        let mut first = Ref::NULL;
        match outline.slots() {
            Slots::None => {}
            Slots::Fields(fields) => {
                for slot in fields {
                    let held: Ref = memory.get(Ref::NULL, slot);
                    if !held.is_null() {
                        if !first.is_null() {
                            self.push(first);
                        }
                        first = held;
                        visit.depth = visit.depth.max(self.marks.depth(held));
                    }
                }
            }
            Slots::Elements(all) => {
                let slice = self.work.first_slice(all);
                self.push_elements(slice);
            }
            Slots::Unlisted => self.push_unlisted(object),
        }
        first
    }

    /// Marks an object past its first block, and starts a visit to its last. If that is in another
    /// chunk the object is a straddler, whose reach does not matter.
    #[inline(always)]
    fn mark_later_blocks(&self, range: Range<u32>) -> Visit {
        let (first, _) = position(range.start);
        let (last, high) = position(range.end - 1);
        // No other object has a bit in these words.
        for block in first + 1..last {
            self.marks.word(block).store(u64::MAX, Relaxed);
        }
        self.marks.note_straddler(range);
        Visit {
            block: last,
            bits: self.marks.word(last).load(Relaxed) | u64::MAX >> (63 - high),
            depth: 0,
        }
    }

    #[inline(never)]
    fn push_elements(&mut self, slice: Range<u32>) {
        let mut depth = 0;
        for slot in elements(slice.clone()) {
            let held: Ref = self.memory.get(Ref::NULL, slot);
            if !held.is_null() {
                memory::prefetch(self.marks.word(held.0 / BLOCK));
                self.push(held);
                depth = depth.max(self.marks.depth(held));
            }
        }
        if depth > 0 {
            self.marks.note_reach(slice.start, depth);
        }
    }

    #[inline(never)]
    fn push_unlisted(&mut self, holder: Ref) {
        let memory = self.memory;
        let outline = Outline::of(memory, holder);
        outline.for_each_slot_in(memory, &outline.range(), |slot| self.keep_slot(slot));
        let Some(reference) = outline.reference(memory) else {
            return;
        };
        let referent: Ref = memory.get(holder, reference.referent);
        if referent.is_null() {
            return;
        }
        self.marks.note_reach(holder.0, self.marks.depth(referent));
        let is_in_doubt = !self.marks.contains(referent);
        if is_in_doubt && !self.discovered.defer(memory, holder, reference) {
            self.push(referent);
        }
    }
}

impl Worker for Marker<'_> {
    fn work(&mut self) -> &mut Work {
        &mut self.work
    }

    fn advance(&mut self, steps: u32, is_alone: bool) -> bool {
        self.is_alone = is_alone;
        let mut visit = Visit::default();
        let mut next = Ref::NULL;
        for _ in 0..steps {
            if !next.is_null() {
                next = self.mark(next, &mut visit);
            } else if let Some(object) = self.work.items.pop() {
                next = Ref(object);
            } else if let Some(slice) = self.work.next_slice() {
                self.push_elements(slice);
            } else {
                self.merge(visit);
                return false;
            }
        }
        self.merge(visit);
        if !next.is_null() {
            self.push(next);
        }
        true
    }
}

impl Tracer for Marker<'_> {
    fn survivor(&self, object: Ref) -> Option<Ref> {
        self.marks.contains(object).then_some(object)
    }

    /// Nothing has moved yet.
    fn update(&self, _slot: u32, _object: Ref) {}

    #[inline]
    fn keep_slot(&mut self, slot: u32) {
        let held: Ref = self.memory.get(Ref::NULL, slot);
        if !held.is_null() {
            self.push(held);
            self.marks.note_reach(slot, self.marks.depth(held));
        }
    }

    fn drain(&mut self, crew: &Crew) {
        let Marker { memory, marks, .. } = *self;
        let keep_soft = self.discovered.keep_soft;
        for helper in crew.trace(self, || Marker::new(memory, marks, keep_soft)) {
            self.discovered.append(helper.discovered);
        }
    }

    fn discovered(&mut self) -> &mut Discovered {
        &mut self.discovered
    }
}

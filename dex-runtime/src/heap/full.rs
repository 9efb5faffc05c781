//! The full collection: marks everything reachable, then slides it all to the bottom of the old
//! space.
//!
//! Marks are a bitmap with a bit for each live word. An object's new place is the count of bits
//! before its own, so no header is overwritten, and one pass both moves objects and updates their
//! slots.

use std::ops::Range;

use super::references::{Discovered, Tracer};
use super::spaces::Spaces;
use super::{Memory, roots};
use crate::heap::layout::{self, CARD_SHIFT};
use crate::thread::Stopped;
use crate::{Ref, Vm};

/// The bytes of heap that one word of the bitmap covers.
const BLOCK: u32 = 64 * layout::ALIGN;

struct Marks {
    bits: Vec<u64>,
    /// For each word of `bits`, where its first live byte goes.
    destinations: Vec<u32>,
}

impl Marks {
    fn new(end: u32) -> Marks {
        let words = (end - layout::YOUNG).div_ceil(BLOCK) as usize + 1;
        Marks {
            bits: vec![0; words],
            destinations: vec![0; words],
        }
    }

    /// The word and the bit that stand for an offset into the region.
    #[inline]
    fn position(offset: u32) -> (usize, u32) {
        let word = (offset - layout::YOUNG) / BLOCK;
        let bit = offset % BLOCK / layout::ALIGN;
        (word as usize, bit)
    }

    #[inline]
    fn contains(&self, object: Ref) -> bool {
        let (word, bit) = Self::position(object.0);
        self.bits[word] >> bit & 1 != 0
    }

    #[inline]
    fn insert(&mut self, object: Ref, size: u32) {
        let (first, low) = Self::position(object.0);
        let (last, high) = Self::position(object.0 + size - 1);
        let from_low = u64::MAX << low;
        let to_high = u64::MAX >> (63 - high);
        if first == last {
            self.bits[first] |= from_low & to_high;
        } else {
            self.bits[first] |= from_low;
            self.bits[first + 1..last].fill(u64::MAX);
            self.bits[last] |= to_high;
        }
    }

    /// The words that cover a space. Each space starts on a block, so no two share a word.
    fn words(space: &Range<u32>) -> Range<usize> {
        let (first, _) = Self::position(space.start);
        let (end, _) = Self::position(space.end.next_multiple_of(BLOCK));
        first..end
    }

    fn live_bytes(&self, space: &Range<u32>) -> u32 {
        let words = &self.bits[Self::words(space)];
        words
            .iter()
            .map(|word| word.count_ones() * layout::ALIGN)
            .sum()
    }

    /// Decides where the live objects of these spaces go: in order, from `next` on.
    fn plan(&mut self, spaces: &[Range<u32>], mut next: u32) {
        for word in spaces.iter().flat_map(Self::words) {
            self.destinations[word] = next;
            next += self.bits[word].count_ones() * layout::ALIGN;
        }
    }

    #[inline]
    fn destination(&self, object: Ref) -> Ref {
        let (word, bit) = Self::position(object.0);
        let live_before = self.bits[word] & !(u64::MAX << bit);
        Ref(self.destinations[word] + live_before.count_ones() * layout::ALIGN)
    }

    /// The first live object in a range that starts between objects.
    #[inline]
    fn next(&self, mut from: u32, end: u32) -> Option<Ref> {
        while from < end {
            let (word, bit) = Self::position(from);
            match self.bits[word] >> bit {
                0 => from = (from + 1).next_multiple_of(BLOCK),
                rest => return Some(Ref(from + rest.trailing_zeros() * layout::ALIGN)),
            }
        }
        None
    }
}

struct Marker {
    memory: Memory,
    marks: Marks,
    queue: Vec<Ref>,
    discovered: Discovered,
}

impl Marker {
    #[inline]
    fn mark(&mut self, object: Ref) -> Ref {
        if !object.is_null() && !self.marks.contains(object) {
            let class = self.memory.class_of(object);
            let size = class.size_of(self.memory, object);
            self.marks.insert(object, size);
            if class.holds_references() {
                self.queue.push(object);
            }
        }
        object
    }
}

impl Tracer for Marker {
    fn survivor(&self, object: Ref) -> Option<Ref> {
        self.marks.contains(object).then_some(object)
    }

    #[inline]
    fn keep_slot(&mut self, slot: u32) {
        self.mark(self.memory.get(Ref::NULL, slot));
    }

    fn drain(&mut self) {
        let memory = self.memory;
        while let Some(object) = self.queue.pop() {
            let class = memory.class_of(object);
            class.for_each_slot(memory, object, 0, u32::MAX, |slot| self.keep_slot(slot));
            if let Some(slot) = self.discovered.inspect(memory, class, object, 0, u32::MAX) {
                self.keep_slot(slot);
            }
        }
    }

    fn discovered(&mut self) -> &mut Discovered {
        &mut self.discovered
    }
}

/// Collects the whole heap, and leaves every survivor in the old space.
pub(super) fn collect(vm: &Vm, world: &Stopped, spaces: &mut Spaces, keep_soft: bool) {
    let memory = spaces.memory;
    let discovered = Discovered::new(vm, keep_soft);
    let mut marker = Marker {
        memory,
        marks: Marks::new(spaces.old.top),
        queue: Vec::new(),
        discovered,
    };
    roots::visit_strong(vm, world, &mut |object| marker.mark(object));
    marker.drain();
    super::references::process(vm, &mut marker);

    let mut marks = marker.marks;
    // The old space goes first: its objects only slide down, or to free room above it, and the
    // young ones then land after them. So no object is overwritten before it has moved.
    let sources = [
        spaces.old.range(),
        spaces.survivors.range(),
        spaces.eden.range(),
    ];
    let live: u32 = sources.iter().map(|space| marks.live_bytes(space)).sum();
    let start = destination(vm, spaces, live);
    marks.plan(&sources, start);
    roots::sweep_weak(vm, None, &mut |object| {
        marks.contains(object).then(|| marks.destination(object))
    });
    roots::visit_strong(vm, world, &mut |object| marks.destination(object));
    for space in &sources {
        compact(spaces, &marks, space);
    }

    // No object is young now, so every card is clean.
    let first_card = spaces.old.start >> CARD_SHIFT;
    let end_card = spaces.old.top.div_ceil(1 << CARD_SHIFT);
    memory.fill(layout::CARDS + first_card, end_card - first_card, 0);
    spaces.old.start = start;
    spaces.old.top = start + live;
    spaces.note_old_touched();
    if vm.config.gc_stress {
        poison_vacated(memory, &sources[0], &spaces.old.range());
    }
}

/// Overwrites the part of the old space that held objects `before`, and does not `after`.
fn poison_vacated(memory: Memory, before: &Range<u32>, after: &Range<u32>) {
    let vacated = if after.start >= before.end {
        before.start
    } else {
        before.start.max(after.end)
    };
    memory.fill(vacated, before.end.saturating_sub(vacated), super::POISON);
}

/// Where the survivors go. Stress mode alternates between two places while the heap is small, so
/// that all of them move.
fn destination(vm: &Vm, spaces: &Spaces, live: u32) -> u32 {
    let above = spaces.old.top.next_multiple_of(BLOCK);
    let small = above - spaces.old_base < 1 << 20 && live < 1 << 20;
    if vm.config.gc_stress && spaces.old.start == spaces.old_base && small {
        above
    } else {
        spaces.old_base
    }
}

/// Updates the slots of each live object of a space, and moves it.
fn compact(spaces: &Spaces, marks: &Marks, space: &Range<u32>) {
    let memory = spaces.memory;
    let mut from = space.start;
    while let Some(object) = marks.next(from, space.end) {
        let class = memory.class_of(object);
        let size = class.size_of(memory, object);
        let update = |slot: u32| {
            let target: Ref = memory.get(Ref::NULL, slot);
            if !target.is_null() {
                memory.set(Ref::NULL, slot, marks.destination(target));
            }
        };
        class.for_each_slot(memory, object, 0, u32::MAX, update);
        if let Some(reference) = class.reference {
            update(object.0 + reference.referent);
        }
        let moved = marks.destination(object);
        if moved != object {
            memory.copy(object.0, moved.0, size);
        }
        spaces.record_object(moved.0, size);
        from = object.0 + size;
    }
}

//! The young collection: copies what is reachable in eden to a survivor space, and older survivors
//! to the old space.
//!
//! Its roots are the VM's, and the slots on dirty cards. The old space is otherwise not looked at,
//! so a pause depends on what survives, not on how much is old.

use super::references::{Discovered, Tracer};
use super::spaces::Spaces;
use super::{Memory, roots};
use crate::layout::{self, CARD_SHIFT};
use crate::thread::Stopped;
use crate::{Ref, Vm};

/// The class word of an object that has been copied. Its lock word then says where to.
const FORWARDED: u32 = 1;

struct Scavenger<'a> {
    spaces: &'a mut Spaces,
    memory: Memory,
    /// Where the survivor space being filled starts, and its size.
    to_space: (u32, u32),
    old_base: u32,
    /// Copied objects whose slots are still to be followed.
    queue: Vec<Ref>,
    discovered: Discovered,
}

/// Collects the young generation, and returns how many bytes survived.
pub(super) fn collect(vm: &Vm, world: &Stopped, spaces: &mut Spaces) -> u32 {
    let old = spaces.old.range();
    let mut scavenger = Scavenger {
        memory: spaces.memory,
        to_space: (spaces.spare.start, spaces.spare.end - spaces.spare.start),
        old_base: spaces.old_base,
        spaces,
        queue: Vec::new(),
        discovered: Discovered::new(vm, true),
    };
    scavenger.scan_cards(old.start, old.end);
    roots::visit_strong(vm, world, &mut |object| scavenger.forward(object));
    scavenger.drain();
    super::references::process(vm, &mut scavenger);
    roots::sweep_weak(vm, Some(scavenger.old_base), &mut |object| {
        scavenger.survivor(object)
    });

    spaces.note_old_touched();
    std::mem::swap(&mut spaces.survivors, &mut spaces.spare);
    spaces.survivors.used() + (spaces.old.top - old.end)
}

impl Scavenger<'_> {
    /// Whether the object is in eden or in the survivor space being emptied.
    #[inline]
    fn is_condemned(&self, object: Ref) -> bool {
        object.0.wrapping_sub(layout::YOUNG) < self.old_base - layout::YOUNG
            && object.0.wrapping_sub(self.to_space.0) >= self.to_space.1
    }

    #[inline]
    fn forward(&mut self, object: Ref) -> Ref {
        if self.is_condemned(object) {
            self.evacuate(object)
        } else {
            object
        }
    }

    #[inline]
    fn evacuate(&mut self, object: Ref) -> Ref {
        let memory = self.memory;
        if memory.get::<u32>(object, layout::CLASS_WORD) == FORWARDED {
            return memory.get(object, layout::LOCK_WORD);
        }
        let class = memory.class_of(object);
        let size = class.size_of(memory, object);
        let stays_young = if object.0 < self.spaces.eden.end {
            self.spaces.spare.take(size)
        } else {
            None
        };
        let copy = Ref(stays_young
            .or_else(|| self.spaces.take_old(size))
            .expect("the old space has room for all"));
        if size <= 64 {
            let mut offset = 0;
            while offset < size {
                // The black box stops this short loop from becoming a call of memmove.
                memory.set(copy, offset, memory.get::<u64>(object, offset));
                offset = std::hint::black_box(offset + 8);
            }
        } else {
            memory.copy(object.0, copy.0, size);
        }
        memory.set(object, layout::CLASS_WORD, FORWARDED);
        memory.set(object, layout::LOCK_WORD, copy);
        if class.holds_references() {
            self.queue.push(copy);
        }
        copy
    }

    /// Follows the slots of an object that lie between two offsets into the region.
    #[inline]
    fn scan(&mut self, object: Ref, from: u32, to: u32) {
        let memory = self.memory;
        let class = memory.class_of(object);
        class.for_each_slot(memory, object, from, to, |slot| self.keep_slot(slot));
        if let Some(slot) = self.discovered.inspect(memory, class, object, from, to) {
            self.keep_slot(slot);
        }
    }

    fn scan_cards(&mut self, start: u32, end: u32) {
        let memory = self.memory;
        let (mut card, last) = (start >> CARD_SHIFT, end.div_ceil(1 << CARD_SHIFT));
        while card < last {
            let clean = |word: u32| memory.get::<u64>(Ref(card), layout::CARDS + 8 * word);
            if card.is_multiple_of(64) && (0..8).fold(0, |all, word| all | clean(word)) == 0 {
                card += 64;
                continue;
            }
            if memory.get::<u8>(Ref(card), layout::CARDS) != 0 {
                memory.set(Ref(card), layout::CARDS, 0u8);
                let (from, to) = (card << CARD_SHIFT, ((card + 1) << CARD_SHIFT).min(end));
                let mut object = self.spaces.object_covering(card);
                while object.0 < to {
                    self.scan(object, from, to);
                    object.0 += memory.size_of(object);
                }
            }
            card += 1;
        }
    }
}

impl Tracer for Scavenger<'_> {
    fn survivor(&self, object: Ref) -> Option<Ref> {
        if !self.is_condemned(object) {
            return Some(object);
        }
        let copied = self.memory.get::<u32>(object, layout::CLASS_WORD) == FORWARDED;
        copied.then(|| self.memory.get(object, layout::LOCK_WORD))
    }

    #[inline]
    fn keep_slot(&mut self, slot: u32) {
        let object = self.forward(self.memory.get(Ref::NULL, slot));
        self.memory.set(Ref::NULL, slot, object);
        if slot >= self.old_base && object.0.wrapping_sub(self.to_space.0) < self.to_space.1 {
            self.memory.mark_card(Ref::NULL, slot);
        }
    }

    fn drain(&mut self) {
        while let Some(object) = self.queue.pop() {
            self.scan(object, 0, u32::MAX);
        }
    }

    fn discovered(&mut self) -> &mut Discovered {
        &mut self.discovered
    }
}

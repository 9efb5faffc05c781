//! The young collection: copies what is reachable in eden to a survivor space, and older survivors
//! to the old space.
//!
//! Its roots are the VM's, and the slots on dirty cards. The old space is otherwise not looked at,
//! so a pause depends on what survives, not on how much is old.
//!
//! That relies on one invariant: every old slot that holds a young object lies on a dirty card. The
//! write barrier keeps it true between collections, and `keep_slot` during one.

use super::references::{Discovered, Tracer};
use super::spaces::{Space, Spaces};
use super::{Memory, roots};
use crate::heap::layout::{self, CARD_SHIFT};
use crate::thread::Stopped;
use crate::{Ref, Vm};

/// The class word of an object that has been copied. Its lock word then says where to.
const FORWARDED: u32 = 1;
/// How many cards are tested at once. Most are clean.
const CARD_RUN: u32 = 64;

struct Scavenger<'a> {
    spaces: &'a mut Spaces,
    memory: Memory,
    /// The bounds of the survivor space being filled.
    to_space: Space,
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
        to_space: spaces.spare,
        old_base: spaces.old_base,
        spaces,
        queue: Vec::new(),
        discovered: Discovered::new(vm, true),
    };
    // Only what was old before is scanned by card. What is promoted meanwhile goes on the queue.
    scavenger.scan_cards(old.start, old.end);
    roots::visit_strong(vm, world, &mut |object| scavenger.forward(object));
    scavenger.drain();
    super::references::process(vm, &mut scavenger);
    roots::sweep_weak(vm, Some(scavenger.old_base), &mut |object| {
        scavenger.survivor(object)
    });

    spaces.note_old_touched();
    std::mem::swap(&mut spaces.survivors, &mut spaces.spare);
    let promoted = spaces.old.top - old.end;
    spaces.survivors.used() + promoted
}

impl Scavenger<'_> {
    /// Whether the object is in eden or in the survivor space being emptied.
    #[inline]
    fn is_condemned(&self, object: Ref) -> bool {
        // The subtraction wraps for null, which so counts as not young.
        let is_young = object.0.wrapping_sub(layout::YOUNG) < self.old_base - layout::YOUNG;
        is_young && !self.to_space.contains(object)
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
        let is_in_eden = object.0 < self.spaces.eden.end;
        let young_room = if is_in_eden {
            self.spaces.spare.take(size)
        } else {
            None
        };
        let room = young_room.or_else(|| self.spaces.take_old(size));
        let copy = Ref(room.expect("the old space has room for all"));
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

    /// Cleans the dirty cards between two offsets into the region, and follows the slots on them.
    fn scan_cards(&mut self, start: u32, end: u32) {
        let memory = self.memory;
        let mut card = start >> CARD_SHIFT;
        let last = end.div_ceil(1 << CARD_SHIFT);
        while card < last {
            if card.is_multiple_of(CARD_RUN) && is_clean_run(memory, card) {
                card += CARD_RUN;
                continue;
            }
            if memory.get::<u8>(Ref(card), layout::CARDS) != 0 {
                memory.set(Ref(card), layout::CARDS, 0u8);
                let from = card << CARD_SHIFT;
                let to = ((card + 1) << CARD_SHIFT).min(end);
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

#[inline]
fn is_clean_run(memory: Memory, first_card: u32) -> bool {
    let mut dirt = 0;
    for word in 0..CARD_RUN / 8 {
        dirt |= memory.get::<u64>(Ref(first_card), layout::CARDS + 8 * word);
    }
    dirt == 0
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
        let is_old_slot = slot >= self.old_base;
        if is_old_slot && self.to_space.contains(object) {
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

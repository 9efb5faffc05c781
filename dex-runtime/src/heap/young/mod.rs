//! The young collection: copies what is reachable in eden to a survivor space, and older survivors
//! to the old space.
//!
//! Its roots are the VM's, and the slots on dirty cards. The old space is otherwise not looked at,
//! so a pause depends on what survives, not on how much is old.
//!
//! That relies on one invariant: every old slot that holds a young object lies on a dirty card. The
//! write barrier keeps it true between collections, and `update` during one.
//!
//! Threads that meet at an object race to swap its header for the address of their copy. Only the
//! winner fills the copy in, and only it reads the copy's slots or hands them on. So the swap need
//! not order anything: the losers just store the address.

mod buffer;
mod cards;

use std::ops::Range;
use std::sync::atomic::Ordering::Relaxed;

use buffer::{Buffer, Target};

use super::crew::{Crew, Worker};
use super::references::{self, Discovered, Tracer};
use super::shape::{Outline, Slots, elements};
use super::spaces::Spaces;
use super::work::Work;
use super::{Memory, roots};
use crate::heap::layout::{self, CARD_SHIFT};
use crate::thread::Stopped;
use crate::{ClassId, Ref, Vm};

/// The class word of an object that has been copied. Its lock word then says where to.
const FORWARDED: u32 = 1;
/// How much room for copies a thread takes at a time.
const BUFFER: u32 = 32 << 10;
const REHEARSAL_BUFFER: u32 = 256;
/// About how many objects could be copied in the time that scanning a card takes.
const STEPS_FOR_CARD: u32 = 4;

/// What a young collection found alive, in bytes.
#[derive(Clone, Copy, Default)]
pub(super) struct Survival {
    pub all: u32,
    /// Of those, the ones that had survived before.
    pub again: u32,
}

/// One thread's state.
#[repr(align(128))]
struct Scavenger<'a> {
    spaces: &'a Spaces,
    memory: Memory,
    /// The size of all the young spaces together.
    young_size: u32,
    /// An object below this goes to the survivor space. It is 0 once that is full.
    stays_young_below: u32,
    eden_end: u32,
    targets: &'a Targets,
    survivors: Buffer<'a>,
    old: Buffer<'a>,
    /// Its items are slots that hold condemned objects.
    work: Work,
    discovered: Discovered,
    survived_again: u32,
}

struct Targets {
    survivors: Target,
    old: Target,
}

/// Collects the young generation.
pub(super) fn collect(vm: &Vm, world: &Stopped, spaces: &mut Spaces, crew: &Crew) -> Survival {
    let old = spaces.old.range();
    let buffer = if crew.is_rehearsal {
        REHEARSAL_BUFFER
    } else {
        BUFFER
    };
    let targets = Targets {
        survivors: Target::new(spaces.spare.start..spaces.spare.end, buffer),
        old: Target::new(old.end..spaces.old.end, buffer),
    };
    let mut scavenger = Scavenger::new(spaces, &targets);
    // Only what was old before is scanned by card. What is promoted is scanned as it is copied.
    scavenger.scan_last_card(old.end);
    scavenger.work.cards = old.start >> CARD_SHIFT..old.end >> CARD_SHIFT;
    roots::visit_strong(vm, world, &mut |object| scavenger.forward_root(object));
    scavenger.drain(crew);
    references::process(vm, &mut scavenger, crew);
    roots::sweep_weak(vm, Some(spaces.old_base), &mut |object| {
        scavenger.survivor(object)
    });
    scavenger.retire();

    let again = scavenger.survived_again;
    spaces.spare.top = targets.survivors.top();
    spaces.old.top = targets.old.top();
    spaces.note_old_touched();
    std::mem::swap(&mut spaces.survivors, &mut spaces.spare);
    let promoted = spaces.old.top - old.end;
    Survival {
        all: spaces.survivors.used() + promoted,
        again,
    }
}

impl<'a> Scavenger<'a> {
    fn new(spaces: &'a Spaces, targets: &'a Targets) -> Scavenger<'a> {
        Scavenger {
            spaces,
            memory: spaces.memory,
            young_size: spaces.old_base - layout::YOUNG,
            stays_young_below: spaces.eden.end,
            eden_end: spaces.eden.end,
            targets,
            survivors: Buffer::new(&targets.survivors),
            old: Buffer::new(&targets.old),
            work: Work::default(),
            discovered: Discovered::new(true),
            survived_again: 0,
        }
    }

    fn retire(&mut self) {
        self.survivors.retire(self.spaces);
        self.old.retire(self.spaces);
    }

    /// In a slot that has not been updated, this is the same as being condemned.
    #[inline(always)]
    fn is_young(&self, offset: u32) -> bool {
        // The subtraction wraps for null, which so counts as not young.
        offset.wrapping_sub(layout::YOUNG) < self.young_size
    }

    fn forward_root(&mut self, object: Ref) -> Ref {
        if self.is_young(object.0) {
            self.evacuate::<true>(object)
        } else {
            object
        }
    }

    /// Where a condemned object now is. It is copied if it has not been.
    #[inline(always)]
    fn evacuate<const ALONE: bool>(&mut self, object: Ref) -> Ref {
        let memory = self.memory;
        let header = memory.atomic64(object, 0);
        let old_header = header.load(Relaxed);
        if let Some(copy) = forwarding_address(old_header) {
            return copy;
        }
        let outline = Outline::with_class(memory, object, ClassId(old_header as u32));
        let size = outline.size;
        let buffer = match object.0 < self.stays_young_below {
            true => &mut self.survivors,
            false => &mut self.old,
        };
        let copy = Ref(match buffer.bump(size) {
            Some(start) => start,
            None => self.refill(object, size, ALONE),
        });
        let forwarded = u64::from(copy.0) << u32::BITS | u64::from(FORWARDED);
        if ALONE {
            header.store(forwarded, Relaxed);
        } else if let Err(found) = header.compare_exchange(old_header, forwarded, Relaxed, Relaxed)
        {
            self.undo(copy, size);
            return forwarding_address(found).expect("only forwarding changes a header");
        }
        memory.prefetch_after(copy.0);
        memory.prefetch_after(object.0);
        memory.set(copy, 0, old_header);
        copy_body(memory, object, copy, size);
        if !self.is_young(copy.0) {
            self.spaces.record_object(copy.0, size);
        }
        if object.0 >= self.eden_end {
            self.survived_again += size;
        }
        self.push_slots(outline.moved_to(copy));
        copy
    }

    #[cold]
    fn refill(&mut self, object: Ref, size: u32, is_alone: bool) -> u32 {
        if object.0 < self.stays_young_below {
            if let Some(start) = self.survivors.refill(self.spaces, size) {
                return start;
            }
            self.stays_young_below = 0;
            if let Some(start) = self.old.bump(size) {
                return start;
            }
        }
        let before = self.targets.old.top();
        let room = self.old.refill(self.spaces, size);
        if !is_alone {
            self.spaces.map_ahead(before..self.targets.old.top());
        }
        room.expect("the old space has room for all")
    }

    #[cold]
    fn undo(&mut self, copy: Ref, size: u32) {
        let buffer = match self.is_young(copy.0) {
            true => &mut self.survivors,
            false => &mut self.old,
        };
        buffer.undo(self.spaces, copy.0, size);
    }

    /// Notes a slot if its object is condemned, and starts to fetch that from memory.
    #[inline(always)]
    fn push_slot(&mut self, slot: u32) {
        let object: Ref = self.memory.get(Ref::NULL, slot);
        if self.is_young(object.0) {
            self.memory.prefetch(object.0);
            self.work.items.push(slot);
        }
    }

    /// The first slot is pushed last, so that copies lie in the order of a usual walk.
    #[inline(always)]
    fn push_slots(&mut self, outline: Outline) {
        match outline.slots() {
            Slots::None => {}
            Slots::Fields(fields) => {
                for slot in fields {
                    self.push_slot(slot);
                }
            }
            Slots::Elements(all) => {
                let slice = self.work.first_slice(all);
                self.push_elements(slice);
            }
            Slots::Unlisted => self.push_slots_in(outline, &outline.range()),
        }
    }

    fn push_elements(&mut self, slice: Range<u32>) {
        for slot in elements(slice) {
            self.push_slot(slot);
        }
    }

    #[inline(never)]
    fn push_slots_in(&mut self, outline: Outline, range: &Range<u32>) {
        let memory = self.memory;
        outline.for_each_slot_in(memory, range, |slot| self.push_slot(slot));
        if let Some(reference) = outline.reference(memory) {
            let slot = outline.object.0 + reference.referent;
            let is_in_doubt = range.contains(&slot) && self.is_young(memory.get(Ref::NULL, slot));
            if is_in_doubt && !self.discovered.defer(memory, outline.object, reference) {
                self.push_slot(slot);
            }
        }
    }

    #[inline(never)]
    fn take_steps<const ALONE: bool>(&mut self, steps: u32) -> bool {
        let mut taken = 0;
        while taken < steps {
            taken += 1;
            if let Some(slot) = self.work.items.pop() {
                let copy = self.evacuate::<ALONE>(self.memory.get(Ref::NULL, slot));
                self.update(slot, copy);
            } else if let Some(slice) = self.work.next_slice() {
                self.push_elements(slice);
            } else if !self.work.cards.is_empty() {
                taken += STEPS_FOR_CARD * self.scan_some_cards();
            } else {
                return false;
            }
        }
        true
    }
}

/// Where the object with this header has been copied to. The class word is the low half.
#[inline(always)]
fn forwarding_address(header: u64) -> Option<Ref> {
    (header as u32 == FORWARDED).then_some(Ref((header >> u32::BITS) as u32))
}

/// Copies all but the header. Most objects take two moves, which may overlap.
#[inline(always)]
fn copy_body(memory: Memory, from: Ref, to: Ref, size: u32) {
    #[inline(always)]
    fn copy_ends<const WORDS: usize>(memory: Memory, from: Ref, to: Ref, size: u32) {
        for offset in [layout::HEADER, size - 8 * WORDS as u32] {
            memory.set(to, offset, memory.get::<[u64; WORDS]>(from, offset));
        }
    }
    match size - layout::HEADER {
        0 => {}
        1..=16 => copy_ends::<1>(memory, from, to, size),
        17..=32 => copy_ends::<2>(memory, from, to, size),
        33..=64 => copy_ends::<4>(memory, from, to, size),
        body => memory.copy(from.0 + layout::HEADER, to.0 + layout::HEADER, body),
    }
}

impl Worker for Scavenger<'_> {
    fn work(&mut self) -> &mut Work {
        &mut self.work
    }

    fn advance(&mut self, steps: u32, is_alone: bool) -> bool {
        match is_alone {
            true => self.take_steps::<true>(steps),
            false => self.take_steps::<false>(steps),
        }
    }
}

impl Tracer for Scavenger<'_> {
    fn survivor(&self, object: Ref) -> Option<Ref> {
        if !self.is_young(object.0) || self.spaces.spare.contains(object) {
            return Some(object);
        }
        forwarding_address(self.memory.get(object, 0))
    }

    #[inline(always)]
    fn update(&self, slot: u32, object: Ref) {
        self.memory.set(Ref::NULL, slot, object);
        if self.is_young(object.0) && !self.is_young(slot) {
            self.memory.mark_shared_card(slot);
        }
    }

    fn keep_slot(&mut self, slot: u32) {
        self.push_slot(slot);
    }

    fn drain(&mut self, crew: &Crew) {
        let Scavenger {
            spaces, targets, ..
        } = *self;
        for mut helper in crew.trace(self, || Scavenger::new(spaces, targets)) {
            helper.retire();
            self.survived_again += helper.survived_again;
            self.discovered.append(helper.discovered);
        }
    }

    fn discovered(&mut self) -> &mut Discovered {
        &mut self.discovered
    }
}

//! A check of the whole heap, for tests of the collections that threads have shared.

use super::layout::{self, CARD_SHIFT};
use super::roots;
use super::shape::Outline;
use super::spaces::Spaces;
use crate::thread::Stopped;
use crate::{Ref, Vm};

/// The starts of the objects, a bit each.
struct Starts(Vec<u64>);

impl Starts {
    fn position(object: Ref) -> (usize, u64) {
        let index = (object.0 / layout::ALIGN) as usize;
        (index / 64, 1 << (index % 64))
    }

    fn insert(&mut self, object: Ref) {
        let (word, bit) = Starts::position(object);
        self.0[word] |= bit;
    }

    fn contains(&self, object: Ref) -> bool {
        let (word, bit) = Starts::position(object);
        let is_marked = self.0.get(word).is_some_and(|bits| bits & bit != 0);
        is_marked && object.0.is_multiple_of(layout::ALIGN)
    }
}

/// Panics unless the spaces can be walked, every reference leads to an object in them, and the
/// cards are right. Eden must be empty.
pub(super) fn heap(vm: &Vm, world: &Stopped, spaces: &Spaces) {
    let memory = spaces.memory;
    let mut starts = Starts(vec![0; Starts::position(Ref(spaces.old.top)).0 + 1]);
    for_each_object(spaces, |outline| {
        if !outline.is_filler() {
            starts.insert(outline.object);
        }
        if spaces.old.contains(outline.object) {
            let card_size = 1 << CARD_SHIFT;
            for card in outline.object.0.div_ceil(card_size)..outline.end().div_ceil(card_size) {
                let noted = spaces.object_covering(card);
                assert_eq!(noted, outline.object, "card {card:#x} has the wrong start");
            }
        }
    });
    for_each_object(spaces, |outline| {
        outline.for_all_slots_in(memory, &outline.range(), |slot| {
            let object: Ref = memory.get(Ref::NULL, slot);
            let is_sound = object.is_null() || starts.contains(object);
            assert!(is_sound, "the slot at {slot:#x} holds no object");
            if slot >= spaces.old_base && spaces.survivors.contains(object) {
                let card: u8 = memory.get(Ref(slot >> CARD_SHIFT), layout::CARDS);
                assert_ne!(card, 0, "the slot at {slot:#x} is on a clean card");
            }
        });
    });
    roots::visit_strong(vm, world, &mut |object| {
        assert!(starts.contains(object), "a root holds no object");
        object
    });
}

fn for_each_object(spaces: &Spaces, mut visit: impl FnMut(Outline)) {
    for space in [spaces.survivors, spaces.old] {
        let mut next = space.start;
        while next < space.top {
            let outline = Outline::at(spaces.memory, next);
            assert!(outline.size > 0, "the filler at {next:#x} is empty");
            visit(outline);
            next = outline.end();
        }
        assert_eq!(next, space.top, "the last object overruns its space");
    }
}

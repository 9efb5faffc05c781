//! How large an object is and where its references are, from one word of its class block.

use std::ops::Range;

use super::layout::{self, block};
use super::{Memory, ReferenceLayout};
use crate::{Class, ClassId, Ref};

// In the shape of most instances, each bit stands for four bytes, from the highest bit down, and
// says whether they hold a reference. The header holds none, which frees the two highest bits.

/// An array. The lowest bits are the shift of its elements' size.
const ARRAY: u32 = 1 << 31;
/// With [`ARRAY`], the elements are references. Without, only the [`Class`] knows the slots.
const UNLISTED: u32 = 1 << 30;
const FLAGS: u32 = ARRAY | UNLISTED;
/// The offset that the lowest bit stands for.
const LAST_LISTED: u32 = 4 * (u32::BITS - 1);

/// The class word of unused room among objects. Its lock word holds its size.
const FILLER: u32 = 2;

/// The value of [`block::SHAPE`] for a class.
pub(crate) fn shape_of(class: &Class) -> u32 {
    if class.is_array() {
        let unlisted = if class.holds_references() {
            UNLISTED
        } else {
            0
        };
        return ARRAY | unlisted | class.element_shift();
    }
    let fits = class.slots().iter().all(|&offset| offset <= LAST_LISTED);
    if !fits || class.reference.is_some() {
        return UNLISTED;
    }
    let bit = |offset: &u32| 1u32 << ((LAST_LISTED - offset) / 4);
    class.slots().iter().map(bit).sum()
}

/// What a copy needs to know of the elements of an array class.
#[derive(Clone, Copy)]
pub(crate) struct ElementShape {
    pub shift: u32,
    pub are_references: bool,
}

impl ElementShape {
    /// `None` for any other class, and for the class of null.
    #[inline(always)]
    pub fn of(memory: Memory, class: ClassId) -> Option<ElementShape> {
        let shape = memory.get::<u32>(Ref(class.0), block::SHAPE);
        (shape & ARRAY != 0).then_some(ElementShape {
            shift: shape & !FLAGS,
            are_references: shape & UNLISTED != 0,
        })
    }
}

/// Makes a range pass for an object with no references, so that its space can be walked.
pub(super) fn write_filler(memory: Memory, start: u32, size: u32) {
    memory.set(Ref(start), layout::CLASS_WORD, FILLER);
    memory.set(Ref(start), layout::LOCK_WORD, size);
}

/// What a collection needs to know of an object. It stays true when the header is overwritten.
#[derive(Clone, Copy)]
pub(super) struct Outline {
    pub object: Ref,
    pub size: u32,
    class: ClassId,
    shape: u32,
}

/// Where an object's references are.
pub(super) enum Slots {
    /// It is an array of primitives.
    None,
    Fields(Fields),
    /// Every four bytes between these offsets into the region. Any padding reads as null.
    Elements(Range<u32>),
    /// [`Outline::for_each_slot_in`] and [`Outline::reference`] tell.
    Unlisted,
}

/// The slots of an instance, as offsets into the region, last first.
pub(super) struct Fields {
    object: Ref,
    bits: u32,
}

impl Iterator for Fields {
    type Item = u32;

    #[inline(always)]
    fn next(&mut self) -> Option<u32> {
        if self.bits == 0 {
            return None;
        }
        let slot = self.object.0 + LAST_LISTED - 4 * self.bits.trailing_zeros();
        self.bits &= self.bits - 1;
        Some(slot)
    }
}

impl Outline {
    /// # Panics
    ///
    /// If the reference is stale and poisoned.
    #[inline(always)]
    pub fn of(memory: Memory, object: Ref) -> Outline {
        Outline::with_class(memory, object, memory.class_id(object))
    }

    /// The same, where the class word has already been read.
    #[inline(always)]
    pub fn with_class(memory: Memory, object: Ref, class: ClassId) -> Outline {
        assert!(
            (layout::META..layout::YOUNG).contains(&class.0),
            "a null or stale reference was used"
        );
        let shape = memory.get::<u32>(Ref(class.0), block::SHAPE);
        let size = if shape & ARRAY == 0 {
            memory.get(Ref(class.0), block::INSTANCE_SIZE)
        } else {
            layout::array_size(memory.length(object), shape & !FLAGS) as u32
        };
        Outline {
            object,
            size,
            class,
            shape,
        }
    }

    /// What comes next in a walk of a space: an object or a filler.
    #[inline(always)]
    pub fn at(memory: Memory, start: u32) -> Outline {
        let object = Ref(start);
        let class = memory.class_id(object);
        if class.0 != FILLER {
            return Outline::with_class(memory, object, class);
        }
        Outline {
            object,
            size: memory.get(object, layout::LOCK_WORD),
            class,
            shape: 0,
        }
    }

    pub fn is_filler(self) -> bool {
        self.class.0 == FILLER
    }

    #[inline(always)]
    pub fn end(self) -> u32 {
        self.object.0 + self.size
    }

    #[inline(always)]
    pub fn moved_to(self, object: Ref) -> Outline {
        Outline { object, ..self }
    }

    #[inline(always)]
    pub fn slots(self) -> Slots {
        let object = self.object;
        if self.shape & FLAGS == 0 {
            let bits = self.shape;
            Slots::Fields(Fields { object, bits })
        } else if self.shape & UNLISTED == 0 {
            Slots::None
        } else if self.shape & ARRAY != 0 {
            Slots::Elements(object.0 + layout::ARRAY_DATA..self.end())
        } else {
            Slots::Unlisted
        }
    }

    /// Visits the slots that lie in a range of the region. A referent is left out.
    #[inline(always)]
    pub fn for_each_slot_in(self, memory: Memory, range: &Range<u32>, mut visit: impl FnMut(u32)) {
        match self.slots() {
            Slots::None => {}
            Slots::Fields(fields) => {
                for slot in fields.filter(|slot| range.contains(slot)) {
                    visit(slot);
                }
            }
            Slots::Elements(all) => {
                for slot in elements(all.start.max(range.start)..all.end.min(range.end)) {
                    visit(slot);
                }
            }
            Slots::Unlisted => {
                for offset in memory.class(self.class).slots() {
                    let slot = self.object.0 + offset;
                    if range.contains(&slot) {
                        visit(slot);
                    }
                }
            }
        }
    }

    /// The same, with any referent.
    #[inline(always)]
    pub fn for_all_slots_in(self, memory: Memory, range: &Range<u32>, mut visit: impl FnMut(u32)) {
        self.for_each_slot_in(memory, range, &mut visit);
        if let Some(reference) = self.reference(memory) {
            let slot = self.object.0 + reference.referent;
            if range.contains(&slot) {
                visit(slot);
            }
        }
    }

    /// Its layout, if it is a `java.lang.ref.Reference`.
    #[inline(always)]
    pub fn reference(self, memory: Memory) -> Option<ReferenceLayout> {
        if self.shape == UNLISTED {
            memory.class(self.class).reference
        } else {
            None
        }
    }

    /// The part of the region that it covers.
    #[inline(always)]
    pub fn range(self) -> Range<u32> {
        self.object.0..self.end()
    }
}

/// The slots of a run of elements, last first.
#[inline(always)]
pub(super) fn elements(range: Range<u32>) -> impl Iterator<Item = u32> {
    (range.start / 4..range.end / 4)
        .rev()
        .map(|index| 4 * index)
}

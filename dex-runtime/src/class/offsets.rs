//! What `sun.misc.Unsafe` has found at the offsets into a class's instances.
//!
//! An access of a field is checked in full only once. Its verdict goes into a map, with a word for
//! each byte of an instance, which the class block leads to and compiled code reads. The core's
//! `Checked` knows the same numbers.

use std::sync::atomic::Ordering;

use super::{ClassId, ClassRef, FieldRef};
use crate::heap::layout::block;
use crate::{Basic, Memory, Ref, Vm};

/// The word for a primitive is its size, plus this if it may only be read.
const READ_ONLY: u32 = 16;
/// The word for a reference whose type has not been needed. Otherwise it is the id of that type.
const REFERENCE: u32 = 32;

impl Memory {
    /// The word for an offset into instances of a class; 0 if there is none, or the id is null's.
    pub(crate) fn field_at(self, class: ClassId, offset: u64) -> u32 {
        let size: u32 = self.get(Ref(class.0), block::INSTANCE_SIZE);
        let map: u32 = self.get(Ref(class.0), block::FIELD_MAP);
        if offset >= size.into() || map == 0 {
            return 0;
        }
        self.get(Ref(map), 4 * offset as u32)
    }
}

/// The word for an instance field; 0 if a program may not even read it. `ty` is the class of a
/// reference, if that is known.
pub fn word_for(field: FieldRef, ty: Option<ClassRef>) -> u32 {
    match (field.ty, field.class().is_library()) {
        (Basic::Object, true) => 0,
        (Basic::Object, false) => ty.map_or(REFERENCE, |ty| ty.id.0),
        (primitive, true) => READ_ONLY | 1 << primitive.shift(),
        (primitive, false) => 1 << primitive.shift(),
    }
}

/// Puts the word for an instance field of a class in its map, unless a more useful one is there.
pub(crate) fn admit(vm: &Vm, class: ClassRef, field: FieldRef, ty: Option<ClassRef>) {
    let memory = vm.heap.memory;
    let known = memory.field_at(class.id, field.offset.into());
    let word = word_for(field, ty).max(known);
    // With no room for a map, each access is checked in full.
    if let Some(map) = map_of(vm, class) {
        memory.set(Ref(map), 4 * field.offset, word);
    }
}

fn map_of(vm: &Vm, class: ClassRef) -> Option<u32> {
    let place = vm.heap.memory.atomic32(Ref(class.id.0), block::FIELD_MAP);
    if place.load(Ordering::Acquire) == 0 {
        let map = vm.heap.take_fixed(4 * class.instance_size)?;
        // Of threads that race, all go on with the first one's.
        let _ = place.compare_exchange(0, map, Ordering::AcqRel, Ordering::Acquire);
    }
    Some(place.load(Ordering::Acquire))
}

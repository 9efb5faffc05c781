//! Mirrors: the `java.lang.Class` objects that stand for classes.

use std::sync::atomic::Ordering;

use super::{ClassId, ClassRef, init};
use crate::heap::allocate;
use crate::{JResult, Ref, Thread};

/// The access flags that are modifiers: all of the low half but the JVM's `ACC_SUPER`.
pub(crate) const MODIFIERS: u32 = 0xFFDF;
/// The core's `Class` finds this among the flags of a primitive type.
const PRIMITIVE: u32 = 1 << 16;

/// The `java.lang.Class` of a class.
#[inline]
pub fn of(thread: &Thread, class: ClassRef) -> JResult<Ref> {
    let mirror = class.mirror_cell().get(thread.memory);
    if mirror.is_null() {
        make(thread, class)
    } else {
        Ok(mirror)
    }
}

#[cold]
fn make(thread: &Thread, class: ClassRef) -> JResult<Ref> {
    let memory = thread.memory;
    let known = thread.vm.known();
    init::ensure_initialised(thread, known.class)?;
    let superclass = class.superclass.filter(|_| !class.is_interface());
    let related = [
        (known.class_component, class.component),
        (known.class_superclass, superclass),
    ];
    for other in related.iter().filter_map(|&(_, other)| other) {
        of(thread, other)?;
    }
    let mirror = allocate::instance(thread, known.class)?;
    for (field, other) in related {
        let other = other.map_or(Ref::NULL, |other| other.mirror_cell().get(memory));
        memory.set_field(mirror, field, other.into());
    }
    memory.set_field(mirror, known.class_id, (class.id.0 as i32).into());
    let kind = if class.is_primitive() { PRIMITIVE } else { 0 };
    let flags = class.flags & MODIFIERS | kind;
    memory.set_field(mirror, known.class_flags, (flags as i32).into());
    let loader = class.loader.object(memory);
    memory.set_field(mirror, known.class_loader, loader.into());
    // Of threads that race, all go on with the first one's. No safepoint comes between filling
    // the cell and making it a root.
    let cell = class.mirror_cell();
    let word = memory.atomic32(Ref::NULL, cell.0);
    match word.compare_exchange(0, mirror.0, Ordering::AcqRel, Ordering::Acquire) {
        Ok(_) => thread.vm.heap.add_roots([cell]),
        Err(winner) => return Ok(Ref(winner)),
    }
    Ok(mirror)
}

/// The class that a `java.lang.Class`, which must not be null, stands for.
#[inline]
pub fn class_of(thread: &Thread, mirror: Ref) -> ClassRef {
    let id = thread.memory.get(mirror, thread.vm.known().class_id.offset);
    thread.memory.class(ClassId(id))
}

//! Mirrors: the `java.lang.Class` objects that stand for classes.

use std::sync::atomic::Ordering;

use super::{ClassId, ClassRef};
use crate::{JResult, Ref, Thread};

impl Thread {
    /// The `java.lang.Class` of a class.
    #[inline]
    pub fn mirror(&self, class: ClassRef) -> JResult<Ref> {
        let mirror = class.mirror_cell().get(self.memory);
        if mirror.is_null() {
            self.make_mirror(class)
        } else {
            Ok(mirror)
        }
    }

    #[cold]
    fn make_mirror(&self, class: ClassRef) -> JResult<Ref> {
        let memory = self.memory;
        let known = self.vm.known();
        self.ensure_initialised(known.class)?;
        if let Some(component) = class.component {
            self.mirror(component)?;
        }
        let mirror = self.allocate_instance(known.class)?;
        let component = class
            .component
            .map_or(Ref::NULL, |component| component.mirror_cell().get(memory));
        memory.set_field(mirror, known.class_id, (class.id.0 as i32).into());
        let loader = class.loader.object(memory);
        memory.set_field(mirror, known.class_loader, loader.into());
        memory.set_field(mirror, known.class_component, component.into());
        // Of threads that race, all go on with the first one's. No safepoint comes between filling
        // the cell and making it a root.
        let cell = class.mirror_cell();
        let word = memory.atomic32(Ref::NULL, cell.0);
        match word.compare_exchange(0, mirror.0, Ordering::AcqRel, Ordering::Acquire) {
            Ok(_) => self.vm.heap.add_roots([cell]),
            Err(winner) => return Ok(Ref(winner)),
        }
        Ok(mirror)
    }

    /// The class that a `java.lang.Class`, which must not be null, stands for.
    #[inline]
    pub fn class_of_mirror(&self, mirror: Ref) -> ClassRef {
        let id = self.memory.get(mirror, self.vm.known().class_id.offset);
        self.memory.class(ClassId(id))
    }
}

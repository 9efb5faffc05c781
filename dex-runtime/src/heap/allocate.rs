//! Allocation: a pointer bump in the thread's buffer, and what happens when that is full.
//!
//! Room is zeroed before it is handed out, and no safepoint comes between taking it and writing the
//! header. So the collector never meets an object without a class. A fence follows the header, so
//! that no other thread does either.

use std::sync::atomic::{Ordering, fence};

use super::spaces::{GRACE, Spaces};
use super::{Scope, collect, layout};
use crate::thread::Stopped;
use crate::{ClassRef, JResult, Ref, Thread, Thrown};

/// How much of eden a thread takes at a time. It is zeroed then, and small enough to still be
/// cached when used.
const BUFFER: u32 = 16 << 10;

#[derive(Default)]
pub(super) struct Policy {
    /// Set while collections leave too little room: how full the heap may get, on the grace, before
    /// nothing more fits.
    ceiling: Option<u32>,
    /// In stress mode: young collections since the last full one.
    young_in_a_row: u32,
}

impl Thread {
    /// A new instance with zeroed fields. The class must be initialised and instantiable.
    #[inline]
    pub fn allocate_instance(&self, class: ClassRef) -> JResult<Ref> {
        let object = self.allocate(class.instance_size.into())?;
        self.memory.set(object, layout::CLASS_WORD, class.id.0);
        fence(Ordering::Release);
        if class.is_finalizable {
            self.register_finalizer(object)
        } else {
            Ok(object)
        }
    }

    /// A new array with zeroed elements, of an array class.
    #[inline]
    pub fn allocate_array(&self, class: ClassRef, length: i32) -> JResult<Ref> {
        let Ok(length) = u32::try_from(length) else {
            return Err(self.throw("java/lang/NegativeArraySizeException", length.to_string()));
        };
        let array = self.allocate(layout::array_size(length, class.element_shift()))?;
        self.memory.set(array, layout::CLASS_WORD, class.id.0);
        self.memory.set(array, layout::ARRAY_LENGTH, length);
        fence(Ordering::Release);
        Ok(array)
    }

    /// A shallow copy of an object or array.
    pub fn clone_object(&self, object: Ref) -> JResult<Ref> {
        let memory = self.memory;
        let class = memory.class_of(object);
        let size = class.size_of(memory, object);
        let original = self.root(object);
        let copy = self.allocate(size.into())?;
        memory.set(copy, layout::CLASS_WORD, class.id.0);
        memory.copy(
            original.get().0 + layout::HEADER,
            copy.0 + layout::HEADER,
            size - layout::HEADER,
        );
        // A large copy is born old, and may hold young objects.
        if class.holds_references() {
            memory.mark_cards(copy, 0, size);
        }
        fence(Ordering::Release);
        if class.is_finalizable {
            self.register_finalizer(copy)
        } else {
            Ok(copy)
        }
    }

    #[cold]
    fn register_finalizer(&self, object: Ref) -> JResult<Ref> {
        let object = self.root(object);
        let add = self.core_method(
            "Ljava/lang/ref/FinalizerReference;",
            "add",
            "(Ljava/lang/Object;)V",
        )?;
        self.call(add, &[object.get().into()])?;
        Ok(object.get())
    }

    #[inline]
    fn allocate(&self, size: u64) -> JResult<Ref> {
        let (top, end) = self.allocation_buffer();
        if top + size > end {
            return self.allocate_slowly(size);
        }
        self.set_allocation_buffer(top + size, end);
        Ok(Ref(top as u32))
    }

    #[cold]
    fn allocate_slowly(&self, size: u64) -> JResult<Ref> {
        self.poll()?;
        let heap = &self.vm.heap;
        let size = match u32::try_from(size) {
            Ok(size) if u64::from(size) <= heap.limit() => size,
            _ => return Err(self.out_of_memory(size)),
        };
        loop {
            if let Some(object) = self.take_unless_stressed(&mut heap.spaces.lock(), size) {
                return Ok(object);
            }
            // If another thread stops the world first, its collection may make room.
            let Some(taken) = self.try_stop_the_world(|world| self.collect_and_take(world, size))
            else {
                continue;
            };
            return taken.ok_or_else(|| self.out_of_memory(size.into()));
        }
    }

    fn take_unless_stressed(&self, spaces: &mut Spaces, size: u32) -> Option<Ref> {
        let is_full = self
            .ceiling()
            .is_some_and(|ceiling| spaces.used() >= ceiling);
        if is_full || self.vm.config.gc_stress {
            return None;
        }
        self.take(spaces, size, false)
    }

    /// The ceiling of an exhausted heap. An error may be made above it.
    fn ceiling(&self) -> Option<u32> {
        let reserve = if self.is_making_error() { GRACE } else { 0 };
        let ceiling = self.vm.heap.policy.lock().ceiling?;
        Some(ceiling + reserve)
    }

    fn collect_and_take(&self, world: &Stopped, size: u32) -> Option<Ref> {
        let spaces = &mut *self.vm.heap.spaces.lock();
        if let Some(object) = self.take_unless_stressed(spaces, size) {
            return Some(object);
        }
        for scope in [self.first_scope(spaces, size), Scope::LastResort] {
            collect(self.vm, world, spaces, scope);
            // Less spare room than this would mean collecting all the time, so it counts as none.
            let spare = spaces.limit / 64;
            let needed = u64::from(spaces.used() + spare) + u64::from(size);
            if needed <= spaces.limit.into() {
                self.vm.heap.policy.lock().ceiling = None;
                return self.take(spaces, size, true);
            }
        }
        self.take_from_grace(spaces, size)
    }

    /// Takes room in an exhausted heap. The first allocation to find it so fails, and leaves the
    /// grace to its handler.
    fn take_from_grace(&self, spaces: &mut Spaces, size: u32) -> Option<Ref> {
        let has_grace = self.ceiling().is_some() || self.is_making_error();
        let mut policy = self.vm.heap.policy.lock();
        policy.ceiling.get_or_insert(spaces.used() + GRACE);
        drop(policy);
        let is_below_ceiling = spaces.used() < self.ceiling()?;
        if has_grace && size < GRACE && is_below_ceiling {
            self.take(spaces, size, true)
        } else {
            None
        }
    }

    fn first_scope(&self, spaces: &Spaces, size: u32) -> Scope {
        if self.vm.config.gc_stress {
            // A full collection costs in proportion to the heap, so a larger heap gets fewer.
            let mut policy = self.vm.heap.policy.lock();
            policy.young_in_a_row += 1;
            if policy.young_in_a_row > 16 + spaces.old.used() / 1024 {
                policy.young_in_a_row = 0;
                return Scope::Full;
            }
        }
        if is_large(spaces, size) && spaces.old.used().saturating_add(size) > spaces.old_trigger {
            Scope::Full
        } else {
            Scope::Young
        }
    }

    /// Takes zeroed room without collecting. Unless `forced`, the old space stays within its
    /// trigger.
    fn take(&self, spaces: &mut Spaces, size: u32, forced: bool) -> Option<Ref> {
        if is_large(spaces, size) {
            return take_large(spaces, size, forced);
        }
        if self.vm.config.gc_stress {
            // Each object starts a little further on, so that a stale reference finds poison and
            // not its successor.
            let offset = (self.vm.stats.collections() % 64) as u32 * 256;
            let available = spaces.eden.free().saturating_sub(size);
            spaces.eden.take(offset.min(available));
        }
        // An object that would take much of a buffer gets room of its own.
        let own_room = self.vm.config.gc_stress || size > BUFFER / 4;
        let taken = if own_room {
            size
        } else {
            BUFFER.min(spaces.eden.free()).max(size)
        };
        let start = spaces.eden.take(taken)?;
        spaces.memory.fill(start, taken, 0);
        if !own_room {
            self.set_allocation_buffer((start + size).into(), (start + taken).into());
        }
        Some(Ref(start))
    }

    fn out_of_memory(&self, size: u64) -> Thrown {
        let limit = self.vm.heap.limit();
        let message = format!(
            "Failed to allocate a {size} byte allocation; \
             the heap is limited to {limit} bytes (--max-heap)"
        );
        let thrown = self.throw_exhaustion("java/lang/OutOfMemoryError", message);
        // What is left of the buffer that the error was made in belongs to the reserve.
        self.set_allocation_buffer(0, 0);
        thrown
    }
}

/// Whether an object of this size is born in the old space.
fn is_large(spaces: &Spaces, size: u32) -> bool {
    size >= layout::LARGE_ARRAY || size > spaces.eden.capacity() / 2
}

fn take_large(spaces: &mut Spaces, size: u32, forced: bool) -> Option<Ref> {
    let old_used = spaces.old.used().saturating_add(size);
    let all_used = spaces.used().saturating_add(size);
    if forced {
        spaces.old_trigger = spaces.old_trigger.max(old_used);
    } else if old_used > spaces.old_trigger || all_used > spaces.limit {
        return None;
    }
    spaces.take_old_zeroed(size).map(Ref)
}

//! Allocation: a pointer bump in the thread's buffer, and what happens when that is full.
//!
//! Room is zeroed before it is handed out, and no safepoint comes between taking it and writing the
//! header. So the collector never meets an object without a class. A fence follows the header, so
//! that no other thread does either.

use std::sync::atomic::{Ordering, fence};

use super::spaces::{GRACE, Spaces};
use super::{RootCell, Scope, collect, layout};
use crate::class::load;
use crate::execution::{call, throw};
use crate::thread::Stopped;
use crate::{ClassRef, JResult, Memory, Ref, Thread, Thrown};

/// How much of eden a thread takes at a time. It is zeroed then, and small enough to still be
/// cached when used.
const BUFFER: u32 = 16 << 10;

/// Room that has been taken. It is zeroed once the spaces are unlocked, and before any safepoint.
#[must_use]
struct Room {
    start: u32,
    /// How much of its start may not be zero.
    dirty: u32,
}

impl Room {
    fn zeroed(self, thread: &Thread) -> Ref {
        thread.memory.fill(self.start, self.dirty, 0);
        Ref(self.start)
    }
}

/// A new instance with zeroed fields. The class must be initialised and instantiable.
#[inline]
pub fn instance(thread: &Thread, class: ClassRef) -> JResult<Ref> {
    let object = room(thread, class.instance_size.into())?;
    thread.memory.set(object, layout::CLASS_WORD, class.id.0);
    fence(Ordering::Release);
    if class.is_finalizable {
        register_finalizer(thread, object)
    } else {
        Ok(object)
    }
}

/// A new array with zeroed elements, of an array class.
#[inline]
pub fn array(thread: &Thread, class: ClassRef, length: i32) -> JResult<Ref> {
    let Ok(length) = u32::try_from(length) else {
        return Err(throw::new(
            thread,
            "java/lang/NegativeArraySizeException",
            length.to_string(),
        ));
    };
    let array = room(thread, layout::array_size(length, class.element_shift()))?;
    thread.memory.set(array, layout::CLASS_WORD, class.id.0);
    thread.memory.set(array, layout::ARRAY_LENGTH, length);
    fence(Ordering::Release);
    Ok(array)
}

/// A shallow copy of an object or array.
pub fn copy_of(thread: &Thread, object: Ref) -> JResult<Ref> {
    let memory = thread.memory;
    let class = memory.class_of(object);
    let size = class.size_of(memory, object);
    let original = thread.root(object);
    let copy = room(thread, size.into())?;
    fill_copy(memory, original.get(), copy, size);
    // A large copy is born old, and may hold young objects.
    if class.holds_references() {
        memory.mark_cards(copy, 0, size);
    }
    fence(Ordering::Release);
    if class.is_finalizable {
        register_finalizer(thread, copy)
    } else {
        Ok(copy)
    }
}

/// The same with no safepoint, if the thread's buffer has room and nothing need be finalized.
#[inline]
pub fn try_copy_of(thread: &Thread, object: Ref) -> Option<Ref> {
    let memory = thread.memory;
    let class = memory.class_of(object);
    if class.is_finalizable {
        return None;
    }
    let size = class.size_of(memory, object);
    let copy = room_in_buffer(thread, size.into())?;
    fill_copy(memory, object, copy, size);
    fence(Ordering::Release);
    Some(copy)
}

/// Copies all of an object but its lock word.
#[inline]
fn fill_copy(memory: Memory, original: Ref, copy: Ref, size: u32) {
    memory.set(copy, layout::CLASS_WORD, memory.class_id(original).0);
    let [from, to] = [original, copy].map(|object| object.0 + layout::HEADER);
    memory.copy(from, to, size - layout::HEADER);
}

/// Takes room that never moves; `OutOfMemoryError` if there is none.
pub(crate) fn fixed(thread: &Thread, size: u32) -> JResult<u32> {
    let start = thread.vm.heap.take_fixed(size);
    start.ok_or_else(|| throw::out_of_fixed_room(thread))
}

/// A cell that keeps an object alive for as long as the VM lives. Nothing moves unless it
/// throws.
pub fn root_cell(thread: &Thread, object: Ref) -> JResult<RootCell> {
    let cell = thread.vm.heap.new_root(object);
    cell.ok_or_else(|| throw::out_of_fixed_room(thread))
}

#[cold]
fn register_finalizer(thread: &Thread, object: Ref) -> JResult<Ref> {
    let object = thread.root(object);
    let add = load::core_method(
        thread,
        "Ljava/lang/ref/FinalizerReference;",
        "add",
        "(Ljava/lang/Object;)V",
    )?;
    call::method(thread, add, &[object.get().into()])?;
    Ok(object.get())
}

#[inline]
fn room(thread: &Thread, size: u64) -> JResult<Ref> {
    match room_in_buffer(thread, size) {
        Some(room) => Ok(room),
        None => room_slowly(thread, size),
    }
}

#[inline]
fn room_in_buffer(thread: &Thread, size: u64) -> Option<Ref> {
    let (top, end) = thread.allocation_buffer();
    if top + size > end {
        return None;
    }
    thread.set_allocation_buffer(top + size, end);
    Some(Ref(top as u32))
}

#[cold]
fn room_slowly(thread: &Thread, size: u64) -> JResult<Ref> {
    thread.poll()?;
    let heap = &thread.vm.heap;
    let size = match u32::try_from(size) {
        Ok(size) if u64::from(size) <= heap.limit() => size,
        _ => return Err(out_of_memory(thread, size)),
    };
    loop {
        let taken = take_unless_stressed(thread, &mut heap.spaces.lock(), size);
        if let Some(room) = taken {
            return Ok(room.zeroed(thread));
        }
        // If another thread stops the world first, its collection may make room.
        let Some(taken) = thread.try_stop_the_world(|world| collect_and_take(thread, world, size))
        else {
            continue;
        };
        let room = taken.ok_or_else(|| out_of_memory(thread, size.into()))?;
        return Ok(room.zeroed(thread));
    }
}

fn take_unless_stressed(thread: &Thread, spaces: &mut Spaces, size: u32) -> Option<Room> {
    let is_full = ceiling(thread, spaces).is_some_and(|ceiling| spaces.used() >= ceiling);
    if is_full || thread.vm.config.gc_stress {
        return None;
    }
    take(thread, spaces, size, false)
}

/// The ceiling of an exhausted heap. An error may be made above it.
fn ceiling(thread: &Thread, spaces: &Spaces) -> Option<u32> {
    let reserve = if thread.is_making_error() { GRACE } else { 0 };
    Some(spaces.ceiling? + reserve)
}

fn collect_and_take(thread: &Thread, world: &Stopped, size: u32) -> Option<Room> {
    let spaces = &mut *thread.vm.heap.spaces.lock();
    if let Some(room) = take_unless_stressed(thread, spaces, size) {
        return Some(room);
    }
    for scope in [first_scope(thread, spaces, size), Scope::LastResort] {
        collect(thread, world, spaces, scope);
        // Less spare room than this would mean collecting all the time, so it counts as none.
        let spare = spaces.limit / 64;
        let needed = u64::from(spaces.used() + spare) + u64::from(size);
        if needed <= spaces.limit.into() {
            spaces.ceiling = None;
            return take(thread, spaces, size, true);
        }
    }
    take_from_grace(thread, spaces, size)
}

/// Takes room in an exhausted heap. The first allocation to find it so fails, and leaves the
/// grace to its handler.
fn take_from_grace(thread: &Thread, spaces: &mut Spaces, size: u32) -> Option<Room> {
    let has_grace = ceiling(thread, spaces).is_some() || thread.is_making_error();
    spaces.ceiling.get_or_insert(spaces.used() + GRACE);
    let is_below_ceiling = spaces.used() < ceiling(thread, spaces)?;
    if has_grace && size < GRACE && is_below_ceiling {
        take(thread, spaces, size, true)
    } else {
        None
    }
}

fn first_scope(thread: &Thread, spaces: &mut Spaces, size: u32) -> Scope {
    if thread.vm.config.gc_stress {
        // A full collection costs in proportion to the heap, so a larger heap gets fewer.
        spaces.young_in_a_row += 1;
        if spaces.young_in_a_row > 16 + spaces.old.used() / 1024 {
            spaces.young_in_a_row = 0;
            return Scope::Full;
        }
    }
    if is_large(spaces, size) && spaces.old.used().saturating_add(size) > spaces.old_trigger {
        Scope::Full
    } else {
        Scope::Young
    }
}

/// Takes room without collecting. Unless `forced`, the old space stays within its
/// trigger.
fn take(thread: &Thread, spaces: &mut Spaces, size: u32, forced: bool) -> Option<Room> {
    if is_large(spaces, size) {
        return take_large(spaces, size, forced);
    }
    if thread.vm.config.gc_stress {
        // Each object starts a little further on, so that a stale reference finds poison and
        // not its successor.
        let offset = (thread.vm.stats.collections() % 64) as u32 * 256;
        let available = spaces.eden.free().saturating_sub(size);
        spaces.eden.take(offset.min(available));
    }
    // An object that would take much of a buffer gets room of its own.
    if thread.vm.config.gc_stress || size > BUFFER / 4 {
        let start = spaces.eden.take(size)?;
        return Some(Room { start, dirty: size });
    }
    take_buffer(thread, spaces, size)
}

/// Gives the thread a new buffer, with room for an object of this size at its start.
///
/// A thread that has filled a buffer also takes the one after. Optimised code brings that into the
/// cache bit by bit, as it uses the one before.
fn take_buffer(thread: &Thread, spaces: &mut Spaces, size: u32) -> Option<Room> {
    let (start, length) = match thread.next_buffer() {
        Some(start) => (start, BUFFER),
        None => {
            let length = BUFFER.min(spaces.eden.free()).max(size);
            (spaces.eden.take(length)?, length)
        }
    };
    let (_, previous_end) = thread.allocation_buffer();
    let takes_ahead = previous_end != 0 && spaces.ceiling.is_none();
    let next = if takes_ahead {
        spaces.eden.take(BUFFER)
    } else {
        None
    };
    thread.set_next_buffer(start, next);
    thread.set_allocation_buffer((start + size).into(), (start + length).into());
    Some(Room {
        start,
        dirty: length,
    })
}

fn out_of_memory(thread: &Thread, size: u64) -> Thrown {
    let limit = thread.vm.heap.limit();
    let message = format!(
        "Failed to allocate a {size} byte allocation; \
         the heap is limited to {limit} bytes (--max-heap)"
    );
    let thrown = throw::exhaustion(thread, "java/lang/OutOfMemoryError", message);
    // What is left of the buffer that the error was made in belongs to the reserve.
    thread.drop_allocation_buffers();
    thrown
}

/// Whether an object of this size is born in the old space.
fn is_large(spaces: &Spaces, size: u32) -> bool {
    size >= layout::LARGE_ARRAY || size > spaces.eden.capacity() / 2
}

fn take_large(spaces: &mut Spaces, size: u32, forced: bool) -> Option<Room> {
    let old_used = spaces.old.used().saturating_add(size);
    let all_used = spaces.used().saturating_add(size);
    if forced {
        spaces.old_trigger = spaces.old_trigger.max(old_used);
    } else if old_used > spaces.old_trigger || all_used > spaces.limit {
        return None;
    }
    let (start, dirty) = spaces.take_old(size)?;
    Some(Room { start, dirty })
}

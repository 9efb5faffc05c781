//! `System.arraycopy`: the paths that cannot throw, and the one that says what is wrong.

use crate::execution::throw;
use crate::heap::{ElementShape, layout};
use crate::{Basic, ClassId, JResult, Memory, Ref, Thread};

/// `System.arraycopy`.
pub fn copy(
    thread: &Thread,
    source: Ref,
    from: i32,
    destination: Ref,
    to: i32,
    count: i32,
) -> JResult<()> {
    let memory = thread.memory;
    if memory.try_copy_array(source, from, destination, to, count) {
        return Ok(());
    }
    for (array, name) in [(source, "src"), (destination, "dst")] {
        if array.is_null() {
            return Err(throw::new(
                thread,
                "java/lang/NullPointerException",
                format!("{name} == null"),
            ));
        }
    }
    let refuse =
        |message: String| Err(throw::new(thread, "java/lang/ArrayStoreException", message));
    let source_class = memory.class_of(source);
    let destination_class = memory.class_of(destination);
    for (class, role) in [(source_class, "source"), (destination_class, "destination")] {
        if !class.is_array() {
            let class = class.pretty_name();
            return refuse(format!("{role} of type {class} is not an array"));
        }
    }
    if !memory.holds_range(source, from, count) || !memory.holds_range(destination, to, count) {
        let message = format!(
            "src.length={} srcPos={from} dst.length={} dstPos={to} length={count}",
            memory.length(source),
            memory.length(destination)
        );
        return Err(throw::new(
            thread,
            "java/lang/ArrayIndexOutOfBoundsException",
            message,
        ));
    }
    if !source_class.holds_references() || !destination_class.holds_references() {
        let found = source_class.pretty_name();
        let wanted = destination_class.pretty_name();
        return refuse(format!("Incompatible types: src={found}, dst={wanted}"));
    }
    for (from, to) in (from as u32..).zip(to as u32..).take(count as usize) {
        let element = memory.ref_element(source, from);
        if !memory.can_store(destination, element) {
            let found = memory.class_of(element).pretty_name();
            let wanted = destination_class.pretty_name();
            return refuse(format!(
                "source[{from}] of type {found} cannot be stored \
                 in destination array of type {wanted}"
            ));
        }
        memory.set_ref_element(destination, to, element);
    }
    Ok(())
}

impl Memory {
    #[inline]
    fn holds_range(self, array: Ref, start: i32, count: i32) -> bool {
        (start | count) >= 0 && start as u32 + count as u32 <= self.length(array)
    }

    /// Does a `System.arraycopy` that cannot throw and needs no store checks, and returns whether
    /// it was one.
    #[inline]
    pub fn try_copy_array(
        self,
        source: Ref,
        from: i32,
        destination: Ref,
        to: i32,
        count: i32,
    ) -> bool {
        let class = self.class_id(destination);
        let Some(ElementShape {
            shift,
            are_references,
        }) = ElementShape::of(self, class)
        else {
            return false;
        };
        let source_class = self.class_id(source);
        let fits = class == source_class || self.is_subtype(source_class, self.class(class));
        if !fits
            || !self.holds_range(source, from, count)
            || !self.holds_range(destination, to, count)
        {
            return false;
        }

        let from = source.0 + layout::ARRAY_DATA + ((from as u32) << shift);
        let to = destination.0 + layout::ARRAY_DATA + ((to as u32) << shift);
        if are_references {
            self.copy_references(from, to, count as u32);
        } else {
            self.copy(from, to, (count as u32) << shift);
        }
        true
    }

    /// The same for references that each need a store check. If one fails it, those before have
    /// been copied, as they will be again by the copy that throws: the arrays are of different
    /// classes, so the source has not changed.
    #[inline(never)]
    pub fn try_copy_checked(
        self,
        source: Ref,
        from: i32,
        destination: Ref,
        to: i32,
        count: i32,
    ) -> bool {
        let holds = |array: Ref, start| {
            !array.is_null()
                && self.class_of(array).element() == Some(Basic::Object)
                && self.holds_range(array, start, count)
        };
        if !holds(source, from) || !holds(destination, to) {
            return false;
        }
        let run = |array, start: i32| {
            self.elements::<Ref>(array)
                .up_to(start as usize, count as usize)
        };
        let room = run(destination, to);
        let mut copied = 0;
        // This starts as the class of null.
        let mut fitting = ClassId(0);
        for element in run(source, from).iter() {
            let class = self.class_id(element);
            if class != fitting && !self.can_store(destination, element) {
                break;
            }
            fitting = class;
            room.set(copied, element);
            copied += 1;
        }
        let first_slot = layout::ARRAY_DATA + 4 * to as u32;
        self.mark_cards(destination, first_slot, 4 * copied as u32);
        copied == room.len()
    }

    /// Copies `count` references between offsets into the region, with the write barrier.
    ///
    /// `memmove` moves aligned words whole when its ends and its length are multiples of four, so a
    /// thread that races with it never sees half a reference.
    #[inline]
    fn copy_references(self, from: u32, to: u32, count: u32) {
        self.copy(from, to, 4 * count);
        self.mark_cards(Ref(to), 0, 4 * count);
    }
}

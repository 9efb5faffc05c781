//! What instructions do to objects and arrays. Both engines call these; the compiler inlines only
//! their fast paths.

use dex_format::ir::ArrayData;
use dex_format::unit::TypeIdx;

use crate::heap::Plain;
use crate::layout::{self, block};
use crate::{Basic, ClassId, ClassRef, JResult, Local, Memory, MethodRef, Ref, Thread};

impl Memory {
    /// Whether `value` may be stored in `array`, an array of references.
    #[inline]
    pub fn can_store(self, array: Ref, value: Ref) -> bool {
        let component = ClassId(self.get(Ref(self.class_id(array).0), block::COMPONENT));
        let class = self.class_id(value);
        class == component || value.is_null() || self.is_subtype(class, self.class(component))
    }
}

impl Thread {
    /// The class of a `new-instance`, initialised and checked to have instances.
    pub fn instantiable_class(&self, user: MethodRef, index: TypeIdx) -> JResult<ClassRef> {
        let class = self.resolve_type(user, index)?;
        if !class.is_instantiable() {
            return Err(self.throw("java/lang/InstantiationError", class.pretty_name()));
        }
        if class == self.vm.known().class {
            return Err(self.throw(
                "java/lang/IllegalAccessError",
                "Class java.lang.Class is inaccessible",
            ));
        }
        self.ensure_initialised(class).map(|()| class)
    }

    /// A new array of a primitive type, zeroed.
    pub fn new_primitive_array(&self, element: Basic, length: usize) -> JResult<Ref> {
        let descriptor = match element {
            Basic::Char => {
                return self.allocate_array(self.vm.known().char_array, self.array_length(length)?);
            }
            Basic::Boolean => "[Z",
            Basic::Byte => "[B",
            Basic::Short => "[S",
            Basic::Int => "[I",
            Basic::Long => "[J",
            Basic::Float => "[F",
            Basic::Double => "[D",
            Basic::Object | Basic::Void => panic!("{element:?} is not a primitive type"),
        };
        self.allocate_array(
            self.load_class(self.vm.boot_loader(), descriptor)?,
            self.array_length(length)?,
        )
    }

    /// A new array of a primitive type with these elements, which must be of its size and not lie
    /// in the heap.
    pub fn new_array_of<T: Plain>(&self, element: Basic, elements: &[T]) -> JResult<Ref> {
        let array = self.new_primitive_array(element, elements.len())?;
        self.memory.elements_mut(array).copy_from_slice(elements);
        Ok(array)
    }

    /// A new array of `component`, with each element made by `make`, which may allocate.
    pub fn new_object_array<T>(
        &self,
        component: ClassRef,
        items: impl IntoIterator<Item = T, IntoIter: ExactSizeIterator>,
        mut make: impl FnMut(T) -> JResult<Ref>,
    ) -> JResult<Ref> {
        let items = items.into_iter();
        let array: Local = self.root(self.allocate_array(
            self.array_class(component)?,
            self.array_length(items.len())?,
        )?);
        for (index, item) in (0..).zip(items) {
            let element = make(item)?;
            self.memory.set_ref_element(array.get(), index, element);
        }
        Ok(array.get())
    }

    fn array_length(&self, length: usize) -> JResult<i32> {
        i32::try_from(length).map_err(|_| {
            self.throw(
                "java/lang/OutOfMemoryError",
                format!("no array holds {length} elements"),
            )
        })
    }

    /// `fill-array-data`, on an array that is not null.
    #[inline]
    pub fn fill_array(&self, array: Ref, data: &ArrayData) -> JResult<()> {
        let (length, count) = (
            self.memory.length(array),
            data.bytes.len() >> data.width.trailing_zeros(),
        );
        if count > length as usize {
            let message = format!("failed FILL_ARRAY_DATA; length={length}, index={count}");
            return Err(self.throw("java/lang/ArrayIndexOutOfBoundsException", message));
        }
        self.memory
            .write_bytes(array, layout::ARRAY_DATA, &data.bytes);
        Ok(())
    }

    /// `System.arraycopy`.
    pub fn copy_array(
        &self,
        source: Ref,
        from: i32,
        destination: Ref,
        to: i32,
        count: i32,
    ) -> JResult<()> {
        let memory = self.memory;
        if memory.try_copy_array(source, from, destination, to, count) {
            return Ok(());
        }
        let refuse = |message: String| Err(self.throw("java/lang/ArrayStoreException", message));
        for (array, name) in [(source, "src"), (destination, "dst")] {
            if array.is_null() {
                return Err(self.throw("java/lang/NullPointerException", format!("{name} == null")));
            }
        }
        let (source_class, destination_class) =
            (memory.class_of(source), memory.class_of(destination));
        for (class, name) in [(source_class, "source"), (destination_class, "destination")] {
            if !class.is_array() {
                return refuse(format!(
                    "{name} of type {} is not an array",
                    class.pretty_name()
                ));
            }
        }
        if !memory.holds_range(source, from, count) || !memory.holds_range(destination, to, count) {
            let (source, destination) = (memory.length(source), memory.length(destination));
            let message = format!(
                "src.length={source} srcPos={from} dst.length={destination} dstPos={to} length={count}"
            );
            return Err(self.throw("java/lang/ArrayIndexOutOfBoundsException", message));
        }
        let destination_name = || destination_class.pretty_name();
        if !source_class.holds_references() || !destination_class.holds_references() {
            return refuse(format!(
                "Incompatible types: src={}, dst={}",
                source_class.pretty_name(),
                destination_name()
            ));
        }
        for (from, to) in (from as u32..).zip(to as u32..).take(count as usize) {
            let element = memory.ref_element(source, from);
            if !memory.can_store(destination, element) {
                let (found, wanted) = (memory.class_of(element).pretty_name(), destination_name());
                return refuse(format!(
                    "source[{from}] of type {found} cannot be stored in destination array of type {wanted}"
                ));
            }
            memory.set_ref_element(destination, to, element);
        }
        Ok(())
    }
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
        if source.is_null() || destination.is_null() {
            return false;
        }
        let (class, other) = (self.class_of(destination), self.class_of(source));
        let fits = class.is_array() && (class == other || other.is_subtype_of(class));
        if !fits
            || !self.holds_range(source, from, count)
            || !self.holds_range(destination, to, count)
        {
            return false;
        }
        let at = |index: i32| layout::ARRAY_DATA + ((index as u32) << class.element_shift());
        if class.holds_references() {
            self.copy_references(source.0 + at(from), destination.0 + at(to), count as u32);
        } else {
            self.copy(
                source.0 + at(from),
                destination.0 + at(to),
                (count as u32) << class.element_shift(),
            );
        }
        true
    }

    /// The same for references that each need a store check, if all pass it.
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
        // A copy of the elements, so that what is checked is what is stored, whatever other threads
        // do.
        let elements = self.elements::<Ref>(source)[from as usize..][..count as usize].to_vec();
        let all_fit = elements
            .iter()
            .all(|&element| self.can_store(destination, element));
        if all_fit {
            self.elements_mut(destination)[to as usize..][..elements.len()]
                .copy_from_slice(&elements);
            self.mark_cards(
                destination,
                layout::ARRAY_DATA + 4 * to as u32,
                4 * count as u32,
            );
        }
        all_fit
    }

    /// Copies `count` references between offsets into the region, with the write barrier.
    ///
    /// `memmove` moves aligned words whole when its ends and its length are multiples of four, so a
    /// thread that races with it never sees half a reference.
    #[inline]
    pub fn copy_references(self, from: u32, to: u32, count: u32) {
        self.copy(from, to, 4 * count);
        self.mark_cards(Ref(to), 0, 4 * count);
    }
}

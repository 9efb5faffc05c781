//! Making, filling and copying arrays. Both engines call these; the compiler inlines only their
//! fast paths.

mod copy;

use dex_format::ir::ArrayData;

pub use self::copy::copy;
use crate::class::{link, load};
use crate::execution::throw;
use crate::heap::layout::{self, block};
use crate::heap::{Plain, allocate};
use crate::{Basic, ClassId, ClassRef, JResult, Memory, Ref, Thread};

impl Memory {
    /// Whether `value` may be stored in `array`, an array of references.
    #[inline]
    pub fn can_store(self, array: Ref, value: Ref) -> bool {
        let component = ClassId(self.get(Ref(self.class_id(array).0), block::COMPONENT));
        let class = self.class_id(value);
        class == component || value.is_null() || self.is_subtype(class, self.class(component))
    }
}

/// A new array of a primitive type, zeroed.
pub fn zeroed(thread: &Thread, element: Basic, length: usize) -> JResult<Ref> {
    let known = thread.vm.known();
    let load = |descriptor| load::class(thread, thread.vm.boot_loader(), descriptor);
    let class = match element {
        Basic::Byte => known.byte_array,
        Basic::Char => known.char_array,
        Basic::Int => known.int_array,
        Basic::Boolean => load("[Z")?,
        Basic::Short => load("[S")?,
        Basic::Long => load("[J")?,
        Basic::Float => load("[F")?,
        Basic::Double => load("[D")?,
        Basic::Object | Basic::Void => panic!("{element:?} is not a primitive type"),
    };
    allocate::array(thread, class, checked_length(thread, length)?)
}

/// A new array of a primitive type with these elements, which must be of its size.
pub fn from_slice<T: Plain>(thread: &Thread, element: Basic, elements: &[T]) -> JResult<Ref> {
    let array = zeroed(thread, element, elements.len())?;
    thread.memory.elements(array).copy_from(elements);
    Ok(array)
}

/// A new array of `component`, with each element made by `make`, which may allocate.
pub fn of_objects<T>(
    thread: &Thread,
    component: ClassRef,
    items: impl IntoIterator<Item = T, IntoIter: ExactSizeIterator>,
    mut make: impl FnMut(T) -> JResult<Ref>,
) -> JResult<Ref> {
    let items = items.into_iter();
    let class = link::array_class(thread, component)?;
    let length = checked_length(thread, items.len())?;
    let array = thread.root(allocate::array(thread, class, length)?);
    for (index, item) in (0..).zip(items) {
        let element = make(item)?;
        thread.memory.set_ref_element(array.get(), index, element);
    }
    Ok(array.get())
}

fn checked_length(thread: &Thread, length: usize) -> JResult<i32> {
    i32::try_from(length).map_err(|_| {
        let message = format!("no array holds {length} elements");
        throw::new(thread, "java/lang/OutOfMemoryError", message)
    })
}

/// `fill-array-data`, on an array that is not null.
#[inline]
pub fn fill(thread: &Thread, array: Ref, data: &ArrayData) -> JResult<()> {
    let length = thread.memory.length(array);
    let count = data.bytes.len() >> data.width.trailing_zeros();
    if count > length as usize {
        let message = format!("failed FILL_ARRAY_DATA; length={length}, index={count}");
        return Err(throw::new(
            thread,
            "java/lang/ArrayIndexOutOfBoundsException",
            message,
        ));
    }
    thread
        .memory
        .write_bytes(array, layout::ARRAY_DATA, &data.bytes);
    Ok(())
}

/// The class of arrays of a class that a program has named by reflection.
pub(crate) fn class_for(thread: &Thread, component: ClassRef) -> JResult<ClassRef> {
    const MAX_DIMENSIONS: usize = 255;

    if let Some(class) = component.loaded_array_class() {
        return Ok(class);
    }
    let descriptor = component.descriptor;
    let dimensions = descriptor.bytes().take_while(|&byte| byte == b'[').count();
    if descriptor == "V" || dimensions >= MAX_DIMENSIONS {
        let message = format!("there is no array of {}", component.pretty_name());
        return Err(throw::new(
            thread,
            "java/lang/IllegalArgumentException",
            message,
        ));
    }
    link::array_class(thread, component)
}

/// `Array.newInstance`.
pub fn of_component(thread: &Thread, component: ClassRef, length: i32) -> JResult<Ref> {
    allocate::array(thread, class_for(thread, component)?, length)
}

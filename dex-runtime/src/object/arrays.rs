//! Making and filling arrays. Both engines call these; the compiler inlines only their fast paths.

use dex_format::ir::ArrayData;

use crate::heap::Plain;
use crate::heap::layout::{self, block};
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

impl Thread {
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
        let class = self.load_class(self.vm.boot_loader(), descriptor)?;
        self.allocate_array(class, self.array_length(length)?)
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
        let class = self.array_class(component)?;
        let length = self.array_length(items.len())?;
        let array = self.root(self.allocate_array(class, length)?);
        for (index, item) in (0..).zip(items) {
            let element = make(item)?;
            self.memory.set_ref_element(array.get(), index, element);
        }
        Ok(array.get())
    }

    fn array_length(&self, length: usize) -> JResult<i32> {
        i32::try_from(length).map_err(|_| {
            let message = format!("no array holds {length} elements");
            self.throw("java/lang/OutOfMemoryError", message)
        })
    }

    /// `fill-array-data`, on an array that is not null.
    #[inline]
    pub fn fill_array(&self, array: Ref, data: &ArrayData) -> JResult<()> {
        let length = self.memory.length(array);
        let count = data.bytes.len() >> data.width.trailing_zeros();
        if count > length as usize {
            let message = format!("failed FILL_ARRAY_DATA; length={length}, index={count}");
            return Err(self.throw("java/lang/ArrayIndexOutOfBoundsException", message));
        }
        self.memory
            .write_bytes(array, layout::ARRAY_DATA, &data.bytes);
        Ok(())
    }
}

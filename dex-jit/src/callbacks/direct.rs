//! What compiled code calls directly, because it can neither collect nor throw.

pub use dex_machine::routines::{native, try_copy};
use dex_runtime::heap::allocate;
use dex_runtime::{ClassId, Thread, Value, host};

/// `other` is 0 when a hoisted check of a store asks for the component of what is not an array.
pub extern "C" fn is_subtype(thread: &Thread, id: Value, other: Value) -> Value {
    if other.0 == 0 {
        return false.into();
    }
    let subtype = ClassId(id.object().0);
    let supertype = thread.memory.class(ClassId(other.object().0));
    thread.memory.is_subtype(subtype, supertype).into()
}

/// Gives null if the copy needs the slow path.
pub extern "C" fn try_clone(thread: &Thread, object: Value) -> Value {
    let copy = allocate::try_copy_of(thread, object.object());
    copy.unwrap_or_default().into()
}

pub extern "C" fn reach(thread: &Thread, address: Value, bytes: Value, is_write: Value) -> Value {
    host::reach(
        thread,
        address.0 as usize,
        bytes.0 as usize,
        is_write.boolean(),
    )
    .into()
}

pub extern "C" fn float_remainder(a: Value, b: Value) -> Value {
    (a.float() % b.float()).into()
}

pub extern "C" fn double_remainder(a: Value, b: Value) -> Value {
    (a.double() % b.double()).into()
}

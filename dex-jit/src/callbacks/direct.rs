//! What compiled code calls directly, because it can neither collect nor throw.

use dex_runtime::{ClassId, MethodRef, Thread, Value, natives};

/// Runs a native on the arguments in the transfer area.
pub extern "C" fn native(thread: &Thread, method: MethodRef) -> Value {
    natives::call_leaf(thread, method)
}

/// `System.arraycopy`. Gives false, with nothing changed, if that would throw.
pub extern "C" fn try_copy(
    thread: &Thread,
    source: Value,
    from: Value,
    destination: Value,
    to: Value,
    count: Value,
) -> Value {
    let memory = thread.memory;
    let source = source.object();
    let destination = destination.object();
    let [from, to, count] = [from, to, count].map(Value::int);
    let copied = memory.try_copy_array(source, from, destination, to, count)
        || memory.try_copy_checked(source, from, destination, to, count);
    copied.into()
}

/// `other` is 0 when a hoisted check of a store asks for the component of what is not an array.
pub extern "C" fn is_subtype(thread: &Thread, id: Value, other: Value) -> Value {
    if other.0 == 0 {
        return false.into();
    }
    let subtype = ClassId(id.object().0);
    let supertype = thread.memory.class(ClassId(other.object().0));
    thread.memory.is_subtype(subtype, supertype).into()
}

pub extern "C" fn float_remainder(a: Value, b: Value) -> Value {
    (a.float() % b.float()).into()
}

pub extern "C" fn double_remainder(a: Value, b: Value) -> Value {
    (a.double() % b.double()).into()
}

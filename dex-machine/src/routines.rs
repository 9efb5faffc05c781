//! What both kinds of compiled code call directly, because it can neither collect nor throw.

use dex_runtime::{MethodRef, Thread, Value, natives};

/// Runs a native on the arguments in the transfer area.
pub extern "C" fn native(thread: &Thread, method: MethodRef) -> Value {
    natives::call_leaf(thread, method)
}

/// `System.arraycopy`. Gives false if that would throw, and then the copy may be tried again.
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

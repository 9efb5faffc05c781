//! Calls from compiled code to methods that it has no code for. They may collect or throw.

use dex_runtime::execution::call;
use dex_runtime::execution::compiled::Outcome;
use dex_runtime::{JResult, MethodRef, Thread, Value, natives};

/// Calls a method that had no compiled code.
///
/// # Safety
///
/// Only the bridge may call it.
pub unsafe extern "C" fn call(thread: &Thread, stub_frame: usize, method: MethodRef) -> Outcome {
    let work = || match natives::try_call_transferred(thread, method) {
        Some(result) => result,
        None => call_any(thread, method),
    };
    // SAFETY: the frame is the bridge's.
    unsafe { thread.from_compiled(stub_frame, work) }.into()
}

/// This is not inlined, so that the way to a native saves few registers.
#[inline(never)]
fn call_any(thread: &Thread, method: MethodRef) -> JResult<Value> {
    with_arguments(thread, method, |args| call::invoke(thread, method, args))
}

/// Calls an interface method for which the receiver's class had no entry.
///
/// # Safety
///
/// Only the stub for that case may call it.
pub unsafe extern "C" fn call_interface(
    thread: &Thread,
    stub_frame: usize,
    method: MethodRef,
) -> Outcome {
    let work = || {
        with_arguments(thread, method, |args| {
            call::virtual_method(thread, method, args)
        })
    };
    // SAFETY: the frame is the stub's.
    unsafe { thread.from_compiled(stub_frame, work) }.into()
}

/// Runs `work` on a copy of the arguments in the transfer area, which the next call will reuse.
#[inline]
fn with_arguments<T>(thread: &Thread, method: MethodRef, work: impl FnOnce(&[Value]) -> T) -> T {
    let slots = &thread.transfer()[..method.parameters().len()];
    let mut few = [Value(0); 8];
    let mut many;
    let copy = if slots.len() <= few.len() {
        &mut few[..slots.len()]
    } else {
        many = vec![Value(0); slots.len()];
        &mut many[..]
    };
    // The slots have just been stored a word at a time, and a wider load would wait for those
    // stores to finish. `black_box` keeps the loads narrow.
    for (value, slot) in copy.iter_mut().zip(slots) {
        *value = std::hint::black_box(slot.get());
    }
    work(copy)
}

//! Calling Java methods from Rust.

use std::cell::Cell;

use crate::class::{CallTarget, dispatch, init};
use crate::execution::compiled;
use crate::heap::allocate;
use crate::{JResult, Local, MethodRef, Ref, Thread, Value, natives};

/// Runs exactly this method, with one value for each argument (a `long` or `double` too), the
/// receiver first.
///
/// The arguments must fit the signature, and the class of a static method must be initialised:
/// [`method`] sees to that.
#[inline]
pub fn invoke(thread: &Thread, method: MethodRef, args: &[Value]) -> JResult<Value> {
    debug_assert_eq!(
        args.len(),
        method.parameters().len(),
        "arguments for {method}"
    );
    thread.check_stack()?;
    match method.compiled() {
        None if method.is_native() => natives::call(thread, method, args),
        None => thread.vm.interpreter.call(thread, method, args),
        Some(entry) => {
            for (slot, &value) in thread.transfer.iter().zip(args) {
                slot.set(value);
            }
            compiled::call(thread, entry)
        }
    }
}

/// Runs exactly this method, first initialising its class if it is static or a constructor.
pub fn method(thread: &Thread, method: MethodRef, args: &[Value]) -> JResult<Value> {
    let class = method.class();
    if class.is_initialised() || !(method.is_static() || method.is_constructor()) {
        return invoke(thread, method, args);
    }
    let ((), args) = holding(thread, method, args, || {
        init::ensure_initialised(thread, class)
    })?;
    invoke(thread, method, &args)
}

/// Runs what the receiver's class has for this method. The receiver must not be null.
pub fn virtual_method(thread: &Thread, method: MethodRef, args: &[Value]) -> JResult<Value> {
    let selected = dispatch::select(thread, args[0].object(), CallTarget::of(method))?;
    invoke(thread, selected, args)
}

/// Runs `work`, which may move objects, and returns its result with the arguments for `method`
/// as they then are.
pub fn holding<T>(
    thread: &Thread,
    method: MethodRef,
    args: &[Value],
    work: impl FnOnce() -> JResult<T>,
) -> JResult<(T, Vec<Value>)> {
    thread.with_arguments(method, args, |held| {
        let result = work()?;
        let args = held.iter().map(Cell::get).collect();
        Ok((result, args))
    })
}

/// Makes an instance with this constructor. `args` are its arguments after the receiver.
pub fn construct(thread: &Thread, constructor: MethodRef, args: &[Value]) -> JResult<Ref> {
    let receiver = Value::from(Ref::NULL);
    let args = [&[receiver], args].concat();
    let (object, mut args) = holding(thread, constructor, &args, || {
        init::ensure_initialised(thread, constructor.class())?;
        allocate::instance(thread, constructor.class())
    })?;
    let object: Local = thread.root(object);
    args[0] = object.value();
    invoke(thread, constructor, &args)?;
    Ok(object.get())
}

//! Making and throwing exceptions.

mod faults;

pub(crate) use self::faults::describe_fault;
pub use self::faults::{
    FaultKind, bad_cast, bad_store, divide_by_zero, null_dereference, out_of_bounds,
};
use crate::class::load;
use crate::execution::call;
use crate::heap::allocate;
use crate::object::strings;
use crate::{JResult, Ref, Thread, Thrown, Value};

/// Throws a new exception of a library class, named with slashes, such as `java/lang/Error`.
#[cold]
pub fn new(thread: &Thread, class: &str, message: impl AsRef<str>) -> Thrown {
    throw_made(thread, || {
        make_exception(thread, class, Some(message.as_ref()))
    })
}

/// The same, with no message.
#[cold]
pub fn bare(thread: &Thread, class: &str) -> Thrown {
    throw_made(thread, || make_exception(thread, class, None))
}

/// Throws a new exception whose cause is the pending one.
#[cold]
pub fn caused(thread: &Thread, class: &str, message: impl AsRef<str>) -> Thrown {
    let cause = thread.root(thread.take_exception());
    throw_made(thread, || {
        let exception = make_exception(thread, class, Some(message.as_ref()))?;
        thread
            .memory
            .set_field(exception, thread.vm.known().throwable_cause, cause.value());
        Ok(exception)
    })
}

/// Throws a new exception made by the constructor that takes a `Throwable`, from the pending
/// one.
#[cold]
pub fn wrapped(thread: &Thread, class: &str) -> Thrown {
    let cause = thread.root(thread.take_exception());
    throw_made(thread, || {
        construct_exception(thread, class, "(Ljava/lang/Throwable;)V", || {
            Ok(cause.value())
        })
    })
}

fn throw_made(thread: &Thread, make: impl FnOnce() -> JResult<Ref>) -> Thrown {
    thread.take_exception();
    match make() {
        Ok(exception) => thread.throw_object(exception),
        // What making it threw is pending instead.
        Err(thrown) => thrown,
    }
}

fn make_exception(thread: &Thread, class: &str, message: Option<&str>) -> JResult<Ref> {
    assert!(
        thread.vm.is_booted(),
        "the built-in core is damaged: {class}: {}",
        message.unwrap_or_default()
    );
    let message = || match message {
        Some(text) => Ok(strings::new(thread, text)?.into()),
        None => Ok(Ref::NULL.into()),
    };
    construct_exception(thread, class, "(Ljava/lang/String;)V", message)
}

fn construct_exception(
    thread: &Thread,
    class: &str,
    signature: &str,
    argument: impl FnOnce() -> JResult<Value>,
) -> JResult<Ref> {
    let constructor = load::core_method(thread, &format!("L{class};"), "<init>", signature)?;
    let exception = thread.root(allocate::instance(thread, constructor.class())?);
    let argument = argument()?;
    call::invoke(thread, constructor, &[exception.value(), argument])?;
    Ok(exception.get())
}

/// The message that an exception was made with, whatever its `getMessage` would say.
pub fn message_of(thread: &Thread, exception: Ref) -> Option<String> {
    let known = thread.vm.known();
    let field = |field| thread.memory.get_field(exception, field).object();
    let message = field(known.throwable_message);
    if message.is_null() {
        return describe_fault(thread, field(known.throwable_fault));
    }
    Some(strings::text(thread, message))
}

/// Throws an error about a resource that has run out, using the reserves to make it.
pub(crate) fn exhaustion(thread: &Thread, class: &str, message: String) -> Thrown {
    if thread.is_making_error() {
        return thread.throw_object(thread.vm.known().spare_error.get(thread.memory));
    }
    thread.with_reserves(|| new(thread, class, message))
}

/// Throws `StackOverflowError`.
#[cold]
pub fn stack_overflow(thread: &Thread) -> Thrown {
    let size = thread.vm.config.stack_size >> 10;
    let message = format!("stack size {size}KB");
    exhaustion(thread, "java/lang/StackOverflowError", message)
}

/// Throws the `ClassFormatError` for a part of a unit that cannot be read.
pub fn malformed(thread: &Thread, error: dex_format::Error) -> Thrown {
    new(thread, "java/lang/ClassFormatError", error.to_string())
}

pub(crate) fn out_of_fixed_room(thread: &Thread) -> Thrown {
    exhaustion(
        thread,
        "java/lang/OutOfMemoryError",
        "the space for classes and their constants is full".into(),
    )
}

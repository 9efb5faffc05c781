//! Finding the handler of an exception.

use dex_format::ir::Pc;
use dex_format::unit::TypeIdx;

use crate::class::resolve;
use crate::{ClassRef, MethodRef, Thread};

/// The handler in `method` that catches the pending exception at `pc`. Resolving a handler's
/// type may run Java code; one that cannot be resolved catches nothing.
pub fn find_handler(thread: &Thread, method: MethodRef, pc: Pc) -> Option<Pc> {
    for handler in method.verified_body()?.code.handlers_at(pc) {
        if thread.exception().is_null() {
            return None;
        }
        let Some(ty) = handler.ty else {
            return Some(handler.target);
        };
        let class = method
            .resolved_type(ty)
            .or_else(|| resolve_caught_type(thread, method, ty));
        if class.is_some_and(|class| thread.memory.is_instance(thread.exception(), class)) {
            return Some(handler.target);
        }
    }
    None
}

/// Resolves the type of a handler, with the pending exception set aside.
fn resolve_caught_type(thread: &Thread, method: MethodRef, ty: TypeIdx) -> Option<ClassRef> {
    let exception = thread.root(thread.take_exception());
    let class = with_reserves_if_free(thread, || resolve::class(thread, method, ty));
    let is_aborted = class.is_err() && thread.exception().is_null();
    if !is_aborted {
        thread.throw_object(exception.get());
    }
    class.ok()
}

/// A handler for `StackOverflowError` must be found with no stack left.
fn with_reserves_if_free<T>(thread: &Thread, work: impl FnOnce() -> T) -> T {
    if thread.is_making_error() {
        work()
    } else {
        thread.with_reserves(work)
    }
}

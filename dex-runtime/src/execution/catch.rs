//! Finding the handler of an exception.

use dex_format::ir::Pc;
use dex_format::unit::TypeIdx;

use crate::{ClassRef, MethodRef, Thread};

impl Thread {
    /// The handler in `method` that catches the pending exception at `pc`. Resolving a handler's
    /// type may run Java code; one that cannot be resolved catches nothing.
    pub fn find_handler(&self, method: MethodRef, pc: Pc) -> Option<Pc> {
        for handler in method.verified_body()?.code.handlers_at(pc) {
            if self.exception().is_null() {
                return None;
            }
            let Some(ty) = handler.ty else {
                return Some(handler.target);
            };
            let class = method
                .resolved_type(ty)
                .or_else(|| self.resolve_caught_type(method, ty));
            if class.is_some_and(|class| self.memory.is_instance(self.exception(), class)) {
                return Some(handler.target);
            }
        }
        None
    }

    /// Resolves the type of a handler, with the pending exception set aside.
    fn resolve_caught_type(&self, method: MethodRef, ty: TypeIdx) -> Option<ClassRef> {
        let exception = self.root(self.take_exception());
        let class = self.with_reserves_if_free(|| self.resolve_type(method, ty));
        let is_aborted = class.is_err() && self.exception().is_null();
        if !is_aborted {
            self.throw_object(exception.get());
        }
        class.ok()
    }

    /// A handler for `StackOverflowError` must be found with no stack left.
    fn with_reserves_if_free<T>(&self, work: impl FnOnce() -> T) -> T {
        if self.is_making_error() {
            work()
        } else {
            self.with_reserves(work)
        }
    }
}

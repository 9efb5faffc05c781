//! The arguments of a native.

use std::cell::Cell;

use crate::class::mirror;
use crate::execution::throw;
use crate::object::strings;
use crate::{ClassRef, JResult, MethodRef, Ref, Thread, Value};

/// The arguments of a native, one for each parameter (a `long` or `double` too), the receiver
/// first.
///
/// The collector keeps them up to date, so reading a reference again after an allocation gives
/// where it is now.
#[derive(Clone, Copy)]
pub struct Args<'a> {
    /// The method that was called.
    pub method: MethodRef,
    pub(super) values: &'a [Cell<Value>],
}

#[allow(missing_docs)]
impl Args<'_> {
    #[inline]
    pub fn value(&self, index: usize) -> Value {
        self.values[index].get()
    }

    /// All of them, as they are now.
    pub fn values(&self) -> Vec<Value> {
        self.values.iter().map(Cell::get).collect()
    }

    /// An `int`, or anything narrower.
    #[inline]
    pub fn int(&self, index: usize) -> i32 {
        self.value(index).int()
    }

    #[inline]
    pub fn long(&self, index: usize) -> i64 {
        self.value(index).long()
    }

    #[inline]
    pub fn float(&self, index: usize) -> f32 {
        self.value(index).float()
    }

    #[inline]
    pub fn double(&self, index: usize) -> f64 {
        self.value(index).double()
    }

    #[inline]
    pub fn boolean(&self, index: usize) -> bool {
        self.value(index).boolean()
    }

    /// A reference, which may be null.
    #[inline]
    pub fn object(&self, index: usize) -> Ref {
        self.value(index).object()
    }

    /// A reference; `NullPointerException` if it is null.
    #[inline]
    pub fn non_null(&self, thread: &Thread, index: usize) -> JResult<Ref> {
        let object = self.object(index);
        if object.is_null() {
            Err(throw::bare(thread, "java/lang/NullPointerException"))
        } else {
            Ok(object)
        }
    }

    /// The text of a string; `NullPointerException` if it is null.
    pub fn text(&self, thread: &Thread, index: usize) -> JResult<String> {
        Ok(strings::text(thread, self.non_null(thread, index)?))
    }

    /// The class that a `java.lang.Class` stands for; `NullPointerException` if it is null.
    pub(super) fn class(&self, thread: &Thread, index: usize) -> JResult<ClassRef> {
        Ok(mirror::class_of(thread, self.non_null(thread, index)?))
    }
}

//! Making the results that many natives return.

use crate::class::mirror;
use crate::object::{arrays, strings};
use crate::{Basic, ClassRef, JResult, Ref, Thread, Value};

pub(super) const NULL: Value = Value(Ref::NULL.0 as u64);

pub(super) fn string(t: &Thread, text: &str) -> JResult<Value> {
    strings::new(t, text).map(Value::from)
}

/// A `String[]`.
pub(super) fn strings(t: &Thread, texts: &[impl AsRef<str>]) -> JResult<Value> {
    let string = t.vm.known().string;
    let array = arrays::of_objects(t, string, texts, |text| strings::new(t, text.as_ref()))?;
    Ok(array.into())
}

/// A `byte[]`.
pub(super) fn bytes(t: &Thread, bytes: &[u8]) -> JResult<Value> {
    arrays::from_slice(t, Basic::Byte, bytes).map(Value::from)
}

/// A `java.lang.Class`.
pub(super) fn mirror(t: &Thread, class: ClassRef) -> JResult<Value> {
    mirror::of(t, class).map(Value::from)
}

pub(super) fn mirror_or_null(t: &Thread, class: Option<ClassRef>) -> JResult<Value> {
    match class {
        Some(class) => mirror(t, class),
        None => Ok(NULL),
    }
}

/// A `Class[]`.
pub(super) fn mirrors(t: &Thread, classes: &[ClassRef]) -> JResult<Value> {
    let array = arrays::of_objects(t, t.vm.known().class, classes, |&class| {
        mirror::of(t, class)
    })?;
    Ok(array.into())
}

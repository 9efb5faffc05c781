//! Making the results that many natives return.

use crate::{Basic, ClassRef, JResult, Ref, Thread, Value};

pub(super) const NULL: Value = Value(Ref::NULL.0 as u64);

pub(super) fn string(t: &Thread, text: &str) -> JResult<Value> {
    t.new_string(text).map(Value::from)
}

/// A `String[]`.
pub(super) fn strings(t: &Thread, texts: &[impl AsRef<str>]) -> JResult<Value> {
    let string = t.vm.known().string;
    let array = t.new_object_array(string, texts, |text| t.new_string(text.as_ref()))?;
    Ok(array.into())
}

/// A `byte[]`. The bytes must not lie in the heap.
pub(super) fn bytes(t: &Thread, bytes: &[u8]) -> JResult<Value> {
    t.new_array_of(Basic::Byte, bytes).map(Value::from)
}

/// A `java.lang.Class`.
pub(super) fn mirror(t: &Thread, class: ClassRef) -> JResult<Value> {
    t.mirror(class).map(Value::from)
}

pub(super) fn mirror_or_null(t: &Thread, class: Option<ClassRef>) -> JResult<Value> {
    match class {
        Some(class) => mirror(t, class),
        None => Ok(NULL),
    }
}

/// A `Class[]`.
pub(super) fn mirrors(t: &Thread, classes: &[ClassRef]) -> JResult<Value> {
    let array = t.new_object_array(t.vm.known().class, classes, |&class| t.mirror(class))?;
    Ok(array.into())
}

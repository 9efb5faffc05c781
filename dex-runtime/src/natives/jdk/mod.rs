//! The natives that OpenJDK's class library declares, under the names that JDK 17, 21 and 25 give
//! them.

mod channels;
mod checked;
mod descriptors;
mod file_system;
mod paths;
mod platform;
mod raw;
mod refused;
mod streams;
mod zip;

use std::ffi::OsString;
use std::io;
use std::path::PathBuf;

pub use self::zip::ZipStream;
use super::{Args, Table};
use crate::host::sys;
use crate::{Basic, FieldRef, JResult, Ref, Thread, Thrown, Value};

pub(super) const AREAS: &[Table] = &[
    raw::NATIVES,
    platform::NATIVES,
    checked::NATIVES,
    streams::NATIVES,
    file_system::NATIVES,
    paths::NATIVES,
    channels::NATIVES,
    zip::NATIVES,
    refused::NATIVES,
];

/// For a native that prepares what HotSpot needs and this VM does not, or whose answer here is 0,
/// false or null.
fn zero(_: &Thread, _: Args) -> JResult<Value> {
    Ok(Value::VOID)
}

fn field(t: &Thread, object: Ref, name: &str) -> JResult<FieldRef> {
    if object.is_null() {
        return Err(t.throw_bare("java/lang/NullPointerException"));
    }
    let class = t.memory.class_of(object);
    // An application's subclass may have a field of the same name.
    let found = class
        .ancestry()
        .filter(|class| class.is_library())
        .find_map(|class| class.field_named(name));
    found.ok_or_else(|| {
        t.throw(
            "java/lang/NoSuchFieldError",
            format!("{}.{name}", class.pretty_name()),
        )
    })
}

/// Reads a field that a library class declares.
fn get(t: &Thread, object: Ref, name: &str) -> JResult<Value> {
    Ok(t.memory.get_field(object, field(t, object, name)?))
}

/// Writes a field of a primitive type that a library class declares.
fn set(t: &Thread, object: Ref, name: &str, value: impl Into<Value>) -> JResult<()> {
    t.memory
        .set_field(object, field(t, object, name)?, value.into());
    Ok(())
}

/// Calls a public method with no arguments, on the argument at `index`.
fn ask(t: &Thread, args: Args, index: usize, name: &str, signature: &str) -> JResult<Ref> {
    let method = t.core_method(
        t.memory.class_of(args.non_null(t, index)?).descriptor,
        name,
        signature,
    )?;
    Ok(t.call_virtual(method, &[args.value(index)])?.object())
}

/// The part of the byte array at `index` that the two arguments after it select.
fn byte_range<'a>(t: &Thread, args: Args, index: usize) -> JResult<&'a mut [u8]> {
    let bytes = t.memory.elements_mut(args.non_null(t, index)?);
    let range = usize::try_from(args.int(index + 1))
        .ok()
        .zip(usize::try_from(args.int(index + 2)).ok());
    range
        .and_then(|(start, count)| bytes.get_mut(start..start + count))
        .ok_or_else(|| t.throw_bare("java/lang/IndexOutOfBoundsException"))
}

fn new_bytes(t: &Thread, bytes: &[u8]) -> JResult<Value> {
    t.new_array_of(Basic::Byte, bytes).map(Value::from)
}

fn new_strings(t: &Thread, texts: &[impl AsRef<str>]) -> JResult<Value> {
    t.new_object_array(t.vm.known().string, texts, |text| {
        t.new_string(text.as_ref())
    })
    .map(Value::from)
}

fn path_argument(t: &Thread, args: Args, index: usize) -> JResult<PathBuf> {
    Ok(OsString::from(args.text(t, index)?).into())
}

fn throw_io(t: &Thread, error: &io::Error) -> Thrown {
    t.throw("java/io/IOException", sys::describe(error))
}

fn bad_address(t: &Thread, address: i64) -> Thrown {
    t.throw(
        "java/lang/IllegalArgumentException",
        format!("the range at {address:#x} is not in allocated memory"),
    )
}

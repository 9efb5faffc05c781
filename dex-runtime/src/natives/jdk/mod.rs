//! The natives that OpenJDK's class library declares, under the names that JDK 17, 21 and 25 give
//! them.

mod channels;
mod checked_unsafe;
mod checksums;
mod crypto;
mod descriptors;
mod file_system;
mod numbers;
mod paths;
mod pieces;
mod platform;
mod refused;
mod streams;
mod trusted_unsafe;
mod zip;

pub(super) use self::checksums::{DIRECT_ADLER, DIRECT_CASTAGNOLI, DIRECT_CRC};
use std::ffi::OsString;
use std::io;
use std::path::PathBuf;

pub use self::zip::ZipStream;
use super::{Args, Methods, NativeTable};
use crate::class::load;
use crate::execution::{call, throw};
use crate::heap::Elements;
use crate::host::sys;
use crate::{FieldRef, JResult, Ref, Thread, Thrown, Value};

pub(super) const AREAS: &[NativeTable] = &[
    trusted_unsafe::NATIVES,
    platform::NATIVES,
    checked_unsafe::NATIVES,
    streams::NATIVES,
    file_system::NATIVES,
    paths::NATIVES,
    channels::NATIVES,
    zip::NATIVES,
    checksums::NATIVES,
    crypto::NATIVES,
    numbers::NATIVES,
    refused::NATIVES,
];

/// For a native that prepares what HotSpot needs and this VM does not, or whose answer here is 0,
/// false or null.
fn zero(_: &Thread, _: Args) -> JResult<Value> {
    Ok(Value::VOID)
}

fn field(t: &Thread, object: Ref, name: &str) -> JResult<FieldRef> {
    if object.is_null() {
        return Err(throw::bare(t, "java/lang/NullPointerException"));
    }
    let class = t.memory.class_of(object);
    // An application's subclass may have a field of the same name.
    let library_class = class.ancestry().find(|class| class.is_library());
    let found = library_class.and_then(|class| class.field_named(name));
    found.ok_or_else(|| {
        let message = format!("{}.{name}", class.pretty_name());
        throw::new(t, "java/lang/NoSuchFieldError", message)
    })
}

/// Reads a field that a library class declares.
fn get(t: &Thread, object: Ref, name: &str) -> JResult<Value> {
    Ok(t.memory.get_field(object, field(t, object, name)?))
}

/// Writes a field of a primitive type that a library class declares.
fn set(t: &Thread, object: Ref, name: &str, value: impl Into<Value>) -> JResult<()> {
    let field = field(t, object, name)?;
    t.memory.set_field(object, field, value.into());
    Ok(())
}

/// Calls a public method with no arguments, on the argument at `index`.
fn ask(t: &Thread, args: Args, index: usize, name: &str, signature: &str) -> JResult<Ref> {
    let class = t.memory.class_of(args.non_null(t, index)?);
    let method = load::core_method(t, class.descriptor, name, signature)?;
    Ok(call::virtual_method(t, method, &[args.value(index)])?.object())
}

/// The part of the byte array at `index` that the two arguments after it select.
#[inline]
fn byte_range(t: &Thread, args: Args, index: usize) -> JResult<Elements<u8>> {
    let bytes = t.memory.elements(args.non_null(t, index)?);
    if let Ok(start) = usize::try_from(args.int(index + 1))
        && let Ok(count) = usize::try_from(args.int(index + 2))
        && let Some(range) = bytes.part(start, count)
    {
        return Ok(range);
    }
    Err(throw::bare(t, "java/lang/IndexOutOfBoundsException"))
}

fn path_argument(t: &Thread, args: Args, index: usize) -> JResult<PathBuf> {
    Ok(OsString::from(args.text(t, index)?).into())
}

fn throw_io(t: &Thread, error: &io::Error) -> Thrown {
    throw::new(t, "java/io/IOException", sys::describe(error))
}

fn bad_address(t: &Thread, address: i64) -> Thrown {
    let message = format!("the range at {address:#x} is not in allocated memory");
    throw::new(t, "java/lang/IllegalArgumentException", message)
}

/// A copy of some native memory.
fn read_native(t: &Thread, address: usize, length: usize) -> JResult<Vec<u8>> {
    let bytes = t.vm.host.memory.read(address, length);
    bytes.ok_or_else(|| bad_address(t, address as i64))
}

fn write_native(t: &Thread, address: usize, bytes: &[u8]) -> JResult<()> {
    let written = t.vm.host.memory.write(address, bytes);
    written.ok_or_else(|| bad_address(t, address as i64))
}

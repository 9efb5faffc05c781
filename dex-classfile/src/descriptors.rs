//! Checks that names are well-formed, and says how a type is held in registers.

use dex_format::ir::{Access, Width};
use dex_format::{bail, descriptor};

use crate::Result;

pub const OBJECT: &str = "Ljava/lang/Object;";
pub const STRING: &str = "Ljava/lang/String;";
/// The class of the built-in core that translated code calls for what the IR has no instruction
/// for.
pub const SUPPORT: &str = "Ljava/lang/runtime/ClassFileSupport;";

/// Passes on a field descriptor if it is well-formed.
pub fn field(text: &str) -> Result<&str> {
    if !descriptor::is_field_type(text) {
        bail!("malformed type descriptor {text:?}");
    }
    Ok(text)
}

/// Passes on a method signature if it is well-formed.
pub fn signature(text: &str) -> Result<&str> {
    if !descriptor::is_signature(text) {
        bail!("malformed method signature {text:?}");
    }
    Ok(text)
}

/// The name that a class file gives a type: `java/lang/String`, or an array's descriptor.
pub fn internal_name(descriptor: &str) -> &str {
    descriptor::class_name(descriptor).unwrap_or(descriptor)
}

/// The variant of field access for a type.
pub fn access(descriptor: &str) -> Access {
    match descriptor.as_bytes().first() {
        Some(b'I' | b'F') => Access::Word,
        Some(b'J' | b'D') => Access::Wide,
        Some(b'Z') => Access::Boolean,
        Some(b'B') => Access::Byte,
        Some(b'C') => Access::Char,
        Some(b'S') => Access::Short,
        _ => Access::Object,
    }
}

/// The variant of move for a type.
pub fn width(descriptor: &str) -> Width {
    access_width(access(descriptor))
}

/// The variant of move for what an access reads or writes.
pub fn access_width(access: Access) -> Width {
    match access {
        Access::Wide => Width::Wide,
        Access::Object => Width::Object,
        _ => Width::Narrow,
    }
}

/// How many registers a value takes.
pub fn size(width: Width) -> u16 {
    if width == Width::Wide { 2 } else { 1 }
}

/// How many registers the arguments of a method take.
pub fn argument_registers(signature: &str, is_static: bool) -> Result<u16> {
    let mut count = usize::from(!is_static);
    for parameter in descriptor::parameters(signature) {
        count += usize::from(size(width(parameter)));
    }
    if count > 255 {
        bail!("a method has more than 255 words of arguments");
    }
    Ok(count as u16)
}

//! Checks that names are well-formed, and that arguments fit in registers.

use dex_format::ir::Width;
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

/// How many registers the arguments of a method take.
pub fn argument_registers(signature: &str, is_static: bool) -> Result<u16> {
    let mut count = usize::from(!is_static);
    for parameter in descriptor::parameters(signature) {
        count += usize::from(Width::of(parameter).size());
    }
    if count > 255 {
        bail!("a method has more than 255 words of arguments");
    }
    Ok(count as u16)
}

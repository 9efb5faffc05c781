//! Checks that names are well-formed, and says how a type is held in registers.

use dex_format::ir::{Access, Width};

use crate::{Error, Result};

pub const OBJECT: &str = "Ljava/lang/Object;";
pub const STRING: &str = "Ljava/lang/String;";
/// The class of the built-in core that translated code calls for what the IR has no instruction
/// for.
pub const SUPPORT: &str = "Ljava/lang/runtime/ClassFileSupport;";

/// What follows the field type at the start of `text`.
fn skip_type(text: &[u8]) -> Option<&[u8]> {
    let dimensions = text.iter().take_while(|&&byte| byte == b'[').count();
    let (&first, rest) = text[dimensions..]
        .split_first()
        .filter(|_| dimensions <= 255)?;
    if first != b'L' {
        return matches!(first, b'Z' | b'B' | b'C' | b'S' | b'I' | b'J' | b'F' | b'D')
            .then_some(rest);
    }
    let mut previous = b'/';
    for (at, &byte) in rest.iter().enumerate() {
        match byte {
            b';' | b'/' if previous == b'/' => return None,
            b';' => return Some(&rest[at + 1..]),
            b'.' | b'[' => return None,
            _ => previous = byte,
        }
    }
    None
}

/// Passes on a field descriptor if it is well-formed.
pub fn field(text: &str) -> Result<&str> {
    match skip_type(text.as_bytes()) {
        Some([]) => Ok(text),
        _ => Err(Error::new(format!("malformed type descriptor {text:?}"))),
    }
}

/// Passes on a method signature if it is well-formed.
pub fn signature(text: &str) -> Result<&str> {
    let check = || {
        let mut rest = text.as_bytes().strip_prefix(b"(")?;
        while *rest.first()? != b')' {
            rest = skip_type(rest)?;
        }
        (rest == b")V" || skip_type(&rest[1..])?.is_empty()).then_some(text)
    };
    check().ok_or_else(|| Error::new(format!("malformed method signature {text:?}")))
}

/// The name that a class file gives a type: `java/lang/String`, or an array's descriptor.
pub fn internal_name(descriptor: &str) -> &str {
    descriptor
        .strip_prefix('L')
        .and_then(|name| name.strip_suffix(';'))
        .unwrap_or(descriptor)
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
    match access(descriptor) {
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
    let parameters: usize = dex_format::descriptor::parameters(signature)
        .map(|p| usize::from(size(width(p))))
        .sum();
    match u8::try_from(parameters + usize::from(!is_static)) {
        Ok(count) => Ok(count.into()),
        Err(_) => Err(Error::new("a method has more than 255 words of arguments")),
    }
}

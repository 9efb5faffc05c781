//! Type descriptors and method signatures.

use crate::Primitive;

const MAX_DIMENSIONS: usize = 255;

/// The parameter descriptors of a well-formed signature.
pub fn parameters(signature: &str) -> impl Iterator<Item = &str> + Clone {
    let mut rest = signature.get(1..).unwrap_or("");
    std::iter::from_fn(move || {
        let (first, others) = split_parameter(rest)?;
        rest = others;
        Some(first)
    })
}

/// The first descriptor of a list of parameters, unchecked, and what follows it.
#[inline]
fn split_parameter(list: &str) -> Option<(&str, &str)> {
    let dimensions = dimensions(list);
    let last = match list.as_bytes().get(dimensions)? {
        b')' => return None,
        // A name is too short for a vector search to pay.
        b'L' => list.bytes().position(|byte| byte == b';')?,
        _ => dimensions,
    };
    list.split_at_checked(last + 1)
}

#[inline]
fn dimensions(descriptor: &str) -> usize {
    descriptor.bytes().take_while(|&byte| byte == b'[').count()
}

/// The return descriptor of a well-formed signature.
pub fn return_type(signature: &str) -> &str {
    let parameters_length: usize = parameters(signature).map(str::len).sum();
    signature
        .get(parameters_length + "()".len()..)
        .unwrap_or("V")
}

/// The name inside the descriptor of a class: `Ljava/lang/String;` gives `java/lang/String`.
pub fn class_name(descriptor: &str) -> Option<&str> {
    descriptor.strip_prefix('L')?.strip_suffix(';')
}

/// A type as Java source writes it: `[Ljava/lang/String;` is `java.lang.String[]`.
pub fn pretty(descriptor: &str) -> String {
    let element = descriptor.trim_start_matches('[');
    let name = match Primitive::of(element) {
        Some(primitive) => primitive.name,
        None if element == "V" => "void",
        None => class_name(element).unwrap_or(element),
    };
    name.replace('/', ".") + &"[]".repeat(dimensions(descriptor))
}

/// A method as ART's messages write it: `int a.B.f(long, java.lang.String)`.
pub fn pretty_method(class: &str, name: &str, signature: &str) -> String {
    let parameters: Vec<String> = parameters(signature).map(pretty).collect();
    format!(
        "{} {}.{name}({})",
        pretty(return_type(signature)),
        pretty(class),
        parameters.join(", ")
    )
}

/// Whether a class's name may hold a NUL: a class file allows it, and DEX does not.
#[derive(Clone, Copy, PartialEq, Eq)]
enum NulInName {
    Allowed,
    Refused,
}

/// Whether DEX allows this as the descriptor of a type, counting `V`.
pub fn is_well_formed(descriptor: &str) -> bool {
    descriptor == "V" || is_value_type(descriptor, NulInName::Refused)
}

/// Whether a class file allows this as the type of a field or a parameter.
pub fn is_field_type(descriptor: &str) -> bool {
    is_value_type(descriptor, NulInName::Allowed)
}

/// Whether a class file allows this as a method signature, such as `(I[J)V`.
pub fn is_signature(signature: &str) -> bool {
    let Some(mut rest) = signature.strip_prefix('(') else {
        return false;
    };
    while let Some((parameter, others)) = split_parameter(rest) {
        if !is_field_type(parameter) {
            return false;
        }
        rest = others;
    }
    match rest.strip_prefix(')') {
        Some(returned) => returned == "V" || is_field_type(returned),
        None => false,
    }
}

#[inline]
fn is_value_type(descriptor: &str, nul: NulInName) -> bool {
    let dimensions = dimensions(descriptor);
    if dimensions > MAX_DIMENSIONS {
        return false;
    }
    match &descriptor.as_bytes()[dimensions..] {
        [b'Z' | b'B' | b'C' | b'S' | b'I' | b'J' | b'F' | b'D'] => true,
        [b'L', name @ .., b';'] => is_class_name(name, nul),
        _ => false,
    }
}

/// No part of a name between slashes may be empty.
#[inline]
fn is_class_name(name: &[u8], nul: NulInName) -> bool {
    // Nearly every name is sound, and the loop is faster with no branch to leave it early.
    let mut previous = b'/';
    let mut is_bad = false;
    for &byte in name {
        is_bad |= matches!(byte, b'.' | b';' | b'[');
        is_bad |= (byte == 0) & (nul == NulInName::Refused);
        is_bad |= (byte == b'/') & (previous == b'/');
        previous = byte;
    }
    !is_bad && previous != b'/'
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn types_are_checked() {
        for good in ["I", "[[J", "La;", "[La/b$c;"] {
            assert!(is_field_type(good) && is_well_formed(good), "{good}");
        }
        for bad in [
            "", "[", "[V", "II", "L;", "La", "La;I", "L/a;", "La/;", "La//b;", "La.b;",
        ] {
            assert!(!is_field_type(bad) && !is_well_formed(bad), "{bad}");
        }
        assert!(is_field_type(&("[".repeat(255) + "I")));
        assert!(!is_field_type(&("[".repeat(256) + "I")));
    }

    #[test]
    fn the_formats_differ_over_void_and_nul() {
        assert!(is_well_formed("V") && !is_field_type("V"));
        assert!(!is_well_formed("La\0;") && is_field_type("La\0;"));
    }

    #[test]
    fn signatures_are_checked() {
        for good in ["()V", "(I[JLa;)La/b;"] {
            assert!(is_signature(good), "{good}");
        }
        for bad in ["", "I", "(", "()", "(I", "(V)V", "()II", "(La)V"] {
            assert!(!is_signature(bad), "{bad}");
        }
    }
}

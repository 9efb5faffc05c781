//! Type descriptors and method signatures.

/// The parameter descriptors of a well-formed signature.
pub fn parameters(signature: &str) -> impl Iterator<Item = &str> + Clone {
    let mut rest = signature.get(1..).unwrap_or("");
    std::iter::from_fn(move || {
        let dimensions = rest.bytes().take_while(|&byte| byte == b'[').count();
        let end = match rest.as_bytes().get(dimensions)? {
            b')' => return None,
            b'L' => rest.find(';')?,
            _ => dimensions,
        };
        let (first, others) = rest.split_at_checked(end + 1)?;
        rest = others;
        Some(first)
    })
}

/// The return descriptor of a well-formed signature.
pub fn return_type(signature: &str) -> &str {
    let parameters: usize = parameters(signature).map(str::len).sum();
    signature.get(parameters + 2..).unwrap_or("V")
}

/// A type as Java source writes it: `[Ljava/lang/String;` is `java.lang.String[]`.
pub fn pretty(descriptor: &str) -> String {
    let element = descriptor.trim_start_matches('[');
    let name = match element {
        "V" => "void",
        "Z" => "boolean",
        "B" => "byte",
        "C" => "char",
        "S" => "short",
        "I" => "int",
        "J" => "long",
        "F" => "float",
        "D" => "double",
        other => other
            .strip_prefix('L')
            .and_then(|name| name.strip_suffix(';'))
            .unwrap_or(other),
    };
    name.replace('/', ".") + &"[]".repeat(descriptor.len() - element.len())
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

/// Whether this is the descriptor of a type, counting `V`.
pub fn is_well_formed(descriptor: &str) -> bool {
    let bytes = descriptor.as_bytes();
    let dimensions = bytes.iter().take_while(|&&byte| byte == b'[').count();
    dimensions <= 255
        && match &bytes[dimensions..] {
            b"V" => dimensions == 0,
            [b'Z' | b'B' | b'C' | b'S' | b'I' | b'J' | b'F' | b'D'] => true,
            [b'L', name @ .., b';'] => {
                let mut previous = b'/';
                let mut bad = false;
                for &byte in name {
                    bad |= matches!(byte, b'.' | b';' | b'[' | 0)
                        | ((byte == b'/') & (previous == b'/'));
                    previous = byte;
                }
                !bad && previous != b'/'
            }
            _ => false,
        }
}

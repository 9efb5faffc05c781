//! The tables that say which function is which native method.

#[cfg(test)]
mod tests;

use super::{AREAS, NativeFn, direct, jdk, reflect};

/// Classes, named with slashes, and their natives. `|` separates classes that share an entry.
pub(super) type NativeTable = &'static [(&'static str, Methods)];

/// Methods and their functions. A method is its name, followed by its signature if it is
/// overloaded. `|` separates methods that share an entry, and `*` is any that no earlier entry
/// names.
pub(super) type Methods = &'static [(&'static str, NativeFn)];

/// The entries of every table, in the order in which they are searched.
fn entries() -> impl Iterator<Item = (&'static str, Methods)> {
    let tables = AREAS.iter().chain(jdk::AREAS).chain(reflect::AREAS);
    tables.flat_map(|table| table.iter().copied())
}

/// Whether one key of a table, with no `|`, means this method.
pub(super) fn is_key_for(key: &str, name: &str, signature: &str) -> bool {
    match key.strip_prefix(name) {
        Some(rest) => rest.is_empty() || rest == signature,
        None => key == "*",
    }
}

/// The function for a native method of the class with this descriptor.
pub(super) fn find(class: &str, name: &str, signature: &str) -> Option<NativeFn> {
    let class = &class[1..class.len() - 1];
    if let Some(native) = direct::find(class, name, signature) {
        return Some(native.ordinary);
    }
    for (classes, methods) in entries() {
        if !classes.split('|').any(|listed| listed == class) {
            continue;
        }
        for &(keys, function) in methods {
            if keys.split('|').any(|key| is_key_for(key, name, signature)) {
                return Some(function);
            }
        }
    }
    None
}

//! Single methods of a DEX file, each as a file of its own, for a fuzzer to start from.

use std::sync::Arc;

use dex_format::unit::{ClassIdx, Unit, flags};
use dex_format::{DexFile, Result};

use crate::dex::read::Reader;
use crate::dex::{self, ClassItem, OBJECT};

/// A DEX file for each static method that has at most `most_units` of code. The file's one class
/// has the descriptor `class`, and that one method. Methods that cannot be copied are left out.
///
/// # Errors
///
/// If `bytes` is not a sound DEX file.
pub fn static_methods(bytes: &[u8], class: &str, most_units: usize) -> Result<Vec<Vec<u8>>> {
    let file = DexFile::parse(Arc::new(bytes.to_vec()))?;
    let reader = Reader { file: &file, bytes };
    let mut excerpts = Vec::new();
    for index in (0..file.sizes().classes).map(ClassIdx) {
        for definition in file.class(index)?.methods {
            if definition.flags & (flags::STATIC | flags::CONSTRUCTOR) != flags::STATIC {
                continue;
            }
            if let Ok(method) = reader.method(&definition)
                && let Some(body) = &method.body
                && body.units.len() <= most_units
            {
                excerpts.push(dex::write(
                    39,
                    &[&ClassItem::new(class, OBJECT, vec![method])],
                ));
            }
        }
    }
    Ok(excerpts)
}

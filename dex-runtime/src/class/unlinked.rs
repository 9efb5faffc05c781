//! Arrays of a class that cannot be linked, which ART allows.
//!
//! Their component is a placeholder with the class's name and no members. Nothing is ever an
//! instance of it, so such an array holds only nulls. It is not among the loader's classes: any
//! other use of the name fails as it did before.

use dex_format::unit::flags;

use super::{ClassRef, LoaderRef, constraints, link};
use crate::{JResult, Thread, Thrown};

/// The component for an array of `descriptor`, whose loading has just thrown. The exception
/// stays pending unless it says that the class is there and cannot be linked.
pub(super) fn component(thread: &Thread, loader: LoaderRef, descriptor: &str) -> JResult<ClassRef> {
    // A class that lacks a supertype may yet get one.
    if !thread.is_throwing("Ljava/lang/LinkageError;")
        || thread.is_throwing("Ljava/lang/NoClassDefFoundError;")
    {
        return Err(Thrown);
    }
    let (pool, index) = loader.locate(thread.vm, descriptor).ok_or(Thrown)?;
    let definition = pool.unit.class(index).map_err(|_| Thrown)?;
    thread.take_exception();
    let placeholders = &pool.loader.unlinked;
    let known = placeholders.lock().get(descriptor).copied();
    let class = match known {
        Some(class) => class,
        None => {
            let flags = definition.flags & flags::PUBLIC;
            let made = link::memberless_class(thread, definition.descriptor, flags, pool.loader)?;
            *placeholders.lock().entry(made.descriptor).or_insert(made)
        }
    };
    constraints::reserve_name(thread, loader, class)?;
    Ok(class)
}

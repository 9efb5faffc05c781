//! Arrays of a class that cannot be linked, which ART allows.
//!
//! Their component is a placeholder with the class's name and no members. Nothing is ever an
//! instance of it, so such an array holds only nulls. It is not among the loader's classes: any
//! other use of the name fails as it did before.

use dex_format::unit::flags;

use super::{ClassRef, LoaderRef};
use crate::{JResult, Thread, Thrown};

impl Thread {
    /// The component for an array of `descriptor`, whose loading has just thrown. The exception
    /// stays pending unless it says that the class is there and cannot be linked.
    pub(super) fn unlinked_component(
        &self,
        loader: LoaderRef,
        descriptor: &str,
    ) -> JResult<ClassRef> {
        // A class that lacks a supertype may yet get one.
        if !self.is_throwing("Ljava/lang/LinkageError;")
            || self.is_throwing("Ljava/lang/NoClassDefFoundError;")
        {
            return Err(Thrown);
        }
        let (pool, index) = loader.locate(self.vm, descriptor).ok_or(Thrown)?;
        let definition = pool.unit.class(index).map_err(|_| Thrown)?;
        self.take_exception();
        let placeholders = &pool.loader.unlinked;
        let known = placeholders.lock().get(descriptor).copied();
        let class = match known {
            Some(class) => class,
            None => {
                let flags = definition.flags & flags::PUBLIC;
                let made = self.memberless_class(definition.descriptor, flags, pool.loader)?;
                *placeholders.lock().entry(made.descriptor).or_insert(made)
            }
        };
        self.reserve_name(loader, class)?;
        Ok(class)
    }
}

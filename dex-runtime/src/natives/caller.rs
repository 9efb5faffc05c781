//! On whose behalf a caller-sensitive method acts.

use std::ops::ControlFlow;

use crate::{ClassRef, JResult, Thread};

/// These act for their callers, so a program gains no right by having one call another.
const MACHINERY: [&str; 5] = [
    "Ljava/lang/reflect/",
    "Ljava/lang/invoke/",
    "Ljdk/internal/reflect/",
    "Ljava/lang/Class;",
    "Ljava/lang/Package;",
];

/// The class that called the method that called the running native.
///
/// A program can hand the library a proxy that makes any reflective call. So the library's rights
/// never pass through such a call: it is the nearest application class's, and is refused if there
/// is none.
pub fn calling_class(t: &Thread) -> JResult<ClassRef> {
    let (mut depth, mut is_relayed, mut found) = (0, false, None);
    t.walk_stack(|at| {
        let class = at.method.class();
        let is_machinery = MACHINERY
            .iter()
            .any(|prefix| class.descriptor.starts_with(prefix));
        depth += 1;
        if depth > 2 && !(class.is_library() && (is_relayed || is_machinery)) {
            found = Some(class);
            return ControlFlow::Break(());
        }
        is_relayed |=
            is_machinery && at.method.is_native() && at.method.name.starts_with("callFor");
        ControlFlow::Continue(())
    });
    match found {
        Some(class) => Ok(class),
        None if is_relayed => Err(t.throw(
            "java/lang/SecurityException",
            "a caller-sensitive method was called through reflection, with no application class on the stack",
        )),
        // The host has called, and it is trusted as the library is.
        None => Ok(t.vm.known().object),
    }
}

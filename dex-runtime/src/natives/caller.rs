//! On whose behalf a caller-sensitive method acts.

use std::ops::ControlFlow;

use dex_format::unit::Origin;

use crate::execution::throw;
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
    let mut depth = 0;
    let mut is_relayed = false;
    let mut found = None;
    t.walk_stack(|at| {
        let class = at.method.class();
        let is_machinery = MACHINERY
            .iter()
            .any(|prefix| class.descriptor.starts_with(prefix));
        depth += 1;
        // The first two frames are the native and the caller-sensitive method.
        let acts_for_another = class.is_library() && (is_relayed || is_machinery);
        if depth > 2 && !acts_for_another {
            found = Some(class);
            return ControlFlow::Break(());
        }
        let is_reflective_call = at.method.is_native() && at.method.name.starts_with("callFor");
        is_relayed |= is_machinery && is_reflective_call;
        ControlFlow::Continue(())
    });
    match found {
        Some(class) => Ok(class),
        None if is_relayed => {
            let message = "a caller-sensitive method was called through reflection, \
                           with no application class on the stack";
            Err(throw::new(t, "java/lang/SecurityException", message))
        }
        // The host has called, and it is trusted as the library is.
        None => Ok(t.vm.known().object),
    }
}

/// Whether it is an application's DEX code that has asked for a pattern to be compiled.
pub(super) fn is_pattern_from_dex(t: &Thread) -> bool {
    let mut is_dex = false;
    t.walk_stack(|at| {
        let class = at.method.class();
        if class.is_library() && ["java/util/regex", "java/lang"].contains(&class.package()) {
            return ControlFlow::Continue(());
        }
        is_dex = !class.is_library() && at.method.pool().unit.origin() != Origin::ClassFile;
        ControlFlow::Break(())
    });
    is_dex
}

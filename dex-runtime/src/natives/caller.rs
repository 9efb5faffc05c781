//! On whose behalf a caller-sensitive method acts.

use std::ops::ControlFlow;

use dex_format::unit::Origin;

use crate::execution::throw;
use crate::{ClassRef, JResult, MethodRef, Thread};

/// These act for their callers, so a program gains no right by having one call another.
const MACHINERY: [&str; 5] = [
    "Ljava/lang/reflect/",
    "Ljava/lang/invoke/",
    "Ljdk/internal/reflect/",
    "Ljava/lang/Class;",
    "Ljava/lang/Package;",
];

/// The search for the class that called the method that called a native.
///
/// A program can hand the library a proxy that makes any reflective call. So the library's rights
/// never pass through such a call: it is the nearest application class's, and is refused if there
/// is none.
#[derive(Default)]
pub struct CallerSearch {
    depth: usize,
    is_relayed: bool,
}

impl CallerSearch {
    /// Takes the next frame outwards, starting with the native's own. Gives the class if it is
    /// found.
    pub fn visit(&mut self, method: MethodRef) -> Option<ClassRef> {
        let class = method.class();
        let is_under = |prefix: &&str| class.descriptor.starts_with(prefix);
        let is_machinery = class.is_library() && MACHINERY.iter().any(is_under);
        let is_relay = class.is_library() && self.is_relayed;
        let acts_for_another = is_machinery || is_relay || class.is_generated_plumbing();
        self.depth += 1;
        // The first two frames are the native and the caller-sensitive method.
        if self.depth > 2 && !acts_for_another {
            return Some(class);
        }
        let calls_natively = method.is_native() && method.name.starts_with("callFor");
        self.is_relayed |= is_machinery && (calls_natively || class.is_accessor());
        None
    }
}

/// The class that called the method that called the running native.
pub fn calling_class(t: &Thread) -> JResult<ClassRef> {
    let mut search = CallerSearch::default();
    let mut found = None;
    t.walk_stack(|at| {
        found = search.visit(at.method);
        match found {
            Some(_) => ControlFlow::Break(()),
            None => ControlFlow::Continue(()),
        }
    });
    match found {
        Some(class) => Ok(class),
        None if search.is_relayed => {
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

//! Plumbing: the code between a caller and a member that it uses by reflection or through a handle.
//!
//! Which of it runs depends on how often the member has been used. So a program never sees it: not
//! in a stack trace, and not as the caller of a method.

use dex_format::unit::flags;

use super::{Class, Method, Role};

/// The packages whose workings are hidden, but for the methods that a program can call.
const PUBLIC_PACKAGES: [&str; 2] = ["Ljava/lang/reflect/", "Ljava/lang/invoke/"];
const HIDDEN_CLASSES: [&str; 2] = ["Ljdk/internal/reflect/", "Ljava/lang/invoke/Sites;"];

impl Class {
    /// Whether the VM has written it as plumbing.
    pub fn is_generated_plumbing(&self) -> bool {
        let role = self.definition.map(|(pool, _)| &pool.role);
        matches!(role, Some(Role::Adapter | Role::Accessor(_)))
    }

    /// Whether it is the code of one member or handle, which may use any class and member.
    pub fn is_accessor(&self) -> bool {
        let role = self.definition.map(|(pool, _)| &pool.role);
        matches!(role, Some(Role::Accessor(_)))
    }
}

impl Method {
    /// Whether stack traces leave it out.
    pub fn is_hidden(&self) -> bool {
        let class = self.class();
        if class.is_generated_plumbing() {
            return true;
        }
        let is_under = |prefix: &&str| class.is_library() && class.descriptor.starts_with(prefix);
        let is_callable = class.flags & flags::PUBLIC != 0
            && self.flags & (flags::PUBLIC | flags::PROTECTED) != 0
            && (self.flags | class.flags) & flags::SYNTHETIC == 0;
        HIDDEN_CLASSES.iter().any(is_under)
            || (!is_callable && PUBLIC_PACKAGES.iter().any(is_under))
    }

    /// Whether stack traces show it as a native method, as on Android. Its line would tell which
    /// plumbing it has chosen.
    pub fn passes_for_native(&self) -> bool {
        let is_reflective_call = matches!(
            (self.class().descriptor, self.name),
            ("Ljava/lang/reflect/Method;", "invoke")
                | ("Ljava/lang/reflect/Constructor;", "newInstance")
                | ("Ljava/lang/Class;", "newInstance")
        );
        is_reflective_call && self.class().is_library()
    }
}

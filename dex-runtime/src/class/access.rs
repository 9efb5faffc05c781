//! Who may use which class and member.

use dex_format::unit::flags;

use super::{Class, ClassRef, patch};

impl Class {
    /// Whether both classes have one loader and one package.
    pub fn shares_package(&self, other: &Class) -> bool {
        self.loader.id == other.loader.id && self.package() == other.package()
    }

    /// Whether it is one of the library's internals that reach raw memory, the host or private
    /// members, which applications may not use.
    pub fn is_internal(&self) -> bool {
        let is_under = |prefix| self.descriptor.starts_with(prefix);
        let is_patch = || self.descriptor.ends_with(patch::SUFFIX);
        self.is_library() && (is_under("Ljdk/internal/") || is_under("Lsun/nio/") || is_patch())
    }

    /// Whether both classes may use each other's private members.
    pub(crate) fn shares_nest(&self, other: &Class) -> bool {
        let host = |class: &Class| class.nest_host.unwrap_or(class.descriptor);
        self.shares_package(other) && host(self) == host(other)
    }

    /// Whether code in this class may name `other`.
    pub fn can_access(&self, other: &Class) -> bool {
        let are_library = self.is_library() && other.is_library();
        let is_public = other.flags & flags::PUBLIC != 0;
        are_library || (is_public && !other.is_internal()) || self.shares_package(other)
    }

    /// Whether code in this class may use a member of `owner` that has these flags.
    ///
    /// The core and the JDK are one body of trusted code, so nothing in either is closed to the
    /// other.
    pub fn can_access_member(&'static self, owner: ClassRef, member_flags: u32) -> bool {
        let are_library = self.is_library() && owner.is_library();
        if member_flags & flags::PUBLIC != 0 || self == owner || are_library {
            return true;
        }
        if member_flags & flags::PRIVATE != 0 {
            return self.shares_nest(owner);
        }
        if self.shares_package(owner) {
            return true;
        }
        let is_protected = member_flags & flags::PROTECTED != 0;
        is_protected && !self.is_interface() && self.is_subtype_of(owner)
    }
}

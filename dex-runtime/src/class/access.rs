//! Who may use which class and member.

use dex_format::unit::flags;

use super::{Class, ClassRef};

impl Class {
    /// Whether both classes have one loader and one package.
    pub fn shares_package(&self, other: &Class) -> bool {
        self.loader.id == other.loader.id && self.package() == other.package()
    }

    /// Whether it is one of the library's internals that reach raw memory or the host, which
    /// applications may not use.
    pub fn is_internal(&self) -> bool {
        self.is_library()
            && ["Ljdk/internal/", "Lsun/nio/"]
                .iter()
                .any(|prefix| self.descriptor.starts_with(prefix))
    }

    /// Whether code in this class may name `other`.
    pub fn can_access(&self, other: &Class) -> bool {
        (self.is_library() && other.is_library())
            || (other.flags & flags::PUBLIC != 0 && !other.is_internal())
            || self.shares_package(other)
    }

    /// Whether code in this class may use a member of `owner` that has these flags.
    ///
    /// The core and the JDK are one body of trusted code, so nothing in either is closed to the
    /// other.
    pub fn can_access_member(&'static self, owner: ClassRef, member_flags: u32) -> bool {
        if member_flags & flags::PUBLIC != 0
            || self == owner
            || (self.is_library() && owner.is_library())
        {
            return true;
        }
        if member_flags & flags::PRIVATE != 0 {
            let host = |class: ClassRef| class.nest_host.unwrap_or(class.descriptor);
            return self.shares_package(owner) && host(self) == host(owner);
        }
        self.shares_package(owner)
            || (member_flags & flags::PROTECTED != 0
                && !self.is_interface()
                && self.is_subtype_of(owner))
    }
}

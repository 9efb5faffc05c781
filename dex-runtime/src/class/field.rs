//! Fields.

use dex_format::descriptor;
use dex_format::unit::{FieldDef, flags};

use super::{Class, ClassRef};
use crate::Basic;
use crate::vm::arena::AtomicRef;

/// A field, for as long as its VM lives.
pub type FieldRef = &'static Field;

/// A field of a linked class.
pub struct Field {
    pub(super) class: AtomicRef<Class>,
    /// Its name.
    pub name: &'static str,
    /// The descriptor of its type.
    pub descriptor: &'static str,
    /// Its access flags.
    pub flags: u32,
    /// Its type.
    pub ty: Basic,
    /// Its offset into an instance or, if it is static, into the region.
    pub offset: u32,
}

#[allow(missing_docs)]
impl Field {
    /// A field that has no offset yet.
    pub(super) fn new(definition: &FieldDef<'static>) -> Field {
        Field {
            class: AtomicRef::default(),
            name: definition.name,
            descriptor: definition.descriptor,
            flags: definition.flags,
            ty: Basic::of(definition.descriptor),
            offset: 0,
        }
    }

    /// The class that declares it.
    pub fn class(&self) -> ClassRef {
        self.class.get().expect("set by the linker")
    }

    #[inline]
    pub fn is_static(&self) -> bool {
        self.flags & flags::STATIC != 0
    }

    #[inline]
    pub fn is_volatile(&self) -> bool {
        self.flags & flags::VOLATILE != 0
    }

    pub fn is_final(&self) -> bool {
        self.flags & flags::FINAL != 0
    }

    /// As ART's messages write it: `int a.B.x`.
    pub fn pretty_name(&self) -> String {
        let ty = descriptor::pretty(self.descriptor);
        format!("{ty} {}.{}", self.class().pretty_name(), self.name)
    }
}

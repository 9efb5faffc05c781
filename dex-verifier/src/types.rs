//! What a register can hold, and how those types merge.

use dex_format::ir::{Num, Pc};

use super::Kind;

/// The type of a register: a constant below, an entry of the method's table of references, or an
/// uninitialised object.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Type(u32);

impl Type {
    /// Never written, or a pair whose high half was overwritten.
    pub const UNDEFINED: Type = Type(0);
    /// Of unrelated types on different paths. It may be copied, but not used.
    pub const CONFLICT: Type = Type(1);
    /// The high half of a pair. The low half carries the pair's type.
    pub const HIGH: Type = Type(2);
    pub const ZERO: Type = Type(3);
    pub const CONST: Type = Type(4);
    pub const INT: Type = Type(5);
    pub const FLOAT: Type = Type(6);
    pub const WIDE_CONST: Type = Type(7);
    pub const LONG: Type = Type(8);
    pub const DOUBLE: Type = Type(9);
    /// A reference of every type: what loading from a null array would give.
    pub const NULL: Type = Type(10);
    /// `java.lang.Object`.
    pub const OBJECT: Type = Type(11);
    /// The receiver of a constructor, until another constructor is called on it.
    pub const UNINIT_THIS: Type = Type(u32::MAX);

    const FIRST_ENTRY: u32 = 12;
    const FIRST_UNINIT: u32 = 1 << 31;

    /// The reference type at this position of the table.
    pub fn from_entry(index: usize) -> Type {
        Type(Self::FIRST_ENTRY + index as u32)
    }

    /// This type's position in the table of references, if it has one.
    pub fn entry(self) -> Option<usize> {
        let has_entry = (Self::FIRST_ENTRY..Self::FIRST_UNINIT).contains(&self.0);
        has_entry.then(|| (self.0 - Self::FIRST_ENTRY) as usize)
    }

    /// The object made by the `new-instance` at `site`, before its constructor is called.
    pub fn uninit(site: Pc) -> Type {
        Type(Self::FIRST_UNINIT | site.0)
    }

    /// The `new-instance` that made this uninitialised object.
    pub fn site(self) -> Option<Pc> {
        let is_new = self.is_uninit() && self != Self::UNINIT_THIS;
        is_new.then_some(Pc(self.0 & !Self::FIRST_UNINIT))
    }

    pub fn is_uninit(self) -> bool {
        self.0 >= Self::FIRST_UNINIT
    }

    pub fn is_null(self) -> bool {
        matches!(self, Self::ZERO | Self::NULL)
    }

    /// Whether this is null or a reference, initialised or not.
    pub fn is_reference(self) -> bool {
        self == Self::ZERO || self >= Self::NULL
    }

    /// Whether this is null or an initialised reference.
    pub fn is_object(self) -> bool {
        self.is_reference() && !self.is_uninit()
    }

    pub fn is_narrow(self) -> bool {
        (Self::ZERO..=Self::FLOAT).contains(&self)
    }

    pub fn is_wide(self) -> bool {
        (Self::WIDE_CONST..=Self::DOUBLE).contains(&self)
    }

    /// The type of a primitive, given the first byte of its descriptor.
    pub fn primitive(letter: u8) -> Option<Type> {
        match letter {
            b'Z' | b'B' | b'C' | b'S' | b'I' => Some(Self::INT),
            b'F' => Some(Self::FLOAT),
            b'J' => Some(Self::LONG),
            b'D' => Some(Self::DOUBLE),
            _ => None,
        }
    }

    /// Whether a value of this type may be used as the primitive `wanted`.
    pub fn fits(self, wanted: Type) -> bool {
        match self {
            _ if self == wanted => true,
            Self::ZERO | Self::CONST => wanted.is_narrow() && wanted != Self::ZERO,
            Self::WIDE_CONST => wanted.is_wide(),
            _ => false,
        }
    }

    /// The merge of two different types; `None` if both are classes, which only the table of
    /// references can merge.
    pub fn merge(self, other: Type) -> Option<Type> {
        // The constants are numbered so that a type which can become another comes before it.
        let low = self.min(other);
        let high = self.max(other);
        if low.is_object() && high.is_object() {
            return match low {
                Self::ZERO | Self::NULL => Some(high),
                Self::OBJECT => Some(low),
                _ => None,
            };
        }
        Some(if low.fits(high) { high } else { Self::CONFLICT })
    }

    pub fn kind(self) -> Kind {
        match self {
            Self::UNDEFINED | Self::CONFLICT | Self::HIGH => Kind::Undefined,
            Self::ZERO => Kind::Zero,
            Self::CONST => Kind::Const,
            Self::INT => Kind::Int,
            Self::FLOAT => Kind::Float,
            Self::WIDE_CONST => Kind::WideConst,
            Self::LONG => Kind::Long,
            Self::DOUBLE => Kind::Double,
            _ => Kind::Ref,
        }
    }

    /// Words for a type that is not in the table of references.
    pub fn label(self) -> &'static str {
        match self {
            Self::UNDEFINED => "nothing",
            Self::CONFLICT => "conflicting types",
            Self::HIGH => "the high half of a pair",
            Self::ZERO => "zero",
            Self::CONST => "a constant",
            Self::INT => "int",
            Self::FLOAT => "float",
            Self::WIDE_CONST => "a wide constant",
            Self::LONG => "long",
            Self::DOUBLE => "double",
            Self::NULL => "null",
            Self::OBJECT => "java.lang.Object",
            _ => "an uninitialised object",
        }
    }
}

impl From<Num> for Type {
    fn from(num: Num) -> Type {
        match num {
            Num::Int => Type::INT,
            Num::Long => Type::LONG,
            Num::Float => Type::FLOAT,
            Num::Double => Type::DOUBLE,
        }
    }
}

//! Java values, untagged, and the result of running Java code.

use dex_format::ir::Access;

/// A reference: an offset into the VM's region, or 0 for null.
///
/// Objects move. A `Ref` is stale after anything that may allocate, block or run Java code; to keep
/// an object across such a call, hold a [`Local`](crate::Local). Under `--gc-stress`, asking a
/// stale `Ref` for its class panics.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Ref(pub u32);

impl Ref {
    /// The null reference.
    pub const NULL: Ref = Ref(0);

    /// Whether this is null.
    #[inline]
    pub fn is_null(self) -> bool {
        self.0 == 0
    }
}

/// The bits of any Java value. One of up to 32 bits is first widened to an `int`, then padded with
/// zeros.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(transparent)]
pub struct Value(pub u64);

#[allow(missing_docs)]
impl Value {
    /// What a `void` method returns.
    pub const VOID: Value = Value(0);

    #[inline]
    pub fn int(self) -> i32 {
        self.0 as i32
    }

    #[inline]
    pub fn long(self) -> i64 {
        self.0 as i64
    }

    #[inline]
    pub fn float(self) -> f32 {
        f32::from_bits(self.0 as u32)
    }

    #[inline]
    pub fn double(self) -> f64 {
        f64::from_bits(self.0)
    }

    #[inline]
    pub fn boolean(self) -> bool {
        self.int() != 0
    }

    #[inline]
    pub fn object(self) -> Ref {
        Ref(self.0 as u32)
    }
}

macro_rules! value_from {
    ($($ty:ty => |$x:ident| $bits:expr,)*) => {$(
        impl From<$ty> for Value {
            #[inline]
            fn from($x: $ty) -> Value {
                Value($bits)
            }
        }
    )*};
}

value_from! {
    () => |_x| 0,
    bool => |x| u64::from(x),
    i8 => |x| u64::from(i32::from(x) as u32),
    i16 => |x| u64::from(i32::from(x) as u32),
    u16 => |x| u64::from(x),
    i32 => |x| u64::from(x as u32),
    i64 => |x| x as u64,
    f32 => |x| u64::from(x.to_bits()),
    f64 => |x| x.to_bits(),
    Ref => |x| u64::from(x.0),
}

/// The type of a field, parameter, result or array element, with all references alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Basic {
    Void,
    Boolean,
    Byte,
    Char,
    Short,
    Int,
    Long,
    Float,
    Double,
    Object,
}

impl Basic {
    /// The type that a well-formed descriptor stands for.
    pub fn of(descriptor: &str) -> Basic {
        match descriptor.as_bytes().first() {
            Some(b'V') => Basic::Void,
            Some(b'Z') => Basic::Boolean,
            Some(b'B') => Basic::Byte,
            Some(b'C') => Basic::Char,
            Some(b'S') => Basic::Short,
            Some(b'I') => Basic::Int,
            Some(b'J') => Basic::Long,
            Some(b'F') => Basic::Float,
            Some(b'D') => Basic::Double,
            _ => Basic::Object,
        }
    }

    /// A type of the size and sign that an access reads or writes.
    #[inline]
    pub fn moved_by(access: Access) -> Basic {
        match access {
            Access::Word => Basic::Int,
            Access::Wide => Basic::Long,
            Access::Object => Basic::Object,
            Access::Boolean => Basic::Boolean,
            Access::Byte => Basic::Byte,
            Access::Char => Basic::Char,
            Access::Short => Basic::Short,
        }
    }

    /// In memory, a value takes `1 << shift` bytes.
    #[inline]
    pub fn shift(self) -> u32 {
        match self {
            Basic::Void | Basic::Boolean | Basic::Byte => 0,
            Basic::Char | Basic::Short => 1,
            Basic::Int | Basic::Float | Basic::Object => 2,
            Basic::Long | Basic::Double => 3,
        }
    }

    /// Whether a value takes a pair of registers.
    #[inline]
    pub fn is_wide(self) -> bool {
        matches!(self, Basic::Long | Basic::Double)
    }
}

/// Says that the thread is unwinding. The exception is the thread's pending one; if that is null,
/// the thread has been told to stop, and no handler runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Thrown;

/// The result of something that may throw.
pub type JResult<T> = Result<T, Thrown>;

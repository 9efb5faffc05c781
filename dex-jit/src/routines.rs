//! What compiled code calls directly, because it can neither collect nor throw.

use dex_runtime::{Basic, ClassId, MethodRef, Thread, Value};

use crate::bulk::Idiom;
use crate::ssa::Alias;

/// A routine that is an operation of the SSA form.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Routine {
    /// A native whose result depends only on its primitive arguments.
    PureNative(MethodRef),
    /// A native that only reads.
    ReadingNative(MethodRef),
    /// [source, from, destination, to, count]: `System.arraycopy`, giving 0, with nothing changed,
    /// if that would throw.
    TryCopy,
    /// The same arguments, already checked, for arrays of these primitives.
    Move(Basic),
    /// Most of the trips of a loop over these elements; see [`Idiom`].
    Bulk(Idiom, Basic),
    /// [bytes, an array and an index for each stream, invariants]: one of the graph's kernels.
    Kernel {
        index: u32,
        streams: u8,
        element: Basic,
    },
}

impl Routine {
    pub fn is_pure(self) -> bool {
        matches!(self, Routine::PureNative(_))
    }

    pub fn writes(self) -> Option<Alias> {
        match self {
            Routine::PureNative(_) | Routine::ReadingNative(_) => None,
            Routine::TryCopy | Routine::Kernel { .. } => Some(Alias::Any),
            Routine::Move(element) | Routine::Bulk(Idiom::Fill | Idiom::Copy, element) => {
                Some(Alias::elements(element))
            }
            Routine::Bulk(..) => None,
        }
    }

    pub fn name(self) -> String {
        match self {
            Routine::PureNative(method) | Routine::ReadingNative(method) => method.name.into(),
            Routine::TryCopy => "arraycopy".into(),
            Routine::Move(_) => "move".into(),
            Routine::Kernel { index, .. } => format!("kernel{index}"),
            Routine::Bulk(idiom, _) => format!("{idiom:?}").to_lowercase(),
        }
    }
}

/// Runs a native on the arguments in the transfer area.
pub extern "C" fn native(thread: &Thread, method: MethodRef) -> Value {
    thread.call_leaf(method)
}

pub extern "C" fn try_copy(
    thread: &Thread,
    source: Value,
    from: Value,
    destination: Value,
    to: Value,
    count: Value,
) -> Value {
    let (memory, source, destination) = (thread.memory, source.object(), destination.object());
    let (from, to, count) = (from.int(), to.int(), count.int());
    (memory.try_copy_array(source, from, destination, to, count)
        || memory.try_copy_checked(source, from, destination, to, count))
    .into()
}

/// `other` is 0 when a hoisted check of a store asks for the component of what is not an array.
pub extern "C" fn is_subtype(thread: &Thread, id: Value, other: Value) -> Value {
    if other.0 == 0 {
        return false.into();
    }
    thread
        .memory
        .is_subtype(
            ClassId(id.object().0),
            thread.memory.class(ClassId(other.object().0)),
        )
        .into()
}

pub extern "C" fn float_remainder(a: Value, b: Value) -> Value {
    (a.float() % b.float()).into()
}

pub extern "C" fn double_remainder(a: Value, b: Value) -> Value {
    (a.double() % b.double()).into()
}

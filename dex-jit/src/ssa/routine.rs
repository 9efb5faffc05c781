//! The operations that become calls which can neither collect nor throw, and so need no state.

use dex_runtime::{Basic, MethodRef};

use super::Alias;

/// What an [`Op::Routine`](super::Op::Routine) calls. Arguments are listed in brackets.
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
    LongLoop(Idiom, Basic),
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
            Routine::Move(element) | Routine::LongLoop(Idiom::Fill | Idiom::Copy, element) => {
                Some(Alias::elements(element))
            }
            Routine::LongLoop(..) => None,
        }
    }

    pub fn name(self) -> String {
        match self {
            Routine::PureNative(method) | Routine::ReadingNative(method) => method.name.into(),
            Routine::TryCopy => "arraycopy".into(),
            Routine::Move(_) => "move".into(),
            Routine::Kernel { index, .. } => format!("kernel{index}"),
            Routine::LongLoop(idiom, _) => format!("{idiom:?}").to_lowercase(),
        }
    }
}

/// What a long loop does. Its routine takes [array, first index, two operands of its own, count],
/// and gives the number of those trips that the loop can skip, unless noted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Idiom {
    /// Stores the first operand.
    Fill,
    /// Stores the elements of another array. The operands are that array and an index into it.
    Copy,
    /// Goes on while the elements equal those of another array. The operands are as for `Copy`.
    Compare,
    /// Goes on while the elements differ from the first operand.
    Search,
    /// Does `hash = hash * multiplier + element` on every trip, and gives the last hash. The
    /// operands are the multiplier and the first hash.
    Hash,
}

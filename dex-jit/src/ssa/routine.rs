//! The operations that become calls which can neither collect nor throw, and so need no state.

use dex_runtime::natives::direct::Effect;
use dex_runtime::{Basic, MethodRef};

use super::Alias;

/// What an [`Op::Routine`](super::Op::Routine) calls. Arguments are listed in brackets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Routine {
    /// A native that only reads.
    ReadingNative(MethodRef),
    /// [object]: `System.identityHashCode`, which is called only if the object has no hash in its
    /// header.
    IdentityHash(MethodRef),
    /// A native that may write any memory.
    WritingNative(MethodRef),
    /// [address]: 1 if so many bytes there lie in a block outside the heap. They may then be used
    /// until the next safepoint, or the next such routine.
    Reach { bytes: u8, is_write: bool },
    /// A native that takes its arguments in registers.
    DirectNative(MethodRef, Effect),
    /// [source, from, destination, to, count]: `System.arraycopy`, giving 0 if that would throw.
    /// The copy may then be tried again.
    TryCopy,
    /// The same arguments, already checked, for arrays of these primitives.
    Move(Basic),
    /// Most of the trips of a loop over these elements; see [`Idiom`].
    LongLoop(Idiom, Basic),
    /// [whatever it reads from its slots]: the graph's kernel at this position. It gives 0, unless
    /// one of its tests in the checked mode has failed.
    Kernel(u32),
    /// A question about the rows that a nest of loops will use.
    Rows(RowTask),
    /// Only the checked mode has these.
    Audit(AuditStep),
}

/// A step in finding out whether some lanes of a nest reach the same element. An access is passed
/// as the words that `callbacks::audit` describes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum AuditStep {
    /// []: forgets all that has been noted.
    Forget,
    /// [access]: notes which lanes reach each of its elements.
    Note,
    /// [least distance, greatest distance, access]: 1 unless one of its lanes reaches an element
    /// that has been noted for a lane so far away.
    Compare,
}

/// Each thread keeps a few numbered lists of rows. They hold references that the collector does not
/// see, so they are good only until the next safepoint.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum RowTask {
    /// [array of arrays, depth]: the length of its first row at that depth, or 0.
    FirstLength,
    /// [list, array of arrays, least length, greatest length, then a first index and a count for
    /// each of three depths]: lists those rows, and gives the address of the list. It gives 0 if a
    /// row is missing, or of another length. A count of 0 marks a depth that is not used.
    Gather,
    /// [list]: 1 if no row is in it twice.
    AreDistinct,
    /// [list, array]: 1 if the array is not in it.
    Exclude,
    /// [list, list]: 1 if no row is in both.
    AreDisjoint,
}

impl Routine {
    pub fn is_pure(self) -> bool {
        matches!(self, Routine::DirectNative(_, Effect::Pure))
    }

    /// Whether it may be dropped if its result is not used.
    pub fn is_removable(self) -> bool {
        self.writes().is_none()
            && !matches!(self, Routine::Rows(RowTask::Gather) | Routine::Audit(_))
    }

    pub fn writes(self) -> Option<Alias> {
        match self {
            Routine::ReadingNative(_) | Routine::Rows(_) => None,
            Routine::DirectNative(_, effect) => match effect {
                Effect::Pure | Effect::Reads => None,
                Effect::Writes(element) => Some(Alias::elements(element)),
                Effect::Ordered => Some(Alias::Any),
            },
            Routine::IdentityHash(_) | Routine::Reach { .. } => None,
            Routine::TryCopy | Routine::Kernel(_) | Routine::WritingNative(_) => Some(Alias::Any),
            Routine::Move(element) | Routine::LongLoop(Idiom::Fill | Idiom::Copy, element) => {
                Some(Alias::elements(element))
            }
            Routine::LongLoop(..) | Routine::Audit(_) => None,
        }
    }

    pub fn name(self) -> String {
        match self {
            Routine::ReadingNative(method) | Routine::WritingNative(method) => method.name.into(),
            Routine::IdentityHash(_) => "hash".into(),
            Routine::Reach { .. } => "reach".into(),
            Routine::DirectNative(method, _) => method.name.into(),
            Routine::TryCopy => "arraycopy".into(),
            Routine::Move(_) => "move".into(),
            Routine::Kernel(index) => format!("kernel{index}"),
            Routine::Rows(task) => format!("rows {task:?}").to_lowercase(),
            Routine::Audit(step) => format!("audit {step:?}").to_lowercase(),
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

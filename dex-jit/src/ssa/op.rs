//! The operations of the SSA form.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use dex_format::ir::{ArrayData, BinOp, CmpOp, Num, Pc, Reg, UnOp};
use dex_runtime::class::CallTarget;
use dex_runtime::execution::profile::Lesson;
use dex_runtime::heap::RootCell;
use dex_runtime::{Basic, ClassRef, FieldRef, MethodRef};

use super::{Check, Claim, RefType, Routine};

/// The type of a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Ty {
    Void,
    /// A condition. It is never a block parameter, and is computed where it is used.
    Bool,
    Int,
    /// A `long`; also a class's id, and an index or address that has been widened.
    Long,
    Float,
    Double,
    Ref,
    /// As many of these lanes as fill [`Graph::vector_bytes`](super::Graph::vector_bytes).
    Vector(Basic),
}

impl Ty {
    /// The type of a value once it has been read from memory.
    pub fn of(basic: Basic) -> Ty {
        match basic {
            Basic::Void => Ty::Void,
            Basic::Boolean | Basic::Byte | Basic::Char | Basic::Short | Basic::Int => Ty::Int,
            Basic::Long => Ty::Long,
            Basic::Float => Ty::Float,
            Basic::Double => Ty::Double,
            Basic::Object => Ty::Ref,
        }
    }

    pub fn num(self) -> Option<Num> {
        match self {
            Ty::Int => Some(Num::Int),
            Ty::Long => Some(Num::Long),
            Ty::Float => Some(Num::Float),
            Ty::Double => Some(Num::Double),
            _ => None,
        }
    }

    /// The bits in an `int` or a `long`.
    pub fn width(self) -> i64 {
        if self == Ty::Int { 32 } else { 64 }
    }

    pub fn is_integer(self) -> bool {
        matches!(self, Ty::Int | Ty::Long)
    }

    pub fn is_float(self) -> bool {
        matches!(self, Ty::Float | Ty::Double)
    }
}

impl From<Num> for Ty {
    fn from(num: Num) -> Ty {
        match num {
            Num::Int => Ty::Int,
            Num::Long => Ty::Long,
            Num::Float => Ty::Float,
            Num::Double => Ty::Double,
        }
    }
}

pub fn is_shift(op: BinOp) -> bool {
    matches!(op, BinOp::Shl | BinOp::Shr | BinOp::Ushr)
}

/// Whether a test is one of equality or of signed order.
pub fn is_signed(cond: IntCC) -> bool {
    matches!(cond, IntCC::Equal | IntCC::NotEqual) || cond.unsigned() != cond
}

/// Arithmetic that has no instruction in Dalvik.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Math {
    Min,
    Max,
    Abs,
    Sqrt,
    Floor,
    Ceil,
    Rint,
    Fma,
    MultiplyHigh,
    UnsignedMultiplyHigh,
    LeadingZeros,
    TrailingZeros,
    BitCount,
    ReverseBytes,
    RotateLeft,
    /// The same bits, as the node's type.
    Bits,
}

/// Which memory an access may touch. Accesses of different kinds never overlap, except that `Any`
/// overlaps all.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Alias {
    Field(FieldRef),
    /// The elements of arrays; see [`Alias::elements`].
    Element(Basic),
    /// What `Unsafe` reaches. The second argument is a byte offset, which for a null base is one
    /// from the start of the region, and may lead out of it.
    Any,
}

impl Alias {
    /// Storing a constant does not say whether an array is of `int` or `float`, nor a class file's
    /// code whether it is of `byte` or `boolean`, so such pairs are one kind.
    pub fn elements(ty: Basic) -> Alias {
        Alias::Element(match ty {
            Basic::Boolean => Basic::Byte,
            Basic::Float => Basic::Int,
            Basic::Double => Basic::Long,
            other => other,
        })
    }
}

/// Which bytes a load or store moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Span {
    /// All of its value.
    Whole,
    /// Only this many, which are the low lanes. A load leaves anything in the others.
    Low(u8),
    /// Two runs of 16, the second of which starts this many bytes from the first.
    Halves(i16),
    /// The lanes that are set in a mask, which a store takes before its value.
    Masked,
    /// This many elements of an array of bytes, as one integer with no sign. Only loads have it.
    Joined(u8),
}

/// Where a load or store goes: `offset` bytes into the first argument, plus the second, if it is an
/// index, scaled by the size of `ty`. The base of a static field is null, and a base of type `Long`
/// is an [`Op::Address`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Place {
    pub alias: Alias,
    pub ty: Basic,
    pub offset: i32,
    pub volatile: bool,
    pub span: Span,
    /// For [`Alias::Any`]: the kind of elements that it lies among, if that is known. Memory
    /// outside the heap counts as elements of `byte`.
    pub among: Option<Basic>,
}

impl Place {
    pub fn field(field: FieldRef) -> Place {
        Place {
            alias: Alias::Field(field),
            ty: field.ty,
            offset: field.offset as i32,
            volatile: field.is_volatile(),
            span: Span::Whole,
            among: None,
        }
    }

    pub fn element(ty: Basic) -> Place {
        let offset = dex_runtime::heap::layout::ARRAY_DATA as i32;
        Place {
            alias: Alias::elements(ty),
            ty,
            offset,
            volatile: false,
            span: Span::Whole,
            among: None,
        }
    }

    /// An access of `Unsafe`.
    pub fn raw(ty: Basic, volatile: bool, among: Option<Basic>) -> Place {
        Place {
            alias: Alias::Any,
            ty,
            offset: 0,
            volatile,
            span: Span::Whole,
            among,
        }
    }

    /// An index counts steps of `1 << shift` bytes.
    pub fn index_shift(self) -> u32 {
        match self.alias {
            Alias::Any => 0,
            _ => self.ty.shift(),
        }
    }

    pub fn is_element(self) -> bool {
        matches!(self.alias, Alias::Element(_))
    }
}

/// The exception that an instruction raises when its check fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fault {
    Null,
    /// Of an array, which may be null, and an index.
    Bounds,
    Divide,
    /// Of an object and a class's id.
    Cast,
    /// Of an array and a value.
    Store,
    /// Of an array, which may be null, that is shorter than the instruction's table.
    Fill,
}

/// What a failed guard teaches, beyond what the interpreter will see for itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Blame {
    pub method: MethodRef,
    pub pc: Pc,
    pub lesson: Lesson,
}

/// The table of a `fill-array-data`, compared by identity.
#[derive(Clone, Copy, Debug)]
pub struct Table(pub &'static ArrayData);

impl PartialEq for Table {
    fn eq(&self, other: &Table) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Table {}

impl std::hash::Hash for Table {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        std::ptr::hash(self.0, state);
    }
}

/// An operation on whole vectors. Arithmetic uses the scalar operations, with a vector type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Lanes {
    Splat,
    /// The low or high half of the lanes, at twice the width.
    Widen {
        high: bool,
        signed: bool,
    },
    /// The low halves of the lanes of two vectors.
    Truncate,
    /// Lane by lane to the node's lane type. Between widths, the narrower lanes are the low ones.
    Convert,
    /// The high half, moved down.
    HighHalf,
    /// The low half of each of two vectors.
    LowHalves,
    /// One lane.
    Extract(u8),
    /// [vector, scalar]: the vector with one lane replaced.
    Insert(u8),
    /// []: 0, 1, 2 and so on, as `int`s.
    Numbers,
    /// [a, b]: within each run of 16 bytes, these bytes of that run in `a`, followed by that in
    /// `b`.
    Shuffle([u8; 16]),
    /// [a, b]: the products of `long`s that are known to fit an `int`.
    WideProduct,
    /// [mask]: the condition that some lane is set.
    Any,
}

/// How `Integer` or `Long` boxes a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Boxing {
    /// The field of a box.
    pub field: FieldRef,
    /// It holds the array of the boxes that are shared.
    pub cache: RootCell,
}

impl Boxing {
    /// The value in the first of those, and how many there are.
    pub const LEAST_SHARED: i64 = -128;
    pub const SHARED: i64 = 256;
}

/// What a node does. Arguments are listed in brackets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// A parameter of its block.
    Param,
    /// These bits. Constants belong to no block.
    Const(u64),
    /// An object that exists only in frame states, which say what it holds. It belongs to no block.
    Virtual,
    /// An argument of the method.
    Argument(u32),
    /// A register of the interpreted frame that is being replaced.
    Register(Reg),
    /// The object, never null, in a cell that does not change.
    Object(RootCell),
    /// [a]: the same value, kept in a register and not folded.
    Hold,

    /// [object]: the same object, with the type that its proof shows. A view that names no class
    /// has whatever type the code that follows relies on.
    View(RefType),

    /// [a, b]. `And` and `Or` also join conditions. A divisor is not zero.
    Binary(BinOp),
    Unary(UnOp),
    Math(Math),
    /// [a, b]: -1, 0 or 1.
    Compare(CmpOp),
    /// [a, b] of integers or references.
    Test(IntCC),
    FloatTest(FloatCC),
    /// [condition]
    Not,
    /// [condition, if true, if false]
    Select,
    Lanes(Lanes),

    /// [object]: its class's id; 0 for null.
    ClassOf,
    /// [array]: 0 for null.
    Length,
    /// [class id]: false for 0.
    IsSubtype(ClassRef),
    /// [class id, another]: the same, against a class that is known only at run time.
    Extends,
    /// [class id, offset]: what `Unsafe` has found there. It may turn from 0 to something else, and
    /// from one true answer to a more useful one, so an old answer is never unsafe.
    FieldAt,
    /// [array's class id, value's class id]: whether the value may be stored. It may be asked of
    /// any two ids.
    CanStore,
    /// [reference]: whether it is null or leads to an object. Only the checked mode asks.
    IsObject,
    /// [class id]: whether it is that of an array, of these elements if any are given. Only the
    /// checked mode asks.
    IsArray(Option<Basic>),
    /// [array, byte offset]: an address, which no safepoint may outlive.
    Address,

    /// [address, index]: one of the rows that [`RowTask::Gather`](super::RowTask::Gather) has
    /// listed.
    Row,
    /// [] or [index]: a value this many bytes into the thread's transfer area, through which a
    /// kernel and its caller talk. An index counts values, or the lanes of a vector.
    ReadSlot(u16),
    /// [value] or [index, value]
    WriteSlot(u16),

    /// [base] or [base, index]
    Load(Place),
    /// [base, value] or [base, index, value]
    Store(Place),
    /// [base, offset, expected, new]: what was there.
    Exchange(Place),
    /// [base, offset, value]: stores the value atomically, and gives what was there.
    Swap(Place),
    /// [base, offset, value]: the same, adding it.
    FetchAdd(Place),
    /// [array, index]: starts to bring a place into the cache, which need not be within the array.
    /// Only kernels for AVX2 have these.
    Prefetch(Place),
    /// [index]: an entry of the graph's table at this position.
    Lookup(u32),
    /// [array], long enough.
    Fill(Table),
    /// Orders memory: everything, or only what a strongly ordered processor orders anyway.
    Fence {
        full: bool,
    },
    /// Lets no later store be seen before the earlier ones: the end of a constructor that sets
    /// final fields.
    Publish,
    /// [object]: does nothing, but the object is reachable until here.
    KeepAlive,
    /// A call that cannot collect or throw.
    Routine(Routine),

    /// [condition]: deoptimises to its state if that is false.
    Guard {
        check: Check,
        /// Only a guard that has been hoisted has one.
        blame: Option<Blame>,
    },
    /// The check would pass here. It never moves.
    Proved(Check),
    /// [condition]: stops the VM if that is false. Only the checked mode has these.
    Assert(Claim),
    /// [exception]: deoptimises to its state, in which the interpreter looks for a handler. It ends
    /// its block.
    Rethrow,
    /// The top of a loop, with the state there, and the average number of trips if that is known.
    /// If it has a proof, the loop ends soon; so does any copy that makes some of its trips.
    Anchor {
        trips: Option<u32>,
    },
    /// What is left of the anchor of a loop that needs no poll.
    Bounded,

    // These are safepoints. They may collect and throw, and have a state.
    Poll,
    StackCheck,
    New(ClassRef),
    /// [length]
    NewArray(ClassRef),
    /// [the id of its elements' class, length]
    NewArrayOf,
    /// [object], not null: a shallow copy.
    Clone,
    /// [value]: what `valueOf` gives for it.
    Box(Boxing),
    Initialise(ClassRef),
    /// [class id]: its `java.lang.Class`.
    Mirror,
    /// The string of a `const-string` that had not run, from the cell that it will be in.
    Intern(RootCell),
    /// [object], not null.
    MonitorEnter,
    MonitorExit,
    /// [object]: a `MonitorExit` that may leave the lock with the thread, as its *kept* lock. Every
    /// slow path, and every deoptimisation, starts by releasing that.
    KeepLock,
    /// [object]: a `MonitorEnter` that uses the kept lock if it is the object's, and otherwise
    /// releases that first.
    ResumeLock,
    /// Releases the kept lock, if there is one.
    ReleaseKept,
    /// [arguments]. A receiver is not null.
    Call(CallTarget),
    /// Always throws.
    Raise(Fault),

    /// [safepoint]: whether it threw, if its state says
    /// [`OnThrow::Continue`](super::OnThrow::Continue).
    Threw,
    /// Clears and gives the pending exception; null if the thread is being aborted.
    TakeException,
    /// [exception]
    SetException,
    /// Stands for an exception that was caught with no need to build it. No node may use it.
    Unbuilt,
    /// The thread's `java.lang.Thread`, or null.
    CurrentThread,
}

impl Op {
    /// From an `int` to the same number as a `long`.
    pub const INT_TO_LONG: Op = Op::Unary(UnOp::Convert(Num::Int, Num::Long));
    /// Whether the result depends only on the arguments, so that it may be shared, dropped, or
    /// moved as far as its arguments and its proof allow.
    pub fn is_pure(self) -> bool {
        use Op::*;
        match self {
            Routine(routine) => routine.is_pure(),
            Object(_) | Binary(_) | Unary(_) | Math(_) | Compare(_) | Test(_) | FloatTest(_)
            | Not | Select => true,
            Lanes(_) | View(_) | ClassOf | Length | IsSubtype(_) | CanStore => true,
            Extends | FieldAt | IsObject | IsArray(_) | Row => true,
            _ => false,
        }
    }

    /// Whether it only records what the optimiser knows. Such a node does not count towards the
    /// size of a loop, and hinders no change to it.
    pub fn is_remark(self) -> bool {
        matches!(self, Op::Proved(_) | Op::Assert(_))
    }

    /// What it shows, if it can be a node's proof.
    pub fn proves(self) -> Option<Check> {
        match self {
            Op::Guard { check, .. } | Op::Proved(check) => Some(check),
            _ => None,
        }
    }

    /// Whether it may be dropped if its result is not used.
    pub fn is_removable(self) -> bool {
        use Op::*;
        match self {
            Load(place) => !place.volatile,
            Routine(routine) => routine.is_removable(),
            Param | Argument(_) | Register(_) | Hold | Address | CurrentThread | Threw => true,
            Proved(_) | ReadSlot(_) | Lookup(_) | Unbuilt => true,
            _ => self.is_pure(),
        }
    }

    pub fn is_about_a_lock(self) -> bool {
        use Op::*;
        matches!(
            self,
            MonitorEnter | MonitorExit | KeepLock | ResumeLock | ReleaseKept
        )
    }

    /// Whether it may collect or throw.
    pub fn is_safepoint(self) -> bool {
        use Op::*;
        let allocates = matches!(
            self,
            New(_) | NewArray(_) | NewArrayOf | Clone | Box(_) | Mirror | Intern(_)
        );
        let may_wait = matches!(self, Poll | StackCheck) || self.is_about_a_lock();
        allocates || may_wait || matches!(self, Initialise(_) | Call(_) | Raise(_))
    }

    /// What [`Op::writes`] gives, but narrower for a store of `Unsafe` among known elements. That
    /// serves to tell which loads still hold. It is not a store of one whole element.
    pub fn outdates(self) -> Option<Alias> {
        match self {
            Op::Store(Place {
                among: Some(element),
                volatile: false,
                ..
            }) => Some(Alias::elements(element)),
            _ => self.writes(),
        }
    }

    /// The memory that it may change, or make another thread's changes to visible.
    pub fn writes(self) -> Option<Alias> {
        use Op::*;
        match self {
            Load(place) | Store(place) if place.volatile => Some(Alias::Any),
            Store(place) => Some(place.alias),
            Routine(routine) => routine.writes(),
            Fill(_) | Exchange(_) | Swap(_) | FetchAdd(_) | Fence { .. } => Some(Alias::Any),
            // A copy reads all of its object, so no store may be put off until after it.
            Initialise(_) | Call(_) | Clone => Some(Alias::Any),
            _ if self.is_about_a_lock() => Some(Alias::Any),
            _ => None,
        }
    }
}

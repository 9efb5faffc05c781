//! The register IR: Dalvik instructions with their encodings folded away.
//!
//! `/2addr`, `/lit`, `/range`, `/jumbo` and `/16` forms become general ones, payloads are attached
//! to the instruction that uses them, and branches name instructions instead of offsets. A wide
//! value names the low register of its pair.

use std::sync::Arc;

use crate::unit::{
    CallSiteIdx, FieldIdx, MethodHandleIdx, MethodIdx, ProtoIdx, StringIdx, TypeIdx,
};

/// A Dalvik register.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Reg(pub u16);

impl Reg {
    /// The register's number, for indexing.
    pub fn index(self) -> usize {
        usize::from(self.0)
    }
}

/// The position of an instruction in [`Code::insns`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Pc(pub u32);

impl Pc {
    /// The position, for indexing.
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// The instruction after this one.
    pub fn next(self) -> Pc {
        Pc(self.0 + 1)
    }
}

/// What a move or a return carries.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Width {
    /// A primitive of up to 32 bits.
    Narrow,
    /// A `long` or a `double`.
    Wide,
    /// A reference.
    Object,
}

impl Width {
    /// What carries a value of the type with this descriptor.
    #[inline]
    pub fn of(descriptor: &str) -> Width {
        Access::of(descriptor).width()
    }

    /// How many registers a value takes.
    #[inline]
    pub fn size(self) -> u16 {
        if self == Width::Wide { 2 } else { 1 }
    }
}

/// The variant of an array or field access.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Access {
    /// An `int` or a `float`.
    Word,
    /// A `long` or a `double`.
    Wide,
    Object,
    Boolean,
    Byte,
    Char,
    Short,
}

impl Access {
    /// The variant for the type with this descriptor.
    #[inline]
    pub fn of(descriptor: &str) -> Access {
        match descriptor.as_bytes().first() {
            Some(b'I' | b'F') => Access::Word,
            Some(b'J' | b'D') => Access::Wide,
            Some(b'Z') => Access::Boolean,
            Some(b'B') => Access::Byte,
            Some(b'C') => Access::Char,
            Some(b'S') => Access::Short,
            _ => Access::Object,
        }
    }

    /// What carries the value that it reads or writes.
    #[inline]
    pub fn width(self) -> Width {
        match self {
            Access::Wide => Width::Wide,
            Access::Object => Width::Object,
            _ => Width::Narrow,
        }
    }
}

/// The type that arithmetic works in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Num {
    Int,
    Long,
    Float,
    Double,
}

impl Num {
    /// Whether a value takes a register pair.
    pub fn is_wide(self) -> bool {
        matches!(self, Num::Long | Num::Double)
    }
}

/// An operation on two numbers. The distance of a shift is an `int`, whatever is shifted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum BinOp {
    Add,
    Sub,
    /// The right operand minus the left; only in [`Insn::BinaryLit`].
    Rsub,
    Mul,
    Div,
    Rem,
    And,
    Or,
    Xor,
    Shl,
    Shr,
    Ushr,
}

/// An operation on one number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum UnOp {
    Neg(Num),
    Not(Num),
    /// From the first type to the second.
    Convert(Num, Num),
    IntToByte,
    IntToChar,
    IntToShort,
}

/// A three-way comparison. `L` forms give -1 for NaN, and `G` forms 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum CmpOp {
    Long,
    FloatL,
    FloatG,
    DoubleL,
    DoubleG,
}

/// The condition of a branch.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Cond {
    Eq,
    Ne,
    Lt,
    Ge,
    Gt,
    Le,
}

/// How a call finds its target.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum InvokeKind {
    Virtual,
    Super,
    Direct,
    Static,
    Interface,
}

/// The table of a `fill-array-data`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ArrayData {
    /// Bytes per element: 1, 2, 4 or 8.
    pub width: u8,
    /// The elements, little-endian.
    pub bytes: Box<[u8]>,
}

/// One instruction. Argument lists name both registers of a pair, as Dalvik does.
#[derive(Clone, Debug, PartialEq)]
#[allow(missing_docs)]
pub enum Insn {
    Nop,
    Move {
        width: Width,
        dst: Reg,
        src: Reg,
    },
    MoveResult {
        width: Width,
        dst: Reg,
    },
    MoveException {
        dst: Reg,
    },
    ReturnVoid,
    Return {
        width: Width,
        src: Reg,
    },
    Const {
        dst: Reg,
        value: i32,
    },
    ConstWide {
        dst: Reg,
        value: i64,
    },
    ConstString {
        dst: Reg,
        string: StringIdx,
    },
    ConstClass {
        dst: Reg,
        ty: TypeIdx,
    },
    ConstMethodHandle {
        dst: Reg,
        handle: MethodHandleIdx,
    },
    ConstMethodType {
        dst: Reg,
        proto: ProtoIdx,
    },
    MonitorEnter {
        object: Reg,
    },
    MonitorExit {
        object: Reg,
    },
    CheckCast {
        object: Reg,
        ty: TypeIdx,
    },
    InstanceOf {
        dst: Reg,
        object: Reg,
        ty: TypeIdx,
    },
    ArrayLength {
        dst: Reg,
        array: Reg,
    },
    NewInstance {
        dst: Reg,
        ty: TypeIdx,
    },
    NewArray {
        dst: Reg,
        length: Reg,
        ty: TypeIdx,
    },
    FilledNewArray {
        ty: TypeIdx,
        args: Box<[Reg]>,
    },
    FillArrayData {
        array: Reg,
        data: Arc<ArrayData>,
    },
    Throw {
        exception: Reg,
    },
    Goto {
        target: Pc,
    },
    /// The cases are sorted by key, without repeats. Any other key falls through.
    Switch {
        key: Reg,
        cases: Arc<[(i32, Pc)]>,
    },
    Cmp {
        op: CmpOp,
        dst: Reg,
        a: Reg,
        b: Reg,
    },
    If {
        cond: Cond,
        a: Reg,
        b: Reg,
        target: Pc,
    },
    IfZero {
        cond: Cond,
        a: Reg,
        target: Pc,
    },
    ArrayGet {
        access: Access,
        dst: Reg,
        array: Reg,
        index: Reg,
    },
    ArrayPut {
        access: Access,
        src: Reg,
        array: Reg,
        index: Reg,
    },
    InstanceGet {
        access: Access,
        dst: Reg,
        object: Reg,
        field: FieldIdx,
    },
    InstancePut {
        access: Access,
        src: Reg,
        object: Reg,
        field: FieldIdx,
    },
    StaticGet {
        access: Access,
        dst: Reg,
        field: FieldIdx,
    },
    StaticPut {
        access: Access,
        src: Reg,
        field: FieldIdx,
    },
    Invoke {
        kind: InvokeKind,
        method: MethodIdx,
        args: Box<[Reg]>,
    },
    /// The first argument is the receiver; `proto` describes the rest.
    InvokePolymorphic {
        method: MethodIdx,
        proto: ProtoIdx,
        args: Box<[Reg]>,
    },
    InvokeCustom {
        site: CallSiteIdx,
        args: Box<[Reg]>,
    },
    Unary {
        op: UnOp,
        dst: Reg,
        src: Reg,
    },
    Binary {
        op: BinOp,
        ty: Num,
        dst: Reg,
        a: Reg,
        b: Reg,
    },
    /// An `int` operation whose right operand is a literal.
    BinaryLit {
        op: BinOp,
        dst: Reg,
        a: Reg,
        literal: i32,
    },
    /// Stands where a payload, or the end of the code, follows an instruction. Reaching it is a
    /// `VerifyError`.
    Unreachable,
}

impl Insn {
    /// Whether control can pass to the next instruction.
    pub fn falls_through(&self) -> bool {
        use Insn::*;
        !matches!(
            self,
            ReturnVoid | Return { .. } | Throw { .. } | Goto { .. } | Unreachable
        )
    }

    /// Whether the instruction has an edge to the handlers that cover it.
    pub fn can_throw(&self) -> bool {
        use Insn::*;
        match self {
            Binary { op, ty, .. } => {
                let divides = matches!(op, BinOp::Div | BinOp::Rem);
                divides && matches!(ty, Num::Int | Num::Long)
            }
            BinaryLit { op, .. } => matches!(op, BinOp::Div | BinOp::Rem),
            Nop
            | Move { .. }
            | MoveResult { .. }
            | MoveException { .. }
            | ReturnVoid
            | Return { .. }
            | Const { .. }
            | ConstWide { .. }
            | Goto { .. }
            | Switch { .. }
            | Cmp { .. }
            | If { .. }
            | IfZero { .. }
            | Unary { .. }
            | Unreachable => false,
            _ => true,
        }
    }

    /// Visits each branch target, not counting the next instruction or handlers.
    pub fn for_each_target(&self, mut visit: impl FnMut(Pc)) {
        match self {
            Insn::Goto { target } | Insn::If { target, .. } | Insn::IfZero { target, .. } => {
                visit(*target)
            }
            Insn::Switch { cases, .. } => {
                for &(_, target) in cases.iter() {
                    visit(target);
                }
            }
            _ => {}
        }
    }
}

/// One arm of a try block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Handler {
    /// The type caught; `None` catches everything.
    pub ty: Option<TypeIdx>,
    /// Where control goes.
    pub target: Pc,
}

/// A range of instructions and the handlers that cover it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Try {
    /// The first instruction covered.
    pub start: Pc,
    /// The first instruction no longer covered.
    pub end: Pc,
    /// The handlers, in the order they are tried.
    pub handlers: Arc<[Handler]>,
}

/// The body of a method.
///
/// Branch and handler targets are in range. Registers and pool indices are the verifier's to check.
#[derive(Clone, Debug, PartialEq)]
pub struct Code {
    /// How many registers a frame has.
    pub registers: u16,
    /// How many of them, at the top, receive the arguments.
    pub ins: u16,
    /// The instructions. The last never falls through.
    pub insns: Vec<Insn>,
    /// For each instruction, its offset in the original code: in 16-bit units for DEX, in bytes for
    /// a class file.
    pub offsets: Vec<u32>,
    /// The try blocks, sorted and disjoint.
    pub tries: Vec<Try>,
}

impl Code {
    /// The handlers that cover `pc`, in the order they are tried.
    pub fn handlers_at(&self, pc: Pc) -> &[Handler] {
        let after = self.tries.partition_point(|block| block.start <= pc);
        match self.tries[..after].last() {
            Some(block) if pc < block.end => &block.handlers,
            _ => &[],
        }
    }
}

//! The interpreter's operations: instructions specialised by type, at a fixed size.

use std::sync::atomic::{AtomicU8, AtomicU64, Ordering};

use dex_format::ir::{Access, BinOp, CmpOp, Cond, Num, UnOp};
use dex_runtime::class::CallTarget;
use dex_runtime::execution::profile::ClassCounts;
use dex_runtime::vm::arena::AtomicRef;
use dex_runtime::{Method, MethodRef};
use smallvec::SmallVec;

/// Hands the operations that differ only in their arithmetic to `$then`, so that their kinds, their
/// selection and their execution all come from one list.
macro_rules! with_arithmetic {
    ($then:ident) => {
        $then! {
            binary {
                AddInt(Add, Int) SubInt(Sub, Int) MulInt(Mul, Int)
                DivInt(Div, Int) RemInt(Rem, Int)
                AndInt(And, Int) OrInt(Or, Int) XorInt(Xor, Int)
                ShlInt(Shl, Int) ShrInt(Shr, Int) UshrInt(Ushr, Int)

                AddLong(Add, Long) SubLong(Sub, Long) MulLong(Mul, Long)
                DivLong(Div, Long) RemLong(Rem, Long)
                AndLong(And, Long) OrLong(Or, Long) XorLong(Xor, Long)
                ShlLong(Shl, Long) ShrLong(Shr, Long) UshrLong(Ushr, Long)

                AddFloat(Add, Float) SubFloat(Sub, Float) MulFloat(Mul, Float)
                DivFloat(Div, Float) RemFloat(Rem, Float)

                AddDouble(Add, Double) SubDouble(Sub, Double) MulDouble(Mul, Double)
                DivDouble(Div, Double) RemDouble(Rem, Double)
            }
            literal {
                AddLit(Add) SubLit(Sub) RsubLit(Rsub) MulLit(Mul)
                DivLit(Div) RemLit(Rem)
                AndLit(And) OrLit(Or) XorLit(Xor)
                ShlLit(Shl) ShrLit(Shr) UshrLit(Ushr)
            }
            unary {
                NegInt(UnOp::Neg(Num::Int))
                NegLong(UnOp::Neg(Num::Long))
                NegFloat(UnOp::Neg(Num::Float))
                NegDouble(UnOp::Neg(Num::Double))
                NotInt(UnOp::Not(Num::Int))
                NotLong(UnOp::Not(Num::Long))
                IntToLong(UnOp::Convert(Num::Int, Num::Long))
                IntToFloat(UnOp::Convert(Num::Int, Num::Float))
                IntToDouble(UnOp::Convert(Num::Int, Num::Double))
                LongToInt(UnOp::Convert(Num::Long, Num::Int))
                LongToFloat(UnOp::Convert(Num::Long, Num::Float))
                LongToDouble(UnOp::Convert(Num::Long, Num::Double))
                FloatToInt(UnOp::Convert(Num::Float, Num::Int))
                FloatToLong(UnOp::Convert(Num::Float, Num::Long))
                FloatToDouble(UnOp::Convert(Num::Float, Num::Double))
                DoubleToInt(UnOp::Convert(Num::Double, Num::Int))
                DoubleToLong(UnOp::Convert(Num::Double, Num::Long))
                DoubleToFloat(UnOp::Convert(Num::Double, Num::Float))
                IntToByte(UnOp::IntToByte)
                IntToChar(UnOp::IntToChar)
                IntToShort(UnOp::IntToShort)
            }
            compare {
                CmpLong(Long)
                CmpFloatL(FloatL) CmpFloatG(FloatG)
                CmpDoubleL(DoubleL) CmpDoubleG(DoubleG)
            }
            branch {
                IfEq IfEqZero(Eq)
                IfNe IfNeZero(Ne)
                IfLt IfLtZero(Lt)
                IfGe IfGeZero(Ge)
                IfGt IfGtZero(Gt)
                IfLe IfLeZero(Le)
            }
            access {
                AgetBoolean AputBoolean IgetBoolean IputBoolean SgetBoolean SputBoolean(Boolean)
                AgetByte AputByte IgetByte IputByte SgetByte SputByte(Byte)
                AgetChar AputChar IgetChar IputChar SgetChar SputChar(Char)
                AgetShort AputShort IgetShort IputShort SgetShort SputShort(Short)
                AgetWord AputWord IgetWord IputWord SgetWord SputWord(Int)
                AgetWide AputWide IgetWide IputWide SgetWide SputWide(Long)
                AgetObject AputObject IgetObject IputObject SgetObject SputObject(Object)
            }
        }
    };
}
pub(crate) use with_arithmetic;

/// The operations that read and write one variant of element or field.
pub struct AccessKinds {
    pub array_get: OpKind,
    pub array_put: OpKind,
    pub instance_get: OpKind,
    pub instance_put: OpKind,
    pub static_get: OpKind,
    pub static_put: OpKind,
}

macro_rules! define_kinds {
    (
        binary { $($binary:ident($op:ident, $ty:ident))* }
        literal { $($literal:ident($literal_op:ident))* }
        unary { $($unary:ident($unary_op:expr))* }
        compare { $($compare:ident($compare_op:ident))* }
        branch { $($branch:ident $zero:ident($cond:ident))* }
        access {
            $(
                $aget:ident $aput:ident
                $iget:ident $iput:ident
                $sget:ident $sput:ident($basic:ident)
            )*
        }
    ) => {
        /// What an operation does. See [`PreparedOp`] for its operands.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[repr(u8)]
        pub enum OpKind {
            Nop,
            /// Has no fast path.
            Slow,
            Move,
            Const,
            /// Loads a root cell: a string, a class or a method handle.
            ConstObject,
            Return,
            /// The end of a constructor, after which no thread may see the object without its final
            /// fields.
            ReturnConstructed,
            Goto,
            /// An `add-int/lit` and the `goto` after it, which is how a counted loop ends.
            AddLitGoto,
            Switch,
            CheckCast,
            InstanceOf,
            ArrayLength,
            NewInstance,
            NewArray,
            MonitorEnter,
            MonitorExit,
            InvokeStatic,
            InvokeInstance,
            $($binary,)* $($literal,)* $($unary,)* $($compare,)* $($branch, $zero,)*
            $($aget, $aput, $iget, $iput, $sget, $sput,)*
        }

        impl OpKind {
            pub fn binary(op: BinOp, ty: Num) -> OpKind {
                match (op, ty) {
                    $((BinOp::$op, Num::$ty) => OpKind::$binary,)*
                    _ => OpKind::Slow,
                }
            }

            pub fn literal(op: BinOp) -> OpKind {
                match op {
                    $(BinOp::$literal_op => OpKind::$literal,)*
                }
            }

            pub fn unary(op: UnOp) -> OpKind {
                $(
                    if op == $unary_op {
                        return OpKind::$unary;
                    }
                )*
                OpKind::Slow
            }

            pub fn compare(op: CmpOp) -> OpKind {
                match op {
                    $(CmpOp::$compare_op => OpKind::$compare,)*
                }
            }

            pub fn branch(cond: Cond) -> OpKind {
                match cond {
                    $(Cond::$cond => OpKind::$branch,)*
                }
            }

            pub fn branch_zero(cond: Cond) -> OpKind {
                match cond {
                    $(Cond::$cond => OpKind::$zero,)*
                }
            }

            pub fn accesses(access: Access) -> AccessKinds {
                // The list names each variant by the `Basic` type that it moves.
                use Access::{Boolean, Byte, Char, Object, Short, Wide as Long, Word as Int};
                match access {
                    $($basic => AccessKinds {
                        array_get: OpKind::$aget,
                        array_put: OpKind::$aput,
                        instance_get: OpKind::$iget,
                        instance_put: OpKind::$iput,
                        static_get: OpKind::$sget,
                        static_put: OpKind::$sput,
                    },)*
                }
            }
        }
    };
}
with_arithmetic!(define_kinds);

/// One operation. `a` is the register written, or the value stored or tested; `b` and `c` are the
/// others.
///
/// A call keeps its receiver in `b`, and in `c` how many operations to advance by: its
/// `move-result` is folded into `a`.
#[repr(C)]
pub struct PreparedOp {
    pub kind: OpKind,
    pub a: u16,
    pub b: u16,
    pub c: u16,
    /// A literal, a branch distance in bytes, or the address of a [`PreparedCall`]. For an
    /// operation that must be resolved it is the answer (an offset, a cell or a class's id), and 0
    /// until there is one that lasts.
    pub operand: AtomicU64,
}

impl PreparedOp {
    #[inline(always)]
    pub fn operand(&self) -> u64 {
        self.operand.load(Ordering::Relaxed)
    }

    /// The answer of resolution, and with it everything that the resolving thread did before.
    #[inline(always)]
    pub fn answer(&self) -> u32 {
        self.operand.load(Ordering::Acquire) as u32
    }

    /// Leaves the answer of resolution for the fast path.
    pub fn remember(&self, answer: u32) {
        self.operand.store(answer.into(), Ordering::Release);
    }

    /// Leaves the offset of a volatile field, in the half of the operand that is not the answer. So
    /// an access of a plain field pays no test for it.
    pub fn remember_volatile(&self, offset: u32) {
        self.operand
            .store(u64::from(offset) << 32, Ordering::Release);
    }

    pub fn volatile_offset(&self) -> Option<u32> {
        let offset = (self.operand.load(Ordering::Acquire) >> 32) as u32;
        (offset != 0).then_some(offset)
    }
}

/// Where an argument comes from, and where it goes among the callee's incoming registers.
#[derive(Clone, Copy)]
pub struct ArgumentMove {
    pub from: u16,
    pub to: u16,
}

// How a call reaches its method: the variants of `CallTarget`.
const DIRECT: u8 = 0;
const VIRTUAL: u8 = 1;
const INTERFACE: u8 = 2;

/// The arguments of a call, and its target once that has been resolved.
pub struct PreparedCall {
    method: AtomicRef<Method>,
    /// Written before `method` and read after it, so whoever sees the method sees this too.
    dispatch: AtomicU8,
    pub arguments: SmallVec<[ArgumentMove; 4]>,
    /// Where the classes of its receivers are counted, if they are.
    pub receivers: Option<&'static ClassCounts>,
}

impl PreparedCall {
    pub fn new(arguments: SmallVec<[ArgumentMove; 4]>) -> PreparedCall {
        PreparedCall {
            method: AtomicRef::default(),
            dispatch: AtomicU8::new(DIRECT),
            arguments,
            receivers: None,
        }
    }

    #[inline(always)]
    pub fn method(&self) -> Option<MethodRef> {
        self.method.get()
    }

    #[inline(always)]
    pub fn target(&self) -> Option<CallTarget> {
        let method = self.method.get()?;
        Some(match self.dispatch.load(Ordering::Relaxed) {
            DIRECT => CallTarget::Direct(method),
            VIRTUAL => CallTarget::Virtual(method),
            _ => CallTarget::Interface(method),
        })
    }

    pub fn remember(&self, target: CallTarget) {
        let dispatch = match target {
            CallTarget::Direct(_) => DIRECT,
            CallTarget::Virtual(_) => VIRTUAL,
            CallTarget::Interface(_) => INTERFACE,
        };
        self.dispatch.store(dispatch, Ordering::Relaxed);
        self.method.set(target.method());
    }
}

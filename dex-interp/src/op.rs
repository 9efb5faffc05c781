//! The interpreter's operations: instructions specialised by type, at a fixed size.

use std::sync::atomic::{AtomicU8, AtomicU64, Ordering};

use dex_format::ir::{BinOp, CmpOp, Cond, Num, UnOp};
use dex_runtime::arena::AtomicRef;
use dex_runtime::class::Target;
use dex_runtime::{Method, MethodRef};

/// Hands the operations that differ only in their arithmetic to `$then`, so that their codes, their
/// selection and their execution all come from one list.
macro_rules! with_arithmetic {
    ($then:ident) => {
        $then! {
            binary {
                AddInt(Add, Int) SubInt(Sub, Int) MulInt(Mul, Int) DivInt(Div, Int) RemInt(Rem, Int) AndInt(And, Int)
                OrInt(Or, Int) XorInt(Xor, Int) ShlInt(Shl, Int) ShrInt(Shr, Int) UshrInt(Ushr, Int)
                AddLong(Add, Long) SubLong(Sub, Long) MulLong(Mul, Long) DivLong(Div, Long) RemLong(Rem, Long)
                AndLong(And, Long) OrLong(Or, Long) XorLong(Xor, Long) ShlLong(Shl, Long) ShrLong(Shr, Long)
                UshrLong(Ushr, Long)
                AddFloat(Add, Float) SubFloat(Sub, Float) MulFloat(Mul, Float) DivFloat(Div, Float) RemFloat(Rem, Float)
                AddDouble(Add, Double) SubDouble(Sub, Double) MulDouble(Mul, Double) DivDouble(Div, Double)
                RemDouble(Rem, Double)
            }
            literal {
                AddLit(Add) SubLit(Sub) RsubLit(Rsub) MulLit(Mul) DivLit(Div) RemLit(Rem) AndLit(And) OrLit(Or)
                XorLit(Xor) ShlLit(Shl) ShrLit(Shr) UshrLit(Ushr)
            }
            unary {
                NegInt(UnOp::Neg(Num::Int)) NegLong(UnOp::Neg(Num::Long)) NegFloat(UnOp::Neg(Num::Float))
                NegDouble(UnOp::Neg(Num::Double)) NotInt(UnOp::Not(Num::Int)) NotLong(UnOp::Not(Num::Long))
                IntToLong(UnOp::Convert(Num::Int, Num::Long)) IntToFloat(UnOp::Convert(Num::Int, Num::Float))
                IntToDouble(UnOp::Convert(Num::Int, Num::Double)) LongToInt(UnOp::Convert(Num::Long, Num::Int))
                LongToFloat(UnOp::Convert(Num::Long, Num::Float)) LongToDouble(UnOp::Convert(Num::Long, Num::Double))
                FloatToInt(UnOp::Convert(Num::Float, Num::Int)) FloatToLong(UnOp::Convert(Num::Float, Num::Long))
                FloatToDouble(UnOp::Convert(Num::Float, Num::Double)) DoubleToInt(UnOp::Convert(Num::Double, Num::Int))
                DoubleToLong(UnOp::Convert(Num::Double, Num::Long)) DoubleToFloat(UnOp::Convert(Num::Double, Num::Float))
                IntToByte(UnOp::IntToByte) IntToChar(UnOp::IntToChar) IntToShort(UnOp::IntToShort)
            }
            compare { CmpLong(Long) CmpFloatL(FloatL) CmpFloatG(FloatG) CmpDoubleL(DoubleL) CmpDoubleG(DoubleG) }
            branch {
                IfEq IfEqZero(Eq) IfNe IfNeZero(Ne) IfLt IfLtZero(Lt) IfGe IfGeZero(Ge) IfGt IfGtZero(Gt) IfLe IfLeZero(Le)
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

macro_rules! define_codes {
    (
        binary { $($binary:ident($op:ident, $ty:ident))* }
        literal { $($literal:ident($literal_op:ident))* }
        unary { $($unary:ident($unary_op:expr))* }
        compare { $($compare:ident($compare_op:ident))* }
        branch { $($branch:ident $zero:ident($cond:ident))* }
        access { $($aget:ident $aput:ident $iget:ident $iput:ident $sget:ident $sput:ident($basic:ident))* }
    ) => {
        /// What an operation does. See [`Op`] for its operands.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[repr(u8)]
        pub enum Code {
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

        impl Code {
            pub fn binary(op: BinOp, ty: Num) -> Code {
                match (op, ty) {
                    $((BinOp::$op, Num::$ty) => Code::$binary,)*
                    _ => Code::Slow,
                }
            }

            pub fn literal(op: BinOp) -> Code {
                match op {
                    $(BinOp::$literal_op => Code::$literal,)*
                }
            }

            pub fn unary(op: UnOp) -> Code {
                [$(($unary_op, Code::$unary)),*].iter().find(|(other, _)| *other == op).map_or(Code::Slow, |&(_, code)| code)
            }

            pub fn compare(op: CmpOp) -> Code {
                match op {
                    $(CmpOp::$compare_op => Code::$compare,)*
                }
            }

            /// The branch on two registers, and the one against zero.
            pub fn branch(cond: Cond) -> [Code; 2] {
                match cond {
                    $(Cond::$cond => [Code::$branch, Code::$zero],)*
                }
            }

            /// The array, instance and static accesses of a variant, each as a read and then a
            /// write.
            pub fn accesses(access: dex_format::ir::Access) -> [Code; 6] {
                use dex_format::ir::Access::{Boolean, Byte, Char, Object, Short, Wide as Long, Word as Int};
                match access {
                    $($basic => [Code::$aget, Code::$aput, Code::$iget, Code::$iput, Code::$sget, Code::$sput],)*
                }
            }
        }
    };
}
with_arithmetic!(define_codes);

/// One operation. `a` is the register written, or the value stored or tested; `b` and `c` are the
/// others.
///
/// A call keeps its receiver in `b`, and in `c` how many operations to advance by: its
/// `move-result` is folded into `a`.
#[repr(C)]
pub struct Op {
    pub code: Code,
    pub a: u16,
    pub b: u16,
    pub c: u16,
    /// A literal, a branch distance in bytes, or the address of a [`CallSite`] or switch table. For
    /// an operation that must be resolved it is the answer (an offset, a cell or a class's id), and
    /// 0 until there is one that lasts.
    pub operand: AtomicU64,
}

impl Op {
    #[inline(always)]
    pub fn operand(&self) -> u64 {
        self.operand.load(Ordering::Relaxed)
    }

    /// The answer of resolution, and with it everything that the resolving thread did before.
    #[inline(always)]
    pub fn answer(&self) -> u32 {
        self.operand.load(Ordering::Acquire) as u32
    }

    pub fn remember(&self, answer: u32) {
        self.operand.store(answer.into(), Ordering::Release);
    }
}

/// Where an argument comes from, and where it goes among the callee's incoming registers.
#[derive(Clone, Copy)]
pub struct Argument {
    pub from: u16,
    pub to: u16,
}

/// A call.
pub struct CallSite {
    method: AtomicRef<Method>,
    dispatch: AtomicU8,
    pub arguments: Box<[Argument]>,
}

impl CallSite {
    pub fn new(arguments: Box<[Argument]>) -> CallSite {
        CallSite {
            method: AtomicRef::default(),
            dispatch: AtomicU8::new(0),
            arguments,
        }
    }

    #[inline(always)]
    pub fn method(&self) -> Option<MethodRef> {
        self.method.get()
    }

    #[inline(always)]
    pub fn target(&self) -> Option<Target> {
        let method = self.method.get()?;
        Some(match self.dispatch.load(Ordering::Relaxed) {
            0 => Target::Direct(method),
            1 => Target::Virtual(method),
            _ => Target::Interface(method),
        })
    }

    pub fn remember(&self, target: Target) {
        let dispatch = match target {
            Target::Direct(_) => 0,
            Target::Virtual(_) => 1,
            Target::Interface(_) => 2,
        };
        self.dispatch.store(dispatch, Ordering::Relaxed);
        self.method.set(target.method());
    }
}

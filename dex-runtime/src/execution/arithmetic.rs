//! Java's arithmetic. The interpreter runs these, and the compiler folds constants with them.

use dex_format::ir::{BinOp, CmpOp, Cond, Num, UnOp};

use crate::Value;

macro_rules! integer {
    ($op:expr, $a:expr, $b:expr, $distance:expr, $signed:ty, $unsigned:ty) => {
        Value::from(match $op {
            BinOp::Add => $a.wrapping_add($b),
            BinOp::Sub => $a.wrapping_sub($b),
            BinOp::Rsub => $b.wrapping_sub($a),
            BinOp::Mul => $a.wrapping_mul($b),
            BinOp::Div | BinOp::Rem if $b == 0 => return None,
            BinOp::Div => $a.wrapping_div($b),
            BinOp::Rem => $a.wrapping_rem($b),
            BinOp::And => $a & $b,
            BinOp::Or => $a | $b,
            BinOp::Xor => $a ^ $b,
            BinOp::Shl => $a.wrapping_shl($distance),
            BinOp::Shr => $a.wrapping_shr($distance),
            BinOp::Ushr => ($a as $unsigned).wrapping_shr($distance) as $signed,
        })
    };
}

macro_rules! floating {
    ($op:expr, $a:expr, $b:expr) => {
        Value::from(match $op {
            BinOp::Add => $a + $b,
            BinOp::Sub => $a - $b,
            BinOp::Mul => $a * $b,
            BinOp::Div => $a / $b,
            BinOp::Rem => $a % $b,
            _ => return None,
        })
    };
}

/// The result of an operation on two numbers; `None` for an integer division by zero.
#[inline(always)]
pub fn binary(op: BinOp, ty: Num, a: Value, b: Value) -> Option<Value> {
    Some(match ty {
        Num::Int => integer!(op, a.int(), b.int(), b.0 as u32, i32, u32),
        Num::Long => integer!(op, a.long(), b.long(), b.0 as u32, i64, u64),
        Num::Float => floating!(op, a.float(), b.float()),
        Num::Double => floating!(op, a.double(), b.double()),
    })
}

/// The result of an operation on one number. Rust's casts saturate, and take NaN to zero, as Java's
/// do.
#[inline(always)]
pub fn unary(op: UnOp, a: Value) -> Value {
    macro_rules! convert {
        ($value:expr, $to:expr) => {
            match $to {
                Num::Int => Value::from($value as i32),
                Num::Long => Value::from($value as i64),
                Num::Float => Value::from($value as f32),
                Num::Double => Value::from($value as f64),
            }
        };
    }
    match op {
        UnOp::Neg(Num::Int) => a.int().wrapping_neg().into(),
        UnOp::Neg(Num::Long) => a.long().wrapping_neg().into(),
        UnOp::Neg(Num::Float) => (-a.float()).into(),
        UnOp::Neg(Num::Double) => (-a.double()).into(),
        UnOp::Not(Num::Int | Num::Float) => (!a.int()).into(),
        UnOp::Not(Num::Long | Num::Double) => (!a.long()).into(),
        UnOp::Convert(Num::Int, to) => convert!(a.int(), to),
        UnOp::Convert(Num::Long, to) => convert!(a.long(), to),
        UnOp::Convert(Num::Float, to) => convert!(a.float(), to),
        UnOp::Convert(Num::Double, to) => convert!(a.double(), to),
        UnOp::IntToByte => (a.0 as i8).into(),
        UnOp::IntToChar => (a.0 as u16).into(),
        UnOp::IntToShort => (a.0 as i16).into(),
    }
}

/// A three-way comparison: -1, 0 or 1.
#[inline(always)]
pub fn compare(op: CmpOp, a: Value, b: Value) -> i32 {
    let from = |greater: bool, less: bool| i32::from(greater) - i32::from(less);
    // Every comparison with NaN is false, so these two give -1 and 1 for it.
    let or_less = |greater: bool, at_least: bool| from(greater, !at_least);
    let or_greater = |at_most: bool, less: bool| from(!at_most, less);
    match op {
        CmpOp::Long => from(a.long() > b.long(), a.long() < b.long()),
        CmpOp::FloatL => or_less(a.float() > b.float(), a.float() >= b.float()),
        CmpOp::FloatG => or_greater(a.float() <= b.float(), a.float() < b.float()),
        CmpOp::DoubleL => or_less(a.double() > b.double(), a.double() >= b.double()),
        CmpOp::DoubleG => or_greater(a.double() <= b.double(), a.double() < b.double()),
    }
}

/// Whether a branch is taken. References compare as their offsets do.
#[inline(always)]
pub fn holds(cond: Cond, a: i32, b: i32) -> bool {
    match cond {
        Cond::Eq => a == b,
        Cond::Ne => a != b,
        Cond::Lt => a < b,
        Cond::Ge => a >= b,
        Cond::Gt => a > b,
        Cond::Le => a <= b,
    }
}

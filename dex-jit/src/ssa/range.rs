//! Bounds on integers, worked out from their operands.

use cranelift_codegen::ir::condcodes::{CondCode, IntCC};
use dex_format::ir::{BinOp, Num, UnOp};
use dex_runtime::Basic;

use super::{Graph, Math, Op, Place, Span, Ty, Val};

/// The least and the greatest that an integer can be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Range {
    pub low: i64,
    pub high: i64,
}

impl Range {
    pub const fn new(low: i64, high: i64) -> Range {
        Range { low, high }
    }

    pub fn point(value: i64) -> Range {
        Range::new(value, value)
    }

    pub fn at_least(low: i64) -> Range {
        Range::new(low, i64::MAX)
    }

    pub fn at_most(high: i64) -> Range {
        Range::new(i64::MIN, high)
    }

    /// Every value of a type.
    pub fn of(ty: Ty) -> Range {
        match ty {
            Ty::Int => Range::stored(Basic::Int),
            _ => Range::stored(Basic::Long),
        }
    }

    /// Every value that memory of a type can give.
    pub fn stored(ty: Basic) -> Range {
        match ty {
            Basic::Boolean => Range::new(0, u8::MAX.into()),
            Basic::Byte => Range::new(i8::MIN.into(), i8::MAX.into()),
            Basic::Char => Range::new(0, u16::MAX.into()),
            Basic::Short => Range::new(i16::MIN.into(), i16::MAX.into()),
            Basic::Int => Range::new(i32::MIN.into(), i32::MAX.into()),
            _ => Range::new(i64::MIN, i64::MAX),
        }
    }

    pub fn union(self, other: Range) -> Range {
        Range::new(self.low.min(other.low), self.high.max(other.high))
    }

    pub fn intersection(self, other: Range) -> Range {
        Range::new(self.low.max(other.low), self.high.min(other.high))
    }

    pub fn within(self, other: Range) -> bool {
        other.low <= self.low && self.high <= other.high
    }

    pub fn is_point(self) -> bool {
        self.low == self.high
    }

    pub fn is_empty(self) -> bool {
        self.low > self.high
    }

    /// The range after adding a constant; `None` if the sum may not fit the type.
    pub fn plus(self, offset: i64, ty: Ty) -> Option<Range> {
        let sum = self.corners(Range::point(offset), i64::checked_add)?;
        sum.within(Range::of(ty)).then_some(sum)
    }

    pub fn contains(self, value: i64) -> bool {
        (self.low..=self.high).contains(&value)
    }

    /// The range of an operation that is monotonic in each operand; `None` if it overflows 64 bits.
    pub fn corners(self, other: Range, op: impl Fn(i64, i64) -> Option<i64>) -> Option<Range> {
        let all = [
            op(self.low, other.low)?,
            op(self.low, other.high)?,
            op(self.high, other.low)?,
            op(self.high, other.high)?,
        ];
        Some(Range::new(*all.iter().min()?, *all.iter().max()?))
    }
}

impl Graph {
    /// The range of a node's result. It holds wherever the node is moved to, because it rests on no
    /// condition.
    pub fn range_of(&self, op: Op, ty: Ty, args: &[Val]) -> Range {
        let all = Range::of(ty);
        if !ty.is_integer() {
            return all;
        }
        let arg = |index: usize| self[args[index]].range;
        let narrowed = |to: Basic| {
            let stored = Range::stored(to);
            if arg(0).within(stored) {
                arg(0)
            } else {
                stored
            }
        };
        let range = match op {
            Op::Const(bits) if ty == Ty::Int => Some(Range::point((bits as i32).into())),
            Op::Const(bits) => Some(Range::point(bits as i64)),
            Op::Length => Some(Range::new(0, i32::MAX.into())),
            Op::Load(Place {
                span: Span::Joined(_),
                ..
            }) => None,
            Op::Load(place) => Some(Range::stored(place.ty)),
            Op::Compare(_) => Some(Range::new(-1, 1)),
            Op::Select => Some(arg(1).union(arg(2))),
            Op::Unary(UnOp::IntToByte) => Some(narrowed(Basic::Byte)),
            Op::Unary(UnOp::IntToChar) => Some(narrowed(Basic::Char)),
            Op::Unary(UnOp::IntToShort) => Some(narrowed(Basic::Short)),
            Op::Unary(UnOp::Convert(Num::Int | Num::Long, _)) => Some(arg(0)),
            Op::Unary(UnOp::Neg(_)) => Range::point(0).corners(arg(0), i64::checked_sub),
            Op::Math(Math::Min) => arg(0).corners(arg(1), |a, b| Some(a.min(b))),
            Op::Math(Math::Max) => arg(0).corners(arg(1), |a, b| Some(a.max(b))),
            Op::Math(Math::Abs) => magnitude(arg(0)).map(|most| Range::new(0, most)),
            Op::Math(Math::LeadingZeros | Math::TrailingZeros | Math::BitCount) => {
                Some(Range::new(0, 64))
            }
            Op::Binary(op) => binary(op, ty, arg(0), arg(1)),
            _ => None,
        };
        // A result that may not fit its type may wrap, and then it can be anything.
        range.filter(|range| range.within(all)).unwrap_or(all)
    }
}

/// The greatest absolute value in a range; `None` if that overflows.
fn magnitude(range: Range) -> Option<i64> {
    Some(range.low.checked_abs()?.max(range.high))
}

fn binary(op: BinOp, ty: Ty, a: Range, b: Range) -> Option<Range> {
    match op {
        BinOp::Add => a.corners(b, i64::checked_add),
        BinOp::Sub => a.corners(b, i64::checked_sub),
        BinOp::Mul => a.corners(b, i64::checked_mul),
        BinOp::Div if b.low > 0 => a.corners(b, i64::checked_div),
        // A remainder has the sign of the dividend, and is smaller than the divisor.
        BinOp::Rem => {
            let most = (magnitude(b)? - 1).max(0);
            Some(Range::new(a.low.clamp(-most, 0), a.high.clamp(0, most)))
        }
        // The result is no greater than an operand that is not negative.
        BinOp::And => {
            let masks = [a, b].into_iter().filter(|operand| operand.low >= 0);
            let high = masks.map(|mask| mask.high).min()?;
            Some(Range::new(0, high))
        }
        BinOp::Or | BinOp::Xor if a.low >= 0 && b.low >= 0 => {
            let greatest = a.high.max(b.high) as u64;
            let all_its_bits = (greatest + 1).next_power_of_two() - 1;
            Some(Range::new(0, all_its_bits as i64))
        }
        BinOp::Shl | BinOp::Shr | BinOp::Ushr => shift(op, ty, a, b),
        _ => None,
    }
}

fn shift(op: BinOp, ty: Ty, value: Range, distance: Range) -> Option<Range> {
    let bits = ty.width() as u32;
    let fixed_distance = distance.is_point().then_some(distance.low as u32 % bits);
    match (op, fixed_distance) {
        (BinOp::Shl, Some(by @ ..63)) => value.corners(Range::point(1 << by), i64::checked_mul),
        (BinOp::Shl, _) => None,
        (BinOp::Ushr, Some(by @ 1..)) if value.low < 0 => {
            Some(Range::new(0, (u64::MAX >> (64 - bits + by)) as i64))
        }
        (BinOp::Ushr, _) if value.low < 0 => None,
        (_, Some(by)) => Some(Range::new(value.low >> by, value.high >> by)),
        (_, None) => Some(value.union(Range::point(0))),
    }
}

/// The outcome of a test, if the ranges of its operands settle it.
pub fn decide(cond: IntCC, a: Range, b: Range) -> Option<bool> {
    use IntCC::*;
    match cond {
        Equal if a.high < b.low || b.high < a.low => Some(false),
        Equal if a.is_point() && a == b => Some(true),
        SignedLessThan if a.high < b.low => Some(true),
        SignedLessThan if a.low >= b.high => Some(false),
        UnsignedLessThan if a.low >= 0 && b.low >= 0 => decide(SignedLessThan, a, b),
        UnsignedLessThan if a.high < 0 && b.low >= 0 => Some(false),
        UnsignedLessThan if a.is_point() && b.is_point() => Some((a.low as u64) < b.low as u64),
        Equal | SignedLessThan | UnsignedLessThan => None,
        SignedGreaterThan | UnsignedGreaterThan => decide(cond.swap_args(), b, a),
        _ => decide(cond.complement(), a, b).map(|holds| !holds),
    }
}

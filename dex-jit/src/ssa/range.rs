//! Bounds on integers, worked out from their operands.

use dex_format::ir::{BinOp, Num, UnOp};
use dex_runtime::Basic;

use super::{Graph, Math, Op, Ty, Val};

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

    /// Every value of a type.
    pub fn of(ty: Ty) -> Range {
        Range::stored(if ty == Ty::Int {
            Basic::Int
        } else {
            Basic::Long
        })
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
            Some(if arg(0).within(Range::stored(to)) {
                arg(0)
            } else {
                Range::stored(to)
            })
        };
        let range = match op {
            Op::Const(bits) => {
                let value = if ty == Ty::Int {
                    (bits as i32).into()
                } else {
                    bits as i64
                };
                Some(Range::new(value, value))
            }
            Op::Length => Some(Range::new(0, i32::MAX.into())),
            Op::Load(place) => Some(Range::stored(place.ty)),
            Op::Compare(_) => Some(Range::new(-1, 1)),
            Op::Select => Some(arg(1).union(arg(2))),
            Op::Unary(UnOp::IntToByte) => narrowed(Basic::Byte),
            Op::Unary(UnOp::IntToChar) => narrowed(Basic::Char),
            Op::Unary(UnOp::IntToShort) => narrowed(Basic::Short),
            Op::Unary(UnOp::Convert(Num::Int | Num::Long, _)) => Some(arg(0)),
            Op::Unary(UnOp::Neg(_)) => Range::new(0, 0).corners(arg(0), i64::checked_sub),
            Op::Math(Math::Min) => arg(0).corners(arg(1), |a, b| Some(a.min(b))),
            Op::Math(Math::Max) => arg(0).corners(arg(1), |a, b| Some(a.max(b))),
            Op::Math(Math::Abs) => arg(0)
                .low
                .checked_abs()
                .map(|low| Range::new(0, low.max(arg(0).high))),
            Op::Math(Math::LeadingZeros | Math::TrailingZeros | Math::BitCount) => {
                Some(Range::new(0, 64))
            }
            Op::Binary(op) => binary(op, ty, arg(0), arg(1)),
            _ => None,
        };
        range.filter(|range| range.within(all)).unwrap_or(all)
    }
}

fn binary(op: BinOp, ty: Ty, a: Range, b: Range) -> Option<Range> {
    let bits = if ty == Ty::Int { 32 } else { 64 };
    let distance = (b.low == b.high).then_some(b.low as u32 % bits);
    match op {
        BinOp::Add => a.corners(b, i64::checked_add),
        BinOp::Sub => a.corners(b, i64::checked_sub),
        BinOp::Mul => a.corners(b, i64::checked_mul),
        BinOp::Div if b.low > 0 => a.corners(b, i64::checked_div),
        BinOp::Rem => {
            let most = (b.low.checked_abs()?.max(b.high) - 1).max(0);
            Some(Range::new(a.low.clamp(-most, 0), a.high.clamp(0, most)))
        }
        BinOp::And => [a, b]
            .iter()
            .filter(|side| side.low >= 0)
            .map(|side| side.high)
            .min()
            .map(|high| Range::new(0, high)),
        BinOp::Or | BinOp::Xor if a.low >= 0 && b.low >= 0 => Some(Range::new(
            0,
            ((a.high.max(b.high) as u64 + 1).next_power_of_two() - 1) as i64,
        )),
        BinOp::Shl => distance
            .filter(|&by| by < 63)
            .and_then(|by| a.corners(Range::new(1 << by, 1 << by), i64::checked_mul)),
        BinOp::Ushr if a.low < 0 => distance
            .filter(|&by| by > 0)
            .map(|by| Range::new(0, (u64::MAX >> (64 - bits + by)) as i64)),
        BinOp::Shr | BinOp::Ushr => Some(distance.map_or(a.union(Range::new(0, 0)), |by| {
            Range::new(a.low >> by, a.high >> by)
        })),
        _ => None,
    }
}

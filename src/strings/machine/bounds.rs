//! What is certain of a number that is not known: its range, and its lowest bits.
//!
//! This is what makes `uptimeMillis() > 0`, `myPid() >> 22` and `x * (x + 1) % 2` constants. Every
//! conclusion holds for all values, so none rests on a sample.

use std::rc::Rc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use dex_format::ir::{BinOp, CmpOp, Cond, Num, UnOp};
use dex_runtime::Value as Bits;
use dex_runtime::execution::arithmetic;

use super::datum::{Datum, Disguise, Tag, Why};

/// How many of the lowest bits are followed.
const LOW_BITS: u32 = 4;
const RESIDUES: usize = 1 << LOW_BITS;
const ANY: (i64, i64) = (i64::MIN, i64::MAX);

static NEXT_VARIABLE: AtomicU64 = AtomicU64::new(0);

/// The lowest bits of a number, as a function of the lowest bits of one unknown variable.
#[derive(Clone, Copy)]
struct Residues {
    /// `None` if the table is the same throughout.
    variable: Option<u64>,
    /// How many bits of each entry are right.
    width: u32,
    table: [u8; RESIDUES],
}

impl Residues {
    fn of_new_variable() -> Residues {
        Residues {
            variable: Some(NEXT_VARIABLE.fetch_add(1, Relaxed)),
            width: LOW_BITS,
            table: std::array::from_fn(|residue| residue as u8),
        }
    }

    fn of_constant(value: i64) -> Residues {
        Residues {
            variable: None,
            width: LOW_BITS,
            table: [value as u8; RESIDUES],
        }
    }

    /// The bits under a mask, if they are always the same.
    fn under(&self, mask: i64) -> Option<i64> {
        let first = i64::from(self.table[0]) & mask;
        let is_followed = (0..1 << self.width).contains(&mask);
        let is_same = |&entry: &u8| i64::from(entry) & mask == first;
        (is_followed && self.table.iter().all(is_same)).then_some(first)
    }

    /// For an operation in which no bit depends on a higher one.
    fn combine(&self, other: &Residues, operation: impl Fn(u8, u8) -> u8) -> Option<Residues> {
        if self.variable.is_some() && other.variable.is_some() && self.variable != other.variable {
            return None;
        }
        Some(Residues {
            variable: self.variable.or(other.variable),
            width: self.width.min(other.width),
            table: std::array::from_fn(|at| operation(self.table[at], other.table[at])),
        })
    }
}

/// A value that is not known. Registers that share one hold the same value.
pub(crate) struct Unknown {
    pub why: Why,
    /// The least and the most that it can be. A floating-point number is not NaN if it has these,
    /// and is less than the second.
    range: (i64, i64),
    residues: Residues,
}

impl Unknown {
    pub fn new(why: Why) -> Unknown {
        Unknown::within(why, ANY)
    }

    pub fn within(why: Why, range: (i64, i64)) -> Unknown {
        Unknown {
            why,
            range,
            residues: Residues::of_new_variable(),
        }
    }

    /// A small `int` that is not negative, and is odd if `like` is.
    pub fn with_parity(why: Why, like: i32) -> Unknown {
        let mut unknown = Unknown::within(why, (0, u16::MAX.into()));
        unknown.residues.table = unknown
            .residues
            .table
            .map(|half| 2 * half + (like & 1) as u8);
        unknown
    }

    pub fn parity(&self) -> Option<i64> {
        self.residues.under(1)
    }

    /// One with the same range that is not taken to equal any other.
    pub fn detached(&self) -> Unknown {
        Unknown::within(self.why.clone(), self.range)
    }

    /// Whether all that `other` can be, this can be too.
    pub fn covers(&self, other: &Datum) -> bool {
        self.range == ANY || matches!(other, Datum::Unknown(other) if other.range == self.range)
    }
}

/// An integer operand, known or not.
struct Operand {
    least: i128,
    most: i128,
    residues: Residues,
}

fn limits(ty: Num) -> (i128, i128) {
    match ty {
        Num::Int => (i32::MIN.into(), i32::MAX.into()),
        _ => (i64::MIN.into(), i64::MAX.into()),
    }
}

impl Operand {
    fn new(datum: &Datum, ty: Num) -> Operand {
        let (least, most) = limits(ty);
        let value = match datum {
            Datum::Bits(bits, _) if ty == Num::Int => bits.int().into(),
            Datum::Bits(bits, _) => bits.long(),
            Datum::Unknown(unknown) => {
                return Operand {
                    least: least.max(unknown.range.0.into()),
                    most: most.min(unknown.range.1.into()),
                    residues: unknown.residues,
                };
            }
            _ => {
                let residues = Residues::of_new_variable();
                return Operand {
                    least,
                    most,
                    residues,
                };
            }
        };
        Operand::constant(value)
    }

    fn constant(value: i64) -> Operand {
        Operand {
            least: value.into(),
            most: value.into(),
            residues: Residues::of_constant(value),
        }
    }

    fn value(&self) -> Option<i64> {
        (self.least == self.most).then_some(self.least as i64)
    }

    fn differs_from(&self, other: &Operand) -> bool {
        let are_apart = self.most < other.least || other.most < self.least;
        let difference = self.residues.combine(&other.residues, |a, b| a ^ b);
        let has_other_bits = difference.is_some_and(|difference| {
            let mask = (1 << difference.width) - 1;
            difference.table.iter().all(|&entry| entry & mask != 0)
        });
        are_apart || has_other_bits
    }
}

/// A number of a type, in a range that may have overflowed it.
fn number(why: &Why, ty: Num, range: Option<(i128, i128)>, residues: Option<Residues>) -> Datum {
    let (least, most) = limits(ty);
    let range = range.filter(|range| least <= range.0 && range.1 <= most);
    let range = range.map_or(ANY, |(least, most)| (least as i64, most as i64));
    if range.0 == range.1 {
        return constant(ty, range.0);
    }
    Datum::Unknown(Rc::new(Unknown {
        why: why.clone(),
        range,
        residues: residues.unwrap_or_else(Residues::of_new_variable),
    }))
}

fn constant(ty: Num, value: i64) -> Datum {
    let bits: Bits = match ty {
        Num::Int => (value as i32).into(),
        _ => value.into(),
    };
    Datum::Bits(bits, Tag::NONE.at_least(Disguise::Assembled))
}

fn are_same(a: &Datum, b: &Datum) -> bool {
    matches!((a, b), (Datum::Unknown(a), Datum::Unknown(b)) if Rc::ptr_eq(a, b))
}

fn extremes(values: [i128; 4]) -> Option<(i128, i128)> {
    Some((values.into_iter().min()?, values.into_iter().max()?))
}

/// Whether a divisor may be zero.
pub(super) fn may_be_zero(divisor: &Datum, ty: Num) -> bool {
    !Operand::new(divisor, ty).differs_from(&Operand::constant(0))
}

/// An operation of which `why` is the reason that an operand is not known. A divisor is taken not
/// to be zero.
pub(super) fn binary(op: BinOp, ty: Num, left: &Datum, right: &Datum, why: &Why) -> Datum {
    if matches!(ty, Num::Float | Num::Double) {
        return Datum::unknown(why.clone());
    }
    if are_same(left, right) && matches!(op, BinOp::Sub | BinOp::Xor | BinOp::Rem) {
        return constant(ty, 0);
    }
    let is_shift = matches!(op, BinOp::Shl | BinOp::Shr | BinOp::Ushr);
    let a = Operand::new(left, ty);
    let b = Operand::new(right, if is_shift { Num::Int } else { ty });
    let low = |operation: fn(u8, u8) -> u8| a.residues.combine(&b.residues, operation);
    match op {
        BinOp::Add => {
            let range = (a.least + b.least, a.most + b.most);
            number(why, ty, Some(range), low(u8::wrapping_add))
        }
        BinOp::Sub => {
            let range = (a.least - b.most, a.most - b.least);
            number(why, ty, Some(range), low(u8::wrapping_sub))
        }
        BinOp::Rsub => binary(BinOp::Sub, ty, right, left, why),
        BinOp::Mul => {
            let products = [
                a.least * b.least,
                a.least * b.most,
                a.most * b.least,
                a.most * b.most,
            ];
            number(why, ty, extremes(products), low(u8::wrapping_mul))
        }
        BinOp::Div => {
            let divisor = b.value().filter(|&divisor| divisor > 0).map(i128::from);
            let range = divisor.map(|divisor| (a.least / divisor, a.most / divisor));
            number(why, ty, range, None)
        }
        BinOp::Rem => remainder(ty, &a, &b, why),
        BinOp::And => {
            let by_right = b.value().and_then(|mask| a.residues.under(mask));
            let by_left = a.value().and_then(|mask| b.residues.under(mask));
            if let Some(value) = by_right.or(by_left) {
                return constant(ty, value);
            }
            let ceilings = [&a, &b].map(|it| (it.least >= 0).then_some(it.most));
            let ceiling = ceilings.into_iter().flatten().min();
            number(why, ty, ceiling.map(|most| (0, most)), low(|a, b| a & b))
        }
        BinOp::Or if a.value() == Some(-1) || b.value() == Some(-1) => constant(ty, -1),
        BinOp::Or | BinOp::Xor => {
            let all_ones = (a.most.max(b.most).max(0) as u128 + 1).next_power_of_two() - 1;
            let range = (a.least >= 0 && b.least >= 0).then_some((0, all_ones as i128));
            match op {
                BinOp::Or => number(why, ty, range, low(|a, b| a | b)),
                _ => number(why, ty, range, low(|a, b| a ^ b)),
            }
        }
        BinOp::Shl | BinOp::Shr | BinOp::Ushr => shift(op, ty, &a, &b, why),
    }
}

fn remainder(ty: Num, a: &Operand, b: &Operand, why: &Why) -> Datum {
    let Some(divisor) = b.value().filter(|&divisor| divisor > 0) else {
        return number(why, ty, None, None);
    };
    let is_power_of_two = divisor.count_ones() == 1;
    if is_power_of_two
        && let Some(value) = a.residues.under(divisor - 1)
        && (value == 0 || a.least >= 0)
    {
        return constant(ty, value);
    }
    let largest = i128::from(divisor - 1);
    let range = (a.least.clamp(-largest, 0), a.most.clamp(0, largest));
    // Taking away multiples of the divisor leaves the bits below its lowest.
    let width = a.residues.width.min(divisor.trailing_zeros());
    let residues = (width > 0).then_some(Residues {
        width,
        ..a.residues
    });
    number(why, ty, Some(range), residues)
}

fn shift(op: BinOp, ty: Num, a: &Operand, b: &Operand, why: &Why) -> Datum {
    let size = if ty == Num::Int { 32 } else { 64 };
    let Some(distance) = b.value().map(|distance| distance as u32 % size) else {
        return number(why, ty, None, None);
    };
    if op == BinOp::Shl {
        let range = (a.least << distance, a.most << distance);
        let shifted = |entry: u8| entry.checked_shl(distance).unwrap_or(0);
        let residues = Residues {
            table: a.residues.table.map(shifted),
            ..a.residues
        };
        return number(why, ty, Some(range), Some(residues));
    }
    let range = if op == BinOp::Shr || a.least >= 0 {
        (a.least >> distance, a.most >> distance)
    } else {
        (0, ((1 << size) - 1) >> distance)
    };
    number(why, ty, Some(range), None)
}

pub(super) fn unary(op: UnOp, datum: &Datum, unknown: &Unknown) -> Datum {
    let why = &unknown.why;
    let narrowed = |from, to, (least, most): (i128, i128)| {
        let a = Operand::new(datum, from);
        let fits = least <= a.least && a.most <= most;
        let range = if fits {
            (a.least, a.most)
        } else {
            (least, most)
        };
        number(why, to, Some(range), Some(a.residues))
    };
    match op {
        UnOp::Neg(ty) => binary(BinOp::Sub, ty, &constant(ty, 0), datum, why),
        UnOp::Not(ty) => binary(BinOp::Sub, ty, &constant(ty, -1), datum, why),
        UnOp::IntToByte => narrowed(Num::Int, Num::Int, (-0x80, 0x7f)),
        UnOp::IntToChar => narrowed(Num::Int, Num::Int, (0, 0xffff)),
        UnOp::IntToShort => narrowed(Num::Int, Num::Int, (-0x8000, 0x7fff)),
        UnOp::Convert(from @ (Num::Int | Num::Long), to @ (Num::Int | Num::Long)) => {
            narrowed(from, to, limits(to))
        }
        UnOp::Convert(Num::Float | Num::Double, to @ (Num::Int | Num::Long))
            if unknown.range == (0, 1) =>
        {
            constant(to, 0)
        }
        UnOp::Convert(..) => Datum::unknown(why.clone()),
    }
}

/// A three-way comparison.
pub(super) fn compare(op: CmpOp, left: &Datum, right: &Datum, why: &Why) -> Datum {
    let range = if op == CmpOp::Long {
        let a = Operand::new(left, Num::Long);
        let b = Operand::new(right, Num::Long);
        match are_same(left, right) {
            true => (0, 0),
            false => ((a.least - b.most).signum(), (a.most - b.least).signum()),
        }
    } else if let (Datum::Unknown(unknown), Datum::Bits(other, _)) = (left, right)
        && unknown.range == (0, 1)
    {
        let ends: [Bits; 2] = match op {
            CmpOp::FloatL | CmpOp::FloatG => [0f32.into(), 1f32.next_down().into()],
            _ => [0f64.into(), 1f64.next_down().into()],
        };
        let [least, most] = ends.map(|end| arithmetic::compare(op, end, *other));
        (least.into(), most.into())
    } else {
        (-1, 1)
    };
    number(why, Num::Int, Some(range), None)
}

/// Whether a condition holds, if that is the same for all values of the operands.
pub(super) fn holds(cond: Cond, left: &Datum, right: &Datum) -> Option<bool> {
    if are_same(left, right) {
        return Some(arithmetic::holds(cond, 0, 0));
    }
    let a = Operand::new(left, Num::Int);
    let b = Operand::new(right, Num::Int);
    if matches!(cond, Cond::Eq | Cond::Ne) {
        return a.differs_from(&b).then_some(cond == Cond::Ne);
    }
    let at_one_end = arithmetic::holds(cond, a.least as i32, b.most as i32);
    let at_other_end = arithmetic::holds(cond, a.most as i32, b.least as i32);
    (at_one_end == at_other_end).then_some(at_one_end)
}

#[cfg(test)]
mod tests {
    use super::super::datum::Cause;
    use super::*;

    const OPS: [BinOp; 11] = {
        use BinOp::*;
        [Add, Sub, Mul, Div, Rem, And, Or, Xor, Shl, Shr, Ushr]
    };
    const CONDS: [Cond; 6] = [Cond::Eq, Cond::Ne, Cond::Lt, Cond::Ge, Cond::Gt, Cond::Le];
    const NUMBERS: [i32; 12] = [0, 1, 2, 3, 4, 8, 15, 22, 128, -1, i32::MAX, i32::MIN];

    /// Random expressions are computed from a real value, and from the bounds that it lies in.
    #[test]
    fn what_is_concluded_is_true() {
        let why = Rc::new(Cause::Receiver);
        let mut seed = 1u64;
        let mut draw = |count: usize| {
            seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1);
            (seed >> 33) as usize % count
        };
        let mut conclusions = 0;
        for _ in 0..20_000 {
            let mut ends = [0; 3].map(|_| NUMBERS[draw(NUMBERS.len())]);
            ends.sort_unstable();
            let variable = Unknown::within(why.clone(), (ends[0].into(), ends[2].into()));
            let mut values = vec![(Datum::Unknown(Rc::new(variable)), ends[1])];
            for _ in 0..6 {
                let literal = NUMBERS[draw(NUMBERS.len())];
                values.push((constant(Num::Int, literal.into()), literal));
                let (left, a) = values[draw(values.len())].clone();
                let (right, b) = values[draw(values.len())].clone();
                let cond = CONDS[draw(CONDS.len())];
                let truth = arithmetic::holds(cond, a, b);
                assert_ne!(holds(cond, &left, &right), Some(!truth));

                let op = OPS[draw(OPS.len())];
                let Some(real) = arithmetic::binary(op, Num::Int, a.into(), b.into()) else {
                    assert!(may_be_zero(&right, Num::Int));
                    continue;
                };
                let result = binary(op, Num::Int, &left, &right, &why);
                let bounds = Operand::new(&result, Num::Int);
                let is_excluded = bounds.differs_from(&Operand::constant(real.int().into()));
                assert!(!is_excluded, "{a} {op:?} {b}");
                conclusions += usize::from(left.why().is_some() && result.why().is_none());
                values.push((result, real.int()));
            }
        }
        assert!(conclusions > 1000, "{conclusions}");
    }
}

//! Integer operations on vectors, and the width of the lanes that they are done in.
//!
//! Java does `byte` and `short` arithmetic in `int`s. Each value is computed in the narrowest lanes
//! that its user needs: the low bits of a sum need only the low bits of its operands, while a
//! comparison needs lanes that their ranges fit.

use cranelift_codegen::ir::condcodes::IntCC;
use dex_format::ir::{BinOp, Num, UnOp};
use dex_runtime::Basic;

use super::{INTEGERS, Parts, Refusal, UNSUPPORTED, Widener, memory_lane, own_lane};
use crate::ssa::{Lanes, Math, Op, Range, Ty, Val};

/// An integer in lanes of some width. If those are narrower than its user wants, they hold it
/// exactly.
pub struct Integers {
    parts: Parts,
    lane: Basic,
    /// How to extend it to wider lanes.
    signed: bool,
}

impl Integers {
    pub fn signed(parts: Parts, lane: Basic) -> Integers {
        Integers {
            parts,
            lane,
            signed: true,
        }
    }
}

fn narrower(a: Basic, b: Basic) -> Basic {
    INTEGERS[a.shift().min(b.shift()) as usize]
}

impl Widener<'_> {
    /// An integer that changes from trip to trip, in these lanes.
    pub(super) fn integer(&mut self, value: Val, lane: Basic) -> Result<Parts, Refusal> {
        let own = own_lane(self.graph[value].ty);
        let made = self.compute(value, narrower(lane, own))?;
        Ok(self.resize(made, lane))
    }

    /// The same integers, in lanes of another width.
    pub(super) fn resize(&mut self, integers: Integers, to: Basic) -> Parts {
        let Integers {
            mut parts,
            lane: from,
            signed,
        } = integers;
        for shift in from.shift()..to.shift() {
            let wider = INTEGERS[shift as usize + 1];
            for part in std::mem::take(&mut parts) {
                for high in [false, true] {
                    parts.push(self.emit(Op::Lanes(Lanes::Widen { high, signed }), wider, &[part]));
                }
            }
            parts.truncate(self.count(wider));
        }
        for shift in (to.shift()..from.shift()).rev() {
            parts = self.join_pairs(Lanes::Truncate, INTEGERS[shift as usize], &parts);
        }
        parts
    }

    /// The narrowest lanes, from `least` on, that hold these values exactly.
    pub(super) fn fitting(&self, values: &[Val], least: Basic) -> Basic {
        let own = own_lane(self.graph[values[0]].ty);
        for shift in least.shift()..own.shift() {
            let lane = INTEGERS[shift as usize];
            let fits = |&value: &Val| self.graph[value].range.within(Range::stored(lane));
            if values.iter().all(fits) {
                return lane;
            }
        }
        own
    }

    /// An integer that is wanted in lanes no wider than its own, in whichever are cheapest.
    fn compute(&mut self, value: Val, wanted: Basic) -> Result<Integers, Refusal> {
        let op = self.graph[value].op;
        let args = self.graph[value].args.clone();
        let own = own_lane(self.graph[value].ty);
        if let Some((kept, signed)) = self.low_bits_kept(value) {
            let lane = narrower(wanted, kept);
            let parts = self.vector(args[0], lane)?;
            return Ok(Integers {
                parts,
                lane,
                signed,
            });
        }
        match op {
            Op::Load(place) => self.loaded(value, place.ty),
            Op::Param | Op::Length => {
                let parts = self.defined(value, own).ok_or(UNSUPPORTED)?;
                Ok(Integers::signed(parts, own))
            }
            Op::Binary(op @ (BinOp::Div | BinOp::Rem)) if own == Basic::Int => {
                self.divide(op, args[0], args[1])
            }
            Op::Math(Math::RotateLeft) => self.rotate(args[0], args[1]),
            Op::Binary(BinOp::Mul) => self.multiply(value, wanted),
            Op::Binary(BinOp::Add | BinOp::Sub | BinOp::And | BinOp::Or | BinOp::Xor)
            | Op::Unary(UnOp::Neg(_)) => self.in_lanes(value, wanted),
            Op::Binary(op @ (BinOp::Shl | BinOp::Shr | BinOp::Ushr)) => {
                self.shift(op, args[0], args[1], wanted)
            }
            Op::Math(Math::Min | Math::Max | Math::Abs) => {
                let lane = self.fitting(&[&args[..], &[value]].concat(), wanted);
                self.in_lanes(value, lane)
            }
            Op::Select => Ok(Integers::signed(self.select(value, wanted)?, wanted)),
            Op::Math(Math::Bits) => {
                let floats = self.vector(args[0], own_lane(self.graph[args[0]].ty))?;
                Ok(Integers::signed(self.each(op, own, &[floats]), own))
            }
            Op::Unary(UnOp::Convert(from @ (Num::Float | Num::Double), Num::Int)) => {
                let parts = self.convert(args[0], own_lane(from.into()), own)?;
                Ok(Integers::signed(parts, own))
            }
            _ => Err(UNSUPPORTED),
        }
    }

    /// If a node only extends the low bits of its operand: their size, and whether it is by sign.
    fn low_bits_kept(&self, value: Val) -> Option<(Basic, bool)> {
        match self.graph[value].op {
            Op::Unary(UnOp::IntToByte) => Some((Basic::Byte, true)),
            Op::Unary(UnOp::IntToShort) => Some((Basic::Short, true)),
            Op::Unary(UnOp::IntToChar) => Some((Basic::Short, false)),
            Op::Unary(UnOp::Convert(Num::Long, Num::Int)) | Op::INT_TO_LONG => {
                Some((Basic::Int, true))
            }
            _ => {
                let (operand, mask) = self.graph.operand_and_constant(value, BinOp::And)?;
                let is_byte =
                    matches!(self.graph[operand].op, Op::Load(place) if place.ty == Basic::Byte);
                let is_in_bytes = is_byte && self.defined(operand, Basic::Byte).is_some();
                (is_in_bytes && mask == 0xFF).then_some((Basic::Byte, false))
            }
        }
    }

    /// A load has been made already: in the lanes of its array, or in its own.
    fn loaded(&self, load: Val, element: Basic) -> Result<Integers, Refusal> {
        let lane = memory_lane(element);
        if let Some(parts) = self.defined(load, lane) {
            let signed = !matches!(element, Basic::Char | Basic::Boolean);
            return Ok(Integers {
                parts,
                lane,
                signed,
            });
        }
        let own = own_lane(self.graph[load].ty);
        let parts = self.defined(load, own).ok_or(UNSUPPORTED)?;
        Ok(Integers::signed(parts, own))
    }

    /// A node's own operation, on its operands in these lanes.
    fn in_lanes(&mut self, value: Val, lane: Basic) -> Result<Integers, Refusal> {
        let operands = self.operands(value, lane)?;
        let parts = self.each(self.graph[value].op, lane, &operands);
        Ok(Integers::signed(parts, lane))
    }

    /// There is no multiplication of bytes, and that of longs is slower than the scalar one.
    fn multiply(&mut self, value: Val, wanted: Basic) -> Result<Integers, Refusal> {
        let is_int = |&arg: &Val| self.graph[arg].range.within(Range::of(Ty::Int));
        match wanted {
            Basic::Long if !self.graph[value].args.iter().all(is_int) => Err("it multiplies longs"),
            Basic::Long => {
                let operands = self.operands(value, wanted)?;
                let parts = self.each(Op::Lanes(Lanes::WideProduct), wanted, &operands);
                Ok(Integers::signed(parts, wanted))
            }
            Basic::Byte => self.in_lanes(value, Basic::Short),
            _ => self.in_lanes(value, wanted),
        }
    }

    /// A shift to the right brings down high bits, so it can be done in lanes of 16 only if the
    /// value fits those. There are no shifts of bytes.
    fn shift(
        &mut self,
        op: BinOp,
        value: Val,
        distance: Val,
        wanted: Basic,
    ) -> Result<Integers, Refusal> {
        if !self.is_invariant(distance) {
            return Err("the distance of a shift changes");
        }
        let fits = |ty: Basic| self.graph[value].range.within(Range::stored(ty));
        let is_short = matches!(self.graph.number(distance), Some(0..16)) && wanted.shift() <= 1;
        let (op, lane) = match op {
            BinOp::Shl if is_short => (op, Basic::Short),
            BinOp::Shr | BinOp::Ushr if is_short && fits(Basic::Char) => {
                (BinOp::Ushr, Basic::Short)
            }
            BinOp::Shr if is_short && fits(Basic::Short) => (op, Basic::Short),
            _ => (op, own_lane(self.graph[value].ty)),
        };
        let parts = self.vector(value, lane)?;
        let distances = vec![distance; parts.len()];
        let shifted = self.each(Op::Binary(op), lane, &[parts, distances]);
        Ok(Integers::signed(shifted, lane))
    }

    /// A quotient of two `int`s as `double`s is never rounded to or past a whole number that it is
    /// short of, so cutting it gives the right `int`.
    fn divide(&mut self, op: BinOp, dividend: Val, divisor: Val) -> Result<Integers, Refusal> {
        let lane = Basic::Int;
        let reals = [
            self.convert(dividend, lane, Basic::Double)?,
            self.convert(divisor, lane, Basic::Double)?,
        ];
        let real = self.each(Op::Binary(BinOp::Div), Basic::Double, &reals);
        let mut quotient = self.convert_parts(real, Basic::Double, lane);
        let dividends = self.vector(dividend, lane)?;
        let divisors = self.vector(divisor, lane)?;
        // The least `int` over -1 wraps, where the conversion stops at the greatest.
        if self.graph[divisor].range.contains(-1) {
            let minus_one = self.graph.int(-1);
            let sides = [divisors.clone(), self.splat(minus_one, lane)];
            let negates = self.each(Op::Test(IntCC::Equal), lane, &sides);
            let negated = self.each(
                Op::Unary(UnOp::Neg(Num::Int)),
                lane,
                std::slice::from_ref(&dividends),
            );
            quotient = self.each(Op::Select, lane, &[negates, negated, quotient]);
        }
        if op == BinOp::Div {
            return Ok(Integers::signed(quotient, lane));
        }
        let whole = self.each(Op::Binary(BinOp::Mul), lane, &[quotient, divisors]);
        let remainder = self.each(Op::Binary(BinOp::Sub), lane, &[dividends, whole]);
        Ok(Integers::signed(remainder, lane))
    }

    fn rotate(&mut self, value: Val, distance: Val) -> Result<Integers, Refusal> {
        let lane = own_lane(self.graph[value].ty);
        let left = self.shift(BinOp::Shl, value, distance, lane)?;
        let zero = self.graph.int(0);
        let back = self.graph.binary(self.outside, BinOp::Sub, zero, distance);
        let right = self.shift(BinOp::Ushr, value, back, lane)?;
        let parts = self.each(Op::Binary(BinOp::Or), lane, &[left.parts, right.parts]);
        Ok(Integers::signed(parts, lane))
    }
}

//! Integer operations on vectors, and the width of the lanes that they are done in.
//!
//! Java does `byte` and `short` arithmetic in `int`s. Each value is computed in the narrowest lanes
//! that its user needs: the low bits of a sum need only the low bits of its operands, while a
//! comparison needs lanes that their ranges fit.

use dex_format::ir::{BinOp, Num, UnOp};
use dex_runtime::Basic;

use super::Refusal;
use super::lanes::{INTEGERS, Parts, UNSUPPORTED, Widener, memory_lane, own_lane};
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
            if self.count(lane) > 0 && values.iter().all(fits) {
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
        if let Some((kept, signed)) = self.low_bits_kept(value)
            && self.count(kept) > 0
        {
            let lane = narrower(wanted, kept);
            let parts = self.vector(args[0], lane)?;
            return Ok(Integers {
                parts,
                lane,
                signed,
            });
        }
        match op {
            Op::Load(place) => Ok(self.loaded(value, place.ty)),
            Op::Param if value == self.counted.counter => {
                Ok(Integers::signed(self.counter(), Basic::Int))
            }
            Op::Param => Err("a second counter is used as a value"),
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
                let Op::Load(place) = self.graph[operand].op else {
                    return None;
                };
                (place.ty == Basic::Byte && mask == 0xFF).then_some((Basic::Byte, false))
            }
        }
    }

    /// A load has been made already: in the lanes of its array or, if it does not move, in its own.
    fn loaded(&self, load: Val, element: Basic) -> Integers {
        let own = own_lane(self.graph[load].ty);
        if let Some(parts) = self.vectors.get(&(load, own)) {
            return Integers::signed(parts.clone(), own);
        }
        let lane = memory_lane(element);
        Integers {
            parts: self.vectors[&(load, lane)].clone(),
            lane,
            signed: !matches!(element, Basic::Char | Basic::Boolean),
        }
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
        if !self.counted.shape.is_invariant(self.graph, distance) {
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

    /// The counter of each trip: the least of the group, plus 0, 1, 2 and so on.
    fn counter(&mut self) -> Parts {
        let zero = self.graph.int(0);
        let mut steps = self.splat(zero, Basic::Int);
        let ty = Ty::Vector(Basic::Int);
        for (part, vector) in (0..).zip(&mut steps) {
            for lane in 0..4 {
                let step = self.graph.int(4 * part + i32::from(lane));
                let insert = Op::Lanes(Lanes::Insert(lane));
                *vector = self.graph.push(self.entry, insert, ty, &[*vector, step]);
            }
        }
        let least = self.graph.resize(self.body, self.least, Ty::Int);
        let least = vec![self.emit(Op::Lanes(Lanes::Splat), Basic::Int, &[least]); steps.len()];
        self.each(Op::Binary(BinOp::Add), Basic::Int, &[least, steps])
    }
}

//! A scalar value of the loop as vectors that hold it for a whole group of trips.
//!
//! Java does `byte` and `short` arithmetic in `int`s. Each value is computed in the narrowest lanes
//! that its user needs: the low bits of a sum need only the low bits of its operands, while a
//! comparison needs lanes that their ranges fit.

use cranelift_codegen::ir::condcodes::IntCC;
use dex_format::ir::{BinOp, Num, UnOp};
use dex_runtime::Basic;
use rustc_hash::FxHashMap;

use super::{Access, Refusal};
use crate::analysis::induction::Counted;
use crate::passes::fast_loop::FastLoop;
use crate::ssa::{Blk, Check, Graph, Lanes, Math, Op, Range, Ty, Val};

const UNSUPPORTED: Refusal = "it uses an operation that has no vector form";
/// By size.
const INTEGERS: [Basic; 4] = [Basic::Byte, Basic::Short, Basic::Int, Basic::Long];

/// Vectors whose lanes, in order, are the trips of a group by rising counter.
pub type Parts = Vec<Val>;

pub struct Widener<'a> {
    pub graph: &'a mut Graph,
    counted: &'a Counted<'a>,
    entry: Blk,
    body: Blk,
    /// The least counter of the group.
    least: Val,
    pub group: i64,
    known: FxHashMap<(Val, Basic), Parts>,
}

/// The lanes that hold any value of a type.
pub fn own_lane(ty: Ty) -> Basic {
    match ty {
        Ty::Long => Basic::Long,
        Ty::Float => Basic::Float,
        Ty::Double => Basic::Double,
        _ => Basic::Int,
    }
}

fn integer_lane(like: Basic) -> Basic {
    INTEGERS[like.shift() as usize]
}

fn memory_lane(ty: Basic) -> Basic {
    if Ty::of(ty).is_float() {
        ty
    } else {
        integer_lane(ty)
    }
}

impl<'a> Widener<'a> {
    pub fn new(
        graph: &'a mut Graph,
        counted: &'a Counted,
        fast: &FastLoop,
        group: i64,
    ) -> Widener<'a> {
        let least = graph.binary_const(
            fast.header,
            BinOp::Add,
            fast.counter,
            if counted.direction > 0 { 0 } else { 1 - group },
        );
        Widener {
            graph,
            counted,
            entry: fast.entry,
            body: fast.header,
            least,
            group,
            known: FxHashMap::default(),
        }
    }

    /// How many vectors a group takes.
    pub fn count(&self, lane: Basic) -> usize {
        (self.group as usize) << lane.shift() >> 4
    }

    pub fn define(&mut self, value: Val, lane: Basic, parts: Parts) {
        self.known.insert((value, lane), parts);
    }

    fn emit(&mut self, op: Op, lane: Basic, args: &[Val]) -> Val {
        self.graph.push(self.body, op, Ty::Vector(lane), args)
    }

    /// One operation on each part of the operands.
    pub fn each(&mut self, op: Op, lane: Basic, operands: &[Parts]) -> Parts {
        let part = |index: usize| {
            self.emit(
                op,
                lane,
                &operands
                    .iter()
                    .map(|parts| parts[index])
                    .collect::<Vec<_>>(),
            )
        };
        (0..operands[0].len()).map(part).collect()
    }

    /// An invariant value in every lane.
    pub fn splat(&mut self, value: Val, lane: Basic) -> Parts {
        let value = if lane == Basic::Long {
            self.graph.resize(self.entry, value, Ty::Long)
        } else {
            value
        };
        vec![
            self.graph.push(
                self.entry,
                Op::Lanes(Lanes::Splat),
                Ty::Vector(lane),
                &[value]
            );
            self.count(lane)
        ]
    }

    pub fn access(&mut self, access: &Access) -> Result<(), Refusal> {
        let (lane, args) = (
            memory_lane(access.place.ty),
            self.graph[access.node].args.clone(),
        );
        if !access.moves {
            let (op, ty) = (self.graph[access.node].op, self.graph[access.node].ty);
            // The first trip, which is certain by now, would have made this load unchecked.
            let proof = self.graph.vouch(self.entry, Check::Bounds);
            let value = self.graph.push_proved(self.entry, op, ty, &args, proof);
            let parts = self.splat(value, own_lane(ty));
            self.define(access.node, own_lane(ty), parts);
            return Ok(());
        }
        let stored = if access.is_store {
            self.vector(args[2], lane)?
        } else {
            Parts::new()
        };
        let offset = access.offset.build(self.graph, self.entry, Ty::Long);
        // Each lane is a trip that the original loop would have made, with no check in it.
        let proof = self.graph.vouch(self.body, Check::Bounds);
        let start = self.graph.binary(self.body, BinOp::Add, self.least, offset);
        let count = self.count(lane);
        let part = |index: usize| {
            let at = self.graph.binary_const(
                self.body,
                BinOp::Add,
                start,
                (index << 4 >> lane.shift()) as i64,
            );
            let (op, ty, args) = match stored.get(index) {
                Some(&value) => (
                    Op::Store(access.place),
                    Ty::Void,
                    vec![access.array, at, value],
                ),
                None => (
                    Op::Load(access.place),
                    Ty::Vector(lane),
                    vec![access.array, at],
                ),
            };
            self.graph.push_proved(self.body, op, ty, &args, proof)
        };
        let parts = (0..count).map(part).collect();
        self.define(access.node, lane, parts);
        Ok(())
    }

    /// Integer lanes at another width.
    fn resize(&mut self, mut parts: Parts, from: Basic, to: Basic, signed: bool) -> Parts {
        for shift in from.shift()..to.shift() {
            let halves = parts.iter().flat_map(|&part| [(part, false), (part, true)]);
            parts = halves
                .map(|(part, high)| {
                    self.emit(
                        Op::Lanes(Lanes::Widen { high, signed }),
                        INTEGERS[shift as usize + 1],
                        &[part],
                    )
                })
                .collect();
        }
        for shift in (to.shift()..from.shift()).rev() {
            parts = parts
                .chunks(2)
                .map(|pair| self.emit(Op::Lanes(Lanes::Truncate), INTEGERS[shift as usize], pair))
                .collect();
        }
        parts
    }

    /// A value in these lanes: an integer's low bits if they are narrower than it, and its sign
    /// extended if wider.
    pub fn vector(&mut self, value: Val, lane: Basic) -> Result<Parts, Refusal> {
        if let Some(parts) = self.known.get(&(value, lane)) {
            return Ok(parts.clone());
        }
        let ty = self.graph[value].ty;
        let parts = match ty {
            Ty::Ref | Ty::Bool => return Err(UNSUPPORTED),
            _ if self.counted.shape.is_invariant(self.graph, value) => self.splat(value, lane),
            Ty::Float | Ty::Double => self.floating(value, lane)?,
            _ => {
                let (parts, made, signed) = self.integer(
                    value,
                    INTEGERS[lane.shift().min(own_lane(ty).shift()) as usize],
                )?;
                self.resize(parts, made, lane, signed)
            }
        };
        self.define(value, lane, parts.clone());
        Ok(parts)
    }

    fn operands(&mut self, value: Val, lane: Basic) -> Result<Vec<Parts>, Refusal> {
        self.graph[value]
            .args
            .clone()
            .into_iter()
            .map(|arg| self.vector(arg, lane))
            .collect()
    }

    /// The narrowest lanes, from `least` on, that hold these values exactly.
    fn fitting(&self, values: &[Val], least: Basic) -> Basic {
        let own = own_lane(self.graph[values[0]].ty);
        let fits = |lane: &Basic| {
            self.count(*lane) > 0
                && values
                    .iter()
                    .all(|&value| self.graph[value].range.within(Range::stored(*lane)))
        };
        INTEGERS[least.shift().min(own.shift()) as usize..own.shift() as usize]
            .iter()
            .copied()
            .find(fits)
            .unwrap_or(own)
    }

    /// An integer, wanted in lanes no wider than its own. Returns the lanes that it came in, which
    /// hold it exactly if they are narrower than wanted, and whether they are signed.
    fn integer(&mut self, value: Val, lane: Basic) -> Result<(Parts, Basic, bool), Refusal> {
        let (op, args, own) = (
            self.graph[value].op,
            self.graph[value].args.clone(),
            own_lane(self.graph[value].ty),
        );
        let narrowed = match (op, args.get(1).and_then(|&mask| self.graph.number(mask))) {
            (Op::Unary(UnOp::IntToByte), _) => Some((Basic::Byte, true)),
            (Op::Unary(UnOp::IntToShort), _) => Some((Basic::Short, true)),
            (
                Op::Unary(UnOp::Convert(Num::Long, Num::Int))
                | Op::Unary(UnOp::Convert(Num::Int, Num::Long)),
                _,
            ) => Some((Basic::Int, true)),
            (Op::Binary(BinOp::And), Some(0xFF)) if matches!(self.graph[args[0]].op, Op::Load(place) if place.ty == Basic::Byte) => {
                Some((Basic::Byte, false))
            }
            (Op::Unary(UnOp::IntToChar), _) => Some((Basic::Short, false)),
            _ => None,
        };
        if let Some((size, signed)) = narrowed.filter(|&(size, _)| self.count(size) > 0) {
            let size = if lane.shift() < size.shift() {
                lane
            } else {
                size
            };
            return Ok((self.vector(args[0], size)?, size, signed));
        }
        let (parts, made) = match op {
            Op::Load(place)
                if !self.known.contains_key(&(value, own)) || memory_lane(place.ty) == own =>
            {
                let made = memory_lane(place.ty);
                return Ok((
                    self.known[&(value, made)].clone(),
                    made,
                    !matches!(place.ty, Basic::Char | Basic::Boolean),
                ));
            }
            Op::Load(_) => (self.known[&(value, own)].clone(), own),
            Op::Param if value == self.counted.counter => (self.counter(), Basic::Int),
            Op::Param => return Err("a second counter is used as a value"),
            // There is no multiplication of bytes, and that of longs is slower than the scalar one.
            Op::Binary(BinOp::Mul)
                if lane == Basic::Long
                    && !args
                        .iter()
                        .all(|&arg| self.graph[arg].range.within(Range::of(Ty::Int))) =>
            {
                return Err("it multiplies longs");
            }
            Op::Binary(
                BinOp::Add | BinOp::Sub | BinOp::Mul | BinOp::And | BinOp::Or | BinOp::Xor,
            )
            | Op::Unary(UnOp::Neg(_)) => {
                let made = if op == Op::Binary(BinOp::Mul) && lane == Basic::Byte {
                    Basic::Short
                } else {
                    lane
                };
                let operands = self.operands(value, made)?;
                (self.each(op, made, &operands), made)
            }
            Op::Binary(shift @ (BinOp::Shl | BinOp::Shr | BinOp::Ushr)) => {
                self.shift(shift, args[0], args[1], lane)?
            }
            Op::Math(Math::Min | Math::Max | Math::Abs) => {
                let made = self.fitting(&[&args[..], &[value]].concat(), lane);
                let operands = self.operands(value, made)?;
                (self.each(op, made, &operands), made)
            }
            Op::Select => (self.select(value, lane)?, lane),
            Op::Math(Math::Bits) => {
                let bits = self.vector(args[0], own_lane(self.graph[args[0]].ty))?;
                (self.each(op, own, &[bits]), own)
            }
            Op::Unary(UnOp::Convert(from @ (Num::Float | Num::Double), Num::Int)) => {
                (self.convert(args[0], own_lane(from.into()), own)?, own)
            }
            _ => return Err(UNSUPPORTED),
        };
        Ok((parts, made, true))
    }

    fn counter(&mut self) -> Parts {
        let zero = self.graph.int(0);
        let zeros = self.splat(zero, Basic::Int);
        let insert = |(part, vector): (usize, Val)| {
            (0..4).fold(vector, |vector, lane| {
                let step = self.graph.int(4 * part as i32 + i32::from(lane));
                self.graph.push(
                    self.entry,
                    Op::Lanes(Lanes::Insert(lane)),
                    Ty::Vector(Basic::Int),
                    &[vector, step],
                )
            })
        };
        let steps: Parts = zeros.into_iter().enumerate().map(insert).collect();
        let least = self.graph.resize(self.body, self.least, Ty::Int);
        let least = vec![self.emit(Op::Lanes(Lanes::Splat), Basic::Int, &[least]); steps.len()];
        self.each(Op::Binary(BinOp::Add), Basic::Int, &[least, steps])
    }

    fn shift(
        &mut self,
        op: BinOp,
        value: Val,
        distance: Val,
        lane: Basic,
    ) -> Result<(Parts, Basic), Refusal> {
        if !self.counted.shape.is_invariant(self.graph, distance) {
            return Err("the distance of a shift changes");
        }
        let (own, range) = (own_lane(self.graph[value].ty), self.graph[value].range);
        let is_short = self
            .graph
            .number(distance)
            .is_some_and(|by| (0..16).contains(&by))
            && lane.shift() <= 1;
        let (op, made) = match op {
            BinOp::Shl if is_short => (op, Basic::Short),
            BinOp::Shr | BinOp::Ushr if is_short && range.within(Range::stored(Basic::Char)) => {
                (BinOp::Ushr, Basic::Short)
            }
            BinOp::Shr if is_short && range.within(Range::stored(Basic::Short)) => {
                (op, Basic::Short)
            }
            _ => (op, own),
        };
        let parts = self.vector(value, made)?;
        let distances = vec![distance; parts.len()];
        Ok((self.each(Op::Binary(op), made, &[parts, distances]), made))
    }

    fn select(&mut self, value: Val, lane: Basic) -> Result<Parts, Refusal> {
        let args = self.graph[value].args.clone();
        let operands = [
            self.mask(args[0], integer_lane(lane))?,
            self.vector(args[1], lane)?,
            self.vector(args[2], lane)?,
        ];
        Ok(self.each(Op::Select, lane, &operands))
    }

    /// A condition as lanes of all ones or all zeros.
    fn mask(&mut self, condition: Val, lane: Basic) -> Result<Parts, Refusal> {
        let (op, args) = (self.graph[condition].op, self.graph[condition].args.clone());
        if self.counted.shape.is_invariant(self.graph, condition) {
            let choice = [condition, self.graph.int(-1), self.graph.int(0)];
            let bits = self.graph.pure(self.entry, Op::Select, Ty::Int, &choice);
            return Ok(self.splat(bits, lane));
        }
        let compared = match op {
            Op::Test(cond)
                if cond.unsigned() != cond || matches!(cond, IntCC::Equal | IntCC::NotEqual) =>
            {
                self.fitting(&args, lane)
            }
            Op::Test(_) | Op::FloatTest(_) => own_lane(self.graph[args[0]].ty),
            _ => return Err(UNSUPPORTED),
        };
        let operands = self.operands(condition, compared)?;
        let parts = self.each(op, integer_lane(compared), &operands);
        Ok(self.resize(parts, integer_lane(compared), lane, true))
    }

    fn convert(&mut self, value: Val, from: Basic, to: Basic) -> Result<Parts, Refusal> {
        let mut parts = self.vector(value, from)?;
        if to.shift() > from.shift() {
            parts = parts
                .into_iter()
                .flat_map(|part| [part, self.emit(Op::Lanes(Lanes::HighHalf), from, &[part])])
                .collect();
        }
        parts = self.each(Op::Lanes(Lanes::Convert), to, &[parts]);
        if to.shift() < from.shift() {
            parts = parts
                .chunks(2)
                .map(|pair| self.emit(Op::Lanes(Lanes::LowHalves), to, pair))
                .collect();
        }
        Ok(parts)
    }

    fn floating(&mut self, value: Val, lane: Basic) -> Result<Parts, Refusal> {
        let op = self.graph[value].op;
        let operands = match op {
            Op::Binary(BinOp::Add | BinOp::Sub | BinOp::Mul | BinOp::Div)
            | Op::Unary(UnOp::Neg(_)) => self.operands(value, lane)?,
            Op::Math(
                Math::Min
                | Math::Max
                | Math::Abs
                | Math::Sqrt
                | Math::Floor
                | Math::Ceil
                | Math::Rint
                | Math::Fma,
            ) => self.operands(value, lane)?,
            Op::Math(Math::Bits) => self.operands(value, integer_lane(lane))?,
            Op::Select => return self.select(value, lane),
            Op::Unary(UnOp::Convert(from, _)) if from != Num::Long => {
                return self.convert(self.graph[value].args[0], own_lane(from.into()), lane);
            }
            _ => return Err(UNSUPPORTED),
        };
        Ok(self.each(op, lane, &operands))
    }
}

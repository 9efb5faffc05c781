//! A scalar value of the loop as vectors that hold it for a whole group of trips.

use dex_format::ir::{BinOp, Num, UnOp};
use dex_runtime::Basic;
use rustc_hash::FxHashMap;

use super::integers::Integers;
use super::{ElementAccess, Refusal};
use crate::analysis::induction::CountedLoop;
use crate::passes::fast_loop::FastLoop;
use crate::ssa::{Blk, Check, Graph, Lanes, Math, Op, Ty, Val, Vals, is_signed};

pub const UNSUPPORTED: Refusal = "it uses an operation that has no vector form";
/// By size.
pub const INTEGERS: [Basic; 4] = [Basic::Byte, Basic::Short, Basic::Int, Basic::Long];

/// Vectors whose lanes, in order, are the trips of a group by rising counter.
pub type Parts = Vec<Val>;

/// Builds the body of a vector loop.
pub struct Widener<'a> {
    pub graph: &'a mut Graph,
    pub counted: &'a CountedLoop<'a>,
    /// Where invariants are computed.
    pub entry: Blk,
    pub body: Blk,
    /// The least counter of the group.
    pub least: Val,
    /// The trips done at a time.
    pub group: i64,
    /// The scalars that have been made into vectors, by the lanes that they were made in.
    pub vectors: FxHashMap<(Val, Basic), Parts>,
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

/// The lanes of a vector that is loaded from an array of this type.
pub fn memory_lane(ty: Basic) -> Basic {
    if Ty::of(ty).is_float() {
        ty
    } else {
        integer_lane(ty)
    }
}

impl<'a> Widener<'a> {
    pub fn new(
        graph: &'a mut Graph,
        counted: &'a CountedLoop,
        fast: &FastLoop,
        group: i64,
    ) -> Widener<'a> {
        let to_least = if counted.direction > 0 { 0 } else { 1 - group };
        let least = graph.binary_const(fast.header, BinOp::Add, fast.counter, to_least);
        Widener {
            graph,
            counted,
            entry: fast.entry,
            body: fast.header,
            least,
            group,
            vectors: FxHashMap::default(),
        }
    }

    /// How many vectors a group takes; 0 if it does not fill one.
    pub fn count(&self, lane: Basic) -> usize {
        ((self.group as usize) << lane.shift()) / 16
    }

    pub fn define(&mut self, value: Val, lane: Basic, parts: Parts) {
        self.vectors.insert((value, lane), parts);
    }

    pub fn emit(&mut self, op: Op, lane: Basic, args: &[Val]) -> Val {
        self.graph.push(self.body, op, Ty::Vector(lane), args)
    }

    /// One operation on each part of the operands.
    pub fn each(&mut self, op: Op, lane: Basic, operands: &[Parts]) -> Parts {
        let part = |index: usize| {
            let args: Vals = operands.iter().map(|parts| parts[index]).collect();
            self.emit(op, lane, &args)
        };
        (0..operands[0].len()).map(part).collect()
    }

    /// Makes each two parts into one.
    pub fn join_pairs(&mut self, op: Lanes, lane: Basic, parts: &[Val]) -> Parts {
        let join = |pair: &[Val]| self.emit(Op::Lanes(op), lane, pair);
        parts.chunks(2).map(join).collect()
    }

    /// An invariant value in every lane.
    pub fn splat(&mut self, mut value: Val, lane: Basic) -> Parts {
        if lane == Basic::Long {
            value = self.graph.resize(self.entry, value, Ty::Long);
        }
        let ty = Ty::Vector(lane);
        let vector = self
            .graph
            .push(self.entry, Op::Lanes(Lanes::Splat), ty, &[value]);
        vec![vector; self.count(lane)]
    }

    /// Makes a load or a store for the whole group. Accesses must be given in their original order.
    pub fn access(&mut self, access: &ElementAccess) -> Result<(), Refusal> {
        if !access.moves {
            self.load_once(access.node);
            return Ok(());
        }
        let lane = memory_lane(access.place.ty);
        let stored = match self.graph[access.node].args[..] {
            [_, _, value] => Some(self.vector(value, lane)?),
            _ => None,
        };
        let offset = access.offset.build(self.graph, self.entry, Ty::Long);
        // Each lane is a trip that the original loop would have made, with no check in it.
        let proof = self.graph.vouch(self.body, Check::Bounds);
        let start = self.graph.binary(self.body, BinOp::Add, self.least, offset);
        let mut parts = Parts::new();
        for part in 0..self.count(lane) {
            let further = ((16 * part) >> lane.shift()) as i64;
            let index = self
                .graph
                .binary_const(self.body, BinOp::Add, start, further);
            let (op, ty, args): (Op, Ty, &[Val]) = match &stored {
                Some(values) => (
                    Op::Store(access.place),
                    Ty::Void,
                    &[access.array, index, values[part]],
                ),
                None => (
                    Op::Load(access.place),
                    Ty::Vector(lane),
                    &[access.array, index],
                ),
            };
            parts.push(self.graph.push_proved(self.body, op, ty, args, proof));
        }
        self.define(access.node, lane, parts);
        Ok(())
    }

    /// Makes a load that does not move before the loop.
    fn load_once(&mut self, load: Val) {
        let op = self.graph[load].op;
        let ty = self.graph[load].ty;
        let args = self.graph[load].args.clone();
        // The first trip, which is certain by now, would have made this load unchecked.
        let proof = self.graph.vouch(self.entry, Check::Bounds);
        let value = self.graph.push_proved(self.entry, op, ty, &args, proof);
        let parts = self.splat(value, own_lane(ty));
        self.define(load, own_lane(ty), parts);
    }

    /// A value in these lanes: an integer's low bits if they are narrower than it, and its sign
    /// extended if wider.
    pub fn vector(&mut self, value: Val, lane: Basic) -> Result<Parts, Refusal> {
        if let Some(parts) = self.vectors.get(&(value, lane)) {
            return Ok(parts.clone());
        }
        let parts = match self.graph[value].ty {
            Ty::Ref | Ty::Bool => return Err(UNSUPPORTED),
            _ if self.counted.shape.is_invariant(self.graph, value) => self.splat(value, lane),
            Ty::Float | Ty::Double => self.floating(value, lane)?,
            _ => self.integer(value, lane)?,
        };
        self.define(value, lane, parts.clone());
        Ok(parts)
    }

    pub fn operands(&mut self, value: Val, lane: Basic) -> Result<Vec<Parts>, Refusal> {
        let args = self.graph[value].args.clone();
        args.into_iter().map(|arg| self.vector(arg, lane)).collect()
    }

    pub fn select(&mut self, value: Val, lane: Basic) -> Result<Parts, Refusal> {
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
        if self.counted.shape.is_invariant(self.graph, condition) {
            let choice = [condition, self.graph.int(-1), self.graph.int(0)];
            let bits = self.graph.pure(self.entry, Op::Select, Ty::Int, &choice);
            return Ok(self.splat(bits, lane));
        }
        let op = self.graph[condition].op;
        let args = &self.graph[condition].args;
        let compared = match op {
            Op::Test(cond) if is_signed(cond) => self.fitting(args, lane),
            Op::Test(_) | Op::FloatTest(_) => own_lane(self.graph[args[0]].ty),
            _ => return Err(UNSUPPORTED),
        };
        let operands = self.operands(condition, compared)?;
        let mask_lane = integer_lane(compared);
        let parts = self.each(op, mask_lane, &operands);
        Ok(self.resize(Integers::signed(parts, mask_lane), lane))
    }

    /// A conversion to or from floating-point lanes. One between sizes uses only the low half of
    /// the vector that has the narrower lanes.
    pub fn convert(&mut self, value: Val, from: Basic, to: Basic) -> Result<Parts, Refusal> {
        let mut parts = self.vector(value, from)?;
        if to.shift() > from.shift() {
            for part in std::mem::take(&mut parts) {
                parts.push(part);
                parts.push(self.emit(Op::Lanes(Lanes::HighHalf), from, &[part]));
            }
        }
        parts = self.each(Op::Lanes(Lanes::Convert), to, &[parts]);
        if to.shift() < from.shift() {
            parts = self.join_pairs(Lanes::LowHalves, to, &parts);
        }
        Ok(parts)
    }

    fn floating(&mut self, value: Val, lane: Basic) -> Result<Parts, Refusal> {
        let op = self.graph[value].op;
        let operand_lane = match op {
            Op::Binary(BinOp::Add | BinOp::Sub | BinOp::Mul | BinOp::Div) => lane,
            Op::Unary(UnOp::Neg(_)) | Op::Math(Math::Min | Math::Max | Math::Abs) => lane,
            Op::Math(Math::Sqrt | Math::Floor | Math::Ceil | Math::Rint | Math::Fma) => lane,
            Op::Math(Math::Bits) => integer_lane(lane),
            Op::Select => return self.select(value, lane),
            Op::Unary(UnOp::Convert(from, _)) if from != Num::Long => {
                return self.convert(self.graph[value].args[0], own_lane(from.into()), lane);
            }
            _ => return Err(UNSUPPORTED),
        };
        let operands = self.operands(value, operand_lane)?;
        Ok(self.each(op, lane, &operands))
    }
}

//! What the two vectorisers share: a scalar value of a loop as vectors that hold it for a whole
//! group of trips.
//!
//! A vector loop is described once, in the SSA form, for vectors of either width. One of 16 bytes
//! goes through Cranelift, and one of 32 through [`crate::kernel`].
//!
//! | Module | Its job |
//! |---|---|
//! | `flatten` | Turns the body of a loop into steps with no branches |
//! | `integers` | Chooses the lanes in which integers are computed |
//! | `memory` | Loads and stores |
//! | `kernels` | Moves a vector loop into a graph of its own |

pub mod flatten;
mod integers;
pub mod kernels;
pub mod memory;

use dex_format::ir::{BinOp, Num, UnOp};
use dex_runtime::Basic;
use integers::Integers;
use rustc_hash::FxHashMap;

use super::fast_loop::Refusal;
use crate::ssa::{Blk, Graph, Lanes, Math, Op, Ty, Val, Vals, is_signed};

pub const UNSUPPORTED: Refusal = "it uses an operation that has no vector form";
/// By size.
pub const INTEGERS: [Basic; 4] = [Basic::Byte, Basic::Short, Basic::Int, Basic::Long];

/// Vectors whose lanes, in order, are the trips of a group. A group that does not fill one has its
/// low lanes, and the others hold anything.
pub type Parts = Vec<Val>;

/// Builds the body of a vector loop, from the values of a [`flatten::FlatLoop`].
pub struct Widener<'a> {
    pub graph: &'a mut Graph,
    /// The block of the flat loop.
    flat: Blk,
    /// Where scalars that do not change are computed. It is not part of the vector loop's kernel.
    pub outside: Blk,
    /// Where vectors that do not change are computed.
    pub entry: Blk,
    pub body: Blk,
    /// The bytes in a vector.
    pub width: i64,
    /// The trips done at a time.
    pub group: i64,
    /// Which group is being built, where several go along together.
    pub member: usize,
    /// The values that have been made into vectors, by group and by the lanes that they are in.
    vectors: FxHashMap<(usize, Val, Basic), Parts>,
    splats: FxHashMap<(Val, Basic), Val>,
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

pub fn integer_lane(like: Basic) -> Basic {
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
    /// Starts a vector loop at a new block, which nothing leads to yet.
    pub fn new(graph: &'a mut Graph, flat: Blk, outside: Blk, width: i64) -> Widener<'a> {
        let entry = graph.new_block(graph[outside].frequency);
        Widener {
            graph,
            flat,
            outside,
            entry,
            body: entry,
            width,
            group: 1,
            member: 0,
            vectors: FxHashMap::default(),
            splats: FxHashMap::default(),
        }
    }

    /// Goes on to other trips.
    pub fn start_group(&mut self, group: i64) {
        self.group = group;
        self.vectors.clear();
    }

    pub fn is_invariant(&self, value: Val) -> bool {
        self.graph[value].block != Some(self.flat)
    }

    pub fn lanes_in(&self, lane: Basic) -> i64 {
        self.width >> lane.shift()
    }

    /// How many vectors a group takes.
    pub fn count(&self, lane: Basic) -> usize {
        (self.group / self.lanes_in(lane)).max(1) as usize
    }

    pub fn define(&mut self, value: Val, lane: Basic, parts: Parts) {
        self.vectors.insert((self.member, value, lane), parts);
    }

    fn defined(&self, value: Val, lane: Basic) -> Option<Parts> {
        self.vectors.get(&(self.member, value, lane)).cloned()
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
        let join = |pair: &[Val]| self.emit(Op::Lanes(op), lane, &[pair[0], pair[pair.len() - 1]]);
        parts.chunks(2).map(join).collect()
    }

    /// An invariant value in every lane.
    pub fn splat(&mut self, value: Val, lane: Basic) -> Parts {
        let vector = *self.splats.entry((value, lane)).or_insert_with(|| {
            let scalar = match lane {
                Basic::Long => self.graph.resize(self.outside, value, Ty::Long),
                _ => value,
            };
            self.graph.push(
                self.entry,
                Op::Lanes(Lanes::Splat),
                Ty::Vector(lane),
                &[scalar],
            )
        });
        vec![vector; self.count(lane)]
    }

    /// Defines an `int` that is `first` in the first lane, and an invariant `step` more in each
    /// later one.
    pub fn define_counter(&mut self, value: Val, first: Val, step: Val) {
        let lane = Basic::Int;
        let first = self.emit(Op::Lanes(Lanes::Splat), lane, &[first]);
        let mut parts = vec![first; self.count(lane)];
        if self.graph.number(step) != Some(0) {
            let ty = Ty::Vector(lane);
            let mut steps = self
                .graph
                .push(self.entry, Op::Lanes(Lanes::Numbers), ty, &[]);
            if self.graph.number(step) != Some(1) {
                let args = [steps, self.splat(step, lane)[0]];
                steps = self
                    .graph
                    .push(self.entry, Op::Binary(BinOp::Mul), ty, &args);
            }
            let lanes = self.lanes_in(lane);
            let leap = self
                .graph
                .binary_const(self.outside, BinOp::Mul, step, lanes);
            let mut previous = first;
            for part in &mut parts {
                *part = self.emit(Op::Binary(BinOp::Add), lane, &[previous, steps]);
                previous = *part;
                steps = self.splat(leap, lane)[0];
            }
        }
        self.define(value, lane, parts);
    }

    /// A value in these lanes: an integer's low bits if they are narrower than it, and its sign
    /// extended if wider.
    pub fn vector(&mut self, value: Val, lane: Basic) -> Result<Parts, Refusal> {
        if let Some(parts) = self.defined(value, lane) {
            return Ok(parts);
        }
        let parts = match self.graph[value].ty {
            Ty::Ref | Ty::Bool => return Err(UNSUPPORTED),
            _ if self.is_invariant(value) => self.splat(value, lane),
            _ if self.graph[value].op == Op::Hold => {
                self.vector(self.graph[value].args[0], lane)?
            }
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
    pub fn mask(&mut self, condition: Val, lane: Basic) -> Result<Parts, Refusal> {
        if let Some(parts) = self.defined(condition, lane) {
            return Ok(parts);
        }
        let all_ones = self.graph.int(-1);
        let op = self.graph[condition].op;
        let parts = match (op, &self.graph[condition].args[..]) {
            _ if self.is_invariant(condition) => {
                let zero = self.graph.int(0);
                let bits = self.graph.select(self.outside, condition, all_ones, zero);
                self.splat(bits, lane)
            }
            (Op::Binary(_), &[a, b]) => {
                let operands = [self.mask(a, lane)?, self.mask(b, lane)?];
                self.each(op, lane, &operands)
            }
            (Op::Not, &[inner]) => {
                let operands = [self.mask(inner, lane)?, self.splat(all_ones, lane)];
                self.each(Op::Binary(BinOp::Xor), lane, &operands)
            }
            _ => self.comparison(condition, lane)?,
        };
        self.define(condition, lane, parts.clone());
        Ok(parts)
    }

    fn comparison(&mut self, condition: Val, lane: Basic) -> Result<Parts, Refusal> {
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
        let parts = self.vector(value, from)?;
        Ok(self.convert_parts(parts, from, to))
    }

    fn convert_parts(&mut self, mut parts: Parts, from: Basic, to: Basic) -> Parts {
        if to.shift() > from.shift() {
            for part in std::mem::take(&mut parts) {
                parts.push(part);
                parts.push(self.emit(Op::Lanes(Lanes::HighHalf), from, &[part]));
            }
            parts.truncate(self.count(to));
        }
        parts = self.each(Op::Lanes(Lanes::Convert), to, &[parts]);
        if to.shift() < from.shift() {
            parts = self.join_pairs(Lanes::LowHalves, to, &parts);
        }
        parts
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

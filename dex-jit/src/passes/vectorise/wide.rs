//! Sends all but the last trip of a long map to a [`Kernel`], whose vectors are twice as wide.
//!
//! The kernel is read off the 128-bit loop, so it keeps that loop's order and relies on its tests
//! for overlap. A loop is left alone if it counts down, carries a value, mixes sizes of lane, or
//! needs more than the kernel has.

use cranelift_codegen::ir::condcodes::{CondCode, FloatCC, IntCC};
use dex_format::ir::{BinOp, UnOp};
use dex_runtime::Basic;
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::{ElementAccess, avx2};
use crate::analysis::induction::CountedLoop;
use crate::analysis::linear::Linear;
use crate::kernel::{self, Kernel, Step, StreamPlace};
use crate::passes::fast_loop::{self, FastLoop};
use crate::ssa::{Blk, Edge, Graph, Lanes, Math, Op, Routine, Ty, Val};

/// A loop that by its profile covers fewer bytes than this does not repay the call.
const USUAL_BYTES: i64 = 384;
/// Constant parts of an index up to this size become displacements.
const MAX_OFFSET: i64 = 1 << 20;

/// An array, and what is added to the counter to index it. Accesses near each other share one.
#[derive(PartialEq)]
struct Stream {
    array: Val,
    offset: Linear,
}

/// A kernel, and what a call of it must pass.
struct KernelCall {
    kernel: Kernel,
    streams: Vec<Stream>,
    invariants: Vec<Val>,
}

/// Turns the nodes of a vector loop into steps. Its methods give the index of a step, or `None` if
/// a kernel cannot do what is asked.
struct KernelBuilder<'a> {
    graph: &'a mut Graph,
    /// The block that calls the kernel.
    call: Blk,
    /// The vector loop.
    body: Blk,
    /// The size of every lane, as a shift.
    shift: u32,
    steps: Vec<Step>,
    streams: Vec<Stream>,
    invariants: Vec<Val>,
    /// The step for each vector, and for each scalar that is an invariant.
    step_of: FxHashMap<Val, usize>,
}

/// Makes the fast loop's entry choose a kernel. Returns whether there can be one.
pub fn insert(
    graph: &mut Graph,
    counted: &CountedLoop,
    fast: &FastLoop,
    accesses: &[ElementAccess],
    group: i64,
) -> bool {
    let Some(element) = suitable_element(graph, counted, accesses, group) else {
        return false;
    };
    let shift = element.shift();
    let call = graph.new_block(graph[fast.entry].frequency * 0.9);
    let builder = KernelBuilder {
        graph,
        call,
        body: fast.header,
        shift,
        steps: Vec::new(),
        streams: Vec::new(),
        invariants: Vec::new(),
        step_of: FxHashMap::default(),
    };
    let Some(kernel_call) = builder.build(accesses, group) else {
        return false;
    };

    // All the trips but the last, which the original loop does.
    let trips = counted.span(graph).build(graph, fast.entry, Ty::Long);
    kernel_call.emit(graph, counted, call, element, trips);
    let done = graph.resize(call, trips, Ty::Int);
    let last = graph.binary(call, BinOp::Add, counted.first, done);
    graph.jump(call, counted.shape.header, &[last]);

    let least = (2 * kernel::WIDTH) >> shift;
    let repays = graph.test_const(fast.entry, IntCC::SignedGreaterThanOrEqual, trips, least);
    let mut narrow = graph[fast.entry].edges[0].clone();
    narrow.chance = 0.1;
    graph.branch(fast.entry, repays, Edge::new(call, &[], 0.9), narrow);
    true
}

/// The type that a loop stores, if it is a long map over lanes of that size.
fn suitable_element(
    graph: &Graph,
    counted: &CountedLoop,
    accesses: &[ElementAccess],
    group: i64,
) -> Option<Basic> {
    let header = counted.shape.header;
    let mut moving = accesses.iter().filter(|access| access.moves);
    let element = moving.clone().find(|access| access.is_store)?.place.ty;
    let shift = element.shift();
    let trips = fast_loop::expected_trips(graph, header);
    let is_long = trips.is_none_or(|trips| i64::from(trips) << shift >= USUAL_BYTES);
    let is_uniform = moving.all(|access| access.place.ty.shift() == shift);
    let is_map = counted.direction > 0 && graph[header].params.len() == 1;
    // The tests for overlap have been made only for as many bytes as a group has.
    let is_tested = group << shift >= kernel::WIDTH;
    (is_long && is_uniform && is_map && is_tested).then_some(element)
}

impl KernelCall {
    fn emit(
        self,
        graph: &mut Graph,
        counted: &CountedLoop,
        block: Blk,
        element: Basic,
        trips: Val,
    ) {
        let bytes = graph.binary_const(block, BinOp::Shl, trips, element.shift().into());
        let mut args = vec![bytes];
        for stream in &self.streams {
            let start = stream.offset.plus(&counted.start(graph));
            args.extend([stream.array, start.build(graph, block, Ty::Long)]);
        }
        args.extend(self.invariants);
        let routine = Routine::Kernel {
            index: graph.kernels.len() as u32,
            streams: self.streams.len() as u8,
            element,
        };
        graph.kernels.push(self.kernel);
        graph.push(block, Op::Routine(routine), Ty::Void, &args);
    }
}

impl KernelBuilder<'_> {
    fn build(mut self, accesses: &[ElementAccess], group: i64) -> Option<KernelCall> {
        // Each access of the original has a node for each vector of the group. The first stands for
        // them all.
        let vectors = ((group << self.shift) / 16) as usize;
        let is_access = |node: &Val| matches!(self.graph[*node].op, Op::Load(_) | Op::Store(_));
        let nodes = self.graph[self.body].nodes.iter().copied();
        let firsts: Vec<Val> = nodes.filter(is_access).step_by(vectors).collect();
        let moving = accesses.iter().filter(|access| access.moves);
        for (access, node) in moving.zip(firsts) {
            let at = self.place(access);
            let step = match self.graph[node].args[..] {
                [_, _, value] => Step::Store(at, self.vector(value)?),
                _ => Step::Load(at),
            };
            let index = self.add(step);
            self.step_of.insert(node, index);
        }
        Some(KernelCall {
            kernel: Kernel::new(1 << self.shift, self.streams.len(), self.steps)?,
            streams: self.streams,
            invariants: self.invariants,
        })
    }

    fn place(&mut self, access: &ElementAccess) -> StreamPlace {
        let constant = access.offset.constant;
        let near = if constant.abs() < MAX_OFFSET {
            constant
        } else {
            0
        };
        let wanted = Stream {
            array: access.array,
            offset: access.offset.clone().offset(-near),
        };
        let existing = self.streams.iter().position(|stream| *stream == wanted);
        let stream = existing.unwrap_or(self.streams.len());
        if existing.is_none() {
            self.streams.push(wanted);
        }
        let offset = (near << self.shift) as i32;
        StreamPlace { stream, offset }
    }
    fn add(&mut self, step: Step) -> usize {
        self.steps.push(step);
        self.steps.len() - 1
    }

    fn invariant(&mut self, scalar: Val) -> usize {
        if let Some(&index) = self.step_of.get(&scalar) {
            return index;
        }
        let index = self.add(Step::Invariant(self.invariants.len()));
        self.invariants.push(scalar);
        self.step_of.insert(scalar, index);
        index
    }

    /// These low bits in every lane.
    fn constant(&mut self, bits: i64) -> usize {
        let scalar = self.graph.integer(Ty::Long, bits);
        self.invariant(scalar)
    }

    fn apply(&mut self, op: Op, lane: Basic, operands: &[usize]) -> Option<usize> {
        let opcode = avx2::instruction(op, lane)?;
        let step = match *operands {
            [a, b, sum] if op == Op::Math(Math::Fma) => Step::Accumulate(opcode.code, [a, b, sum]),
            _ => Step::Apply(opcode, operands.into()),
        };
        Some(self.add(step))
    }

    fn vector(&mut self, value: Val) -> Option<usize> {
        if let Some(&index) = self.step_of.get(&value) {
            return Some(index);
        }
        let node = &self.graph[value];
        let lane = match node.ty {
            Ty::Vector(lane) if lane.shift() == self.shift => lane,
            _ => return None,
        };
        let op = node.op;
        let args = node.args.clone();
        if node.block != Some(self.body) {
            return match op {
                Op::Lanes(Lanes::Splat) => Some(self.invariant(args[0])),
                _ => None,
            };
        }
        let index = self.operation(op, lane, &args)?;
        self.step_of.insert(value, index);
        Some(index)
    }

    fn operation(&mut self, op: Op, lane: Basic, args: &[Val]) -> Option<usize> {
        let is_float = Ty::of(lane).is_float();
        let sign_bit: i64 = 1 << (self.lane_bits() - 1);
        match op {
            Op::Math(Math::Bits) => self.vector(args[0]),
            Op::Unary(UnOp::Neg(_)) if is_float => {
                self.with_bits(BinOp::Xor, lane, args[0], sign_bit)
            }
            Op::Math(Math::Abs) if is_float => self.with_bits(BinOp::And, lane, args[0], !sign_bit),
            Op::Unary(UnOp::Neg(_)) => {
                let operands = [self.constant(0), self.vector(args[0])?];
                self.apply(Op::Binary(BinOp::Sub), lane, &operands)
            }
            Op::Math(Math::Min | Math::Max) if is_float => {
                let operands = [self.vector(args[0])?, self.vector(args[1])?];
                self.float_extreme(op, lane, operands)
            }
            Op::Binary(op @ (BinOp::Shl | BinOp::Shr | BinOp::Ushr)) => {
                self.shift(op, lane, args[0], args[1])
            }
            Op::Select => {
                let (mask, is_negated) = self.mask(args[0], lane)?;
                let yes = self.vector(args[1])?;
                let no = self.vector(args[2])?;
                let [if_clear, if_set] = if is_negated { [yes, no] } else { [no, yes] };
                self.apply(op, lane, &[if_clear, if_set, mask])
            }
            _ => {
                let mut operands = SmallVec::<[usize; 3]>::new();
                for &arg in args {
                    operands.push(self.vector(arg)?);
                }
                self.apply(op, lane, &operands)
            }
        }
    }

    fn lane_bits(&self) -> i64 {
        8 << self.shift
    }

    fn with_bits(&mut self, op: BinOp, lane: Basic, value: Val, bits: i64) -> Option<usize> {
        let operands = [self.vector(value)?, self.constant(bits)];
        self.apply(Op::Binary(op), lane, &operands)
    }

    /// The instructions do not take the distance modulo the size, so the caller does.
    fn shift(&mut self, op: BinOp, lane: Basic, value: Val, distance: Val) -> Option<usize> {
        let mask = self.lane_bits() - 1;
        let distance = self
            .graph
            .binary_const(self.call, BinOp::And, distance, mask);
        let immediate = self.graph.number(distance).map(|by| by as u8);
        let value = self.vector(value)?;
        let operands = match immediate {
            Some(_) => smallvec![value],
            None => smallvec![value, self.invariant(distance)],
        };
        let opcode = avx2::shift(op, lane, immediate)?;
        Some(self.add(Step::Apply(opcode, operands)))
    }

    /// Java's minimum or maximum. The instruction gives the second operand if they are equal, as
    /// the two zeros are, or if either is NaN. So equal operands have their signs joined instead,
    /// and a first operand that is NaN is kept.
    fn float_extreme(&mut self, op: Op, lane: Basic, [a, b]: [usize; 2]) -> Option<usize> {
        let usual = self.apply(op, lane, &[a, b])?;
        let join_signs = match op {
            Op::Math(Math::Min) => BinOp::Or,
            _ => BinOp::And,
        };
        let tie = self.apply(Op::Binary(join_signs), lane, &[a, b])?;
        let equal = avx2::comparison(Op::FloatTest(FloatCC::Equal), lane)?;
        let is_tie = self.add(Step::Apply(equal, smallvec![a, b]));
        let is_number = self.add(Step::Apply(equal, smallvec![a, a]));
        let result = self.apply(Op::Select, lane, &[usual, tie, is_tie])?;
        self.apply(Op::Select, lane, &[a, result, is_number])
    }

    /// A mask, and whether it is set where the condition does not hold.
    fn mask(&mut self, condition: Val, lane: Basic) -> Option<(usize, bool)> {
        let op = self.graph[condition].op;
        if !matches!(op, Op::Test(_) | Op::FloatTest(_)) {
            return Some((self.vector(condition)?, false));
        }
        let (a, b) = self.graph.operands(condition, op)?;
        for is_negated in [false, true] {
            for is_swapped in [false, true] {
                let Some(opcode) = avx2::comparison(turned(op, is_negated, is_swapped), lane)
                else {
                    continue;
                };
                let [left, right] = if is_swapped { [b, a] } else { [a, b] };
                let operands = smallvec![self.vector(left)?, self.vector(right)?];
                return Some((self.add(Step::Apply(opcode, operands)), is_negated));
            }
        }
        None
    }
}

/// A test with the opposite outcome, or for its operands in the other order, or both.
fn turned(test: Op, is_negated: bool, is_swapped: bool) -> Op {
    fn turn<C: CondCode>(cond: C, is_negated: bool, is_swapped: bool) -> C {
        let cond = if is_negated { cond.complement() } else { cond };
        if is_swapped { cond.swap_args() } else { cond }
    }
    match test {
        Op::Test(cond) => Op::Test(turn(cond, is_negated, is_swapped)),
        Op::FloatTest(cond) => Op::FloatTest(turn(cond, is_negated, is_swapped)),
        other => unreachable!("{other:?} is not a test"),
    }
}

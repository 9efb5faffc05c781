//! Sends all but the last trip of a long map to a [`Kernel`], whose vectors are twice as wide.
//!
//! The kernel is read off the 128-bit loop, so it keeps that loop's order and relies on its tests
//! for overlap. A loop is left alone if it counts down, carries a value, mixes sizes of lane, or
//! needs more than the kernel has.

use cranelift_codegen::ir::condcodes::{CondCode, FloatCC, IntCC};
use dex_format::ir::{BinOp, UnOp};
use dex_runtime::Basic;
use rustc_hash::FxHashMap;

use super::Access;
use crate::analysis::induction::Counted;
use crate::analysis::linear::Linear;
use crate::kernel::{self, Kernel, Position, Step};
use crate::passes::fast_loop::{self, FastLoop};
use crate::routines::Routine;
use crate::ssa::{Blk, Edge, Graph, Lanes, Math, Op, Ty, Val};

/// A loop that by its profile covers fewer bytes than this does not repay the call.
const USUAL_BYTES: i64 = 384;
/// Constant parts of an index up to this size become displacements.
const MAX_OFFSET: i64 = 1 << 20;

struct Reader<'a> {
    graph: &'a mut Graph,
    /// The block that calls the kernel.
    call: Blk,
    body: Blk,
    shift: u32,
    steps: Vec<Step>,
    invariants: Vec<Val>,
    /// The step for each vector, and for each scalar that is an invariant.
    known: FxHashMap<Val, usize>,
}

/// Makes the fast loop's entry choose the kernel, if there can be one.
pub fn insert(
    graph: &mut Graph,
    counted: &Counted,
    fast: &FastLoop,
    accesses: &[Access],
    group: i64,
) -> Option<()> {
    let (header, moving) = (counted.shape.header, || {
        accesses.iter().filter(|access| access.moves)
    });
    let element = moving().find(|access| access.is_store)?.place.ty;
    let shift = element.shift();
    let is_long = fast_loop::expected_trips(graph, header)
        .is_none_or(|trips| i64::from(trips) << shift >= USUAL_BYTES);
    let is_uniform = moving().all(|access| access.place.ty.shift() == shift);
    let is_plain = counted.direction > 0 && graph[header].params.len() == 1 && is_uniform;
    if !is_long || !is_plain || group << shift < kernel::WIDTH {
        return None;
    }

    // Each access of the original has a node for each vector of the group. The first stands for
    // them all.
    let is_access = |node: &Val| matches!(graph[*node].op, Op::Load(_) | Op::Store(_));
    let nodes = graph[fast.header].nodes.iter().copied().filter(is_access);
    let nodes: Vec<Val> = nodes.step_by((group << shift >> 4) as usize).collect();
    let call = graph.new_block(graph[fast.entry].frequency * 0.9);
    let (steps, invariants, known) = Default::default();
    let mut reader = Reader {
        graph,
        call,
        body: fast.header,
        shift,
        steps,
        invariants,
        known,
    };
    let mut streams: Vec<(Val, Linear)> = Vec::new();
    for (access, node) in moving().zip(nodes) {
        let near = Some(access.offset.constant)
            .filter(|constant| constant.abs() < MAX_OFFSET)
            .unwrap_or(0);
        let start = (access.array, access.offset.clone().offset(-near));
        let stream = streams
            .iter()
            .position(|other| *other == start)
            .unwrap_or_else(|| {
                streams.push(start);
                streams.len() - 1
            });
        let at = Position {
            stream,
            offset: (near << shift) as i32,
        };
        let stored = reader.graph[node].args.get(2).copied();
        let step = if let Some(value) = stored {
            Step::Store(at, reader.vector(value)?)
        } else {
            Step::Load(at)
        };
        let index = reader.add(step);
        reader.known.insert(node, index);
    }
    let Reader {
        steps, invariants, ..
    } = reader;
    let kernel = Kernel::new(1 << shift, streams.len(), steps)?;

    let trips = counted.span(graph).build(graph, fast.entry, Ty::Long);
    let mut args = vec![graph.binary_const(call, BinOp::Shl, trips, shift.into())];
    for (array, offset) in &streams {
        args.extend([
            *array,
            offset
                .plus(&Linear::of_int(graph, counted.first), 1)
                .build(graph, call, Ty::Long),
        ]);
    }
    args.extend(invariants);
    let routine = Routine::Kernel {
        index: graph.kernels.len() as u32,
        streams: streams.len() as u8,
        element,
    };
    graph.kernels.push(kernel);
    graph.push(call, Op::Routine(routine), Ty::Void, &args);
    let done = graph.resize(call, trips, Ty::Int);
    let last = graph.binary(call, BinOp::Add, counted.first, done);
    graph.jump(call, header, &[last]);

    let repays = graph.test_const(
        fast.entry,
        IntCC::SignedGreaterThanOrEqual,
        trips,
        (2 * kernel::WIDTH) >> shift,
    );
    let narrow = Edge {
        chance: 0.1,
        ..graph[fast.entry].edges[0].clone()
    };
    graph.branch(fast.entry, repays, Edge::new(call, &[], 0.9), narrow);
    Some(())
}

impl Reader<'_> {
    fn add(&mut self, step: Step) -> usize {
        self.steps.push(step);
        self.steps.len() - 1
    }

    fn invariant(&mut self, scalar: Val) -> usize {
        if let Some(&known) = self.known.get(&scalar) {
            return known;
        }
        let index = self.add(Step::Invariant(self.invariants.len()));
        self.invariants.push(scalar);
        self.known.insert(scalar, index);
        index
    }

    /// These low bits in every lane.
    fn constant(&mut self, bits: i64) -> usize {
        let scalar = self.graph.integer(Ty::Long, bits);
        self.invariant(scalar)
    }

    fn apply(&mut self, op: Op, lane: Basic, operands: &[usize]) -> Option<usize> {
        let (code, immediate) = kernel::instruction(op, lane)?;
        Some(self.add(match *operands {
            [a, b, sum] if op == Op::Math(Math::Fma) => Step::Accumulate(code, [a, b, sum]),
            _ => Step::Apply(code, operands.into(), immediate),
        }))
    }

    fn vector(&mut self, value: Val) -> Option<usize> {
        if let Some(&known) = self.known.get(&value) {
            return Some(known);
        }
        let (op, args) = (self.graph[value].op, self.graph[value].args.clone());
        let Ty::Vector(lane) = self.graph[value].ty else {
            return None;
        };
        if lane.shift() != self.shift {
            return None;
        }
        if self.graph[value].block != Some(self.body) {
            return (op == Op::Lanes(Lanes::Splat)).then(|| self.invariant(args[0]));
        }
        let (bits, is_float) = (8 << self.shift, Ty::of(lane).is_float());
        let index = match op {
            Op::Math(Math::Bits) => self.vector(args[0])?,
            Op::Unary(UnOp::Neg(_)) if !is_float => {
                let operands = [self.constant(0), self.vector(args[0])?];
                self.apply(Op::Binary(BinOp::Sub), lane, &operands)?
            }
            Op::Unary(UnOp::Neg(_)) | Op::Math(Math::Abs) if is_float => {
                let sign = 1 << (bits - 1);
                let (op, mask) = if op == Op::Math(Math::Abs) {
                    (BinOp::And, !sign)
                } else {
                    (BinOp::Xor, sign)
                };
                let operands = [self.vector(args[0])?, self.constant(mask)];
                self.apply(Op::Binary(op), lane, &operands)?
            }
            Op::Math(Math::Min | Math::Max) if is_float => {
                let operands = [self.vector(args[0])?, self.vector(args[1])?];
                self.float_extreme(op, lane, operands)?
            }
            Op::Binary(op @ (BinOp::Shl | BinOp::Shr | BinOp::Ushr)) => {
                let distance = self
                    .graph
                    .binary_const(self.call, BinOp::And, args[1], bits - 1);
                let immediate = self.graph.number(distance).map(|by| by as u8);
                let operands = [self.vector(args[0])?].into_iter();
                let operands = operands
                    .chain(immediate.is_none().then(|| self.invariant(distance)))
                    .collect();
                self.add(Step::Apply(
                    kernel::shift(op, lane, immediate.is_some())?,
                    operands,
                    immediate,
                ))
            }
            Op::Select => {
                let (mask, is_negated) = self.mask(args[0], lane)?;
                let (yes, no) = (self.vector(args[1])?, self.vector(args[2])?);
                self.apply(
                    op,
                    lane,
                    &if is_negated {
                        [yes, no, mask]
                    } else {
                        [no, yes, mask]
                    },
                )?
            }
            _ => {
                let operands = args
                    .iter()
                    .map(|&arg| self.vector(arg))
                    .collect::<Option<Vec<_>>>()?;
                self.apply(op, lane, &operands)?
            }
        };
        self.known.insert(value, index);
        Some(index)
    }

    /// The instruction gives the second operand if they are equal, as the two zeros are, or if
    /// either is NaN.
    fn float_extreme(&mut self, op: Op, lane: Basic, [a, b]: [usize; 2]) -> Option<usize> {
        let usual = self.apply(op, lane, &[a, b])?;
        let tie = self.apply(
            Op::Binary(if op == Op::Math(Math::Min) {
                BinOp::Or
            } else {
                BinOp::And
            }),
            lane,
            &[a, b],
        )?;
        let (code, immediate) = kernel::comparison(Op::FloatTest(FloatCC::Equal), lane)?;
        let [is_tie, is_number] =
            [b, a].map(|other| self.add(Step::Apply(code, [a, other][..].into(), immediate)));
        let result = self.apply(Op::Select, lane, &[usual, tie, is_tie])?;
        self.apply(Op::Select, lane, &[a, result, is_number])
    }

    /// A mask, and whether it is set where the condition does not hold.
    fn mask(&mut self, condition: Val, lane: Basic) -> Option<(usize, bool)> {
        fn forms<C: CondCode>(cond: C, op: fn(C) -> Op) -> [Op; 4] {
            [
                cond,
                cond.swap_args(),
                cond.complement(),
                cond.complement().swap_args(),
            ]
            .map(op)
        }
        let forms = match self.graph[condition].op {
            Op::Test(cond) => forms(cond, Op::Test),
            Op::FloatTest(cond) => forms(cond, Op::FloatTest),
            _ => return Some((self.vector(condition)?, false)),
        };
        let (form, (code, immediate)) =
            (0..4).find_map(|form| Some((form, kernel::comparison(forms[form], lane)?)))?;
        let [a, b] = [form % 2, 1 - form % 2].map(|position| self.graph[condition].args[position]);
        let operands = [self.vector(a)?, self.vector(b)?];
        Some((
            self.add(Step::Apply(code, operands[..].into(), immediate)),
            form >= 2,
        ))
    }
}

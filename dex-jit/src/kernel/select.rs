//! Chooses the instructions for a kernel's blocks, and for its arithmetic on scalars.
//!
//! The high half of a register that holds an `int` is anything, so most operations need not tell an
//! `int` from a `long`.

use cranelift_codegen::ir::condcodes::{CondCode, IntCC};
use cranelift_entity::SecondaryMap;
use dex_format::ir::{BinOp, Num, UnOp};
use iced_x86::Code;
use regalloc2::{Block, RegClass, VReg};
use rustc_hash::FxHashMap;

use super::Failure;
use super::memory::Source;
use super::program::{Address, Arg, Instruction, MachineBlock, Program, Size, Step, Then, VECTOR};
use crate::ssa::{
    Blk, Edge, End, Flow, Graph, Lanes, Loops, Math, NaturalLoop, Op, Ty, Val, op_name,
};

pub struct Selector<'a> {
    pub graph: &'a Graph,
    pub program: Program,
    pub base_is_free: bool,
    registers: SecondaryMap<Val, Option<VReg>>,
    /// The position of each block among those of the program.
    positions: SecondaryMap<Blk, usize>,
    /// Whether all that is done with each value is to widen its lanes.
    pub is_only_widened: SecondaryMap<Val, bool>,
    /// Where in memory some values of this block are. A store forgets them.
    pub sources: FxHashMap<Val, Source>,
    /// The address of each array that this block has used, if adding that of the heap is not free.
    pub arrays: FxHashMap<Val, VReg>,
}

pub fn qword(register: VReg) -> Arg {
    Arg::Register(register, Size::Qword)
}

pub fn dword(register: VReg) -> Arg {
    Arg::Register(register, Size::Dword)
}

fn class_of(ty: Ty) -> RegClass {
    match ty {
        Ty::Float | Ty::Double | Ty::Vector(_) => VECTOR,
        _ => RegClass::Int,
    }
}

pub fn instructions(graph: &Graph, base_is_free: bool) -> Result<Program, Failure> {
    let flow = Flow::new(graph);
    let loops = Loops::new(graph, &flow);
    let mut selector = Selector {
        graph,
        program: Program::default(),
        base_is_free,
        registers: SecondaryMap::new(),
        positions: SecondaryMap::new(),
        is_only_widened: find_only_widened(graph, &flow),
        sources: FxHashMap::default(),
        arrays: FxHashMap::default(),
    };
    for &block in &flow.order {
        selector.declare(block);
    }
    for found in loops.all.iter().filter(|found| found.is_innermost) {
        selector.program.blocks[selector.positions[found.header]].is_aligned = true;
    }
    let mut originals = Vec::new();
    for &block in &flow.order {
        let is_nested = |found: &&NaturalLoop| found.is_innermost && found.parent.is_some();
        if loops.loop_around(block).filter(is_nested).is_none() {
            for (value, register) in originals.drain(..) {
                selector.registers[value] = Some(register);
            }
        }
        selector.nodes(block)?;
        if let Some(entered) = loops
            .all
            .iter()
            .filter(is_nested)
            .find(|found| found.preheader == Some(block))
        {
            originals.extend(selector.copy_invariants(entered));
        }
        selector.end(block)?;
    }
    Ok(selector.program)
}

fn find_only_widened(graph: &Graph, flow: &Flow) -> SecondaryMap<Val, bool> {
    let mut is_only_widened = SecondaryMap::with_default(true);
    for &block in &flow.order {
        for &node in &graph[block].nodes {
            if !matches!(graph[node].op, Op::Lanes(Lanes::Widen { .. })) {
                for &arg in &graph[node].args {
                    is_only_widened[arg] = false;
                }
            }
        }
        for used in graph[block].end_uses() {
            is_only_widened[used] = false;
        }
    }
    is_only_widened
}

impl Selector<'_> {
    /// Makes the machine block for a block and, if that branches, one more for each edge. The
    /// register allocator needs those for its moves.
    fn declare(&mut self, block: Blk) {
        let mut made = MachineBlock::default();
        for &param in &self.graph[block].params {
            let register = self.program.new_register(class_of(self.graph[param].ty));
            self.registers[param] = Some(register);
            made.params.push(register);
        }
        self.positions[block] = self.program.blocks.len();
        self.program.blocks.push(made);
        if let End::Branch(_) = self.graph[block].end {
            self.program
                .blocks
                .extend([MachineBlock::default(), MachineBlock::default()]);
        }
    }

    fn start(&mut self, position: usize) {
        self.program.blocks[position].start = self.program.instructions.len();
        self.sources.clear();
        self.arrays.clear();
    }

    fn link(&mut self, from: usize, to: usize) {
        self.program.blocks[from].successors.push(Block::new(to));
        self.program.blocks[to].predecessors.push(Block::new(from));
    }

    /// Gives an inner loop its own copies of the integers that it only reads, and returns the
    /// registers of the originals. regalloc2 favours short lives, and would otherwise keep what the
    /// outer loops need in registers while it spills these.
    fn copy_invariants(&mut self, found: &NaturalLoop) -> Vec<(Val, VReg)> {
        let graph = self.graph;
        let mut originals: Vec<(Val, VReg)> = Vec::new();
        for &used in graph
            .nodes_in(&found.blocks)
            .flat_map(|node| &graph[node].args)
        {
            let is_outside = graph[used]
                .block
                .is_some_and(|home| !found.blocks.contains(&home));
            let is_copied = originals.iter().any(|&(value, _)| value == used);
            if is_outside
                && !is_copied
                && class_of(graph[used].ty) == RegClass::Int
                && graph[used].ty != Ty::Bool
            {
                let original = self.register(used);
                self.registers[used] =
                    Some(self.compute(Code::Mov_r64_rm64, Size::Qword, &[qword(original)]));
                originals.push((used, original));
            }
        }
        originals
    }

    fn nodes(&mut self, block: Blk) -> Result<(), Failure> {
        let graph = self.graph;
        self.start(self.positions[block]);
        for &node in &graph[block].nodes {
            // A condition is computed where it is used.
            if graph[node].ty != Ty::Bool {
                self.registers[node] = self.node(node)?;
            }
        }
        Ok(())
    }

    fn end(&mut self, block: Blk) -> Result<(), Failure> {
        let graph = self.graph;
        let position = self.positions[block];
        match graph[block].end {
            End::Return(None) => self.transfer(None, Then::Return),
            End::Jump => self.jump(position, &graph[block].edges[0]),
            End::Branch(condition) => {
                let (step, holds) = self.compare(condition)?;
                self.transfer(Some(step), Then::Branch(holds));
                for (middle, edge) in (position + 1..).zip(&graph[block].edges) {
                    self.link(position, middle);
                    self.start(middle);
                    self.jump(middle, edge);
                }
            }
            ref other => return Err(format!("a block ends with {other:?}")),
        }
        Ok(())
    }

    fn jump(&mut self, from: usize, edge: &Edge) {
        let passed = edge.args.iter().map(|&arg| self.register(arg)).collect();
        self.program.blocks[from].passed = passed;
        self.link(from, self.positions[edge.to]);
        self.transfer(None, Then::Jump);
    }

    fn transfer(&mut self, step: Option<Step>, then: Then) {
        let instruction = Instruction::new(step, None, None);
        self.program.instructions.push(Instruction {
            then,
            ..instruction
        });
    }

    /// Adds an instruction that has no result.
    pub fn perform(&mut self, code: Code, args: &[Arg]) {
        self.transfer(Some(Step::new(code, args)), Then::Next);
    }

    /// Adds an instruction whose first operand is its result.
    pub fn compute(&mut self, code: Code, size: Size, args: &[Arg]) -> VReg {
        self.make(code, size, args, None)
    }

    /// The same, for one that changes its first operand, which starts as a copy of `tied`.
    pub fn update(&mut self, code: Code, size: Size, tied: VReg, args: &[Arg]) -> VReg {
        self.make(code, size, args, Some(tied))
    }

    fn make(&mut self, code: Code, size: Size, args: &[Arg], tied: Option<VReg>) -> VReg {
        let result = self.program.new_register(match size {
            Size::Xmm | Size::Ymm => VECTOR,
            _ => RegClass::Int,
        });
        let mut step = Step::new(code, args);
        step.args.insert(0, Arg::Register(result, size));
        self.program
            .instructions
            .push(Instruction::new([step], Some(result), tied));
        result
    }

    /// The register that holds a value. A constant gets a new one at each use.
    pub fn register(&mut self, value: Val) -> VReg {
        let ty = self.graph[value].ty;
        match self.graph.bits(value) {
            None => self.registers[value].expect("a value is made before it is used"),
            Some(bits) if ty == Ty::Float => self.in_every_lane(bits.0, 2),
            Some(bits) if ty == Ty::Double => self.in_every_lane(bits.0, 3),
            Some(bits) => self.number(bits.long()),
        }
    }

    pub fn number(&mut self, number: i64) -> VReg {
        let code = match i32::try_from(number) {
            Ok(_) => Code::Mov_rm64_imm32,
            Err(_) => Code::Mov_r64_imm64,
        };
        self.compute(code, Size::Qword, &[Arg::Immediate(number)])
    }

    /// The value of a constant that fits in an instruction.
    pub fn immediate(&self, value: Val) -> Option<i32> {
        i32::try_from(self.graph.number(value)?).ok()
    }

    pub fn unsupported(&self, node: Val) -> Failure {
        let node = &self.graph[node];
        format!("no instruction does {} of {:?}", op_name(node.op), node.ty)
    }

    fn node(&mut self, node: Val) -> Result<Option<VReg>, Failure> {
        let graph = self.graph;
        let result = match (graph[node].op, graph[node].ty) {
            (Op::Assert(_), _) => return self.assert(graph[node].args[0]).map(|()| None),
            (_, Ty::Void) => return self.write(node).map(|()| None),
            (Op::Load(_) | Op::ReadSlot(_) | Op::Row | Op::Length | Op::Address, _) => {
                self.read(node)?
            }
            (Op::Hold, _) => self.register(graph[node].args[0]),
            (Op::Lanes(op), _) => self.lanes(node, op)?,
            (_, Ty::Vector(lane)) => self.lanewise(node, lane)?,
            (_, Ty::Int | Ty::Long) => self.integer(node)?,
            _ => return Err(self.unsupported(node)),
        };
        Ok(Some(result))
    }

    fn assert(&mut self, condition: Val) -> Result<(), Failure> {
        if let Some((a, b)) = self.graph.operands(condition, Op::Binary(BinOp::And)) {
            self.assert(a)?;
            return self.assert(b);
        }
        let (step, holds) = self.compare(condition)?;
        self.transfer(Some(step), Then::FailUnless(holds));
        Ok(())
    }

    /// A step that sets the flags, and what they then say if the condition holds.
    fn compare(&mut self, condition: Val) -> Result<(Step, IntCC), Failure> {
        let graph = self.graph;
        match (graph[condition].op, &graph[condition].args[..]) {
            (Op::Test(cond), &[a, b]) => Ok((self.compare_integers(a, b), cond)),
            (Op::Not, &[inner]) => {
                let (step, holds) = self.compare(inner)?;
                Ok((step, holds.complement()))
            }
            (Op::Lanes(Lanes::Any), &[mask]) => {
                let mask = Arg::Register(self.register(mask), Size::Ymm);
                Ok((
                    Step::new(Code::VEX_Vptest_ymm_ymmm256, &[mask, mask]),
                    IntCC::NotEqual,
                ))
            }
            (Op::Const(truth), _) => {
                let truth = qword(self.number(truth as i64));
                Ok((
                    Step::new(Code::Test_rm64_r64, &[truth, truth]),
                    IntCC::NotEqual,
                ))
            }
            _ => Err(self.unsupported(condition)),
        }
    }

    fn compare_integers(&mut self, a: Val, b: Val) -> Step {
        let (size, with_immediate, with_register) = match self.graph[a].ty {
            Ty::Int => (Size::Dword, Code::Cmp_rm32_imm32, Code::Cmp_r32_rm32),
            _ => (Size::Qword, Code::Cmp_rm64_imm32, Code::Cmp_r64_rm64),
        };
        let left = Arg::Register(self.register(a), size);
        match self.immediate(b) {
            Some(right) => Step::new(with_immediate, &[left, Arg::Immediate(right.into())]),
            None => Step::new(
                with_register,
                &[left, Arg::Register(self.register(b), size)],
            ),
        }
    }

    fn integer(&mut self, node: Val) -> Result<VReg, Failure> {
        let graph = self.graph;
        Ok(match (graph[node].op, &graph[node].args[..]) {
            (Op::Binary(op), &[a, b]) => self.binary(node, op, a, b)?,
            (Op::Unary(op), &[a]) => self.unary(node, op, a)?,
            (Op::Select, &[condition, if_true, if_false]) => {
                let (step, holds) = self.compare(condition)?;
                self.choose(step, holds, if_true, if_false)
            }
            (Op::Math(op @ (Math::Min | Math::Max)), &[a, b]) => {
                let step = self.compare_integers(a, b);
                let takes_first = match op {
                    Math::Min => IntCC::SignedLessThan,
                    _ => IntCC::SignedGreaterThan,
                };
                self.choose(step, takes_first, a, b)
            }
            _ => return Err(self.unsupported(node)),
        })
    }

    fn choose(&mut self, comparison: Step, holds: IntCC, if_true: Val, if_false: Val) -> VReg {
        let chosen = self.register(if_true);
        let tied = self.register(if_false);
        let result = self.program.new_register(RegClass::Int);
        let code = super::opcodes::conditional_move(holds);
        let steps = [comparison, Step::new(code, &[qword(result), qword(chosen)])];
        self.program
            .instructions
            .push(Instruction::new(steps, Some(result), Some(tied)));
        result
    }

    pub fn add(&mut self, a: VReg, b: VReg) -> VReg {
        let sum = Address {
            index: Some(b),
            ..Address::at(a)
        };
        self.compute(Code::Lea_r64_m, Size::Qword, &[Arg::Memory(sum)])
    }

    fn binary(&mut self, node: Val, op: BinOp, a: Val, b: Val) -> Result<VReg, Failure> {
        let is_long = self.graph[node].ty == Ty::Long;
        let left = self.register(a);
        if let Some(right) = self.immediate(b) {
            let constant = Arg::Immediate(right.into());
            let mut in_place = |code, size| Ok(self.update(code, size, left, &[constant]));
            match op {
                BinOp::And => return in_place(Code::And_rm64_imm32, Size::Qword),
                BinOp::Shl => return in_place(Code::Shl_rm64_imm8, Size::Qword),
                BinOp::Shr if is_long => return in_place(Code::Sar_rm64_imm8, Size::Qword),
                BinOp::Add => return in_place(Code::Add_rm64_imm32, Size::Qword),
                BinOp::Mul => {
                    let args = [qword(left), constant];
                    return Ok(self.compute(Code::Imul_r64_rm64_imm32, Size::Qword, &args));
                }
                _ => {}
            }
        }
        let right = self.register(b);
        let code = match op {
            BinOp::Add => return Ok(self.add(left, right)),
            BinOp::Sub => Code::Sub_r64_rm64,
            BinOp::Mul => Code::Imul_r64_rm64,
            BinOp::And => Code::And_r64_rm64,
            _ => return Err(self.unsupported(node)),
        };
        Ok(self.update(code, Size::Qword, left, &[qword(right)]))
    }

    fn unary(&mut self, node: Val, op: UnOp, a: Val) -> Result<VReg, Failure> {
        let operand = self.register(a);
        let (code, size) = match op {
            UnOp::Convert(Num::Long, Num::Int) => return Ok(operand),
            UnOp::Neg(_) => return Ok(self.update(Code::Neg_rm64, Size::Qword, operand, &[])),
            UnOp::Convert(Num::Int, Num::Long) => (Code::Movsxd_r64_rm32, Size::Dword),
            UnOp::IntToByte => (Code::Movsx_r64_rm8, Size::Byte),
            UnOp::IntToShort => (Code::Movsx_r64_rm16, Size::Word),
            UnOp::IntToChar => (Code::Movzx_r64_rm16, Size::Word),
            _ => return Err(self.unsupported(node)),
        };
        Ok(self.compute(code, Size::Qword, &[Arg::Register(operand, size)]))
    }
}

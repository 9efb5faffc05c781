//! A kernel as instructions on virtual registers, in the form that regalloc2 reads.

use cranelift_codegen::ir::condcodes::IntCC;
use iced_x86::Code;
use regalloc2::{
    Block, Function, Inst, InstRange, MachineEnv, Operand, OperandKind, Output, PReg, PRegSet,
    RegClass, RegallocOptions, VReg,
};
use smallvec::SmallVec;

use super::{Failure, WIDTH};

/// The class of the registers that hold vectors, and floating-point scalars.
pub const VECTOR: RegClass = RegClass::Float;
/// The general registers that a C function may change, by their numbers.
const FREE_REGISTERS: [usize; 9] = [0, 1, 2, 6, 7, 8, 9, 10, 11];
/// Those that it must save first, apart from the frame pointer and the one that holds the thread.
pub const SAVED_REGISTERS: [usize; 4] = [3, 12, 13, 14];

/// How much of a register an instruction names.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Size {
    Byte,
    Word,
    Dword,
    Qword,
    Xmm,
    Ymm,
}

#[derive(Clone, Copy)]
pub struct Address {
    /// `None` stands for the thread.
    pub base: Option<VReg>,
    pub index: Option<VReg>,
    /// What the index is shifted by.
    pub shift: u32,
    pub displacement: i32,
}

impl Address {
    pub fn at(base: VReg) -> Address {
        Address {
            base: Some(base),
            index: None,
            shift: 0,
            displacement: 0,
        }
    }

    pub fn plus(mut self, bytes: i32) -> Address {
        self.displacement += bytes;
        self
    }
}

#[derive(Clone, Copy)]
pub enum Arg {
    Register(VReg, Size),
    Memory(Address),
    /// The vector at this position among the program's constants.
    Constant(usize),
    Immediate(i64),
}

/// One instruction of the processor.
pub struct Step {
    pub code: Code,
    pub args: SmallVec<[Arg; 4]>,
}

impl Step {
    pub fn new(code: Code, args: &[Arg]) -> Step {
        Step {
            code,
            args: args.into(),
        }
    }

    fn registers(&self) -> impl Iterator<Item = VReg> {
        let of_arg = |arg: &Arg| match *arg {
            Arg::Register(register, _) => [Some(register), None],
            Arg::Memory(address) => [address.base, address.index],
            Arg::Constant(_) | Arg::Immediate(_) => [None, None],
        };
        self.args.iter().flat_map(of_arg).flatten()
    }
}

/// Where control goes after the steps of an instruction, whose flags decide a condition.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Then {
    Next,
    /// To the next instruction if the condition holds. Otherwise the kernel gives 1.
    FailUnless(IntCC),
    Jump,
    /// To the block's first successor if the condition holds, and otherwise to its second.
    Branch(IntCC),
    Return,
}

/// A few steps, between which the register allocator may put nothing.
pub struct Instruction {
    pub steps: SmallVec<[Step; 1]>,
    /// The result comes first, if there is one.
    pub operands: SmallVec<[Operand; 4]>,
    pub then: Then,
}

impl Instruction {
    /// The steps find `tied`, if there is one, in the register of their result.
    pub fn new(
        steps: impl IntoIterator<Item = Step>,
        result: Option<VReg>,
        tied: Option<VReg>,
    ) -> Instruction {
        let steps: SmallVec<[Step; 1]> = steps.into_iter().collect();
        let mut operands = SmallVec::<[Operand; 4]>::new();
        match (result, tied) {
            (Some(result), Some(tied)) => {
                operands.extend([Operand::reg_reuse_def(result, 1), Operand::reg_use(tied)]);
            }
            (Some(result), None) => operands.push(Operand::reg_def(result)),
            (None, _) => {}
        }
        for register in steps.iter().flat_map(Step::registers) {
            if operands.iter().all(|operand| operand.vreg() != register) {
                operands.push(Operand::reg_use(register));
            }
        }
        Instruction {
            steps,
            operands,
            then: Then::Next,
        }
    }

    fn result(&self) -> Option<VReg> {
        let first = self.operands.first()?;
        (first.kind() == OperandKind::Def).then(|| first.vreg())
    }

    fn uses(&self) -> impl Iterator<Item = VReg> {
        let operands = self.operands.iter();
        let used = operands.filter(|operand| operand.kind() == OperandKind::Use);
        used.map(|operand| operand.vreg())
    }
}

/// A block that branches passes no arguments.
#[derive(Default)]
pub struct MachineBlock {
    pub params: Vec<VReg>,
    /// The position of its first instruction. Its last is the one before the next block's first.
    pub start: usize,
    pub successors: SmallVec<[Block; 2]>,
    pub predecessors: SmallVec<[Block; 2]>,
    /// What its jump passes.
    pub passed: Vec<VReg>,
    /// Whether it starts an innermost loop.
    pub is_aligned: bool,
}

#[derive(Default)]
pub struct Program {
    /// In the order in which they are laid out.
    pub blocks: Vec<MachineBlock>,
    pub instructions: Vec<Instruction>,
    pub constants: Vec<[u8; WIDTH as usize]>,
    registers: usize,
}

impl Program {
    pub fn new_register(&mut self, class: RegClass) -> VReg {
        self.registers += 1;
        VReg::new(self.registers - 1, class)
    }

    /// Removes the instructions whose results are not used, such as a load that its only user has
    /// made part of itself.
    pub fn remove_unused(&mut self) {
        let mut is_used = vec![false; self.registers];
        for register in self.blocks.iter().flat_map(|block| &block.passed) {
            is_used[register.vreg()] = true;
        }
        // Going backwards meets every use of a result before its definition.
        let mut is_kept = vec![false; self.instructions.len()];
        for (position, instruction) in self.instructions.iter().enumerate().rev() {
            is_kept[position] = instruction
                .result()
                .is_none_or(|result| is_used[result.vreg()]);
            if is_kept[position] {
                for used in instruction.uses() {
                    is_used[used.vreg()] = true;
                }
            }
        }
        let mut kept_before = Vec::with_capacity(is_kept.len());
        let mut count = 0;
        for &is_kept in &is_kept {
            kept_before.push(count);
            count += usize::from(is_kept);
        }
        for block in &mut self.blocks {
            block.start = kept_before[block.start];
        }
        let mut flags = is_kept.iter();
        self.instructions.retain(|_| flags.next() == Some(&true));
    }

    pub fn allocate(&self) -> Result<Output, Failure> {
        let set = |class: RegClass, numbers: &mut dyn Iterator<Item = usize>| {
            let mut set = PRegSet::empty();
            for number in numbers {
                set.add(PReg::new(number, class));
            }
            set
        };
        let free = set(RegClass::Int, &mut FREE_REGISTERS.into_iter());
        let saved = set(RegClass::Int, &mut SAVED_REGISTERS.into_iter());
        let none = PRegSet::empty();
        let machine = MachineEnv {
            preferred_regs_by_class: [free, set(VECTOR, &mut (0..16)), none],
            non_preferred_regs_by_class: [saved, none, none],
            scratch_by_class: [None; 3],
            fixed_stack_slots: Vec::new(),
        };
        let options = RegallocOptions {
            validate_ssa: cfg!(debug_assertions),
            ..RegallocOptions::default()
        };
        regalloc2::run(self, &machine, &options).map_err(|error| error.to_string())
    }
}

impl Function for Program {
    fn num_insts(&self) -> usize {
        self.instructions.len()
    }

    fn num_blocks(&self) -> usize {
        self.blocks.len()
    }

    fn entry_block(&self) -> Block {
        Block::new(0)
    }

    fn block_insns(&self, block: Block) -> InstRange {
        let start = self.blocks[block.index()].start;
        let next = self.blocks.get(block.index() + 1);
        let end = next.map_or(self.instructions.len(), |next| next.start);
        InstRange::new(Inst::new(start), Inst::new(end))
    }

    fn block_succs(&self, block: Block) -> &[Block] {
        &self.blocks[block.index()].successors
    }

    fn block_preds(&self, block: Block) -> &[Block] {
        &self.blocks[block.index()].predecessors
    }

    fn block_params(&self, block: Block) -> &[VReg] {
        &self.blocks[block.index()].params
    }

    fn is_ret(&self, instruction: Inst) -> bool {
        self.instructions[instruction.index()].then == Then::Return
    }

    fn is_branch(&self, instruction: Inst) -> bool {
        let then = self.instructions[instruction.index()].then;
        matches!(then, Then::Jump | Then::Branch(_))
    }

    fn branch_blockparams(&self, block: Block, _: Inst, _: usize) -> &[VReg] {
        &self.blocks[block.index()].passed
    }

    fn inst_operands(&self, instruction: Inst) -> &[Operand] {
        &self.instructions[instruction.index()].operands
    }

    fn inst_clobbers(&self, _: Inst) -> PRegSet {
        PRegSet::empty()
    }

    fn num_vregs(&self) -> usize {
        self.registers
    }

    /// In words.
    fn spillslot_size(&self, class: RegClass) -> usize {
        match class {
            RegClass::Int => 1,
            _ => WIDTH as usize / 8,
        }
    }
}

//! Lays out a kernel whose registers have been allocated, and turns it into bytes.
//!
//! The entry comes first, then the blocks, the way out, and the constants. Every jump takes 32
//! bits, so that one pass finds every address.

use std::fmt::Write;

use cranelift_codegen::ir::condcodes::{CondCode, IntCC};
use iced_x86::Register::{self, EAX, R15, RBP, RIP, RSP};
use iced_x86::{Code, Encoder, IcedError, Instruction as Encoded, MemoryOperand};
use regalloc2::{
    Allocation, Block, Edit, Function, Inst, InstOrEdit, Output, PReg, RegClass, VReg,
};

use super::program::{Arg, Program, SAVED_REGISTERS, Size, Step, Then};
use super::{WIDTH, opcodes};
use crate::machine::add_nops;

/// A loop starts on a multiple of this, and no jump crosses one or ends on one. Intel's processors
/// of the Skylake family would otherwise decode the loop again on every trip.
const FETCH: usize = 32;
/// The bytes of a conditional jump.
const JUMP: usize = 6;

type Written = Result<(), IcedError>;

#[derive(Clone, Copy, Debug)]
enum Target {
    Block(usize),
    /// The code that gives 1.
    Failure,
    /// The code that gives what is in `EAX`.
    Exit,
    Constant(usize),
}

/// Four bytes that are to hold the distance from the end of their instruction to a target.
struct Fixup {
    at: usize,
    end: usize,
    target: Target,
}

/// An operand, with its registers.
#[derive(Clone, Copy)]
enum Operand {
    Register(Register),
    Memory(MemoryOperand),
    Immediate(i64),
}

struct Writer<'a> {
    program: &'a Program,
    allocation: &'a Output,
    encoder: Encoder,
    bytes: Vec<u8>,
    fixups: Vec<Fixup>,
    listing: Option<&'a mut String>,
    /// Whether an innermost loop has started, and not yet ended.
    is_in_loop: bool,
}

pub fn encode(
    program: &Program,
    allocation: &Output,
    listing: Option<&mut String>,
) -> Result<Vec<u8>, IcedError> {
    let mut writer = Writer {
        program,
        allocation,
        encoder: Encoder::new(64),
        bytes: Vec::new(),
        fixups: Vec::new(),
        listing,
        is_in_loop: false,
    };
    let saved = writer.registers_to_save();
    writer.enter(&saved)?;
    let mut laid_out: Vec<usize> = (0..program.blocks.len()).collect();
    laid_out.retain(|&block| writer.destination(block) == block);
    let mut starts = vec![0; program.blocks.len()];
    for (position, &block) in laid_out.iter().enumerate() {
        if program.blocks[block].is_aligned {
            writer.pad(FETCH);
            writer.is_in_loop = true;
        }
        starts[block] = writer.bytes.len();
        writer.block(block, laid_out.get(position + 1).copied())?;
    }
    let exit = writer.bytes.len();
    writer.leave(&saved)?;
    let failure = writer.bytes.len();
    writer.put(
        Code::Mov_r32_imm32,
        &[Operand::Register(EAX), Operand::Immediate(1)],
    )?;
    writer.jump(Code::Jmp_rel32_64, Target::Exit)?;

    let Writer {
        mut bytes, fixups, ..
    } = writer;
    let constants = bytes.len().next_multiple_of(WIDTH as usize);
    bytes.resize(constants, 0);
    bytes.extend(program.constants.as_flattened());
    for Fixup { at, end, target } in fixups {
        let address = match target {
            Target::Block(block) => starts[block],
            Target::Failure => failure,
            Target::Exit => exit,
            Target::Constant(index) => constants + index * WIDTH as usize,
        };
        let distance = address as i32 - end as i32;
        bytes[at..at + 4].copy_from_slice(&distance.to_le_bytes());
    }
    Ok(bytes)
}

fn name(register: PReg, size: Size) -> Register {
    let number = register.hw_enc() as u32;
    match size {
        // The four that name the second byte of a register come after the first four.
        Size::Byte if number >= 4 => Register::SPL + (number - 4),
        Size::Byte => Register::AL + number,
        Size::Word => Register::AX + number,
        Size::Dword => Register::EAX + number,
        Size::Qword => Register::RAX + number,
        Size::Xmm => Register::XMM0 + number,
        Size::Ymm => Register::YMM0 + number,
    }
}

fn build(code: Code, operands: &[Operand]) -> Result<Encoded, IcedError> {
    use Operand::{Immediate as I, Memory as M, Register as R};
    match *operands {
        [] => Ok(Encoded::with(code)),
        [R(a)] => Encoded::with1(code, a),
        [M(a)] => Encoded::with1(code, a),
        [R(a), R(b)] => Encoded::with2(code, a, b),
        [R(a), M(b)] => Encoded::with2(code, a, b),
        [R(a), I(b)] => Encoded::with2(code, a, b),
        [M(a), R(b)] => Encoded::with2(code, a, b),
        [R(a), R(b), R(c)] => Encoded::with3(code, a, b, c),
        [R(a), R(b), M(c)] => Encoded::with3(code, a, b, c),
        [R(a), R(b), I(c)] => Encoded::with3(code, a, b, c as i32),
        [M(a), R(b), R(c)] => Encoded::with3(code, a, b, c),
        [M(a), R(b), I(c)] => Encoded::with3(code, a, b, c as i32),
        [R(a), R(b), R(c), R(d)] => Encoded::with4(code, a, b, c, d),
        [R(a), R(b), R(c), I(d)] => Encoded::with4(code, a, b, c, d as i32),
        [R(a), R(b), M(c), I(d)] => Encoded::with4(code, a, b, c, d as i32),
        _ => unreachable!("{code:?} is given operands that no instruction has"),
    }
}

impl Writer<'_> {
    fn registers_to_save(&self) -> Vec<Register> {
        let edits = self.allocation.edits.iter();
        let moved_to = edits.map(|(_, Edit::Move { to, .. })| to);
        let written = self.allocation.allocs.iter().chain(moved_to);
        let mut saved = Vec::new();
        for number in SAVED_REGISTERS {
            let register = PReg::new(number, RegClass::Int);
            if written
                .clone()
                .any(|place| place.as_reg() == Some(register))
            {
                saved.push(name(register, Size::Qword));
            }
        }
        saved
    }

    fn enter(&mut self, saved: &[Register]) -> Written {
        for &register in saved {
            self.put(Code::Push_r64, &[Operand::Register(register)])?;
        }
        let bytes = 8 * self.allocation.num_spillslots as i64;
        if bytes == 0 {
            return Ok(());
        }
        let [frame, stack] = [RBP, RSP].map(Operand::Register);
        self.put(Code::Push_r64, &[frame])?;
        self.put(Code::Mov_r64_rm64, &[frame, stack])?;
        self.put(Code::Sub_rm64_imm32, &[stack, Operand::Immediate(bytes)])?;
        self.put(Code::And_rm64_imm32, &[stack, Operand::Immediate(-WIDTH)])
    }

    fn leave(&mut self, saved: &[Register]) -> Written {
        if self.allocation.num_spillslots > 0 {
            self.put(Code::Leaveq, &[])?;
        }
        for &register in saved.iter().rev() {
            self.put(Code::Pop_r64, &[Operand::Register(register)])?;
        }
        self.put(Code::VEX_Vzeroupper, &[])?;
        self.put(Code::Retnq, &[])
    }

    /// The first block, from this one on, that does more than jump.
    fn destination(&self, mut block: usize) -> usize {
        loop {
            let mut contents = self
                .allocation
                .block_insts_and_edits(self.program, Block::new(block));
            match contents.next() {
                Some(InstOrEdit::Inst(first))
                    if block != 0
                        && self.program.instructions[first.index()].then == Then::Jump =>
                {
                    block = self.program.blocks[block].successors[0].index();
                }
                _ => return block,
            }
        }
    }

    fn block(&mut self, block: usize, next: Option<usize>) -> Written {
        self.list(format_args!("block{block}:"));
        let allocation = self.allocation;
        for item in allocation.block_insts_and_edits(self.program, Block::new(block)) {
            match item {
                InstOrEdit::Edit(&Edit::Move { from, to }) => self.copy(from, to)?,
                InstOrEdit::Inst(instruction) => self.instruction(instruction, block, next)?,
            }
        }
        Ok(())
    }

    fn instruction(&mut self, position: Inst, block: usize, next: Option<usize>) -> Written {
        let program = self.program;
        let instruction = &program.instructions[position.index()];
        let start = self.bytes.len();
        for step in &instruction.steps {
            self.step(position, step)?;
        }
        let successors = program.block_succs(Block::new(block));
        match instruction.then {
            Then::Next => Ok(()),
            Then::FailUnless(holds) => self.jump_if(holds.complement(), Target::Failure),
            Then::Jump => self.go_to(self.destination(successors[0].index()), next),
            Then::Branch(holds) => {
                self.keep_in_one_fetch(start);
                let [yes, no] = [0, 1].map(|way| self.destination(successors[way].index()));
                self.is_in_loop &= yes > block;
                if Some(yes) == next {
                    return self.jump_if(holds.complement(), Target::Block(no));
                }
                self.jump_if(holds, Target::Block(yes))?;
                self.go_to(no, next)
            }
            Then::Return => {
                self.put(Code::Xor_r32_rm32, &[Operand::Register(EAX); 2])?;
                match next {
                    Some(_) => self.jump(Code::Jmp_rel32_64, Target::Exit),
                    None => Ok(()),
                }
            }
        }
    }

    /// Moves a comparison, which has just been written at `start`, if it and its jump would reach
    /// the end of a fetch. It refers to no constant, so nothing records where it is.
    fn keep_in_one_fetch(&mut self, start: usize) {
        if self.is_in_loop && start / FETCH != (self.bytes.len() + JUMP) / FETCH {
            let comparison = self.bytes.split_off(start);
            self.pad(FETCH);
            self.bytes.extend(comparison);
        }
    }

    fn pad(&mut self, multiple: usize) {
        let gap = self.bytes.len().next_multiple_of(multiple) - self.bytes.len();
        add_nops(&mut self.bytes, gap);
    }

    fn go_to(&mut self, block: usize, next: Option<usize>) -> Written {
        if Some(block) == next {
            return Ok(());
        }
        self.jump(Code::Jmp_rel32_64, Target::Block(block))
    }

    fn jump_if(&mut self, holds: IntCC, target: Target) -> Written {
        self.jump(opcodes::conditional_jump(holds), target)
    }

    fn jump(&mut self, code: Code, target: Target) -> Written {
        self.append(Encoded::with_branch(code, 0)?)?;
        let end = self.bytes.len();
        self.fixups.push(Fixup {
            at: end - 4,
            end,
            target,
        });
        self.list(format_args!("  {:?} {target:?}", code.mnemonic()));
        Ok(())
    }

    fn copy(&mut self, from: Allocation, to: Allocation) -> Written {
        let register = from
            .as_reg()
            .or(to.as_reg())
            .expect("no move is from memory to memory");
        let (size, load, store) = match register.class() {
            RegClass::Int => (Size::Qword, Code::Mov_r64_rm64, Code::Mov_rm64_r64),
            _ => (
                Size::Ymm,
                Code::VEX_Vmovups_ymm_ymmm256,
                Code::VEX_Vmovups_ymmm256_ymm,
            ),
        };
        let operand = |place: Allocation| match place.as_reg() {
            Some(register) => Operand::Register(name(register, size)),
            None => Operand::Memory(MemoryOperand::with_base_displ(
                RSP,
                8 * place.index() as i64,
            )),
        };
        let code = if to.is_reg() { load } else { store };
        self.put(code, &[operand(to), operand(from)])
    }

    fn step(&mut self, position: Inst, step: &Step) -> Written {
        let places = self.allocation.inst_allocs(position);
        let operands = self.program.inst_operands(position);
        let real = |register: VReg, size: Size| {
            let at = operands
                .iter()
                .position(|operand| operand.vreg() == register);
            let place = at.and_then(|at| places[at].as_reg());
            name(place.expect("each operand is in a register"), size)
        };
        let mut constant = None;
        let mut placed = Vec::with_capacity(step.args.len());
        for &arg in &step.args {
            placed.push(match arg {
                Arg::Register(register, size) => Operand::Register(real(register, size)),
                Arg::Immediate(number) => Operand::Immediate(number),
                Arg::Constant(index) => {
                    constant = Some(index);
                    Operand::Memory(MemoryOperand::with_base_displ(RIP, 0))
                }
                Arg::Memory(address) => {
                    Operand::Memory(MemoryOperand::with_base_index_scale_displ_size(
                        address.base.map_or(R15, |base| real(base, Size::Qword)),
                        address
                            .index
                            .map_or(Register::None, |index| real(index, Size::Qword)),
                        1 << address.shift,
                        address.displacement.into(),
                        u32::from(address.displacement != 0),
                    ))
                }
            });
        }
        let start = self.bytes.len();
        self.put(step.code, &placed)?;
        if let Some(index) = constant {
            self.fixups.push(Fixup {
                at: start + self.encoder.get_constant_offsets().displacement_offset(),
                end: self.bytes.len(),
                target: Target::Constant(index),
            });
        }
        Ok(())
    }

    fn put(&mut self, code: Code, operands: &[Operand]) -> Written {
        if self.listing.is_some() {
            let operands: Vec<String> = operands.iter().map(|&operand| describe(operand)).collect();
            self.list(format_args!(
                "  {:?} {}",
                code.mnemonic(),
                operands.join(", ")
            ));
        }
        self.append(build(code, operands)?)
    }

    fn append(&mut self, instruction: Encoded) -> Written {
        self.encoder.set_buffer(std::mem::take(&mut self.bytes));
        let outcome = self.encoder.encode(&instruction, 0);
        self.bytes = self.encoder.take_buffer();
        outcome.map(drop)
    }

    fn list(&mut self, line: std::fmt::Arguments) {
        if let Some(listing) = &mut self.listing {
            // Writing to a string cannot fail.
            let _ = writeln!(listing, "{}", line.to_string().to_lowercase().trim_end());
        }
    }
}

fn describe(operand: Operand) -> String {
    match operand {
        Operand::Register(register) => format!("{register:?}"),
        Operand::Immediate(number) => number.to_string(),
        Operand::Memory(at) if at.base == RIP => "[a constant]".into(),
        Operand::Memory(at) if at.index == Register::None => {
            format!("[{:?}{:+}]", at.base, at.displacement)
        }
        Operand::Memory(at) => {
            format!(
                "[{:?}+{:?}*{}{:+}]",
                at.base, at.index, at.scale, at.displacement
            )
        }
    }
}

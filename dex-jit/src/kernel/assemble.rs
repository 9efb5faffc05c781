//! A kernel's machine code.
//!
//! The operations are always on whole vectors; only loads and stores come in every power of two. So
//! the bytes before the first store is aligned, and those after the last whole block, each take a
//! ladder of steps rather than a loop. What the other lanes hold then is never stored, and no
//! operation traps.

use iced_x86::Register::{self, CL, DL, EAX, R8, R9, R10, R11, RAX, RCX, RDI, RDX, RSI};
use iced_x86::{Code, Encoder, IcedError, Instruction, MemoryOperand};

use super::{Kernel, MAX_STREAMS, Position, Step, WIDTH};

/// The last holds the address of the arguments until it is loaded. `RAX` counts the bytes done.
const STREAMS: [Register; MAX_STREAMS] = [RSI, R8, R9, R10, R11, RDI];
const VECTOR: i32 = WIDTH as i32;
/// The bytes of a conditional jump by 32 bits.
const JUMP: usize = 6;
const CACHE_LINE: usize = 64;
/// A trip of up to this many steps is repeated four times in the main loop, and a longer one twice.
const SHORT: usize = 16;

type Written = Result<(), IcedError>;

struct Writer {
    encoder: Encoder,
    length: usize,
}

impl Writer {
    fn new() -> Writer {
        Writer {
            encoder: Encoder::new(64),
            length: 0,
        }
    }

    fn put(&mut self, instruction: Result<Instruction, IcedError>) -> Written {
        self.length += self.encoder.encode(&instruction?, self.length as u64)?;
        Ok(())
    }

    /// What `write` writes, to be skipped if the last result was zero.
    fn unless_zero(&mut self, write: impl FnOnce(&mut Writer) -> Written) -> Written {
        let mut inner = Writer::new();
        write(&mut inner)?;
        self.put(Instruction::with_branch(
            Code::Je_rel32_64,
            (self.length + JUMP + inner.length) as u64,
        ))?;
        inner
            .encoder
            .take_buffer()
            .into_iter()
            .for_each(|byte| self.encoder.write_u8(byte));
        self.length += inner.length;
        Ok(())
    }
}

fn argument(number: usize) -> MemoryOperand {
    MemoryOperand::with_base_displ(RDI, 8 * number as i64)
}

fn place(at: Position, further: i32) -> MemoryOperand {
    let offset = at.offset + further;
    MemoryOperand::with_base_index_scale_displ_size(
        STREAMS[at.stream],
        RAX,
        1,
        offset.into(),
        u32::from(offset != 0),
    )
}

impl Kernel {
    /// The code, which belongs at the start of a cache line, and the offset of its entry.
    pub fn assemble(&self) -> Result<(Vec<u8>, usize), IcedError> {
        let mut out = Writer::new();
        self.take_arguments(&mut out)?;
        let stored = self.steps.iter().find_map(|step| {
            if let Step::Store(at, _) = step {
                Some(*at)
            } else {
                None
            }
        });
        if let Some(at) = stored {
            out.put(Instruction::with2(Code::Lea_r64_m, RDX, place(at, 0)))?;
            out.put(Instruction::with1(Code::Neg_rm64, RDX))?;
            self.ladder(&mut out, DL, self.sizes(VECTOR))?;
            out.put(Instruction::with2(Code::Sub_r64_rm64, RCX, RAX))?;
        }

        let block = VECTOR * if self.steps.len() <= SHORT { 4 } else { 2 };
        out.put(Instruction::with2(Code::Mov_r64_rm64, RDX, RCX))?;
        out.put(Instruction::with2(Code::And_rm64_imm32, RDX, -block))?;
        let mut top = out.length + JUMP;
        out.unless_zero(|out| {
            out.put(Instruction::with2(Code::Add_r64_rm64, RDX, RAX))?;
            let start = out.length;
            top += start;
            self.advance(out, block)?;
            out.put(Instruction::with2(Code::Cmp_r64_rm64, RAX, RDX))?;
            out.put(Instruction::with_branch(Code::Jne_rel32_64, start as u64))
        })?;

        self.ladder(&mut out, CL, self.sizes(block).rev())?;
        out.put(Ok(Instruction::with(Code::VEX_Vzeroupper)))?;
        out.put(Ok(Instruction::with(Code::Retnq)))?;
        let entry = top.next_multiple_of(CACHE_LINE) - top;
        Ok(([vec![0; entry], out.encoder.take_buffer()].concat(), entry))
    }

    fn ymm(&self, step: usize) -> Register {
        Register::YMM0 + u32::from(self.registers[step])
    }

    fn xmm(&self, step: usize) -> Register {
        Register::XMM0 + u32::from(self.registers[step])
    }

    fn take_arguments(&self, out: &mut Writer) -> Written {
        let broadcast = match self.lane {
            1 => Code::VEX_Vpbroadcastb_ymm_xmmm8,
            2 => Code::VEX_Vpbroadcastw_ymm_xmmm16,
            4 => Code::VEX_Vpbroadcastd_ymm_xmmm32,
            _ => Code::VEX_Vpbroadcastq_ymm_xmmm64,
        };
        for (index, step) in self.steps.iter().enumerate() {
            if let Step::Invariant(number) = step {
                out.put(Instruction::with2(
                    broadcast,
                    self.ymm(index),
                    argument(1 + self.streams + number),
                ))?;
            }
        }
        for (number, &register) in [RCX].iter().chain(&STREAMS[..self.streams]).enumerate() {
            out.put(Instruction::with2(
                Code::Mov_r64_rm64,
                register,
                argument(number),
            ))?;
        }
        out.put(Instruction::with2(Code::Xor_r32_rm32, EAX, EAX))
    }

    /// The powers of two from one lane up to, but not including, `limit` bytes.
    fn sizes(&self, limit: i32) -> impl DoubleEndedIterator<Item = i32> {
        (self.lane.ilog2()..limit.ilog2()).map(|shift| 1 << shift)
    }

    /// Does each of these numbers of bytes, if its bit is set in `count`.
    fn ladder(
        &self,
        out: &mut Writer,
        count: Register,
        mut sizes: impl Iterator<Item = i32>,
    ) -> Written {
        sizes.try_for_each(|size| {
            out.put(Instruction::with2(Code::Test_rm8_imm8, count, size))?;
            out.unless_zero(|out| self.advance(out, size))
        })
    }

    /// Does the next `bytes`, a power of two.
    fn advance(&self, out: &mut Writer, bytes: i32) -> Written {
        for further in (0..bytes).step_by(VECTOR as usize) {
            (0..self.steps.len())
                .try_for_each(|index| self.step(out, index, bytes.min(VECTOR), further))?;
        }
        out.put(Instruction::with2(Code::Add_rm64_imm32, RAX, bytes))
    }

    fn step(&self, out: &mut Writer, index: usize, bytes: i32, further: i32) -> Written {
        let (ymm, xmm) = (self.ymm(index), self.xmm(index));
        let instruction = match self.steps[index] {
            Step::Invariant(_) => return Ok(()),
            Step::Load(at) => match (bytes, place(at, further)) {
                (1, from) => Instruction::with2(Code::VEX_Vpbroadcastb_xmm_xmmm8, xmm, from),
                (2, from) => Instruction::with2(Code::VEX_Vpbroadcastw_xmm_xmmm16, xmm, from),
                (4, from) => Instruction::with2(Code::VEX_Vmovd_xmm_rm32, xmm, from),
                (8, from) => Instruction::with2(Code::VEX_Vmovq_xmm_xmmm64, xmm, from),
                (16, from) => Instruction::with2(Code::VEX_Vmovups_xmm_xmmm128, xmm, from),
                (_, from) => Instruction::with2(Code::VEX_Vmovups_ymm_ymmm256, ymm, from),
            },
            Step::Store(at, value) => match (bytes, place(at, further), self.xmm(value)) {
                (1, to, low) => Instruction::with3(Code::VEX_Vpextrb_r32m8_xmm_imm8, to, low, 0),
                (2, to, low) => Instruction::with3(Code::VEX_Vpextrw_r32m16_xmm_imm8, to, low, 0),
                (4, to, low) => Instruction::with2(Code::VEX_Vmovd_rm32_xmm, to, low),
                (8, to, low) => Instruction::with2(Code::VEX_Vmovq_xmmm64_xmm, to, low),
                (16, to, low) => Instruction::with2(Code::VEX_Vmovups_xmmm128_xmm, to, low),
                (_, to, _) => {
                    Instruction::with2(Code::VEX_Vmovups_ymmm256_ymm, to, self.ymm(value))
                }
            },
            Step::Apply(code, ref operands, immediate) => {
                let operand = |position: usize| self.ymm(operands[position]);
                match (operands.len(), immediate.map(u32::from)) {
                    (1, None) => Instruction::with2(code, ymm, operand(0)),
                    (1, Some(byte)) => Instruction::with3(code, ymm, operand(0), byte),
                    (2, None) => Instruction::with3(code, ymm, operand(0), operand(1)),
                    (2, Some(byte)) => Instruction::with4(code, ymm, operand(0), operand(1), byte),
                    _ => Instruction::with4(code, ymm, operand(0), operand(1), operand(2)),
                }
            }
            Step::Accumulate(code, [a, b, sum]) => {
                out.put(Instruction::with2(
                    Code::VEX_Vmovups_ymm_ymmm256,
                    ymm,
                    self.ymm(sum),
                ))?;
                Instruction::with3(code, ymm, self.ymm(a), self.ymm(b))
            }
        };
        out.put(instruction)
    }
}

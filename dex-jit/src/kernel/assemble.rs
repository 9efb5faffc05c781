//! A kernel's machine code.
//!
//! The operations are always on whole vectors; only loads and stores come in every power of two. So
//! the bytes before the first store is aligned, and those after the last whole block, each take a
//! ladder of steps rather than a loop. What the other lanes hold then is never stored, and no
//! operation traps.
//!
//! `RAX` counts the bytes done. `RCX` holds the bytes to do, less those of the first ladder once
//! that has run. `RDX` is scratch.

use iced_x86::Register::{self, CL, DL, EAX, R8, R9, R10, R11, RAX, RCX, RDI, RDX, RSI};
use iced_x86::{Code, Encoder, IcedError, Instruction, MemoryOperand};

use super::{Kernel, MAX_STREAMS, Opcode, Step, StreamPlace, WIDTH};

/// The address of each stream. The last holds that of the arguments, so it is loaded last.
const STREAMS: [Register; MAX_STREAMS] = [RSI, R8, R9, R10, R11, RDI];
const VECTOR: i32 = WIDTH as i32;
/// The bytes of a conditional jump by 32 bits.
const JUMP: usize = 6;
const CACHE_LINE: usize = 64;
/// A trip of up to this many steps is repeated four times in the main loop, and a longer one twice.
const SHORT: usize = 16;

type Written = Result<(), IcedError>;
type Made = Result<Instruction, IcedError>;

/// The code of a kernel, which belongs at the start of a cache line.
pub struct KernelCode {
    pub bytes: Vec<u8>,
    /// The offset of its first instruction, which is such that the main loop starts a line.
    pub entry: usize,
}

struct CodeWriter {
    encoder: Encoder,
    length: usize,
}

impl CodeWriter {
    fn new() -> CodeWriter {
        CodeWriter {
            encoder: Encoder::new(64),
            length: 0,
        }
    }

    fn put(&mut self, instruction: Made) -> Written {
        self.length += self.encoder.encode(&instruction?, self.length as u64)?;
        Ok(())
    }

    /// Writes what `write` does, after a jump that skips it if the last result was zero.
    fn unless_zero(&mut self, write: impl FnOnce(&mut CodeWriter) -> Written) -> Written {
        let mut inner = CodeWriter::new();
        write(&mut inner)?;
        let end = self.length + JUMP + inner.length;
        self.put(Instruction::with_branch(Code::Je_rel32_64, end as u64))?;
        for byte in inner.encoder.take_buffer() {
            self.encoder.write_u8(byte);
        }
        self.length += inner.length;
        Ok(())
    }
}

fn argument(number: usize) -> MemoryOperand {
    MemoryOperand::with_base_displ(RDI, 8 * number as i64)
}

fn place(at: StreamPlace, further: i32) -> MemoryOperand {
    let stream = STREAMS[at.stream];
    let offset = at.offset + further;
    let offset_size = u32::from(offset != 0);
    MemoryOperand::with_base_index_scale_displ_size(stream, RAX, 1, offset.into(), offset_size)
}

impl Kernel {
    pub fn assemble(&self) -> Result<KernelCode, IcedError> {
        let mut out = CodeWriter::new();
        self.take_arguments(&mut out)?;
        self.align_first_store(&mut out)?;
        let repeats = if self.steps.len() <= SHORT { 4 } else { 2 };
        let block = VECTOR * repeats;
        let top = self.main_loop(&mut out, block)?;
        self.ladder(&mut out, CL, self.sizes(block).rev())?;
        out.put(Ok(Instruction::with(Code::VEX_Vzeroupper)))?;
        out.put(Ok(Instruction::with(Code::Retnq)))?;

        let entry = top.next_multiple_of(CACHE_LINE) - top;
        let bytes = [vec![0; entry], out.encoder.take_buffer()].concat();
        Ok(KernelCode { bytes, entry })
    }

    /// Does the bytes up to a multiple of a vector's size. The count is never less than that size.
    fn align_first_store(&self, out: &mut CodeWriter) -> Written {
        let first_store = self.steps.iter().find_map(|step| match step {
            Step::Store(at, _) => Some(*at),
            _ => None,
        });
        let Some(at) = first_store else {
            return Ok(());
        };
        out.put(Instruction::with2(Code::Lea_r64_m, RDX, place(at, 0)))?;
        out.put(Instruction::with1(Code::Neg_rm64, RDX))?;
        self.ladder(out, DL, self.sizes(VECTOR))?;
        out.put(Instruction::with2(Code::Sub_r64_rm64, RCX, RAX))
    }

    /// Does every whole `block` of bytes. Returns the offset of the top of the loop.
    fn main_loop(&self, out: &mut CodeWriter, block: i32) -> Result<usize, IcedError> {
        out.put(Instruction::with2(Code::Mov_r64_rm64, RDX, RCX))?;
        out.put(Instruction::with2(Code::And_rm64_imm32, RDX, -block))?;
        let after_jump = out.length + JUMP;
        let mut top = 0;
        out.unless_zero(|inner| {
            inner.put(Instruction::with2(Code::Add_r64_rm64, RDX, RAX))?;
            top = inner.length;
            self.advance(inner, block)?;
            inner.put(Instruction::with2(Code::Cmp_r64_rm64, RAX, RDX))?;
            inner.put(Instruction::with_branch(Code::Jne_rel32_64, top as u64))
        })?;
        Ok(after_jump + top)
    }

    fn ymm(&self, step: usize) -> Register {
        Register::YMM0 + u32::from(self.registers[step])
    }

    fn xmm(&self, step: usize) -> Register {
        Register::XMM0 + u32::from(self.registers[step])
    }

    fn take_arguments(&self, out: &mut CodeWriter) -> Written {
        let broadcast = match self.lane {
            1 => Code::VEX_Vpbroadcastb_ymm_xmmm8,
            2 => Code::VEX_Vpbroadcastw_ymm_xmmm16,
            4 => Code::VEX_Vpbroadcastd_ymm_xmmm32,
            _ => Code::VEX_Vpbroadcastq_ymm_xmmm64,
        };
        for (index, step) in self.steps.iter().enumerate() {
            if let Step::Invariant(number) = step {
                let invariant = argument(1 + self.streams + number);
                out.put(Instruction::with2(broadcast, self.ymm(index), invariant))?;
            }
        }
        out.put(Instruction::with2(Code::Mov_r64_rm64, RCX, argument(0)))?;
        for (number, &register) in STREAMS[..self.streams].iter().enumerate() {
            let start = argument(1 + number);
            out.put(Instruction::with2(Code::Mov_r64_rm64, register, start))?;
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
        out: &mut CodeWriter,
        count: Register,
        sizes: impl Iterator<Item = i32>,
    ) -> Written {
        for size in sizes {
            out.put(Instruction::with2(Code::Test_rm8_imm8, count, size))?;
            out.unless_zero(|inner| self.advance(inner, size))?;
        }
        Ok(())
    }

    /// Does the next `bytes`, a power of two.
    fn advance(&self, out: &mut CodeWriter, bytes: i32) -> Written {
        for further in (0..bytes).step_by(VECTOR as usize) {
            for index in 0..self.steps.len() {
                self.step(out, index, bytes.min(VECTOR), further)?;
            }
        }
        out.put(Instruction::with2(Code::Add_rm64_imm32, RAX, bytes))
    }

    fn step(&self, out: &mut CodeWriter, index: usize, bytes: i32, further: i32) -> Written {
        match self.steps[index] {
            Step::Invariant(_) => Ok(()),
            Step::Load(at) => out.put(self.load(index, place(at, further), bytes)),
            Step::Store(at, value) => out.put(self.store(value, place(at, further), bytes)),
            Step::Apply(opcode, ref operands) => out.put(self.apply(index, opcode, operands)),
            Step::Accumulate(code, operands) => {
                let result = self.ymm(index);
                let [a, b, sum] = operands.map(|operand| self.ymm(operand));
                out.put(Instruction::with2(
                    Code::VEX_Vmovups_ymm_ymmm256,
                    result,
                    sum,
                ))?;
                out.put(Instruction::with3(code, result, a, b))
            }
        }
    }

    fn load(&self, step: usize, from: MemoryOperand, bytes: i32) -> Made {
        let low = self.xmm(step);
        match bytes {
            1 => Instruction::with2(Code::VEX_Vpbroadcastb_xmm_xmmm8, low, from),
            2 => Instruction::with2(Code::VEX_Vpbroadcastw_xmm_xmmm16, low, from),
            4 => Instruction::with2(Code::VEX_Vmovd_xmm_rm32, low, from),
            8 => Instruction::with2(Code::VEX_Vmovq_xmm_xmmm64, low, from),
            16 => Instruction::with2(Code::VEX_Vmovups_xmm_xmmm128, low, from),
            _ => Instruction::with2(Code::VEX_Vmovups_ymm_ymmm256, self.ymm(step), from),
        }
    }

    fn store(&self, value: usize, to: MemoryOperand, bytes: i32) -> Made {
        let low = self.xmm(value);
        match bytes {
            1 => Instruction::with3(Code::VEX_Vpextrb_r32m8_xmm_imm8, to, low, 0),
            2 => Instruction::with3(Code::VEX_Vpextrw_r32m16_xmm_imm8, to, low, 0),
            4 => Instruction::with2(Code::VEX_Vmovd_rm32_xmm, to, low),
            8 => Instruction::with2(Code::VEX_Vmovq_xmmm64_xmm, to, low),
            16 => Instruction::with2(Code::VEX_Vmovups_xmmm128_xmm, to, low),
            _ => Instruction::with2(Code::VEX_Vmovups_ymmm256_ymm, to, self.ymm(value)),
        }
    }

    fn apply(&self, step: usize, opcode: Opcode, operands: &[usize]) -> Made {
        let Opcode { code, immediate } = opcode;
        let result = self.ymm(step);
        let operand = |position: usize| self.ymm(operands[position]);
        match (operands.len(), immediate.map(u32::from)) {
            (1, None) => Instruction::with2(code, result, operand(0)),
            (1, Some(byte)) => Instruction::with3(code, result, operand(0), byte),
            (2, None) => Instruction::with3(code, result, operand(0), operand(1)),
            (2, Some(byte)) => Instruction::with4(code, result, operand(0), operand(1), byte),
            _ => Instruction::with4(code, result, operand(0), operand(1), operand(2)),
        }
    }
}

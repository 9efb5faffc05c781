//! Kernels: element-wise loops as routines of their own, in AVX2.
//!
//! Cranelift's vectors stop at 128 bits, which on x86-64 is half of what a map over arrays in the
//! cache can do. A kernel is one trip's loads, operations and stores, all on lanes of one size.
//! `assemble` repeats them over a count of bytes.
//!
//! It takes the address of its arguments, a word each: the count, the address at which each stream
//! starts, and the invariants.

mod assemble;
use std::fmt;

use iced_x86::Code;
use smallvec::SmallVec;

/// The bytes in a vector, and the fewest that a kernel may be asked to do.
pub const WIDTH: i64 = 32;
/// As many as there are free registers for their addresses.
pub const MAX_STREAMS: usize = 6;
const REGISTERS: u8 = 16;

/// Whether this processor can run kernels.
pub fn is_supported() -> bool {
    #[cfg(target_arch = "x86_64")]
    return is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma");
    #[cfg(not(target_arch = "x86_64"))]
    false
}

/// A place that moves with the loop: a number of bytes from where a stream is.
#[derive(Clone, Copy, Debug)]
pub struct StreamPlace {
    pub stream: usize,
    pub offset: i32,
}

/// An instruction without its registers.
#[derive(Clone, Copy, Debug)]
pub struct Opcode {
    pub code: Code,
    pub immediate: Option<u8>,
}

/// One thing that a trip does. Operands are the indices of earlier steps.
#[derive(Clone, Debug)]
pub enum Step {
    /// The invariant with this number, in every lane.
    Invariant(usize),
    Load(StreamPlace),
    Store(StreamPlace, usize),
    Apply(Opcode, SmallVec<[usize; 3]>),
    /// An instruction that adds to its last operand in place.
    Accumulate(Code, [usize; 3]),
}

impl Step {
    fn operands(&self) -> &[usize] {
        match self {
            Step::Invariant(_) | Step::Load(_) => &[],
            Step::Store(_, value) => std::slice::from_ref(value),
            Step::Apply(_, operands) => operands,
            Step::Accumulate(_, operands) => operands,
        }
    }

    fn is_invariant(&self) -> bool {
        matches!(self, Step::Invariant(_))
    }
}

#[derive(Debug)]
pub struct Kernel {
    /// The bytes in a lane.
    lane: i32,
    streams: usize,
    steps: Vec<Step>,
    /// The number of the register that holds each step's value.
    registers: Vec<u8>,
}

impl Kernel {
    /// Where its first trip loads and stores.
    pub fn places(&self) -> impl Iterator<Item = StreamPlace> {
        self.steps.iter().filter_map(|step| match step {
            Step::Load(at) | Step::Store(at, _) => Some(*at),
            _ => None,
        })
    }

    /// `None` if it needs more registers than there are.
    pub fn new(lane: i32, streams: usize, steps: Vec<Step>) -> Option<Kernel> {
        if streams > MAX_STREAMS {
            return None;
        }
        let registers = allocate_registers(&steps)?;
        Some(Kernel {
            lane,
            streams,
            steps,
            registers,
        })
    }
}

/// An invariant keeps its register on every trip. Any other value frees its own at its last use.
fn allocate_registers(steps: &[Step]) -> Option<Vec<u8>> {
    let mut last_uses: Vec<usize> = (0..steps.len()).collect();
    for (index, step) in steps.iter().enumerate() {
        for &operand in step.operands() {
            last_uses[operand] = index;
        }
    }
    let mut free: Vec<u8> = (0..REGISTERS).rev().collect();
    let mut registers = vec![0; steps.len()];
    for (index, step) in steps.iter().enumerate() {
        if step.is_invariant() {
            registers[index] = free.pop()?;
        }
    }
    for (index, step) in steps.iter().enumerate() {
        if step.is_invariant() {
            continue;
        }
        // An accumulator is written before its other operands are read, so it cannot reuse theirs.
        let reserved = match step {
            Step::Accumulate(..) => Some(free.pop()?),
            _ => None,
        };
        for earlier in 0..index {
            if last_uses[earlier] == index && !steps[earlier].is_invariant() {
                free.push(registers[earlier]);
            }
        }
        if matches!(step, Step::Store(..)) {
            continue;
        }
        registers[index] = reserved.or_else(|| free.pop())?;
        let is_unused = last_uses[index] == index;
        if is_unused {
            free.push(registers[index]);
        }
    }
    Some(registers)
}

impl fmt::Display for StreamPlace {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "stream {}[{}]", self.stream, self.offset)
    }
}

impl fmt::Display for Kernel {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mnemonic = |code: Code| format!("{:?}", code.mnemonic()).to_lowercase();
        let register = |step: &usize| format!("ymm{}", self.registers[*step]);
        for (index, step) in self.steps.iter().enumerate() {
            let result = register(&index);
            let operands: Vec<String> = step.operands().iter().map(register).collect();
            let operands = operands.join(", ");
            match *step {
                Step::Invariant(number) => write!(f, "  {result} = invariant {number}")?,
                Step::Load(at) => write!(f, "  {result} = {at}")?,
                Step::Store(at, _) => write!(f, "  {at} = {operands}")?,
                Step::Apply(Opcode { code, .. }, _) | Step::Accumulate(code, _) => {
                    write!(f, "  {result} = {} {operands}", mnemonic(code))?
                }
            }
            if let Step::Apply(opcode, _) = step
                && let Some(byte) = opcode.immediate
            {
                write!(f, ", {byte}")?;
            }
            writeln!(f)?;
        }
        Ok(())
    }
}

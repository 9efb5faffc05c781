//! Kernels: element-wise loops as routines of their own, in AVX2.
//!
//! Cranelift's vectors stop at 128 bits, which on x86-64 is half of what a map over arrays in the
//! cache can do. A kernel is one trip's loads, operations and stores, all on lanes of one size.
//! `assemble` repeats them over a count of bytes.
//!
//! It takes the address of its arguments, a word each: the count, the address at which each stream
//! starts, and the invariants.

mod assemble;
mod instructions;

use iced_x86::Code;
pub use instructions::{comparison, instruction, shift};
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
pub struct Position {
    pub stream: usize,
    pub offset: i32,
}

/// One thing that a trip does. Operands are the indices of earlier steps.
#[derive(Clone, Debug)]
pub enum Step {
    /// The invariant with this number, in every lane.
    Invariant(usize),
    Load(Position),
    Store(Position, usize),
    /// An instruction, its operands and its immediate.
    Apply(Code, SmallVec<[usize; 3]>, Option<u8>),
    /// The same, for one that adds to its last operand in place.
    Accumulate(Code, [usize; 3]),
}

impl Step {
    fn operands(&self) -> &[usize] {
        match self {
            Step::Invariant(_) | Step::Load(_) => &[],
            Step::Store(_, value) => std::slice::from_ref(value),
            Step::Apply(_, operands, _) => operands,
            Step::Accumulate(_, operands) => operands,
        }
    }
}

#[derive(Debug)]
pub struct Kernel {
    /// The bytes in a lane.
    lane: i32,
    streams: usize,
    steps: Vec<Step>,
    /// Where each step's value is.
    registers: Vec<u8>,
}

impl Kernel {
    /// Where its first trip loads and stores.
    pub fn positions(&self) -> impl Iterator<Item = Position> {
        self.steps.iter().filter_map(|step| match step {
            Step::Load(at) | Step::Store(at, _) => Some(*at),
            _ => None,
        })
    }

    /// `None` if it needs more registers than there are.
    pub fn new(lane: i32, streams: usize, steps: Vec<Step>) -> Option<Kernel> {
        let mut last_uses: Vec<usize> = (0..steps.len()).collect();
        for (at, step) in steps.iter().enumerate() {
            step.operands()
                .iter()
                .for_each(|&operand| last_uses[operand] = at);
        }
        let is_invariant = |at: usize| matches!(steps[at], Step::Invariant(_));
        let (mut free, mut registers) =
            (Vec::from_iter((0..REGISTERS).rev()), vec![0; steps.len()]);
        for at in (0..steps.len()).filter(|&at| is_invariant(at)) {
            registers[at] = free.pop()?;
        }
        for (at, step) in steps
            .iter()
            .enumerate()
            .filter(|&(at, _)| !is_invariant(at))
        {
            let dying = |registers: &[u8]| -> Vec<u8> {
                (0..at)
                    .filter(|&old| last_uses[old] == at && !is_invariant(old))
                    .map(|old| registers[old])
                    .collect()
            };
            // An accumulator is written before its other operands are read.
            let early = if let Step::Accumulate(..) = step {
                Some(free.pop()?)
            } else {
                None
            };
            free.extend(dying(&registers));
            if !matches!(step, Step::Store(..)) {
                registers[at] = early.or_else(|| free.pop())?;
                free.extend((last_uses[at] == at).then_some(registers[at]));
            }
        }
        (streams <= MAX_STREAMS).then_some(Kernel {
            lane,
            streams,
            steps,
            registers,
        })
    }
}

impl std::fmt::Display for Kernel {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let name = |code: &Code| format!("{:?}", code.mnemonic()).to_lowercase();
        for (step, register) in self.steps.iter().zip(&self.registers) {
            let operands: Vec<_> = step
                .operands()
                .iter()
                .map(|&at| format!("ymm{}", self.registers[at]))
                .collect();
            let operands = operands.join(", ");
            match step {
                Step::Invariant(number) => writeln!(f, "  ymm{register} = invariant {number}"),
                Step::Load(at) => {
                    writeln!(f, "  ymm{register} = stream {}[{}]", at.stream, at.offset)
                }
                Step::Store(at, _) => {
                    writeln!(f, "  stream {}[{}] = {operands}", at.stream, at.offset)
                }
                Step::Apply(code, _, Some(byte)) => {
                    writeln!(f, "  ymm{register} = {} {operands}, {byte}", name(code))
                }
                Step::Apply(code, ..) | Step::Accumulate(code, _) => {
                    writeln!(f, "  ymm{register} = {} {operands}", name(code))
                }
            }?;
        }
        Ok(())
    }
}

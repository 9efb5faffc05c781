//! What verification leaves behind: the kind of every register at every instruction, in little
//! space.
//!
//! Kinds are kept in full only at checkpoints. Elsewhere they are replayed from what each
//! instruction writes.

use dex_format::ir::{Code, Insn, Pc, Reg};

use super::checker::Unproved;
use super::operands::defined_reg;
use super::types::Type;

/// What a register holds, as far as an engine or the collector needs to know.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u8)]
pub enum Kind {
    /// Nothing usable: never written, of conflicting types, or the high half of a pair. A `move`
    /// may still copy it.
    Undefined,
    /// The constant 0: an `int`, a `float` or null.
    Zero,
    /// Any other 32-bit constant, or a merge of constants: an `int` or a `float`.
    Const,
    /// An `int`, or a smaller integer.
    Int,
    /// A `float`.
    Float,
    /// A 64-bit constant: a `long` or a `double`.
    WideConst,
    /// A `long`.
    Long,
    /// A `double`.
    Double,
    /// A reference, initialised or not.
    Ref,
}

impl Kind {
    /// Whether the value takes the next register too.
    pub fn is_wide(self) -> bool {
        matches!(self, Kind::WideConst | Kind::Long | Kind::Double)
    }
}

/// A use of a reference that a missing class kept the verifier from proving.
///
/// Before the instruction runs, the register must be null or an instance of the type, unless that
/// is an interface. The instruction either can throw or is a return; the failure of a return's
/// guard must bypass the method's handlers.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Guard {
    /// The instruction.
    pub pc: Pc,
    /// The register that it reads.
    pub reg: Reg,
    /// The type that it needs.
    pub descriptor: Box<str>,
}

/// The types of a verified method.
#[derive(Clone, Debug)]
pub struct Typing {
    /// What each reachable instruction writes.
    results: Box<[Option<Kind>]>,
    /// The instructions, in order, before which all kinds are kept. Every reachable target is one.
    checkpoints: Box<[Pc]>,
    /// A kind per register for each checkpoint.
    kinds: Box<[Kind]>,
    guards: Box<[Guard]>,
}

impl Typing {
    /// Whether any path leads to an instruction. Only the registers and indices of the others have
    /// been checked.
    pub fn is_reachable(&self, pc: Pc) -> bool {
        self.results[pc.index()].is_some()
    }

    /// What an instruction writes to its register. A load from an array that is always null gives a
    /// constant's kind.
    pub fn result_kind(&self, pc: Pc) -> Kind {
        self.results[pc.index()].unwrap_or(Kind::Undefined)
    }

    /// The kind of each register before an instruction, in time proportional to their number.
    pub fn kinds_at(&self, code: &Code, pc: Pc) -> Vec<Kind> {
        let registers = usize::from(code.registers);
        if !self.is_reachable(pc) {
            return vec![Kind::Undefined; registers];
        }
        let checkpoint = self.checkpoints.partition_point(|&start| start <= pc) - 1;
        let mut kinds = self.kinds[checkpoint * registers..][..registers].to_vec();
        let between = self.checkpoints[checkpoint].index()..pc.index();
        replay(
            &mut kinds,
            &code.insns[between.clone()],
            &self.results[between],
        );
        kinds
    }

    /// The checks left for run time, in order of instruction. There are none unless a class was
    /// missing.
    pub fn guards(&self) -> &[Guard] {
        &self.guards
    }

    /// The checks to make before one instruction.
    pub fn guards_at(&self, pc: Pc) -> &[Guard] {
        let first = self.guards.partition_point(|guard| guard.pc < pc);
        let rest = &self.guards[first..];
        &rest[..rest.partition_point(|guard| guard.pc == pc)]
    }
}

fn replay(kinds: &mut [Kind], insns: &[Insn], results: &[Option<Kind>]) {
    for (insn, &result) in insns.iter().zip(results) {
        let Some(kind) = result else { continue };
        let Some((reg, wide)) = defined_reg(insn) else {
            continue;
        };
        let index = reg.index();
        if index > 0 && kinds[index - 1].is_wide() {
            kinds[index - 1] = Kind::Undefined;
        }
        kinds[index] = kind;
        if wide {
            kinds[index + 1] = Kind::Undefined;
        }
    }
}

/// Gathers a [`Typing`] while a method is verified.
pub(super) struct Recorder {
    /// What each instruction that has been reached writes.
    results: Box<[Option<Kind>]>,
}

impl Recorder {
    /// The fewest instructions between two checkpoints of straight-line code.
    const MIN_STRIDE: usize = 32;

    pub fn new(code: &Code) -> Recorder {
        Recorder {
            results: vec![None; code.insns.len()].into(),
        }
    }

    pub fn record(&mut self, pc: Pc, written: Kind) {
        self.results[pc.index()] = Some(written);
    }

    /// Builds the typing from the final types at each reachable target, in order.
    pub fn finish<'t>(
        self,
        code: &Code,
        targets: impl Iterator<Item = (Pc, &'t [Type])>,
        guards: Unproved,
    ) -> Typing {
        let registers = usize::from(code.registers);
        // With this stride, the checkpoints of straight-line code take at most a byte per
        // instruction.
        let stride = registers.max(Self::MIN_STRIDE);
        let mut checkpoints = Vec::new();
        let mut kinds = Vec::new();
        let mut targets = targets.peekable();
        while let Some((start, types)) = targets.next() {
            checkpoints.push(start);
            kinds.extend(types.iter().map(|ty| ty.kind()));
            let end = match targets.peek() {
                Some((next, _)) => next.index(),
                None => code.insns.len(),
            };
            for at in (start.index() + stride..end).step_by(stride) {
                let is_reachable = self.results[at].is_some();
                if !is_reachable {
                    break;
                }
                checkpoints.push(Pc(at as u32));
                let own = kinds.len();
                kinds.extend_from_within(own - registers..);
                let since = at - stride..at;
                replay(
                    &mut kinds[own..],
                    &code.insns[since.clone()],
                    &self.results[since],
                );
            }
        }
        let guards = guards.into_iter().map(|(pc, reg, descriptor)| Guard {
            pc,
            reg,
            descriptor: descriptor.into(),
        });
        let mut guards: Box<[Guard]> = guards.collect();
        guards.sort_unstable();
        Typing {
            results: self.results,
            checkpoints: checkpoints.into(),
            kinds: kinds.into(),
            guards,
        }
    }
}

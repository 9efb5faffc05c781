//! Following control, and one value, through a method.

use dex_format::ir::{Code, Insn, Pc, Reg};
use rustc_hash::FxHashSet;

/// The most pairs of an instruction and a register that one walk visits.
const MAX_VISITS: usize = 1 << 21;

/// Visits where control can go from an instruction that does not throw.
fn for_each_successor(code: &Code, pc: Pc, mut visit: impl FnMut(Pc)) {
    let insn = &code.insns[pc.index()];
    insn.for_each_target(&mut visit);
    if insn.falls_through() {
        visit(pc.next());
    }
}

/// For each instruction, whether control can come to it from `start` without passing `barrier`.
pub(super) fn reachable(code: &Code, start: Pc, barrier: Pc) -> Vec<bool> {
    let mut is_reached = vec![false; code.insns.len()];
    let mut pending = vec![start];
    while let Some(pc) = pending.pop() {
        if pc == barrier || std::mem::replace(&mut is_reached[pc.index()], true) {
            continue;
        }
        for_each_successor(code, pc, |next| pending.push(next));
    }
    is_reached
}

/// A register that holds the value being followed, as control comes to an instruction.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Holding {
    pub pc: Pc,
    pub register: Reg,
}

impl Holding {
    /// Where the result of the instruction at `pc` is next, unless it is dropped.
    pub fn result_of(code: &Code, pc: Pc) -> Option<Holding> {
        let mut definition = pc;
        if let Insn::Invoke { .. } = code.insns[pc.index()] {
            definition = pc.next();
            if !matches!(code.insns[definition.index()], Insn::MoveResult { .. }) {
                return None;
            }
        }
        let (register, _) = dex_verifier::defined_reg(&code.insns[definition.index()])?;
        Some(Holding {
            pc: definition.next(),
            register,
        })
    }
}

/// Visits each instruction that may read one of some values, through any moves. If `visit` returns
/// true, the result of that instruction is followed too. The walk returns whether it was complete.
pub(super) fn for_each_use(
    code: &Code,
    mut pending: Vec<Holding>,
    mut visit: impl FnMut(Holding, &Insn) -> bool,
) -> bool {
    let mut seen = FxHashSet::default();
    while let Some(holding) = pending.pop() {
        if !seen.insert(holding) {
            continue;
        }
        if seen.len() > MAX_VISITS {
            return false;
        }
        let Holding { pc, register } = holding;
        let insn = &code.insns[pc.index()];
        let mut is_read = false;
        dex_verifier::for_each_use(insn, |used| is_read |= used == register);
        if is_read && (matches!(insn, Insn::Move { .. }) || visit(holding, insn)) {
            pending.extend(Holding::result_of(code, pc));
        }
        if insn.can_throw() {
            for handler in code.handlers_at(pc) {
                let pc = handler.target;
                pending.push(Holding { pc, register });
            }
        }
        let defined = dex_verifier::defined_reg(insn);
        if defined.is_none_or(|(defined, _)| defined != register) {
            for_each_successor(code, pc, |pc| pending.push(Holding { pc, register }));
        }
    }
    true
}

/// The instruction that last wrote a register, going by the order of the code and through moves.
/// That is the true one unless control joins in between.
pub(super) fn nearest_definition(code: &Code, pc: Pc, mut register: Reg) -> Option<&Insn> {
    const MAX_DISTANCE: usize = 200;
    for insn in code.insns[..pc.index()].iter().rev().take(MAX_DISTANCE) {
        if dex_verifier::defined_reg(insn).is_some_and(|(defined, _)| defined == register) {
            match *insn {
                Insn::Move { src, .. } => register = src,
                _ => return Some(insn),
            }
        }
    }
    None
}

/// Each instruction with its position.
pub(super) fn instructions(code: &Code) -> impl Iterator<Item = (Pc, &Insn)> {
    (0..).map(Pc).zip(&code.insns)
}

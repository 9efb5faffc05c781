//! The checks that need no data flow. They cover unreachable instructions too.

use dex_format::ir::{Code, Handler, Insn, Pc, Reg};
use dex_format::unit::PoolSizes;

use super::operands::{defined_reg, for_each_operand};
use super::{BrokenRule, Budget, Check, Rejection, Subject, reject};

/// Where control can arrive other than by falling through.
pub(super) struct Targets {
    /// For each instruction, its position in `pcs`, or [`Targets::NONE`].
    slots: Vec<u32>,
    /// The first instruction, and each branch target and handler, in order.
    pub pcs: Vec<Pc>,
}

impl Targets {
    const NONE: u32 = u32::MAX;

    /// The position of an instruction among the targets, if it is one.
    pub fn slot(&self, pc: Pc) -> Option<usize> {
        let slot = *self.slots.get(pc.index())?;
        (slot != Self::NONE).then_some(slot as usize)
    }
}

/// Checks that registers and pool indices are in range, and finds the targets.
pub(super) fn check(subject: &Subject) -> Result<Targets, Rejection> {
    let code = subject.code;
    let sizes = subject.unit.sizes();
    check_outline(code, &sizes).map_err(|fault| fault.at(code, Pc(0)))?;
    for (insn, pc) in code.insns.iter().zip(0..) {
        let locate = |fault: BrokenRule| fault.at(code, Pc(pc));
        check_registers(insn, code).map_err(locate)?;
        check_pool(insn, &sizes).map_err(locate)?;
    }
    Ok(find_targets(code))
}

/// Every handler of every `try` block.
pub(super) fn all_handlers(code: &Code) -> impl Iterator<Item = &Handler> {
    code.tries.iter().flat_map(|block| block.handlers.iter())
}

fn find_targets(code: &Code) -> Targets {
    let mut slots = vec![Targets::NONE; code.insns.len()];
    let mut pcs = Vec::new();
    let mut mark = |target: Pc| {
        if slots[target.index()] == Targets::NONE {
            // The real position is known once they are sorted.
            slots[target.index()] = 0;
            pcs.push(target);
        }
    };
    mark(Pc(0));
    for insn in &code.insns {
        insn.for_each_target(&mut mark);
    }
    for handler in all_handlers(code) {
        mark(handler.target);
    }
    pcs.sort_unstable();
    for (target, slot) in pcs.iter().zip(0..) {
        slots[target.index()] = slot;
    }
    Targets { slots, pcs }
}

fn check_outline(code: &Code, sizes: &PoolSizes) -> Check {
    if code.insns.last().is_none_or(Insn::falls_through) {
        reject!("execution can run past the end of the code");
    }
    if code.ins > code.registers {
        reject!(
            "the arguments take {} registers, but the method has only {}",
            code.ins,
            code.registers
        );
    }
    Budget::default().spend(edge_steps(code))?;
    for caught in all_handlers(code).filter_map(|handler| handler.ty) {
        in_pool("type", caught.0, sizes.types)?;
    }
    Ok(())
}

/// What the edges cost here and in [`Liveness`](super::Liveness), which keeps a bit per register at
/// each target and does not know what is unreachable. Tables and lists of handlers may be shared,
/// so there can be far more edges than bytes.
fn edge_steps(code: &Code) -> usize {
    let per_edge = 16 + usize::from(code.registers) / 8;
    let per_covered = 1 + usize::from(code.registers) / 512;
    let branches = code.insns.iter().map(|insn| match insn {
        Insn::Switch { cases, .. } => 1 + cases.len(),
        Insn::Goto { .. } | Insn::If { .. } | Insn::IfZero { .. } => 1,
        _ => 0,
    });
    let mut steps = branches.sum::<usize>().saturating_mul(per_edge);
    for block in &code.tries {
        let covered = block.end.index().saturating_sub(block.start.index());
        let per_handler = per_edge + covered * per_covered;
        steps = steps.saturating_add(block.handlers.len().saturating_mul(per_handler));
    }
    steps
}

fn check_registers(insn: &Insn, code: &Code) -> Check {
    let mut needed = 0;
    let mut note = |reg: Reg, wide: bool| {
        let end = reg.index() + 1 + usize::from(wide);
        needed = needed.max(end);
    };
    for_each_operand(insn, &mut note);
    if let Some((reg, wide)) = defined_reg(insn) {
        note(reg, wide);
    }
    if needed > usize::from(code.registers) {
        reject!(
            "register v{} is out of range: the method has {}",
            needed - 1,
            code.registers
        );
    }
    Ok(())
}

fn check_pool(insn: &Insn, sizes: &PoolSizes) -> Check {
    use Insn::*;
    match *insn {
        ConstString { string, .. } => in_pool("string", string.0, sizes.strings),
        ConstClass { ty, .. }
        | CheckCast { ty, .. }
        | InstanceOf { ty, .. }
        | NewInstance { ty, .. }
        | NewArray { ty, .. }
        | FilledNewArray { ty, .. } => in_pool("type", ty.0, sizes.types),
        ConstMethodHandle { handle, .. } => {
            in_pool("method handle", handle.0, sizes.method_handles)
        }
        ConstMethodType { proto, .. } => in_pool("prototype", proto.0, sizes.protos),
        InstanceGet { field, .. }
        | InstancePut { field, .. }
        | StaticGet { field, .. }
        | StaticPut { field, .. } => in_pool("field", field.0, sizes.fields),
        Invoke { method, .. } => in_pool("method", method.0, sizes.methods),
        InvokePolymorphic { method, proto, .. } => {
            in_pool("method", method.0, sizes.methods)?;
            in_pool("prototype", proto.0, sizes.protos)
        }
        InvokeCustom { site, .. } => in_pool("call site", site.0, sizes.call_sites),
        _ => Ok(()),
    }
}

fn in_pool(what: &str, index: u32, size: u32) -> Check {
    if index >= size {
        reject!("{what} index {index} is out of range: the pool has {size}");
    }
    Ok(())
}

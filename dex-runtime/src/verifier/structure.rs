//! The checks that need no data flow. They cover unreachable instructions too.

use dex_format::ir::{Code, Insn, Pc, Reg};
use dex_format::unit::PoolSizes;

use super::operands::{defined_reg, for_each_operand};
use super::{Budget, Check, Fault, Rejection, Subject, reject};

/// Where control can arrive other than by falling through.
pub(super) struct Shape {
    /// For each instruction, its position in `targets`, or [`Shape::NONE`].
    slots: Vec<u32>,
    /// The first instruction, and each branch target and handler, in order.
    pub targets: Vec<Pc>,
}

impl Shape {
    const NONE: u32 = u32::MAX;

    /// The position of an instruction among the targets, if it is one.
    pub fn slot(&self, pc: Pc) -> Option<usize> {
        self.slots
            .get(pc.index())
            .filter(|&&slot| slot != Self::NONE)
            .map(|&slot| slot as usize)
    }
}

/// Checks that registers and pool indices are in range, and finds the targets.
pub(super) fn check(subject: &Subject) -> Result<Shape, Rejection> {
    let code = subject.code;
    let sizes = subject.unit.sizes();
    let mut slots = vec![Shape::NONE; code.insns.len()];
    let mut targets = vec![Pc(0)];
    check_outline(code, &sizes).map_err(|fault| fault.at(code, Pc(0)))?;
    slots[0] = 0;
    let mut mark = |target: Pc| {
        if std::mem::replace(&mut slots[target.index()], 0) == Shape::NONE {
            targets.push(target);
        }
    };
    for (insn, pc) in code.insns.iter().zip(0..) {
        check_registers(insn, code)
            .and_then(|()| check_pool(insn, &sizes))
            .map_err(|fault| fault.at(code, Pc(pc)))?;
        insn.for_each_target(&mut mark);
    }
    code.tries
        .iter()
        .flat_map(|block| block.handlers.iter())
        .for_each(|handler| mark(handler.target));
    targets.sort_unstable();
    for (target, slot) in targets.iter().zip(0..) {
        slots[target.index()] = slot;
    }
    Ok(Shape { slots, targets })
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
    let mut caught = code
        .tries
        .iter()
        .flat_map(|block| block.handlers.iter())
        .filter_map(|handler| handler.ty);
    caught.try_for_each(|ty| in_pool("type", ty.0, sizes.types))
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
    let handlers = code.tries.iter().map(|block| {
        block.handlers.len().saturating_mul(
            per_edge + block.end.index().saturating_sub(block.start.index()) * per_covered,
        )
    });
    handlers.fold(
        branches.sum::<usize>().saturating_mul(per_edge),
        usize::saturating_add,
    )
}

fn check_registers(insn: &Insn, code: &Code) -> Check {
    let mut needed = 0;
    let mut note = |reg: Reg, wide: bool| needed = needed.max(reg.index() + 1 + usize::from(wide));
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
        InvokePolymorphic { method, proto, .. } => in_pool("method", method.0, sizes.methods)
            .and(in_pool("prototype", proto.0, sizes.protos)),
        InvokeCustom { site, .. } => in_pool("call site", site.0, sizes.call_sites),
        _ => Ok(()),
    }
}

fn in_pool(what: &str, index: u32, size: u32) -> Result<(), Fault> {
    if index >= size {
        reject!("{what} index {index} is out of range: the pool has {size}");
    }
    Ok(())
}

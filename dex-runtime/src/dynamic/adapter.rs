//! The static method that a call site becomes. It hands its arguments to the core's `Sites`.
//!
//! Most box them. An access to a variable first tries a path with no boxing, which the compiler
//! reduces to a few checks and the access itself when the `VarHandle` is a constant.

use dex_format::ir::{Cond, Insn, InvokeKind, Num, Pc, Reg, UnOp};

use crate::Basic;
use crate::synthetic::Writer;

pub(super) const SITES: &str = "Ljava/lang/invoke/Sites;";
/// The operation whose result says whether it succeeded, as the core's `Variables` numbers it.
const COMPARE_AND_SET: i32 = 5;

/// Calls the method of `Sites` with this name, on the site, the receiver if there is one, and the
/// rest in an array.
pub(super) fn boxing(code: &mut Writer, name: &str, receiver: Option<&str>) {
    let packed = code.pack_arguments(usize::from(receiver.is_some()));
    let site = code.data(Reg(1));
    let args: Vec<Reg> = [site]
        .into_iter()
        .chain(receiver.map(|_| code.arguments[0].0))
        .chain([packed])
        .collect();
    let signature = format!(
        "(Ljava/lang/Object;{}[Ljava/lang/Object;)Ljava/lang/Object;",
        receiver.unwrap_or_default()
    );
    let result = code.call(InvokeKind::Static, (SITES, name, &signature), &args, Reg(0));
    code.leave_with_object(result);
}

/// The path with no boxing, for a shape that `Sites` has worked out. What follows it runs if the
/// handle does not fit.
pub(super) fn direct_access(code: &mut Writer, shape: i32, result: Basic) {
    let (operation, coordinates, is_reference) = (
        shape & 0xF,
        (shape >> 4 & 0xF) as usize,
        shape >> 8 == i32::from(b'L'),
    );
    let (handle, shape, zero) = (
        code.arguments[0].0,
        code.constant(Reg(0), shape),
        code.constant(Reg(1), 0),
    );
    let fits = code.call(
        InvokeKind::Static,
        (SITES, "fits", "(Ljava/lang/invoke/VarHandle;I)Z"),
        &[handle, shape],
        Reg(2),
    );
    let branch = code.here();
    code.insns.push(Insn::Nop);

    let given = code.arguments[1..].to_vec();
    let mut args = vec![handle, shape];
    args.extend((0..2).map(|index| {
        if index < coordinates {
            given[index].0
        } else {
            zero
        }
    }));
    for (index, dst) in [Reg(2), Reg(4)].into_iter().enumerate() {
        args.push(match given.get(coordinates + index) {
            Some(&(register, descriptor)) if is_reference || descriptor == "J" => register,
            None if is_reference => zero,
            operand => {
                let src = operand.map_or(zero, |operand| operand.0);
                code.insns.push(Insn::Unary {
                    op: UnOp::Convert(Num::Int, Num::Long),
                    dst,
                    src,
                });
                dst
            }
        });
    }
    let (name, operands, returned) = match (is_reference, operation) {
        (true, COMPARE_AND_SET) => ("compareAndSet", "Ljava/lang/Object;Ljava/lang/Object;", "Z"),
        (true, _) => (
            "reference",
            "Ljava/lang/Object;Ljava/lang/Object;",
            "Ljava/lang/Object;",
        ),
        (false, _) => ("primitive", "JJ", "J"),
    };
    let signature =
        format!("(Ljava/lang/invoke/VarHandle;ILjava/lang/Object;I{operands}){returned}");
    let value = code.call(InvokeKind::Static, (SITES, name, &signature), &args, Reg(0));
    if !is_reference && result != Basic::Long {
        code.insns.push(Insn::Unary {
            op: UnOp::Convert(Num::Long, Num::Int),
            dst: value,
            src: value,
        });
    }
    if result == Basic::Object {
        code.leave_with_object(value)
    } else {
        code.leave(value)
    }
    let target: Pc = code.here();
    code.insns[branch.index()] = Insn::IfZero {
        cond: Cond::Eq,
        a: fits,
        target,
    };
}

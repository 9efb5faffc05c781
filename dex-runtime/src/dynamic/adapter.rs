//! The static method that a call site becomes. It hands its arguments to the core's `Sites`.
//!
//! Most box them. An access to a variable first tries a path with no boxing, which the compiler
//! reduces to a few checks and the access itself when the `VarHandle` is a constant.

use dex_format::ir::{Cond, Insn, InvokeKind, Num, Reg, UnOp};

use crate::Basic;
use crate::generated::{MethodWriter, OBJECT};

pub(super) const SITES: &str = "Ljava/lang/invoke/Sites;";
pub(super) const VAR_HANDLE: &str = "Ljava/lang/invoke/VarHandle;";
/// The operation whose result says whether it succeeded, as the core's `Variables` numbers it.
const COMPARE_AND_SET: i32 = 5;

/// An access to a variable, as `Sites` packs it into an `int`.
#[derive(Clone, Copy)]
pub(super) struct AccessShape(pub i32);

impl AccessShape {
    fn operation(self) -> i32 {
        self.0 & 0xF
    }

    /// How many arguments say where the variable is.
    fn coordinates(self) -> usize {
        (self.0 >> 4 & 0xF) as usize
    }

    fn is_reference(self) -> bool {
        self.0 >> 8 == i32::from(b'L')
    }

    /// The name and signature of the method of `Sites` that makes the access.
    fn accessor(self) -> (&'static str, String) {
        let signature = |operand: &str, result: &str| {
            format!("({VAR_HANDLE}I{OBJECT}I{operand}{operand}){result}")
        };
        if !self.is_reference() {
            ("primitive", signature("J", "J"))
        } else if self.operation() == COMPARE_AND_SET {
            ("compareAndSet", signature(OBJECT, "Z"))
        } else {
            ("reference", signature(OBJECT, OBJECT))
        }
    }
}

/// Calls the method of `Sites` with this name, on the site, the receiver if there is one, and the
/// rest in an array.
pub(super) fn boxing(code: &mut MethodWriter, name: &str, receiver: Option<&str>) {
    let packed = code.pack_arguments(usize::from(receiver.is_some()));
    let site = code.data(Reg(1));
    let args = match receiver {
        Some(_) => vec![site, code.argument(0), packed],
        None => vec![site, packed],
    };
    let receiver = receiver.unwrap_or_default();
    let signature = format!("({OBJECT}{receiver}[{OBJECT}){OBJECT}");
    let result = code.call(InvokeKind::Static, (SITES, name, &signature), &args, Reg(0));
    code.leave_with_object(result);
}

/// The path with no boxing. What follows it runs if the handle does not fit the shape.
pub(super) fn direct_access(code: &mut MethodWriter, shape: AccessShape, result: Basic) {
    let handle = code.argument(0);
    let packed_shape = code.constant(Reg(0), shape.0);
    let zero = code.constant(Reg(1), 0);
    let test = (SITES, "fits", "(Ljava/lang/invoke/VarHandle;I)Z");
    let fits = code.call(InvokeKind::Static, test, &[handle, packed_shape], Reg(2));
    // This becomes the branch, once its target is known.
    let branch = code.here();
    code.insns.push(Insn::Nop);

    // An accessor takes two coordinates and two operands, with zero for any that is not used.
    let mut args = vec![handle, packed_shape, zero, zero];
    for index in 0..shape.coordinates().min(2) {
        args[2 + index] = code.argument(1 + index);
    }
    for (index, pair) in [Reg(2), Reg(4)].into_iter().enumerate() {
        let given = code.arguments.get(1 + shape.coordinates() + index);
        let (operand, descriptor) = given.copied().unwrap_or((zero, "I"));
        if shape.is_reference() || descriptor == "J" {
            args.push(operand);
        } else {
            convert(code, Num::Int, operand, Num::Long, pair);
            args.push(pair);
        }
    }
    let (name, signature) = shape.accessor();
    let value = code.call(InvokeKind::Static, (SITES, name, &signature), &args, Reg(0));
    if !shape.is_reference() && result != Basic::Long {
        convert(code, Num::Long, value, Num::Int, value);
    }
    if result == Basic::Object {
        code.leave_with_object(value);
    } else {
        code.leave(value);
    }

    code.insns[branch.index()] = Insn::IfZero {
        cond: Cond::Eq,
        a: fits,
        target: code.here(),
    };
}

fn convert(code: &mut MethodWriter, from: Num, src: Reg, to: Num, dst: Reg) {
    let op = UnOp::Convert(from, to);
    code.insns.push(Insn::Unary { op, dst, src });
}

//! The static method that a call site becomes. It hands its arguments to the core's `Sites`.
//!
//! Most box them. An access to a variable first tries a path with no boxing, which the compiler
//! reduces to a few checks and the access itself when the `VarHandle` is a constant.

use dex_format::assembler::NamedMethod;
use dex_format::ir::{Cond, InvokeKind, Reg, Width};

use crate::Basic;
use crate::generated::OBJECT;
use crate::generated::bodies::{self, SyntheticBody};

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
pub(super) fn boxing(code: &mut SyntheticBody, name: &str, receiver: Option<&str>) {
    let packed = bodies::pack_arguments(code, usize::from(receiver.is_some()));
    let site = bodies::load_data(code, Reg(1));
    let args = match receiver {
        Some(_) => vec![site, code.arguments[0], packed],
        None => vec![site, packed],
    };
    let receiver = receiver.unwrap_or_default();
    let signature = format!("({OBJECT}{receiver}[{OBJECT}){OBJECT}");
    let general_path = NamedMethod::new(SITES, name, &signature);
    let result = code.call(InvokeKind::Static, general_path, &args, Reg(0));
    bodies::leave_with_object(code, result);
}

/// The path with no boxing. What follows it runs if the handle does not fit the shape.
pub(super) fn direct_access(code: &mut SyntheticBody, shape: AccessShape, result: Basic) {
    let handle = code.arguments[0];
    let packed_shape = code.int(shape.0, Reg(0));
    let zero = code.int(0, Reg(1));
    let test = NamedMethod::new(SITES, "fits", "(Ljava/lang/invoke/VarHandle;I)Z");
    let fits = code.call(InvokeKind::Static, test, &[handle, packed_shape], Reg(2));
    let misfit = code.branch_zero(Cond::Eq, fits.reg);

    // An accessor takes two coordinates and two operands, with zero for any that is not used.
    let mut args = vec![handle, packed_shape, zero, zero];
    let coordinates = shape.coordinates().min(2);
    args[2..][..coordinates].copy_from_slice(&code.arguments[1..][..coordinates]);
    for (index, pair) in [Reg(2), Reg(4)].into_iter().enumerate() {
        let given = code.arguments.get(1 + shape.coordinates() + index);
        let operand = given.copied().unwrap_or(zero);
        if shape.is_reference() || operand.width == Width::Wide {
            args.push(operand);
        } else {
            args.push(code.convert(operand, "I", "J", pair));
        }
    }
    let (name, signature) = shape.accessor();
    let accessor = NamedMethod::new(SITES, name, &signature);
    let mut value = code.call(InvokeKind::Static, accessor, &args, Reg(0));
    if !shape.is_reference() && result != Basic::Long {
        value = code.convert(value, "J", "I", value.reg);
    }
    if result == Basic::Object {
        bodies::leave_with_object(code, value);
    } else {
        bodies::leave(code, value);
    }
    code.bind(misfit);
}

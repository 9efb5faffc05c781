//! The static method that a call site becomes. The core's `Sites` finds the method handle that the
//! call comes to. The adapter calls that handle's code or, while it has none, boxes the arguments.
//!
//! An access to a variable first tries a path that needs no handle, and so is cheap from the first
//! use. The compiler reduces it to a few checks and the access itself.

use dex_format::assembler::{NamedMethod, SizedReg};
use dex_format::ir::{Cond, Insn, InvokeKind, Reg, Width};

use super::invoker;
use crate::Basic;
use crate::generated::OBJECT;
use crate::generated::bodies::{self, SyntheticBody};

pub(super) const SITES: &str = "Ljava/lang/invoke/Sites;";
pub(super) const VAR_HANDLE: &str = "Ljava/lang/invoke/VarHandle;";
const METHOD_HANDLE: &str = "Ljava/lang/invoke/MethodHandle;";
const FLOAT: &str = "Ljava/lang/Float;";
const DOUBLE: &str = "Ljava/lang/Double;";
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

    /// That of the variable's type.
    fn letter(self) -> u8 {
        (self.0 >> 8) as u8
    }

    fn is_reference(self) -> bool {
        self.letter() == b'L'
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

fn call_static(
    code: &mut SyntheticBody,
    method: [&str; 3],
    args: &[SizedReg],
    dst: Reg,
) -> SizedReg {
    let [class, name, signature] = method;
    code.call(
        InvokeKind::Static,
        NamedMethod::new(class, name, signature),
        args,
        dst,
    )
}

/// Calls the handle that the method `finder` of `Sites` gives for the site, and for the receiver if
/// there is one.
pub(super) fn call_handle(
    code: &mut SyntheticBody,
    finder: &str,
    receiver: Option<&str>,
    calls_code: bool,
) {
    let first = usize::from(receiver.is_some());
    let site = bodies::load_data(code, Reg(6));
    let signature = format!("({OBJECT}{}){METHOD_HANDLE}", receiver.unwrap_or_default());
    let args = [&[site], &code.arguments[..first]].concat();
    let handle = call_static(code, [SITES, finder, &signature], &args, Reg(7));

    if calls_code && code.arguments.len() - first <= invoker::MAX_PARAMETERS {
        let signature = format!("({OBJECT}{METHOD_HANDLE}){OBJECT}");
        let found = call_static(
            code,
            [SITES, "invoker", &signature],
            &[site, handle],
            Reg(0),
        );
        let has_none = code.branch_zero(Cond::Eq, found.reg);
        let letters = invoker::letters(code.signature);
        let args = [&[found], &code.arguments[first..]].concat();
        invoker::call_and_leave(code, &letters[first..], &args);
        code.bind(has_none);
    }

    let packed = bodies::pack_arguments(code, first);
    let signature = format!("({OBJECT}{METHOD_HANDLE}[{OBJECT}){OBJECT}");
    let result = call_static(
        code,
        [SITES, "run", &signature],
        &[site, handle, packed],
        Reg(0),
    );
    bodies::leave_with_object(code, result);
}

/// Replaces the receiver by the site's own reference to it, if it is the first that the site saw.
/// That reference is a constant to the compiler, which leaves out the other way until it is taken.
pub(super) fn prefer_first_variable(code: &mut SyntheticBody) {
    let handle = code.arguments[0];
    let site = bodies::load_data(code, Reg(0));
    let signature = format!("({OBJECT}{VAR_HANDLE}){VAR_HANDLE}");
    let first = call_static(
        code,
        [SITES, "firstVariable", &signature],
        &[site, handle],
        Reg(0),
    );
    let differs = code.branch(Cond::Ne, first.reg, handle.reg);
    code.emit(Insn::Move {
        width: Width::Object,
        dst: handle.reg,
        src: first.reg,
    });
    code.bind(differs);
}

/// A primitive with this letter as the bits of a `long`.
fn to_bits(code: &mut SyntheticBody, value: SizedReg, letter: u8, dst: Reg) -> SizedReg {
    let narrow = match letter {
        b'J' => return value,
        b'D' => return call_static(code, [DOUBLE, "doubleToRawLongBits", "(D)J"], &[value], dst),
        b'F' => call_static(code, [FLOAT, "floatToRawIntBits", "(F)I"], &[value], dst),
        _ => value,
    };
    code.convert(narrow, "I", "J", dst)
}

fn from_bits(code: &mut SyntheticBody, bits: SizedReg, ty: Basic) -> SizedReg {
    let dst = bits.reg;
    match ty {
        Basic::Long => bits,
        Basic::Double => call_static(code, [DOUBLE, "longBitsToDouble", "(J)D"], &[bits], dst),
        Basic::Float => {
            let narrow = code.convert(bits, "J", "I", dst);
            call_static(code, [FLOAT, "intBitsToFloat", "(I)F"], &[narrow], dst)
        }
        _ => code.convert(bits, "J", "I", dst),
    }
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
        let given = code.arguments.get(1 + shape.coordinates() + index).copied();
        args.push(match given {
            _ if shape.is_reference() => given.unwrap_or(zero),
            Some(operand) => to_bits(code, operand, shape.letter(), pair),
            None => to_bits(code, zero, b'I', pair),
        });
    }
    let (name, signature) = shape.accessor();
    let accessor = NamedMethod::new(SITES, name, &signature);
    let mut value = code.call(InvokeKind::Static, accessor, &args, Reg(0));
    if !shape.is_reference() {
        value = from_bits(code, value, result);
    }
    if result == Basic::Object {
        bodies::leave_with_object(code, value);
    } else {
        bodies::leave(code, value);
    }
    code.bind(misfit);
}

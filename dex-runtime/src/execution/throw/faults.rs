//! The exceptions that instructions themselves throw. Their messages are here, and nowhere else.

use dex_format::descriptor::pretty_method;
use dex_format::ir::{Insn, InvokeKind, Pc};
use dex_format::unit::{FieldIdx, MethodIdx};

use crate::class::resolve::kind_name;
use crate::execution::throw;
use crate::{ClassRef, MethodRef, Ref, Thread, Thrown};

const NULL_POINTER: &str = "java/lang/NullPointerException";

/// Throws `ArrayIndexOutOfBoundsException`.
#[cold]
pub fn out_of_bounds(thread: &Thread, length: u32, index: i32) -> Thrown {
    let message = format!("length={length}; index={index}");
    throw::new(thread, "java/lang/ArrayIndexOutOfBoundsException", message)
}

/// Throws `ArithmeticException`.
#[cold]
pub fn divide_by_zero(thread: &Thread) -> Thrown {
    throw::new(thread, "java/lang/ArithmeticException", "divide by zero")
}

/// Throws `ClassCastException`.
#[cold]
pub fn bad_cast(thread: &Thread, object: Ref, class: ClassRef) -> Thrown {
    let found = thread.memory.class_of(object).pretty_name();
    let message = format!("{found} cannot be cast to {}", class.pretty_name());
    throw::new(thread, "java/lang/ClassCastException", message)
}

/// Throws `ArrayStoreException`.
#[cold]
pub fn bad_store(thread: &Thread, array: Ref, value: Ref) -> Thrown {
    let value = thread.memory.class_of(value).pretty_name();
    let array = thread.memory.class_of(array).pretty_name();
    let message = format!("{value} cannot be stored in an array of type {array}");
    throw::new(thread, "java/lang/ArrayStoreException", message)
}

/// Throws the `NullPointerException` of the instruction at `pc`.
#[cold]
pub fn null_dereference(thread: &Thread, method: MethodRef, pc: Pc) -> Thrown {
    match null_message(method, pc) {
        Some(message) => throw::new(thread, NULL_POINTER, message),
        None => throw::bare(thread, NULL_POINTER),
    }
}

fn null_message(method: MethodRef, pc: Pc) -> Option<String> {
    let text = match method.verified_body()?.code.insns[pc.index()] {
        Insn::ArrayLength { .. } => "Attempt to get length of null array",
        Insn::ArrayGet { .. } => "Attempt to read from null array",
        Insn::ArrayPut { .. } => "Attempt to write to null array",
        Insn::FillArrayData { .. } => "null array in FILL_ARRAY_DATA",
        Insn::MonitorEnter { .. } | Insn::MonitorExit { .. } => {
            "Attempt to do a synchronize operation on a null object"
        }
        Insn::InstanceGet { field, .. } => return null_field_message(method, field, false),
        Insn::InstancePut { field, .. } => return null_field_message(method, field, true),
        Insn::Invoke {
            kind,
            method: callee,
            ..
        } => return null_call_message(method, callee, kind),
        Insn::InvokePolymorphic { method: callee, .. } => {
            return null_call_message(method, callee, InvokeKind::Virtual);
        }
        _ => return None,
    };
    Some(text.into())
}

fn null_field_message(user: MethodRef, index: FieldIdx, writes: bool) -> Option<String> {
    let verb = if writes { "write to" } else { "read from" };
    let field = user.resolved_field(index, false, writes)?.pretty_name();
    let user = user.pretty_name();
    Some(format!(
        "Attempt to {verb} field '{field}' on a null object reference in method '{user}'"
    ))
}

fn null_call_message(user: MethodRef, index: MethodIdx, kind: InvokeKind) -> Option<String> {
    let unit = &user.pool().unit;
    let named = unit.method(index).ok()?;
    let class = unit.type_descriptor(named.class).ok()?;
    let name = pretty_method(class, named.name, named.signature);
    let kind = kind_name(kind);
    Some(format!(
        "Attempt to invoke {kind} method '{name}' on a null object reference"
    ))
}

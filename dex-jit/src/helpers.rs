//! What compiled code calls when it may collect or throw: the slow paths of its operations, and
//! methods that are not compiled. Each does what the interpreter would, through the same runtime
//! functions.

use std::ops::ControlFlow;

use dex_format::ir::Insn;
use dex_runtime::compiled::Outcome;
use dex_runtime::{ClassId, JResult, MethodRef, Thread, Thrown, Value};

use crate::ssa::{Fault, Op};

/// A slow path. It takes up to two operands.
pub type Helper = fn(&Thread, Value, Value) -> JResult<Value>;

/// The slots of the transfer area that hold the helper and its operands, and afterwards its status
/// and result.
pub const HELPER_SLOT: usize = 0;
pub const FIRST_OPERAND_SLOT: usize = 1;
pub const STATUS_SLOT: usize = 0;
pub const RESULT_SLOT: usize = 1;

fn class(thread: &Thread, id: Value) -> dex_runtime::ClassRef {
    thread.memory.class(ClassId(id.0 as u32))
}

/// The slow path of a safepoint other than a call. Its operands are the node's class, if it has
/// one, and its arguments.
pub fn of(op: Op) -> Helper {
    match op {
        Op::Poll => |t, _, _| t.poll().map(Value::from),
        Op::StackCheck => |t, _, _| t.answer_stack_check().map(Value::from),
        Op::New(_) => |t, id, _| t.allocate_instance(class(t, id)).map(Value::from),
        Op::NewArray(_) => |t, id, length| {
            t.allocate_array(class(t, id), length.int())
                .map(Value::from)
        },
        Op::Initialise(_) => |t, id, _| t.ensure_initialised(class(t, id)).map(Value::from),
        Op::Mirror => |t, id, _| t.mirror(class(t, id)).map(Value::from),
        Op::MonitorEnter => |t, object, _| t.monitor_enter(object.object()).map(Value::from),
        Op::MonitorExit => |t, object, _| t.monitor_exit(object.object()).map(Value::from),
        Op::Raise(Fault::Null) => |t, _, _| Err(null_dereference(t)),
        Op::Raise(Fault::Bounds) => |t, array, index| match array.object() {
            array if array.is_null() => Err(null_dereference(t)),
            array => Err(t.out_of_bounds(t.memory.length(array), index.int())),
        },
        Op::Raise(Fault::Divide) => |t, _, _| Err(t.divide_by_zero()),
        Op::Raise(Fault::Cast) => |t, object, id| Err(t.bad_cast(object.object(), class(t, id))),
        Op::Raise(Fault::Store) => {
            |t, array, value| Err(t.bad_store(array.object(), value.object()))
        }
        Op::Raise(Fault::Fill) => |t, array, _| match instruction(t) {
            (_, Insn::FillArrayData { data, .. }) => {
                t.fill_array(array.object(), data).map(Value::from)
            }
            (_, other) => unreachable!("{other:?} has no table"),
        },
        Op::Intern(_) => |t, _, _| match instruction(t) {
            (method, &Insn::ConstString { string, .. }) => Ok(t
                .resolve_string(method.pool(), string)?
                .get(t.memory)
                .into()),
            (_, other) => unreachable!("{other:?} has no string"),
        },
        other => unreachable!("{other:?} has no slow path"),
    }
}

/// The instruction that the innermost compiled frame is at.
fn position(thread: &Thread) -> (MethodRef, dex_format::ir::Pc) {
    let mut innermost = None;
    thread.walk_stack(|at| {
        innermost = at.pc.map(|pc| (at.method, pc));
        ControlFlow::Break(())
    });
    innermost.expect("compiled code has called")
}

fn instruction(thread: &Thread) -> (MethodRef, &'static Insn) {
    let (method, pc) = position(thread);
    (
        method,
        &method
            .verified_body()
            .expect("a method that runs is verified")
            .code
            .insns[pc.index()],
    )
}

fn null_dereference(thread: &Thread) -> Thrown {
    let (method, pc) = position(thread);
    thread.null_dereference(method, pc)
}

/// Runs the helper in the transfer area, and leaves its outcome there.
///
/// # Safety
///
/// Only the helper stub may call it.
pub unsafe extern "C" fn run(thread: &Thread, stub_frame: usize) {
    let slots = thread.transfer();
    let (a, b) = (
        slots[FIRST_OPERAND_SLOT].get(),
        slots[FIRST_OPERAND_SLOT + 1].get(),
    );
    // SAFETY: compiled code has put the address of a `Helper` there, and the frame is the stub's.
    let outcome = Outcome::from(unsafe {
        let helper = std::mem::transmute::<usize, Helper>(slots[HELPER_SLOT].get().0 as usize);
        thread.from_compiled(stub_frame, || helper(thread, a, b))
    });
    slots[STATUS_SLOT].set(Value(outcome.status));
    slots[RESULT_SLOT].set(outcome.value);
}

/// Runs `work` on a copy of the arguments in the transfer area.
#[inline]
fn with_arguments<T>(thread: &Thread, method: MethodRef, work: impl FnOnce(&[Value]) -> T) -> T {
    let slots = &thread.transfer()[..method.parameters().len()];
    let (mut few, mut many) = ([Value(0); 8], Vec::new());
    let copy = few.get_mut(..slots.len()).unwrap_or_else(|| {
        many.resize(slots.len(), Value(0));
        &mut many
    });
    // A word at a time, as they have just been stored: a wider load would wait for those stores to
    // finish.
    copy.iter_mut()
        .zip(slots)
        .for_each(|(value, slot)| *value = std::hint::black_box(slot.get()));
    work(copy)
}

/// Calls a method that had no compiled code.
///
/// # Safety
///
/// Only the bridge may call it.
pub unsafe extern "C" fn call(thread: &Thread, stub_frame: usize, method: MethodRef) -> Outcome {
    let work = || with_arguments(thread, method, |args| thread.invoke(method, args));
    // SAFETY: the frame is the bridge's.
    unsafe { thread.from_compiled(stub_frame, work) }.into()
}

/// Calls an interface method for which the receiver's class had no entry.
///
/// # Safety
///
/// Only the stub for that case may call it.
pub unsafe extern "C" fn call_interface(
    thread: &Thread,
    stub_frame: usize,
    method: MethodRef,
) -> Outcome {
    let work = || with_arguments(thread, method, |args| thread.call_virtual(method, args));
    // SAFETY: the frame is the stub's.
    unsafe { thread.from_compiled(stub_frame, work) }.into()
}

//! The slow paths of compiled operations, which may collect or throw. Each does what the
//! interpreter would, through the same runtime functions.

use std::ops::ControlFlow;
use std::sync::atomic::{Ordering, fence};

use dex_format::ir::{Insn, Pc};
use dex_runtime::class::{init, mirror, resolve};
use dex_runtime::execution::compiled::Outcome;
use dex_runtime::execution::throw;
use dex_runtime::heap::allocate;
use dex_runtime::object::{arrays, monitor};
use dex_runtime::{ClassId, ClassRef, JResult, MethodRef, Thread, Thrown, Value};

use crate::ssa::{Fault, Op};

/// It takes up to two operands: its node's class, if that has one, and then the node's arguments.
pub type SlowPath = fn(&Thread, Value, Value) -> JResult<Value>;

// The slots of the transfer area on the way to a slow path.
pub const FUNCTION_SLOT: usize = 0;
const FIRST_OPERAND_SLOT: usize = FUNCTION_SLOT + 1;
// The same slots on the way back.
pub const STATUS_SLOT: usize = 0;
pub const RESULT_SLOT: usize = 1;

/// Runs the slow path in the transfer area, and leaves its outcome there.
///
/// # Safety
///
/// Only the stub for slow paths may call it.
pub unsafe extern "C" fn run(thread: &Thread, stub_frame: usize) {
    monitor::release_kept(thread);
    let slots = thread.transfer();
    let address = slots[FUNCTION_SLOT].get().0 as usize;
    let first = slots[FIRST_OPERAND_SLOT].get();
    let second = slots[FIRST_OPERAND_SLOT + 1].get();
    // SAFETY: compiled code has put the address of a `SlowPath` there.
    let slow_path = unsafe { std::mem::transmute::<usize, SlowPath>(address) };
    // SAFETY: the frame is the stub's.
    let result = unsafe { thread.from_compiled(stub_frame, || slow_path(thread, first, second)) };
    let outcome = Outcome::from(result);
    slots[STATUS_SLOT].set(Value(outcome.status));
    slots[RESULT_SLOT].set(outcome.value);
}

/// The slow path of a safepoint other than a call.
pub fn of(op: Op) -> SlowPath {
    match op {
        Op::Poll => |thread, _, _| thread.poll().map(Value::from),
        Op::StackCheck => |thread, _, _| thread.answer_stack_check().map(Value::from),
        Op::New(_) => {
            |thread, id, _| allocate::instance(thread, class(thread, id)).map(Value::from)
        }
        Op::NewArray(_) => |thread, id, length| {
            let array = allocate::array(thread, class(thread, id), length.int())?;
            Ok(array.into())
        },
        Op::NewArrayOf => |thread, id, length| {
            let array = arrays::of_component(thread, class(thread, id), length.int())?;
            Ok(array.into())
        },
        Op::Clone => {
            |thread, object, _| allocate::copy_of(thread, object.object()).map(Value::from)
        }
        Op::Box(_) => new_box,
        Op::Initialise(_) => |thread, id, _| {
            let class = class(thread, id);
            init::ensure_initialised(thread, class).map(Value::from)
        },
        Op::Mirror => |thread, id, _| mirror::of(thread, class(thread, id)).map(Value::from),
        Op::MonitorEnter | Op::ResumeLock => {
            |thread, lock, _| monitor::enter_slowly(thread, lock.object()).map(Value::from)
        }
        Op::MonitorExit | Op::KeepLock => {
            |thread, lock, _| monitor::exit_slowly(thread, lock.object()).map(Value::from)
        }
        // Every slow path starts by doing that.
        Op::ReleaseKept => |_, _, _| Ok(Value::VOID),
        Op::Intern(_) => intern,
        Op::Raise(fault) => raising(fault),
        other => unreachable!("{other:?} has no slow path"),
    }
}

/// The value is one for which no box is shared.
fn new_box(thread: &Thread, id: Value, value: Value) -> JResult<Value> {
    let class = class(thread, id);
    let object = allocate::instance(thread, class)?;
    let field = class.field_named("value").expect("the core declares it");
    thread.memory.set_field(object, field, value);
    fence(Ordering::Release);
    Ok(object.into())
}

fn raising(fault: Fault) -> SlowPath {
    match fault {
        Fault::Null => |thread, _, _| Err(null_dereference(thread)),
        Fault::Bounds => bad_index,
        Fault::Divide => |thread, _, _| Err(throw::divide_by_zero(thread)),
        Fault::Cast => {
            |thread, object, id| Err(throw::bad_cast(thread, object.object(), class(thread, id)))
        }
        Fault::Store => {
            |thread, array, value| Err(throw::bad_store(thread, array.object(), value.object()))
        }
        Fault::Fill => fill_short_array,
    }
}

/// A bounds check is also the array's null check, so either may have failed.
fn bad_index(thread: &Thread, array: Value, index: Value) -> JResult<Value> {
    let array = array.object();
    if array.is_null() {
        return Err(null_dereference(thread));
    }
    Err(throw::out_of_bounds(
        thread,
        thread.memory.length(array),
        index.int(),
    ))
}

/// Trying the fill throws what the interpreter would.
fn fill_short_array(thread: &Thread, array: Value, _: Value) -> JResult<Value> {
    let (method, pc) = position(thread);
    match instruction(method, pc) {
        Insn::FillArrayData { data, .. } => {
            arrays::fill(thread, array.object(), data).map(Value::from)
        }
        other => unreachable!("{other:?} has no table"),
    }
}

fn intern(thread: &Thread, _: Value, _: Value) -> JResult<Value> {
    let (method, pc) = position(thread);
    match instruction(method, pc) {
        &Insn::ConstString { string, .. } => {
            let cell = resolve::string(thread, method.pool(), string)?;
            Ok(cell.get(thread.memory).into())
        }
        other => unreachable!("{other:?} has no string"),
    }
}

fn null_dereference(thread: &Thread) -> Thrown {
    let (method, pc) = position(thread);
    throw::null_dereference(thread, method, pc)
}

fn class(thread: &Thread, id: Value) -> ClassRef {
    thread.memory.class(ClassId(id.0 as u32))
}

/// The instruction that the innermost compiled frame is at.
fn position(thread: &Thread) -> (MethodRef, Pc) {
    let mut innermost = None;
    thread.walk_stack(|frame| {
        innermost = frame.pc.map(|pc| (frame.method, pc));
        ControlFlow::Break(())
    });
    innermost.expect("compiled code has called")
}

fn instruction(method: MethodRef, pc: Pc) -> &'static Insn {
    let body = method
        .verified_body()
        .expect("a running method is verified");
    &body.code.insns[pc.index()]
}

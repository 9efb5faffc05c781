//! The slow path of an operation: the runtime's full step, whose answers are left in the operation
//! for next time.

use std::sync::atomic::{Ordering, fence};

use dex_format::ir::{Insn, Reg};
use dex_runtime::class::CallTarget;
use dex_runtime::execution::step::{Step, StepFrame};
use dex_runtime::{Basic, FieldRef, Memory, Ref, Thread, Value};

use crate::frame::Cursor;
use crate::slow::{self, Transition};

impl StepFrame for Cursor {
    fn get(&self, register: Reg) -> Value {
        Cursor::get(*self, register.0)
    }

    fn set(&self, register: Reg, value: Value) {
        Cursor::set(*self, register.0, value);
    }

    fn remember(&self, answer: u32) {
        self.op().remember(answer);
    }

    fn remember_field(&self, field: FieldRef) {
        if field.is_volatile() {
            self.op().remember_volatile(field.offset);
        } else {
            self.op().remember(field.offset);
        }
    }

    fn remember_call(&self, target: CallTarget) {
        self.call_site().remember(target);
    }
}

/// The instruction at the cursor, which is noted in its frame.
pub fn at(thread: &Thread, cursor: Cursor) -> Step<'_, Cursor> {
    cursor.save();
    let prepared = cursor.prepared();
    Step {
        thread,
        frame: cursor,
        method: prepared.method,
        body: prepared.body,
        pc: cursor.pc(),
    }
}

/// Runs the instruction at the cursor in full.
pub fn step(thread: &Thread, cursor: Cursor) -> Transition {
    let step = at(thread, cursor);
    let guarded = step.check_guards();
    match step.insn() {
        // A return has no edge to the method's handlers.
        &Insn::Return { src, .. } => {
            let result = guarded.map(|()| cursor.get(src.0));
            cursor.pop(thread);
            Transition::Popped(cursor, result)
        }
        _ if guarded.is_err() => Transition::Throw(cursor),
        Insn::Invoke { .. } | Insn::InvokePolymorphic { .. } | Insn::InvokeCustom { .. } => {
            match step.callee() {
                Ok(callee) => slow::call(thread, cursor, callee),
                Err(_) => Transition::Throw(cursor),
            }
        }
        _ => Transition::after(cursor, step.run().map(|next| cursor.at(next))),
    }
}

/// Runs an access of a field, if that has been resolved to a volatile one, and says whether it did.
/// The object of a static field is null.
#[inline(never)]
pub fn try_volatile(memory: Memory, cursor: Cursor, object: Ref) -> bool {
    let Some(offset) = cursor.op().volatile_offset() else {
        return false;
    };
    match *cursor.insn() {
        Insn::InstanceGet { access, dst, .. } | Insn::StaticGet { access, dst, .. } => {
            // SAFETY: the offset is that of the resolved field. The verifier has checked the class
            // of the object, and the type.
            let value = unsafe { memory.load(object, offset, Basic::moved_by(access)) };
            fence(Ordering::Acquire);
            cursor.set(dst.0, value);
        }
        Insn::InstancePut { access, src, .. } | Insn::StaticPut { access, src, .. } => {
            fence(Ordering::Release);
            // SAFETY: as for the load.
            unsafe { memory.store(object, offset, Basic::moved_by(access), cursor.get(src.0)) };
            fence(Ordering::SeqCst);
        }
        _ => return false,
    }
    true
}

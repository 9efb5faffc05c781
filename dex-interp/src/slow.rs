//! What the dispatch loop leaves aside: catching, natives, and the moves to compiled code.

use std::sync::atomic::Ordering::Relaxed;

use dex_runtime::execution::compiled::{self, LoopEntry, LoopOutcome, MethodEntry};
use dex_runtime::execution::engine::Tiering;
use dex_runtime::{JResult, MethodRef, Thread, Thrown, Value, natives};
use smallvec::SmallVec;

use crate::frame::Cursor;
use crate::prepare::Prepared;
use crate::step;

/// What happens next.
pub enum Transition {
    /// The operation at the cursor runs.
    Run(Cursor),
    /// The operation at the cursor has thrown.
    Throw(Cursor),
    /// The cursor's frame has been popped, with this outcome.
    Popped(Cursor, JResult<Value>),
    /// The cursor's frame has just been pushed for a call.
    Enter(Cursor),
}

impl Transition {
    /// Goes on where `outcome` says, or else throws at `cursor`.
    pub fn after(cursor: Cursor, outcome: JResult<Cursor>) -> Transition {
        match outcome {
            Ok(next) => Transition::Run(next),
            Err(_) => Transition::Throw(cursor),
        }
    }
}

/// Hands the outcome of a call to the interpreted frame that made it, which is the top one.
pub fn return_to_top(thread: &Thread, result: JResult<Value>) -> Transition {
    let cursor = Cursor::top(thread);
    Transition::after(cursor, result.map(|value| cursor.complete(value)))
}

/// Goes to the handler of the pending exception in the cursor's frame, or pops the frame.
pub fn catch(thread: &Thread, cursor: Cursor) -> Transition {
    let Some(handler) = step::at(thread, cursor).catch() else {
        cursor.pop(thread);
        return Transition::Popped(cursor, Err(Thrown));
    };
    let next = cursor.at(handler);
    // A handler that closes a loop counts as a back edge.
    let goes_forwards = handler > cursor.pc();
    if goes_forwards || thread.vm.tiering.get().is_none() {
        return Transition::Run(next);
    }
    next.prepared().method.countdown.fetch_sub(1, Relaxed);
    back_edge(thread, next)
}

/// The policy, if the countdown of the cursor's method has ended.
fn hot(thread: &Thread, cursor: Cursor) -> Option<&dyn Tiering> {
    let policy = thread.vm.tiering.get()?;
    let is_hot = cursor.prepared().method.countdown.load(Relaxed) <= 0;
    is_hot.then_some(&**policy)
}

/// At the start of a method: answers a poll, and moves to compiled code if the method has just got
/// some.
#[cold]
pub fn enter(thread: &Thread, cursor: Cursor) -> Transition {
    let prepared = cursor.prepared();
    let method = prepared.method;
    if let Some(policy) = hot(thread, cursor) {
        policy.method_is_hot(thread, method);
    }
    if thread.poll().is_err() {
        return Transition::Throw(cursor);
    }
    let Some(entry) = method.compiled() else {
        return Transition::Run(cursor);
    };
    let mut register = prepared.first_argument;
    for (slot, ty) in thread.transfer().iter().zip(method.parameters()) {
        slot.set(cursor.get(register as u16));
        register += 1 + usize::from(ty.is_wide());
    }
    cursor.pop(thread);
    Transition::Popped(cursor, compiled::call(thread, entry))
}

/// The best code for the loop at the cursor, if its method's countdown has ended.
fn loop_code(thread: &Thread, cursor: Cursor) -> Option<LoopEntry> {
    let method = cursor.prepared().method;
    let header = cursor.pc();
    let Some(optimised) = hot(thread, cursor)?.loop_is_hot(thread, method, header) else {
        return method.baseline()?.loop_entry(header);
    };
    thread.vm.stats.osr_entries.bump();
    Some(optimised)
}

/// At the target of a back edge: answers a poll, and moves to compiled code if the loop has some.
#[cold]
pub fn back_edge(thread: &Thread, cursor: Cursor) -> Transition {
    cursor.save();
    let entry = loop_code(thread, cursor);
    if thread.poll().is_err() {
        return Transition::Throw(cursor);
    }
    let Some(entry) = entry else {
        return Transition::Run(cursor);
    };
    cursor.pop(thread);
    // SAFETY: the entry is that of the loop at the cursor, whose frame has just been popped.
    let exit = unsafe { compiled::enter_loop(thread, entry, cursor.registers()) };
    match exit {
        LoopOutcome::Finished(result) => Transition::Popped(cursor, result),
        LoopOutcome::Deoptimised { frames, throwing } => {
            match Cursor::push_resumed(thread, &frames) {
                // The outermost frame is where the popped one was, so the loop that ran it still
                // knows its end.
                Ok(resumed) if throwing => Transition::Throw(resumed.innermost),
                Ok(resumed) => Transition::Run(resumed.innermost),
                Err(thrown) => Transition::Popped(cursor, Err(thrown)),
            }
        }
    }
}

/// Makes the call at the cursor, which has been noted in its frame.
#[inline(never)]
pub fn call_compiled(thread: &Thread, cursor: Cursor, entry: MethodEntry) -> JResult<Value> {
    for (slot, argument) in thread.transfer().iter().zip(&cursor.call_site().arguments) {
        slot.set(cursor.get(argument.from));
    }
    compiled::call(thread, entry)
}

/// Calls a method that is compiled, native, or not yet prepared.
pub fn call(thread: &Thread, cursor: Cursor, method: MethodRef) -> Transition {
    cursor.save();
    let result = match method.compiled() {
        None if method.is_native() => {
            let mut arguments = SmallVec::<[Value; 8]>::new();
            for argument in &cursor.call_site().arguments {
                arguments.push(cursor.get(argument.from));
            }
            natives::call(thread, method, &arguments)
        }
        None => {
            // Preparing may move objects, so the arguments are read only afterwards.
            let Ok(prepared) = Prepared::make(thread, method) else {
                return Transition::Throw(cursor);
            };
            return match cursor.push_callee(thread, prepared) {
                Ok(callee) => Transition::Enter(callee),
                Err(_) => Transition::Throw(cursor),
            };
        }
        Some(entry) => call_compiled(thread, cursor, entry),
    };
    Transition::after(cursor, result.map(|value| cursor.complete(value)))
}

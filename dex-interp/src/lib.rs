//! The interpreter of dexlift.
//!
//! On its first call a method is translated to fixed-size operations, one for each instruction
//! (`op`, `prepare`). `execute` runs their fast paths, with no native recursion between interpreted
//! methods. Whatever needs resolving or throws goes to `step`, which then leaves the answer in the
//! operation for next time. `slow` catches exceptions, and calls natives and compiled code.
//!
//! This crate is internal to dexlift: its items may change in any release.
#![doc(hidden)]

mod execute;
mod frame;
mod op;
mod prepare;
mod slow;
mod step;

use dex_format::ir::Pc;
use dex_runtime::execution::call;
use dex_runtime::execution::compiled::ResumeFrame;
use dex_runtime::{JResult, MethodRef, Thread, Value};

use crate::frame::Cursor;
use crate::prepare::Prepared;
use crate::slow::Transition;

/// The interpreter. It gathers profiles, and counts calls and back edges, only in a VM that has a
/// tiering policy.
pub struct ProfilingInterpreter;

fn run(thread: &Thread, bottom: Cursor, start: Transition) -> JResult<Value> {
    if thread.vm.tiering.get().is_some() {
        execute::run::<true>(thread, bottom, start)
    } else {
        execute::run::<false>(thread, bottom, start)
    }
}

impl dex_runtime::execution::engine::Interpreter for ProfilingInterpreter {
    fn call(&self, thread: &Thread, method: MethodRef, args: &[Value]) -> JResult<Value> {
        let cursor = match Prepared::of(method) {
            Some(prepared) => Cursor::push_call(thread, prepared, args)?,
            None => {
                let (prepared, args) =
                    call::holding(thread, method, args, || Prepared::make(thread, method))?;
                Cursor::push_call(thread, prepared, &args)?
            }
        };
        run(thread, cursor, Transition::Enter(cursor))
    }

    fn resume(&self, thread: &Thread, frames: &[ResumeFrame], throwing: bool) -> JResult<Value> {
        let resumed = Cursor::push_resumed(thread, frames)?;
        let start = if throwing {
            Transition::Throw(resumed.innermost)
        } else {
            Transition::Run(resumed.innermost)
        };
        run(thread, resumed.outermost, start)
    }

    fn pc(&self, method: MethodRef, position: usize) -> Pc {
        let prepared = Prepared::of(method).expect("a method with a frame is prepared");
        prepared.pc_at(position)
    }
}

//! Where the runtime meets the interpreter, and the policy that decides what is compiled.

use dex_format::ir::Pc;

use crate::execution::compiled::{LoopEntry, ResumeFrame};
use crate::{JResult, MethodRef, Thread, Value};

/// The engine that runs a method until it is compiled.
pub trait Interpreter: Send + Sync {
    /// Runs a method that has code, with one value for each argument.
    fn call(&self, thread: &Thread, method: MethodRef, args: &[Value]) -> JResult<Value>;

    /// Goes on with frames that compiled code has given up, outermost first, until that one ends.
    /// If `throwing`, the innermost starts by looking for a handler of the pending exception.
    fn resume(&self, thread: &Thread, frames: &[ResumeFrame], throwing: bool) -> JResult<Value>;

    /// The instruction that a [`Frame::position`](crate::thread::stack::Frame::position) stands
    /// for.
    fn pc(&self, method: MethodRef, position: usize) -> Pc;
}

/// The policy that moves hot code to the compiler. Its methods may block, so objects may move.
pub trait Tiering: Send + Sync {
    /// The [`Method::countdown`](crate::Method::countdown) of a method that is about to be
    /// interpreted for the first time.
    fn first_countdown(&self, method: MethodRef) -> i32;

    /// A method's countdown ended at a call. The policy sets it again, and may compile the method.
    fn method_is_hot(&self, thread: &Thread, method: MethodRef);

    /// A method's countdown ended at a back edge to `header`. The policy sets it again, and may
    /// return the optimised code of that loop.
    fn loop_is_hot(&self, thread: &Thread, method: MethodRef, header: Pc) -> Option<LoopEntry>;

    /// A method's baseline code has run out of patience with cases that it did not foresee. The
    /// policy may compile it again. This one does not block.
    fn baseline_is_outdated(&self, _method: MethodRef) {}

    /// Ends any thread that the policy has started. The VM is about to be dropped.
    fn shut_down(&self);
}

//! Checks, throws and handlers.
//!
//! An instruction that has never thrown gets a guard, and the interpreter throws for it. One that
//! has gets a branch to code that makes the exception and looks for a handler, in this method and
//! then in those that it is inlined into.

use cranelift_codegen::ir::condcodes::IntCC;
use dex_format::ir::{Insn, Pc};
use dex_runtime::execution::profile::Lesson;
use dex_runtime::execution::throw::FaultKind;

use super::{Builder, Thrown};
use crate::Speculation;
use crate::ssa::{Check, End, Fault, OnThrow, Op, RefType, Ty, Val};

/// The chance given to an instruction's throwing.
const RARE: f32 = 0.001;

impl Builder<'_, '_> {
    pub(super) fn is_cautious(&self) -> bool {
        self.shared.request.speculation == Speculation::None
    }

    /// Whether to compile the current instruction's exceptions.
    pub(super) fn expects_throw(&self) -> bool {
        self.site().knows(Lesson::Threw) || self.is_cautious()
    }

    pub(super) fn may_catch(&self) -> bool {
        self.callers_catch || !self.body.code.handlers_at(self.pc).is_empty()
    }

    /// Goes on only if the condition holds, and returns the proof that it does. Otherwise the
    /// instruction throws.
    pub(super) fn check(&mut self, condition: Val, fault: Fault, args: &[Val]) -> Val {
        let check = match fault {
            Fault::Null => Check::Null,
            Fault::Bounds | Fault::Fill => Check::Bounds,
            Fault::Divide => Check::Divisor,
            Fault::Cast => Check::Type,
            Fault::Store => Check::Store,
        };
        if !self.expects_throw() || !self.is_open || self.graph().number(condition) == Some(1) {
            return self.guard(check, condition);
        }
        let [passed, failed] = self.fork(condition, 1.0 - RARE);
        self.resume(failed);
        self.fail(fault, args);
        self.resume(passed);
        self.vouch(check)
    }

    /// Ends the current block by throwing for a check that has failed.
    fn fail(&mut self, fault: Fault, args: &[Val]) {
        self.checkpoint = None;
        let kind = match fault {
            Fault::Null => FaultKind::Null,
            Fault::Bounds | Fault::Fill => FaultKind::Bounds,
            Fault::Divide => FaultKind::Divide,
            Fault::Cast => FaultKind::Cast,
            Fault::Store => FaultKind::Store,
        };
        let class = kind.class(self.shared.vm);
        let Some(class) = class.filter(|&class| self.would_go_unseen(class)) else {
            let state = self.state_before().positions_only(OnThrow::Continue);
            self.push_with(Op::Raise(fault), Ty::Void, args, state);
            return self.catch_pending();
        };
        // A bounds check is also the null check of its array.
        if fault == Fault::Bounds {
            let is_null = self.test_const(IntCC::Equal, args[0], 0);
            let [missing, present] = self.fork(is_null, RARE);
            self.resume(missing);
            self.fail(Fault::Null, &[]);
            self.resume(present);
        }
        self.throw_unseen(class);
    }

    pub(super) fn check_not_null(&mut self, object: Val) -> Val {
        let exists = self.test_const(IntCC::NotEqual, object, 0);
        self.check(exists, Fault::Null, &[])
    }

    /// Adds a node that may collect or throw.
    pub(super) fn safepoint(&mut self, op: Op, ty: Ty, args: &[Val]) -> Val {
        let state = self.state_during();
        let state = match (self.may_catch(), self.expects_throw()) {
            (false, _) => state.positions_only(OnThrow::Unwind),
            (true, false) => state,
            (true, true) => state.positions_only(OnThrow::Continue),
        };
        let is_caught_here = state.on_throw == OnThrow::Continue;
        let value = self.push_with(op, ty, args, state);
        self.checkpoint = None;
        if is_caught_here && self.is_open {
            let threw = self.push(Op::Threw, Ty::Bool, &[value]);
            let [failed, passed] = self.fork(threw, RARE);
            self.resume(failed);
            self.catch_pending();
            self.resume(passed);
        }
        value
    }

    /// Ends the current block by throwing the thread's pending exception.
    fn catch_pending(&mut self) {
        if !self.may_catch() {
            let block = self.block;
            self.graph()[block].end = End::Unwind;
            return self.close();
        }
        let exception = self.push(Op::TakeException, Ty::Ref, &[]);
        let is_abort = self.test_const(IntCC::Equal, exception, 0);
        let [aborted, thrown] = self.fork(is_abort, RARE);
        self.graph()[aborted].end = End::Unwind;
        self.resume(thrown);
        self.throw(exception);
    }

    /// Ends the current block by throwing an exception, which is not null, from the current
    /// instruction.
    pub(super) fn throw(&mut self, exception: Val) {
        self.checkpoint = None;
        for handler in self.body.code.handlers_at(self.pc) {
            if !self.is_open {
                return;
            }
            let Some(ty) = handler.ty else {
                self.enter_handler(handler.target, exception, exception);
                return self.close();
            };
            let Some(class) = self.method.resolved_type(ty) else {
                return self.rethrow(exception);
            };
            let matches = self.is_instance(exception, class);
            let [caught, rest] = self.fork(matches, 0.9);
            self.resume(caught);
            let proof = self.vouch(Check::Type);
            let view = self.view(exception, RefType::instance_of(class), proof);
            self.enter_handler(handler.target, exception, view);
            self.resume(rest);
        }
        if self.is_open {
            self.ends
                .throws
                .push((self.block, Thrown::Object(exception)));
        }
        self.close();
    }

    /// Goes to a handler, which gets `view` as the exception. One that has never run is left to the
    /// interpreter.
    fn enter_handler(&mut self, handler: Pc, exception: Val, view: Val) {
        let has_run = self.body.profile().site(handler).arrivals().get() > 0;
        if !has_run && !self.is_cautious() {
            return self.rethrow(exception);
        }
        self.go_to_handler(handler, view);
    }

    pub(super) fn go_to_handler(&mut self, handler: Pc, exception: Val) {
        let Insn::MoveException { dst } = self.body.code.insns[handler.index()] else {
            return self.go_to(handler);
        };
        // The other handlers must see what the register held before.
        let before = std::mem::replace(&mut self.registers[dst.index()], exception);
        self.go_to(handler);
        self.set(dst, before);
    }

    /// Leaves the search for a handler to the interpreter.
    fn rethrow(&mut self, exception: Val) {
        let state = self.state_during();
        self.push_with(Op::Rethrow, Ty::Void, &[exception], state);
        self.close();
    }
}

//! Checks, throws and handlers.
//!
//! An instruction that has never thrown gets a guard, and the interpreter throws for it. One that
//! has gets a branch to code that makes the exception and looks for a handler, in this method and
//! then in those that it is inlined into.

use cranelift_codegen::ir::condcodes::IntCC;
use dex_format::ir::Insn;
use dex_runtime::profile::Lesson;

use super::Builder;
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
        if !self.expects_throw() || !self.is_open || self.g().number(condition) == Some(1) {
            return self.guard(check, condition);
        }
        let [passed, failed] = self.fork(condition, 1.0 - RARE);
        self.resume(failed);
        self.checkpoint = None;
        let state = self.state(false).positions_only(OnThrow::Continue);
        self.shared
            .graph
            .push_with(failed, Op::Raise(fault), Ty::Void, args, state);
        self.catch_pending();
        self.resume(passed);
        self.vouch(check)
    }

    pub(super) fn check_not_null(&mut self, object: Val) -> Val {
        let block = self.block;
        let exists = self.g().test_const(block, IntCC::NotEqual, object, 0);
        self.check(exists, Fault::Null, &[])
    }

    /// Adds a node that may collect or throw.
    pub(super) fn safepoint(&mut self, op: Op, ty: Ty, args: &[Val]) -> Val {
        let state = self.state(true);
        let state = match (self.may_catch(), self.expects_throw()) {
            (false, _) => state.positions_only(OnThrow::Unwind),
            (true, false) => state,
            (true, true) => state.positions_only(OnThrow::Continue),
        };
        let is_caught_here = state.on_throw == OnThrow::Continue;
        let value = self.shared.graph.push_with(self.block, op, ty, args, state);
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
            self.g()[block].end = End::Unwind;
            return self.close();
        }
        let (exception, block) = (self.push(Op::TakeException, Ty::Ref, &[]), self.block);
        let is_abort = self.g().test_const(block, IntCC::Equal, exception, 0);
        let [aborted, thrown] = self.fork(is_abort, RARE);
        self.g()[aborted].end = End::Unwind;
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
            let mut caught_exception = exception;
            let rest = match handler.ty.map(|ty| self.method.resolved_type(ty)) {
                None => None,
                Some(None) => return self.rethrow(exception),
                Some(Some(class)) => {
                    let id = self.pure(Op::ClassOf, Ty::Long, &[exception]);
                    let matches = self.pure(Op::IsSubtype(class), Ty::Bool, &[id]);
                    let [caught, rest] = self.fork(matches, 0.9);
                    self.resume(caught);
                    let proof = self.vouch(Check::Type);
                    caught_exception = self.view(exception, RefType::instance_of(class), proof);
                    Some(rest)
                }
            };
            if self.body.profile().site(handler.target).arrivals() == 0 && !self.is_cautious() {
                self.rethrow(exception);
            } else if let Insn::MoveException { dst } = self.body.code.insns[handler.target.index()]
            {
                let before = std::mem::replace(&mut self.registers[dst.index()], caught_exception);
                self.go_to(handler.target);
                self.set(dst, before);
            } else {
                self.go_to(handler.target);
            }
            match rest {
                Some(rest) => self.resume(rest),
                None => return self.close(),
            }
        }
        if self.is_open {
            self.ends.throws.push((self.block, exception));
        }
        self.close();
    }

    /// Leaves the search for a handler to the interpreter.
    fn rethrow(&mut self, exception: Val) {
        let (state, block) = (self.state(true), self.block);
        self.g()
            .push_with(block, Op::Rethrow, Ty::Void, &[exception], state);
        self.close();
    }
}

//! Calls: finding their targets from types and profiles.
//!
//! A call may be built as several alternatives, one for each class of receiver. Each adds to
//! `results` the blocks in which it returns, and those are merged afterwards.

use dex_format::ir::{BinOp, Insn, InvokeKind, Reg};
use dex_format::{Primitive, descriptor};
use dex_runtime::class::CallTarget;
use dex_runtime::dynamic::Linked;
use dex_runtime::execution::profile::Lesson;
use dex_runtime::{Basic, ClassRef, MethodRef};

use super::edges::Arrival;
use super::intrinsics::Expansion;
use super::{Builder, Unbuilt};
use crate::Declined;
use crate::ssa::{Check, Op, RefType, Ty, Val};

/// Where there are more receivers than the profile lists, one is tested for if it has this share of
/// the calls.
const DOMINANT: f32 = 0.4;

/// A class of receiver that a call has seen.
#[derive(Clone, Copy)]
struct Receiver {
    class: ClassRef,
    method: MethodRef,
    calls: f32,
}

/// What the profile says of a call's receivers.
struct Receivers {
    /// Those that are worth a test of their own.
    likely: Vec<Receiver>,
    /// The calls on any receiver.
    calls: f32,
    /// Whether the code may assume that there are no others, and that none is null.
    is_complete: bool,
}

impl Receivers {
    /// The method that they all select, if there are several and no others.
    fn shared_method(&self) -> Option<MethodRef> {
        let (first, rest) = self.likely.split_first()?;
        let agree = !rest.is_empty() && rest.iter().all(|other| other.method == first.method);
        (self.is_complete && agree).then_some(first.method)
    }
}

impl Builder<'_, '_> {
    pub(super) fn invoke(&mut self, insn: &Insn) -> Result<(), Unbuilt> {
        let (target, registers, has_receiver) = match insn {
            Insn::Invoke { kind, method, args } => {
                let target = self.method.resolved_call(*method, *kind);
                (target, args, *kind != InvokeKind::Static)
            }
            Insn::InvokePolymorphic { args, .. } => (self.linked_call(), args, true),
            Insn::InvokeCustom { args, .. } => (self.linked_call(), args, false),
            other => unreachable!("{other:?} is not a call"),
        };
        let target = target.ok_or(Unbuilt::Unresolved)?;
        let method = target.method();
        let args = self.arguments(method, registers);
        if let Some(class) = self.needless_exception(method, &args) {
            self.throw_unseen(class);
            return Ok(());
        }
        if !has_receiver {
            self.initialise(method.class());
        }
        let mut results = Vec::new();
        match target {
            CallTarget::Direct(method) => {
                if has_receiver {
                    self.check_not_null(args[0]);
                }
                self.call(method, &args, &mut results)?;
            }
            _ => self.dispatch(target, &args, &mut results)?,
        }
        if let Some(result) = self.join_results(method, results) {
            self.note_box(method, &args, result);
            self.set_result(result);
        }
        Ok(())
    }

    fn linked_call(&self) -> Option<CallTarget> {
        match self.shared.vm.sites.linked(self.method, self.pc)? {
            Linked::Call(method) => Some(CallTarget::Direct(method)),
            Linked::Constant(_) => None,
        }
    }

    /// An instruction lists both registers of a wide argument.
    fn arguments(&mut self, method: MethodRef, registers: &[Reg]) -> Vec<Val> {
        let mut args = Vec::with_capacity(method.parameters().len());
        let mut word = 0;
        for &ty in method.parameters() {
            args.push(self.get(registers[word], Ty::of(ty)));
            word += 1 + usize::from(ty.is_wide());
        }
        args
    }

    /// Goes on from wherever the alternatives of a call return, with the result if there is one.
    fn join_results(&mut self, method: MethodRef, mut results: Vec<Arrival>) -> Option<Val> {
        let joined = match results.len() {
            0 => {
                self.close();
                return None;
            }
            1 => results.remove(0),
            _ => {
                self.checkpoint = None;
                let count = usize::from(method.result != Basic::Void);
                let types = std::iter::repeat_n(Some(Ty::of(method.result)), count);
                self.graph().merge(&results, types)
            }
        };
        self.resume(joined.block);
        joined.values.first().copied()
    }

    /// Remembers what a box holds, so that unboxing it needs no load and the box may go unused.
    fn note_box(&mut self, method: MethodRef, args: &[Val], result: Val) {
        let class = method.class();
        let held = Primitive::in_box(class.descriptor);
        let holds_int_or_wider =
            held.is_some_and(|ty| matches!(ty.descriptor, "I" | "J" | "F" | "D"));
        let is_box_class = class.is_library() && holds_int_or_wider;
        let takes_primitive = matches!(method.parameters(), [only] if *only != Basic::Object);
        if method.name == "valueOf" && is_box_class && takes_primitive {
            self.shared.unboxed.insert(result, args[0]);
            self.graph()[result].ref_type.non_null = true;
        }
    }

    /// A virtual or interface call.
    fn dispatch(
        &mut self,
        target: CallTarget,
        args: &[Val],
        results: &mut Vec<Arrival>,
    ) -> Result<(), Declined> {
        let receiver = args[0];
        let ref_type = self.graph()[receiver].ref_type;
        if ref_type.exact
            && let Some(class) = ref_type.class
            && let Some(method) = target.select(class)
        {
            self.check_not_null(receiver);
            return self.call(method, args, results);
        }
        let receivers = self.receivers(target);
        // Null has no class, so a guard on the class is also a null check.
        let guards_class = receivers.is_complete && !receivers.likely.is_empty();
        if self.expects_throw() || !guards_class {
            self.check_not_null(receiver);
        }
        let Some(method) = receivers.shared_method() else {
            return self.call_by_class(target, &receivers, args, results);
        };
        let mut is_any = self.graph().truth(false);
        for likely in &receivers.likely {
            let matches = self.has_class(receiver, likely.class);
            is_any = self.pure(Op::Binary(BinOp::Or), Ty::Bool, &[is_any, matches]);
        }
        let proof = self.guard(Check::Type, is_any);
        let claim = RefType::instance_of(method.class());
        self.call_on(claim, proof, method, args, results)
    }

    fn receivers(&self, target: CallTarget) -> Receivers {
        let (seen, unlisted) = if self.profiled {
            self.site().classes()
        } else {
            (Vec::new(), 0)
        };
        let mut likely = Vec::new();
        let mut calls = 0.0;
        for &(id, count) in &seen {
            calls += count as f32;
            let class = self.shared.vm.heap.memory.class(id);
            if let Some(method) = target.select(class) {
                likely.push(Receiver {
                    class,
                    method,
                    calls: count as f32,
                });
            }
        }
        calls += unlisted as f32;
        if unlisted > 0 {
            likely.retain(|receiver| receiver.calls >= calls * DOMINANT);
        }
        let lists_all = unlisted == 0 && likely.len() == seen.len();
        let is_complete = self.prunes() && lists_all && !self.site().knows(Lesson::SawNull);
        Receivers {
            likely,
            calls,
            is_complete,
        }
    }

    /// Tests for each likely class in turn, and calls its method. Any other receiver fails the last
    /// test if that is a guard, and otherwise gets an ordinary call.
    fn call_by_class(
        &mut self,
        target: CallTarget,
        receivers: &Receivers,
        args: &[Val],
        results: &mut Vec<Arrival>,
    ) -> Result<(), Declined> {
        let checkpoint = self.checkpoint.clone();
        let mut calls_left = receivers.calls;
        for (index, likely) in receivers.likely.iter().enumerate() {
            if !self.is_open {
                return Ok(());
            }
            let claim = RefType::exactly(likely.class);
            let matches = self.has_class(args[0], likely.class);
            if receivers.is_complete && index + 1 == receivers.likely.len() {
                let proof = self.guard(Check::Type, matches);
                return self.call_on(claim, proof, likely.method, args, results);
            }
            let chance = (likely.calls / calls_left.max(1.0)).clamp(0.01, 0.99);
            calls_left -= likely.calls;
            let [same, other] = self.fork(matches, chance);
            self.resume(same);
            let proof = self.vouch(Check::Type);
            self.call_on(claim, proof, likely.method, args, results)?;
            self.resume(other);
            // The call that has just been built is not on this way.
            self.checkpoint = checkpoint.clone();
        }
        self.emit_call(target, args, results);
        Ok(())
    }

    /// A call whose receiver has just been found to have a type.
    fn call_on(
        &mut self,
        claim: RefType,
        proof: Val,
        method: MethodRef,
        args: &[Val],
        results: &mut Vec<Arrival>,
    ) -> Result<(), Declined> {
        let mut args = args.to_vec();
        args[0] = self.view(args[0], claim, proof);
        self.call(method, &args, results)
    }

    /// A call of exactly this method.
    fn call(
        &mut self,
        method: MethodRef,
        args: &[Val],
        results: &mut Vec<Arrival>,
    ) -> Result<(), Declined> {
        if !self.is_open {
            return Ok(());
        }
        match self.intrinsic(method, args) {
            Some(Expansion::Value(result)) => self.add_result(Some(result), results),
            Some(Expansion::Void) => self.add_result(None, results),
            None => match self.inlinable(method) {
                Some(body) => self.inline(method, body, args, results)?,
                None => self.emit_call(CallTarget::Direct(method), args, results),
            },
        }
        Ok(())
    }

    fn emit_call(&mut self, target: CallTarget, args: &[Val], results: &mut Vec<Arrival>) {
        let method = target.method();
        let call = self.safepoint(Op::Call(target), Ty::of(method.result), args);
        self.declare_as_in(
            method.class(),
            call,
            descriptor::return_type(method.signature),
        );
        let result = (method.result != Basic::Void).then_some(call);
        self.add_result(result, results);
    }

    /// Notes that the call returns here, if control gets this far.
    fn add_result(&self, result: Option<Val>, results: &mut Vec<Arrival>) {
        if self.is_open {
            results.push(Arrival {
                block: self.block,
                values: Vec::from_iter(result),
            });
        }
    }
}

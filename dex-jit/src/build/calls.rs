//! Calls: finding their targets from types and profiles, and inlining them.

use dex_format::descriptor;
use dex_format::ir::{BinOp, Insn, InvokeKind, Pc, Reg};
use dex_runtime::class::{Body, Target};
use dex_runtime::dynamic::Linked;
use dex_runtime::{Basic, ClassRef, MethodRef};

use super::Builder;
use crate::Declined;
use crate::ssa::{Blk, Check, Op, RefType, Ty, Val};

/// A method of up to this many instructions is no larger than a call of it.
const TINY: usize = 10;
/// The most instructions inlined at a call that runs at least `WARM` times for each entry, and at
/// least `HOT` times.
const WARM: (f32, usize) = (0.02, 40);
const HOT: (f32, usize) = (0.25, 160);
/// The most instructions inlined into one graph. Past that, only tiny methods are, and at hot calls
/// ones twice as large.
const BUDGET: usize = 1200;
const MAX_DEPTH: usize = 12;
/// Where there are more receivers than the profile lists, one is tested for if it has this share of
/// the calls.
const DOMINANT: f32 = 0.4;

/// The blocks in which the alternatives of a call end, each with its result if there is one.
type Results = Vec<(Blk, Vec<Val>)>;

impl Builder<'_, '_> {
    /// `None` if the call is not resolved.
    pub(super) fn invoke(&mut self, insn: &Insn) -> Result<Option<()>, Declined> {
        let linked = || match self.shared.vm.sites.linked(self.method, self.pc)? {
            Linked::Call(method) => Some(Target::Direct(method)),
            Linked::Constant(_) => None,
        };
        let (target, registers, has_receiver) = match insn {
            Insn::Invoke { kind, method, args } => (
                self.method.resolved_call(*method, *kind),
                args,
                *kind != InvokeKind::Static,
            ),
            Insn::InvokePolymorphic { args, .. } => (linked(), args, true),
            Insn::InvokeCustom { args, .. } => (linked(), args, false),
            _ => return Ok(None),
        };
        let Some(target) = target else {
            return Ok(None);
        };
        let method = target.method();
        let args = self.arguments(method, registers);
        if !has_receiver {
            self.initialise(method.class());
        }
        let mut results = Results::new();
        match target {
            Target::Direct(method) => {
                if has_receiver {
                    self.check_not_null(args[0]);
                }
                self.call(method, &args, &mut results)?;
            }
            _ => self.dispatch(target, &args, &mut results)?,
        }
        if results.is_empty() {
            self.close();
            return Ok(Some(()));
        }
        let has_alternatives = results.len() > 1;
        let types = (method.result != Basic::Void).then_some(Some(Ty::of(method.result)));
        let (block, result) = if results.len() == 1 {
            results.remove(0)
        } else {
            self.g().merge(&results, types.into_iter())
        };
        self.resume(block);
        self.checkpoint.take_if(|_| has_alternatives);
        if let Some(&result) = result.first() {
            self.note_box(method, &args, result);
            self.set_result(result);
        }
        Ok(Some(()))
    }

    fn arguments(&mut self, method: MethodRef, registers: &[Reg]) -> Vec<Val> {
        let mut word = 0;
        let argument = |&ty: &Basic| {
            let value = self.get(registers[word], Ty::of(ty));
            word += 1 + usize::from(ty.is_wide());
            value
        };
        method.parameters().iter().map(argument).collect()
    }

    /// Remembers what a box holds, so that unboxing it needs no load and the box may go unused.
    fn note_box(&mut self, method: MethodRef, args: &[Val], result: Val) {
        const BOXES: [&str; 4] = [
            "Ljava/lang/Integer;",
            "Ljava/lang/Long;",
            "Ljava/lang/Double;",
            "Ljava/lang/Float;",
        ];
        let class = method.class();
        let boxes =
            method.name == "valueOf" && class.is_library() && BOXES.contains(&class.descriptor);
        if boxes && method.parameters().len() == 1 && method.parameters()[0] != Basic::Object {
            self.shared.unboxed.insert(result, args[0]);
            self.g()[result].ref_type.non_null = true;
        }
    }

    /// A virtual or interface call.
    fn dispatch(
        &mut self,
        target: Target,
        args: &[Val],
        results: &mut Results,
    ) -> Result<(), Declined> {
        let (receiver, known) = (args[0], self.g()[args[0]].ref_type);
        if let Some(method) = known
            .class
            .filter(|_| known.exact)
            .and_then(|class| target.select(class))
        {
            self.check_not_null(receiver);
            return self.call(method, args, results);
        }
        let (seen, others) = if self.profiled {
            self.site().classes()
        } else {
            (Vec::new(), 0)
        };
        let mut left: f32 =
            seen.iter().map(|&(_, count)| count as f32).sum::<f32>() + others as f32;
        let memory = self.shared.vm.heap.memory;
        let candidate = |&(id, count): &(_, u32)| {
            Some((
                memory.class(id),
                target.select(memory.class(id))?,
                count as f32,
            ))
        };
        let mut candidates: Vec<(ClassRef, MethodRef, f32)> =
            seen.iter().filter_map(candidate).collect();
        let is_complete = self.prunes()
            && others == 0
            && candidates.len() == seen.len()
            && !self.site().knows(dex_runtime::profile::Lesson::SawNull);
        if !is_complete {
            candidates.retain(|&(_, _, count)| count >= left * DOMINANT || others == 0);
        }
        if self.expects_throw() || !is_complete || candidates.is_empty() {
            self.check_not_null(receiver);
        }
        if is_complete
            && candidates.len() > 1
            && candidates
                .iter()
                .all(|candidate| candidate.1 == candidates[0].1)
        {
            let mut any = self.g().truth(false);
            for &(class, ..) in &candidates {
                let tests = [any, self.has_class(receiver, class)];
                any = self.pure(Op::Binary(BinOp::Or), Ty::Bool, &tests);
            }
            let proof = self.guard(Check::Type, any);
            let method = candidates[0].1;
            let claim = RefType::instance_of(method.class());
            return self.call_on(claim, proof, method, args, results);
        }
        let checkpoint = self.checkpoint.clone();
        for (index, &(class, method, count)) in candidates.iter().enumerate() {
            if !self.is_open {
                return Ok(());
            }
            let matches = self.has_class(receiver, class);
            if is_complete && index + 1 == candidates.len() {
                let proof = self.guard(Check::Type, matches);
                return self.call_on(RefType::exactly(class), proof, method, args, results);
            }
            let [same, other] = self.fork(matches, (count / left.max(1.0)).clamp(0.01, 0.99));
            left -= count;
            self.resume(same);
            let proof = self.vouch(Check::Type);
            self.call_on(RefType::exactly(class), proof, method, args, results)?;
            self.resume(other);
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
        results: &mut Results,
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
        results: &mut Results,
    ) -> Result<(), Declined> {
        if !self.is_open {
            return Ok(());
        }
        if let Some(result) = self.intrinsic(method, args) {
            results.extend(self.is_open.then(|| (self.block, Vec::from_iter(result))));
        } else if let Some(body) = self.inlinable(method) {
            self.inline(method, body, args, results)?;
        } else {
            self.emit_call(Target::Direct(method), args, results);
        }
        Ok(())
    }

    fn emit_call(&mut self, target: Target, args: &[Val], results: &mut Results) {
        let method = target.method();
        let result = self.safepoint(Op::Call(target), Ty::of(method.result), args);
        self.declare(result, descriptor::return_type(method.signature));
        results.extend(self.is_open.then(|| {
            (
                self.block,
                Vec::from_iter((method.result != Basic::Void).then_some(result)),
            )
        }));
    }

    fn inlinable(&self, method: MethodRef) -> Option<&'static Body> {
        let body = method.verified_body().filter(|_| !method.is_native())?;
        let callers = self
            .callers
            .iter()
            .flat_map(|state| state.frames.iter().map(|frame| frame.method));
        let stack: Vec<MethodRef> = callers.chain([self.method]).collect();
        let (size, frequency) = (
            body.code.insns.len(),
            self.shared.graph[self.block].frequency,
        );
        let limit = match stack.iter().filter(|&&caller| caller == method).count() {
            0 if self.shared.inlined > BUDGET => {
                TINY << usize::from(frequency >= HOT.0 && self.profiled)
            }
            0 if frequency >= HOT.0 && self.profiled => HOT.1,
            0 if frequency >= WARM.0 => WARM.1,
            0 => TINY,
            1 if self.profiled && frequency >= HOT.0 && self.shared.inlined < BUDGET / 4 => WARM.1,
            _ => 0,
        };
        // A trace of an exception starts below its constructors, and making one is too slow for
        // inlining to help.
        let makes_exception = method.is_constructor()
            && method
                .class()
                .is_subtype_of(self.shared.vm.known().throwable);
        let has_profile =
            self.shared.request.speculation.uses_profiles() && body.profile().calls() > 0;
        let fits = size <= limit && stack.len() < MAX_DEPTH && self.shared.inlined < 4 * BUDGET;
        (fits && !makes_exception && (has_profile || is_resolved(method, body))).then_some(body)
    }

    fn inline(
        &mut self,
        method: MethodRef,
        body: &'static Body,
        args: &[Val],
        results: &mut Results,
    ) -> Result<(), Declined> {
        let (callers, callers_catch) = (self.state(true), self.may_catch());
        let profiled =
            self.shared.request.speculation.uses_profiles() && body.profile().calls() > 0;
        self.shared.callees.push(method);
        self.shared.inlined += body.code.insns.len();
        let mut callee = Builder::new(self.shared, method, body, Pc(0), self.block)?;
        (callee.callers, callee.callers_catch, callee.profiled) =
            (Some(callers), callers_catch, profiled);
        callee.set_arguments(args);
        let ends = callee.run()?;
        self.checkpoint = None;
        for (block, exception) in ends.throws {
            self.resume(block);
            self.throw(exception);
        }
        results.extend(
            ends.returns
                .into_iter()
                .map(|(block, result)| (block, Vec::from_iter(result))),
        );
        Ok(())
    }
}

/// Whether a method can be compiled with no part left to the interpreter.
fn is_resolved(method: MethodRef, body: &Body) -> bool {
    body.code.insns.iter().all(|insn| match *insn {
        Insn::ConstClass { ty, .. }
        | Insn::CheckCast { ty, .. }
        | Insn::InstanceOf { ty, .. }
        | Insn::NewInstance { ty, .. }
        | Insn::NewArray { ty, .. }
        | Insn::FilledNewArray { ty, .. } => method.resolved_type(ty).is_some(),
        Insn::InstanceGet { field, .. } | Insn::InstancePut { field, .. } => {
            method.resolved_field(field, false, false).is_some()
        }
        Insn::StaticGet { field, .. } | Insn::StaticPut { field, .. } => {
            method.resolved_field(field, true, false).is_some()
        }
        Insn::Invoke {
            kind,
            method: index,
            ..
        } => method.resolved_call(index, kind).is_some(),
        Insn::InvokePolymorphic { .. } | Insn::InvokeCustom { .. } => false,
        Insn::ConstMethodHandle { .. } | Insn::ConstMethodType { .. } => false,
        _ => true,
    })
}

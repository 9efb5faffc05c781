//! Which calls are inlined, and building the callee in its caller's graph.

use dex_format::ir::{Insn, Pc};
use dex_runtime::MethodRef;
use dex_runtime::class::Body;

use super::edges::Arrival;
use super::plumbing::{self, is_plumbing};
use super::{Builder, Thrown};
use crate::Declined;
use crate::ssa::Val;

/// A method of up to this many instructions is no larger than a call of it.
const TINY: usize = 10;
/// A call is warm, or hot, if it runs this many times for each entry to the compiled method.
const WARM_FREQUENCY: f32 = 0.02;
const HOT_FREQUENCY: f32 = 0.25;
/// A call that runs this often is in a loop that goes round.
const LOOPING_FREQUENCY: f32 = 2.0;
/// The most instructions inlined at such a call.
const WARM_SIZE: usize = 40;
const HOT_SIZE: usize = 160;
/// The most instructions inlined into one graph. Past that, only tiny methods are, at hot calls
/// ones twice as large, and in loops those that a warm call would take.
const BUDGET: usize = 1200;
/// A call that is not in a loop has less to gain, and is inlined only up to this.
const BUDGET_OUTSIDE_LOOPS: usize = 900;

const MAX_DEPTH: usize = 12;

impl Builder<'_, '_> {
    /// The body of a method, if the current call of it should be inlined.
    pub(super) fn inlinable(&self, method: MethodRef) -> Option<&'static Body> {
        let body = method.verified_body()?;
        if plumbing::is_provisional(method) {
            return None;
        }
        let depth = self.stack().filter(|&caller| !is_plumbing(caller)).count();
        let has_room = depth < MAX_DEPTH && self.shared.inlined_size < 4 * BUDGET;
        let fits = has_room && body.code.insns.len() <= self.size_limit(method);
        if method.is_native() || !(fits || self.sees_through(method, body)) {
            return None;
        }
        // A trace of an exception starts below its constructors, and making one is too slow for
        // inlining to help.
        let throwable = self.shared.vm.known().throwable;
        if method.is_constructor() && method.class().is_subtype_of(throwable) {
            return None;
        }
        (self.has_profile(body) || is_resolved(method, body)).then_some(body)
    }

    /// The methods that this one is inlined into, and then this one.
    pub(super) fn stack(&self) -> impl Iterator<Item = MethodRef> {
        let callers = self.callers.iter().flat_map(|state| state.frames.iter());
        callers.map(|frame| frame.method).chain([self.method])
    }

    /// The most instructions that a method may have to be inlined at the current call.
    fn size_limit(&self, method: MethodRef) -> usize {
        let frequency = self.shared.graph[self.block].frequency;
        let is_hot = self.profiled && frequency >= HOT_FREQUENCY;
        let spent = self.shared.inlined_size;
        let budget = if frequency >= LOOPING_FREQUENCY {
            BUDGET
        } else {
            BUDGET_OUTSIDE_LOOPS
        };
        let recursions = self.stack().filter(|&caller| caller == method).count();
        match recursions {
            0 if spent > budget && frequency >= LOOPING_FREQUENCY => WARM_SIZE,
            0 if spent > budget && is_hot => 2 * TINY,
            0 if spent > budget => TINY,
            0 if is_hot => HOT_SIZE,
            0 if frequency >= WARM_FREQUENCY => WARM_SIZE,
            0 => TINY,
            1 if is_hot && spent < BUDGET / 4 => WARM_SIZE,
            _ => 0,
        }
    }

    fn has_profile(&self, body: &Body) -> bool {
        self.shared.request.speculation.uses_profiles() && body.profile().calls().get() > 0
    }

    /// Builds a callee here, and adds the ways in which it returns to `results`. What it throws is
    /// thrown again from the call.
    pub(super) fn inline(
        &mut self,
        method: MethodRef,
        body: &'static Body,
        args: &[Val],
        results: &mut Vec<Arrival>,
    ) -> Result<(), Declined> {
        let callers = self.state_during();
        let callers_catch = self.may_catch();
        let profiled = self.has_profile(body);
        self.shared.callees.push(method);
        self.shared.inlined_size += plumbing::charged_size(method, body);
        let mut callee = Builder::new(self.shared, method, body, Pc(0), self.block)?;
        callee.callers = Some(callers);
        callee.callers_catch = callers_catch;
        callee.profiled = profiled;
        callee.set_arguments(args);
        let ends = callee.run()?;
        self.checkpoint = None;
        for (block, thrown) in ends.throws {
            self.resume(block);
            match thrown {
                Thrown::Object(exception) => self.throw(exception),
                Thrown::Unseen(class) => self.throw_unseen(class),
            }
        }
        results.extend(ends.returns);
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

//! The walk over a method's control flow, until the types at every target stop changing.
//!
//! Types are kept only at targets. From each, the walk runs straight on, through conditional
//! branches, to the next target or the end of the path. Targets are taken in sweeps from first to
//! last, which needs no notion of a loop.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use dex_format::ir::{Code, Cond, Insn, Pc, Reg, Try, Width};
use smallvec::SmallVec;

use super::checker::Checker;
use super::structure::Targets;
use super::types::Type;
use super::typing::Recorder;
use super::{Budget, Check, Hierarchy, Rejection, Subject, Typing, reject};

/// Types a method whose structure has been checked.
pub(super) fn run<'a>(
    subject: &Subject<'a>,
    hierarchy: &'a dyn Hierarchy,
    targets: Targets,
) -> Result<Typing, Rejection> {
    let code = subject.code;
    let mut flow = FlowAnalysis {
        code,
        checker: Checker::new(subject, hierarchy),
        recorder: Recorder::new(code),
        progress: vec![TargetProgress::default(); targets.pcs.len()],
        targets,
        states: Vec::new(),
        queue: BinaryHeap::new(),
        current: PendingWalk { sweep: 0, slot: 0 },
    };
    flow.solve()
        .map_err(|fault| fault.at(code, flow.checker.pc))?;

    let registers = usize::from(code.registers);
    let targets = flow.targets.pcs.iter().zip(&flow.progress);
    let reached = targets.filter_map(|(&pc, progress)| {
        let start = progress.state?;
        Some((pc, &flow.states[start..][..registers]))
    });
    Ok(flow.recorder.finish(code, reached, flow.checker.guards))
}

/// How far the analysis of one target has come.
#[derive(Clone, Copy, Default)]
struct TargetProgress {
    /// Where the target's types begin in [`FlowAnalysis::states`], once it has been reached.
    state: Option<usize>,
    is_queued: bool,
}

/// A walk from one target. Visits are made in this order: by sweep, and then by position.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct PendingWalk {
    sweep: u32,
    /// The target's position in [`Targets::pcs`].
    slot: usize,
}

/// Which registers an edge has to merge into its target.
#[derive(Clone, Copy, PartialEq, Eq)]
enum MergeExtent {
    All,
    /// The target has had all the others already.
    Changed,
}

struct FlowAnalysis<'a> {
    code: &'a Code,
    checker: Checker<'a>,
    recorder: Recorder,
    targets: Targets,
    progress: Vec<TargetProgress>,
    states: Vec<Type>,
    /// The visits due to targets whose types have changed.
    queue: BinaryHeap<Reverse<PendingWalk>>,
    current: PendingWalk,
}

impl FlowAnalysis<'_> {
    fn solve(&mut self) -> Check {
        self.checker.enter()?;
        // If keeping each target's types would pass the limit, that is found before the memory is
        // taken.
        let state_size = size_of_val(self.checker.frame.types());
        Budget::default().spend(self.progress.len() * state_size)?;
        self.branch(Pc(0))?;
        let width = self.checker.frame.types().len();
        while let Some(Reverse(visit)) = self.queue.pop() {
            self.current = visit;
            let progress = &mut self.progress[visit.slot];
            progress.is_queued = false;
            if let Some(state) = progress.state {
                self.checker.frame.load(&self.states[state..][..width]);
                self.walk(self.targets.pcs[visit.slot])?;
            }
        }
        Ok(())
    }

    fn walk(&mut self, start: Pc) -> Check {
        let code = self.code;
        let mut pc = start;
        let ended = code.tries.partition_point(|block| block.end <= pc);
        let mut tries = &code.tries[ended..];
        // What the handlers of `tries[0]` have yet to be given.
        let mut extent = MergeExtent::All;
        self.checker.result = Type::UNDEFINED;
        loop {
            let insn = &code.insns[pc.index()];
            self.checker.pc = pc;
            while tries.first().is_some_and(|block| block.end <= pc) {
                tries = &tries[1..];
                extent = MergeExtent::All;
            }
            // Handlers see the registers as they are before the instruction writes any.
            if let Some(block) = tries.first()
                && block.start <= pc
                && insn.can_throw()
            {
                self.throw_to(block, extent)?;
                extent = MergeExtent::Changed;
            }
            let written = self.checker.check(insn)?;
            self.recorder.record(pc, written.kind());
            self.follow_branches(pc, insn)?;
            if !insn.falls_through() {
                return Ok(());
            }
            pc = pc.next();
            if self.targets.slot(pc).is_some() {
                return self.branch(pc);
            }
        }
    }

    /// Follows the edges to the handlers of a block.
    fn throw_to(&mut self, block: &Try, extent: MergeExtent) -> Check {
        for handler in block.handlers.iter() {
            let first = &self.code.insns[handler.target.index()];
            if matches!(first, Insn::MoveResult { .. }) {
                reject!("a handler begins with move-result");
            }
            self.merge(handler.target, extent)?;
        }
        self.checker.frame.forget_changes();
        Ok(())
    }

    fn follow_branches(&mut self, pc: Pc, insn: &Insn) -> Check {
        match *insn {
            Insn::Goto { target } | Insn::If { target, .. } => self.branch(target)?,
            Insn::IfZero { cond, a, target } => self.branch_on_zero(pc, cond, a, target)?,
            Insn::Switch { ref cases, .. } => {
                for &(_, target) in cases.iter() {
                    self.branch(target)?;
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// Follows an edge that is not an exception's.
    fn branch(&mut self, target: Pc) -> Check {
        match self.code.insns[target.index()] {
            Insn::MoveException { .. } => reject!("move-exception is reached without an exception"),
            Insn::MoveResult { .. } => {
                reject!("move-result is the target of a branch, or begins the method")
            }
            _ => self.merge(target, MergeExtent::All),
        }
    }

    /// Follows a test against zero. If it tests an `instance-of`, the object has that type where
    /// the test passed.
    fn branch_on_zero(&mut self, pc: Pc, cond: Cond, tested: Reg, target: Pc) -> Check {
        let passed = match cond {
            Cond::Eq => pc.next(),
            Cond::Ne => target,
            _ => return self.branch(target),
        };
        let Some(&Insn::InstanceOf { dst, object, ty }) = self.only_predecessor(pc) else {
            return self.branch(target);
        };
        if dst != tested || dst == object {
            return self.branch(target);
        }
        let copies = self.registers_to_narrow(Pc(pc.0 - 1), object, tested, passed);
        if cond == Cond::Eq {
            self.branch(target)?;
        }
        let descriptor = self.checker.unit.type_descriptor(ty)?;
        let before = self.checker.frame.get(object);
        let after = if copies.is_empty() {
            before
        } else {
            self.checker.references.narrow(before, descriptor)
        };
        self.set_all(&copies, after);
        if cond == Cond::Ne {
            self.branch(target)?;
            self.set_all(&copies, before);
        }
        Ok(())
    }

    /// The registers that gain a type at `passed`, once the `instance-of` at `test` has read
    /// `object` and written `verdict`.
    fn registers_to_narrow(
        &self,
        test: Pc,
        object: Reg,
        verdict: Reg,
        passed: Pc,
    ) -> SmallVec<[Reg; 2]> {
        let mut registers = SmallVec::new();
        let is_cast_next = match self.code.insns[passed.index()] {
            Insn::CheckCast { object: cast, .. } => cast == object,
            _ => false,
        };
        if !is_cast_next {
            registers.push(object);
        }
        if let Some(&Insn::Move { width, dst, src }) = self.only_predecessor(test)
            && width == Width::Object
            && dst == object
            && src != verdict
        {
            registers.push(src);
        }
        registers
    }

    fn set_all(&mut self, registers: &[Reg], ty: Type) {
        for &reg in registers {
            self.checker.frame.set(reg, ty);
        }
    }

    /// The instruction before `pc`, if nothing else leads there.
    fn only_predecessor(&self, pc: Pc) -> Option<&Insn> {
        // The first instruction counts as a target, so any other has one before it.
        match self.targets.slot(pc) {
            Some(_) => None,
            None => Some(&self.code.insns[pc.index() - 1]),
        }
    }

    /// Merges the frame into the types at a target, and queues a visit if they change.
    fn merge(&mut self, pc: Pc, extent: MergeExtent) -> Check {
        let Some(slot) = self.targets.slot(pc) else {
            reject!("a branch has no target")
        };
        let has_changed = match self.progress[slot].state {
            Some(state) => self.merge_into(state, extent)?,
            None => {
                let types = self.checker.frame.types();
                self.checker.budget.spend(size_of_val(types))?;
                self.progress[slot].state = Some(self.states.len());
                self.states.extend_from_slice(types);
                true
            }
        };
        if has_changed && !self.progress[slot].is_queued {
            self.progress[slot].is_queued = true;
            let is_behind = slot <= self.current.slot;
            let sweep = self.current.sweep + u32::from(is_behind);
            self.queue.push(Reverse(PendingWalk { sweep, slot }));
        }
        Ok(())
    }

    /// Merges the frame into the types that begin at `start` of the states. Returns whether any
    /// changed.
    fn merge_into(&mut self, start: usize, extent: MergeExtent) -> Check<bool> {
        let checker = &mut self.checker;
        let types = checker.frame.types();
        let state = &mut self.states[start..][..types.len()];
        let mut has_changed = false;
        let mut merge = |known: &mut Type, arriving: Type| {
            if *known != arriving && *known != Type::CONFLICT {
                let merged = checker.references.merge(*known, arriving);
                has_changed |= merged != *known;
                *known = merged;
            }
        };
        if extent == MergeExtent::Changed
            && let Some(changes) = checker.frame.changes()
        {
            checker.budget.spend(1 + changes.len())?;
            for &index in changes {
                merge(&mut state[index as usize], types[index as usize]);
            }
        } else {
            checker.budget.spend(types.len())?;
            for (known, &arriving) in state.iter_mut().zip(types) {
                merge(known, arriving);
            }
        }
        checker.budget.spend(checker.references.take_steps())?;
        Ok(has_changed)
    }
}

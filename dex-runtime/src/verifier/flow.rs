//! The walk over a method's control flow, until the types at every target stop changing.
//!
//! Types are kept only at targets. From each, the walk runs straight on, through conditional
//! branches, to the next target or the end of the path. Targets are taken in sweeps from first to
//! last, which needs no notion of a loop.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use dex_format::ir::{Code, Cond, Insn, Pc, Reg, Width};
use smallvec::SmallVec;

use super::rules::Checker;
use super::structure::Shape;
use super::types::Type;
use super::typing::Recorder;
use super::{Budget, Check, Hierarchy, Rejection, Subject, Typing, reject};

/// Types a method whose structure has been checked.
pub(super) fn run<'a>(
    subject: &Subject<'a>,
    hierarchy: &'a dyn Hierarchy,
    shape: Shape,
) -> Result<Typing, Rejection> {
    let code = subject.code;
    let mut flow = Flow {
        code,
        checker: Checker::new(subject, hierarchy),
        recorder: Recorder::new(code),
        targets: vec![Target::default(); shape.targets.len()],
        shape,
        states: Vec::new(),
        queue: BinaryHeap::new(),
        position: (0, 0),
    };
    flow.solve()
        .map_err(|fault| fault.at(code, flow.checker.pc))?;
    let registers = usize::from(code.registers);
    let states = flow.shape.targets.iter().zip(&flow.targets);
    let states =
        states.filter_map(|(&pc, target)| Some((pc, &flow.states[target.state?..][..registers])));
    Ok(flow.recorder.finish(code, states, flow.checker.guards))
}

#[derive(Clone, Copy, Default)]
struct Target {
    /// Where this target's types begin in [`Flow::states`], once it has been reached.
    state: Option<usize>,
    queued: bool,
}

struct Flow<'a> {
    code: &'a Code,
    checker: Checker<'a>,
    recorder: Recorder,
    shape: Shape,
    targets: Vec<Target>,
    states: Vec<Type>,
    /// The targets whose types have changed, by sweep and then by position.
    queue: BinaryHeap<Reverse<(u32, usize)>>,
    /// The sweep and the target being walked.
    position: (u32, usize),
}

impl Flow<'_> {
    fn solve(&mut self) -> Check {
        self.checker.enter()?;
        // If keeping each target's types would pass the limit, that is found before the memory is
        // taken.
        Budget::default().spend(self.targets.len() * size_of_val(self.checker.frame.types()))?;
        self.branch(Pc(0))?;
        let width = self.checker.frame.types().len();
        while let Some(Reverse(position)) = self.queue.pop() {
            self.position = position;
            let target = &mut self.targets[position.1];
            target.queued = false;
            if let Some(state) = target.state {
                self.checker.frame.load(&self.states[state..][..width]);
                self.walk(self.shape.targets[position.1])?;
            }
        }
        Ok(())
    }

    fn walk(&mut self, start: Pc) -> Check {
        let code = self.code;
        let mut pc = start;
        let mut tries = &code.tries[code.tries.partition_point(|block| block.end <= pc)..];
        // Whether the handlers of `tries[0]` have had the whole frame, and now need only what
        // changes.
        let mut informed = false;
        self.checker.result = Type::UNDEFINED;
        loop {
            let insn = &code.insns[pc.index()];
            self.checker.pc = pc;
            while tries.first().is_some_and(|block| block.end <= pc) {
                (tries, informed) = (&tries[1..], false);
            }
            if let Some(block) = tries
                .first()
                .filter(|block| block.start <= pc && insn.can_throw())
            {
                for handler in block.handlers.iter() {
                    if matches!(code.insns[handler.target.index()], Insn::MoveResult { .. }) {
                        reject!("a handler begins with move-result");
                    }
                    self.merge(handler.target, informed)?;
                }
                self.checker.frame.forget_changes();
                informed = true;
            }
            let written = self.checker.check(insn)?;
            self.recorder.record(pc, written.kind());
            match *insn {
                Insn::Goto { target } | Insn::If { target, .. } => self.branch(target)?,
                Insn::IfZero { cond, a, target } => self.branch_on_zero(pc, cond, a, target)?,
                Insn::Switch { ref cases, .. } => cases
                    .iter()
                    .try_for_each(|&(_, target)| self.branch(target))?,
                _ => {}
            }
            if !insn.falls_through() {
                return Ok(());
            }
            pc = pc.next();
            if self.shape.slot(pc).is_some() {
                return self.branch(pc);
            }
        }
    }

    /// Follows an edge that is not an exception's.
    fn branch(&mut self, target: Pc) -> Check {
        match self.code.insns[target.index()] {
            Insn::MoveException { .. } => reject!("move-exception is reached without an exception"),
            Insn::MoveResult { .. } => {
                reject!("move-result is the target of a branch, or begins the method")
            }
            _ => self.merge(target, false),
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
        let mut copies = SmallVec::<[Reg; 2]>::new();
        if !matches!(self.code.insns[passed.index()], Insn::CheckCast { object: cast, .. } if cast == object)
        {
            copies.push(object);
        }
        if let Some(&Insn::Move {
            width: Width::Object,
            dst: copy,
            src,
        }) = self.only_predecessor(Pc(pc.0 - 1))
            && copy == object
            && src != dst
        {
            copies.push(src);
        }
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
        copies
            .iter()
            .for_each(|&reg| self.checker.frame.set(reg, after));
        if cond == Cond::Ne {
            self.branch(target)?;
            copies
                .iter()
                .for_each(|&reg| self.checker.frame.set(reg, before));
        }
        Ok(())
    }

    /// The instruction before `pc`, if nothing else leads there.
    fn only_predecessor(&self, pc: Pc) -> Option<&Insn> {
        self.shape
            .slot(pc)
            .is_none()
            .then(|| &self.code.insns[pc.index() - 1])
    }

    /// Merges the frame, or only its recent changes, into the types at a target.
    fn merge(&mut self, pc: Pc, only_changes: bool) -> Check {
        let Some(slot) = self.shape.slot(pc) else {
            reject!("a branch has no target")
        };
        let Checker {
            frame,
            references,
            budget,
            ..
        } = &mut self.checker;
        let types = frame.types();
        let target = &mut self.targets[slot];
        let mut changed = false;
        if let Some(state) = target.state {
            let state = &mut self.states[state..][..types.len()];
            let mut merge = |known: &mut Type, arriving: Type| {
                if *known != arriving && *known != Type::CONFLICT {
                    let merged = references.merge(*known, arriving);
                    changed |= merged != std::mem::replace(known, merged);
                }
            };
            if let Some(changes) = frame.changes().filter(|_| only_changes) {
                budget.spend(1 + changes.len())?;
                changes
                    .iter()
                    .for_each(|&index| merge(&mut state[index as usize], types[index as usize]));
            } else {
                budget.spend(types.len())?;
                state
                    .iter_mut()
                    .zip(types)
                    .for_each(|(known, &arriving)| merge(known, arriving));
            }
            budget.spend(std::mem::take(&mut references.steps))?;
        } else {
            budget.spend(size_of_val(types))?;
            target.state = Some(self.states.len());
            self.states.extend_from_slice(types);
            changed = true;
        }
        if changed && !std::mem::replace(&mut target.queued, true) {
            let (sweep, current) = self.position;
            self.queue
                .push(Reverse((sweep + u32::from(slot <= current), slot)));
        }
        Ok(())
    }
}

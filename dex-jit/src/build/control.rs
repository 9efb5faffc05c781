//! Branches and switches.

use std::rc::Rc;

use cranelift_codegen::ir::condcodes::IntCC;
use dex_format::ir::{Cond, Insn, Pc, Reg, Width};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Builder, USUAL_TRIPS};
use crate::Speculation;
use crate::ssa::{Case, Check, Edge, End, RefType, Ty, Val};

/// A way that was never taken is left out once the others have been taken this often.
const EVIDENCE: u32 = 16;
/// The most instructions that are expected to make an exception and its message.
const THROW_LENGTH: usize = 40;

/// What a branch on the result of an `instance-of` shows.
struct TypeTest {
    /// Whether the object has the type if the branch is taken, or if it is not.
    holds_if_taken: bool,
    claim: RefType,
    /// The register that was tested, and the one that it had just been copied from.
    registers: SmallVec<[Reg; 2]>,
}

/// One of the two ways out of a branch.
#[derive(Clone, Copy)]
struct BranchWay {
    target: Pc,
    is_taken: bool,
    /// How often the interpreter went this way.
    count: u32,
    /// Whether the code may assume that it never goes this way.
    is_unseen: bool,
    leaves_loop: bool,
}

impl Builder<'_, '_> {
    /// The type test, if the current instruction compares one with zero.
    fn type_test(&self, cond: Cond, tested: Reg) -> Option<TypeTest> {
        let holds_if_taken = match cond {
            Cond::Ne => true,
            Cond::Eq => false,
            _ => return None,
        };
        let (start, _) = self.plan.span(self.visit);
        let earlier = &self.body.code.insns[start.index()..self.pc.index()];
        let mut earlier = earlier.iter().rev();
        let &Insn::InstanceOf { dst, object, ty } = earlier.next()? else {
            return None;
        };
        if dst != tested || dst == object {
            return None;
        }
        let mut registers = SmallVec::from_slice(&[object]);
        if let Some(&Insn::Move {
            width: Width::Object,
            dst: copy,
            src,
        }) = earlier.next()
            && copy == object
            && src != dst
        {
            registers.push(src);
        }
        Some(TypeTest {
            holds_if_taken,
            claim: RefType::instance_of(self.method.resolved_type(ty)?),
            registers,
        })
    }

    /// Follows one way of a branch. `guard` is what has ruled out the other, if anything has.
    fn follow(&mut self, way: BranchWay, test: Option<&TypeTest>, guard: Option<Val>) {
        let Some(test) = test.filter(|test| test.holds_if_taken == way.is_taken) else {
            return self.go_to(way.target);
        };
        let proof = guard.unwrap_or_else(|| self.vouch(Check::Type));
        let before = self.registers.clone();
        for &register in &test.registers {
            self.narrow_register(register, test.claim, proof);
        }
        self.go_to(way.target);
        self.registers = before;
    }

    /// `if-test` on two registers, or on one and zero.
    pub(super) fn branch(&mut self, cond: Cond, a: Reg, b: Option<Reg>, target: Pc) {
        let test = match b {
            None => self.type_test(cond, a),
            Some(_) => None,
        };
        let test = test.as_ref();
        let condition = self.branch_condition(cond, a, b);
        let [jump, fall] = self.branch_ways(target);
        if let Some(truth) = self.graph().number(condition) {
            let way = if truth != 0 { jump } else { fall };
            return self.follow(way, test, None);
        }
        // A loop's own test stays a branch, even if it has never failed, so that the loop can be
        // seen to count.
        let may_leave = jump.leaves_loop || fall.leaves_loop;
        let ends_loop = may_leave && self.plan.tests_loop(self.visit, [target, fall.target]);
        if (jump.is_unseen || fall.is_unseen) && !ends_loop {
            let (way, expected) = if jump.is_unseen {
                (fall, self.shared.graph.not(self.block, condition))
            } else {
                (jump, condition)
            };
            let check = match test {
                Some(_) => Check::Type,
                None => Check::Branch,
            };
            let guard = self.guard(check, expected);
            return self.follow(way, test, Some(guard));
        }
        let sides = self.fork(condition, self.chance_of_jump(jump, fall));
        for (side, way) in sides.into_iter().zip([jump, fall]) {
            self.resume(side);
            if way.is_unseen {
                self.checkpoint = None;
                self.deoptimise();
            }
            self.follow(way, test, None);
        }
    }

    fn branch_condition(&mut self, cond: Cond, a: Reg, b: Option<Reg>) -> Val {
        let is_reference = |register: Reg| self.held_type(register) == Ty::Ref;
        let compares_references = is_reference(a) || b.is_some_and(is_reference);
        let ty = if compares_references {
            Ty::Ref
        } else {
            Ty::Int
        };
        let a = self.get(a, ty);
        let b = match b {
            Some(b) => self.get(b, ty),
            None => self.graph().integer(ty, 0),
        };
        if let Some(are_same) = self.are_same_constant(a, b) {
            return self.graph().truth(are_same == (cond == Cond::Eq));
        }
        let cond = match cond {
            Cond::Eq => IntCC::Equal,
            Cond::Ne => IntCC::NotEqual,
            Cond::Lt => IntCC::SignedLessThan,
            Cond::Ge => IntCC::SignedGreaterThanOrEqual,
            Cond::Gt => IntCC::SignedGreaterThan,
            Cond::Le => IntCC::SignedLessThanOrEqual,
        };
        self.test(cond, a, b)
    }

    /// The way that jumps, then the way that falls through.
    fn branch_ways(&self, target: Pc) -> [BranchWay; 2] {
        let [fell, jumped] = self.branch_counts();
        let way = |target: Pc, is_taken: bool| {
            let [count, other_count] = if is_taken {
                [jumped, fell]
            } else {
                [fell, jumped]
            };
            BranchWay {
                target,
                is_taken,
                count,
                is_unseen: count == 0 && other_count >= EVIDENCE && self.may_leave_out(target),
                leaves_loop: self.plan.leaves_loop(self.visit, target),
            }
        };
        [way(target, true), way(self.pc.next(), false)]
    }

    /// Whether the code at an instruction that has never been reached may be left out. Even a
    /// method that keeps doing new things seldom starts to throw.
    fn may_leave_out(&self, target: Pc) -> bool {
        let is_wary = self.shared.request.speculation == Speculation::Wary;
        self.prunes() || (is_wary && self.only_throws(target))
    }

    /// Whether a throw comes soon after an instruction, and before any branch.
    fn only_throws(&self, from: Pc) -> bool {
        for insn in self.body.code.insns[from.index()..]
            .iter()
            .take(THROW_LENGTH)
        {
            match insn {
                Insn::Throw { .. } => return true,
                Insn::If { .. } | Insn::IfZero { .. } | Insn::Switch { .. } => return false,
                _ if !insn.falls_through() => return false,
                _ => {}
            }
        }
        false
    }

    /// How often the current instruction fell through, and how often it jumped.
    fn branch_counts(&self) -> [u32; 2] {
        if self.profiled {
            self.site().branch_counts()
        } else {
            [0, 0]
        }
    }

    fn chance_of_jump(&self, jump: BranchWay, fall: BranchWay) -> f32 {
        let is_entry_test = self.plan.is_entry_test(self.visit);
        let total = fall.count as f32 + jump.count as f32;
        match (jump.leaves_loop, fall.leaves_loop) {
            // The profile of a loop's test is nearly all of later trips.
            (true, false) if is_entry_test => 0.05,
            (false, true) if is_entry_test => 0.95,
            _ if total > 0.0 => (jump.count as f32 / total).clamp(0.001, 0.999),
            (true, false) => 1.0 / USUAL_TRIPS as f32,
            (false, true) => 1.0 - 1.0 / USUAL_TRIPS as f32,
            _ => 0.5,
        }
    }

    pub(super) fn switch(&mut self, key: Reg, cases: &[(i32, Pc)]) {
        let key = self.get(key, Ty::Int);
        let next = self.pc.next();
        if let Some(constant) = self.graph().number(key) {
            let matching = cases.iter().find(|&&(key, _)| i64::from(key) == constant);
            return self.go_to(matching.map_or(next, |&(_, target)| target));
        }
        let (table, targets) = number_targets(cases);
        let [unmatched, matched] = self.branch_counts();
        let mut ways = Vec::with_capacity(targets.len() + 1);
        for target in targets {
            // Control may also arrive at a case from elsewhere.
            let arrivals = self.body.profile().site(target).arrivals().get();
            ways.push((target, arrivals.min(matched)));
        }
        ways.push((next, unmatched));

        let total = unmatched.saturating_add(matched);
        // Finding the cases of a large switch one deoptimisation at a time would be slow, so that
        // is tried only once.
        let is_first_attempt = self.shared.request.attempt == 0;
        let prunes = self.prunes() && is_first_attempt && total >= EVIDENCE * ways.len() as u32;
        let from = self.block;
        self.graph()[from].end = End::Switch(key, table);
        for &(target, count) in &ways {
            let chance = (count as f32 + 0.01) / (total as f32 + 0.01 * ways.len() as f32);
            let graph = self.graph();
            let side = graph.new_block(graph[from].frequency * chance);
            graph[from].edges.push(Edge::new(side, &[], chance));
            self.resume(side);
            if prunes && count == 0 {
                self.deoptimise();
            }
            self.go_to(target);
        }
    }
}

/// Gives each distinct target of a switch an edge. Returns the cases, and the target of each edge.
fn number_targets(cases: &[(i32, Pc)]) -> (Rc<[Case]>, Vec<Pc>) {
    let mut targets = Vec::new();
    let mut edges = FxHashMap::default();
    let numbered = cases.iter().map(|&(key, target)| {
        let edge = *edges.entry(target).or_insert_with(|| {
            targets.push(target);
            targets.len() as u32 - 1
        });
        Case { key, edge }
    });
    (numbered.collect(), targets)
}

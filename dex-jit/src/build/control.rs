//! Branches and switches.

use cranelift_codegen::ir::condcodes::IntCC;
use dex_format::ir::{Cond, Insn, Pc, Reg, Width};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Builder;
use crate::ssa::{Check, Edge, End, RefType, Ty, Val};

/// A way that was never taken is left out once the others have been taken this often.
const EVIDENCE: u32 = 16;

/// What a branch on the result of an `instance-of` shows.
struct TypeTest {
    /// Whether the object has the type if the branch is taken, or if it is not.
    holds_if_taken: bool,
    claim: RefType,
    /// The register that was tested, and the one that it had just been copied from.
    registers: SmallVec<[Reg; 2]>,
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
        let mut earlier = self.body.code.insns[start.index()..self.pc.index()]
            .iter()
            .rev();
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
    fn follow(&mut self, target: Pc, is_taken: bool, test: Option<&TypeTest>, guard: Option<Val>) {
        let Some(test) = test.filter(|test| test.holds_if_taken == is_taken) else {
            return self.go_to(target);
        };
        let proof = guard.unwrap_or_else(|| self.vouch(Check::Type));
        let before = self.registers.clone();
        for &register in &test.registers {
            self.narrow_register(register, test.claim, proof);
        }
        self.go_to(target);
        self.registers = before;
    }

    /// `if-test` on two registers, or on one and zero.
    pub(super) fn branch(&mut self, cond: Cond, a: Reg, b: Option<Reg>, target: Pc) {
        let test = if b.is_none() {
            self.type_test(cond, a)
        } else {
            None
        };
        let is_reference =
            |register: Reg| self.shared.graph[self.registers[register.index()]].ty == Ty::Ref;
        let ty = if is_reference(a) || b.is_some_and(is_reference) {
            Ty::Ref
        } else {
            Ty::Int
        };
        let (a, b) = (self.get(a, ty), b.map(|b| self.get(b, ty)));
        let b = b.unwrap_or_else(|| self.g().integer(ty, 0));
        let cond = match cond {
            Cond::Eq => IntCC::Equal,
            Cond::Ne => IntCC::NotEqual,
            Cond::Lt => IntCC::SignedLessThan,
            Cond::Ge => IntCC::SignedGreaterThanOrEqual,
            Cond::Gt => IntCC::SignedGreaterThan,
            Cond::Le => IntCC::SignedLessThanOrEqual,
        };
        let (block, next) = (self.block, self.pc.next());
        let taken = self.g().test(block, cond, a, b);
        if let Some(known) = self.g().number(taken) {
            let is_taken = known != 0;
            let pc = if is_taken { target } else { next };
            return self.follow(pc, is_taken, test.as_ref(), None);
        }
        let [fell, jumped] = if self.profiled {
            self.site().branch_counts()
        } else {
            [0, 0]
        };
        let unseen = [
            jumped == 0 && fell >= EVIDENCE,
            fell == 0 && jumped >= EVIDENCE,
        ]
        .map(|unseen| unseen && self.prunes());
        let exits = [target, next].map(|pc| self.plan.leaves_loop(self.visit, pc));
        // A loop's own test stays a branch, even if it has never failed, so that the loop can be
        // seen to count.
        let ends_loop = exits != [false; 2] && self.plan.tests_loop(self.visit, [target, next]);
        if unseen != [false; 2] && !ends_loop {
            let (expected, pc) = if unseen[0] {
                (self.g().not(block, taken), next)
            } else {
                (taken, target)
            };
            let check = if test.is_some() {
                Check::Type
            } else {
                Check::Branch
            };
            let guard = self.guard(check, expected);
            return self.follow(pc, !unseen[0], test.as_ref(), Some(guard));
        }
        let chance = match exits {
            // The profile of a loop's test is nearly all of later trips.
            [true, false] if self.plan.is_entry_test(self.visit) => 0.05,
            [false, true] if self.plan.is_entry_test(self.visit) => 0.95,
            _ if fell > 0 || jumped > 0 => {
                (jumped as f32 / (fell as f32 + jumped as f32)).clamp(0.001, 0.999)
            }
            [true, false] => 1.0 / super::USUAL_TRIPS as f32,
            [false, true] => 1.0 - 1.0 / super::USUAL_TRIPS as f32,
            _ => 0.5,
        };
        let sides = self.fork(taken, chance);
        for (way, pc) in [target, next].into_iter().enumerate() {
            self.resume(sides[way]);
            if unseen[way] {
                self.checkpoint = None;
                self.deoptimise();
            }
            self.follow(pc, way == 0, test.as_ref(), None);
        }
    }

    pub(super) fn switch(&mut self, key: Reg, cases: &[(i32, Pc)]) {
        let (key, next, from) = (self.get(key, Ty::Int), self.pc.next(), self.block);
        if let Some(known) = self.g().number(key) {
            return self.go_to(
                cases
                    .iter()
                    .find(|case| i64::from(case.0) == known)
                    .map_or(next, |case| case.1),
            );
        }
        let (mut targets, mut positions) = (Vec::new(), FxHashMap::default());
        let mut position = |target: Pc| {
            *positions.entry(target).or_insert_with(|| {
                targets.push(target);
                targets.len() as u32 - 1
            })
        };
        let table = cases
            .iter()
            .map(|&(key, target)| (key, position(target)))
            .collect();
        let [unmatched, matched] = if self.profiled {
            self.site().branch_counts()
        } else {
            [0, 0]
        };
        let arrivals = |&target: &Pc| {
            (
                target,
                self.body.profile().site(target).arrivals().min(matched),
            )
        };
        let ways: Vec<(Pc, u32)> = targets
            .iter()
            .map(arrivals)
            .chain([(next, unmatched)])
            .collect();
        let total = unmatched.saturating_add(matched);
        self.g()[from].end = End::Switch(key, table);
        for &(target, count) in &ways {
            let chance = (count as f32 + 0.01) / (total as f32 + 0.01 * ways.len() as f32);
            let graph = self.g();
            let side = graph.new_block(graph[from].frequency * chance);
            graph[from].edges.push(Edge::new(side, &[], chance));
            self.resume(side);
            // Finding the cases of a large switch one deoptimisation at a time would be slow, so
            // that is tried only once.
            if self.prunes()
                && count == 0
                && total >= EVIDENCE * ways.len() as u32
                && self.shared.request.attempt == 0
            {
                self.deoptimise();
            }
            self.go_to(target);
        }
    }
}

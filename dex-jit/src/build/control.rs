//! Branches and switches.

use cranelift_codegen::ir::condcodes::IntCC;
use dex_format::ir::{Cond, Pc, Reg};
use rustc_hash::FxHashMap;

use super::Builder;
use crate::ssa::{Edge, End, Ty};

/// A way that was never taken is left out once the others have been taken this often.
const EVIDENCE: u32 = 16;

impl Builder<'_, '_> {
    /// `if-test` on two registers, or on one and zero.
    pub(super) fn branch(&mut self, cond: Cond, a: Reg, b: Option<Reg>, target: Pc) {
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
            return self.go_to(if known != 0 { target } else { next });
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
            self.guard(expected);
            return self.go_to(pc);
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
        for ((side, pc), unseen) in self
            .fork(taken, chance)
            .into_iter()
            .zip([target, next])
            .zip(unseen)
        {
            self.resume(side);
            if unseen {
                self.checkpoint = None;
                self.deoptimise();
            }
            self.go_to(pc);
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

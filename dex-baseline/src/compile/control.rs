//! Jumps, branches, switches and returns. Branches and switches are counted as the interpreter
//! counts them.

use std::collections::BTreeMap;

use dex_format::ir::{BinOp, Cond, Num, Pc, Reg};
use dex_machine::REGISTERS;
use dex_machine::op::{Fence, Gpr, Label, Op, Operand, Test};
use dex_runtime::execution::baseline::Reason;
use dex_runtime::execution::compiled::Outcome;
use dex_runtime::execution::profile::BranchCounts;
use smallvec::{SmallVec, smallvec};

use super::values::Known;
use super::{Aside, Translator};

/// Up to this many cases are tested one after another.
const FEW_CASES: usize = 4;
/// A table has at most this many entries for each case.
const SPARSEST: i64 = 4;

/// The comparison that decides a branch.
#[derive(Clone, Copy)]
struct Comparison {
    test: Test,
    left: Gpr,
    right: Operand,
}

impl Translator {
    /// Starts an instruction, with what is known on every way to it.
    pub(super) fn arrive(&mut self, pc: Pc, always_known: Known) {
        let shape = self.scope.shapes[pc.index()];
        if let Some((label, count)) = shape.landing {
            self.code.push(Op::Bind(label));
            self.code.push(Op::Count(count));
        }
        self.scope.pc = pc;
        self.code.push(Op::Bind(self.scope.label(pc)));
        self.known = match shape.after_jumps {
            _ if shape.starts_loop || shape.is_handler => always_known,
            Some(known) if self.is_open => known.common(self.known),
            Some(known) => known,
            None if self.is_open => self.known,
            None => always_known,
        };
        self.is_open |= shape.after_jumps.is_some();
    }

    /// Notes a jump from here, and returns the label of its target.
    fn jump_to(&mut self, target: Pc) -> Label {
        let so_far = &mut self.scope.shapes[target.index()].after_jumps;
        *so_far = Some(so_far.map_or(self.known, |known| known.common(self.known)));
        self.scope.label(target)
    }

    pub(super) fn go_to(&mut self, target: Pc) {
        let label = self.jump_to(target);
        self.code.push(Op::Jump(label));
        self.is_open = false;
    }

    fn branch_counts(&self) -> &'static BranchCounts {
        self.site().branches().expect("a branch has counts")
    }

    /// `if-test` on two registers, or on one and zero.
    pub(super) fn branch(&mut self, cond: Cond, a: Reg, b: Option<Reg>, target: Pc) {
        let comparison = Comparison {
            test: cond.into(),
            left: self.read(a),
            right: b.map_or(Operand::Number(0), |b| self.read(b).into()),
        };
        let [fell, jumped] = self.branch_counts();
        let mut if_taken = self.known;
        let mut if_not = self.known;
        match (cond, b) {
            (Cond::Ne, None) => if_taken.learn_not_null(self.scope.slot(a)),
            (Cond::Eq, None) => if_not.learn_not_null(self.scope.slot(a)),
            _ => {}
        }

        self.known = if_taken;
        let is_inlined = self.inlining.is_some();
        if is_inlined && fell.get() == 0 {
            let exit = self.exit(Reason::Unforeseen);
            self.jump_unless(comparison, exit);
            self.code.push(Op::Count(jumped.address()));
            return self.go_to(target);
        }
        if is_inlined && jumped.get() == 0 {
            let exit = self.exit(Reason::Unforeseen);
            self.jump_if(comparison, exit);
        } else {
            self.counted_jump(comparison, target);
        }
        self.known = if_not;
        self.code.push(Op::Count(fell.address()));
    }

    /// Jumps if a comparison holds, and counts that where it costs least.
    fn counted_jump(&mut self, comparison: Comparison, target: Pc) {
        let [fell, jumped] = self.branch_counts();
        let to = self.jump_to(target);
        let label = self.code.label();
        let shape = &mut self.scope.shapes[target.index()];
        if shape.ways == 1 && target > self.scope.pc {
            shape.landing = Some((label, jumped.address()));
            self.jump_if(comparison, label);
        } else if jumped.get() > fell.get() {
            self.jump_unless(comparison, label);
            self.code.push(Op::Count(jumped.address()));
            self.code.push(Op::Jump(to));
            self.code.push(Op::Bind(label));
        } else {
            let counts = smallvec![jumped.address()];
            self.asides.push(Aside::Edge { label, counts, to });
            self.jump_if(comparison, label);
        }
    }

    fn jump_if(&mut self, Comparison { test, left, right }: Comparison, to: Label) {
        self.code.branch(test, Num::Int, left, right, to);
    }

    fn jump_unless(&mut self, comparison: Comparison, to: Label) {
        let test = comparison.test.opposite();
        self.jump_if(Comparison { test, ..comparison }, to);
    }

    pub(super) fn switch(&mut self, key: Reg, cases: &[(i32, Pc)]) {
        let key = self.read(key);
        let [unmatched, matched] = self.branch_counts();
        let mut edges = BTreeMap::new();
        let mut labelled = Vec::with_capacity(cases.len());
        for &(value, target) in cases {
            let edge = edges.entry(target).or_insert_with(|| {
                let label = self.code.label();
                let arrivals = self.scope.profile.site(target).arrivals();
                let counts = SmallVec::from([matched.address(), arrivals.address()]);
                let to = self.jump_to(target);
                self.asides.push(Aside::Edge { label, counts, to });
                label
            });
            labelled.push((value, *edge));
        }
        let otherwise = self.code.label();
        self.select(key, &labelled, otherwise);
        self.code.push(Op::Bind(otherwise));
        self.code.push(Op::Count(unmatched.address()));
    }

    /// Jumps to the label of a key. The cases are sorted.
    fn select(&mut self, key: Gpr, cases: &[(i32, Label)], otherwise: Label) {
        if cases.len() <= FEW_CASES {
            for &(value, label) in cases {
                self.code.branch(Test::Equal, Num::Int, key, value, label);
            }
            return self.code.push(Op::Jump(otherwise));
        }
        let (lowest, _) = cases[0];
        let (highest, _) = cases[cases.len() - 1];
        if i64::from(highest) - i64::from(lowest) < SPARSEST * cases.len() as i64 {
            return self.table(key, cases, otherwise);
        }
        let (lower, upper) = cases.split_at(cases.len() / 2);
        let (first_upper, _) = upper[0];
        let is_upper = self.code.label();
        self.code
            .branch(Test::NotLess, Num::Int, key, first_upper, is_upper);
        self.select(key, lower, otherwise);
        self.code.push(Op::Bind(is_upper));
        self.select(key, upper, otherwise);
    }

    fn table(&mut self, key: Gpr, cases: &[(i32, Label)], otherwise: Label) {
        let (lowest, _) = cases[0];
        let (highest, _) = cases[cases.len() - 1];
        let index = REGISTERS.scratch[0];
        self.code.binary(BinOp::Sub, Num::Int, index, key, lowest);
        self.code
            .branch(Test::Above, Num::Int, index, highest - lowest, otherwise);
        self.code.push(Op::Table(index));
        let mut cases = cases.iter().peekable();
        for value in lowest..=highest {
            let case = cases.next_if(|&&(key, _)| key == value);
            self.code
                .push(Op::Case(case.map_or(otherwise, |&(_, label)| label)));
        }
    }

    pub(super) fn return_from(&mut self, result: Option<Reg>) {
        // No thread may see an object without its final fields.
        if self.scope.method.is_constructor() {
            self.code.push(Op::Fence(Fence::Publish));
        }
        if self.inlining.is_some() {
            return self.return_from_leaf(result);
        }
        match result {
            Some(result) => self.read_into(REGISTERS.result, self.scope.slot(result)),
            None => self.code.constant(REGISTERS.result, 0),
        }
        self.code.constant(REGISTERS.status, Outcome::RETURNED);
        self.code.push(Op::Return);
        self.is_open = false;
    }
}

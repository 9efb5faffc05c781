//! In the checked mode, has each chunk that has passed its tests checked by brute force.
//!
//! It shares nothing with `dependence` but the forms of the accesses.

use super::describe::{Address, Nest};
use super::forms::{Array, Form};
use super::inspect::Inspector;
use crate::ssa::{AuditStep, Claim, Op, Routine, Ty, Val};

pub struct Auditor<'a, 'b> {
    pub inspector: &'a mut Inspector<'b>,
    pub nest: &'a Nest<'a>,
}

impl Auditor<'_, '_> {
    /// Claims that no store reaches an element which a lane less than `window` away accesses.
    pub fn claim_independent(&mut self, stores: &[&Address], accesses: &[&Address], window: Val) {
        self.call(AuditStep::Forget, &[]);
        for store in stores {
            let words = self.describe(store);
            self.call(AuditStep::Note, &words);
        }
        let too_near = [
            self.inspector.graph.long(1),
            self.inspector.plus(window, -1),
        ];
        for access in accesses {
            let mut stores = stores.iter();
            if stores.any(|store| store.place.alias == access.place.alias) {
                self.compare(access, too_near);
            }
        }
    }

    /// Claims that no lane reaches one element by both accesses of a pair. The first of each has an
    /// index.
    pub fn claim_apart_within_lanes(&mut self, pairs: &[[Address; 2]]) {
        let zero = self.inspector.graph.long(0);
        for [one, other] in pairs {
            self.call(AuditStep::Forget, &[]);
            let words = self.describe(other);
            self.call(AuditStep::Note, &words);
            self.compare(one, [zero, zero]);
        }
    }

    fn call(&mut self, step: AuditStep, words: &[Val]) -> Val {
        let op = Op::Routine(Routine::Audit(step));
        let block = self.inspector.block;
        self.inspector.graph.push(block, op, Ty::Int, words)
    }

    fn compare(&mut self, address: &Address, too_near: [Val; 2]) {
        let words = [&too_near, &self.describe(address)[..]].concat();
        let answer = self.call(AuditStep::Compare, &words);
        let are_apart = self.inspector.is_at_least(answer, 1);
        let block = self.inspector.block;
        self.inspector.graph.assert(block, Claim::Lanes, are_apart);
    }

    /// The words that the routine reads an access from.
    fn describe(&mut self, address: &Address) -> Vec<Val> {
        let (root, path) = match address.array {
            Some(Array::Whole(array)) => (array, &[][..]),
            Some(Array::Row(set)) => {
                let rows = &self.nest.forms.row_sets[set];
                (rows.root, &rows.path[..])
            }
            // A nest is refused if such an access could meet another, so null does as well.
            None => (self.inspector.graph.null(), &[][..]),
        };
        let forms: Vec<&Form> = path.iter().chain(&address.index).collect();
        let mut levels = vec![self.nest.across];
        for level in forms.iter().flat_map(|form| form.levels()) {
            if !levels.contains(&level) {
                levels.push(level);
            }
        }

        let inspector = &mut *self.inspector;
        let mut words = vec![root];
        words.extend([path.len(), levels.len()].map(|count| inspector.graph.int(count as i32)));
        for &level in &levels {
            words.push(inspector.plus(inspector.later_trips[level], 1));
        }
        for form in forms {
            words.push(form.base.build(inspector.graph, inspector.block));
            for &level in &levels {
                words.push(form.strides[level].build(inspector.graph, inspector.block));
            }
        }
        words
    }
}

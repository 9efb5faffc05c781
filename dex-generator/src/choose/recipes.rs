//! What a program is about.
//!
//! Nearly all the cost of testing a program is that of compiling it, which grows with its size. So
//! most recipes make one small thing, and only a few programs mix everything.

use super::{Chooser, Objects};
use crate::names::*;
use crate::tree::*;

/// Chooses the statements of `run`.
type StatementChooser = fn(&mut Chooser) -> Vec<Node>;

/// The recipes that every VM can run, each with its weight.
const PORTABLE: [(usize, StatementChooser); 17] = [
    (300, Chooser::straight_line),
    (100, Chooser::small_loop),
    (80, Chooser::short_map),
    (30, Chooser::long_map),
    (80, Chooser::objects_program),
    (15, Chooser::mixture),
    (40, Chooser::idiom_program),
    (60, Chooser::casts_program),
    (25, Chooser::probe_program),
    (80, Chooser::steps_program),
    (25, Chooser::chained_loops),
    (30, Chooser::loop_nest),
    (40, Chooser::matrix_program),
    (40, Chooser::records_program),
    (20, Chooser::tangle_program),
    (80, Chooser::intrinsics_program),
    (5, Chooser::concurrent_program),
];

/// The recipes for the tenth of programs that need not be portable.
const UNPORTABLE: [(usize, StatementChooser); 6] = [
    (45, Chooser::intrinsics_program),
    (30, Chooser::straight_line),
    (10, Chooser::small_loop),
    (10, Chooser::raw_access_program),
    (3, Chooser::stoppable_program),
    (2, Chooser::endless_program),
];

impl Chooser {
    pub fn follow_a_recipe(&mut self) -> Vec<Node> {
        let recipes: &[(usize, StatementChooser)] = match self.is_portable {
            true => &PORTABLE,
            false => &UNPORTABLE,
        };
        let total = recipes.iter().map(|(weight, _)| weight).sum();
        let mut roll = self.roll(total);
        for &(weight, recipe) in recipes {
            if roll < weight {
                return recipe(self);
            }
            roll -= weight;
        }
        unreachable!("the roll is below the sum of the weights")
    }

    /// Arithmetic and branches with no loop, for folding, ranges and selects.
    fn straight_line(&mut self) -> Vec<Node> {
        let mut body = Vec::new();
        for _ in 0..self.pick(&[1, 1, 2, 2, 3]) {
            body.push(match self.roll(10) {
                0..4 => self.calculation(),
                4..7 => self.range_test(),
                7 => self.guarded_division(),
                8 => self.compound(),
                _ => self.store(),
            });
        }
        body
    }

    fn small_loop(&mut self) -> Vec<Node> {
        self.compounds = self.chance(50).into();
        if self.chance(10) {
            return vec![self.guarded(Chooser::counted_loop)];
        }
        vec![self.counted_loop()]
    }

    /// A loop that may well be vectorised.
    fn short_map(&mut self) -> Vec<Node> {
        self.is_lanewise = true;
        self.needs.length = self.needs.length.max(29);
        vec![self.counted_loop()]
    }

    /// One that is long enough for wide vectors, and for its stores to be aligned.
    fn long_map(&mut self) -> Vec<Node> {
        self.is_lanewise = true;
        self.theme.truncate(1);
        self.needs.length = match self.theme[0] {
            "[Z" | "[B" => 540,
            "[C" | "[S" => 280,
            _ => self.pick(&[140, 150, 200]),
        };
        let header = self.plain_header(COUNTERS[0]);
        vec![self.for_loop(header, |chooser| {
            let mut stores = vec![chooser.store()];
            if chooser.chance(20) {
                stores.push(chooser.store());
            }
            stores
        })]
    }

    /// Fields, calls, locks and allocation.
    fn objects_program(&mut self) -> Vec<Node> {
        self.objects = self.pick(&[Objects::Given, Objects::New, Objects::New]);
        self.compounds = self.chance(40).into();
        let mut body = self.fresh_objects();
        if self.chance(50) {
            body.extend([self.object_change(), self.statement(), self.calculation()]);
        } else {
            let header = self.plain_header(COUNTERS[0]);
            body.push(self.for_loop(header, |chooser| {
                let mut body = chooser.fresh_objects();
                body.extend([chooser.object_change(), chooser.statement()]);
                body
            }));
        }
        body
    }

    /// Some of everything, for the faults that need several things at once.
    fn mixture(&mut self) -> Vec<Node> {
        self.is_large = true;
        self.objects = self.pick(&[Objects::None, Objects::Given, Objects::New]);
        self.compounds = self.pick(&[1, 2, 3]);
        let mut body = self.fresh_objects();
        if self.chance(50) {
            body.push(self.simple());
        }
        body.push(match self.chance(15) {
            true => self.guarded(Chooser::counted_loop),
            false => self.counted_loop(),
        });
        for _ in 0..self.roll(3) {
            body.push(self.statement());
        }
        body
    }

    /// Some statements, as they are or as the body of a plain loop.
    pub fn perhaps_looping(
        &mut self,
        percent: usize,
        body: impl FnOnce(&mut Chooser) -> Vec<Node>,
    ) -> Vec<Node> {
        if !self.chance(percent) {
            return body(self);
        }
        let header = self.plain_header(COUNTERS[0]);
        vec![self.for_loop(header, body)]
    }
}

//! What a program is about.
//!
//! Nearly all the cost of testing a program is that of compiling it, which grows with its size. So
//! most recipes make one small thing, and only a few programs mix everything.

use super::{Chooser, Objects};
use crate::library::HOLDS_LOCK;
use crate::names::*;
use crate::tree::*;

/// Chooses the statements of `run`.
type StatementChooser = fn(&mut Chooser) -> Vec<Node>;

/// The recipes that every VM can run, each with its weight.
const PORTABLE: [(usize, StatementChooser); 20] = [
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
    (15, Chooser::product_program),
    (40, Chooser::records_program),
    (15, Chooser::table_program),
    (15, Chooser::relocking_program),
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

    /// Reads a new array of constants, which may be changed before or between the reads.
    fn table_program(&mut self) -> Vec<Node> {
        self.perhaps_looping(50, |chooser| {
            let entries = [(); 4].map(|()| chooser.constant("I"));
            let mut body = vec![SMALL.set(node(Op::Literal, SMALL.ty, entries))];
            for _ in 0..chooser.pick(&[1, 2]) {
                if chooser.chance(25) {
                    let change = SMALL.get().set_element(chooser.small_index(), int(7));
                    body.push(match chooser.chance(50) {
                        true => when(chooser.condition(0), change),
                        false => change,
                    });
                }
                let index = match chooser.chance(30) {
                    true => K.get(),
                    false => chooser.expression("I", 1).masked(3),
                };
                body.push(X.update(Binary::Add, SMALL.get().element(index)));
            }
            body
        })
    }

    /// Takes locks soon after releasing them, and then asks whether one is still held.
    fn relocking_program(&mut self) -> Vec<Node> {
        self.objects = Objects::Given;
        let mut body = self.perhaps_looping(70, |chooser| {
            let mut body = Vec::new();
            for _ in 0..chooser.pick(&[1, 2, 2, 3]) {
                let lock = match chooser.roll(4) {
                    0 => pair(CELL)[0].get().field(NEXT),
                    _ => pair(CELL)[0].get(),
                };
                let locked = block([chooser.object_change()]);
                body.push(statement(Op::Synchronized, [lock, locked]));
                if chooser.chance(60) {
                    body.push(chooser.simple());
                }
            }
            body
        });
        let is_held = call(&HOLDS_LOCK, [pair(CELL)[0].get()]);
        body.push(X.update(Binary::Add, is_held));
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

//! Programs for a second thread. The classes of their [`Manner`] say how they are run.

use super::Chooser;
use super::indices::LoopCounter;
use super::loops::Header;
use crate::library::{CURRENT_THREAD, IS_INTERRUPTED, REFERENT, YIELD};
use crate::names::*;
use crate::program::Manner;
use crate::tree::Binary::{Add, Xor};
use crate::tree::Compare::{Eq, Ge, Le, Ne};
use crate::tree::*;

const I: Variable = COUNTERS[0];
const J: Variable = COUNTERS[1];

impl Chooser {
    /// Two threads add to one place, under a lock. Lanewise expressions never read such places.
    pub fn concurrent_program(&mut self) -> Vec<Node> {
        self.manner = Manner::Concurrent;
        self.is_lanewise = true;
        self.needs.length = self.needs.length.max(29);
        let header = self.plain_header(I);
        let for_loop = self.for_loop(header, |chooser| {
            let mut locked = vec![chooser.shared_addition()];
            if chooser.chance(40) {
                // The other thread then finds the lock taken, even with one processor.
                let is_due = I.get().compare(Eq, int(20));
                locked.push(when(is_due, call(&YIELD, [])));
            }
            if chooser.chance(40) {
                let garbage = chooser.new_cell().upcast(OBJECT);
                locked.push(INPUT.get().set_field(GARBAGE, garbage));
            }
            let lock = chooser.pick(&[pair(CELL)[0], INPUT]).get();
            vec![
                chooser.reduction(),
                statement(Op::Synchronized, [lock, block(locked)]),
            ]
        });
        // Both threads count towards the threshold.
        self.needs.ticks *= 2;
        vec![for_loop]
    }

    fn shared_addition(&mut self) -> Node {
        let cell = pair(CELL)[0].get();
        let amount = self.expression("I", 1);
        match self.roll(3) {
            0 => {
                let sum = cell.clone().field(VALUE).binary(Add, amount);
                cell.set_field(VALUE, sum)
            }
            1 => {
                let sum = TOTAL.get_static().binary(Add, amount.to("J"));
                statement(Op::SetStatic(TOTAL), [sum])
            }
            _ => {
                let index = self.small_index();
                let sum = SMALL.get().element(index.clone()).binary(Add, amount);
                SMALL.get().set_element(index, sum)
            }
        }
    }

    /// A loop that only a flag, an interrupt or a collection may end.
    pub fn stoppable_program(&mut self) -> Vec<Node> {
        self.manner = Manner::Stoppable;
        let is_told_to_stop = match self.roll(3) {
            0 => INPUT.get().field(STOP).compare(Ne, int(0)),
            1 => call(&IS_INTERRUPTED, [call(&CURRENT_THREAD, [])]).compare(Ne, int(0)),
            _ => call(&REFERENT, [WEAK.get()]).compare(Eq, null(OBJECT)),
        };
        self.spinning_loop(vec![break_if(is_told_to_stop)])
    }

    /// A loop that nothing may end.
    pub fn endless_program(&mut self) -> Vec<Node> {
        self.manner = Manner::Endless;
        self.spinning_loop(Vec::new())
    }

    /// A loop that calls nothing, and that ends for every input but a spinner's.
    fn spinning_loop(&mut self, way_out: Vec<Node>) -> Vec<Node> {
        self.is_lanewise = true;
        self.needs.length = self.needs.length.max(29);
        let mut header = self.spinning_header();
        header.way_out = way_out;
        let index = header.counter.value.clone();
        let for_loop = self.for_loop(header, |chooser| {
            vec![match chooser.roll(10) {
                0..3 => X.update(chooser.pick(&[Add, Xor]), I.get()),
                3..7 => chooser.add_element(index),
                7..9 => chooser.any_array().set_element(index, I.get()),
                _ => {
                    let inner = Header::upwards(J, int(0), N.get(), 1, 1);
                    chooser.for_loop(inner, |chooser| vec![chooser.add_element(J.get())])
                }
            }]
        });
        vec![self.vary_entry(for_loop)]
    }

    fn spinning_header(&mut self) -> Header {
        let trips = self.needs.length / 2;
        let counting = Header {
            counter: LoopCounter::masking(I.get()),
            ..Header::upwards(I, FIRST.get(), N.get(), 1, trips)
        };
        match self.roll(10) {
            0..3 => Header {
                test: I.get().compare(Le, LAST.get()),
                ..counting
            },
            3..5 => Header {
                start: FIRST.get().negated(),
                test: I.get().compare(Ge, LOWEST.get()),
                next: I.get().plus(-1),
                ..counting
            },
            5 => Header {
                start: int(0),
                test: I.get().compare(Ne, EVEN.get()),
                next: I.get().plus(2),
                ..counting
            },
            _ => {
                let end = match self.roll(4) {
                    0 => N.get(),
                    1 => int(20),
                    _ => self.any_length(),
                };
                Header {
                    next: I.get().binary(Add, PACE.get()),
                    ..Header::upwards(I, int(0), end, 1, trips)
                }
            }
        }
    }
}

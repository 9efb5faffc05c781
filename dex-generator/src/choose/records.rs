//! Loops that a vectoriser can take only by shuffling, masking, splitting or stopping early.

use super::Chooser;
use super::indices::LoopCounter;
use super::loops::Header;
use crate::library::lanewise;
use crate::names::*;
use crate::tree::Binary::{Add, Div, Mul, Or, Rem, Shl, Sub, Xor};
use crate::tree::Compare::{Eq, Ge, Gt, Le, Lt};
use crate::tree::*;

const I: Variable = COUNTERS[0];

impl Chooser {
    pub fn records_program(&mut self) -> Vec<Node> {
        self.is_lanewise = true;
        self.theme.truncate(2);
        self.needs.length = self.pick(&[60, 100, 200, 330, 600]);
        let stride = self.pick(&[2, 2, 3, 4, 4]);
        let in_records = Header {
            counter: LoopCounter::over_arrays(I.get(), 0, N_SLACK),
            ..Header::upwards(I, int(0), N.get(), stride, self.needs.length / stride)
        };
        let plain = self.plain_header(I);
        vec![match self.roll(26) {
            0..3 => self.for_loop(in_records, |it| it.store_record(stride)),
            3..5 => self.for_loop(in_records, |it| it.unrolled_by_hand(stride)),
            5 | 6 => self.for_loop(in_records, |it| it.read_record(stride)),
            7 | 8 => self.for_loop(plain, Chooser::mirrored),
            9 | 10 => self.for_loop(plain, |it| vec![when(it.condition(1), it.store())]),
            11 | 12 => self.for_loop(plain, Chooser::stopping_early),
            13 => self.for_loop(plain, Chooser::overwriting_what_it_reads),
            14 => self.for_loop(plain, Chooser::small_quotient),
            15 | 16 => self.for_loop(plain, Chooser::choosing),
            17 | 18 => block([
                FOLLOWER.set(SPOT.get()),
                self.for_loop(plain, Chooser::second_limit),
            ]),
            19 | 20 => self.for_loop(plain, Chooser::in_phases),
            21 => self.for_loop(plain, Chooser::reading_another_array),
            22 => {
                let trips = self.pick(&[8, 12, 16]);
                let header = Header::upwards(I, int(0), int(trips), 1, trips);
                self.for_loop(header, |it| {
                    vec![it.store_in_any(I.get().binary(Add, K.get()))]
                })
            }
            23 | 24 => self.for_loop(in_records, |it| it.read_word(stride)),
            _ => self.for_loop(plain, Chooser::wrapping_index),
        }]
    }

    /// Stores to each element of a record, in any order.
    fn store_record(&mut self, stride: i32) -> Vec<Node> {
        let array = self.any_array();
        let first = self.random.within(0..=stride - 1);
        let index = |field: i32| I.get().plus((first + field) % stride);
        (0..stride)
            .map(|field| self.store_in(array.clone(), index(field)))
            .collect()
    }

    /// The same statement for each element of a record, though at times not quite.
    fn unrolled_by_hand(&mut self, stride: i32) -> Vec<Node> {
        self.counters.pop();
        self.counters.push(LoopCounter::over_arrays(I.get(), 0, 1));
        let array = self.any_array();
        let statement = self.store_in(array.clone(), I.get());
        let mut body: Vec<Node> = (0..stride).map(|field| moved(&statement, field)).collect();
        match self.roll(8) {
            0 => body.reverse(),
            1 => body[1] = self.store_in(array, I.get().plus(1)),
            _ => {}
        }
        body
    }

    fn read_record(&mut self, stride: i32) -> Vec<Node> {
        let [from, to] = [(); 2].map(|()| self.any_array());
        let last = from.clone().element(I.get().plus(stride - 1));
        let value = from.element(I.get()).binary(Sub, last);
        let place = FOLLOWER.get().binary(Add, K.get());
        match self.chance(50) {
            true => vec![pair(value.ty)[0].update(Add, value)],
            false => vec![
                to.set_element(place, value),
                FOLLOWER.set(FOLLOWER.get().plus(1)),
            ],
        }
    }

    /// Puts a number together from the bytes of a record, though at times not quite.
    fn read_word(&mut self, stride: i32) -> Vec<Node> {
        self.theme = vec!["[B"];
        let bytes = self.any_array();
        let ty = self.pick(&["I", "I", "J"]);
        let is_big_endian = self.chance(50);
        let join = self.pick(&[Or, Or, Add, Xor]);
        let [total, word] = pair(ty);
        let mut body = vec![word.set(number(ty, 0))];
        for field in 0..stride {
            let mut byte = bytes.clone().element(I.get().plus(field)).to(ty);
            if self.chance(90) {
                byte = byte.masked(0xFF);
            }
            let position = if is_big_endian {
                stride - 1 - field
            } else {
                field
            };
            body.push(word.update(join, byte.binary(Shl, int(8 * position))));
            if self.chance(8) {
                body.push(self.store_in_any(I.get()));
            }
        }
        // A product keeps the loop from being vectorised.
        body.push(total.set(total.get().binary(Mul, total.get()).binary(Add, word.get())));
        body
    }

    fn mirrored(&mut self) -> Vec<Node> {
        let [one, other] = [(); 2].map(|()| self.any_array());
        let mirror = N.get().plus(N_SLACK - 1).binary(Sub, I.get());
        match self.chance(50) {
            true => vec![self.store_in(one, mirror)],
            false => vec![one.set_element(I.get(), other.element(mirror))],
        }
    }

    /// It leaves at an element that is most often a late one.
    fn stopping_early(&mut self) -> Vec<Node> {
        let array = self.any_array();
        let is_there = match self.chance(70) {
            true => I.get().compare(Eq, SPOT.get()),
            false => array
                .clone()
                .element(I.get())
                .compare(Eq, array.element(SPOT.get())),
        };
        let mut body = vec![break_if(is_there), self.simple()];
        if self.chance(25) {
            body.reverse();
        }
        body
    }

    fn overwriting_what_it_reads(&mut self) -> Vec<Node> {
        self.theme = vec![self.pick(&["[I", "[J", "[D"])];
        let [a, b] = pair(self.theme[0]).map(Variable::get);
        let here = a.clone().element(I.get());
        let fixed = self.pick(&[SPOT, SPOT, K]).get();
        let through = a.clone().element(fixed).binary(Sub, b.element(I.get()));
        vec![match self.chance(50) {
            true => a.set_element(I.get(), call(lanewise("min", here.ty), [here, through])),
            false => when(
                through.clone().compare(Lt, here),
                a.set_element(I.get(), through),
            ),
        }]
    }

    /// Keeps the greatest or the least so far. Rounding makes zeros of both signs.
    fn choosing(&mut self) -> Vec<Node> {
        self.theme = vec![self.pick(&["[F", "[D"])];
        let mut value = self.any_array().element(I.get());
        if self.chance(40) {
            value = value.binary(Mul, number(widened(element_type(self.theme[0])), 0));
        }
        let best = pair(value.ty)[self.roll(2)];
        let is_better = value
            .clone()
            .compare(self.pick(&[Lt, Le, Gt, Ge]), best.get());
        vec![when(is_better, best.set(value))]
    }

    /// A second counter also ends it.
    fn second_limit(&mut self) -> Vec<Node> {
        let (has_ended, step) = match self.roll(3) {
            0 => (FOLLOWER.get().compare(Lt, K.get()), -1),
            1 => (FOLLOWER.get().compare(Le, int(0)), -1),
            _ => (I.get().plus(1).compare(Ge, self.any_length()), 0),
        };
        let access = self.add_element(FOLLOWER.get());
        vec![
            break_if(has_ended),
            access,
            self.simple(),
            FOLLOWER.set(FOLLOWER.get().plus(step)),
        ]
    }

    fn store_in_any(&mut self, index: Node) -> Node {
        let array = self.any_array();
        self.store_in(array, index)
    }

    /// A branch on the counter, which at times overflows where it is tested.
    fn in_phases(&mut self) -> Vec<Node> {
        let tested = I.get().plus(self.pick(&[0, 0, 0, 1, -2, i32::MAX - 30]));
        let limit = self.pick(&[SPOT, SPOT, K]).get();
        let has_turned = tested.compare(self.pick(&[Ge, Ge, Gt, Lt, Le]), limit.clone());
        let index = match self.chance(30) {
            true => I.get().binary(Sub, limit),
            false => I.get(),
        };
        vec![when(has_turned, self.store_in_any(index)), self.simple()]
    }

    /// Every trip reads one element of an array, which may be the one that it stores to.
    fn reading_another_array(&mut self) -> Vec<Node> {
        self.theme = vec![self.pick(&["[I", "[J", "[D"])];
        let [a, b] = pair(self.theme[0]).map(Variable::get);
        let value = b
            .element(SPOT.get())
            .binary(Add, a.clone().element(I.get()));
        vec![a.set_element(I.get(), value)]
    }

    fn small_quotient(&mut self) -> Vec<Node> {
        let [from, to] = [(); 2].map(|()| self.any_array());
        let small = from
            .element(I.get())
            .to("I")
            .masked(self.pick(&[0xFF, 0xFFF, 0xFFFF, 0xF_FFFF]));
        let divisor = int(self.pick(&[3, 7, 9, 10, 255, 1000]));
        vec![to.set_element(I.get(), small.binary(self.pick(&[Div, Rem]), divisor))]
    }

    fn wrapping_index(&mut self) -> Vec<Node> {
        let period = match self.chance(50) {
            true => M.get().plus(3),
            false => SMALL.get().length(),
        };
        let index = I.get().binary(Add, K.get()).binary(Rem, period);
        let [from, to] = [(); 2].map(|()| self.any_array());
        vec![to.set_element(I.get(), from.element(index))]
    }
}

/// The same, for a counter that is greater by some amount.
fn moved(original: &Node, by: i32) -> Node {
    if original.op == Op::Variable(I) {
        return original.clone().plus(by);
    }
    let children: Vec<Node> = original
        .children
        .iter()
        .map(|child| moved(child, by))
        .collect();
    node(original.op, original.ty, children)
}

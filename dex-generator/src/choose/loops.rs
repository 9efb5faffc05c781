//! Chooses counted loops.
//!
//! Every loop ends soon whatever the input: its bounds are small, or its first statement leaves an
//! array or runs out of fuel.

use super::Chooser;
use super::indices::LoopCounter;
use crate::library::lanewise;
use crate::names::*;
use crate::tree::Binary::{Add, Sub};
use crate::tree::Compare::{Eq, Ge, Gt, Le, Lt, Ne};
use crate::tree::*;

/// All of a loop but its body.
pub struct Header {
    pub variable: Variable,
    pub start: Node,
    pub test: Node,
    /// The variable's next value.
    pub next: Node,
    /// The statements that come first in the body, to end a loop that runs away.
    pub way_out: Vec<Node>,
    pub counter: LoopCounter,
    /// About how many trips it ordinarily makes.
    pub trips: i32,
}

/// One end of a range of indices.
struct Bound {
    value: Node,
    /// How far inside the arrays it ordinarily is.
    margin: i32,
}

fn bound(value: Node, margin: i32) -> Bound {
    Bound { value, margin }
}

/// The statement that uses up fuel.
pub fn burn_fuel() -> Node {
    FUEL.set(FUEL.get().plus(-1))
}

pub fn is_out_of_fuel() -> Node {
    FUEL.get().compare(Lt, int(0))
}

/// Statements that end a loop after somewhat more trips than the arrays have elements.
pub fn fuel_check() -> Vec<Node> {
    vec![burn_fuel(), break_if(is_out_of_fuel())]
}

impl Header {
    /// `for (variable = start; variable < end; variable += stride)`.
    pub fn upwards(variable: Variable, start: Node, end: Node, stride: i32, trips: i32) -> Header {
        Header {
            variable,
            start,
            test: variable.get().compare(Lt, end),
            next: variable.get().plus(stride),
            way_out: Vec::new(),
            counter: LoopCounter::over_arrays(variable.get(), 0, 0),
            trips,
        }
    }
}

impl Chooser {
    /// The end of a range of a few indices.
    fn near_end(&mut self) -> Bound {
        let less = self.pick(&[0, 0, 0, 1, 2]);
        match self.roll(10) {
            0..4 => bound(M.get().plus(less), LEAST_LENGTH - M_VALUE - less),
            4..6 => bound(GRID.get().length().plus(-2), N_SLACK),
            _ => bound(int(4 - less), N_SLACK + less),
        }
    }

    /// The end of a range that covers most of the arrays.
    fn far_end(&mut self) -> Bound {
        let less = self.pick(&[0, 0, 0, 1, 2]);
        let whole_length = N.get().plus(N_SLACK);
        match self.roll(40) {
            0 => bound(self.any_length().plus(1), 0),
            1..16 => bound(self.any_length().plus(-less), less),
            16..20 => bound(
                call(lanewise("min", "I"), [whole_length, self.any_length()]),
                0,
            ),
            20..30 => bound(N.get(), N_SLACK),
            30..36 => bound(N.get().plus(N_SLACK - less), less),
            _ => bound(INPUT.get().field(N).binary(Sub, M.get()), N_SLACK + M_VALUE),
        }
    }

    fn start(&mut self) -> Bound {
        match (self.roll(10), self.counters.last()) {
            (0, _) => bound(M.get(), M_VALUE),
            (1..3, Some(outer)) if outer.is_short => bound(outer.value.clone().plus(1), 1),
            _ => {
                let start = self.pick(&[0, 0, 0, 0, 1, 2]);
                bound(int(start), start)
            }
        }
    }

    /// A loop that counts up by one, over most of the arrays.
    pub fn plain_header(&mut self, variable: Variable) -> Header {
        let from = self.start();
        let to = self.far_end();
        let trips = self.needs.length - from.margin - to.margin;
        Header {
            counter: LoopCounter::over_arrays(variable.get(), from.margin, to.margin),
            ..Header::upwards(variable, from.value, to.value, 1, trips)
        }
    }

    /// A loop over a range of indices, in either direction and with any kind of test.
    fn any_header(&mut self, mut variable: Variable, is_short: bool) -> Header {
        let start = self.start();
        let end = if is_short {
            self.near_end()
        } else {
            self.far_end()
        };
        let reach = if is_short {
            LEAST_LENGTH
        } else {
            self.needs.length
        };
        let span = reach - start.margin - end.margin;
        let mut from = start.value;
        let mut to = end.value;
        let mut index = variable.get();
        let mut way_out = Vec::new();
        match self.roll(100) {
            0..12 if !is_short => {
                // Counts from `base`, so that the counter or its bounds may overflow.
                from = BASE.get().binary(Add, from);
                to = BASE.get().binary(Add, to);
                index = index.binary(Sub, BASE.get());
                way_out = self.way_out(index.clone());
            }
            12..16 if !is_short => {
                variable = LONG_COUNTER;
                from = from.to("J");
                to = to.to("J");
                index = variable.get().to("I");
            }
            _ => {}
        }

        let stride = match self.is_lanewise && self.chance(70) {
            true => 1,
            false => self.pick(&[1, 1, 1, 1, 1, 1, 1, 2, 2, 3, 4]),
        };
        let mut next = variable.get().plus(stride);
        let (start_value, how, limit) = match self.roll(100) {
            55 if end.margin == 0 => (from, Le, to),
            55..65 => (from, Le, to.plus(-1)),
            65..80 => (to.plus(-1), Ge, from),
            80..88 => (to.plus(-1), Gt, from.plus(-1)),
            88..93 if !is_short => {
                way_out = self.way_out(index.clone());
                next = variable.get().plus(1);
                (from, Ne, to)
            }
            93..96 if !is_short => {
                way_out = fuel_check();
                next = variable.get().binary(Add, M.get().to(variable.ty));
                (from, Lt, to)
            }
            96..98 if way_out.is_empty() => {
                next = variable.get().binary(Add, next.masked(1).plus(1));
                (from, Lt, to)
            }
            _ => (from, Lt, to),
        };
        if matches!(how, Ge | Gt) {
            next = variable.get().plus(-stride);
        }
        let mut counter = LoopCounter::over_arrays(index, start.margin, end.margin);
        counter.is_short = is_short;
        Header {
            variable,
            start: start_value,
            test: self.disguised_test(variable.get(), how, limit),
            next,
            way_out,
            counter,
            trips: span / stride,
        }
    }

    /// A comparison, at times turned round or with both sides moved.
    fn disguised_test(&mut self, counter: Node, how: Compare, limit: Node) -> Node {
        match how {
            Lt | Le | Ge | Gt if self.chance(10) => {
                let by = self.pick(&[1, 1, 3, -1]);
                counter.plus(by).compare(how, limit.plus(by))
            }
            Lt if self.chance(10) => limit.compare(Gt, counter),
            _ => counter.compare(how, limit),
        }
    }

    /// Makes a loop of a header, with the counter in scope while the body is chosen.
    pub fn for_loop(
        &mut self,
        header: Header,
        body: impl FnOnce(&mut Chooser) -> Vec<Node>,
    ) -> Node {
        let outer_frequency = self.frequency;
        self.frequency *= header.trips.max(1);
        self.needs.ticks += self.frequency;
        self.counters.push(header.counter);
        self.open_loops += 1;
        let mut statements = header.way_out;
        statements.extend(body(self));
        self.open_loops -= 1;
        self.counters.pop();
        self.frequency = outer_frequency;
        self.recent.clear();

        let start = header.variable.set(header.start);
        let step = header.variable.set(header.next);
        statement(Op::For, [start, header.test, step, block(statements)])
    }

    /// At times makes a `for` loop skip its first test, or gives it a second way in.
    pub fn vary_entry(&mut self, mut for_loop: Node) -> Node {
        match self.roll(20) {
            0..3 => for_loop.op = Op::DoWhile,
            3 => {
                // The last statement of the body becomes the second body.
                let last = for_loop.children[3].children.pop();
                let enters_there = K.get().compare(Eq, int(1));
                for_loop.op = Op::TwoEntries;
                for_loop.children.push(last.expect("a body is not empty"));
                for_loop.children.push(enters_there);
            }
            _ => {}
        }
        for_loop
    }

    /// A loop of any ordinary shape, with any statements in it.
    pub fn counted_loop(&mut self) -> Node {
        let Some(&variable) = COUNTERS.get(self.counters.len()) else {
            return self.simple();
        };
        // A nest has one long loop at most; the helper's index stands for its caller's.
        let is_outer = self.counters.is_empty() && self.chance(if self.is_large { 25 } else { 8 });
        let is_short = is_outer || self.counters.iter().any(|counter| !counter.is_short);
        let mut header = self.any_header(variable, is_short);
        if self.chance(4) {
            header.test = header.test.and(self.condition(0));
        }
        let has_follower = !is_short && self.chance(10);
        let for_loop = self.for_loop(header, |chooser| {
            let mut body = chooser.fresh_objects();
            if !is_outer || chooser.is_large {
                body.extend(chooser.statements());
            }
            if has_follower {
                body.push(chooser.follower());
            }
            if is_outer {
                body.push(chooser.counted_loop());
            }
            body
        });
        let varied = self.vary_entry(for_loop);
        match has_follower {
            true => block([FOLLOWER.set(K.get()), varied]),
            false => varied,
        }
    }

    /// A store at a second index, which moves with the counter or only now and then.
    fn follower(&mut self) -> Node {
        let array = self.any_array();
        let store = self.store_in(array, FOLLOWER.get());
        let stride = self.pick(&[1, 1, 1, 1, 2]);
        let moves = block([store, FOLLOWER.set(FOLLOWER.get().plus(stride))]);
        match self.chance(70) {
            true => moves,
            false => when(self.condition(0), moves),
        }
    }

    /// Statements that end a loop whose index runs away.
    fn way_out(&mut self, index: Node) -> Vec<Node> {
        match self.chance(30) {
            true => fuel_check(),
            false => vec![self.add_element(index)],
        }
    }

    /// Adds an element of some array to a variable.
    pub fn add_element(&mut self, index: Node) -> Node {
        let element = self.any_array().element(index);
        pair(element.ty)[0].update(Add, element)
    }
}

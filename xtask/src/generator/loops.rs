//! Chooses a program's loops, and the indices that follow from them.
//!
//! With ordinary inputs most indices stay in bounds, many of them only just, and a few are out by
//! one. Every loop ends soon whatever the input: its bounds are small, or its first statement
//! leaves an array or runs out of fuel.

use super::statements::Chooser;
use super::support::*;
use super::tree::Compare::{Ge, Gt, Le, Lt, Ne};
use super::tree::*;

/// A loop's counter, as an index.
#[derive(Clone)]
pub struct Counter {
    value: Node,
    /// Ordinarily it is at least `least`, and at least `slack` below the last index.
    least: i32,
    slack: i32,
    /// Whether it stays below the number of rows.
    short: bool,
}

impl Counter {
    pub fn of_helper() -> Counter {
        Counter {
            value: variable(HELPER_PARAMETERS[1]),
            least: 0,
            slack: 0,
            short: false,
        }
    }
}

impl Chooser {
    /// An index from 0 to 3.
    pub fn small_index(&mut self) -> Node {
        match self.counters.last().cloned() {
            Some(counter) if self.chance(35) => counter.value.binary(Binary::And, int(3)),
            _ => int(self.random.i32(0..4)),
        }
    }

    pub fn row_index(&mut self) -> Node {
        match self.counters.iter().find(|counter| counter.short).cloned() {
            Some(counter) if self.chance(85) => counter.value,
            _ if self.lanewise || self.chance(50) => variable(self.pick(&[M, K])),
            _ => self.small_index(),
        }
    }

    pub fn index(&mut self) -> Node {
        let Some(innermost) = self.counters.len().checked_sub(1) else {
            return if self.chance(50) {
                variable(K)
            } else {
                int(self.random.i32(0..LEAST_LENGTH))
            };
        };
        let level = if self.chance(88) {
            innermost
        } else {
            self.random.usize(..=innermost)
        };
        let Counter {
            value,
            least,
            slack,
            ..
        } = self.counters[level].clone();
        let outer = self.counters[..level]
            .iter()
            .find(|counter| counter.short)
            .map(|counter| counter.value.clone());
        let ty = self.array_type();
        match self.random.u8(..if self.lanewise { 76 } else { 100 }) {
            0..18 => value.plus(self.random.i32(-least..=slack.max(-least))),
            18..22 => value.plus(self.pick(&[-least, slack])),
            22..24 => value.plus(self.pick(&[-least - 1, slack + 1])),
            24..32 if slack >= K_MOST => value.binary(Binary::Add, variable(K)),
            32..34 if least >= K_MOST => value.binary(Binary::Sub, variable(K)),
            34..36 => variable(self.pick(&[K, M])),
            36..42 if slack >= N_SLACK => outer
                .into_iter()
                .fold(value, |sum, outer| sum.binary(Binary::Add, outer)),
            76..79 => self.array(ty).length().plus(-1).binary(Binary::Sub, value),
            79..81 => variable(N).plus(N_SLACK - 1).binary(Binary::Sub, value),
            81..85 => {
                let mask = if self.chance(70) {
                    int(self.pick(&[3, 7, 7, 15]))
                } else {
                    self.array(ty).length().plus(-1)
                };
                let mixed = if self.chance(50) {
                    variable(pair("I")[0])
                } else {
                    value.binary(Binary::Mul, int(5))
                };
                mixed.binary(Binary::And, mask)
            }
            85..88 => value
                .binary(Binary::Add, variable(K))
                .binary(Binary::Rem, self.array(ty).length()),
            88..91 => value.binary(self.pick(&[Binary::Shr, Binary::Ushr]), int(1)),
            91..94 => variable(ORDER).element(value),
            94..96 => value
                .binary(Binary::Div, int(2))
                .binary(Binary::Mul, int(2)),
            96..98 if self.counters[level].short => value
                .binary(Binary::Mul, variable(M))
                .binary(Binary::Add, variable(K)),
            98 => variable(pair("I")[0]).binary(Binary::Ushr, int(29)),
            _ => value,
        }
    }

    /// The end of a range, and how far ordinarily it is below the length of the arrays.
    fn end(&mut self, short: bool) -> (Node, i32) {
        let ty = self.array_type();
        let less = self.pick(&[0, 0, 0, 1, 2]);
        match (short, self.random.u8(..10)) {
            (true, 0..4) => (variable(M).plus(less), LEAST_LENGTH - M_VALUE - less),
            (true, 4..6) => (variable(GRID).length().plus(-2), N_SLACK),
            (true, _) => (int(4 - less), N_SLACK + less),
            (false, 0) if self.chance(30) => (self.array(ty).length().plus(1), 0),
            (false, 0..4) => (self.array(ty).length().plus(-less), less),
            (false, 4) => (
                call(
                    &LANEWISE[0],
                    [variable(N).plus(N_SLACK), self.array(ty).length()],
                ),
                0,
            ),
            (false, 5..7) => (variable(N), N_SLACK),
            (false, 7) => (variable(N).plus(N_SLACK - less), less),
            (false, 8) => (
                variable(INPUT).field(N).binary(Binary::Sub, variable(M)),
                N_SLACK + M_VALUE,
            ),
            (false, _) => (variable(ORDER).element(self.small_index()), 1),
        }
    }

    /// The start of a range, and the least that it ordinarily is.
    fn start(&mut self) -> (Node, i32) {
        match (self.random.u8(..10), self.counters.last()) {
            (0, _) => (variable(M), M_VALUE),
            (1..3, Some(outer)) if outer.short => (outer.value.clone().plus(1), 1),
            _ => {
                let start = self.pick(&[0, 0, 0, 0, 1, 2]);
                (int(start), start)
            }
        }
    }

    pub fn counted_loop(&mut self) -> Node {
        let Some(&name) = ["i", "j", "l"].get(self.counters.len()) else {
            return self.simple();
        };
        // A nest has one long loop at most; the helper's index stands for its caller's.
        let is_outer = self.counters.is_empty() && self.chance(25);
        let short = is_outer || self.counters.iter().any(|counter| !counter.short);
        let ((mut from, least), (mut to, slack)) = (self.start(), self.end(short));
        let mut counter = variable((name, "I"));
        let mut value = counter.clone();
        let mut first = Vec::new();
        let shape = self.random.u8(..100);
        if !short && shape < 16 {
            // Counts from `base`, so that the counter or its bounds may overflow.
            [from, to] = [from, to].map(|bound| variable(BASE).binary(Binary::Add, bound));
            value = value.binary(Binary::Sub, variable(BASE));
            first = self.way_out(&value);
        } else if !short && shape < 20 {
            counter = variable(("li", "J"));
            [from, to, value] = [from.to("J"), to.to("J"), counter.clone().to("I")];
        }
        let Op::Variable(name) = counter.op else {
            unreachable!()
        };

        let stride = self.pick(&[1, 1, 1, 1, 1, 1, 1, 2, 2, 3, 4]);
        let (start, how, limit, mut step) = match self.random.u8(..100) {
            0..55 => (from, Lt, to, counter.clone().plus(stride)),
            55..58 if slack == 0 && self.chance(50) => (from, Le, to, counter.clone().plus(stride)),
            55..65 => (from, Le, to.plus(-1), counter.clone().plus(stride)),
            65..80 => (to.plus(-1), Ge, from, counter.clone().plus(-stride)),
            80..88 => (
                to.plus(-1),
                Gt,
                from.plus(-1),
                counter.clone().plus(-stride),
            ),
            88..93 if !short => {
                first = self.way_out(&value);
                (from, Ne, to, counter.clone().plus(1))
            }
            93..96 if !short => {
                first = self.fuel();
                (
                    from,
                    Lt,
                    to,
                    counter
                        .clone()
                        .binary(Binary::Add, variable(M).to(counter.ty)),
                )
            }
            _ => (from, Lt, to, counter.clone().plus(1)),
        };
        if how == Lt && first.is_empty() && self.chance(3) {
            step = counter.clone().binary(
                Binary::Add,
                step.binary(Binary::And, number(counter.ty, 7)).plus(1),
            );
        }
        let test = match how {
            Lt | Le | Ge | Gt if self.chance(10) => {
                let by = self.pick(&[1, 1, 3, -1]);
                counter.plus(by).compare(how, limit.plus(by))
            }
            Lt if self.chance(10) => limit.compare(Gt, counter),
            _ => counter.compare(how, limit),
        };

        // A second index that moves with the counter, or only now and then.
        let follows = !short && self.chance(15);
        let mut start = vec![assign(name, start)];
        start.extend(follows.then(|| assign(FOLLOWER.0, variable(K))));

        self.counters.push(Counter {
            value,
            least,
            slack,
            short,
        });
        self.open_loops += 1;
        self.lanewise = !short && self.chance(40);
        let test = if self.chance(5) {
            node(Op::Both, CONDITION, [test, self.condition(0)])
        } else {
            test
        };
        first.extend(self.fresh_objects());
        first.extend(self.block().children);
        if follows {
            first.push(self.follower());
        }
        self.lanewise = false;
        if is_outer {
            first.push(self.counted_loop());
        }
        let mut parts = vec![
            start.remove(0),
            test,
            assign(name, step),
            statement(Op::Block, first),
        ];
        let op = self.pick(
            &[
                [Op::For; 16].as_slice(),
                &[Op::DoWhile; 3],
                &[Op::TwoEntries],
            ]
            .concat(),
        );
        if op == Op::TwoEntries {
            parts.extend([self.simple(), variable(K).compare(Compare::Eq, int(1))]);
        }
        self.open_loops -= 1;
        self.counters.pop();
        self.recent.clear();
        start.push(statement(op, parts));
        statement(Op::Block, start)
    }

    fn follower(&mut self) -> Node {
        let ty = self.array_type();
        let array = self.array(ty);
        let step = assign(
            FOLLOWER.0,
            variable(FOLLOWER).plus(self.pick(&[1, 1, 1, 1, 2])),
        );
        let moves = statement(Op::Block, [self.store_in(array, variable(FOLLOWER)), step]);
        if self.chance(70) {
            moves
        } else {
            statement(Op::If, [self.condition(0), moves, statement(Op::Block, [])])
        }
    }

    /// Statements that end a loop whose counter runs away.
    fn way_out(&mut self, index: &Node) -> Vec<Node> {
        if self.chance(30) {
            return self.fuel();
        }
        let ty = self.array_type();
        let element = self.array(ty).element(index.clone());
        let total = pair(element.ty)[0];
        vec![assign(
            total.0,
            variable(total).binary(Binary::Add, element),
        )]
    }

    fn fuel(&mut self) -> Vec<Node> {
        let empty = variable(FUEL).compare(Lt, int(0));
        vec![
            assign(FUEL.0, variable(FUEL).plus(-1)),
            statement(Op::JumpIf(Jump::Break(0)), [empty]),
        ]
    }
}

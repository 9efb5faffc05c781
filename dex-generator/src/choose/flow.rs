//! Several loops together: one after another, one inside another, and tangled.

use super::Chooser;
use super::indices::LoopCounter;
use super::loops::{Header, burn_fuel, is_out_of_fuel};
use crate::names::*;
use crate::tree::Binary::{Add, Shr, Sub, Xor};
use crate::tree::Compare::{Eq, Ge, Ne};
use crate::tree::*;

const I: Variable = COUNTERS[0];
const J: Variable = COUNTERS[1];

impl Chooser {
    /// Loops that start or end where the one before them stopped.
    pub fn chained_loops(&mut self) -> Vec<Node> {
        self.is_lanewise = true;
        // Shorter loops would be unrolled whole, or not at all.
        self.needs.length = self.pick(&[60, 100, 140]);
        let half = self.needs.length / 2;
        // With a constant the loop is sure to run, so nothing merges with what it leaves.
        let middle = match self.chance(65) {
            true => int(half),
            false => N.get().binary(Shr, int(1)),
        };
        let stride = self.pick(&[1, 1, 2, 3, 4]);
        let first = Header::upwards(I, int(0), middle, stride, half / stride);
        let mut loops = vec![self.for_loop(first, Chooser::one_light_statement)];

        let count = self.pick(&[2, 2, 2, 2, 2, 3]);
        for pair in COUNTERS[..count].windows(2) {
            let header = self.header_after(pair[0], pair[1], half);
            loops.push(self.for_loop(header, Chooser::one_light_statement));
        }
        loops
    }

    /// A loop that depends on the last value of an earlier one's counter.
    fn header_after(&mut self, earlier: Variable, variable: Variable, trips: i32) -> Header {
        let stride = self.pick(&[1, 1, 1, 2]);
        let trips = trips / stride;
        let upwards = |start, end| Header::upwards(variable, start, end, stride, trips);
        match self.roll(8) {
            0..2 => upwards(earlier.get(), N.get()),
            2..4 => upwards(earlier.get(), int(self.needs.length)),
            4 => upwards(int(0), earlier.get()),
            5 => upwards(X.get().masked(7), earlier.get()),
            6 => upwards(earlier.get().binary(Shr, int(1)), self.any_length()),
            _ => Header {
                test: variable.get().compare(Ge, int(0)),
                next: variable.get().plus(-stride),
                ..upwards(earlier.get().plus(-1), int(0))
            },
        }
    }

    /// A body so small that its loop is unrolled or vectorised.
    fn one_light_statement(&mut self) -> Vec<Node> {
        let counter = self.counters.last().expect("a loop is open").value.clone();
        let array = self.any_array();
        vec![match self.roll(5) {
            0 => self.add_element(counter),
            1 => X.update(self.pick(&[Add, Xor]), counter),
            2 => array.set_element(counter.clone(), counter),
            3 => array.set_element(counter, self.leaf("I")),
            _ => self.simple(),
        }]
    }

    /// Two loops over rows, which may differ in length, be null or be the same array.
    pub fn loop_nest(&mut self) -> Vec<Node> {
        self.theme = vec!["[I"];
        self.is_lanewise = self.chance(70);
        self.needs.length = self.needs.length.min(37);
        let rows = self.pick(&[GRID, JAGGED, JAGGED, HOLEY]);
        let first_row = self.pick(&[0, 1]);
        let end = match self.chance(70) {
            true => rows.get().length(),
            false => M.get().plus(ROWS - M_VALUE),
        };
        let mut header = Header::upwards(I, int(first_row), end, 1, ROWS - first_row);
        header.counter.is_short = true;
        vec![self.for_loop(header, |chooser| chooser.visit_row(rows, first_row))]
    }

    fn visit_row(&mut self, rows: Variable, first_row: i32) -> Vec<Node> {
        let mut body = Vec::new();
        let mut row = rows.get().element(I.get());
        if self.chance(50) {
            body.push(ROW.set(row));
            row = ROW.get();
        }
        if rows == HOLEY {
            let is_missing = row.clone().compare(Eq, null(ROW.ty));
            body.push(statement(Op::JumpIf(Jump::Continue(0)), [is_missing]));
        }

        // The first row of `jagged` is a short one, so its length will do for the others.
        let (end, trips) = match self.roll(10) {
            0 => (I.get(), 2),
            1..3 if rows != HOLEY => (rows.get().element(int(0)).length(), LEAST_LENGTH),
            3..5 if rows == GRID => (N.get(), self.needs.length - N_SLACK),
            _ => (row.clone().length(), self.needs.length / 2),
        };
        let header = Header::upwards(J, int(0), end, 1, trips);
        let inner = self.for_loop(header, |chooser| {
            let neighbour = match chooser.roll(6) {
                0 | 1 if rows == GRID => rows.get().element(I.get().plus(-first_row)),
                2 if rows == GRID => rows.get().element(J.get().masked(3)),
                0..4 if rows != HOLEY => rows.get().element(int(3)),
                _ => row.clone(),
            };
            chooser.visit_element(rows, row, neighbour)
        });
        body.push(inner);
        body
    }

    fn visit_element(&mut self, rows: Variable, row: Node, neighbour: Node) -> Vec<Node> {
        let here = row.clone().element(J.get());
        let there = neighbour.clone().element(J.get());
        let op = self.pick(&[Add, Sub, Xor]);
        let mut body = vec![match self.roll(5) {
            0 => X.update(op, here.binary(Add, there)),
            1 => neighbour
                .clone()
                .set_element(J.get(), here.binary(op, I.get())),
            2 => self.store_in(row, J.get()),
            _ => row.set_element(J.get(), here.binary(op, there)),
        }];
        if self.chance(12) {
            // The row changes under the loop that is walking it.
            let replace = rows.get().set_element(I.get(), neighbour);
            body.push(when(J.get().compare(Eq, K.get()), replace));
        }
        body
    }

    /// A few blocks that jump to one another at random. The first two form a cycle that can be
    /// entered at either, so the flow is irreducible.
    pub fn tangle_program(&mut self) -> Vec<Node> {
        let count = self.pick(&[2, 2, 3, 3, 4]);
        let starts_at_second = K.get().compare(Eq, int(1));
        let mut parts = vec![starts_at_second, burn_fuel(), is_out_of_fuel()];
        self.needs.ticks += self.needs.length / 2;
        self.counters.push(LoopCounter::masking(FUEL.get()));
        for position in 0..count {
            let usual = match position {
                0 => 1,
                1 => 0,
                _ => self.roll(count),
            };
            let other = self.roll(count + 1);
            // A way out is seldom taken.
            let condition = match other == count {
                true => FUEL.get().compare(Ne, K.get()),
                false if self.chance(60) => FUEL.get().masked(3).compare(Ne, int(0)),
                false => self.condition(0),
            };
            let knot = Op::Knot {
                if_true: usual,
                if_false: other,
            };
            parts.push(node(knot, KNOT, [self.simple(), condition]));
        }
        self.counters.pop();
        self.recent.clear();

        let mut body = vec![statement(Op::Tangle, parts)];
        if self.chance(20) {
            // Irreducible flow anywhere changes how the other loops of a method are treated.
            let header = self.plain_header(I);
            let place = self.roll(2);
            body.insert(place, self.for_loop(header, Chooser::one_light_statement));
        }
        body
    }
}

//! Nests of loops over square matrices, which are arrays of rows or parts of flat arrays.
//!
//! Counters ordinarily keep one place from each edge, so an index may be one more or less. The
//! statements are chosen with no regard to whether the trips depend on each other.

use super::Chooser;
use super::loops::Header;
use crate::library::lanewise;
use crate::names::*;
use crate::tree::Binary::{Add, Div, Mul, Rem, Sub};
use crate::tree::Compare::{Ge, Gt, Le, Lt, Ne};
use crate::tree::*;
use crate::uses;

const I: Variable = COUNTERS[0];
const J: Variable = COUNTERS[1];
const L: Variable = COUNTERS[2];
/// Room for the largest matrix that `Matrices` in `support/` makes.
const LENGTH: i32 = 640;
/// A run takes many more, but with this few each program is run often enough to be compiled.
const TICKS: i32 = 70;

/// What the accesses of one nest have in common.
#[derive(Clone, Copy)]
struct Operands {
    /// The type of a row.
    array: Ty,
    /// That of a value.
    ty: Ty,
    /// How often, in percent, a matrix is flat.
    flatness: usize,
    /// Whether the innermost loop is a third, short one.
    has_third: bool,
}

impl Chooser {
    pub fn matrix_program(&mut self) -> Vec<Node> {
        self.nest_of(Chooser::outer_trip)
    }

    /// Three whole loops, which sum for each cell of a matrix.
    pub fn product_program(&mut self) -> Vec<Node> {
        self.nest_of(Chooser::row_of_product)
    }

    fn nest_of(&mut self, trip: fn(&mut Chooser, Operands) -> Vec<Node>) -> Vec<Node> {
        let array = self.pick(&["[D", "[D", "[D", "[F", "[F", "[I", "[I", "[S"]);
        let operands = Operands {
            array,
            ty: widened(element_type(array)),
            flatness: self.pick(&[0, 0, 0, 30, 100, 100]),
            has_third: self.chance(12),
        };
        self.theme = vec![array];
        self.needs.length = LENGTH;
        self.needs.uses |= uses::of_matrices(array);
        let header = self.across(I);
        let nest = self.for_loop(header, |chooser| trip(chooser, operands));
        self.needs.ticks = TICKS;
        vec![nest]
    }

    fn row_of_product(&mut self, operands: Operands) -> Vec<Node> {
        let columns = self.across(J);
        let terms = self.across(L);
        let cell = match self.roll(10) {
            0 => self.cell_at(operands, J.get(), I.get(), 1),
            _ => self.cell_at(operands, I.get(), J.get(), 1),
        };
        let start = match self.roll(4) {
            0 => self.cell_at(operands, I.get(), J.get(), 1),
            1 => I.get().binary(Sub, J.get()).to(operands.ty),
            _ => number(operands.ty, 1),
        };
        let term = self.term_of_product(operands);
        let addition = store_at(&cell, cell.clone().binary(Add, term.clone()));
        let [sum, _] = pair(operands.ty);
        match self.roll(10) {
            0..4 => vec![self.for_loop(columns, |it| {
                let summing = it.for_loop(terms, |_| vec![sum.update(Add, term)]);
                let reset = sum.set(number(operands.ty, 0));
                vec![sum.set(start), summing, store_at(&cell, sum.get()), reset]
            })],
            4..6 => vec![self.for_loop(columns, |it| {
                vec![
                    store_at(&cell, start),
                    it.for_loop(terms, |_| vec![addition]),
                ]
            })],
            _ => {
                let mut body = Vec::new();
                if self.chance(50) {
                    let header = self.across(J);
                    body.push(self.for_loop(header, |_| vec![store_at(&cell, start)]));
                }
                body.push(
                    self.for_loop(terms, |it| vec![it.for_loop(columns, |_| vec![addition])]),
                );
                body
            }
        }
    }

    fn term_of_product(&mut self, operands: Operands) -> Node {
        let left = match self.roll(10) {
            0 => I.get().binary(Add, L.get()).to(operands.ty),
            1 | 2 => self.cell_at(operands, L.get(), I.get(), 0),
            _ => self.cell_at(operands, I.get(), L.get(), 0),
        };
        let right = match self.chance(75) {
            true => self.cell_at(operands, L.get(), J.get(), 0),
            false => self.cell_at(operands, J.get(), L.get(), 0),
        };
        left.binary(self.pick(&[Mul, Mul, Sub]), right)
    }

    /// A loop over all but the edges.
    fn across(&mut self, counter: Variable) -> Header {
        let end = SIDE.get().plus(-1);
        let upwards = Header::upwards(counter, int(1), end.clone(), 1, 1);
        match self.roll(20) {
            0 => Header::upwards(counter, int(1), end, 2, 1),
            1 => Header {
                test: counter.get().compare(Le, end.plus(-1)),
                ..upwards
            },
            2 | 3 => Header {
                start: end.plus(-1),
                test: counter.get().compare(Ge, int(1)),
                next: counter.get().plus(-1),
                ..upwards
            },
            _ => upwards,
        }
    }

    fn inner_header(&mut self, operands: Operands) -> Header {
        let upwards = |start, end| Header::upwards(J, start, end, 1, 1);
        match self.roll(20) {
            0..3 => upwards(int(1), I.get()),
            3 => upwards(I.get(), SIDE.get().plus(-1)),
            4 | 5 if operands.flatness == 0 => {
                let row = matrices(operands.array)[0].get().element(I.get());
                upwards(int(1), row.length().plus(-1))
            }
            _ => self.across(J),
        }
    }

    fn outer_trip(&mut self, operands: Operands) -> Vec<Node> {
        let [sum, other] = pair(operands.ty);
        let mut body = Vec::new();
        match self.roll(10) {
            0..4 => {
                if self.chance(15) {
                    let [written, read] = [(); 2].map(|()| self.scattered_cell(operands));
                    body.push(store_at(&written, I.get().to(operands.ty)));
                    body.push(sum.set(read));
                } else {
                    body.push(sum.set(self.starting_value(operands)));
                }
                body.push(self.inner_loop(operands, |it| it.accumulate(operands, sum)));
                body.extend(self.use_sum(operands, sum, other));
            }
            4..6 => {
                let cell = self.outer_cell(operands);
                if self.chance(60) {
                    body.push(store_at(&cell, self.starting_value(operands)));
                }
                body.push(self.inner_loop(operands, |it| it.update(operands, cell)));
            }
            6..8 => body.push(self.inner_loop(operands, |it| {
                let cell = it.cell_at(operands, K.get(), J.get(), 1);
                it.update(operands, cell)
            })),
            _ => body.push(self.inner_loop(operands, |it| it.map(operands))),
        }
        if self.chance(15) {
            body.push(self.inner_loop(operands, |it| it.map(operands)));
        }
        body
    }

    fn inner_loop(&mut self, operands: Operands, body: impl FnOnce(&mut Chooser) -> Node) -> Node {
        let header = self.inner_header(operands);
        self.for_loop(header, |chooser| {
            let mut statement = body(chooser);
            if chooser.chance(12) {
                statement = when(chooser.nest_condition(operands), statement);
            }
            let mut statements = vec![statement];
            if chooser.chance(15) {
                let cell = match chooser.chance(50) {
                    true => chooser.outer_cell(operands),
                    false => chooser.inner_cell(operands, 1),
                };
                statements.push(chooser.update(operands, cell));
            }
            if !operands.has_third {
                return statements;
            }
            let header = Header::upwards(L, int(0), M.get().plus(1), 1, 1);
            vec![chooser.for_loop(header, |_| statements)]
        })
    }

    fn starting_value(&mut self, operands: Operands) -> Node {
        match self.chance(60) {
            true => number(operands.ty, 1),
            false => self.outer_cell(operands),
        }
    }

    fn accumulate(&mut self, operands: Operands, sum: Variable) -> Node {
        let term = self.term(operands);
        match self.roll(10) {
            0 => sum.set(call(lanewise("max", operands.ty), [sum.get(), term])),
            1 => sum.set(term.binary(Sub, sum.get())),
            _ => sum.update(self.pick(&[Add, Add, Sub]), term),
        }
    }

    /// What follows an inner loop. Some of it has no vector form.
    fn use_sum(&mut self, operands: Operands, sum: Variable, other: Variable) -> Vec<Node> {
        let cell = self.outer_cell(operands);
        let is_greatest = sum.get().compare(Gt, other.get());
        match self.roll(10) {
            0 => vec![other.update(Add, sum.get())],
            1 => vec![when(
                is_greatest,
                block([other.set(sum.get()), FOLLOWER.set(I.get())]),
            )],
            2 => vec![store_at(
                &cell,
                sum.get().binary(Rem, number(operands.ty, 7)),
            )],
            3 => vec![when(is_greatest, store_at(&cell, sum.get()))],
            4 => vec![
                store_at(&cell, sum.get()),
                store_at(&self.outer_cell(operands), sum.get()),
            ],
            5 => vec![store_at(
                &cell,
                sum.get().binary(Div, self.outer_cell(operands)),
            )],
            _ => vec![store_at(&cell, sum.get()), sum.set(number(operands.ty, 0))],
        }
    }

    fn update(&mut self, operands: Operands, cell: Node) -> Node {
        let value = cell
            .clone()
            .binary(self.pick(&[Add, Sub]), self.term(operands));
        store_at(&cell, value)
    }

    fn map(&mut self, operands: Operands) -> Node {
        let cell = self.inner_cell(operands, 1);
        let mut value = self.term(operands);
        if self.chance(40) {
            value = value.binary(Add, self.inner_cell(operands, 1));
        }
        store_at(&cell, value)
    }

    fn term(&mut self, operands: Operands) -> Node {
        let element = self.inner_cell(operands, 0);
        let factor = match self.roll(10) {
            0 => return element,
            1 => self.pick(&[I, J]).get().to(operands.ty),
            2 => self.outer_cell(operands),
            3 => pair(operands.ty)[1].get(),
            4 => pair(operands.array)[0]
                .get()
                .element(I.get().binary(Add, J.get())),
            5 => pair(operands.array)[0]
                .get()
                .element(I.get().binary(Mul, int(2)).binary(Add, J.get())),
            6 => pair(operands.array)[self.roll(2)].get().element(J.get()),
            7 => self.cell_at(operands, K.get(), J.get(), 0),
            _ => self.inner_cell(operands, 0),
        };
        element.binary(self.pick(&[Mul, Mul, Add]), factor)
    }

    fn nest_condition(&mut self, operands: Operands) -> Node {
        match self.roll(4) {
            0 => I.get().compare(Ne, J.get()),
            1 => I.get().binary(Add, J.get()).compare(Lt, SIDE.get()),
            _ => self
                .inner_cell(operands, 0)
                .compare(Gt, number(operands.ty, 50)),
        }
    }

    /// An element that moves only with the outer loop. Most stores are to the second array or
    /// matrix.
    fn outer_cell(&mut self, operands: Operands) -> Node {
        match self.roll(10) {
            0..4 => {
                let index = self
                    .near(I.get())
                    .binary(Add, self.pick(&[K, K, ORIGIN]).get());
                pair(operands.array)[self.usually(1)].get().element(index)
            }
            4..8 => self.cell_at(operands, K.get(), I.get(), 1),
            8 => self.cell_at(operands, I.get(), K.get(), 1),
            _ => self.cell_at(operands, I.get(), I.get(), 1),
        }
    }

    /// An element whose index does not move in even steps.
    fn scattered_cell(&mut self, operands: Operands) -> Node {
        let index = I.get().binary(Mul, I.get()).masked(self.pick(&[3, 7, 15]));
        pair(operands.array)[1].get().element(index)
    }

    fn inner_cell(&mut self, operands: Operands, usual: usize) -> Node {
        let mut inner = J.get();
        if operands.has_third && self.chance(50) {
            inner = inner.binary(Add, L.get().plus(-1));
        }
        match self.chance(50) {
            true => self.cell_at(operands, I.get(), inner, usual),
            false => self.cell_at(operands, inner, I.get(), usual),
        }
    }

    /// An element at or near a place, most often of the matrix with the usual number.
    fn cell_at(&mut self, operands: Operands, row: Node, column: Node, usual: usize) -> Node {
        let which = self.usually(usual);
        let [row, column] = [row, column].map(|index| self.near(index));
        if !self.chance(operands.flatness) {
            return matrices(operands.array)[which]
                .get()
                .element(row)
                .element(column);
        }
        let start = ORIGIN.get().binary(Add, row.binary(Mul, SIDE.get()));
        pair(operands.array)[which]
            .get()
            .element(start.binary(Add, column))
    }

    fn usually(&mut self, usual: usize) -> usize {
        if self.chance(80) { usual } else { 1 - usual }
    }

    fn near(&mut self, index: Node) -> Node {
        match (index.op, self.roll(20)) {
            (Op::Variable(I | J), 0) => index.plus(1),
            (Op::Variable(I | J), 1) => index.plus(-1),
            (Op::Variable(I | J), 2) => SIDE.get().plus(-1).binary(Sub, index),
            (Op::Variable(I | J), 3) => self.clamped(index),
            _ => index,
        }
    }

    /// An index a little way off, kept from going over one edge or both.
    fn clamped(&mut self, index: Node) -> Node {
        let moved = index.plus(self.pick(&[-3, -2, 2, 3]));
        let above = call(lanewise("max", "I"), [moved, int(0)]);
        if self.chance(20) {
            return above;
        }
        call(lanewise("min", "I"), [above, SIDE.get().plus(-1)])
    }
}

/// A store to the element that a load is of.
fn store_at(cell: &Node, value: Node) -> Node {
    let [array, index] = [0, 1].map(|child| cell.children[child].clone());
    array.set_element(index, value)
}

//! Chooses statements.

use super::{Chooser, Objects};
use crate::library::{CAUGHT, lanewise};
use crate::names::*;
use crate::tree::Binary::*;
use crate::tree::*;

impl Chooser {
    /// The statements of a block.
    pub fn statements(&mut self) -> Vec<Node> {
        let count = match self.is_large {
            true => self.pick(&[1, 1, 2, 2, 3]),
            false => self.pick(&[1, 1, 1, 2]),
        };
        (0..count).map(|_| self.statement()).collect()
    }

    fn any_block(&mut self) -> Node {
        block(self.statements())
    }

    pub fn statement(&mut self) -> Node {
        if self.is_lanewise || self.compounds == 0 || self.chance(45) {
            return self.simple();
        }
        self.compounds -= 1;
        match self.chance(if self.is_large { 45 } else { 15 }) {
            true => self.counted_loop(),
            false => self.compound(),
        }
    }

    /// A statement with others inside it, but not a loop.
    pub fn compound(&mut self) -> Node {
        // A loop in here may not run, so the warm-up cannot count on it.
        let ticks = self.needs.ticks;
        let compound = match self.roll(55) {
            0..15 => when(self.condition(2), self.any_block()),
            15..25 => {
                let parts = [self.condition(2), self.any_block(), self.any_block()];
                statement(Op::If, parts)
            }
            25..31 => self.switch(),
            31..41 if self.uses_cells() => self.synchronized(),
            _ => self.guarded(Chooser::any_block),
        };
        self.needs.ticks = ticks;
        compound
    }

    /// Most cases are tiny, so that there can be enough of them for a jump table.
    fn switch(&mut self) -> Node {
        let cases = self.pick(&[2, 3, 3, 7, 14]);
        let key = match self.chance(50) {
            true => self.index(),
            false => self.leaf("I").masked(if cases <= 3 { 3 } else { 15 }),
        };
        let mut parts = vec![key];
        for case in 0..cases {
            parts.push(match case < 2 {
                true => self.simple(),
                false => X.set(self.with_constant(X.get())),
            });
        }
        parts.push(self.simple());
        statement(Op::Switch, parts)
    }

    /// Perhaps some allocations, of objects that may well not escape.
    pub fn fresh_objects(&mut self) -> Vec<Node> {
        let mut made = Vec::new();
        if self.objects != Objects::New || self.is_lanewise {
            return made;
        }
        for variable in pair(CELL) {
            if self.chance(30) {
                made.push(variable.set(self.new_cell()));
            }
        }
        if self.chance(20) {
            made.push(SMALL.set(node(Op::NewArray, SMALL.ty, [int(4)])));
        }
        made
    }

    /// A statement in a `try`.
    pub fn guarded(&mut self, body: fn(&mut Chooser) -> Node) -> Node {
        let caught = self.pick(&CAUGHT);
        statement(Op::Try(caught), [body(self), self.simple()])
    }

    /// No jump or return leaves the block, so it has one place to unlock besides its handler.
    fn synchronized(&mut self) -> Node {
        let open_loops = std::mem::take(&mut self.open_loops);
        let was_locked = std::mem::replace(&mut self.is_locked, true);
        let locked = statement(Op::Synchronized, [self.cell(), self.any_block()]);
        self.open_loops = open_loops;
        self.is_locked = was_locked;
        locked
    }

    /// A small statement.
    pub fn simple(&mut self) -> Node {
        match self.roll(if self.is_lanewise { 60 } else { 110 }) {
            0..38 => self.store(),
            38..60 => self.reduction(),
            60..66 => self.calculation(),
            66..74 => self.jump(),
            74..77 => self.array_change(),
            77..80 => {
                let field = self.pick(&[COUNTER, TOTAL]);
                let sum = field.get_static().binary(Add, self.expression(field.ty, 1));
                statement(Op::SetStatic(field), [sum])
            }
            80..83 => SMALL
                .get()
                .set_element(self.small_index(), self.expression("I", 1)),
            83..87 => self.guarded_division(),
            87..91 => self.range_test(),
            91..94 => self.repeated_store(),
            94..97 if self.uses_cells() => self.typed_statement(),
            _ if self.uses_cells() => self.object_change(),
            _ => self.store(),
        }
    }

    pub fn calculation(&mut self) -> Node {
        let ty = self.numeric_type();
        let depth = self.pick(&[1, 2, 2, 3]) + u32::from(self.is_large);
        self.pick(&pair(ty)).set(self.expression(ty, depth))
    }

    /// A division that a branch keeps from a zero, or only seems to.
    pub fn guarded_division(&mut self) -> Node {
        let ty = self.pick(&["I", "I", "J"]);
        let [total, other] = pair(ty);
        // Each of these is zero for some ordinary inputs.
        let divisor = match self.roll(4) {
            0 => K.get().to(ty),
            1 => other.get().masked(self.pick(&[1, 3])),
            2 => self.index().to(ty),
            _ => self.leaf(ty),
        };
        let (how, pivot) = match self.roll(10) {
            0..5 => (Compare::Ne, 0),
            5..7 => (Compare::Gt, 0),
            7 => (Compare::Ge, 1),
            _ => (self.comparison(), self.pick(&[-1, 0, 1])),
        };
        let is_safe = divisor.clone().compare(how, number(ty, pivot));
        let dividend = if self.chance(50) {
            other.get()
        } else {
            self.leaf(ty)
        };
        let quotient = dividend.binary(self.pick(&[Div, Rem]), divisor);
        when(is_safe, total.update(Add, quotient))
    }

    /// Tests that bound a value, around a use that is wrong if the bounds are learnt wrongly.
    pub fn range_test(&mut self) -> Node {
        let ty = self.pick(&["I", "I", "I", "J"]);
        let source = match self.roll(4) {
            0 => self.index().to(ty),
            1 => pair(ty)[1].get(),
            _ => pair(ty)[0].get(),
        };
        let value = if self.chance(50) {
            self.with_constant(source)
        } else {
            source
        };
        let limit = match self.roll(4) {
            0 => self.any_length().to(ty),
            1 => pair(ty)[1].get(),
            _ => self.constant(ty),
        };
        let mut test = value.clone().compare(self.comparison(), limit.clone());
        if self.chance(50) {
            let floor = number(ty, self.pick(&[-1, 0, 0, 1]));
            let how = self.pick(&[Compare::Ge, Compare::Gt]);
            test = value.clone().compare(how, floor).and(test);
        }
        let term = match self.roll(8) {
            0..4 => {
                let near_value = value.plus(self.pick(&[-1, 0, 0, 1]));
                let near_limit = limit.plus(self.pick(&[-1, 0, 0, 1]));
                near_value.compare(self.comparison(), near_limit).counted()
            }
            4 if limit.op == Op::Length => limit.children[0].clone().element(value),
            4 | 5 => call(lanewise("abs", ty), [value]),
            _ => self.with_constant(value),
        };
        let total = pair("J")[1];
        let hashed = total
            .get()
            .binary(Mul, number("J", 3))
            .binary(Add, term.to("J"));
        when(test, total.set(hashed.plus(1)))
    }

    pub fn store(&mut self) -> Node {
        let array = self.any_array();
        let index = self.index();
        if !self.chance(10) {
            return self.store_in(array, index);
        }
        let if_true = self.store_in(array.clone(), index.clone());
        let if_false = self.store_in(array, index);
        statement(Op::If, [self.condition(0), if_true, if_false])
    }

    /// Two stores to one place, and between them something that may see the first.
    fn repeated_store(&mut self) -> Node {
        let array = self.any_array();
        let index = self.index();
        let ty = widened(element_type(array.ty));
        let first = array.clone().set_element(index.clone(), self.leaf(ty));
        let between = match self.roll(3) {
            0 => block([]),
            1 => pair(ty)[0].update(Add, self.array(array.ty).element(self.index())),
            _ => X.update(Div, pair("I")[1].get()),
        };
        let second = array.set_element(index, pair(ty)[1].get());
        block([first, between, second])
    }

    pub fn store_in(&mut self, array: Node, index: Node) -> Node {
        let ty = widened(element_type(array.ty));
        let extra_depth = u32::from(self.is_large);
        let value = match self.roll(10) {
            0 => self.leaf(ty),
            1..4 => {
                let old = array.clone().element(index.clone());
                old.binary(
                    self.pick(&[Add, Sub, Mul]),
                    self.expression(ty, extra_depth),
                )
            }
            4..6 => self.expression(ty, 2 + extra_depth),
            _ => self.expression(ty, 1 + extra_depth),
        };
        array.set_element(index, value)
    }

    pub fn reduction(&mut self) -> Node {
        let ty = self.numeric_type();
        let total = self.pick(&pair(ty));
        let term = self.expression(ty, 1);
        match self.roll(10) {
            0..2 => {
                let extreme = lanewise(self.pick(&["min", "max"]), ty);
                total.set(call(extreme, [total.get(), term]))
            }
            2 => {
                let is_better = term.clone().compare(self.comparison(), total.get());
                when(is_better, total.set(term))
            }
            3 => total.set(total.get().binary(Mul, number(ty, 31)).binary(Add, term)),
            4..6 if matches!(ty, "I" | "J") => total.update(self.pick(&[Xor, Or, And, Mul]), term),
            _ => total.update(self.pick(&[Add, Add, Sub]), term),
        }
    }

    fn jump(&mut self) -> Node {
        let condition = self.condition(1);
        // No ordinary input meets this, so those run to the end of the method.
        let rarely = |condition| M.get().compare(Compare::Ne, int(M_VALUE)).and(condition);
        match self.roll(10) {
            0..7 if self.open_loops > 0 => {
                let level = self.roll(self.open_loops);
                let jump = self.pick(&[Jump::Break(level), Jump::Continue(level)]);
                statement(Op::JumpIf(jump), [condition])
            }
            0..9 if !self.is_locked => {
                statement(Op::ReturnIf, [rarely(condition), self.expression("J", 1)])
            }
            _ => statement(Op::JumpIf(Jump::Throw), [rarely(condition)]),
        }
    }

    fn array_change(&mut self) -> Node {
        let ty = self.array_type();
        let variable = self.pick(&pair(ty));
        match self.roll(4) {
            0 => self.array_copy(),
            1 if self.objects == Objects::New => {
                variable.set(node(Op::NewArray, ty, [N.get().plus(N_SLACK)]))
            }
            2 => GRID.get().set_element(self.small_index(), self.array("[I")),
            _ => variable.set(self.array(ty)),
        }
    }

    pub fn object_change(&mut self) -> Node {
        let variable = self.pick(&pair(CELL));
        match self.roll(if self.objects == Objects::New { 16 } else { 10 }) {
            0..4 => {
                let field = self.pick(&CELL_FIELDS);
                let value = self.expression(widened(field.ty), 1).to(field.ty);
                self.cell().set_field(field, value)
            }
            4 => self.cell().set_field(NEXT, self.cell()),
            5 if self.chance(50) => self.cell().set_field(ITEMS, self.array("[I")),
            5 => INPUT.get().set_field(pair("[I")[1], self.array("[I")),
            6 => CELLS.get().set_element(self.index(), self.cell()),
            7 => INPUT.get().set_field(X, self.expression("I", 1)),
            8..10 => variable.set(self.cell()),
            10..14 => variable.set(self.new_cell()),
            14 => SMALL.set(node(Op::NewArray, SMALL.ty, [int(4)])),
            _ => {
                let elements = [(); 4].map(|()| self.leaf("I"));
                SMALL.set(node(Op::Literal, SMALL.ty, elements))
            }
        }
    }
}

//! Long loops that only fill, copy, compare, search or hash, and ones that nearly do.

use super::Chooser;
use crate::names::*;
use crate::tree::Binary::{Add, Mul, Xor};
use crate::tree::Compare::{Eq, Ge, Ne};
use crate::tree::*;
use crate::uses;

const I: Variable = COUNTERS[0];

#[derive(Clone, Copy)]
enum LoopIdiom {
    Fill,
    Copy,
    Compare,
    Search,
    Hash,
}

impl Chooser {
    pub fn idiom_program(&mut self) -> Vec<Node> {
        use LoopIdiom::{Compare, Copy, Fill, Hash, Search};
        self.is_lanewise = true;
        self.theme.truncate(1);
        // The profile must show at least 128 trips, even though some loops stop early.
        self.needs.length = self.pick(&[170, 200, 230, 290]);
        let kind = self.pick(&[Fill, Copy, Compare, Search, Hash, Hash]);
        if matches!(kind, Hash) {
            self.theme = vec![self.pick(&["[B", "[C", "[S", "[I"])];
        }
        let [a, b] = pair(self.theme[0]).map(Variable::get);
        let ty = widened(element_type(a.ty));

        let mut body = Vec::new();
        let idiom: Box<dyn FnOnce(&mut Chooser) -> Node> = match kind {
            Fill => Box::new(move |it| a.set_element(it.moving_index(), it.invariant(ty))),
            Copy => Box::new(|it| a.set_element(it.moving_index(), b.element(it.moving_index()))),
            Compare => {
                self.needs.uses |= uses::ALIKE;
                body.push(b.clone().set_element(SPOT.get(), self.invariant(ty)));
                let differs = a.element(I.get()).compare(Ne, b.element(I.get()));
                Box::new(|it| it.stop_when(differs))
            }
            Search => {
                // No input is likely to have the first two, and the others do not fit every type.
                let wanted = number(ty, self.pick(&[111, 111, 119, -77, 0x1_006f, 0x16f]));
                body.push(a.clone().set_element(SPOT.get(), wanted.clone()));
                let wanted = if self.chance(20) {
                    self.invariant(ty)
                } else {
                    wanted
                };
                let how = self.pick(&[Eq, Eq, Eq, Eq, Eq, Ge]);
                Box::new(move |it| {
                    let is_found = a.element(it.moving_index()).compare(how, wanted);
                    it.stop_when(is_found)
                })
            }
            Hash => Box::new(|it| it.hash_step(a)),
        };
        let header = self.plain_header(I);
        body.push(self.for_loop(header, |chooser| {
            let mut statements = vec![idiom(chooser)];
            if chooser.chance(8) {
                statements.push(chooser.simple());
            }
            statements
        }));
        // Where a loop stopped is all that a search or a comparison shows.
        body.push(FOLLOWER.set(I.get()));
        body
    }

    fn moving_index(&mut self) -> Node {
        match self.chance(60) {
            true => I.get(),
            false => self.index(),
        }
    }

    fn invariant(&mut self, ty: Ty) -> Node {
        match self.chance(50) {
            true => self.constant(ty),
            false => pair(ty)[1].get(),
        }
    }

    fn stop_when(&mut self, condition: Node) -> Node {
        match self.chance(70) {
            true => break_if(condition),
            false => statement(Op::ReturnIf, [condition, I.get().negated().to("J")]),
        }
    }

    fn hash_step(&mut self, array: Node) -> Node {
        let factor = match self.chance(70) {
            true => int(self.pick(&[31, 31, 31, 33, 1000003, -7, 2])),
            false => pair("I")[1].get(),
        };
        let term = array.element(self.moving_index());
        let op = self.pick(&[Add, Add, Add, Add, Add, Xor]);
        X.set(X.get().binary(Mul, factor).binary(op, term))
    }
}

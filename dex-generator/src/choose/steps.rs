//! Loops whose counters misbehave: by steps that are zero, negative or huge, and by bounds at the
//! ends of their type.

use super::Chooser;
use super::indices::LoopCounter;
use super::loops::{Header, fuel_check};
use crate::names::*;
use crate::tree::Binary::{Add, Mul, Sub};
use crate::tree::Compare::{Ge, Gt, Le, Lt, Ne};
use crate::tree::*;

const I: Variable = COUNTERS[0];

impl Chooser {
    pub fn steps_program(&mut self) -> Vec<Node> {
        self.is_lanewise = self.chance(60);
        let header = match self.roll(10) {
            0..4 => self.variable_step(),
            4..6 => self.odd_constant_step(),
            _ => self.near_extreme(),
        };
        let variable = header.variable;
        let for_loop = self.for_loop(header, |chooser| {
            let mut body = vec![chooser.simple()];
            if chooser.chance(30) {
                body.push(chooser.use_of_counter(variable));
            }
            body
        });
        vec![for_loop]
    }

    /// Something that is wrong if the counter's range has been inferred wrongly.
    fn use_of_counter(&mut self, counter: Variable) -> Node {
        let zero = number(counter.ty, 0);
        let term = match self.roll(4) {
            0 => counter.get().compare(self.comparison(), zero).counted(),
            1 => counter.get().binary(Binary::Div, number(counter.ty, 8)),
            2 => counter.get().binary(Binary::Rem, number(counter.ty, 3)),
            _ => counter.get(),
        };
        pair("J")[0].update(Add, term.to("J"))
    }

    /// The step is an input. Only `step` can be zero, so a loop by `leap` soon leaves its array.
    fn variable_step(&mut self) -> Header {
        let step = self.pick(&[STEP, LEAP]);
        let mut header = self.plain_header(I);
        header.trips /= 2;
        header.next = I.get().binary(Add, step.get());
        if self.chance(30) {
            header.start = N.get();
            header.test = I.get().compare(self.pick(&[Ge, Gt]), int(0));
            header.next = I.get().binary(Sub, step.get());
            header.counter = LoopCounter::over_arrays(I.get(), 0, N_SLACK - 1);
        }
        header.way_out = match step {
            STEP => fuel_check(),
            _ => vec![self.add_element(I.get())],
        };
        header
    }

    /// The step is a constant that stands still, goes the wrong way or wraps round.
    fn odd_constant_step(&mut self) -> Header {
        let steps = [0, 0, -1, -3, 1 << 20, 1 << 29, 1 << 30, 0x5555_5555];
        let step = match self.chance(80) {
            true => self.pick(&steps),
            false => self.pick(&[i32::MAX, i32::MIN]),
        };
        let limit = match self.roll(4) {
            0 => int(i32::MAX),
            1 => self.any_length(),
            2 => X.get(),
            _ => N.get(),
        };
        let next = match self.chance(90) {
            true => I.get().binary(Add, int(step)),
            false => I.get().binary(Mul, int(self.pick(&[2, 3, -2]))),
        };
        Header {
            variable: I,
            start: self.pick(&[K, M]).get(),
            test: I.get().compare(self.pick(&[Lt, Lt, Le, Ne]), limit),
            next,
            way_out: fuel_check(),
            counter: LoopCounter::masking(I.get()),
            trips: if step <= 0 { self.needs.length } else { 4 },
        }
    }

    /// The counter starts a few trips from the greatest or the least value of its type.
    fn near_extreme(&mut self) -> Header {
        let variable = self.pick(&[I, I, I, I, LONG_COUNTER]);
        let ty = variable.ty;
        let direction = self.pick(&[1, 1, -1]);
        let extreme = match (ty, direction) {
            ("I", 1) => i32::MAX.into(),
            ("I", _) => i32::MIN.into(),
            (_, 1) => i64::MAX,
            _ => i64::MIN,
        };
        let past_extreme = |by: i32| number(ty, extreme.wrapping_add((by * direction).into()));
        let (inwards, short_of, up_to) = match direction {
            1 => (Sub, Lt, Le),
            _ => (Add, Gt, Ge),
        };

        let (start, trips) = match self.chance(30) {
            true => {
                let trips = self.pick(&[1, 3, 4, 7]);
                (past_extreme(-trips), trips)
            }
            false => {
                let start = past_extreme(0).binary(inwards, N.get().to(ty));
                (start, self.needs.length - N_SLACK)
            }
        };
        let varying_limit = past_extreme(0).binary(inwards, K.get().to(ty));
        let stride = self.pick(&[1, 1, 1, 2, 3, 4]);
        let (how, limit) = match self.roll(7) {
            0 | 1 => (short_of, past_extreme(0)),
            2 => (up_to, past_extreme(-1)),
            3 => (up_to, past_extreme(0)),
            4 => (self.pick(&[short_of, up_to]), varying_limit),
            5 => (Ne, past_extreme(3)),
            // Only the overflow ends this one.
            _ => (if direction > 0 { Gt } else { Lt }, number(ty, 0)),
        };

        // The others may wrap round and go on. So may any, if `n` is negative, unless it stops at
        // the wrap.
        let stops_at_wrap = limit == number(ty, 0);
        let has_constant_start = matches!(start.op, Op::Constant(_));
        let meets_limit = stride == 1 && how == short_of && limit == past_extreme(0);
        let needs_no_fuel = stops_at_wrap || (meets_limit && has_constant_start);

        let distance = match direction {
            1 => variable.get().binary(Sub, start.clone()),
            _ => start.clone().binary(Sub, variable.get()),
        };
        let distance = distance.to("I");
        let mut counter = LoopCounter::masking(variable.get());
        let mut way_out = Vec::new();
        if self.chance(50) {
            counter = LoopCounter::over_arrays(distance.clone(), 0, 0);
            way_out.push(self.add_element(distance));
        } else if !needs_no_fuel {
            way_out = fuel_check();
        }
        Header {
            variable,
            start,
            test: variable.get().compare(how, limit),
            next: variable.get().plus(stride * direction),
            way_out,
            counter,
            trips: trips / stride,
        }
    }
}

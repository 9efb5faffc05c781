//! Chooses indices.
//!
//! With ordinary inputs most indices stay in bounds, many of them only just, and a few are out by
//! one.

use super::Chooser;
use crate::names::*;
use crate::tree::Binary::*;
use crate::tree::*;

/// A loop's counter, as an index.
#[derive(Clone)]
pub struct LoopCounter {
    pub value: Node,
    /// Ordinarily it is at least this.
    least: i32,
    /// Ordinarily it is at least this far below the last index.
    slack: i32,
    /// Whether it stays below the number of rows.
    pub is_short: bool,
}

impl LoopCounter {
    pub fn over_arrays(value: Node, least: i32, slack: i32) -> LoopCounter {
        LoopCounter {
            value,
            least,
            slack,
            is_short: false,
        }
    }

    /// The low bits of a value that could be anything.
    pub fn masking(value: Node) -> LoopCounter {
        LoopCounter::over_arrays(value.to("I").masked(3), 0, N_SLACK)
    }
}

impl Chooser {
    /// An index from 0 to 3.
    pub fn small_index(&mut self) -> Node {
        match self.counters.last().cloned() {
            Some(counter) if self.chance(35) => counter.value.masked(3),
            _ => int(self.random.within(0..=3)),
        }
    }

    pub fn row_index(&mut self) -> Node {
        match self.counters.iter().find(|it| it.is_short).cloned() {
            Some(counter) if self.chance(85) => counter.value,
            _ if self.is_lanewise || self.chance(50) => self.pick(&[M, K]).get(),
            _ => self.small_index(),
        }
    }

    pub fn index(&mut self) -> Node {
        let Some(innermost) = self.counters.len().checked_sub(1) else {
            return match self.chance(50) {
                true => K.get(),
                false => int(self.random.within(0..=LEAST_LENGTH - 1)),
            };
        };
        let level = match self.chance(88) {
            true => innermost,
            false => self.roll(innermost + 1),
        };
        if !self.is_lanewise && self.chance(24) {
            self.irregular_index(level)
        } else {
            self.regular_index(level)
        }
    }

    /// A counter plus something that its loop does not change.
    fn regular_index(&mut self, level: usize) -> Node {
        let LoopCounter {
            value,
            least,
            slack,
            ..
        } = self.counters[level].clone();
        let outer = self.counters[..level]
            .iter()
            .find(|it| it.is_short)
            .cloned();
        match (self.roll(76), outer) {
            (0..18, _) => value.plus(self.random.within(-least..=slack.max(-least))),
            (18..22, _) => value.plus(self.pick(&[-least, slack])),
            (22, _) => value.plus(self.pick(&[-least - 1, slack + 1, slack + 1])),
            (24..32, _) if slack >= K_MOST => value.binary(Add, K.get()),
            (32..34, _) if least >= K_MOST => value.binary(Sub, K.get()),
            (34..36, _) => self.pick(&[K, M]).get(),
            (36..42, Some(outer)) if slack >= N_SLACK => value.binary(Add, outer.value),
            _ => value,
        }
    }

    fn irregular_index(&mut self, level: usize) -> Node {
        let LoopCounter {
            value, is_short, ..
        } = self.counters[level].clone();
        match self.roll(23) {
            0..3 => self.any_length().plus(-1).binary(Sub, value),
            3..5 => N.get().plus(N_SLACK - 1).binary(Sub, value),
            5..9 => {
                let mask = match self.chance(70) {
                    true => int(self.pick(&[3, 7, 7, 15])),
                    false => self.any_length().plus(-1),
                };
                let mixed = match self.chance(50) {
                    true => X.get(),
                    false => value.binary(Mul, int(5)),
                };
                mixed.binary(And, mask)
            }
            9..12 => value.binary(Add, K.get()).binary(Rem, self.any_length()),
            12..15 => value.binary(self.pick(&[Shr, Ushr]), int(1)),
            15..18 => ORDER.get().element(value),
            18..20 => value.binary(Div, int(2)).binary(Mul, int(2)),
            20..22 if is_short => value.binary(Mul, M.get()).binary(Add, K.get()),
            22 => X.get().binary(Ushr, int(29)),
            _ => value,
        }
    }
}

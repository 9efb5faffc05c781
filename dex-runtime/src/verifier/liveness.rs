//! Which registers may still be read, for code that has been verified.
//!
//! The code is cut into short segments, at every target among other places. Only the set at the
//! start of each is kept.

use dex_format::ir::{Code, Insn, Pc, Reg};
use smallvec::{SmallVec, smallvec};

use super::operands::{defined_reg, for_each_use};

/// A set of registers.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct RegSet(SmallVec<[u64; 2]>);

impl RegSet {
    /// Whether a register is in the set.
    pub fn contains(&self, reg: Reg) -> bool {
        self.0
            .get(reg.index() / 64)
            .is_some_and(|word| word >> (reg.0 % 64) & 1 != 0)
    }

    /// The registers, in ascending order.
    pub fn iter(&self) -> impl Iterator<Item = Reg> + '_ {
        self.0.iter().enumerate().flat_map(|(position, &word)| {
            let remaining =
                std::iter::successors(Some(word), |&bits| Some(bits & bits.wrapping_sub(1)));
            remaining
                .take_while(|&bits| bits != 0)
                .map(move |bits| Reg(position as u16 * 64 + bits.trailing_zeros() as u16))
        })
    }

    fn insert(&mut self, reg: Reg) {
        self.0[reg.index() / 64] |= 1 << (reg.0 % 64);
    }

    fn remove(&mut self, reg: Reg) {
        self.0[reg.index() / 64] &= !(1 << (reg.0 % 64));
    }

    fn include(&mut self, words: &[u64]) {
        self.0
            .iter_mut()
            .zip(words)
            .for_each(|(own, other)| *own |= other);
    }
}

/// The live registers of a method.
#[derive(Clone, Debug)]
pub struct Liveness {
    /// The first instruction of each segment, in order.
    starts: Vec<Pc>,
    /// The set before each of those, `words` at a time.
    sets: Vec<u64>,
    words: usize,
}

impl Liveness {
    /// The most instructions in a segment, unless the sets are so large that they would outweigh
    /// the code.
    const STRIDE: usize = 16;

    /// Analyses a verified method.
    pub fn new(code: &Code) -> Self {
        let words = usize::from(code.registers).div_ceil(64);
        let mut starts: Vec<Pc> = (0..code.insns.len() as u32)
            .step_by(words.max(Self::STRIDE))
            .map(Pc)
            .collect();
        for (insn, pc) in code.insns.iter().zip(0..) {
            insn.for_each_target(|target| starts.push(target));
            // A query then never pays for a whole table.
            if matches!(insn, Insn::Switch { .. }) {
                starts.push(Pc(pc));
            }
        }
        starts.extend(
            code.tries
                .iter()
                .flat_map(|block| block.handlers.iter())
                .map(|handler| handler.target),
        );
        starts.sort_unstable();
        starts.dedup();
        let mut liveness = Liveness {
            sets: vec![0; starts.len() * words],
            starts,
            words,
        };
        liveness.solve(code);
        liveness
    }

    /// The registers that are live before an instruction: its own operands, and what its handlers
    /// need if it can throw.
    ///
    /// A pair is live by its low register. Its high one is in the set as well if the pair is on its
    /// way to a call.
    pub fn live_at(&self, code: &Code, pc: Pc) -> RegSet {
        let segment = self.segment(pc);
        if self.starts[segment] == pc {
            RegSet(self.set(segment).into())
        } else {
            self.scan(code, segment, pc)
        }
    }

    fn segment(&self, pc: Pc) -> usize {
        self.starts.partition_point(|&start| start <= pc) - 1
    }

    fn end(&self, code: &Code, segment: usize) -> u32 {
        self.starts
            .get(segment + 1)
            .map_or(code.insns.len() as u32, |next| next.0)
    }

    fn set(&self, segment: usize) -> &[u64] {
        &self.sets[segment * self.words..][..self.words]
    }

    fn solve(&mut self, code: &Code) {
        let count = self.starts.len();
        // Pairs of a segment and one that leads to it.
        let mut edges: Vec<(u32, u32)> = (1..count as u32)
            .map(|segment| (segment, segment - 1))
            .collect();
        for segment in 0..count {
            let mut note = |target| edges.push((self.segment(target) as u32, segment as u32));
            let mut noted: &[_] = &[];
            for pc in (self.starts[segment].0..self.end(code, segment)).map(Pc) {
                code.insns[pc.index()].for_each_target(&mut note);
                let handlers = code.handlers_at(pc);
                if !std::ptr::eq(handlers, noted) {
                    noted = handlers;
                    handlers.iter().for_each(|handler| note(handler.target));
                }
            }
        }
        edges.sort_unstable();
        edges.dedup();
        let mut queue: std::collections::VecDeque<usize> = (0..count).rev().collect();
        let mut queued = vec![true; count];
        while let Some(segment) = queue.pop_front() {
            queued[segment] = false;
            let live = self.scan(code, segment, self.starts[segment]);
            if *live.0 == *self.set(segment) {
                continue;
            }
            self.sets[segment * self.words..][..self.words].copy_from_slice(&live.0);
            let first = edges.partition_point(|&(to, _)| (to as usize) < segment);
            for &(_, from) in edges[first..]
                .iter()
                .take_while(|&&(to, _)| to as usize == segment)
            {
                if !std::mem::replace(&mut queued[from as usize], true) {
                    queue.push_back(from as usize);
                }
            }
        }
    }

    /// Works back from the end of a segment to `stop`.
    fn scan(&self, code: &Code, segment: usize, stop: Pc) -> RegSet {
        let mut live = RegSet(smallvec![0; self.words]);
        if segment + 1 < self.starts.len() {
            live.include(self.set(segment + 1));
        }
        for pc in (stop.0..self.end(code, segment)).rev().map(Pc) {
            let insn = &code.insns[pc.index()];
            if !insn.falls_through() {
                live.0.fill(0);
            }
            insn.for_each_target(|target| live.include(self.set(self.segment(target))));
            if let Some((reg, wide)) = defined_reg(insn) {
                live.remove(reg);
                live.remove(Reg(reg.0 + u16::from(wide)));
            }
            for_each_use(insn, |reg| live.insert(reg));
            if insn.can_throw() {
                code.handlers_at(pc)
                    .iter()
                    .for_each(|handler| live.include(self.set(self.segment(handler.target))));
            }
        }
        live
    }
}

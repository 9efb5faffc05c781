//! Which registers may still be read, for code that has been verified.
//!
//! The code is cut into short segments, at every target among other places. Only the set at the
//! start of each is kept.

use std::collections::VecDeque;

use dex_format::ir::{Code, Insn, Pc, Reg};
use smallvec::{SmallVec, smallvec};

use super::operands::{defined_reg, for_each_use};
use super::structure::all_handlers;

/// A set of registers.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct RegSet(SmallVec<[u64; 2]>);

impl RegSet {
    /// Whether a register is in the set.
    pub fn contains(&self, reg: Reg) -> bool {
        let word = self.0.get(reg.index() / 64).copied().unwrap_or(0);
        word & (1 << (reg.0 % 64)) != 0
    }

    /// The registers, in ascending order.
    pub fn iter(&self) -> impl Iterator<Item = Reg> + '_ {
        self.0.iter().enumerate().flat_map(|(position, &word)| {
            set_bits(word).map(move |bit| Reg(position as u16 * 64 + bit))
        })
    }

    fn insert(&mut self, reg: Reg) {
        self.0[reg.index() / 64] |= 1 << (reg.0 % 64);
    }

    fn remove(&mut self, reg: Reg) {
        self.0[reg.index() / 64] &= !(1 << (reg.0 % 64));
    }

    fn include(&mut self, words: &[u64]) {
        for (own, other) in self.0.iter_mut().zip(words) {
            *own |= other;
        }
    }
}

/// The positions of the bits that are set in a word, lowest first.
fn set_bits(mut word: u64) -> impl Iterator<Item = u16> {
    std::iter::from_fn(move || {
        if word == 0 {
            return None;
        }
        let lowest = word.trailing_zeros() as u16;
        word &= word - 1;
        Some(lowest)
    })
}

/// Says that control may pass from one segment to another. Edges sort by where they lead.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct SegmentEdge {
    to: u32,
    from: u32,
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
        let stride = words.max(Self::STRIDE);
        let length = code.insns.len() as u32;
        let mut starts: Vec<Pc> = (0..length).step_by(stride).map(Pc).collect();
        for (insn, pc) in code.insns.iter().zip(0..) {
            insn.for_each_target(|target| starts.push(target));
            // A query then never pays for a whole table.
            if matches!(insn, Insn::Switch { .. }) {
                starts.push(Pc(pc));
            }
        }
        starts.extend(all_handlers(code).map(|handler| handler.target));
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

    /// Every edge between segments, sorted. Each segment is taken to fall through to the next.
    fn edges(&self, code: &Code) -> Vec<SegmentEdge> {
        let count = self.starts.len();
        let falls_through = |to| SegmentEdge { to, from: to - 1 };
        let mut edges: Vec<SegmentEdge> = (1..count as u32).map(falls_through).collect();
        for segment in 0..count {
            let from = segment as u32;
            let mut add_edge = |target| {
                let to = self.segment(target) as u32;
                edges.push(SegmentEdge { to, from });
            };
            let mut last_handlers: &[_] = &[];
            for pc in (self.starts[segment].0..self.end(code, segment)).map(Pc) {
                code.insns[pc.index()].for_each_target(&mut add_edge);
                let handlers = code.handlers_at(pc);
                if !std::ptr::eq(handlers, last_handlers) {
                    last_handlers = handlers;
                    for handler in handlers {
                        add_edge(handler.target);
                    }
                }
            }
        }
        edges.sort_unstable();
        edges.dedup();
        edges
    }

    fn solve(&mut self, code: &Code) {
        let count = self.starts.len();
        let edges = self.edges(code);
        let mut queue: VecDeque<usize> = (0..count).rev().collect();
        let mut is_queued = vec![true; count];
        while let Some(segment) = queue.pop_front() {
            is_queued[segment] = false;
            let live = self.scan(code, segment, self.starts[segment]);
            if *live.0 == *self.set(segment) {
                continue;
            }
            self.sets[segment * self.words..][..self.words].copy_from_slice(&live.0);
            let to = segment as u32;
            let first = edges.partition_point(|edge| edge.to < to);
            for edge in edges[first..].iter().take_while(|edge| edge.to == to) {
                let predecessor = edge.from as usize;
                if !is_queued[predecessor] {
                    is_queued[predecessor] = true;
                    queue.push_back(predecessor);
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
                for handler in code.handlers_at(pc) {
                    live.include(self.set(self.segment(handler.target)));
                }
            }
        }
        live
    }
}

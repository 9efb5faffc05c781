//! The shape of a graph: its order, dominators and loops. Each is a snapshot, stale once an edge
//! changes.

use cranelift_entity::SecondaryMap;
use smallvec::SmallVec;

use super::{Blk, Edge, Graph, Val};

const UNREACHED: u32 = u32::MAX;

/// The reachable blocks, and which dominate which.
pub struct Flow {
    /// In reverse postorder, so a block follows its dominators.
    pub order: Vec<Blk>,
    position: SecondaryMap<Blk, u32>,
    /// For each block, the blocks with an edge to it, once for each edge.
    pub preds: SecondaryMap<Blk, SmallVec<[Blk; 2]>>,
    /// By position: the span of its subtree in a preorder of the dominator tree.
    spans: Vec<(u32, u32)>,
    /// By position: the position of its immediate dominator.
    idom: Vec<u32>,
}

impl Flow {
    pub fn new(graph: &Graph) -> Flow {
        let mut position = SecondaryMap::with_default(UNREACHED);
        let mut order = Vec::new();
        let mut stack = vec![(graph.entry, graph[graph.entry].edges.len())];
        position[graph.entry] = 0;
        while let Some((block, left)) = stack.last_mut() {
            let Some(index) = left.checked_sub(1) else {
                order.push(*block);
                stack.pop();
                continue;
            };
            *left = index;
            let next = graph[*block].edges[index].to;
            if std::mem::replace(&mut position[next], 0) == UNREACHED {
                stack.push((next, graph[next].edges.len()));
            }
        }
        order.reverse();
        let mut preds: SecondaryMap<Blk, SmallVec<[Blk; 2]>> = SecondaryMap::new();
        for (index, &block) in (0..).zip(&order) {
            position[block] = index;
            graph[block]
                .edges
                .iter()
                .for_each(|edge| preds[edge.to].push(block));
        }
        let mut flow = Flow {
            order,
            position,
            preds,
            spans: Vec::new(),
            idom: Vec::new(),
        };
        flow.find_dominators();
        flow
    }

    /// Cooper, Harvey and Kennedy's iteration.
    fn find_dominators(&mut self) {
        let mut idom = vec![UNREACHED; self.order.len()];
        idom[0] = 0;
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (index, &block) in self.order.iter().enumerate().skip(1) {
                let known = self.preds[block]
                    .iter()
                    .map(|&pred| self.position[pred])
                    .filter(|&pred| idom[pred as usize] != UNREACHED);
                let common = known.reduce(|mut a, mut b| {
                    while a != b {
                        if a > b {
                            a = idom[a as usize]
                        } else {
                            b = idom[b as usize]
                        }
                    }
                    a
                });
                let common = common.expect("a reachable block has an earlier predecessor");
                changed |= std::mem::replace(&mut idom[index], common) != common;
            }
        }
        let mut sizes = vec![1; idom.len()];
        (1..idom.len())
            .rev()
            .for_each(|index| sizes[idom[index] as usize] += sizes[index]);
        let (mut spans, mut next) = (vec![(0, sizes[0]); idom.len()], vec![1; idom.len()]);
        for index in 1..idom.len() {
            let start = next[idom[index] as usize];
            next[idom[index] as usize] += sizes[index];
            (spans[index], next[index]) = ((start, start + sizes[index]), start + 1);
        }
        self.spans = spans;
        self.idom = idom;
    }

    pub fn position(&self, block: Blk) -> usize {
        self.position[block] as usize
    }

    /// The last block that every path to this one passes. That of the entry is the entry.
    pub fn immediate_dominator(&self, block: Blk) -> Blk {
        self.order[self.idom[self.position(block)] as usize]
    }

    /// Whether every path to `b` passes `a`. A block dominates itself.
    pub fn dominates(&self, a: Blk, b: Blk) -> bool {
        let (outer, inner) = (self.spans[self.position(a)], self.spans[self.position(b)]);
        outer.0 <= inner.0 && inner.0 < outer.1
    }

    /// Whether an edge goes against the order, as some edge of every cycle does.
    pub fn retreats(&self, from: Blk, to: Blk) -> bool {
        self.position[to] <= self.position[from]
    }

    /// The edges into a block, each with the block that it leaves.
    pub fn incoming<'a>(
        &'a self,
        graph: &'a Graph,
        block: Blk,
    ) -> impl Iterator<Item = (Blk, &'a Edge)> + Clone {
        let preds = &self.preds[block];
        let distinct = preds
            .iter()
            .enumerate()
            .filter(move |&(index, pred)| index == 0 || preds[index - 1] != *pred);
        distinct.flat_map(move |(_, &pred)| {
            graph[pred]
                .edges
                .iter()
                .filter(move |edge| edge.to == block)
                .map(move |edge| (pred, edge))
        })
    }
}

/// A natural loop.
pub struct Loop {
    pub header: Blk,
    /// Its blocks, those of inner loops included, in order. The header is first.
    pub blocks: Vec<Blk>,
    /// The blocks with an edge back to the header.
    pub latches: SmallVec<[Blk; 2]>,
    /// The one block outside with an edge to the header, if it has no other edge.
    pub preheader: Option<Blk>,
    pub parent: Option<usize>,
    pub is_innermost: bool,
}

impl Loop {
    /// The memory that it may change.
    pub fn writes(&self, graph: &Graph) -> rustc_hash::FxHashSet<super::Alias> {
        self.blocks
            .iter()
            .flat_map(|&block| &graph[block].nodes)
            .filter_map(|&node| graph[node].op.writes())
            .collect()
    }
}

/// The natural loops of a graph.
pub struct Loops {
    /// Inner loops come before the loops around them.
    pub all: Vec<Loop>,
    innermost: SecondaryMap<Blk, Option<usize>>,
    /// Whether every cycle is one of these loops.
    pub reducible: bool,
}

impl Loops {
    pub fn new(graph: &Graph, flow: &Flow) -> Loops {
        let mut loops = Loops {
            all: Vec::new(),
            innermost: SecondaryMap::new(),
            reducible: true,
        };
        let mut seen = SecondaryMap::with_default(usize::MAX);
        for &header in flow.order.iter().rev() {
            let (latches, entries): (SmallVec<[Blk; 2]>, SmallVec<[Blk; 2]>) = flow.preds[header]
                .iter()
                .copied()
                .partition(|&pred| flow.dominates(header, pred));
            loops.reducible &= entries.iter().all(|&pred| !flow.retreats(pred, header));
            if latches.is_empty() {
                continue;
            }
            let index = loops.all.len();
            let (mut blocks, mut pending, mut is_innermost) =
                (vec![header], latches.to_vec(), true);
            (seen[header], loops.innermost[header]) = (index, Some(index));
            while let Some(block) = pending.pop() {
                if std::mem::replace(&mut seen[block], index) == index {
                    continue;
                }
                let owner = *loops.innermost[block].get_or_insert(index);
                if owner != index {
                    loops.all[owner].parent.get_or_insert(index);
                    is_innermost = false;
                }
                blocks.push(block);
                pending.extend(&flow.preds[block]);
            }
            blocks.sort_unstable_by_key(|&block| flow.position(block));
            let preheader = if let [only] = entries[..] {
                Some(only).filter(|&only| graph[only].edges.len() == 1)
            } else {
                None
            };
            loops.all.push(Loop {
                header,
                blocks,
                latches,
                preheader,
                parent: None,
                is_innermost,
            });
        }
        loops
    }

    /// The position of the innermost loop around a block.
    pub fn around(&self, block: Blk) -> Option<usize> {
        self.innermost[block]
    }

    /// The positions of all the loops around a block, from the inside out.
    pub fn enclosing(&self, block: Blk) -> impl Iterator<Item = usize> {
        std::iter::successors(self.innermost[block], |&inner| self.all[inner].parent)
    }

    pub fn contains(&self, index: usize, block: Blk) -> bool {
        self.enclosing(block).any(|around| around == index)
    }

    /// Whether a value is made outside a loop.
    pub fn is_invariant(&self, graph: &Graph, index: usize, value: Val) -> bool {
        graph[value]
            .block
            .is_none_or(|block| !self.contains(index, block))
    }
}

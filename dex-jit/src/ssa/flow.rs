//! The shape of a graph: its order, dominators and loops. Each is a snapshot, stale once an edge
//! changes.

use std::ops::Range;

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::{Alias, Blk, Edge, Graph, Val};

const UNREACHED: u32 = u32::MAX;

type FewBlocks = SmallVec<[Blk; 2]>;

/// The reachable blocks, and which dominate which.
pub struct Flow {
    /// In reverse postorder, so a block follows its dominators.
    pub order: Vec<Blk>,
    /// Where each block is in that order.
    position: SecondaryMap<Blk, u32>,
    /// For each block, the blocks with an edge to it, once for each edge and in order.
    pub preds: SecondaryMap<Blk, FewBlocks>,
    /// By position: the numbers that a block and those that it dominates have in a preorder of the
    /// dominator tree.
    subtrees: Vec<Range<u32>>,
    /// By position: the position of a block's immediate dominator.
    dominators: Vec<u32>,
}

impl Flow {
    pub fn new(graph: &Graph) -> Flow {
        let mut flow = Flow {
            order: Vec::new(),
            position: SecondaryMap::with_default(UNREACHED),
            preds: SecondaryMap::new(),
            subtrees: Vec::new(),
            dominators: Vec::new(),
        };
        flow.find_order(graph);
        for (index, &block) in (0..).zip(&flow.order) {
            flow.position[block] = index;
            for edge in &graph[block].edges {
                flow.preds[edge.to].push(block);
            }
        }
        flow.dominators = flow.find_dominators();
        flow.subtrees = number_subtrees(&flow.dominators);
        flow
    }

    /// A depth-first search, during which `position` only marks the blocks that have been seen.
    fn find_order(&mut self, graph: &Graph) {
        let mut stack = vec![(graph.entry, graph[graph.entry].edges.len())];
        self.position[graph.entry] = 0;
        while let Some((block, edges_left)) = stack.last_mut() {
            if *edges_left == 0 {
                self.order.push(*block);
                stack.pop();
                continue;
            }
            *edges_left -= 1;
            let next = graph[*block].edges[*edges_left].to;
            if self.position[next] == UNREACHED {
                self.position[next] = 0;
                stack.push((next, graph[next].edges.len()));
            }
        }
        self.order.reverse();
    }

    /// Cooper, Harvey and Kennedy's iteration.
    fn find_dominators(&self) -> Vec<u32> {
        let mut dominators = vec![UNREACHED; self.order.len()];
        dominators[0] = 0;
        let mut changed = true;
        while changed {
            changed = false;
            for (index, &block) in self.order.iter().enumerate().skip(1) {
                let preds = self.preds[block].iter().map(|&pred| self.position[pred]);
                let visited = preds.filter(|&pred| dominators[pred as usize] != UNREACHED);
                let common = visited
                    .reduce(|a, b| common_dominator(&dominators, a, b))
                    .expect("a reachable block has an earlier predecessor");
                changed |= dominators[index] != common;
                dominators[index] = common;
            }
        }
        dominators
    }

    pub fn position(&self, block: Blk) -> usize {
        self.position[block] as usize
    }

    /// The last block that every path to this one passes. That of the entry is the entry.
    pub fn immediate_dominator(&self, block: Blk) -> Blk {
        self.order[self.dominators[self.position(block)] as usize]
    }

    /// Whether every path to `b` passes `a`. A block dominates itself.
    pub fn dominates(&self, a: Blk, b: Blk) -> bool {
        let number = self.subtrees[self.position(b)].start;
        self.subtrees[self.position(a)].contains(&number)
    }

    /// Whether an edge goes against the order, as some edge of every cycle does.
    pub fn retreats(&self, from: Blk, to: Blk) -> bool {
        self.position[to] <= self.position[from]
    }

    /// Whether any edge into a block retreats.
    pub fn has_retreating_edge(&self, block: Blk) -> bool {
        let mut preds = self.preds[block].iter();
        preds.any(|&pred| self.retreats(pred, block))
    }

    /// The blocks with an edge to this one, each once.
    pub fn distinct_preds(&self, block: Blk) -> impl Iterator<Item = Blk> + Clone {
        self.preds[block].chunk_by(Blk::eq).map(|same| same[0])
    }

    /// The edges into a block, each with the block that it leaves.
    pub fn incoming<'a>(
        &'a self,
        graph: &'a Graph,
        block: Blk,
    ) -> impl Iterator<Item = (Blk, &'a Edge)> + Clone {
        self.distinct_preds(block).flat_map(move |pred| {
            let edges = graph[pred].edges.iter();
            let arriving = edges.filter(move |edge| edge.to == block);
            arriving.map(move |edge| (pred, edge))
        })
    }
}

/// A dominator comes earlier in the order, so the later of the two climbs until they meet.
fn common_dominator(dominators: &[u32], mut a: u32, mut b: u32) -> u32 {
    while a != b {
        if a > b {
            a = dominators[a as usize];
        } else {
            b = dominators[b as usize];
        }
    }
    a
}

/// Numbers the dominator tree in preorder, so that each subtree is a range of numbers.
fn number_subtrees(dominators: &[u32]) -> Vec<Range<u32>> {
    let count = dominators.len();
    let mut sizes = vec![1; count];
    for index in (1..count).rev() {
        sizes[dominators[index] as usize] += sizes[index];
    }
    let mut subtrees = vec![0..sizes[0]; count];
    // The number that each block's next child will get.
    let mut next_child = vec![1; count];
    for index in 1..count {
        let parent = dominators[index] as usize;
        let start = next_child[parent];
        next_child[parent] += sizes[index];
        subtrees[index] = start..start + sizes[index];
        next_child[index] = start + 1;
    }
    subtrees
}

/// A cycle that can be entered only at its header.
pub struct NaturalLoop {
    pub header: Blk,
    /// Its blocks, those of inner loops included, in order. The header is first.
    pub blocks: Vec<Blk>,
    /// The blocks with an edge back to the header.
    pub latches: FewBlocks,
    /// The one block outside with an edge to the header, if it has no other edge.
    pub preheader: Option<Blk>,
    /// The position of the next loop out.
    pub parent: Option<usize>,
    pub is_innermost: bool,
}

impl NaturalLoop {
    /// The memory that it may change.
    pub fn writes(&self, graph: &Graph) -> FxHashSet<Alias> {
        let nodes = graph.nodes_in(&self.blocks);
        nodes.filter_map(|node| graph[node].op.outdates()).collect()
    }

    pub fn has_safepoint(&self, graph: &Graph) -> bool {
        graph.any_op(&self.blocks, |op| op.is_safepoint())
    }
}

/// The natural loops of a graph.
pub struct Loops {
    /// Inner loops come before the loops around them.
    pub all: Vec<NaturalLoop>,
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
        let mut last_seen_in = SecondaryMap::with_default(usize::MAX);
        // An inner header comes later in the order than those around it, so it is found first.
        for &header in flow.order.iter().rev() {
            let preds = flow.preds[header].iter().copied();
            let (latches, entries): (FewBlocks, FewBlocks) =
                preds.partition(|&pred| flow.dominates(header, pred));
            if entries.iter().any(|&pred| flow.retreats(pred, header)) {
                loops.reducible = false;
            }
            if latches.is_empty() {
                continue;
            }
            let preheader = match entries[..] {
                [only] if graph[only].edges.len() == 1 => Some(only),
                _ => None,
            };
            loops.all.push(NaturalLoop {
                header,
                blocks: vec![header],
                latches,
                preheader,
                parent: None,
                is_innermost: true,
            });
            loops.gather_newest(flow, &mut last_seen_in);
        }
        loops
    }

    /// Finds the blocks of the loop that was added last, by walking back from its latches.
    fn gather_newest(&mut self, flow: &Flow, last_seen_in: &mut SecondaryMap<Blk, usize>) {
        let (newest, earlier) = self.all.split_last_mut().expect("a loop has been added");
        let index = earlier.len();
        last_seen_in[newest.header] = index;
        self.innermost[newest.header] = Some(index);
        let mut pending = newest.latches.to_vec();
        while let Some(block) = pending.pop() {
            if last_seen_in[block] == index {
                continue;
            }
            last_seen_in[block] = index;
            let owner = *self.innermost[block].get_or_insert(index);
            if owner != index {
                earlier[owner].parent.get_or_insert(index);
                newest.is_innermost = false;
            }
            newest.blocks.push(block);
            pending.extend(&flow.preds[block]);
        }
        newest
            .blocks
            .sort_unstable_by_key(|&block| flow.position(block));
    }

    /// The position of the innermost loop around a block.
    pub fn around(&self, block: Blk) -> Option<usize> {
        self.innermost[block]
    }

    /// That loop itself.
    pub fn loop_around(&self, block: Blk) -> Option<&NaturalLoop> {
        self.around(block).map(|index| &self.all[index])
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
        match graph[value].block {
            Some(home) => !self.contains(index, home),
            None => true,
        }
    }
}

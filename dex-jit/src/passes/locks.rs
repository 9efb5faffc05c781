//! Keeps a lock that is about to be taken again.
//!
//! ```text
//! loop i:                               loop i:
//!     lock x; n += 1; unlock x    =>        resume x; n += 1; keep x
//!                                       release what is kept
//! ```
//!
//! That saves the compare-and-swap of the second taking. It proves that only a few operations come
//! in between, and none that can block or run other code; every other way out gets a release. Which
//! object comes next is only a guess, since `resume` compares the two.
//!
//! A lock that a thread sleeps for is never kept, and any other only so many times in a row. So no
//! program can tell, except that another thread may get its turn a little later.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::ssa::{Blk, Flow, Graph, OnThrow, Op, Ty, Val};

/// The most operations on all the ways from one release.
const MAX_NODES: usize = 128;
/// At least this share of a release's runs must come to the next taking.
const LIKELY: f32 = 0.5;
/// How many loads may lie between an object and a value that does not change.
const MAX_DEPTH: u32 = 3;

/// The code after a release, up to where its lock is taken again.
struct Stretch<'a> {
    graph: &'a Graph,
    object: Val,
    /// The values that it computes.
    made: FxHashSet<Val>,
    /// The chance of getting from each block to a taking, if that is possible. A block that is
    /// being looked at has none, so no cycle is part of the stretch.
    chances: FxHashMap<Blk, Option<f32>>,
    takings: Vec<Val>,
    /// The edges that leave it, each as its block and its position there.
    ways_out: Vec<(Blk, usize)>,
}

pub fn run(graph: &mut Graph) {
    if !graph.nodes.values().any(|node| node.op == Op::MonitorExit) {
        return;
    }
    for block in Flow::new(graph).order {
        for position in 0..graph[block].nodes.len() {
            if graph[graph[block].nodes[position]].op == Op::MonitorExit {
                try_to_keep(graph, block, position);
            }
        }
    }
}

fn try_to_keep(graph: &mut Graph, block: Blk, position: usize) {
    let release = graph[block].nodes[position];
    let mut stretch = Stretch {
        graph,
        object: graph[release].args[0],
        made: FxHashSet::default(),
        chances: FxHashMap::default(),
        takings: Vec::new(),
        ways_out: Vec::new(),
    };
    let chance = stretch.follow(block, position + 1);
    let Stretch {
        takings, ways_out, ..
    } = stretch;
    // Other code may share a way out, and would pay for its release.
    let frequency_of =
        |&(from, edge): &(Blk, usize)| graph[from].frequency * graph[from].edges[edge].chance;
    let leavings: f32 = ways_out.iter().map(frequency_of).sum();
    if chance.is_none_or(|chance| chance < LIKELY) || leavings > graph[block].frequency {
        return;
    }

    graph[release].op = Op::KeepLock;
    for taking in takings {
        graph[taking].op = Op::ResumeLock;
    }
    let state = graph[release]
        .state
        .as_ref()
        .expect("a release has a state");
    let state = state.positions_only(OnThrow::Unwind);
    for (from, edge) in ways_out {
        let landing = graph.split_edge(from, edge);
        graph.push_with(landing, Op::ReleaseKept, Ty::Void, &[], state.clone());
    }
}

/// Whether an operation may take long, or need a lock.
fn ends_stretch(op: Op) -> bool {
    match op {
        Op::Routine(routine) => !routine.is_pure(),
        Op::Call(_) => true,
        _ => op.is_about_a_lock(),
    }
}

impl Stretch<'_> {
    /// The chance of getting to a taking from a position in a block, if that is possible.
    fn follow(&mut self, block: Blk, start: usize) -> Option<f32> {
        let graph = self.graph;
        for &node in &graph[block].nodes[start..] {
            let op = graph[node].op;
            if matches!(op, Op::MonitorEnter | Op::ResumeLock)
                && self.is_likely_same(self.object, graph[node].args[0], 0)
            {
                self.takings.push(node);
                return Some(1.0);
            }
            if ends_stretch(op) || self.made.len() >= MAX_NODES {
                return None;
            }
            if !op.is_remark() {
                self.made.insert(node);
            }
        }
        let mut chance = None;
        let mut ways_out = Vec::new();
        for (position, edge) in graph[block].edges.iter().enumerate() {
            match self.enter(edge.to) {
                Some(onwards) => *chance.get_or_insert(0.0) += edge.chance * onwards,
                None => ways_out.push((block, position)),
            }
        }
        // Otherwise the edge that led here is the way out.
        if chance.is_some() {
            self.ways_out.extend(ways_out);
        }
        chance
    }

    fn enter(&mut self, block: Blk) -> Option<f32> {
        if let Some(&known) = self.chances.get(&block) {
            return known;
        }
        if self.chances.len() >= MAX_NODES {
            return None;
        }
        self.chances.insert(block, None);
        self.made.extend(&self.graph[block].params);
        let chance = self.follow(block, 0);
        self.chances.insert(block, chance);
        chance
    }

    /// Whether a later value is an earlier one, or is loaded from the same place.
    fn is_likely_same(&self, earlier: Val, later: Val, depth: u32) -> bool {
        let graph = self.graph;
        let [earlier, later] = [earlier, later].map(|value| graph.behind_views(value));
        if earlier == later && !self.made.contains(&later) {
            return true;
        }
        let op = graph[later].op;
        let is_load = matches!(op, Op::Load(_) | Op::Object(_));
        if !is_load || op != graph[earlier].op || depth == MAX_DEPTH {
            return false;
        }
        let mut pairs = graph[earlier].args.iter().zip(&graph[later].args);
        pairs.all(|(&earlier, &later)| self.is_likely_same(earlier, later, depth + 1))
    }
}

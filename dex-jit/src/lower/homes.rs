//! Values that are written to the frame once, where they are made.
//!
//! Cranelift's register allocator weighs a use by the depth of its loop, and does not know that an
//! exit or a slow path is cold. So a value that many exits of a loop need would take a register
//! from one that every trip needs. A value with a *home* in the frame is no use of a register at
//! all to an exit or to the collector, which both find it there.
//!
//! A reference with a home is also loaded from it only when it is next used, and not after every
//! safepoint.

use cranelift_codegen::ir::{InstBuilder, Value};
use cranelift_entity::SecondaryMap;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{Lowerer, is_cold};
use crate::machine::TRUSTED;
use crate::ssa::{Blk, Flow, Graph, Loops, Op, Ty, Val};

/// A loop that needs fewer values than this has registers for them all.
const CROWDED: usize = 10;
/// A home is not given to a value that is made this often, for each trip of a loop that it
/// outlives.
const TOO_OFTEN: f32 = 0.7;
/// At most this many references are remembered to be in registers, which keeps the time linear.
const MAX_LOADED: usize = 16;
/// An outer loop can spare this many registers for references.
const FEW_REFERENCES: usize = 2;

/// The references with homes whose variables are up to date, the latest last.
pub type Loaded = SmallVec<[Val; 8]>;

pub struct Homes {
    has_home: SecondaryMap<Val, bool>,
    /// By header: the references that are loaded on every way into a loop, and round it.
    wanted: FxHashMap<Blk, Loaded>,
    loaded_at_end: SecondaryMap<Blk, Loaded>,
    /// At the place that is being lowered.
    pub loaded: Loaded,
}

/// The value from which an exit computes this one.
fn source_of(graph: &Graph, deferred: &SecondaryMap<Val, bool>, mut value: Val) -> Val {
    while deferred[value] {
        value = graph[value].args[0];
    }
    value
}

impl Homes {
    pub fn choose(
        graph: &Graph,
        flow: &Flow,
        loops: &Loops,
        deferred: &SecondaryMap<Val, bool>,
        live_across: &FxHashMap<Val, Vec<Val>>,
    ) -> Homes {
        let mut has_home = SecondaryMap::new();
        house_those_across_calls(graph, flow, live_across, &mut has_home);
        house_those_outliving_loops(graph, loops, deferred, live_across, &mut has_home);
        Homes {
            wanted: wanted_in_loops(graph, loops, &has_home),
            has_home,
            loaded_at_end: SecondaryMap::new(),
            loaded: Loaded::new(),
        }
    }

    pub fn has(&self, value: Val) -> bool {
        self.has_home[value]
    }

    /// A reference is loaded at the top of a block if it is at the end of every way there.
    pub fn start_block(&mut self, flow: &Flow, block: Blk) {
        if flow.has_retreating_edge(block) {
            self.loaded = self.wanted.get(&block).cloned().unwrap_or_default();
            return;
        }
        let mut ends = flow.preds[block]
            .iter()
            .map(|&pred| &self.loaded_at_end[pred]);
        self.loaded = ends.next().cloned().unwrap_or_default();
        for end in ends {
            self.loaded.retain(|reference| end.contains(reference));
        }
    }

    pub fn note_loaded(&mut self, reference: Val) {
        if self.loaded.len() == MAX_LOADED {
            self.loaded.remove(0);
        }
        self.loaded.push(reference);
    }
}

fn frequency_of(graph: &Graph, value: Val) -> f32 {
    graph[value].block.map_or(0.0, |home| graph[home].frequency)
}

/// Gives a home to each reference that calls would save about as often as it is made.
fn house_those_across_calls(
    graph: &Graph,
    flow: &Flow,
    live_across: &FxHashMap<Val, Vec<Val>>,
    has_home: &mut SecondaryMap<Val, bool>,
) {
    let mut saves = SecondaryMap::<Val, f32>::new();
    for node in graph.nodes_in(&flow.order) {
        if let Op::Call(_) = graph[node].op {
            for &reference in &live_across[&node] {
                saves[reference] += frequency_of(graph, node);
                has_home[reference] = 2.0 * saves[reference] >= frequency_of(graph, reference);
            }
        }
    }
}

/// Gives a home to each value that a crowded loop needs when it gives up or collects, and that is
/// made outside it.
fn house_those_outliving_loops(
    graph: &Graph,
    loops: &Loops,
    deferred: &SecondaryMap<Val, bool>,
    live_across: &FxHashMap<Val, Vec<Val>>,
    has_home: &mut SecondaryMap<Val, bool>,
) {
    // By loop: the most values that any loop within it needs.
    let mut needed_within = vec![0; loops.all.len()];
    for (index, found) in loops.all.iter().enumerate() {
        let mut kept = FxHashSet::default();
        let mut used = FxHashSet::default();
        let is_own = |block: &&Blk| loops.around(**block) == Some(index);
        for &block in found.blocks.iter().filter(is_own) {
            for node in &graph[block].nodes {
                let in_state = graph[*node].state.iter().flat_map(|state| &state.values);
                kept.extend(in_state.map(|&value| source_of(graph, deferred, value)));
                kept.extend(live_across.get(node).into_iter().flatten().copied());
                used.extend(graph[*node].args.iter().copied());
            }
        }
        let outlives = |value: &&Val| {
            graph[**value].block.is_some() && loops.is_invariant(graph, index, **value)
        };
        let invariants = kept.union(&used).filter(outlives).count();
        let needed = invariants + graph[found.header].params.len() + needed_within[index];
        if let Some(parent) = found.parent {
            needed_within[parent] = needed_within[parent].max(needed);
        }
        if needed >= CROWDED {
            let most_often = graph[found.header].frequency * TOO_OFTEN;
            for &value in kept.iter().filter(outlives) {
                has_home[value] |= frequency_of(graph, value) < most_often;
            }
        }
    }
}

/// A loop that usually calls wants none, since it would load each again after the call. Nor does an
/// outer loop that uses many.
fn wanted_in_loops(
    graph: &Graph,
    loops: &Loops,
    has_home: &SecondaryMap<Val, bool>,
) -> FxHashMap<Blk, Loaded> {
    let mut wanted = FxHashMap::default();
    for (index, found) in loops.all.iter().enumerate() {
        let mut usual = found.blocks.clone();
        usual.retain(|&block| !is_cold(graph, loops, block));
        if graph.any_op(&usual, |op| matches!(op, Op::Call(_))) {
            continue;
        }
        let mut references = Loaded::new();
        for &arg in graph.nodes_in(&usual).flat_map(|node| &graph[node].args) {
            let is_fixed = graph[arg].ty == Ty::Ref && loops.is_invariant(graph, index, arg);
            let has_room = references.len() < MAX_LOADED / 2;
            if is_fixed && has_home[arg] && has_room && !references.contains(&arg) {
                references.push(arg);
            }
        }
        if found.is_innermost || references.len() <= FEW_REFERENCES {
            wanted.insert(found.header, references);
        }
    }
    wanted
}

impl Lowerer<'_, '_> {
    /// Writes a value that has just been made to its home. A constant object's home is its cell.
    pub(super) fn send_home(&mut self, node: Val, value: Value) {
        let is_reference = self.graph[node].ty == Ty::Ref;
        if is_reference {
            self.homes.note_loaded(node);
        }
        if let Op::Object(_) = self.graph[node].op {
            return;
        }
        let offset = self.slot_of(node).offset;
        let address = self.slot_address(offset);
        if is_reference {
            self.ins().istore32(TRUSTED, value, address, 0);
        } else {
            self.ins().store(TRUSTED, value, address, 0);
        }
    }

    /// Whether the only copy of a value that is sure to be right here is the one in its home.
    pub(super) fn is_only_at_home(&self, node: Val) -> bool {
        let may_be_stale = self.graph[node].ty == Ty::Ref && !self.homes.loaded.contains(&node);
        self.homes.has(node) && (may_be_stale || self.is_in_exit)
    }

    /// Loads those of some values that are only at home, for here and for what follows.
    pub(super) fn fetch(&mut self, values: impl Iterator<Item = Val>) {
        for value in values {
            if self.is_only_at_home(value) {
                self.read_back(value);
                self.homes.note_loaded(value);
            }
        }
    }

    /// Loads what the end of a block uses, and what the loops that it leads to want.
    pub(super) fn fetch_for_end(&mut self, block: Blk) {
        let graph = self.graph;
        self.fetch(graph[block].end_uses());
        for edge in &graph[block].edges {
            if let Some(wanted) = self.homes.wanted.get(&edge.to) {
                self.fetch(wanted.clone().into_iter());
            }
        }
        self.homes.loaded_at_end[block] = self.homes.loaded.clone();
    }
}

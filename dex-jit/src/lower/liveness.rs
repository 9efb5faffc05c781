//! Which references each safepoint must show the collector, and which values only exits need.

use std::collections::BTreeSet;

use cranelift_entity::SecondaryMap;
use dex_format::ir::BinOp;
use rustc_hash::FxHashMap;

use crate::ssa::{Blk, Flow, Graph, Op, Ty, Val};

/// Null and virtual objects belong to no block, and are nothing to the collector.
fn is_tracked(graph: &Graph, value: Val) -> bool {
    graph[value].ty == Ty::Ref && graph[value].block.is_some()
}

/// For each safepoint, the references that are used after it or by its state, sorted.
pub fn references_across(graph: &Graph, flow: &Flow) -> FxHashMap<Val, Vec<Val>> {
    let live_out = references_live_out(graph, flow);
    let tracked = |value: &Val| is_tracked(graph, *value);
    let mut across = FxHashMap::default();
    for &block in &flow.order {
        if !graph.any_op(&[block], Op::is_safepoint) {
            continue;
        }
        let mut live: BTreeSet<Val> = live_out[block].iter().copied().collect();
        live.extend(graph[block].end_uses().filter(tracked));
        for &node in graph[block].nodes.iter().rev() {
            live.remove(&node);
            // A state is read after its safepoint has run, while arguments are read before.
            if let Some(state) = &graph[node].state {
                live.extend(state.values.iter().copied().filter(tracked));
            }
            if graph[node].op.is_safepoint() {
                across.insert(node, live.iter().copied().collect());
            }
            live.extend(graph[node].args.iter().copied().filter(tracked));
        }
    }
    across
}

/// The references that are live at the end of each block, found by walking back from each use to
/// the definition.
fn references_live_out(graph: &Graph, flow: &Flow) -> SecondaryMap<Blk, Vec<Val>> {
    let mut live_out = SecondaryMap::<Blk, Vec<Val>>::new();
    // The uses come grouped by value, so a block need remember only the latest that was live in it.
    let mut latest_live_in = SecondaryMap::<Blk, Option<Val>>::new();
    let mut pending = Vec::new();
    for (value, user) in distant_uses(graph, flow) {
        pending.push(user);
        while let Some(block) = pending.pop() {
            if graph[value].block == Some(block) || latest_live_in[block] == Some(value) {
                continue;
            }
            latest_live_in[block] = Some(value);
            debug_assert!(
                block != graph.entry,
                "{value} is used where it is not defined"
            );
            for &pred in &flow.preds[block] {
                if live_out[pred].last() != Some(&value) {
                    live_out[pred].push(value);
                }
                pending.push(pred);
            }
        }
    }
    live_out
}

/// Each use of a reference outside its own block, with the block that uses it, sorted.
fn distant_uses(graph: &Graph, flow: &Flow) -> Vec<(Val, Blk)> {
    let mut uses = Vec::new();
    for &block in &flow.order {
        let nodes = graph[block].nodes.iter();
        let by_nodes = nodes.flat_map(|&node| graph[node].uses());
        for used in by_nodes.chain(graph[block].end_uses()) {
            if is_tracked(graph, used) && graph[used].block != Some(block) {
                uses.push((used, block));
            }
        }
    }
    uses.sort_unstable();
    uses
}

/// The arithmetic that only states use. It is done in the exits, not on the way past them.
pub fn deferred(graph: &Graph, flow: &Flow) -> SecondaryMap<Val, bool> {
    let mut is_needed = SecondaryMap::<Val, bool>::with_capacity(graph.nodes.len());
    let mut deferred = SecondaryMap::with_capacity(graph.nodes.len());
    // Going backwards meets every use of a node before the node.
    for &block in flow.order.iter().rev() {
        for used in graph[block].end_uses() {
            is_needed[used] = true;
        }
        for &node in graph[block].nodes.iter().rev() {
            if !is_needed[node] && is_cheap_to_repeat(graph, node) {
                deferred[node] = true;
                continue;
            }
            for &arg in &graph[node].args {
                is_needed[arg] = true;
            }
        }
    }
    deferred
}

/// Whether a node is simple arithmetic on one value. A tree of them would be copied into each exit,
/// and keep all its inputs alive.
fn is_cheap_to_repeat(graph: &Graph, value: Val) -> bool {
    let node = &graph[value];
    match node.op {
        Op::Unary(_) => node.ty.is_integer(),
        Op::Binary(BinOp::Add) => node.ty.is_integer() && graph.is_constant(node.args[1]),
        _ => false,
    }
}

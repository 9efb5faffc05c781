//! Which references each safepoint must show the collector, and which values only exits need.

use std::collections::BTreeSet;

use cranelift_entity::SecondaryMap;
use dex_format::ir::BinOp;
use rustc_hash::FxHashMap;

use crate::ssa::{Blk, Flow, Graph, Op, Ty, Val};

fn is_tracked(graph: &Graph, value: Val) -> bool {
    graph[value].ty == Ty::Ref && graph[value].block.is_some()
}

/// For each safepoint, the references that are used after it or by its state.
pub fn references_across(graph: &Graph, flow: &Flow) -> FxHashMap<Val, Vec<Val>> {
    let mut distant_uses: Vec<(Val, Blk)> = Vec::new();
    for &block in &flow.order {
        let uses = graph[block]
            .nodes
            .iter()
            .flat_map(|&node| graph[node].uses())
            .chain(graph[block].end_uses());
        distant_uses.extend(
            uses.filter(|&used| is_tracked(graph, used) && graph[used].block != Some(block))
                .map(|used| (used, block)),
        );
    }
    distant_uses.sort_unstable();
    let mut live_out = SecondaryMap::<Blk, Vec<Val>>::new();
    let mut live_in = SecondaryMap::<Blk, Option<Val>>::new();
    for (value, block) in distant_uses {
        let mut pending = vec![block];
        while let Some(block) = pending.pop() {
            if graph[value].block == Some(block) || live_in[block].replace(value) == Some(value) {
                continue;
            }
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
    let mut across = FxHashMap::default();
    for &block in flow.order.iter().filter(|&&block| {
        graph[block]
            .nodes
            .iter()
            .any(|&node| graph[node].op.is_safepoint())
    }) {
        let tracked = |value: &Val| is_tracked(graph, *value);
        let mut live: BTreeSet<Val> = live_out[block]
            .iter()
            .copied()
            .chain(graph[block].end_uses().filter(tracked))
            .collect();
        for &node in graph[block].nodes.iter().rev() {
            live.remove(&node);
            live.extend(
                graph[node]
                    .state
                    .iter()
                    .flat_map(|state| state.values.iter().copied())
                    .filter(tracked),
            );
            if graph[node].op.is_safepoint() {
                across.insert(node, live.iter().copied().collect());
            }
            live.extend(graph[node].args.iter().copied().filter(tracked));
        }
    }
    across
}

/// The arithmetic that only states use. It is done in the exits, not on the way past them.
pub fn deferred(graph: &Graph, flow: &Flow) -> SecondaryMap<Val, bool> {
    let mut is_needed = SecondaryMap::<Val, bool>::with_capacity(graph.nodes.len());
    let mut deferred = SecondaryMap::with_capacity(graph.nodes.len());
    for block in flow.order.iter().rev().map(|&block| &graph[block]) {
        block.end_uses().for_each(|used| is_needed[used] = true);
        // A long chain would be copied into each exit, and keep all its inputs alive.
        let is_leaf = |node: Val| {
            graph[node].args[1..]
                .iter()
                .all(|&arg| graph.bits(arg).is_some())
        };
        for &node in block.nodes.iter().rev() {
            let is_simple = matches!(graph[node].op, Op::Binary(BinOp::Add) | Op::Unary(_))
                && graph[node].ty.is_integer();
            deferred[node] = is_simple && !is_needed[node] && is_leaf(node);
            if !deferred[node] {
                graph[node]
                    .args
                    .iter()
                    .for_each(|&arg| is_needed[arg] = true);
            }
        }
    }
    deferred
}

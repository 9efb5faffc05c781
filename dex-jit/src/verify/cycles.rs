//! Every cycle has a poll, an anchor that will become one, or a proof that it ends soon.

use cranelift_entity::SecondaryMap;

use super::Flaw;
use crate::ssa::{Blk, Flow, Graph, Op};

/// Takes away the edges that need no poll, and then the blocks that no edge leads to, until none is
/// left. Any block that does remain is on a cycle, or after one.
pub fn check(graph: &Graph, flow: &Flow) -> Result<(), Flaw> {
    if cfg!(feature = "unsafe-no-safepoints") {
        return Ok(());
    }
    let mut polls = SecondaryMap::<Blk, bool>::new();
    let mut is_bounded = SecondaryMap::<Blk, bool>::new();
    for &block in &flow.order {
        for &node in &graph[block].nodes {
            polls[block] |= matches!(graph[node].op, Op::Poll | Op::Anchor { .. });
            is_bounded[block] |= graph[node].op == Op::Bounded;
        }
    }
    let unpolled_edges = |from: Blk| {
        let is_bounded = &is_bounded;
        let edges = if polls[from] {
            &[][..]
        } else {
            &graph[from].edges[..]
        };
        let closes_bounded_loop = move |to: Blk| is_bounded[to] && flow.dominates(to, from);
        edges
            .iter()
            .map(|edge| edge.to)
            .filter(move |&to| !closes_bounded_loop(to))
    };
    let mut arrivals = SecondaryMap::<Blk, u32>::new();
    for to in flow.order.iter().flat_map(|&block| unpolled_edges(block)) {
        arrivals[to] += 1;
    }
    let mut free = flow.order.clone();
    free.retain(|&block| arrivals[block] == 0);
    while let Some(block) = free.pop() {
        for to in unpolled_edges(block) {
            arrivals[to] -= 1;
            if arrivals[to] == 0 {
                free.push(to);
            }
        }
    }
    match flow.order.iter().find(|&&block| arrivals[block] > 0) {
        Some(block) => Err(format!(
            "a cycle through {block} has no poll, and no proof that it ends"
        )),
        None => Ok(()),
    }
}

//! A lock is kept only along ways that soon resume it, release it or deoptimise.

use rustc_hash::FxHashMap;

use super::{Flaw, about};
use crate::ssa::{Blk, End, Flow, Graph, Op, Val};

#[derive(Clone, Copy)]
enum Visit {
    Started,
    Finished,
}

pub fn check(graph: &Graph, flow: &Flow) -> Result<(), Flaw> {
    for &block in &flow.order {
        for (position, &node) in graph[block].nodes.iter().enumerate() {
            if graph[node].op == Op::KeepLock {
                let later = &graph[block].nodes[position + 1..];
                follow(graph, block, later, &mut FxHashMap::default())
                    .map_err(|flaw| about(graph, node, flaw))?;
            }
        }
    }
    Ok(())
}

/// Follows every way on from the last `nodes` of a block, with the lock still kept.
fn follow(
    graph: &Graph,
    block: Blk,
    nodes: &[Val],
    visits: &mut FxHashMap<Blk, Visit>,
) -> Result<(), &'static str> {
    for &node in nodes {
        match graph[node].op {
            Op::ResumeLock | Op::ReleaseKept => return Ok(()),
            Op::Call(_) => return Err("keeps its lock during a call"),
            op if op.is_about_a_lock() => return Err("keeps its lock while another is used"),
            _ => {}
        }
    }
    if matches!(graph[block].end, End::Return(_) | End::Unwind) {
        return Err("keeps its lock after the method has ended");
    }
    for edge in &graph[block].edges {
        match visits.get(&edge.to) {
            Some(Visit::Started) => return Err("keeps its lock throughout a loop"),
            Some(Visit::Finished) => continue,
            None => {}
        }
        visits.insert(edge.to, Visit::Started);
        follow(graph, edge.to, &graph[edge.to].nodes, visits)?;
        visits.insert(edge.to, Visit::Finished);
    }
    Ok(())
}

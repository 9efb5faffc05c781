//! Drops a store that a later one in its block overwrites before anything can see it.
//!
//! ```text
//! a[0] = x                              a[1] = y
//! a[1] = y                      =>      a[0] = z
//! a[0] = z
//! ```
//!
//! A guard, a safepoint, a fence or a load that may be of the same place can see it. Volatile
//! stores are left alone.

use crate::analysis::memory::MemoryAccess;
use crate::ssa::{Blk, Flow, Graph, Op, Val};

/// How many later stores are remembered.
const MAX_PENDING: usize = 32;

pub fn run(graph: &mut Graph) -> bool {
    let mut changed = false;
    for block in Flow::new(graph).order {
        let kept = without_dead_stores(graph, block);
        changed |= kept.len() < graph[block].nodes.len();
        graph[block].nodes = kept;
    }
    changed
}

fn without_dead_stores(graph: &Graph, block: Blk) -> Vec<Val> {
    // Going backwards, these are the later stores that nothing in between can see past.
    let mut pending: Vec<MemoryAccess> = Vec::new();
    let mut kept = Vec::new();
    for &node in graph[block].nodes.iter().rev() {
        match (graph[node].op, MemoryAccess::plain(graph, node)) {
            (Op::Store(_), Some(store)) => {
                if pending.iter().any(|later| later.has_address_of(store)) {
                    continue;
                }
                if pending.len() < MAX_PENDING {
                    pending.push(store);
                }
            }
            (_, Some(load)) => pending.retain(|&later| load.is_apart_from(graph, later)),
            (Op::KeepAlive, _) => {}
            (op, None) if !op.is_pure() && !op.is_remark() => pending.clear(),
            _ => {}
        }
        kept.push(node);
    }
    kept.reverse();
    kept
}

//! Each access of memory, and each division, is covered by the checks that make it safe.
//!
//! That a proof comes before what relies on it is a matter of dominance, which `structure` checks.

use dex_format::ir::BinOp;
use rustc_hash::FxHashSet;

use super::{Flaw, about, require};
use crate::ssa::{Alias, Blk, Check, Flow, Graph, Loops, Op, Routine, RowTask, Val};

pub fn check_proof(graph: &Graph, node: Val) -> Result<(), Flaw> {
    let proof = graph[node].proof;
    let required = match graph[node].op {
        Op::Bounded => Some(Check::Trips),
        Op::Anchor { .. } if proof.is_some() => Some(Check::Trips),
        _ => graph.required_proof(node),
    };
    let shown = proof.and_then(|proof| graph[proof].op.proves());
    match required {
        Some(check) if shown != required => {
            Err(format!("has no proof of its {} check", check.name()))
        }
        _ => Ok(()),
    }
}

/// An access of `Unsafe` has a proof only if it is of checked memory outside the heap. That may be
/// freed at any safepoint, or once the thread has looked for another block.
pub fn check_reach(graph: &Graph, node: Val) -> Result<(), Flaw> {
    let (Op::Load(place) | Op::Store(place), Some(proof)) = (graph[node].op, graph[node].proof)
    else {
        return Ok(());
    };
    if place.alias != Alias::Any {
        return Ok(());
    }
    let block = graph[node].block.expect("an access is in a block");
    let earlier = graph[block]
        .nodes
        .iter()
        .rev()
        .skip_while(|&&other| other != node);
    let outdates = |op: Op| {
        op.is_safepoint() || matches!(op, Op::Anchor { .. } | Op::Routine(Routine::Reach { .. }))
    };
    let mut while_good = earlier.take_while(|&&other| !outdates(graph[other].op));
    require(
        while_good.any(|&other| other == proof),
        "uses memory that may have been freed since its check",
    )
}

/// An exception that was not built may lie in a register on its way to being forgotten, but nothing
/// may look at it.
pub fn check_exceptions_exist(graph: &Graph, node: Val) -> Result<(), Flaw> {
    let mut args = graph[node].args.iter();
    let uses_unbuilt = args.any(|&arg| graph[arg].op == Op::Unbuilt);
    require(!uses_unbuilt, "uses an exception that was not built")
}

/// An object whose class is known must be one that the access suits. Code that a failing cast cuts
/// off passes this too, because it takes the cast's view.
pub fn check_object(graph: &Graph, node: Val) -> Result<(), Flaw> {
    let alias = match graph[node].op {
        Op::Load(place) | Op::Store(place) => Some(place.alias),
        Op::Length => None,
        _ => return Ok(()),
    };
    let ref_type = graph[graph[node].args[0]].ref_type;
    let class = match ref_type.class {
        Some(class) if ref_type.exact && ref_type.non_null => class,
        _ => return Ok(()),
    };
    let suits = match alias {
        Some(Alias::Field(field)) => class.is_subtype_of(field.class()),
        Some(Alias::Element(_)) => class.element().map(Alias::elements) == alias,
        Some(Alias::Any) => true,
        None => class.is_array(),
    };
    require(suits, "is given an object of the wrong class")
}

/// An address points into an object, where the collector cannot follow it. So it is used only
/// before the next safepoint of its own block, or in a loop that its block leads into and that has
/// none.
pub fn check_addresses(graph: &Graph, flow: &Flow) -> Result<(), Flaw> {
    // Found only once they are needed.
    let mut loops = None;
    for &block in &flow.order {
        for &user in &graph[block].nodes {
            for &arg in &graph[user].args {
                if graph[arg].op != Op::Address {
                    continue;
                }
                let loops = loops.get_or_insert_with(|| Loops::new(graph, flow));
                if !is_still_valid(graph, loops, arg, user, block) {
                    let flaw = "uses an address that a collection may have outdated";
                    return Err(about(graph, user, flaw));
                }
            }
        }
    }
    Ok(())
}

fn is_still_valid(graph: &Graph, loops: &Loops, address: Val, user: Val, block: Blk) -> bool {
    let home = graph[address].block.expect("an address is in a block");
    let nodes = graph[home].nodes.iter().copied();
    let from_address = nodes.skip_while(|&node| node != address);
    let mut between = from_address.take_while(|&node| node != user);
    if between.any(|node| graph[node].op.is_safepoint()) {
        return false;
    }
    if block == home {
        return true;
    }
    let mut around = loops.enclosing(block).map(|index| &loops.all[index]);
    let entered = around.find(|found| found.preheader == Some(home));
    entered.is_some_and(|found| !found.has_safepoint(graph))
}

/// A list of rows holds references that the collector does not see. So nothing that is or may
/// become a safepoint stands between the making of one and the kernel that reads it.
pub fn check_row_lists(graph: &Graph, flow: &Flow) -> Result<(), Flaw> {
    for call in graph.nodes_in(&flow.order) {
        if !matches!(graph[call].op, Op::Routine(Routine::Kernel(_))) {
            continue;
        }
        for &arg in &graph[call].args {
            let sum = graph.operands(graph.split_offset(arg).0, Op::Binary(BinOp::Add));
            let list = sum.map_or(graph.split_offset(arg).0, |(list, _)| list);
            let is_list = graph[list].op == Op::Routine(Routine::Rows(RowTask::Gather));
            if is_list && may_collect_between(graph, flow, list, call) {
                let flaw = "uses a list of rows that a collection may have outdated";
                return Err(about(graph, call, flaw));
            }
        }
    }
    Ok(())
}

/// Walks back from a node to an earlier one that dominates it.
fn may_collect_between(graph: &Graph, flow: &Flow, earlier: Val, later: Val) -> bool {
    let start = graph[later].block.expect("a call is in a block");
    let position = graph[start].nodes.iter().position(|&node| node == later);
    let mut pending = vec![(start, position.unwrap_or_default())];
    let mut seen = FxHashSet::default();
    while let Some((block, end)) = pending.pop() {
        let backwards = graph[block].nodes[..end].iter().rev();
        for &node in backwards.take_while(|&&node| node != earlier) {
            if graph[node].op.is_safepoint() || matches!(graph[node].op, Op::Anchor { .. }) {
                return true;
            }
        }
        if graph[earlier].block == Some(block) {
            continue;
        }
        for &pred in &flow.preds[block] {
            if seen.insert(pred) {
                pending.push((pred, graph[pred].nodes.len()));
            }
        }
    }
    false
}

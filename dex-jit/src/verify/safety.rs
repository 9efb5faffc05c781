//! Each access of memory, and each division, is covered by the checks that make it safe.
//!
//! That a proof comes before what relies on it is a matter of dominance, which `structure` checks.

use super::{Flaw, about, require};
use crate::ssa::{Alias, Check, Flow, Graph, Loops, Op, Val};

pub fn check_proof(graph: &Graph, node: Val) -> Result<(), Flaw> {
    let shown = graph[node].proof.map(|proof| graph[proof].op.proves());
    let required = match graph[node].op {
        Op::Bounded => Some(Check::Trips),
        Op::Anchor { .. } if shown.is_some() => Some(Check::Trips),
        _ => graph.required_proof(node),
    };
    match required {
        Some(check) if shown.flatten() != Some(check) => {
            Err(format!("has no proof of its {} check", check.name()))
        }
        _ => Ok(()),
    }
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
    let Some(class) = ref_type
        .class
        .filter(|_| ref_type.exact && ref_type.non_null)
    else {
        return Ok(());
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
    let mut uses = Vec::new();
    for &block in &flow.order {
        for &node in &graph[block].nodes {
            let addresses = graph[node]
                .args
                .iter()
                .filter(|&&arg| graph[arg].op == Op::Address);
            uses.extend(addresses.map(|&address| (address, node, block)));
        }
    }
    if uses.is_empty() {
        return Ok(());
    }
    let loops = Loops::new(graph, flow);
    let is_safepoint = |node: &Val| graph[*node].op.is_safepoint();
    for (address, user, block) in uses {
        let home = graph[address].block.expect("an address is in a block");
        let later = graph[home]
            .nodes
            .iter()
            .skip_while(|&&node| node != address);
        let mut is_safe = !later.take_while(|&&node| node != user).any(is_safepoint);
        if block != home {
            let mut around = loops.enclosing(block).map(|index| &loops.all[index]);
            let entered = around.find(|found| found.preheader == Some(home));
            is_safe &= entered.is_some_and(|found| {
                !found
                    .blocks
                    .iter()
                    .any(|&block| graph[block].nodes.iter().any(is_safepoint))
            });
        }
        if !is_safe {
            return Err(about(
                graph,
                user,
                "uses an address that a collection may have outdated",
            ));
        }
    }
    Ok(())
}

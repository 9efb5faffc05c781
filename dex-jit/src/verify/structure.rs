//! Blocks, edges and dominance: every value is made, once, before each of its uses.

use cranelift_entity::SecondaryMap;

use super::{Flaw, about, require};
use crate::ssa::{Blk, End, Flow, Graph, Op, Ty, Val};

pub fn check(graph: &Graph, flow: &Flow) -> Result<(), Flaw> {
    let mut walk = Walk {
        graph,
        flow,
        is_made: SecondaryMap::with_capacity(graph.nodes.len()),
    };
    for &block in &flow.order {
        walk.block(block)?;
        check_end(graph, block).map_err(|flaw| format!("{block} {flaw}"))?;
    }
    Ok(())
}

/// A walk through the blocks in order, which meets each block after those that dominate it.
struct Walk<'a> {
    graph: &'a Graph,
    flow: &'a Flow,
    is_made: SecondaryMap<Val, bool>,
}

impl Walk<'_> {
    fn block(&mut self, block: Blk) -> Result<(), Flaw> {
        let graph = self.graph;
        for &param in &graph[block].params {
            if graph[param].op != Op::Param || matches!(graph[param].ty, Ty::Bool | Ty::Void) {
                return Err(about(graph, param, "cannot be a parameter"));
            }
            self.make(block, param)?;
        }
        for &node in &graph[block].nodes {
            let mut uses = graph[node].uses();
            if let Some(used) = uses.find(|&used| !self.is_available(used, block)) {
                let flaw = format!("uses {}", about(graph, used, "where that is not available"));
                return Err(about(graph, node, &flaw));
            }
            self.make(block, node)?;
        }
        let is_missing =
            |&used: &Val| !self.is_available(used, block) || graph[used].op == Op::Virtual;
        match graph[block].end_uses().find(is_missing) {
            Some(used) => Err(about(
                graph,
                used,
                &format!("is not available at the end of {block}"),
            )),
            None => Ok(()),
        }
    }

    fn make(&mut self, block: Blk, node: Val) -> Result<(), Flaw> {
        if self.graph[node].block != Some(block) || self.is_made[node] {
            return Err(about(
                self.graph,
                node,
                &format!("does not belong in {block}"),
            ));
        }
        self.is_made[node] = true;
        Ok(())
    }

    fn is_available(&self, value: Val, block: Blk) -> bool {
        match self.graph[value].block {
            None => matches!(self.graph[value].op, Op::Const(_) | Op::Virtual),
            Some(home) => self.is_made[value] && self.flow.dominates(home, block),
        }
    }
}

fn check_end(graph: &Graph, id: Blk) -> Result<(), Flaw> {
    let block = &graph[id];
    let edges = block.edges.len();
    let fits = match &block.end {
        End::Unreachable => {
            let mut nodes = block.nodes.iter();
            let gives_up = nodes.any(|&node| always_deoptimises(graph, node));
            require(gives_up, "has no end, and does not deoptimise")?;
            edges == 0
        }
        End::Jump => edges == 1,
        End::Branch(condition) => edges == 2 && graph[*condition].ty == Ty::Bool,
        End::Switch(key, cases) => {
            let lead_somewhere = cases.iter().all(|case| (case.edge as usize) < edges);
            edges > 0 && lead_somewhere && graph[*key].ty == Ty::Int
        }
        End::Return(_) | End::Unwind => edges == 0,
    };
    require(fits, "has the wrong edges or operand for its end")?;
    for edge in &block.edges {
        let passed = edge.args.iter().map(|&arg| graph[arg].ty);
        let expected = graph[edge.to].params.iter().map(|&param| graph[param].ty);
        if !passed.eq(expected) {
            return Err(format!("passes the wrong arguments to {}", edge.to));
        }
    }
    Ok(())
}

fn always_deoptimises(graph: &Graph, node: Val) -> bool {
    match graph[node].op {
        Op::Rethrow => true,
        Op::Guard { .. } => graph.number(graph[node].args[0]) == Some(0),
        _ => false,
    }
}

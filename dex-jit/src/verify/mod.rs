//! The SSA verifier: what must be true of a graph between any two passes.
//!
//! It runs in debug builds and in the checked mode. A flaw declines the method, and names the pass
//! that has just run.

mod cycles;
mod locks;
mod safety;
mod states;
mod structure;
#[cfg(test)]
mod tests;
mod types;

use crate::ssa::{Flow, Graph, Val, op_name};

/// What is wrong with a graph.
pub type Flaw = String;

/// The verifier of one compilation.
#[derive(Default)]
pub struct GraphVerifier {
    states: states::States,
    proofs_are_erased: bool,
}

impl GraphVerifier {
    /// Notes that proofs and views have been removed, so that nodes are no longer asked for them.
    pub fn expect_no_proofs(&mut self) {
        self.proofs_are_erased = true;
    }

    /// Checks the blocks that can be reached.
    pub fn run(&mut self, graph: &Graph) -> Result<(), Flaw> {
        let flow = Flow::new(graph);
        structure::check(graph, &flow)?;
        for &block in &flow.order {
            for &node in &graph[block].nodes {
                self.check_node(graph, node)
                    .map_err(|flaw| about(graph, node, &flaw))?;
            }
        }
        safety::check_addresses(graph, &flow)?;
        safety::check_row_lists(graph, &flow)?;
        locks::check(graph, &flow)?;
        // The caller of a kernel bounds its work.
        if graph.is_kernel {
            return Ok(());
        }
        cycles::check(graph, &flow)
    }

    fn check_node(&mut self, graph: &Graph, node: Val) -> Result<(), Flaw> {
        types::check(graph, node)?;
        safety::check_exceptions_exist(graph, node)?;
        self.states.check(graph, node)?;
        if !self.proofs_are_erased && !graph.is_kernel {
            safety::check_proof(graph, node)?;
            safety::check_reach(graph, node)?;
            safety::check_object(graph, node)?;
        }
        Ok(())
    }
}

fn about(graph: &Graph, node: Val, flaw: &str) -> Flaw {
    format!("{node} ({}) {flaw}", op_name(graph[node].op))
}

fn require(holds: bool, flaw: &str) -> Result<(), Flaw> {
    if holds { Ok(()) } else { Err(flaw.to_owned()) }
}

//! Removes proofs and views, once no pass is left that moves a load or a division.

use crate::ssa::{Flow, Graph, Op};

pub fn run(graph: &mut Graph) {
    for block in Flow::new(graph).order {
        for node in std::mem::take(&mut graph[block].nodes) {
            graph[node].proof = None;
            match graph[node].op {
                Op::Proved(_) => {}
                Op::View(_) => graph.replace(node, graph[node].args[0]),
                _ => graph.place(block, node),
            }
        }
    }
    graph.apply_replacements();
}

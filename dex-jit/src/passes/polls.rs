//! Turns anchors into polls, so that a collection or a time-out never waits for ever.
//!
//! Every cycle has an anchor. An innermost loop goes without its poll only if it is proved to end
//! soon and each trip is quick; it leaves polling to the loop or the caller around it. A method
//! that calls no other needs no check of the stack, which is also the poll on entry.

use super::{Context, describe};
use crate::ssa::{Blk, Flow, Graph, Loops, OnThrow, Op, Val};

pub fn run(graph: &mut Graph, context: &mut Context) {
    let flow = Flow::new(graph);
    let loops = Loops::new(graph, &flow);
    for found in &loops.all {
        context.note(graph, found.header, || {
            remaining_checks(graph, &found.blocks)
        });
    }
    let headers = loops.all.iter().map(|found| found.header);
    let anchors: Vec<Option<Val>> = headers.map(|header| graph.anchor_of(header)).collect();
    let is_leaf = !graph.any_op(&flow.order, |op| matches!(op, Op::Call(_)));
    for &block in &flow.order {
        for node in graph[block].nodes.clone() {
            if let Op::Anchor { .. } = graph[node].op {
                settle_anchor(graph, &loops, &anchors, block, node);
            }
        }
        if is_leaf {
            let mut nodes = std::mem::take(&mut graph[block].nodes);
            nodes.retain(|&node| graph[node].op != Op::StackCheck);
            graph[block].nodes = nodes;
        }
    }
}

/// Makes an anchor a poll, a mark that none is needed, or nothing. `anchors` has each loop's own.
fn settle_anchor(
    graph: &mut Graph,
    loops: &Loops,
    anchors: &[Option<Val>],
    block: Blk,
    anchor: Val,
) {
    // A cycle that has no anchor at its top has one somewhere within, which may be this one.
    let mut enclosing = loops.enclosing(block);
    let may_serve_another = !loops.reducible || enclosing.any(|around| anchors[around].is_none());
    let innermost = loops.around(block);
    let own_loop = innermost.filter(|&index| anchors[index] == Some(anchor));
    let is_needed = match own_loop {
        Some(index) => may_serve_another || !ends_soon(graph, loops, index, anchor),
        None => may_serve_another,
    };
    let state = graph[anchor].state.take().expect("an anchor has a state");
    if is_needed && !cfg!(feature = "unsafe-no-safepoints") {
        graph[anchor].op = Op::Poll;
        graph[anchor].proof = None;
        graph[anchor].state = Some(Box::new(state.positions_only(OnThrow::Unwind)));
    } else if own_loop.is_some() && graph[anchor].proof.is_some() {
        graph[anchor].op = Op::Bounded;
    } else {
        graph[block].nodes.retain(|&node| node != anchor);
    }
}

fn ends_soon(graph: &Graph, loops: &Loops, index: usize, anchor: Val) -> bool {
    let found = &loops.all[index];
    let is_slow = |op| {
        matches!(
            op,
            Op::Call(_)
                | Op::Routine(_)
                | Op::NewArray(_)
                | Op::NewArrayOf
                | Op::Clone
                | Op::Fill(_)
        )
    };
    graph[anchor].proof.is_some() && found.is_innermost && !graph.any_op(&found.blocks, is_slow)
}

fn remaining_checks(graph: &Graph, blocks: &[Blk]) -> String {
    let mut checks = Vec::new();
    for node in graph.nodes_in(blocks) {
        if let Op::Guard { check, .. } = graph[node].op
            && let Some(state) = &graph[node].state
        {
            checks.push(format!("{} (from {})", check.name(), describe(state)));
        }
    }
    checks.sort();
    checks.dedup();
    if checks.is_empty() {
        "no checks stay".into()
    } else {
        format!("checks that stay: {}", checks.join(", "))
    }
}

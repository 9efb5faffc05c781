//! Removes what does nothing: parameters that always get one value, dead values, and needless
//! blocks and jumps.
//!
//! It also threads jumps. An inlined `hasNext()` leaves a block that only tests a parameter; an
//! edge that passes a constant goes straight to where the test would send it:
//!
//! ```text
//! b1: jump b3(1)                            b1: jump b4
//! b3(v): branch v != 0, b4, b5      =>      b3(v): branch v != 0, b4, b5
//! ```
//!
//! A block that starts a loop is never skipped, because it holds an anchor.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_entity::SecondaryMap;

use crate::ssa::{Blk, Edge, End, Flow, Graph, Op, Val, Vals, decide};

/// Returns whether parameters or edges changed, after which more may simplify.
pub fn run(graph: &mut Graph) -> bool {
    let mut changed = false;
    loop {
        let flow = Flow::new(graph);
        changed |= remove_constant_params(graph, &flow);
        remove_dead(graph, &flow);
        merge_blocks(graph, &flow);
        if !thread_jumps(graph) {
            return changed;
        }
        changed = true;
    }
}

/// Drops the parameters of a block, and their arguments, for which `keep` is false.
fn retain_params(graph: &mut Graph, flow: &Flow, block: Blk, keep: impl Fn(&Graph, Val) -> bool) {
    if graph[block].params.iter().all(|&param| keep(graph, param)) {
        return;
    }
    let params = graph[block].params.iter();
    let kept: Vec<bool> = params.map(|&param| keep(graph, param)).collect();
    let mut flags = kept.iter();
    graph[block].params.retain(|_| flags.next() == Some(&true));
    for pred in flow.distinct_preds(block) {
        for edge in &mut graph[pred].edges {
            if edge.to == block {
                let mut flags = kept.iter();
                edge.args.retain(|_| flags.next() == Some(&true));
            }
        }
    }
}

/// Replaces each parameter that is only ever passed one value, apart from itself, by that value.
fn remove_constant_params(graph: &mut Graph, flow: &Flow) -> bool {
    let mut changed = false;
    while replace_constant_params(graph, flow) {
        changed = true;
    }
    graph.apply_replacements();
    if changed {
        recompute_ranges(graph, flow);
    }
    changed
}

/// One round. Replacing a parameter may leave another with only one value.
fn replace_constant_params(graph: &mut Graph, flow: &Flow) -> bool {
    let mut changed = false;
    for &block in &flow.order {
        for index in 0..graph[block].params.len() {
            let param = graph[block].params[index];
            let edges = flow.incoming(graph, block);
            let passed = edges.map(|(_, edge)| graph.current(edge.args[index]));
            let sources = passed.filter(|&arg| !graph.is_or_views(arg, param));
            if let Some(only) = graph.common_source(sources) {
                graph.replace(param, only);
                changed = true;
            }
        }
        let is_unreplaced = |graph: &Graph, param: Val| graph.current(param) == param;
        retain_params(graph, flow, block, is_unreplaced);
    }
    changed
}

/// A parameter's range may rest on a branch. What was computed from a parameter that has gone can
/// now move above that branch, so it must not keep a range that came from there.
fn recompute_ranges(graph: &mut Graph, flow: &Flow) {
    for &block in &flow.order {
        for index in 0..graph[block].nodes.len() {
            let value = graph[block].nodes[index];
            let node = &graph[value];
            graph[value].range = graph.range_of(node.op, node.ty, &node.args);
        }
    }
}

/// Removes the nodes and parameters that no effect and no end of a block depends on.
pub fn remove_dead(graph: &mut Graph, flow: &Flow) {
    let mut live = SecondaryMap::<Val, bool>::with_capacity(graph.nodes.len());
    let mut positions = SecondaryMap::<Val, u32>::with_capacity(graph.nodes.len());
    let mut pending = Vec::new();
    for &block in &flow.order {
        for &node in &graph[block].nodes {
            if !graph[node].op.is_removable() {
                pending.push(node);
            }
        }
        if let Some(operand) = graph[block].operand() {
            pending.push(operand);
        }
        for (position, &param) in (0..).zip(&graph[block].params) {
            positions[param] = position;
        }
    }
    while let Some(value) = pending.pop() {
        if live[value] {
            continue;
        }
        live[value] = true;
        match (graph[value].op, graph[value].block) {
            // What an edge passes is needed only if the parameter is.
            (Op::Param, Some(block)) => {
                for (_, edge) in flow.incoming(graph, block) {
                    pending.push(edge.args[positions[value] as usize]);
                }
            }
            _ => pending.extend(graph[value].uses()),
        }
    }
    for &block in &flow.order {
        graph[block].nodes.retain(|&node| live[node]);
        retain_params(graph, flow, block, |_, param| live[param]);
    }
}

/// Joins each block to its only successor if it is that one's only predecessor.
fn merge_blocks(graph: &mut Graph, flow: &Flow) {
    for &block in &flow.order {
        while matches!(graph[block].end, End::Jump)
            && flow.preds[graph[block].edges[0].to].len() == 1
        {
            let next = graph[block].edges[0].to;
            let taken = std::mem::take(&mut graph[next]);
            debug_assert!(
                taken.params.is_empty(),
                "a block with one predecessor needs no parameters"
            );
            for node in taken.nodes {
                graph.place(block, node);
            }
            graph[block].end = taken.end;
            graph[block].edges = taken.edges;
        }
    }
}

/// Returns whether it has left anything for another round to remove or merge.
fn thread_jumps(graph: &mut Graph) -> bool {
    let flow = Flow::new(graph);
    // CountedLoop only once they are needed, and then kept up to date.
    let mut use_counts = None;
    let mut changed = false;
    for &from in flow.order.iter().rev() {
        for index in 0..graph[from].edges.len() {
            let edge = &graph[from].edges[index];
            let Some(onward) = onward_edge(graph, edge) else {
                continue;
            };
            let skipped = &graph[edge.to];
            let defines_values = !skipped.params.is_empty() || !skipped.nodes.is_empty();
            if defines_values {
                let counts = use_counts.get_or_insert_with(|| graph.use_counts(&flow));
                if !keeps_values_to_itself(graph, edge.to, counts) {
                    continue;
                }
            }
            let to = onward.to;
            let args: Vals = onward
                .args
                .iter()
                .map(|&arg| along(graph, edge, arg))
                .collect();
            changed |= defines_values || flow.preds[to].len() == 1;
            if let Some(counts) = &mut use_counts {
                for &arg in &edge.args {
                    counts[arg] -= 1;
                }
                for &arg in &args {
                    counts[arg] += 1;
                }
            }
            let edge = &mut graph[from].edges[index];
            edge.to = to;
            edge.args = args;
        }
        changed |= join_equal_edges(graph, from);
    }
    changed
}

/// What a value is when an edge is taken: its argument, if it is a parameter of the edge's block.
fn along(graph: &Graph, edge: &Edge, value: Val) -> Val {
    let mut params = graph[edge.to].params.iter();
    match params.position(|&param| param == value) {
        Some(position) => edge.args[position],
        None => value,
    }
}

/// The edge by which control leaves a block that it enters by `edge`, if that is certain and the
/// block does nothing else.
fn onward_edge<'a>(graph: &'a Graph, edge: &Edge) -> Option<&'a Edge> {
    let through = &graph[edge.to];
    let position = match (&through.end, &through.nodes[..]) {
        // Loops are given their preheaders again when a pass needs them.
        (End::Jump, []) => 0,
        (&End::Branch(test), &[only]) if test == only && !through.params.is_empty() => {
            let (cond, a, b) = graph.as_test(test)?;
            let holds = outcome(graph, cond, along(graph, edge, a), along(graph, edge, b))?;
            usize::from(!holds)
        }
        _ => return None,
    };
    let onward = &through.edges[position];
    (onward.to != edge.to).then_some(onward)
}

fn outcome(graph: &Graph, cond: IntCC, a: Val, b: Val) -> Option<bool> {
    if graph[a].ty.is_integer() {
        return decide(cond, graph[a].range, graph[b].range);
    }
    // The only constant reference is null.
    let is_null = graph.is_constant(a);
    let is_settled = graph.is_constant(b) && (is_null || graph[a].ref_type.non_null);
    is_settled.then_some(is_null == (cond == IntCC::Equal))
}

/// Whether nothing else uses what a block defines, so that an edge may go round it.
fn keeps_values_to_itself(graph: &Graph, id: Blk, use_counts: &SecondaryMap<Val, u32>) -> bool {
    let block = &graph[id];
    let mut defined = block.params.iter().chain(&block.nodes);
    defined.all(|&value| {
        let by_nodes = block.nodes.iter().flat_map(|&node| graph[node].uses());
        let own_uses = by_nodes.chain(block.end_uses());
        own_uses.filter(|&used| used == value).count() == use_counts[value] as usize
    })
}

/// Makes a block jump if it has two edges and they are the same.
fn join_equal_edges(graph: &mut Graph, block: Blk) -> bool {
    match &graph[block].edges[..] {
        [a, b] if a.to == b.to && a.args == b.args => {
            let only = a.clone();
            graph.jump(block, only.to, &only.args);
            true
        }
        _ => false,
    }
}

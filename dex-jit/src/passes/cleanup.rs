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

use cranelift_entity::SecondaryMap;

use crate::ssa::{Blk, End, Flow, Graph, Op, Val, decide};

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
    let kept: Vec<bool> = graph[block]
        .params
        .iter()
        .map(|&param| keep(graph, param))
        .collect();
    let mut flags = kept.iter();
    graph[block].params.retain(|_| flags.next() == Some(&true));
    for &pred in &flow.preds[block] {
        for edge in graph[pred]
            .edges
            .iter_mut()
            .filter(|edge| edge.to == block && edge.args.len() == kept.len())
        {
            let mut flags = kept.iter();
            edge.args.retain(|_| flags.next() == Some(&true));
        }
    }
}

fn remove_constant_params(graph: &mut Graph, flow: &Flow) -> bool {
    let (mut changed, mut again) = (false, true);
    while std::mem::take(&mut again) {
        for &block in &flow.order {
            for index in 0..graph[block].params.len() {
                let param = graph[block].params[index];
                let sources = flow
                    .incoming(graph, block)
                    .map(|(_, edge)| graph.current(edge.args[index]))
                    .filter(|&arg| !graph.is_or_views(arg, param));
                if let Some(only) = graph.common_source(sources) {
                    graph.replace(param, only);
                    (changed, again) = (true, true);
                }
            }
            retain_params(graph, flow, block, |graph, param| {
                graph.current(param) == param
            });
        }
    }
    graph.apply_replacements();
    // A parameter's range may rest on a branch. What was computed from it can now move above that
    // branch.
    for &block in flow.order.iter().filter(|_| changed) {
        for index in 0..graph[block].nodes.len() {
            let node = graph[block].nodes[index];
            graph[node].range = graph.range_of(graph[node].op, graph[node].ty, &graph[node].args);
        }
    }
    changed
}

pub fn remove_dead(graph: &mut Graph, flow: &Flow) {
    let mut live = SecondaryMap::<Val, bool>::with_capacity(graph.nodes.len());
    let mut positions = SecondaryMap::<Val, u32>::with_capacity(graph.nodes.len());
    let mut pending = Vec::new();
    for block in flow.order.iter().map(|&block| &graph[block]) {
        pending.extend(
            block
                .nodes
                .iter()
                .filter(|&&node| !graph[node].op.is_removable())
                .chain(&block.operand()),
        );
        block
            .params
            .iter()
            .zip(0..)
            .for_each(|(&param, position)| positions[param] = position);
    }
    while let Some(value) = pending.pop() {
        if std::mem::replace(&mut live[value], true) {
            continue;
        }
        match (graph[value].op, graph[value].block) {
            (Op::Param, Some(block)) => pending.extend(
                flow.incoming(graph, block)
                    .map(|(_, edge)| edge.args[positions[value] as usize]),
            ),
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
            taken
                .nodes
                .into_iter()
                .for_each(|node| graph.place(block, node));
            (graph[block].end, graph[block].edges) = (taken.end, taken.edges);
        }
    }
}

fn thread_jumps(graph: &mut Graph) -> bool {
    let flow = Flow::new(graph);
    let mut counts = None;
    let mut changed = false;
    for &from in flow.order.iter().rev() {
        for index in 0..graph[from].edges.len() {
            let edge = &graph[from].edges[index];
            let through = &graph[edge.to];
            let substitute = |value: Val| {
                through
                    .params
                    .iter()
                    .position(|&param| param == value)
                    .map_or(value, |at| edge.args[at])
            };
            let onward = match (&through.end, &through.nodes[..]) {
                // Loops are given their preheaders again when a pass needs them.
                (End::Jump, []) => 0,
                (&End::Branch(test), &[only]) if test == only && !through.params.is_empty() => {
                    let (Op::Test(cond), &[a, b]) = (graph[test].op, &graph[test].args[..]) else {
                        continue;
                    };
                    let (a, b) = (substitute(a), substitute(b));
                    let decided = match (graph[a].ty.is_integer(), graph.bits(a), graph.bits(b)) {
                        (true, ..) => decide(cond, graph[a].range, graph[b].range),
                        (false, known, Some(_))
                            if known.is_some() || graph[a].ref_type.non_null =>
                        {
                            Some(
                                known.is_some()
                                    == (cond == cranelift_codegen::ir::condcodes::IntCC::Equal),
                            )
                        }
                        _ => None,
                    };
                    let Some(holds) = decided else { continue };
                    usize::from(!holds)
                }
                _ => continue,
            };
            // What the skipped block defines must be used nowhere else.
            let defined = || through.params.iter().chain(&through.nodes);
            if defined().next().is_some() {
                let counts = counts.get_or_insert_with(|| graph.use_counts(&flow));
                let own_uses = || {
                    through
                        .nodes
                        .iter()
                        .flat_map(|&node| graph[node].uses())
                        .chain(through.end_uses())
                };
                if defined().any(|&value| {
                    own_uses().filter(|&used| used == value).count() != counts[value] as usize
                }) {
                    continue;
                }
            }
            let onward = &through.edges[onward];
            if onward.to == edge.to {
                continue;
            }
            let (to, args): (Blk, crate::ssa::Args) = (
                onward.to,
                onward.args.iter().map(|&arg| substitute(arg)).collect(),
            );
            changed |= defined().next().is_some() || flow.preds[to].len() == 1;
            if let Some(counts) = &mut counts {
                edge.args.iter().for_each(|&arg| counts[arg] -= 1);
                args.iter().for_each(|&arg| counts[arg] += 1);
            }
            (graph[from].edges[index].to, graph[from].edges[index].args) = (to, args);
        }
        if let [a, b] = &graph[from].edges[..]
            && (a.to, &a.args) == (b.to, &b.args)
        {
            let only = a.clone();
            graph.jump(from, only.to, &only.args);
            changed = true;
        }
    }
    changed
}

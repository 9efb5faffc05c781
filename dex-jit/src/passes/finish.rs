//! The last steps before lowering: constants that are worth a register, and where conditions and
//! the next values of counters are computed.

use dex_format::ir::{BinOp, UnOp};
use dex_runtime::Basic;
use rustc_hash::FxHashMap;

use super::cleanup;
use crate::ssa::{Blk, End, Flow, Graph, NaturalLoop, Op, Place, Span, Ty, Val};

pub fn run(graph: &mut Graph) {
    let (flow, loops) = graph.add_preheaders();
    store_without_narrowing(graph, &flow);
    cleanup::remove_dead(graph, &flow);
    fuse_unsigned_loads(graph, &flow);
    let mut held = FxHashMap::default();
    for &block in &flow.order {
        let preheader = match loops.loop_around(block) {
            Some(found) if found.is_innermost => found.preheader,
            _ => None,
        };
        for node in std::mem::take(&mut graph[block].nodes) {
            // A condition is dealt with where it is used.
            if graph[node].ty != Ty::Bool {
                for position in 0..graph[node].args.len() {
                    let arg = graph[node].args[position];
                    graph[node].args[position] = match preheader {
                        Some(before) if is_costly_constant(graph, arg) => {
                            hold(graph, &mut held, before, arg)
                        }
                        _ => localise(graph, block, arg),
                    };
                }
            }
            graph.place(block, node);
        }
        if let End::Branch(condition) = graph[block].end {
            graph[block].end = End::Branch(localise(graph, block, condition));
        }
    }
    cleanup::remove_dead(graph, &flow);
    for found in loops.all.iter().filter(|found| found.is_innermost) {
        step_counters_late(graph, found);
    }
}

/// Moves the step of each counter down to its first use in its block. In `a[i++]` the old value is
/// then dead by the time that the new one is made, so they share a register and the back edge needs
/// no move.
fn step_counters_late(graph: &mut Graph, found: &NaturalLoop) {
    let &[latch] = &found.latches[..] else { return };
    let Some(back) = graph[latch]
        .edges
        .iter()
        .find(|edge| edge.to == found.header)
    else {
        return;
    };
    for (next, param) in back
        .args
        .clone()
        .into_iter()
        .zip(graph[found.header].params.clone())
    {
        let is_step = next != param && graph.split_offset(next).0 == param;
        let Some(block) = graph[next].block.filter(|_| is_step) else {
            continue;
        };
        let nodes = &graph[block].nodes;
        let Some(from) = nodes.iter().position(|&node| node == next) else {
            continue;
        };
        let later = nodes[from + 1..].iter();
        let passed = later
            .take_while(|&&node| graph[node].uses().all(|used| used != next))
            .count();
        graph[block].nodes[from..=from + passed].rotate_left(1);
    }
}

/// A store keeps only the low bits, so it need not wait for a cast to drop the others.
fn store_without_narrowing(graph: &mut Graph, flow: &Flow) {
    let nodes: Vec<Val> = graph.nodes_in(&flow.order).collect();
    for node in nodes {
        let (Op::Store(place), Some(&stored)) = (graph[node].op, graph[node].args.last()) else {
            continue;
        };
        let cast = match graph[stored].op {
            Op::Unary(UnOp::IntToByte) => Basic::Byte,
            Op::Unary(UnOp::IntToShort | UnOp::IntToChar) => Basic::Short,
            _ => continue,
        };
        if graph[stored].ty == Ty::Int && place.ty.shift() <= cast.shift() {
            let last = graph[node].args.len() - 1;
            graph[node].args[last] = graph[stored].args[0];
        }
    }
}

/// Makes `bytes[i] & 0xff` one load.
fn fuse_unsigned_loads(graph: &mut Graph, flow: &Flow) {
    let counts = graph.use_counts(flow);
    let nodes: Vec<Val> = graph.nodes_in(&flow.order).collect();
    for node in nodes {
        if let Some((load, 0xFF)) = graph.operand_and_constant(node, BinOp::And)
            && let Op::Load(place) = graph[load].op
            && place.ty == Basic::Byte
            && place.span == Span::Whole
            && counts[load] == 1
        {
            // A `boolean` is read as a byte with no sign.
            let ty = Basic::Boolean;
            graph[load].op = Op::Load(Place { ty, ..place });
            graph[load].range = graph[node].range;
            graph.replace(node, load);
        }
    }
    graph.apply_replacements();
}

/// A constant that is put in a register once, in a loop's preheader.
fn hold(
    graph: &mut Graph,
    held: &mut FxHashMap<(Blk, Val), Val>,
    preheader: Blk,
    constant: Val,
) -> Val {
    let ty = graph[constant].ty;
    let entry = held.entry((preheader, constant));
    *entry.or_insert_with(|| graph.push(preheader, Op::Hold, ty, &[constant]))
}

/// Whether a constant takes instructions of its own wherever it is used.
fn is_costly_constant(graph: &Graph, value: Val) -> bool {
    match (graph.bits(value), graph[value].ty) {
        (Some(bits), Ty::Float | Ty::Double) => bits.0 != 0,
        (Some(bits), Ty::Long) => i32::try_from(bits.long()).is_err(),
        _ => false,
    }
}

/// Copies a condition to just before its user, so that it can join a branch and its operands are
/// plainly live there.
fn localise(graph: &mut Graph, block: Blk, value: Val) -> Val {
    if graph[value].ty != Ty::Bool || matches!(graph[value].op, Op::Const(_) | Op::Threw) {
        return value;
    }
    let mut args = graph[value].args.clone();
    for arg in &mut args {
        *arg = localise(graph, block, *arg);
    }
    graph.push(block, graph[value].op, Ty::Bool, &args)
}

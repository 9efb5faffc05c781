//! The last steps before lowering: constants that are worth a register, and where conditions are
//! computed.

use dex_format::ir::BinOp;
use dex_runtime::Basic;
use rustc_hash::FxHashMap;

use super::cleanup;
use crate::ssa::{Args, Blk, End, Flow, Graph, Op, Place, Ty, Val};

pub fn run(graph: &mut Graph) {
    let (flow, loops) = graph.add_preheaders();
    cleanup::remove_dead(graph, &flow);
    fuse_unsigned_loads(graph, &flow);
    let mut held = FxHashMap::default();
    for &block in &flow.order {
        let preheader = loops
            .around(block)
            .map(|index| &loops.all[index])
            .filter(|found| found.is_innermost)
            .and_then(|found| found.preheader);
        for node in std::mem::take(&mut graph[block].nodes) {
            for position in 0..graph[node].args.len() {
                let arg = graph[node].args[position];
                graph[node].args[position] = match preheader {
                    _ if graph[node].ty == Ty::Bool => arg,
                    Some(preheader) if is_costly_constant(graph, arg) => *held
                        .entry((preheader, arg))
                        .or_insert_with(|| graph.push(preheader, Op::Hold, graph[arg].ty, &[arg])),
                    _ => localise(graph, block, arg),
                };
            }
            graph.place(block, node);
        }
        if let End::Branch(condition) = graph[block].end {
            graph[block].end = End::Branch(localise(graph, block, condition));
        }
    }
    cleanup::remove_dead(graph, &flow);
}

/// Makes `bytes[i] & 0xff` one load.
fn fuse_unsigned_loads(graph: &mut Graph, flow: &Flow) {
    let counts = graph.use_counts(flow);
    for node in flow
        .order
        .iter()
        .flat_map(|&block| graph[block].nodes.clone())
        .collect::<Vec<_>>()
    {
        let Some((load, mask)) = graph.operands(node, Op::Binary(BinOp::And)) else {
            continue;
        };
        if let (
            Op::Load(
                place @ Place {
                    ty: Basic::Byte, ..
                },
            ),
            Some(0xFF),
            1,
        ) = (graph[load].op, graph.number(mask), counts[load])
        {
            (graph[load].op, graph[load].range) = (
                Op::Load(Place {
                    ty: Basic::Boolean,
                    ..place
                }),
                graph[node].range,
            );
            graph.replace(node, load);
        }
    }
    graph.apply_replacements();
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
    let args: Args = graph[value]
        .args
        .clone()
        .into_iter()
        .map(|arg| localise(graph, block, arg))
        .collect();
    graph.push(block, graph[value].op, Ty::Bool, &args)
}

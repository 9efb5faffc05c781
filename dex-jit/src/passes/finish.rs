//! The last steps before lowering: polls, constants that are worth a register, and where conditions
//! are computed.

use dex_format::ir::BinOp;
use dex_runtime::Basic;
use rustc_hash::FxHashMap;

use super::{Context, anchor_of, cleanup, describe};
use crate::ssa::{Args, Blk, End, Flow, Graph, Loops, OnThrow, Op, Place, Ty, Val};

/// Turns anchors into polls. An innermost loop that walks through an array ends soon, and leaves
/// polling to the loop or the caller around it. A method that calls no other needs no check of the
/// stack.
pub fn place_polls(graph: &mut Graph, context: &mut Context) {
    let flow = Flow::new(graph);
    let loops = Loops::new(graph, &flow);
    let any_node = |graph: &Graph, blocks: &[Blk], test: fn(Op) -> bool| {
        blocks
            .iter()
            .any(|&block| graph[block].nodes.iter().any(|&node| test(graph[node].op)))
    };
    let is_call = |op| {
        matches!(
            op,
            Op::Call(_) | Op::Routine(_) | Op::NewArray(_) | Op::Fill(_)
        )
    };
    let is_leaf = !any_node(graph, &flow.order, |op| matches!(op, Op::Call(_)));
    let anchors: Vec<Option<Val>> = loops
        .all
        .iter()
        .map(|found| anchor_of(graph, found.header))
        .collect();
    let is_brief: Vec<bool> = loops
        .all
        .iter()
        .map(|found| found.is_innermost && !any_node(graph, &found.blocks, is_call))
        .collect();
    for found in &loops.all {
        context.note(graph, found.header, || {
            remaining_checks(graph, &found.blocks)
        });
    }
    for &block in &flow.order {
        for node in std::mem::take(&mut graph[block].nodes) {
            if let Op::Anchor { bounded, .. } = graph[node].op {
                let is_needed = |index: usize| {
                    anchors[index].is_none_or(|own| own == node && !(bounded && is_brief[index]))
                };
                if cfg!(feature = "unsafe-no-safepoints")
                    || loops.reducible && !loops.around(block).is_some_and(is_needed)
                {
                    continue;
                }
                graph[node].op = Op::Poll;
                graph[node].state = graph[node]
                    .state
                    .take()
                    .map(|state| Box::new(state.positions_only(OnThrow::Unwind)));
            }
            if graph[node].op != Op::StackCheck || !is_leaf {
                graph.place(block, node);
            }
        }
    }
}

fn remaining_checks(graph: &Graph, blocks: &[Blk]) -> String {
    let guards = blocks
        .iter()
        .flat_map(|&block| &graph[block].nodes)
        .filter(|&&node| matches!(graph[node].op, Op::Guard(_)));
    let mut checks: Vec<String> = guards
        .filter_map(|&guard| {
            let condition = &graph[graph[guard].args[0]];
            let kind = match (condition.op, condition.args.first().map(|&arg| &graph[arg])) {
                (Op::Test(cranelift_codegen::ir::condcodes::IntCC::UnsignedLessThan), _) => {
                    "bounds"
                }
                (Op::Test(_), Some(operand)) if operand.ty == Ty::Ref => "null",
                (Op::Test(_), Some(operand)) if operand.op == Op::ClassOf => "class",
                (Op::IsSubtype(_) | Op::CanStore | Op::Binary(_), _) => "type",
                _ => "untaken branch or zero divisor",
            };
            Some(format!(
                "{kind} (from {})",
                describe(graph[guard].state.as_deref()?)
            ))
        })
        .collect();
    checks.sort();
    checks.dedup();
    if checks.is_empty() {
        "no checks stay".into()
    } else {
        format!("checks that stay: {}", checks.join(", "))
    }
}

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

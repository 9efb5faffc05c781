//! Turns a short branch that is hard to predict into selects.
//!
//! ```text
//! if x > best: best = x         =>      best = max(x, best)
//! if c: a[i] = x else: a[i] = y =>      a[i] = select(c, x, y)
//! ```
//!
//! Both arms then always run, so they may hold only a few cheap operations, loads whose proofs
//! come before the branch, and a store that both end with. A branch that mostly goes one way
//! stays, unless it is a minimum, a maximum or a choice of constants.

use dex_format::ir::{BinOp, UnOp};
use dex_runtime::Basic;

use super::cleanup;
use crate::ssa::{Args, Blk, End, Flow, Graph, Math, Op, Ty, Val};

/// A branch whose rarer way is taken less often than this is left to the processor's predictor.
const PREDICTABLE: f32 = 0.08;
const MAX_OPERATIONS: usize = 8;
const MAX_SELECTS: usize = 3;

/// One way from a branch to where the ways meet.
struct Arm {
    nodes: Vec<Val>,
    store: Option<Val>,
    join: Blk,
    args: Args,
}

pub fn run(graph: &mut Graph) -> bool {
    let mut changed = false;
    // An inner choice must become one block before the choice around it can.
    for _ in 0..super::ROUNDS {
        let flow = Flow::new(graph);
        if flow
            .order
            .iter()
            .rev()
            .filter(|&&block| convert(graph, &flow, block).is_some())
            .count()
            == 0
        {
            break;
        }
        changed = true;
        cleanup::run(graph);
    }
    changed
}

/// What running a node of an arm needlessly costs; `None` if it may not be.
fn cost(graph: &Graph, node: Val) -> Option<usize> {
    let proof = graph[node].proof;
    if proof.is_some_and(|proof| graph[proof].block == graph[node].block) {
        return None;
    }
    match graph[node].op {
        Op::Load(place) => (place.is_element() && place.ty != Basic::Object).then_some(1),
        Op::View(_) => Some(0),
        Op::Binary(BinOp::Div | BinOp::Rem) | Op::Math(Math::Sqrt) => None,
        // The parts of a wide index end up in an addressing mode.
        Op::Unary(UnOp::Convert(dex_format::ir::Num::Int, dex_format::ir::Num::Long))
        | Op::Test(_)
        | Op::FloatTest(_) => Some(0),
        Op::Binary(BinOp::Add)
            if graph[node].ty == Ty::Long && graph.bits(graph[node].args[1]).is_some() =>
        {
            Some(0)
        }
        Op::Binary(_) | Op::Unary(_) | Op::Math(_) | Op::Select | Op::Object(_) => Some(1),
        _ => None,
    }
}

fn arm(graph: &Graph, flow: &Flow, from: Blk, index: usize) -> Arm {
    let edge = &graph[from].edges[index];
    let block = &graph[edge.to];
    if flow.preds[edge.to].len() > 1 || !matches!(block.end, End::Jump) || !block.params.is_empty()
    {
        return Arm {
            nodes: Vec::new(),
            store: None,
            join: edge.to,
            args: edge.args.clone(),
        };
    }
    // What is known only within the arm is forgotten, and `cost` refuses whatever relied on it.
    let mut nodes = block.nodes.clone();
    nodes.retain(|&node| !graph[node].op.is_remark());
    let store = nodes.pop_if(|last| matches!(graph[*last].op, Op::Store(place) if !place.volatile));
    Arm {
        nodes,
        store,
        join: block.edges[0].to,
        args: block.edges[0].args.clone(),
    }
}

/// Whether two values, each from its own arm, are computed alike.
fn is_same(graph: &Graph, a: Val, b: Val, depth: u32) -> bool {
    let (left, right) = (&graph[a], &graph[b]);
    let alike = || {
        left.args
            .iter()
            .zip(&right.args)
            .all(|(&a, &b)| is_same(graph, a, b, depth + 1))
    };
    a == b
        || (depth < 4 && left.op.is_pure() && (left.op, left.ty) == (right.op, right.ty) && alike())
}

fn convert(graph: &mut Graph, flow: &Flow, block: Blk) -> Option<()> {
    let End::Branch(condition) = graph[block].end else {
        return None;
    };
    let (then, otherwise) = (arm(graph, flow, block, 0), arm(graph, flow, block, 1));
    let operations: usize = then
        .nodes
        .iter()
        .chain(&otherwise.nodes)
        .map(|&node| cost(graph, node))
        .sum::<Option<usize>>()?;
    let mut pairs: Vec<(Val, Val)> = then
        .args
        .iter()
        .copied()
        .zip(otherwise.args.iter().copied())
        .collect();
    match (then.store, otherwise.store) {
        (None, None) => {}
        (Some(a), Some(b)) if graph[a].op == graph[b].op => {
            let ((&first, address), (&second, other)) =
                (graph[a].args.split_last()?, graph[b].args.split_last()?);
            address
                .iter()
                .zip(other)
                .all(|(&a, &b)| is_same(graph, a, b, 0))
                .then(|| pairs.push((first, second)))?;
        }
        _ => return None,
    }
    let differing = || pairs.iter().copied().filter(|(a, b)| a != b);
    let compared =
        |value: Val| graph[condition].args.contains(&value) && graph[value].ty.is_integer();
    let is_free = |(a, b): (Val, Val)| {
        (compared(a) && compared(b)) || (graph.bits(a).is_some() && graph.bits(b).is_some())
    };
    let chance = graph[block].edges[0].chance;
    let is_unpredictable = chance.min(1.0 - chance) >= PREDICTABLE;
    let is_cheap = operations <= MAX_OPERATIONS && differing().count() <= MAX_SELECTS;
    let is_plain = matches!(graph[condition].op, Op::Test(_) | Op::FloatTest(_));
    if then.join != otherwise.join
        || !is_plain
        || !is_cheap
        || !(is_unpredictable || operations == 0 && differing().all(is_free))
    {
        return None;
    }
    then.nodes
        .iter()
        .chain(&otherwise.nodes)
        .for_each(|&node| graph.place(block, node));
    let mut args: Args = pairs
        .iter()
        .map(|&(a, b)| graph.pure(block, Op::Select, graph[a].ty, &[condition, a, b]))
        .collect();
    if let Some(store) = then.store {
        *graph[store].args.last_mut()? = args.pop()?;
        // Whichever way was taken, its own store to this place was safe.
        let check = graph.required_proof(store);
        graph[store].proof = check.map(|check| graph.vouch(block, check));
        graph.place(block, store);
    }
    for to in graph[block]
        .edges
        .iter()
        .map(|edge| edge.to)
        .filter(|&to| to != then.join)
        .collect::<Vec<_>>()
    {
        graph[to].nodes.clear();
    }
    graph.jump(block, then.join, &args);
    Some(())
}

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

use dex_format::ir::BinOp;
use dex_runtime::Basic;

use super::{ROUNDS, cleanup};
use crate::analysis::memory::MemoryAccess;
use crate::ssa::{Blk, End, Flow, Graph, Math, Op, Ty, Val, Vals};

/// A branch whose rarer way is taken less often than this is left to the processor's predictor.
const PREDICTABLE: f32 = 0.08;
const MAX_OPERATIONS: usize = 8;
const MAX_SELECTS: usize = 3;
/// How deep two addresses are compared.
const MAX_DEPTH: u32 = 4;

/// One way from a branch to where the ways meet.
struct Arm {
    nodes: Vec<Val>,
    store: Option<Val>,
    join: Blk,
    args: Vals,
}

/// A branch that is worth turning into selects.
struct Choice {
    condition: Val,
    then: Arm,
    otherwise: Arm,
    /// What each arm has for each parameter of the join and then, if they store, for the store.
    pairs: Vec<(Val, Val)>,
}

pub fn run(graph: &mut Graph) -> bool {
    let mut changed = false;
    // An inner choice must become one block before the choice around it can.
    for _ in 0..ROUNDS {
        let flow = Flow::new(graph);
        let mut converted = false;
        for &block in flow.order.iter().rev() {
            if let Some(choice) = find_choice(graph, &flow, block) {
                convert(graph, block, choice);
                converted = true;
            }
        }
        if !converted {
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
        Op::View(_) | Op::Test(_) | Op::FloatTest(_) => Some(0),
        Op::Binary(BinOp::Div | BinOp::Rem) | Op::Math(Math::Sqrt) => None,
        // The parts of a wide index end up in an addressing mode.
        Op::INT_TO_LONG => Some(0),
        Op::Binary(BinOp::Add)
            if graph[node].ty == Ty::Long && graph.is_constant(graph[node].args[1]) =>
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
    let is_only_on_this_way = flow.preds[edge.to].len() == 1 && block.params.is_empty();
    if !is_only_on_this_way || !matches!(block.end, End::Jump) {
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
    if a == b {
        return true;
    }
    let [a, b] = [&graph[a], &graph[b]];
    let is_same_operation = a.op.is_pure() && a.op == b.op && a.ty == b.ty;
    depth < MAX_DEPTH && is_same_operation && are_same(graph, &a.args, &b.args, depth + 1)
}

fn are_same(graph: &Graph, values: &[Val], others: &[Val], depth: u32) -> bool {
    let mut pairs = values.iter().zip(others);
    pairs.all(|(&a, &b)| is_same(graph, a, b, depth))
}

/// The values of two stores, if they are to the same place.
fn stored_pair(graph: &Graph, store: Val, other: Val) -> Option<(Val, Val)> {
    let store = MemoryAccess::of(graph, store)?;
    let other = MemoryAccess::of(graph, other)?;
    let is_same_place =
        store.place == other.place && are_same(graph, store.address, other.address, 0);
    is_same_place.then_some((store.value, other.value))
}

fn find_choice(graph: &Graph, flow: &Flow, block: Blk) -> Option<Choice> {
    let End::Branch(condition) = graph[block].end else {
        return None;
    };
    let then = arm(graph, flow, block, 0);
    let otherwise = arm(graph, flow, block, 1);
    let is_plain = matches!(graph[condition].op, Op::Test(_) | Op::FloatTest(_));
    if !is_plain || then.join != otherwise.join {
        return None;
    }
    let mut operations = 0;
    for &node in then.nodes.iter().chain(&otherwise.nodes) {
        operations += cost(graph, node)?;
    }
    let passed = then.args.iter().zip(&otherwise.args);
    let mut pairs: Vec<(Val, Val)> = passed.map(|(&a, &b)| (a, b)).collect();
    match (then.store, otherwise.store) {
        (None, None) => {}
        (Some(store), Some(other)) => pairs.push(stored_pair(graph, store, other)?),
        _ => return None,
    }

    let mut differing = pairs.iter().filter(|(a, b)| a != b);
    let is_cheap = operations <= MAX_OPERATIONS && differing.clone().count() <= MAX_SELECTS;
    let is_free =
        operations == 0 && differing.all(|&(a, b)| is_free_select(graph, condition, a, b));
    let chance = graph[block].edges[0].chance;
    let is_unpredictable = chance.min(1.0 - chance) >= PREDICTABLE;
    if !is_cheap || !(is_unpredictable || is_free) {
        return None;
    }
    Some(Choice {
        condition,
        then,
        otherwise,
        pairs,
    })
}

/// Whether a select is a minimum, a maximum or a choice of constants, which no branch beats.
fn is_free_select(graph: &Graph, condition: Val, a: Val, b: Val) -> bool {
    let is_compared =
        |value: Val| graph[condition].args.contains(&value) && graph[value].ty.is_integer();
    (is_compared(a) && is_compared(b)) || (graph.is_constant(a) && graph.is_constant(b))
}

fn convert(graph: &mut Graph, block: Blk, choice: Choice) {
    let Choice {
        condition,
        then,
        otherwise,
        pairs,
    } = choice;
    for &node in then.nodes.iter().chain(&otherwise.nodes) {
        graph.place(block, node);
    }
    let mut args = Vals::new();
    for (a, b) in pairs {
        args.push(graph.pure(block, Op::Select, graph[a].ty, &[condition, a, b]));
    }
    if let Some(store) = then.store {
        let value = args.pop().expect("the last pair is the store's");
        *graph[store].args.last_mut().expect("a store has a value") = value;
        // Whichever way was taken, its own store to this place was safe.
        let check = graph.required_proof(store);
        graph[store].proof = check.map(|check| graph.vouch(block, check));
        graph.place(block, store);
    }
    for index in 0..graph[block].edges.len() {
        let arm = graph[block].edges[index].to;
        if arm != then.join {
            graph[arm].nodes.clear();
        }
    }
    graph.jump(block, then.join, &args);
}

//! Escape analysis: an object that is only read, written and mentioned in states becomes a value
//! for each field.
//!
//! ```text
//! p = new Point
//! p.x = a                       =>      guard c   ; Point{x = a}
//! guard c   ; p                         return a
//! return p.x
//! ```
//!
//! Deoptimisation makes the object again from the state. An object is left alone if it is passed,
//! returned, compared, locked, stored, or merged with another; so are finalizable objects,
//! references, and arrays with a variable length or index. One that was stored only in an object
//! that has been taken apart is found by the next round.

use std::rc::Rc;

use dex_runtime::{Basic, ClassRef, Value, layout};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::ssa::{Alias, Blk, Check, Flow, Graph, Math, Op, RefType, Ty, Val, VirtualObject};

const MAX_PARTS: usize = 32;

struct Candidate {
    class: ClassRef,
    length: u32,
    /// In order within each block.
    users: Vec<Val>,
    escapes: bool,
}

pub fn run(graph: &mut Graph) -> bool {
    let flow = Flow::new(graph);
    let candidates = find_candidates(graph, &flow);
    let mut removed = FxHashSet::default();
    for (object, candidate) in &candidates {
        take_apart(graph, &flow, *object, candidate, &mut removed);
    }
    if !candidates.is_empty() {
        for &block in &flow.order {
            for node in std::mem::take(&mut graph[block].nodes) {
                if removed.contains(&node) {
                    continue;
                }
                // A view that has taken the place of a load is good from there on.
                if matches!(graph[node].op, Op::View(_)) && graph[node].proof.is_none() {
                    graph[node].proof = Some(graph.vouch(block, Check::Type));
                }
                graph.place(block, node);
            }
        }
        graph.apply_replacements();
    }
    !candidates.is_empty()
}

/// The offset and type of what a load or store reaches in a candidate, if that is fixed and within
/// it.
fn part(graph: &Graph, user: Val, candidate: &Candidate) -> Option<(u32, Basic)> {
    let (Op::Load(place) | Op::Store(place)) = graph[user].op else {
        return None;
    };
    match place.alias {
        Alias::Field(field) => candidate
            .class
            .is_subtype_of(field.class())
            .then_some((field.offset, field.ty)),
        Alias::Element(_) => {
            let element = candidate
                .class
                .element()
                .filter(|&element| Alias::elements(element) == place.alias)?;
            let index = u32::try_from(graph.number(graph[user].args[1])?)
                .ok()
                .filter(|&index| index < candidate.length)?;
            Some((layout::ARRAY_DATA + (index << element.shift()), element))
        }
        Alias::Any => None,
    }
}

fn find_candidates(graph: &Graph, flow: &Flow) -> Vec<(Val, Candidate)> {
    let mut found = FxHashMap::<Val, Candidate>::default();
    for block in flow.order.iter().map(|&block| &graph[block]) {
        for &node in &block.nodes {
            for (position, used) in graph[node]
                .uses()
                .enumerate()
                .filter(|(_, used)| graph[*used].ty == Ty::Ref)
            {
                let Some(candidate) = found.get_mut(&used) else {
                    continue;
                };
                let in_state = position >= graph[node].args.len();
                candidate.escapes |=
                    !in_state && (position > 0 || part(graph, node, candidate).is_none());
                if candidate.users.last() != Some(&node) {
                    candidate.users.push(node);
                }
            }
            let (class, length) = match graph[node].op {
                Op::New(class) if !class.is_finalizable && class.reference.is_none() => {
                    (class, Some(0))
                }
                Op::NewArray(class) => (class, graph.number(graph[node].args[0])),
                _ => continue,
            };
            let is_small = |length: &i64| {
                (0..=MAX_PARTS as i64).contains(length)
                    && class.instance_size as usize <= 8 * MAX_PARTS
            };
            if let Some(length) = length.filter(is_small) {
                found.insert(
                    node,
                    Candidate {
                        class,
                        length: length as u32,
                        users: Vec::new(),
                        escapes: false,
                    },
                );
            }
        }
        block.end_uses().for_each(|used| {
            _ = found
                .get_mut(&used)
                .map(|candidate| candidate.escapes = true)
        });
    }
    let mut kept: Vec<_> = found
        .into_iter()
        .filter(|(_, candidate)| !candidate.escapes)
        .collect();
    kept.sort_unstable_by_key(|&(object, _)| object);
    kept
}

/// The blocks, in order, in which an object is made, used or still to be used.
fn live_blocks(graph: &Graph, flow: &Flow, home: Blk, users: &[Val]) -> Vec<Blk> {
    let mut seen = FxHashSet::from_iter([home]);
    let mut pending: Vec<Blk> = users.iter().filter_map(|&user| graph[user].block).collect();
    while let Some(block) = pending.pop() {
        if seen.insert(block) {
            pending.extend(&flow.preds[block]);
        }
    }
    let mut blocks = Vec::from_iter(seen);
    blocks.sort_unstable_by_key(|&block| flow.position(block));
    blocks
}

fn take_apart(
    graph: &mut Graph,
    flow: &Flow,
    object: Val,
    candidate: &Candidate,
    removed: &mut FxHashSet<Val>,
) {
    let accesses =
        |&user: &Val| part(graph, user, candidate).filter(|_| graph[user].args[0] == object);
    let mut parts: Vec<(u32, Basic)> = candidate.users.iter().filter_map(accesses).collect();
    parts.sort_unstable_by_key(|part| part.0);
    parts.dedup();
    let parts: Rc<[(u32, Basic)]> = parts.into();
    let home = graph[object].block.expect("an allocation is in a block");
    let blocks = live_blocks(graph, flow, home, &candidate.users);
    let mut at_end = FxHashMap::<Blk, Vec<Val>>::default();
    let mut users = candidate.users.iter().copied().peekable();
    for &block in &blocks {
        let mut values: Vec<Val> = match flow.preds[block][..] {
            _ if block == home => parts
                .iter()
                .map(|part| graph.constant(Ty::of(part.1), Value(0)))
                .collect(),
            [pred] => at_end[&pred].clone(),
            _ => parts
                .iter()
                .map(|part| graph.add_param(block, Ty::of(part.1)))
                .collect(),
        };
        while let Some(user) = users.next_if(|&user| {
            graph[user].block == Some(block)
                || removed.contains(&user) && graph[user].block.is_none()
        }) {
            let Some(reached) =
                part(graph, user, candidate).filter(|_| graph[user].args[0] == object)
            else {
                if let Some(state) = &mut graph[user].state {
                    state.objects.push(VirtualObject {
                        marker: object,
                        class: candidate.class,
                        length: candidate.length,
                        parts: parts.clone(),
                    });
                    state.values.extend(&values);
                }
                continue;
            };
            let value = &mut values[parts.partition_point(|part| part.0 < reached.0)];
            match graph[user].op {
                Op::Store(_) => *value = become_stored_value(graph, user, reached.1, removed),
                Op::Load(place) if place.is_element() && place.ty == Basic::Object => {
                    let claim = RefType::exactly(candidate.class).of_elements();
                    become_view(graph, user, *value, claim);
                }
                _ => {
                    graph.replace(user, *value);
                    removed.insert(user);
                }
            }
        }
        at_end.insert(block, values);
    }
    for &block in blocks[1..]
        .iter()
        .filter(|&&block| flow.preds[block].len() > 1)
    {
        let mut preds = flow.preds[block].clone();
        preds.dedup();
        for pred in preds {
            graph[pred]
                .edges
                .iter_mut()
                .filter(|edge| edge.to == block)
                .for_each(|edge| edge.args.extend_from_slice(&at_end[&pred]));
        }
    }
    let marker = &mut graph[object];
    (marker.op, marker.block, marker.state) = (Op::Virtual, None, None);
    marker.args.clear();
    removed.insert(object);
}

/// Turns a load of an element into a view of what was stored there. The object has the type of the
/// array's elements only because the store checked that it has.
fn become_view(graph: &mut Graph, load: Val, object: Val, claim: RefType) {
    let node = &mut graph[load];
    node.op = Op::View(claim);
    node.args = [object][..].into();
    node.ref_type = claim;
    node.proof = None;
}

/// Turns a store into what a load of it would give, and returns that.
fn become_stored_value(
    graph: &mut Graph,
    store: Val,
    ty: Basic,
    removed: &mut FxHashSet<Val>,
) -> Val {
    use dex_format::ir::{BinOp, UnOp};
    let value = *graph[store].args.last().expect("a store has a value");
    let mask = graph.int(0xFF);
    let (op, args) = match ty {
        Basic::Boolean => (Op::Binary(BinOp::And), &[value, mask][..]),
        Basic::Byte => (Op::Unary(UnOp::IntToByte), &[value][..]),
        Basic::Char => (Op::Unary(UnOp::IntToChar), &[value][..]),
        Basic::Short => (Op::Unary(UnOp::IntToShort), &[value][..]),
        _ if graph[value].ty != Ty::of(ty) => (Op::Math(Math::Bits), &[value][..]),
        _ => {
            removed.insert(store);
            return value;
        }
    };
    let range = graph.range_of(op, Ty::of(ty), args);
    let node = &mut graph[store];
    node.proof = None;
    (node.op, node.ty, node.args, node.range) = (op, Ty::of(ty), args.into(), range);
    store
}

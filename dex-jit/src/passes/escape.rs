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
//! that has been taken apart is found by the next round. A box that `valueOf` gives counts as a new
//! object, since only a comparison could tell that it is shared.

use std::rc::Rc;

use dex_format::ir::{BinOp, UnOp};
use dex_runtime::heap::layout;
use dex_runtime::{Basic, ClassRef, Value};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::ssa::{
    Alias, Blk, Boxing, Check, Flow, Graph, Math, Op, Part, RefType, Ty, Val, VirtualObject,
};

pub const MAX_PARTS: usize = 32;

/// An allocation that is small enough to be taken apart.
struct Candidate {
    object: Val,
    class: ClassRef,
    length: u32,
    boxing: Option<Boxing>,
    /// In the order of the blocks, and in order within each.
    users: Vec<Val>,
    escapes: bool,
}

pub fn run(graph: &mut Graph) -> bool {
    let flow = Flow::new(graph);
    let candidates = find_candidates(graph, &flow);
    if candidates.is_empty() {
        return false;
    }
    let mut removed = FxHashSet::default();
    for candidate in &candidates {
        take_apart(graph, &flow, candidate, &mut removed);
    }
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
    true
}

impl Candidate {
    fn new(graph: &Graph, object: Val) -> Option<Candidate> {
        let (class, length) = match graph[object].op {
            Op::New(class) if !class.is_finalizable && class.reference.is_none() => (class, 0),
            Op::Box(boxing) => (boxing.field.class(), 0),
            Op::NewArray(class) => (class, graph.number(graph[object].args[0])?),
            _ => return None,
        };
        let is_short = (0..=MAX_PARTS as i64).contains(&length);
        let is_small = class.instance_size as usize <= 8 * MAX_PARTS;
        if !is_short || !is_small {
            return None;
        }
        Some(Candidate {
            object,
            class,
            length: length as u32,
            boxing: match graph[object].op {
                Op::Box(boxing) => Some(boxing),
                _ => None,
            },
            users: Vec::new(),
            escapes: false,
        })
    }

    /// The part of the object that a node loads or stores, if that is fixed and within it.
    fn part(&self, graph: &Graph, user: Val) -> Option<Part> {
        let (Op::Load(place) | Op::Store(place)) = graph[user].op else {
            return None;
        };
        if graph[user].args[0] != self.object {
            return None;
        }
        match place.alias {
            Alias::Field(field) if self.class.is_subtype_of(field.class()) => Some(Part {
                offset: field.offset,
                ty: field.ty,
            }),
            Alias::Element(_) => {
                let ty = self.class.element()?;
                let index = u32::try_from(graph.number(graph[user].args[1])?).ok()?;
                if Alias::elements(ty) != place.alias || index >= self.length {
                    return None;
                }
                let offset = layout::ARRAY_DATA + (index << ty.shift());
                Some(Part { offset, ty })
            }
            _ => None,
        }
    }

    /// `position` is that of the object among the node's uses.
    fn note_use(&mut self, graph: &Graph, user: Val, position: usize) {
        let is_in_state = position >= graph[user].args.len();
        let is_accessed = position == 0 && self.part(graph, user).is_some();
        if !is_in_state && !is_accessed {
            self.escapes = true;
        }
        if self.users.last() != Some(&user) {
            self.users.push(user);
        }
    }

    /// The parts that any user reaches, by offset.
    fn parts(&self, graph: &Graph) -> Rc<[Part]> {
        let users = self.users.iter();
        let mut parts: Vec<Part> = users.filter_map(|&user| self.part(graph, user)).collect();
        if let Some(Boxing { field, .. }) = self.boxing {
            parts.push(Part {
                offset: field.offset,
                ty: field.ty,
            });
        }
        parts.sort_unstable_by_key(|part| part.offset);
        parts.dedup();
        parts.into()
    }
}

/// The candidates that do not escape.
fn find_candidates(graph: &Graph, flow: &Flow) -> Vec<Candidate> {
    let mut found = FxHashMap::<Val, Candidate>::default();
    for &block in &flow.order {
        for &node in &graph[block].nodes {
            for (position, used) in graph[node].uses().enumerate() {
                if graph[used].ty == Ty::Ref
                    && let Some(candidate) = found.get_mut(&used)
                {
                    candidate.note_use(graph, node, position);
                }
            }
            if let Some(candidate) = Candidate::new(graph, node) {
                found.insert(node, candidate);
            }
        }
        for used in graph[block].end_uses() {
            if let Some(candidate) = found.get_mut(&used) {
                candidate.escapes = true;
            }
        }
    }
    let mut kept: Vec<Candidate> = found
        .into_values()
        .filter(|candidate| !candidate.escapes)
        .collect();
    kept.sort_unstable_by_key(|candidate| candidate.object);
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

/// Follows the value of each part through the blocks in which the object is live. The nodes that
/// are no longer needed go into `removed`.
fn take_apart(graph: &mut Graph, flow: &Flow, candidate: &Candidate, removed: &mut FxHashSet<Val>) {
    let object = candidate.object;
    let parts = candidate.parts(graph);
    let home = graph[object].block.expect("an allocation is in a block");
    let blocks = live_blocks(graph, flow, home, &candidate.users);
    let mut at_end = FxHashMap::<Blk, Vec<Val>>::default();
    let mut users = candidate.users.iter().copied().peekable();
    for &block in &blocks {
        let types = parts.iter().map(|part| Ty::of(part.ty));
        let mut values: Vec<Val> = match flow.preds[block][..] {
            // The one part of a box is what it was made from.
            _ if block == home && candidate.boxing.is_some() => graph[object].args.to_vec(),
            _ if block == home => types.map(|ty| graph.constant(ty, Value(0))).collect(),
            [pred] => at_end[&pred].clone(),
            _ => types.map(|ty| graph.add_param(block, ty)).collect(),
        };
        // A user in no block is an allocation that has been taken apart since, and has no state.
        while let Some(user) =
            users.next_if(|&user| graph[user].block.is_none_or(|own| own == block))
        {
            if let Some(part) = candidate.part(graph, user) {
                let position = parts.partition_point(|other| other.offset < part.offset);
                rewrite_access(graph, candidate, user, part, &mut values[position], removed);
            } else if let Some(state) = &mut graph[user].state {
                state.objects.push(VirtualObject {
                    marker: object,
                    class: candidate.class,
                    length: candidate.length,
                    parts: parts.clone(),
                    boxing: candidate.boxing,
                });
                state.values.extend(&values);
            }
        }
        at_end.insert(block, values);
    }
    // The object's own block dominates the others, so it is the first.
    pass_parts_to_merges(graph, flow, &blocks[1..], &at_end);
    become_marker(graph, object);
    removed.insert(object);
}

/// `value` is what the part holds, which a store changes.
fn rewrite_access(
    graph: &mut Graph,
    candidate: &Candidate,
    access: Val,
    part: Part,
    value: &mut Val,
    removed: &mut FxHashSet<Val>,
) {
    match graph[access].op {
        Op::Store(_) => *value = become_stored_value(graph, access, part.ty, removed),
        Op::Load(place) if place.is_element() && place.ty == Basic::Object => {
            let claim = RefType::exactly(candidate.class).of_elements();
            become_view(graph, access, *value, claim);
        }
        _ => {
            graph.replace(access, *value);
            removed.insert(access);
        }
    }
}

/// Gives arguments to the parameters that each block with several ways in has got for the parts.
fn pass_parts_to_merges(
    graph: &mut Graph,
    flow: &Flow,
    blocks: &[Blk],
    at_end: &FxHashMap<Blk, Vec<Val>>,
) {
    for &block in blocks {
        if flow.preds[block].len() == 1 {
            continue;
        }
        for pred in flow.distinct_preds(block) {
            for edge in &mut graph[pred].edges {
                if edge.to == block {
                    edge.args.extend_from_slice(&at_end[&pred]);
                }
            }
        }
    }
}

/// Turns an allocation into what stands for its object in states.
fn become_marker(graph: &mut Graph, object: Val) {
    let node = &mut graph[object];
    node.op = Op::Virtual;
    node.args.clear();
    node.block = None;
    node.state = None;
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
    node.op = op;
    node.ty = Ty::of(ty);
    node.args = args.into();
    node.range = range;
    store
}

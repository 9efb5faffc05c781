//! Scalar replacement: keeps in a register a field or an element that a loop reads and writes.
//!
//! ```text
//! loop k: c[j] += a[k] * b[k]   =>      sum = c[j]
//!                                       loop k: sum += a[k] * b[k]; c[j] = sum
//! ```
//!
//! That takes a store and a load off the chain that each trip waits for. It applies only in an
//! innermost loop whose other stores to that kind of memory are to other arrays, which is guarded
//! before the loop. The stores stay, so memory is right for other loads, and wherever a guard
//! fails. The last one moves to after the loop only if nothing within can tell.

use cranelift_codegen::ir::condcodes::IntCC;
use dex_runtime::Basic;
use rustc_hash::FxHashMap;

use super::entrance::Entrance;
use super::{Context, inner_loops};
use crate::analysis::induction::SimpleLoop;
use crate::analysis::memory::MemoryAccess;
use crate::ssa::{Alias, Blk, Check, Flow, Graph, Op, Place, Ty, Val, Vals};

/// More would take registers from what needs them as much.
const MAX_PLACES: usize = 4;

/// A field or an element that is the same one on every trip.
struct Cell {
    place: Place,
    address: Vals,
    /// That of one of its loads, which stands before the loop.
    proof: Option<Val>,
    loads: Vec<Val>,
    stores: Vec<Val>,
    /// Whether another load of the loop may be of the same memory.
    may_be_seen: bool,
    /// The arrays of its kind that the loop also stores to.
    rivals: Vec<Val>,
}

pub fn run(graph: &mut Graph, context: &mut Context) -> bool {
    let changed = inner_loops::rewrite_each(graph, |graph, shape| {
        let mut cells = find_cells(graph, shape);
        cells.retain(|cell| guard_rivals(graph, shape, cell, context.speculate));
        for cell in &cells {
            promote(graph, shape, cell);
        }
        if !cells.is_empty() {
            let remark = || format!("fields or elements kept in registers: {}", cells.len());
            context.note(graph, shape.header, remark);
        }
        !cells.is_empty()
    });
    graph.apply_replacements();
    changed
}

/// Whether a field is now a counter of its loop, as the position of a buffer is. Its checks can
/// then be made before the loop.
pub fn has_counting_field(graph: &Graph) -> bool {
    let counts = |node: Val| match (graph[node].op, &graph[node].args[..]) {
        (Op::Store(place), &[_, value]) if place.ty == Basic::Int && !place.is_element() => {
            let (before, step) = graph.split_offset(value);
            step != 0 && graph[before].op == Op::Param
        }
        _ => false,
    };
    graph.nodes_in(&Flow::new(graph).order).any(counts)
}

fn find_cells(graph: &Graph, shape: SimpleLoop) -> Vec<Cell> {
    let mut written = Vec::new();
    let mut overlaid = Vec::new();
    for node in shape.nodes(graph) {
        match (graph[node].op, graph[node].op.writes()) {
            (_, None) => {}
            (Op::Store(_), Some(alias)) if alias != Alias::Any => {
                if !written.contains(&alias) && written.len() < 2 * MAX_PLACES {
                    written.push(alias);
                }
            }
            (op, _) if op.outdates() != Some(Alias::Any) && matches!(op, Op::Store(_)) => {
                overlaid.extend(op.outdates());
            }
            _ => return Vec::new(),
        }
    }
    // A store of `Unsafe` may change any of the elements that it lies among.
    written.retain(|alias| !overlaid.contains(alias));
    let cells = written
        .into_iter()
        .filter_map(|alias| find_cell(graph, shape, alias));
    cells.take(MAX_PLACES).collect()
}

/// A fixed place of this kind that a loop stores to, if it also loads from there.
fn find_cell(graph: &Graph, shape: SimpleLoop, alias: Alias) -> Option<Cell> {
    let accesses = shape
        .nodes(graph)
        .filter_map(|node| Some((node, MemoryAccess::of(graph, node)?)));
    let accesses: Vec<_> = accesses
        .filter(|(_, access)| access.place.alias == alias)
        .collect();
    let is_fixed = |part: &Val| shape.is_invariant(graph, *part);
    let mut all_stores = accesses
        .iter()
        .filter(|(node, access)| access.value != *node);
    let &(_, store) = all_stores.find(|(_, store)| store.address.iter().all(is_fixed))?;
    if store.place.ty == Basic::Object {
        return None;
    }
    let is_rival =
        |array: Val| store.place.is_element() && is_fixed(&array) && array != store.address[0];
    let mut rivals = Vec::new();
    let mut loads = Vec::new();
    let mut stores = Vec::new();
    let mut may_be_seen = false;
    for (node, access) in accesses {
        match (access.value == node, access.has_address_of(store)) {
            (true, true) => loads.push(node),
            (true, false) => may_be_seen = true,
            (false, true) => stores.push(node),
            (false, false) if is_rival(access.address[0]) => rivals.push(access.address[0]),
            (false, false) => return None,
        }
    }
    let mut proofs = loads.iter().map(|&load| graph[load].proof);
    let proof = proofs.find(|proof| proof.is_none_or(|proof| shape.is_invariant(graph, proof)))?;
    Some(Cell {
        place: store.place,
        address: store.address.into(),
        proof,
        loads,
        stores,
        may_be_seen,
        rivals,
    })
}

/// Guards that no other store is to the cell's array. Returns whether it could.
fn guard_rivals(graph: &mut Graph, shape: SimpleLoop, cell: &Cell, speculate: bool) -> bool {
    if cell.rivals.is_empty() {
        return true;
    }
    let Some(entrance) = Entrance::new(graph, shape.loops, shape.index, speculate) else {
        return false;
    };
    let Some(blame) = entrance.permission(false) else {
        return false;
    };
    for &rival in &cell.rivals {
        let differs = graph.test(entrance.block, IntCC::NotEqual, cell.address[0], rival);
        entrance.guard(graph, Check::Branch, differs, blame);
    }
    true
}

/// Gives each block of the loop a parameter for what the cell holds. Most turn out to be needless.
fn promote(graph: &mut Graph, shape: SimpleLoop, cell: &Cell) {
    let ty = Ty::of(cell.place.ty);
    let initial = graph.push(shape.preheader, Op::Load(cell.place), ty, &cell.address);
    graph[initial].proof = cell.proof;
    graph[shape.preheader].edges[0].args.push(initial);
    let add_param = |&block: &Blk| (block, graph.add_param(block, ty));
    let params: FxHashMap<Blk, Val> = shape.blocks().iter().map(add_param).collect();
    let sunk = store_to_sink(graph, shape, cell);
    for &block in shape.blocks() {
        let mut held = params[&block];
        for node in std::mem::take(&mut graph[block].nodes) {
            if cell.loads.contains(&node) {
                graph.replace(node, held);
                continue;
            }
            if sunk != Some(node) {
                graph.place(block, node);
            }
            if cell.stores.contains(&node) {
                let stored = graph[node].args[cell.address.len()];
                held = graph.narrow(block, stored, cell.place.ty);
            }
        }
        for edge in &mut graph[block].edges {
            if params.contains_key(&edge.to) {
                edge.args.push(held);
            }
        }
    }
    if let Some(store) = sunk {
        let after = graph.split_edge(shape.latch, shape.exit());
        graph.place(after, store);
    }
}

/// The cell's one store, if every trip makes it, and nothing can see it before the loop ends.
fn store_to_sink(graph: &Graph, shape: SimpleLoop, cell: &Cell) -> Option<Val> {
    let &[store] = &cell.stores[..] else {
        return None;
    };
    let is_blind = |op: Op| {
        let is_access =
            matches!(op, Op::Load(place) | Op::Store(place) if place.alias != Alias::Any);
        let is_quick = op.is_pure() && !matches!(op, Op::Routine(_));
        is_access || is_quick || op.is_remark() || matches!(op, Op::Anchor { .. })
    };
    // A loop that ends soon has no poll, at which its thread could be stopped for good.
    let ends_soon = graph[graph.anchor_of(shape.header)?].proof.is_some();
    let is_certain = [Some(shape.header), Some(shape.latch)].contains(&graph[store].block);
    let has_one_exit = shape.exits_only_at_latch(graph) && shape.latch_test(graph).is_some();
    let is_unseen = !cell.may_be_seen && !graph.any_op(shape.blocks(), |op| !is_blind(op));
    (ends_soon && is_certain && has_one_exit && is_unseen).then_some(store)
}

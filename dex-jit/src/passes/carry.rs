//! Keeps in a register an element that one trip writes and the next reads.
//!
//! ```text
//! loop i:                                       previous = a[first - 1]
//!     a[i] = a[i - 1] + b[i]            =>      loop i:
//!                                                   previous += b[i]; a[i] = previous
//! ```
//!
//! That takes a store and a load off the chain that each trip waits for. It applies only in an
//! innermost loop where that store is the only one to its kind of array, so that no other can have
//! changed the element.

use dex_runtime::Basic;

use super::fast_loop::expected_trips;
use crate::analysis::induction::{CountedLoop, SimpleLoop};
use crate::analysis::linear::{Linear, Term};
use crate::ssa::{Alias, Check, Flow, Graph, Op, Place, Ty, Val};

/// A loop that writes memory in more places than this is left alone.
const MAX_WRITERS: usize = 8;

/// An element that each trip stores, and the loads by which the next trip reads it.
struct Recurrence {
    place: Place,
    array: Val,
    stored: Val,
    /// The index that is read on the first trip.
    first_index: Linear,
    loads: Vec<Val>,
}

pub fn run(graph: &mut Graph) -> bool {
    // No edge is added or removed, so these stay true throughout.
    let (flow, loops) = graph.add_preheaders();
    let mut changed = false;
    for (index, found) in loops.all.iter().enumerate() {
        if found.is_innermost
            && loops.reducible
            && let Some(shape) = SimpleLoop::new(graph, &loops, index)
            && let Some(counted) = CountedLoop::new(graph, shape)
        {
            changed |= carry_in_loop(graph, &flow, &counted);
        }
    }
    graph.apply_replacements();
    changed
}

fn carry_in_loop(graph: &mut Graph, flow: &Flow, counted: &CountedLoop) -> bool {
    let shape = counted.shape;
    let writes = |node: &Val| graph[*node].op.writes().is_some();
    let writers: Vec<Val> = shape.nodes(graph).filter(writes).collect();
    if writers.len() > MAX_WRITERS || expected_trips(graph, shape.header) == Some(1) {
        return false;
    }
    let mut changed = false;
    for &store in &writers {
        let conflicting = [graph[store].op.writes(), Some(Alias::Any)];
        let interferes =
            |&other: &Val| other != store && conflicting.contains(&graph[other].op.writes());
        if !writers.iter().any(interferes)
            && let Some(recurrence) = find_recurrence(graph, flow, counted, store)
        {
            carry(graph, shape, recurrence);
            changed = true;
        }
    }
    changed
}

fn find_recurrence(
    graph: &Graph,
    flow: &Flow,
    counted: &CountedLoop,
    store: Val,
) -> Option<Recurrence> {
    let shape = counted.shape;
    let Op::Store(place) = graph[store].op else {
        return None;
    };
    let [array, index, stored] = graph[store].args[..] else {
        return None;
    };
    let is_one_primitive =
        place.is_element() && place.ty != Basic::Object && graph[stored].ty == Ty::of(place.ty);
    let is_exact = graph[index].ty == Ty::Long && shape.is_invariant(graph, array);
    let on_every_trip = flow.dominates(graph[store].block?, shape.latch);
    if !is_one_primitive || !is_exact || !on_every_trip {
        return None;
    }
    let written = Linear::of_long(graph, index);
    let (moving, _) = written.partition(|value| !shape.is_invariant(graph, value));
    let factor = match moving.terms[..] {
        [Term { value, coefficient }] if value == counted.counter => coefficient,
        _ => return None,
    };
    let written_last_trip = written.offset(-factor * counted.step.as_constant()?);

    let reads_it = |&node: &Val| match (graph[node].op, &graph[node].args[..]) {
        (Op::Load(other), &[base, index]) => {
            other.is_element()
                && other.ty == place.ty
                && base == array
                && graph[index].ty == Ty::Long
                && Linear::of_long(graph, index) == written_last_trip
                && is_safe_before_loop(graph, shape, node)
        }
        _ => false,
    };
    let loads: Vec<Val> = shape.nodes(graph).filter(reads_it).collect();
    let Op::Load(place) = graph[*loads.first()?].op else {
        return None;
    };
    let first_index = written_last_trip
        .plus_times(&Linear::atom(counted.counter), -factor)
        .plus_times(&Linear::atom(counted.first), factor);
    Some(Recurrence {
        place,
        array,
        stored,
        first_index,
        loads,
    })
}

/// Whether the first trip's load is known to be within its array before the loop: its proof is
/// there already, or nothing can stop that trip from reaching it.
fn is_safe_before_loop(graph: &Graph, shape: SimpleLoop, load: Val) -> bool {
    if let Some(proof) = graph[load].proof
        && shape.is_invariant(graph, proof)
    {
        return true;
    }
    let may_stop = |op: Op| matches!(op, Op::Guard { .. }) || op.is_safepoint();
    let header = graph[shape.header].nodes.iter().copied();
    let mut certain = header.take_while(|&node| !may_stop(graph[node].op));
    certain.any(|node| node == load)
}

fn carry(graph: &mut Graph, shape: SimpleLoop, recurrence: Recurrence) {
    let Recurrence { place, array, .. } = recurrence;
    let before = shape.preheader;
    let ty = Ty::of(place.ty);
    let index = recurrence.first_index.build(graph, before, Ty::Long);
    let proof = graph.vouch(before, Check::Bounds);
    let initial = graph.push_proved(before, Op::Load(place), ty, &[array, index], proof);
    let previous = graph.add_param(shape.header, ty);
    let next = graph.narrow(shape.latch, recurrence.stored, place.ty);
    graph[before].edges[0].args.push(initial);
    graph[shape.latch].edges[shape.back].args.push(next);
    for load in recurrence.loads {
        graph.replace(load, previous);
    }
}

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

use super::fast_loop::expected_trips;
use crate::analysis::induction::{Counted, Simple};
use crate::analysis::linear::Linear;
use crate::ssa::{Alias, Check, Flow, Graph, Op, Ty, Val};

pub fn run(graph: &mut Graph) -> bool {
    // No edge is added or removed, so these stay true throughout.
    let (flow, loops) = graph.add_preheaders();
    let mut changed = false;
    for index in
        (0..loops.all.len()).filter(|&index| loops.all[index].is_innermost && loops.reducible)
    {
        let Some(counted) =
            Simple::new(graph, &loops, index).and_then(|shape| Counted::new(graph, shape))
        else {
            continue;
        };
        let writers: Vec<Val> = counted
            .shape
            .nodes(graph)
            .filter(|&node| graph[node].op.writes().is_some())
            .collect();
        if writers.len() > 8 || expected_trips(graph, counted.shape.header) == Some(1) {
            continue;
        }
        for &store in &writers {
            let alias = graph[store].op.writes();
            let interferes = |&other: &Val| {
                other != store && [alias, Some(Alias::Any)].contains(&graph[other].op.writes())
            };
            changed |=
                !writers.iter().any(interferes) && carry(graph, &flow, &counted, store).is_some();
        }
    }
    graph.apply_replacements();
    changed
}

fn carry(graph: &mut Graph, flow: &Flow, counted: &Counted, store: Val) -> Option<()> {
    let shape = counted.shape;
    let (Op::Store(place), &[array, index, stored]) = (graph[store].op, &graph[store].args[..])
    else {
        return None;
    };
    let is_plain =
        place.is_element() && graph[index].ty == Ty::Long && graph[stored].ty == Ty::of(place.ty);
    if !is_plain
        || place.ty == dex_runtime::Basic::Object
        || !shape.is_invariant(graph, array)
        || !flow.dominates(graph[store].block?, shape.latch)
    {
        return None;
    }
    let written = Linear::of_long(graph, index, 0);
    let (moving, _) = written.partition(|value| !shape.is_invariant(graph, value));
    let &[(counter, factor)] = &moving.terms[..] else {
        return None;
    };
    let wanted = written.offset(
        -factor
            * counted
                .step
                .as_constant()
                .filter(|_| counter == counted.counter)?,
    );
    // The load is made before the loop too, so it must be known to be within the array.
    let unguarded = graph[shape.header].nodes.iter().take_while(|&&node| {
        !matches!(graph[node].op, Op::Guard { .. }) && !graph[node].op.is_safepoint()
    });
    let unguarded: Vec<Val> = unguarded.copied().collect();
    let reads_it = |&node: &Val| match (graph[node].op, &graph[node].args[..]) {
        (Op::Load(other), &[base, index]) => {
            let proof = graph[node].proof;
            let is_proved_outside = proof.is_some_and(|proof| shape.is_invariant(graph, proof));
            (is_proved_outside || unguarded.contains(&node))
                && other.ty == place.ty
                && base == array
                && graph[index].ty == Ty::Long
                && Linear::of_long(graph, index, 0) == wanted
        }
        _ => false,
    };
    let loads: Vec<Val> = shape.nodes(graph).filter(reads_it).collect();
    let op = graph[*loads.first()?].op;
    let at_first = wanted
        .plus(&Linear::atom(counter), -factor)
        .plus(&Linear::atom(counted.first), factor)
        .build(graph, shape.preheader, Ty::Long);
    let proof = graph.vouch(shape.preheader, Check::Bounds);
    let ty = Ty::of(place.ty);
    let initial = graph.push_proved(shape.preheader, op, ty, &[array, at_first], proof);
    let (previous, next) = (
        graph.add_param(shape.header, Ty::of(place.ty)),
        graph.narrow(shape.latch, stored, place.ty),
    );
    graph[shape.preheader].edges[0].args.push(initial);
    graph[shape.latch].edges[shape.back].args.push(next);
    loads
        .into_iter()
        .for_each(|load| graph.replace(load, previous));
    Some(())
}

//! What the edges into a block show about its parameters.

use cranelift_codegen::ir::condcodes::{CondCode, IntCC};
use smallvec::SmallVec;

use super::facts::Facts;
use crate::ssa::{Blk, Edge, End, Flow, Graph, Range, RefType, Ty, Val};

/// A value that one edge passes to a parameter.
#[derive(Clone, Copy)]
struct Passed<'a> {
    from: Blk,
    edge: &'a Edge,
    value: Val,
}

/// Narrows the range or the type of each parameter of a block. `facts` must have been through the
/// blocks before it, and is left at any of them.
pub fn narrow(graph: &mut Graph, flow: &Flow, facts: &mut Facts, block: Blk) {
    for index in 0..graph[block].params.len() {
        let param = graph[block].params[index];
        let passed = flow.incoming(graph, block).map(|(from, edge)| Passed {
            from,
            edge,
            value: graph.current(edge.args[index]),
        });
        if graph[param].ty == Ty::Ref {
            graph[param].ref_type = reference_type(graph, param, passed);
        } else if graph[param].ty.is_integer() {
            graph[param].range = integer_range(graph, flow, facts, param, passed);
        }
    }
}

fn reference_type<'a>(
    graph: &Graph,
    param: Val,
    passed: impl Iterator<Item = Passed<'a>>,
) -> RefType {
    let values = passed.map(|passed| passed.value);
    let sources: SmallVec<[Val; 4]> = values.filter(|&value| value != param).collect();
    let common = graph.common_ref_type(sources.into_iter());
    let before = graph[param].ref_type;
    let mut ref_type = if common.class.is_some() {
        common
    } else {
        before
    };
    ref_type.non_null = common.non_null || before.non_null;
    ref_type
}

fn integer_range<'a>(
    graph: &Graph,
    flow: &Flow,
    facts: &mut Facts,
    param: Val,
    passed: impl Iterator<Item = Passed<'a>> + Clone,
) -> Range {
    let before = graph[param].range;
    let returns = |passed: &Passed| flow.retreats(passed.from, passed.edge.to);
    let mut on_entry: Option<Range> = None;
    for entering in passed.clone().filter(|passed| !returns(passed)) {
        facts.block = entering.from;
        let mut range = facts.range(graph, entering.value);
        if let Some(bound) = bound_on_edge(graph, entering) {
            range = range.intersection(bound);
        }
        on_entry = Some(on_entry.map_or(range, |so_far| so_far.union(range)));
    }
    let Some(on_entry) = on_entry else {
        return before;
    };
    let returning = passed.filter(|passed| returns(passed) && passed.value != param);
    let range = counter_range(graph, param, on_entry, returning).intersection(before);
    if range.is_empty() { before } else { range }
}

/// What taking an edge says of the value that it passes.
fn bound_on_edge(graph: &Graph, passed: Passed) -> Option<Range> {
    let from = &graph[passed.from];
    let End::Branch(test) = from.end else {
        return None;
    };
    let (cond, a, b) = graph.as_test(test)?;
    let [a, b] = [a, b].map(|operand| graph.current(operand));
    let holds = std::ptr::eq(passed.edge, &from.edges[0]);
    let cond = if holds { cond } else { cond.complement() };
    let (cond, limit) = if a == passed.value {
        (cond, graph[b].range)
    } else if b == passed.value {
        (cond.swap_args(), graph[a].range)
    } else {
        return None;
    };
    match cond {
        IntCC::SignedLessThan => Some(Range::at_most(limit.high.checked_sub(1)?)),
        IntCC::SignedLessThanOrEqual => Some(Range::at_most(limit.high)),
        IntCC::SignedGreaterThan => Some(Range::at_least(limit.low.checked_add(1)?)),
        IntCC::SignedGreaterThanOrEqual => Some(Range::at_least(limit.low)),
        _ => None,
    }
}

/// The range of a parameter that enters a loop within `first`. One that only steps towards a limit,
/// without overflow, keeps its other bound.
fn counter_range<'a>(
    graph: &Graph,
    param: Val,
    first: Range,
    returning: impl Iterator<Item = Passed<'a>>,
) -> Range {
    let all = Range::of(graph[param].ty);
    // This holds whatever the steps do.
    let mut certain = first;
    // This holds if no step wraps, which is tested below.
    let mut guess = first;
    let mut steps = Range::point(0);
    for next in returning {
        let on_edge = bound_on_edge(graph, next).unwrap_or(all);
        let bound = on_edge.intersection(graph[next.value].range);
        certain = certain.union(bound);
        let (base, step) = graph.split_offset(next.value);
        if graph.current(base) != param || step == 0 {
            guess = guess.union(bound);
            continue;
        }
        steps = steps.union(Range::point(step));
        let reached = if step > 0 {
            Range::new(first.low, bound.high)
        } else {
            Range::new(bound.low, first.high)
        };
        guess = guess.union(reached);
    }
    let keeps_high = steps.low == 0 || guess.high == first.high;
    let keeps_low = steps.high == 0 || guess.low == first.low;
    let stepped = guess.corners(steps, i64::checked_add);
    let never_wraps = stepped.is_some_and(|next| next.within(all));
    if keeps_high && keeps_low && never_wraps {
        guess
    } else {
        certain
    }
}

//! Fits each index to an addressing mode: its constant part becomes an offset, and in a loop with
//! no safepoint its invariant part joins the array, before the loop.
//!
//! ```text
//! loop i: s += a[i + k + 1]     =>      row = address(a, 4 * k)
//!                                       loop i: s += row[i] + 4 bytes
//! ```
//!
//! Such an address points into an object, where the collector could not follow it. An `int` index
//! is left alone, since it may have wrapped.

use rustc_hash::FxHashMap;

use crate::analysis::linear::Linear;
use crate::ssa::{Blk, Graph, Op, Ty, Val};

const MAX_OFFSET: i64 = 1 << 20;

pub fn run(graph: &mut Graph, base_is_free: bool) {
    let (flow, loops) = graph.add_preheaders();
    let has_safepoint = |block: &Blk| {
        graph[*block]
            .nodes
            .iter()
            .any(|&node| graph[node].op.is_safepoint())
    };
    let entrances: Vec<Option<Blk>> = loops
        .all
        .iter()
        .map(|found| {
            found
                .preheader
                .filter(|_| !found.blocks.iter().any(has_safepoint))
        })
        .collect();
    let mut made = FxHashMap::<(Blk, Option<Val>, Linear), Val>::default();
    for &block in &flow.order {
        let around = loops.around(block);
        for node in std::mem::take(&mut graph[block].nodes) {
            if let Op::Load(mut place) | Op::Store(mut place) = graph[node].op
                && place.is_element()
            {
                let (array, index, shift) =
                    (graph[node].args[0], graph[node].args[1], place.ty.shift());
                let is_exact = graph[index].ty == Ty::Long || graph.bits(index).is_some();
                let mut sum = if is_exact {
                    Linear::of_long(graph, index, 0)
                } else {
                    Linear::default()
                };
                if sum.constant.unsigned_abs() < MAX_OFFSET as u64 {
                    place.offset += (std::mem::take(&mut sum.constant) << shift) as i32;
                }
                let (moving, fixed) = sum.partition(|value| {
                    around.is_none_or(|index| !loops.is_invariant(graph, index, value))
                });
                let entrance = around
                    .filter(|&index| loops.is_invariant(graph, index, array))
                    .and_then(|index| entrances[index]);
                let mut compute = |graph: &mut Graph, block: Blk, sum: Linear| {
                    *made
                        .entry((block, None, sum))
                        .or_insert_with_key(|key| key.2.build(graph, block, Ty::Long))
                };
                match (
                    entrance,
                    around.and_then(|index| loops.all[index].preheader),
                ) {
                    (Some(entrance), _) if !base_is_free || fixed != Linear::default() => {
                        let bytes = compute(graph, entrance, fixed.times(1 << shift));
                        graph[node].args[1] = if is_exact {
                            compute(graph, block, moving)
                        } else {
                            index
                        };
                        graph[node].args[0] = *made
                            .entry((entrance, Some(array), fixed.times(1 << shift)))
                            .or_insert_with(|| {
                                graph.push(entrance, Op::Address, Ty::Long, &[array, bytes])
                            });
                    }
                    (_, Some(preheader)) if fixed != Linear::default() => {
                        let fixed = Linear::atom(compute(graph, preheader, fixed));
                        graph[node].args[1] = compute(graph, block, moving.plus(&fixed, 1));
                    }
                    _ if is_exact => graph[node].args[1] = compute(graph, block, sum),
                    _ => {}
                }
                graph[node].op = if matches!(graph[node].op, Op::Load(_)) {
                    Op::Load(place)
                } else {
                    Op::Store(place)
                };
            }
            graph.place(block, node);
        }
    }
}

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
use crate::ssa::{Alias, Blk, Graph, Loops, Op, Place, Ty, Val};

/// A constant part of an index becomes an offset only if it is smaller than this.
const MAX_OFFSET: u64 = 1 << 20;

struct Fitter<'a> {
    graph: &'a mut Graph,
    loops: &'a Loops,
    base_is_free: bool,
    /// Whether each loop has a safepoint.
    collects: Vec<bool>,
    /// The sums that have been computed in each block.
    sums: FxHashMap<(Blk, Linear), Val>,
    /// The addresses that have been computed in each block, by array and offset in bytes.
    addresses: FxHashMap<(Blk, Val, Linear), Val>,
}

pub fn run(graph: &mut Graph, base_is_free: bool) {
    let (flow, loops) = graph.add_preheaders();
    let collects = loops.all.iter().map(|found| found.has_safepoint(graph));
    let mut fitter = Fitter {
        collects: collects.collect(),
        graph,
        loops: &loops,
        base_is_free,
        sums: FxHashMap::default(),
        addresses: FxHashMap::default(),
    };
    for &block in &flow.order {
        for node in std::mem::take(&mut fitter.graph[block].nodes) {
            fitter.graph[node].op = match fitter.graph[node].op {
                Op::Load(place) if has_index(place) => Op::Load(fitter.fit(block, node, place)),
                Op::Store(place) if has_index(place) => Op::Store(fitter.fit(block, node, place)),
                other => other,
            };
            fitter.graph.place(block, node);
        }
    }
}

/// The offset of an access of `Unsafe` is an index of bytes.
fn has_index(place: Place) -> bool {
    place.is_element() || place.alias == Alias::Any
}

impl Fitter<'_> {
    /// Rewrites the array and the index of an access, and returns the place that goes with them.
    fn fit(&mut self, block: Blk, access: Val, mut place: Place) -> Place {
        let graph = &*self.graph;
        let array = graph[access].args[0];
        let index = graph[access].args[1];
        let shift = place.index_shift();
        let is_exact = graph[index].ty == Ty::Long || graph.is_constant(index);
        let mut sum = if is_exact {
            Linear::of_long(graph, index)
        } else {
            Linear::default()
        };
        if sum.constant.unsigned_abs() < MAX_OFFSET {
            place.offset += (sum.constant << shift) as i32;
            sum.constant = 0;
        }

        let around = self.loops.around(block);
        let is_invariant =
            |value| around.is_some_and(|index| self.loops.is_invariant(graph, index, value));
        let (moving, fixed) = sum.partition(|value| !is_invariant(value));
        let can_hold_address =
            is_invariant(array) && around.is_some_and(|index| !self.collects[index]);
        // With nothing fixed to add, an address still saves adding the region's own on every trip.
        let address_helps = !fixed.is_zero() || !self.base_is_free;
        match around.and_then(|index| self.loops.all[index].preheader) {
            Some(preheader) if can_hold_address && address_helps => {
                let bytes = fixed.times(1 << shift);
                let offset = self.compute(preheader, bytes.clone());
                if is_exact {
                    self.graph[access].args[1] = self.compute(block, moving);
                }
                self.graph[access].args[0] = self.address(preheader, array, bytes, offset);
            }
            Some(preheader) if !fixed.is_zero() => {
                let fixed = Linear::atom(self.compute(preheader, fixed));
                self.graph[access].args[1] = self.compute(block, moving.plus(&fixed));
            }
            _ if is_exact => self.graph[access].args[1] = self.compute(block, sum),
            _ => {}
        }
        place
    }

    fn compute(&mut self, block: Blk, sum: Linear) -> Val {
        let entry = self.sums.entry((block, sum));
        *entry.or_insert_with_key(|(_, sum)| sum.build(self.graph, block, Ty::Long))
    }

    /// `offset` is the value of `bytes`.
    fn address(&mut self, block: Blk, array: Val, bytes: Linear, offset: Val) -> Val {
        let entry = self.addresses.entry((block, array, bytes));
        *entry.or_insert_with(|| {
            self.graph
                .push(block, Op::Address, Ty::Long, &[array, offset])
        })
    }
}

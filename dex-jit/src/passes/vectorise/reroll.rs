//! Sees that a loop does the same to each of a few adjacent elements, as one that has been unrolled
//! by hand does.
//!
//! ```text
//! loop i by 2:                          loop i by 1:
//!     y[i] += a * x[i]          =>          y[i] += a * x[i]
//!     y[i + 1] += a * x[i + 1]
//! ```
//!
//! Its vectors then need no shuffles.

use rustc_hash::FxHashSet;

use super::accesses::{Access, Effects};
use crate::passes::widen::flatten::FlatLoop;
use crate::ssa::{Graph, Op, Val};

/// Keeps only the accesses for the first of those elements, with a stride of one. Returns how many
/// of the new trips make one of the old; 1 if nothing has changed.
pub fn roll_up(graph: &Graph, flat: &FlatLoop, effects: &mut Effects) -> i64 {
    let Some(first) = first_of_alike_stores(graph, flat, effects) else {
        return 1;
    };
    let scale = first.walk.stride;
    let mut needed = FxHashSet::from_iter([first.node]);
    flat.add_sources(graph, first.stored.as_slice(), &mut needed);
    effects
        .accesses
        .retain(|access| needed.contains(&access.node));
    for (position, access) in effects.accesses.iter_mut().enumerate() {
        access.walk.stride /= scale;
        access.position = position;
    }
    scale
}

fn first_of_alike_stores(graph: &Graph, flat: &FlatLoop, effects: &Effects) -> Option<Access> {
    let channels = effects.channels_of(effects.stores().next()?);
    let first = channels[0];
    let stride = first.walk.stride;
    let is_plain = |access: &Access| {
        access.condition.is_none()
            && !access.is_unproved
            && [0, stride].contains(&access.walk.stride)
    };
    let are_all_stores =
        channels.len() as i64 == stride && effects.stores().count() == channels.len();
    if !matches!(stride, 2 | 4 | 8) || !are_all_stores || !effects.accesses.iter().all(is_plain) {
        return None;
    }
    for (shift, channel) in (0..).zip(&channels).skip(1) {
        let mut comparison = Comparison {
            graph,
            flat,
            effects,
            shift,
            alike: FxHashSet::default(),
        };
        let is_adjacent = channel.walk.ahead_of(&first.walk) == Some(shift);
        if !is_adjacent || !comparison.are_alike(first.stored?, channel.stored?) {
            return None;
        }
    }
    Some(first.clone())
}

struct Comparison<'a> {
    graph: &'a Graph,
    flat: &'a FlatLoop,
    effects: &'a Effects,
    /// How many elements further on each load of the second value must be.
    shift: i64,
    alike: FxHashSet<(Val, Val)>,
}

impl Comparison<'_> {
    fn are_alike(&mut self, a: Val, b: Val) -> bool {
        let graph = self.graph;
        if self.flat.is_invariant(graph, a) || self.flat.is_invariant(graph, b) {
            return a == b;
        }
        // One difference ends the whole comparison, so a pair that has been met before is alike.
        if !self.alike.insert((a, b)) {
            return true;
        }
        if graph[a].op != graph[b].op || graph[a].ty != graph[b].ty {
            return false;
        }
        match graph[a].op {
            Op::Param => false,
            Op::Load(_) => self.are_loads_alike(a, b).unwrap_or(false),
            _ => graph[a]
                .args
                .iter()
                .zip(&graph[b].args)
                .all(|(&a, &b)| self.are_alike(a, b)),
        }
    }

    fn are_loads_alike(&self, a: Val, b: Val) -> Option<bool> {
        let find = |node: Val| {
            self.effects
                .accesses
                .iter()
                .find(|access| access.node == node)
        };
        let walk = &find(a)?.walk;
        let shift = if walk.stride == 0 { 0 } else { self.shift };
        Some(find(b)?.walk.ahead_of(walk)? == shift)
    }
}

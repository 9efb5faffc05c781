//! Drops a store that a later one in its block overwrites before anything can see it.
//!
//! ```text
//! a[0] = x                              a[1] = y
//! a[1] = y                      =>      a[0] = z
//! a[0] = z
//! ```
//!
//! A guard, a safepoint, a fence or a load that may be of the same place can see it. Volatile
//! stores are left alone.

use crate::ssa::{Alias, Flow, Graph, Op, Place, Ty, Val};

/// How many later stores are remembered.
const MAX_PENDING: usize = 32;

/// The place of a load or store of one plain field or element, and the arguments that locate it.
pub fn plain_access(graph: &Graph, node: Val) -> Option<(Place, &[Val])> {
    let (place, value, address) = match (graph[node].op, &graph[node].args[..]) {
        (Op::Load(place), address) => (place, node, address),
        (Op::Store(place), [address @ .., value]) => (place, *value, address),
        _ => return None,
    };
    let is_plain =
        !place.volatile && place.alias != Alias::Any && !matches!(graph[value].ty, Ty::Vector(_));
    is_plain.then_some((place, address))
}

/// Whether two plain accesses are of different kinds of memory, or at indices that differ by a
/// constant.
pub fn are_apart(
    graph: &Graph,
    (place, address): (Place, &[Val]),
    (other, other_address): (Place, &[Val]),
) -> bool {
    let parts = |index: Val| {
        let (base, offset) = graph.split_offset(index);
        graph
            .number(index)
            .map_or((Some(base), offset), |constant| (None, constant))
    };
    let differ = |a: (Option<Val>, i64), b: (Option<Val>, i64)| a.0 == b.0 && a.1 != b.1;
    place.alias != other.alias
        || (place.is_element() && differ(parts(address[1]), parts(other_address[1])))
}

pub fn run(graph: &mut Graph) -> bool {
    let mut changed = false;
    for &block in &Flow::new(graph).order {
        let (mut pending, mut kept) = (Vec::<(Place, &[Val])>::new(), Vec::new());
        for &node in graph[block].nodes.iter().rev() {
            match (graph[node].op, plain_access(graph, node)) {
                (Op::Store(_), Some(access)) if pending.contains(&access) => continue,
                (Op::Store(_), Some(access)) => {
                    pending.extend((pending.len() < MAX_PENDING).then_some(access))
                }
                (_, Some(access)) => pending.retain(|&later| are_apart(graph, access, later)),
                (op, None) if !op.is_pure() && !op.is_remark() => pending.clear(),
                _ => {}
            }
            kept.push(node);
        }
        changed |= kept.len() < graph[block].nodes.len();
        kept.reverse();
        graph[block].nodes = kept;
    }
    changed
}

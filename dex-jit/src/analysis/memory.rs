//! Which accesses may touch the same memory, and when that memory may have changed.

use smallvec::SmallVec;

use crate::ssa::{Alias, Graph, Op, Place, Ty, Val};

/// Past this many parts with versions of their own, all of memory gets a new one.
const MAX_VERSIONS: usize = 48;

/// A load or a store.
#[derive(Clone, Copy)]
pub struct MemoryAccess<'a> {
    pub place: Place,
    /// The arguments that locate it.
    pub address: &'a [Val],
    /// What memory holds there afterwards: the value stored, or the load itself.
    pub value: Val,
}

impl<'a> MemoryAccess<'a> {
    pub fn of(graph: &'a Graph, node: Val) -> Option<MemoryAccess<'a>> {
        let (place, address, value) = match (graph[node].op, &graph[node].args[..]) {
            (Op::Load(place), address) => (place, address, node),
            (Op::Store(place), [address @ .., value]) => (place, address, *value),
            _ => return None,
        };
        Some(MemoryAccess {
            place,
            address,
            value,
        })
    }

    /// The same, only for an access of one field or element that is not volatile.
    pub fn plain(graph: &'a Graph, node: Val) -> Option<MemoryAccess<'a>> {
        let access = MemoryAccess::of(graph, node)?;
        let is_vector = matches!(graph[access.value].ty, Ty::Vector(_));
        let is_plain = !access.place.volatile && access.place.alias != Alias::Any && !is_vector;
        is_plain.then_some(access)
    }

    pub fn has_address_of(self, other: MemoryAccess) -> bool {
        self.place == other.place && self.address == other.address
    }

    /// Whether two plain accesses are of different kinds of memory, or at indices that differ by a
    /// constant. It does not matter then whether their arrays are the same.
    pub fn is_apart_from(self, graph: &Graph, other: MemoryAccess) -> bool {
        if self.place.alias != other.place.alias {
            return true;
        }
        if !self.place.is_element() {
            return false;
        }
        let (base, offset) = split_index(graph, self.address[1]);
        let (other_base, other_offset) = split_index(graph, other.address[1]);
        base == other_base && offset != other_offset
    }
}

/// An index as its variable part, if it has one, and its constant part.
fn split_index(graph: &Graph, index: Val) -> (Option<Val>, i64) {
    if let Some(constant) = graph.number(index) {
        return (None, constant);
    }
    let (base, offset) = graph.split_offset(index);
    (Some(base), offset)
}

/// The version of each part of memory at some point. A part holds the same at two points if its
/// version is the same, because each change takes a new number from one clock.
#[derive(Clone, Default)]
pub struct Versions {
    /// That of every part which is not listed.
    rest: u32,
    parts: SmallVec<[(Alias, u32); 2]>,
}

impl Versions {
    pub fn of(&self, alias: Alias) -> u32 {
        let listed = self.parts.iter().find(|&&(part, _)| part == alias);
        listed.map_or(self.rest, |&(_, version)| version)
    }

    /// Notes that a part may have changed.
    pub fn renew(&mut self, alias: Alias, clock: &mut u32) {
        *clock += 1;
        self.parts.retain(|(part, _)| *part != alias);
        if alias == Alias::Any || self.parts.len() >= MAX_VERSIONS {
            self.rest = *clock;
            self.parts.clear();
        } else {
            self.parts.push((alias, *clock));
        }
    }

    /// Renews each part on which this and another way into the same block disagree.
    pub fn merge(&mut self, other: &Versions, clock: &mut u32) {
        if self.rest != other.rest {
            return self.renew(Alias::Any, clock);
        }
        let mut differing = SmallVec::<[Alias; 4]>::new();
        for &(alias, _) in self.parts.iter().chain(&other.parts) {
            if self.of(alias) != other.of(alias) {
                differing.push(alias);
            }
        }
        for alias in differing {
            self.renew(alias, clock);
        }
    }
}

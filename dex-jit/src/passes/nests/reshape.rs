//! Changes to the tree of a nest: interchange, and keeping elements in registers.
//!
//! Neither is right for every input. `dependence` tests what they rely on.

use super::describe::{Access, Address, Item, Nest};
use crate::passes::widen::flatten::Variable;
use crate::ssa::{Graph, Op, Ty, Val};

/// Whether a value that is stored reads back as it was.
fn keeps_every_bit(address: &Address) -> bool {
    address.place.ty.shift() >= 2
}

impl Nest<'_> {
    /// Whether an access is of one element throughout a level.
    pub fn stays_put(&self, address: &Address, level: usize) -> bool {
        let mut levels = self.subtree(level).into_iter();
        levels.all(|level| self.stride(address, level) == Some(0))
    }

    /// Whether the nest is two loops, the inner of which updates the same elements on each trip of
    /// the outer. With the two changed round, those elements could stay in registers.
    pub fn gains_by_interchange(&self) -> bool {
        let [outer, inner] = &self.levels[..] else {
            return false;
        };
        let is_perfect = matches!(outer.items.last(), Some(Item::Loop(_)))
            && self.own_accesses(0).all(|access| access.stored.is_none());
        let is_rectangular = self.extent(1).span.is_fixed();
        let is_updated = |access: &Access| {
            let address = &access.address;
            let is_plain_store = access.stored.is_some() && access.condition.is_none();
            let only_inner_moves_it =
                self.stride(address, 0) == Some(0) && !self.stays_put(address, 1);
            is_plain_store && only_inner_moves_it && keeps_every_bit(address)
        };
        let carries_nothing = outer.carried.is_empty() && inner.carried.is_empty();
        is_perfect && is_rectangular && carries_nothing && self.own_accesses(1).any(is_updated)
    }

    /// Makes one outermost loop of some inner ones that are equally long, and none of which is in
    /// another. Their bodies stay where they were, each for one trip.
    pub fn move_outside(&mut self, lanes: &[usize]) {
        let across = lanes[0];
        for &level in lanes {
            let body = std::mem::take(&mut self.levels[level].items);
            let parent = self.flat.levels[level].parent.unwrap_or_default();
            let at = self.position_of(parent, level);
            self.levels[parent].items.splice(at..=at, body);
        }
        let items = self.levels.iter_mut().flat_map(|level| &mut level.items);
        let indices = items.filter_map(|item| match item {
            Item::Access(access) => access.address.index.as_mut(),
            _ => None,
        });
        for form in indices.chain(self.counters.values_mut()) {
            for &level in &lanes[1..] {
                let stride = std::mem::take(&mut form.strides[level]);
                form.strides[across] = form.strides[across].plus(&stride);
            }
        }
        self.levels[across].items = vec![Item::Loop(0)];
        self.across = across;
    }

    /// Where a loop is among the items of the one around it.
    fn position_of(&self, parent: usize, level: usize) -> usize {
        let mut items = self.levels[parent].items.iter();
        let at = items.position(|item| matches!(*item, Item::Loop(inner) if inner == level));
        at.expect("a level is among its parent's items")
    }

    /// Makes a variable of each element that an inner loop stores to on every trip. It is loaded
    /// before that loop, and stored after it.
    pub fn keep_elements_in_registers(&mut self, graph: &mut Graph, parent: usize) {
        for level in self.children(parent).collect::<Vec<usize>>() {
            self.keep_elements_in_registers(graph, level);
            loop {
                let found = self
                    .own_accesses(level)
                    .find(|store| self.can_keep(store, level));
                let Some(store) = found.cloned() else { break };
                self.keep(graph, parent, level, store);
            }
        }
    }

    fn can_keep(&self, store: &Access, level: usize) -> bool {
        let address = &store.address;
        if store.stored.is_none() || !keeps_every_bit(address) || !self.stays_put(address, level) {
            return false;
        }
        let is_same = |access: &&Access| access.address == *address;
        let mut own = self.own_accesses(level).filter(is_same);
        let are_all_own = own.clone().count() == self.accesses(level).filter(is_same).count();
        are_all_own && own.all(|access| access.condition.is_none())
    }

    fn keep(&mut self, graph: &mut Graph, parent: usize, level: usize, store: Access) {
        let address = &store.address;
        let ty = Ty::of(address.place.ty);
        let param = graph.add_param(self.flat.block, ty);
        let mut held = param;
        for item in std::mem::take(&mut self.levels[level].items) {
            let kept = match item {
                Item::Access(access) if access.address == *address => match access.stored {
                    Some(value) => {
                        held = value;
                        continue;
                    }
                    None => Item::Known {
                        load: access.node,
                        value: held,
                    },
                },
                other => other,
            };
            self.levels[level].items.push(kept);
        }
        let others = self
            .accesses(level)
            .filter(|other| other.address.place.alias == address.place.alias);
        let pairs: Vec<_> = others
            .map(|other| [address.clone(), other.address.clone()])
            .collect();
        self.kept_apart.extend(pairs);

        let first = graph.push(self.flat.block, Op::Load(address.place), ty, &[]);
        self.levels[level].carried.push(Variable {
            param,
            first,
            next: held,
        });
        let before = Access {
            node: first,
            stored: None,
            ..store.clone()
        };
        let after = Access {
            stored: Some(held),
            ..store.clone()
        };
        let at = self.position_of(parent, level);
        let items = &mut self.levels[parent].items;
        items.insert(at + 1, Item::Access(after));
        items.insert(at, Item::Access(before));
        self.cells.insert(param, store);
    }

    /// Makes the start of a trip, up to the end of its first inner loop, rely on none of its
    /// stores. A load of what has just been stored takes that value. Any other must be apart from
    /// them. `needed` says which loads matter.
    pub fn look_past_stores(&mut self, first_loop: usize, needed: impl Fn(&Self, Val) -> bool) {
        let items = &self.levels[0].items;
        let end = items
            .iter()
            .position(|item| matches!(item, Item::Loop(_)))
            .unwrap_or_default();
        let inner: Vec<Access> = self.accesses(first_loop).cloned().collect();
        for load in inner {
            if needed(self, load.node) {
                self.pass_stores(&load, end, false);
            }
        }
        // Taking a stored value may make earlier loads matter, so the latest comes first.
        for at in (0..end).rev() {
            if let Item::Access(load) = self.levels[0].items[at].clone()
                && needed(self, load.node)
                && let Some(value) = self.pass_stores(&load, at, true)
            {
                self.levels[0].items[at] = Item::Known {
                    load: load.node,
                    value,
                };
            }
        }
    }

    /// Goes back over the stores among the first `count` items. Returns the value of one that is of
    /// the load's own element.
    fn pass_stores(&mut self, load: &Access, count: usize, may_take: bool) -> Option<Val> {
        for item in self.levels[0].items[..count].iter().rev() {
            let Item::Access(
                store @ Access {
                    stored: Some(value),
                    ..
                },
            ) = item
            else {
                continue;
            };
            let is_sure = store.condition.is_none() && keeps_every_bit(&store.address);
            if may_take && is_sure && store.address.is_surely(&load.address) {
                return Some(*value);
            }
            if store.address.place.alias == load.address.place.alias {
                self.kept_apart
                    .push([load.address.clone(), store.address.clone()]);
            }
        }
        None
    }
}

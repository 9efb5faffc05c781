//! A nest as a tree of loops and accesses, with the form of each index and each count.

use dex_runtime::Basic;
use rustc_hash::{FxHashMap, FxHashSet};

use super::forms::{Array, Form, Forms};
use crate::analysis::induction::{CountedLoop, SimpleLoop};
use crate::passes::fast_loop::{self, Refusal};
use crate::passes::widen::flatten::{FlatLoop, Step, Variable};
use crate::ssa::{Blk, Graph, Loops, Op, Place, Ty, Val};

/// The elements that an access reaches. A part is `None` if it has no form.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Address {
    pub place: Place,
    pub array: Option<Array>,
    pub index: Option<Form>,
}

impl Address {
    /// Whether the two reach the same element on each trip. Parts that have no form may differ.
    pub fn is_surely(&self, other: &Address) -> bool {
        self.array.is_some() && self.index.is_some() && self == other
    }
}

/// A load or a store of an element that is not a reference.
#[derive(Clone)]
pub struct Access {
    /// The node in the flat loop.
    pub node: Val,
    /// The node in the nest as written.
    pub original: Val,
    pub address: Address,
    pub stored: Option<Val>,
    /// When a store is made, if not on every trip.
    pub condition: Option<Val>,
}

#[derive(Clone)]
pub enum Item {
    Access(Access),
    /// A load that need not be made, and the value that it would give.
    Known {
        load: Val,
        value: Val,
    },
    Loop(usize),
}

/// An inner loop makes `span / pace + 1` trips.
#[derive(Clone)]
pub struct Extent {
    pub span: Form,
    pub pace: i64,
    /// The first value of its counter.
    pub start: Form,
    /// How many trips that usually is, if the profile says.
    pub usual_trips: Option<i64>,
}

#[derive(Clone, Default)]
pub struct Level {
    pub items: Vec<Item>,
    /// The variables that have no form.
    pub carried: Vec<Variable>,
    /// The outermost loop as written has none.
    pub extent: Option<Extent>,
    /// The conditions of its guards.
    pub guards: Vec<Val>,
    pub stores_fields: bool,
}

#[derive(Clone)]
pub struct Nest<'a> {
    pub flat: &'a FlatLoop,
    pub forms: Forms<'a>,
    /// As in the flat loop.
    pub levels: Vec<Level>,
    /// The level whose trips are to be the lanes of vectors. It is the root of the tree.
    pub across: usize,
    /// How many trips the outermost loop as written usually makes, if the profile says.
    pub usual_trips: Option<i64>,
    /// The conditions on which the inner loops are entered, and on which the forms are right.
    pub assumptions: Vec<Val>,
    /// The form of each variable that has one.
    pub counters: FxHashMap<Val, Form>,
    /// Pairs of accesses that must not reach one element in the same lane.
    pub kept_apart: Vec<[Address; 2]>,
    /// The store that each variable stands for which keeps an element in a register.
    pub cells: FxHashMap<Val, Access>,
}

/// One of the loops of a flat loop, as it is in the graph.
pub fn counted_at<'a>(
    graph: &Graph,
    loops: &'a Loops,
    flat: &FlatLoop,
    level: usize,
) -> CountedLoop<'a> {
    let shape = SimpleLoop::new(graph, loops, flat.levels[level].index);
    let counted = shape.and_then(|shape| CountedLoop::new(graph, shape));
    counted.expect("each loop of a flat loop counts")
}

impl<'a> Nest<'a> {
    /// Invariants that the forms need are computed at the end of `setup`.
    pub fn new(
        graph: &mut Graph,
        loops: &Loops,
        flat: &'a FlatLoop,
        setup: Blk,
    ) -> Result<Nest<'a>, Refusal> {
        let mut nest = Nest {
            flat,
            forms: Forms::new(graph, flat, setup),
            levels: Vec::new(),
            across: 0,
            usual_trips: fast_loop::usual_trips(graph, &counted_at(graph, loops, flat, 0)),
            assumptions: Vec::new(),
            counters: FxHashMap::default(),
            kept_apart: Vec::new(),
            cells: FxHashMap::default(),
        };
        for (position, source) in flat.levels.iter().enumerate() {
            let mut level = Level::default();
            if let Some(count) = &source.count {
                let uneven = "the length of an inner loop does not follow from the counters";
                level.extent = Some(Extent {
                    span: nest.forms.of_sum(graph, &count.span).ok_or(uneven)?,
                    pace: count.pace,
                    start: nest.forms.of(graph, count.start).ok_or(uneven)?,
                    usual_trips: fast_loop::usual_trips(
                        graph,
                        &counted_at(graph, loops, flat, position),
                    ),
                });
            }
            for &variable in &source.variables {
                match nest.forms.of(graph, variable.param) {
                    Some(form) => drop(nest.counters.insert(variable.param, form)),
                    None => level.carried.push(variable),
                }
            }
            for &step in &source.steps {
                nest.add_step(graph, &mut level, step)?;
            }
            nest.levels.push(level);
        }
        nest.assumptions.extend(&nest.forms.idle_clamps);
        nest.retype_constants(graph);
        Ok(nest)
    }

    /// A store of a constant does not say whether its array is of integers or of floating-point
    /// numbers. It takes the type of a load from that array, so that the two can be compared.
    fn retype_constants(&mut self, graph: &mut Graph) {
        let loads = self.accesses(0).filter(|access| access.stored.is_none());
        let loaded: Vec<Address> = loads.map(|load| load.address.clone()).collect();
        for item in self.levels.iter_mut().flat_map(|level| &mut level.items) {
            let Item::Access(Access {
                address,
                stored: Some(value),
                ..
            }) = item
            else {
                continue;
            };
            let is_alike = |load: &&Address| {
                load.array == address.array && load.place.alias == address.place.alias
            };
            if let Some(bits) = graph.bits(*value)
                && let Some(load) = loaded.iter().find(is_alike)
            {
                address.place = load.place;
                *value = graph.constant(Ty::of(load.place.ty), bits);
            }
        }
    }

    fn add_step(
        &mut self,
        graph: &mut Graph,
        level: &mut Level,
        step: Step,
    ) -> Result<(), Refusal> {
        match step {
            Step::Loop(inner) => level.items.push(Item::Loop(inner)),
            Step::Assume(condition) => self.assumptions.push(condition),
            Step::Leave(_) => return Err("it has more than one exit"),
            Step::Effect {
                node,
                original,
                condition,
            } => match graph[node].op {
                Op::Guard { .. } => level.guards.push(graph[node].args[0]),
                // A row is found from its form, and a field that may change has no vector.
                Op::Load(place) if !place.is_element() || place.ty == Basic::Object => {}
                Op::Store(place) if !place.is_element() => level.stores_fields = true,
                Op::Store(place) if place.ty == Basic::Object => {
                    return Err("it stores references");
                }
                Op::Load(place) | Op::Store(place) => {
                    let args = graph[node].args.clone();
                    let (array, index) = self.forms.of_element(graph, args[0], args[1]);
                    let address = Address {
                        place,
                        array,
                        index,
                    };
                    let stored = args.get(2).copied();
                    let is_conditional = stored.is_some() && graph.number(condition) != Some(1);
                    let condition = is_conditional.then_some(condition);
                    level.items.push(Item::Access(Access {
                        node,
                        original,
                        address,
                        stored,
                        condition,
                    }));
                }
                _ => return Err("it does more than compute with arrays"),
            },
        }
        Ok(())
    }

    pub fn extent(&self, level: usize) -> &Extent {
        self.levels[level]
            .extent
            .as_ref()
            .expect("an inner loop has an extent")
    }

    pub fn children(&self, level: usize) -> impl Iterator<Item = usize> {
        self.levels[level]
            .items
            .iter()
            .filter_map(|item| match *item {
                Item::Loop(inner) => Some(inner),
                _ => None,
            })
    }

    /// A level, then those inside it.
    pub fn subtree(&self, level: usize) -> Vec<usize> {
        let inner = self.children(level).flat_map(|child| self.subtree(child));
        [level].into_iter().chain(inner).collect()
    }

    /// Those that a level makes itself.
    pub fn own_accesses(&self, level: usize) -> impl Iterator<Item = &Access> + Clone {
        self.levels[level]
            .items
            .iter()
            .filter_map(|item| match item {
                Item::Access(access) => Some(access),
                _ => None,
            })
    }

    /// Those of a level and of the ones inside it.
    pub fn accesses(&self, level: usize) -> impl Iterator<Item = &Access> + Clone {
        self.subtree(level)
            .into_iter()
            .flat_map(|level| self.own_accesses(level))
    }

    pub fn row_moves(&self, address: &Address, level: usize) -> bool {
        match address.array {
            Some(Array::Whole(_)) => false,
            Some(Array::Row(set)) => self.forms.row_sets[set].moves_with(level),
            None => true,
        }
    }

    /// How many elements an access moves along its array with each trip of a level, if it stays in
    /// one array and that is a constant.
    pub fn stride(&self, address: &Address, level: usize) -> Option<i64> {
        let stride = address.index.as_ref()?.strides[level].as_constant()?;
        (!self.row_moves(address, level)).then_some(stride)
    }

    /// Some values, and all of the nest that they are computed from.
    pub fn sources(&self, graph: &Graph, mut pending: Vec<Val>) -> FxHashSet<Val> {
        let mut needed = FxHashSet::default();
        while !pending.is_empty() {
            self.flat
                .add_sources(graph, &std::mem::take(&mut pending), &mut needed);
            for level in &self.levels {
                for variable in level
                    .carried
                    .iter()
                    .filter(|variable| needed.contains(&variable.param))
                {
                    pending.extend([variable.first, variable.next]);
                }
                for item in &level.items {
                    if let Item::Known { load, value } = item
                        && needed.contains(load)
                    {
                        pending.push(*value);
                    }
                }
            }
            pending
                .retain(|&value| !needed.contains(&value) && !self.flat.is_invariant(graph, value));
        }
        needed
    }
}

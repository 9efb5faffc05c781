//! The loads and stores of a loop, in the order in which its vector loop makes them.

use dex_format::ir::BinOp;
use dex_runtime::Basic;
use rustc_hash::FxHashMap;

use crate::analysis::induction::CountedLoop;
use crate::analysis::linear::{Linear, is_small};
use crate::passes::fast_loop::Refusal;
use crate::passes::widen::flatten::{FlatLoop, Step};
use crate::ssa::{Graph, Op, Place, Ty, Val};

/// Elements that are further apart cost more to shuffle than to load one by one.
const MAX_STRIDE: i64 = 8;

const CHECK_STAYS: Refusal = "a check stays in it";
const UNEVEN: Refusal = "an index does not move by a small constant with the counter";

/// The elements that an access of an invariant array reaches.
#[derive(Clone, PartialEq)]
pub struct Walk {
    pub place: Place,
    pub array: Val,
    /// The index on the first trip.
    pub start: Linear,
    /// What each trip adds to that.
    pub stride: i64,
}

impl Walk {
    /// How many elements it is ahead of another on every trip, if that is a constant.
    pub fn ahead_of(&self, other: &Walk) -> Option<i64> {
        let is_alike = self.array == other.array && self.place == other.place;
        if !is_alike || self.stride != other.stride {
            return None;
        }
        self.start.minus(&other.start).as_constant()
    }
}

#[derive(Clone)]
pub struct Access {
    /// The node in the flat loop.
    pub node: Val,
    pub walk: Walk,
    pub stored: Option<Val>,
    /// When a store is made, if not on every trip.
    pub condition: Option<Val>,
    /// Its position in the loop as it was written.
    pub position: usize,
    /// Whether the vector loop may reach an element that the loop as written would not, and that
    /// nothing has yet shown to exist.
    pub is_unproved: bool,
}

/// What a trip does.
pub struct Effects {
    pub accesses: Vec<Access>,
    /// The conditions on which it leaves the loop or fails a guard. They precede every store.
    pub exits: Vec<Val>,
}

/// The walk of each access of a loop, if it has no other effect.
pub fn walks(graph: &Graph, counted: &CountedLoop) -> Result<FxHashMap<Val, Walk>, Refusal> {
    let shape = counted.shape;
    let has_guard = graph.any_op(shape.blocks(), |op| matches!(op, Op::Guard { .. }));
    let mut walks = FxHashMap::default();
    for node in shape.nodes(graph) {
        match graph[node].op {
            Op::Load(place) | Op::Store(place) => match walk(graph, counted, node, place) {
                Ok(walk) => drop(walks.insert(node, walk)),
                Err(UNEVEN) if has_guard => return Err(CHECK_STAYS),
                Err(why) => return Err(why),
            },
            Op::Guard { .. } | Op::Anchor { .. } => {}
            op if op.is_pure() || op.is_remark() => {}
            _ => return Err("it calls, allocates or locks"),
        }
    }
    Ok(walks)
}

fn walk(graph: &Graph, counted: &CountedLoop, node: Val, place: Place) -> Result<Walk, Refusal> {
    if !place.is_element() {
        return Err("it uses a field that may change");
    }
    if place.ty == Basic::Object {
        return Err("it uses an array of references");
    }
    let is_invariant = |value: Val| counted.shape.is_invariant(graph, value);
    let array = graph[node].args[0];
    let index = graph[node].args[1];
    // Only an index that has been widened is known not to wrap.
    let sum = match graph[index].ty {
        Ty::Long => Linear::of_long(graph, index),
        _ if is_invariant(index) => Linear::of_int(graph, index),
        _ => return Err(UNEVEN),
    };
    let (moving, offset) = sum.partition(|value| !is_invariant(value));
    let factor = match moving.terms[..] {
        [] if graph[node].ty == Ty::Void => return Err("every trip stores to the same element"),
        [] => 0,
        [only] if only.value == counted.counter && is_small(only.coefficient) => only.coefficient,
        _ => return Err(UNEVEN),
    };
    let stride = factor * counted.step.constant;
    if !is_invariant(array) || stride.abs() > MAX_STRIDE {
        return Err(UNEVEN);
    }
    Ok(Walk {
        place,
        array,
        start: offset.plus_times(&counted.start(graph), factor),
        stride,
    })
}

impl Effects {
    pub fn new(
        graph: &mut Graph,
        counted: &CountedLoop,
        flat: &FlatLoop,
        walks: &FxHashMap<Val, Walk>,
    ) -> Result<Effects, Refusal> {
        let mut accesses: Vec<Access> = Vec::new();
        let mut exits = Vec::new();
        for &step in &flat.levels[0].steps {
            let has_stored = accesses.iter().any(|access| access.stored.is_some());
            match step {
                Step::Effect {
                    node,
                    original,
                    condition,
                } if walks.contains_key(&original) => {
                    let is_certain = graph.number(condition) == Some(1);
                    let proof = graph[original]
                        .proof
                        .expect("an access of an element has a proof");
                    let stored = graph[node].args.get(2).copied();
                    accesses.push(Access {
                        node,
                        walk: walks[&original].clone(),
                        stored,
                        condition: (stored.is_some() && !is_certain).then_some(condition),
                        position: accesses.len(),
                        is_unproved: !counted.shape.is_invariant(graph, proof),
                    });
                }
                Step::Effect { .. } if has_stored => return Err(CHECK_STAYS),
                Step::Effect {
                    node: guard,
                    condition,
                    ..
                } => {
                    let fails = graph.not(flat.block, graph[guard].args[0]);
                    exits.push(graph.binary(flat.block, BinOp::And, condition, fails));
                }
                Step::Leave(_) if has_stored => return Err("it may be left after a store"),
                Step::Leave(condition) => exits.push(condition),
                Step::Assume(_) | Step::Loop(_) => unreachable!("the loop is innermost"),
            }
        }
        // With no branch and no guard, the loop as written makes each access on each trip.
        if exits.is_empty() && counted.shape.blocks().len() == 1 {
            for access in &mut accesses {
                access.is_unproved = false;
            }
        }
        Ok(Effects { accesses, exits })
    }

    pub fn stores(&self) -> impl Iterator<Item = &Access> + Clone {
        self.accesses
            .iter()
            .filter(|access| access.stored.is_some())
    }

    /// The stores that together fill the gaps of a strided one, from the lowest up.
    pub fn channels_of(&self, store: &Access) -> Vec<&Access> {
        let mut channels: Vec<&Access> = self.stores().collect();
        channels.retain(|other| other.walk.ahead_of(&store.walk).is_some());
        channels.sort_by_key(|channel| channel.walk.start.constant);
        channels
    }

    /// Moves each strided store down to the last of its channels, with which it is made.
    pub fn gather_channels(&mut self) -> Result<(), Refusal> {
        let mut places = Vec::new();
        for access in &self.accesses {
            let stride = access.walk.stride.abs();
            if access.stored.is_none() || stride == 1 {
                places.push(access.position);
                continue;
            }
            let channels = self.channels_of(access);
            let offsets = channels
                .iter()
                .map(|channel| channel.walk.ahead_of(&channels[0].walk));
            if !offsets.eq((0..stride).map(Some)) {
                return Err("its stores leave gaps");
            }
            places.push(
                channels
                    .iter()
                    .map(|channel| channel.position)
                    .max()
                    .unwrap_or_default(),
            );
        }
        self.accesses.sort_by_key(|access| places[access.position]);
        Ok(())
    }

    /// How far the other loads of a strided one's record reach, below it and above it.
    pub fn neighbours_of(&self, load: &Access) -> [i64; 2] {
        let loads = self
            .accesses
            .iter()
            .filter(|access| access.stored.is_none());
        let offsets: Vec<i64> = loads
            .filter_map(|other| other.walk.ahead_of(&load.walk))
            .collect();
        let lowest = offsets.iter().copied().min().unwrap_or_default();
        let record = |offset: i64| (offset - lowest) / load.walk.stride.abs();
        let mut reach = [0, 0];
        for offset in offsets {
            if record(offset) == record(0) {
                reach = [reach[0].min(offset), reach[1].max(offset)];
            }
        }
        reach
    }
}

//! Whether a nest gains by vectors across a loop that is not innermost, and the shape of those.

use dex_format::ir::BinOp;
use dex_runtime::Basic;
use rustc_hash::FxHashSet;

use super::ahead::FIRST;
use super::describe::{Access, Address, Item, Nest};
use super::forms::Form;
use crate::passes::fast_loop::Refusal;
use crate::passes::widen::memory::least_strided_group;
use crate::ssa::{Graph, Math, Op, Ty, Val};

/// Elements that are further apart than this are loaded one by one.
const MAX_STRIDE: i64 = 4;
/// An inner loop with fewer trips spends much of its time starting and ending its own vector loop.
const SHORT_TRIPS: i64 = 40;
/// With this many, it matters little that the last strip is not full.
const LONG_TRIPS: i64 = 256;
/// How many addresses there are registers for, when each lane has its own.
const ADDRESS_REGISTERS: i64 = 8;
/// An inner loop with more operations has enough to do without more vectors in flight.
const SMALL_LOOP: usize = 20;
/// How many sums there are vector registers for, beside what is added to them.
const SUM_REGISTERS: i64 = 8;

pub const NO_GAIN: Refusal = "its inner loops gain more from vectors of their own";
const UNEVEN: Refusal = "an index or a row does not follow from the counters";

/// What is done to a nest.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Manner {
    /// The inner of its two loops goes outside, and is vectorised there.
    Interchanged,
    /// The same for a nest of three, with a few trips of its outermost loop jammed together.
    Tiled,
    /// Its outermost loop is vectorised.
    Whole,
    /// A kernel works out what its first inner loop will compute on the next few trips of the
    /// outermost. Those trips then run as written, but for that loop.
    Ahead,
}

/// How the lanes of a vector reach their elements.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Layout {
    Same,
    /// They are in one array, this far apart.
    Run(i64),
    Each,
}

pub struct Plan {
    pub manner: Manner,
    /// What the kernel does for each strip of trips.
    pub items: Vec<Item>,
    /// The levels whose trips it makes.
    pub levels: Vec<usize>,
    /// The values of the nest that it computes.
    pub needed: FxHashSet<Val>,
    /// Those that it leaves for the nest as written.
    pub results: Vec<Val>,
    /// The trips that go into one set of vectors.
    pub group: i64,
    /// How many groups make a strip. They go through the inner loops together, so that each has
    /// something to do while it waits for its sums.
    pub members: i64,
    /// How many trips of the outermost loop as written each group does together.
    pub jammed: i64,
    /// It does not pay for fewer inner trips than this in each lane.
    pub least_work: i64,
}

/// What keeps an innermost loop from running well as it is written.
struct Ailments {
    /// Each trip waits for the one before.
    waits: bool,
    /// How many of its accesses go down a column.
    crossings: usize,
    is_short: bool,
}

impl Nest<'_> {
    pub fn layout(&self, access: &Access) -> Layout {
        let most = if access.stored.is_some() {
            1
        } else {
            MAX_STRIDE
        };
        match self.stride(&access.address, self.across) {
            Some(0) => Layout::Same,
            Some(stride) if stride.abs() <= most => Layout::Run(stride),
            _ => Layout::Each,
        }
    }

    fn ailments(&self, graph: &Graph, level: usize) -> Ailments {
        let reorders = |op: Op| {
            matches!(
                op,
                Op::Binary(BinOp::Add | BinOp::Sub | BinOp::And | BinOp::Or | BinOp::Xor)
                    | Op::Math(Math::Min | Math::Max)
                    | Op::Select
            )
        };
        let mut carried = self.levels[level].carried.iter();
        let carries_chain = carried.any(|variable| {
            graph[variable.param].ty.is_float() || !reorders(graph[variable.next].op)
        });
        let accesses = self.own_accesses(level);
        let mut stores = accesses.clone().filter(|access| access.stored.is_some());
        let feeds_itself = stores.any(|store| {
            let mut others = accesses.clone();
            self.stays_put(&store.address, level)
                || others.any(|load| self.trails(load, store, level))
        });
        let crosses = |access: &&Access| {
            self.stride(&access.address, level)
                .is_none_or(|stride| stride.abs() > 2 * MAX_STRIDE)
        };
        Ailments {
            waits: carries_chain || feeds_itself,
            crossings: accesses.clone().filter(crosses).count(),
            is_short: self
                .extent(level)
                .usual_trips
                .is_some_and(|trips| trips < SHORT_TRIPS),
        }
    }

    /// Whether an access reaches what a store wrote a trip or two before.
    fn trails(&self, access: &Access, store: &Access, level: usize) -> bool {
        let (Some(index), Some(stored_at)) = (&access.address.index, &store.address.index) else {
            return false;
        };
        let (Some(ahead), Some(stride)) = (
            index.ahead_of(stored_at),
            self.stride(&store.address, level),
        ) else {
            return false;
        };
        access.address.array == store.address.array && (-2..0).contains(&(ahead * stride))
    }

    /// Whether the innermost loops among some levels are better run for several trips of the
    /// outermost at once.
    pub fn gains_by_lanes(&self, graph: &Graph, levels: &[usize]) -> bool {
        let mut any_gains = false;
        for &level in levels.iter().filter(|&&level| self.is_innermost(level)) {
            let ailments = self.ailments(graph, level);
            let moving = self
                .own_accesses(level)
                .filter(|access| !self.stays_put(&access.address, level));
            let mut scattered = moving.filter(|access| self.layout(access) == Layout::Each);
            let count = scattered.clone().count();
            // Putting a narrow integer in a lane takes longer than all that a scalar trip does.
            if scattered.any(|access| access.address.place.ty.shift() < 2) {
                return false;
            }
            let straightens = ailments.crossings > 0 && count <= ailments.crossings;
            let gains = ailments.waits || straightens || (ailments.is_short && count == 0);
            if !gains && count > 0 {
                return false;
            }
            any_gains |= gains;
        }
        any_gains
    }
}

impl Plan {
    /// For a kernel that does whole trips of a nest, which is reshaped to suit.
    pub fn whole(
        graph: &mut Graph,
        nest: &mut Nest,
        manner: Manner,
        width: i64,
    ) -> Result<Plan, Refusal> {
        let levels = nest.subtree(0);
        let lanes = match manner {
            Manner::Interchanged => vec![FIRST],
            Manner::Tiled => nest.lanes_of_tiles(graph)?,
            _ if nest.gains_by_lanes(graph, &levels[1..]) => vec![0],
            _ => return Err(NO_GAIN),
        };
        if manner != Manner::Whole {
            nest.move_outside(&lanes);
        }
        if !nest.levels[0].carried.is_empty() {
            return Err("its outer loop carries a value from trip to trip");
        }
        if nest.levels.iter().any(|level| level.stores_fields) {
            return Err("it stores to a field");
        }
        if !levels[1..]
            .iter()
            .all(|&level| nest.extent(level).span.is_fixed())
        {
            return Err("an inner loop changes its length");
        }
        nest.keep_elements_in_registers(graph, nest.across);
        let stores = nest
            .accesses(nest.across)
            .flat_map(|access| [access.stored, access.condition]);
        let needed = nest.sources(graph, stores.flatten().collect());
        if manner == Manner::Tiled {
            nest.check_tiles(&lanes, &needed)?;
        }
        let plan = Plan {
            manner,
            items: nest.levels[nest.across].items.clone(),
            levels: [&nest.subtree(nest.across), &lanes[1..]].concat(),
            needed,
            results: Vec::new(),
            group: 0,
            members: 0,
            jammed: 1,
            least_work: 3,
        };
        plan.with_strips(graph, nest, width)
    }

    /// For a kernel that looks ahead. `wanted` are the next values of the inner loop's variables
    /// that the nest as written cannot work out for itself. Those of its elements are added after
    /// them.
    pub fn ahead(
        graph: &mut Graph,
        nest: &mut Nest,
        wanted: Vec<Val>,
        width: i64,
    ) -> Result<Plan, Refusal> {
        let levels = nest.subtree(FIRST);
        let mut innermost = levels.iter().filter(|&&level| nest.is_innermost(level));
        let is_ailing = innermost.any(|&level| {
            let ailments = nest.ailments(graph, level);
            ailments.waits || ailments.crossings > 0
        });
        if !is_ailing || !nest.gains_by_lanes(graph, &levels) {
            return Err(NO_GAIN);
        }
        if !levels[1..]
            .iter()
            .all(|&level| nest.extent(level).span.is_fixed())
        {
            return Err("an inner loop changes its length");
        }
        nest.keep_elements_in_registers(graph, 0);
        let stores_fields = levels.iter().any(|&level| nest.levels[level].stores_fields);
        if stores_fields || nest.accesses(FIRST).any(|access| access.stored.is_some()) {
            return Err("its first inner loop does more than sum");
        }
        let mut results = wanted;
        let cells = nest.levels[FIRST]
            .carried
            .iter()
            .filter(|variable| nest.cells.contains_key(&variable.param));
        results.extend(cells.map(|cell| cell.next));
        if results.is_empty() {
            return Err(NO_GAIN);
        }
        nest.look_past_stores(FIRST, |nest, load| {
            nest.sources(graph, results.clone()).contains(&load)
        });
        let needed = nest.sources(graph, results.clone());
        if nest.levels[0]
            .carried
            .iter()
            .any(|variable| needed.contains(&variable.param))
        {
            return Err("its inner loop goes on from where it was on the trip before");
        }
        let mut items = Vec::new();
        for item in &nest.levels[0].items {
            match item {
                Item::Access(access) if access.stored.is_some() => {}
                _ => items.push(item.clone()),
            }
            if let Item::Loop(_) = item {
                break;
            }
        }
        let plan = Plan {
            manner: Manner::Ahead,
            items,
            levels: [&[0], &levels[..]].concat(),
            needed,
            results,
            group: 0,
            members: 0,
            jammed: 1,
            least_work: 16,
        };
        plan.with_strips(graph, nest, width)
    }

    pub fn is_needed(&self, access: &Access) -> bool {
        access.stored.is_some() || self.needed.contains(&access.node)
    }

    /// Those that the kernel makes in its inner loops.
    pub fn inner_accesses<'a>(&'a self, nest: &'a Nest) -> impl Iterator<Item = &'a Access> {
        let all = self.levels[1..]
            .iter()
            .flat_map(|&level| nest.own_accesses(level));
        all.filter(|access| self.is_needed(access))
    }

    /// All that the kernel makes.
    pub fn accesses<'a>(&'a self, nest: &'a Nest) -> impl Iterator<Item = &'a Access> {
        let outer = self.items.iter().filter_map(|item| match item {
            Item::Access(access) if self.is_needed(access) => Some(access),
            _ => None,
        });
        outer.chain(self.inner_accesses(nest))
    }

    /// Chooses the size of a group and of a strip.
    fn with_strips(mut self, graph: &Graph, nest: &Nest, width: i64) -> Result<Plan, Refusal> {
        let lanes = |lane: Basic| width >> lane.shift();
        let mut least_group = 2;
        for access in self.accesses(nest) {
            let Address {
                place,
                array: Some(_),
                index: Some(_),
            } = access.address
            else {
                return Err(UNEVEN);
            };
            match (nest.layout(access), access.condition) {
                (Layout::Same, _) if access.stored.is_some() => {
                    return Err("every trip stores to the same elements");
                }
                (Layout::Run(1), Some(_)) if place.ty.shift() >= 2 => {
                    least_group = least_group.max(lanes(place.ty))
                }
                (_, Some(_)) => {
                    return Err(
                        "only some trips store, and no instruction stores only those lanes",
                    );
                }
                (Layout::Run(..=-1 | 2..), None) => {
                    least_group = least_group.max(least_strided_group(place.ty))
                }
                _ => {}
            }
        }
        let is_wide = |&value: &Val| matches!(graph[value].ty, Ty::Long | Ty::Double);
        let widest = if self.needed.iter().any(is_wide) {
            Basic::Long
        } else {
            Basic::Int
        };
        let streams = self.separate_streams(nest);
        let (group, strip) = match streams {
            0 => (
                lanes(widest),
                lanes(widest) * self.vectors_in_flight(graph, nest),
            ),
            2 => (ADDRESS_REGISTERS / 4, ADDRESS_REGISTERS / 2),
            _ => (lanes(widest).min(ADDRESS_REGISTERS / 2), ADDRESS_REGISTERS),
        };
        self.group = group.max(least_group);
        self.members = (strip / self.group).max(2);
        if self.manner == Manner::Tiled {
            self.members = 2;
            let vectors = (self.group / lanes(widest)).max(1);
            let sums = self.members * vectors * self.most_carried(nest).max(1);
            self.jammed = if 4 * sums <= SUM_REGISTERS { 4 } else { 2 };
        }
        if streams > 0 {
            self.least_work = self.least_work.max(8);
        }
        if self.manner != Manner::Interchanged
            && self
                .usual_work(nest)
                .is_some_and(|work| work < self.least_work)
        {
            return Err("the profile says that its inner loops are short");
        }
        Ok(self)
    }

    /// How many addresses each lane has to itself in the inner loops.
    fn separate_streams(&self, nest: &Nest) -> usize {
        let mut streams: Vec<&Address> = Vec::new();
        for access in self
            .inner_accesses(nest)
            .filter(|access| nest.layout(access) == Layout::Each)
        {
            let is_near = |other: &&Address| {
                let indices = access.address.index.as_ref().zip(other.index.as_ref());
                let distance = indices.and_then(|(own, other)| Form::ahead_of(own, other));
                other.array == access.address.array && distance.is_some()
            };
            if !streams.iter().any(is_near) {
                streams.push(&access.address);
            }
        }
        streams.len()
    }

    /// The most variables that one of its loops carries.
    fn most_carried(&self, nest: &Nest) -> i64 {
        let carried = |&level: &usize| {
            let variables = nest.levels[level].carried.iter();
            variables
                .filter(|variable| self.needed.contains(&variable.param))
                .count()
        };
        self.levels.iter().map(carried).max().unwrap_or_default() as i64
    }

    fn vectors_in_flight(&self, graph: &Graph, nest: &Nest) -> i64 {
        let computes = |&&value: &&Val| !matches!(graph[value].op, Op::Param | Op::Hold);
        let is_small = self.needed.iter().filter(computes).count() <= SMALL_LOOP;
        match self.most_carried(nest) {
            1 if is_small && self.has_room_for_wide_strips(nest) => 6,
            ..=2 if is_small => 4,
            _ => 2,
        }
    }

    /// Whether the lanes are many, and each vector needs at most one register for addresses.
    fn has_room_for_wide_strips(&self, nest: &Nest) -> bool {
        if self.manner != Manner::Interchanged {
            return false;
        }
        let is_stream = |access: &&Access| {
            nest.layout(access) != Layout::Same && !nest.stays_put(&access.address, 0)
        };
        let trips = nest.extent(nest.across).usual_trips;
        trips.is_some_and(|trips| trips >= LONG_TRIPS)
            && self.inner_accesses(nest).filter(is_stream).count() <= 1
    }

    /// The product of the usual trips of the inner loops as written. One trip of the outermost
    /// makes no more.
    pub fn usual_work(&self, nest: &Nest) -> Option<i64> {
        let mut work: i64 = 1;
        for &level in self.levels.iter().filter(|&&level| level > 0) {
            work = work.saturating_mul(nest.extent(level).usual_trips?);
        }
        Some(work)
    }
}

//! How wide a vector loop is, and how many trips each of its stages does.

use dex_runtime::Basic;

use super::{Body, Refusal};
use crate::kernel;
use crate::passes::widen::memory::least_strided_group;
use crate::passes::widen::own_lane;
use crate::ssa::{Graph, Op, Ty};

/// A loop that usually covers this many bytes repays a call, and steps that align its stores.
const LONG_BYTES: i64 = 256;
/// A loop with up to this many operations does four vectors of its widest type at a time, and a
/// larger one two.
const SMALL_LOOP: usize = 20;
/// A loop with up to this many operations takes about a cycle for each trip as it is.
const TINY_LOOP: usize = 3;
/// Fewer trips repay neither the tests before a vector loop nor the call of a kernel.
const LEAST_TRIPS: i64 = 8;

/// All of these count trips, and are powers of two.
pub struct Schedule {
    /// The bytes in a vector.
    pub width: i64,
    /// What one round of the main loop does. Then half as many are done if they are left, and so
    /// on.
    pub round: i64,
    /// The most for which one access is made before the next.
    pub group: i64,
    /// What the last stage does.
    pub least: i64,
    /// The vector loop is skipped if there are fewer than this.
    pub threshold: i64,
    /// Whether the main loop is preceded by stages that align its first store.
    pub aligns: bool,
    /// The narrowest lanes that it loads or stores.
    pub narrowest: Basic,
}

impl Schedule {
    /// `trips` is how many the loop usually makes, if that is known.
    pub fn new(
        graph: &Graph,
        body: &Body,
        trips: Option<i64>,
        may_be_wide: bool,
    ) -> Result<Schedule, Refusal> {
        let trips = trips.map_or(i64::from(i32::MAX), |trips| trips * body.scale);
        let [narrowest, widest] = extreme_lanes(graph, body);
        let has_exits = !body.effects.exits.is_empty();
        // The loop as written goes through the last group again, to find the trip that leaves.
        let long_bytes = if has_exits {
            2 * LONG_BYTES
        } else {
            LONG_BYTES
        };
        let is_long = trips << widest.shift() >= long_bytes;
        let width = if is_long && may_be_wide {
            kernel::WIDTH
        } else {
            16
        };
        let lanes = |lane: Basic| width >> lane.shift();

        let operations = body
            .needed
            .iter()
            .filter(|&&node| graph[node].op != Op::Param)
            .count();
        if operations <= TINY_LOOP && only_reads_far_apart(body) {
            return Err("gathering its elements would take longer than all that it does");
        }
        let is_small = operations <= SMALL_LOOP && !body.is_strided();
        let floor = least_group(graph, body, width)?;
        let mut round = lanes(widest) * if is_small { 4 } else { 2 };
        if has_exits {
            round = lanes(narrowest).max(4);
        }
        while !has_exits && round > 4 && 2 * round > trips && round != trips {
            round /= 2;
        }
        round = round.max(floor);
        if trips < round.max(LEAST_TRIPS) || (has_exits && trips < 2 * round) {
            return Err("the profile says that it is short");
        }
        // Separate accumulators keep one group of a reduction from waiting for the one before.
        let is_map = body.reductions.is_empty() && !has_exits;
        let group = if is_map {
            lanes(narrowest).clamp(floor.min(round), round)
        } else {
            round
        };
        let least = match (has_exits, is_long && is_small) {
            (true, _) => round,
            (false, true) => floor,
            (false, false) => lanes(widest).clamp(floor.min(round), round),
        };
        let first_store = body.effects.stores().next();
        let is_rising = first_store.is_some_and(|store| store.walk.stride == 1);
        let aligns = is_map && is_rising && least == 1 && round >= lanes(narrowest);
        let mut threshold = least;
        if aligns {
            threshold = lanes(narrowest);
        }
        if width == kernel::WIDTH {
            threshold = threshold.max(LEAST_TRIPS);
        }
        Ok(Schedule {
            width,
            round,
            group,
            least,
            threshold,
            aligns,
            narrowest,
        })
    }
}

/// Whether its one access is a load of wide elements, most of which it passes over.
fn only_reads_far_apart(body: &Body) -> bool {
    let [only] = &body.effects.accesses[..] else {
        return false;
    };
    only.walk.place.ty.shift() >= 2 && only.walk.stride.abs() > 2
}

/// The narrowest and the widest lanes. An `int` that is only computed does not count, since that is
/// often done in narrower lanes.
fn extreme_lanes(graph: &Graph, body: &Body) -> [Basic; 2] {
    let moving = body
        .effects
        .accesses
        .iter()
        .filter(|access| access.walk.stride != 0);
    let mut lanes: Vec<Basic> = moving.map(|access| access.walk.place.ty).collect();
    let narrowest = lanes
        .iter()
        .copied()
        .min_by_key(|lane| lane.shift())
        .unwrap_or(Basic::Int);
    lanes.extend(
        body.reductions
            .iter()
            .map(|reduction| reduction.lane(graph)),
    );
    for &node in &body.needed {
        if matches!(graph[node].ty, Ty::Long | Ty::Float | Ty::Double) {
            lanes.push(own_lane(graph[node].ty));
        }
    }
    let widest = lanes.into_iter().max_by_key(|lane| lane.shift());
    [narrowest, widest.unwrap_or(narrowest)]
}

/// The fewest trips that can be done at a time.
fn least_group(graph: &Graph, body: &Body, width: i64) -> Result<i64, Refusal> {
    let mut least = body.scale;
    for reduction in &body.reductions {
        least = least.max(width >> reduction.lane(graph).shift());
    }
    for access in &body.effects.accesses {
        let element = access.walk.place.ty;
        let stride = access.walk.stride * body.order;
        if access.condition.is_some() {
            if stride != 1 || element.shift() < 2 {
                return Err("only some trips store, and no instruction stores only those lanes");
            }
            least = least.max(width >> element.shift());
        } else if !matches!(stride, 0 | 1) {
            least = least.max(least_strided_group(element));
        }
    }
    Ok(least)
}

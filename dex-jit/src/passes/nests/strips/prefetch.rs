//! Prefetches for a strip that goes down a long column.
//!
//! Each trip then reads a line or two of another row, which the processor does not foresee.

use dex_format::ir::BinOp;

use super::{OpenLoop, Strips};
use crate::kernel;
use crate::passes::fast_loop::Refusal;
use crate::passes::nests::describe::Access;
use crate::passes::nests::plan::Layout;
use crate::ssa::{Op, Place, Ty};

/// A strip of a column with this many rows does not stay in the first level of the cache.
const LONG_COLUMN: i64 = 256;
/// How many trips ahead a row is asked for.
const DISTANCE: i64 = 12;
const CACHE_LINE: i64 = 64;

impl Strips<'_> {
    /// The level must be the last that is open.
    pub(super) fn prefetch_columns(&mut self, level: usize) -> Result<(), Refusal> {
        let nest = self.nest;
        let extent = nest.levels[level].extent.as_ref();
        let trips = extent.and_then(|extent| extent.usual_trips);
        let is_long = trips.is_some_and(|trips| trips >= LONG_COLUMN);
        if self.widener.width != kernel::WIDTH || !is_long || !nest.is_innermost(level) {
            return Ok(());
        }
        let plan = self.plan;
        let goes_down = |access: &&Access| {
            let stride = nest.stride(&access.address, level);
            plan.is_needed(access)
                && nest.layout(access) == Layout::Run(1)
                && stride.is_none_or(|stride| stride.abs() >= CACHE_LINE)
        };
        let current = self.open.pop().expect("the level is open");
        let later = self.some_trips_after(&current);
        self.open.push(later);
        self.widener.member = 0;
        for access in nest.own_accesses(level).filter(goes_down) {
            self.prefetch_strip(access)?;
        }
        self.open.pop();
        self.open.push(current);
        Ok(())
    }

    /// It stops at the last trip, since the list of rows ends there.
    fn some_trips_after(&mut self, current: &OpenLoop) -> OpenLoop {
        let level = current.level;
        let last = self.plus(self.walks.trips[level], -1);
        let ahead = self.plus(current.trip, DISTANCE);
        let trip = self.widener.graph.min(self.widener.body, ahead, last);
        let leaps = self.walks.leaps[level].clone().into_iter();
        OpenLoop {
            level,
            trip,
            totals: leaps
                .map(|leap| self.binary(BinOp::Mul, trip, leap))
                .collect(),
        }
    }

    /// A strip starts anywhere in a line, so its last byte is asked for too.
    fn prefetch_strip(&mut self, access: &Access) -> Result<(), Refusal> {
        let element = self.element(access, 0)?;
        let place = access.address.place;
        let bytes = (self.plan.group * self.plan.members) << place.ty.shift();
        for further in (0..bytes).step_by(CACHE_LINE as usize).chain([bytes - 1]) {
            let offset = place.offset + further as i32;
            let prefetch = Op::Prefetch(Place { offset, ..place });
            self.widener
                .graph
                .push(self.widener.body, prefetch, Ty::Void, &element);
        }
        Ok(())
    }
}

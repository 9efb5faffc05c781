//! Which nests of three loops are cut into tiles.
//!
//! ```text
//! loop i:                               loop j by 8:
//!     loop j:                               loop i by 4, within the tile:
//!         s = 0                     =>          s[0..4][0..8] = 0
//!         loop k:                               loop k:
//!             s += a[i][k] * b[k][j]                s[0..4][0..8] += a[i..i+4][k] * b[k][j..j+8]
//!         c[i][j] = s                           c[i..i+4][j..j+8] = s[0..4][0..8]
//! ```
//!
//! A tile is a chunk of the outermost loop. It pays where every trip of that loop reads the same
//! elements, as of `b` here. A strip of those then stays in the cache for the whole tile, and each
//! vector of them is loaded once for several trips, which are *jammed* together.

use rustc_hash::FxHashSet;

use super::describe::{Access, Nest};
use super::plan::Layout;
use crate::passes::fast_loop::Refusal;
use crate::ssa::{Graph, Val};

const NOTHING_SHARED: Refusal = "its outermost trips do not sum over the same elements";

impl Nest<'_> {
    pub fn is_innermost(&self, level: usize) -> bool {
        self.children(level).next().is_none()
    }

    /// The loops whose trips are to be the lanes: the innermost ones if they store side by side,
    /// and otherwise those just inside the outermost.
    pub fn lanes_of_tiles(&self, graph: &Graph) -> Result<Vec<usize>, Refusal> {
        let inner = self.subtree(0).split_off(1);
        let mut lanes = inner.clone();
        lanes.retain(|&level| self.is_innermost(level));
        if !lanes.iter().all(|&level| self.stores_side_by_side(level)) {
            lanes = self.children(0).collect();
            let below = lanes
                .iter()
                .flat_map(|&level| self.subtree(level).split_off(1));
            let by_columns = Nest {
                across: lanes[0],
                ..self.clone()
            };
            if !by_columns.gains_by_lanes(graph, &below.collect::<Vec<usize>>()) {
                return Err(super::plan::NO_GAIN);
            }
        }
        if lanes
            .iter()
            .any(|&level| !self.levels[level].carried.is_empty())
        {
            return Err("a value is carried along its rows");
        }
        if !lanes[1..]
            .iter()
            .all(|&level| self.can_fuse(lanes[0], level))
        {
            return Err("its loops along a row differ in length");
        }
        Ok(lanes)
    }

    fn stores_side_by_side(&self, level: usize) -> bool {
        let mut stores = self
            .own_accesses(level)
            .filter(|access| access.stored.is_some());
        stores.clone().next().is_some()
            && stores.all(|store| self.stride(&store.address, level) == Some(1))
    }

    /// Whether the trips of one loop can stand for those of another.
    fn can_fuse(&self, kept: usize, other: usize) -> bool {
        let [kept_extent, extent] = [kept, other].map(|level| self.extent(level));
        let selects_rows = self.forms.row_sets.iter().any(|set| set.moves_with(other));
        kept_extent.span == extent.span && kept_extent.pace == extent.pace && !selects_rows
    }

    /// Requires, once the lanes are outside and elements are in registers, that tiles are possible
    /// and that they pay.
    pub fn check_tiles(&self, lanes: &[usize], needed: &FxHashSet<Val>) -> Result<(), Refusal> {
        let mut results = self.flat.results.iter();
        if results.any(|(result, level)| needed.contains(result) && lanes.contains(level)) {
            return Err("it uses what a row's last trip has left");
        }
        let mut is_any_shared = false;
        for level in self.subtree(0) {
            if !self.is_innermost(level) {
                continue;
            }
            if level == 0
                || self
                    .own_accesses(level)
                    .any(|access| access.stored.is_some())
            {
                return Err("its innermost loops do more than sum");
            }
            let is_shared = |load: &Access| {
                self.layout(load) != Layout::Same
                    && self.stride(&load.address, 0) == Some(0)
                    && !self.stays_put(&load.address, level)
            };
            is_any_shared |= self.own_accesses(level).any(is_shared);
        }
        if is_any_shared {
            Ok(())
        } else {
            Err(NOTHING_SHARED)
        }
    }
}

//! The tests that no two lanes of a strip reach one element, unless both only load it.
//!
//! The lanes can then go in any order. Two accesses are apart if their indices are, whatever their
//! arrays; that costs a few instructions, and is tried first. They are also apart if their arrays
//! are, which for rows takes a look at each. Every index here has been found to be within its
//! array, so none has wrapped.

use cranelift_codegen::ir::condcodes::IntCC;
use dex_format::ir::BinOp;

use super::describe::{Address, Nest};
use super::forms::{Array, Form};
use super::inspect::{Inspector, Interval};
use crate::analysis::polynomial::Polynomial;
use crate::passes::fast_loop::Refusal;
use crate::ssa::{Check, Edge, Math, Op, Routine, RowTask, Ty, Val};

const MAX_PAIRS: usize = 96;
/// Indices that differ by no more than this, and move by one, are taken to meet.
const NEAR: i64 = 4;

const DEPENDS: Refusal = "a trip of its outer loop uses an element that another writes";
const UNKNOWN_ARRAY: Refusal = "it cannot tell which array a store is to";

pub struct Dependences<'a, 'b> {
    pub inspector: &'a mut Inspector<'b>,
    pub nest: &'a Nest<'a>,
    /// How many lanes may be out of order with each other, as a `long`.
    pub window: Val,
}

/// The accesses of some arrays that may reach the same elements.
struct Conflict<'a> {
    arrays: [Array; 2],
    pairs: Vec<[&'a Address; 2]>,
}

fn add_pair<'a>(
    conflicts: &mut Vec<Conflict<'a>>,
    [a, b]: [&'a Address; 2],
) -> Result<(), Refusal> {
    let arrays = [a.array.ok_or(UNKNOWN_ARRAY)?, b.array.ok_or(UNKNOWN_ARRAY)?];
    for conflict in conflicts.iter_mut() {
        if conflict.pairs.contains(&[a, b]) || conflict.pairs.contains(&[b, a]) {
            return Ok(());
        }
        if conflict.arrays == arrays || conflict.arrays == [arrays[1], arrays[0]] {
            conflict.pairs.push(if conflict.arrays == arrays {
                [a, b]
            } else {
                [b, a]
            });
            return Ok(());
        }
    }
    conflicts.push(Conflict {
        arrays,
        pairs: vec![[a, b]],
    });
    Ok(())
}

fn indices([a, b]: [&Address; 2]) -> Option<[&Form; 2]> {
    Some([a.index.as_ref()?, b.index.as_ref()?])
}

impl Dependences<'_, '_> {
    /// Requires that no lane's stores reach what another's `accesses` do.
    pub fn require_independent_lanes(
        &mut self,
        stores: &[&Address],
        accesses: &[&Address],
    ) -> Result<(), Refusal> {
        let mut conflicts = Vec::new();
        for &store in stores {
            for &other in accesses {
                let pair = [store, other];
                if store.place.alias != other.place.alias || self.have_own_columns(pair) {
                    continue;
                }
                if self.surely_meet(pair) {
                    return Err(DEPENDS);
                }
                add_pair(&mut conflicts, pair)?;
            }
        }
        if conflicts
            .iter()
            .map(|conflict| conflict.pairs.len())
            .sum::<usize>()
            > MAX_PAIRS
        {
            return Err("too many of its accesses may overlap");
        }
        for conflict in conflicts {
            let by_indices = if conflict.arrays[0] == conflict.arrays[1] {
                self.all(&conflict, Self::are_apart_across_lanes)
            } else {
                self.are_hulls_apart(&conflict)
            };
            self.require_either(by_indices, conflict.arrays, true)?;
        }
        Ok(())
    }

    /// Requires that the two accesses of each pair reach different elements within any one lane.
    pub fn require_apart_within_lanes(&mut self, pairs: &[[Address; 2]]) -> Result<(), Refusal> {
        let mut conflicts = Vec::new();
        for [a, b] in pairs {
            if a == b {
                return Err(DEPENDS);
            }
            add_pair(&mut conflicts, [a, b])?;
        }
        for conflict in conflicts {
            let by_indices = self.all(&conflict, Self::are_apart_within_lane);
            self.require_either(by_indices, conflict.arrays, false)?;
        }
        Ok(())
    }

    /// Whether each lane has a few adjacent indices to itself, on every trip of the inner loops.
    fn have_own_columns(&self, pair: [&Address; 2]) -> bool {
        let across = self.nest.across;
        let Some([a, b]) = indices(pair) else {
            return false;
        };
        let (Some(distance), Some(stride)) = (a.ahead_of(b), a.strides[across].as_constant())
        else {
            return false;
        };
        a.levels().eq([across]) && distance.abs() < stride.abs()
    }

    /// Whether two lanes are all but certain to meet. A test would only waste time then.
    fn surely_meet(&self, pair: [&Address; 2]) -> bool {
        let across = self.nest.across;
        let Some([a, b]) = indices(pair).filter(|[a, b]| a.strides == b.strides) else {
            return false;
        };
        let walks = a.levels().any(|level| {
            level != across && a.strides[level].without_sign().as_constant() == Some(1)
        });
        let meet_at = |lanes: i32| {
            let distance = a
                .base
                .minus(&b.base)
                .plus_times(&a.strides[across], lanes)
                .as_constant();
            distance.is_some_and(|distance| distance == 0 || (walks && distance.abs() <= NEAR))
        };
        match (pair[0].array, pair[1].array) {
            (Some(one), Some(other)) if one == other && !self.nest.row_moves(pair[0], across) => {
                [-2, -1, 1, 2].into_iter().any(meet_at)
            }
            (Some(Array::Row(one)), Some(Array::Row(other))) if one != other => {
                let [one, other] = [one, other].map(|set| &self.nest.forms.row_sets[set]);
                let mut paths = one.path.iter().zip(&other.path);
                let are_neighbours = paths.all(|(own, other)| match own.ahead_of(other) {
                    Some(rows) => rows == 0 || (own.moves_with(across) && rows.abs() <= NEAR),
                    None => false,
                });
                one.root == other.root && are_neighbours && meet_at(0)
            }
            _ => false,
        }
    }

    fn all(&mut self, conflict: &Conflict, test: fn(&mut Self, [&Form; 2]) -> Val) -> Val {
        let mut all = self.inspector.graph.truth(true);
        for &pair in &conflict.pairs {
            let Some(forms) = indices(pair) else {
                return self.inspector.graph.truth(false);
            };
            let holds = test(self, forms);
            all = self.inspector.binary(BinOp::And, all, holds);
        }
        all
    }

    fn hull(&mut self, a: Interval, b: Interval) -> Interval {
        let block = self.inspector.block;
        Interval {
            low: self.inspector.graph.min(block, a.low, b.low),
            high: self.inspector.graph.max(block, a.high, b.high),
        }
    }

    fn are_disjoint(&mut self, a: Interval, b: Interval) -> Val {
        let is_below = self.inspector.is_less(a.high, b.low);
        let is_above = self.inspector.is_less(b.high, a.low);
        self.inspector.binary(BinOp::Or, is_below, is_above)
    }

    /// One test for all the pairs, since different values are seldom the same array.
    fn are_hulls_apart(&mut self, conflict: &Conflict) -> Val {
        let mut hulls: Option<[Interval; 2]> = None;
        for &pair in &conflict.pairs {
            let Some(forms) = indices(pair) else {
                return self.inspector.graph.truth(false);
            };
            let [a, b] = forms.map(|form| self.inspector.interval(form));
            hulls = Some(match hulls {
                Some([left, right]) => [self.hull(left, a), self.hull(right, b)],
                None => [a, b],
            });
        }
        let [left, right] = hulls.expect("a conflict has a pair");
        self.are_disjoint(left, right)
    }

    fn are_apart_across_lanes(&mut self, [a, b]: [&Form; 2]) -> Val {
        let across = self.nest.across;
        let [whole_a, whole_b] = [a, b].map(|form| self.inspector.interval(form));
        let mut are_apart = self.are_disjoint(whole_a, whole_b);
        if a.strides[across] == b.strides[across] && a.moves_with(across) {
            let as_rows = self.have_own_stretches([a, b]);
            are_apart = self.inspector.binary(BinOp::Or, are_apart, as_rows);
            if let Some(as_columns) = self.have_own_residues([a, b]) {
                are_apart = self.inspector.binary(BinOp::Or, are_apart, as_columns);
            }
        }
        are_apart
    }

    /// The condition that all which one lane reaches is shorter than the step to the next, as where
    /// lanes are the rows of a flat matrix.
    fn have_own_stretches(&mut self, forms: [&Form; 2]) -> Val {
        let across = self.nest.across;
        let [a, b] = forms.map(|form| self.inspector.interval_holding(form, Some(across)));
        let Interval { low, high } = self.hull(a, b);
        let inspector = &mut *self.inspector;
        let length = inspector.binary(BinOp::Sub, high, low);
        let stride = inspector.value(&forms[0].strides[across]);
        let step = inspector
            .graph
            .pure(inspector.block, Op::Math(Math::Abs), Ty::Long, &[stride]);
        inspector.is_less(length, step)
    }

    /// The condition that both move only by whole rows of a flat matrix, from the same column, and
    /// that a row has room for the lanes side by side.
    fn have_own_residues(&mut self, [a, b]: [&Form; 2]) -> Option<Val> {
        let across = self.nest.across;
        let pace = a.strides[across].as_constant()?.abs();
        let inner = [a, b].into_iter().flat_map(|form| {
            let levels = form.levels().filter(|&level| level != across);
            levels.map(|level| form.strides[level].without_sign())
        });
        let rows: Vec<Polynomial> = inner.collect();
        let row = rows
            .first()
            .filter(|&first| rows.iter().all(|other| other == first))?;

        let inspector = &mut *self.inspector;
        let block = inspector.block;
        let row = row.build(inspector.graph, block);
        let wide_row = inspector.graph.resize(block, row, Ty::Long);
        let side_by_side = inspector
            .graph
            .binary_const(block, BinOp::Mul, self.window, pace);
        let has_room =
            inspector
                .graph
                .test(block, IntCC::SignedLessThanOrEqual, side_by_side, wide_row);
        let distance = a.base.minus(&b.base).build(inspector.graph, block);
        if inspector.graph.number(distance) == Some(0) {
            return Some(has_room);
        }
        let one = inspector.graph.int(1);
        let divisor = inspector.graph.max(block, row, one);
        let proof = inspector.graph.vouch(block, Check::Divisor);
        let columns = inspector
            .graph
            .divide(block, BinOp::Rem, [distance, divisor], proof);
        let is_same_column = inspector.graph.test_const(block, IntCC::Equal, columns, 0);
        Some(inspector.binary(BinOp::And, has_room, is_same_column))
    }

    /// The condition that the difference of two indices, in one lane, is never zero.
    fn are_apart_within_lane(&mut self, forms: [&Form; 2]) -> Val {
        let across = self.nest.across;
        let inspector = &mut *self.inspector;
        let [a, b] = forms.map(|form| inspector.interval_holding(form, Some(across)));
        let [stride_a, stride_b] = forms.map(|form| inspector.value(&form.strides[across]));
        let drift = inspector.binary(BinOp::Sub, stride_a, stride_b);
        let drifted = inspector.stretch(a, drift, across);
        self.are_disjoint(drifted, b)
    }

    /// Requires that some indices are apart, or else that their arrays are. With one set of rows,
    /// that can be so only `across_lanes`.
    fn require_either(
        &mut self,
        by_indices: Val,
        arrays: [Array; 2],
        across_lanes: bool,
    ) -> Result<(), Refusal> {
        let inspector = &mut *self.inspector;
        let mut number = |set: usize| inspector.graph.long(set as i64);
        let (task, args) = match arrays {
            [Array::Whole(one), Array::Whole(other)] => {
                let differ = inspector
                    .graph
                    .test(inspector.block, IntCC::NotEqual, one, other);
                let either = inspector.binary(BinOp::Or, differ, by_indices);
                return inspector.require(either);
            }
            [Array::Row(set), Array::Whole(array)] | [Array::Whole(array), Array::Row(set)] => {
                (RowTask::Exclude, vec![number(set), array])
            }
            [Array::Row(one), Array::Row(other)] if one != other => {
                (RowTask::AreDisjoint, vec![number(one), number(other)])
            }
            [Array::Row(set), _] if across_lanes && has_row_for_each_lane(self.nest, set) => {
                (RowTask::AreDistinct, vec![number(set)])
            }
            _ => return inspector.require(by_indices),
        };
        let ask = inspector.new_block();
        let rest = inspector.new_block();
        let graph = &mut *inspector.graph;
        graph.branch(
            inspector.block,
            by_indices,
            Edge::new(rest, &[], 0.5),
            Edge::new(ask, &[], 0.5),
        );
        let answer = graph.push(ask, Op::Routine(Routine::Rows(task)), Ty::Int, &args);
        let are_apart = graph.test_const(ask, IntCC::NotEqual, answer, 0);
        graph.branch(
            ask,
            are_apart,
            Edge::new(rest, &[], 0.98),
            Edge::new(inspector.failure, &[], 0.02),
        );
        inspector.block = rest;
        Ok(())
    }
}

/// Whether each lane takes one row of a set, from a place in its list that no other does.
fn has_row_for_each_lane(nest: &Nest, set: usize) -> bool {
    let path = &nest.forms.row_sets[set].path;
    let only_lanes_move = path
        .iter()
        .all(|index| index.levels().all(|level| level == nest.across));
    let steps_surely = |index: &Form| {
        index.strides[nest.across]
            .as_constant()
            .is_some_and(|step| step != 0)
    };
    only_lanes_move && path.iter().any(steps_surely)
}

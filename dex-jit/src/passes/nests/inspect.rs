//! The code that tests a chunk of trips before a kernel does them: that no check in it would fail.
//!
//! Each form is bounded by its values at the ends of every loop, in 64 bits. Those are equal to the
//! real ones modulo 2 to the 32. So if they are all within an array, or within what an `int` holds,
//! they are the real ones, and wrapping has made no difference.

use cranelift_codegen::ir::condcodes::{CondCode, IntCC};
use dex_format::ir::BinOp;
use rustc_hash::{FxHashMap, FxHashSet};

use super::describe::{Address, Nest};
use super::forms::{Array, Form, MAX_PATH};
use crate::analysis::polynomial::Polynomial;
use crate::passes::fast_loop::Refusal;
use crate::ssa::{Blk, Edge, Graph, Op, Routine, RowTask, Ty, Val};

/// No inner loop of a kernel has a greater span, so no product of a stride and a count overflows.
const MAX_SPAN: i64 = (1 << 20) - 1;
/// A value that is no further from zero can have any span added to it.
const SAFE_VALUE: i64 = 1 << 29;

const CHECK_STAYS: Refusal = "it has a check or a branch that the counters do not decide";

/// The least and the greatest that a form is, as `long`s.
#[derive(Clone, Copy)]
pub struct Interval {
    pub low: Val,
    pub high: Val,
}

/// A list of rows that has been made.
#[derive(Clone)]
pub struct RowList {
    pub address: Val,
    /// The indices that it covers at each depth.
    pub indices: Vec<Interval>,
}

/// Adds tests to a chain of blocks. Each leaves for `failure` if it does not hold.
pub struct Inspector<'a> {
    pub graph: &'a mut Graph,
    /// The end of the chain.
    pub block: Blk,
    pub failure: Blk,
    /// By level: how many trips follow the first, at most, as a `long`.
    pub later_trips: Vec<Val>,
    values: FxHashMap<Polynomial, Val>,
    tested: FxHashSet<(Array, Form)>,
    /// The length that each set of rows is required to have at least, in the order of their use.
    least_lengths: Vec<(usize, Val)>,
    pub lists: FxHashMap<usize, RowList>,
}

impl<'a> Inspector<'a> {
    pub fn new(graph: &'a mut Graph, block: Blk, failure: Blk) -> Inspector<'a> {
        Inspector {
            graph,
            block,
            failure,
            later_trips: Vec::new(),
            values: FxHashMap::default(),
            tested: FxHashSet::default(),
            least_lengths: Vec::new(),
            lists: FxHashMap::default(),
        }
    }

    pub fn binary(&mut self, op: BinOp, a: Val, b: Val) -> Val {
        self.graph.binary(self.block, op, a, b)
    }

    pub fn plus(&mut self, a: Val, constant: i64) -> Val {
        self.graph.binary_const(self.block, BinOp::Add, a, constant)
    }

    pub fn is_less(&mut self, a: Val, b: Val) -> Val {
        self.graph.test(self.block, IntCC::SignedLessThan, a, b)
    }

    pub fn is_at_least(&mut self, a: Val, constant: i64) -> Val {
        self.graph
            .test_const(self.block, IntCC::SignedGreaterThanOrEqual, a, constant)
    }

    pub fn is_at_most(&mut self, a: Val, constant: i64) -> Val {
        self.graph
            .test_const(self.block, IntCC::SignedLessThanOrEqual, a, constant)
    }

    pub fn new_block(&mut self) -> Blk {
        self.graph.new_block(self.graph[self.block].frequency)
    }

    /// Goes on only if a condition holds, and otherwise to some block.
    pub fn require_or(&mut self, condition: Val, otherwise: Blk) -> Result<(), Refusal> {
        match self.graph.number(condition) {
            Some(0) => return Err("it is too small, or its trips depend on each other"),
            Some(_) => return Ok(()),
            None => {}
        }
        let rest = self.new_block();
        let ways = (Edge::new(rest, &[], 0.98), Edge::new(otherwise, &[], 0.02));
        self.graph.branch(self.block, condition, ways.0, ways.1);
        self.block = rest;
        Ok(())
    }

    pub fn require(&mut self, condition: Val) -> Result<(), Refusal> {
        self.require_or(condition, self.failure)
    }

    /// A `long` that is equal to a polynomial, modulo 2 to the 32.
    pub fn value(&mut self, polynomial: &Polynomial) -> Val {
        if let Some(&value) = self.values.get(polynomial) {
            return value;
        }
        let value = match polynomial.split_constant() {
            (_, 0) => {
                let narrow = polynomial.build(self.graph, self.block);
                self.graph.resize(self.block, narrow, Ty::Long)
            }
            (rest, constant) => {
                let rest = self.value(&rest);
                self.plus(rest, constant)
            }
        };
        self.values.insert(polynomial.clone(), value);
        value
    }

    /// Widens an interval by what a stride adds over the trips of a level.
    pub fn stretch(&mut self, interval: Interval, stride: Val, level: usize) -> Interval {
        let Interval { low, high } = interval;
        let reach = self.binary(BinOp::Mul, stride, self.later_trips[level]);
        let zero = self.graph.long(0);
        let [down, up] = match self.graph.number(stride) {
            Some(0..) => [zero, reach],
            Some(_) => [reach, zero],
            None => [
                self.graph.min(self.block, reach, zero),
                self.graph.max(self.block, reach, zero),
            ],
        };
        Interval {
            low: self.binary(BinOp::Add, low, down),
            high: self.binary(BinOp::Add, high, up),
        }
    }

    /// The bounds of a form over the trips of every level but `held`, which stays at its first.
    pub fn interval_holding(&mut self, form: &Form, held: Option<usize>) -> Interval {
        let base = self.value(&form.base);
        let mut interval = Interval {
            low: base,
            high: base,
        };
        for level in form.levels().filter(|&level| Some(level) != held) {
            let stride = self.value(&form.strides[level]);
            interval = self.stretch(interval, stride, level);
        }
        interval
    }

    pub fn interval(&mut self, form: &Form) -> Interval {
        self.interval_holding(form, None)
    }

    fn is_between(&mut self, interval: Interval, least: i64, greatest: i64) -> Val {
        let starts_within = self.is_at_least(interval.low, least);
        let ends_within = self.is_at_most(interval.high, greatest);
        self.binary(BinOp::And, starts_within, ends_within)
    }

    fn require_between(
        &mut self,
        form: &Form,
        least: i64,
        greatest: i64,
    ) -> Result<Interval, Refusal> {
        let interval = self.interval(form);
        let is_between = self.is_between(interval, least, greatest);
        self.require(is_between)?;
        Ok(interval)
    }

    /// Requires that an inner loop's counter does not wrap, and gives the bounds of how many trips
    /// follow its first. Those of the loops around it must be known.
    pub fn count_trips(&mut self, nest: &Nest, level: usize) -> Result<Interval, Refusal> {
        let extent = nest.extent(level);
        self.require_between(&extent.start, -SAFE_VALUE, SAFE_VALUE)?;
        let span = self.require_between(&extent.span, 0, MAX_SPAN)?;
        let [low, high] = [span.low, span.high].map(|end| {
            self.graph
                .binary_const(self.block, BinOp::Div, end, extent.pace)
        });
        Ok(Interval { low, high })
    }

    /// Requires that a condition holds on every trip.
    pub fn require_always(&mut self, nest: &mut Nest, condition: Val) -> Result<(), Refusal> {
        let graph = &mut *self.graph;
        if nest.flat.is_invariant(graph, condition) {
            return self.require(condition);
        }
        if let Some((a, b)) = graph.operands(condition, Op::Binary(BinOp::And)) {
            self.require_always(nest, a)?;
            return self.require_always(nest, b);
        }
        let (cond, a, b) = match graph.as_test(condition).ok_or(CHECK_STAYS)? {
            // Folding turns the check of a constant index round.
            (IntCC::UnsignedGreaterThan, a, b) => (IntCC::UnsignedLessThan, b, a),
            other => other,
        };
        if cond == IntCC::NotEqual && graph[a].ty == Ty::Ref && graph.is_constant(b) {
            let Some(Array::Row(set)) = nest.forms.array(graph, a) else {
                return Err(CHECK_STAYS);
            };
            let one = graph.long(1);
            self.need_length(set, one);
            return Ok(());
        }
        let left = nest.forms.of(graph, a).ok_or(CHECK_STAYS)?;
        if cond == IntCC::UnsignedLessThan && graph[b].op == Op::Length {
            let array = nest
                .forms
                .array(graph, graph[b].args[0])
                .ok_or(CHECK_STAYS)?;
            return self.require_within(array, &left);
        }
        let right = nest.forms.of(graph, b).ok_or(CHECK_STAYS)?;
        self.require_order(cond, &left, &right)
    }

    fn require_order(&mut self, cond: IntCC, left: &Form, right: &Form) -> Result<(), Refusal> {
        let gap = right.minus(left);
        let most = i64::from(i32::MAX) - SAFE_VALUE;
        let (least_left, least_gap) = match cond {
            IntCC::SignedLessThan => (-SAFE_VALUE, 1),
            IntCC::SignedLessThanOrEqual => (-SAFE_VALUE, 0),
            IntCC::UnsignedLessThan => (0, 1),
            IntCC::SignedGreaterThan | IntCC::SignedGreaterThanOrEqual => {
                return self.require_order(cond.swap_args(), right, left);
            }
            IntCC::NotEqual => {
                let gap = self.interval(&gap);
                let is_above = self.is_between(gap, 1, most);
                let is_below = self.is_between(gap, -most, -1);
                let differ = self.binary(BinOp::Or, is_above, is_below);
                return self.require(differ);
            }
            _ => return Err(CHECK_STAYS),
        };
        // The right side is then the sum of the two, with no overflow.
        self.require_between(left, least_left, SAFE_VALUE)?;
        self.require_between(&gap, least_gap, most).map(drop)
    }

    /// Requires that an access is within its array, as far as it has a form. The lengths of rows
    /// are tested only by [`Inspector::list_rows`].
    pub fn require_reachable(&mut self, address: &Address) -> Result<(), Refusal> {
        match (address.array, &address.index) {
            (Some(array), Some(index)) => return self.require_within(array, index),
            (Some(Array::Row(set)), None) => {
                let zero = self.graph.long(0);
                self.need_length(set, zero);
            }
            _ => {}
        }
        Ok(())
    }

    fn require_within(&mut self, array: Array, index: &Form) -> Result<(), Refusal> {
        if !self.tested.insert((array, index.clone())) {
            return Ok(());
        }
        let Interval { low, high } = self.interval(index);
        let starts_within = self.is_at_least(low, 0);
        self.require(starts_within)?;
        match array {
            Array::Whole(array) => {
                let length = self.graph.pure(self.block, Op::Length, Ty::Int, &[array]);
                let length = self.graph.resize(self.block, length, Ty::Long);
                let ends_within = self.is_less(high, length);
                self.require(ends_within)?;
            }
            Array::Row(set) => {
                let needed = self.plus(high, 1);
                self.need_length(set, needed);
            }
        }
        Ok(())
    }

    fn need_length(&mut self, set: usize, length: Val) {
        match self
            .least_lengths
            .iter_mut()
            .find(|(other, _)| *other == set)
        {
            Some((_, least)) => *least = self.graph.max(self.block, *least, length),
            None => self.least_lengths.push((set, length)),
        }
    }

    /// Lists each set of rows that something has been required of, and requires that of each row.
    pub fn list_rows(&mut self, nest: &Nest) -> Result<(), Refusal> {
        for (set, rows) in nest.forms.row_sets.iter().enumerate() {
            if let Some(length) = rows.length {
                let length = self.graph.resize(self.block, length, Ty::Long);
                self.need_length(set, length);
            }
        }
        for (set, least) in std::mem::take(&mut self.least_lengths) {
            let rows = &nest.forms.row_sets[set];
            let greatest = rows.length.unwrap_or_else(|| self.graph.int(i32::MAX));
            let greatest = self.graph.resize(self.block, greatest, Ty::Long);
            let mut args = vec![self.graph.long(set as i64), rows.root, least, greatest];
            let indices: Vec<Interval> =
                rows.path.iter().map(|index| self.interval(index)).collect();
            for &interval in &indices {
                args.extend([interval.low, self.count_of(interval)]);
            }
            args.resize(4 + 2 * MAX_PATH, self.graph.long(0));
            let gather = Op::Routine(Routine::Rows(RowTask::Gather));
            let address = self.graph.push(self.block, gather, Ty::Long, &args);
            let is_made = self
                .graph
                .test_const(self.block, IntCC::NotEqual, address, 0);
            self.require(is_made)?;
            self.lists.insert(set, RowList { address, indices });
        }
        Ok(())
    }

    pub fn count_of(&mut self, interval: Interval) -> Val {
        let distance = self.binary(BinOp::Sub, interval.high, interval.low);
        self.plus(distance, 1)
    }
}

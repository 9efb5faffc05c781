//! What branches and guards have shown, and which later conditions that settles.

use cranelift_codegen::ir::condcodes::{CondCode, IntCC};
use dex_format::ir::BinOp;
use dex_runtime::ClassRef;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::ssa::{Blk, Flow, Graph, Math, Op, Range, RefType, Ty, Val, decide};

/// Only a value's latest facts are looked at, which keeps the time linear.
const RECENT_FACTS: usize = 12;

#[derive(Clone, Copy)]
enum Fact {
    Is(bool),
    Within(Range),
    /// It is at most `bound - gap`, where the gap is 0 or 1.
    AtMost {
        bound: Val,
        gap: i64,
    },
    NotNull,
    Exactly(ClassRef),
    InstanceOf(ClassRef),
}

/// The facts met so far on a walk through the blocks in order. Those about an object are kept under
/// the value behind its views.
pub struct Facts<'a> {
    flow: &'a Flow,
    /// Each fact holds in the blocks that the block where it was learned dominates.
    learned: FxHashMap<Val, SmallVec<[(Blk, Fact); 2]>>,
    /// Where questions are asked, and facts learned.
    pub block: Blk,
}

impl<'a> Facts<'a> {
    pub fn new(flow: &'a Flow) -> Facts<'a> {
        Facts {
            flow,
            learned: FxHashMap::default(),
            block: flow.order[0],
        }
    }

    /// The facts about a value that hold in the current block, the latest first.
    fn about(&self, value: Val) -> impl Iterator<Item = Fact> {
        let learned = self.learned.get(&value).map_or(&[][..], |facts| facts);
        let recent = learned.iter().rev().take(RECENT_FACTS);
        let holding = recent.filter(|(block, _)| self.flow.dominates(*block, self.block));
        holding.map(|&(_, fact)| fact)
    }

    fn add(&mut self, graph: &Graph, value: Val, fact: Fact) {
        if !graph.is_constant(value) {
            let facts = self.learned.entry(graph.behind_views(value)).or_default();
            facts.push((self.block, fact));
        }
    }

    /// The range of an integer in the current block.
    pub fn range(&self, graph: &Graph, value: Val) -> Range {
        let mut range = self.own_range(graph, value);
        let (base, offset) = graph.split_offset(value);
        if offset != 0
            && let Some(sum) = self.own_range(graph, base).plus(offset, graph[value].ty)
        {
            range = sum.intersection(range);
        }
        // Facts that contradict each other mean that this place is never reached.
        if range.is_empty() {
            graph[value].range
        } else {
            range
        }
    }

    /// The range that the facts about this very value leave it.
    fn own_range(&self, graph: &Graph, value: Val) -> Range {
        let mut range = graph[value].range;
        for fact in self.about(value) {
            if let Fact::Within(other) = fact {
                range = range.intersection(other);
            }
        }
        range
    }

    pub fn is_not_null(&self, graph: &Graph, object: Val) -> bool {
        let mut facts = self.about(graph.behind_views(object));
        graph[object].ref_type.non_null || facts.any(|fact| matches!(fact, Fact::NotNull))
    }

    /// The class of an object that is known not to be null.
    pub fn exact_class(&self, graph: &Graph, object: Val) -> Option<ClassRef> {
        let plain = graph.behind_views(object);
        for fact in self.about(plain) {
            if let Fact::Exactly(class) = fact {
                return Some(class);
            }
        }
        let ref_types = [object, plain].map(|value| graph[value].ref_type);
        let exact = ref_types.into_iter().find(|ref_type| ref_type.exact)?;
        if self.is_not_null(graph, object) {
            exact.class
        } else {
            None
        }
    }

    /// Whether a test has found an object, which is then not null, to have this type.
    pub fn was_found_to_be(&self, graph: &Graph, object: Val, claim: RefType) -> bool {
        let mut facts = self.about(graph.behind_views(object));
        facts.any(|fact| match fact {
            Fact::Exactly(class) => RefType::exactly(class).implies_class_of(claim),
            Fact::InstanceOf(class) => RefType::instance_of(class).implies_class_of(claim),
            _ => false,
        })
    }

    /// Notes that an array has been made with this length.
    pub fn assume_length(&mut self, graph: &Graph, length: Val) {
        self.limit(graph, length, Range::at_least(0));
    }

    /// Notes that a condition has this outcome from here on.
    pub fn assume(&mut self, graph: &Graph, condition: Val, holds: bool) {
        self.add(graph, condition, Fact::Is(holds));
        match (graph[condition].op, &graph[condition].args[..]) {
            (Op::Not, &[inner]) => self.assume(graph, inner, !holds),
            // An `And` that holds, or an `Or` that does not, says the same of both its operands.
            (Op::Binary(op), &[a, b]) if (op == BinOp::And) == holds => {
                self.assume(graph, a, holds);
                self.assume(graph, b, holds);
            }
            (Op::IsSubtype(class), &[id]) if holds => {
                if let Some(object) = graph.class_source(id) {
                    self.add(graph, object, Fact::NotNull);
                    self.add(graph, object, Fact::InstanceOf(class));
                }
            }
            (Op::Test(cond), &[a, b]) if holds => self.assume_test(graph, cond, a, b),
            (Op::Test(cond), &[a, b]) => self.assume_test(graph, cond.complement(), a, b),
            _ => {}
        }
    }

    fn assume_test(&mut self, graph: &Graph, cond: IntCC, a: Val, b: Val) {
        if graph[a].ty == Ty::Ref {
            if cond == IntCC::NotEqual && graph.is_constant(b) {
                self.add(graph, a, Fact::NotNull);
            }
        } else if let Some(object) = graph.class_source(a) {
            if cond == IntCC::Equal
                && let Some(class) = graph.class_constant(b)
            {
                self.add(graph, object, Fact::NotNull);
                self.add(graph, object, Fact::Exactly(class));
            }
        } else {
            self.assume_order(graph, cond, a, b);
        }
    }

    fn assume_order(&mut self, graph: &Graph, cond: IntCC, a: Val, b: Val) {
        use IntCC::*;
        let left = self.range(graph, a);
        let right = self.range(graph, b);
        match cond {
            Equal => self.limit(graph, a, right),
            NotEqual if right.is_point() && left.low == right.low => {
                self.limit(graph, a, Range::new(left.low.saturating_add(1), left.high))
            }
            SignedLessThan | SignedLessThanOrEqual => {
                let gap = i64::from(cond == SignedLessThan);
                self.add(graph, a, Fact::AtMost { bound: b, gap });
                self.limit(graph, a, Range::at_most(right.high.saturating_sub(gap)));
                self.limit(graph, b, Range::at_least(left.low.saturating_add(gap)));
            }
            UnsignedLessThan if right.low >= 0 => {
                self.limit(graph, a, Range::at_least(0));
                self.assume_test(graph, SignedLessThan, a, b);
            }
            SignedGreaterThan | SignedGreaterThanOrEqual | UnsignedGreaterThan => {
                self.assume_test(graph, cond.swap_args(), b, a)
            }
            _ => {}
        }
    }

    fn limit(&mut self, graph: &Graph, value: Val, range: Range) {
        let before = self.range(graph, value);
        if !before.within(range) {
            self.add(graph, value, Fact::Within(before.intersection(range)));
        }
        // The length of null is zero, so an array with elements is not null.
        if graph[value].op == Op::Length && range.low > 0 {
            let array = graph[value].args[0];
            if !self.is_not_null(graph, array) {
                self.add(graph, array, Fact::NotNull);
            }
        }
    }

    /// A value as another plus a constant, if that addition cannot overflow.
    fn exact_offset(&self, graph: &Graph, value: Val) -> (Val, i64) {
        let (base, offset) = graph.split_offset(value);
        let ty = graph[value].ty;
        let is_exact = offset != 0 && self.range(graph, base).plus(offset, ty).is_some();
        if is_exact { (base, offset) } else { (value, 0) }
    }

    /// Whether `a + gap <= b` follows, by a chain of at most `steps` facts.
    fn is_at_most(&self, graph: &Graph, a: Val, b: Val, gap: i64, steps: u32) -> bool {
        let (left, left_offset) = self.exact_offset(graph, a);
        let (right, right_offset) = self.exact_offset(graph, b);
        let gap_from_left = gap.saturating_add(left_offset);
        if left == right {
            return gap_from_left <= right_offset;
        }
        let Some(steps) = steps.checked_sub(1) else {
            return false;
        };
        self.has_bound_at_most(graph, a, b, gap, steps)
            || (left != a && self.has_bound_at_most(graph, left, b, gap_from_left, steps))
    }

    /// Whether `a + gap <= b` follows from some other value that `a` cannot exceed.
    fn has_bound_at_most(&self, graph: &Graph, a: Val, b: Val, gap: i64, steps: u32) -> bool {
        // `a` is at least `margin` below `bound`.
        let suffices = |bound: Val, margin: i64| {
            self.is_at_most(graph, bound, b, gap.saturating_sub(margin), steps)
        };
        let by_operand = match (graph[a].op, &graph[a].args[..]) {
            (Op::Math(Math::Min), operands) => operands.iter().any(|&operand| suffices(operand, 0)),
            (Op::Binary(BinOp::Rem), &[_, divisor]) => {
                self.range(graph, divisor).low >= 0 && suffices(divisor, 1)
            }
            _ => false,
        };
        let by_fact = |fact| matches!(fact, Fact::AtMost { bound, gap } if suffices(bound, gap));
        by_operand || self.about(a).any(by_fact)
    }

    /// The outcome of a condition here, if it is settled.
    pub fn settle(&self, graph: &Graph, condition: Val) -> Option<bool> {
        for fact in self.about(condition) {
            if let Fact::Is(holds) = fact {
                return Some(holds);
            }
        }
        match (graph[condition].op, &graph[condition].args[..]) {
            (Op::Const(bits), _) => Some(bits != 0),
            (Op::Not, &[inner]) => self.settle(graph, inner).map(|holds| !holds),
            (Op::Binary(op), &[a, b]) => self.settle_logic(graph, op, a, b),
            (Op::IsSubtype(class), &[id]) => self.settle_subtype(graph, class, id),
            (Op::Test(cond), &[a, b]) => self.settle_test(graph, cond, a, b),
            _ => None,
        }
    }

    fn settle_logic(&self, graph: &Graph, op: BinOp, a: Val, b: Val) -> Option<bool> {
        // True decides an `Or` by itself, and false an `And`.
        let deciding = op == BinOp::Or;
        let outcomes = [self.settle(graph, a), self.settle(graph, b)];
        if outcomes.contains(&Some(deciding)) {
            Some(deciding)
        } else if outcomes.contains(&None) {
            None
        } else {
            Some(!deciding)
        }
    }

    fn settle_subtype(&self, graph: &Graph, class: ClassRef, id: Val) -> Option<bool> {
        let object = graph.class_source(id)?;
        if let Some(own) = self.exact_class(graph, object) {
            return Some(own.is_subtype_of(class));
        }
        let implies = |fact| matches!(fact, Fact::InstanceOf(own) if own.is_subtype_of(class));
        self.about(object).any(implies).then_some(true)
    }

    fn settle_test(&self, graph: &Graph, cond: IntCC, a: Val, b: Val) -> Option<bool> {
        if graph[a].ty == Ty::Ref {
            let differ = graph.is_constant(b) && self.is_not_null(graph, a);
            return differ.then_some(cond == IntCC::NotEqual);
        }
        if let Some(object) = graph.class_source(a)
            && let Some(class) = self.exact_class(graph, object)
        {
            return decide(cond, Range::point(class.id.0.into()), graph[b].range);
        }
        self.settle_order(graph, cond, a, b)
    }

    fn settle_order(&self, graph: &Graph, cond: IntCC, a: Val, b: Val) -> Option<bool> {
        use IntCC::*;
        const STEPS: u32 = 2;
        let left = self.range(graph, a);
        if let Some(outcome) = decide(cond, left, self.range(graph, b)) {
            return Some(outcome);
        }
        let is_less = |a: Val, b: Val, steps: u32| self.is_at_most(graph, a, b, 1, steps);
        match cond {
            SignedLessThan if is_less(a, b, STEPS) => Some(true),
            SignedLessThan if self.is_at_most(graph, b, a, 0, STEPS) => Some(false),
            UnsignedLessThan if left.low >= 0 && is_less(a, b, STEPS) => Some(true),
            Equal if is_less(a, b, 1) || is_less(b, a, 1) => Some(false),
            SignedLessThan | UnsignedLessThan | Equal => None,
            SignedGreaterThan | UnsignedGreaterThan => {
                self.settle_order(graph, cond.swap_args(), b, a)
            }
            _ => {
                let opposite = self.settle_order(graph, cond.complement(), a, b)?;
                Some(!opposite)
            }
        }
    }
}

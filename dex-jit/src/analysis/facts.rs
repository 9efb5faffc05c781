//! What branches and guards have shown, and which later conditions that settles.

use cranelift_codegen::ir::condcodes::{CondCode, IntCC};
use dex_format::ir::BinOp;
use dex_runtime::ClassRef;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::ssa::{Blk, Flow, Graph, Math, Op, Range, RefType, Ty, Val, decide};

/// Only a value's latest facts are looked at, which keeps the time linear.
const MEMORY: usize = 12;

#[derive(Clone, Copy)]
enum Fact {
    Is(bool),
    Within(Range),
    /// It is at most this value, less the gap, which is 0 or 1.
    AtMost(Val, i64),
    NotNull,
    Exactly(ClassRef),
    InstanceOf(ClassRef),
}

/// The facts met so far on a walk through the blocks in order. Those about an object are kept under
/// the value behind its views.
pub struct Facts<'a> {
    flow: &'a Flow,
    known: FxHashMap<Val, SmallVec<[(Blk, Fact); 2]>>,
    /// Where questions are asked, and facts learned.
    pub block: Blk,
}

impl<'a> Facts<'a> {
    pub fn new(flow: &'a Flow) -> Facts<'a> {
        Facts {
            flow,
            known: FxHashMap::default(),
            block: flow.order[0],
        }
    }

    fn about(&self, value: Val) -> impl Iterator<Item = Fact> {
        let all = self
            .known
            .get(&value)
            .into_iter()
            .flat_map(|facts| facts.iter().rev().take(MEMORY));
        all.filter(|(block, _)| self.flow.dominates(*block, self.block))
            .map(|&(_, fact)| fact)
    }

    fn add(&mut self, graph: &Graph, value: Val, fact: Fact) {
        if graph.bits(value).is_none() {
            self.known
                .entry(graph.behind_views(value))
                .or_default()
                .push((self.block, fact));
        }
    }

    pub fn range(&self, graph: &Graph, value: Val) -> Range {
        let own = |value: Val| {
            let narrow = |range: Range, fact| {
                if let Fact::Within(other) = fact {
                    range.intersection(other)
                } else {
                    range
                }
            };
            self.about(value).fold(graph[value].range, narrow)
        };
        let (base, offset) = graph.split_offset(value);
        let shifted = (offset != 0)
            .then(|| own(base).corners(Range::new(offset, offset), i64::checked_add))
            .flatten();
        let range = shifted
            .filter(|range| range.within(Range::of(graph[value].ty)))
            .map_or(own(value), |range| range.intersection(own(value)));
        // Facts that contradict each other mean that this place is never reached.
        if range.low <= range.high {
            range
        } else {
            graph[value].range
        }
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
        exact.class.filter(|_| self.is_not_null(graph, object))
    }

    /// Whether a test has found an object, which is then not null, to have this type.
    pub fn was_found_to_be(&self, graph: &Graph, object: Val, claim: RefType) -> bool {
        self.about(graph.behind_views(object))
            .any(|fact| match fact {
                Fact::Exactly(class) => RefType::exactly(class).implies_class_of(claim),
                Fact::InstanceOf(class) => RefType::instance_of(class).implies_class_of(claim),
                _ => false,
            })
    }

    /// Notes that an array has been made with this length.
    pub fn assume_length(&mut self, graph: &Graph, length: Val) {
        self.limit(graph, length, Range::new(0, i64::MAX));
    }

    /// Notes that a condition has this outcome from here on.
    pub fn assume(&mut self, graph: &Graph, condition: Val, holds: bool) {
        self.add(graph, condition, Fact::Is(holds));
        match (graph[condition].op, &graph[condition].args[..]) {
            (Op::Not, &[inner]) => self.assume(graph, inner, !holds),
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
            (Op::Test(cond), &[a, b]) => {
                self.assume_test(graph, if holds { cond } else { cond.complement() }, a, b)
            }
            _ => {}
        }
    }

    fn assume_test(&mut self, graph: &Graph, cond: IntCC, a: Val, b: Val) {
        use IntCC::*;
        if graph[a].ty == Ty::Ref {
            if cond == NotEqual && graph.bits(b).is_some() {
                self.add(graph, a, Fact::NotNull);
            }
            return;
        }
        if let Some(object) = graph.class_source(a) {
            if let Some(class) = graph.class_constant(b).filter(|_| cond == Equal) {
                self.add(graph, object, Fact::NotNull);
                self.add(graph, object, Fact::Exactly(class));
            }
            return;
        }
        let (left, right) = (self.range(graph, a), self.range(graph, b));
        match cond {
            Equal => self.limit(graph, a, right),
            NotEqual if right.low == right.high && left.low == right.low => {
                self.limit(graph, a, Range::new(left.low.saturating_add(1), left.high))
            }
            SignedLessThan | SignedLessThanOrEqual => {
                let gap = i64::from(cond == SignedLessThan);
                self.add(graph, a, Fact::AtMost(b, gap));
                self.limit(
                    graph,
                    a,
                    Range::new(i64::MIN, right.high.saturating_sub(gap)),
                );
                self.limit(graph, b, Range::new(left.low.saturating_add(gap), i64::MAX));
            }
            UnsignedLessThan if right.low >= 0 => {
                self.limit(graph, a, Range::new(0, i64::MAX));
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
        if graph[value].op == Op::Length
            && range.low > 0
            && !self.is_not_null(graph, graph[value].args[0])
        {
            self.add(graph, graph[value].args[0], Fact::NotNull);
        }
    }

    /// A value as another plus a constant, if that addition cannot overflow.
    fn exact_offset(&self, graph: &Graph, value: Val) -> (Val, i64) {
        let (base, offset) = graph.split_offset(value);
        let sum = || {
            self.range(graph, base)
                .corners(Range::new(offset, offset), i64::checked_add)
        };
        if offset != 0 && sum().is_some_and(|sum| sum.within(Range::of(graph[value].ty))) {
            (base, offset)
        } else {
            (value, 0)
        }
    }

    /// Whether `a + gap <= b` follows, by a chain of at most `steps` facts.
    fn is_at_most(&self, graph: &Graph, a: Val, b: Val, gap: i64, steps: u32) -> bool {
        let ((left, raised), (right, allowed)) =
            (self.exact_offset(graph, a), self.exact_offset(graph, b));
        if left == right {
            return raised.saturating_add(gap) <= allowed;
        }
        let Some(steps) = steps.checked_sub(1) else {
            return false;
        };
        let through = |from: Val, gap: i64| {
            let by_fact = |fact| matches!(fact, Fact::AtMost(bound, by) if self.is_at_most(graph, bound, b, gap.saturating_sub(by), steps));
            let by_operand = match (graph[from].op, &graph[from].args[..]) {
                (Op::Math(Math::Min), operands) => operands
                    .iter()
                    .any(|&operand| self.is_at_most(graph, operand, b, gap, steps)),
                (Op::Binary(BinOp::Rem), &[_, divisor]) if self.range(graph, divisor).low >= 0 => {
                    self.is_at_most(graph, divisor, b, gap.saturating_sub(1), steps)
                }
                _ => false,
            };
            by_operand || self.about(from).any(by_fact)
        };
        through(a, gap) || (left != a && through(left, gap.saturating_add(raised)))
    }

    /// The outcome of a condition here, if it is settled.
    pub fn settle(&self, graph: &Graph, condition: Val) -> Option<bool> {
        let noted = self.about(condition).find_map(|fact| {
            if let Fact::Is(holds) = fact {
                Some(holds)
            } else {
                None
            }
        });
        noted.or_else(|| match (graph[condition].op, &graph[condition].args[..]) {
            (Op::Const(bits), _) => Some(bits != 0),
            (Op::Not, &[inner]) => self.settle(graph, inner).map(|holds| !holds),
            (Op::Binary(op), &[a, b]) => match (
                self.settle(graph, a),
                self.settle(graph, b),
                op == BinOp::Or,
            ) {
                (a, b, decides) if a == Some(decides) || b == Some(decides) => Some(decides),
                (Some(_), Some(_), decides) => Some(!decides),
                _ => None,
            },
            (Op::IsSubtype(class), &[id]) => {
                let object = graph.class_source(id)?;
                let implies =
                    |fact| matches!(fact, Fact::InstanceOf(own) if own.is_subtype_of(class));
                self.exact_class(graph, object)
                    .map(|own| own.is_subtype_of(class))
                    .or(self.about(object).any(implies).then_some(true))
            }
            (Op::Test(cond), &[a, b]) if graph[a].ty == Ty::Ref => (graph.bits(b).is_some()
                && self.is_not_null(graph, a))
            .then_some(cond == IntCC::NotEqual),
            (Op::Test(cond), &[a, b]) => match graph
                .class_source(a)
                .and_then(|object| self.exact_class(graph, object))
            {
                Some(class) => decide(
                    cond,
                    Range::new(class.id.0.into(), class.id.0.into()),
                    graph[b].range,
                ),
                None => self.settle_test(graph, cond, a, b),
            },
            _ => None,
        })
    }

    fn settle_test(&self, graph: &Graph, cond: IntCC, a: Val, b: Val) -> Option<bool> {
        use IntCC::*;
        const STEPS: u32 = 2;
        let left = self.range(graph, a);
        decide(cond, left, self.range(graph, b)).or_else(|| match cond {
            SignedLessThan if self.is_at_most(graph, a, b, 1, STEPS) => Some(true),
            SignedLessThan => self.is_at_most(graph, b, a, 0, STEPS).then_some(false),
            UnsignedLessThan => {
                (left.low >= 0 && self.is_at_most(graph, a, b, 1, STEPS)).then_some(true)
            }
            Equal => (self.is_at_most(graph, a, b, 1, 1) || self.is_at_most(graph, b, a, 1, 1))
                .then_some(false),
            SignedGreaterThan | UnsignedGreaterThan => {
                self.settle_test(graph, cond.swap_args(), b, a)
            }
            _ => self
                .settle_test(graph, cond.complement(), a, b)
                .map(|holds| !holds),
        })
    }
}

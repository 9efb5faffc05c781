//! One walk that folds, shares equal values, forwards stores to loads, and drops checks that
//! earlier ones imply.
//!
//! ```text
//! guard i < a.length                    guard i < a.length
//! a[i] = x                      =>      a[i] = x
//! guard i < a.length                    return x + x
//! return a[i] + a[i]
//! ```
//!
//! Memory is divided by field and by type of element, and each part has a version that a store to
//! it, a call or a lock renews. Two loads are equal if their addresses and versions are. Within a
//! block, an element also outlives a store at an index that differs from its own by a constant.
//! Volatile and `Unsafe` loads are left alone.
//!
//! A guard that cannot fail stays as a proof that needs no instruction, so that what relied on it
//! still cannot move above the facts that settled it.

use cranelift_codegen::ir::condcodes::{CondCode, IntCC};
use cranelift_entity::SecondaryMap;
use dex_format::ir::BinOp;
use dex_runtime::class::Target;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::stores::{are_apart, plain_access};
use crate::analysis::facts::Facts;
use crate::ssa::{
    Alias, Args, Blk, Check, Claim, End, Flow, Graph, Loops, Op, Range, RefType, Ty, Val,
};

/// An operation, its type, its operands, and the version of the memory that it reads.
type Expression = (Op, Ty, Args, u32);

/// Past this many parts with versions of their own, all of memory gets a new one.
const MAX_VERSIONS: usize = 48;
/// How many elements may outlive a store.
const MAX_ELEMENTS: usize = 32;

#[derive(Clone, Default, PartialEq)]
struct Versions {
    rest: u32,
    parts: SmallVec<[(Alias, u32); 2]>,
}

impl Versions {
    fn of(&self, alias: Alias) -> u32 {
        self.parts
            .iter()
            .find(|part| part.0 == alias)
            .map_or(self.rest, |part| part.1)
    }

    fn renew(&mut self, alias: Alias, clock: &mut u32) {
        *clock += 1;
        self.parts.retain(|part| part.0 != alias);
        if alias == Alias::Any || self.parts.len() >= MAX_VERSIONS {
            *self = Versions {
                rest: *clock,
                parts: SmallVec::new(),
            };
        } else {
            self.parts.push((alias, *clock));
        }
    }
}

/// What becomes of a guard.
enum Fate {
    /// It stays, as a guard or as a proof that needs no instruction.
    Stays,
    /// An earlier one has taken its place.
    Goes,
    /// It always fails.
    EndsBlock,
}

struct Simplifier<'a> {
    graph: &'a mut Graph,
    flow: &'a Flow,
    loops: &'a Loops,
    facts: Facts<'a>,
    /// Each expression's values, with the blocks from which they are available.
    available: FxHashMap<Expression, SmallVec<[(Blk, Val); 1]>>,
    versions: Versions,
    /// This block's latest accesses of elements, with the versions of memory at which they hold.
    elements: Vec<(Val, u32)>,
    clock: u32,
    block: Blk,
}

pub fn run(graph: &mut Graph) {
    let flow = Flow::new(graph);
    let loops = Loops::new(graph, &flow);
    let mut at_end = SecondaryMap::<Blk, Versions>::new();
    let (facts, block, available) = (Facts::new(&flow), graph.entry, FxHashMap::default());
    let mut simplifier = Simplifier {
        graph,
        flow: &flow,
        loops: &loops,
        facts,
        available,
        versions: Versions::default(),
        elements: Vec::new(),
        clock: 0,
        block,
    };
    for &block in &flow.order {
        simplifier.enter(block, &at_end);
        simplifier.nodes();
        simplifier.end();
        at_end[block] = std::mem::take(&mut simplifier.versions);
    }
    graph.apply_replacements();
}

impl Simplifier<'_> {
    fn enter(&mut self, block: Blk, at_end: &SecondaryMap<Blk, Versions>) {
        let loops = self.loops;
        let (flow, clock) = (self.flow, &mut self.clock);
        let mut earlier = flow.preds[block]
            .iter()
            .filter(|&&pred| !flow.retreats(pred, block))
            .map(|&pred| &at_end[pred]);
        let mut versions = earlier.next().cloned().unwrap_or_default();
        for other in earlier {
            let parts = versions.parts.iter().chain(&other.parts).map(|part| part.0);
            let differing: SmallVec<[Alias; 4]> = parts
                .filter(|&alias| versions.of(alias) != other.of(alias))
                .collect();
            if versions.rest != other.rest {
                versions.renew(Alias::Any, clock);
            } else {
                differing
                    .into_iter()
                    .for_each(|alias| versions.renew(alias, clock));
            }
        }
        if flow.preds[block]
            .iter()
            .any(|&pred| flow.retreats(pred, block))
        {
            match loops
                .around(block)
                .map(|index| &loops.all[index])
                .filter(|found| found.header == block && loops.reducible)
            {
                Some(found) => found
                    .writes(self.graph)
                    .into_iter()
                    .for_each(|alias| versions.renew(alias, clock)),
                None => versions.renew(Alias::Any, clock),
            }
        }
        (self.versions, self.block) = (versions, block);
        self.elements.clear();
        self.learn_params();
        self.facts.block = block;
        if let [pred] = flow.preds[block][..]
            && let End::Branch(condition) = self.graph[pred].end
        {
            self.facts
                .assume(self.graph, condition, self.graph[pred].edges[0].to == block);
        }
    }

    /// Narrows the ranges of the block's parameters, and what is known of its references, by what
    /// the edges bring.
    fn learn_params(&mut self) {
        let (flow, block) = (self.flow, self.block);
        for index in 0..self.graph[block].params.len() {
            let (graph, param) = (&*self.graph, self.graph[block].params[index]);
            let incoming = flow
                .incoming(graph, block)
                .map(|(pred, edge)| (pred, edge, graph.current(edge.args[index])));
            if graph[param].ty == Ty::Ref {
                let sources: SmallVec<[Val; 4]> = incoming
                    .map(|(_, _, arg)| arg)
                    .filter(|&arg| arg != param)
                    .collect();
                let (common, before) = (
                    graph.common_ref_type(sources.into_iter()),
                    graph[param].ref_type,
                );
                let non_null = common.non_null || before.non_null;
                self.graph[param].ref_type = RefType {
                    non_null,
                    ..if common.class.is_some() {
                        common
                    } else {
                        before
                    }
                };
            } else if graph[param].ty.is_integer() {
                let facts = &mut self.facts;
                let entering = incoming
                    .clone()
                    .filter(|&(pred, ..)| !flow.retreats(pred, block))
                    .map(|(pred, edge, arg)| {
                        facts.block = pred;
                        let range = facts.range(graph, arg);
                        bound_on_edge(graph, pred, edge, arg)
                            .map_or(range, |bound| range.intersection(bound))
                    });
                let Some(first) = entering.reduce(Range::union) else {
                    continue;
                };
                let returning =
                    incoming.filter(|&(pred, _, arg)| flow.retreats(pred, block) && arg != param);
                let range =
                    counter_range(graph, param, first, returning).intersection(graph[param].range);
                if range.low <= range.high {
                    self.graph[param].range = range;
                }
            }
        }
    }

    fn nodes(&mut self) {
        let block = self.block;
        for node in std::mem::take(&mut self.graph[block].nodes) {
            self.graph.refresh(node);
            let (op, args) = (self.graph[node].op, self.graph[node].args.clone());
            if let Some(simpler) = self.simpler(node, op, &args) {
                self.graph.replace(node, simpler);
                continue;
            }
            match op {
                Op::Guard { check, .. } => match self.guard(node, check) {
                    Fate::Stays => {}
                    Fate::Goes => continue,
                    Fate::EndsBlock => return,
                },
                Op::Assert(_) if self.graph.number(args[0]) == Some(1) => continue,
                Op::View(claim) => self.refine_view(node, claim),
                Op::Binary(_) if self.graph.required_proof(node).is_none() => {
                    self.graph[node].proof = None;
                }
                Op::Call(target @ (Target::Virtual(_) | Target::Interface(_))) => {
                    let selected = self
                        .facts
                        .exact_class(self.graph, args[0])
                        .and_then(|class| target.select(class));
                    self.graph[node].op = Op::Call(selected.map_or(target, Target::Direct));
                }
                Op::NewArray(_)
                    if self.graph[node]
                        .state
                        .as_ref()
                        .is_some_and(|state| state.on_throw != crate::ssa::OnThrow::Continue) =>
                {
                    self.facts.assume_length(self.graph, args[0]);
                }
                _ => {}
            }
            self.note_effect(node);
            self.graph.place(block, node);
        }
    }

    fn guard(&mut self, guard: Val, check: Check) -> Fate {
        let block = self.block;
        let condition = self.graph[guard].args[0];
        let outcome = self.facts.settle(self.graph, condition);
        if outcome == Some(false) {
            self.graph[guard].args[0] = self.graph.truth(false);
            self.graph.place(block, guard);
            self.graph[block].end = End::Unreachable;
            self.graph[block].edges.clear();
            return Fate::EndsBlock;
        }
        // A constant says nothing about what it was folded from, so it is no ground for sharing.
        if self.graph.bits(condition).is_none() {
            let key = (
                Op::Proved(check),
                Ty::Void,
                Args::from_slice(&[condition]),
                0,
            );
            if let Some(earlier) = self.find_or_offer(key, guard) {
                self.graph.replace(guard, earlier);
                return Fate::Goes;
            }
        }
        match outcome {
            Some(_) => self.graph.retire_guard(block, guard),
            None => self.facts.assume(self.graph, condition, true),
        }
        Fate::Stays
    }

    /// Brings a view up to date with its object. If a test before a loop has already shown its
    /// type, it takes its proof from there, so that it can be hoisted.
    fn refine_view(&mut self, view: Val, claim: RefType) {
        let object = self.graph[view].args[0];
        self.graph[view].ref_type.non_null = claim.non_null || self.graph[object].ref_type.non_null;
        let proof = self.graph[view].proof.expect("a view has a proof");
        let mut earliest = None;
        for index in self.loops.enclosing(self.block) {
            if self.loops.is_invariant(self.graph, index, proof) {
                continue;
            }
            self.facts.block = self.flow.immediate_dominator(self.loops.all[index].header);
            if !self.facts.was_found_to_be(self.graph, object, claim) {
                break;
            }
            earliest = Some(self.facts.block);
        }
        self.facts.block = self.block;
        if let Some(block) = earliest {
            self.graph[view].proof = Some(self.graph.vouch(block, Check::Type));
        }
    }

    /// Renews what a node writes, and offers the values that memory is then known to hold.
    fn note_effect(&mut self, node: Val) {
        let (graph, op) = (&*self.graph, self.graph[node].op);
        let mut holding = SmallVec::<[Val; 8]>::new();
        let access = plain_access(graph, node);
        if let (Op::Store(place), Some(stored)) = (op, access) {
            let current = self.versions.of(place.alias);
            self.elements.retain(|&(element, version)| {
                let Some(known) =
                    plain_access(graph, element).filter(|known| known.0.alias == place.alias)
                else {
                    return true;
                };
                holding.extend(
                    (version == current && are_apart(graph, stored, known)).then_some(element),
                );
                false
            });
        }
        if let Some(alias) = op.writes() {
            self.versions.renew(alias, &mut self.clock);
        }
        holding.extend(matches!(op, Op::Store(_) | Op::Load(_)).then_some(node));
        for access in holding {
            let (place, value, address) = match (graph[access].op, &graph[access].args[..]) {
                (Op::Store(place), [address @ .., value]) => (place, *value, address),
                (Op::Load(place), address) => (place, access, address),
                _ => continue,
            };
            let Some(key) = self.key(Op::Load(place), graph[value].ty, address) else {
                continue;
            };
            if place.is_element() && plain_access(graph, access).is_some() {
                self.elements.push((access, key.3));
            }
            // A load has already offered itself.
            if value != node {
                self.available
                    .entry(key)
                    .or_default()
                    .push((self.block, value));
            }
        }
        self.elements
            .drain(..self.elements.len().saturating_sub(MAX_ELEMENTS));
    }

    /// What identifies the value of a node that may be shared.
    fn key(&self, op: Op, ty: Ty, args: &[Val]) -> Option<(Op, Ty, Args, u32)> {
        let mut args = Args::from(args);
        match op {
            Op::Load(place) if !place.volatile && place.alias != Alias::Any => {
                args[0] = self.graph.behind_views(args[0]);
                Some((op, ty, args, self.versions.of(place.alias)))
            }
            Op::Length => {
                args[0] = self.graph.behind_views(args[0]);
                Some((op, ty, args, 0))
            }
            Op::Binary(BinOp::Add | BinOp::Mul | BinOp::And | BinOp::Or | BinOp::Xor)
                if ty.is_integer() =>
            {
                args.sort_unstable();
                Some((op, ty, args, 0))
            }
            _ => op.is_pure().then_some((op, ty, args, 0)),
        }
    }

    /// A value that can take a node's place. Otherwise the node becomes available to later ones.
    fn simpler(&mut self, node: Val, op: Op, args: &[Val]) -> Option<Val> {
        let (block, ty) = (self.block, self.graph[node].ty);
        let key = self.key(op, ty, args)?;
        if op.is_pure() {
            let made_before = self.graph[block].nodes.len();
            if let Some(folded) = self
                .by_facts(op, ty, args)
                .or_else(|| self.graph.fold(block, op, ty, args))
            {
                return Some(self.share_new(made_before, folded));
            }
            self.graph[node].range = self.graph.range_of(op, ty, args);
        }
        let found = self.find_or_offer(key, node)?;
        Some(match (op, ty) {
            (Op::Load(place), Ty::Int) => self.graph.narrow(block, found, place.ty),
            (Op::Load(place), Ty::Ref) if place.is_element() => self.as_element_of(args[0], found),
            _ => found,
        })
    }

    /// An object that an array is known to hold here, with the type that loading it would give.
    /// That type comes from the array's, or from the check that the store made, and not from the
    /// object.
    fn as_element_of(&mut self, array: Val, object: Val) -> Val {
        let node = &self.graph[object];
        if matches!(node.op, Op::Load(place) if place.is_element()) && node.args[0] == array {
            return object;
        }
        let claim = self.graph[array].ref_type.of_elements();
        self.graph.view_here(self.block, object, claim)
    }

    fn find_or_offer(&mut self, key: (Op, Ty, Args, u32), node: Val) -> Option<Val> {
        let candidates = self.available.entry(key).or_default();
        let found = candidates
            .iter()
            .rev()
            .take(8)
            .find(|(from, _)| self.flow.dominates(*from, self.block))
            .map(|&(_, value)| value);
        if found.is_none() {
            candidates.push((self.block, node));
        }
        found
    }

    /// Shares the nodes that folding has just added to the block, and returns what then stands for
    /// `result`.
    fn share_new(&mut self, from: usize, result: Val) -> Val {
        let block = self.block;
        for node in self.graph[block].nodes.split_off(from) {
            self.graph.refresh(node);
            let key = self.key(
                self.graph[node].op,
                self.graph[node].ty,
                &self.graph[node].args,
            );
            match key.and_then(|key| self.find_or_offer(key, node)) {
                Some(found) => self.graph.replace(node, found),
                None => self.graph.place(block, node),
            }
        }
        self.graph.current(result)
    }

    fn by_facts(&mut self, op: Op, ty: Ty, args: &[Val]) -> Option<Val> {
        match (op, args) {
            (Op::View(claim), &[object]) => {
                self.graph.is_view_needless(object, claim).then_some(object)
            }
            (Op::ClassOf, &[object]) => self
                .facts
                .exact_class(self.graph, object)
                .map(|class| self.graph.class_id(class)),
            (Op::Select, &[condition, a, b]) if self.graph[condition].ty == Ty::Bool => self
                .facts
                .settle(self.graph, condition)
                .map(|holds| if holds { a } else { b }),
            (Op::Binary(op @ (BinOp::Div | BinOp::Rem)), &[a, b])
                if ty.is_integer() && self.facts.range(self.graph, a).low >= 0 =>
            {
                let divisor = self
                    .graph
                    .number(b)
                    .filter(|&divisor| divisor > 0 && divisor.count_ones() == 1)?;
                let (op, by) = if op == BinOp::Div {
                    (BinOp::Shr, divisor.trailing_zeros().into())
                } else {
                    (BinOp::And, divisor - 1)
                };
                Some(self.graph.binary_const(self.block, op, a, by))
            }
            _ => None,
        }
    }

    fn end(&mut self) {
        let block = self.block;
        self.graph.refresh_end(block);
        let taken = match &self.graph[block].end {
            &End::Branch(condition) => self
                .facts
                .settle(self.graph, condition)
                .map(|holds| usize::from(!holds)),
            End::Switch(key, cases) => self.graph.number(*key).map(|key| {
                cases
                    .iter()
                    .find(|case| i64::from(case.0) == key)
                    .map_or(self.graph[block].edges.len() - 1, |case| case.1 as usize)
            }),
            _ => None,
        };
        let Some(taken) = taken else { return };
        if let End::Branch(condition) = self.graph[block].end
            && self.graph.is_checked
        {
            let holds = if taken == 0 {
                condition
            } else {
                self.graph.not(block, condition)
            };
            self.graph
                .assert(block, Claim::Removed(Check::Branch), holds);
        }
        let edge = self.graph[block].edges[taken].clone();
        self.graph.jump(block, edge.to, &edge.args);
    }
}

/// What taking an edge says of one of its arguments.
fn bound_on_edge(graph: &Graph, from: Blk, edge: &crate::ssa::Edge, value: Val) -> Option<Range> {
    let End::Branch(test) = graph[from].end else {
        return None;
    };
    let (Op::Test(cond), &[a, b]) = (graph[test].op, &graph[test].args[..]) else {
        return None;
    };
    let (a, b) = (graph.current(a), graph.current(b));
    let cond = if std::ptr::eq(edge, &graph[from].edges[0]) {
        cond
    } else {
        cond.complement()
    };
    let (cond, limit) = if a == value {
        (cond, graph[b].range)
    } else {
        (cond.swap_args(), (b == value).then_some(graph[a].range)?)
    };
    match cond {
        IntCC::SignedLessThan => Some(Range::new(i64::MIN, limit.high.checked_sub(1)?)),
        IntCC::SignedLessThanOrEqual => Some(Range::new(i64::MIN, limit.high)),
        IntCC::SignedGreaterThan => Some(Range::new(limit.low.checked_add(1)?, i64::MAX)),
        IntCC::SignedGreaterThanOrEqual => Some(Range::new(limit.low, i64::MAX)),
        _ => None,
    }
}

/// The range of a parameter that enters a loop within `first`. One that only steps towards a limit,
/// without overflow, keeps its other bound.
fn counter_range<'a>(
    graph: &Graph,
    param: Val,
    first: Range,
    returning: impl Iterator<Item = (Blk, &'a crate::ssa::Edge, Val)>,
) -> Range {
    let all = Range::of(graph[param].ty);
    let (mut guess, mut plain, mut steps) = (first, first, Range::new(0, 0));
    for (latch, edge, next) in returning {
        let bound = bound_on_edge(graph, latch, edge, next)
            .unwrap_or(all)
            .intersection(graph[next].range);
        plain = plain.union(bound);
        guess = guess.union(match graph.split_offset(next) {
            (base, step) if graph.current(base) == param && step != 0 => {
                steps = steps.union(Range::new(step, step));
                if step > 0 {
                    Range::new(first.low, bound.high)
                } else {
                    Range::new(bound.low, first.high)
                }
            }
            _ => bound,
        });
    }
    let is_monotonic =
        (steps.low == 0 || guess.high == first.high) && (steps.high == 0 || guess.low == first.low);
    if is_monotonic
        && guess
            .corners(steps, i64::checked_add)
            .is_some_and(|next| next.within(all))
    {
        guess
    } else {
        plain
    }
}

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
//! Volatile and `Unsafe` loads are left alone. A store of `Unsafe` renews only the elements that it
//! is known to lie among.
//!
//! A guard that cannot fail stays as a proof that needs no instruction, so that what relied on it
//! still cannot move above the facts that settled it.

use cranelift_entity::SecondaryMap;
use dex_format::ir::BinOp;
use dex_runtime::class::CallTarget;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::analysis::facts::Facts;
use crate::analysis::memory::{MemoryAccess, Versions};
use crate::analysis::parameters;
use crate::ssa::{
    Alias, Blk, Check, Claim, End, Flow, Graph, Loops, OnThrow, Op, RefType, Ty, Val, Vals,
    exact_log2,
};

/// How many elements may outlive a store.
const MAX_ELEMENTS: usize = 32;
/// Only this many of an expression's latest values are looked at, which keeps the time linear.
const RECENT_VALUES: usize = 8;

/// What identifies a value. Nodes with equal expressions may stand for each other.
#[derive(PartialEq, Eq, Hash)]
struct Expression {
    op: Op,
    ty: Ty,
    args: Vals,
    /// That of the memory which it reads; 0 if it reads none that can change.
    version: u32,
}

/// A load or store of an element, and a version of memory at which that still holds its value.
struct HeldElement {
    access: Val,
    version: u32,
}

/// What becomes of a node.
enum Fate {
    /// It stays, though a guard may have become a proof that needs no instruction.
    Stays,
    /// Something else has taken its place, or nothing need.
    Goes,
    /// It is a guard that always fails.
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
    /// This block's latest accesses of elements.
    elements: Vec<HeldElement>,
    /// The latest version that any memory has been given.
    clock: u32,
    block: Blk,
}

pub fn run(graph: &mut Graph) {
    let flow = Flow::new(graph);
    let loops = Loops::new(graph, &flow);
    let mut at_end = SecondaryMap::<Blk, Versions>::new();
    let mut simplifier = Simplifier {
        block: graph.entry,
        graph,
        flow: &flow,
        loops: &loops,
        facts: Facts::new(&flow),
        available: FxHashMap::default(),
        versions: Versions::default(),
        elements: Vec::new(),
        clock: 0,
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
        self.block = block;
        self.versions = self.versions_on_entry(at_end);
        self.elements.clear();
        parameters::narrow(self.graph, self.flow, &mut self.facts, block);
        self.facts.block = block;
        if let [pred] = self.flow.preds[block][..]
            && let End::Branch(condition) = self.graph[pred].end
        {
            let holds = self.graph[pred].edges[0].to == block;
            self.facts.assume(self.graph, condition, holds);
        }
    }

    fn versions_on_entry(&mut self, at_end: &SecondaryMap<Blk, Versions>) -> Versions {
        let block = self.block;
        let preds = self.flow.preds[block].iter().copied();
        let mut earlier = preds.filter(|&pred| !self.flow.retreats(pred, block));
        let mut versions = match earlier.next() {
            Some(first) => at_end[first].clone(),
            None => Versions::default(),
        };
        for other in earlier {
            versions.merge(&at_end[other], &mut self.clock);
        }
        if !self.flow.has_retreating_edge(block) {
            return versions;
        }
        // The blocks that lead back here have not been seen yet, so all that they may write is new.
        match self.loops.loop_around(block) {
            Some(found) if found.header == block && self.loops.reducible => {
                for alias in found.writes(self.graph) {
                    versions.renew(alias, &mut self.clock);
                }
            }
            _ => versions.renew(Alias::Any, &mut self.clock),
        }
        versions
    }

    fn nodes(&mut self) {
        let block = self.block;
        for node in std::mem::take(&mut self.graph[block].nodes) {
            self.graph.refresh(node);
            match self.node(node) {
                Fate::Stays => {
                    self.note_effect(node);
                    self.graph.place(block, node);
                }
                Fate::Goes => {}
                Fate::EndsBlock => return,
            }
        }
    }

    fn node(&mut self, node: Val) -> Fate {
        let op = self.graph[node].op;
        let args = self.graph[node].args.clone();
        if let Some(simpler) = self.simpler(node, op, &args) {
            self.graph.replace(node, simpler);
            return Fate::Goes;
        }
        match op {
            Op::Guard { check, .. } => return self.guard(node, check),
            Op::Assert(_) if self.graph.number(args[0]) == Some(1) => return Fate::Goes,
            Op::View(claim) => self.refine_view(node, claim),
            Op::Binary(_) if self.graph.required_proof(node).is_none() => {
                self.graph[node].proof = None;
            }
            Op::Call(target @ (CallTarget::Virtual(_) | CallTarget::Interface(_))) => {
                if let Some(class) = self.facts.exact_class(self.graph, args[0])
                    && let Some(method) = target.select(class)
                {
                    self.graph[node].op = Op::Call(CallTarget::Direct(method));
                }
            }
            Op::NewArray(_) => {
                // If execution goes on after it has thrown, what follows may see any length.
                let state = self.graph[node].state.as_ref();
                if state.is_some_and(|state| state.on_throw != OnThrow::Continue) {
                    self.facts.assume_length(self.graph, args[0]);
                }
            }
            _ => {}
        }
        Fate::Stays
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
        if !self.graph.is_constant(condition) {
            let key = Expression {
                op: Op::Proved(check),
                ty: Ty::Void,
                args: Vals::from_slice(&[condition]),
                version: 0,
            };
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
        let op = self.graph[node].op;
        let survivors = match op {
            Op::Store(_) => self.take_survivors(node),
            _ => SmallVec::new(),
        };
        if let Some(alias) = op.outdates() {
            self.versions.renew(alias, &mut self.clock);
        }
        for access in survivors.into_iter().chain([node]) {
            self.offer_contents(access, node);
        }
        let excess = self.elements.len().saturating_sub(MAX_ELEMENTS);
        self.elements.drain(..excess);
    }

    /// Forgets the elements of a store's kind, and returns the accesses of those that it cannot
    /// have changed.
    fn take_survivors(&mut self, store: Val) -> SmallVec<[Val; 8]> {
        let graph = &*self.graph;
        let mut survivors = SmallVec::new();
        let Some(store) = MemoryAccess::plain(graph, store) else {
            return survivors;
        };
        let current = self.versions.of(store.place.alias);
        self.elements
            .retain(|element| match MemoryAccess::plain(graph, element.access) {
                Some(earlier) if earlier.place.alias == store.place.alias => {
                    if element.version == current && store.is_apart_from(graph, earlier) {
                        survivors.push(element.access);
                    }
                    false
                }
                _ => true,
            });
        survivors
    }

    /// If a node is a load or a store, offers its value to later loads at the current version.
    fn offer_contents(&mut self, access: Val, current_node: Val) {
        let graph = &*self.graph;
        let Some(MemoryAccess {
            place,
            address,
            value,
        }) = MemoryAccess::of(graph, access)
        else {
            return;
        };
        let Some(key) = self.key(Op::Load(place), graph[value].ty, address) else {
            return;
        };
        if place.is_element() && MemoryAccess::plain(graph, access).is_some() {
            let version = key.version;
            self.elements.push(HeldElement { access, version });
        }
        // A load offers itself as it is met.
        if value != current_node {
            self.available
                .entry(key)
                .or_default()
                .push((self.block, value));
        }
    }

    /// `None` for a node that may not be shared.
    fn key(&self, op: Op, ty: Ty, args: &[Val]) -> Option<Expression> {
        let mut args = Vals::from(args);
        let mut version = 0;
        match op {
            Op::Load(place) if !place.volatile && place.alias != Alias::Any => {
                args[0] = self.graph.behind_views(args[0]);
                version = self.versions.of(place.alias);
            }
            Op::Length => args[0] = self.graph.behind_views(args[0]),
            Op::Binary(BinOp::Add | BinOp::Mul | BinOp::And | BinOp::Or | BinOp::Xor)
                if ty.is_integer() =>
            {
                args.sort_unstable()
            }
            _ if op.is_pure() => {}
            _ => return None,
        }
        Some(Expression {
            op,
            ty,
            args,
            version,
        })
    }

    /// A value that can take a node's place. Otherwise the node becomes available to later ones.
    fn simpler(&mut self, node: Val, op: Op, args: &[Val]) -> Option<Val> {
        let block = self.block;
        let ty = self.graph[node].ty;
        if let Some(held) = self.boxed_value(op, args) {
            return Some(held);
        }
        let key = self.key(op, ty, args)?;
        if op.is_pure() {
            let made_before = self.graph[block].nodes.len();
            let by_facts = self.by_facts(op, ty, args);
            if let Some(folded) = by_facts.or_else(|| self.graph.fold(block, op, ty, args)) {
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

    /// What a load gives, if it opens a box that was made here. No box ever changes.
    fn boxed_value(&self, op: Op, args: &[Val]) -> Option<Val> {
        let Op::Load(place) = op else { return None };
        let object = &self.graph[self.graph.behind_views(args[0])];
        let Op::Box(boxing) = object.op else {
            return None;
        };
        (place.alias == Alias::Field(boxing.field)).then(|| self.graph.current(object.args[0]))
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

    /// An equal value that is available here. If there is none, the node is from now on.
    fn find_or_offer(&mut self, key: Expression, node: Val) -> Option<Val> {
        let candidates = self.available.entry(key).or_default();
        for &(from, value) in candidates.iter().rev().take(RECENT_VALUES) {
            if self.flow.dominates(from, self.block) {
                return Some(value);
            }
        }
        candidates.push((self.block, node));
        None
    }

    /// Shares the nodes that folding has just added to the block, and returns what then stands for
    /// `result`.
    fn share_new(&mut self, from: usize, result: Val) -> Val {
        let block = self.block;
        for node in self.graph[block].nodes.split_off(from) {
            self.graph.refresh(node);
            let made = &self.graph[node];
            let key = self.key(made.op, made.ty, &made.args);
            match key.and_then(|key| self.find_or_offer(key, node)) {
                Some(found) => self.graph.replace(node, found),
                None => self.graph.place(block, node),
            }
        }
        self.graph.current(result)
    }

    /// A simpler value for a pure operation, given what is known in this block.
    fn by_facts(&mut self, op: Op, ty: Ty, args: &[Val]) -> Option<Val> {
        match (op, args) {
            (Op::View(claim), &[object]) if self.graph.is_view_needless(object, claim) => {
                Some(object)
            }
            (Op::ClassOf, &[object]) => {
                let class = self.facts.exact_class(self.graph, object)?;
                Some(self.graph.class_id(class))
            }
            (Op::Select, &[condition, a, b]) if self.graph[condition].ty == Ty::Bool => {
                let holds = self.facts.settle(self.graph, condition)?;
                Some(if holds { a } else { b })
            }
            (Op::Binary(op @ (BinOp::Div | BinOp::Rem)), &[dividend, divisor])
                if ty.is_integer() =>
            {
                let divisor = self.graph.number(divisor)?;
                let log = exact_log2(divisor)?;
                if self.facts.range(self.graph, dividend).low < 0 {
                    return None;
                }
                let (op, by) = match op {
                    BinOp::Div => (BinOp::Shr, log),
                    _ => (BinOp::And, divisor - 1),
                };
                Some(self.graph.binary_const(self.block, op, dividend, by))
            }
            _ => None,
        }
    }

    /// The position of the edge by which this block must leave, if its branch or switch is settled.
    fn only_edge_taken(&self) -> Option<usize> {
        let block = &self.graph[self.block];
        match block.end {
            End::Branch(condition) => {
                let holds = self.facts.settle(self.graph, condition)?;
                Some(usize::from(!holds))
            }
            End::Switch(key, ref cases) => {
                let key = self.graph.number(key)?;
                let matching = cases.iter().find(|case| i64::from(case.key) == key);
                Some(matching.map_or(block.edges.len() - 1, |case| case.edge as usize))
            }
            _ => None,
        }
    }

    fn end(&mut self) {
        let block = self.block;
        self.graph.refresh_end(block);
        let Some(taken) = self.only_edge_taken() else {
            return;
        };
        if let End::Branch(condition) = self.graph[block].end
            && self.graph.is_checked
        {
            let holds = if taken == 0 {
                condition
            } else {
                self.graph.not(block, condition)
            };
            let claim = Claim::Removed(Check::Branch);
            self.graph.assert(block, claim, holds);
        }
        let edge = self.graph[block].edges[taken].clone();
        self.graph.jump(block, edge.to, &edge.args);
    }
}

//! The `int`s of a nest that move in even steps with each of its loops, and the arrays that they
//! select.

use cranelift_codegen::ir::condcodes::{CondCode, IntCC};
use dex_format::ir::{BinOp, UnOp};
use rustc_hash::FxHashMap;

use crate::analysis::linear::{Linear, MAX_SHIFT};
use crate::analysis::polynomial::Polynomial;
use crate::passes::widen::flatten::{FlatLoop, Variable};
use crate::ssa::{Blk, Graph, Math, Op, Routine, RowTask, Ty, Val, is_signed};

/// How deep a value from outside the nest is looked into.
const MAX_DEPTH: u32 = 5;
/// How many arrays of arrays may lie between a row and an invariant.
pub const MAX_PATH: usize = 3;

/// A value that is `base`, plus each loop's stride times the trips that it has finished, modulo 2
/// to the 32. Trips of the outermost loop are counted from the start of a chunk.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Form {
    pub base: Polynomial,
    /// By level.
    pub strides: Vec<Polynomial>,
}

impl Form {
    pub fn moves_with(&self, level: usize) -> bool {
        !self.strides[level].is_zero()
    }

    /// The levels that it moves with.
    pub fn levels(&self) -> impl Iterator<Item = usize> {
        (0..self.strides.len()).filter(|&level| self.moves_with(level))
    }

    pub fn is_fixed(&self) -> bool {
        self.levels().next().is_none()
    }

    pub fn minus(&self, other: &Form) -> Form {
        let pairs = self.strides.iter().zip(&other.strides);
        Form {
            base: self.base.minus(&other.base),
            strides: pairs.map(|(own, other)| own.minus(other)).collect(),
        }
    }

    /// How far it is from another on every trip, if that is a constant.
    pub fn ahead_of(&self, other: &Form) -> Option<i64> {
        let distance = self.base.minus(&other.base).as_constant()?;
        (self.strides == other.strides).then_some(distance)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Array {
    /// The same one throughout the nest.
    Whole(Val),
    /// One of the set of rows at this position.
    Row(usize),
}

/// The arrays `root[path[0]][path[1]]...`.
#[derive(Clone)]
pub struct RowSet {
    pub root: Val,
    pub path: Vec<Form>,
    /// If a form has been made of their length, the one that all are taken to have.
    pub length: Option<Val>,
}

impl RowSet {
    pub fn moves_with(&self, level: usize) -> bool {
        self.path.iter().any(|index| index.moves_with(level))
    }
}

/// Finds forms. A value is first made a polynomial of invariants and of the parameters of the loops
/// around it. Each parameter is then replaced by its first value plus so many steps.
#[derive(Clone)]
pub struct Forms<'a> {
    flat: &'a FlatLoop,
    /// Where the invariants that it needs are computed.
    setup: Blk,
    /// For each level, an atom that stands for the trips that it has finished.
    trips: Vec<Val>,
    polynomials: FxHashMap<Val, Option<Polynomial>>,
    pub row_sets: Vec<RowSet>,
    /// Whether an element is being located, so that a clamp may be taken to do nothing.
    is_in_element: bool,
    /// The conditions on which the clamps that have been met do nothing.
    pub idle_clamps: Vec<Val>,
}

impl<'a> Forms<'a> {
    pub fn new(graph: &mut Graph, flat: &'a FlatLoop, setup: Blk) -> Forms<'a> {
        Forms {
            flat,
            setup,
            trips: flat
                .levels
                .iter()
                .map(|_| graph.add_param(flat.block, Ty::Int))
                .collect(),
            polynomials: FxHashMap::default(),
            row_sets: Vec::new(),
            is_in_element: false,
            idle_clamps: Vec::new(),
        }
    }

    pub fn of(&mut self, graph: &mut Graph, value: Val) -> Option<Form> {
        let polynomial = self.polynomial(graph, value)?;
        self.in_trips(graph, polynomial)
    }

    /// The array and the index of an access. An index that is kept within some limits, as at the
    /// edge of an image, is taken to be within them already.
    pub fn of_element(
        &mut self,
        graph: &mut Graph,
        array: Val,
        index: Val,
    ) -> (Option<Array>, Option<Form>) {
        self.is_in_element = true;
        let element = (self.array(graph, array), self.of(graph, index));
        self.is_in_element = false;
        element
    }

    pub fn of_sum(&mut self, graph: &mut Graph, sum: &Linear) -> Option<Form> {
        let polynomial = self.sum(graph, sum)?;
        self.in_trips(graph, polynomial)
    }

    pub fn array(&mut self, graph: &mut Graph, value: Val) -> Option<Array> {
        if self.flat.is_invariant(graph, value) {
            return Some(Array::Whole(value));
        }
        let (Op::Load(_), &[rows, index]) = (graph[value].op, &graph[value].args[..]) else {
            return None;
        };
        let (root, mut path) = match self.array(graph, rows)? {
            Array::Whole(root) => (root, Vec::new()),
            Array::Row(set) => (self.row_sets[set].root, self.row_sets[set].path.clone()),
        };
        path.push(self.of(graph, index)?);
        if path.len() > MAX_PATH {
            return None;
        }
        let existing = self
            .row_sets
            .iter()
            .position(|set| set.root == root && set.path == path);
        if existing.is_none() {
            self.row_sets.push(RowSet {
                root,
                path,
                length: None,
            });
        }
        Some(Array::Row(existing.unwrap_or(self.row_sets.len() - 1)))
    }

    fn in_trips(&mut self, graph: &mut Graph, mut polynomial: Polynomial) -> Option<Form> {
        // What a parameter starts as may use those of the levels before it.
        for level in (0..self.trips.len()).rev() {
            polynomial = self.after(
                graph,
                polynomial,
                level,
                &Polynomial::atom(self.trips[level]),
            )?;
        }
        let mut strides = Vec::new();
        for &trips in &self.trips {
            let (stride, rest) = polynomial.split(trips)?;
            strides.push(stride);
            polynomial = rest;
        }
        let atoms = strides
            .iter()
            .chain([&polynomial])
            .flat_map(Polynomial::atoms);
        let is_affine = atoms
            .into_iter()
            .all(|atom| self.flat.is_invariant(graph, atom));
        is_affine.then_some(Form {
            base: polynomial,
            strides,
        })
    }

    /// Replaces the parameters of a level by what they are after some trips.
    fn after(
        &mut self,
        graph: &mut Graph,
        mut polynomial: Polynomial,
        level: usize,
        trips: &Polynomial,
    ) -> Option<Polynomial> {
        for &variable in &self.flat.levels[level].variables {
            let (multiplier, rest) = polynomial.split(variable.param)?;
            if multiplier.is_zero() {
                continue;
            }
            let moved = self.step(graph, level, variable)?.times(trips);
            let value = self.polynomial(graph, variable.first)?.plus(&moved);
            polynomial =
                Some(rest.plus(&multiplier.times(&value))).filter(Polynomial::is_modest)?;
        }
        Some(polynomial)
    }

    /// What each trip adds to a variable, if that is the same throughout its loop.
    fn step(&mut self, graph: &mut Graph, level: usize, variable: Variable) -> Option<Polynomial> {
        let step = self
            .polynomial(graph, variable.next)?
            .minus(&Polynomial::atom(variable.param));
        let variables = &self.flat.levels[level].variables;
        let changes = step
            .atoms()
            .any(|atom| variables.iter().any(|other| other.param == atom));
        (!changes).then_some(step)
    }

    /// The trips that a level makes after its first.
    fn later_trips(&mut self, graph: &mut Graph, level: usize) -> Option<Polynomial> {
        let count = self.flat.levels[level].count.as_ref()?;
        let span = self.sum(graph, &count.span)?;
        if count.pace == 1 {
            return Some(span);
        }
        if !span.atoms().all(|atom| self.flat.is_invariant(graph, atom)) {
            return None;
        }
        let span = span.build(graph, self.setup);
        let trips = graph.binary_const(self.setup, BinOp::Div, span, count.pace);
        Some(invariant(graph, trips, MAX_DEPTH))
    }

    fn sum(&mut self, graph: &mut Graph, sum: &Linear) -> Option<Polynomial> {
        let mut total = Polynomial::constant(sum.constant as i32);
        for term in &sum.terms {
            total = total.plus_times(
                &self.polynomial(graph, term.value)?,
                term.coefficient as i32,
            );
        }
        Some(total)
    }

    fn polynomial(&mut self, graph: &mut Graph, value: Val) -> Option<Polynomial> {
        if graph[value].ty != Ty::Int {
            return None;
        }
        if let Some(known) = self.polynomials.get(&value) {
            return known.clone();
        }
        let polynomial = self.compute(graph, value).filter(Polynomial::is_modest);
        self.polynomials.insert(value, polynomial.clone());
        polynomial
    }

    fn compute(&mut self, graph: &mut Graph, value: Val) -> Option<Polynomial> {
        if self.flat.is_invariant(graph, value) {
            return Some(invariant(graph, value, 0));
        }
        let args = graph[value].args.clone();
        match graph[value].op {
            Op::Param => Some(Polynomial::atom(value)),
            Op::Hold => {
                let level = self.flat.results[&value];
                let held = self.polynomial(graph, args[0])?;
                let trips = self.later_trips(graph, level)?;
                self.after(graph, held, level, &trips)
            }
            Op::Length => self.common_length(graph, args[0]),
            Op::Math(Math::Min | Math::Max) | Op::Select if self.is_in_element => {
                self.unclamped(graph, value)
            }
            op if is_ring_operation(op) => {
                let mut operands = Vec::new();
                for arg in args {
                    operands.push(self.polynomial(graph, arg)?);
                }
                combine(op, &operands)
            }
            _ => None,
        }
    }

    /// A choice between an invariant and something that moves, taken to be the one that moves.
    fn unclamped(&mut self, graph: &mut Graph, choice: Val) -> Option<Polynomial> {
        let args = graph[choice].args.clone();
        let &[.., first, second] = &args[..] else {
            return None;
        };
        let (moving, limit) = match [first, second].map(|arm| self.is_limit(graph, arm, 0)) {
            [false, true] => (first, second),
            [true, false] => (second, first),
            _ => return None,
        };
        let mut tests = Vec::new();
        match graph[choice].op {
            Op::Math(Math::Min) => tests.push((IntCC::SignedLessThanOrEqual, moving, limit)),
            Op::Math(Math::Max) => tests.push((IntCC::SignedLessThanOrEqual, limit, moving)),
            _ => add_sufficient_tests(graph, args[0], moving == first, &mut tests)?,
        }
        for &(cond, a, b) in &tests {
            let is_order = is_signed(cond) && cond != IntCC::Equal;
            if !is_order || self.of(graph, a).is_none() || self.of(graph, b).is_none() {
                return None;
            }
        }
        let polynomial = self.polynomial(graph, moving)?;
        for (cond, a, b) in tests {
            let is_idle = graph.push(self.flat.block, Op::Test(cond), Ty::Bool, &[a, b]);
            self.idle_clamps.push(is_idle);
        }
        Some(polynomial)
    }

    /// Whether a value is invariant, or a choice among invariants.
    fn is_limit(&self, graph: &Graph, value: Val, depth: u32) -> bool {
        if self.flat.is_invariant(graph, value) {
            return true;
        }
        let is_choice = graph[value].op == Op::Select && depth < MAX_DEPTH;
        is_choice
            && graph[value].args[1..]
                .iter()
                .all(|&arm| self.is_limit(graph, arm, depth + 1))
    }

    /// Guesses that the rows of a set are all as long as the first of their array.
    fn common_length(&mut self, graph: &mut Graph, row: Val) -> Option<Polynomial> {
        let Array::Row(set) = self.array(graph, row)? else {
            return None;
        };
        let RowSet { root, path, length } = &mut self.row_sets[set];
        let length = length.get_or_insert_with(|| {
            let args = [*root, graph.long(path.len() as i64)];
            graph.push(
                self.setup,
                Op::Routine(Routine::Rows(RowTask::FirstLength)),
                Ty::Int,
                &args,
            )
        });
        Some(Polynomial::atom(*length))
    }
}

/// Adds tests which, if they all hold, give a condition this outcome.
fn add_sufficient_tests(
    graph: &Graph,
    condition: Val,
    outcome: bool,
    tests: &mut Vec<(IntCC, Val, Val)>,
) -> Option<()> {
    // An arm of `if ... else if ...` is reached by its own test, after the way to that test.
    if let Some((way, own)) = graph.operands(condition, Op::Binary(BinOp::And)) {
        if outcome {
            add_sufficient_tests(graph, way, true, tests)?;
        }
        return add_sufficient_tests(graph, own, outcome, tests);
    }
    let (cond, a, b) = graph.as_test(condition)?;
    tests.push((if outcome { cond } else { cond.complement() }, a, b));
    Some(())
}

fn is_ring_operation(op: Op) -> bool {
    matches!(
        op,
        Op::Binary(BinOp::Add | BinOp::Sub | BinOp::Mul | BinOp::Shl) | Op::Unary(UnOp::Neg(_))
    )
}

fn combine(op: Op, operands: &[Polynomial]) -> Option<Polynomial> {
    Some(match (op, operands) {
        (Op::Binary(BinOp::Add), [a, b]) => a.plus(b),
        (Op::Binary(BinOp::Sub), [a, b]) => a.minus(b),
        (Op::Binary(BinOp::Mul), [a, b]) => a.times(b),
        (Op::Binary(BinOp::Shl), [a, b]) => match b.as_constant()? {
            by @ 0..MAX_SHIFT => a.times(&Polynomial::constant(1 << by)),
            _ => return None,
        },
        (Op::Unary(UnOp::Neg(_)), [a]) => Polynomial::default().minus(a),
        _ => return None,
    })
}

/// An `int` from outside the nest.
fn invariant(graph: &Graph, value: Val, depth: u32) -> Polynomial {
    if let Some(constant) = graph.number(value) {
        return Polynomial::constant(constant as i32);
    }
    let op = graph[value].op;
    if depth < MAX_DEPTH && is_ring_operation(op) {
        let args = graph[value].args.iter();
        let operands: Vec<Polynomial> = args.map(|&arg| invariant(graph, arg, depth + 1)).collect();
        if let Some(polynomial) = combine(op, &operands).filter(Polynomial::is_modest) {
            return polynomial;
        }
    }
    Polynomial::atom(value)
}

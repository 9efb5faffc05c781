//! A loop, and the loops inside it, as lists of steps with no branches.
//!
//! ```text
//! if a[i] < 0: x = -a[i] else: x = a[i]   =>    x = select(a[i] < 0, -a[i], a[i])
//! if x > 9: b[i] = x                            b[i] = x, where x > 9
//! ```
//!
//! The nodes are copied to one block, which nothing reaches. So a value is the same on every trip
//! unless it is in that block, and the loop itself stays as it was.

use dex_format::ir::BinOp;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::induction::{CountedLoop, SimpleLoop};
use crate::analysis::linear::{Linear, is_small};
use crate::passes::fast_loop::Refusal;
use crate::ssa::{Blk, Edge, End, Graph, Op, Ty, Val, Vals};

const INNER_NOT_COUNTED: Refusal = "a loop inside it does not count by a constant";
const CONDITIONAL_LOOP: Refusal = "a loop inside it does not run on every trip";

/// A parameter of a loop's header.
#[derive(Clone, Copy)]
pub struct Variable {
    pub param: Val,
    pub first: Val,
    pub next: Val,
}

/// How many trips a loop makes after its first: `span / pace`, if the span is not negative.
pub struct Count {
    pub span: Linear,
    pub pace: i64,
    /// The first value of its counter.
    pub start: Val,
}

#[derive(Clone, Copy)]
pub enum Step {
    /// A node that is not pure, the node that it is a copy of, and when it runs.
    Effect {
        node: Val,
        original: Val,
        condition: Val,
    },
    /// A branch leads to an inner loop if this holds. What happens otherwise has been left out.
    Assume(Val),
    /// The loop is left if this holds.
    Leave(Val),
    /// The inner loop at this position.
    Loop(usize),
}

/// One of the loops.
#[derive(Default)]
pub struct Level {
    /// Its position among the graph's loops.
    pub index: usize,
    pub parent: Option<usize>,
    /// In the order of the header's parameters.
    pub variables: Vec<Variable>,
    pub steps: Vec<Step>,
    /// Only an inner loop has one.
    pub count: Option<Count>,
}

pub struct FlatLoop {
    pub block: Blk,
    /// The outermost comes first, and each comes before those inside it.
    pub levels: Vec<Level>,
    /// Each [`Op::Hold`] that stands for what its argument was on the last trip of some level.
    pub results: FxHashMap<Val, usize>,
}

/// A way into a block, and when it is taken.
struct Arrival {
    condition: Val,
    args: Vals,
}

/// The ways into the blocks of one level that have not been reached yet.
type Arrivals = FxHashMap<Blk, Vec<Arrival>>;

struct Flattener<'a> {
    graph: &'a mut Graph,
    outside: Blk,
    flat: FlatLoop,
    /// What stands for each value of the loops, and the level in which it can be used.
    copies: FxHashMap<Val, (Val, usize)>,
    /// The levels that have been started and not finished, outermost first.
    open: Vec<usize>,
}

impl FlatLoop {
    /// `firsts` are the values that its parameters start with. What turns out not to change is
    /// computed at the end of `outside`.
    pub fn new(
        graph: &mut Graph,
        shape: SimpleLoop,
        firsts: &[Val],
        outside: Blk,
    ) -> Result<FlatLoop, Refusal> {
        let flat = FlatLoop {
            block: graph.new_block(0.0),
            levels: Vec::new(),
            results: FxHashMap::default(),
        };
        let mut flattener = Flattener {
            graph,
            outside,
            flat,
            copies: FxHashMap::default(),
            open: Vec::new(),
        };
        flattener.level(shape, firsts, None)?;
        Ok(flattener.flat)
    }

    pub fn is_invariant(&self, graph: &Graph, value: Val) -> bool {
        graph[value].block != Some(self.block)
    }

    /// Adds some values to `needed`, with those of the loop that they are computed from. It does
    /// not look into a parameter, nor into where a load or a length comes from.
    pub fn add_sources(&self, graph: &Graph, values: &[Val], needed: &mut FxHashSet<Val>) {
        let mut pending = values.to_vec();
        while let Some(value) = pending.pop() {
            let is_new = !self.is_invariant(graph, value) && needed.insert(value);
            if is_new && !matches!(graph[value].op, Op::Load(_) | Op::Length) {
                pending.extend(&graph[value].args);
            }
        }
    }
}

impl Flattener<'_> {
    fn current(&self) -> usize {
        *self.open.last().expect("a level is open")
    }

    fn add_step(&mut self, step: Step) {
        let level = self.current();
        self.flat.levels[level].steps.push(step);
    }

    /// What stands for a value in the current level.
    fn get(&mut self, value: Val) -> Val {
        let Some(&(mut copy, mut level)) = self.copies.get(&value) else {
            return value;
        };
        while !self.open.contains(&level) && !self.flat.is_invariant(self.graph, copy) {
            copy = self
                .graph
                .push(self.flat.block, Op::Hold, self.graph[copy].ty, &[copy]);
            self.flat.results.insert(copy, level);
            level = self.flat.levels[level]
                .parent
                .expect("the outermost level is open");
            self.copies.insert(value, (copy, level));
        }
        copy
    }

    fn get_all(&mut self, values: &[Val]) -> Vals {
        values.iter().map(|&value| self.get(value)).collect()
    }

    fn bind(&mut self, value: Val, copy: Val) {
        self.copies.insert(value, (copy, self.current()));
    }

    /// Where a pure operation on these belongs.
    fn home(&self, args: &[Val]) -> Blk {
        if args
            .iter()
            .all(|&arg| self.flat.is_invariant(self.graph, arg))
        {
            self.outside
        } else {
            self.flat.block
        }
    }

    fn pure(&mut self, op: Op, ty: Ty, args: &[Val]) -> Val {
        self.graph.pure(self.home(args), op, ty, args)
    }

    fn join(&mut self, op: BinOp, a: Val, b: Val) -> Val {
        self.pure(Op::Binary(op), Ty::Bool, &[a, b])
    }

    fn level(
        &mut self,
        shape: SimpleLoop,
        firsts: &[Val],
        count: Option<Count>,
    ) -> Result<usize, Refusal> {
        let level = self.flat.levels.len();
        self.flat.levels.push(Level {
            index: shape.index,
            parent: self.open.last().copied(),
            count,
            ..Level::default()
        });
        self.open.push(level);
        let params = self.graph.copy_params(shape.header, self.flat.block);
        let start = Arrival {
            condition: self.graph.truth(true),
            args: params.clone(),
        };
        let mut arrivals = Arrivals::from_iter([(shape.header, vec![start])]);
        let loops_ahead = loops_ahead(self.graph, shape);
        for &block in shape.blocks() {
            let Some(ways_in) = arrivals.remove(&block) else {
                continue;
            };
            let Arrival { condition, args } = self.merge(ways_in, arrivals.is_empty());
            if shape.loops.around(block) != Some(shape.index) {
                self.inner_loop(shape, block, condition, &args, &mut arrivals)?;
                continue;
            }
            self.copy_block(block, condition, &args);
            if block != shape.latch {
                self.follow_end(block, condition, &loops_ahead, &mut arrivals)?;
            }
        }
        let nexts = self.get_all(&shape.back_edge(self.graph).args.clone());
        for ((param, &first), next) in params.into_iter().zip(firsts).zip(nexts) {
            self.flat.levels[level]
                .variables
                .push(Variable { param, first, next });
        }
        self.open.pop();
        Ok(level)
    }

    /// Joins the ways into a block. It is certain to be reached if no other way goes past it.
    fn merge(&mut self, mut ways: Vec<Arrival>, is_certain: bool) -> Arrival {
        let mut merged = ways.pop().expect("a block that is listed has a way in");
        while let Some(way) = ways.pop() {
            for (merged, arg) in merged.args.iter_mut().zip(way.args) {
                *merged = self.pure(
                    Op::Select,
                    self.graph[arg].ty,
                    &[way.condition, arg, *merged],
                );
            }
            merged.condition = self.join(BinOp::Or, way.condition, merged.condition);
        }
        if is_certain {
            merged.condition = self.graph.truth(true);
        }
        merged
    }

    fn copy_block(&mut self, block: Blk, condition: Val, args: &[Val]) {
        for (param, &arg) in self.graph[block].params.clone().into_iter().zip(args) {
            self.bind(param, arg);
        }
        for original in self.graph[block].nodes.clone() {
            let op = self.graph[original].op;
            if op.is_remark() || matches!(op, Op::Anchor { .. }) {
                continue;
            }
            let args = self.get_all(&self.graph[original].args.clone());
            let can_move = op.is_pure() && self.graph[original].proof.is_none();
            let home = if can_move {
                self.home(&args)
            } else {
                self.flat.block
            };
            let node = self.graph.push(home, op, self.graph[original].ty, &args);
            self.bind(original, node);
            if !op.is_pure() {
                self.add_step(Step::Effect {
                    node,
                    original,
                    condition,
                });
            }
        }
    }

    fn arrive(&mut self, edge: &Edge, condition: Val, arrivals: &mut Arrivals) {
        let args = self.get_all(&edge.args);
        arrivals
            .entry(edge.to)
            .or_default()
            .push(Arrival { condition, args });
    }

    fn follow_end(
        &mut self,
        block: Blk,
        condition: Val,
        loops_ahead: &FxHashMap<Blk, u64>,
        arrivals: &mut Arrivals,
    ) -> Result<(), Refusal> {
        let edges = self.graph[block].edges.clone();
        let test = match self.graph[block].end {
            End::Branch(test) => self.get(test),
            End::Jump => {
                self.arrive(&edges[0], condition, arrivals);
                return Ok(());
            }
            _ => return Err("it has a switch"),
        };
        let tests = [test, self.pure(Op::Not, Ty::Bool, &[test])];
        let taken = tests.map(|test| self.join(BinOp::And, condition, test));
        let ahead = [0, 1].map(|way| loops_ahead.get(&edges[way].to).copied());
        for (way, other) in [(0, 1), (1, 0)] {
            match (ahead[way], ahead[other]) {
                (_, None) => self.add_step(Step::Leave(taken[other])),
                (Some(own), Some(others)) if own & !others != 0 => {
                    if !self.graph.is_constant(condition) {
                        return Err(CONDITIONAL_LOOP);
                    }
                    self.add_step(Step::Assume(tests[way]));
                }
                _ => continue,
            }
            self.arrive(&edges[way], condition, arrivals);
            return Ok(());
        }
        for (edge, condition) in edges.iter().zip(taken) {
            self.arrive(edge, condition, arrivals);
        }
        Ok(())
    }

    fn inner_loop(
        &mut self,
        around: SimpleLoop,
        header: Blk,
        condition: Val,
        firsts: &[Val],
        arrivals: &mut Arrivals,
    ) -> Result<(), Refusal> {
        if self.graph.number(condition) != Some(1) {
            return Err(CONDITIONAL_LOOP);
        }
        let index = around.loops.around(header).expect("it is in a loop");
        let shape = SimpleLoop::new(self.graph, around.loops, index).ok_or(INNER_NOT_COUNTED)?;
        let counted = CountedLoop::new(self.graph, shape).ok_or(INNER_NOT_COUNTED)?;
        let step = counted.step.as_constant().ok_or(INNER_NOT_COUNTED)?;
        if !is_small(counted.tested_offset.constant) {
            return Err(INNER_NOT_COUNTED);
        }
        let exit = self.graph[shape.latch].edges[shape.exit()].clone();
        let ends_trip = exit.to == around.header || !around.loops.contains(around.index, exit.to);
        if !shape.exits_only_at_latch(self.graph) || ends_trip {
            return Err("a loop inside it has more than one exit");
        }
        let original_span = counted.span(self.graph);
        let mut span = Linear::constant(original_span.constant);
        for term in &original_span.terms {
            span = span.plus_times(&Linear::atom(self.get(term.value)), term.coefficient);
        }
        let count = Count {
            span,
            pace: step.abs(),
            start: self.get(counted.first),
        };
        let level = self.level(shape, firsts, Some(count))?;
        self.add_step(Step::Loop(level));
        self.arrive(&exit, condition, arrivals);
        Ok(())
    }
}

/// For each block of a loop, the inner loops that a trip can still come to, with a bit for each.
fn loops_ahead(graph: &Graph, shape: SimpleLoop) -> FxHashMap<Blk, u64> {
    let mut ahead = FxHashMap::<Blk, u64>::default();
    for &block in shape.blocks().iter().rev() {
        let mut loops = match shape.loops.around(block) {
            Some(inner) if inner != shape.index => 1 << (inner % 64),
            _ => 0,
        };
        for edge in &graph[block].edges {
            loops |= ahead.get(&edge.to).copied().unwrap_or_default();
        }
        ahead.insert(block, loops);
    }
    ahead
}

//! Reductions: values that gather something from every trip, in a way that order does not change.
//!
//! Each lane gathers its own trips, and the lanes are combined after the loop. A hash,
//! `h = k * h + x`, counts too: each lane is multiplied by `k` to the size of the group, and
//! weighted at the end.
//!
//! So does `if x > best: best = x` on floating-point numbers. It differs from a maximum only if the
//! result is a zero, whose sign depends on the order, or NaN. The loop as written then starts
//! again.

use cranelift_codegen::ir::condcodes::{CondCode, FloatCC};
use dex_format::ir::BinOp;
use dex_runtime::Basic;
use rustc_hash::FxHashSet;

use crate::passes::fast_loop::Refusal;
use crate::passes::widen::flatten::{FlatLoop, Variable};
use crate::passes::widen::{Parts, Widener, own_lane};
use crate::ssa::{Blk, Graph, Lanes, Math, Op, Ty, Val};

const CARRIED: Refusal = "a value is carried from trip to trip";

pub struct Reduction {
    pub param: Val,
    first: Val,
    next: Val,
    /// What joins two partial results.
    combine: Op,
    hash: Option<HashStep>,
    /// Whether it keeps the greatest or the least by comparing, and so may have to be done again.
    pub is_choice: bool,
}

/// Each trip of a hash does `hash = multiplier * hash + term`.
#[derive(Clone, Copy)]
struct HashStep {
    multiplier: i32,
    term: Val,
}

impl Reduction {
    /// `needed` are the values of the loop that are used.
    pub fn find(
        graph: &Graph,
        flat: &FlatLoop,
        needed: &FxHashSet<Val>,
        variable: Variable,
    ) -> Result<Reduction, Refusal> {
        let Variable { param, first, next } = variable;
        // The values that depend on the parameter, and those of them that are nodes, in order.
        let mut dependent = FxHashSet::from_iter([param]);
        let mut steps = Vec::new();
        for &node in &graph[flat.block].nodes {
            let is_used = needed.contains(&node) || !graph[node].op.is_pure();
            if is_used && graph[node].args.iter().any(|arg| dependent.contains(arg)) {
                dependent.insert(node);
                steps.push(node);
            }
        }
        // No lane has the whole of a partial result, so no other parameter may be given one.
        let variables = flat.levels[0].variables.iter();
        let carried_on = variables
            .filter(|other| dependent.contains(&other.next))
            .count();
        if !dependent.contains(&next) || carried_on > 1 {
            return Err(CARRIED);
        }
        let hash = as_hash(graph, param, next, &steps);
        let choice = as_choice(graph, param, next, &steps);
        let combine = match (hash, choice) {
            (Some(_), _) => Op::Binary(BinOp::Add),
            (_, Some(extreme)) => Op::Math(extreme),
            _ => common_operation(graph, &steps, &dependent)?,
        };
        Ok(Reduction {
            param,
            first,
            next,
            combine,
            hash,
            is_choice: choice.is_some(),
        })
    }

    pub fn is_hash(&self) -> bool {
        self.hash.is_some()
    }

    pub fn lane(&self, graph: &Graph) -> Basic {
        own_lane(graph[self.param].ty)
    }

    /// The first values of the accumulators.
    pub fn start(&self, widener: &mut Widener) -> Parts {
        let lane = self.lane(widener.graph);
        let graph = &mut *widener.graph;
        let ty = graph[self.param].ty;
        let neutral = match self.combine {
            Op::Binary(BinOp::And) => graph.integer(ty, -1),
            Op::Binary(BinOp::Mul) => graph.integer(ty, 1),
            Op::Binary(_) => graph.integer(ty, 0),
            // A minimum or a maximum is not changed by having the first value many times.
            _ => self.first,
        };
        let mut parts = widener.splat(neutral, lane);
        // Any other has it once, in the last lane, whose weight in a hash is one.
        if let Op::Binary(_) = self.combine
            && let Some(last) = parts.last_mut()
        {
            let insert = Op::Lanes(Lanes::Insert(widener.lanes_in(lane) as u8 - 1));
            *last = widener.emit(insert, lane, &[*last, self.first]);
        }
        parts
    }

    /// The accumulators after a group of trips.
    pub fn step(&self, widener: &mut Widener, parts: &Parts) -> Result<Parts, Refusal> {
        let lane = self.lane(widener.graph);
        widener.define(self.param, lane, parts.clone());
        let Some(HashStep { multiplier, term }) = self.hash else {
            return widener.vector(self.next, lane);
        };
        let power = multiplier.wrapping_pow(widener.group as u32);
        let power = widener.graph.int(power);
        let factors = [parts.clone(), widener.splat(power, lane)];
        let terms = [
            widener.each(Op::Binary(BinOp::Mul), lane, &factors),
            widener.vector(term, lane)?,
        ];
        Ok(widener.each(self.combine, lane, &terms))
    }

    /// Combines the accumulators until no more than `count` are left.
    pub fn fold(&self, widener: &mut Widener, mut parts: Parts, count: usize) -> Parts {
        let lane = self.lane(widener.graph);
        while parts.len() > count {
            let later = parts.split_off(parts.len() / 2);
            if let Some(hash) = self.hash {
                let trips_ahead = later.len() as i64 * widener.lanes_in(lane);
                let weight = widener
                    .graph
                    .int(hash.multiplier.wrapping_pow(trips_ahead as u32));
                let weights = vec![widener.splat(weight, lane)[0]; parts.len()];
                parts = widener.each(Op::Binary(BinOp::Mul), lane, &[parts, weights]);
            }
            parts = widener.each(self.combine, lane, &[parts, later]);
        }
        parts
    }

    /// Combines the lanes of the last accumulator, at the end of a block.
    pub fn finish(&self, graph: &mut Graph, block: Blk, scalars: &[Val]) -> Val {
        let ty = graph[self.param].ty;
        let mut result = scalars[0];
        for &scalar in &scalars[1..] {
            if let Some(hash) = self.hash {
                result = graph.binary_const(block, BinOp::Mul, result, hash.multiplier.into());
            }
            result = graph.pure(block, self.combine, ty, &[result, scalar]);
        }
        result
    }
}

/// The one operation by which every step joins something new to the partial result.
fn common_operation(
    graph: &Graph,
    steps: &[Val],
    dependent: &FxHashSet<Val>,
) -> Result<Op, Refusal> {
    let mut common = None;
    for &step in steps {
        let args = graph[step].args.iter();
        let depends: Vec<bool> = args.map(|arg| dependent.contains(arg)).collect();
        let op = graph[step].op;
        let is_sum_or_product = matches!(op, Op::Binary(BinOp::Add | BinOp::Sub | BinOp::Mul));
        if is_sum_or_product && graph[step].ty.is_float() {
            return Err("reordering its floating-point sum or product would change the result");
        }
        let commutes = matches!(
            op,
            Op::Binary(BinOp::Add | BinOp::Mul | BinOp::And | BinOp::Or | BinOp::Xor)
                | Op::Math(Math::Min | Math::Max)
        );
        let joins_by = match (op, &depends[..]) {
            // It chooses between two partial results, by something that depends on neither.
            (Op::Select, [false, true, true]) => continue,
            (Op::Binary(BinOp::Sub), [true, false]) => Op::Binary(BinOp::Add),
            (_, [true, false] | [false, true]) if commutes => op,
            _ => return Err(CARRIED),
        };
        if *common.get_or_insert(joins_by) != joins_by {
            return Err(CARRIED);
        }
    }
    common.ok_or(CARRIED)
}

/// `None` unless `steps` are just those of `multiplier * param + term`.
fn as_hash(graph: &Graph, param: Val, next: Val, steps: &[Val]) -> Option<HashStep> {
    let &[product, sum] = steps else { return None };
    let (_, multiplier) = graph.operand_and_constant(product, BinOp::Mul)?;
    let term = graph.other_operand(sum, Op::Binary(BinOp::Add), product)?;
    let is_independent = term != param && term != product;
    if graph[param].ty != Ty::Int || sum != next || !is_independent {
        return None;
    }
    let multiplier = multiplier as i32;
    Some(HashStep { multiplier, term })
}

/// `None` unless `steps` only take a new number in place of the parameter if it is greater, or if
/// it is less. They never take NaN.
fn as_choice(graph: &Graph, param: Val, next: Val, steps: &[Val]) -> Option<Math> {
    let &[test, select] = steps else { return None };
    let Op::FloatTest(mut cond) = graph[test].op else {
        return None;
    };
    let new = graph.other_operand(test, graph[test].op, param)?;
    if graph[test].args[0] == param {
        cond = cond.swap_args();
    }
    if select != next || new == param || graph[select].op != Op::Select {
        return None;
    }
    let takes_new = match graph[select].args[..] {
        [by, a, b] if [by, a, b] == [test, new, param] => cond,
        [by, a, b] if [by, a, b] == [test, param, new] => cond.complement(),
        _ => return None,
    };
    match takes_new {
        FloatCC::GreaterThan | FloatCC::GreaterThanOrEqual => Some(Math::Max),
        FloatCC::LessThan | FloatCC::LessThanOrEqual => Some(Math::Min),
        _ => None,
    }
}

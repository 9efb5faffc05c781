//! Reductions: values that gather something from every trip, in a way that order does not change.
//!
//! Each lane gathers its own trips, and the lanes are combined after the loop. A hash,
//! `h = k * h + x`, counts too: each lane is multiplied by `k` to the size of the group, and
//! weighted at the end.

use dex_format::ir::BinOp;
use dex_runtime::Basic;
use rustc_hash::FxHashSet;

use super::Refusal;
use super::lanes::{Parts, Widener, own_lane};
use crate::analysis::induction::{Carried, CountedLoop};
use crate::passes::fast_loop::FastLoop;
use crate::ssa::{Blk, Graph, Lanes, Math, Op, Ty, Val};

const CARRIED: Refusal = "a value is carried from trip to trip";

pub struct Reduction {
    param: Val,
    first: Val,
    next: Val,
    /// What joins two partial results.
    combine: Op,
    hash: Option<HashStep>,
}

/// Each trip of a hash does `hash = multiplier * hash + term`.
#[derive(Clone, Copy)]
struct HashStep {
    multiplier: i32,
    term: Val,
}

impl Reduction {
    pub fn find(graph: &Graph, counted: &CountedLoop, param: Val) -> Result<Reduction, Refusal> {
        let shape = counted.shape;
        let Carried { first, next } = shape.carried(graph, param).ok_or(CARRIED)?;
        // The values that depend on the parameter, and those of them that are nodes, in order.
        let mut dependent = FxHashSet::from_iter([param]);
        let mut steps = Vec::new();
        for node in shape.nodes(graph) {
            if graph[node].args.iter().any(|arg| dependent.contains(arg)) {
                dependent.insert(node);
                steps.push(node);
            }
        }
        // No lane has the whole of a partial result, so no other parameter may be given one.
        let nexts = shape.back_edge(graph).args.iter();
        let carried_on = nexts.filter(|value| dependent.contains(value)).count();
        if !dependent.contains(&next) || carried_on > 1 {
            return Err(CARRIED);
        }
        let hash = if counted.direction > 0 {
            as_hash(graph, param, next, &steps)
        } else {
            None
        };
        let combine = match hash {
            Some(_) => Op::Binary(BinOp::Add),
            None => common_operation(graph, &steps, &dependent)?,
        };
        Ok(Reduction {
            param,
            first,
            next,
            combine,
            hash,
        })
    }

    fn lane(&self, graph: &Graph) -> Basic {
        own_lane(graph[self.param].ty)
    }

    /// Makes the accumulators.
    pub fn start(&self, widener: &mut Widener, fast: &FastLoop) -> Parts {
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
        let graph = &mut *widener.graph;
        // Any other has it once, in the last lane, whose weight in a hash is one.
        if let Op::Binary(_) = self.combine
            && let Some(last) = parts.last_mut()
        {
            let insert = Op::Lanes(Lanes::Insert((16 >> lane.shift()) - 1));
            *last = graph.push(fast.entry, insert, Ty::Vector(lane), &[*last, self.first]);
        }
        for part in &mut parts {
            *part = fast.carry(graph, *part);
        }
        widener.define(self.param, lane, parts.clone());
        parts
    }

    /// The accumulators after a group of trips.
    pub fn step(&self, widener: &mut Widener, parts: &Parts) -> Result<Parts, Refusal> {
        let lane = self.lane(widener.graph);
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

    /// Combines the accumulators, at the end of a block.
    pub fn finish(&self, graph: &mut Graph, block: Blk, parts: &Parts) -> Val {
        let lane = self.lane(graph);
        let vector = Ty::Vector(lane);
        let mut whole = parts[0];
        for &part in &parts[1..] {
            // A hash is of `int`s, so each part is four trips ahead of the next.
            if let Some(hash) = self.hash {
                let weight = graph.int(hash.multiplier.wrapping_pow(4));
                let weight = graph.push(block, Op::Lanes(Lanes::Splat), vector, &[weight]);
                whole = graph.push(block, Op::Binary(BinOp::Mul), vector, &[whole, weight]);
            }
            whole = graph.push(block, self.combine, vector, &[whole, part]);
        }

        let ty = graph[self.param].ty;
        let extract = |index| graph.push(block, Op::Lanes(Lanes::Extract(index)), ty, &[whole]);
        let scalars: Vec<Val> = (0..16 >> lane.shift()).map(extract).collect();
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

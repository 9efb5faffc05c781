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
use crate::analysis::induction::Counted;
use crate::passes::fast_loop::FastLoop;
use crate::ssa::{Blk, Graph, Lanes, Math, Op, Ty, Val};

const CARRIED: Refusal = "a value is carried from trip to trip";

pub struct Reduction {
    pub param: Val,
    first: Val,
    next: Val,
    combine: Op,
    /// Of a hash: its multiplier, and what each trip adds.
    hash: Option<(i32, Val)>,
}

impl Reduction {
    pub fn find(graph: &Graph, counted: &Counted, param: Val) -> Result<Reduction, Refusal> {
        let shape = counted.shape;
        let (first, next) = shape.sources(graph, param).ok_or(CARRIED)?;
        let mut tainted = FxHashSet::from_iter([param]);
        let mut steps = Vec::new();
        for node in shape.nodes(graph) {
            if graph[node].args.iter().any(|arg| tainted.contains(arg)) {
                tainted.insert(node);
                steps.push(node);
            }
        }
        let nexts = &graph[shape.latch].edges[shape.back].args;
        if !tainted.contains(&next)
            || nexts.iter().filter(|value| tainted.contains(value)).count() > 1
        {
            return Err(CARRIED);
        }
        if let Some(hash) = as_hash(graph, param, next, &steps).filter(|_| counted.direction > 0) {
            return Ok(Reduction {
                param,
                first,
                next,
                combine: Op::Binary(BinOp::Add),
                hash: Some(hash),
            });
        }
        let mut combine = None;
        for &step in &steps {
            let marks: Vec<bool> = graph[step]
                .args
                .iter()
                .map(|arg| tainted.contains(arg))
                .collect();
            let op = match (graph[step].op, &marks[..]) {
                (Op::Select, [false, true, true]) => continue,
                (Op::Binary(BinOp::Add | BinOp::Sub | BinOp::Mul), _)
                    if graph[step].ty.is_float() =>
                {
                    return Err(
                        "reordering its floating-point sum or product would change the result",
                    );
                }
                (Op::Binary(BinOp::Sub), [true, false]) => Op::Binary(BinOp::Add),
                (
                    op @ Op::Binary(BinOp::Add | BinOp::Mul | BinOp::And | BinOp::Or | BinOp::Xor),
                    [true, false] | [false, true],
                ) => op,
                (op @ Op::Math(Math::Min | Math::Max), [true, false] | [false, true]) => op,
                _ => return Err(CARRIED),
            };
            if *combine.get_or_insert(op) != op {
                return Err(CARRIED);
            }
        }
        Ok(Reduction {
            param,
            first,
            next,
            combine: combine.ok_or(CARRIED)?,
            hash: None,
        })
    }

    fn lane(&self, graph: &Graph) -> Basic {
        own_lane(graph[self.param].ty)
    }

    /// Makes the accumulators.
    pub fn start(&self, widener: &mut Widener, fast: &FastLoop) -> Parts {
        let (lane, ty) = (self.lane(widener.graph), widener.graph[self.param].ty);
        let neutral = match self.combine {
            Op::Binary(BinOp::And) => widener.graph.integer(ty, -1),
            Op::Binary(BinOp::Mul) => widener.graph.integer(ty, 1),
            Op::Binary(_) => widener.graph.integer(ty, 0),
            _ => self.first,
        };
        let mut initial = widener.splat(neutral, lane);
        if let (Op::Binary(_), Some(last)) = (self.combine, initial.last_mut()) {
            let insert = Op::Lanes(Lanes::Insert((16 >> lane.shift()) - 1));
            *last = widener
                .graph
                .push(fast.entry, insert, Ty::Vector(lane), &[*last, self.first]);
        }
        let parts: Parts = initial
            .into_iter()
            .map(|part| fast.carry(widener.graph, part))
            .collect();
        widener.define(self.param, lane, parts.clone());
        parts
    }

    /// The accumulators after a group of trips.
    pub fn step(&self, widener: &mut Widener, parts: &Parts) -> Result<Parts, Refusal> {
        let lane = self.lane(widener.graph);
        let Some((multiplier, term)) = self.hash else {
            return widener.vector(self.next, lane);
        };
        let power = widener
            .graph
            .int(multiplier.wrapping_pow(widener.group as u32));
        let factors = [parts.clone(), widener.splat(power, lane)];
        let terms = [
            widener.each(Op::Binary(BinOp::Mul), lane, &factors),
            widener.vector(term, lane)?,
        ];
        Ok(widener.each(self.combine, lane, &terms))
    }

    /// Combines the accumulators, at the end of a block.
    pub fn finish(&self, graph: &mut Graph, block: Blk, parts: &Parts) -> Val {
        let (lane, ty) = (self.lane(graph), graph[self.param].ty);
        let multiplier = self.hash.map(|hash| hash.0);
        let whole = parts[1..].iter().fold(parts[0], |mut sum, &part| {
            if let Some(multiplier) = multiplier {
                let weight = graph.int(multiplier.wrapping_pow(4));
                let weight =
                    graph.push(block, Op::Lanes(Lanes::Splat), Ty::Vector(lane), &[weight]);
                sum = graph.push(
                    block,
                    Op::Binary(BinOp::Mul),
                    Ty::Vector(lane),
                    &[sum, weight],
                );
            }
            graph.push(block, self.combine, Ty::Vector(lane), &[sum, part])
        });
        let lanes: Vec<Val> = (0..16 >> lane.shift())
            .map(|index| graph.push(block, Op::Lanes(Lanes::Extract(index)), ty, &[whole]))
            .collect();
        lanes[1..].iter().fold(lanes[0], |sum, &next| {
            let sum = multiplier.map_or(sum, |multiplier| {
                graph.binary_const(block, BinOp::Mul, sum, multiplier.into())
            });
            graph.pure(block, self.combine, ty, &[sum, next])
        })
    }
}

/// The multiplier and the term, if `steps` are just those of `k * param + term`.
fn as_hash(graph: &Graph, param: Val, next: Val, steps: &[Val]) -> Option<(i32, Val)> {
    let (&[product, sum], Ty::Int) = (steps, graph[param].ty) else {
        return None;
    };
    let (_, multiplier) = graph
        .operands(product, Op::Binary(BinOp::Mul))
        .filter(|_| sum == next)?;
    let (a, b) = graph.operands(sum, Op::Binary(BinOp::Add))?;
    let term = if a == product {
        b
    } else {
        Some(a).filter(|_| b == product)?
    };
    Some((graph.number(multiplier)? as i32, term)).filter(|_| term != param && term != product)
}

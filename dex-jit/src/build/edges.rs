//! Building one block after another, and joining the registers that arrive along their edges.

use dex_format::ir::{Insn, Pc, Reg};

use super::plan::Visit;
use super::registers::type_of;
use super::{Builder, Ends, USUAL_TRIPS};
use crate::Declined;
use crate::ssa::{Blk, Edge, Graph, Op, Ty, Val};

/// Past this many nodes a method is declined. Inlining stops well before.
const MAX_NODES: usize = 200_000;
/// The most that a loop multiplies the frequency of a block by.
const MAX_WEIGHT: u32 = 1000;

/// A block that has no end yet, with the values that it brings to wherever it leads.
#[derive(Clone)]
pub struct Arrival {
    pub block: Blk,
    pub values: Vec<Val>,
}

/// The top of a cycle, once it has been built.
pub struct CycleHeader {
    block: Blk,
    /// The register that each of its parameters is for.
    registers: Vec<Reg>,
}

impl Graph {
    /// Joins arrivals in a new block, whose parameters are the values that differ. `types` has the
    /// type of each value, or `None` for one that is not wanted.
    pub(super) fn merge(
        &mut self,
        arrivals: &[Arrival],
        types: impl Iterator<Item = Option<Ty>>,
    ) -> Arrival {
        let frequencies = arrivals.iter().map(|arrival| self[arrival.block].frequency);
        let block = self.new_block(frequencies.sum());
        for arrival in arrivals {
            self.jump(arrival.block, block, &[]);
        }
        let mut values = arrivals[0].values.clone();
        for (index, ty) in types.enumerate() {
            let sources = arrivals.iter().map(|arrival| arrival.values[index]);
            if let Some(source) = self.common_source(sources.clone()) {
                values[index] = source;
                continue;
            }
            // A register that holds nothing usable may still be copied, so it needs a value that is
            // defined here.
            let Some(ty) = ty else {
                values[index] = self.int(0);
                continue;
            };
            let param = self.add_param(block, ty);
            for arrival in arrivals {
                let value = self.retype(arrival.block, arrival.values[index], ty);
                self[arrival.block].edges[0].args.push(value);
            }
            self[param].ref_type = self.common_ref_type(sources);
            values[index] = param;
        }
        Arrival { block, values }
    }
}

impl Builder<'_, '_> {
    /// Builds every block that the current point leads to.
    pub(super) fn run(mut self) -> Result<Ends, Declined> {
        self.initial = self.registers.clone();
        self.arrive_at(Visit(0));
        // In this order, every edge to a block but those that close a cycle is built before it.
        while let Some(visit) = self.pending.pop_first() {
            let (start, end) = self.plan.span(visit);
            // A throw has already put its exception in the handler's register.
            let first = &self.body.code.insns[start.index()];
            let has_caught = matches!(first, Insn::MoveException { .. });
            self.visit = visit;
            self.pc = if has_caught { start.next() } else { start };
            self.start_block();
            while self.is_open && self.pc < end {
                self.instruction()?;
                self.pc = self.pc.next();
            }
            self.go_to(end);
            if self.shared.graph.nodes.len() > MAX_NODES {
                return Err(Declined::new(format!(
                    "it is too large: more than {MAX_NODES} operations"
                )));
            }
        }
        Ok(self.ends)
    }

    fn start_block(&mut self) {
        let mut arrivals = std::mem::take(&mut self.arrivals[self.visit.0]);
        let closes_cycle = self.plan.closes_cycle(self.visit);
        self.checkpoint = None;
        if arrivals.len() == 1 && !closes_cycle {
            return self.go_on_from(arrivals.remove(0));
        }
        let code = &self.body.code;
        let kinds = self.body.typing.kinds_at(code, self.pc);
        let live = self.body.liveness().live_at(code, self.pc);
        let types = (0..).map(Reg).zip(&kinds).map(|(register, &kind)| {
            if live.contains(register) {
                type_of(kind)
            } else {
                None
            }
        });
        let merged = self.shared.graph.merge(&arrivals, types.clone());
        self.go_on_from(merged);
        if closes_cycle {
            self.start_cycle(types);
        }
    }

    fn go_on_from(&mut self, arrival: Arrival) {
        self.resume(arrival.block);
        self.registers = arrival.values;
    }

    /// Goes on in a block that later edges come back to.
    ///
    /// What those will bring is not known, so every register that is ever written is a parameter.
    /// So is one that holds a view, which an edge from outside the cycle may not have.
    fn start_cycle(&mut self, types: impl Iterator<Item = Option<Ty>>) {
        let trips = if self.profiled {
            self.plan.trips(self.visit)
        } else {
            None
        };
        let weight = trips.unwrap_or(USUAL_TRIPS).min(MAX_WEIGHT);
        let graph = &mut self.shared.graph;
        let before = self.block;
        let block = graph.new_block(graph[before].frequency * weight as f32);
        let mut registers = Vec::new();
        let mut args = Vec::new();
        for (index, ty) in types.enumerate() {
            if !self.is_written[index] && self.registers[index] == self.initial[index] {
                continue;
            }
            let Some(ty) = ty else {
                self.registers[index] = graph.int(0);
                continue;
            };
            args.push(graph.retype(before, self.registers[index], ty));
            self.registers[index] = graph.add_param(block, ty);
            registers.push(Reg(index as u16));
        }
        graph.jump(before, block, &args);
        self.cycles
            .insert(self.visit.0, CycleHeader { block, registers });
        self.block = block;
        let state = self.state_before();
        self.push_with(Op::Anchor { trips }, Ty::Void, &[], state);
    }

    /// Ends the current block with an edge to the instruction at `target`.
    pub(super) fn go_to(&mut self, target: Pc) {
        if !self.is_open {
            return;
        }
        let visit = self.plan.follow(self.visit, target);
        if let Some(header) = self.cycles.get(&visit.0) {
            let graph = &mut self.shared.graph;
            let mut args = Vec::with_capacity(header.registers.len());
            for (position, register) in header.registers.iter().enumerate() {
                let ty = graph[graph[header.block].params[position]].ty;
                args.push(graph.retype(self.block, self.registers[register.index()], ty));
            }
            graph.jump(self.block, header.block, &args);
        } else {
            self.arrive_at(visit);
        }
        self.is_open = false;
    }

    fn arrive_at(&mut self, visit: Visit) {
        self.arrivals[visit.0].push(Arrival {
            block: self.block,
            values: self.registers.clone(),
        });
        self.pending.insert(visit);
    }

    /// Ends the current block with a branch, and returns the blocks for when the condition holds
    /// and when it does not.
    pub(super) fn fork(&mut self, condition: Val, chance: f32) -> [Blk; 2] {
        let graph = &mut self.shared.graph;
        let frequency = graph[self.block].frequency;
        let [then, otherwise] = [chance, 1.0 - chance]
            .map(|chance| Edge::new(graph.new_block(frequency * chance), &[], chance));
        let blocks = [then.to, otherwise.to];
        graph.branch(self.block, condition, then, otherwise);
        blocks
    }

    /// Notes that control does not get past here. What is left of the instruction goes to a block
    /// that nothing reaches.
    pub(super) fn close(&mut self) {
        self.block = self.graph().new_block(0.0);
        self.is_open = false;
    }

    pub(super) fn resume(&mut self, block: Blk) {
        self.block = block;
        self.is_open = true;
    }
}

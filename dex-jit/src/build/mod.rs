//! From the register IR to SSA, speculating on the profile and inlining on the way.
//!
//! What the interpreter has never seen happen (a branch taken, an exception thrown, another class
//! of receiver) is not compiled: a guard deoptimises instead, the interpreter then sees it, and the
//! next compilation includes it.

mod blocks;
mod calls;
mod constants;
mod control;
mod exceptions;
mod instructions;
mod intrinsics;
mod objects;

use std::collections::BTreeSet;

use blocks::{Plan, Visit};
pub use constants::Constants;
use dex_format::descriptor;
use dex_format::ir::{Insn, Pc, Reg};
use dex_runtime::class::Body;
use dex_runtime::profile::Site;
use dex_runtime::verifier::{Kind, defined_reg};
use dex_runtime::{Basic, MethodRef, Value, Vm};
use rustc_hash::FxHashMap;

use crate::ssa::{
    Blk, Check, Edge, End, FrameShape, Graph, Math, OnThrow, Op, RefType, State, Ty, Val,
};
use crate::{Declined, Request, Speculation};

/// Past this many nodes a method is declined. Inlining stops well before.
const MAX_NODES: usize = 200_000;
/// The most registers times blocks, which bounds the builder's copies of the registers.
const MAX_REGISTER_COPIES: usize = 20_000_000;
/// The trips of a loop that has no profile.
const USUAL_TRIPS: u32 = 16;

/// What all the methods inlined into one graph share.
struct Shared<'a> {
    vm: &'static Vm,
    graph: Graph,
    constants: &'a mut Constants,
    request: &'a Request,
    /// The primitive in each box that a `valueOf` has made.
    unboxed: FxHashMap<Val, Val>,
    /// How many instructions have been inlined.
    inlined: usize,
    callees: Vec<MethodRef>,
}

/// Builds one method, into its caller's graph if it is inlined.
struct Builder<'a, 'b> {
    shared: &'a mut Shared<'b>,
    method: MethodRef,
    body: &'static Body,
    /// Whether the method has a profile to speculate on.
    profiled: bool,
    /// The frames that it is inlined into.
    callers: Option<State>,
    /// Whether any of those has a handler around its call.
    callers_catch: bool,
    plan: Plan,
    /// The edges that lead to each visit, with the registers along them.
    arrivals: Vec<Vec<(Blk, Vec<Val>)>>,
    /// The block that each cycle starts at once it is built, with the registers that are its
    /// parameters.
    cycles: FxHashMap<usize, (Blk, Vec<Reg>)>,
    pending: BTreeSet<Visit>,
    is_written: Vec<bool>,
    /// The registers as the method, or its loop, is entered.
    initial: Vec<Val>,
    ends: Ends,

    visit: Visit,
    pc: Pc,
    /// Where nodes go.
    block: Blk,
    /// Whether control reaches this point.
    is_open: bool,
    registers: Vec<Val>,
    /// A state from which the interpreter can get here again with no effect repeated. Guards share
    /// it.
    checkpoint: Option<State>,
}

/// The ways out of an inlined method.
#[derive(Default)]
struct Ends {
    returns: Vec<(Blk, Option<Val>)>,
    /// With the exception.
    throws: Vec<(Blk, Val)>,
}

/// The graph of a request, and the methods inlined into it.
pub fn build(
    vm: &'static Vm,
    constants: &mut Constants,
    request: &Request,
    is_checked: bool,
) -> Result<(Graph, Vec<MethodRef>), Declined> {
    let method = request.method;
    let body = method
        .verified_body()
        .ok_or_else(|| Declined::new("it has not been verified"))?;
    let graph = Graph::new(vm.heap.memory, is_checked);
    let mut shared = Shared {
        vm,
        graph,
        constants,
        request,
        unboxed: FxHashMap::default(),
        inlined: 0,
        callees: Vec::new(),
    };
    let entry = shared.graph.entry;
    let mut builder = Builder::new(
        &mut shared,
        method,
        body,
        request.loop_header.unwrap_or(Pc(0)),
        entry,
    )?;
    builder.profiled = request.speculation.uses_profiles();
    match request.loop_header {
        Some(pc) => builder.take_registers(pc),
        None => builder.take_arguments(),
    }
    let state = builder.state(false).positions_only(OnThrow::Unwind);
    builder
        .g()
        .push_with(entry, Op::StackCheck, Ty::Void, &[], state);
    let ends = builder.run()?;
    let graph = &mut shared.graph;
    for (block, result) in ends.returns {
        graph[block].end = End::Return(result);
    }
    for (block, exception) in ends.throws {
        graph.push(block, Op::SetException, Ty::Void, &[exception]);
        graph[block].end = End::Unwind;
    }
    Ok((shared.graph, shared.callees))
}

fn type_of(kind: Kind) -> Option<Ty> {
    match kind {
        Kind::Undefined | Kind::Zero => None,
        Kind::Const | Kind::Int => Some(Ty::Int),
        Kind::Float => Some(Ty::Float),
        Kind::WideConst | Kind::Long => Some(Ty::Long),
        Kind::Double => Some(Ty::Double),
        Kind::Ref => Some(Ty::Ref),
    }
}

impl Graph {
    /// A register's value as the type that an instruction reads it as. Only constants change type.
    fn retype(&mut self, block: Blk, value: Val, ty: Ty) -> Val {
        match (self.bits(value), self[value].ty) {
            (_, own) if own == ty => value,
            (Some(bits), _) if ty != Ty::Ref => self.constant(ty, bits),
            (_, own) if own == Ty::Ref || ty == Ty::Ref => self.constant(ty, Value(0)),
            _ => self.pure(block, Op::Math(Math::Bits), ty, &[value]),
        }
    }

    /// Joins blocks that have no end yet in a new one, whose parameters are the values that differ.
    /// `rows` has a value for each column, from each block; `types` says what each column is, or
    /// that it is not wanted.
    fn merge(
        &mut self,
        rows: &[(Blk, Vec<Val>)],
        types: impl Iterator<Item = Option<Ty>>,
    ) -> (Blk, Vec<Val>) {
        let merged = self.new_block(rows.iter().map(|(block, _)| self[*block].frequency).sum());
        rows.iter()
            .for_each(|&(block, _)| self.jump(block, merged, &[]));
        let mut values = rows[0].1.clone();
        for (column, ty) in types.enumerate() {
            if let Some(source) = self.common_source(rows.iter().map(|(_, row)| row[column])) {
                values[column] = source;
                continue;
            }
            // A register that holds nothing usable may still be copied, so it needs a value that is
            // defined here.
            let Some(ty) = ty else {
                values[column] = self.int(0);
                continue;
            };
            values[column] = self.add_param(merged, ty);
            for (block, row) in rows {
                let value = self.retype(*block, row[column], ty);
                self[*block].edges[0].args.push(value);
            }
            self[values[column]].ref_type =
                self.common_ref_type(rows.iter().map(|(_, row)| row[column]));
        }
        (merged, values)
    }
}

impl<'a, 'b> Builder<'a, 'b> {
    fn new(
        shared: &'a mut Shared<'b>,
        method: MethodRef,
        body: &'static Body,
        pc: Pc,
        block: Blk,
    ) -> Result<Self, Declined> {
        let (plan, count) = (Plan::new(body, pc), usize::from(body.code.registers));
        if plan.len() * count > MAX_REGISTER_COPIES {
            return Err(Declined::new(format!(
                "it is too large: {} blocks of {count} registers",
                plan.len()
            )));
        }
        let mut is_written = vec![false; count + 1];
        for (register, wide) in body
            .code
            .insns
            .iter()
            .filter_map(defined_reg)
            .filter(|(register, _)| register.index() < count)
        {
            is_written[register.index()..=register.index() + usize::from(wide)].fill(true);
        }
        Ok(Builder {
            registers: vec![shared.graph.int(0); count],
            shared,
            method,
            body,
            profiled: false,
            callers: None,
            callers_catch: false,
            arrivals: vec![Vec::new(); plan.len()],
            plan,
            cycles: FxHashMap::default(),
            pending: BTreeSet::new(),
            is_written,
            initial: Vec::new(),
            ends: Ends::default(),
            visit: Visit(0),
            pc,
            block,
            is_open: true,
            checkpoint: None,
        })
    }

    fn g(&mut self) -> &mut Graph {
        &mut self.shared.graph
    }

    /// Whether what the profile has not seen may be left out.
    fn prunes(&self) -> bool {
        self.profiled && self.shared.request.speculation == Speculation::Profiled
    }

    fn site(&self) -> &'static Site {
        self.body.profile().site(self.pc)
    }

    fn push(&mut self, op: Op, ty: Ty, args: &[Val]) -> Val {
        if !op.is_removable() {
            self.checkpoint = None;
        }
        self.shared.graph.push(self.block, op, ty, args)
    }

    /// Adds a node that is safe because of a proof.
    fn push_proved(&mut self, op: Op, ty: Ty, args: &[Val], proof: Val) -> Val {
        let node = self.push(op, ty, args);
        self.g()[node].proof = Some(proof);
        node
    }

    /// The proof of a check that the way here has made needless.
    fn vouch(&mut self, check: Check) -> Val {
        self.shared.graph.vouch(self.block, check)
    }

    fn view(&mut self, object: Val, claim: RefType, proof: Val) -> Val {
        // An interface has no fields, so nothing relies on that type.
        if claim.class.is_some_and(|class| class.is_interface()) {
            return object;
        }
        self.shared.graph.view(self.block, object, claim, proof)
    }

    /// Gives a register the type that a proof shows. This must be done wherever the bytecode
    /// verifier narrows the type of a register, because the instructions that follow then rely on
    /// it.
    fn narrow_register(&mut self, register: Reg, claim: RefType, proof: Val) {
        let object = self.registers[register.index()];
        // A zero may still be read as a number.
        if self.shared.graph[object].ty == Ty::Ref {
            self.registers[register.index()] = self.view(object, claim, proof);
        }
    }

    fn pure(&mut self, op: Op, ty: Ty, args: &[Val]) -> Val {
        self.shared.graph.pure(self.block, op, ty, args)
    }

    fn get(&mut self, register: Reg, ty: Ty) -> Val {
        self.shared
            .graph
            .retype(self.block, self.registers[register.index()], ty)
    }

    fn set(&mut self, register: Reg, value: Val) {
        self.registers[register.index()] = value;
    }

    fn set_arguments(&mut self, arguments: &[Val]) {
        let mut register = self.body.code.registers - self.body.code.ins;
        for (&value, ty) in arguments.iter().zip(self.method.parameters()) {
            self.set(Reg(register), value);
            register = register.wrapping_add(1 + u16::from(ty.is_wide()));
        }
    }

    fn take_arguments(&mut self) {
        let method = self.method;
        let receiver = (!method.is_static()).then(|| method.class().descriptor);
        let descriptors = receiver
            .into_iter()
            .chain(descriptor::parameters(method.signature));
        let argument = |(index, descriptor)| {
            let value = self.push(Op::Argument(index), Ty::of(Basic::of(descriptor)), &[]);
            self.declare(value, descriptor)
        };
        let arguments: Vec<Val> = (0..).zip(descriptors).map(argument).collect();
        if receiver.is_some() {
            self.declare_receiver(arguments[0]);
        }
        self.set_arguments(&arguments);
    }

    fn declare_receiver(&mut self, receiver: Val) {
        let class = self.method.class();
        self.g()[receiver].ref_type = RefType::instance_of(class);
    }

    fn take_registers(&mut self, pc: Pc) {
        let code = &self.body.code;
        let kinds = self.body.typing.kinds_at(code, pc);
        for register in self.body.liveness().live_at(code, pc).iter() {
            let Some(ty) = type_of(kinds[register.index()]) else {
                continue;
            };
            let value = self.push(Op::Register(register), ty, &[]);
            self.set(register, value);
            if !self.method.is_static()
                && register.0 == code.registers - code.ins
                && !self.is_written[register.index()]
            {
                self.declare_receiver(value);
            }
        }
    }

    /// The callers' frames, then this one with these registers.
    fn state_of(&self, registers: Vec<Reg>) -> State {
        let callers = self.callers.as_ref();
        let mut values = callers.map_or(Vec::new(), |state| state.values.clone());
        for register in &registers {
            let value = self.registers[register.index()];
            values.push(self.shared.graph.behind_views(value));
        }
        let own = FrameShape {
            method: self.method,
            pc: self.pc,
            registers,
        };
        let frames = callers
            .iter()
            .flat_map(|state| state.frames.iter().cloned())
            .chain([own])
            .collect();
        State {
            frames,
            objects: Vec::new(),
            values,
            on_throw: OnThrow::Deoptimise,
        }
    }

    /// The state before the current instruction or, if `started`, with only what is needed once it
    /// has returned or thrown.
    fn state(&self, started: bool) -> State {
        let (code, liveness) = (&self.body.code, self.body.liveness());
        let live = liveness.live_at(code, self.pc);
        if !started {
            return self.state_of(live.iter().collect());
        }
        let next = code.insns[self.pc.index()]
            .falls_through()
            .then(|| self.pc.next());
        let later = next.into_iter().chain(
            code.handlers_at(self.pc)
                .iter()
                .map(|handler| handler.target),
        );
        let later: Vec<_> = later.map(|pc| liveness.live_at(code, pc)).collect();
        self.state_of(
            live.iter()
                .filter(|&register| later.iter().any(|live| live.contains(register)))
                .collect(),
        )
    }

    /// Deoptimises unless the condition holds, and returns the proof that it does. The interpreter
    /// runs the current instruction itself after a failure.
    fn guard(&mut self, check: Check, condition: Val) -> Val {
        let outcome = self.g().number(condition);
        if outcome == Some(1) || !self.is_open {
            return self.vouch(check);
        }
        let state = self.checkpoint.take().unwrap_or_else(|| self.state(false));
        self.checkpoint = Some(state.clone());
        let op = Op::Guard { check, blame: None };
        let graph = &mut self.shared.graph;
        let guard = graph.push_with(self.block, op, Ty::Void, &[condition], state);
        if outcome == Some(0) {
            self.close();
        }
        guard
    }

    /// Leaves the current instruction to the interpreter.
    fn deoptimise(&mut self) {
        let never = self.g().truth(false);
        self.guard(Check::Branch, never);
    }

    /// Notes that control does not get past here. What is left of the instruction goes to a block
    /// that nothing reaches.
    fn close(&mut self) {
        (self.block, self.is_open) = (self.g().new_block(0.0), false);
    }

    fn resume(&mut self, block: Blk) {
        (self.block, self.is_open) = (block, true);
    }

    /// Ends the current block with a branch, and returns the blocks for when the condition holds
    /// and when it does not.
    fn fork(&mut self, condition: Val, chance: f32) -> [Blk; 2] {
        let (graph, block) = (&mut self.shared.graph, self.block);
        let sides = [chance, 1.0 - chance].map(|chance| {
            Edge::new(
                graph.new_block(graph[block].frequency * chance),
                &[],
                chance,
            )
        });
        let blocks = [sides[0].to, sides[1].to];
        let [then, otherwise] = sides;
        graph.branch(block, condition, then, otherwise);
        blocks
    }

    /// Ends the current block with an edge to the instruction at `target`.
    fn go_to(&mut self, target: Pc) {
        if !self.is_open {
            return;
        }
        let visit = self.plan.follow(self.visit, target);
        if let Some((header, registers)) = self.cycles.get(&visit.0) {
            let (graph, block) = (&mut self.shared.graph, self.block);
            let types: Vec<Ty> = graph[*header]
                .params
                .iter()
                .map(|&param| graph[param].ty)
                .collect();
            let pairs = registers.iter().zip(types);
            let args: Vec<Val> = pairs
                .map(|(register, ty)| graph.retype(block, self.registers[register.index()], ty))
                .collect();
            graph.jump(block, *header, &args);
        } else {
            self.arrivals[visit.0].push((self.block, self.registers.clone()));
            self.pending.insert(visit);
        }
        self.is_open = false;
    }

    /// Builds every block that the current point leads to.
    fn run(mut self) -> Result<Ends, Declined> {
        self.initial = self.registers.clone();
        self.arrivals[0].push((self.block, self.registers.clone()));
        self.pending.insert(Visit(0));
        while let Some(visit) = self.pending.pop_first() {
            let (start, end) = self.plan.span(visit);
            // A throw has already put its exception in the handler's register.
            let has_caught = matches!(
                self.body.code.insns[start.index()],
                Insn::MoveException { .. }
            );
            (self.visit, self.pc) = (visit, if has_caught { start.next() } else { start });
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
        self.is_open = true;
        if arrivals.len() == 1 && !closes_cycle {
            (self.block, self.registers) = arrivals.remove(0);
            return;
        }
        let code = &self.body.code;
        let (kinds, live) = (
            self.body.typing.kinds_at(code, self.pc),
            self.body.liveness().live_at(code, self.pc),
        );
        let types = || {
            (0..)
                .map(Reg)
                .zip(&kinds)
                .map(|(register, &kind)| type_of(kind).filter(|_| live.contains(register)))
        };
        (self.block, self.registers) = self.shared.graph.merge(&arrivals, types());
        if !closes_cycle {
            return;
        }
        // What the edges still to come will bring is not known, so every register that is ever
        // written is a parameter. So is one that holds a view, which an edge from outside the cycle
        // may not have.
        let trips = self.plan.trips(self.visit).filter(|_| self.profiled);
        let (graph, before) = (&mut self.shared.graph, self.block);
        let header = graph
            .new_block(graph[before].frequency * trips.unwrap_or(USUAL_TRIPS).min(1000) as f32);
        let (mut registers, mut args) = (Vec::new(), Vec::new());
        for (index, ty) in types().enumerate() {
            if !self.is_written[index] && self.registers[index] == self.initial[index] {
                continue;
            }
            let Some(ty) = ty else {
                self.registers[index] = graph.int(0);
                continue;
            };
            args.push(graph.retype(before, self.registers[index], ty));
            self.registers[index] = graph.add_param(header, ty);
            registers.push(Reg(index as u16));
        }
        graph.jump(before, header, &args);
        self.cycles.insert(self.visit.0, (header, registers));
        self.block = header;
        let state = self.state(false);
        self.g()
            .push_with(header, Op::Anchor { trips }, Ty::Void, &[], state);
    }
}

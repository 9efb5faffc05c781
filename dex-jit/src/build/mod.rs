//! From the register IR to SSA, speculating on the profile and inlining on the way.
//!
//! What the interpreter has never seen happen (a branch taken, an exception thrown, another class
//! of receiver) is not compiled: a guard deoptimises instead, the interpreter then sees it, and the
//! next compilation includes it.

mod arrays;
mod calls;
mod clones;
mod constants;
mod control;
mod edges;
mod exceptions;
mod guards;
mod inlining;
mod instructions;
mod intrinsics;
mod objects;
mod plan;
mod plumbing;
mod raw;
mod reflection;
mod registers;
mod unseen;

use std::collections::BTreeSet;

pub use constants::Constants;
use cranelift_codegen::ir::condcodes::IntCC;
use dex_format::ir::Pc;
use dex_runtime::class::Body;
use dex_runtime::execution::profile::Site;
use dex_runtime::{ClassRef, MethodRef, Vm};
use edges::{Arrival, CycleHeader};
use plan::{Plan, Visit};
use rustc_hash::FxHashMap;

use crate::ssa::{Blk, Check, End, Graph, OnThrow, Op, RefType, State, Ty, Val};
use crate::{Declined, Request, Speculation};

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
    inlined_size: usize,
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
    arrivals: Vec<Vec<Arrival>>,
    /// By the number of the visit that each starts at.
    cycles: FxHashMap<usize, CycleHeader>,
    /// The visits that an edge has reached, and that are still to be built.
    pending: BTreeSet<Visit>,
    /// Whether any instruction of the method writes each register.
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

/// The ways out of a method: blocks that have no end yet.
#[derive(Default)]
struct Ends {
    /// Each brings the result, if there is one.
    returns: Vec<Arrival>,
    /// Each comes with its exception.
    throws: Vec<(Blk, Thrown)>,
}

/// An exception that leaves a method.
#[derive(Clone, Copy)]
enum Thrown {
    Object(Val),
    /// One of this class, which a caller in the same graph catches and never looks at.
    Unseen(ClassRef),
}

/// Why an instruction was not built.
enum Unbuilt {
    /// It names something that the interpreter has not resolved yet, so it is left to that.
    Unresolved,
    Declined(Declined),
}

impl From<Declined> for Unbuilt {
    fn from(declined: Declined) -> Unbuilt {
        Unbuilt::Declined(declined)
    }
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
        inlined_size: 0,
        callees: Vec::new(),
    };
    let entry = shared.graph.entry;
    let start = request.loop_header.unwrap_or(Pc(0));
    let mut builder = Builder::new(&mut shared, method, body, start, entry)?;
    builder.profiled = request.speculation.uses_profiles();
    match request.loop_header {
        Some(pc) => builder.take_registers(pc),
        None => builder.take_arguments(),
    }
    let state = builder.state_before().positions_only(OnThrow::Unwind);
    builder.push_with(Op::StackCheck, Ty::Void, &[], state);
    let ends = builder.run()?;
    let graph = &mut shared.graph;
    for Arrival { block, values } in ends.returns {
        graph[block].end = End::Return(values.first().copied());
    }
    for (block, thrown) in ends.throws {
        let Thrown::Object(exception) = thrown else {
            unreachable!("an exception that leaves compiled code may be seen");
        };
        graph.push(block, Op::SetException, Ty::Void, &[exception]);
        graph[block].end = End::Unwind;
    }
    Ok((shared.graph, shared.callees))
}

impl<'a, 'b> Builder<'a, 'b> {
    fn new(
        shared: &'a mut Shared<'b>,
        method: MethodRef,
        body: &'static Body,
        pc: Pc,
        block: Blk,
    ) -> Result<Self, Declined> {
        let plan = Plan::new(body, pc);
        let count = usize::from(body.code.registers);
        if plan.len() * count > MAX_REGISTER_COPIES {
            return Err(Declined::new(format!(
                "it is too large: {} blocks of {count} registers",
                plan.len()
            )));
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
            is_written: registers::find_written(&body.code),
            initial: Vec::new(),
            ends: Ends::default(),
            visit: Visit(0),
            pc,
            block,
            is_open: true,
            checkpoint: None,
        })
    }

    fn graph(&mut self) -> &mut Graph {
        &mut self.shared.graph
    }

    /// Whether what the profile has not seen may be left out.
    fn prunes(&self) -> bool {
        self.profiled && self.shared.request.speculation == Speculation::Profiled
    }

    fn site(&self) -> Site<'static> {
        self.body.profile().site(self.pc)
    }

    /// Adds a node. One that has an effect ends the checkpoint, which must not repeat it.
    fn push(&mut self, op: Op, ty: Ty, args: &[Val]) -> Val {
        if !op.is_removable() {
            self.checkpoint = None;
        }
        self.shared.graph.push(self.block, op, ty, args)
    }

    /// Adds a node that has a state. The caller decides what becomes of the checkpoint.
    fn push_with(&mut self, op: Op, ty: Ty, args: &[Val], state: State) -> Val {
        self.shared.graph.push_with(self.block, op, ty, args, state)
    }

    /// Adds a node that is safe because of a proof.
    fn push_proved(&mut self, op: Op, ty: Ty, args: &[Val], proof: Val) -> Val {
        let node = self.push(op, ty, args);
        self.graph()[node].proof = Some(proof);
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

    fn pure(&mut self, op: Op, ty: Ty, args: &[Val]) -> Val {
        self.shared.graph.pure(self.block, op, ty, args)
    }

    fn test(&mut self, cond: IntCC, a: Val, b: Val) -> Val {
        self.shared.graph.test(self.block, cond, a, b)
    }

    fn test_const(&mut self, cond: IntCC, a: Val, constant: i64) -> Val {
        self.shared.graph.test_const(self.block, cond, a, constant)
    }

    /// A condition as the `int` 1 or 0.
    fn as_boolean(&mut self, condition: Val) -> Val {
        let one = self.graph().int(1);
        let zero = self.graph().int(0);
        self.pure(Op::Select, Ty::Int, &[condition, one, zero])
    }
}

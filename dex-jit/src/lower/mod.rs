//! From SSA to Cranelift's IR.
//!
//! A reference is a 64-bit integer that holds an offset into the region. The references that are
//! live across a safepoint are written to slots of the frame there, and read back after, because
//! the collector may have moved their objects. Where the safepoint is only a slow path, so is all
//! of that.

mod arithmetic;
mod branches;
mod calls;
mod exits;
mod liveness;
mod memory;
mod safepoints;
mod switches;

use cranelift_codegen::ir::types::{self, I8, I32, I64};
use cranelift_codegen::ir::{
    Block, FuncRef, InstBuilder, MemFlagsData, SourceLoc, StackSlot, StackSlotData, StackSlotKind,
    Type, Value,
};
use cranelift_entity::SecondaryMap;
use cranelift_frontend::{FunctionBuilder, Variable};
use cranelift_jit::JITModule;
use cranelift_module::Module;
use dex_format::ir::Pc;
use dex_runtime::compiled::REGISTER_ARGUMENTS;
use dex_runtime::thread::offsets;
use dex_runtime::{Basic, MethodRef, Vm};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::Compiled;
use crate::ssa::{Blk, End, Flow, Graph, Loops, Op, Ty, Val};
use crate::stubs::{self, Stubs, TRUSTED};

/// A block that runs less often than this, for each trip of its loop or call of its method, is
/// placed out of the way.
const COLD: f32 = 0.004;

/// Source locations from this one on mark the instructions of loops; those below it, the calls of
/// safepoints.
pub const FIRST_LOOP_MARK: u32 = 1 << 30;

/// What code is generated for.
pub struct Target<'a> {
    pub vm: &'static Vm,
    pub stubs: &'a Stubs,
    /// The entry of each of the graph's kernels.
    pub kernels: Vec<usize>,
    pub base_is_free: bool,
    pub stress_counter: Option<u32>,
    pub compiled: &'static Compiled,
}

/// The offsets of a safepoint's references among the reference slots, and its frames, innermost
/// first.
type SafepointRecord = (Vec<u32>, Box<[(MethodRef, Pc)]>);

/// What the runtime must be told once the code has its addresses.
pub struct Lowered {
    /// The source location of each safepoint's call is its position here.
    pub safepoints: Vec<SafepointRecord>,
    pub reference_slots: StackSlot,
    /// How often each marked loop goes round.
    pub loop_frequencies: Vec<f32>,
}

#[derive(Clone, Copy, Default)]
enum Home {
    #[default]
    Nowhere,
    Value(Value),
    /// A reference that safepoints read back.
    Variable(Variable),
}

struct Lowerer<'a, 'b> {
    graph: &'a Graph,
    flow: &'a Flow,
    b: &'a mut FunctionBuilder<'b>,
    module: &'a JITModule,
    target: &'a Target<'a>,
    base: i64,
    base_is_free: bool,
    helper_stub: FuncRef,
    deoptimise_stub: FuncRef,
    /// The method, then the arguments that came in registers.
    incoming: Vec<Value>,
    blocks: SecondaryMap<Blk, Option<Block>>,
    homes: SecondaryMap<Val, Home>,
    deferred: SecondaryMap<Val, bool>,
    across: FxHashMap<Val, Vec<Val>>,
    /// Each reference's slot, with the blocks from which it is known to be there.
    slots: FxHashMap<Val, (u32, SmallVec<[Blk; 1]>)>,
    /// Whether each safepoint threw, where the graph asks.
    statuses: FxHashMap<Val, Variable>,
    exits: exits::Exits<'a>,
    lowered: Lowered,
    block: Blk,
    is_cold: bool,
    /// The addresses computed in this block since its last safepoint, by base, index and scale.
    locations: FxHashMap<(Value, Option<Val>, u32), memory::Location>,
    /// What marks the instructions of the innermost loop that this block is in, if it is in one.
    loop_mark: SourceLoc,
    /// An object that is certainly young, so that stores into it need no barrier.
    newborn: Option<Val>,
}

fn lane_type(basic: Basic) -> Type {
    match basic {
        Basic::Void | Basic::Boolean | Basic::Byte => I8,
        Basic::Char | Basic::Short => types::I16,
        Basic::Int | Basic::Object => I32,
        Basic::Long => I64,
        Basic::Float => types::F32,
        Basic::Double => types::F64,
    }
}

fn machine_type(ty: Ty) -> Type {
    match ty {
        Ty::Void | Ty::Bool => I8,
        Ty::Int => I32,
        Ty::Long | Ty::Ref => I64,
        Ty::Float => types::F32,
        Ty::Double => types::F64,
        Ty::Vector(lane) => lane_type(lane).by(16 >> lane.shift()).expect("128 bits"),
    }
}

pub fn lower(
    graph: &Graph,
    b: &mut FunctionBuilder,
    module: &mut JITModule,
    target: &Target,
) -> Lowered {
    let flow = Flow::new(graph);
    let loops = Loops::new(graph, &flow);
    let entry = b.create_block();
    b.append_block_params_for_function_params(entry);
    let mut near = |id| {
        let function = module.declare_func_in_func(id, b.func);
        b.func.dfg.ext_funcs[function].colocated = true;
        function
    };
    let (helper_stub, deoptimise_stub) = (near(target.stubs.helper), near(target.stubs.deoptimise));
    let reference_slots =
        b.create_sized_stack_slot(StackSlotData::new(StackSlotKind::ExplicitSlot, 0, 3));
    let mut lowerer = Lowerer {
        graph,
        flow: &flow,
        incoming: b.block_params(entry).to_vec(),
        b,
        module,
        target,
        base: target.vm.heap.memory.base() as i64,
        base_is_free: target.base_is_free,
        helper_stub,
        deoptimise_stub,
        blocks: SecondaryMap::new(),
        homes: SecondaryMap::with_capacity(graph.nodes.len()),
        deferred: liveness::deferred(graph, &flow),
        across: liveness::references_across(graph, &flow),
        slots: FxHashMap::default(),
        statuses: FxHashMap::default(),
        exits: exits::Exits::default(),
        lowered: Lowered {
            safepoints: Vec::new(),
            reference_slots,
            loop_frequencies: loops
                .all
                .iter()
                .map(|found| graph[found.header].frequency)
                .collect(),
        },
        block: graph.entry,
        is_cold: false,
        locations: FxHashMap::default(),
        loop_mark: SourceLoc::default(),
        newborn: None,
    };
    lowerer.declare(entry);
    flow.order
        .iter()
        .for_each(|&block| lowerer.lower_block(block, &loops));
    lowerer.loop_mark = SourceLoc::default();
    lowerer.b.set_srcloc(lowerer.loop_mark);
    lowerer.finish_exits();
    lowerer.b.func.sized_stack_slots[reference_slots].size = 4 * lowerer.slots.len() as u32;
    lowerer.lowered
}

impl Lowerer<'_, '_> {
    fn declare(&mut self, entry: Block) {
        for &block in &self.flow.order {
            let made = if block == self.graph.entry {
                entry
            } else {
                self.b.create_block()
            };
            for &param in &self.graph[block].params {
                self.b
                    .append_block_param(made, machine_type(self.graph[param].ty));
            }
            self.blocks[block] = Some(made);
            for &reference in self.graph[block]
                .nodes
                .iter()
                .filter_map(|node| self.across.get(node))
                .flatten()
            {
                if matches!(self.homes[reference], Home::Nowhere) {
                    self.homes[reference] = Home::Variable(self.b.declare_var(I64));
                }
            }
        }
    }

    fn clif_block(&self, block: Blk) -> Block {
        self.blocks[block].expect("reachable")
    }

    fn lower_block(&mut self, block: Blk, loops: &Loops) {
        let (graph, made) = (self.graph, self.clif_block(block));
        let usual = loops
            .around(block)
            .map_or(1.0, |index| graph[loops.all[index].header].frequency);
        let gives_up = matches!(graph[block].end, End::Unreachable) && graph[block].nodes.len() < 8;
        self.is_cold = block != graph.entry && (graph[block].frequency < usual * COLD || gives_up);
        (self.block, self.newborn) = (block, None);
        self.locations.clear();
        let innermost = loops
            .around(block)
            .filter(|&index| loops.all[index].is_innermost && !self.is_cold);
        self.loop_mark = innermost.map_or(SourceLoc::default(), |index| {
            SourceLoc::new(FIRST_LOOP_MARK + index as u32)
        });
        self.b.set_srcloc(self.loop_mark);
        self.b.switch_to_block(made);
        if self.is_cold {
            self.b.set_cold_block(made);
        }
        if self.flow.preds[block]
            .iter()
            .all(|&pred| !self.flow.retreats(pred, block))
        {
            self.b.seal_block(made);
        }
        for (index, &param) in graph[block].params.iter().enumerate() {
            self.define(param, self.b.block_params(made)[index]);
        }
        for &node in &graph[block].nodes {
            if graph[node].ty != Ty::Bool
                && !self.deferred[node]
                && let Some(value) = self.node(node)
            {
                self.define(node, value);
            }
        }
        self.end(block);
    }

    fn define(&mut self, node: Val, value: Value) {
        match self.homes[node] {
            Home::Variable(variable) => self.b.def_var(variable, value),
            _ => self.homes[node] = Home::Value(value),
        }
    }

    /// A value, for use here. Constants, conditions and deferred values are computed afresh.
    fn value(&mut self, node: Val) -> Value {
        let ty = self.graph[node].ty;
        match (self.homes[node], self.graph[node].op) {
            (Home::Value(value), _) => value,
            (Home::Variable(variable), _) => self.b.use_var(variable),
            (_, Op::Const(bits)) if ty == Ty::Float => {
                self.b.ins().f32const(f32::from_bits(bits as u32))
            }
            (_, Op::Const(bits)) if ty == Ty::Double => self.b.ins().f64const(f64::from_bits(bits)),
            (_, Op::Const(bits)) => self.b.ins().iconst(machine_type(ty), bits as i64),
            _ if ty == Ty::Bool => self.condition(node),
            _ => {
                assert!(self.deferred[node], "{node} is used before it is defined");
                self.arithmetic(node)
            }
        }
    }

    fn arg(&mut self, node: Val, position: usize) -> Value {
        self.value(self.graph[node].args[position])
    }

    /// A value as the 64 bits of a runtime `Value`.
    fn word(&mut self, node: Val) -> Value {
        if let Some(bits) = self.graph.bits(node) {
            return self.long(bits.long());
        }
        let value = self.value(node);
        let value = if self.graph[node].ty.is_float() {
            self.bitcast(value, self.type_of(value).as_int())
        } else {
            value
        };
        self.widen(value)
    }

    fn unpack(&mut self, word: Value, ty: Ty) -> Value {
        let bits = if matches!(ty, Ty::Int | Ty::Float) {
            self.b.ins().ireduce(I32, word)
        } else {
            word
        };
        self.bitcast(bits, machine_type(ty))
    }

    fn type_of(&self, value: Value) -> Type {
        self.b.func.dfg.value_type(value)
    }

    fn bitcast(&mut self, value: Value, to: Type) -> Value {
        let flags = MemFlagsData::new().with_endianness(cranelift_codegen::ir::Endianness::Little);
        if self.type_of(value) == to {
            value
        } else {
            self.b.ins().bitcast(to, flags, value)
        }
    }

    /// An integer, padded with zeros to 64 bits.
    fn widen(&mut self, value: Value) -> Value {
        if self.type_of(value) == I64 {
            value
        } else {
            self.b.ins().uextend(I64, value)
        }
    }

    fn long(&mut self, value: i64) -> Value {
        self.b.ins().iconst(I64, value)
    }

    fn pointer<T>(&mut self, to: &'static T) -> Value {
        self.long(std::ptr::from_ref(to) as i64)
    }

    fn thread(&mut self) -> Value {
        self.b.ins().get_pinned_reg(I64)
    }

    fn load_from_thread(&mut self, ty: Type, offset: i32) -> Value {
        let thread = self.thread();
        self.b.ins().load(ty, TRUSTED, thread, offset)
    }

    fn store_in_thread(&mut self, offset: i32, value: Value) {
        let thread = self.thread();
        self.b.ins().store(TRUSTED, value, thread, offset);
    }

    /// A new block, as cold as the current one, or colder.
    fn new_block(&mut self, cold: bool) -> Block {
        let block = self.b.create_block();
        if cold || self.is_cold {
            self.b.set_cold_block(block);
        }
        block
    }

    /// Goes on in a block whose every predecessor has been ended.
    fn enter(&mut self, block: Block) {
        self.b.switch_to_block(block);
        self.b.seal_block(block);
    }

    /// Lowers a node, and returns its value if it has one.
    fn node(&mut self, node: Val) -> Option<Value> {
        let (op, ty) = (self.graph[node].op, self.graph[node].ty);
        match op {
            Op::Call(target) => return self.call(node, target),
            Op::Routine(routine) => return self.routine(node, routine),
            _ if op.is_safepoint() => return self.slow_path_operation(node),
            _ if ty != Ty::Void => return Some(self.expression(node)),
            Op::KeepAlive | Op::Bounded => {}
            Op::Guard { check, blame } => self.guard(node, check, blame),
            Op::Assert(claim) => self.assert(node, claim),
            Op::SetException | Op::Rethrow => {
                let exception = self.arg(node, 0);
                let exception = self.b.ins().ireduce(I32, exception);
                self.store_in_thread(offsets::EXCEPTION, exception);
                if op == Op::Rethrow {
                    self.rethrow(node);
                }
            }
            _ => self.write(node),
        }
        None
    }

    fn expression(&mut self, node: Val) -> Value {
        let (op, ty) = (self.graph[node].op, self.graph[node].ty);
        match op {
            Op::Argument(index) if (index as usize) < REGISTER_ARGUMENTS => {
                self.unpack(self.incoming[1 + index as usize], ty)
            }
            Op::Argument(index) => {
                self.load_from_thread(machine_type(ty), stubs::transfer(index as usize))
            }
            Op::Register(register) => self.b.ins().load(
                machine_type(ty),
                TRUSTED,
                self.incoming[1],
                8 * i32::from(register.0),
            ),
            Op::Hold => self.arg(node, 0),
            Op::TakeException | Op::CurrentThread => {
                let offset = if op == Op::CurrentThread {
                    offsets::PEER
                } else {
                    offsets::EXCEPTION
                };
                let (object, null) = (
                    self.load_from_thread(I32, offset),
                    self.b.ins().iconst(I32, 0),
                );
                if op == Op::TakeException {
                    self.store_in_thread(offset, null);
                }
                self.widen(object)
            }
            Op::Object(_)
            | Op::ClassOf
            | Op::Length
            | Op::Address
            | Op::Load(_)
            | Op::Exchange(_) => self.read(node),
            _ => self.arithmetic(node),
        }
    }
}

//! From SSA to Cranelift's IR.
//!
//! A reference is a 64-bit integer that holds an offset into the region. The references that are
//! live across a safepoint are written to slots of the frame there, and read back after, because
//! the collector may have moved their objects. Where the safepoint is only a slow path, so is all
//! of that. `homes` says which values are instead written to the frame only once.

mod access;
mod allocation;
mod arithmetic;
mod branches;
mod calls;
mod exits;
mod homes;
mod lanes;
mod liveness;
mod locks;
mod memory;
mod safepoints;
mod slow_paths;
mod switches;
mod values;
mod vectors;

use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{
    Block, FuncRef, InstBuilder, SourceLoc, StackSlot, StackSlotData, StackSlotKind, Value,
};
use cranelift_entity::SecondaryMap;
use cranelift_frontend::{FuncInstBuilder, FunctionBuilder, Variable};
use cranelift_jit::JITModule;
use cranelift_module::{FuncId, Module};
use dex_format::ir::Pc;
use dex_runtime::execution::compiled::REGISTER_ARGUMENTS;
use dex_runtime::thread::offsets;
use dex_runtime::{MethodRef, Vm};
use homes::Homes;
use rustc_hash::FxHashMap;
use values::{Holder, machine_type};

use crate::Compiled;
use crate::machine::convention::transfer_offset;
use crate::machine::{FIRST_LOOP_MARK, TRUSTED};
use crate::ssa::{Blk, End, Flow, Graph, Loops, NaturalLoop, Op, Ty, Val};
use crate::transitions::Transitions;

/// A block that runs less often than this, for each trip of its loop or call of its method, is
/// placed out of the way.
const COLD: f32 = 0.004;
/// So is a block of fewer nodes than this that ends by deoptimising.
const FEW_NODES: usize = 8;
/// A loop that makes fewer trips than this each time that it is entered is not worth aligning.
const FEW_TRIPS: f32 = 3.0;

/// What the code will run among.
pub struct Environment<'a> {
    pub vm: &'static Vm,
    pub transitions: &'a Transitions,
    /// The entry of each of the graph's kernels.
    pub kernels: Vec<usize>,
    pub base_is_free: bool,
    pub stress_counter: Option<u32>,
    pub compiled: &'static Compiled,
}

/// A call during which the collector, or a stack trace, may look at the frame.
pub struct MarkedCall {
    /// The offsets of its references in the frame area.
    pub slots: Vec<u32>,
    /// Innermost first.
    pub frames: Box<[(MethodRef, Pc)]>,
}

/// What the runtime must be told once the code has its addresses.
pub struct Lowered {
    /// The source location of each safepoint's call is its position here.
    pub safepoints: Vec<MarkedCall>,
    /// It has the slots of references and of values with homes, and then what an exit writes out.
    pub frame_area: StackSlot,
    /// How often each marked loop goes round, or zero if it is too short to be aligned.
    pub loop_frequencies: Vec<f32>,
}

struct Lowerer<'a, 'b> {
    graph: &'a Graph,
    flow: &'a Flow,
    builder: &'a mut FunctionBuilder<'b>,
    module: &'a JITModule,
    environment: &'a Environment<'a>,
    /// The address of the heap's region.
    base: i64,
    base_is_free: bool,
    slow_path_stub: FuncRef,
    deoptimise_stub: FuncRef,
    /// The method, then the arguments that came in registers.
    incoming: Vec<Value>,
    blocks: SecondaryMap<Blk, Option<Block>>,
    holders: SecondaryMap<Val, Holder>,
    /// Whether each value is computed only in the exits that need it.
    deferred: SecondaryMap<Val, bool>,
    /// The references that are live across each safepoint that is still to be lowered.
    live_across: FxHashMap<Val, Vec<Val>>,
    homes: Homes,
    slots: FxHashMap<Val, safepoints::Slot>,
    /// The bytes that those take.
    slots_size: u32,
    /// Whether each safepoint threw, where the graph asks.
    statuses: FxHashMap<Val, Variable>,
    exits: exits::Exits<'a>,
    lowered: Lowered,

    /// The block being lowered, which the remaining fields are about.
    block: Blk,
    is_cold: bool,
    /// Whether all blocks have been lowered, and only exits are left.
    is_in_exit: bool,
    /// The addresses computed since the last safepoint.
    locations: FxHashMap<memory::LocationKey, memory::Location>,
    /// What marks the instructions of the innermost loop that it is in, if it is in one.
    loop_mark: SourceLoc,
    /// An object that is certainly young, so that stores into it need no barrier.
    newborn: Option<Val>,
}

pub fn lower(
    graph: &Graph,
    builder: &mut FunctionBuilder,
    module: &mut JITModule,
    environment: &Environment,
) -> Lowered {
    let flow = Flow::new(graph);
    let loops = Loops::new(graph, &flow);
    let entry = builder.create_block();
    builder.append_block_params_for_function_params(entry);
    let slow_path_stub = import_stub(builder, module, environment.transitions.slow_path);
    let deoptimise_stub = import_stub(builder, module, environment.transitions.deoptimise);
    let frame_area = new_frame_area(builder);
    let frequency_if_long = |found: &NaturalLoop| {
        let entries = found.preheader.map_or(0.0, |block| graph[block].frequency);
        let trips = graph[found.header].frequency;
        if trips >= FEW_TRIPS * entries {
            trips
        } else {
            0.0
        }
    };
    let loop_frequencies = loops.all.iter().map(frequency_if_long).collect();
    let deferred = liveness::deferred(graph, &flow);
    let live_across = liveness::references_across(graph, &flow);
    let lowerer = Lowerer {
        graph,
        flow: &flow,
        incoming: builder.block_params(entry).to_vec(),
        builder,
        module,
        environment,
        base: environment.vm.heap.memory.base() as i64,
        base_is_free: environment.base_is_free,
        slow_path_stub,
        deoptimise_stub,
        blocks: SecondaryMap::new(),
        holders: SecondaryMap::with_capacity(graph.nodes.len()),
        homes: Homes::choose(graph, &flow, &loops, &deferred, &live_across),
        deferred,
        live_across,
        slots: FxHashMap::default(),
        slots_size: 0,
        statuses: FxHashMap::default(),
        exits: exits::Exits::default(),
        lowered: Lowered {
            safepoints: Vec::new(),
            frame_area,
            loop_frequencies,
        },
        block: graph.entry,
        is_cold: false,
        is_in_exit: false,
        locations: FxHashMap::default(),
        loop_mark: SourceLoc::default(),
        newborn: None,
    };
    lowerer.run(entry, &loops)
}

/// A stub is in the same memory as its callers, so a relative call reaches it.
fn import_stub(builder: &mut FunctionBuilder, module: &mut JITModule, id: FuncId) -> FuncRef {
    let function = module.declare_func_in_func(id, builder.func);
    builder.func.dfg.ext_funcs[function].colocated = true;
    function
}

/// A part of the frame, aligned to 8 bytes, whose size is set once it is known.
fn new_frame_area(builder: &mut FunctionBuilder) -> StackSlot {
    builder.create_sized_stack_slot(StackSlotData::new(StackSlotKind::ExplicitSlot, 0, 3))
}

impl<'b> Lowerer<'_, 'b> {
    fn run(mut self, entry: Block, loops: &Loops) -> Lowered {
        self.declare_blocks(entry);
        self.declare_variables();
        for &block in &self.flow.order {
            self.lower_block(block, loops);
        }
        self.mark_loop(None);
        self.reserve_frame_area(self.slots_size);
        self.is_in_exit = true;
        self.finish_exits();
        self.lowered
    }

    /// Makes the frame area at least this large.
    fn reserve_frame_area(&mut self, bytes: u32) {
        let area = &mut self.builder.func.sized_stack_slots[self.lowered.frame_area];
        area.size = area.size.max(bytes);
    }

    /// Adds an instruction to the current block.
    fn ins(&mut self) -> FuncInstBuilder<'_, 'b> {
        self.builder.ins()
    }

    fn declare_blocks(&mut self, entry: Block) {
        for &block in &self.flow.order {
            let made = if block == self.graph.entry {
                entry
            } else {
                self.builder.create_block()
            };
            for &param in &self.graph[block].params {
                let ty = machine_type(self.graph[param].ty);
                self.builder.append_block_param(made, ty);
            }
            self.blocks[block] = Some(made);
        }
    }

    /// Gives a variable to each reference that is live across a safepoint.
    fn declare_variables(&mut self) {
        for node in self.graph.nodes_in(&self.flow.order) {
            let Some(references) = self.live_across.get(&node) else {
                continue;
            };
            for &reference in references {
                if matches!(self.holders[reference], Holder::Nowhere) {
                    self.holders[reference] = Holder::Variable(self.builder.declare_var(I64));
                }
            }
        }
    }

    fn clif_block(&self, block: Blk) -> Block {
        self.blocks[block].expect("reachable")
    }

    fn lower_block(&mut self, block: Blk, loops: &Loops) {
        let graph = self.graph;
        self.start_block(block, loops);
        let made = self.clif_block(block);
        for (index, &param) in graph[block].params.iter().enumerate() {
            self.introduce(param, self.builder.block_params(made)[index]);
        }
        for &node in &graph[block].nodes {
            self.fetch(graph[node].args.iter().copied());
            let is_computed_at_uses = graph[node].ty == Ty::Bool || self.deferred[node];
            if !is_computed_at_uses && let Some(value) = self.node(node) {
                self.introduce(node, value);
            }
        }
        self.fetch_for_end(block);
        self.end(block);
    }

    fn start_block(&mut self, block: Blk, loops: &Loops) {
        self.block = block;
        self.is_cold = is_cold(self.graph, loops, block);
        self.homes.start_block(self.flow, block);
        self.newborn = None;
        self.locations.clear();
        match loops.around(block) {
            Some(index) if loops.all[index].is_innermost && !self.is_cold => {
                self.mark_loop(Some(index))
            }
            _ => self.mark_loop(None),
        }
        let made = self.clif_block(block);
        self.builder.switch_to_block(made);
        if self.is_cold {
            self.builder.set_cold_block(made);
        }
        // Otherwise an edge to it is still to come.
        if !self.flow.has_retreating_edge(block) {
            self.builder.seal_block(made);
        }
    }

    /// Says which loop, if any, the instructions that follow should be aligned with.
    fn mark_loop(&mut self, index: Option<usize>) {
        self.loop_mark = match index {
            Some(index) => SourceLoc::new(FIRST_LOOP_MARK + index as u32),
            None => SourceLoc::default(),
        };
        self.builder.set_srcloc(self.loop_mark);
    }

    /// A new block, which is cold if the current one is.
    fn new_block(&mut self) -> Block {
        if self.is_cold {
            self.new_cold_block()
        } else {
            self.builder.create_block()
        }
    }

    fn new_cold_block(&mut self) -> Block {
        let block = self.builder.create_block();
        self.builder.set_cold_block(block);
        block
    }

    /// Goes on in a block whose every predecessor has been ended.
    fn enter(&mut self, block: Block) {
        self.builder.switch_to_block(block);
        self.builder.seal_block(block);
    }

    /// Lowers a node, and returns its value if it has one.
    fn node(&mut self, node: Val) -> Option<Value> {
        let op = self.graph[node].op;
        match op {
            Op::Call(target) => return self.call(node, target),
            Op::Routine(routine) => return self.routine(node, routine),
            _ if op.is_safepoint() => return self.slow_path_operation(node),
            _ if self.graph[node].ty != Ty::Void => return Some(self.expression(node)),
            Op::KeepAlive | Op::Bounded => {}
            Op::Guard { check, blame } => self.guard(node, check, blame),
            Op::Assert(claim) => self.assert(node, claim),
            Op::SetException => self.set_exception(node),
            Op::Rethrow => self.rethrow(node),
            Op::WriteSlot(offset) => self.write_slot(node, offset),
            _ => self.write(node),
        }
        None
    }

    fn expression(&mut self, node: Val) -> Value {
        let ty = self.graph[node].ty;
        match self.graph[node].op {
            Op::Argument(index) => self.argument(index as usize, ty),
            Op::Register(register) => {
                let registers = self.incoming[1];
                let offset = 8 * i32::from(register.0);
                self.ins()
                    .load(machine_type(ty), TRUSTED, registers, offset)
            }
            Op::Hold => self.arg(node, 0),
            Op::ReadSlot(offset) => self.read_slot(node, offset),
            Op::Row => self.row(node),
            Op::Lookup(table) => self.look_up(node, table),
            Op::FieldAt => self.field_at(node),
            Op::Unbuilt => self.long(0),
            op @ (Op::TakeException | Op::CurrentThread) => {
                let offset = match op {
                    Op::CurrentThread => offsets::PEER,
                    _ => offsets::EXCEPTION,
                };
                let object = self.load_from_thread(I32, offset);
                let null = self.ins().iconst(I32, 0);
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
            | Op::Swap(_)
            | Op::FetchAdd(_)
            | Op::Exchange(_) => self.read(node),
            _ => self.arithmetic(node),
        }
    }

    /// Arguments are read before anything that could overwrite the transfer area.
    fn argument(&mut self, index: usize, ty: Ty) -> Value {
        if index < REGISTER_ARGUMENTS {
            self.unpack(self.incoming[1 + index], ty)
        } else {
            self.load_from_thread(machine_type(ty), transfer_offset(index))
        }
    }
}

fn is_cold(graph: &Graph, loops: &Loops, id: Blk) -> bool {
    let block = &graph[id];
    let usual = match loops.loop_around(id) {
        Some(found) => graph[found.header].frequency,
        None => 1.0,
    };
    let is_rare = block.frequency < usual * COLD;
    let gives_up = matches!(block.end, End::Unreachable) && block.nodes.len() < FEW_NODES;
    id != graph.entry && (is_rare || gives_up)
}

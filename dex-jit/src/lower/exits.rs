//! Guards, and the cold blocks through which compiled code gives up or throws.
//!
//! An exit only writes to the frame those of its state's values that have no home there, and names
//! itself; all share one call of the runtime. Guards with the same state share an exit.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{Block, InstBuilder};
use dex_runtime::execution::compiled::Outcome;
use dex_runtime::thread::offsets;
use rustc_hash::FxHashMap;

use super::branches::Way;
use super::{Lowerer, MarkedCall};
use crate::callbacks::checked::{self, Assertion};
use crate::callbacks::deopt::{DeoptExit, Reason, Recipe, ValueSource};
use crate::machine::TRUSTED;
use crate::ssa::{Blame, Check, Claim, FrameShape, State, Ty, Val, VirtualObject};

/// What makes two exits the same. States that were copied from one share their frames.
#[derive(PartialEq, Eq, Hash)]
struct ExitKey<'a> {
    frames: *const FrameShape,
    values: &'a [Val],
    reason: Reason,
}

/// An exit whose block is still empty.
struct PendingExit<'a> {
    block: Block,
    state: &'a State,
    reason: Reason,
}

#[derive(Default)]
pub struct Exits<'a> {
    blocks: FxHashMap<ExitKey<'a>, Block>,
    pending: Vec<PendingExit<'a>>,
    unwind: Option<Block>,
    /// The block that reports a false claim. It takes the address of the assertion.
    failure: Option<Block>,
}

impl<'a> Lowerer<'a, '_> {
    /// The block that deoptimises to a node's state.
    pub(super) fn exit(&mut self, node: Val, reason: Reason) -> Block {
        let state = self.state(node);
        let key = ExitKey {
            frames: state.frames.as_ptr(),
            values: &state.values,
            reason,
        };
        if let Some(&block) = self.exits.blocks.get(&key) {
            return block;
        }
        let block = self.new_cold_block();
        self.exits.blocks.insert(key, block);
        self.exits.pending.push(PendingExit {
            block,
            state,
            reason,
        });
        block
    }

    /// The block in which the method throws the pending exception.
    pub(super) fn unwind_block(&mut self) -> Block {
        let block = self.exits.unwind.unwrap_or_else(|| self.new_cold_block());
        *self.exits.unwind.insert(block)
    }

    pub(super) fn assert(&mut self, node: Val, claim: Claim) {
        let failure = self.exits.failure.unwrap_or_else(|| {
            let block = self.new_cold_block();
            self.builder.append_block_param(block, I64);
            block
        });
        self.exits.failure = Some(failure);
        let assertion = self.environment.vm.arena.keep(Assertion {
            claim,
            method: self.environment.compiled.request.method,
            position: self.graph[node].state.as_deref().map(State::position),
        });
        let assertion = [self.pointer(assertion).into()];
        let rest = self.new_block();
        let condition = self.graph[node].args[0];
        self.branch(
            condition,
            Way::to(rest),
            Way::with(failure, &assertion),
            true,
        );
        self.enter(rest);
    }

    fn report_failure(&mut self, failure: Block) {
        self.enter(failure);
        let args = [self.thread(), self.builder.block_params(failure)[0]];
        self.call_directly(checked::fail as *const (), &args);
        // With no exception, no handler stops the unwinding.
        let null = self.ins().iconst(I32, 0);
        self.store_in_thread(offsets::EXCEPTION, null);
        let unwind = self.unwind_block();
        self.ins().jump(unwind, &[]);
    }

    pub(super) fn guard(&mut self, node: Val, check: Check, blame: Option<Blame>) {
        let condition = self.graph[node].args[0];
        // A copy that has succeeded has had its effect, and its state is from before that.
        let can_fail_at_will = check != Check::Copy && !self.graph.is_constant(condition);
        if can_fail_at_will && let Some(counter) = self.environment.stress_counter {
            self.fail_when_due(node, counter);
        }
        let exit = self.exit(node, Reason::Guard(blame));
        let rest = self.new_block();
        self.branch(condition, Way::to(rest), Way::to(exit), true);
        self.enter(rest);
    }

    /// In stress mode, counts down, and deoptimises at a guard once the count has run out.
    fn fail_when_due(&mut self, guard: Val, counter: u32) {
        let address = self.long(self.base + i64::from(counter));
        let count = self.ins().load(I32, TRUSTED, address, 0);
        let left = self.ins().iadd_imm_s(count, -1);
        self.ins().store(TRUSTED, left, address, 0);
        let is_due = self.ins().icmp_imm_s(IntCC::SignedLessThan, left, 0);
        let exit = self.exit(guard, Reason::Stress(counter));
        self.leave_if(is_due, Way::to(exit));
    }

    /// Makes a node's argument the thread's pending exception.
    pub(super) fn set_exception(&mut self, node: Val) {
        let exception = self.arg(node, 0);
        let exception = self.ins().ireduce(I32, exception);
        self.store_in_thread(offsets::EXCEPTION, exception);
    }

    pub(super) fn rethrow(&mut self, node: Val) {
        self.set_exception(node);
        let exit = self.exit(node, Reason::Threw);
        let rest = self.new_cold_block();
        self.ins().jump(exit, &[]);
        self.enter(rest);
    }

    pub(super) fn finish_exits(&mut self) {
        if let Some(failure) = self.exits.failure {
            self.report_failure(failure);
        }
        if let Some(unwind) = self.exits.unwind {
            self.enter(unwind);
            let nothing = self.long(0);
            self.finish_with(nothing, Outcome::THREW);
        }
        let pending = std::mem::take(&mut self.exits.pending);
        if !pending.is_empty() {
            self.deoptimise_from(pending);
        }
    }

    /// Fills the block of each exit, and adds the one call that they all lead to.
    fn deoptimise_from(&mut self, pending: Vec<PendingExit>) {
        let common = self.new_cold_block();
        let taken = self.builder.append_block_param(common, I64);
        for PendingExit {
            block,
            state,
            reason,
        } in pending
        {
            self.enter(block);
            let exit = self.write_out(state, reason);
            let exit = self.pointer(self.environment.vm.arena.keep(exit));
            self.ins().jump(common, &[exit.into()]);
        }
        self.enter(common);
        let values = self.slot_address(0);
        // The interpreter takes the frames over, and the exit roots their references.
        let nothing = MarkedCall {
            slots: Vec::new(),
            frames: Box::default(),
        };
        let stub = self.deoptimise_stub;
        let call = self.marked_call(nothing, |this| this.ins().call(stub, &[taken, values]));
        let outcome = self.builder.inst_results(call).to_vec();
        self.ins().return_(&outcome);
    }

    /// Stores the values of a state in the frame area, each once, and describes where they are.
    fn write_out(&mut self, state: &State, reason: Reason) -> DeoptExit {
        let mut written = FxHashMap::default();
        let source = |&node: &Val| self.write_value(node, state, &mut written);
        let sources = state.values.iter().map(source).collect();
        self.reserve_frame_area(self.slots_size.next_multiple_of(8) + 8 * written.len() as u32);
        let recipe = |object: &VirtualObject| Recipe {
            class: object.class,
            length: object.length,
            parts: (*object.parts).into(),
            boxing: object.boxing,
        };
        DeoptExit {
            compiled: self.environment.compiled,
            reason,
            frames: (*state.frames).into(),
            objects: state.objects.iter().map(recipe).collect(),
            sources,
        }
    }

    /// `written` has the offset of each value that this exit has stored already.
    fn write_value(
        &mut self,
        node: Val,
        state: &State,
        written: &mut FxHashMap<Val, u32>,
    ) -> ValueSource {
        if let Some(bits) = self.graph.bits(node) {
            return ValueSource::Constant(bits);
        }
        let mut objects = state.objects.iter();
        if let Some(index) = objects.position(|object| object.marker == node) {
            return ValueSource::Object(index as u32);
        }
        let next = self.slots_size.next_multiple_of(8) + 8 * written.len() as u32;
        let position = match self.slots.get(&node) {
            Some(slot) if self.homes.has(node) => slot.offset,
            _ => *written.entry(node).or_insert_with(|| {
                let value = self.value(node);
                let address = self.slot_address(next);
                self.ins().store(TRUSTED, value, address, 0);
                next
            }),
        };
        match self.graph[node].ty {
            Ty::Ref => ValueSource::Reference(position),
            Ty::Int | Ty::Float => ValueSource::Narrow(position),
            _ => ValueSource::Wide(position),
        }
    }
}

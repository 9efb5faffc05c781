//! Guards, and the cold blocks through which compiled code gives up or throws.
//!
//! An exit only writes its state's values to the frame and names itself; all share one call of the
//! runtime. Guards with the same state share an exit.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{Block, InstBuilder, StackSlot, StackSlotData, StackSlotKind};
use dex_runtime::compiled::Outcome;
use dex_runtime::thread::offsets;
use rustc_hash::FxHashMap;

use super::Lowerer;
use crate::checked::{self, Assertion};
use crate::deopt::{Exit, Reason, Recipe, Source};
use crate::ssa::{Blame, Check, Claim, FrameShape, State, Ty, Val};
use crate::stubs::TRUSTED;

#[derive(Default)]
pub struct Exits<'a> {
    known: FxHashMap<(*const FrameShape, &'a [Val], Reason), Block>,
    pending: Vec<(Block, &'a State, Reason)>,
    unwind: Option<Block>,
    /// The block that reports a false claim. It takes the address of the assertion.
    failure: Option<Block>,
}

impl<'a> Lowerer<'a, '_> {
    /// The block that deoptimises to a node's state.
    pub(super) fn exit(&mut self, node: Val, reason: Reason) -> Block {
        let state: &'a State = self.graph[node]
            .state
            .as_deref()
            .expect("an exit has a state");
        let key = (state.frames.as_ptr(), &state.values[..], reason);
        self.exits.known.get(&key).copied().unwrap_or_else(|| {
            let block = self.new_block(true);
            self.exits.known.insert(key, block);
            self.exits.pending.push((block, state, reason));
            block
        })
    }

    /// The block in which the method throws the pending exception.
    pub(super) fn unwind_block(&mut self) -> Block {
        let block = self.exits.unwind.unwrap_or_else(|| self.new_block(true));
        *self.exits.unwind.insert(block)
    }

    pub(super) fn assert(&mut self, node: Val, claim: Claim) {
        let failure = self.exits.failure.unwrap_or_else(|| {
            let block = self.new_block(true);
            self.b.append_block_param(block, I64);
            block
        });
        self.exits.failure = Some(failure);
        let assertion = self.target.vm.arena.keep(Assertion {
            claim,
            method: self.target.compiled.request.method,
            position: self.graph[node].state.as_deref().map(State::position),
        });
        let assertion = [self.pointer(assertion).into()];
        let rest = self.new_block(false);
        self.branch(
            self.graph[node].args[0],
            (rest, &[]),
            (failure, &assertion),
            true,
        );
        self.enter(rest);
    }

    fn report_failure(&mut self, failure: Block) {
        self.enter(failure);
        let args = [self.thread(), self.b.block_params(failure)[0]];
        self.call_directly(checked::fail as *const (), &args);
        // With no exception, no handler stops the unwinding.
        let null = self.b.ins().iconst(I32, 0);
        self.store_in_thread(offsets::EXCEPTION, null);
        let unwind = self.unwind_block();
        self.b.ins().jump(unwind, &[]);
    }

    pub(super) fn guard(&mut self, node: Val, check: Check, blame: Option<Blame>) {
        let condition = self.graph[node].args[0];
        // A copy that has succeeded has had its effect, and its state is from before that.
        let follows_effect = check == Check::Copy;
        if let Some(counter) = self
            .target
            .stress_counter
            .filter(|_| self.graph.bits(condition).is_none() && !follows_effect)
        {
            let address = self.long(self.base + i64::from(counter));
            let count = self.b.ins().load(I32, TRUSTED, address, 0);
            let left = self.b.ins().iadd_imm_s(count, -1);
            self.b.ins().store(TRUSTED, left, address, 0);
            let (is_due, exit) = (
                self.b.ins().icmp_imm_s(IntCC::SignedLessThan, left, 0),
                self.exit(node, Reason::Stress(counter)),
            );
            self.leave_if(is_due, (exit, &[]), false);
        }
        let (exit, rest) = (self.exit(node, Reason::Guard(blame)), self.new_block(false));
        self.branch(condition, (rest, &[]), (exit, &[]), true);
        self.enter(rest);
    }

    pub(super) fn rethrow(&mut self, node: Val) {
        let (exit, rest) = (self.exit(node, Reason::Threw), self.new_block(true));
        self.b.ins().jump(exit, &[]);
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
        if pending.is_empty() {
            return;
        }
        let area =
            self.b
                .create_sized_stack_slot(StackSlotData::new(StackSlotKind::ExplicitSlot, 0, 3));
        let common = self.new_block(true);
        let taken = self.b.append_block_param(common, I64);
        for (block, state, reason) in pending {
            self.enter(block);
            let exit = self.write_out(state, reason, area);
            let exit = self.pointer(self.target.vm.arena.keep(exit));
            self.b.ins().jump(common, &[exit.into()]);
        }
        self.enter(common);
        let values = self.b.ins().stack_addr(I64, area, 0);
        let call = self.marked_call(Vec::new(), Box::default(), |this| {
            this.b.ins().call(this.deoptimise_stub, &[taken, values])
        });
        let outcome = self.b.inst_results(call).to_vec();
        self.b.ins().return_(&outcome);
    }

    fn write_out(&mut self, state: &State, reason: Reason, area: StackSlot) -> Exit {
        let mut written: FxHashMap<Val, u32> = FxHashMap::default();
        let source = |&node: &Val| {
            if let Some(bits) = self.graph.bits(node) {
                return Source::Constant(bits);
            }
            if let Some(index) = state
                .objects
                .iter()
                .position(|object| object.marker == node)
            {
                return Source::Object(index as u32);
            }
            let next = written.len() as u32;
            let position = *written.entry(node).or_insert_with(|| {
                let (value, address) = (
                    self.value(node),
                    self.b.ins().stack_addr(I64, area, 8 * next as i32),
                );
                self.b.ins().store(TRUSTED, value, address, 0);
                next
            });
            match self.graph[node].ty {
                Ty::Ref => Source::Reference(position),
                Ty::Int | Ty::Float => Source::Narrow(position),
                _ => Source::Wide(position),
            }
        };
        let sources = state.values.iter().map(source).collect();
        let size = &mut self.b.func.sized_stack_slots[area].size;
        *size = (*size).max(8 * written.len() as u32);
        let recipe = |object: &crate::ssa::VirtualObject| Recipe {
            class: object.class,
            length: object.length,
            parts: (*object.parts).into(),
        };
        Exit {
            compiled: self.target.compiled,
            reason,
            frames: (*state.frames).into(),
            objects: state.objects.iter().map(recipe).collect(),
            sources,
        }
    }
}

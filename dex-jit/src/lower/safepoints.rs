//! Safepoints: calls during which the collector may move objects, and which may throw.

use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Inst, InstBuilder, SourceLoc, Value};
use smallvec::SmallVec;

use super::branches::Way;
use super::values::machine_type;
use super::{Lowerer, MarkedCall};
use crate::callbacks::deopt::Reason;
use crate::machine::TRUSTED;
use crate::ssa::{Blk, OnThrow, Op, State, Ty, Val};

/// Only this many of a reference's latest saves are looked at, which keeps the time linear.
const RECENT_SAVES: usize = 4;

/// How often a node's call is made.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reached {
    /// On every way past the node.
    Always,
    /// Only on its slow path.
    Rarely,
}

/// The place in the frame where the collector finds a reference, or an exit any value with a home.
pub struct Slot {
    pub offset: u32,
    /// The reference is in its slot wherever one of these blocks dominates. It stays valid there,
    /// because each safepoint that it is live across shows the collector the same slot.
    saved_in: SmallVec<[Blk; 1]>,
}

impl<'a> Lowerer<'a, '_> {
    pub(super) fn state(&self, node: Val) -> &'a State {
        let state = self.graph[node].state.as_deref();
        state.expect("a guard or a safepoint has a state")
    }

    /// Emits a call that the collector and stack traces can see through.
    pub(super) fn marked_call(
        &mut self,
        description: MarkedCall,
        call: impl FnOnce(&mut Self) -> Inst,
    ) -> Inst {
        let number = self.lowered.safepoints.len() as u32;
        self.lowered.safepoints.push(description);
        self.builder.set_srcloc(SourceLoc::new(number));
        let call = call(self);
        self.builder.set_srcloc(self.loop_mark);
        call
    }

    /// Emits a node's call, with its references saved before and read back after.
    pub(super) fn safepoint(
        &mut self,
        node: Val,
        reached: Reached,
        call: impl FnOnce(&mut Self) -> Inst,
    ) -> Inst {
        let references = self.live_across.remove(&node).unwrap_or_default();
        let mut slots = Vec::new();
        for &reference in &references {
            // A constant object is read back from its cell, so it needs no slot.
            if !matches!(self.graph[reference].op, Op::Object(_)) {
                slots.push(self.save(reference, reached));
            }
        }
        let inside_out = self.state(node).frames.iter().rev();
        let frames = inside_out.map(|frame| (frame.method, frame.pc)).collect();
        let call = self.marked_call(MarkedCall { slots, frames }, call);
        // A reference with a home stays in a register only past a call that is seldom made.
        if reached == Reached::Always && !self.is_cold {
            self.homes.loaded.clear();
        }
        self.homes
            .loaded
            .retain(|loaded| references.binary_search(loaded).is_ok());
        for reference in references {
            if !self.is_only_at_home(reference) {
                self.read_back(reference);
            }
        }
        // Objects may have moved, and may have grown old.
        self.newborn = None;
        self.locations.clear();
        call
    }

    pub(super) fn slot_of(&mut self, value: Val) -> &mut Slot {
        self.slots.entry(value).or_insert_with(|| {
            let size = match self.graph[value].ty {
                Ty::Ref => 4,
                other => machine_type(other).bytes(),
            };
            let offset = self.slots_size.next_multiple_of(size);
            self.slots_size = offset + size;
            Slot {
                offset,
                saved_in: SmallVec::new(),
            }
        })
    }

    /// Sees that a reference is in its slot, and returns the slot's offset.
    fn save(&mut self, reference: Val, reached: Reached) -> u32 {
        let flow = self.flow;
        let block = self.block;
        let has_home = self.homes.has(reference);
        let slot = self.slot_of(reference);
        let offset = slot.offset;
        let mut recent = slot.saved_in.iter().rev().take(RECENT_SAVES);
        if has_home || recent.any(|&saved| flow.dominates(saved, block)) {
            return offset;
        }
        if reached == Reached::Always {
            slot.saved_in.push(block);
        }
        let value = self.value(reference);
        let address = self.slot_address(offset);
        self.ins().istore32(TRUSTED, value, address, 0);
        offset
    }

    pub(super) fn read_back(&mut self, reference: Val) {
        let value = self.load_from_slot(reference);
        self.define(reference, value);
    }

    pub(super) fn load_from_slot(&mut self, node: Val) -> Value {
        if let Op::Object(cell) = self.graph[node].op {
            return self.load_cell(cell);
        }
        let address = self.slot_address(self.slots[&node].offset);
        match self.graph[node].ty {
            Ty::Ref => self.ins().uload32(TRUSTED, address, 0),
            other => self.ins().load(machine_type(other), TRUSTED, address, 0),
        }
    }

    pub(super) fn slot_address(&mut self, offset: u32) -> Value {
        let area = self.lowered.frame_area;
        self.ins().stack_addr(I64, area, offset as i32)
    }

    /// Deals with a safepoint's having thrown, if its status says that it did.
    pub(super) fn check_status(&mut self, node: Val, status: Value, reached: Reached) {
        let if_thrown = match self.state(node).on_throw {
            OnThrow::Continue => return self.note_status(node, status),
            OnThrow::Deoptimise => self.exit(node, Reason::Threw),
            OnThrow::Unwind => self.unwind_block(),
        };
        match reached {
            Reached::Always => self.leave_if(status, Way::to(if_thrown)),
            Reached::Rarely => self.leave_if_cold(status, Way::to(if_thrown)),
        }
    }

    /// Keeps a status for the [`Op::Threw`] that follows.
    pub(super) fn note_status(&mut self, node: Val, status: Value) {
        let entry = self.statuses.entry(node);
        let variable = *entry.or_insert_with(|| self.builder.declare_var(I64));
        self.builder.def_var(variable, status);
    }
}

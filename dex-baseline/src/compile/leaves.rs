//! Inlining leaves: short methods, such as accessors and simple constructors, that make no call of
//! their own and have no loop.
//!
//! A leaf has no frame, and so cannot stop for the runtime. Where it would, the *call* leaves for
//! the runtime, which makes it properly. That is right only while the leaf has changed nothing, so
//! one that might leave after a store is not inlined. This is found out by trying.

use dex_format::ir::{Pc, Reg};
use dex_machine::op::{Label, Op, Slot};
use dex_runtime::MethodRef;
use dex_runtime::class::Body;

use super::Translator;
use super::calls::argument_registers;
use super::scope::Scope;
use super::values::Known;

/// The most instructions that a leaf has, with those that it has never run.
const MAX_LENGTH: usize = 32;
const MAX_REGISTERS: u16 = 16;
/// The most instructions translated for one call, with those of the leaf's own leaves.
const BUDGET: u32 = 32;
const MAX_DEPTH: u32 = 4;

/// The leaf that is being translated.
#[derive(Clone, Copy)]
pub struct Inlining {
    /// Whether it, or a leaf around it, has changed anything that the program can see.
    pub has_had_effect: bool,
    /// Whether it has turned out not to be a leaf.
    pub has_failed: bool,
    budget: u32,
    depth: u32,
    result: Option<Slot>,
    /// Where its returns lead, and what is known on all of them.
    end: Label,
    known_at_end: Option<Known>,
}

fn leaf_body(callee: MethodRef) -> Option<&'static Body> {
    let body = callee.verified_body()?;
    let code = &body.code;
    let is_small = code.insns.len() <= MAX_LENGTH && code.registers <= MAX_REGISTERS;
    (is_small && code.tries.is_empty() && !callee.is_native()).then_some(body)
}

impl Translator {
    pub(super) fn note_effect(&mut self) {
        if let Some(inlining) = &mut self.inlining {
            inlining.has_had_effect = true;
        }
    }

    /// Gives up on the leaf that is being translated, and returns whether there is one.
    pub(super) fn refuse_if_inlining(&mut self) -> bool {
        let Some(inlining) = &mut self.inlining else {
            return false;
        };
        inlining.has_failed = true;
        true
    }

    /// Translates a callee in place of its call if it is a leaf, and returns whether it did.
    pub(super) fn try_leaf(&mut self, callee: MethodRef, args: &[Reg]) -> bool {
        let outer = self.inlining;
        let Some(body) = leaf_body(callee) else {
            return false;
        };
        if outer.is_some_and(|outer| outer.depth == MAX_DEPTH || outer.has_failed) {
            return false;
        }
        let first_slot = self.scope.free_slot;
        let free_slot = first_slot + body.code.registers;
        let slots = (first_slot..free_slot).map(Slot).collect();
        let scope = Scope::new(&mut self.code, callee, body, slots, free_slot);
        if scope.has_loop {
            return false;
        }

        let op_count = self.code.ops.len();
        let aside_count = self.asides.len();
        let exit_count = self.exits.len();
        let slot_count = self.code.slots;
        let known_before = self.known;
        self.code.slots = slot_count.max(free_slot);
        self.inlining = Some(Inlining {
            has_had_effect: outer.is_some_and(|outer| outer.has_had_effect),
            has_failed: false,
            budget: outer.map_or(BUDGET, |outer| outer.budget),
            depth: outer.map_or(1, |outer| outer.depth + 1),
            result: self.scope.result_slot(),
            end: self.code.label(),
            known_at_end: None,
        });
        let caller = std::mem::replace(&mut self.scope, scope);
        self.take_arguments(&caller, args);
        let inner = self.translate_leaf();
        self.scope = caller;
        self.in_use = 0;
        self.is_open = true;
        self.inlining = outer.map(|outer| Inlining {
            has_had_effect: inner.has_had_effect,
            budget: inner.budget,
            ..outer
        });

        let (false, Some(known_at_end)) = (inner.has_failed, inner.known_at_end) else {
            self.code.ops.truncate(op_count);
            self.asides.truncate(aside_count);
            self.exits.truncate(exit_count);
            self.code.slots = slot_count;
            self.known = known_before;
            return false;
        };
        self.code.push(Op::Bind(inner.end));
        // What the leaf has found not to be null may be null on the ways that it left out.
        self.known = known_at_end.after_callee(known_before, first_slot);
        if let Some(result) = inner.result {
            self.known.forget_not_null(result);
        }
        true
    }

    /// A parameter that the leaf never writes stays in its caller's slot.
    fn take_arguments(&mut self, caller: &Scope, args: &[Reg]) {
        for register in 0..self.scope.body.code.registers {
            self.known.forget(self.scope.slot(Reg(register)));
        }
        let arguments = argument_registers(self.scope.method, args);
        for (parameter, argument) in self.scope.parameter_registers().zip(arguments) {
            if self.scope.writes(parameter) {
                self.in_use = 0;
                self.copy(self.scope.slot(parameter), caller.slot(argument));
            } else {
                self.scope.relocate(parameter, caller.slot(argument));
            }
        }
    }

    fn leaf(&mut self) -> &mut Inlining {
        self.inlining.as_mut().expect("a leaf is being translated")
    }

    /// Translates the instructions that the leaf's seen ways lead to.
    fn translate_leaf(&mut self) -> Inlining {
        for pc in (0..self.scope.shapes.len() as u32).map(Pc) {
            let is_jumped_to = self.scope.shapes[pc.index()].after_jumps.is_some();
            if !self.is_open && !is_jumped_to {
                continue;
            }
            self.drop_jump_to(self.scope.label(pc));
            self.arrive(pc, Known::NOTHING);
            let leaf = self.leaf();
            leaf.has_failed |= leaf.budget == 0;
            if leaf.has_failed {
                break;
            }
            leaf.budget -= 1;
            self.instruction();
        }
        let leaf = *self.leaf();
        self.drop_jump_to(leaf.end);
        leaf
    }

    /// Takes back a jump to the label that is about to be bound.
    fn drop_jump_to(&mut self, label: Label) {
        if matches!(self.code.ops.last(), Some(&Op::Jump(to)) if to == label) {
            self.code.ops.pop();
        }
    }

    pub(super) fn return_from_leaf(&mut self, value: Option<Reg>) {
        let Inlining { result, end, .. } = *self.leaf();
        if let (Some(result), Some(value)) = (result, value) {
            self.copy(result, self.scope.slot(value));
        }
        let known = self.known;
        let at_end = &mut self.leaf().known_at_end;
        *at_end = Some(at_end.map_or(known, |other| other.common(known)));
        self.code.push(Op::Jump(end));
        self.is_open = false;
    }
}

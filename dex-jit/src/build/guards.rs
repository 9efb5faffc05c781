//! Frame states, and the guards that deoptimise to them.

use dex_format::ir::Reg;

use super::Builder;
use crate::ssa::{Check, FrameShape, OnThrow, Op, State, Ty, Val};

impl Builder<'_, '_> {
    /// The state from which the interpreter runs the current instruction.
    pub(super) fn state_before(&self) -> State {
        let live = self.body.liveness().live_at(&self.body.code, self.pc);
        self.state_of(live.iter().collect())
    }

    /// The state once the current instruction has started. It has only the registers that are
    /// needed after that has returned or thrown.
    pub(super) fn state_during(&self) -> State {
        let code = &self.body.code;
        let liveness = self.body.liveness();
        let mut live_later = Vec::new();
        if code.insns[self.pc.index()].falls_through() {
            live_later.push(liveness.live_at(code, self.pc.next()));
        }
        for handler in code.handlers_at(self.pc) {
            live_later.push(liveness.live_at(code, handler.target));
        }
        let is_needed = |register: &Reg| live_later.iter().any(|live| live.contains(*register));
        let live = liveness.live_at(code, self.pc);
        self.state_of(live.iter().filter(is_needed).collect())
    }

    /// The callers' frames, then this one with these registers.
    fn state_of(&self, registers: Vec<Reg>) -> State {
        let (outer_frames, mut values) = match &self.callers {
            Some(callers) => (&callers.frames[..], callers.values.clone()),
            None => (&[][..], Vec::new()),
        };
        for register in &registers {
            // The interpreter needs no view, and one would tie the state to its proof.
            let value = self.registers[register.index()];
            values.push(self.shared.graph.behind_views(value));
        }
        let own = FrameShape {
            method: self.method,
            pc: self.pc,
            registers,
        };
        State {
            frames: outer_frames.iter().cloned().chain([own]).collect(),
            objects: Vec::new(),
            values,
            on_throw: OnThrow::Deoptimise,
        }
    }

    /// A state from which the interpreter can get here with no effect repeated.
    pub(super) fn take_checkpoint(&mut self) -> State {
        match self.checkpoint.take() {
            Some(state) => state,
            None => self.state_before(),
        }
    }

    /// Deoptimises unless the condition holds, and returns the proof that it does. The interpreter
    /// runs the current instruction itself after a failure.
    pub(super) fn guard(&mut self, check: Check, condition: Val) -> Val {
        let outcome = self.graph().number(condition);
        if outcome == Some(1) || !self.is_open {
            return self.vouch(check);
        }
        let state = self.take_checkpoint();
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
    pub(super) fn deoptimise(&mut self) {
        let never = self.graph().truth(false);
        self.guard(Check::Branch, never);
    }
}

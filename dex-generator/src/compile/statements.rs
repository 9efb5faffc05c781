//! Compiles statements.

use super::{LoopLabels, SCRATCH, TreeCompiler, access_variant, width_variant};
use crate::dex::{Label, Symbol, opcode};
use crate::library::THROWN;
use crate::names::INPUT;
use crate::tree::*;

impl TreeCompiler<'_> {
    pub fn result(&mut self, value: &Node) {
        let register = self.value(value);
        self.code
            .emit(opcode::RETURN + width_variant(value.ty), register, &[]);
    }

    pub fn statement(&mut self, node: &Node) {
        let parts = &node.children;
        let free = self.free;
        let end = self.code.label();
        match node.op {
            Op::Block => {
                for part in parts {
                    self.statement(part);
                }
            }
            Op::Call(callee) => self.invoke(callee, parts),
            Op::SetVariable(variable) => self.evaluate(&parts[0], self.register(variable)),
            Op::SetElement => {
                let [array, index, value] = [0, 1, 2].map(|part| self.value(&parts[part]));
                let store = opcode::APUT + access_variant(element_type(parts[0].ty));
                self.code.emit(store, value, &[array | index << 8]);
            }
            Op::SetField(field) => self.set_field(field, &parts[0], &parts[1]),
            Op::SetStatic(field) => {
                let value = self.value(&parts[0]);
                let symbol = Symbol::Field(INPUT.ty, field.name, field.ty);
                let store = opcode::SPUT + access_variant(field.ty);
                self.code.emit_symbol(store, value, symbol);
            }
            Op::If => self.either_arm(parts, TreeCompiler::statement),
            Op::JumpIf(Jump::Break(level)) => self.branch(&parts[0], true, self.exits(level).end),
            Op::JumpIf(Jump::Continue(level)) => {
                self.branch(&parts[0], true, self.exits(level).step);
            }
            Op::JumpIf(Jump::Throw) => {
                self.branch(&parts[0], false, end);
                let exception = self.construct(THROWN, &[]);
                self.code.emit(opcode::THROW, exception, &[]);
            }
            Op::ReturnIf => {
                self.branch(&parts[0], false, end);
                self.result(&parts[1]);
            }
            Op::For | Op::DoWhile | Op::TwoEntries => self.counted_loop(node, end),
            Op::Tangle => self.tangle(parts, end),
            Op::Switch => self.switch(parts, end),
            Op::Try(class) => {
                let handler = self.code.label();
                self.code.start_try(Some(class), handler);
                self.statement(&parts[0]);
                self.code.end_try();
                self.code.goto(end);
                self.code.bind(handler);
                self.statement(&parts[1]);
            }
            Op::Synchronized => self.synchronized(parts, end),
            op => unreachable!("{op:?} is not a statement"),
        }
        self.code.bind(end);
        self.free = free;
    }

    fn exits(&self, level: usize) -> LoopLabels {
        self.loops[self.loops.len() - 1 - level]
    }

    fn set_field(&mut self, field: Variable, object: &Node, value: &Node) {
        let symbol = Symbol::Field(object.ty, field.name, field.ty);
        let holder = self.value(object);
        let stored = self.value(value);
        let stored = self.low(field.ty, stored, SCRATCH[0]);
        let holder = self.low(object.ty, holder, SCRATCH[1]);
        let store = opcode::IPUT + access_variant(field.ty);
        self.code.emit_symbol(store, stored | holder << 4, symbol);
    }

    fn counted_loop(&mut self, node: &Node, end: Label) {
        let parts = &node.children;
        let top = self.code.label();
        let middle = self.code.label();
        let step = self.code.label();
        self.statement(&parts[0]);
        if node.op == Op::TwoEntries {
            self.branch(&parts[5], true, middle);
        }
        self.code.bind(top);
        if node.op != Op::DoWhile {
            self.branch(&parts[1], false, end);
        }
        self.loops.push(LoopLabels { end, step });
        self.statement(&parts[3]);
        self.code.bind(middle);
        if node.op == Op::TwoEntries {
            self.statement(&parts[4]);
        }
        self.loops.pop();
        self.code.bind(step);
        self.statement(&parts[2]);
        match node.op {
            Op::DoWhile => self.branch(&parts[1], true, top),
            _ => self.code.goto(top),
        }
    }

    fn tangle(&mut self, parts: &[Node], end: Label) {
        let [starts_at_second, burn, is_spent, knots @ ..] = parts else {
            unreachable!("a tangle has three parts before its knots");
        };
        let mut labels: Vec<Label> = knots.iter().map(|_| self.code.label()).collect();
        labels.push(end);
        self.branch(starts_at_second, true, labels[1]);
        for (knot, &label) in knots.iter().zip(&labels) {
            let Op::Knot { if_true, if_false } = knot.op else {
                unreachable!("a tangle holds only knots");
            };
            self.code.bind(label);
            self.statement(burn);
            self.branch(is_spent, true, end);
            self.statement(&knot.children[0]);
            self.branch(&knot.children[1], true, labels[if_true]);
            self.code.goto(labels[if_false]);
        }
    }

    fn switch(&mut self, parts: &[Node], end: Label) {
        let [key, cases @ .., default] = parts else {
            unreachable!("a switch has a key and a default");
        };
        let labels: Vec<Label> = cases.iter().map(|_| self.code.label()).collect();
        let key = self.value(key);
        self.code.switch(key, labels.clone());
        self.statement(default);
        for (case, label) in cases.iter().zip(labels) {
            self.code.goto(end);
            self.code.bind(label);
            self.statement(case);
        }
    }

    /// As from D8, the handler that unlocks covers its own `monitor-exit`.
    fn synchronized(&mut self, parts: &[Node], end: Label) {
        let object = self.temporary();
        let exception = self.temporary();
        let handler = self.code.label();
        self.evaluate(&parts[0], object);
        self.code.emit(opcode::MONITOR_ENTER, object, &[]);
        self.code.start_try(None, handler);
        self.statement(&parts[1]);
        self.code.emit(opcode::MONITOR_EXIT, object, &[]);
        self.code.goto(end);
        self.code.bind(handler);
        self.code.emit(opcode::MOVE_EXCEPTION, exception, &[]);
        self.code.emit(opcode::MONITOR_EXIT, object, &[]);
        self.code.end_try();
        self.code.emit(opcode::THROW, exception, &[]);
    }
}

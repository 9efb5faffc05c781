//! Branches, switches and returns.

use dex_format::ir::{Cond, Insn, Reg, Width};

use super::MethodTranslator;
use super::scan::{Switch, relative};
use crate::Result;

impl MethodTranslator<'_> {
    /// A branch that compares one value with zero or null.
    pub(super) fn branch_on_one(&mut self, cond: Cond, width: Width) -> Result<()> {
        let offset = self.branch_operand()?;
        self.branch(cond, width, None, offset)
    }

    /// A branch that compares two values. If the second is a constant zero, it needs no register.
    pub(super) fn branch_on_two(&mut self, cond: Cond, width: Width) -> Result<()> {
        let offset = self.branch_operand()?;
        let right = self.pop(width)?;
        let b = match right.literal() {
            Some(0) => None,
            _ => Some(self.register(right)),
        };
        self.branch(cond, width, b, offset)
    }

    fn branch_operand(&mut self) -> Result<usize> {
        let distance = self.reader.i16()?;
        Ok(relative(self.offset, distance.into()))
    }

    /// Pops a value, and branches on how it compares with `b`, or else with zero.
    fn branch(&mut self, cond: Cond, width: Width, b: Option<Reg>, offset: usize) -> Result<()> {
        let a = self.pop_reg(width)?;
        self.flush();
        let target = self.edge(offset)?;
        match b {
            Some(b) => self.emit(Insn::If { cond, a, b, target }),
            None => self.emit(Insn::IfZero { cond, a, target }),
        }
        Ok(())
    }

    pub(super) fn flush_and_goto(&mut self, offset: usize) -> Result<()> {
        self.flush();
        self.goto(offset)
    }

    fn goto(&mut self, offset: usize) -> Result<()> {
        let target = self.edge(offset)?;
        self.emit(Insn::Goto { target });
        Ok(())
    }

    pub(super) fn switch(&mut self, opcode: u8) -> Result<()> {
        let switch = Switch::read(&mut self.reader, opcode)?;
        let key = self.pop_reg(Width::Narrow)?;
        self.flush();
        let mut cases = Vec::with_capacity(switch.cases.len());
        for (value, offset) in switch.cases {
            cases.push((value, self.edge(offset)?));
        }
        self.emit(Insn::Switch {
            key,
            cases: cases.into(),
        });
        self.goto(switch.default)
    }

    /// Emits a return, after the unlocking of a synchronized method.
    pub(super) fn leave(&mut self, insn: Insn) {
        if let Some(object) = self.frame.lock {
            self.emit(Insn::MonitorExit { object });
        }
        self.emit(insn);
    }
}

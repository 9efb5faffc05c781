//! The operand stack, which tracks where each value is instead of moving it.
//!
//! A value is a constant, or is in a local, in its home, or in the home of a value below it that is
//! itself at home. So writing a value's home never destroys another value.

use dex_format::bail;
use dex_format::ir::{Insn, Reg, Width};
use smallvec::SmallVec;

use super::scan::{self, LocalAccess};
use super::{MethodTranslator, opcode};
use crate::{Error, Result};

const CHECKCAST_BYTES: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Whereabouts {
    Reg(Reg),
    /// The bits of a number, or null.
    Const(i64),
}

#[derive(Clone, Copy)]
pub struct StackValue {
    pub width: Width,
    pub place: Whereabouts,
    pub home: Reg,
}

impl StackValue {
    /// The value, if it is a constant of up to 32 bits.
    pub fn literal(self) -> Option<i32> {
        match self.place {
            Whereabouts::Const(bits) if self.width != Width::Wide => Some(bits as i32),
            _ => None,
        }
    }
}

#[cold]
fn mismatch() -> Error {
    Error::new("the operand stack does not hold what the instruction needs")
}

fn overlap(a: Reg, a_width: Width, b: Reg, b_width: Width) -> bool {
    a.0 < b.0 + b_width.size() && b.0 < a.0 + a_width.size()
}

impl MethodTranslator<'_> {
    /// How many slots are in use.
    fn depth(&self) -> u16 {
        match self.stack.last() {
            Some(top) => top.home.0 + top.width.size(),
            None => 0,
        }
    }

    pub(super) fn push(&mut self, width: Width, place: Whereabouts) -> Result<()> {
        let home = Reg(self.depth());
        if home.0 + width.size() > self.frame.max_stack {
            bail!("the operand stack overflows");
        }
        self.stack.push(StackValue { width, place, home });
        Ok(())
    }

    /// Pushes a value that will be in its home, which is returned.
    pub(super) fn push_home(&mut self, width: Width) -> Result<Reg> {
        let home = Reg(self.depth());
        self.push(width, Whereabouts::Reg(home))?;
        Ok(home)
    }

    /// Pushes the result of the instruction about to be emitted, and returns the register to write
    /// it to: the local that it is stored in next, if there is one. May emit moves, so the operands
    /// must have been popped.
    pub(super) fn push_result(&mut self, width: Width) -> Result<Reg> {
        let start = self.reader.position;
        // One instruction may stand between the result and its store.
        let skipped = match (self.bytecode.get(start), width) {
            (Some(&opcode::DUP), Width::Narrow | Width::Object) => 1,
            (Some(&opcode::DUP2), Width::Wide) => 1,
            // A cast that fails would leave the local changed, which only a handler could see.
            (Some(&opcode::CHECKCAST), Width::Object) if !self.has_catches => CHECKCAST_BYTES,
            _ => 0,
        };
        let is_straight = |offset: usize| self.starts_block.get(offset) == Some(&false);
        if is_straight(start)
            && is_straight(start + skipped)
            && let Some(store) = scan::store(&self.bytecode[start + skipped..])
            && store.width == width
        {
            let local = self.frame.local(store.slot, width)?;
            self.spill_readers_of(local, width);
            self.cast_in_place = skipped == CHECKCAST_BYTES;
            self.push(width, Whereabouts::Reg(local))?;
            return Ok(local);
        }
        self.push_home(width)
    }

    /// Emits an instruction that has a result.
    pub(super) fn produce(&mut self, width: Width, insn: impl FnOnce(Reg) -> Insn) -> Result<()> {
        let dst = self.push_result(width)?;
        self.emit(insn(dst));
        Ok(())
    }

    pub(super) fn pop(&mut self, width: Width) -> Result<StackValue> {
        match self.stack.pop() {
            Some(value) if value.width == width => Ok(value),
            _ => Err(mismatch()),
        }
    }

    /// Pops a value, and returns a register that holds it.
    pub(super) fn pop_reg(&mut self, width: Width) -> Result<Reg> {
        let value = self.pop(width)?;
        Ok(self.register(value))
    }

    /// A register that holds a popped value.
    pub(super) fn register(&mut self, value: StackValue) -> Reg {
        match value.place {
            Whereabouts::Reg(reg) => reg,
            Whereabouts::Const(_) => {
                self.copy(value, value.home);
                value.home
            }
        }
    }

    /// Pops values that take up `slots` in all. They come back bottom first.
    pub(super) fn pop_slots(&mut self, slots: u16) -> Result<SmallVec<[StackValue; 6]>> {
        let depth = self.depth().checked_sub(slots).ok_or_else(mismatch)?;
        let first = self.stack.partition_point(|value| value.home.0 < depth);
        let values = self.stack.drain(first..).collect();
        if self.depth() == depth {
            Ok(values)
        } else {
            Err(mismatch())
        }
    }

    pub(super) fn copy(&mut self, value: StackValue, dst: Reg) {
        match (value.place, value.width) {
            (Whereabouts::Reg(src), _) if src == dst => {}
            (Whereabouts::Reg(src), width) => self.emit(Insn::Move { width, dst, src }),
            (Whereabouts::Const(value), Width::Wide) => self.emit(Insn::ConstWide { dst, value }),
            (Whereabouts::Const(value), _) => self.emit(Insn::Const {
                dst,
                value: value as i32,
            }),
        }
    }

    fn send_home(&mut self, index: usize) {
        let value = self.stack[index];
        self.copy(value, value.home);
        self.stack[index].place = Whereabouts::Reg(value.home);
    }

    /// Sends every value home.
    pub(super) fn flush(&mut self) {
        for index in 0..self.stack.len() {
            self.send_home(index);
        }
    }

    /// Sends home the values that are in a local which is about to change.
    pub(super) fn spill_readers_of(&mut self, local: Reg, width: Width) {
        for index in 0..self.stack.len() {
            let value = self.stack[index];
            if let Whereabouts::Reg(reg) = value.place
                && overlap(reg, value.width, local, width)
            {
                self.send_home(index);
            }
        }
    }

    pub(super) fn load(&mut self, LocalAccess { slot, width }: LocalAccess) -> Result<()> {
        let local = self.frame.local(slot, width)?;
        self.push(width, Whereabouts::Reg(local))
    }

    pub(super) fn store(&mut self, LocalAccess { slot, width }: LocalAccess) -> Result<()> {
        let local = self.frame.local(slot, width)?;
        let value = self.pop(width)?;
        if value.place != Whereabouts::Reg(local) {
            self.spill_readers_of(local, width);
            self.copy(value, local);
        }
        Ok(())
    }

    /// The `dup` family: copies the top `top` slots to below the `under` slots beneath them.
    pub(super) fn duplicate(&mut self, top: u16, under: u16) -> Result<()> {
        let mut upper = self.pop_slots(top)?;
        let mut lower = self.pop_slots(under)?;
        // Constants, locals and what lies lower in the stack can be pushed again as they are. Only
        // a value in the slots being rearranged has to move.
        let rearranged = self.depth()..self.frame.max_stack;
        let is_displaced = |value: &StackValue| match value.place {
            Whereabouts::Reg(reg) => rearranged.contains(&reg.0),
            Whereabouts::Const(_) => false,
        };
        if lower.iter().any(is_displaced) {
            // Moving the highest first overwrites nothing that has yet to move.
            for value in lower.iter_mut().chain(&mut upper).rev() {
                if is_displaced(value) {
                    self.relocate(value, Reg(value.home.0 + top));
                }
            }
        }
        for value in &mut upper {
            if is_displaced(value) {
                self.relocate(value, Reg(value.home.0 - under));
            }
        }
        for value in upper.iter().chain(&lower).chain(&upper) {
            self.push(value.width, value.place)?;
        }
        Ok(())
    }

    fn relocate(&mut self, value: &mut StackValue, dst: Reg) {
        self.copy(*value, dst);
        value.place = Whereabouts::Reg(dst);
    }

    pub(super) fn swap(&mut self) -> Result<()> {
        // For a moment the stack is one deeper than the method declares, and reaches into the
        // scratch registers.
        self.frame.max_stack += 1;
        self.duplicate(1, 1)?;
        self.frame.max_stack -= 1;
        self.stack.pop();
        Ok(())
    }
}

//! The operand stack, which tracks where each value is instead of moving it.
//!
//! A value is a constant, or is in a local, in its home, or in the home of a value below it that is
//! itself at home. So writing a value's home never destroys another value.

use dex_format::ir::{Insn, Reg, Width};
use smallvec::SmallVec;

use super::{Translator, scan};
use crate::descriptors::size;
use crate::{Error, Result};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    Reg(Reg),
    /// The bits of a number, or null.
    Const(i64),
}

#[derive(Clone, Copy)]
pub struct Value {
    pub width: Width,
    pub place: Place,
    pub home: Reg,
}

impl Value {
    /// The value, if it is a constant of up to 32 bits.
    pub fn literal(self) -> Option<i32> {
        match self.place {
            Place::Const(bits) if self.width != Width::Wide => Some(bits as i32),
            _ => None,
        }
    }
}

#[cold]
fn mismatch() -> Error {
    Error::new("the operand stack does not hold what the instruction needs")
}

fn overlap(a: Reg, a_width: Width, b: Reg, b_width: Width) -> bool {
    a.0 < b.0 + size(b_width) && b.0 < a.0 + size(a_width)
}

impl Translator<'_> {
    fn depth(&self) -> u16 {
        self.stack
            .last()
            .map_or(0, |top| top.home.0 + size(top.width))
    }

    pub(super) fn push(&mut self, width: Width, place: Place) -> Result<()> {
        let home = Reg(self.depth());
        if home.0 + size(width) > self.frame.max_stack {
            return Err(Error::new("the operand stack overflows"));
        }
        self.stack.push(Value { width, place, home });
        Ok(())
    }

    /// Pushes a value that will be in its home, which is returned.
    pub(super) fn push_home(&mut self, width: Width) -> Result<Reg> {
        let home = Reg(self.depth());
        self.push(width, Place::Reg(home))?;
        Ok(home)
    }

    /// Pushes the result of the instruction about to be emitted, and returns the register to write
    /// it to: the local that it is stored in next, if there is one. May emit moves, so the operands
    /// must have been popped.
    pub(super) fn push_result(&mut self, width: Width) -> Result<Reg> {
        let start = self.reader.position;
        let skipped = match (self.bytecode.get(start), width) {
            (Some(0x59), Width::Narrow | Width::Object) | (Some(0x5c), Width::Wide) => 1,
            // A cast that fails would leave the local changed, which only a handler could see.
            (Some(0xc0), Width::Object) if !self.has_catches => 3,
            _ => 0,
        };
        let is_straight = |offset: usize| self.starts_block.get(offset) == Some(&false);
        if is_straight(start)
            && is_straight(start + skipped)
            && let Some((slot, stored)) = scan::store(&self.bytecode[start + skipped..])
            && stored == width
        {
            let local = self.frame.local(slot, width)?;
            self.spill_readers_of(local, width);
            self.cast_in_place = skipped == 3;
            self.push(width, Place::Reg(local))?;
            return Ok(local);
        }
        self.push_home(width)
    }

    pub(super) fn pop(&mut self, width: Width) -> Result<Value> {
        self.stack
            .pop()
            .filter(|value| value.width == width)
            .ok_or_else(mismatch)
    }

    /// Pops a value, and returns a register that holds it.
    pub(super) fn pop_reg(&mut self, width: Width) -> Result<Reg> {
        let value = self.pop(width)?;
        Ok(self.register(value))
    }

    /// A register that holds a popped value.
    pub(super) fn register(&mut self, value: Value) -> Reg {
        match value.place {
            Place::Reg(reg) => reg,
            Place::Const(_) => {
                self.copy(value, value.home);
                value.home
            }
        }
    }

    /// Pops values that take up `slots` in all. They come back bottom first.
    pub(super) fn pop_slots(&mut self, slots: u16) -> Result<SmallVec<[Value; 6]>> {
        let depth = self.depth().checked_sub(slots).ok_or_else(mismatch)?;
        let first = self.stack.partition_point(|value| value.home.0 < depth);
        let values = self.stack.drain(first..).collect();
        if self.depth() == depth {
            Ok(values)
        } else {
            Err(mismatch())
        }
    }

    pub(super) fn copy(&mut self, value: Value, dst: Reg) {
        match (value.place, value.width) {
            (Place::Reg(src), _) if src == dst => {}
            (Place::Reg(src), width) => self.emit(Insn::Move { width, dst, src }),
            (Place::Const(value), Width::Wide) => self.emit(Insn::ConstWide { dst, value }),
            (Place::Const(value), _) => self.emit(Insn::Const {
                dst,
                value: value as i32,
            }),
        }
    }

    fn send_home(&mut self, index: usize) {
        let value = self.stack[index];
        self.copy(value, value.home);
        self.stack[index].place = Place::Reg(value.home);
    }

    /// Sends every value home.
    pub(super) fn flush(&mut self) {
        (0..self.stack.len()).for_each(|index| self.send_home(index));
    }

    /// Sends home the values that are in a local which is about to change.
    pub(super) fn spill_readers_of(&mut self, local: Reg, width: Width) {
        for index in 0..self.stack.len() {
            let value = self.stack[index];
            if matches!(value.place, Place::Reg(reg) if overlap(reg, value.width, local, width)) {
                self.send_home(index);
            }
        }
    }

    pub(super) fn load(&mut self, slot: u16, width: Width) -> Result<()> {
        self.push(width, Place::Reg(self.frame.local(slot, width)?))
    }

    pub(super) fn store(&mut self, slot: u16, width: Width) -> Result<()> {
        let local = self.frame.local(slot, width)?;
        let value = self.pop(width)?;
        if value.place != Place::Reg(local) {
            self.spill_readers_of(local, width);
            self.copy(value, local);
        }
        Ok(())
    }

    /// The `dup` family: copies the top `top` slots to below the `under` slots beneath them.
    pub(super) fn duplicate(&mut self, top: u16, under: u16) -> Result<()> {
        let mut upper = self.pop_slots(top)?;
        let mut lower = self.pop_slots(under)?;
        let base = self.depth();
        let max_stack = self.frame.max_stack;
        let is_displaced = |value: &Value| matches!(value.place, Place::Reg(reg) if (base..max_stack).contains(&reg.0));
        if lower.iter().any(is_displaced) {
            for value in lower
                .iter_mut()
                .chain(&mut upper)
                .rev()
                .filter(|value| is_displaced(value))
            {
                let dst = Reg(value.home.0 + top);
                self.copy(*value, dst);
                value.place = Place::Reg(dst);
            }
        }
        for value in upper.iter_mut().filter(|value| is_displaced(value)) {
            let dst = Reg(value.home.0 - under);
            self.copy(*value, dst);
            value.place = Place::Reg(dst);
        }
        upper
            .iter()
            .chain(&lower)
            .chain(&upper)
            .try_for_each(|value| self.push(value.width, value.place))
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

//! Reading and writing a method's registers.
//!
//! Every result is stored in its slot at once, so the frame is always up to date. A few of the
//! processor's registers keep copies, which spare most of the loads.

use dex_format::ir::{Num, Reg};
use dex_machine::REGISTERS;
use dex_machine::op::{Gpr, Place, Slot, Test};
use dex_runtime::execution::baseline::{CACHED_REGISTERS, Reason, ResumePoint};
use dex_runtime::{Basic, Value};

use super::Translator;

const NO_SLOT: u8 = ResumePoint::NO_SLOT;

/// What holds at a point in the code.
///
/// A frame may also get to the start of an instruction from the runtime, which restores the copies
/// and nothing else. So there a slot is known not to be null only if that follows from the
/// instructions before, whichever cases they met.
#[derive(Clone, Copy)]
pub struct Known {
    /// The slot that each cache register is a copy of.
    pub cached: [u8; CACHED_REGISTERS],
    /// A bit for each of the first slots.
    not_null: u32,
}

/// How a slot is named among the copies, unless its number is too high for that.
fn tag(slot: Slot) -> Option<u8> {
    u8::try_from(slot.0).ok().filter(|&tag| tag != NO_SLOT)
}

fn bit(slot: Slot) -> u32 {
    1u32.checked_shl(slot.0.into()).unwrap_or(0)
}

impl Known {
    pub const NOTHING: Known = Known {
        cached: [NO_SLOT; CACHED_REGISTERS],
        not_null: 0,
    };

    /// What holds in both.
    pub fn common(mut self, other: Known) -> Known {
        for (own, other) in self.cached.iter_mut().zip(other.cached) {
            if *own != other {
                *own = NO_SLOT;
            }
        }
        self.not_null &= other.not_null;
        self
    }

    /// The copies of this, with what `earlier` knew of null. Slots from `first_free` on are dead.
    pub fn after_callee(mut self, earlier: Known, first_free: u16) -> Known {
        for slot in &mut self.cached {
            if u16::from(*slot) >= first_free {
                *slot = NO_SLOT;
            }
        }
        self.not_null = earlier.not_null;
        self
    }

    pub fn forget(&mut self, slot: Slot) {
        if let Some(position) = self.position(slot) {
            self.cached[position] = NO_SLOT;
        }
        self.forget_not_null(slot);
    }

    pub fn forget_registers(&mut self) {
        self.cached = Known::NOTHING.cached;
    }

    pub fn forget_not_null(&mut self, slot: Slot) {
        self.not_null &= !bit(slot);
    }

    pub fn learn_not_null(&mut self, slot: Slot) {
        self.not_null |= bit(slot);
    }

    pub fn is_not_null(&self, slot: Slot) -> bool {
        self.not_null & bit(slot) != 0
    }

    /// Which cache register has a copy of a slot. No two have.
    fn position(&self, slot: Slot) -> Option<usize> {
        let tag = tag(slot)?;
        self.cached.iter().position(|&other| other == tag)
    }
}

fn cache_position(register: Gpr) -> Option<usize> {
    REGISTERS.cached.iter().position(|&other| other == register)
}

impl Translator {
    /// A cache register that the current instruction is not using, for it to overwrite.
    pub(super) fn fresh(&mut self) -> Gpr {
        let is_free = |position: &usize| self.in_use & 1 << position == 0;
        let is_empty = |position: &usize| self.known.cached[*position] == NO_SLOT;
        let by_age = (self.oldest..CACHED_REGISTERS).chain(0..self.oldest);
        let mut free = by_age.filter(is_free);
        let position = free.clone().find(is_empty).or_else(|| free.next());
        let position = position.expect("an instruction needs few registers");
        self.oldest = (position + 1) % CACHED_REGISTERS;
        self.known.cached[position] = NO_SLOT;
        self.use_cached(position)
    }

    fn use_cached(&mut self, position: usize) -> Gpr {
        self.in_use |= 1 << position;
        REGISTERS.cached[position]
    }

    /// A register that has the value of one of the method's, until the instruction ends.
    pub(super) fn read(&mut self, register: Reg) -> Gpr {
        self.read_slot(self.scope.slot(register))
    }

    pub(super) fn read_slot(&mut self, slot: Slot) -> Gpr {
        if let Some(position) = self.known.position(slot) {
            return self.use_cached(position);
        }
        let register = self.fresh();
        self.code.load(Basic::Long, register, Place::Slot(slot));
        self.note_copy(slot, register);
        register
    }

    /// The same, for a reference that the instruction needs not to be null.
    pub(super) fn read_object(&mut self, register: Reg) -> Gpr {
        let object = self.read(register);
        self.check_not_null(register);
        object
    }

    pub(super) fn check_not_null(&mut self, register: Reg) {
        let slot = self.scope.slot(register);
        if !self.known.is_not_null(slot) {
            let object = self.read(register);
            let exit = self.exit(Reason::Rare);
            self.code.branch(Test::Equal, Num::Int, object, 0, exit);
            self.known.learn_not_null(slot);
        }
    }

    /// Puts a slot's value in one particular register, which then counts as a copy of nothing.
    pub(super) fn read_into(&mut self, to: Gpr, slot: Slot) {
        match self.known.position(slot) {
            Some(position) => self.code.copy(to, REGISTERS.cached[position]),
            None => self.code.load(Basic::Long, to, Place::Slot(slot)),
        }
        if let Some(position) = cache_position(to) {
            self.known.cached[position] = NO_SLOT;
        }
    }

    /// The register in which to compute a new value for one of the method's. It may hold an
    /// operand, so only the operation that reads those last may write it.
    pub(super) fn target(&mut self, register: Reg) -> Gpr {
        match self.known.position(self.scope.slot(register)) {
            Some(position) => self.use_cached(position),
            None => self.fresh(),
        }
    }

    pub(super) fn write(&mut self, register: Reg, value: Gpr) {
        self.adopt(self.scope.slot(register), value);
    }

    /// The same, for a reference that is not null.
    pub(super) fn write_object(&mut self, register: Reg, object: Gpr) {
        self.write(register, object);
        self.known.learn_not_null(self.scope.slot(register));
    }

    /// Stores a value in a slot. If it is in a cache register, that becomes the slot's copy.
    pub(super) fn adopt(&mut self, slot: Slot, value: Gpr) {
        self.code.store(Basic::Long, Place::Slot(slot), value);
        self.known.forget(slot);
        self.note_copy(slot, value);
    }

    fn note_copy(&mut self, slot: Slot, register: Gpr) {
        if let Some(position) = cache_position(register) {
            self.known.cached[position] = tag(slot).unwrap_or(NO_SLOT);
        }
    }

    pub(super) fn copy(&mut self, to: Slot, from: Slot) {
        let is_not_null = self.known.is_not_null(from);
        let value = self.read_slot(from);
        self.adopt(to, value);
        if is_not_null {
            self.known.learn_not_null(to);
        }
    }

    pub(super) fn constant(&mut self, dst: Reg, value: Value) {
        let to = self.target(dst);
        self.code.constant(to, value.0);
        self.write(dst, to);
    }

    /// Loads one of the method's registers from memory.
    pub(super) fn load(&mut self, ty: Basic, dst: Reg, from: Place) {
        let to = self.target(dst);
        self.code.load(ty, to, from);
        self.write(dst, to);
    }
}

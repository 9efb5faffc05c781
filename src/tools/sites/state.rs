//! What the analysis of constants knows at one point of a method.

use std::collections::BTreeMap;
use std::rc::Rc;

use dex_format::ir::{Pc, Reg};
use dex_format::unit::{FieldIdx, MethodIdx, StringIdx, TypeIdx};
use dex_runtime::Value as Bits;

/// The content of a register or of an array's element.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Tracked {
    Unknown,
    Bits(Bits),
    String(StringIdx),
    Class(TypeIdx),
    Field(FieldIdx),
    /// What the instruction here made when it last ran.
    Object(Pc),
}

/// An object that the method has made, and that no other code can yet change.
#[derive(Clone, PartialEq)]
pub(super) enum Allocation {
    Array(TypeIdx, Vec<Tracked>),
    /// Allocated, and waiting for its constructor.
    Blank,
    /// What a constructor or a pure method makes of these arguments.
    Made(MethodIdx, Vec<Tracked>),
}

impl Allocation {
    pub fn parts(&self) -> &[Tracked] {
        match self {
            Allocation::Array(_, parts) | Allocation::Made(_, parts) => parts,
            Allocation::Blank => &[],
        }
    }
}

#[derive(Clone)]
pub(super) struct RegisterState {
    /// A wide value is in the low register of its pair.
    registers: Vec<Tracked>,
    /// What the last instruction left for a `move-result`.
    pub result: Tracked,
    /// By the instruction that made each. One that is not here has been forgotten.
    pub objects: BTreeMap<Pc, Rc<Allocation>>,
}

impl RegisterState {
    /// The state on entry to a method.
    pub fn unknown(registers: usize) -> RegisterState {
        RegisterState {
            registers: vec![Tracked::Unknown; registers],
            result: Tracked::Unknown,
            objects: BTreeMap::new(),
        }
    }

    /// The work of copying or merging it, in the analysis's steps.
    pub fn cost(&self) -> usize {
        let objects = self.objects.values();
        let of_objects: usize = objects.map(|object| 16 + object.parts().len() / 8).sum();
        4 * (self.registers.len() + 1) + of_objects
    }

    pub fn get(&self, register: Reg) -> Tracked {
        let slot = self.registers.get(register.index());
        slot.copied().unwrap_or(Tracked::Unknown)
    }

    pub fn bits(&self, register: Reg) -> Option<Bits> {
        match self.get(register) {
            Tracked::Bits(bits) => Some(bits),
            _ => None,
        }
    }

    /// Unverified code may name a register that the method lacks, and writing that does nothing.
    pub fn set(&mut self, register: Reg, value: Tracked, is_wide: bool) {
        if let Some(low) = self.registers.get_mut(register.index()) {
            *low = value;
        }
        if is_wide && let Some(high) = self.registers.get_mut(register.index() + 1) {
            *high = Tracked::Unknown;
        }
    }

    /// Forgets an object, and all that can be reached through it.
    pub fn forget(&mut self, slot: Tracked) {
        let mut pending = vec![slot];
        while let Some(slot) = pending.pop() {
            if let Tracked::Object(site) = slot
                && let Some(object) = self.objects.remove(&site)
            {
                let parts = object.parts().iter();
                pending.extend(parts.filter(|part| matches!(part, Tracked::Object(_))));
            }
        }
    }

    /// Keeps only what also holds in `other`, and returns whether anything was lost.
    pub fn merge(&mut self, other: &RegisterState) -> bool {
        let mut has_lost_slot = false;
        let mut lost = Vec::new();
        let own_slots = self.registers.iter_mut().chain([&mut self.result]);
        let their_slots = other.registers.iter().chain([&other.result]);
        for (own, &theirs) in own_slots.zip(their_slots) {
            if *own != theirs {
                // A register that is unknown may still be either object, and be used to change it.
                lost.extend([*own, theirs]);
                has_lost_slot |= *own != Tracked::Unknown;
                *own = Tracked::Unknown;
            }
        }
        for (site, own) in &self.objects {
            if other.objects.get(site) != Some(own) {
                lost.push(Tracked::Object(*site));
            }
        }
        lost.extend(other.objects_not_in(self));

        // What is reached through a lost object on the other path is lost too.
        let mut theirs = other.clone();
        for &slot in &lost {
            theirs.forget(slot);
        }
        lost.extend(self.objects_not_in(&theirs));

        let objects_before = self.objects.len();
        for slot in lost {
            self.forget(slot);
        }
        has_lost_slot || self.objects.len() != objects_before
    }

    fn objects_not_in(&self, other: &RegisterState) -> impl Iterator<Item = Tracked> {
        let sites = self.objects.keys().copied();
        let absent = sites.filter(|site| !other.objects.contains_key(site));
        absent.map(Tracked::Object)
    }
}

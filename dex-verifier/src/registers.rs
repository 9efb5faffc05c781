//! The types of all registers at the instruction being checked.

use dex_format::ir::Reg;

use super::types::Type;

/// A type per register, and one more that is `int` once `this` needs no constructor.
///
/// No operation but [`Registers::load`] takes time in proportion to the number of registers.
pub(super) struct Registers {
    types: Vec<Type>,
    /// Every register that holds an uninitialised object, and perhaps some that no longer do.
    uninit: Vec<u32>,
    /// The registers changed since [`Registers::forget_changes`], if that was called since the last
    /// load.
    changes: Option<Vec<u32>>,
}

impl Registers {
    pub fn new(registers: u16) -> Registers {
        Registers {
            types: vec![Type::UNDEFINED; usize::from(registers) + 1],
            uninit: Vec::new(),
            changes: None,
        }
    }

    pub fn types(&self) -> &[Type] {
        &self.types
    }

    pub fn load(&mut self, types: &[Type]) {
        self.types.copy_from_slice(types);
        self.uninit.clear();
        for (index, ty) in (0..).zip(types) {
            if ty.is_uninit() {
                self.uninit.push(index);
            }
        }
        self.changes = None;
    }

    pub fn get(&self, reg: Reg) -> Type {
        self.types[reg.index()]
    }

    fn put(&mut self, index: usize, ty: Type) {
        self.types[index] = ty;
        if let Some(changes) = &mut self.changes {
            changes.push(index as u32);
        }
    }

    /// Writes a value. Overwriting half of a pair makes the pair unusable.
    pub fn set(&mut self, reg: Reg, ty: Type) {
        let index = reg.index();
        if index > 0 && self.types[index - 1].is_wide() {
            self.put(index - 1, Type::UNDEFINED);
        }
        self.put(index, ty);
        if ty.is_wide() {
            self.put(index + 1, Type::HIGH);
        } else if ty.is_uninit() {
            self.uninit.push(index as u32);
        }
    }

    /// Gives every copy of an uninitialised object its class, and returns the steps that took.
    pub fn initialise(&mut self, object: Type, class: Type) -> usize {
        let mut uninit = std::mem::take(&mut self.uninit);
        let steps = uninit.len();
        uninit.retain(|&index| {
            if self.types[index as usize] == object {
                self.put(index as usize, class);
            }
            self.types[index as usize].is_uninit()
        });
        self.uninit = uninit;
        if object == Type::UNINIT_THIS {
            self.mark_constructed();
        }
        steps
    }

    pub fn mark_constructed(&mut self) {
        self.put(self.types.len() - 1, Type::INT);
    }

    /// Whether the method may return: it is no constructor, or has called another on every path.
    pub fn is_constructed(&self) -> bool {
        self.types.last() == Some(&Type::INT)
    }

    pub fn changes(&self) -> Option<&[u32]> {
        self.changes.as_deref()
    }

    pub fn forget_changes(&mut self) {
        self.changes.get_or_insert_default().clear();
    }
}

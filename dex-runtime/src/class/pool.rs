//! A unit as one loader sees it, with what its references have resolved to.

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

use dex_format::unit::{FieldIdx, MethodIdx, StringIdx, Unit};

use super::{Class, ClassRef, Field, FieldRef, LoaderRef, Method, MethodRef};
use crate::heap::RootCell;
use crate::vm::arena::AtomicRef;
use crate::{Memory, Ref, Vm};

/// A pool, for as long as its VM lives.
pub type PoolRef = &'static Pool;

/// What the code of a unit is for.
pub(crate) enum Role {
    Ordinary,
    /// It leads to the code of a method handle.
    Adapter,
    /// It is an [accessor](crate::generated::accessor), and its names mean these classes.
    Accessor(Box<[ClassRef]>),
}

/// A unit and its resolved references. Access is checked at each use, since that depends on who
/// asks.
pub struct Pool {
    /// The classes and constants.
    pub unit: Arc<dyn Unit>,
    /// The loader that defines its classes.
    pub loader: LoaderRef,
    pub(crate) role: Role,
    pub(super) types: Box<[AtomicRef<Class>]>,
    pub(super) fields: Box<[AtomicRef<Field>]>,
    /// The class through which each resolved field is named, so that using it again reads nothing
    /// from the unit.
    pub(super) field_classes: Box<[AtomicRef<Class>]>,
    pub(super) methods: Box<[AtomicRef<Method>]>,
    /// The same for each resolved method.
    pub(super) method_classes: Box<[AtomicRef<Class>]>,
    strings: Box<[AtomicU32]>,
}

impl Pool {
    /// A pool over a unit, whose classes `loader` will define.
    pub fn new(vm: &'static Vm, loader: LoaderRef, unit: Arc<dyn Unit>) -> PoolRef {
        Pool::with_role(Role::Ordinary, vm, loader, unit)
    }

    pub(crate) fn with_role(
        role: Role,
        vm: &'static Vm,
        loader: LoaderRef,
        unit: Arc<dyn Unit>,
    ) -> PoolRef {
        let sizes = unit.sizes();
        vm.arena.keep(Pool {
            unit,
            loader,
            role,
            types: AtomicRef::table(sizes.types),
            fields: AtomicRef::table(sizes.fields),
            field_classes: AtomicRef::table(sizes.fields),
            methods: AtomicRef::table(sizes.methods),
            method_classes: AtomicRef::table(sizes.methods),
            strings: (0..sizes.strings).map(|_| AtomicU32::new(0)).collect(),
        })
    }

    /// The class that a name means in this pool, whatever its loader would say.
    pub(super) fn given_class(&self, descriptor: &str) -> Option<ClassRef> {
        let Role::Accessor(classes) = &self.role else {
            return None;
        };
        classes
            .iter()
            .copied()
            .find(|class| class.descriptor == descriptor)
    }

    /// Resolves a reference of an accessor's, which names the field's own class.
    pub(crate) fn settle_field(&self, index: FieldIdx, field: FieldRef) {
        self.field_classes[index.index()].set(field.class());
        self.fields[index.index()].set(field);
    }

    /// The same for a method.
    pub(crate) fn settle_method(&self, index: MethodIdx, method: MethodRef) {
        self.method_classes[index.index()].set(method.class());
        self.methods[index.index()].set(method);
    }

    /// The cell that holds a string constant, if it has been used.
    #[inline]
    pub fn resolved_string(&self, memory: Memory, index: StringIdx) -> Option<RootCell> {
        let cell = RootCell(self.strings.get(index.index())?.load(Ordering::Acquire));
        if cell.0 == 0 {
            return None;
        }
        let is_filled = memory.atomic32(Ref::NULL, cell.0).load(Ordering::Acquire) != 0;
        is_filled.then_some(cell)
    }

    /// The cell for a string constant, which holds null until its first use: a program can tell
    /// when a string is interned. `None` if there is no such constant, or no room.
    pub fn string_cell(&self, vm: &'static Vm, index: StringIdx) -> Option<RootCell> {
        let slot = self.strings.get(index.index())?;
        if slot.load(Ordering::Acquire) == 0 {
            let cell = vm.heap.new_root(Ref::NULL)?;
            // Of threads that race, all go on with the first one's.
            let _ = slot.compare_exchange(0, cell.0, Ordering::AcqRel, Ordering::Acquire);
        }
        Some(RootCell(slot.load(Ordering::Acquire)))
    }
}

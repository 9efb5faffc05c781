//! Fields that never change, read while compiling.

use dex_format::ir::Insn;
use dex_format::unit::Origin;
use dex_runtime::heap::RootCell;
use dex_runtime::{Basic, ClassId, ClassRef, FieldRef, MethodRef, Ref};
use rustc_hash::FxHashMap;

use super::Builder;
use crate::ssa::{Op, Ty, Val};

/// What one VM's compilations have found out about constants.
#[derive(Default)]
pub struct Constants {
    /// Whether each class's final fields are written only by its initialiser.
    settled: FxHashMap<ClassRef, bool>,
    /// A cell for the object in a final field of the object in a cell.
    cells: FxHashMap<(RootCell, FieldRef), RootCell>,
}

impl Constants {
    /// Dalvik lets any method of a class write its final fields, though no Java compiler makes use
    /// of that.
    fn is_settled(&mut self, class: ClassRef) -> bool {
        if class.is_library() {
            return true;
        }
        let writes_late = |method: MethodRef| {
            method.has_code() && method.name != "<clinit>" && may_write_final_static(class, method)
        };
        let settled = self.settled.entry(class);
        *settled.or_insert_with(|| !class.methods.iter().any(writes_late))
    }
}

/// A method that has not been verified yet may do anything.
fn may_write_final_static(class: ClassRef, method: MethodRef) -> bool {
    let Some(body) = method.verified_body() else {
        return true;
    };
    let is_final = |name: &str| {
        let mut fields = class.fields.iter();
        fields.any(|field| field.name == name && field.is_final())
    };
    body.code.insns.iter().any(|insn| {
        let Insn::StaticPut { field, .. } = *insn else {
            return false;
        };
        let written = method.pool().unit.field(field);
        written.is_ok_and(|written| is_final(written.name))
    })
}

impl Builder<'_, '_> {
    /// The value of a `static final` field, or of a final field that the core declares in a
    /// constant object.
    pub(super) fn constant_field(&mut self, object: Val, field: FieldRef) -> Option<Val> {
        let vm = self.shared.vm;
        let class = field.class();
        if !field.is_final() || !class.is_initialised() {
            return None;
        }
        let memory = vm.heap.memory;
        let holder = match self.graph()[object].op {
            // Reflection can set the final fields of any other class's instances.
            Op::Object(cell) if is_core(class) => Some(cell),
            _ if field.is_static() => None,
            _ => return None,
        };
        let constants = &mut *self.shared.constants;
        if !constants.is_settled(class) {
            return None;
        }
        // The compiler's thread is not a Java thread, so it must hold off collections while it has
        // a reference.
        let read = || memory.get_field(holder.map_or(Ref::NULL, |cell| cell.get(memory)), field);
        let value = vm.without_collections(read);
        // An instance's field that is still zero may be one that its constructor has yet to set.
        if holder.is_some() && value.0 == 0 {
            return None;
        }
        if field.ty != Basic::Object || value.0 == 0 {
            return Some(self.graph().constant(Ty::of(field.ty), value));
        }
        let cell = match holder {
            None => RootCell(field.offset),
            Some(holder) => match constants.cells.get(&(holder, field)) {
                Some(&cell) => cell,
                None => {
                    let cell = vm.without_collections(|| vm.heap.new_root(read().object()))?;
                    *constants.cells.entry((holder, field)).or_insert(cell)
                }
            },
        };
        Some(self.object_in(cell))
    }

    /// The object in a cell that does not change, which is not null.
    pub(super) fn object_in(&mut self, cell: RootCell) -> Val {
        let vm = self.shared.vm;
        let memory = vm.heap.memory;
        let class = vm.without_collections(|| memory.class_of(cell.get(memory)));
        self.object(cell, class)
    }

    /// The class that a constant `java.lang.Class` stands for.
    pub(super) fn constant_class(&mut self, mirror: Val) -> Option<ClassRef> {
        let vm = self.shared.vm;
        let memory = vm.heap.memory;
        let Op::Object(cell) = self.graph()[mirror].op else {
            return None;
        };
        let id = vm.without_collections(|| memory.get_field(cell.get(memory), vm.known().class_id));
        Some(memory.class(ClassId(id.0 as u32)))
    }

    /// The length of a constant array.
    pub(super) fn constant_length(&mut self, array: Val) -> Option<Val> {
        let vm = self.shared.vm;
        let memory = vm.heap.memory;
        let Op::Object(cell) = self.graph()[array].op else {
            return None;
        };
        let length = vm.without_collections(|| memory.length(cell.get(memory)));
        Some(self.graph().int(length as i32))
    }
}

/// Whether a class is of the built-in core, which is the only part of the library that is DEX.
fn is_core(class: ClassRef) -> bool {
    let Some((pool, _)) = class.definition else {
        return false;
    };
    class.is_library() && matches!(pool.unit.origin(), Origin::Dex(_))
}

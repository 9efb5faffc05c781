//! Fields that never change, read while compiling.

use dex_format::ir::Insn;
use dex_runtime::heap::RootCell;
use dex_runtime::{Basic, ClassRef, FieldRef, Ref};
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

/// Dalvik lets any method of a class write its final fields, though no Java compiler makes use of
/// that.
fn writes_final_statics_late(class: ClassRef) -> bool {
    let mut methods = class
        .methods
        .iter()
        .filter(|method| method.has_code() && method.name != "<clinit>");
    methods.any(|method| {
        let is_final = |name: &str| {
            class
                .fields
                .iter()
                .any(|field| field.name == name && field.is_final())
        };
        let writes = |insn: &Insn| match insn {
            Insn::StaticPut { field, .. } => method
                .pool()
                .unit
                .field(*field)
                .is_ok_and(|field| is_final(field.name)),
            _ => false,
        };
        method
            .verified_body()
            .is_none_or(|body| body.code.insns.iter().any(writes))
    })
}

impl Builder<'_, '_> {
    /// The value of a `static final` field, or of a final field that the core declares in a
    /// constant object.
    pub(super) fn constant_field(&mut self, object: Val, field: FieldRef) -> Option<Val> {
        let (vm, class) = (self.shared.vm, field.class());
        if !field.is_final() || !class.is_initialised() {
            return None;
        }
        let memory = vm.heap.memory;
        let holder = match self.g()[object].op {
            // Reflection can set the final fields of any other class's instances.
            Op::Object(cell) if is_core(class) => Some(cell),
            _ if field.is_static() => None,
            _ => return None,
        };
        let constants = &mut *self.shared.constants;
        if !class.is_library()
            && !*constants
                .settled
                .entry(class)
                .or_insert_with(|| !writes_final_statics_late(class))
        {
            return None;
        }
        let read = || memory.get_field(holder.map_or(Ref::NULL, |cell| cell.get(memory)), field);
        let value = vm.without_collections(read);
        // An instance's field that is still zero may be one that its constructor has yet to set.
        if holder.is_some() && value.0 == 0 {
            return None;
        }
        if field.ty != Basic::Object || value.0 == 0 {
            return Some(self.g().constant(Ty::of(field.ty), value));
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
        let (vm, memory) = (self.shared.vm, self.shared.vm.heap.memory);
        self.object(
            cell,
            vm.without_collections(|| memory.class_of(cell.get(memory))),
        )
    }

    /// The class that a constant `java.lang.Class` stands for.
    pub(super) fn constant_class(&mut self, mirror: Val) -> Option<ClassRef> {
        let (vm, memory) = (self.shared.vm, self.shared.vm.heap.memory);
        let Op::Object(cell) = self.g()[mirror].op else {
            return None;
        };
        let id = vm.without_collections(|| memory.get_field(cell.get(memory), vm.known().class_id));
        Some(memory.class(dex_runtime::ClassId(id.0 as u32)))
    }

    /// The length of a constant array.
    pub(super) fn constant_length(&mut self, array: Val) -> Option<Val> {
        let (vm, memory) = (self.shared.vm, self.shared.vm.heap.memory);
        let Op::Object(cell) = self.g()[array].op else {
            return None;
        };
        Some(
            self.g()
                .int(vm.without_collections(|| memory.length(cell.get(memory))) as i32),
        )
    }
}

fn is_core(class: ClassRef) -> bool {
    let is_dex = |(pool, _): (dex_runtime::class::PoolRef, _)| {
        matches!(pool.unit.origin(), dex_format::unit::Origin::Dex(_))
    };
    class.is_library() && class.definition.is_some_and(is_dex)
}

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

/// When the value of a field can be taken for a constant.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Permanence {
    Never,
    /// Once it is not zero. Until then a constructor, or a first use, has yet to set it.
    OnceSet,
    Always,
}

/// The fields of the core that are not final, but are set before any code sees their object.
const PRESET: [(&str, &[&str]); 1] = [(
    "Ljava/lang/Class;",
    &["id", "flags", "classLoader", "componentType", "superclass"],
)];

/// The fields of the core that are filled in on first use. Threads may race to do that, but any
/// value that one of them writes serves for good.
const SET_ONCE: [(&str, &[&str]); 4] = [
    (
        "Ljava/lang/Class;",
        &[
            "name",
            "simpleName",
            "packageName",
            "descriptor",
            "modifiers",
            "plainConstructor",
            "instantiator",
        ],
    ),
    (
        "Ljdk/internal/reflect/Slot;",
        &["type", "isOwnerInitialised", "firstUser", "accessor"],
    ),
    (
        "Ljava/lang/invoke/MethodHandle;",
        &["invoker", "firstAdapted", "secondAdapted"],
    ),
    (
        "Ljava/lang/invoke/Sites;",
        &["type", "mode", "target", "firstVariable", "firstAccess"],
    ),
];

/// No constructor under these lets its object be seen before it has set every final field.
const WHOLE_WHEN_SEEN: [&str; 2] = ["Ljava/lang/invoke/", "Ljdk/internal/reflect/"];

impl Permanence {
    /// That of an instance field. Reflection can set the final fields of an application's objects,
    /// and the JDK those of its own.
    fn of(field: FieldRef) -> Permanence {
        let class = field.class();
        let is_in = |table: &[(&str, &[&str])]| {
            let lists = |&(owner, names): &(&str, &[&str])| {
                owner == class.descriptor && names.contains(&field.name)
            };
            is_core(class) && table.iter().any(lists)
        };
        let is_under = |prefix: &&str| class.descriptor.starts_with(prefix);
        let is_whole = (is_core(class) && WHOLE_WHEN_SEEN.iter().any(is_under))
            || class.is_accessor()
            || is_field_updater(class);
        if (field.is_final() && is_whole) || is_in(&PRESET) {
            Permanence::Always
        } else if (field.is_final() && is_core(class)) || is_in(&SET_ONCE) {
            Permanence::OnceSet
        } else {
            Permanence::Never
        }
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
    /// The value of a `static final` field, or of a field of a constant object that never changes.
    pub(super) fn constant_field(&mut self, object: Val, field: FieldRef) -> Option<Val> {
        let vm = self.shared.vm;
        let class = field.class();
        let memory = vm.heap.memory;
        let (holder, permanence) = match self.shared.graph[object].op {
            _ if field.is_static() && field.is_final() => (None, Permanence::Always),
            Op::Object(cell) if self.has_field(object, field) => {
                (Some(cell), Permanence::of(field))
            }
            _ => return None,
        };
        if permanence == Permanence::Never || !class.is_initialised() {
            return None;
        }
        let constants = &mut *self.shared.constants;
        if !constants.is_settled(class) {
            return None;
        }
        // The compiler's thread is not a Java thread, so it must hold off collections while it has
        // a reference.
        let read = || memory.get_field(holder.map_or(Ref::NULL, |cell| cell.get(memory)), field);
        let value = vm.without_collections(read);
        if permanence == Permanence::OnceSet && value.0 == 0 {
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
                    // The field may have lost a race to a thread that could set it to nothing.
                    let root = || Some(read().object()).filter(|object| !object.is_null());
                    let cell = vm.without_collections(|| vm.heap.new_root(root()?))?;
                    *constants.cells.entry((holder, field)).or_insert(cell)
                }
            },
        };
        Some(self.object_in(cell))
    }

    /// Code that a failing cast cuts off may ask a constant for a field of another class.
    fn has_field(&self, constant: Val, field: FieldRef) -> bool {
        let class = self.shared.graph[constant].ref_type.class;
        class.is_some_and(|class| class.is_subtype_of(field.class()))
    }

    /// Whether two references are the same, if both are constant objects.
    pub(super) fn are_same_constant(&self, a: Val, b: Val) -> Option<bool> {
        let vm = self.shared.vm;
        let graph = &self.shared.graph;
        let (Op::Object(a), Op::Object(b)) = (graph[a].op, graph[b].op) else {
            return None;
        };
        Some(vm.without_collections(|| a.get(vm.heap.memory) == b.get(vm.heap.memory)))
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
        if !self.has_field(mirror, vm.known().class_id) {
            return None;
        }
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

fn is_field_updater(class: ClassRef) -> bool {
    let is_atomic = class
        .descriptor
        .starts_with("Ljava/util/concurrent/atomic/");
    class.is_library() && is_atomic && class.descriptor.contains("FieldUpdater$")
}

/// Whether a class is of the built-in core, which is the only part of the library that is DEX.
fn is_core(class: ClassRef) -> bool {
    let Some((pool, _)) = class.definition else {
        return false;
    };
    class.is_library() && matches!(pool.unit.origin(), Origin::Dex(_))
}

//! What a program uses and nothing supplies.

use std::collections::{BTreeSet, HashSet};

use dex_format::ir::{Code, Insn};
use dex_format::text::method_name;
use dex_format::unit::{FieldIdx, MethodIdx, TypeIdx, Unit, flags};
use dex_runtime::class::load;
use dex_runtime::{ClassRef, Thread};

use super::Program;
use super::program::class_indices;
use crate::{Result, Vm, lookup};

/// Classes are named by their descriptors, and members as smali writes them.
#[derive(Default)]
pub struct Missing {
    /// The classes that are not there.
    pub classes: BTreeSet<String>,
    /// The methods that are not there, or whose classes are not.
    pub methods: BTreeSet<String>,
    /// The same for fields.
    pub fields: BTreeSet<String>,
    /// The program's own native methods, whose code is in libraries that are never loaded.
    pub natives: BTreeSet<String>,
}

/// Looks up all that a program uses, in a VM that has loaded it.
pub fn find(vm: &mut Vm, program: &Program) -> Result<Missing> {
    let units = program.units()?;
    vm.enter(|thread| {
        let mut missing = Missing::default();
        for unit in &units {
            missing.search(thread, &**unit);
        }
        Ok(missing)
    })
}

/// The entries of a pool that code uses. Annotations and debug information name others, harmlessly.
#[derive(Default)]
struct Uses {
    types: HashSet<TypeIdx>,
    methods: HashSet<MethodIdx>,
    fields: HashSet<FieldIdx>,
}

impl Uses {
    fn add(&mut self, code: &Code) {
        for block in &code.tries {
            let caught = block.handlers.iter().filter_map(|handler| handler.ty);
            self.types.extend(caught);
        }
        for insn in &code.insns {
            match *insn {
                Insn::Invoke { method, .. } => {
                    self.methods.insert(method);
                }
                Insn::InstanceGet { field, .. }
                | Insn::InstancePut { field, .. }
                | Insn::StaticGet { field, .. }
                | Insn::StaticPut { field, .. } => {
                    self.fields.insert(field);
                }
                Insn::ConstClass { ty, .. }
                | Insn::CheckCast { ty, .. }
                | Insn::InstanceOf { ty, .. }
                | Insn::NewInstance { ty, .. }
                | Insn::NewArray { ty, .. }
                | Insn::FilledNewArray { ty, .. } => {
                    self.types.insert(ty);
                }
                _ => {}
            }
        }
    }
}

/// What became of looking for a class.
enum Presence {
    Linked(ClassRef),
    /// It is there but cannot be linked, so nothing can be said of its members.
    Unlinkable,
    Absent,
}

impl Presence {
    fn lacks(&self, has_member: impl FnOnce(ClassRef) -> bool) -> bool {
        match *self {
            Presence::Linked(class) => !has_member(class),
            Presence::Unlinkable => false,
            Presence::Absent => true,
        }
    }
}

impl Missing {
    fn search(&mut self, thread: &Thread, unit: &dyn Unit) {
        let mut uses = Uses::default();
        let mut types: HashSet<&str> = HashSet::new();
        for class in class_indices(unit).flat_map(|index| unit.class(index)) {
            types.extend(class.superclass.iter().chain(&class.interfaces));
            for method in &class.methods {
                if method.flags & flags::NATIVE != 0 {
                    let name = method_name(class.descriptor, method.name, method.signature);
                    self.natives.insert(name.to_string());
                }
                if let Some(id) = method.code
                    && let Ok(code) = unit.code(id)
                {
                    uses.add(&code);
                }
            }
        }
        types.extend(uses.types.iter().flat_map(|&ty| unit.type_descriptor(ty)));
        for descriptor in types {
            self.look_for(thread, descriptor);
        }

        for method in uses.methods.iter().flat_map(|&index| unit.method(index)) {
            let owner = unit.type_descriptor(method.class).unwrap_or("V");
            let has_it =
                |class: ClassRef| class.find_method(method.name, method.signature).is_some();
            if self.look_for(thread, owner).lacks(has_it) {
                let name = method_name(owner, method.name, method.signature);
                self.methods.insert(name.to_string());
            }
        }
        for field in uses.fields.iter().flat_map(|&index| unit.field(index)) {
            let owner = unit.type_descriptor(field.class).unwrap_or("V");
            let has_it = |class: ClassRef| class.find_field(field.name, field.descriptor).is_some();
            if self.look_for(thread, owner).lacks(has_it) {
                let name = format!("{owner}->{}:{}", field.name, field.descriptor);
                self.fields.insert(name);
            }
        }
    }

    /// Looks for a class, and lists it if it is absent.
    fn look_for(&mut self, thread: &Thread, descriptor: &str) -> Presence {
        match load::find(thread, lookup::loader(thread), descriptor) {
            Ok(Some(class)) => Presence::Linked(class),
            Ok(None) => {
                let element = descriptor.trim_start_matches('[');
                self.classes.insert(element.into());
                Presence::Absent
            }
            Err(_) => {
                thread.take_exception();
                Presence::Unlinkable
            }
        }
    }
}

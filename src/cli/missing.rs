//! `dexlift verify --missing`: what some files use and nothing supplies.

use std::collections::{BTreeSet, HashSet};
use std::io;
use std::sync::Arc;

use dex_format::ir::Insn;
use dex_format::text::{escape, method_name};
use dex_format::unit::{ClassIdx, FieldIdx, MethodIdx, TypeIdx, Unit, flags};
use dex_runtime::{ClassRef, Thread};

use super::json::Json;
use super::output;
use crate::lookup;

/// Classes are named by their descriptors, and members as smali writes them.
#[derive(Default)]
pub(super) struct Missing {
    classes: BTreeSet<String>,
    methods: BTreeSet<String>,
    fields: BTreeSet<String>,
    /// The files' own native methods, whose code is in libraries that are never loaded.
    natives: BTreeSet<String>,
}

/// The entries of a pool that code and supertypes use. Annotations and debug information name
/// others, harmlessly.
#[derive(Default)]
struct Used<'a> {
    types: HashSet<&'a str>,
    methods: HashSet<MethodIdx>,
    fields: HashSet<FieldIdx>,
}

impl Missing {
    pub fn find(thread: &Thread, units: &[Arc<dyn Unit>]) -> Missing {
        let mut missing = Missing::default();
        for unit in units {
            let used = missing.scan(&**unit);
            used.types
                .iter()
                .for_each(|descriptor| _ = missing.class(thread, descriptor));
            let owner = |index| unit.type_descriptor(index).unwrap_or("V");
            for method in used.methods.iter().flat_map(|&index| unit.method(index)) {
                let class = missing.class(thread, owner(method.class));
                if class.is_none_or(|class| {
                    class.is_some_and(|class| {
                        class.find_method(method.name, method.signature).is_none()
                    })
                }) {
                    missing.methods.insert(
                        method_name(owner(method.class), method.name, method.signature).to_string(),
                    );
                }
            }
            for field in used.fields.iter().flat_map(|&index| unit.field(index)) {
                let class = missing.class(thread, owner(field.class));
                if class.is_none_or(|class| {
                    class.is_some_and(|class| {
                        class.find_field(field.name, field.descriptor).is_none()
                    })
                }) {
                    missing.fields.insert(format!(
                        "{}->{}:{}",
                        owner(field.class),
                        field.name,
                        field.descriptor
                    ));
                }
            }
        }
        missing
    }

    fn scan<'a>(&mut self, unit: &'a dyn Unit) -> Used<'a> {
        let mut used = Used::default();
        let mut types = HashSet::<TypeIdx>::new();
        for class in (0..unit.sizes().classes).flat_map(|index| unit.class(ClassIdx(index))) {
            used.types
                .extend(class.superclass.iter().chain(&class.interfaces));
            let natives = class
                .methods
                .iter()
                .filter(|method| method.flags & flags::NATIVE != 0);
            self.natives.extend(
                natives.map(|it| method_name(class.descriptor, it.name, it.signature).to_string()),
            );
            for code in class
                .methods
                .iter()
                .filter_map(|method| unit.code(method.code?).ok())
            {
                types.extend(
                    code.tries
                        .iter()
                        .flat_map(|block| block.handlers.iter().filter_map(|handler| handler.ty)),
                );
                for insn in &code.insns {
                    use Insn::*;
                    match *insn {
                        Invoke { method, .. } => used.methods.insert(method),
                        InstanceGet { field, .. } | InstancePut { field, .. } => {
                            used.fields.insert(field)
                        }
                        StaticGet { field, .. } | StaticPut { field, .. } => {
                            used.fields.insert(field)
                        }
                        ConstClass { ty, .. } | CheckCast { ty, .. } | InstanceOf { ty, .. } => {
                            types.insert(ty)
                        }
                        NewInstance { ty, .. }
                        | NewArray { ty, .. }
                        | FilledNewArray { ty, .. } => types.insert(ty),
                        _ => false,
                    };
                }
            }
        }
        used.types
            .extend(types.into_iter().flat_map(|ty| unit.type_descriptor(ty)));
        used
    }

    /// `None` for a class that is missing, which is then listed; `Some(None)` for one that is there
    /// but cannot be linked.
    fn class(&mut self, thread: &Thread, descriptor: &str) -> Option<Option<ClassRef>> {
        match thread.find_class(lookup::loader(thread), descriptor) {
            Ok(Some(class)) => Some(Some(class)),
            Ok(None) => {
                self.classes
                    .insert(descriptor.trim_start_matches('[').into());
                None
            }
            Err(_) => {
                thread.take_exception();
                Some(None)
            }
        }
    }

    fn lists(&self) -> [(&str, &str, &BTreeSet<String>); 4] {
        [
            ("classes", "missing class", &self.classes),
            ("methods", "missing method", &self.methods),
            ("fields", "missing field", &self.fields),
            ("natives", "native method", &self.natives),
        ]
    }

    pub fn json(&self) -> Json {
        Json::object(
            self.lists()
                .map(|(key, _, names)| (key, Json::array(names))),
        )
    }

    pub fn print(&self) -> io::Result<()> {
        let mut lines = self
            .lists()
            .into_iter()
            .flat_map(|(_, label, names)| names.iter().map(move |name| (label, name)));
        lines.try_for_each(|(label, name)| output::print(format_args!("{label} {}", escape(name))))
    }
}

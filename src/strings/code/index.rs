//! The classes, methods and fields of an application, with who uses each.

use std::ops::Range;
use std::sync::Arc;

use dex_format::descriptor::pretty;
use dex_format::ir::{Access, Code, Insn};
use dex_format::text::method_name;
use dex_format::unit::{ClassDef, ClassIdx, CodeId, FieldIdx, MethodIdx, Unit, flags};
use dex_runtime::class::MAX_HIERARCHY_DEPTH;
use dex_runtime::{FieldRef, MethodRef};
use rustc_hash::FxHashMap;

use super::habits::Habits;

/// A method with more namesakes than this, such as `toString`, is not linked to its overrides.
const MAX_NAMESAKES: usize = 16;

/// A position in [`Index::classes`].
pub(crate) type ClassId = usize;
/// A position in [`Index::methods`].
pub(crate) type MethodId = usize;
/// A position in [`Index::fields`].
pub(crate) type FieldId = usize;
/// A class, and the name and the type of a member that it declares.
type MemberKey = (ClassId, &'static str, &'static str);

pub(crate) struct IndexedClass {
    pub descriptor: &'static str,
    pub superclass: Option<&'static str>,
    pub interfaces: Vec<&'static str>,
    pub unit: &'static dyn Unit,
    pub methods: Range<MethodId>,
}

pub(crate) struct IndexedMethod {
    pub class: ClassId,
    pub name: &'static str,
    pub signature: &'static str,
    pub flags: u32,
    pub code: Option<CodeId>,
    /// Without repeats. A method counts as calling its overrides.
    pub callees: Vec<MethodId>,
    pub callers: Vec<MethodId>,
    pub habits: Habits,
}

impl IndexedMethod {
    pub fn is_static(&self) -> bool {
        self.flags & flags::STATIC != 0
    }

    pub fn is_initialiser(&self) -> bool {
        self.name == "<clinit>"
    }
}

pub(crate) struct IndexedField {
    pub class: ClassId,
    pub descriptor: &'static str,
    pub flags: u32,
    pub writers: Vec<MethodId>,
    /// Listed only for a field that holds a reference.
    pub readers: Vec<MethodId>,
}

/// It borrows from units that its VM keeps.
#[derive(Default)]
pub(crate) struct Index {
    /// In the program's order. Only the first definition of a class can run, and is here.
    pub classes: Vec<IndexedClass>,
    pub methods: Vec<IndexedMethod>,
    pub fields: Vec<IndexedField>,
    /// A line for each part that is damaged.
    pub warnings: Vec<String>,
    class_ids: FxHashMap<&'static str, ClassId>,
    method_ids: FxHashMap<MemberKey, MethodId>,
    field_ids: FxHashMap<MemberKey, FieldId>,
    /// The methods that can be overridden, by name and signature.
    namesakes: FxHashMap<(&'static str, &'static str), Vec<MethodId>>,
}

/// What the entries of one unit's pool have been found to mean.
#[derive(Default)]
struct PoolMeanings {
    methods: FxHashMap<MethodIdx, (Option<MethodId>, Habits)>,
    fields: FxHashMap<FieldIdx, Option<FieldId>>,
}

impl Index {
    /// Reads all the code. `go_on` hears how many classes are done; if it refuses, the rest are
    /// left unread.
    pub fn new(units: &'static [Arc<dyn Unit>], go_on: &mut dyn FnMut(usize) -> bool) -> Index {
        let mut index = Index::default();
        let mut classes_of_units = Vec::new();
        for unit in units {
            let first = index.classes.len();
            index.declare_unit(&**unit);
            classes_of_units.push(first..index.classes.len());
        }
        for classes in classes_of_units {
            let mut meanings = PoolMeanings::default();
            for class in classes {
                if !go_on(class) {
                    return index;
                }
                for method in index.classes[class].methods.clone() {
                    index.read_method(method, &mut meanings);
                }
            }
        }
        index.link_overrides();
        index
    }

    fn declare_unit(&mut self, unit: &'static dyn Unit) {
        for position in (0..unit.sizes().classes).map(ClassIdx) {
            let Ok(descriptor) = unit.class_descriptor(position) else {
                continue;
            };
            if self.class_ids.contains_key(descriptor) {
                continue;
            }
            match unit.class(position) {
                Ok(definition) => self.declare_class(unit, definition),
                Err(error) => self.warn(descriptor, error),
            }
        }
    }

    fn warn(&mut self, part: &str, error: dex_format::Error) {
        let warning = format!("{part} was not searched: {error}");
        self.warnings.push(warning);
    }

    fn declare_class(&mut self, unit: &'static dyn Unit, definition: ClassDef<'static>) {
        let class = self.classes.len();
        let first_method = self.methods.len();
        for method in &definition.methods {
            let id = self.methods.len();
            let key = (class, method.name, method.signature);
            self.method_ids.entry(key).or_insert(id);
            let is_direct = method.flags & (flags::STATIC | flags::PRIVATE) != 0;
            if !is_direct && !method.name.starts_with('<') {
                let key = (method.name, method.signature);
                self.namesakes.entry(key).or_default().push(id);
            }
            self.methods.push(IndexedMethod {
                class,
                name: method.name,
                signature: method.signature,
                flags: method.flags,
                code: method.code,
                callees: Vec::new(),
                callers: Vec::new(),
                habits: Habits::default(),
            });
        }
        for field in &definition.fields {
            let key = (class, field.name, field.descriptor);
            self.field_ids.entry(key).or_insert(self.fields.len());
            self.fields.push(IndexedField {
                class,
                descriptor: field.descriptor,
                flags: field.flags,
                writers: Vec::new(),
                readers: Vec::new(),
            });
        }
        self.class_ids.insert(definition.descriptor, class);
        self.classes.push(IndexedClass {
            descriptor: definition.descriptor,
            superclass: definition.superclass,
            interfaces: definition.interfaces,
            unit,
            methods: first_method..self.methods.len(),
        });
    }

    fn read_method(&mut self, id: MethodId, meanings: &mut PoolMeanings) {
        let unit = self.unit_of(id);
        let code = match self.methods[id].code.map(|code| unit.code(code)) {
            None => return,
            Some(Ok(code)) => code,
            Some(Err(error)) => return self.warn(&self.full_name(id), error),
        };
        let mut habits = Habits::default();
        for insn in &code.insns {
            match *insn {
                Insn::Invoke { method, .. } => {
                    let meaning = || (self.method_at(unit, method), Habits::of_call(unit, method));
                    let (callee, of_call) = *meanings.methods.entry(method).or_insert_with(meaning);
                    habits.add(of_call);
                    if let Some(callee) = callee {
                        self.link(id, callee);
                    }
                }
                Insn::StaticPut { field, .. } | Insn::InstancePut { field, .. } => {
                    let meaning = || self.field_at(unit, field);
                    if let Some(field) = *meanings.fields.entry(field).or_insert_with(meaning) {
                        push_new(&mut self.fields[field].writers, id);
                    }
                }
                Insn::StaticGet { field, access, .. } | Insn::InstanceGet { field, access, .. }
                    if access == Access::Object =>
                {
                    let meaning = || self.field_at(unit, field);
                    if let Some(field) = *meanings.fields.entry(field).or_insert_with(meaning) {
                        push_new(&mut self.fields[field].readers, id);
                    }
                }
                _ => {}
            }
        }
        habits.add(Habits::of_instructions(self, unit, &code));
        self.methods[id].habits = habits;
    }

    fn link(&mut self, caller: MethodId, callee: MethodId) {
        if push_new(&mut self.methods[callee].callers, caller) {
            self.methods[caller].callees.push(callee);
        }
    }

    fn link_overrides(&mut self) {
        for base in 0..self.methods.len() {
            for method in self.overrides(base).unwrap_or_default() {
                self.link(base, method);
            }
        }
    }

    /// The methods that override one; `None` if there are too many namesakes to tell.
    pub fn overrides(&self, base: MethodId) -> Option<Vec<MethodId>> {
        let method = &self.methods[base];
        let key = (method.name, method.signature);
        let mut found = Vec::new();
        if let Some(namesakes) = self.namesakes.get(&key) {
            if namesakes.len() > MAX_NAMESAKES {
                return None;
            }
            let owner = self.classes[method.class].descriptor;
            let is_below = |other: MethodId| self.inherits(self.methods[other].class, owner);
            if namesakes.contains(&base) {
                found.extend(namesakes.iter().filter(|&&id| id != base && is_below(id)));
            }
        }
        Some(found)
    }

    fn inherits(&self, class: ClassId, supertype: &str) -> bool {
        let mut found = vec![class];
        let mut next = 0;
        while next < found.len().min(MAX_HIERARCHY_DEPTH) {
            let class = &self.classes[found[next]];
            for &name in class.superclass.iter().chain(&class.interfaces) {
                if name == supertype {
                    return true;
                }
                found.extend(self.class_named(name).filter(|id| !found.contains(id)));
            }
            next += 1;
        }
        false
    }

    pub fn class_named(&self, descriptor: &str) -> Option<ClassId> {
        self.class_ids.get(descriptor).copied()
    }

    /// A class and those of its superclasses that the application defines, nearest first.
    pub fn ancestry(&self, descriptor: &str) -> impl Iterator<Item = ClassId> {
        let parent = |&class: &ClassId| self.class_named(self.classes[class].superclass?);
        std::iter::successors(self.class_named(descriptor), parent).take(MAX_HIERARCHY_DEPTH)
    }

    pub fn method_named(
        &self,
        class: &str,
        name: &'static str,
        signature: &'static str,
    ) -> Option<MethodId> {
        let declared = |class| self.method_ids.get(&(class, name, signature)).copied();
        self.ancestry(class).find_map(declared)
    }

    /// The application's method that an entry of a pool means.
    pub fn method_at(&self, unit: &'static dyn Unit, index: MethodIdx) -> Option<MethodId> {
        let named = unit.method(index).ok()?;
        let class = unit.type_descriptor(named.class).ok()?;
        self.method_named(class, named.name, named.signature)
    }

    fn field_named(&self, class: &str, name: &'static str, ty: &'static str) -> Option<FieldId> {
        let declared = |class| self.field_ids.get(&(class, name, ty)).copied();
        self.ancestry(class).find_map(declared)
    }

    /// The application's field that an entry of a pool means.
    pub fn field_at(&self, unit: &'static dyn Unit, index: FieldIdx) -> Option<FieldId> {
        let named = unit.field(index).ok()?;
        let class = unit.type_descriptor(named.class).ok()?;
        self.field_named(class, named.name, named.descriptor)
    }

    pub fn id_of_method(&self, method: MethodRef) -> Option<MethodId> {
        let class = self.class_named(method.class().descriptor)?;
        let key = (class, method.name, method.signature);
        let id = self.method_ids.get(&key).copied();
        id.filter(|_| !method.class().is_library())
    }

    pub fn id_of_field(&self, field: FieldRef) -> Option<FieldId> {
        self.field_named(field.class().descriptor, field.name, field.descriptor)
    }

    pub fn unit_of(&self, method: MethodId) -> &'static dyn Unit {
        self.classes[self.methods[method].class].unit
    }

    pub fn class_of(&self, method: MethodId) -> &'static str {
        self.classes[self.methods[method].class].descriptor
    }

    /// A method's instructions, decoded anew.
    pub fn code_of(&self, method: MethodId) -> Option<Code> {
        self.unit_of(method).code(self.methods[method].code?).ok()
    }

    /// As smali writes it.
    pub fn full_name(&self, id: MethodId) -> String {
        let method = &self.methods[id];
        method_name(self.class_of(id), method.name, method.signature).to_string()
    }

    /// Such as `a.B.f`.
    pub fn short_name(&self, id: MethodId) -> String {
        format!("{}.{}", pretty(self.class_of(id)), self.methods[id].name)
    }

    /// A method and all that may lead to a call of it; `None` if they are many.
    pub fn ancestors(&self, target: MethodId) -> Option<Vec<MethodId>> {
        const MAX_ANCESTORS: usize = 200;
        let mut found = vec![target];
        let mut next = 0;
        while let Some(&method) = found.get(next) {
            for &caller in &self.methods[method].callers {
                if found.len() > MAX_ANCESTORS {
                    return None;
                }
                if !found.contains(&caller) {
                    found.push(caller);
                }
            }
            next += 1;
        }
        Some(found)
    }
}

/// Methods are read one at a time, so a repeat can only be of the last.
fn push_new(list: &mut Vec<MethodId>, method: MethodId) -> bool {
    let is_new = list.last() != Some(&method);
    if is_new {
        list.push(method);
    }
    is_new
}

//! Making up what a stub or a field's setting names and nothing defines: a missing class, or a
//! member of one of Android's classes that the core leaves out.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Arc;

use dex_format::ir::{Insn, InvokeKind};
use dex_format::unit::{ClassDef, ClassIdx, FieldIdx, MethodIdx, TypeIdx, Unit, flags};
use dex_runtime::Thread;
use dex_runtime::class::{Addition, PoolRef, load};
use dex_runtime::generated::stand_in::StandIn;

use crate::lookup;
use crate::names::{self, MemberName};

/// What the host has replaced.
#[derive(Clone, Default)]
pub(crate) struct Replaced {
    pub methods: Vec<MemberName>,
    pub fields: Vec<MemberName>,
}

impl Replaced {
    pub fn is_empty(&self) -> bool {
        self.methods.is_empty() && self.fields.is_empty()
    }
}

/// A member as the application's code uses it.
struct Use {
    /// The class that the host named, which the code's may extend.
    class: &'static str,
    is_interface: bool,
    member: Addition<'static>,
}

/// The definitions of the core and the application, read without loading anything.
pub(crate) struct Definitions {
    core: Vec<PoolRef>,
    application: Vec<PoolRef>,
}

impl Definitions {
    pub fn new(thread: &Thread) -> Definitions {
        let loader = thread.vm.system_loader();
        Definitions {
            core: thread.vm.boot_loader().pools(),
            application: loader.map(|loader| loader.pools()).unwrap_or_default(),
        }
    }

    fn find(pools: &[PoolRef], descriptor: &str) -> Option<ClassDef<'static>> {
        let mut units = pools.iter().map(|&pool| &*pool.unit);
        units.find_map(|unit| unit.class(unit.find_class(descriptor)?).ok())
    }

    pub fn in_application(&self, descriptor: &str) -> Option<ClassDef<'static>> {
        Definitions::find(&self.application, descriptor)
    }

    fn in_core(&self, descriptor: &str) -> Option<ClassDef<'static>> {
        Definitions::find(&self.core, descriptor)
    }

    fn units(&self) -> impl Iterator<Item = &'static dyn Unit> {
        self.application.iter().map(|&pool| &*pool.unit)
    }

    /// The methods that a stub means and one of Android's classes inherits from another.
    fn inherited(&self, stub: &MemberName) -> Vec<Use> {
        let mut uses = Vec::new();
        let Some(class) = names::nestings(&stub.class).find_map(|name| self.in_core(&name)) else {
            return uses;
        };
        let parent = |child: &ClassDef| {
            let name = child
                .superclass
                .filter(|name| name.starts_with("Landroid/"));
            self.in_core(name?)
        };
        let ancestors = std::iter::successors(parent(&class), parent);
        for method in ancestors.flat_map(|ancestor| ancestor.methods) {
            let kind = method.flags & (flags::PUBLIC | flags::STATIC | flags::FINAL);
            if kind == flags::PUBLIC && stub.matches(method.name, method.signature) {
                uses.push(Use {
                    class: class.descriptor,
                    is_interface: false,
                    member: Addition::Method {
                        name: method.name,
                        signature: method.signature,
                        is_static: false,
                    },
                });
            }
        }
        uses
    }

    /// The class that `name` means, if that is `class` or one of its superclasses.
    fn named_above(&self, mut class: &'static str, name: &MemberName) -> Option<&'static str> {
        for _ in 0..load::MAX_HIERARCHY_DEPTH {
            if name.is_of(class) {
                return Some(class);
            }
            let definition = self.in_core(class).or_else(|| self.in_application(class));
            class = match definition {
                Some(definition) => definition.superclass?,
                None => likely_superclass(class)?,
            };
        }
        None
    }
}

/// Whether nothing defines a class. One that is there but cannot be linked is not missing.
pub(crate) fn is_missing(thread: &Thread, descriptor: &str) -> bool {
    match load::find(thread, lookup::loader(thread), descriptor) {
        Ok(class) => class.is_none(),
        Err(_) => {
            thread.take_exception();
            false
        }
    }
}

/// What a missing component of Android's extends, going by its name. That makes it a `Context`.
fn likely_superclass(descriptor: &str) -> Option<&'static str> {
    if !descriptor.starts_with("Landroid") {
        None
    } else if descriptor.ends_with("Activity;") {
        Some("Landroid/app/Activity;")
    } else if descriptor.ends_with("Service;") {
        Some("Landroid/app/Service;")
    } else if descriptor.ends_with("Application;") {
        Some("Landroid/app/Application;")
    } else {
        None
    }
}

/// An empty stand-in for a missing class.
pub(crate) fn stand_in(descriptor: &str, is_interface: bool) -> StandIn {
    let stand_in = StandIn::new(descriptor, is_interface);
    match likely_superclass(descriptor) {
        Some(superclass) if !is_interface => stand_in.extending(superclass),
        _ => stand_in,
    }
}

/// Gives a stand-in every constructor that the application names, since a subclass's must call one,
/// and adds it to the class path.
pub(crate) fn install(thread: &Thread, descriptor: &str, mut stand_in: StandIn) {
    for unit in Definitions::new(thread).units() {
        for method in method_indices(unit).flat_map(|index| unit.method(index)) {
            if method.name == "<init>" && unit.type_descriptor(method.class) == Ok(descriptor) {
                stand_in.add_method(method.name, method.signature, false);
            }
        }
    }
    lookup::loader(thread).add_stand_in(thread.vm, Arc::new(stand_in));
}

/// Declares the replaced members that are not there, as the application's code uses them.
pub(crate) fn supply(thread: &Thread, replaced: &Replaced) {
    let definitions = Definitions::new(thread);
    // D8 puts empty copies of some of Android's classes into an app, and the core's come first.
    let is_own = |class: String| {
        definitions.in_application(&class).is_some() && definitions.in_core(&class).is_none()
    };
    let is_foreign = |name: &MemberName| !names::nestings(&name.class).any(is_own);
    let mut foreign = replaced.clone();
    foreign.methods.retain(is_foreign);
    foreign.fields.retain(is_foreign);

    let mut uses = Vec::new();
    for stub in &foreign.methods {
        uses.extend(definitions.inherited(stub));
    }
    for unit in definitions.units() {
        uses.extend(method_uses(&definitions, unit, &foreign.methods));
        uses.extend(field_uses(unit, &foreign.fields));
    }
    // Additions come first: asking whether a class is missing loads it, with its supertypes.
    for used in &uses {
        if definitions.in_core(used.class).is_some() {
            thread.vm.additions.add(thread.vm, used.class, used.member);
        }
    }
    let mut stand_ins = BTreeMap::new();
    for used in uses.iter().filter(|used| is_missing(thread, used.class)) {
        let class = stand_ins
            .entry(used.class)
            .or_insert_with(|| stand_in(used.class, used.is_interface));
        match used.member {
            Addition::Method {
                name,
                signature,
                is_static,
            } => class.add_method(name, signature, is_static),
            Addition::StaticField { name, descriptor } => class.add_static_field(name, descriptor),
        }
    }
    for (descriptor, class) in stand_ins {
        install(thread, descriptor, class);
    }
}

/// A class's descriptor as the application has it, if it names the class at all.
pub(crate) fn spelling_in_use(thread: &Thread, descriptor: &str) -> Option<&'static str> {
    let spellings: Vec<String> = names::nestings(descriptor).collect();
    Definitions::new(thread).units().find_map(|unit| {
        let mut types = (0..unit.sizes().types).flat_map(|at| unit.type_descriptor(TypeIdx(at)));
        types.find(|ty| spellings.iter().any(|spelling| spelling == ty))
    })
}

/// Whether the application implements a missing type, or calls it as an interface.
pub(crate) fn is_used_as_interface(thread: &Thread, descriptor: &str) -> bool {
    Definitions::new(thread).units().any(|unit| {
        let is_its_method = |&index: &MethodIdx| {
            let owner = unit.method(index).map(|method| method.class);
            owner.and_then(|owner| unit.type_descriptor(owner)) == Ok(descriptor)
        };
        let calls = first_calls(unit, method_indices(unit).filter(is_its_method).collect());
        let is_called = calls.iter().any(|&(_, kind)| kind == InvokeKind::Interface);
        is_called || classes(unit).any(|class| class.interfaces.contains(&descriptor))
    })
}

fn method_indices(unit: &dyn Unit) -> impl Iterator<Item = MethodIdx> + use<> {
    (0..unit.sizes().methods).map(MethodIdx)
}

fn classes(unit: &dyn Unit) -> impl Iterator<Item = ClassDef<'_>> {
    (0..unit.sizes().classes).flat_map(|index| unit.class(ClassIdx(index)))
}

fn method_uses(
    definitions: &Definitions,
    unit: &'static dyn Unit,
    stubs: &[MemberName],
) -> Vec<Use> {
    let mut wanted = HashMap::new();
    for stub in stubs {
        for index in method_indices(unit) {
            if let Ok(method) = unit.method(index)
                && stub.matches(method.name, method.signature)
                && let Ok(owner) = unit.type_descriptor(method.class)
                && let Some(class) = definitions.named_above(owner, stub)
            {
                wanted.insert(index, (class, method));
            }
        }
    }
    let mut uses = Vec::new();
    for (index, kind) in first_calls(unit, wanted.keys().copied().collect()) {
        let (class, method) = &wanted[&index];
        uses.push(Use {
            class,
            is_interface: kind == InvokeKind::Interface,
            member: Addition::Method {
                name: method.name,
                signature: method.signature,
                is_static: kind == InvokeKind::Static,
            },
        });
    }
    uses
}

/// How a unit first calls each of these methods. Only an instruction says whether a method is
/// static, and whether its class is an interface.
fn first_calls(unit: &dyn Unit, mut wanted: HashSet<MethodIdx>) -> Vec<(MethodIdx, InvokeKind)> {
    let mut calls = Vec::new();
    for class in classes(unit) {
        if wanted.is_empty() {
            break;
        }
        let bodies = class.methods.iter().filter_map(|method| method.code);
        let codes = bodies.flat_map(|id| unit.code(id));
        for insn in codes.flat_map(|code| code.insns) {
            if let Insn::Invoke { kind, method, .. } = insn
                && wanted.remove(&method)
            {
                calls.push((method, kind));
            }
        }
    }
    calls
}

fn field_uses(unit: &'static dyn Unit, settings: &[MemberName]) -> Vec<Use> {
    let mut uses = Vec::new();
    for setting in settings {
        for field in (0..unit.sizes().fields).flat_map(|index| unit.field(FieldIdx(index))) {
            if field.name == setting.name
                && let Ok(class) = unit.type_descriptor(field.class)
                && setting.is_of(class)
            {
                uses.push(Use {
                    class,
                    is_interface: false,
                    member: Addition::StaticField {
                        name: field.name,
                        descriptor: field.descriptor,
                    },
                });
            }
        }
    }
    uses
}

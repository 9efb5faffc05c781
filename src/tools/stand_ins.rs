//! Making up the classes without which a method could not be called or stubbed.
//!
//! A decoder may sit in a subclass of `Activity`, or take its key from a `Context`, and there is no
//! such class here.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Arc;

use dex_format::descriptor::pretty;
use dex_format::ir::{Insn, InvokeKind};
use dex_format::unit::{ClassDef, MethodIdx, Unit};
use dex_runtime::Thread;
use dex_runtime::class::load;
use dex_runtime::generated::stand_in::StandIn;

use super::Notify;
use super::program::class_indices;
use crate::lookup;
use crate::names::{self, MemberName};

/// Whether nothing defines a class. One that is there but cannot be linked is not missing.
fn is_missing(thread: &Thread, descriptor: &str) -> bool {
    match load::find(thread, lookup::loader(thread), descriptor) {
        Ok(class) => class.is_none(),
        Err(_) => {
            thread.take_exception();
            false
        }
    }
}

fn method_indices(unit: &dyn Unit) -> impl Iterator<Item = MethodIdx> + use<> {
    (0..unit.sizes().methods).map(MethodIdx)
}

/// Gives a stand-in every constructor that the application names, since a subclass's must call one,
/// and adds it to the class path.
fn install(thread: &Thread, descriptor: &str, mut stand_in: StandIn) {
    let loader = lookup::loader(thread);
    for pool in loader.pools() {
        let unit = &*pool.unit;
        for method in method_indices(unit).flat_map(|index| unit.method(index)) {
            if method.name == "<init>" && unit.type_descriptor(method.class) == Ok(descriptor) {
                stand_in.add_method(method.name, method.signature, false);
            }
        }
    }
    loader.add_unit(thread.vm, Arc::new(stand_in));
}

/// Supplies the supertypes that are missing above a class of the application, if it cannot be
/// loaded.
pub(super) fn complete(thread: &Thread, descriptor: &str, notify: Notify) {
    let loader = lookup::loader(thread);
    let pools = loader.pools();
    let definition = |name: &str| -> Option<ClassDef> {
        let mut units = pools.iter().map(|pool| &pool.unit);
        units.find_map(|unit| unit.class(unit.find_class(name)?).ok())
    };
    let Some(class) = names::nestings(descriptor).find_map(|name| definition(&name)) else {
        return;
    };
    if load::find(thread, loader, class.descriptor).is_ok() {
        return;
    }
    thread.take_exception();

    let mut pending = vec![class];
    let mut seen = HashSet::new();
    while let Some(class) = pending.pop() {
        for &supertype in class.superclass.iter().chain(&class.interfaces) {
            if !seen.insert(supertype) {
                continue;
            }
            if is_missing(thread, supertype) {
                let name = pretty(supertype);
                notify(&format!(
                    "warning: {name} is missing; an empty one stands in for it"
                ));
                let is_interface = class.superclass != Some(supertype);
                install(thread, supertype, StandIn::new(supertype, is_interface));
            } else {
                pending.extend(definition(supertype));
            }
        }
    }
}

/// Supplies the missing classes that stubs name, with the stubbed methods as the application calls
/// them.
pub(super) fn for_stubs(thread: &Thread, stubs: &[MemberName]) {
    let mut stubs = stubs.to_vec();
    stubs.retain(|stub| names::nestings(&stub.class).all(|name| is_missing(thread, &name)));
    if stubs.is_empty() {
        return;
    }
    let pools = lookup::loader(thread).pools();
    let mut stand_ins = BTreeMap::new();
    for pool in &pools {
        for call in stubbed_calls(&*pool.unit, &stubs) {
            let is_interface = call.kind == InvokeKind::Interface;
            let stand_in = stand_ins
                .entry(call.callee.class)
                .or_insert_with(|| StandIn::new(call.callee.class, is_interface));
            let is_static = call.kind == InvokeKind::Static;
            stand_in.add_method(call.callee.name, call.callee.signature, is_static);
        }
    }
    for (descriptor, stand_in) in stand_ins {
        install(thread, descriptor, stand_in);
    }
}

struct StandInCallee<'a> {
    class: &'a str,
    name: &'a str,
    signature: &'a str,
}

struct StubbedCall<'a> {
    callee: StandInCallee<'a>,
    kind: InvokeKind,
}

/// The first call in a unit of each method that a stub names. Only an instruction says whether a
/// method is static, and whether its class is an interface.
fn stubbed_calls<'a>(unit: &'a dyn Unit, stubs: &[MemberName]) -> Vec<StubbedCall<'a>> {
    let mut wanted = HashMap::new();
    for index in method_indices(unit) {
        if let Ok(method) = unit.method(index)
            && let Ok(class) = unit.type_descriptor(method.class)
        {
            let callee = StandInCallee {
                class,
                name: method.name,
                signature: method.signature,
            };
            let names_it = |stub: &MemberName| {
                stub.matches(callee.name, callee.signature) && stub.is_of(class)
            };
            if stubs.iter().any(names_it) {
                wanted.insert(index, callee);
            }
        }
    }

    let mut calls = Vec::new();
    for class in class_indices(unit).flat_map(|index| unit.class(index)) {
        if wanted.is_empty() {
            break;
        }
        let bodies = class.methods.iter().filter_map(|method| method.code);
        for insn in bodies
            .flat_map(|id| unit.code(id))
            .flat_map(|code| code.insns)
        {
            if let Insn::Invoke { kind, method, .. } = insn
                && let Some(callee) = wanted.remove(&method)
            {
                calls.push(StubbedCall { callee, kind });
            }
        }
    }
    calls
}

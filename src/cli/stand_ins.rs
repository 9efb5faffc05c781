//! Making up the classes without which a method could not be called or stubbed.
//!
//! A decoder may sit in a subclass of `Activity`, or take its key from a `Context`, and there is no
//! such class here.

use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

use dex_format::descriptor::pretty;
use dex_format::ir::{Insn, InvokeKind};
use dex_format::unit::{ClassIdx, MethodIdx, Unit};
use dex_runtime::Thread;
use dex_runtime::stand_in::StandIn;

use super::output::note;
use crate::lookup;
use crate::names::{self, MemberName};

fn is_missing(thread: &Thread, descriptor: &str) -> bool {
    let found = thread.find_class(lookup::loader(thread), descriptor);
    found
        .inspect_err(|_| _ = thread.take_exception())
        .is_ok_and(|class| class.is_none())
}

/// Supplies the supertypes that are missing above a class of the application, if it cannot be
/// loaded.
pub(super) fn complete(thread: &Thread, descriptor: &str) {
    let loader = lookup::loader(thread);
    let pools = loader.pools();
    let definition = |name: &str| {
        pools
            .iter()
            .find_map(|pool| pool.unit.class(pool.unit.find_class(name)?).ok())
    };
    let Some(class) = names::nestings(descriptor).find_map(|name| definition(&name)) else {
        return;
    };
    if thread.find_class(loader, class.descriptor).is_ok() {
        return;
    }
    thread.take_exception();
    let (mut pending, mut seen) = (vec![class], HashSet::new());
    while let Some(class) = pending.pop() {
        let supertypes = class
            .superclass
            .map(|name| (name, false))
            .into_iter()
            .chain(class.interfaces.iter().map(|&name| (name, true)));
        for (name, is_interface) in supertypes.filter(|&(name, _)| seen.insert(name)) {
            if is_missing(thread, name) {
                let mut stand_in = StandIn::new(name, is_interface);
                pools
                    .iter()
                    .for_each(|pool| add_constructors(&mut stand_in, name, &*pool.unit));
                note(format_args!(
                    "warning: {} is missing; an empty one stands in for it",
                    pretty(name)
                ));
                loader.add_unit(thread.vm, Arc::new(stand_in));
            } else {
                pending.extend(definition(name));
            }
        }
    }
}

/// Declares every constructor that a unit names, since a subclass's must call one.
fn add_constructors(stand_in: &mut StandIn, class: &str, unit: &dyn Unit) {
    let methods = (0..unit.sizes().methods).flat_map(|index| unit.method(MethodIdx(index)));
    for method in methods
        .filter(|method| method.name == "<init>" && unit.type_descriptor(method.class) == Ok(class))
    {
        stand_in.add_method(method.name, method.signature, false);
    }
}

/// Supplies the missing classes that stubs name, with the stubbed methods as the application calls
/// them.
pub(super) fn for_stubs(thread: &Thread, stubs: &[MemberName]) {
    let loader = lookup::loader(thread);
    let stubs: Vec<_> = stubs
        .iter()
        .filter(|stub| names::nestings(&stub.class).all(|name| is_missing(thread, &name)))
        .collect();
    if stubs.is_empty() {
        return;
    }
    let (pools, mut made) = (loader.pools(), BTreeMap::new());
    for unit in pools.iter().map(|pool| &*pool.unit) {
        let stubbed = |index| {
            let method = unit.method(index).ok()?;
            let class = unit.type_descriptor(method.class).ok()?;
            stubs
                .iter()
                .any(|stub| stub.matches(method.name, method.signature) && stub.is_of(class))
                .then_some((class, method))
        };
        let mut wanted: HashSet<_> = (0..unit.sizes().methods)
            .map(MethodIdx)
            .filter(|&it| stubbed(it).is_some())
            .collect();
        // Only an instruction says whether a method is static, and whether its class is an
        // interface.
        let classes = (0..unit.sizes().classes).flat_map(|index| unit.class(ClassIdx(index)));
        let mut insns = classes
            .flat_map(|class| class.methods)
            .filter_map(|method| unit.code(method.code?).ok())
            .flat_map(|code| code.insns);
        while let Some(insn) = (!wanted.is_empty()).then(|| insns.next()).flatten() {
            if let Insn::Invoke { kind, method, .. } = insn
                && wanted.remove(&method)
                && let Some((class, method)) = stubbed(method)
            {
                let stand_in = made
                    .entry(class)
                    .or_insert_with(|| StandIn::new(class, kind == InvokeKind::Interface));
                stand_in.add_method(method.name, method.signature, kind == InvokeKind::Static);
            }
        }
    }
    for (class, mut stand_in) in made {
        pools
            .iter()
            .for_each(|pool| add_constructors(&mut stand_in, class, &*pool.unit));
        loader.add_unit(thread.vm, Arc::new(stand_in));
    }
}

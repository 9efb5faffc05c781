//! Building a class's virtual table.
//!
//! A table starts as a copy of the superclass's, and an override takes the slot of the method that
//! it overrides. So a slot means the same in every subclass, and a call needs only its number.

use dex_format::descriptor::pretty_method;
use dex_format::unit::flags;
use rustc_hash::FxHashMap;

use super::OBJECT;
use crate::class::method::NO_SLOT;
use crate::class::{Class, ClassRef, MethodRef, constraints};
use crate::execution::throw;
use crate::heap::layout::block;
use crate::{JResult, Thread};

/// An entry of a virtual table under construction.
#[derive(Clone, Copy)]
pub(super) enum VtableEntry {
    Inherited(MethodRef),
    /// The class's own method at this position.
    Own(usize),
}

pub(super) fn inherited(parent: Option<ClassRef>) -> Vec<VtableEntry> {
    let Some(parent) = parent else {
        return Vec::new();
    };
    let entry = |slot| VtableEntry::Inherited(parent.virtual_method(slot));
    (0..parent.vtable_length).map(entry).collect()
}

/// Interface methods have no place in it: they are selected when first called (see `dispatch`).
pub(super) fn build(thread: &Thread, class: &mut Class) -> JResult<Vec<VtableEntry>> {
    let mut vtable = self::inherited(class.superclass);
    if class.is_interface() {
        for method in &mut class.methods {
            if method.is_virtual() {
                method.slot = thread.vm.next_serial() % block::INTERFACE_TABLE_SIZE;
            }
        }
        return Ok(vtable);
    }

    let mut by_name = FxHashMap::default();
    for (index, method) in class.methods.iter().enumerate() {
        if method.is_virtual() {
            by_name.insert((method.name, method.signature), index);
        }
    }
    for (slot, entry) in (0..).zip(&mut vtable) {
        if let VtableEntry::Inherited(inherited) = *entry
            && let Some(&index) = by_name.get(&(inherited.name, inherited.signature))
            && can_override(class, inherited)
        {
            check_override(thread, class, inherited)?;
            class.methods[index].slot = slot;
            *entry = VtableEntry::Own(index);
        }
    }
    for (index, method) in class.methods.iter_mut().enumerate() {
        if method.is_virtual() && method.slot == NO_SLOT {
            method.slot = vtable.len() as u32;
            vtable.push(VtableEntry::Own(index));
        }
    }

    // `Object` and `Enum` declare a `finalize` that does nothing.
    let is_inert = class.is_library() && [OBJECT, "Ljava/lang/Enum;"].contains(&class.descriptor);
    class.is_finalizable |= by_name.contains_key(&("finalize", "()V")) && !is_inert;
    Ok(vtable)
}

fn check_override(thread: &Thread, class: &Class, inherited: MethodRef) -> JResult<()> {
    let owner = inherited.class();
    if inherited.flags & flags::FINAL != 0 {
        let own = pretty_method(class.descriptor, inherited.name, inherited.signature);
        let message = format!("Method {own} overrides final method in class {owner}");
        return Err(throw::new(thread, "java/lang/LinkageError", message));
    }
    constraints::impose(thread, inherited.signature, class.loader, owner.loader)
}

fn can_override(class: &Class, inherited: MethodRef) -> bool {
    let is_package_private = inherited.flags & (flags::PUBLIC | flags::PROTECTED) == 0;
    !is_package_private || class.shares_package(inherited.class())
}

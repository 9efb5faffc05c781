//! Choosing the method that a call on a receiver runs.

use std::mem::offset_of;
use std::sync::atomic::{AtomicU64, Ordering};

use dex_format::unit::flags;

use super::{Class, ClassRef, Method, MethodRef, constraints};
use crate::execution::throw;
use crate::heap::layout::block;
use crate::{ClassId, JResult, Memory, Ref, Thread, Thrown};

/// How a resolved call finds its method.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum CallTarget {
    /// It always runs this one.
    Direct(MethodRef),
    /// It runs what the receiver's virtual table has in this method's slot.
    Virtual(MethodRef),
    /// It runs what the receiver's class selects for this interface method.
    Interface(MethodRef),
}

impl CallTarget {
    /// How a call of `method` on an instance of its class is dispatched.
    pub fn of(method: MethodRef) -> CallTarget {
        let class = method.class();
        if !method.is_virtual() {
            CallTarget::Direct(method)
        } else if class.is_interface() {
            CallTarget::Interface(method)
        } else if (method.flags | class.flags) & flags::FINAL != 0 {
            CallTarget::Direct(method)
        } else {
            CallTarget::Virtual(method)
        }
    }

    /// The method that the call names.
    pub fn method(self) -> MethodRef {
        let (CallTarget::Direct(method)
        | CallTarget::Virtual(method)
        | CallTarget::Interface(method)) = self;
        method
    }

    /// What the call runs on an instance of `class`, if the class has such a method.
    pub fn select(self, class: ClassRef) -> Option<MethodRef> {
        match self {
            CallTarget::Direct(method) => Some(method),
            CallTarget::Virtual(method) if !class.is_subtype_of(method.class()) => None,
            CallTarget::Virtual(method) => Some(class.virtual_method(method.slot)),
            CallTarget::Interface(method) => class.implementation_of(method).ok(),
        }
    }
}

/// What one class runs for one interface method. Entries whose methods share a slot form a chain,
/// newest first.
#[repr(C)]
pub struct InterfaceEntry {
    key: usize,
    target: Option<MethodRef>,
    next: Option<&'static InterfaceEntry>,
}

/// Ends every chain. Its key is the address of no method.
static END: InterfaceEntry = InterfaceEntry {
    key: 0,
    target: None,
    next: None,
};

impl InterfaceEntry {
    /// The offset of the interface method's address.
    pub const KEY: i32 = offset_of!(InterfaceEntry, key) as i32;
    /// The offset of the address of the next entry, which is null in the last.
    pub const NEXT: i32 = offset_of!(InterfaceEntry, next) as i32;
    /// The offset of the address of the method to run.
    pub const TARGET: i32 = offset_of!(InterfaceEntry, target) as i32;
}

/// Why a class runs nothing for an interface method.
pub(super) enum Unselected {
    NotImplemented,
    NotPublic(MethodRef),
    Conflict,
}

impl Class {
    /// The method in a slot of its virtual table.
    #[inline]
    pub(super) fn virtual_method(&self, slot: u32) -> MethodRef {
        assert!(slot < self.vtable_length);
        // SAFETY: the table has that slot.
        unsafe { self.memory.virtual_method(self.id, slot) }
    }

    pub(super) fn clear_interface_table(&self) {
        let end = std::ptr::from_ref(&END) as usize;
        for slot in 0..block::INTERFACE_TABLE_SIZE {
            let offset = block::INTERFACE_TABLE + 8 * slot;
            self.memory.set(Ref(self.id.0), offset, end);
        }
    }

    fn implementation_of(&'static self, wanted: MethodRef) -> Result<MethodRef, Unselected> {
        if !self.is_subtype_of(wanted.class()) {
            return Err(Unselected::NotImplemented);
        }
        if let Some(method) = self.find_virtual(wanted.name, wanted.signature) {
            if method.flags & flags::PUBLIC == 0 {
                return Err(Unselected::NotPublic(method));
            }
            return Ok(method);
        }
        let inherited = self.inherited_from_interfaces(wanted.name, wanted.signature)?;
        Ok(inherited.unwrap_or(wanted))
    }

    /// The nearest virtual method of this name in the class or its superclasses.
    pub(super) fn find_virtual(&'static self, name: &str, signature: &str) -> Option<MethodRef> {
        let declared = |class: ClassRef| class.declared_method(name, signature);
        self.ancestry()
            .filter_map(declared)
            .find(|method| method.is_virtual())
    }

    /// The most specific method of this name in the class's interfaces: a default one if there is
    /// one.
    pub(super) fn inherited_from_interfaces(
        &self,
        name: &str,
        signature: &str,
    ) -> Result<Option<MethodRef>, Unselected> {
        let interfaces = self.all_interfaces.iter();
        let declared =
            interfaces.filter_map(|interface| interface.declared_method(name, signature));
        let all: Vec<MethodRef> = declared.filter(|method| method.is_virtual()).collect();
        let hides = |lower: MethodRef, upper: MethodRef| {
            lower != upper && lower.class().all_interfaces.contains(&upper.class())
        };
        let mut specific = all.clone();
        specific.retain(|method| !all.iter().any(|other| hides(other, method)));
        let mut defaults = specific.iter().filter(|method| !method.is_abstract());
        let default = defaults.next();
        if defaults.next().is_some() {
            return Err(Unselected::Conflict);
        }
        Ok(default.or(specific.first()).copied())
    }
}

impl Memory {
    /// The word that holds the address of the first entry of a method's chain.
    #[inline]
    fn interface_head(&self, class: ClassId, method: &Method) -> &AtomicU64 {
        self.atomic64(Ref(class.0), block::INTERFACE_TABLE + 8 * method.slot)
    }

    fn interface_chain(self, class: ClassId, method: &Method) -> &'static InterfaceEntry {
        let first = self.interface_head(class, method).load(Ordering::Acquire);
        // SAFETY: the table of a class holds only `END` and entries that the arena keeps.
        unsafe { &*(first as *const InterfaceEntry) }
    }
}

/// What an interface method runs on a receiver, which must not be null.
#[inline]
pub fn select_interface(thread: &Thread, receiver: Ref, method: MethodRef) -> JResult<MethodRef> {
    let class = thread.memory.class_id(receiver);
    assert!(class.0 != 0, "a null receiver");
    let key = std::ptr::from_ref(method) as usize;
    let first = thread.memory.interface_chain(class, method);
    let mut chain = std::iter::successors(Some(first), |entry| entry.next);
    let entry = chain.find(|entry| entry.key == key);
    match entry.and_then(|entry| entry.target) {
        Some(target) => Ok(target),
        None => select_and_remember(thread, thread.memory.class(class), method),
    }
}

#[cold]
fn select_and_remember(thread: &Thread, class: ClassRef, method: MethodRef) -> JResult<MethodRef> {
    let target = class
        .implementation_of(method)
        .map_err(|why| unselected(thread, why, class, method))?;
    constraints::impose(
        thread,
        method.signature,
        target.class().loader,
        method.class().loader,
    )?;
    // An entry never changes once it is in a chain, so readers need no lock. A race may lose
    // one, which is then made again.
    let next = Some(thread.memory.interface_chain(class.id, method));
    let entry = thread.vm.arena.keep(InterfaceEntry {
        key: std::ptr::from_ref(method) as usize,
        target: Some(target),
        next,
    });
    let head = thread.memory.interface_head(class.id, method);
    head.store(std::ptr::from_ref(entry) as u64, Ordering::Release);
    Ok(target)
}

pub(super) fn unselected(
    thread: &Thread,
    why: Unselected,
    class: ClassRef,
    method: MethodRef,
) -> Thrown {
    let class = class.pretty_name();
    let wanted = method.pretty_name();
    let incompatible =
        |message| throw::new(thread, "java/lang/IncompatibleClassChangeError", message);
    match why {
        Unselected::NotImplemented => {
            let interface = method.class().pretty_name();
            incompatible(format!(
                "Class '{class}' does not implement interface '{interface}' \
                 in call to '{wanted}'"
            ))
        }
        Unselected::Conflict => incompatible(format!(
            "Conflicting default method implementations {wanted}"
        )),
        Unselected::NotPublic(found) => {
            let message = format!(
                "Method '{}' implementing interface method '{wanted}' is not public",
                found.pretty_name()
            );
            throw::new(thread, "java/lang/IllegalAccessError", message)
        }
    }
}

/// What a call runs on a receiver, which must not be null and, unless the call is to an
/// interface, must fit it.
#[inline]
pub fn select(thread: &Thread, receiver: Ref, target: CallTarget) -> JResult<MethodRef> {
    match target {
        CallTarget::Direct(method) => Ok(method),
        CallTarget::Virtual(method) => {
            Ok(thread.memory.class_of(receiver).virtual_method(method.slot))
        }
        CallTarget::Interface(method) => select_interface(thread, receiver, method),
    }
}

//! Resolving a call: from an index in a pool to its target, with ART's checks and errors.

use dex_format::ir::InvokeKind;
use dex_format::unit::{MethodIdx, Origin, flags};

use super::LinkageFault;
use crate::class::{CallTarget, Class, ClassRef, Method, MethodRef, constraints, resolve};
use crate::execution::throw;
use crate::{JResult, Thread};

/// A kind of call, as ART's messages name it.
pub(crate) fn kind_name(kind: InvokeKind) -> &'static str {
    match kind {
        InvokeKind::Virtual => "virtual",
        InvokeKind::Super => "super",
        InvokeKind::Direct => "direct",
        InvokeKind::Static => "static",
        InvokeKind::Interface => "interface",
    }
}

fn no_method(kind: InvokeKind, class: ClassRef, name: &str, signature: &str) -> LinkageFault {
    let kind = kind_name(kind);
    LinkageFault::NoSuchMethod(format!(
        "No {kind} method {name}{signature} in class {class} or its super classes"
    ))
}

/// The kind of call that suits a method, when it is named through `named`.
fn natural_kind(named: ClassRef, method: MethodRef) -> InvokeKind {
    if method.is_static() {
        InvokeKind::Static
    } else if !method.is_virtual() {
        InvokeKind::Direct
    } else if named.is_interface() {
        InvokeKind::Interface
    } else {
        InvokeKind::Virtual
    }
}

/// The target of a call of the kind that suits its method.
fn plain_target(named: ClassRef, method: MethodRef) -> CallTarget {
    let target = CallTarget::of(method);
    if named.is_exact()
        && let Some(only) = target.select(named)
    {
        return CallTarget::Direct(only);
    }
    target
}

impl Class {
    /// The method that a reference through this class means.
    pub fn find_method(&'static self, name: &str, signature: &str) -> Option<MethodRef> {
        if name.starts_with('<') {
            return self.declared_method(name, signature);
        }
        let declared = |class: ClassRef| class.declared_method(name, signature);
        // An interface has only the public methods of `Object`.
        let is_visible = |method: &MethodRef| {
            !self.is_interface() || method.class() == self || method.flags & flags::PUBLIC != 0
        };
        if let Some(method) = self.ancestry().filter_map(declared).find(is_visible) {
            return Some(method);
        }
        if let Ok(inherited) = self.inherited_from_interfaces(name, signature) {
            return inherited;
        }
        // A conflict is an error only for a receiver that does not settle it.
        let interfaces = self.all_interfaces.iter().copied().rev();
        interfaces
            .filter_map(declared)
            .find(|method| method.is_virtual())
    }

    /// The same for a call. ART lets an application's class inherit a constructor that it does not
    /// declare.
    fn find_callee(&'static self, name: &str, signature: &str) -> Option<MethodRef> {
        if name == "<init>" && !self.is_library() {
            self.ancestry()
                .find_map(|class| class.declared_method(name, signature))
        } else {
            self.find_method(name, signature)
        }
    }
}

/// Resolution as seen from the code of one method.
impl Method {
    /// The target of a call, if it is resolved and this method may make it.
    pub fn resolved_call(&self, index: MethodIdx, kind: InvokeKind) -> Option<CallTarget> {
        let pool = self.pool();
        let method = pool.methods.get(index.index())?.get()?;
        let named = pool.method_classes[index.index()].get()?;
        if !self.may_name(named) || check_named_class(named, kind).is_err() {
            return None;
        }
        self.check_call(named, method, kind).ok()
    }

    fn check_call(
        &self,
        named: ClassRef,
        method: MethodRef,
        kind: InvokeKind,
    ) -> Result<CallTarget, LinkageFault> {
        use InvokeKind::{Direct, Interface, Super, Virtual};
        let user = self.class();
        // Arrays have a public `clone`, although the method is `Object`'s.
        let clones_array = named.is_array() && method.name == "clone";
        if !self.may_use(method.class(), method.flags) && !clones_array {
            let message = format!(
                "Method '{}' is inaccessible to class '{}'",
                method.pretty_name(),
                user.pretty_name()
            );
            return Err(LinkageFault::IllegalAccess(message));
        }
        // The JVM's kinds of call do not tell private methods from others.
        let is_lenient = self.pool().unit.origin() == Origin::ClassFile && !method.is_constructor();
        let natural = natural_kind(named, method);
        match (kind, natural) {
            _ if kind == natural => Ok(plain_target(named, method)),
            (Super, Virtual | Interface) => {
                self.super_target(named, method).map(CallTarget::Direct)
            }
            (Virtual | Interface | Super, Direct) | (Direct, Virtual | Interface) if is_lenient => {
                Ok(CallTarget::Direct(method))
            }
            _ => Err(LinkageFault::Incompatible(format!(
                "The method '{}' was expected to be of type {} \
                 but instead was found to be of type {}",
                method.pretty_name(),
                kind_name(kind),
                kind_name(natural)
            ))),
        }
    }

    /// The method that an `invoke-super` runs.
    fn super_target(&self, named: ClassRef, method: MethodRef) -> Result<MethodRef, LinkageFault> {
        let user = self.class();
        let missing = || no_method(InvokeKind::Super, named, method.name, method.signature);
        if !user.is_subtype_of(named) {
            if !named.is_interface() {
                return Err(missing());
            }
            let message = format!(
                "Class '{}' does not implement interface '{}' in call to '{}'",
                user.pretty_name(),
                named.pretty_name(),
                method.pretty_name()
            );
            return Err(LinkageFault::Incompatible(message));
        }
        let start = if named.is_interface() {
            named
        } else {
            user.superclass.ok_or_else(missing)?
        };
        // The call may name the caller's own class, and so resolve to the very method that
        // overrides its target.
        let method = if method.class() == user && !user.is_interface() {
            method.overridden_in(start).ok_or_else(missing)?
        } else {
            method
        };

        if !method.class().is_interface() {
            let found = if named.is_interface() {
                method
            } else {
                CallTarget::of(method).select(start).ok_or_else(missing)?
            };
            let is_inherited = start.is_subtype_of(found.class());
            return is_inherited.then_some(found).ok_or_else(missing);
        }
        if let Some(found) = start.find_virtual(method.name, method.signature) {
            return Ok(found);
        }
        let Ok(default) = start.inherited_from_interfaces(method.name, method.signature) else {
            let method = method.pretty_name();
            let message = format!("Conflicting default method implementations {method}");
            return Err(LinkageFault::Incompatible(message));
        };
        default.ok_or_else(missing)
    }

    /// The method of a superclass that this one overrides.
    fn overridden_in(&self, parent: ClassRef) -> Option<MethodRef> {
        let other = parent.find_method(self.name, self.signature)?;
        let is_replaced = other.slot == self.slot || other.class().is_interface();
        (other.is_virtual() && is_replaced).then_some(other)
    }
}

/// Requires `invoke-virtual` to name a class, and `invoke-interface` an interface.
fn check_named_class(class: ClassRef, kind: InvokeKind) -> Result<(), LinkageFault> {
    let name = || class.pretty_name();
    let message = match kind {
        InvokeKind::Virtual if class.is_interface() => {
            format!("Found interface {}, but class was expected", name())
        }
        InvokeKind::Interface if !class.is_interface() => {
            format!("Found class {}, but interface was expected", name())
        }
        _ => return Ok(()),
    };
    Err(LinkageFault::Incompatible(message))
}

/// The target of a call that `user`'s code makes. A static method's class is not initialised.
pub fn call(
    thread: &Thread,
    user: MethodRef,
    index: MethodIdx,
    kind: InvokeKind,
) -> JResult<CallTarget> {
    // The target of an `invoke-super` has a loader of its own to be checked.
    if kind != InvokeKind::Super
        && let Some(target) = user.resolved_call(index, kind)
    {
        return Ok(target);
    }
    let refuse = |refusal: LinkageFault| refusal.throw(thread);
    let pool = user.pool();
    let named = pool
        .unit
        .method(index)
        .map_err(|error| throw::malformed(thread, error))?;
    let class = resolve::class(thread, user, named.class)?;
    check_named_class(class, kind).map_err(refuse)?;
    let slot = &pool.methods[index.index()];
    let find = || {
        let original = user.original(class, named.name, named.signature);
        original.or_else(|| class.find_callee(named.name, named.signature))
    };
    let Some(method) = slot.get().or_else(find) else {
        return Err(refuse(no_method(kind, class, named.name, named.signature)));
    };
    // What is in a slot is used with no check of the loaders, so that check comes first.
    constraints::impose(thread, method.signature, pool.loader, method.class().loader)?;
    pool.method_classes[index.index()].set(class);
    slot.set(method);
    let target = user.check_call(class, method, kind).map_err(refuse)?;
    if kind == InvokeKind::Super {
        let owner = target.method().class().loader;
        constraints::impose(thread, method.signature, pool.loader, owner)?;
    }
    Ok(target)
}

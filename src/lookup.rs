//! From a name to the class or the methods that it means.

use dex_format::descriptor::pretty;
use dex_format::unit::{ClassIdx, flags};
use dex_runtime::class::{LoaderRef, load};
use dex_runtime::{ClassRef, MethodRef, Thread};

use crate::Error;
use crate::error::Failure;
use crate::names::{self, MemberName};
use crate::suggestions::{self, Alternative};

/// The loader of the application.
pub(crate) fn loader(thread: &Thread) -> LoaderRef {
    thread.vm.system_loader().unwrap_or(thread.vm.boot_loader())
}

/// The loader in which to look for the types that a class's members name. Those of a member that
/// was added to one of Android's classes may be the application's stand-ins.
pub(crate) fn loader_for(thread: &Thread, class: ClassRef) -> LoaderRef {
    if class.is_framework() {
        loader(thread)
    } else {
        class.loader
    }
}

/// The class with this descriptor, if it is there and can be linked. No exception is left pending.
pub(crate) fn usable_class(thread: &Thread, descriptor: &str) -> Option<ClassRef> {
    let found = load::find(thread, loader(thread), descriptor);
    if found.is_err() {
        thread.take_exception();
    }
    found.ok().flatten()
}

/// The class with this descriptor, or a nested class that was spelled with dots.
pub(crate) fn class(thread: &Thread, descriptor: &str) -> Result<ClassRef, Failure> {
    for candidate in names::nestings(descriptor) {
        if let Some(class) = load::find(thread, loader(thread), &candidate)? {
            return Ok(class);
        }
    }
    let pools = loader(thread).pools();
    let defined = pools.iter().flat_map(|pool| {
        let indices = (0..pool.unit.sizes().classes).map(ClassIdx);
        indices.flat_map(|index| pool.unit.class_descriptor(index))
    });
    let mut message = suggestions::no_class(descriptor, defined);
    if thread.vm.jdk.is_none() && descriptor.starts_with("Ljava") {
        message += "; no JDK is in use: name one with --jdk PATH or JAVA_HOME";
    }
    if let Some(jdk) = &thread.vm.jdk
        && let Some(cause) = jdk.explain_missing_class(&pretty(descriptor))
    {
        message += &format!("; {cause}");
    }
    Err(Error::Lookup(message).into())
}

/// What a name can mean.
pub(crate) struct Overloads {
    /// The class that it names, which may only inherit the methods.
    pub class: ClassRef,
    /// At least one.
    pub methods: Vec<MethodRef>,
}

/// The library's own internals trust their callers, so the host may call only what an application
/// may.
pub(crate) fn may_call(method: MethodRef) -> bool {
    let class = method.class();
    let is_open = method.flags & flags::PUBLIC != 0 && !class.is_internal();
    is_open || !class.is_library()
}

/// Every method that a name can mean.
pub(crate) fn methods(thread: &Thread, name: &MemberName) -> Result<Overloads, Failure> {
    methods_of(class(thread, &name.class)?, name)
}

/// The same in this class, whichever the name has.
pub(crate) fn methods_of(class: ClassRef, name: &MemberName) -> Result<Overloads, Failure> {
    let methods = without_bridges(&members(class, name));
    if methods.is_empty() {
        let message = suggestions::no_method(class.descriptor, &name.name, alternatives(class));
        return Err(Error::Lookup(message).into());
    }
    Ok(Overloads { class, methods })
}

/// The methods of this name that a class declares, or inherits and does not override.
fn members(class: ClassRef, name: &MemberName) -> Vec<MethodRef> {
    let mut found: Vec<MethodRef> = Vec::new();
    let interfaces = class.all_interfaces.iter().rev().copied();
    for owner in class.ancestry().chain(interfaces) {
        let nearer = found.len();
        for method in &owner.methods {
            let is_meant = name.matches(method.name, method.signature);
            if !is_meant || method.name == "<clinit>" || !may_call(method) {
                continue;
            }
            let overrides = |other: &MethodRef| other.signature == method.signature;
            let is_overridden = found[..nearer].iter().any(overrides);
            let is_inheritable = !method.is_constructor() && !method.is_private();
            if owner == class || (is_inheritable && !is_overridden) {
                found.push(method);
            }
        }
    }
    found
}

/// Leaves out each bridge that only stands for another of these overloads.
fn without_bridges(overloads: &[MethodRef]) -> Vec<MethodRef> {
    let is_bridge = |method: MethodRef| method.flags & flags::BRIDGE != 0;
    let has_real_twin = |bridge: MethodRef| {
        let mut real = overloads.iter().filter(|method| !is_bridge(method));
        real.any(|method| method.parameters() == bridge.parameters())
    };
    let mut kept = overloads.to_vec();
    kept.retain(|method| !(is_bridge(method) && has_real_twin(method)));
    kept
}

/// All that could be called on a class.
fn alternatives(class: ClassRef) -> Vec<Alternative<'static>> {
    let mut alternatives = Vec::new();
    for method in class.ancestry().flat_map(|owner| &owner.methods) {
        let is_inherited = method.class() != class;
        let is_foreign_constructor = is_inherited && method.is_constructor();
        if method.name != "<clinit>" && !is_foreign_constructor && may_call(method) {
            alternatives.push(Alternative {
                name: method.name,
                full_name: method.to_string(),
                is_inherited,
            });
        }
    }
    alternatives
}

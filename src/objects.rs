//! Objects that the host has no constructor for: the application's `Context`, and stand-ins.

use std::sync::Arc;

use dex_format::unit::flags;
use dex_runtime::class::{init, load};
use dex_runtime::execution::call;
use dex_runtime::generated::stand_in::StandIn;
use dex_runtime::heap::allocate;
use dex_runtime::{ClassRef, Thread};

use crate::error::Failure;
use crate::{Error, Object, lookup, names, supplements};

/// The types that the application's context has, whatever the manifest says.
pub(crate) const CONTEXT_TYPES: [&str; 3] = [
    "Landroid/content/Context;",
    "Landroid/content/ContextWrapper;",
    "Landroid/app/Application;",
];

/// What `ActivityThread.currentApplication()` returns.
pub(crate) fn context(thread: &Thread) -> Result<Object, Failure> {
    let current = load::core_method(
        thread,
        "Landroid/app/ActivityThread;",
        "currentApplication",
        "()Landroid/app/Application;",
    )?;
    let application = call::method(thread, current, &[])?.object();
    if application.is_null() {
        let message = "a stub has made ActivityThread.currentApplication return null";
        return Err(Error::Argument(message.into()).into());
    }
    Ok(Object::new(thread, application))
}

/// The class that a descriptor means. A missing one gets a stand-in.
pub(crate) fn class_or_stand_in(thread: &Thread, descriptor: &str) -> Result<ClassRef, Failure> {
    let mut spellings = names::nestings(descriptor);
    let is_missing = spellings.all(|class| supplements::is_missing(thread, &class));
    if is_missing && let Some(used) = supplements::spelling_in_use(thread, descriptor) {
        let is_interface = supplements::is_used_as_interface(thread, used);
        supplements::install(thread, used, supplements::stand_in(used, is_interface));
    }
    lookup::class(thread, descriptor)
}

/// Whether the only instances that the host can have of a class are stand-ins.
pub(crate) fn needs_stand_in(class: ClassRef) -> bool {
    let mut constructors = class
        .methods
        .iter()
        .filter(|method| method.is_constructor());
    let is_closed = class.is_framework() && !constructors.any(lookup::may_call);
    may_stand_in(class) && (is_closed || !class.is_instantiable())
}

/// The JDK's classes rely on their constructors having run.
fn may_stand_in(class: ClassRef) -> bool {
    let is_jdk = |class: ClassRef| class.is_library() && !class.is_framework();
    let mut below_object = class.ancestry().filter(|class| class.superclass.is_some());
    let is_plain_class = !class.is_array() && !class.is_primitive() && !below_object.any(is_jdk);
    class.is_interface() || is_plain_class
}

/// A new object of a type, for which no constructor has run. Its abstract methods are natives, and
/// so fail by name unless they are stubbed.
pub(crate) fn stand_in(thread: &Thread, ty: ClassRef) -> Result<Object, Failure> {
    if !may_stand_in(ty) {
        let name = ty.pretty_name();
        let message = format!("{name} is or extends a class of the JDK, so nothing can stand in");
        return Err(Error::Argument(message).into());
    }
    let class = if ty.is_instantiable() {
        ty
    } else {
        implementation(thread, ty)?
    };
    init::ensure_initialised(thread, class)?;
    Ok(Object::new(thread, allocate::instance(thread, class)?))
}

fn implementation(thread: &Thread, ty: ClassRef) -> Result<ClassRef, Failure> {
    let loader = lookup::loader(thread);
    let descriptor = format!("{}$StandIn;", ty.descriptor.trim_end_matches(';'));
    if let Some(class) = load::find(thread, loader, &descriptor)? {
        return Ok(class);
    }
    let mut class = if ty.is_interface() {
        StandIn::new(&descriptor, false).implementing(ty.descriptor)
    } else {
        StandIn::new(&descriptor, false).extending(ty.descriptor)
    };
    let supertypes = ty.ancestry().chain(ty.all_interfaces.iter().copied());
    for method in supertypes.flat_map(|supertype| &supertype.methods) {
        let nearest = ty.find_method(method.name, method.signature);
        if nearest.is_some_and(|nearest| nearest.flags & flags::ABSTRACT != 0) {
            class.add_method(method.name, method.signature, false);
        }
    }
    loader.add_stand_in(thread.vm, Arc::new(class));
    Ok(load::class(thread, loader, &descriptor)?)
}

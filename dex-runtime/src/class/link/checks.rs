//! What a class must satisfy in order to be linked.

use dex_format::unit::{ClassDef, flags};

use super::OBJECT;
use crate::class::{Class, ClassRef, LoaderRef, MAX_HIERARCHY_DEPTH, load};
use crate::execution::throw;
use crate::{JResult, Thread, Thrown};

const INCOMPATIBLE: &str = "java/lang/IncompatibleClassChangeError";
const ILLEGAL_ACCESS: &str = "java/lang/IllegalAccessError";
const MALFORMED: &str = "java/lang/ClassFormatError";
const MAX_PARAMETERS: usize = 255;

pub(super) fn refuse_depth(thread: &Thread, loader: LoaderRef, descriptor: &'static str) -> Thrown {
    loader.too_deep.lock().insert(descriptor);
    load::too_deep(thread, descriptor)
}

pub(super) fn supertypes(thread: &Thread, class: &Class) -> JResult<()> {
    if class.height as usize > MAX_HIERARCHY_DEPTH {
        return Err(refuse_depth(thread, class.loader, class.descriptor));
    }
    let Some(parent) = class.superclass else {
        if class.descriptor == OBJECT && class.is_library() {
            return Ok(());
        }
        let message = format!("No superclass defined for class {}", class.pretty_name());
        return Err(throw::new(thread, "java/lang/LinkageError", message));
    };
    check_superclass(thread, class, parent)?;
    for interface in &class.interfaces {
        check_interface(thread, class, interface)?;
    }
    Ok(())
}

fn check_superclass(thread: &Thread, class: &Class, parent: ClassRef) -> JResult<()> {
    let own = || class.pretty_name();
    let other = || parent.pretty_name();
    if parent.is_interface() {
        let message = format!("Superclass {} of {} is an interface", other(), own());
        return Err(throw::new(thread, INCOMPATIBLE, message));
    }
    if parent.flags & flags::FINAL != 0 {
        let message = format!("Superclass {} of {} is declared final", other(), own());
        return Err(throw::new(thread, "java/lang/VerifyError", message));
    }
    if class.is_interface() && parent.superclass.is_some() {
        let message = format!(
            "Interface {} has a superclass other than java.lang.Object",
            own()
        );
        return Err(throw::new(thread, MALFORMED, message));
    }
    if !class.can_access(parent) {
        let message = format!(
            "Class {} extended by class {} is inaccessible",
            other(),
            own()
        );
        return Err(throw::new(thread, ILLEGAL_ACCESS, message));
    }
    Ok(())
}

fn check_interface(thread: &Thread, class: &Class, interface: ClassRef) -> JResult<()> {
    let own = || class.pretty_name();
    let other = || interface.pretty_name();
    if !interface.is_interface() {
        let message = format!("Class {} implements non-interface class {}", own(), other());
        return Err(throw::new(thread, INCOMPATIBLE, message));
    }
    if !class.can_access(interface) {
        let message = format!(
            "Interface {} implemented by class {} is inaccessible",
            other(),
            own()
        );
        return Err(throw::new(thread, ILLEGAL_ACCESS, message));
    }
    Ok(())
}

/// Refuses the members that the engines could not run safely.
pub(super) fn members(thread: &Thread, class: &Class, definition: &ClassDef) -> JResult<()> {
    let refuse = |member: &str, why: &str| {
        let message = format!("{}.{member} {why}", class.pretty_name());
        Err(throw::new(thread, MALFORMED, message))
    };
    for method in &class.methods {
        let has_wrong_flag = match method.name {
            "<clinit>" => !method.is_static(),
            "<init>" => method.is_static(),
            _ => false,
        };
        if has_wrong_flag {
            return refuse(method.name, "has the wrong static flag");
        }
        // A shorter signature cannot have too many parameters, and need not be parsed yet.
        let is_long = method.signature.len() > MAX_PARAMETERS;
        if is_long && method.parameters().len() > MAX_PARAMETERS {
            return refuse(method.name, "has more than 255 parameters");
        }
    }
    if class.is_interface() {
        for field in &definition.fields {
            if field.flags & flags::STATIC == 0 {
                return refuse(field.name, "is an instance field of an interface");
            }
        }
    }
    Ok(())
}

//! Having methods verified, against the classes that their loaders see.

use dex_format::ir::Code;
use dex_verifier::{ClassKey, Guard, Hierarchy, Subject, uncover_monitor_exits, verify};

use super::{Body, ClassId, ClassRef, MethodRef, load};
use crate::execution::throw;
use crate::{JResult, Ref, Thread};

/// The classes that the verifier sees from one loader.
struct LoaderView<'t> {
    thread: &'t Thread,
    subject: ClassRef,
}

fn key(class: ClassRef) -> ClassKey {
    ClassKey(class.id.0 as usize)
}

impl LoaderView<'_> {
    fn class(&self, key: ClassKey) -> ClassRef {
        self.thread.memory.class(ClassId(key.0 as u32))
    }
}

impl Hierarchy for LoaderView<'_> {
    fn find(&self, descriptor: &str) -> Option<ClassKey> {
        let own = self.subject.definition.map(|(pool, _)| pool);
        let loader = self.subject.loader;
        let Ok(found) = load::find_from(self.thread, loader, own, descriptor) else {
            // A class that fails to load is missing, as far as the verifier is concerned.
            self.thread.take_exception();
            return None;
        };
        found.filter(|class| !class.is_provisional()).map(key)
    }

    fn descriptor(&self, class: ClassKey) -> &str {
        self.class(class).descriptor
    }

    fn superclass(&self, class: ClassKey) -> Option<ClassKey> {
        self.class(class).superclass.map(key)
    }

    fn declarer(&self, class: ClassKey, name: &str, ty: &str) -> Option<ClassKey> {
        self.class(class).declarer_of(name, ty).map(key)
    }

    fn is_interface(&self, class: ClassKey) -> bool {
        self.class(class).is_interface()
    }

    fn is_linked(&self, class: ClassKey) -> bool {
        !self.class(class).is_provisional()
    }
}

/// A method's body, decoded and verified now if it has not been.
#[inline]
pub fn body(thread: &Thread, method: MethodRef) -> JResult<&'static Body> {
    match method.verified_body() {
        Some(body) => Ok(body),
        None => make_body(thread, method),
    }
}

fn make_body(thread: &Thread, method: MethodRef) -> JResult<&'static Body> {
    if !method.has_code() {
        let message = format!("abstract method \"{}\"", method.pretty_name());
        return Err(throw::new(thread, "java/lang/AbstractMethodError", message));
    }
    let verdict = self::method(thread, method);
    // An abort, or a full stack, makes classes look missing: the verdict then means nothing.
    thread.poll()?;
    thread.check_stack()?;
    let body = verdict.map_err(|message| throw::new(thread, "java/lang/VerifyError", message))?;
    Ok(thread.vm.publish_once(&method.body, body))
}

/// Makes a check that the verifier left for run time. `value` reads the register, anew after
/// classes have loaded.
pub fn check_guard(
    thread: &Thread,
    method: MethodRef,
    guard: &Guard,
    value: impl Fn() -> Ref,
) -> JResult<()> {
    if value().is_null() {
        return Ok(());
    }
    let class = load::class_from(thread, method.pool(), &guard.descriptor)?;
    if class.is_interface() || thread.memory.is_instance(value(), class) {
        return Ok(());
    }
    Err(throw::bad_cast(thread, value(), class))
}

/// Decodes and verifies a method that has code, and keeps nothing. The error is a
/// `VerifyError`'s message.
pub fn method(thread: &Thread, method: MethodRef) -> Result<Body, String> {
    let class = method.class();
    let reject = |reason: &dyn std::fmt::Display| {
        let class = class.pretty_name();
        let method = method.pretty_name();
        format!("Verifier rejected class {class}: {method} failed to verify: {reason}")
    };
    let unit = &*method.pool().unit;
    let id = method.code.ok_or_else(|| reject(&"it has no code"))?;
    let mut code = unit.code(id).map_err(|error| reject(&error))?;
    let view = LoaderView {
        thread,
        subject: class,
    };
    let check = |code: &Code| {
        let subject = Subject {
            unit,
            class: key(class),
            name: method.name,
            signature: method.signature,
            flags: method.flags,
            code,
        };
        verify(&subject, &view)
    };
    let mut verdict = check(&code);
    if verdict.is_err() && uncover_monitor_exits(&mut code) {
        verdict = check(&code);
    }
    let typing = verdict.map_err(|rejection| reject(&rejection))?;
    Ok(Body::new(thread.vm, code, typing))
}

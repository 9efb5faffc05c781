//! Java exceptions, as Rust holds them.

use std::fmt;

use dex_format::text::escape;
use dex_runtime::class::load;
use dex_runtime::execution::{call, throw};
use dex_runtime::object::strings;
use dex_runtime::{ClassRef, JResult, Local, MethodRef, Ref, Thread, Thrown};

use crate::{Object, lookup, names};

/// A chain of causes is cut here; it may be a cycle.
const MAX_CAUSES: usize = 16;

/// A Java exception. It displays as its class and message, with control characters escaped.
#[derive(Clone, Debug)]
pub struct Exception(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    class: String,
    message: Option<String>,
    stack: Vec<String>,
    cause: Option<Exception>,
    object: Option<Object>,
}

impl Exception {
    /// An exception for a [native](crate::Builder::native) to throw. The class needs a constructor
    /// that takes a string.
    pub fn new(class: impl Into<String>, message: impl Into<String>) -> Exception {
        Exception::of(class.into(), Some(message.into()))
    }

    pub(crate) fn of(class: String, message: Option<String>) -> Exception {
        Exception(Box::new(Details {
            class,
            message,
            stack: Vec::new(),
            cause: None,
            object: None,
        }))
    }

    /// The name of its class, such as `java.lang.ArithmeticException`.
    pub fn class(&self) -> &str {
        &self.0.class
    }

    /// What `getMessage` returns.
    pub fn message(&self) -> Option<&str> {
        self.0.message.as_deref()
    }

    /// The frames, innermost first, each such as `a.B.f(B.java:12)`.
    pub fn stack_trace(&self) -> &[String] {
        &self.0.stack
    }

    /// What `getCause` returns.
    pub fn cause(&self) -> Option<&Exception> {
        self.0.cause.as_ref()
    }

    /// The `Throwable` itself, unless this was made by [`Exception::new`].
    pub fn object(&self) -> Option<&Object> {
        self.0.object.as_ref()
    }

    /// Describes a throwable by running its methods. What they fail to say is left out.
    pub(crate) fn describe(thread: &Thread, throwable: &Local) -> Exception {
        Exception::describe_with_causes(thread, throwable, MAX_CAUSES)
    }

    fn describe_with_causes(thread: &Thread, throwable: &Local, causes: usize) -> Exception {
        let stack = stack_of(thread, throwable);
        let cause = ask(thread, throwable, "getCause", "()Ljava/lang/Throwable;");
        let message = ask_for_text(thread, throwable, "getMessage");
        let cause = match cause {
            Some(cause) if causes > 0 => {
                Some(Exception::describe_with_causes(thread, &cause, causes - 1))
            }
            _ => None,
        };
        Exception(Box::new(Details {
            class: thread.memory.class_of(throwable.get()).binary_name(),
            message,
            stack,
            cause,
            object: Some(Object::new(thread, throwable.get())),
        }))
    }

    /// Makes this the thread's pending exception.
    pub(crate) fn throw(&self, thread: &Thread) -> Thrown {
        let throwable = match self.object().map(Object::global) {
            Some(original) if original.belongs_to(thread.vm) => Ok(original.get()),
            _ => self.construct(thread),
        };
        match throwable {
            Ok(throwable) => thread.throw_object(throwable),
            Err(thrown) => thrown,
        }
    }

    fn construct(&self, thread: &Thread) -> JResult<Ref> {
        let loader = lookup::loader(thread);
        let descriptor = names::descriptor(self.class());
        let mut spellings = names::nestings(&descriptor);
        let nested = spellings.find_map(|name| lookup::usable_class(thread, &name));
        let class = match nested {
            Some(class) => class,
            None => load::class(thread, loader, &descriptor)?,
        };
        let constructor = match self.constructor(thread, class) {
            Ok(constructor) => constructor,
            Err(why) => return Err(throw::new(thread, "java/lang/InternalError", why)),
        };
        if constructor.signature == "()V" {
            return call::construct(thread, constructor, &[]);
        }
        let message = match self.message() {
            Some(message) => strings::new(thread, message)?,
            None => Ref::NULL,
        };
        call::construct(thread, constructor, &[message.into()])
    }

    /// The constructor of its class that takes the message; or one that takes nothing, if there is
    /// no message.
    pub(crate) fn constructor(
        &self,
        thread: &Thread,
        class: ClassRef,
    ) -> Result<MethodRef, String> {
        let mut constructor = class.declared_method("<init>", "(Ljava/lang/String;)V");
        if self.message().is_none() {
            constructor = class.declared_method("<init>", "()V").or(constructor);
        }
        let is_throwable = class.is_subtype_of(thread.vm.known().throwable);
        match constructor {
            Some(constructor) if is_throwable && class.is_instantiable() => Ok(constructor),
            _ => Err(format!(
                "{} is not an exception with a constructor that takes a string",
                self.class()
            )),
        }
    }
}

/// The object that a method without parameters returns; `None` if that is null, or if it throws.
fn ask<'t>(thread: &'t Thread, receiver: &Local, name: &str, signature: &str) -> Option<Local<'t>> {
    let class = thread.memory.class_of(receiver.get());
    let method = class.find_method(name, signature)?;
    if !method.is_virtual() {
        return None;
    }
    match call::virtual_method(thread, method, &[receiver.value()]) {
        Ok(answer) if answer.object().is_null() => None,
        Ok(answer) => Some(thread.root(answer.object())),
        Err(Thrown) => {
            thread.take_exception();
            None
        }
    }
}

fn ask_for_text(thread: &Thread, receiver: &Local, name: &str) -> Option<String> {
    let string = ask(thread, receiver, name, "()Ljava/lang/String;")?;
    Some(strings::text(thread, string.get()))
}

fn stack_of(thread: &Thread, throwable: &Local) -> Vec<String> {
    let signature = "()[Ljava/lang/StackTraceElement;";
    let Some(frames) = ask(thread, throwable, "getStackTrace", signature) else {
        return Vec::new();
    };
    let mut stack = Vec::new();
    for index in 0..thread.memory.length(frames.get()) {
        let frame = thread.memory.ref_element(frames.get(), index);
        if !frame.is_null() {
            stack.extend(ask_for_text(thread, &thread.root(frame), "toString"));
        }
    }
    stack
}

impl fmt::Display for Exception {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}", escape(self.class()))?;
        if let Some(message) = self.message() {
            write!(f, ": {}", escape(message))?;
        }
        Ok(())
    }
}

impl std::error::Error for Exception {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.cause().map(|cause| cause as _)
    }
}

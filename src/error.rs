//! What can go wrong, Java exceptions included.

use std::fmt;

use dex_format::text::escape;
use dex_runtime::heap::Global;
use dex_runtime::{Halt, JResult, Local, Ref, Thread, Thrown};

use crate::{Object, names};

/// A chain of causes is cut here; it may be a cycle.
const MAX_CAUSES: usize = 16;

/// The result of using a [`Vm`](crate::Vm).
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a [`Vm`](crate::Vm) could not do what was asked. It stays usable after all but
/// [`Error::Exit`].
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The VM cannot be built with these settings.
    #[error("{0}")]
    Settings(String),
    /// A file cannot be read, is damaged, or is of a kind that cannot be loaded.
    #[error("{0}")]
    Input(String),
    /// A name means no class or method, or more than one. The message lists the near matches.
    #[error("{0}")]
    Lookup(String),
    /// The arguments do not fit the method.
    #[error("{0}")]
    Argument(String),
    /// The Java code threw.
    #[error("{0}")]
    Exception(Exception),
    /// The call ran past [`Builder::timeout`](crate::Builder::timeout).
    #[error("timed out")]
    Timeout,
    /// An [`Interrupter`](crate::Interrupter) stopped the call.
    #[error("interrupted")]
    Interrupted,
    /// The Java code called `System.exit`. Every later call fails in the same way.
    #[error("the program exited with status {0}")]
    Exit(i32),
}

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
        let (class, message) = (class.into(), Some(message.into()));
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
    fn describe(thread: &Thread, throwable: &Local, depth: usize) -> Exception {
        let ask = |receiver: &Local, name: &str, signature: &str| {
            let method = thread
                .memory
                .class_of(receiver.get())
                .find_method(name, signature);
            let method = method.filter(|method| method.is_virtual())?;
            let answer = thread
                .call_virtual(method, &[receiver.value()])
                .inspect_err(|_| _ = thread.take_exception());
            Some(answer.ok()?.object())
                .filter(|answer| !answer.is_null())
                .map(|answer| thread.root(answer))
        };
        let text = |receiver: &Local, name| {
            Some(thread.string_text(ask(receiver, name, "()Ljava/lang/String;")?.get()))
        };
        let frames = ask(
            throwable,
            "getStackTrace",
            "()[Ljava/lang/StackTraceElement;",
        );
        let stack = frames.map_or(Vec::new(), |frames| {
            let frame = |index| {
                Some(thread.memory.ref_element(frames.get(), index))
                    .filter(|frame| !frame.is_null())
            };
            (0..thread.memory.length(frames.get()))
                .filter_map(|at| text(&thread.root(frame(at)?), "toString"))
                .collect()
        });
        let cause =
            ask(throwable, "getCause", "()Ljava/lang/Throwable;").filter(|_| depth < MAX_CAUSES);
        Exception(Box::new(Details {
            class: thread.memory.class_of(throwable.get()).binary_name(),
            message: text(throwable, "getMessage"),
            stack,
            cause: cause.map(|cause| Exception::describe(thread, &cause, depth + 1)),
            object: Some(Object::new(thread, throwable.get())),
        }))
    }

    /// Makes this the thread's pending exception.
    pub(crate) fn throw(&self, thread: &Thread) -> Thrown {
        let own = self
            .object()
            .map(Object::global)
            .filter(|global| global.belongs_to(thread.vm));
        own.map(Global::get)
            .map_or_else(|| self.construct(thread), Ok)
            .map_or(Thrown, |it| thread.throw_object(it))
    }

    fn construct(&self, thread: &Thread) -> JResult<Ref> {
        let class = thread.load_class(
            crate::lookup::loader(thread),
            &names::descriptor(self.class()),
        )?;
        let constructor = class.declared_method("<init>", "(Ljava/lang/String;)V");
        let throwable = class.is_instantiable() && class.is_subtype_of(thread.vm.known().throwable);
        let Some(constructor) = constructor.filter(|_| throwable) else {
            let message = format!(
                "{} is not an exception with a constructor that takes a string",
                self.class()
            );
            return Err(thread.throw("java/lang/InternalError", message));
        };
        let message = self
            .message()
            .map_or(Ok(Ref::NULL), |message| thread.new_string(message))?;
        thread.construct(constructor, &[message.into()])
    }
}

impl fmt::Display for Exception {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}", escape(self.class()))?;
        self.message()
            .map_or(Ok(()), |message| write!(f, ": {}", escape(message)))
    }
}

impl std::error::Error for Exception {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.cause().map(|cause| cause as _)
    }
}

/// How work on a Java thread fails: by unwinding, or for a reason of the host's.
#[derive(Debug)]
pub(crate) enum Failure {
    Thrown,
    Host(Error),
}

impl From<Thrown> for Failure {
    fn from(_: Thrown) -> Failure {
        Failure::Thrown
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        Failure::Host(error)
    }
}

impl Failure {
    /// Takes the pending exception, if that is the failure. A thread that was aborted counts as
    /// interrupted.
    pub fn into_error(self, thread: &Thread) -> Error {
        let exception = thread.root(thread.take_exception());
        match (self, thread.vm.halted()) {
            (Failure::Host(error), _) => error,
            (Failure::Thrown, Some(Halt::Exit(status))) => Error::Exit(status),
            (Failure::Thrown, _) if exception.get().is_null() => Error::Interrupted,
            (Failure::Thrown, _) => Error::Exception(Exception::describe(thread, &exception, 0)),
        }
    }
}

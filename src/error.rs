//! What can go wrong.

use dex_runtime::{Halt, Thread, Thrown};

use crate::Exception;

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
    /// A number is too large or too small for its type. Only `tools` reports this.
    #[doc(hidden)]
    #[error("{0}")]
    Range(String),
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
            (Failure::Thrown, _) => Error::Exception(Exception::describe(thread, &exception)),
        }
    }
}

//! The way from a VM back into Python: for natives, streams and signal handlers.

use std::cell::RefCell;
use std::ptr::NonNull;
use std::sync::OnceLock;

use dexlift::Interrupter;
use dexlift::tools::bridge::{Element, Host, HostArray, Suspended};
use parking_lot::Mutex;
use pyo3::ffi::PyObject;
use pyo3::prelude::*;
use pyo3::types::{PyTuple, PyWeakrefReference};

use crate::machine::Machine;
use crate::to_python;

/// Java code may swallow any number of Python exceptions, so only the latest are kept.
const MAX_FAILURES: usize = 16;

/// What a VM's threads share with its [`Machine`].
#[derive(Default)]
pub struct Link {
    /// Weak, so that a VM which nothing else refers to is freed.
    pub machine: OnceLock<Py<PyWeakrefReference>>,
    pub interrupter: OnceLock<Interrupter>,
    pub mail: Mutex<Mail>,
}

/// What the thread that made a call must hear of when it returns.
#[derive(Default)]
pub struct Mail {
    pub warnings: Vec<String>,
    /// The Python exception for which the call was stopped.
    pub stop: Option<PyErr>,
    /// What natives have raised, each with the message of the Java error that stands for it.
    pub failures: Vec<(String, PyErr)>,
}

/// Why a thread that is inside a VM is running Python code.
#[derive(Clone, Copy)]
pub enum Reason {
    /// For a native. The pointer is valid until that returns.
    Native(NonNull<Suspended<'static>>),
    /// For something that cannot call back, since the VM may hold locks.
    Other,
}

thread_local! {
    /// The callbacks that this thread is in, outermost first.
    static CALLBACKS: RefCell<Vec<(*const Link, Reason)>> = const { RefCell::new(Vec::new()) };
}

/// Whether this thread is inside any VM.
pub fn is_in_callback() -> bool {
    CALLBACKS.with_borrow(|callbacks| !callbacks.is_empty())
}

impl Link {
    /// Why this thread is running Python code, if it is inside this VM.
    pub fn present_reason(&self) -> Option<Reason> {
        CALLBACKS.with_borrow(|callbacks| {
            let mut innermost_first = callbacks.iter().rev();
            let (_, reason) = innermost_first.find(|(link, _)| std::ptr::eq(*link, self))?;
            Some(*reason)
        })
    }

    /// Runs `work` with the GIL. The result is `None` if the interpreter or the machine is gone.
    pub fn call_back<T>(
        &self,
        reason: Reason,
        work: impl FnOnce(&Bound<Machine>) -> T,
    ) -> Option<T> {
        struct Leave;
        impl Drop for Leave {
            fn drop(&mut self) {
                CALLBACKS.with_borrow_mut(Vec::pop);
            }
        }
        CALLBACKS.with_borrow_mut(|callbacks| callbacks.push((self, reason)));
        let _leave = Leave;
        Python::try_attach(|py| {
            let machine = self.machine.get()?.bind(py).upgrade()?;
            Some(work(machine.cast::<Machine>().ok()?))
        })?
    }

    /// Makes the call in progress fail, and returns whether there was one.
    pub fn interrupt(&self) -> bool {
        self.interrupter.get().is_some_and(Interrupter::interrupt)
    }

    /// Ends the call in progress with a Python exception.
    pub fn stop(&self, error: PyErr) {
        // Dropping an exception may run Python code, so none is dropped while the lock is held.
        let replaced = self.mail.lock().stop.replace(error);
        drop(replaced);
        self.interrupt();
    }

    /// Keeps a native's exception, for if the Java error with this message reaches the caller.
    pub fn remember_failure(&self, message: String, error: PyErr) {
        let mut mail = self.mail.lock();
        mail.failures.push((message, error));
        let oldest = (mail.failures.len() > MAX_FAILURES).then(|| mail.failures.remove(0));
        drop(mail);
        drop(oldest);
    }

    /// Runs Python's signal handlers, which only the main thread does.
    pub fn check_signals(&self) {
        // SAFETY: neither call has any precondition.
        let is_main_thread = unsafe { libc::gettid() == libc::getpid() };
        if !is_main_thread {
            return;
        }
        self.call_back(Reason::Other, |machine| {
            if let Err(error) = machine.py().check_signals() {
                self.stop(error);
            }
        });
    }
}

impl Host for Link {
    fn warn(&self, warning: &str) {
        self.mail.lock().warnings.push(warning.into());
    }

    fn new_array(&self, element: Element, length: usize) -> Option<Box<dyn HostArray>> {
        self.call_back(Reason::Other, |machine| {
            to_python::blank_array(machine.py(), element, length).ok()
        })?
    }
}

/// Calls Python code from inside a VM.
///
/// Before 3.14, an interpreter that is shutting down ends each other thread by unwinding it as soon
/// as it asks for the GIL. Unwinding through a VM's frames would abort the process, so the thread
/// sleeps here instead, as later versions have it do.
pub fn call<'py>(
    function: &Bound<'py, PyAny>,
    args: &Bound<'py, PyTuple>,
) -> PyResult<Bound<'py, PyAny>> {
    unsafe extern "C-unwind" {
        fn PyObject_CallObject(function: *mut PyObject, args: *mut PyObject) -> *mut PyObject;
    }
    struct SleepIfUnwound;
    impl Drop for SleepIfUnwound {
        fn drop(&mut self) {
            loop {
                std::thread::sleep(std::time::Duration::MAX);
            }
        }
    }
    let guard = SleepIfUnwound;
    // SAFETY: this thread has the GIL, both objects are alive, and the second is a tuple.
    let result = unsafe { PyObject_CallObject(function.as_ptr(), args.as_ptr()) };
    std::mem::forget(guard);
    // SAFETY: the result is a new reference, or null with an exception set.
    unsafe { Bound::from_owned_ptr_or_err(function.py(), result) }
}

//! What `fork` needs.
//!
//! A child has none of a VM's threads, may find its locks held, and shares its compiled code with
//! the parent. So it must neither use nor free a VM that it inherits.

use std::sync::Once;
use std::sync::atomic::{AtomicU32, Ordering};

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

/// How many forks lie between the process that loaded this module and the present one.
static FORKS: AtomicU32 = AtomicU32::new(0);

pub fn start_counting() {
    extern "C" fn count() {
        FORKS.fetch_add(1, Ordering::Relaxed);
    }
    static REGISTERED: Once = Once::new();
    REGISTERED.call_once(|| {
        // SAFETY: the handler only changes an atomic, and Python never unloads an extension.
        unsafe { libc::pthread_atfork(None, None, Some(count)) };
    });
}

/// The process in which something was made.
#[derive(Clone, Copy)]
pub struct Birthplace(u32);

impl Birthplace {
    pub fn here() -> Birthplace {
        Birthplace(FORKS.load(Ordering::Relaxed))
    }

    pub fn is_here(self) -> bool {
        self.0 == FORKS.load(Ordering::Relaxed)
    }

    pub fn check(self) -> PyResult<()> {
        if self.is_here() {
            return Ok(());
        }
        Err(PyRuntimeError::new_err(
            "this VM belongs to the process that forked this one; make a new one here",
        ))
    }
}

/// Has the kernel kill this process when the thread that forked it ends.
#[pyfunction]
pub fn die_with_parent() -> PyResult<()> {
    // SAFETY: this request takes a signal's number, and touches no memory.
    match unsafe { libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL as libc::c_ulong) } {
        0 => Ok(()),
        _ => Err(std::io::Error::last_os_error().into()),
    }
}

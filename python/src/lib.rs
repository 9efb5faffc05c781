//! `dexlift._native`: the part of the Python package that is written in Rust.
//!
//! The package's Python modules check the options, and have the documentation. Two rules keep the
//! GIL and the VM from waiting for each other: no thread enters a VM while it holds the GIL, and a
//! thread inside a VM asks for the GIL only while it counts as blocked.

// The wheel's command is the executable's own code, so that the wheel holds the VM only once.
#[path = "../../src/cli/mod.rs"]
mod cli;
mod errors;
mod fork;
mod from_python;
mod handle;
mod link;
mod machine;
mod search;
mod settings;
mod to_python;
mod verify;

use std::ffi::OsString;
use std::path::PathBuf;

use pyo3::prelude::*;

/// Runs the `dexlift` command. It returns the exit status, or ends the process itself.
#[pyfunction]
fn run_command(
    py: Python,
    args: Vec<OsString>,
    launcher: Vec<OsString>,
    spare_jdk: Option<PathBuf>,
) -> u8 {
    let installation = cli::Installation {
        launcher,
        spare_jdk,
    };
    py.detach(|| cli::main(args, installation))
}

#[pymodule(gil_used = true)]
fn _native(module: &Bound<PyModule>) -> PyResult<()> {
    fork::start_counting();
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<handle::JavaObject>()?;
    module.add_class::<machine::Machine>()?;
    module.add_class::<search::Search>()?;
    module.add_function(wrap_pyfunction!(fork::die_with_parent, module)?)?;
    module.add_function(wrap_pyfunction!(run_command, module)?)?;
    module.add_function(wrap_pyfunction!(verify::verify, module)?)
}

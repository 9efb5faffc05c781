//! `dexlift verify`, without the command.

use std::cell::RefCell;
use std::path::PathBuf;
use std::time::Instant;

use dexlift::tools::{self, Program, Setup, missing};
use dexlift::{Builder, Result};
use pyo3::prelude::*;

use crate::machine::{Machine, PATIENCE};
use crate::settings::Settings;
use crate::{cli, errors};

/// What Python must hear of, besides the result.
#[derive(Default)]
struct Notes {
    warnings: RefCell<Vec<String>>,
    /// What a signal handler raised.
    stop: Option<PyErr>,
}

/// The report, as `dexlift verify --json` prints it.
#[pyfunction]
pub fn verify(
    py: Python,
    settings: Settings,
    files: Vec<PathBuf>,
    lists_missing: bool,
) -> PyResult<String> {
    let builder = settings.plain_builder()?;
    let mut notes = Notes::default();
    let report = py.detach(|| run(builder, &files, lists_missing, &mut notes));
    if let Some(error) = notes.stop {
        return Err(error);
    }
    errors::warn(py, &notes.warnings.into_inner())?;
    let machine = Machine::create(py)?;
    report.map_err(|error| errors::of_call(&machine, error, &[]))
}

fn run(
    builder: Builder,
    files: &[PathBuf],
    lists_missing: bool,
    notes: &mut Notes,
) -> Result<String> {
    let warn = |warning: &str| notes.warnings.borrow_mut().push(warning.into());
    let program = Program::open(files, warn)?;
    let mut vm = Setup::new(builder, |_| {}).start(&program)?;

    // This VM has no Python natives, so no thread that holds the GIL ever waits for it.
    let mut next_look = Instant::now() + PATIENCE;
    let findings = tools::verify::verify(&vm, &program, &mut |_, _| {
        if Instant::now() < next_look {
            return;
        }
        if let Some(Err(error)) = Python::try_attach(|py| py.check_signals()) {
            notes.stop = Some(error);
            tools::verify::abandon(&vm);
        }
        next_look = Instant::now() + PATIENCE;
    })?;
    let missing = match lists_missing {
        true => Some(missing::find(&mut vm, &program)?),
        false => None,
    };
    Ok(cli::verify::json(&findings, missing.as_ref()).to_string())
}

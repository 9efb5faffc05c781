//! From `dexlift._settings.Settings` to a builder, with Python's functions as natives and streams.

use std::io::{self, Read, Write};
use std::path::PathBuf;
use std::ptr::NonNull;
use std::sync::Arc;
use std::time::Duration;

use dexlift::tools::bridge::{self, Answer, Copied, Given, Suspended};
use dexlift::{Builder, Engine, Vm, tools};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyTuple};

use crate::from_python::Reader;
use crate::link::{self, Link, Reason};
use crate::machine::Machine;
use crate::{errors, to_python};

const PYTHON_IS_GONE: &str = "Python is shutting down, or has dropped this VM";

type Named<'py> = Vec<(String, Bound<'py, PyAny>)>;

#[derive(FromPyObject)]
pub struct Settings<'py> {
    engine: String,
    max_heap: Option<usize>,
    pub stack_size: Option<usize>,
    timeout: Option<f64>,
    uses_jdk: bool,
    jdk: Option<PathBuf>,
    spare_jdk: Option<PathBuf>,
    dirs: Vec<PathBuf>,
    env: Vec<(String, String)>,
    properties: Vec<(String, String)>,
    read_input: Option<Bound<'py, PyAny>>,
    write_output: Bound<'py, PyAny>,
    write_error: Bound<'py, PyAny>,
    natives: Named<'py>,
    returning: Named<'py>,
    throwing: Named<'py>,
    standing_in: Vec<(String, String)>,
    fields: Named<'py>,
}

pub fn time_limit(seconds: f64) -> PyResult<Duration> {
    if seconds.is_nan() || seconds <= 0.0 {
        let message = format!("a time must be a positive number of seconds, not {seconds}");
        return Err(PyValueError::new_err(message));
    }
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

impl<'py> Settings<'py> {
    /// A builder whose VMs call back into this machine.
    pub fn builder(&self, machine: &Bound<'py, Machine>) -> PyResult<Builder> {
        let mut builder = self.plain_builder()?;
        if let Some(read) = &self.read_input {
            builder = builder.stdin(Callback::new(machine, read)?);
        }
        builder = builder.stdout(Callback::new(machine, &self.write_output)?);
        builder = builder.stderr(Callback::new(machine, &self.write_error)?);
        for (method, function) in &self.natives {
            let callback = Callback::new(machine, function)?;
            builder = bridge::native(builder, method, move |suspended, args| {
                callback.run_native(suspended, args)
            });
        }
        let reader = Reader::copying(machine);
        for (method, value) in &self.returning {
            builder = bridge::stub(builder, method, reader.read(value)?);
        }
        for (method, exception) in &self.throwing {
            builder = bridge::stub_throwing(builder, method, errors::throwable(exception)?);
        }
        for (method, class) in &self.standing_in {
            builder = builder.stub_object(method, class);
        }
        for (field, value) in &self.fields {
            builder = bridge::set(builder, field, reader.read(value)?);
        }
        Ok(builder)
    }

    /// The settings that involve no Python object.
    pub fn plain_builder(&self) -> PyResult<Builder> {
        let mut builder = Vm::builder().engine(engine(&self.engine)?);
        if let Some(bytes) = self.max_heap {
            builder = builder.max_heap(bytes);
        }
        if let Some(bytes) = self.stack_size {
            builder = builder.stack_size(bytes);
        }
        if let Some(seconds) = self.timeout {
            builder = builder.timeout(time_limit(seconds)?);
        }
        if !self.uses_jdk {
            builder = builder.no_jdk();
        } else if let Some(home) = &self.jdk {
            builder = builder.jdk(home);
        } else if let Some(home) = &self.spare_jdk {
            builder = tools::with_spare_jdk(builder, home.clone());
        }
        for folder in &self.dirs {
            builder = builder.allow_dir(folder);
        }
        for (name, value) in &self.env {
            builder = builder.env(name, value);
        }
        for (key, value) in &self.properties {
            builder = builder.property(key, value);
        }
        Ok(builder)
    }
}

fn engine(name: &str) -> PyResult<Engine> {
    match name {
        "tiered" => Ok(Engine::Tiered),
        "interp" => Ok(Engine::Interpreter),
        "baseline" => Ok(Engine::Baseline),
        "jit" => Ok(Engine::Jit),
        _ => Err(PyValueError::new_err(format!(
            "engine must be 'tiered', 'interp', 'baseline' or 'jit', not {name:?}"
        ))),
    }
}

/// One of a machine's Python functions.
struct Callback {
    link: Arc<Link>,
    index: usize,
}

impl Callback {
    fn new(machine: &Bound<Machine>, function: &Bound<PyAny>) -> PyResult<Callback> {
        let callbacks = machine.get().callbacks.bind(machine.py());
        let index = callbacks.len();
        callbacks.append(function)?;
        let link = machine.get().link.clone();
        Ok(Callback { link, index })
    }

    fn call<'py>(
        &self,
        machine: &Bound<'py, Machine>,
        args: &[Bound<'py, PyAny>],
    ) -> PyResult<Bound<'py, PyAny>> {
        let py = machine.py();
        let function = machine.get().callbacks.bind(py).get_item(self.index)?;
        link::call(&function, &PyTuple::new(py, args)?)
    }

    fn run_native(&self, suspended: &mut Suspended, args: Vec<Copied>) -> Answer {
        let mut changes = Vec::new();
        let reason = Reason::Native(NonNull::from(suspended).cast());
        let outcome = self.link.call_back(reason, |machine| {
            let result = self.call_with_copies(machine, args, &mut changes);
            result.map_err(|error| errors::of_native(machine, error))
        });
        let outcome = outcome.unwrap_or_else(|| Err(errors::internal_error(PYTHON_IS_GONE.into())));
        Answer { outcome, changes }
    }

    /// Calls a native, and notes the arrays of primitives that it changes.
    fn call_with_copies(
        &self,
        machine: &Bound<Machine>,
        copies: Vec<Copied>,
        changes: &mut Vec<(usize, Vec<u8>)>,
    ) -> PyResult<Given> {
        let py = machine.py();
        let mut args = Vec::new();
        let mut arrays = Vec::new();
        for (position, copy) in copies.into_iter().enumerate() {
            if let Copied::Numbers(element, before) = copy {
                let array = to_python::mutable_array(py, element, &before)?;
                // While there is a view of it, the array cannot be given another length.
                arrays.push((position, before, pyo3::types::PyMemoryView::from(&array)?));
                args.push(array);
            } else {
                args.push(to_python::convert(machine, copy)?);
            }
        }
        let result = self.call(machine, &args);
        for (position, before, view) in arrays {
            let after = view.call_method0("tobytes")?;
            let after = after.cast::<PyBytes>()?.as_bytes();
            if after != before {
                changes.push((position, after.to_vec()));
            }
        }
        Reader::copying(machine).read(&result?)
    }

    /// Uses a stream. Java's `PrintStream` would swallow a failure, so one ends the call instead.
    fn use_stream<T>(&self, work: impl FnOnce(&Bound<Machine>) -> PyResult<T>) -> io::Result<T> {
        let outcome = self.link.call_back(Reason::Other, |machine| {
            work(machine).map_err(|error| {
                let message = error.to_string();
                self.link.stop(error);
                io::Error::other(message)
            })
        });
        outcome.unwrap_or_else(|| Err(io::Error::other(PYTHON_IS_GONE)))
    }
}

impl Write for Callback {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = self.use_stream(|machine| {
            self.call(machine, &[PyBytes::new(machine.py(), bytes).into_any()])?;
            Ok(())
        });
        // The caller hears of a failure, so the VM need not keep it for a later write to report.
        drop(written);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Read for Callback {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        self.use_stream(|machine| {
            let most = into.len().into_pyobject(machine.py())?.into_any();
            let chunk = self.call(machine, &[most])?;
            let bytes = chunk.cast::<PyBytes>()?.as_bytes();
            let Some(target) = into.get_mut(..bytes.len()) else {
                return Err(PyValueError::new_err(
                    "stdin gave more bytes than were asked for",
                ));
            };
            target.copy_from_slice(bytes);
            Ok(bytes.len())
        })
    }
}
